//! Small dense linear systems.

use triskelia_field::Scalar;

/// A basis of the vectors that every row annihilates: for each column without a pivot, in order,
/// the solution that is 1 there and 0 in the other such columns.
pub(super) fn kernel<S: Scalar + Copy>(
    one: S,
    mut rows: Vec<Vec<S>>,
    columns: usize,
) -> Vec<Vec<S>> {
    let mut pivots: Vec<usize> = Vec::new();
    for column in 0..columns {
        let rank = pivots.len();
        let invertible = |index: usize| Some((index, rows[index][column].inverse()?));
        let Some((index, inverse)) = (rank..rows.len()).find_map(invertible) else { continue };
        rows.swap(rank, index);
        let pivot: Vec<S> = rows[rank].iter().map(|&entry| entry * inverse).collect();
        for row in rows.iter_mut().filter(|row| row[column] != one.integer(0)) {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, &above)| *entry = *entry - factor * above);
        }
        rows[rank] = pivot;
        pivots.push(column);
    }
    let solution = |free: usize| {
        let mut vector = vec![one.integer(0); columns];
        vector[free] = one;
        pivots.iter().zip(&rows).for_each(|(&pivot, row)| vector[pivot] = -row[free]);
        vector
    };
    (0..columns).filter(|column| !pivots.contains(column)).map(solution).collect()
}
