//! The rates for each member of a set of parton densities.

use triskelia_densities::{Fraction, Set};
use triskelia_engine::{Entry, Ledger};
use triskelia_model::Beam;

use super::Couplings;
use crate::scales::Scales;

/// The memory for them.
pub(super) struct Members {
    /// For each beam, every member's x f(x) for one flavour after another.
    densities: [Vec<f64>; 2],
    /// The x and the μ_F of those. The events of a group share most of theirs.
    places: [[f64; 2]; 2],
    /// Each member's coefficients of the two orders.
    sums: [Vec<f64>; 2],
}

impl Members {
    pub(super) fn new(set: Option<&Set>) -> Self {
        let rows = |count: usize| [(); 2].map(|()| vec![1.0; count * set.map_or(0, Set::stride)]);
        Self { densities: rows(11), places: [[0.0; 2]; 2], sums: rows(1) }
    }
}

impl Couplings {
    /// Adds the rates of `entry` for each member to `row`, first at one order and then at the next.
    pub(super) fn add_members(
        &self,
        ledger: &Ledger,
        entry: &Entry,
        (fractions, scales): (&[Option<Fraction>; 2], &Scales),
        Members { densities, places, sums }: &mut Members,
        row: &mut [f64],
    ) {
        let (Some(set), Some([scale, ..])) = (&self.densities, &scales.factorisation) else {
            return;
        };
        for (beam, x) in fractions.iter().enumerate() {
            let place = [entry.x[beam], scales.mu[1]];
            match (x, &self.constant_members) {
                _ if std::mem::replace(&mut places[beam], place) == place => {}
                (Some(x), Some(slice)) => slice.at(x, &mut densities[beam]),
                (Some(x), None) => set.members_at(x, scale, &mut densities[beam]),
                (None, _) => {}
            }
        }
        sums.iter_mut().for_each(|sums| sums.fill(0.0));
        let (stride, inverse) = (set.stride(), 1.0 / (entry.x[0] * entry.x[1]));
        for (initial, orders) in ledger.weights(entry) {
            let [a, b] = [0, 1].map(|beam| {
                let (place, is_anti) =
                    (usize::from(initial[beam]), self.beams[beam] == Some(Beam::Antiproton));
                &densities[beam][if is_anti { 10 - place } else { place } * stride..][..stride]
            });
            let factors = [orders.born, scales.next(orders, entry.reference, [0, 0])];
            for (sums, factor) in sums.iter_mut().zip(factors).filter(|it| it.1 != 0.0) {
                sums.iter_mut()
                    .zip(a.iter().zip(b))
                    .for_each(|(sum, (a, b))| *sum += factor * a * b);
            }
        }
        let place = (!set.has_one_coupling()).then(|| set.scale(scales.mu[0]));
        let ((lo, nlo), [born, next], mut own) = (row.split_at_mut(self.members), sums, *scales);
        for member in 0..self.members {
            place.iter().for_each(|place| own.set_alpha_s(set.member_alpha_s(member, place)));
            lo[member] += inverse * own.strength() * born[member];
            nlo[member] += inverse * own.strength() * (born[member] + own.a() * next[member]);
        }
    }
}
