//! The vectors and syzygies found so far, and reduction by them.

use std::ops::Range;

use triskelia_algebra::{ExponentOverflow, Monomial, Ring};
use triskelia_compact::Orderable;

use super::Interruption;
use super::accumulator::Accumulator;
use super::row::{Layout, Place, Row};

/// `factor · multiplier · elements[element]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) factor: u64,
    pub(super) multiplier: Monomial,
    pub(super) element: usize,
}

/// How a vector arose: a generator, if any, plus the sum of some steps.
#[derive(Debug, Default)]
pub(super) struct Origin {
    pub(super) generator: Option<usize>,
    /// A range of [`Basis::steps`].
    pub(super) steps: Range<usize>,
}

/// A non-zero vector of the module.
#[derive(Debug)]
pub(super) struct Element {
    /// `None`, which is less than any signature, for a consequence of the constraints.
    pub(super) signature: Option<Place>,
    pub(super) lead: Place,
    /// −1 over the leading coefficient.
    canceller: u64,
    pub(super) row: Row,
    pub(super) origin: Origin,
}

/// How a syzygy arose.
#[derive(Debug)]
pub(super) enum Syzygy {
    /// A vector that reduced to zero.
    Reduced(Origin),
    /// `a · b − b · a`, for two elements of an ideal.
    Koszul(usize, usize),
}

/// A remainder, and the steps that were added to the target to leave it.
pub(super) struct Quotient {
    pub(super) remainder: Row,
    pub(super) steps: Vec<Step>,
}

pub(super) struct Basis {
    pub(super) layout: Layout,
    pub(super) elements: Vec<Element>,
    pub(super) syzygies: Vec<Syzygy>,
    /// The steps of every [`Origin`].
    pub(super) steps: Vec<Step>,
    /// For each component, the leads there that no other divides, ascending, and their elements.
    minimal_leads: Vec<Vec<(Monomial, usize)>>,
    /// For each component, the leading monomials there and their elements, by ascending ratio of
    /// signature to lead. The first that divides a term is the one with the least signature.
    reducers: Vec<Vec<(Monomial, usize)>>,
    /// For each generator, the minimal leading monomials of syzygies there, and their indices.
    pub(super) syzygy_leads: Vec<Vec<(Monomial, usize)>>,
}

impl Basis {
    /// Starts from a Gröbner basis of the constraints.
    pub(super) fn new(
        layout: Layout,
        generators: usize,
        constraints: Vec<Row>,
    ) -> Result<Self, ExponentOverflow> {
        let lists = || (0..layout.rank).map(|_| Vec::with_capacity(16)).collect();
        let mut basis = Self {
            layout,
            elements: Vec::with_capacity(64),
            syzygies: Vec::new(),
            steps: Vec::with_capacity(512),
            minimal_leads: lists(),
            reducers: lists(),
            syzygy_leads: vec![Vec::new(); generators],
        };
        for row in constraints {
            basis.insert(None, row, Origin::default(), &mut Vec::new())?;
        }
        Ok(basis)
    }

    pub(super) fn ring(&self) -> &Ring {
        &self.layout.ring
    }

    /// Records a reduced vector. If it is not zero, `partners` receives the elements that it makes
    /// critical pairs with, and whether their ratio of signature to lead is the greater.
    pub(super) fn insert(
        &mut self,
        signature: Option<Place>,
        row: Row,
        origin: Origin,
        partners: &mut Vec<(usize, bool)>,
    ) -> Result<Option<Place>, ExponentOverflow> {
        partners.clear();
        let Some(slot) = row.leading_slot() else {
            if let Some(signature) = signature {
                self.insert_syzygy(signature, Syzygy::Reduced(origin));
            }
            return Ok(None);
        };
        let (lead, field) = (self.layout.place(slot), self.ring().field());
        let rivals = &self.reducers[lead.position()];
        let (mut low, mut high) = (0, rivals.len());
        while low < high {
            let middle = (low + high) / 2;
            let (other_lead, other) = rivals[middle];
            let own = signature.map(|own| own.times(self.ring(), other_lead)).transpose()?;
            if self.signature_of(lead.monomial, other)? <= own {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        let minimal = &mut self.minimal_leads[lead.position()];
        if low == rivals.len() {
            // Every pair then takes its signature from the new element, and the least of those
            // signatures come from the minimal leads.
            partners.extend(minimal.iter().map(|&(_, other)| (other, false)));
        } else {
            partners.extend(rivals.iter().enumerate().map(|(at, &(_, other))| (other, at >= low)));
        }
        let (ring, entry) = (&self.layout.ring, (lead.monomial, self.elements.len()));
        if first_divisor(ring, minimal, lead.monomial).is_none() {
            minimal.retain(|&(other, _)| !ring.divides(lead.monomial, other));
            minimal.insert(minimal.partition_point(|&other| other < entry), entry);
        }
        self.reducers[lead.position()].insert(low, entry);
        let canceller = field.neg(row.leading_inverse(field));
        self.elements.push(Element { signature, lead, canceller, row, origin });
        Ok(Some(lead))
    }

    /// The signature of `multiplier · elements[element]`.
    #[inline]
    pub(super) fn signature_of(
        &self,
        multiplier: Monomial,
        element: usize,
    ) -> Result<Option<Place>, ExponentOverflow> {
        self.elements[element]
            .signature
            .map(|place| place.times(self.ring(), multiplier))
            .transpose()
    }

    /// A known syzygy whose lead divides `place`, and the multiplier.
    #[inline]
    pub(super) fn syzygy_for(&self, place: Place) -> Option<(Monomial, usize)> {
        first_divisor(self.ring(), &self.syzygy_leads[place.position()], place.monomial)
    }

    /// Records a syzygy unless a known one accounts for its lead.
    #[inline]
    pub(super) fn insert_syzygy(&mut self, lead: Place, syzygy: Syzygy) {
        if self.syzygy_for(lead).is_none() {
            let leads = &mut self.syzygy_leads[lead.position()];
            leads.retain(|&(known, _)| !self.layout.ring.divides(lead.monomial, known));
            leads.push((lead.monomial, self.syzygies.len()));
            self.syzygies.push(syzygy);
        }
    }

    /// The multiple of an element that has its lead at `place` and the least signature, if that
    /// signature is below `bound`.
    #[inline]
    pub(super) fn reducer(&self, place: Place, bound: Option<Place>) -> Option<(Monomial, usize)> {
        // Most terms have no reducer, which the few minimal leads show.
        let (ring, Place { monomial, .. }) = (self.ring(), place);
        let minimal = self.minimal_leads[place.position()].iter();
        minimal
            .take_while(|(lead, _)| *lead <= monomial)
            .find(|&&(lead, _)| ring.divides(lead, monomial))?;
        let (multiplier, element) =
            first_divisor(ring, &self.reducers[place.position()], monomial)?;
        // A signature that overflows belongs to no vector that was reached, so it is too great.
        let allowed = bound.is_none()
            || self.signature_of(multiplier, element).is_ok_and(|used| used < bound);
        allowed.then_some((multiplier, element))
    }

    /// Reduces the accumulated vector by multiples with signatures below `bound`, if there is
    /// one, and appends the steps.
    pub(super) fn reduce(
        &self,
        sum: &mut Accumulator,
        bound: Option<Place>,
        steps: &mut Vec<Step>,
    ) -> Result<Row, Interruption> {
        while let Some(((multiplier, element), coefficient)) =
            sum.scan(|slot| self.reducer(self.layout.place(slot), bound))
        {
            let reducer = &self.elements[element];
            let factor = self.ring().field().mul(coefficient, reducer.canceller);
            sum.add(factor, multiplier, &reducer.row)?;
            steps.push(Step { factor, multiplier, element });
        }
        Ok(sum.take())
    }

    pub(super) fn divide(
        &self,
        sum: &mut Accumulator,
        target: &Row,
    ) -> Result<Quotient, Interruption> {
        let mut steps = Vec::new();
        sum.add(1, Monomial::ONE, target)?;
        let remainder = self.reduce(sum, None, &mut steps)?;
        Ok(Quotient { remainder, steps })
    }

    /// Gives the rows back to the accumulator that they came from.
    pub(super) fn recycle(self, sum: &mut Accumulator) {
        self.elements.into_iter().for_each(|element| sum.recycle(element.row));
    }

    /// The reduced Gröbner basis of a complete signature basis, up to constant factors.
    pub(super) fn reduced(&self, sum: &mut Accumulator) -> Result<Vec<Row>, Interruption> {
        let mut ascending: Vec<&Element> = self.elements.iter().collect();
        ascending.order_by_key(|element| element.lead);
        let mut reduced = Self::new(self.layout, 0, Vec::new())?;
        for element in ascending {
            if reduced.reducer(element.lead, None).is_none() {
                let row = reduced.divide(sum, &element.row)?.remainder;
                reduced.insert(None, row, Origin::default(), &mut Vec::new())?;
            }
        }
        Ok(reduced.elements.into_iter().map(|element| element.row).collect())
    }
}

#[inline]
fn first_divisor(
    ring: &Ring,
    leads: &[(Monomial, usize)],
    monomial: Monomial,
) -> Option<(Monomial, usize)> {
    leads.iter().find_map(|&(lead, index)| Some((ring.quotient(monomial, lead)?, index)))
}
