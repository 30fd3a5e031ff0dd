//! Jets and partons in the rest frame of a decay of unit mass, eight events at a time.

mod antenna;
mod jets;
mod pack;

pub(crate) use antenna::{Antenna, Recoil, Splitting};
pub(crate) use jets::{dimensions, generate};
pub(crate) use pack::{ONE, Pack, PackExt, WIDTH, ZERO, all, gather, lanes, vectorised};
use triskelia_integrals::Sectors;

use crate::Process;

/// The most partons in an event.
pub(crate) const MAX_PARTONS: usize = Process::MAX_JETS + 1;

/// Massless partons.
#[derive(Clone, Debug)]
pub(crate) struct Partons {
    pub(crate) count: usize,
    /// E, p_x, p_y and p_z of each.
    pub(crate) momenta: [[Pack; 4]; MAX_PARTONS],
    /// The invariant of each pair, which keeps its relative accuracy however small it is.
    pub(crate) s: [[Pack; MAX_PARTONS]; MAX_PARTONS],
}

impl Partons {
    /// No partons.
    pub(crate) const NONE: Self =
        Self { count: 0, momenta: [[ZERO; 4]; MAX_PARTONS], s: [[ZERO; MAX_PARTONS]; MAX_PARTONS] };

    #[inline(always)]
    fn set(&mut self, p: usize, q: usize, s: Pack) {
        self.s[p][q] = s;
        self.s[q][p] = s;
    }

    /// The least invariant of a pair.
    #[inline(always)]
    pub(crate) fn least_invariant(&self) -> Pack {
        let mut least = ONE;
        for p in 0..self.count {
            for q in 0..p {
                least = least.min(self.s[p][q]);
            }
        }
        least
    }

    /// The least ρ = s_ij s_jk/s_ijk, which is a transverse momentum squared. It is 1 for two.
    #[inline(always)]
    pub(crate) fn least_rho(&self) -> Pack {
        let mut least = ONE;
        for j in 0..self.count {
            for i in 0..self.count {
                for k in 0..i {
                    if i != j && k != j {
                        let (ij, jk) = (self.s[i][j], self.s[j][k]);
                        least = least.min(ij * jk / (ij + jk + self.s[i][k]));
                    }
                }
            }
        }
        least
    }

    /// The weight W of the sector in which the last parton is emitted by the `pair`.
    #[inline(always)]
    pub(crate) fn sector_weight(&self, pair: [usize; 2], sectors: Sectors) -> Pack {
        let ([a, b], last, s) = (pair, self.count - 1, &self.s);
        let own = s[a][last] * s[b][last] / (s[a][last] + s[b][last] + s[a][b]);
        let (mut total, mut largest) = (ONE, ZERO);
        for j in 0..self.count {
            for i in 0..self.count {
                for k in 0..i {
                    if i == j || k == j || (j == last && i == a.max(b) && k == a.min(b)) {
                        continue;
                    }
                    let ratio = own * (s[i][j] + s[j][k] + s[i][k]) / (s[i][j] * s[j][k]);
                    match sectors {
                        Sectors::Smooth(sharpness) => total = total + ratio.raised(sharpness),
                        _ => largest = largest.max(ratio),
                    }
                }
            }
        }
        largest.if_below(ONE, ONE / total, ZERO)
    }
}
