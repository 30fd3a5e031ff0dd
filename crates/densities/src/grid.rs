//! Tables of densities, and the weighted sums of their rows.

use triskelia_numbers::{Float, Kernel, on_eight_lanes, on_four_lanes};

use crate::FLAVOURS;
use crate::axis::{Axis, Stencil};

/// The flavours of one member, padded to three vectors of four.
pub(crate) const WIDTH: usize = 12;

/// The members are padded to a multiple of this.
pub(crate) const BLOCK: usize = 8;

/// A row of numbers for each knot of x, and then for each knot of Q, with the rows of zeros that a
/// [`Stencil`] asks for. A table at one scale has only the former.
#[derive(Clone, Debug)]
pub(crate) struct Table<T> {
    pub(crate) values: Vec<T>,
    /// How many numbers there are for one knot of Q.
    pub(crate) plane: usize,
    /// The least value of each column, from `ForcePositive`.
    pub(crate) floors: Vec<f64>,
}

#[derive(Debug)]
pub(crate) struct Grid {
    pub(crate) x: Axis,
    pub(crate) q: Axis,
    pub(crate) central: Table<f64>,
    /// The members of each flavour. They are stored with seven digits, as fetching them is most of
    /// their cost, and are summed with all sixteen, so that they stay smooth.
    pub(crate) members: Table<f32>,
}

impl<T: Copy + Into<f64>> Table<T> {
    pub(crate) fn width(&self) -> usize {
        self.floors.len()
    }

    /// The table at one scale.
    pub(crate) fn slice(&self, q: &Stencil, stored: fn(f64) -> T) -> Self {
        let value = |place: usize| {
            let knot = |j: usize| self.values[(q.cell + j) * self.plane + place].into();
            stored((0..4).map(|j| q.weights[j] * knot(j)).sum())
        };
        Self { values: (0..self.plane).map(value).collect(), floors: self.floors.clone(), ..*self }
    }

    /// One column, before its floor is applied.
    pub(crate) fn column(&self, column: usize, x: &Stencil, q: &Stencil) -> f64 {
        let term = |place: usize| {
            let (i, j) = (place % 4, place / 4);
            let row = (q.cell + j) * self.plane + (x.cell + i) * self.width();
            x.weights[i] * q.weights[j] * self.values[row + column].into()
        };
        (0..16).map(term).sum()
    }
}

/// A sum over four rows of each of `N` planes, from that of the cell `plane`.
pub(crate) struct Sum<'a, T, const N: usize> {
    table: &'a Table<T>,
    x: &'a Stencil,
    plane: usize,
    weights: [f64; N],
}

impl<T> Table<T> {
    #[inline]
    pub(crate) fn at<'a>(&'a self, x: &'a Stencil, q: &Stencil) -> Sum<'a, T, 4> {
        Sum { table: self, x, plane: q.cell, weights: q.weights }
    }

    /// The same for a table at one scale.
    #[inline]
    pub(crate) fn along<'a>(&'a self, x: &'a Stencil) -> Sum<'a, T, 1> {
        Sum { table: self, x, plane: 0, weights: [1.0] }
    }
}

impl<const N: usize> Sum<'_, f64, N> {
    #[inline]
    pub(crate) fn flavours(self) -> [f64; FLAVOURS] {
        let mut values = [0.0; WIDTH];
        on_four_lanes(Flavours(self, &mut values));
        std::array::from_fn(|flavour| values[flavour])
    }
}

impl<const N: usize> Sum<'_, f32, N> {
    #[inline]
    pub(crate) fn members(self, values: &mut [f64]) {
        on_eight_lanes(Members(self, values));
    }
}

struct Flavours<'a, const N: usize>(Sum<'a, f64, N>, &'a mut [f64; WIDTH]);

impl<const N: usize> Kernel for Flavours<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<V: Float>(self) {
        let Self(Sum { table, x, plane, weights }, values) = self;
        let mut sums = [V::splat(0.0); WIDTH / 4];
        for (j, weight) in weights.into_iter().enumerate() {
            let rows = &table.values[(plane + j) * table.plane + x.cell * WIDTH..][..4 * WIDTH];
            for (vector, sum) in sums.iter_mut().enumerate() {
                let mut along = V::splat(x.weights[0]) * V::load(&rows[4 * vector..]);
                for i in 1..4 {
                    along = V::splat(x.weights[i])
                        .mul_add(V::load(&rows[i * WIDTH + 4 * vector..]), along);
                }
                *sum = if N == 1 { along } else { V::splat(weight).mul_add(along, *sum) };
            }
        }
        let floors = &table.floors[..WIDTH];
        for (vector, sum) in sums.into_iter().enumerate() {
            sum.max(V::load(&floors[4 * vector..])).store(&mut values[4 * vector..]);
        }
    }
}

struct Members<'a, const N: usize>(Sum<'a, f32, N>, &'a mut [f64]);

impl<const N: usize> Kernel for Members<'_, N> {
    type Output = ();

    /// Plain loops, which the compiler turns into the widest instructions that it is given.
    #[inline(always)]
    fn run<V: Float>(self) {
        let Self(Sum { table, x, plane, weights }, values) = self;
        let width = table.width();
        let (values, floors) = (&mut values[..width], &table.floors[..width]);
        for (j, weight) in weights.into_iter().enumerate() {
            let rows = &table.values[(plane + j) * table.plane + x.cell * width..];
            let (a, b) = (&rows[..width], &rows[width..][..width]);
            let (c, d) = (&rows[2 * width..][..width], &rows[3 * width..][..width]);
            let w = x.weights.map(|along| along * weight);
            for n in 0..width {
                let mut sum = if j == 0 { 0.0 } else { values[n] };
                sum = w[1].mul_add(b[n].into(), w[0].mul_add(a[n].into(), sum));
                sum = w[3].mul_add(d[n].into(), w[2].mul_add(c[n].into(), sum));
                values[n] = if j + 1 == N && sum < floors[n] { floors[n] } else { sum };
            }
        }
    }
}
