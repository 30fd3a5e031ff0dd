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

mod fixed_eps;

use triskelia_compact::Ordered;
use triskelia_expression::Expression;
use triskelia_field::Rational;
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_masters::{Origin, Task};
use triskelia_reduction::Progress;
use triskelia_syntax::result::Saved;

use crate::points::LabelledPoint;
use crate::reducing::Choices;
use crate::{Failure, Source, Values, Warning, lambda, saved};
pub use fixed_eps::at_fixed_eps;
pub use triskelia_integrals::{
    Divergence, Goal, Integral, Integrand, Jets, Order, Sectors, Series, SeriesError, Shortfall,
    Weight,
};
pub use triskelia_masters::{MasterSeries, MasterTable, SeriesResult, TableSetting};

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
    /// Whether the sectors and the precision were asked for, though they may be the defaults.
    are_stated: [bool; 2],
}

impl SeriesChoices {
    /// The choices with these `sectors` and this `precision`. Without them, the sectors are those
    /// that made the point, and the precision is the usual one for the sectors.
    pub fn new(sectors: Option<Sectors>, precision: Option<f64>) -> Self {
        let mut choices =
            Self { are_stated: [sectors.is_some(), precision.is_some()], ..Self::default() };
        choices.weight.sectors = sectors.unwrap_or_default();
        choices.goal = precision.map_or(Goal::usual(choices.weight.sectors), Goal::new);
        choices
    }

    /// The same with the mapping, the sectors and the partons that made `point`, where it records
    /// them. Any others would give the weight of other jets. `of_file` is the λ̂ of a saved result.
    pub(crate) fn agreed(
        &self,
        point: &LabelledPoint,
        of_file: Option<&str>,
    ) -> Result<Self, Failure> {
        let (mut choices, reading) = (self.clone(), &point.reading);
        let stated = [
            ("the command line", self.reduction.lambda.as_deref()),
            ("the file", of_file),
            ("the point", reading.lambda.as_deref()),
        ];
        choices.reduction.lambda = Some(lambda::on_one_line(lambda::agreed(&stated)?));
        let refuse = |made: String, asked: String| {
            let reason = format!(
                "the point was clustered with {made}, but the command line has {asked}: give every step the same"
            );
            Err(Failure::input(reason).within(&point.label))
        };
        if let Some(made) = reading.sectors.filter(|&made| made != self.weight.sectors) {
            if self.are_stated[0] || self.weight.sectors != Sectors::default() {
                return refuse(made.to_string(), self.weight.sectors.to_string());
            }
            choices.weight.sectors = made;
            if !self.are_stated[1] && self.goal.precision == Goal::default().precision {
                choices.goal.precision = Goal::usual(made).precision;
            }
        }
        if let Some(made) = &reading.competing {
            let asked = choices.weight.partons.get_or_insert_with(|| made.clone());
            if !asked.iter().ordered().eq(made.iter().ordered()) {
                return refuse(
                    format!("the legs {made:?} as partons"),
                    format!("--partons {asked:?}"),
                );
            }
        }
        Ok(choices)
    }
}

/// J\[f\] through ε⁰ for the expression or saved result in `source`.
///
/// A saved result must be for this point. λ̂ and the sectors are those that the choices, the
/// result and the point agree on.
pub fn series(
    source: &Source,
    point: &LabelledPoint,
    choices: &SeriesChoices,
    progress: &dyn Progress,
    warnings: &mut Vec<Warning>,
) -> Result<SeriesResult, Failure> {
    let Choices { values, only, .. } = &choices.reduction;
    let reading = values.declared().only(only.as_deref());
    let Saved { mut header, expression, .. } = source.read_one_with(&reading, warnings)?;
    warnings.extend(values.unused([&expression]));
    let ExactPoint::Rational(exact) = &point.reading.point else {
        let reason = "the point is modulo a prime, where nothing has a size: give a physical one";
        return Err(Failure::input(reason).within(&point.label));
    };
    let choices = choices.agreed(point, header.lambda.as_deref())?;
    let task = task(exact, &choices, source, progress)?;
    // The mapping has been compared, and need not be one that a reduction takes.
    let setting = crate::reducer().setting(&point.reading.point);
    header.lambda = None;
    saved::require_same_setting(&header, &setting).map_err(|it| it.within(&source.name))?;
    if let Some((_, value)) = header.values.iter().find(|(name, _)| name == "eps") {
        let reason = format!("the result is for eps = {value}: reduce without --set eps");
        return Err(Failure::input(reason).within(&source.name));
    }
    let mut result = integrate(&task, &expression, header.digits.map(Into::into), exact, &choices)?;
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
    integrate(&task(point, choices, &(), progress)?, expression, None, point, choices)
}

fn task<'a>(
    point: &Point<Rational>,
    choices: &'a SeriesChoices,
    origin: &'a dyn Origin,
    progress: &'a dyn Progress,
) -> Result<Task<'a>, Failure> {
    let SeriesChoices { reduction, weight, goal, .. } = choices;
    if reduction.class.as_deref().is_some_and(|class| class != crate::classes::DEFAULT_CLASS) {
        return Err(Failure::input("only the class real-emission has integrals"));
    }
    require_constants(&reduction.values, "is the variable of the series")?;
    let jets = Jets::from_point(point).map_err(Failure::input)?;
    let spelling = reduction.lambda.as_deref().unwrap_or(lambda::SYMMETRIC);
    let reducer = Choices { lambda: None, ..reduction.clone() }.reducer()?;
    let fingerprint = reducer.setting(&ExactPoint::Rational(point.clone())).fingerprint();
    let partons = weight.competing(&jets).map_err(Failure::input)?;
    let setting = TableSetting::new(fingerprint, spelling, weight.sectors, partons);
    let (lambda, values) = (lambda::for_mapping(spelling)?, reduction.values.to_vec());
    Ok(Task { jets, lambda, weight, setting, values, goal: *goal, origin, progress })
}

fn integrate(
    task: &Task<'_>,
    expression: &Expression,
    digits: Option<u16>,
    point: &Point<Rational>,
    choices: &SeriesChoices,
) -> Result<SeriesResult, Failure> {
    if choices.masters || !choices.tables.is_empty() {
        task.through_masters(expression, point, &choices.reduction.reducer()?, &choices.tables)
    } else {
        task.directly(expression, digits)
    }
}

impl Origin for Source {
    fn at(&self, offset: usize, reason: &dyn std::fmt::Display) -> Failure {
        self.fault(offset, reason)
    }

    fn place(&self, error: &crate::Error) -> Failure {
        self.explain(error)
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
