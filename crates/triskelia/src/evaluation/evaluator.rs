//! Evaluating the expressions of a text, each only where it means something.

use std::fmt;
use std::sync::Mutex;

use triskelia_antenna::Lambda;
use triskelia_expression::{EvaluationError, Expression};
use triskelia_field::Rational;
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::Progress;
use triskelia_syntax::result::Saved;

use super::emission::{EmissionError, EmissionPoint};
use crate::classes::DEFAULT_CLASS;
use crate::points::{LabelledPoint, PointFiles, Visit};
use crate::saved::{ByPoint, other_point};
use crate::{Failure, LostDigits, Source, Values, Warning, lambda};

/// The integrands or saved results of a text, ready to be evaluated at any point with a row `r`.
pub struct Evaluator {
    source: Source,
    results: Vec<Saved>,
    /// The real and the imaginary part of each result that has `I` in it.
    parts: Vec<Option<[Expression; 2]>>,
    by_point: ByPoint,
    lambda: Option<String>,
    values: Values,
    /// The last λ̂ that was checked, with its spelling. A stream has the same one throughout.
    checked: Mutex<Option<(String, Lambda)>>,
}

/// The value of one expression at one emission. It prints as a number, or as `x + y*I`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The real part.
    pub real: f64,
    /// The imaginary part.
    pub imaginary: f64,
    /// What the user should know of it.
    pub warnings: Vec<Warning>,
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_noise = |it: &Warning| matches!(it, Warning::LostDigits(lost) if lost.fixed == 0);
        let number = |part: f64| match self.warnings.iter().any(is_noise) {
            true => format!("{part:.0e}"),
            false => format!("{part:e}"),
        };
        formatter.write_str(&number(self.real))?;
        if self.imaginary != 0.0 {
            let sign = if self.imaginary < 0.0 { '-' } else { '+' };
            write!(formatter, " {sign} {}*I", number(self.imaginary.abs()))?;
        }
        Ok(())
    }
}

impl Evaluator {
    /// Reads every expression of `source`, or the one that `only` names. A `lambda` must agree
    /// with those that the results and the points record.
    pub fn read(
        source: Source,
        only: Option<&str>,
        lambda: Option<&str>,
        values: Values,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Failure> {
        let results = source.read_with(&values.declared().only(only), warnings)?;
        warnings.extend(values.unused(results.iter().map(|saved| &saved.expression)));
        // A ring variable is refused a value here as it is in a reduction.
        for (name, value) in values.iter() {
            let accepted = crate::reducer().with_value(name, value.clone());
            accepted.map_err(|error| Failure::input(error).within("--set"))?;
        }
        let split = |saved: &Saved| {
            let parts = saved.expression.real_and_imaginary();
            parts.map_err(|error| source.fault(error.offset(), &error))
        };
        let parts = results.iter().map(split).collect::<Result<_, _>>()?;
        let (by_point, lambda) = (ByPoint::new(&results), lambda.map(str::to_owned));
        Ok(Self { source, results, parts, by_point, lambda, values, checked: Mutex::new(None) })
    }

    /// How many values a point has.
    pub fn count(&self) -> usize {
        self.by_point.per_point()
    }

    /// Evaluates at every point, and hands the values to `each` in order, as
    /// [`PointFiles::for_each`] does.
    pub fn evaluate_all(
        &self,
        points: &PointFiles,
        progress: &dyn Progress,
        each: impl FnMut(Visit<Vec<Value>>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        points.for_each(progress, |point, _| self.evaluate(point, points.tolerance()), each)
    }

    /// The value of each integrand, and of each result that was made at `point`. The emission may
    /// miss phase space by `tolerance`, relative to its size.
    pub fn evaluate(&self, point: &LabelledPoint, tolerance: f64) -> Result<Vec<Value>, Failure> {
        let ExactPoint::Rational(exact) = &point.reading.point else {
            return Err(Failure::input("a real emission needs a rational or decimal point"));
        };
        if exact.vector("r").is_none() {
            return Err(Failure::input("the point has no row `r` for the emission"));
        }
        let fitting = self.by_point.fitting(&self.results, point);
        if fitting.is_empty() {
            let setting = crate::reducer().setting(&point.reading.point);
            let mut headers = self.results.iter().map(|saved| &saved.header);
            let named = headers.find(|header| header.point.as_ref() == Some(&point.label));
            let reason = other_point(named.unwrap_or(&self.results[0].header), &setting);
            return Err(Failure::input(reason.unwrap_or_default()));
        }
        fitting.into_iter().map(|index| self.value(index, point, exact, tolerance)).collect()
    }

    fn value(
        &self,
        index: usize,
        LabelledPoint { reading, .. }: &LabelledPoint,
        point: &Point<Rational>,
        tolerance: f64,
    ) -> Result<Value, Failure> {
        let Saved { header, expression, .. } = &self.results[index];
        if let Some(class) = header.class.as_ref().filter(|&class| class != DEFAULT_CLASS) {
            return Err(Failure::input(format!(
                "a result of the class {class} has no real emission"
            )));
        }
        let lambda = self.checked(lambda::agreed(&[
            ("the command line", self.lambda.as_deref()),
            ("the result", header.lambda.as_deref()),
            ("the point", reading.lambda.as_deref()),
        ])?)?;
        let at = |jets: &Point<Rational>, emitter: &Point<Rational>, tolerance: f64| {
            let r = emitter.vector("r").expect("the row was found");
            let emission = EmissionPoint::new(jets, r).with_lambda(lambda.clone());
            let emission = (self.values.iter())
                .fold(emission.with_tolerance(tolerance), |all, it| {
                    all.with_value(it.0, it.1.clone())
                });
            let value = match &self.parts[index] {
                Some([real, imaginary]) => {
                    [emission.evaluate(real)?, emission.evaluate(imaginary)?]
                }
                None => [emission.evaluate(expression)?, 0.0],
            };
            Ok((value, emission.off_shell()))
        };
        let ([real, imaginary], off_shell) =
            at(point, point, tolerance).map_err(|error| self.explain(expression, &error))?;
        let lost = reading.rounding.as_ref().and_then(|rounding| {
            // The coefficients of a result are numbers of its point, so only its emission may move.
            let nearby = rounding.perturbed(point, 0).ok();
            let other = nearby.as_ref().and_then(|nearby| {
                let jets = if header.fingerprint.is_some() { point } else { nearby };
                at(jets, nearby, f64::INFINITY).ok()
            });
            let fixed = other.map_or(0, |(other, _)| common_digits([real, imaginary], other));
            LostDigits::of_value(fixed, rounding.precision())
        });
        let warnings = [
            (off_shell > tolerance).then_some(Warning::MassiveEmission(off_shell)),
            header.digits.map(Warning::RoundedCoefficients),
            lost.map(Warning::LostDigits),
        ];
        Ok(Value { real, imaginary, warnings: warnings.into_iter().flatten().collect() })
    }

    fn checked(&self, spelling: &str) -> Result<Lambda, Failure> {
        let mut last = self.checked.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        match &*last {
            Some((known, lambda)) if known == spelling => Ok(lambda.clone()),
            _ => Ok(last.insert((spelling.to_owned(), lambda::for_mapping(spelling)?)).1.clone()),
        }
    }

    fn explain(&self, expression: &Expression, error: &EmissionError) -> Failure {
        match error {
            EmissionError::Expression(EvaluationError::Unknown { name, offset })
                if expression.symbols().contains(name) =>
            {
                self.source.fault(*offset, format_args!("{error}: add --set {name}=…"))
            }
            EmissionError::Expression(cause) => self.source.fault(cause.offset(), error),
            _ => Failure::input(error),
        }
    }
}

/// How many leading digits two complex numbers share.
fn common_digits([x, y]: [f64; 2], [u, v]: [f64; 2]) -> u32 {
    match (x - u).hypot(y - v) {
        0.0 => u32::MAX,
        miss => (x.hypot(y) / miss).log10() as u32,
    }
}
