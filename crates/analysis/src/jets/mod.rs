//! Jet algorithms, in the E scheme.

mod cones;
mod text;

use crate::MAX_PARTONS;
use crate::momentum::{Momentum, add, members, normalise};
use crate::shapes::durham::{Clustering, Distance};
use cones::Cones;

/// How partons become jets, read from text.
///
/// `anti-kt`, `kt` and `cambridge` take the radius `r` and the least transverse momentum `pt`, and
/// optionally the largest rapidity `y` or pseudorapidity `eta` in size, and `frame=breit`. Their
/// jets are ordered by transverse momentum. `durham` and `jade` take `y`, which is y_cut in units
/// of the partons' total energy, and their jets are ordered by energy.
#[derive(Clone, Debug, PartialEq)]
pub struct JetAlgorithm(Family);

#[derive(Clone, Debug, PartialEq)]
enum Family {
    Cones(Cones),
    Exclusive { distance: Distance, y_cut: f64 },
}

/// The partons of each jet, as bits, from the hardest jet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Jets {
    pub(crate) count: usize,
    pub(crate) partons: [u16; MAX_PARTONS],
    hardness: [f64; MAX_PARTONS],
}

impl Jets {
    #[inline]
    fn insert(&mut self, partons: u16, hardness: f64) {
        let mut place = self.count;
        while place > 0 && self.hardness[place - 1] < hardness {
            self.partons[place] = self.partons[place - 1];
            self.hardness[place] = self.hardness[place - 1];
            place -= 1;
        }
        (self.partons[place], self.hardness[place]) = (partons, hardness);
        self.count += 1;
    }

    pub(crate) fn momenta(&self, partons: &[Momentum]) -> impl Iterator<Item = Momentum> {
        let sum = |&jet: &u16| members(jet).map(|p| partons[p]).fold([0.0; 4], add);
        self.partons[..self.count].iter().map(sum)
    }
}

impl JetAlgorithm {
    fn cones(&self) -> Option<&Cones> {
        if let Family::Cones(cones) = &self.0 { Some(cones) } else { None }
    }

    /// The least transverse momentum of a jet, if the algorithm is one for hadron beams.
    pub fn min_pt(&self) -> Option<f64> {
        self.cones().map(|cones| cones.settings.pt)
    }

    /// Whether jets are found and measured in the Breit frame.
    pub(crate) fn in_breit_frame(&self) -> bool {
        self.cones().is_some_and(|cones| cones.settings.in_breit_frame)
    }

    /// The y_cut of `durham` or `jade`.
    pub fn y_cut(&self) -> Option<f64> {
        if let Family::Exclusive { y_cut, .. } = self.0 { Some(y_cut) } else { None }
    }

    /// Whether it is `durham`.
    pub fn is_durham(&self) -> bool {
        matches!(self.0, Family::Exclusive { distance: Distance::Durham, .. })
    }

    /// The jets of massless `partons`, which are given in the algorithm's frame.
    ///
    /// # Panics
    /// If there are more than [`MAX_PARTONS`].
    pub fn jets(&self, partons: &[[f64; 4]]) -> Vec<[f64; 4]> {
        assert!(partons.len() <= MAX_PARTONS, "too many partons");
        let mut jets = Jets::default();
        self.find(partons, 0, &mut jets);
        jets.momenta(partons).collect()
    }

    /// Finds the `jets`. It may stop, with too few, once there cannot be as many as `required`.
    #[inline]
    pub(crate) fn find(&self, partons: &[Momentum], required: usize, jets: &mut Jets) {
        jets.count = 0;
        match self.0 {
            Family::Cones(ref cones) => cones.find(partons, required, jets),
            Family::Exclusive { distance, y_cut } => {
                exclusive(distance, y_cut, partons, required, jets);
            }
        }
    }
}

fn exclusive(distance: Distance, y_cut: f64, of: &[Momentum], required: usize, jets: &mut Jets) {
    let mut clustering = Clustering { jets: [[0.0; 4]; MAX_PARTONS], count: of.len() };
    let mut partons: [u16; MAX_PARTONS] = std::array::from_fn(|p| 1 << p);
    normalise(of, &mut clustering.jets);
    while clustering.count > 1 {
        let step = clustering.closest(distance);
        if step.y >= y_cut {
            break;
        }
        if clustering.count <= required {
            return;
        }
        partons[step.first as usize] |= partons[step.second as usize];
        partons[step.second as usize] = partons[clustering.count - 1];
        clustering.join(step);
    }
    for &jet in &partons[..clustering.count] {
        jets.insert(jet, members(jet).map(|p| of[p][0]).sum());
    }
}
