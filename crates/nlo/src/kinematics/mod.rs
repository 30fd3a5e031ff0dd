//! Jets and partons in the rest frame of a decay of unit mass, eight events at a time.

mod antenna;
mod jets;
mod pack;

pub(crate) use antenna::Antenna;
pub(crate) use jets::{dimensions, generate};
pub(crate) use pack::{ONE, Pack, WIDTH, ZERO, all, gather, lanes, vectorised};
pub(crate) use triskelia_antenna::{Recoil, Splitting};
use triskelia_antenna::{Sectors, least_resolution};
use triskelia_numbers::Float;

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
    pub(crate) fn set(&mut self, p: usize, q: usize, s: Pack) {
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
        least_resolution(&self.s[..self.count], 0, ONE)
    }

    /// The weight W of the sector in which the last parton is emitted by the `pair`.
    #[inline(always)]
    pub(crate) fn sector_weight(&self, pair: [usize; 2], sectors: Sectors) -> Pack {
        sectors.weight(&self.s[..self.count], 0, [pair[0], self.count - 1, pair[1]])
    }
}
