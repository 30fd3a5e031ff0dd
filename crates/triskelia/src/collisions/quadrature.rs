//! The weights of a process whose terms are text: by the series, or for many jets from a table.

use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};

use triskelia_antenna::Sectors;
use triskelia_nlo::{Differential, Process, Weigher, WeightTable};

use super::given::{Found, Given};
use super::stream::{Work, named};
use super::weighing::{PRECISION, Weighing};
use super::{Choices, Weighed};
use crate::integrals::SeriesChoices;
use crate::{Failure, Progress, lambda, nlo};

/// The series is first asked for this many times the weight's error, as it comes with αs/2π.
const SLACK: f64 = 5.0;
/// A table seldom meets a finer precision.
const FINEST_TABLE: f64 = 1e-5;

pub(super) struct Quadrature<'a> {
    process: &'a Process,
    choices: &'a Choices,
    weighing: &'a Weighing,
    progress: &'a dyn Progress,
    /// For many points, unless they go through masters.
    weigher: OnceLock<Weigher<'a>>,
}

/// The table of each mapping and sectors so far, where there can be one.
type Tables = Vec<((String, Sectors), Option<Arc<WeightTable>>)>;

/// How the terms of an event are found.
pub(super) enum Way {
    /// They were in the table.
    Found(Box<Differential>),
    /// By the table's rule at these invariants, if that is enough.
    Rule(Arc<WeightTable>, [f64; 3]),
    Series,
}

impl<'a> Quadrature<'a> {
    pub(super) fn new(
        (process, choices): (&'a Process, &'a Choices),
        weighing: &'a Weighing,
        progress: &'a dyn Progress,
    ) -> Self {
        Self { process, choices, weighing, progress, weigher: OnceLock::new() }
    }

    /// The table that suits one of many events. What is wrong with an event is left to the series.
    fn table(
        &self,
        given: &Given,
        tables: &mut Tables,
    ) -> Result<Option<Arc<WeightTable>>, Failure> {
        let Weighing { alpha_s, precision, .. } = *self.weighing;
        let is_wanted = alpha_s.is_some() && precision.is_none_or(|it| it >= FINEST_TABLE);
        let key = given.agreed(self.choices, lambda::SYMMETRIC).ok();
        let Some(key) = key.filter(|_| is_wanted && given.do_all_compete(3)) else {
            return Ok(None);
        };
        if let Some((_, table)) = tables.iter().find(|(known, _)| *known == key) {
            return Ok(table.clone());
        }
        let Ok(mapping) = lambda::for_mapping(&key.0) else { return Ok(None) };
        let (values, quiet) =
            (self.choices.values.to_vec(), crate::points::Uncounted(self.progress));
        let table =
            WeightTable::new((self.process, &values), (key.1, &mapping), &quiet)?.map(Arc::new);
        tables.push((key, table.clone()));
        Ok(table)
    }

    /// The error that (V + Σ J\[R\])/B may have at this value.
    fn allowed(&self, sum: f64) -> f64 {
        let a = self.weighing.alpha_s.unwrap_or_default() / TAU;
        allowed(self.weighing.precision.unwrap_or(PRECISION), 1.0, 1.0 + a * sum) / a
    }

    /// Those of three jets, over Q², if floating point holds them well.
    fn invariants(&self, given: &Given) -> Option<[f64; 3]> {
        let jets = given.massless_jets(3, self.weighing.tolerance).ok()?;
        // An angle keeps its digits as the distance between two directions.
        let angles = [(0, 1), (0, 2), (1, 2)].map(|(p, q): (usize, usize)| {
            let (p, q) = (jets[p], jets[q]);
            let angle: f64 = (1..4).map(|axis| (p[axis] / p[0] - q[axis] / q[0]).powi(2)).sum();
            (angle > 1e-12).then_some(p[0] * q[0] * angle)
        });
        let products = [angles[0]?, angles[1]?, angles[2]?];
        Some(products.map(|product| product / products.iter().sum::<f64>()))
    }

    fn integrated(&self, given: Given, progress: &dyn Progress) -> Result<Weighed, Failure> {
        let (weighing, has_weight) = (self.weighing, self.weighing.alpha_s.is_some());
        let goal = weighing.precision.or((has_weight && !given.is_only).then_some(PRECISION));
        let (was_exact, label) = (given.exact.is_some(), given.label.clone());
        let point = given.into_point(self.process.jets(), weighing.tolerance);
        let point = point.map_err(|failure| named(failure, &label))?;
        let (mut asked, mut tries) =
            (goal.map(|it| if has_weight { (SLACK * it).min(0.05) } else { it }), 4);
        loop {
            let mut series = SeriesChoices::new(self.choices.sectors, asked);
            (series.masters, series.goal.time) = (weighing.masters.is_some(), weighing.time);
            series.reduction = weighing.masters.clone().unwrap_or_default();
            series.reduction.values = self.choices.values.clone();
            series.reduction.lambda.clone_from(&self.choices.lambda);
            let terms = nlo::differential_with(
                (self.process, self.weigher.get()),
                &point,
                &series,
                progress,
            )?;
            let (born, is_short) = (terms.born, terms.shortfall.is_some());
            let mut weighed = Weighed::of_series(terms, weighing.alpha_s.map(|it| it / TAU));
            let excess =
                |([value, error], goal): ([f64; 2], f64)| error / allowed(goal, born, value);
            let excess = weighed.weight.zip(goal).map(excess);
            tries -= 1;
            if let Some(excess) = excess.filter(|&excess| excess > 1.0 && !is_short && tries > 0) {
                asked = asked.map(|asked| (0.3 * asked / excess).max(1e-14));
                continue;
            }
            weighed.is_precise = excess.map_or(!is_short, |excess| excess <= 1.0);
            weighed.point = was_exact.then_some(point);
            return Ok(weighed);
        }
    }
}

/// The error that a weight may have. Near a zero it counts against a tenth of the Born term.
fn allowed(goal: f64, born: f64, weight: f64) -> f64 {
    goal * weight.abs().max(0.1 * born.abs())
}

impl Work for Quadrature<'_> {
    type Memory = Tables;
    type Ready = Way;
    type Scratch = ();
    type Done = Weighed;

    fn read(&self, found: Found) -> Result<Given, Failure> {
        let mut given = Given::read(found, true, self.weighing.tolerance)?;
        given.notes.extend(given.recorded.other_scale());
        given.refuse_two_way_mapping()?;
        Ok(given)
    }

    fn prepare(
        &self,
        given: &mut Given,
        tables: &mut Tables,
    ) -> Result<Result<Self::Ready, Failure>, Failure> {
        if given.is_only || self.weighing.masters.is_some() {
            return Ok(Ok(Way::Series));
        } else if self.weigher.get().is_none() {
            let weigher = Weigher::new(self.process, &self.choices.values.to_vec())?;
            self.weigher.get_or_init(|| weigher);
        }
        let Some((table, invariants)) = self.table(given, tables)?.zip(self.invariants(given))
        else {
            return Ok(Ok(Way::Series));
        };
        let found = table.at(invariants, &|sum| self.allowed(sum), self.progress);
        Ok(Ok(found.map_or(Way::Rule(table, invariants), |terms| Way::Found(terms.into()))))
    }

    fn finish(
        &self,
        given: Given,
        way: Way,
        (): &mut (),
        progress: &dyn Progress,
    ) -> Result<Weighed, Failure> {
        let origin = (given.event, given.weight, given.group);
        let terms = match way {
            Way::Found(terms) => Some(*terms),
            Way::Rule(table, invariants) => {
                table.sampled(invariants, &|sum| self.allowed(sum), progress)
            }
            Way::Series => None,
        };
        let mut weighed = match terms {
            Some(terms) => {
                let mut weighed =
                    Weighed::of_series(terms, self.weighing.alpha_s.map(|it| it / TAU));
                weighed.is_precise = true;
                weighed
            }
            None => self.integrated(given, progress)?,
        };
        weighed.origin = origin;
        Ok(weighed)
    }
}
