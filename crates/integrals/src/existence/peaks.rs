//! Peaks inside the sector that are too narrow for the first nodes to notice.

use itertools::{Itertools, iproduct};

use super::scan::{GRID, Scan, Spot, between};
use super::survey::Survey;
use crate::SeriesError;
use crate::emission::Place;

/// The tails of a wider peak are large enough to lead the refinement to it.
const NARROW: f64 = 1e-3;
/// A dip that is narrower than this is a zero.
const ZERO: f64 = 1e-14;

/// The narrow minimum of a denominator.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peak {
    pub(crate) place: Place<f64>,
    /// 0 if it was crossed along t, and 1 along w.
    pub(crate) axis: usize,
    pub(crate) width: f64,
}

/// If `size` dips at this `step` of a line of the grid, the steps around it and the depth. An end
/// of a line may be the least, with the dip just beside it.
fn dip(step: usize, size: impl Fn(usize) -> f64) -> Option<([usize; 2], f64)> {
    let ends = [step.saturating_sub(1), (step + 1).min(GRID - 1)];
    let [before, after] = ends.map(|end| size(end) / size(step));
    (before >= 1.0 && after >= 1.0 && before + after > 2.5).then_some((ends, before + after))
}

/// A denominator's `value` without the dips that were `found` on its line.
fn deflated(value: f64, (place, _): Spot, found: &[Peak]) -> f64 {
    found.iter().fold(value, |value, peak| {
        let [t, w] = [place.t - peak.place.t, place.w - peak.place.w];
        value / (t * t + w * w + peak.width * peak.width)
    })
}

impl Survey<'_> {
    /// Follows the dips of each sum along the lines of the scan's grid, the deepest at each step.
    /// A narrow one may hide others, so it is divided out and its line is searched again.
    pub(super) fn peaks(&self, scan: &Scan) -> Result<Vec<Peak>, SeriesError> {
        let (spots, turn, mut peaks) = (scan.spots(), scan.azimuths.len(), Vec::new());
        let all = self.compiled.columns.divisors.iter().zip(scan.values.chunks(spots.len()));
        for (index, (_, values)) in all.enumerate().filter(|(_, (divisor, _))| divisor.is_sum) {
            let dips = iproduct!(0..2 * GRID * GRID * turn, 0..2).filter_map(|(at, axis)| {
                let stride = [GRID * turn, turn][axis];
                let step = at / stride % GRID;
                let line = move |other: usize| at + stride * other - stride * step;
                let (ends, depth) = dip(step, |step| values[line(step)])?;
                let inner = Some(step).filter(|step| !ends.contains(step));
                Some(((spots[at].0.side, axis, inner), line, ends, depth))
            });
            let ranked = dips.sorted_unstable_by(|a, b| b.3.total_cmp(&a.3));
            for ((_, axis, _), line, ends, _) in ranked.unique_by(|dip| dip.0) {
                let (mut found, mut open) = (Vec::new(), vec![ends]);
                while let Some(ends) = open.pop().filter(|_| found.len() < GRID) {
                    let segment = ends.map(|end| spots[line(end)]);
                    let Some([middle, step]) = self.narrow_dip(segment, index, &found)? else {
                        continue;
                    };
                    let spot = between(segment, middle);
                    let peak = Peak { place: spot.0, axis, width: step / GRID as f64 };
                    let counts = !self.is_suppressed(spot)? && self.is_inside(spot)?;
                    if counts && step <= ZERO {
                        // It is a pole, unless the numerator cancels it.
                        self.refuse_growth(index, 2.0, |by| between(segment, middle + 1e-4 * by))?;
                    } else if counts {
                        peaks.push(peak);
                    }
                    found.push(peak);
                    let size = |step| deflated(values[line(step)], spots[line(step)], &found);
                    open = (0..GRID).filter_map(|step| Some(dip(step, size)?.0)).collect();
                }
            }
        }
        Ok(peaks)
    }

    /// The place and the width of a narrow minimum, as fractions of the `segment`.
    fn narrow_dip(
        &self,
        segment: [Spot; 2],
        index: usize,
        found: &[Peak],
    ) -> Result<Option<[f64; 2]>, SeriesError> {
        let size = |at: f64| {
            let spot = between(segment, at);
            self.denominators_at(spot).map(|all| deflated(all[index].abs(), spot, found))
        };
        let (mut middle, mut least, mut step) = (0.5, size(0.5)?, 0.25);
        // Halves the step until the denominator is level over it. The first may span two dips.
        while step > ZERO {
            let [before, after] = [middle - step, middle + step];
            let (before, after) = ((size(before)?, before), (size(after)?, after));
            let (low, high) = (before.0.min(after.0), before.0.max(after.0));
            if step < 0.25 && high < 1.5 * least && low > least / 1.5 {
                break;
            }
            if low < least {
                (least, middle) = if before.0 < after.0 { before } else { after };
            }
            step *= 0.5;
            // What falls all the way to an end of the segment has no peak on it.
            if step < NARROW && (middle < 2.5 * step || middle > 1.0 - 2.5 * step) {
                return Ok(None);
            }
        }
        Ok((step <= NARROW).then_some([middle, step]))
    }
}
