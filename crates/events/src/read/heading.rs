//! What a generator's file says of all its events.

/// How the line starts that records the jets of a file.
const MARK: &str = "triskelia's jets: sharpness ";

/// The beams of a file, and the jets that its events are, as far as it says.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Heading {
    /// The PDG code and the energy in GeV of each beam. The first goes along +z.
    pub beams: Vec<(i32, f64)>,
    /// That of the smooth sectors.
    pub sharpness: Option<u32>,
    /// The name or the expression of the mapping.
    pub lambda: Option<String>,
}

impl Heading {
    /// The line of a [description](crate::RunHeader::description) that records them.
    pub fn line(sharpness: u32, lambda: &str) -> String {
        format!("{MARK}{sharpness}, lambda {}", crate::lambda::on_one_line(lambda))
    }

    /// Takes in one line of a description.
    pub(super) fn read(&mut self, line: &str) {
        let record = line.trim().strip_prefix(MARK).and_then(|rest| rest.split_once(", lambda "));
        if let Some((sharpness, lambda)) = record {
            (self.sharpness, self.lambda) = (sharpness.parse().ok(), Some(lambda.to_owned()));
        }
    }
}
