//! Vectors stored for the row kernels.
//!
//! When the ring's last block has two variables, a vector is sparse in all the others and dense
//! in those two: its terms of one degree in them lie side by side, so a multiple of it is added a
//! [`Block`] at a time. In any other ring only the components of one monomial lie side by side.

use std::cmp::Reverse;

use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Term, Vector};
use triskelia_field::PrimeField;
use triskelia_field::kernel::{Block, LANES};

use super::Interruption;

/// The highest degree in the last two variables that is stored densely.
pub(super) const MAX_DENSE_DEGREE: u32 = 128;

/// A monomial in one component. `Ord` is term over position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) monomial: Monomial,
    position: Reverse<u32>,
}

impl Place {
    pub(super) fn new(monomial: Monomial, position: usize) -> Self {
        Self { monomial, position: Reverse(position as u32) }
    }

    #[inline]
    pub(super) fn position(self) -> usize {
        self.position.0 as usize
    }

    #[inline]
    pub(super) fn times(self, ring: &Ring, multiplier: Monomial) -> Result<Self, ExponentOverflow> {
        Ok(Self { monomial: ring.product(self.monomial, multiplier)?, ..self })
    }
}

/// Where a term is stored: the part of its monomial that is sparse, its degree in the dense
/// variables, and its index among the terms that share both. `Ord` agrees with that of [`Place`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) sparse: Monomial,
    pub(super) degree: u32,
    pub(super) index: u32,
}

/// The correspondence between places and slots in one free module.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) ring: Ring,
    pub(super) rank: u32,
    dense: bool,
}

impl Layout {
    pub(super) fn new(ring: Ring, rank: usize, dense: bool) -> Self {
        Self { ring, rank: rank as u32, dense }
    }

    pub(super) fn with_rank(self, rank: usize) -> Self {
        Self { rank: rank as u32, ..self }
    }

    /// What multiplying by `monomial` adds to each part of a slot.
    #[inline]
    pub(super) fn shift(&self, monomial: Monomial) -> Slot {
        let (sparse, degree, exponent) =
            if self.dense { self.ring.split_last_pair(monomial) } else { (monomial, 0, 0) };
        Slot { sparse, degree, index: exponent * self.rank }
    }

    #[inline]
    fn slot(&self, place: Place) -> Slot {
        let shift = self.shift(place.monomial);
        Slot { index: shift.index + (self.rank - 1 - place.position.0), ..shift }
    }

    #[inline]
    pub(super) fn place(&self, slot: Slot) -> Place {
        let (exponent, from_last) = if self.rank == 1 {
            (slot.index, 0)
        } else {
            (slot.index / self.rank, slot.index % self.rank)
        };
        let monomial = self.ring.join_last_pair(slot.sparse, slot.degree, exponent);
        Place { monomial, position: Reverse(self.rank - 1 - from_last) }
    }

    /// Whether the ring can hold, and this layout should store, terms of this dense degree.
    #[inline]
    pub(super) fn admits(&self, degree: u32) -> Result<(), Interruption> {
        if degree > MAX_DENSE_DEGREE.min(self.ring.max_degree()) {
            Err(Interruption::TooSparse)
        } else {
            Ok(())
        }
    }

    pub(super) fn row(&self, vector: &Vector) -> Result<Row, Interruption> {
        let mut terms = Vec::with_capacity(vector.0.iter().map(|part| part.terms().len()).sum());
        for (position, part) in vector.0.iter().enumerate() {
            let slot = |term: &Term| self.slot(Place::new(term.monomial, position));
            terms.extend(part.terms().iter().map(|term| (slot(term), term.coefficient)));
        }
        if self.rank > 1 {
            terms.sort_unstable_by_key(|&(slot, _)| Reverse(slot));
        }
        let mut row = Row::default();
        for (slot, coefficient) in terms {
            self.admits(slot.degree)?;
            row.push(slot, coefficient);
        }
        Ok(row)
    }

    pub(super) fn vector(&self, row: &Row) -> Vector {
        let mut parts = vec![Vec::new(); self.rank as usize];
        let typical = row.pieces.len() * LANES / parts.len().max(1);
        row.for_each_term(|slot, coefficient| {
            let place = self.place(slot);
            let part: &mut Vec<Term> = &mut parts[place.position()];
            if part.is_empty() {
                part.reserve(typical);
            }
            part.push(Term { monomial: place.monomial, coefficient });
        });
        Vector(parts.into_iter().map(Polynomial::from_descending).collect())
    }
}

/// The coefficients at `LANES` consecutive indices of one degree.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) block: Block,
    pub(super) degree: u32,
    pub(super) start: u32,
}

/// The pieces that share the sparse part of their monomials.
#[derive(Clone, Debug)]
struct Segment {
    /// The slot of its greatest term.
    top: Slot,
    first_piece: u32,
}

/// A vector as pieces, greatest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    segments: Vec<Segment>,
    pieces: Vec<Piece>,
}

impl Row {
    /// The basis vector at `position`.
    pub(super) fn unit(layout: &Layout, position: usize) -> Self {
        let mut row = Self::default();
        row.push(layout.slot(Place::new(Monomial::ONE, position)), 1);
        row
    }

    /// Appends a non-zero term that is less than all before it.
    #[inline]
    pub(super) fn push(&mut self, slot: Slot, coefficient: u64) {
        let same_segment = self.segments.last().is_some_and(|last| last.top.sparse == slot.sparse);
        if !same_segment {
            self.segments.push(Segment { top: slot, first_piece: self.pieces.len() as u32 });
        }
        match self.pieces.last_mut() {
            Some(last)
                if same_segment && last.degree == slot.degree && last.start <= slot.index =>
            {
                last.block[(slot.index - last.start) as usize] = coefficient;
            }
            _ => {
                let start = slot.index - slot.index % LANES as u32;
                let mut block = [0; LANES];
                block[(slot.index - start) as usize] = coefficient;
                self.pieces.push(Piece { block, degree: slot.degree, start });
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.segments.clear();
        self.pieces.clear();
    }

    /// The slot of the greatest term, or `None` for zero.
    pub(super) fn leading_slot(&self) -> Option<Slot> {
        self.segments.first().map(|segment| segment.top)
    }

    /// The inverse of the leading coefficient, or 0 for zero.
    pub(super) fn leading_inverse(&self, field: PrimeField) -> u64 {
        let leading = self.leading_slot().zip(self.pieces.first());
        leading
            .and_then(|(top, piece)| field.inverse(piece.block[(top.index - piece.start) as usize]))
            .unwrap_or(0)
    }

    /// The greatest slot and the pieces of each segment.
    #[inline]
    pub(super) fn segments(&self) -> impl Iterator<Item = (Slot, &[Piece])> {
        self.segments.iter().enumerate().map(|(index, segment)| {
            let end = self
                .segments
                .get(index + 1)
                .map_or(self.pieces.len(), |next| next.first_piece as usize);
            (segment.top, &self.pieces[segment.first_piece as usize..end])
        })
    }

    /// Visits the non-zero terms, greatest first.
    #[inline]
    pub(super) fn for_each_term(&self, mut visit: impl FnMut(Slot, u64)) {
        for (top, pieces) in self.segments() {
            for piece in pieces {
                for (lane, &coefficient) in piece.block.iter().enumerate().rev() {
                    if coefficient != 0 {
                        let index = piece.start + lane as u32;
                        visit(
                            Slot { sparse: top.sparse, degree: piece.degree, index },
                            coefficient,
                        );
                    }
                }
            }
        }
    }
}
