//! Expanding vectors in a basis of four momenta.

use triskelia_field::Scalar;
use triskelia_kinematics::Momentum;

/// Four independent momenta e_n, with the vectors d_m for which d_m·e_n = δ_mn.
#[derive(Clone, Debug)]
pub(crate) struct DualBasis<S> {
    pub(crate) vectors: [Momentum<S>; 4],
    duals: [Momentum<S>; 4],
}

impl<S: Scalar + Copy> DualBasis<S> {
    /// `None` if the vectors are dependent.
    pub(crate) fn new(vectors: [Momentum<S>; 4]) -> Option<Self> {
        let normals: [Momentum<S>; 4] =
            std::array::from_fn(|n| normal([1, 2, 3].map(|step| &vectors[(n + step) % 4])));
        // A cyclic shift of four vectors is odd, so the volumes alternate in sign.
        let inverse = normals[0].dot(&vectors[0]).inverse()?;
        let duals =
            std::array::from_fn(|n| normals[n].scale(&if n % 2 == 0 { inverse } else { -inverse }));
        Some(Self { vectors, duals })
    }

    /// The c_n of `vector = Σ c_n e_n`.
    pub(crate) fn coordinates(&self, vector: &Momentum<S>) -> [S; 4] {
        self.duals.each_ref().map(|dual| dual.dot(vector))
    }

    /// The vector p with `2 p·e_n = invariants[n]`.
    pub(crate) fn with_invariants(&self, invariants: [S; 4]) -> Momentum<S> {
        let [d0, d1, d2, d3] = std::array::from_fn(|n| self.duals[n].scale(&invariants[n].half()));
        d0 + d1 + d2 + d3
    }
}

/// The vector whose Minkowski product with p is the determinant of the rows p, u, v, w.
fn normal<S: Scalar + Copy>([u, v, w]: [&Momentum<S>; 3]) -> Momentum<S> {
    let area = |m: usize, n: usize| v.0[m] * w.0[n] - v.0[n] * w.0[m];
    let volume = |l: usize, m: usize, n: usize| {
        u.0[l] * area(m, n) - u.0[m] * area(l, n) + u.0[n] * area(l, m)
    };
    Momentum([volume(1, 2, 3), volume(0, 2, 3), -volume(0, 1, 3), volume(0, 1, 2)])
}
