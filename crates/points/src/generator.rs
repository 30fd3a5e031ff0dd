//! Telling a generator's file of events from a file of points.

const PYTHIA: &str =
    "this is Pythia's listing, which is not read: write a Les Houches or HepMC file instead";
const HEPEVT: &str =
    "this is a HEPEVT listing, which is not read: write a Les Houches or HepMC file instead";
const PRINTED: &str = "this is HepMC's printout, which is not read: write its Asciiv3 instead";
const BINARY: &str = "ROOT and protobuf files are not read: convert them to HepMC3's Asciiv3";

/// The format of a generator's file.
#[derive(Clone, Copy, Debug)]
pub enum Generator {
    /// A Les Houches event file.
    LesHouches,
    /// HepMC text.
    HepMc,
    /// One that is not read, with the refusal that names it.
    Listing(&'static str),
}

impl Generator {
    /// The format of a generator's file that starts with `head`, which may follow a banner.
    pub fn of(head: &str) -> Option<Self> {
        if head.trim_start().starts_with('<') {
            return Some(Self::LesHouches);
        } else if head.starts_with("root\0") || head.starts_with("hmpb") {
            return Some(Self::Listing(BINARY));
        }
        head.split(['\n', '\r']).map(str::trim).find_map(Self::of_line)
    }

    fn of_line(line: &str) -> Option<Self> {
        let starts = |texts: &[&str]| texts.iter().any(|text| line.starts_with(text));
        let title = line.trim_matches(['-', '*', '=', ' ']);
        let is_title = |texts: &[&str]| texts.iter().any(|text| title.starts_with(text));
        // `E`, the number of an event, and the count of its particles.
        let counts = line.strip_prefix("E ").map(str::split_whitespace);
        let is_count = |word: &str| word.parse::<u64>().is_ok();
        Some(if starts(&["<LesHouchesEvents", "<event", "<init"]) {
            Self::LesHouches
        } else if starts(&["HepMC::"]) {
            Self::HepMc
        } else if is_title(&["Event listing of HEPEVT", "Dump of HEPEVT", "HEPEVT Event"])
            || counts.is_some_and(|mut it| it.clone().count() == 2 && it.all(is_count))
        {
            Self::Listing(HEPEVT)
        } else if is_title(&["PYTHIA Event Listing", "Event listing (", "LHA event information"]) {
            Self::Listing(PYTHIA)
        } else if starts(&["GenEvent: #"]) {
            Self::Listing(PRINTED)
        } else {
            return None;
        })
    }

    /// Why such a file is not one of points.
    pub(crate) fn refusal(self) -> &'static str {
        match self {
            Self::Listing(refusal) => refusal,
            _ => "these are events, not a point: `cluster` makes a point of one",
        }
    }
}
