//! The monomials in the four components of the loop momentum, in order of their degree.

/// The highest degree.
pub(super) const MAX_RANK: usize = 5;

/// How many monomials there are up to each degree.
pub(super) const COUNTS: [usize; MAX_RANK + 1] = [1, 5, 15, 35, 70, 126];

#[derive(Clone, Copy)]
pub(super) struct Monomial {
    pub(super) powers: [u8; 4],
    /// Its last component. Its products with this and the later ones are the next that are new.
    pub(super) last: u8,
    /// Its product with each component.
    pub(super) up: [u8; 4],
    /// Its quotient by each component, or a place beyond every table if it lacks that.
    pub(super) down: [u8; 4],
}

pub(super) static MONOMIALS: [Monomial; COUNTS[MAX_RANK]] = {
    let one = Monomial { powers: [0; 4], last: 0, up: [0; 4], down: [u8::MAX; 4] };
    let (mut all, mut count, mut at) = ([one; COUNTS[MAX_RANK]], 1, 0);
    while at < 4 * COUNTS[MAX_RANK - 1] {
        let (parent, mu) = (at / 4, at % 4);
        let (mut powers, mut child) = (all[parent].powers, 0);
        powers[mu] += 1;
        while child < count && u32::from_le_bytes(all[child].powers) != u32::from_le_bytes(powers) {
            child += 1;
        }
        if child == count {
            all[child] = Monomial { powers, last: mu as u8, ..one };
            count += 1;
        }
        all[parent].up[mu] = child as u8;
        all[child].down[mu] = parent as u8;
        at += 1;
    }
    all
};
