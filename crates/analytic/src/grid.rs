//! Interpolation from exactly as many samples as there are possible monomials.
//!
//! One variable is the *axis*. The others take the values `origin + 0, 1, 2, …`, so that a monomial
//! in them also names a line along the axis. The possible monomials form a lower set: with each,
//! all that divide it. In Newton's basis the values on a line then depend only on the coefficients
//! of the lines that divide it, so each line needs only as many samples as it has monomials. Those
//! may lie at any nodes, which is what lets a black box decline points.

use rustc_hash::FxHashMap;
use triskelia_field::PrimeField;

use crate::Monomial;
use crate::polynomial::Image;
use crate::sampler::{Sampler, members};
use crate::univariate::{Interpolator, horner};

/// A bound on the total degree in a set of variables, which has a bit for each.
pub(crate) type Bound = (u32, usize);

/// The monomials within some bounds, as lines along the axis.
pub(crate) struct LowerSet {
    /// The variables other than the axis that occur.
    across: Vec<usize>,
    /// Each line, in ascending order, and how many powers of the axis it has.
    pub(crate) lines: Vec<(Monomial, usize)>,
}

impl LowerSet {
    /// The monomials in `variables` and the axis, each of which must be in one of the `bounds`.
    pub(crate) fn new(variables: u32, axis: usize, bounds: &[Bound]) -> Self {
        let mut set =
            Self { across: members(variables & !(1 << axis)).collect(), lines: Vec::new() };
        set.extend(0, Monomial::ONE, axis, bounds.to_vec());
        set
    }

    fn extend(&mut self, depth: usize, line: Monomial, axis: usize, mut slack: Vec<Bound>) {
        let variable = self.across.get(depth).copied().unwrap_or(axis);
        let holds = |set: u32| set >> variable & 1 == 1;
        let most = slack.iter().filter(|bound| holds(bound.0)).map(|bound| bound.1).min();
        if depth == self.across.len() {
            return self.lines.push((line, most.unwrap_or(0) + 1));
        }
        for power in 0..=most.unwrap_or(0) {
            self.extend(depth + 1, line.with(variable, power), axis, slack.clone());
            for (_, degree) in slack.iter_mut().filter(|bound| holds(bound.0)) {
                *degree = degree.saturating_sub(1);
            }
        }
    }

    /// For each line and each variable across, the line with one power less of it.
    pub(crate) fn neighbours(&self) -> Vec<u32> {
        let places: FxHashMap<_, _> = self.lines.iter().map(|line| line.0).zip(0..).collect();
        let below = |line: Monomial, variable: usize| match line.exponent(variable) {
            0 => 0,
            power => places[&line.with(variable, power - 1)],
        };
        let row = |&(line, _): &(Monomial, _)| self.across.iter().map(move |&x| below(line, x));
        self.lines.iter().flat_map(row).collect()
    }
}

/// The nodes of the variables, with Newton's basis: the binomial coefficients of `x − origin`.
pub(crate) struct Grid<'a> {
    field: PrimeField,
    interpolator: &'a Interpolator,
    axis: usize,
    pub(crate) origin: Vec<u64>,
    /// Pascal's triangle, which holds the basis polynomials at the nodes.
    binomials: Vec<Vec<u64>>,
    /// For each variable, the coefficients of each basis polynomial.
    bases: Vec<Vec<Vec<u64>>>,
}

impl<'a> Grid<'a> {
    /// For polynomials of at most this degree.
    pub(crate) fn new(sampler: &'a Sampler<'a>, origin: Vec<u64>, degree: usize) -> Self {
        let Sampler { field, axis, ref interpolator, .. } = *sampler;
        // The powers of (x − root)·scale, where both may change from one power to the next.
        let products = |step: &dyn Fn(usize) -> [u64; 2]| {
            let mut rows = vec![vec![1]];
            for n in 0..degree {
                let ([root, scale], mut row) = (step(n), [&[0], &rows[n][..]].concat());
                for (entry, &same) in row.iter_mut().zip(&rows[n]) {
                    *entry = field.sub(*entry, field.mul(root, same));
                }
                rows.push(row.into_iter().map(|entry| field.mul(entry, scale)).collect());
            }
            rows
        };
        let basis = |(variable, &start): (usize, &u64)| match variable == axis {
            true => products(&|_| [start, 1]),
            false => products(&|n| [field.add(start, n as u64), interpolator.inverse(n + 1)]),
        };
        let (binomials, bases) =
            (products(&|_| [field.neg(1), 1]), origin.iter().enumerate().map(basis).collect());
        Self { field, interpolator, axis, origin, binomials, bases }
    }

    /// Node 0 of a line.
    pub(crate) fn start(&self, line: Monomial) -> Vec<u64> {
        let coordinate =
            |(x, &origin): (usize, &u64)| self.field.add(origin, line.exponent(x) as u64);
        self.origin.iter().enumerate().map(coordinate).collect()
    }

    /// The polynomial within `set` that has the given values. `samples` gives the nodes and the
    /// values of a line, by its place in the set: at least as many as it has monomials.
    pub(crate) fn interpolate<'b>(
        &self,
        set: &LowerSet,
        neighbours: &[u32],
        samples: impl Fn(usize) -> (&'b [usize], &'b [u64]),
    ) -> Image {
        let (field, width, depth) = (self.field, set.lines[0].1, set.across.len());
        // Stage m of a line is a polynomial along the axis: the values on the grid, turned into
        // Newton's coefficients in the first m + 1 variables across.
        let mut stages = vec![0; set.lines.len() * depth * width];
        let (mut sums, mut newton) = (vec![0_u128; width], Vec::new());
        for (index, &(line, count)) in set.lines.iter().enumerate() {
            let (earlier, own) = stages.split_at_mut(index * depth * width);
            // What the earlier lines contribute, summed from the last stage down.
            let mut known = vec![0; width];
            for stage in (0..depth).rev() {
                own[stage * width..][..width].copy_from_slice(&known);
                let (power, mut lower) = (line.exponent(set.across[stage]), index);
                sums.iter_mut().zip(&known).for_each(|(sum, &known)| *sum = known.into());
                for &binomial in self.binomials[power][..power].iter().rev() {
                    lower = neighbours[lower * depth + stage] as usize;
                    let row = &earlier[(lower * depth + stage) * width..][..width];
                    add_multiple(field, &mut sums, binomial, row);
                }
                let prime = u128::from(field.prime());
                known.iter_mut().zip(&sums).for_each(|(known, sum)| *known = (sum % prime) as u64);
            }
            let (nodes, values) = samples(index);
            let rest = |(&node, &value)| field.sub(value, horner(field, &known, node as u64));
            let mut rest: Vec<u64> = nodes[..count].iter().zip(values).map(rest).collect();
            self.interpolator.in_place(nodes, &mut rest);
            for stage in own[..depth * width].chunks_exact_mut(width) {
                stage.iter_mut().zip(&rest).for_each(|(all, &own)| *all = field.add(*all, own));
            }
            newton.push(rest);
        }
        self.in_monomials(set, neighbours, newton)
    }

    fn in_monomials(&self, set: &LowerSet, neighbours: &[u32], mut rows: Vec<Vec<u64>>) -> Image {
        let (field, depth) = (self.field, set.across.len());
        let add = |target: &mut [u64], factor: u64, row: &[u64]| {
            for (sum, &value) in target.iter_mut().zip(row) {
                *sum = field.add(*sum, field.mul(factor, value));
            }
        };
        for row in &mut rows {
            let mut powers = vec![0; row.iter().rposition(|&c| c != 0).map_or(0, |at| at + 1)];
            for (&value, basis) in row.iter().zip(&self.bases[self.axis]) {
                add(&mut powers, value, basis);
            }
            *row = powers;
        }
        for (stage, &variable) in set.across.iter().enumerate() {
            for (index, (line, _)) in set.lines.iter().enumerate() {
                let (row, mut lower) = (std::mem::take(&mut rows[index]), index);
                for &factor in self.bases[variable][line.exponent(variable)].iter().rev() {
                    let target = &mut rows[lower];
                    target.resize(target.len().max(row.len()), 0);
                    add(target, factor, &row);
                    lower = neighbours[lower * depth + stage] as usize;
                }
            }
        }
        Image::new(set.lines.iter().zip(rows).flat_map(|(&(line, _), row)| {
            row.into_iter().enumerate().map(move |(n, value)| (line.with(self.axis, n), value))
        }))
    }
}

/// Adds `factor · row` to sums that stay below p·2⁶⁴. A product is below that too, so one
/// subtraction from the upper word restores the bound.
fn add_multiple(field: PrimeField, sums: &mut [u128], factor: u64, row: &[u64]) {
    let bound = u128::from(field.prime()) << 64;
    for (sum, &value) in sums.iter_mut().zip(row) {
        let total = *sum + u128::from(factor) * u128::from(value);
        *sum = total.min(total.wrapping_sub(bound));
    }
}
