//! The denominators on a grid: and where they turn into plain powers.

use std::f64::consts::PI;

use itertools::{Itertools, iproduct};
use triskelia_numbers::DoubleDouble;

use super::survey::{Survey, T, W};
use crate::SeriesError;
use crate::emission::{Direction, Emission, Place};
use crate::number::Number;
use crate::rules::Edges;

/// The steps of a ray towards a singular end, each by a factor of four.
const STEPS: usize = 24;
/// The places across a panel.
pub(super) const GRID: usize = 7;
/// A denominator is a plain power where its slope is this close to the last one.
const FLAT: f64 = 0.6;

/// A place with an azimuth.
pub(super) type Spot = (Place<f64>, f64);

/// The denominators at some places, each with the same azimuths.
pub(super) struct Scan {
    pub(super) places: Vec<(Place<f64>, Emission<DoubleDouble>)>,
    pub(super) azimuths: Vec<f64>,
    /// By denominator, place and azimuth.
    pub(super) values: Vec<f64>,
    /// For each ray, its end and its first place.
    rays: Vec<(usize, usize)>,
}

impl Scan {
    /// The places with their azimuths, in the order of a denominator's values.
    pub(super) fn spots(&self) -> Vec<Spot> {
        iproduct!(&self.places, &self.azimuths).map(|(&(place, _), &it)| (place, it)).collect()
    }

    /// For each end, the distance below which no denominator has a nearby zero. Without it a rule
    /// could miss what happens before its first node, as it does for jets with small invariants.
    pub(super) fn scales(&self) -> [f64; 3] {
        let (mut scales, turn) = ([0.5_f64; 3], self.azimuths.len());
        for values in self.values.chunks(self.places.len() * turn) {
            for (&(end, first), azimuth) in iproduct!(&self.rays, 0..turn) {
                let ray = (first..first + STEPS).map(|at| values[at * turn + azimuth].abs());
                let ray = ray.take_while(|size| size.is_normal());
                let slopes = ray.tuple_windows().map(|(far, near)| 0.5 * (far / near).log2());
                let slopes = slopes.collect_vec();
                let is_bent =
                    |slope: &f64| slopes.last().is_some_and(|it| (slope - it).abs() > FLAT);
                if let Some(step) = slopes.iter().rposition(is_bent) {
                    scales[end] = scales[end].min(distance(step + 1));
                }
            }
        }
        scales
    }
}

fn distance(step: usize) -> f64 {
    0.5 * 0.25_f64.powi(step as i32)
}

pub(super) fn direction(azimuth: f64) -> Direction {
    [azimuth.cos(), azimuth.sin()]
}

/// The point at the `fraction` of a segment in one half of the triangle.
pub(super) fn between([(start, first), (end, last)]: [Spot; 2], fraction: f64) -> Spot {
    let mix = |a: f64, b: f64| a * (1.0 - fraction) + b * fraction;
    (Place { side: start.side, t: mix(start.t, end.t), w: mix(start.w, end.w) }, mix(first, last))
}

/// The fraction at which `is_before` stops holding.
pub(super) fn bisect(
    is_before: impl Fn(f64) -> Result<bool, SeriesError>,
) -> Result<f64, SeriesError> {
    let mut ends = [0.0, 1.0];
    for _ in 0..56 {
        let middle = 0.5 * (ends[0] + ends[1]);
        ends[usize::from(!is_before(middle)?)] = middle;
    }
    Ok(ends[0])
}

pub(super) fn grid(side: usize, t: [f64; 2], w: [f64; 2]) -> impl Iterator<Item = Place<f64>> {
    // The outermost places are close to the ends, and none is on them.
    let across = |[low, high]: [f64; 2]| {
        (0..GRID).map(move |at| low + (high - low) * (at as f64 + 0.013) / (GRID as f64 - 0.986))
    };
    iproduct!(across(t), across(w)).map(move |(t, w)| Place { side, t, w })
}

impl Survey<'_> {
    pub(super) fn scan(&self) -> Result<Scan, SeriesError> {
        let whole = |side| grid(side, [0.0, 1.0], [0.0, 1.0]);
        let (mut places, mut rays) = ((0..2).flat_map(whole).collect_vec(), Vec::new());
        for (side, across) in iproduct!(0..2, [1.0, 0.01]) {
            rays.push((0, places.len()));
            places.extend((0..STEPS).map(|at| Place { side, t: distance(at), w: across * W }));
            rays.push((1 + side, places.len()));
            places.extend((0..STEPS).map(|at| Place { side, t: across * T, w: distance(at) }));
        }
        Ok(Scan { rays, ..self.scan_at(places)? })
    }

    pub(super) fn scan_at(&self, places: Vec<Place<f64>>) -> Result<Scan, SeriesError> {
        let with_emission =
            |place: Place<f64>| Ok((place, self.geometry.emission(place.lifted())?));
        let places: Vec<_> =
            places.into_iter().map(with_emission).collect::<Result<_, SeriesError>>()?;
        let azimuths = match self.geometry.directions {
            0 => vec![0.0],
            1 => vec![0.3, 1.7, PI - 0.3],
            _ => (0..7).map(|at| 0.3 + 0.9 * f64::from(at)).collect(),
        };
        let emissions = places.iter().map(|(_, emission)| emission);
        let values = self.denominators(emissions, &azimuths);
        Ok(Scan { places, azimuths, values, rays: Vec::new() })
    }

    pub(super) fn denominators<'a>(
        &self,
        emissions: impl ExactSizeIterator<Item = &'a Emission<DoubleDouble>> + Clone,
        azimuths: &[f64],
    ) -> Vec<f64> {
        let (samples, executable) = (emissions.len() * azimuths.len(), &self.compiled.divisors);
        let directions =
            azimuths.iter().map(|&it| direction(it).map(DoubleDouble::from)).collect_vec();
        let mut inputs = Vec::with_capacity(samples * executable.inputs());
        for (input, emission) in iproduct!(&self.geometry.inputs, emissions) {
            let form = self.geometry.linear(input, emission);
            let turning = 0..input.directions(self.geometry);
            let value =
                |n: &[_; 2]| turning.clone().fold(form[0], |sum, at| sum + form[1 + at] * n[at]);
            inputs.extend(directions.iter().map(value));
        }
        let mut outputs = vec![DoubleDouble::from(0.0); samples * executable.outputs()];
        DoubleDouble::run(executable, samples, &inputs, &mut outputs);
        outputs.into_iter().map(DoubleDouble::leading).collect()
    }

    pub(super) fn is_inside(&self, (place, azimuth): Spot) -> Result<bool, SeriesError> {
        let edges = |at| Edges::new(&self.compiled.contest, self.geometry, &at);
        Ok(!self.geometry.is_sharp
            || edges(self.geometry.emission(place)?).contains(direction(azimuth)))
    }
}
