//! An orthonormal basis of the colour factors, in which a sum over colours is a sum of squares.

use super::{End, Tensor, overlaps};

/// What is left of a squared norm, relative to the largest, when only rounding is left.
const DEPENDENT: f64 = 1e-10;

/// A basis of the space that some tensors span.
pub(crate) struct Basis {
    /// For each basis vector, every tensor's coordinate along it.
    pub(crate) coordinates: Vec<Vec<f64>>,
    /// The tensors from which the basis was made, one by one, and their places.
    pivots: Vec<(usize, Tensor)>,
}

impl Basis {
    /// By Cholesky's factorisation with pivots, so that about half of the coordinates are zero.
    pub(crate) fn new(tensors: &[Tensor]) -> Self {
        let mut gram = overlaps(tensors, tensors);
        let mut norms: Vec<f64> = (0..tensors.len()).map(|at| gram[at][at]).collect();
        let negligible = DEPENDENT * norms.iter().copied().fold(0.0, f64::max);
        let mut basis = Self { coordinates: Vec::new(), pivots: Vec::new() };
        while let Some(pivot) = (0..norms.len())
            .filter(|&at| norms[at] > negligible)
            .max_by(|&a, &b| norms[a].total_cmp(&norms[b]))
        {
            let mut row = std::mem::take(&mut gram[pivot]);
            for earlier in &basis.coordinates {
                subtract(&mut row, earlier[pivot], earlier);
            }
            let length = row[pivot].sqrt();
            for (entry, norm) in row.iter_mut().zip(&mut norms) {
                *entry /= length;
                *norm -= *entry * *entry;
            }
            for &(earlier, _) in &basis.pivots {
                row[earlier] = 0.0;
            }
            basis.coordinates.push(row);
            basis.pivots.push((pivot, tensors[pivot].clone()));
        }
        basis
    }

    /// The matrix of T_l·T_m, given the ends of the two legs.
    pub(crate) fn correlation(&self, first: &[End], second: &[End]) -> Vec<Vec<f64>> {
        let tensors: Vec<Tensor> = self.pivots.iter().map(|pivot| pivot.1.clone()).collect();
        let moved: Vec<Tensor> =
            tensors.iter().map(|tensor| tensor.exchanged(first, second).scaled(0.5)).collect();
        let half = self.combined(overlaps(&tensors, &moved));
        let transposed = (0..half.len()).map(|at| half.iter().map(|row| row[at]).collect());
        self.combined(transposed.collect())
    }

    /// The rows that belong to the basis vectors, from those that belong to the pivots.
    fn combined(&self, rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        let mut done: Vec<Vec<f64>> = Vec::new();
        for (mut row, &(pivot, _)) in rows.into_iter().zip(&self.pivots) {
            for (earlier, coordinates) in done.iter().zip(&self.coordinates) {
                subtract(&mut row, coordinates[pivot], earlier);
            }
            let length = self.coordinates[done.len()][pivot];
            done.push(row.into_iter().map(|entry| entry / length).collect());
        }
        done
    }
}

fn subtract(row: &mut [f64], factor: f64, other: &[f64]) {
    for (entry, other) in row.iter_mut().zip(other) {
        *entry -= factor * other;
    }
}
