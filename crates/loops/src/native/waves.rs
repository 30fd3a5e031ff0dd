//! The values of the trees, with one choice of helicities in each lane.
//!
//! They solve the classical equations of tr F²/4 + ψ̄ Π̸ ψ, with Π = p + A and F = [Π, Π], which is
//! QCD at g_s² = 2. A spinor has two components and a chirality χ = ±1, on which v̸ = v⁰ − χ v·σ.
//! A ψ̄ is carried as its charge conjugate, so that it differs from a ψ by a sign at each vertex.

use triskelia_amplitudes::{Arithmetic, Complex, massless_spinor};

use super::number::{Real, Wide};
use super::point::Sum;
use super::trees::{Field, Forest, ROOT, Tree};

pub(super) type Vector<T> = [Complex<T>; 4];
pub(super) type Spinor<T> = [Complex<T>; 2];

/// The components of an antisymmetric tensor.
pub(super) const PLANES: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];

#[derive(Clone, Copy)]
pub(super) struct Wave<W> {
    /// A vector, or a spinor in the first two components.
    pub(super) value: Vector<W>,
    /// F^μν of a vector.
    pub(super) strength: [Complex<W>; 6],
    pub(super) chirality: W,
}

/// The spinors of chirality + and − for a massless momentum of either sign.
pub(super) fn spinors<R: Real>(p: [R; 4]) -> [Spinor<R>; 2] {
    let right = massless_spinor(p);
    [right, [-right[1].conj(), right[0].conj()]]
}

/// The two circular polarisations, without a time component and with ε·ε* = −2.
pub(super) fn polarisations<R: Real>(p: [R; 4]) -> [Vector<R>; 2] {
    let (right, factor) = (spinors(p)[0], R::constant(0.5) / p[0]);
    let one = current(right, right, R::constant(1.0)).map(|component| component * factor);
    [one, one.map(Complex::conj)]
}

/// ψ̄ γ^μ ψ, where χ is that of ψ.
#[inline(always)]
pub(super) fn current<T: Arithmetic>(bar: Spinor<T>, psi: Spinor<T>, chi: T) -> Vector<T> {
    let (upper, lower) = (bar[0] * psi[0], bar[1] * psi[1]);
    let (first, second) = (bar[0] * psi[1], bar[1] * psi[0]);
    let (x, y) = ((upper - lower) * chi, (upper + lower).times_i() * chi);
    [first - second, x, y, (first + second) * -chi]
}

/// The rows of v̸.
#[inline(always)]
pub(super) fn slashed<T: Arithmetic>(v: &Vector<T>, chi: T) -> [Spinor<T>; 2] {
    let (x, y) = (v[1] * -chi, v[2].times_i() * -chi);
    [[v[0].plus_scaled(v[3], -chi), x - y], [x + y, v[0].plus_scaled(v[3], chi)]]
}

#[inline(always)]
pub(super) fn apply<T: Arithmetic>(rows: &[Spinor<T>; 2], psi: Spinor<T>) -> Spinor<T> {
    [(rows[0][0] * psi[0]).plus(rows[0][1], psi[1]), (rows[1][0] * psi[0]).plus(rows[1][1], psi[1])]
}

#[inline(always)]
pub(super) fn dot<T: Arithmetic>(a: &Vector<T>, b: &Vector<T>) -> Complex<T> {
    (a[0] * b[0]).plus(-a[1], b[1]).plus(-a[2], b[2]).plus(-a[3], b[3])
}

/// Adds F^νμ a_μ.
#[inline(always)]
fn add_contraction<W: Wide>(sum: &mut Vector<W>, strength: &[Complex<W>; 6], a: &Vector<W>) {
    for (&entry, (mu, nu)) in strength.iter().zip(PLANES) {
        sum[mu] = sum[mu].plus(-entry, a[nu]);
        sum[nu] = sum[nu].plus(if mu == 0 { -entry } else { entry }, a[mu]);
    }
}

impl<W: Wide> Wave<W> {
    #[inline(always)]
    pub(super) fn zero() -> Self {
        Self {
            value: [Complex::zero(); 4],
            strength: [Complex::zero(); 6],
            chirality: W::constant(0.0),
        }
    }

    #[inline(always)]
    pub(super) fn spinor(&self) -> Spinor<W> {
        [self.value[0], self.value[1]]
    }

    /// Adds the vertex at which two trees meet.
    #[inline(always)]
    fn add_vertex(&mut self, fields: [Field; 2], a: &Self, b: &Self) {
        let mut term = [Complex::zero(); 4];
        match fields {
            [Field::Gluon, Field::Gluon] => {
                for (entry, (mu, nu)) in self.strength.iter_mut().zip(PLANES) {
                    *entry = entry.plus(a.value[mu], b.value[nu]).plus(-b.value[mu], a.value[nu]);
                }
                add_contraction(&mut self.value, &b.strength, &a.value);
                let [t, x, y, z] = b.value;
                add_contraction(&mut term, &a.strength, &[-t, -x, -y, -z]);
            }
            [Field::Spinor(_), _] => term = current(a.spinor(), b.spinor(), b.chirality),
            [Field::Scalar, _] => (term, self.chirality) = (b.value, -b.chirality),
            _ => {
                [term[0], term[1]] = apply(&slashed(&a.value, b.chirality), b.spinor());
                self.chirality = b.chirality;
            }
        }
        for (sum, term) in self.value.iter_mut().zip(term) {
            *sum = *sum + term;
        }
    }

    /// Adds what depends on the momentum of `tree`: the rest of the vertex, the propagator unless
    /// it `is_amputated`, and the rest of F.
    #[inline(always)]
    fn finish(&mut self, tree: &Tree, sum: &Sum<W::Real>, is_amputated: bool) {
        let mut k = [Complex::zero(); 4];
        for (component, &value) in k.iter_mut().zip(&sum.momentum) {
            component.re = W::spread(value);
        }
        if !tree.parts.is_empty() {
            let mut factor = W::Real::constant(1.0);
            if let Field::Spinor(leg) = tree.field {
                if !is_amputated {
                    let moved = apply(&slashed(&k, -self.chirality), self.spinor());
                    [self.value[0], self.value[1]] = moved;
                    factor = if leg % 2 == 0 { -factor } else { factor };
                }
            } else {
                add_contraction(&mut self.value, &self.strength, &k);
            }
            let factor = W::spread(if is_amputated { factor } else { factor / sum.square });
            for component in &mut self.value {
                *component = *component * factor;
            }
        }
        if matches!(tree.field, Field::Gluon | Field::Vector) {
            for (entry, (mu, nu)) in self.strength.iter_mut().zip(PLANES) {
                *entry = entry.plus_scaled(self.value[nu], k[mu].re);
                *entry = entry.plus_scaled(self.value[mu], -k[nu].re);
            }
        }
    }
}

/// Given the values of the legs, adds those of all other trees.
#[inline(always)]
pub(super) fn grow<W: Wide>(forest: &Forest, sums: &[Sum<W::Real>], waves: &mut Vec<Wave<W>>) {
    let whole = (sums.len() - 1) ^ 1 << ROOT;
    for (at, tree) in forest.trees.iter().enumerate() {
        let mut wave = if tree.parts.is_empty() { waves[at] } else { Wave::zero() };
        for &[a, b] in &tree.parts {
            wave.add_vertex([forest.trees[a].field, forest.trees[b].field], &waves[a], &waves[b]);
        }
        wave.finish(tree, &sums[tree.legs], tree.legs == whole);
        if tree.parts.is_empty() {
            waves[at] = wave;
        } else {
            waves.push(wave);
        }
    }
}

/// The Born diagrams of a `tree` that lacks only the root.
#[inline(always)]
pub(super) fn close<W: Wide>(forest: &Forest, waves: &[Wave<W>], tree: usize) -> Complex<W> {
    let (root, rest) = (&waves[ROOT].value, &waves[tree].value);
    if forest.trees[ROOT].field == Field::Gluon {
        dot(root, rest)
    } else {
        (root[0] * rest[1]).plus(-root[1], rest[0])
    }
}
