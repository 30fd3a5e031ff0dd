//! The jets of an event with one more parton: the inverse of an emission.

use itertools::{Itertools, iproduct};
use triskelia_antenna::{Lambda, Sectors, least_resolution, resolution};
use triskelia_engine::{Event, Kind, Layout, MAX_PARTONS, boost};

use crate::{Collision, CollisionError};

/// One way to make jets of an event.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clustered {
    /// The share of the event that goes to these jets. All the shares add up to one.
    pub share: f64,
    /// The final parton that is the emission, counted from 0.
    pub emission: Option<usize>,
    /// The incoming particles, the colourless final ones, and then the jets.
    pub momenta: Vec<[f64; 4]>,
}

impl Collision {
    /// The jets to which the sectors and the mapping of this process take an event, whose `finals`
    /// are as for [`Self::weight`] but with one more parton. The jets of such events, each with its
    /// share, are distributed as the weight. An event without that parton is its own jets.
    pub fn cluster(
        &self,
        finals: &[[f64; 4]],
        tolerance: f64,
    ) -> Result<Vec<Clustered>, CollisionError> {
        let born = &self.engine.layout;
        if finals.len() == born.legs() - born.incoming {
            let legs = self.balanced(born, finals, tolerance)?.legs;
            let momenta = legs[..born.legs()].iter().map(|p| p.0).collect();
            return Ok(vec![Clustered { share: 1.0, emission: None, momenta }]);
        }
        let layout = born.with_jets(born.jets + 1);
        let (event, mut s) =
            (self.balanced(&layout, finals, tolerance)?, [[0.0; MAX_PARTONS]; MAX_PARTONS]);
        if event.invariants(&layout, &mut s) <= 0.0 {
            return Err(CollisionError::Jets("two of its partons are collinear".to_owned()));
        }
        // A λ̂ may tell its two jets apart, and is then used both ways.
        let is_lopsided = self.setup.lambda.expression().is_some();
        let mut all = Vec::new();
        for ([i, j, k], share) in shares(self.setup.sectors, &s[..layout.partons()], layout.beams())
        {
            let ways = if is_lopsided && i >= layout.beams() { 2 } else { 1 };
            for sector in [[i, j, k], [k, j, i]].into_iter().take(ways) {
                let jets =
                    jets_of(&layout, &event, sector, &self.setup.lambda).ok_or_else(|| {
                        CollisionError::Jets("the mapping has no value here".to_owned())
                    })?;
                all.push(Clustered {
                    share: share / ways as f64,
                    emission: Some(j - layout.beams()),
                    momenta: jets.legs[..layout.legs() - 1].iter().map(|p| p.0).collect(),
                });
            }
        }
        Ok(all)
    }
}

/// Each sector that has a share of the partons with the invariants `s`, with i before k.
fn shares(sectors: Sectors, s: &[[f64; MAX_PARTONS]], beams: usize) -> Vec<([usize; 3], f64)> {
    let all = iproduct!(beams..s.len(), 0..s.len(), 0..s.len())
        .filter(|&(j, i, k)| i < k && i != j && k != j)
        .map(|(j, i, k)| [i, j, k]);
    if sectors != Sectors::Sharp {
        return all.map(|sector| (sector, sectors.weight(s, beams, sector))).collect();
    }
    // An event on the edge between sharp sectors, as a symmetric one is, belongs to each alike.
    let least = least_resolution(s, beams, f64::INFINITY) * (1.0 + 1e-12);
    let tied =
        all.filter(|&[i, j, k]| resolution([s[i][j], s[j][k], s[i][k]]) <= least).collect_vec();
    tied.iter().map(|&sector| (sector, 1.0 / tied.len() as f64)).collect()
}

/// The jets of a sector. If only one of i and k is a beam, that is i.
pub(crate) fn jets_of(
    layout: &Layout,
    event: &Event,
    sector: [usize; 3],
    lambda: &Lambda,
) -> Option<Event> {
    let (mut jets, [i, j, k]) = (*event, sector.map(|parton| layout.leg(parton)));
    let (Event { x, legs }, three) = (&mut jets, [i, j, k].map(|leg| event.legs[leg]));
    let [ij, jk, ik] = [(0, 1), (1, 2), (0, 2)].map(|(p, q)| 2.0 * three[p].dot(&three[q]));
    let mut shrink = |beam: usize, factor: f64| {
        x[beam] *= factor;
        event.legs[beam].scale(&factor)
    };
    match Kind::of(layout, [sector[0], sector[2]]) {
        Kind::FinalFinal => {
            let fractions = [ij, jk, ik].map(|s| s / (ij + jk + ik));
            let rows = lambda.forward(&fractions)?.coefficients(&fractions);
            let sum =
                |[a, b, c]: [f64; 3]| three[0].scale(&a) + three[1].scale(&b) + three[2].scale(&c);
            [legs[i], legs[k]] = rows.map(sum);
        }
        Kind::InitialInitial => {
            let left = 1.0 - (ij + jk) / ik;
            let kept = (left * (ik - jk) / (ik - ij)).sqrt();
            (legs[i], legs[k]) = (shrink(i, kept), shrink(k, left / kept));
            let (before, after) = (three[0] + three[2] - three[1], legs[i] + legs[k]);
            boost(&before, &after, &mut legs[2..layout.legs()]);
        }
        Kind::InitialFinal | Kind::FinalInitial => {
            let lost = jk / (ij + ik);
            (legs[i], legs[k]) =
                (shrink(i, 1.0 - lost), three[1] + three[2] - three[0].scale(&lost));
        }
    }
    legs[j..layout.legs()].rotate_left(1);
    Some(jets)
}

#[cfg(test)]
mod tests {
    use triskelia_antenna::Recoil;
    use triskelia_engine::pack::{WIDTH, lanes};
    use triskelia_engine::{Antenna, Partons};
    use triskelia_field::Random;
    use triskelia_numbers::Float;

    use super::*;
    use crate::Setup;
    use crate::scene::Scene;

    #[test]
    fn an_emission_is_clustered_back_to_its_jets() {
        let setup = Setup { energy: Some([20.0, 125.0]), ..Setup::default() };
        for name in
            ["e+ e- > j j j j", "e- p > e- j j", "p e- > e- j", "p p > j j j", "p p > e+ ve j"]
        {
            let space = Scene::new(&name.parse().unwrap(), &setup, &[]).unwrap().space;
            let (layout, count, mut random) =
                (space.layout, space.layout.partons(), Random::new(2));
            for (near, far) in iproduct!(0..count, 0..count).filter(|(near, far)| near != far) {
                let ((jets, density), mut partons) = (space.draw(&mut random), Partons::NONE);
                let antenna = Antenna::new(&layout, &jets, [near, far]);
                let [sigma, v, angle] = [0.9, antenna.kind.largest_v(), 1.0]
                    .map(|most| lanes!(_n => most * random.unit()));
                antenna.emit(
                    (&layout, &jets),
                    ([sigma, v], angle.half_turn()),
                    Recoil::COLLINEAR,
                    [&mut partons],
                );
                for n in (0..WIDTH).filter(|&n| density.0[n] > 0.0) {
                    let (more, sector) =
                        (layout.with_jets(layout.jets + 1), [near.min(far), count, near.max(far)]);
                    let back =
                        jets_of(&more, &partons.event(&layout, n), sector, &Lambda::Collinear)
                            .unwrap();
                    let pairs =
                        back.legs.iter().zip(jets.event(&layout, n).legs).take(layout.legs());
                    assert!(
                        pairs.flat_map(|(p, q)| (*p - q).0).all(|part| part.abs() < 1e-7),
                        "{name}"
                    );
                }
            }
        }
    }
}
