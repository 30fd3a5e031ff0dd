//! Measured histograms, from YODA files and from HEPData's CSV.

mod hepdata;
mod yoda;

use std::fs::File;
use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use triskelia_text::Lines;

use crate::ReportError;

/// No number in a reference is larger.
const LARGEST: f64 = 1e100;
/// Files give seven digits or so. Two edges are one if they differ by this much of their size.
const TOLERANCE: f64 = 1e-5;

/// A measured histogram. Its bins ascend, and may have gaps between them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Reference {
    name: String,
    path: Option<String>,
    bins: Vec<Measurement>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    name: String,
    path: Option<String>,
    bins: Vec<Measurement>,
}

/// One bin of a [`Reference`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Measurement {
    /// Its lower edge.
    pub low: f64,
    /// Its upper edge.
    pub high: f64,
    /// The value as the file has it, which is taken for a density. A bin may have none.
    pub value: Option<f64>,
    /// The errors downwards and upwards, each with all its sources added in quadrature.
    pub errors: [f64; 2],
}

impl Reference {
    /// The most bytes in a file, once it is unpacked.
    pub const MAX_BYTES: usize = 256 << 20;
    /// The most bins.
    pub const MAX_BINS: usize = 5000;

    /// The two sides of `EXPR=@SOURCE`, if `observable` has that form.
    pub fn split(observable: &str) -> Option<(&str, &str)> {
        let (before, source) = observable.split_once('@')?;
        Some((before.trim_end().strip_suffix('=')?.trim(), source.trim()))
    }

    /// The histogram at `FILE:WHICH`, or the only one in `FILE`, which may be gzipped.
    pub fn open(source: &str) -> Result<Self, ReportError> {
        let is_file = |name: &str| Path::new(name).exists();
        let mut splits =
            source.match_indices(':').map(|(at, _)| (&source[..at], &source[at + 1..]));
        let (file, which) = match is_file(source) {
            true => (source, ""),
            false => (splits.find(|(file, _)| is_file(file)))
                .or_else(|| source.rsplit_once(':'))
                .unwrap_or((source, "")),
        };
        let text = unpacked(file)
            .map_err(|cause| ReportError::Reference(format!("cannot read {file}: {cause}")))?;
        Self::from_text(&text, which)
            .map_err(|cause| ReportError::Reference(format!("{file}: {cause}")))
    }

    /// A histogram in the text of a file. In YODA, `which` is its path or the end of that. In CSV
    /// it is the heading of its values, or its number from 1. It may be empty if there is only one.
    pub fn from_text(text: &str, which: &str) -> Result<Self, ReportError> {
        let text = triskelia_text::without_mark(text);
        let read = match text.contains("BEGIN YODA_") {
            true => yoda::read(text, which.trim()),
            false => hepdata::read(text, which.trim()),
        };
        read.map_err(ReportError::Reference)
    }

    /// From bins in any order, each with its line. Edges that differ by rounding become one.
    fn new(
        name: &str,
        path: Option<String>,
        mut bins: Vec<(usize, Measurement)>,
    ) -> Result<Self, String> {
        for (line, Measurement { low, high, .. }) in &bins {
            if !(low.abs() < LARGEST && high.abs() < LARGEST) {
                return Err(format!("line {line}: a bin needs finite edges, not {low} and {high}"));
            }
            if low >= high {
                return Err(format!("line {line}: the bin from {low} to {high} has no width"));
            }
        }
        bins.sort_by(|(_, one), (_, other)| one.low.total_cmp(&other.low));
        for next in 1..bins.len() {
            let ((earlier, below), (line, above)) = (bins[next - 1], &mut bins[next]);
            let width = (below.high - below.low).min(above.high - above.low);
            let slack = (TOLERANCE * below.high.abs().max(width)).min(0.01 * width);
            if (above.low - below.high).abs() <= slack {
                above.low = below.high;
            } else if above.low < below.high {
                return Err(format!("the bins of lines {earlier} and {line} overlap"));
            }
        }
        let name = name.chars().filter(|letter| !letter.is_control()).take(100).collect();
        Unchecked { name, path, bins: bins.into_iter().map(|(_, bin)| bin).collect() }.try_into()
    }

    /// What a plot calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its path in a YODA file, without `/REF`.
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }

    /// Its bins.
    pub fn bins(&self) -> &[Measurement] {
        &self.bins
    }

    /// The edges of a histogram that has all its bins, and one more for each gap.
    pub fn edges(&self) -> Vec<f64> {
        self.bins.iter().flat_map(|bin| [bin.low, bin.high]).dedup().collect()
    }

    /// Whether `edges` are some of its own, with none left out between them.
    pub fn fits(&self, edges: &[f64]) -> bool {
        edges.len() > 1 && self.edges().windows(edges.len()).any(|own| own == edges)
    }

    /// Its values and their errors, times the widths, for each bin of a histogram whose `edges`
    /// [fit](Self::fits). They are the data that a rate is compared with. A gap has no value.
    pub fn integrated(&self, edges: &[f64]) -> (Vec<Option<f64>>, Vec<[f64; 2]>) {
        let mut bins = vec![(None, [0.0; 2]); edges.len().saturating_sub(1)];
        for (data, bin) in self.against(edges).filter_map(|(data, bin)| Some((data, bin?))) {
            let integral = |density: f64| density * (data.high - data.low);
            bins[bin] = (data.value.map(integral), data.errors.map(integral));
        }
        bins.into_iter().unzip()
    }

    /// Its bins, each with its number in a histogram whose `edges` [fit](Self::fits), if it is there.
    pub(crate) fn against<'a>(
        &'a self,
        edges: &'a [f64],
    ) -> impl Iterator<Item = (&'a Measurement, Option<usize>)> {
        self.bins.iter().map(|bin| {
            let index = edges.partition_point(|&edge| edge < bin.low);
            (bin, (edges.get(index..index + 2) == Some(&[bin.low, bin.high])).then_some(index))
        })
    }
}

impl TryFrom<Unchecked> for Reference {
    type Error = String;

    fn try_from(Unchecked { name, path, bins }: Unchecked) -> Result<Self, String> {
        let is_sound = |bin: &Measurement| {
            let mut numbers = [bin.low, bin.high].into_iter().chain(bin.value).chain(bin.errors);
            numbers.all(|number| number.abs() < LARGEST) && bin.errors.iter().all(|&e| e >= 0.0)
        };
        let is_word = |path: &String| {
            path.starts_with('/') && path.len() <= 200 && path.chars().all(|c| c.is_ascii_graphic())
        };
        let ascend = bins.iter().all(|bin| bin.low < bin.high)
            && bins.iter().tuple_windows().all(|(below, above)| below.high <= above.low);
        if !(1..=Self::MAX_BINS).contains(&bins.len()) {
            Err(format!("a reference has 1 to {} bins, and not {}", Self::MAX_BINS, bins.len()))
        } else if let Some(bin) = bins.iter().find(|bin| !is_sound(bin)) {
            Err(format!("the bin from {} has a negative error or too large a number", bin.low))
        } else if !ascend {
            Err("the bins of a reference must ascend".to_owned())
        } else if name.contains(char::is_control) || !path.iter().all(is_word) {
            Err("the path of a reference is / and at most 200 printable ASCII letters".to_owned())
        } else {
            Ok(Self { name, path, bins })
        }
    }
}

fn unpacked(file: &str) -> std::io::Result<String> {
    let (mut lines, mut text) = (Lines::open(File::open(file)?)?.0, String::new());
    while lines.read(&mut text)? {
        if text.len() > Reference::MAX_BYTES {
            let message = format!("it has more than {} MiB", Reference::MAX_BYTES >> 20);
            return Err(std::io::Error::other(message));
        }
    }
    Ok(text)
}

/// The one of `matches` that `which` names, or else a message that lists `all` the names.
fn only<T>(mut matches: Vec<(String, T)>, which: &str, all: &[String]) -> Result<T, String> {
    let list = |names: &[String]| match names {
        [first @ .., _] if names.len() > 6 => {
            format!("{} and {} more", first[..5].join(", "), names.len() - 5)
        }
        _ => names.join(", "),
    };
    match matches.len() {
        1 => Ok(matches.remove(0).1),
        0 => Err(format!("it has no histogram `{which}`; it has {}", list(all))),
        _ => {
            let names: Vec<_> = matches.into_iter().map(|(name, _)| name).collect();
            Err(format!("add a colon and one of its histograms: {}", list(&names)))
        }
    }
}

fn number(line: usize, word: &str) -> Result<f64, String> {
    word.trim().parse().map_err(|_| {
        let word: String = word.trim().chars().take(40).collect();
        format!("line {line}: `{}` is not a number", word.escape_debug())
    })
}

/// The errors downwards and upwards, from the two signed shifts of each source.
fn in_quadrature(shifts: &[f64]) -> [f64; 2] {
    let side = |sign: f64| {
        let largest = |pair: &[f64]| pair.iter().fold(0.0, |most: f64, x| most.max(sign * x));
        shifts.chunks(2).map(largest).fold(0.0, libm::hypot)
    };
    [side(-1.0), side(1.0)]
}
