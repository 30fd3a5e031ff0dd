//! Checking saved results against their integrands.

use std::fmt;
use std::num::NonZeroU16;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_compact::parallel;
use triskelia_expression::Expression;
use triskelia_field::Rational;
use triskelia_integrand::{Cause, Error, Prepared, Reducer};
use triskelia_reduction::Progress;
use triskelia_syntax::result::Saved;

use super::Choices;
use crate::points::{LEARNING_POINTS, LabelledPoint, PointFiles, Uncounted};
use crate::saved::{ByPoint, other_point};
use crate::{Failure, Source, Warning};

/// A result that passed. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The label of the point that it was checked at.
    pub point: String,
    /// The values that symbols were given.
    pub values: Vec<(String, Rational)>,
    /// For a rounded result, the digits to which it is the exact one.
    pub digits: Option<NonZeroU16>,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.values.iter().map(|(name, value)| format!(", with {name} = {value}"));
        let place = format!("at the point {}{}", self.point, values.format(""));
        match self.digits {
            None => write!(formatter, "the result equals the input {place}"),
            Some(digits) => {
                write!(formatter, "the result is the exact one {place}, rounded to {digits} digits")
            }
        }
    }
}

/// A verdict or a failure for each result in `saved`, in order. The results go through the
/// integrands of `input` in turn, as `reduce` writes them, and each finds its own among `points`.
///
/// The class, λ̂ and values are those that a result records, unless `choices` has others. A rounded
/// result must be the rounding of the exact one.
pub fn check(
    input: &Source,
    saved: &Source,
    points: &PointFiles,
    choices: &Choices,
    progress: &dyn Progress,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Result<Verdict, Failure>>, Failure> {
    let reading = choices.reading(&*choices.class()?);
    let mut results = saved.read_with(&reading, warnings)?;
    let recorded = results.iter().flat_map(|saved| &saved.header.values).map(|(name, _)| name);
    let reading = reading.declaring(recorded.unique().cloned()).only(choices.only.as_deref());
    let integrands = input.read_with(&reading, warnings)?;
    if choices.only.is_some() && results.iter().any(|it| it.header.name == choices.only) {
        results.retain(|saved| saved.header.name == choices.only);
    }
    warnings.extend(choices.values.unused(integrands.iter().map(|saved| &saved.expression)));
    if results.len() % integrands.len() != 0 {
        let (inputs, results) = (integrands.len(), results.len());
        return Err(Failure::check(format!(
            "there are {inputs} integrands, but {results} results"
        )));
    }
    let places = places(&results, points, &Uncounted(progress), warnings)?;
    // The results of one integrand in one setting share a reducer, and what it learns.
    let mut cases = FxHashMap::default();
    let mut reducers = Vec::new();
    let mut case_of = |(index, Saved { header, .. }): (usize, &Saved)| {
        let integrand = index % integrands.len();
        let key = (integrand, header.class.clone(), header.lambda.clone(), header.values.clone());
        *cases.entry(key).or_insert_with(|| {
            let reducer = choices.class_or(header).and_then(|it| choices.reducer_or(it, header));
            reducers.push((reducer, &integrands[integrand].expression));
            reducers.len() - 1
        })
    };
    let case_numbers = results.iter().enumerate().map(&mut case_of).collect_vec();
    let checkers = reducers.iter().map(|(reducer, integrand)| {
        let (reducer, sources) = (reducer.as_ref().map_err(Failure::clone)?, [input, saved]);
        Ok(Checker { sources, reducer, integrand, prepared: reducer.prepare(integrand) })
    });
    let checkers: Vec<Result<_, Failure>> = checkers.collect();
    let verdict = |job: usize, progress: &dyn Progress| {
        let (index, place) = &places[job];
        let checker = checkers[case_numbers[*index]].as_ref().map_err(Failure::clone)?;
        checker.verdict(&results[*index], &*place.clone()?, progress)
    };
    if places.len() == 1 {
        return Ok(vec![verdict(0, progress)]);
    }
    progress.stage("results", places.len() as u64);
    let counted = |index| {
        let verdict = (!progress.is_cancelled()).then(|| verdict(index, &Uncounted(progress)));
        progress.finished(1);
        verdict
    };
    let mut verdicts = Vec::new();
    let ends = (1..=LEARNING_POINTS).map(|points| results.len().min(points * integrands.len()));
    for end in ends.chain([places.len()]) {
        let start = verdicts.len();
        let more =
            parallel::try_map(end.saturating_sub(start), 1, |at| counted(start + at).ok_or(()))
                .ok();
        verdicts.extend(more.filter(|_| !progress.is_cancelled()).ok_or_else(Failure::cancelled)?);
    }
    Ok(verdicts)
}

/// A result by its index, and a point to check it at.
type Place = (usize, Result<Arc<LabelledPoint>, Failure>);

/// For each result its point, or how it differs from the point that it comes closest to naming.
/// Formulas then come again for each further point that they fit.
fn places(
    results: &[Saved],
    points: &PointFiles,
    progress: &dyn Progress,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Place>, Failure> {
    let index = ByPoint::new(results);
    let by_label = (0..results.len()).into_group_map_by(|&at| results[at].header.point.as_deref());
    // A result that was edited may fit several points, so the one that it names comes first.
    let mut found: Vec<Option<(bool, Arc<LabelledPoint>)>> = vec![None; results.len()];
    let (mut nearest, mut first) = (vec![None; results.len()], None);
    let (mut unused, mut first_unused, mut further) = (0, None, Vec::new());
    points.for_each(
        progress,
        |point, _| Ok(index.fitting(results, point)),
        |visit| {
            let (point, fitting) = match (visit.point, visit.outcome) {
                (Some(point), Ok(fitting)) => (Arc::new(point), fitting),
                // A result that needs this point fails for want of it.
                (_, Err(failure)) if visit.is_streamed => {
                    warnings.push(Warning::BadPoint(failure));
                    return Ok(());
                }
                (_, outcome) => return outcome.map(drop),
            };
            warnings.extend(point.notes());
            if fitting.is_empty() && !visit.is_only {
                unused += 1;
                first_unused.get_or_insert_with(|| point.label.clone());
            }
            for at in fitting {
                let is_named = results[at].header.point.as_ref() == Some(&point.label);
                if results[at].header.momenta.is_some() && found[at].is_some() {
                    further.push((at, Ok(point.clone())));
                } else if found[at].as_ref().is_none_or(|(was_named, _)| is_named && !was_named) {
                    found[at] = Some((is_named, point.clone()));
                }
            }
            for &at in by_label.get(&Some(&point.label)).into_iter().flatten() {
                nearest[at] = Some(point.clone());
            }
            first.get_or_insert(point);
            Ok(())
        },
    )?;
    warnings.extend(first_unused.map(|first| Warning::UnusedPoints { first, count: unused }));
    let place = |((found, nearest), saved): ((Option<_>, Option<Arc<LabelledPoint>>), &Saved)| {
        found.map(|(_, point)| point).ok_or_else(|| {
            let point = nearest.as_ref().or(first.as_ref());
            let setting = point.map(|point| crate::reducer().setting(&point.reading.point));
            let reason = setting.and_then(|setting| other_point(&saved.header, &setting));
            Failure::check(reason.unwrap_or_else(|| "no point could be read".to_owned()))
        })
    };
    Ok(found.into_iter().zip(nearest).zip(results).map(place).enumerate().chain(further).collect())
}

/// What the results of one integrand are checked with.
struct Checker<'a> {
    /// The text of the integrand, and that of the results.
    sources: [&'a Source; 2],
    reducer: &'a Reducer,
    integrand: &'a Expression,
    prepared: Prepared<'a>,
}

impl Checker<'_> {
    fn verdict(
        &self,
        Saved { header, expression, .. }: &Saved,
        LabelledPoint { label, reading }: &LabelledPoint,
        progress: &dyn Progress,
    ) -> Result<Verdict, Failure> {
        let (reducer, point, digits) = (self.reducer, &reading.point, header.digits);
        let explain = |error: Error| self.sources[error.argument()].explain(&error);
        match digits {
            None => reducer.check(self.integrand, expression, point).map_err(explain)?,
            // Master integrands cancel so strongly that the value of a rounded sum would say little
            // about its coefficients, so they are found again.
            Some(digits) => {
                let again = self.prepared.reduce(point, None, Some(digits), progress);
                let rounded = again.map_err(explain)?.decomposition.to_expression();
                let mismatch = |error: Error| match error.cause() {
                    Cause::Mismatch { .. } => Failure::check(format!(
                        "the result is not the decomposition of the input rounded to {digits} digits"
                    )),
                    _ => self.sources[1].explain(&error),
                };
                reducer.check(expression, &rounded, point).map_err(mismatch)?;
            }
        }
        Ok(Verdict { point: label.clone(), values: reducer.setting(point).values().into(), digits })
    }
}
