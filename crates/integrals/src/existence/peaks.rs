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

impl Survey<'_> {
    /// Follows the deepest dip of each sum along the lines of the scan's grid.
    pub(super) fn peaks(&self, scan: &Scan) -> Result<Vec<Peak>, SeriesError> {
        let (spots, turn, mut peaks) = (scan.spots(), scan.azimuths.len(), Vec::new());
        let all = self.compiled.columns.divisors.iter().zip(scan.values.chunks(spots.len()));
        for (index, (_, values)) in all.enumerate().filter(|(_, (divisor, _))| divisor.is_sum) {
            let strides = [GRID * turn, turn];
            let dips = iproduct!(0..2 * GRID * GRID * turn, 0..2).filter_map(|(at, axis)| {
                // An end of a line may be the least, with the dip just beside it.
                let (stride, step) = (strides[axis], at / strides[axis] % GRID);
                let ends = [at - stride * step.min(1), at + stride * usize::from(step < GRID - 1)];
                let depth = ends.map(|end| values[end] / values[at]);
                let is_dip = depth.iter().all(|&ratio| ratio >= 1.0) && depth[0] + depth[1] > 2.5;
                is_dip.then_some((ends, axis, ends.contains(&at), depth[0] + depth[1]))
            });
            let ranked = dips.sorted_unstable_by(|a, b| a.2.cmp(&b.2).then(b.3.total_cmp(&a.3)));
            for (ends, axis, ..) in
                ranked.unique_by(|&(ends, axis, ..)| (spots[ends[0]].0.side, axis))
            {
                peaks.extend(self.peak_on(ends.map(|end| spots[end]), axis, index)?);
            }
        }
        Ok(peaks)
    }

    fn peak_on(
        &self,
        segment: [Spot; 2],
        axis: usize,
        index: usize,
    ) -> Result<Option<Peak>, SeriesError> {
        let size = |at: f64| self.denominators_at(between(segment, at)).map(|all| all[index].abs());
        let (mut middle, mut least, mut step) = (0.5, size(0.5)?, 0.25);
        // Halves the step until the denominator is level over it.
        while step > ZERO {
            let [before, after] = [middle - step, middle + step];
            let (before, after) = ((size(before)?, before), (size(after)?, after));
            if before.0.max(after.0) < 1.5 * least && before.0.min(after.0) > least / 1.5 {
                break;
            }
            let lower = if before.0 < after.0 { before } else { after };
            if lower.0 < least {
                (least, middle) = lower;
            }
            step *= 0.5;
            // What falls all the way to an end of the segment has no peak on it.
            if step < NARROW && (middle < 2.5 * step || middle > 1.0 - 2.5 * step) {
                return Ok(None);
            }
        }
        let spot = between(segment, middle);
        if step > NARROW || self.is_suppressed(spot)? || !self.is_inside(spot)? {
            return Ok(None);
        } else if step <= ZERO {
            // It is a pole, unless the numerator cancels it.
            self.refuse_growth(index, 2.0, |distance| between(segment, middle + 1e-4 * distance))?;
            return Ok(None);
        }
        Ok(Some(Peak { place: spot.0, axis, width: step / GRID as f64 }))
    }
}
