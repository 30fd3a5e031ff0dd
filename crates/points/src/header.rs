//! The line of a table that says which column holds what.

use super::cells::{Cells, without_header};
use super::number::looks_numeric;
use super::words::Fault;

/// The titles that a header may give to E, px, py, pz and the ε-dimensional component.
const COMPONENTS: [&[&str]; 5] = [
    &["e", "energy", "p0", "pe", "en"],
    &["px", "x", "p1"],
    &["py", "y", "p2"],
    &["pz", "z", "p3"],
    &["mu", "μ"],
];
const NAMES: [&str; 6] = ["name", "label", "leg", "momentum", "particle", "parton"];
/// What pandas calls its index, which it may also leave without a title.
const INDICES: [&str; 3] = ["", "unnamed", "index"];
const CODES: [&str; 7] = ["pid", "pdg", "pdgid", "pdgcode", "code", "idup", "particleid"];
const MASSES: [&str; 2] = ["m", "mass"];
const SQUARED_MASSES: [&str; 6] = ["m2", "msq", "mass2", "p2", "psq", "q2"];
const EVENTS: [&str; 7] = ["event", "evt", "ievent", "eventid", "eventnumber", "entry", "point"];
const UNITS: [&str; 4] = ["ev", "mev", "gev", "tev"];

/// Which column holds what.
#[derive(Clone, Debug)]
pub(super) struct Header {
    width: usize,
    /// How many more columns there are at the right, without titles.
    blank: usize,
    components: Vec<usize>,
    name: Option<usize>,
    code: Option<usize>,
    mass: Option<usize>,
    event: Option<usize>,
    /// The titles of the columns that are not read.
    pub(super) unread: Vec<String>,
}

impl Header {
    /// The header that `words` are, if they name the four components and hold no number.
    pub(super) fn of(words: &[&str]) -> Option<Self> {
        let mut words = words.to_vec();
        words.dedup_by(|word, before| *word == "0" && before.eq_ignore_ascii_case("unnamed"));
        if words.iter().any(|word| looks_numeric(word)) {
            return None;
        }
        words.retain(|word| {
            !UNITS.contains(&plain(word).trim_end_matches("/c2").trim_end_matches("/c"))
        });
        let blank = words.iter().rev().take_while(|word| word.is_empty()).count();
        words.truncate(words.len() - blank);
        let titles: Vec<_> = words.iter().map(|word| plain(word)).collect();
        let column = |names: &[&str]| titles.iter().position(|title| names.contains(&&**title));
        let components: Vec<_> = COMPONENTS.iter().map_while(|names| column(names)).collect();
        (components.len() >= 4).then_some(())?;

        // As the first column, `id` numbers the rows.
        let code = column(&CODES).or(column(&["id"]).filter(|&at| at > 0));
        let (mass, event, index) = (column(&MASSES), column(&EVENTS), column(&INDICES));
        let is_read =
            |at: usize| components.contains(&at) || [code, mass, event].contains(&Some(at));
        // An index runs on from one event to the next, so there it names nothing.
        let first = (!is_read(0) && (index != Some(0) || event.is_none())).then_some(0);
        let name = column(&NAMES).or(first);
        let is_unread = |at: &usize| {
            !is_read(*at) && Some(*at) != name && !INDICES.contains(&titles[*at].as_str())
        };
        let unread = (0..titles.len()).filter(is_unread).map(|at| words[at].to_owned()).collect();
        Some(Self { width: titles.len(), blank, components, name, code, mass, event, unread })
    }

    /// The header that the words of a comment are, if each is a title and the rows need it.
    pub(super) fn in_comment(words: &[&str]) -> Option<Self> {
        let is_lead = |word: &&str| ["columns", "format", "order"].contains(&&*plain(word));
        let header = Self::of(&words[usize::from(words.first().is_some_and(is_lead))..])?;
        let usual = usize::from(header.name.is_some())..header.width;
        (header.unread.is_empty() && !header.components.iter().copied().eq(usual)).then_some(header)
    }

    /// The cells of the row that `words` are.
    pub(super) fn cells<'a>(&self, mut words: &[&'a str]) -> Result<Cells<'a>, Fault<'a>> {
        while let Some((&"", rest)) = words.split_last().filter(|_| words.len() > self.width) {
            words = rest;
        }
        if (self.width..=self.width + self.blank).contains(&words.len()) {
            words = &words[..self.width];
        }
        // A header may leave the first column, of names or of an index, without a title.
        let is_index = self.name.is_some_and(|at| {
            let is_word = |word: &&str| word.starts_with(char::is_alphabetic);
            words[0].parse::<u64>().is_ok() && words.get(at + 1).is_some_and(is_word)
        });
        let untitled = words.len() == self.width + 1 && (self.name.is_none() || is_index);
        let cells = &words[usize::from(untitled)..];
        if cells.len() != self.width {
            let (found, width) = (words.len(), self.width);
            let message = format!("this row has {found} entries, but the header has {width}");
            return Err((words[0], message));
        }
        let cell = |column: Option<usize>| column.map(|at| cells[at]);
        let name = cell(self.name).or((untitled && self.event.is_none()).then_some(words[0]));
        let filled = |column: Option<usize>| cell(column).filter(|cell| !cell.is_empty());
        Ok(Cells {
            name: name.unwrap_or(&words[0][..0]),
            numbers: self.components.iter().map(|&at| cells[at]).collect(),
            code: cell(self.code),
            mass: filled(self.mass),
            event: filled(self.event),
            is_bare: false,
        })
    }
}

/// The cells of a row whose numbers carry their titles, as in `1 px=3 py=4 pz=0 E=5`, or that ends
/// in its mass, as in `1 5 3 4 0 m=0`.
pub(super) fn labelled<'a>(code: &'a str, words: &[&'a str]) -> Option<Cells<'a>> {
    code.contains('=').then_some(())?;
    let words: Vec<_> = words.iter().copied().filter(|word| !word.is_empty()).collect();
    let is_pair = |pair: &&[&str]| {
        let after = &code[pair[0].as_ptr().addr() - code.as_ptr().addr() + pair[0].len()..];
        !looks_numeric(pair[0]) && looks_numeric(pair[1]) && after.trim_start().starts_with('=')
    };
    let count = words.rchunks_exact(2).take_while(is_pair).count();
    let (lead, pairs) = words.split_at(words.len() - 2 * count);
    let (titles, values): (Vec<_>, Vec<_>) = pairs.chunks(2).map(|it| (it[0], it[1])).unzip();
    if let Some(header) = Header::of(&titles) {
        let cells = header.cells(&[lead, &values].concat()).ok();
        return cells.filter(|_| header.unread.is_empty());
    }
    let ([title], [value], 4..) = (&titles[..], &values[..], lead.len()) else { return None };
    let (title, cells) = (plain(title), without_header(lead.to_vec()));
    let mass = MASSES.contains(&&*title).then_some(*value);
    (mass.is_some() || SQUARED_MASSES.contains(&&*title)).then_some(Cells { mass, ..cells })
}

/// Refuses the header `pt eta phi m`, whose rows are four numbers too.
pub(super) fn refuse_collider_columns<'a>(words: &[&'a str]) -> Result<(), Fault<'a>> {
    let find = |title: &str| words.iter().find(|word| word.eq_ignore_ascii_case(title));
    let has = |titles: &[&str]| titles.iter().any(|title| find(title).is_some());
    let is_header =
        has(&["phi"]) && has(&["eta", "y", "rap", "rapidity"]) && has(&["m", "mass", "e"]);
    let is_header = is_header && words.len() <= 6 && !words.iter().any(|word| looks_numeric(word));
    match find("pt").or_else(|| find("p_t")).filter(|_| is_header && !has(&["px", "p_x"])) {
        Some(word) => Err((word, "pt, rapidity and phi are not read: give E px py pz".to_owned())),
        None => Ok(()),
    }
}

fn plain(word: &str) -> String {
    word.to_lowercase().replace(['_', '^'], "")
}
