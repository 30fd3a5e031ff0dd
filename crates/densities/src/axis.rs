//! Cubic interpolation in the logarithm of one variable, as weights of the nearest four knots.
//!
//! The slope at a knot is the mean of the slopes of the chords on its two sides, or that of the
//! only one at the end of a subgrid. That is LHAPDF's rule for x, for Q and for αs.

/// The bits of an `f64` that are left out of the key of the index: it has 64 keys to an octave.
const SHIFT: u32 = 46;

/// The weights of the knots from one below a cell to one above it. A table has a row of zeros
/// before its first knot and after its last, so the first of them is in the row `cell`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stencil {
    pub(crate) cell: usize,
    pub(crate) weights: [f64; 4],
}

#[derive(Clone, Debug, PartialEq)]
struct Cell {
    log: f64,
    inverse_width: f64,
    /// For each end, the shares of this cell's rise and of its neighbour's in the slope there.
    shares: [[f64; 2]; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    knots: Vec<f64>,
    cells: Vec<Cell>,
    /// For each key from that of the first knot, the lowest cell that a value with it can be in.
    index: Vec<u16>,
}

impl Axis {
    pub(crate) const MAX_KNOTS: usize = 5000;

    /// The `knots` ascend, and one that is given twice parts two subgrids.
    pub(crate) fn new(knots: Vec<f64>) -> Result<Self, &'static str> {
        if !(2..=Self::MAX_KNOTS).contains(&knots.len()) {
            return Err("there must be from 2 to 5000 knots");
        }
        if !knots.iter().all(|knot| (1e-30..=1e30).contains(knot)) {
            return Err("a knot must be from 1e-30 to 1e30");
        }
        let logs: Vec<f64> = knots.iter().map(|&knot| libm::log(knot)).collect();
        let widths: Vec<f64> = logs.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let width = |cell: usize| widths.get(cell).copied().unwrap_or(0.0);
        let is_sound = |cell: usize| match knots[cell] == knots[cell + 1] {
            true => width(cell.wrapping_sub(1)) > 0.0 && width(cell + 1) > 0.0,
            false => width(cell) > 0.0,
        };
        if !(0..widths.len()).all(is_sound) {
            return Err("the knots must ascend, with two or more in each subgrid");
        }
        let cell = |cell: usize| Cell {
            log: logs[cell],
            inverse_width: width(cell).recip(),
            shares: [cell.wrapping_sub(1), cell + 1].map(|next| match width(next) > 0.0 {
                true => [0.5, 0.5 * width(cell) / width(next)],
                false => [1.0, 0.0],
            }),
        };
        let inner = &knots[1..widths.len()];
        let lowest = |key: u64| inner.partition_point(|knot| knot.to_bits() <= key << SHIFT) as u16;
        let index = (key(knots[0])..=key(knots[widths.len()])).map(lowest).collect();
        Ok(Self { cells: (0..widths.len()).map(cell).collect(), index, knots })
    }

    pub(crate) fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The first knot and the last.
    #[inline]
    pub(crate) fn range(&self) -> [f64; 2] {
        [self.knots[0], self.knots[self.cells.len()]]
    }

    /// The rows of a table over this axis.
    pub(crate) fn rows(&self) -> usize {
        self.knots.len() + 2
    }

    /// The cell of a `value`, unless it is outside. Where subgrids meet it is in the upper one.
    #[inline]
    fn cell(&self, value: f64) -> Option<usize> {
        let [first, last] = self.range();
        (first..=last).contains(&value).then(|| {
            let mut cell = usize::from(self.index[(key(value) - key(first)) as usize]);
            while cell + 1 < self.cells.len() && self.knots[cell + 1] <= value {
                cell += 1;
            }
            cell
        })
    }

    /// The stencil of a `value` whose logarithm is `log`, unless it is outside.
    #[inline]
    pub(crate) fn stencil(&self, value: f64, log: f64) -> Option<Stencil> {
        let cell = self.cell(value)?;
        let Cell { shares: [[own_low, below], [own_high, above]], .. } = self.cells[cell];
        let t = (log - self.cells[cell].log) * self.cells[cell].inverse_width;
        let (low, high) = (t * (1.0 - t) * (1.0 - t), t * t * (t - 1.0));
        let rise = t * t * (3.0 - 2.0 * t) + low * own_low + high * own_high;
        let (below, above) = (low * below, high * above);
        Some(Stencil { cell, weights: [-below, 1.0 - rise + below, rise - above, above] })
    }

    /// The same for a straight line between the ends of the cell.
    pub(crate) fn straight(&self, value: f64, log: f64) -> Option<Stencil> {
        let cell = self.cell(value)?;
        let t = (log - self.cells[cell].log) * self.cells[cell].inverse_width;
        Some(Stencil { cell, weights: [0.0, 1.0 - t, t, 0.0] })
    }

    /// Whether a cell is the whole of its subgrid.
    #[inline]
    pub(crate) fn is_alone(&self, cell: usize) -> bool {
        self.cells[cell].shares == [[1.0, 0.0]; 2]
    }
}

#[inline]
fn key(value: f64) -> u64 {
    value.to_bits() >> SHIFT
}
