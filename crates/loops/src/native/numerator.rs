//! The numerator of a ring, as a polynomial in the loop momentum.
//!
//! The loop is cut open, and each state at the cut is carried once round it. What is carried is a
//! table of polynomials: a column for each state, and a row for each component.

use triskelia_amplitudes::Complex;

use super::monomials::{COUNTS, MONOMIALS};
use super::number::Wide;
use super::point::Sum;
use super::rings::{Ring, Spin, Step, Vertex};
use super::trees::{Field, Forest};
use super::waves::{PLANES, Spinor, Wave, apply, current, slashed};

impl Spin {
    /// The number of states at the cut.
    pub(super) fn states(self) -> usize {
        match self {
            Self::Ghost => 1,
            Self::Quark | Self::Mixed => 2,
            Self::Gluon => 4,
        }
    }
}

/// What the rings of a shape are made from.
pub(super) struct Parts<'a, W: Wide> {
    pub(super) forest: &'a Forest,
    pub(super) waves: &'a [Wave<W>],
    pub(super) sums: &'a [Sum<W::Real>],
}

/// The sizes of a step's tables.
#[derive(Clone, Copy)]
struct Sizes {
    columns: usize,
    /// The number of coefficients before and after.
    from: usize,
    to: usize,
    /// Whether it is the last, which gives only the trace.
    is_last: bool,
}

impl Sizes {
    /// Where an entry of the new table starts, if it is needed.
    #[inline(always)]
    fn start(self, rows: usize, column: usize, row: usize) -> Option<usize> {
        match self.is_last {
            true if row == column => Some(0),
            true => None,
            false => Some((column * rows + row) * self.to),
        }
    }
}

/// How many entries each of the three tables for `ring` needs at most.
pub(super) fn room(ring: &Ring) -> usize {
    let entries =
        ring.spin.states() * if ring.spin == Spin::Mixed { 4 } else { ring.spin.states() };
    (entries * COUNTS[ring.rank().max(1) - 1]).max(COUNTS[ring.rank()])
}

impl<W: Wide> Parts<'_, W> {
    /// The coefficients, without the seagulls and the weight.
    #[inline(always)]
    pub(super) fn numerator<'t>(
        &self,
        ring: &Ring,
        [mut old, middle, mut new]: [&'t mut [Complex<W>]; 3],
    ) -> &'t [Complex<W>] {
        let columns = ring.spin.states();
        for (at, entry) in old[..columns * columns].iter_mut().enumerate() {
            *entry = Complex::real(W::constant(if at % (columns + 1) == 0 { 1.0 } else { 0.0 }));
        }
        if ring.steps.is_empty() {
            old[0].re = W::constant(columns as f64);
        }
        let (mut rank, mut chirality) = (0, W::constant(0.0));
        for (at, step) in ring.steps.iter().enumerate() {
            let from = COUNTS[rank];
            rank += usize::from(step.vertex != Vertex::Leave);
            let is_last = at + 1 == ring.steps.len();
            let sizes = Sizes { columns, from, to: COUNTS[rank], is_last };
            match step.vertex {
                Vertex::Leave => self.leave(step, sizes, old, new),
                Vertex::Enter | Vertex::Dirac => {
                    self.dirac(step, sizes, &mut chirality, old, [middle, new])
                }
                Vertex::Square => match ring.spin {
                    Spin::Ghost => self.square::<1>(step, sizes, old, new),
                    Spin::Quark => self.square::<2>(step, sizes, old, new),
                    Spin::Gluon | Spin::Mixed => self.square::<4>(step, sizes, old, new),
                },
            }
            (old, new) = (new, old);
        }
        &old[..COUNTS[rank]]
    }

    #[inline(always)]
    fn leave(&self, step: &Step, sizes: Sizes, old: &[Complex<W>], new: &mut [Complex<W>]) {
        let (wave, count) = (&self.waves[step.tree], sizes.from);
        for column in 0..2 {
            for at in 0..count {
                let psi = [old[2 * column * count + at], old[(2 * column + 1) * count + at]];
                let vector = current(wave.spinor(), psi, -wave.chirality);
                for (row, component) in vector.into_iter().enumerate() {
                    new[(4 * column + row) * count + at] = component;
                }
            }
        }
    }

    /// A vertex that gives a quark of an open line, and then l̸ + q̸.
    #[inline(always)]
    fn dirac(
        &self,
        step: &Step,
        sizes: Sizes,
        chi: &mut W,
        old: &[Complex<W>],
        [middle, new]: [&mut [Complex<W>]; 2],
    ) {
        let (wave, count) = (&self.waves[step.tree], sizes.from);
        let is_entering = step.vertex == Vertex::Enter;
        let (zero, one) = (Complex::zero(), Complex::real(W::constant(1.0)));
        let mut matrix: [Spinor<W>; 2] = [[one, zero], [zero, one]];
        if is_entering {
            *chi = wave.chirality;
        } else if self.forest.trees[step.tree].field == Field::Scalar {
            *chi = -*chi;
        } else {
            matrix = slashed(&wave.value, *chi);
        }
        let (chi, [t, x, y, z]) = (*chi, self.sums[step.offsets[1]].momentum);
        let q = [W::spread(t), W::spread(x), W::spread(y), W::spread(z)];
        let (rows, (upper, lower)) = (2 << usize::from(is_entering), middle.split_at_mut(count));
        let lower = &mut lower[..count];
        for column in 0..2 {
            let old = &old[rows * column * count..];
            for at in 0..count {
                [upper[at], lower[at]] = if is_entering {
                    let gluon =
                        [old[at], old[count + at], old[2 * count + at], old[3 * count + at]];
                    apply(&slashed(&gluon, chi), wave.spinor())
                } else {
                    apply(&matrix, [old[at], old[count + at]])
                };
            }
            for row in 0..2 {
                let Some(start) = sizes.start(2, column, row) else { continue };
                let (own, other, sign) =
                    if row == 0 { (&*upper, &*lower, chi) } else { (&*lower, &*upper, -chi) };
                let (along, across) =
                    (q[0].plus(sign, q[3]), Complex::new(chi * q[1], -sign * q[2]));
                let new = &mut new[start..start + sizes.to];
                for (at, (entry, monomial)) in new.iter_mut().zip(&MONOMIALS).enumerate() {
                    let mut sum = if sizes.is_last && column > 0 { *entry } else { zero };
                    if at < count {
                        sum = sum.plus_scaled(own[at], along).plus(across, other[at]);
                    }
                    let [t, x, y, z] = monomial.down;
                    if let Some(&term) = own.get(usize::from(t)) {
                        sum = sum + term;
                    }
                    if let Some(&term) = other.get(usize::from(x)) {
                        sum = sum.plus_scaled(term, chi);
                    }
                    if let Some(&term) = other.get(usize::from(y)) {
                        sum = sum.plus_scaled(term.times_i(), -sign);
                    }
                    if let Some(&term) = own.get(usize::from(z)) {
                        sum = sum.plus_scaled(term, sign);
                    }
                    *entry = sum;
                }
            }
        }
    }

    /// (2l + q + q′)·A + (spin)·F, on a field of `ROWS` components.
    #[inline(always)]
    fn square<const ROWS: usize>(
        &self,
        step: &Step,
        sizes: Sizes,
        old: &[Complex<W>],
        new: &mut [Complex<W>],
    ) {
        let (wave, count, zero) = (&self.waves[step.tree], sizes.from, Complex::zero());
        let (before, after) = (&self.sums[step.offsets[0]], &self.sums[step.offsets[1]]);
        let (mut slopes, mut diagonal) = ([zero; 4], zero);
        for (mu, slope) in slopes.iter_mut().enumerate() {
            let lower = if mu == 0 { wave.value[mu] } else { -wave.value[mu] };
            let q = W::spread(before.momentum[mu] + after.momentum[mu]);
            (*slope, diagonal) = (lower + lower, diagonal.plus_scaled(lower, q));
        }
        let mut matrix = [[diagonal; 4]; 4];
        if ROWS == 2 {
            let [tx, ty, tz, xy, xz, yz] = wave.strength;
            let field = [diagonal, tx + yz.times_i(), ty - xz.times_i(), tz + xy.times_i()];
            let rows = slashed(&field, W::constant(1.0));
            [[matrix[0][0], matrix[0][1]], [matrix[1][0], matrix[1][1]]] = rows;
        } else if ROWS == 4 {
            for (&entry, (mu, nu)) in wave.strength.iter().zip(PLANES) {
                matrix[mu][nu] = -(entry + entry);
                matrix[nu][mu] = if mu == 0 { matrix[mu][nu] } else { entry + entry };
            }
        }
        for column in 0..sizes.columns {
            let old = &old[column * ROWS * count..][..ROWS * count];
            for row in 0..ROWS {
                let Some(start) = sizes.start(ROWS, column, row) else { continue };
                let (own, new) = (&old[row * count..][..count], &mut new[start..start + sizes.to]);
                for (at, (entry, monomial)) in new.iter_mut().zip(&MONOMIALS).enumerate() {
                    let mut sum = if sizes.is_last && column > 0 { *entry } else { zero };
                    if at < count {
                        for other in 0..ROWS {
                            sum = sum.plus(matrix[row][other], old[other * count + at]);
                        }
                    }
                    for (&slope, &down) in slopes.iter().zip(&monomial.down) {
                        if let Some(&term) = own.get(usize::from(down)) {
                            sum = sum.plus(slope, term);
                        }
                    }
                    *entry = sum;
                }
            }
        }
    }
}
