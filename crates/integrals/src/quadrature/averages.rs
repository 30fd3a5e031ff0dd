//! The families of a cell, summed over the directions at each of its places.

use itertools::{Itertools, iproduct};

use super::cell::Cell;
use super::scheme::Scheme;
use crate::emission::{Direction, Emission};
use crate::number::Number;
use crate::packed::BLOCK;
use crate::rules::{AngularRule, Edges};
use crate::sums::{GROUP, add_combinations, linear_forms, zero_blocks};

/// How many directions of a block of places go through a program at once.
const DIRECTIONS: usize = 32;

pub(super) struct Averages<T> {
    /// By family, angular rule (the mean, then the null rules), order and place.
    pub(super) sums: Vec<T>,
    /// For each place, a direction in the sector if it has any.
    pub(super) directions: Vec<Option<Direction>>,
    pub(super) samples: usize,
}

/// The sizes of the arrays of one cell.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) places: usize,
    /// The mean and the null rules of the angles.
    pub(super) rules: usize,
    /// The orders of a result.
    pub(super) length: usize,
    /// The orders of a family.
    pub(super) orders: usize,
}

impl Scheme<'_> {
    pub(super) fn averages<T: Number>(
        &self,
        cell: &Cell,
        shape: Shape,
        emissions: &[Emission<T>],
    ) -> Averages<T> {
        let size = self.compiled.columns.families() * shape.rules * shape.length * shape.places;
        let mut averages =
            Averages { sums: vec![T::from(0.0); size], directions: Vec::new(), samples: 0 };
        if self.geometry.is_sharp {
            self.add_sharp(cell, shape, emissions, &mut averages);
        } else {
            let rule = self.angles.rule(cell.azimuths, cell.u, shape.length, None);
            let direction = |place: usize| Some(rule.directions[place % rule.directions.len()]);
            averages.directions = (0..shape.places).map(direction).collect();
            averages.samples = shape.places * rule.directions.len();
            self.add_smooth(&rule, shape, emissions, &mut averages.sums);
        }
        averages
    }

    /// All places have the same directions, so a block of them shares each weight.
    fn add_smooth<T: Number>(
        &self,
        rule: &AngularRule,
        shape: Shape,
        emissions: &[Emission<T>],
        sums: &mut [T],
    ) {
        let (Shape { places, rules, length, orders }, zero) = (shape, T::from(0.0));
        let executable = self.compiled.weighted(orders);
        // Most null rules have only one order that is not zero.
        let weight =
            |direction: usize, entry: usize| rule.weights[direction * rules * length + entry];
        let is_used =
            |&entry: &usize| (0..rule.directions.len()).any(|at| weight(at, entry) != 0.0);
        let entries = (0..rules * length).filter(is_used).collect_vec();
        let groups = entries.len().div_ceil(GROUP);
        let weights = (0..rule.directions.len()).step_by(DIRECTIONS).map(|first| {
            let directions = first..rule.directions.len().min(first + DIRECTIONS);
            let group = |(group, direction): (&[usize], usize)| {
                std::array::from_fn(|at| group.get(at).map_or(0.0, |&it| weight(direction, it)))
            };
            iproduct!(entries.chunks(GROUP), directions).map(group).collect_vec()
        });
        let weights = weights.collect_vec();

        let most = DIRECTIONS.min(rule.directions.len());
        let mut inputs = vec![[zero; BLOCK]; executable.inputs() * most];
        let (mut outputs, mut totals) = (Vec::new(), Vec::new());
        let outputs = zero_blocks::<T>(&mut outputs, executable.outputs() * most);
        let totals = zero_blocks::<T>(&mut totals, executable.outputs() * groups * GROUP);
        let totals = totals.as_chunks_mut::<GROUP>().0;
        let mut forms = vec![[[zero; BLOCK]; 3]; executable.inputs()];
        let (sums, blocks) = (sums.as_chunks_mut::<BLOCK>().0, places / BLOCK);
        for (block, emissions) in emissions.chunks(BLOCK).enumerate() {
            for (form, input) in forms.iter_mut().zip(&self.geometry.inputs) {
                for (lane, emission) in emissions.iter().enumerate() {
                    [form[0][lane], form[1][lane], form[2][lane]] =
                        self.geometry.linear(input, emission);
                }
            }
            totals.as_flattened_mut().as_flattened_mut().iter_mut().for_each(|sum| *sum = zero);
            for (directions, weights) in rule.directions.chunks(DIRECTIONS).zip(&weights) {
                let count = directions.len();
                let inputs = &mut inputs[..executable.inputs() * count];
                let outputs = &mut outputs[..executable.outputs() * count];
                for (form, rows) in forms.iter().zip(inputs.chunks_mut(count)) {
                    linear_forms(rows, form, directions);
                }
                T::run(
                    executable,
                    count * BLOCK,
                    inputs.as_flattened(),
                    outputs.as_flattened_mut(),
                );
                for (totals, rows) in totals.chunks_mut(groups).zip(outputs.chunks(count)) {
                    add_combinations(totals, weights, rows);
                }
            }
            for (output, totals) in totals.chunks(groups).enumerate() {
                let (family, own) = (output / orders, output % orders);
                for (&entry, total) in entries.iter().zip(totals.as_flattened()) {
                    if entry % length + own < length {
                        let sums =
                            &mut sums[(family * rules * length + entry + own) * blocks + block];
                        *sums = std::array::from_fn(|lane| sums[lane] + total[lane]);
                    }
                }
            }
        }
    }

    /// Each place has its own arcs, and its own rule on them.
    fn add_sharp<T: Number>(
        &self,
        cell: &Cell,
        shape: Shape,
        emissions: &[Emission<T>],
        averages: &mut Averages<T>,
    ) {
        let (Shape { places, rules, length, orders }, zero) = (shape, T::from(0.0));
        let executable = self.compiled.weighted(orders);
        for (block, emissions) in emissions.chunks(BLOCK).enumerate() {
            let rule = |emission| {
                let edges = Edges::new(&self.compiled.contest, self.geometry, emission);
                self.angles.rule(cell.azimuths, cell.u, length, Some(&edges))
            };
            let own: Vec<AngularRule> = emissions.iter().map(rule).collect();
            averages.directions.extend(
                own.iter().map(|rule| rule.directions.get(3).or(rule.directions.first()).copied()),
            );
            let samples: usize = own.iter().map(|rule| rule.directions.len()).sum();
            if samples == 0 {
                continue;
            }
            averages.samples += samples;
            let mut inputs = Vec::with_capacity(executable.inputs() * samples);
            for input in &self.geometry.inputs {
                for (emission, rule) in emissions.iter().zip(&own) {
                    let [constant, first, second] = self.geometry.linear(input, emission);
                    let value =
                        |&[x, y]: &Direction| constant + first * x.into() + second * y.into();
                    inputs.extend(rule.directions.iter().map(value));
                }
            }
            let mut outputs = vec![zero; executable.outputs() * samples];
            T::run(executable, samples, &inputs, &mut outputs);
            for (output, mut values) in outputs.chunks(samples).enumerate() {
                let (family, order) = (output / orders, output % orders);
                for (lane, rule) in own.iter().enumerate() {
                    let here;
                    (here, values) = values.split_at(rule.directions.len());
                    for first in (0..rules * length).filter(|first| first % length + order < length)
                    {
                        let weights = rule.weights.iter().skip(first).step_by(rules * length);
                        let at = (family * rules * length + first + order) * places;
                        let sum = &mut averages.sums[at + block * BLOCK + lane];
                        *sum = weights.zip(here).fold(*sum, |sum, (&w, &it)| sum + it * w.into());
                    }
                }
            }
        }
    }
}
