//! The growing basis, and the search for a reducer in it.

use triskelia_algebra::{Monomial, Ring};
use triskelia_compact::Orderable;
use triskelia_field::kernel::Word;

use super::row::{Place, Row};

/// A monomial times a power of the homogenising variable, which is never stored in a row: a term
/// holds whatever power brings it up to the row's degree. The power is zero in an affine run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Padded {
    pub(super) monomial: Monomial,
    pub(super) padding: u32,
}

impl Padded {
    #[inline]
    pub(super) fn divides(self, ring: &Ring, other: Self) -> bool {
        ring.divides(self.monomial, other.monomial) && self.padding <= other.padding
    }

    pub(super) fn degree(self, ring: &Ring) -> u32 {
        ring.degree(self.monomial) + self.padding
    }
}

/// A monic, non-zero vector of the module.
pub(super) struct Element<W> {
    pub(super) row: Row<W>,
    pub(super) lead: Padded,
    /// Whether it has only one non-zero component, as the product criterion requires.
    pub(super) is_scalar: bool,
}

impl<W: Word> Element<W> {
    pub(super) fn new(row: Row<W>, padding: u32) -> Self {
        let first = row.places[0];
        let is_scalar = row.places.iter().all(|place| place.position() == first.position());
        Self { lead: Padded { monomial: first.monomial, padding }, is_scalar, row }
    }

    pub(super) fn leading_place(&self) -> Place {
        self.row.places[0]
    }
}

/// Every element found so far. Those whose leading term no other divides are *active*.
pub(super) struct Basis<W> {
    pub(super) elements: Vec<Element<W>>,
    /// For each position, the leading term and the index of its active elements, oldest first.
    active: Vec<Vec<(Padded, usize)>>,
}

impl<W: Word> Basis<W> {
    pub(super) fn new(rank: usize) -> Self {
        Self { elements: Vec::new(), active: vec![Vec::new(); rank] }
    }

    pub(super) fn active_in(&self, position: usize) -> &[(Padded, usize)] {
        &self.active[position]
    }

    /// Adds an element whose leading term no active one divides.
    pub(super) fn push(&mut self, ring: &Ring, element: Element<W>) {
        let active = &mut self.active[element.leading_place().position()];
        active.retain(|&(lead, _)| !element.lead.divides(ring, lead));
        active.push((element.lead, self.elements.len()));
        self.elements.push(element);
    }

    /// The oldest active element whose leading term divides `place`, which has this much padding.
    /// The oldest gives smaller matrices than the newest or the shortest.
    pub(super) fn reducer(&self, ring: &Ring, place: Place, padding: u32) -> Option<&Element<W>> {
        let term = Padded { monomial: place.monomial, padding };
        let mut active = self.active[place.position()].iter();
        active.find(|(lead, _)| lead.divides(ring, term)).map(|&(_, index)| &self.elements[index])
    }

    /// Whether every position has a constant leading term, so that the module is the free one.
    pub(super) fn spans_everything(&self) -> bool {
        let is_constant = |(lead, _): &(Padded, usize)| lead.monomial == Monomial::ONE;
        self.active.iter().all(|active| active.last().is_some_and(is_constant))
    }

    /// Sets the homogenising variable to 1 and keeps the elements that are still needed, by
    /// ascending leading term.
    pub(super) fn into_minimal(mut self, ring: &Ring) -> Self {
        let mut minimal = Self::new(self.active.len());
        self.elements.order_by_key(Element::leading_place);
        for mut element in self.elements {
            if minimal.reducer(ring, element.leading_place(), 0).is_none() {
                element.lead.padding = 0;
                minimal.push(ring, element);
            }
        }
        minimal
    }
}
