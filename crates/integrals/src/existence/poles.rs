//! Zeros of the denominators inside the sector.

use itertools::{Itertools, iproduct};

use super::growth::Probe;
use super::scan::{Scan, Spot, between, bisect, direction, grid};
use super::survey::{SLACK, Survey};
use crate::emission::Place;
use crate::{Divergence, SeriesError};

/// How many segments are tried for a change of sign.
const SEGMENTS: usize = 8;
/// A denominator may touch zero in a cell if it varies there by more than this factor.
const DIP: f64 = 30.0;
/// The most steps of a search for its least value.
const STEPS: usize = 200;
/// Where one over the smooth weight exceeds this, the zero is that of another sector.
const SUPPRESSED: f64 = 1e12;

impl Survey<'_> {
    /// Looks more closely at one cell, whose error does not fall.
    pub(crate) fn refuse_poles_in(
        &self,
        side: usize,
        t: [f64; 2],
        w: [f64; 2],
    ) -> Result<(), SeriesError> {
        let scan = self.scan_at(grid(side, t, w).collect())?;
        self.refuse_poles(&scan)?;
        // A square that is multiplied out touches zero, and keeps its sign.
        let (spots, divisors) = (scan.spots(), &self.compiled.columns.divisors);
        let all = divisors.iter().zip(scan.values.chunks(spots.len())).enumerate();
        for (index, (_, values)) in all.filter(|(_, (divisor, _))| divisor.is_sum) {
            let sizes = values.iter().map(|value| value.abs()).zip(&spots);
            let extremes = sizes.minmax_by(|a, b| a.0.total_cmp(&b.0)).into_option();
            if let Some(((_, &start), _)) = extremes.filter(|(least, most)| most.0 > DIP * least.0)
            {
                self.refuse_least(index, start, [t, w])?;
            }
        }
        Ok(())
    }

    pub(super) fn denominators_at(&self, (place, azimuth): Spot) -> Result<Vec<f64>, SeriesError> {
        Ok(self.denominators([&self.geometry.emission(place.lifted())?].into_iter(), &[azimuth]))
    }

    /// Walks downhill from `start` to the least size of a denominator, away from the edges of the
    /// `panels`, and fails if there is a pole.
    fn refuse_least(
        &self,
        index: usize,
        start: Spot,
        panels: [[f64; 2]; 2],
    ) -> Result<(), SeriesError> {
        let moved = |(place, azimuth): Spot, shift: [f64; 3]| {
            let [t, w] = [(place.t, 0), (place.w, 1)].map(|(from, axis): (f64, usize)| {
                let ([low, high], width) = (panels[axis], panels[axis][1] - panels[axis][0]);
                (from + shift[axis] * width).clamp(low + 1e-3 * width, high - 1e-3 * width)
            });
            (Place { t, w, ..place }, azimuth + shift[2])
        };
        let (mut best, mut least, mut step) = (start, f64::INFINITY, 0.1);
        for _ in 0..STEPS {
            let before = least;
            for (axis, shift) in iproduct!(0..3, [step, -step]) {
                let next =
                    moved(best, std::array::from_fn(|at| if at == axis { shift } else { 0.0 }));
                let size = self.denominators_at(next)?[index].abs();
                if size < least {
                    (best, least) = (next, size);
                }
            }
            step *= if least < before { 1.0 } else { 0.25 };
            if step < 1e-14 {
                break;
            }
        }
        let away = |distance: f64| moved(best, [0.6, 0.37, 0.5].map(|part| part * distance));
        if self.is_suppressed(best)? { Ok(()) } else { self.refuse_growth(index, 2.0, away) }
    }

    /// Whether the smooth weight all but vanishes there.
    pub(super) fn is_suppressed(&self, spot: Spot) -> Result<bool, SeriesError> {
        Ok(self.denominators_at(spot)?.last().is_some_and(|&it| it > SUPPRESSED || it.is_nan()))
    }

    /// Fails if a `path` leads to a point of the sector where the integrand grows as `power`.
    pub(super) fn refuse_growth(
        &self,
        index: usize,
        power: f64,
        path: impl Fn(f64) -> Spot,
    ) -> Result<(), SeriesError> {
        let zero = path(0.0);
        if !self.is_inside(zero)? {
            return Ok(());
        }
        let growth = self.growth(20, &|distance| {
            let (place, azimuth) = path(distance);
            Probe::at(place, direction(azimuth))
        })?;
        if growth.power < power - SLACK {
            return Ok(());
        }
        let denominator = self.compiled.columns.divisors[index].name.clone();
        let place = self.geometry.describe(zero.0);
        Err(self.divergent(Divergence::Pole { denominator, place }, growth.column))
    }

    /// Fails if the integrand grows without bound where a denominator changes sign.
    pub(super) fn refuse_poles(&self, scan: &Scan) -> Result<(), SeriesError> {
        let (spots, count) = (scan.spots(), self.compiled.columns.divisors.len());
        for (index, values) in scan.values.chunks(spots.len()).enumerate().take(count) {
            for side in 0..2 {
                let mut signed = [Vec::new(), Vec::new()];
                for (&spot, &value) in spots.iter().zip(values) {
                    if spot.0.side == side && value.is_normal() {
                        signed[usize::from(value < 0.0)].push(spot);
                    }
                }
                if signed.iter().all(|spots| !spots.is_empty()) {
                    let is_inside = |spot: &Spot| self.is_inside(*spot).unwrap_or(false);
                    signed.iter_mut().for_each(|spots| spots.retain(is_inside));
                }
                let tries = if signed.iter().any(Vec::is_empty) { 0 } else { SEGMENTS };
                for at in 0..tries {
                    let segment = signed.each_ref().map(|spots| spots[at * spots.len() / SEGMENTS]);
                    self.refuse_pole_on(segment, index)?;
                }
            }
        }
        Ok(())
    }

    /// The denominator of this `index` is positive at the start of the segment, and not at its end.
    fn refuse_pole_on(&self, segment: [Spot; 2], index: usize) -> Result<(), SeriesError> {
        let fraction = bisect(|at| Ok(self.denominators_at(between(segment, at))?[index] > 0.0))?;
        // The distance is counted towards the further end, and from the nearer one's scale.
        let step = if fraction < 0.5 { fraction } else { fraction - 1.0 };
        self.refuse_growth(index, 1.0, |distance| between(segment, fraction + distance * step))
    }
}
