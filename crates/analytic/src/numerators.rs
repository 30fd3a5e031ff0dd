//! The polynomials that are left when the known factors are divided out.

use std::collections::BTreeMap;

use itertools::Itertools;
use triskelia_compact::{Ordered, parallel};
use triskelia_field::Random;

use crate::clearing::Clearing;
use crate::grid::{Bound, Grid, LowerSet};
use crate::polynomial::Image;
use crate::sampler::{Line, Sampler, Walk};
use crate::survey::Profile;
use crate::{Error, Monomial};

/// With more variables than this, degrees are found only in single ones and in pairs.
const ALL_SETS: u32 = 7;

/// Functions that are polynomials once powers of `factors` are divided out.
pub(crate) struct Numerators<'a> {
    pub(crate) sampler: &'a Sampler<'a>,
    pub(crate) factors: &'a [Image],
    pub(crate) profiles: &'a [Profile],
}

/// The monomials that a numerator can have.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shape {
    variables: u32,
    bounds: Vec<Bound>,
}

/// Some monomials, and the functions that have them.
type Group = (LowerSet, Vec<usize>);

/// The samples of one line: for each function that needs it, as many as it does.
struct Strip {
    nodes: Vec<usize>,
    values: Vec<u64>,
}

impl Numerators<'_> {
    fn clearing(&self) -> Clearing<'_> {
        let powers = self.profiles.iter().map(|profile| &profile.powers);
        Clearing::new(self.sampler.field, self.factors, powers)
    }

    /// The shape of each numerator, from its degree on a line in each set of the variables that
    /// it depends on.
    pub(crate) fn shapes(
        &self,
        dependence: &[u32],
        random: &mut Random,
    ) -> Result<Vec<Shape>, Error> {
        let (sampler, clearing) = (self.sampler, self.clearing());
        let used = dependence.iter().fold(0, |all, set| all | set);
        let is_wanted = |set: &u32| {
            set & !used == 0 && (used.count_ones() <= ALL_SETS || set.count_ones() <= 2)
        };
        let sets = (1..used).filter(is_wanted).collect_vec();
        let count = self.profiles.iter().map(|profile| profile.degree + 1).max().unwrap_or(1);
        let [base, _] = sampler.accepted(|| sampler.random_point(random))?;
        let line = |&set: &u32| Line {
            base: base.clone(),
            direction: sampler.random_direction(set, random),
        };
        let lines = sets.iter().map(line).collect_vec();
        sampler.stage("samples for the monomials", lines.len() * count);
        let degrees_on = |line: &Line| {
            let walk = sampler.walk(line, Walk::default(), count, |point, values| {
                let (cleared, pairs) = (clearing.at(point)?, values.iter().zip(self.profiles));
                Some(pairs.map(|(&value, own)| cleared.quotient(value, &own.powers)).collect())
            })?;
            let degree = |index: usize| {
                let values = walk.column(index, self.profiles[index].degree + 1);
                sampler.interpolator.polynomial(&walk.nodes, values).degree()
            };
            Ok::<_, Error>(parallel::map(self.profiles.len(), 1, degree))
        };
        let degrees: Vec<Vec<usize>> =
            parallel::try_map(lines.len(), 1, |at| degrees_on(&lines[at]))?;
        let shape = |(index, (profile, &variables)): (usize, (&Profile, &u32))| {
            let bounds = sets.iter().zip(&degrees).map(|(&set, degrees)| (set, degrees[index]));
            let bounds =
                bounds.filter(|&(set, degree)| set & !variables == 0 && degree < profile.degree);
            let absent = (!variables, 0);
            Shape {
                variables,
                bounds: bounds.chain([(variables, profile.degree), absent]).collect(),
            }
        };
        Ok(self.profiles.iter().zip(dependence).enumerate().map(shape).collect())
    }

    /// The numerators of the `wanted` functions, in that order.
    pub(crate) fn interpolate(
        &self,
        shapes: &[Shape],
        wanted: &[usize],
        random: &mut Random,
    ) -> Result<Vec<Image>, Error> {
        let sampler = self.sampler;
        if sampler.free() == 0 {
            let [_, values] = sampler.accepted(|| sampler.random_point(random))?;
            return Ok(wanted
                .iter()
                .map(|&at| Image::new([(Monomial::ONE, values[at])]))
                .collect());
        }
        let mut alike = BTreeMap::<&Shape, Vec<usize>>::new();
        wanted.iter().for_each(|&index| alike.entry(&shapes[index]).or_default().push(index));
        let shapes: Vec<_> = alike.keys().collect();
        let set = |at: usize| LowerSet::new(shapes[at].variables, sampler.axis, &shapes[at].bounds);
        let sets = parallel::map(shapes.len(), 1, set);
        let groups: Vec<Group> = sets.into_iter().zip(alike.into_values()).collect();
        // The groups that need each line, with how many samples.
        let mut needs = BTreeMap::<Monomial, Vec<(usize, usize)>>::new();
        for (group, (set, _)) in groups.iter().enumerate() {
            for &(line, count) in &set.lines {
                needs.entry(line).or_default().push((group, count));
            }
        }
        // For each line of each group, its strip, and where the group's values start in that.
        let mut places = vec![Vec::new(); groups.len()];
        for (strip, needs) in needs.values().enumerate() {
            needs.iter().fold(0, |start, &(group, count)| {
                places[group].push((strip, start));
                start + count * groups[group].1.len()
            });
        }
        let degree = wanted.iter().map(|&index| self.profiles[index].degree).max().unwrap_or(0);
        let grid = Grid::new(sampler, sampler.random_point(random), degree);
        let strips = self.sample(&grid, &groups, &needs.into_iter().collect_vec())?;
        sampler.stage("numerators", wanted.len());
        let solve = |((set, functions), places): (&Group, &Vec<(usize, usize)>)| {
            let neighbours = set.neighbours();
            let one = |(member, &function): (usize, &usize)| {
                let image = grid.interpolate(set, &neighbours, |index| {
                    let ((strip, start), count) = (places[index], set.lines[index].1);
                    let Strip { nodes, values } = &strips[strip];
                    (&nodes[..], &values[start + member * count..][..count])
                });
                sampler.finished(1).map(|()| (function, image))
            };
            parallel::try_map(functions.len(), 1, |at| one((at, &functions[at])))
        };
        let solved = parallel::try_map(groups.len(), 1, |at| solve((&groups[at], &places[at])))?;
        let mut images: BTreeMap<_, _> = solved.into_iter().flatten().inserted();
        Ok(wanted.iter().flat_map(|index| images.remove(index)).collect())
    }

    fn sample(
        &self,
        grid: &Grid<'_>,
        groups: &[Group],
        lines: &[(Monomial, Vec<(usize, usize)>)],
    ) -> Result<Vec<Strip>, Error> {
        let (sampler, clearing) = (self.sampler, self.clearing());
        let length = |needs: &[(usize, usize)]| needs.iter().map(|need| need.1).max().unwrap_or(0);
        let total = lines.iter().map(|(_, needs)| length(needs)).sum();
        sampler.stage("samples for the numerators", total);
        let mut direction = vec![0; sampler.variables()];
        direction[sampler.axis] = 1;
        let strip = |(name, needs): &(Monomial, Vec<(usize, usize)>)| {
            let functions = needs.iter().flat_map(|&(group, count)| {
                groups[group].1.iter().map(move |&function| (function, count))
            });
            let line = Line { base: grid.start(*name), direction: direction.clone() };
            let walk = sampler.walk(&line, Walk::default(), length(needs), |point, values| {
                let cleared = clearing.at(point)?;
                let value =
                    |(at, _): (usize, _)| cleared.quotient(values[at], &self.profiles[at].powers);
                Some(functions.clone().map(value).collect())
            })?;
            let mut values = Vec::with_capacity(functions.clone().map(|(_, count)| count).sum());
            for (column, (_, count)) in functions.enumerate() {
                values.extend(walk.rows[..count].iter().map(|row| row[column]));
            }
            Ok(Strip { nodes: walk.nodes, values })
        };
        parallel::try_map(lines.len(), 1, |at| strip(&lines[at]))
    }
}
