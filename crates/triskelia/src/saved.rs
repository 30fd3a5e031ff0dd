//! Whether a saved result belongs where it is about to be used.
//!
//! The coefficients of a result are numbers of one point, and its variables those of one class and
//! one λ̂. Anywhere else it is still a valid expression, but a wrong one.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_integrand::{Field, Legs, Setting};
use triskelia_syntax::result::{Header, Saved};

use crate::analytic::Scope;
use crate::points::LabelledPoint;
use crate::{Failure, lambda};

/// How the point of `setting` is not the one that a saved result states, if it is not.
pub fn other_point(header: &Header, setting: &Setting) -> Option<String> {
    if let Some(momenta) = &header.momenta {
        return other_legs(momenta, header.massive.as_deref(), setting.legs());
    }
    let describe = |field: Field| match field {
        Field::Prime(_) => format!("modulo {field}"),
        Field::Rationals => "over the rationals".to_owned(),
    };
    let reason = match header.field {
        Some(field) if field != setting.field() => {
            format!(
                "the result is {}, and the point {}",
                describe(field),
                describe(setting.field())
            )
        }
        _ if header.basis.as_ref().is_some_and(|basis| Some(basis) != setting.basis()) => {
            "the result has other basis vectors q1 and q2 than the point".to_owned()
        }
        _ if header.fingerprint.is_some_and(|hash| hash != setting.fingerprint()) => {
            "the result is for other momenta than the point has".to_owned()
        }
        _ => return None,
    };
    Some(match &header.point {
        Some(point) => format!("{reason}; it was made with --point {point}"),
        None => reason,
    })
}

/// How the `legs` of a point are not those that formulas were made for, if they are not.
fn other_legs(momenta: &str, massive: Option<&str>, legs: &Legs) -> Option<String> {
    let differ = |saved: &str, own: &str| !saved.split_whitespace().eq(own.split_whitespace());
    let (names, heavy) = (legs.names(), legs.massive_names());
    Some(match massive {
        _ if differ(momenta, &names) => {
            format!("the formulas are for the momenta {momenta}, and the point has {names}")
        }
        Some(massive) if differ(massive, &heavy) => {
            format!(
                "the massive legs of the formulas are {massive}, and those of the point {heavy}"
            )
        }
        _ if legs.are_independent() => return None,
        _ => "the formulas are for generic points, and the first momenta of this one have a Gram \
              determinant of zero"
            .to_owned(),
    })
}

/// Refuses to take the numbers in a result of one point for constants that hold at all points.
pub(crate) fn require_formulas(header: &Header, scope: &Scope) -> Result<(), Failure> {
    if scope.invariants && header.fingerprint.is_some() {
        return Err(Failure::input(
            "this result holds at one point only, so it has no formulas: reduce its input instead",
        ));
    }
    Ok(())
}

/// Refuses a saved result as an integrand where its numbers or variables mean something else.
pub fn require_same_setting(header: &Header, setting: &Setting) -> Result<(), Failure> {
    let flag = |name: &str, value: &String| format!("the result was made with --{name} {value}");
    let class = header.class.as_ref().filter(|&class| class != setting.class());
    let is_other =
        |saved: &&String| setting.lambda().is_some_and(|used| !lambda::same(saved, used));
    let reason = (other_point(header, setting))
        .or(class.map(|class| flag("class", class)))
        .or(header.lambda.as_ref().filter(is_other).map(|lambda| flag("lambda", lambda)));
    reason.map_or(Ok(()), |reason| {
        Err(Failure::input(format!("{reason}; to use it all the same, remove its header")))
    })
}

/// The results of a file, arranged so that those for a point are found without a search.
pub(crate) struct ByPoint {
    by_fingerprint: FxHashMap<u64, Vec<usize>>,
    /// Those that do not say which momenta they are for.
    unmarked: Vec<usize>,
}

impl ByPoint {
    pub(crate) fn new(results: &[Saved]) -> Self {
        let mut index = Self { by_fingerprint: FxHashMap::default(), unmarked: Vec::new() };
        for (position, saved) in results.iter().enumerate() {
            match saved.header.fingerprint {
                Some(hash) => index.by_fingerprint.entry(hash).or_default().push(position),
                None => index.unmarked.push(position),
            }
        }
        index
    }

    /// The positions of those of `results` that fit `point`, in order.
    pub(crate) fn fitting(&self, results: &[Saved], point: &LabelledPoint) -> Vec<usize> {
        let setting = crate::reducer().setting(&point.reading.point);
        let marked = self.by_fingerprint.get(&setting.fingerprint()).into_iter().flatten();
        let all = marked.merge(&self.unmarked).copied();
        all.filter(|&at| other_point(&results[at].header, &setting).is_none()).collect()
    }

    /// How many results a point has, if it has any.
    pub(crate) fn per_point(&self) -> usize {
        self.by_fingerprint.values().map(Vec::len).min().unwrap_or(0) + self.unmarked.len()
    }
}
