//! Samples of the black box at one prime: at random points, and along lines.

use std::sync::atomic::{AtomicU64, Ordering};

use triskelia_compact::parallel;
use triskelia_field::{PrimeField, Random};

use crate::univariate::{Interpolator, NODES};
use crate::{BlackBox, Error};

/// How many points in a row may be declined.
const PATIENCE: usize = 128;

/// The black box, and a count of its samples.
pub(crate) struct Source<'a> {
    pub(crate) black_box: &'a dyn BlackBox,
    pub(crate) weights: Vec<u32>,
    pub(crate) samples: AtomicU64,
}

/// The points `base + k · direction`, for the nodes k = 0, 1, 2, ….
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) base: Vec<u64>,
    pub(crate) direction: Vec<u64>,
}

/// What was kept at the nodes of a line that were not declined.
#[derive(Default)]
pub(crate) struct Walk {
    pub(crate) nodes: Vec<usize>,
    pub(crate) rows: Vec<Vec<u64>>,
}

pub(crate) struct Sampler<'a> {
    pub(crate) source: &'a Source<'a>,
    pub(crate) field: PrimeField,
    pub(crate) interpolator: Interpolator,
    /// The first variable that varies: 1 if variable 0 is scaled out, and otherwise 0.
    pub(crate) axis: usize,
}

impl Line {
    pub(crate) fn at(&self, field: PrimeField, node: usize) -> Vec<u64> {
        let coordinate = |(&base, &step)| field.add(base, field.mul(step, node as u64));
        self.base.iter().zip(&self.direction).map(coordinate).collect()
    }
}

impl Walk {
    /// One entry of each of the first `count` rows.
    pub(crate) fn column(&self, index: usize, count: usize) -> Vec<u64> {
        self.rows[..count].iter().map(|row| row[index]).collect()
    }
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(source: &'a Source<'a>, field: PrimeField, axis: usize) -> Self {
        Self { source, field, interpolator: Interpolator::new(field), axis }
    }

    pub(crate) fn variables(&self) -> usize {
        self.source.weights.len()
    }

    /// The variables that are not scaled out, a bit for each.
    pub(crate) fn free(&self) -> u32 {
        (1 << self.variables()) - (1 << self.axis)
    }

    pub(crate) fn stage(&self, unit: &str, tasks: usize) {
        self.source.black_box.stage(unit, tasks as u64);
    }

    pub(crate) fn finished(&self, tasks: usize) -> Result<(), Error> {
        self.source.black_box.finished(tasks as u64).map_err(Error::BlackBox)
    }

    pub(crate) fn evaluate(&self, point: &[u64]) -> Result<Option<Vec<u64>>, Error> {
        let values = self.source.black_box.evaluate(self.field, point).map_err(Error::BlackBox)?;
        self.source.samples.fetch_add(values.is_some().into(), Ordering::Relaxed);
        Ok(values)
    }

    /// `point` with random values that are not zero for `variables`.
    pub(crate) fn redrawn(&self, point: &[u64], variables: u32, random: &mut Random) -> Vec<u64> {
        let coordinate = |(variable, &value): (usize, &u64)| match variables >> variable & 1 {
            0 => value,
            _ => 1 + random.below(self.field.prime() - 1),
        };
        point.iter().enumerate().map(coordinate).collect()
    }

    pub(crate) fn random_point(&self, random: &mut Random) -> Vec<u64> {
        self.redrawn(&vec![1; self.variables()], self.free(), random)
    }

    pub(crate) fn random_direction(&self, variables: u32, random: &mut Random) -> Vec<u64> {
        self.redrawn(&vec![0; self.variables()], variables, random)
    }

    /// The first point of `draw` that is not declined, and the values there.
    pub(crate) fn accepted(
        &self,
        mut draw: impl FnMut() -> Vec<u64>,
    ) -> Result<[Vec<u64>; 2], Error> {
        for _ in 0..PATIENCE {
            let point = draw();
            if let Some(values) = self.evaluate(&point)? {
                return Ok([point, values]);
            }
        }
        Err(Error::Declined)
    }

    /// Extends `walk` to `count` nodes, each a finished task. `keep` makes a row from a point and
    /// the values there, or declines them.
    pub(crate) fn walk(
        &self,
        line: &Line,
        mut walk: Walk,
        count: usize,
        keep: impl Fn(&[u64], Vec<u64>) -> Option<Vec<u64>> + Sync,
    ) -> Result<Walk, Error> {
        let after_last = |walk: &Walk| walk.nodes.last().map_or(0, |last| last + 1);
        let mut next = after_last(&walk);
        while walk.nodes.len() < count {
            let batch = next..next + count - walk.nodes.len();
            if batch.end > NODES || next > after_last(&walk) + PATIENCE {
                return Err(Error::Declined);
            }
            next = batch.end;
            let row = |node| {
                let point = line.at(self.field, node);
                let row = self.evaluate(&point)?.and_then(|values| keep(&point, values));
                self.finished(row.is_some().into())?;
                Ok(row)
            };
            let nodes: Vec<_> = batch.collect();
            let rows = parallel::try_map::<_, Error>(nodes.len(), 1, |at| row(nodes[at]))?;
            for (node, row) in nodes.into_iter().zip(rows) {
                walk.nodes.extend(row.is_some().then_some(node));
                walk.rows.extend(row);
            }
        }
        Ok(walk)
    }
}

/// The positions of the bits of a set of variables.
pub(crate) fn members(variables: u32) -> impl Iterator<Item = usize> + Clone {
    (0..crate::MAX_VARIABLES).filter(move |variable| variables >> variable & 1 == 1)
}
