//! Telling a generator's file of events from a file of points.

/// The format of a generator's file.
#[derive(Clone, Copy, Debug)]
pub enum Generator {
    /// A Les Houches event file.
    LesHouches,
    /// HepMC text.
    HepMc,
}

impl Generator {
    /// The format of a generator's file that starts with `head`, which may follow a banner.
    pub fn of(head: &str) -> Option<Self> {
        let head = head.trim_start();
        if head.starts_with('<') {
            return Some(Self::LesHouches);
        }
        head.split(['\n', '\r']).map(str::trim_start).find_map(|line| {
            let is_tag =
                ["<LesHouchesEvents", "<event", "<init"].iter().any(|tag| line.starts_with(tag));
            is_tag
                .then_some(Self::LesHouches)
                .or(line.starts_with("HepMC::").then_some(Self::HepMc))
        })
    }
}
