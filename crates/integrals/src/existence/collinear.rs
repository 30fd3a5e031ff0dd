//! The lines on which one of i, j and k is collinear with a massless leg or vector.

use itertools::{Itertools, iproduct};
use num_traits::{Signed, Zero};
use triskelia_program::Words;

use super::growth::{Demand, Probe};
use super::scan::{Scan, between, bisect};
use super::survey::Survey;
use crate::emission::{Emission, Place};
use crate::number::Number;
use crate::{Divergence, SeriesError};

/// How many points of a line are tried for one that lies in a sharp sector.
const POINTS: usize = 24;

impl Survey<'_> {
    /// The weight is no partition of phase space if two of the jets are collinear.
    pub(super) fn refuse_unresolved_jets(&self) -> Result<(), SeriesError> {
        let legs = self.compiled.competing.iter().map(|&leg| 1 + leg as usize);
        let jets = self.geometry.jets;
        let mut pairs = [0, 1].into_iter().chain(legs).tuple_combinations();
        pairs.find(|&(m, n)| !jets.product(m, n).is_positive()).map_or(Ok(()), |(m, n)| {
            let [m, n] = [m, n].map(|at| jets.layout.name(at));
            Err(SeriesError::Setting(format!(
                "the jets {m} and {n} are collinear, so not resolved"
            )))
        })
    }

    /// What the legs that compete ask of a smooth weight, which falls as s^P on their lines. It
    /// fails if the integrand is singular on the line of any other vector.
    pub(super) fn collinear_demands(&self, scan: &Scan) -> Result<Vec<Demand>, SeriesError> {
        let (geometry, mut demands) = (self.geometry, Vec::new());
        let is_null = |&&at: &&usize| {
            geometry.jets.product(at, at).is_zero()
                && geometry.transverse[at].iter().any(|part| part.leading() != 0.0)
        };
        for (&vector, parton) in iproduct!(geometry.met.iter().filter(is_null), [1, 0, 2]) {
            let leg = geometry.jets.layout.as_leg(vector).filter(|(_, leg)| leg.is_parton());
            let leg = leg.map(|(number, _)| number);
            // A vector along a leg that competes, as q1 may be, shares its line.
            let is_along = |&leg: &u32| geometry.jets.product(vector, 1 + leg as usize).is_zero();
            let competes = self.compiled.competing.iter().any(is_along);
            if competes && geometry.is_sharp {
                continue;
            }
            let Some(Probe { place, direction: [x, y] }) = self.on_line(scan, parton, vector)?
            else {
                continue;
            };
            // The direction turns by about the distance, and leaves four dimensions by as much.
            let growth = self.growth(20, &|distance| {
                let (one, angle) = (Words::from(1.0), Words::from(distance));
                let (along, across) = (one - angle * angle, angle);
                Probe { place, direction: [along * x - across * y, along * y + across * x] }
            })?;
            let name = geometry.jets.layout.name(vector);
            let limit = format!("where {} is collinear with {name}", ["i", "j", "k"][parton]);
            let demand = Demand::new(limit, growth, 2.0, 2.0);
            if !competes && demand.sharpness > 0 {
                let divergence = Divergence::Uncontested { limit: demand.limit, leg };
                return Err(self.divergent(divergence, demand.column));
            }
            demands.push(demand);
        }
        Ok(demands)
    }

    /// A point of the sector at which a parton has the rapidity and the azimuth of a vector.
    fn on_line(
        &self,
        scan: &Scan,
        parton: usize,
        vector: usize,
    ) -> Result<Option<Probe>, SeriesError> {
        let [with_a, with_b] = [0, 1]
            .map(|jet| Words::from_rational(self.geometry.jets.product(jet, vector)).leading());
        fn is_forward<T: Number>(at: &Emission<T>, parton: usize, [a, b]: [f64; 2]) -> bool {
            at.partons[parton][0].nearest() * a.abs() > at.partons[parton][1].nearest() * b.abs()
        }
        // i and k recoil against the emission, and an incoming vector has its signs reversed.
        let [x, y] = self.geometry.transverse[vector];
        let scale = (x * x + y * y).sqrt().recip().negated_if((parton != 1) != (with_a < 0.0));
        let direction = [x * scale, y * scale];
        let azimuth = direction[1].leading().atan2(direction[0].leading());
        for side in 0..2 {
            let places = scan.places.iter().filter(|(place, _)| place.side == side);
            let (before, after): (Vec<&(Place<f64>, _)>, Vec<_>) =
                places.partition(|(_, at)| is_forward(at, parton, [with_a, with_b]));
            for at in (0..POINTS).filter(|_| !before.is_empty() && !after.is_empty()) {
                // The first point is from the middle of the lists, and the others are spread out.
                let pick = |length: usize| (at + POINTS / 6) % POINTS * length / POINTS;
                let segment =
                    [&before, &after].map(|places| (places[pick(places.len())].0, azimuth));
                let fraction = bisect(|fraction| {
                    let emission = self.geometry.emission(between(segment, fraction).0)?;
                    Ok(is_forward(&emission, parton, [with_a, with_b]))
                })?;
                let spot = between(segment, fraction);
                if self.is_inside(spot)? {
                    return Ok(Some(Probe { place: spot.0, direction }));
                }
            }
        }
        Ok(None)
    }
}
