//! Which part of phase space belongs to each emission.

use std::fmt;
use std::ops::{Add, Div, Mul};

use triskelia_numbers::Float;

/// How the sectors share phase space. A sector is an emission j with a pair {i, k}, and its
/// resolution is ρ = s_ij s_jk / s_ijk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sectors {
    /// W = ρ^(−P) / Σ ρ^(−P), with this sharpness P.
    Smooth(u32),
    /// W = 1 in the sector with the least ρ, and 0 in the others.
    Sharp,
}

impl Sectors {
    /// The largest sharpness of smooth sectors.
    pub const MAX_SHARPNESS: u32 = 16;

    /// The weight W of the sector in which `j` is emitted by `i` and `k`.
    ///
    /// `s` has a row for each parton, with its positive invariants 2p·q. The first `beams` partons
    /// may emit, but are never the emission.
    #[inline(always)]
    pub fn weight<T: Float>(self, s: &[impl AsRef<[T]>], beams: usize, own: [usize; 3]) -> T {
        let (one, zero) = (T::splat(1.0), T::splat(0.0));
        let (mut total, mut largest) = (one, zero);
        Self::rivals(
            s,
            beams,
            own,
            #[inline(always)]
            |_, ratio| match self {
                Self::Smooth(sharpness) => total = total + ratio.raised(sharpness),
                Self::Sharp => largest = largest.max(ratio),
            },
        );
        largest.if_below(one, one / total, zero)
    }

    /// Visits each sector [p, q, r] other than [i, j, k], with the ratio of that one's ρ to its
    /// own. The arguments are those of [`Self::weight`], in any arithmetic.
    #[inline(always)]
    pub fn rivals<T: Clone + Add<Output = T> + Mul<Output = T> + Div<Output = T>>(
        s: &[impl AsRef<[T]>],
        beams: usize,
        [i, j, k]: [usize; 3],
        mut visit: impl FnMut([usize; 3], T),
    ) {
        let own = resolution(invariants(s, [i, j, k]));
        for q in beams..s.len() {
            for p in 0..s.len() {
                for r in 0..p {
                    if p != q && r != q && (q != j || p != i.max(k) || r != i.min(k)) {
                        let [pq, qr, pr] = invariants(s, [p, q, r]);
                        visit([p, q, r], own.clone() * (pq.clone() + qr.clone() + pr) / (pq * qr));
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn invariants<T: Clone>(s: &[impl AsRef<[T]>], [i, j, k]: [usize; 3]) -> [T; 3] {
    [s[i].as_ref()[j].clone(), s[k].as_ref()[j].clone(), s[i].as_ref()[k].clone()]
}

/// The flags that choose them.
impl fmt::Display for Sectors {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Smooth(sharpness) => {
                write!(formatter, "--sectors smooth --sharpness {sharpness}")
            }
            Self::Sharp => formatter.write_str("--sectors sharp"),
        }
    }
}

impl Default for Sectors {
    fn default() -> Self {
        Self::Smooth(4)
    }
}

/// ρ from [s_ij, s_jk, s_ik]. It is a transverse momentum squared.
#[inline(always)]
pub fn resolution<T: Clone + Add<Output = T> + Mul<Output = T> + Div<Output = T>>(
    [ij, jk, ik]: [T; 3],
) -> T {
    ij.clone() * jk.clone() / (ij + jk + ik)
}

/// The least ρ of any sector, or `bound` if that is less. `s` and `beams` are as in
/// [`Sectors::weight`].
#[inline(always)]
pub fn least_resolution<T: Float>(s: &[impl AsRef<[T]>], beams: usize, bound: T) -> T {
    let mut least = bound;
    for j in beams..s.len() {
        for i in 0..s.len() {
            for k in 0..i {
                if i != j && k != j {
                    least = least.min(resolution(invariants(s, [i, j, k])));
                }
            }
        }
    }
    least
}
