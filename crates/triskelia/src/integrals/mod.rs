//! The calls behind `integrate`: Laurent series at fixed jets, and integrals at one value of ε.
//!
//! ```
//! use triskelia::integrals::{self, SeriesChoices};
//! use triskelia::points::LabelledPoint;
//! use triskelia::{Source, point};
//!
//! let text = "incoming 1\na 1/2 0 0 1/2\nb 1/2 0 0 -1/2\n1 1 0 0 0";
//! let point = LabelledPoint::new("two jets", point::read(text, point::DEFAULT_TOLERANCE)?);
//! let eikonal = Source::argument("the integrand", "s[i,k]/(s[i,j] s[j,k])");
//! let result = integrals::series(&eikonal, &point, &SeriesChoices::default(), &(), &mut Vec::new())?;
//! let pole = result.series.order(-2).unwrap();
//! assert!((pole.value - 1.0).abs() <= pole.error && pole.error < 1e-6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To integrate one expression at many jets, compile it once as an [`Integrand`].

mod direct;
mod fixed_eps;
mod masters;
mod result;
mod table;

use triskelia_expression::Expression;
use triskelia_field::Rational;
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::Progress;
use triskelia_syntax::result::Saved;

use crate::points::LabelledPoint;
use crate::reducing::Choices;
use crate::{Failure, Lambda, Source, Values, Warning, lambda, saved};
pub use fixed_eps::at_fixed_eps;
pub use result::{MasterSeries, SeriesResult};
pub use table::{MasterTable, TableSetting};
pub use triskelia_integrals::{
    Divergence, Goal, Integral, Integrand, Jets, Order, Sectors, Series, SeriesError, Shortfall,
    Weight,
};

/// The choices that the flags of `integrate --series` make.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct SeriesChoices {
    /// λ̂, the values of symbols and the name of the expression, and for masters the basis and the
    /// backend. The class must be real emission, and `digits` is not used.
    pub reduction: Choices,
    /// The sectors and the partons that compete.
    pub weight: Weight,
    /// The precision and the time.
    pub goal: Goal,
    /// Whether to reduce first, and integrate each master.
    pub masters: bool,
    /// Masters that have been integrated before. Only the others are integrated.
    pub tables: Vec<MasterTable>,
}

/// J\[f\] through ε⁰ for the expression or saved result in `source`.
///
/// A saved result must be for this point. λ̂ is the one that the choices, the result and the point
/// agree on.
pub fn series(
    source: &Source,
    point: &LabelledPoint,
    choices: &SeriesChoices,
    progress: &dyn Progress,
    warnings: &mut Vec<Warning>,
) -> Result<SeriesResult, Failure> {
    let Choices { values, only, .. } = &choices.reduction;
    let reading = values.declared().only(only.as_deref());
    let Saved { header, expression, .. } = source.read_one_with(&reading, warnings)?;
    warnings.extend(values.unused([&expression]));
    let ExactPoint::Rational(exact) = &point.reading.point else {
        let reason = "the point is modulo a prime, where nothing has a size: give a physical one";
        return Err(Failure::input(reason).within(&point.label));
    };
    let stated = [
        ("the command line", choices.reduction.lambda.as_deref()),
        ("the file", header.lambda.as_deref()),
        ("the point", point.reading.lambda.as_deref()),
    ];
    let mut choices = choices.clone();
    choices.reduction.lambda = Some(lambda::on_one_line(lambda::agreed(&stated)?));
    let task = Task::new(exact, &choices, Some(source), progress)?;
    let setting = choices.reduction.reducer()?.setting(&point.reading.point);
    saved::require_same_setting(&header, &setting).map_err(|it| it.within(&source.name))?;
    if let Some((_, value)) = header.values.iter().find(|(name, _)| name == "eps") {
        let reason = format!("the result is for eps = {value}: reduce without --set eps");
        return Err(Failure::input(reason).within(&source.name));
    }
    let mut result = task.integrate(&expression, header.digits.map(Into::into))?;
    if let Some(digits) = header.digits {
        task.allow_for_rounding(&expression, digits.get(), &mut result)?;
    }
    Ok(result)
}

/// The same for an expression whose numbers are exact.
pub fn series_of(
    expression: &Expression,
    point: &Point<Rational>,
    choices: &SeriesChoices,
    progress: &dyn Progress,
) -> Result<SeriesResult, Failure> {
    Task::new(point, choices, None, progress)?.integrate(expression, None)
}

/// All that an integral needs but its integrand.
struct Task<'a> {
    point: &'a Point<Rational>,
    choices: &'a SeriesChoices,
    source: Option<&'a Source>,
    progress: &'a dyn Progress,
    jets: Jets,
    lambda: Lambda,
    values: Vec<(String, Rational)>,
    setting: TableSetting,
}

impl<'a> Task<'a> {
    fn new(
        point: &'a Point<Rational>,
        choices: &'a SeriesChoices,
        source: Option<&'a Source>,
        progress: &'a dyn Progress,
    ) -> Result<Self, Failure> {
        let SeriesChoices { reduction, weight, .. } = choices;
        if reduction.class.as_deref().is_some_and(|class| class != crate::classes::DEFAULT_CLASS) {
            return Err(Failure::input("only the class real-emission has integrals"));
        }
        require_constants(&reduction.values, "is the variable of the series")?;
        let jets = Jets::from_point(point).map_err(Failure::input)?;
        let spelling = reduction.lambda.as_deref().unwrap_or(lambda::SYMMETRIC);
        let setting = TableSetting {
            fingerprint: reduction
                .reducer()?
                .setting(&ExactPoint::Rational(point.clone()))
                .fingerprint(),
            lambda: spelling.to_owned(),
            sectors: weight.sectors,
            partons: weight.competing(&jets).map_err(Failure::input)?,
        };
        let (lambda, values) = (lambda::for_mapping(spelling)?, reduction.values.to_vec());
        Ok(Self { point, choices, source, progress, jets, lambda, values, setting })
    }

    fn integrate(
        &self,
        expression: &Expression,
        digits: Option<u16>,
    ) -> Result<SeriesResult, Failure> {
        if self.choices.masters || !self.choices.tables.is_empty() {
            self.through_masters(expression)
        } else {
            self.directly(expression, digits)
        }
    }

    fn run(&self, integrand: &Integrand) -> Result<Integral, SeriesError> {
        integrand.integrate(&self.jets, &self.lambda, &self.choices.goal, self.progress)
    }

    fn fault(&self, offset: usize, reason: impl std::fmt::Display) -> Failure {
        self.source.map_or_else(|| Failure::input(&reason), |source| source.fault(offset, &reason))
    }

    fn explain(&self, error: SeriesError) -> Failure {
        match error {
            SeriesError::Expression { offset: Some(offset), .. } => self.fault(offset, error),
            SeriesError::Cancelled => Failure::cancelled(),
            _ => Failure::input(error),
        }
    }
}

/// Refuses a value for a variable of the integral. `eps` is refused for the `reason` given.
fn require_constants(values: &Values, reason: &str) -> Result<(), Failure> {
    values.iter().try_for_each(|(name, _)| match name {
        "eps" => Err(Failure::input(format!("--set: eps {reason}"))),
        "sar" | "srb" | "lam" | "tau" => {
            Err(Failure::input(format!("--set: {name} is integrated over")))
        }
        _ => Ok(()),
    })
}
