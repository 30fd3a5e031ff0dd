//! Reducing the integrands of a text at any number of points.

use itertools::Itertools;
use triskelia_antenna::LambdaError;
use triskelia_compact::parallel;
use triskelia_integrand::{Prepared, Reducer, Reduction, Setting};
use triskelia_reduction::Progress;
use triskelia_syntax::result::{Entry, Saved};

use super::counts::written_terms;
use super::{Choices, Counts};
use crate::points::{LabelledPoint, PointFiles, Uncounted, Visit};
use crate::warning::LostDigits;
use crate::{Failure, Source, Warning, lambda, saved};

/// The integrands of a text, ready to be reduced at any point.
pub struct Integrands {
    pub(super) source: Source,
    choices: Choices,
    pub(super) reducer: Reducer,
    /// Each with the count of its terms.
    pub(super) integrands: Vec<(Saved, u64)>,
}

/// The same with what has been learned of them: the first two points are solved, and later ones
/// replay that. Any number of threads may share it.
pub struct PreparedIntegrands<'a> {
    text: &'a Integrands,
    prepared: Vec<Prepared<'a>>,
}

/// One integrand at one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reduced {
    /// The name that the text gives the integrand.
    pub name: Option<String>,
    /// The decomposition, which has been checked against the integrand.
    pub reduction: Reduction,
    /// The terms that went in, and the master integrands that came out.
    pub counts: Counts,
    /// What the user should know of this result.
    pub warnings: Vec<Warning>,
}

impl Reduced {
    /// The result as it is written, with what names it and the `point` that it is for.
    pub fn entry<'a>(&'a self, point: &'a LabelledPoint) -> Entry<'a> {
        let entry = Entry::from(&self.reduction.decomposition).named(self.name.as_deref());
        let reading = &point.reading;
        entry.at_point(&point.label).of_event(reading.event, reading.weight, reading.group)
    }
}

impl Integrands {
    /// Reads every expression of `source`, or the one that `choices` names.
    pub fn read(
        source: Source,
        choices: &Choices,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Failure> {
        let reading = choices.reading(&*choices.class()?).only(choices.only.as_deref());
        let all = source.read_with(&reading, warnings)?;
        warnings.extend(choices.values.unused(all.iter().map(|saved| &saved.expression)));
        let function = choices.lambda.as_deref().and_then(|text| lambda::parse(text).ok());
        match function.map(|function| function.checked()) {
            // A function of the wrong form is refused with the first point.
            None | Some(Ok(_) | Err(LambdaError::Formula(_))) => {}
            Some(Err(cause)) => warnings.push(Warning::NoRealMapping(cause)),
        }
        let counted = |saved: Saved| {
            let terms = written_terms(&saved.expression);
            (saved, terms)
        };
        let integrands = all.into_iter().map(counted).collect();
        Ok(Self { source, choices: choices.clone(), reducer: choices.reducer()?, integrands })
    }

    /// How many integrands there are, which is at least one.
    pub fn count(&self) -> usize {
        self.integrands.len()
    }

    /// Reduces at every point, and hands the results to `each` in order, as
    /// [`PointFiles::for_each`] does.
    pub fn reduce_all(
        &self,
        points: &PointFiles,
        progress: &dyn Progress,
        each: impl FnMut(Visit<Vec<Reduced>>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let prepared = self.prepare();
        points.for_each(progress, |point, progress| prepared.reduce(point, progress), each)
    }

    /// Prepares to reduce at one point or at many, for points that are not in files.
    pub fn prepare(&self) -> PreparedIntegrands<'_> {
        let all = self.integrands.iter().map(|(saved, _)| self.reducer.prepare(&saved.expression));
        PreparedIntegrands { text: self, prepared: all.collect() }
    }
}

impl PreparedIntegrands<'_> {
    /// All the integrands at one point, or none: a list with a gap would shift its entries.
    ///
    /// A saved result is refused as an integrand anywhere but at its own point, class and λ̂.
    pub fn reduce(
        &self,
        point: &LabelledPoint,
        progress: &dyn Progress,
    ) -> Result<Vec<Reduced>, Failure> {
        let setting = self.text.reducer.setting(&point.reading.point);
        (self.text.integrands.iter())
            .try_for_each(|(saved, _)| saved::require_same_setting(&saved.header, &setting))
            .map_err(|failure| failure.within(&self.text.source.name))?;
        if self.text.count() == 1 {
            return Ok(vec![self.reduce_one(0, point, &setting, progress)?]);
        }
        progress.stage("integrands", self.text.count() as u64);
        let one = |index| {
            let reduced = self.reduce_one(index, point, &setting, &Uncounted(progress));
            reduced.inspect(|_| progress.finished(1))
        };
        parallel::try_map(self.text.count(), 1, one)
    }

    fn reduce_one(
        &self,
        index: usize,
        point: &LabelledPoint,
        setting: &Setting,
        progress: &dyn Progress,
    ) -> Result<Reduced, Failure> {
        let (Saved { header, .. }, terms) = &self.text.integrands[index];
        let (exact, rounding) = (&point.reading.point, point.reading.rounding.as_ref());
        let reduction =
            self.prepared[index].reduce(exact, rounding, self.text.choices.digits, progress);
        let reduction = reduction.map_err(|error| {
            let failure = self.text.source.explain(&error);
            match header.name.as_ref().filter(|_| self.text.count() > 1) {
                Some(name) => failure.within(format_args!("in `{name}`")),
                None => failure,
            }
        })?;
        let other_lambda = (point.reading.lambda.as_deref().zip(setting.lambda()))
            .filter(|(made, used)| !lambda::same(made, used))
            .map(|(made, used)| Warning::OtherLambda { made: made.into(), used: used.into() });
        let lost = reduction.fixed_digits.zip(rounding).and_then(|(fixed, rounding)| {
            LostDigits::of_coefficients(fixed, rounding.precision(), self.text.choices.digits)
        });
        let warnings = [
            other_lambda,
            self.text.choices.ignored_digits(setting.field()),
            unreduced(&reduction),
            lost.map(Warning::LostDigits),
        ];
        let caveats = reduction.caveats.iter().cloned().map(Warning::NotUnique);
        Ok(Reduced {
            name: header.name.clone(),
            counts: Counts::new(*terms, &reduction.decomposition),
            warnings: warnings.into_iter().flatten().chain(caveats).collect(),
            reduction,
        })
    }
}

pub(super) fn unreduced(Reduction { decomposition, unreduced, .. }: &Reduction) -> Option<Warning> {
    let set = |&term: &usize| decomposition.terms()[term].denominators().iter().dedup().collect();
    let names = |set: Vec<&usize>| {
        set.into_iter().map(|&at| decomposition.denominators()[at].to_string()).collect()
    };
    let sets: Vec<_> = unreduced.iter().map(set).unique().map(names).collect();
    (!sets.is_empty()).then_some(Warning::Unreduced(sets))
}
