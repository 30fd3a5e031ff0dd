//! Constant real matrices, without their zeros.

/// The rows of a matrix.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sparse {
    /// Each row's columns and entries.
    pub(crate) rows: Vec<Vec<(u32, f64)>>,
}

impl Sparse {
    /// A matrix of colour factors, whose entries are of order one or else rounded zeros.
    pub(crate) fn of_colour<'a>(rows: impl Iterator<Item = &'a [f64]>) -> Self {
        let row = |row: &[f64]| {
            (0..).zip(row.iter().copied()).filter(|entry| entry.1.abs() > 1e-12).collect()
        };
        Self { rows: rows.map(row).collect() }
    }

    pub(crate) fn entries(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }
}
