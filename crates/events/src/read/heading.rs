//! What a generator's file says of all its events.

use std::sync::Arc;

use triskelia_antenna::Sectors;

use crate::lambda::on_one_line;

/// How the line starts that records the jets of a file.
const JETS: &str = "triskelia's jets: ";
const SHARP: &str = "sharp sectors";
/// The line above the settings.
const SETTINGS: &str = "triskelia's settings:";
/// The most of those that are kept.
const MAX_SETTINGS: usize = 32;

/// The beams of a file, and how its events were made, as far as it says.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Heading {
    /// The PDG code and the energy in GeV of each beam. The first goes along +z.
    pub beams: Vec<(i32, f64)>,
    /// The sectors of its jets.
    pub sectors: Option<Sectors>,
    /// The name or the expression of their mapping.
    pub lambda: Option<String>,
    /// Each choice of the run that made it, with its value.
    pub settings: Arc<Vec<(String, String)>>,
    is_in_settings: bool,
}

impl Heading {
    /// The lines of a [description](crate::RunHeader::description) that record the `settings`, and
    /// the sectors and the mapping if the events are `jets` that depend on them.
    pub fn lines(settings: &[(String, String)], jets: Option<(Sectors, &str)>) -> Vec<String> {
        let settings = settings.iter().map(|(name, it)| format!("{name} = {}", on_one_line(it)));
        let jets = jets.map(|(sectors, lambda)| match (sectors, on_one_line(lambda)) {
            (Sectors::Smooth(power), lambda) => format!("{JETS}sharpness {power}, lambda {lambda}"),
            (_, lambda) => format!("{JETS}{SHARP}, lambda {lambda}"),
        });
        [SETTINGS.to_owned()].into_iter().chain(settings).chain(jets).collect()
    }

    /// Takes in one line of a description.
    pub(super) fn read(&mut self, line: &str) {
        let line = line.trim();
        let jets = line.strip_prefix(JETS).and_then(|rest| rest.split_once(", lambda "));
        if let Some((sectors, lambda)) = jets {
            let smooth = sectors.strip_prefix("sharpness ").and_then(|power| power.parse().ok());
            self.sectors =
                smooth.map(Sectors::Smooth).or((sectors == SHARP).then_some(Sectors::Sharp));
            self.lambda = Some(lambda.to_owned());
        }
        match line.split_once(" = ") {
            Some((name, value)) if self.is_in_settings && self.settings.len() < MAX_SETTINGS => {
                Arc::make_mut(&mut self.settings).push((name.to_owned(), value.to_owned()));
            }
            _ => self.is_in_settings = line == SETTINGS,
        }
    }
}
