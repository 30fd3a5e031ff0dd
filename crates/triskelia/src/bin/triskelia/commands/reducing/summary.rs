//! What `reduce` says of its results on standard error.

use itertools::Itertools;
use triskelia::points::LabelledPoint;
use triskelia::reducing::{Counts, Reduced};

use super::shared::Commentary;
use crate::output::note;

/// How many carried symbols are listed in full.
const LISTED: usize = 40;

/// A line for each result, or one for all those at the points of a file of many.
#[derive(Default)]
pub(super) struct Summary {
    streamed_points: u64,
    /// The terms that go in at each of those points.
    input_terms: u64,
    /// The fewest and the most master integrands that came out at one.
    masters: Option<[usize; 2]>,
}

impl Summary {
    pub(super) fn add(
        &mut self,
        point: &LabelledPoint,
        all: &[Reduced],
        is_list: bool,
        is_streamed: bool,
        commentary: &mut Commentary,
    ) {
        let carried = all.iter().flat_map(|one| one.reduction.decomposition.carried_symbols());
        let carried = carried.unique().collect_vec();
        let more = (carried.len() > LISTED).then(|| format!("and {} more", carried.len() - LISTED));
        let names = carried.into_iter().take(LISTED).chain(&more).join(", ");
        if !names.is_empty() && commentary.is_new(&names) {
            note(format_args!("carried as constants: {names}"));
        }
        for reduced in all {
            let label = reduced.name.iter().chain([&point.label]).join(" at ") + ": ";
            let label = if is_list { label.as_str() } else { "" };
            if !is_streamed {
                note(format_args!("{label}{}; checked against the input", counts(reduced)));
            }
            commentary.warn(label, &reduced.warnings);
        }
        if is_streamed {
            let masters: usize = all.iter().map(|one| one.counts.masters).sum();
            let [fewest, most] = self.masters.unwrap_or([masters; 2]);
            self.masters = Some([fewest.min(masters), most.max(masters)]);
            self.input_terms =
                all.iter().map(|one| one.counts.input_terms).fold(0, u64::saturating_add);
            self.streamed_points += 1;
        }
    }

    pub(super) fn conclude(&self) {
        let Some([fewest, most]) = self.masters else { return };
        note(format_args!(
            "{}, each with {} in and {}{} out; checked against the input",
            counted(self.streamed_points, "point"),
            counted(self.input_terms, "term"),
            if fewest < most { format!("{fewest} to ") } else { String::new() },
            counted(most as u64, "master integrand"),
        ));
    }
}

fn counts(reduced: &Reduced) -> String {
    let Counts { input_terms, masters, denominator_sets, .. } = reduced.counts;
    let primes = reduced.reduction.primes;
    format!(
        "{} in, {} out, over {} of denominators{}",
        counted(input_terms, "term"),
        counted(masters as u64, "master integrand"),
        counted(denominator_sets as u64, "set"),
        if primes > 1 { format!(", from {primes} primes") } else { String::new() },
    )
}

/// `count` and `noun`, in the plural unless it is one.
pub(super) fn counted(count: u64, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        u64::MAX => format!("over 1e19 {noun}s"),
        _ => format!("{count} {noun}s"),
    }
}
