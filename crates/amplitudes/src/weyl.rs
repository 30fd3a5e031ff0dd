//! Two-component notation.
//!
//! A vector v is the matrix V = v⁰ + v·σ, and V̄ = v⁰ − v·σ is its adjugate, so that
//! tr(V W̄) = 2 v·w. A null momentum of positive energy is P = λ λ†. An outgoing fermion of negative
//! helicity is the column λ, and one of positive helicity the row λ†, whether particle or
//! antiparticle. A line is then λ† Ā P B̄ … λ.
//!
//! The self-dual half of a ∧ b is the traceless part of A B̄.

use std::ops::Neg;

use crate::{Complex, Number};

/// A row or a column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spinor<T>(pub(crate) [Complex<T>; 2]);

/// A complex vector, as the entries of its matrix row by row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix<T>(pub(crate) [Complex<T>; 4]);

/// A traceless matrix, as its first three entries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strength<T>(pub(crate) [Complex<T>; 3]);

/// A real vector, as the entries of its matrix.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Momentum<T> {
    /// E + p_z.
    pub(crate) plus: T,
    /// E − p_z.
    pub(crate) minus: T,
    /// p_x + i p_y.
    pub(crate) across: Complex<T>,
}

/// λ of a null momentum (E, p_x, p_y, p_z) of either sign, as the trees have it.
pub fn massless_spinor<T: Number>(momentum: [T; 4]) -> [Complex<T>; 2] {
    Spinor::of(momentum).0
}

impl<T: Number> Spinor<T> {
    /// λ of a null momentum (E, p_x, p_y, p_z), or of its opposite if E is negative. It keeps its
    /// digits in every direction, and its phase jumps at p_z = 0.
    #[inline(always)]
    pub(crate) fn of([energy, x, y, z]: [T; 4]) -> Self {
        let sign = energy.if_negative(T::constant(-1.0), T::constant(1.0));
        let large = (energy * sign + z.if_negative(-z, z)).root();
        let small = Complex::new(x, y) * (sign / large);
        let (large, z) = (Complex::real(large), z * sign);
        Self([z.choose(small.conj(), large), z.choose(large, small)])
    }

    /// Zero.
    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self([Complex::zero(); 2])
    }

    /// The row of a column, or the column of a row.
    #[inline(always)]
    pub(crate) fn conj(self) -> Self {
        Self([self.0[0].conj(), self.0[1].conj()])
    }

    /// The invariant of two columns or two rows. For two momenta its modulus is √|2 p·q|.
    #[inline(always)]
    pub(crate) fn bracket(self, other: Self) -> Complex<T> {
        (self.0[0] * other.0[1]).plus(-self.0[1], other.0[0])
    }

    /// A row times a column.
    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> Complex<T> {
        (self.0[0] * other.0[0]).plus(self.0[1], other.0[1])
    }

    /// `self` + V̄ · `column`.
    #[inline(always)]
    pub(crate) fn plus_column(self, Matrix([a, b, c, d]): Matrix<T>, column: Self) -> Self {
        let [top, bottom] = column.0;
        Self([self.0[0].plus(d, top).plus(-b, bottom), self.0[1].plus(a, bottom).plus(-c, top)])
    }

    /// `self` + `row` · V̄.
    #[inline(always)]
    pub(crate) fn plus_row(self, row: Self, Matrix([a, b, c, d]): Matrix<T>) -> Self {
        self.plus_column(Matrix([a, c, b, d]), row)
    }
}

impl<T: Number> Neg for Spinor<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1]])
    }
}

impl<T: Number> Matrix<T> {
    /// Zero.
    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self([Complex::zero(); 4])
    }

    /// `column` · `row`, which is half of the current between them.
    #[inline(always)]
    pub(crate) fn outer(Spinor([a, b]): Spinor<T>, Spinor([c, d]): Spinor<T>) -> Self {
        Self([a * c, a * d, b * c, b * d])
    }

    /// The polarisation of an outgoing gluon of positive helicity, over √2, given its λ. It has no
    /// time component.
    #[inline(always)]
    pub(crate) fn polarisation(Spinor([a, b]): Spinor<T>) -> Self {
        let scale = T::constant(1.0) / (a.norm_sqr() + b.norm_sqr());
        Self::outer(Spinor([-b.conj() * scale, a.conj() * scale]), Spinor([a, b]).conj())
    }

    /// The complex conjugate vector.
    #[inline(always)]
    pub(crate) fn conj(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([a.conj(), c.conj(), b.conj(), d.conj()])
    }

    /// Twice the Minkowski product.
    #[inline(always)]
    pub(crate) fn twice_dot(self, Self([e, f, g, h]): Self) -> Complex<T> {
        let [a, b, c, d] = self.0;
        (a * h).plus(d, e) - (b * g).plus(c, f)
    }

    /// `self` + `column` · `row`.
    #[inline(always)]
    pub(crate) fn plus_outer(self, Spinor([a, b]): Spinor<T>, Spinor([c, d]): Spinor<T>) -> Self {
        let sum = self.0;
        Self([sum[0].plus(a, c), sum[1].plus(a, d), sum[2].plus(b, c), sum[3].plus(b, d)])
    }

    /// `self` + f V.
    #[inline(always)]
    pub(crate) fn plus_turned(self, Strength([u, p, l]): Strength<T>, vector: Self) -> Self {
        let (sum, [a, b, c, d]) = (self.0, vector.0);
        Self([
            sum[0].plus(u, a).plus(p, c),
            sum[1].plus(u, b).plus(p, d),
            sum[2].plus(l, a).plus(-u, c),
            sum[3].plus(l, b).plus(-u, d),
        ])
    }

    /// `self` + f P.
    #[inline(always)]
    pub(crate) fn plus_turned_real(self, Strength([u, p, l]): Strength<T>, k: Momentum<T>) -> Self {
        let sum = self.0;
        Self([
            sum[0].plus_scaled(u, k.plus).plus(p, k.across),
            sum[1].plus(u, k.across.conj()).plus_scaled(p, k.minus),
            sum[2].plus_scaled(l, k.plus).plus(-u, k.across),
            sum[3].plus(l, k.across.conj()).plus_scaled(-u, k.minus),
        ])
    }

    #[inline(always)]
    pub(crate) fn scaled(self, factor: T) -> Self {
        let [a, b, c, d] = self.0;
        Self([a * factor, b * factor, c * factor, d * factor])
    }
}

impl<T: Number> Strength<T> {
    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self([Complex::zero(); 3])
    }

    /// `self` + a ∧ b, with the diagonal doubled until [`Self::halve_diagonal`].
    #[inline(always)]
    pub(crate) fn plus_wedge(self, Matrix([a, b, c, d]): Matrix<T>, other: Matrix<T>) -> Self {
        let (sum, [e, f, g, h]) = (self.0, other.0);
        Self([
            sum[0].plus(a, h).plus(-b, g) + (c * f).plus(-d, e),
            sum[1].plus(b, e).plus(-a, f),
            sum[2].plus(c, h).plus(-d, g),
        ])
    }

    #[inline(always)]
    pub(crate) fn halve_diagonal(self) -> Self {
        Self([self.0[0] * T::constant(0.5), self.0[1], self.0[2]])
    }

    /// tr(`self` · `other`).
    #[inline(always)]
    pub(crate) fn trace(self, Self([u, p, l]): Self) -> Complex<T> {
        ((self.0[0] + self.0[0]) * u).plus(self.0[1], l).plus(self.0[2], p)
    }
}

impl<T: Number> Neg for Strength<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1], -self.0[2]])
    }
}

impl<T: Number> Momentum<T> {
    /// λ λ†.
    #[inline(always)]
    pub(crate) fn of(Spinor([a, b]): Spinor<T>) -> Self {
        Self { plus: a.norm_sqr(), minus: b.norm_sqr(), across: b * a.conj() }
    }

    #[inline(always)]
    pub(crate) fn sum(self, other: Self) -> Self {
        let across = self.across + other.across;
        Self { plus: self.plus + other.plus, minus: self.minus + other.minus, across }
    }

    #[inline(always)]
    pub(crate) fn scaled(self, factor: T) -> Self {
        Self { plus: self.plus * factor, minus: self.minus * factor, across: self.across * factor }
    }

    #[inline(always)]
    pub(crate) fn transposed(self) -> Self {
        Self { across: self.across.conj(), ..self }
    }

    /// P · `column`.
    #[inline(always)]
    pub(crate) fn times(self, Spinor([top, bottom]): Spinor<T>) -> Spinor<T> {
        Spinor([
            (top * self.plus).plus(self.across.conj(), bottom),
            (bottom * self.minus).plus(self.across, top),
        ])
    }

    /// p ∧ v.
    #[inline(always)]
    pub(crate) fn wedge(self, Matrix([a, b, c, d]): Matrix<T>) -> Strength<T> {
        let (upper, lower) = (self.across.conj(), self.across);
        Strength([
            (d * self.plus).plus(-upper, c).plus(lower, b).plus_scaled(-a, self.minus),
            (upper * a).plus_scaled(-b, self.plus),
            (lower * d).plus_scaled(-c, self.minus),
        ])
        .halve_diagonal()
    }
}
