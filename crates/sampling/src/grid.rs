//! A smooth map of the unit interval that learns where to put points, after Lepage's VEGAS.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};
use triskelia_numbers::Float;

use crate::{Pack, WIDTH};

/// The intervals of a grid, which get equal numbers of points.
pub(crate) const CELLS: usize = 32;
/// So many equal samples move a grid half as far as very many do.
const CONVINCING: f64 = 10.0;
/// With so many, a single cell is believed half as much as with very many.
const SHARP: f64 = 300.0;

/// An increasing cubic spline from the unit interval onto itself. Its Jacobian is continuous,
/// which quasi-random points reward.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "[f64; 32]", into = "[f64; 32]")]
pub(crate) struct Grid {
    /// The coefficients of each cell's cubic.
    cubics: [[f64; 4]; CELLS],
}

/// The lower edges of the cells, from which the rest follows.
impl From<Grid> for [f64; CELLS] {
    fn from(grid: Grid) -> Self {
        grid.cubics.map(|cubic| cubic[0])
    }
}

impl TryFrom<[f64; CELLS]> for Grid {
    type Error = &'static str;

    fn try_from(lower: [f64; CELLS]) -> Result<Self, Self::Error> {
        let edges = std::array::from_fn(|edge| lower.get(edge).copied().unwrap_or(1.0));
        match edges[0] == 0.0 && edges.is_sorted_by(|low, high| low < high) {
            true => Ok(Self::through(&edges)),
            false => Err("the edges of a grid rise from 0 to 1"),
        }
    }
}

impl Grid {
    pub(crate) fn uniform() -> Self {
        Self::through(&std::array::from_fn(|edge| edge as f64 / CELLS as f64))
    }

    fn through(edges: &[f64; CELLS + 1]) -> Self {
        let width = |cell: usize| edges[cell + 1] - edges[cell];
        // The harmonic mean is at most twice either width, which keeps the spline increasing.
        let slope = |edge: usize| {
            2.0 / (1.0 / width(edge.saturating_sub(1)) + 1.0 / width(edge.min(CELLS - 1)))
        };
        let cubic = |cell| {
            let (width, left, right) = (width(cell), slope(cell), slope(cell + 1));
            [edges[cell], left, 3.0 * width - 2.0 * left - right, left + right - 2.0 * width]
        };
        Self { cubics: std::array::from_fn(cubic) }
    }

    /// The image of `u`, and the Jacobian there.
    #[inline(always)]
    pub(crate) fn map(&self, u: Pack) -> (Pack, Pack) {
        let (mut t, [mut a, mut b, mut c, mut d]) =
            (u * Pack::splat(CELLS as f64), [Pack::splat(0.0); 4]);
        for n in 0..WIDTH {
            let cell = t.0[n] as u32 as usize % CELLS;
            [a.0[n], b.0[n], c.0[n], d.0[n]] = self.cubics[cell];
            t.0[n] -= cell as f64;
        }
        let image = (a + t * (b + t * (c + t * d))).min(Pack::splat(1.0 - f64::EPSILON));
        (image, Pack::splat(CELLS as f64) * (b + t * (c + c + Pack::splat(3.0) * t * d)))
    }

    /// Moves points to the cells in which the sum of the `squares` of the samples is large. Some
    /// stay spread over the whole interval, so that no region is lost for having had no luck.
    ///
    /// The sum of the samples' `fourth_powers` shows how few of them decide. A grid that followed
    /// one or two would starve the other cells, whose rare, large weights no error would foresee.
    pub(crate) fn refine(&mut self, squares: &[f64; CELLS], fourth_powers: f64) {
        let deciding = squares.iter().sum::<f64>().powi(2) / fourth_powers;
        if !deciding.is_normal() {
            return;
        }
        let sizes = denoised(squares, deciding).map(f64::sqrt);
        let total: f64 = sizes.iter().sum();
        let moved = 0.75 * deciding / (deciding + CONVINCING);
        let edge = |index: usize| self.cubics.get(index).map_or(1.0, |cubic| cubic[0]);
        let (mut edges, mut next, mut before) = ([1.0; CELLS + 1], 0, 0.0);
        for (cell, size) in sizes.iter().enumerate() {
            let width = edge(cell + 1) - edge(cell);
            let share = CELLS as f64 * (moved * size / total + 0.05 * width) + 0.95 - moved;
            while next < CELLS && (next as f64) < before + share {
                edges[next] = edge(cell) + width * (next as f64 - before) / share;
                next += 1;
            }
            before += share;
        }
        *self = Self::through(&edges);
    }
}

/// The `squares` over their mean, less what so many `deciding` samples would show by chance. Noise
/// in the grids of many coordinates multiplies, and can cost more than they gain.
fn denoised(squares: &[f64; CELLS], deciding: f64) -> [f64; CELLS] {
    let (total, mut sizes) = (squares.iter().sum::<f64>(), [1.0; CELLS]);
    for mode in 1..CELLS {
        let wave: [_; CELLS] = std::array::from_fn(|cell| {
            libm::cos(PI * mode as f64 * (cell as f64 + 0.5) / CELLS as f64)
        });
        let size = 2.0 * wave.iter().zip(squares).map(|(x, y)| x * y).sum::<f64>() / total;
        // The shorter a wave is, the further it must stand out of the noise.
        let noise = (1.5 + 0.25 * mode as f64) * 2.0 / deciding;
        let kept = size * (1.0 - noise / (size * size)).max(0.0);
        sizes.iter_mut().zip(wave).for_each(|(sum, wave)| *sum += kept * wave);
    }
    // Narrow peaks are in no one wave, so a cell keeps some of what it has, and with many samples
    // all. The least is as much as chance may have hidden.
    let trust = deciding / (deciding + SHARP);
    std::array::from_fn(|cell| {
        let own = CELLS as f64 * squares[cell] / total;
        (trust * own + (1.0 - trust) * sizes[cell].max(0.25 * own)).max(1.0 / (1.0 + deciding))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_sample_hardly_moves_a_grid_and_many_do() {
        let far_jacobian = |samples: f64| {
            let (mut grid, mut squares) = (Grid::uniform(), [0.0; CELLS]);
            squares[0] = samples;
            grid.refine(&squares, samples);
            grid.map(Pack::splat(0.95)).1.0[0]
        };
        assert!(far_jacobian(1.0) < 1.1);
        assert!(far_jacobian(1e5) > 3.0);
    }
}
