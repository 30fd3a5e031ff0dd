//! The main loop: select pairs, build their matrix, reduce it, and extend the basis.

use std::cmp::Reverse;

use itertools::Itertools;
use triskelia_algebra::Ring;
use triskelia_compact::{Orderable, Ordered};
use triskelia_field::kernel::{Combiner, Word};

use super::basis::{Basis, Element};
use super::echelon::Echelon;
use super::limits::Exceeded;
use super::matrix::Matrix;
use super::pairs::{Pair, Pairs};
use super::row::Row;
use super::symbolic::{Layout, Preprocessor};

/// How a run treats degrees. Either way, the pairs of least degree go first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grading {
    /// The vectors as they are.
    Affine,
    /// As if homogenised with one more variable, so that no row passes the degree of its pair.
    Homogenised,
}

/// F4 in one free module, with coefficients stored as `W`.
#[derive(Clone, Copy)]
pub(super) struct Engine<W: Word> {
    pub(super) ring: Ring,
    pub(super) rank: usize,
    pub(super) combiner: Combiner<W>,
}

impl<W: Word> Engine<W> {
    /// A minimal Gröbner basis, whose tails may not be reduced.
    pub(super) fn complete(
        &self,
        generators: &[Row<W>],
        grading: Grading,
    ) -> Result<Basis<W>, Exceeded> {
        let ring = &self.ring;
        let mut waiting = (generators.iter().filter(|row| !row.places.is_empty()))
            .map(|row| (row.degree(ring), row))
            .collect_vec();
        waiting.order_by_key(|&(degree, _)| Reverse(degree));
        let (mut basis, mut pairs) = (Basis::new(self.rank), Pairs::default());
        while !basis.spans_everything() {
            let next_generator = waiting.last().map(|&(degree, _)| degree);
            let Some(degree) = pairs.lowest_degree().into_iter().chain(next_generator).min() else {
                break;
            };
            let mut preprocessor = Preprocessor::new(ring);
            add_pairs(&mut preprocessor, &basis, &pairs.take(degree))?;
            while let Some((_, generator)) = waiting.pop_if(|(next, _)| *next == degree) {
                preprocessor.add_target(generator, 0)?;
            }
            let bound = (grading == Grading::Homogenised).then_some(degree);
            // Greatest first: a leading term can divide only those that went in before it.
            for row in self.new_rows(preprocessor.close(&basis, bound)?)? {
                let padding = bound.map_or(0, |bound| bound - ring.degree(row.places[0].monomial));
                let element = Element::new(row, padding);
                pairs.update(ring, &basis, &element)?;
                basis.push(ring, element);
            }
        }
        Ok(basis.into_minimal(ring))
    }

    /// The generators as a minimal Gröbner basis, if that is what they are. It stops at the first
    /// sign that they are not.
    pub(super) fn recognise(&self, generators: &[Row<W>]) -> Result<Option<Basis<W>>, Exceeded> {
        let ring = &self.ring;
        let (mut basis, mut pairs) = (Basis::new(self.rank), Pairs::default());
        let rows = generators.iter().filter(|row| !row.places.is_empty());
        for row in rows.ordered_by_key(|row| row.places[0]) {
            if basis.reducer(ring, row.places[0], 0).is_some() {
                return Ok(None);
            }
            let element = Element::new(row.monic(ring.field()), 0);
            pairs.update(ring, &basis, &element)?;
            basis.push(ring, element);
        }
        while let Some(degree) = pairs.lowest_degree() {
            let mut preprocessor = Preprocessor::new(ring);
            add_pairs(&mut preprocessor, &basis, &pairs.take(degree))?;
            if !self.new_rows(preprocessor.close(&basis, None)?)?.is_empty() {
                return Ok(None);
            }
        }
        Ok(Some(basis))
    }

    /// The reduced basis with the leading terms of a minimal one.
    pub(super) fn interreduce(&self, basis: &Basis<W>) -> Result<Vec<Row<W>>, Exceeded> {
        let mut rows = self.remainders(basis, basis.elements.iter().map(|old| &old.row), 1)?;
        for (row, element) in rows.iter_mut().zip(&basis.elements) {
            row.places.insert(0, element.leading_place());
            row.coefficients.insert(0, W::from_residue(1));
        }
        Ok(rows)
    }

    /// The remainder of each row, without its first `skipped` terms, on division by `basis`.
    pub(super) fn remainders<'a>(
        &'a self,
        basis: &'a Basis<W>,
        rows: impl IntoIterator<Item = &'a Row<W>>,
        skipped: usize,
    ) -> Result<Vec<Row<W>>, Exceeded> {
        let mut preprocessor = Preprocessor::new(&self.ring);
        rows.into_iter().try_for_each(|row| preprocessor.add_target(row, skipped))?;
        let layout = preprocessor.close(basis, None)?;
        let matrix = Matrix::new(self.ring.field(), layout);
        let (stride, mut remainders) = (matrix.free().len().max(1), Vec::new());
        matrix.reduce(&self.combiner, stride, |batch| {
            let rows = batch.chunks_exact(stride);
            remainders.extend(rows.map(|row| Row::from_dense(matrix.free(), row)));
            Ok(())
        })?;
        Ok(remainders)
    }

    /// The monic rows with new leading terms that the targets give, greatest first.
    fn new_rows(&self, layout: Layout<'_, W>) -> Result<Vec<Row<W>>, Exceeded> {
        let matrix = Matrix::new(self.ring.field(), layout);
        let stride = self.combiner.padded(matrix.free().len());
        if stride == 0 {
            return Ok(Vec::new());
        }
        let mut echelon = Echelon::new(self.ring.field(), &self.combiner, stride);
        matrix.reduce(&self.combiner, stride, |batch| echelon.absorb(batch))?;
        Ok(echelon.rows().map(|row| Row::from_dense(matrix.free(), row)).collect())
    }
}

/// Adds both halves of each pair, once each. Of the rows that lead in one column, the shortest
/// becomes the reducer.
fn add_pairs<'a, W: Word>(
    preprocessor: &mut Preprocessor<'a, W>,
    basis: &'a Basis<W>,
    pairs: &[Pair],
) -> Result<(), Exceeded> {
    let length = |index: usize| basis.elements[index].row.places.len();
    let halves = pairs.iter().flat_map(|pair| pair.elements.map(|at| (pair.lcm, length(at), at)));
    (halves.sorted_unstable().dedup())
        .try_for_each(|(lcm, _, index)| preprocessor.add_multiple(&basis.elements[index], lcm))
}
