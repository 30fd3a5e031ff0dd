//! The first cells, and those that replace one.

use itertools::iproduct;
use triskelia_program::MAX_WORDS;

use super::cell::{Cause, Causes, Cell};
use super::scheme::Scheme;

/// No panel is split below this part of its distance from 0. One at 0 ends at its cube, or at its
/// square times the least scale.
const MIN_WIDTH: f64 = 1e-7;
/// The most azimuths to half a turn.
const MAX_AZIMUTHS: usize = 4096;
/// The first panels shrink by this factor towards a singular end.
const GRADING: f64 = 4.0;

/// Panels of the unit interval that shrink down to `scale`.
fn graded(scale: f64) -> Vec<[f64; 2]> {
    let (mut panels, mut high) = (vec![[0.5, 1.0]], 0.5);
    while high > scale {
        panels.push([high / GRADING, high]);
        high /= GRADING;
    }
    panels.push([0.0, high]);
    panels
}

fn halves([low, high]: [f64; 2], is_wanted: bool, scale: f64) -> Vec<[f64; 2]> {
    // The rule at a singular end has half the order of the others, so its panel shrinks faster.
    let middle = if low == 0.0 {
        high / GRADING
    } else if high > 3.0 * low {
        2.0 * low
    } else {
        0.5 * (low + high)
    };
    let can = high - low > (MIN_WIDTH * high).max(MIN_WIDTH.powi(2) * scale.min(MIN_WIDTH));
    if is_wanted && can { vec![[low, middle], [middle, high]] } else { vec![[low, high]] }
}

impl Scheme<'_> {
    /// Cells that reach down to the scales of t, and of w on either side.
    pub(super) fn first_cells(&self) -> Vec<Cell> {
        let side = |side: usize| {
            let cell = move |(t, w)| Cell {
                side,
                t,
                w,
                u: [0.0, 1.0],
                azimuths: self.first_azimuths,
                words: 1,
            };
            iproduct!(graded(self.scales[0]), graded(self.scales[1 + side])).map(cell)
        };
        (0..2).flat_map(side).collect()
    }

    /// The cells that replace `cell`, or none if it cannot be refined for these causes.
    pub(super) fn refined(&self, cell: Cell, causes: Causes) -> Vec<Cell> {
        if causes.has(Cause::Rounding) && cell.words < MAX_WORDS {
            return vec![Cell { words: 2 * cell.words, ..cell }];
        } else if causes.is_rounding() {
            return Vec::new();
        }
        let azimuths = match cell.azimuths {
            count if !causes.has(Cause::Azimuth) || count >= MAX_AZIMUTHS => count,
            count if self.geometry.is_sharp => 2 * count,
            count if count.is_power_of_two() => count / 2 * 3,
            count => count / 3 * 4,
        };
        let least = self.scales.into_iter().fold(1.0, f64::min);
        let [mut t, mut w, u] = [(cell.t, Cause::T), (cell.w, Cause::W), (cell.u, Cause::U)]
            .map(|(panel, cause)| halves(panel, causes.has(cause), least));
        // Where s_jk = s_ik in the collinear limit, other edges of a sharp sector leave the corner
        // as 1 − t ∝ w. A cell that did not keep its shape there would lose sight of them.
        let is_corner = self.geometry.is_sharp && cell.t[1] == 1.0 && cell.w[0] == 0.0;
        if is_corner && t.len() + w.len() > 2 {
            let middle = 1.0 - (1.0 - cell.t[0]) / GRADING;
            if 1.0 - middle < MIN_WIDTH {
                return Vec::new();
            }
            (t, w) = (vec![[cell.t[0], middle], [middle, 1.0]], halves(cell.w, true, least));
        }
        let children = iproduct!(t, w, u).map(|(t, w, u)| {
            let child = Cell { t, w, u, azimuths, ..cell };
            // Away from a pole the bits may no longer be needed.
            if self.length(&child) < self.length(&cell) {
                Cell { words: 1, ..child }
            } else {
                child
            }
        });
        // The weight of u > 0 is of the order ε.
        let counts = |child: &Cell| child.u[0] == 0.0 || self.length(child) > 1;
        children.filter(|child| counts(child) && *child != cell).collect()
    }
}
