//! Which part of phase space belongs to the emission j.

use itertools::Itertools;
use triskelia_antenna::Sectors;

use crate::jets::{Layout, Vector};
use crate::{Jets, SeriesError};

/// The weight W of the sector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weight {
    /// Its form.
    pub sectors: Sectors,
    /// The legs that compete with i, j and k. `None` is every outgoing massless one.
    pub partons: Option<Vec<u32>>,
}

impl Weight {
    /// The numbers of the legs that compete at these jets, in ascending order.
    pub fn competing(&self, jets: &Jets) -> Result<Vec<u32>, SeriesError> {
        let refuse = |reason: String| Err(SeriesError::Setting(reason));
        if matches!(self.sectors, Sectors::Smooth(power) if !(1..=Sectors::MAX_SHARPNESS).contains(&power))
        {
            return refuse(format!("the sharpness must be from 1 to {}", Sectors::MAX_SHARPNESS));
        }
        let legs = &jets.layout.legs;
        let Some(partons) = &self.partons else {
            let numbered = (1..).zip(legs);
            return Ok(numbered.filter(|(_, leg)| leg.is_parton()).map(|(at, _)| at).collect());
        };
        for &number in partons {
            match (number as usize).checked_sub(1).and_then(|index| legs.get(index)) {
                None => return refuse(format!("the point has no leg {number} to be a parton")),
                Some(leg) if leg.is_parton() => {}
                Some(leg) => {
                    let what = if leg.is_massless { "incoming" } else { "massive" };
                    return refuse(format!("leg {number} is {what}, so it cannot be a parton"));
                }
            }
        }
        match partons.iter().duplicates().next() {
            Some(number) => refuse(format!("leg {number} is named twice among the partons")),
            None => Ok(partons.iter().copied().sorted().collect()),
        }
    }
}

/// The partons that compete, by the pairs among them.
#[derive(Clone, Debug)]
pub(crate) struct Contest {
    /// The first three are ij, jk and ik.
    pub(crate) pairs: Vec<[Vector; 2]>,
    /// For each sector but ours, its two pairs with the emission and the third, among `pairs`.
    pub(crate) rivals: Vec<[usize; 3]>,
}

impl Contest {
    pub(crate) fn new(legs: &[u32]) -> Self {
        let [i, j, k] = Vector::PARTONS;
        let partons = [i, j, k].into_iter().chain(legs.iter().map(|&leg| Layout::leg(leg)));
        let partons = partons.collect_vec();
        let all = partons.iter().copied().tuple_combinations().map(|(p, q)| [p, q]);
        let pairs = [[i, j], [j, k], [i, k]].into_iter().chain(all).unique().collect_vec();
        let pair = |p: Vector, q: Vector| {
            pairs
                .iter()
                .position(|pair| *pair == [p.min(q), p.max(q)])
                .expect("every pair is there")
        };
        let mut rivals = Vec::new();
        for &emission in &partons {
            let others = partons.iter().copied().filter(|&other| other != emission);
            for (p, q) in
                others.tuple_combinations().filter(|&(p, q)| [p, emission, q] != [i, j, k])
            {
                rivals.push([pair(p, emission), pair(emission, q), pair(p, q)]);
            }
        }
        Self { pairs, rivals }
    }
}
