//! The main loop: critical pairs in the order of their signatures.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use triskelia_algebra::{ExponentOverflow, Monomial};

use super::Interruption;
use super::accumulator::Accumulator;
use super::basis::{Basis, Origin, Quotient, Step, Syzygy};
use super::row::{Place, Row};

/// A signature basis that is complete below the least pending signature.
pub(super) struct Completion {
    pub(super) basis: Basis,
    generators: Vec<Row>,
    pending: BinaryHeap<Reverse<Place>>,
    /// Scratch space for the pairs of a new element.
    partners: Vec<(usize, bool)>,
    multipliers: Vec<Monomial>,
}

impl Completion {
    pub(super) fn new(basis: Basis, generators: Vec<Row>) -> Self {
        let pending = (0..generators.len()).map(|index| Reverse(Place::new(Monomial::ONE, index)));
        let (partners, multipliers) = (Vec::with_capacity(64), Vec::with_capacity(16));
        Self { basis, pending: pending.collect(), generators, partners, multipliers }
    }

    /// Treats every signature up to `limit`, or all of them.
    pub(super) fn finish(
        &mut self,
        sum: &mut Accumulator,
        limit: Option<Place>,
    ) -> Result<(), Interruption> {
        while let Some(signature) = self.next_signature(limit) {
            self.treat(sum, signature)?;
        }
        Ok(())
    }

    /// Divides the targets, completing the basis only as far as their minimal cofactors need.
    pub(super) fn divide(
        &mut self,
        sum: &mut Accumulator,
        targets: &[Row],
    ) -> Result<Vec<Quotient>, Interruption> {
        let layout = self.basis.layout;
        let leads: Vec<Place> =
            targets.iter().filter_map(Row::leading_slot).map(|slot| layout.place(slot)).collect();
        while let Some(signature) = self.next_signature(None) {
            // A constant lead in the targets' component is the sign that they may be members.
            let Some(lead) = self.treat(sum, signature)? else { continue };
            if lead.monomial != Monomial::ONE
                || leads.iter().any(|target| target.position() != lead.position())
            {
                continue;
            }
            let quotients = self.quotients(sum, targets)?;
            if quotients.iter().all(|quotient| quotient.remainder.leading_slot().is_none()) {
                // Only syzygies up to the greatest signature used can shorten these cofactors.
                let mut limit = Some(signature);
                for step in quotients.iter().flat_map(|quotient| &quotient.steps) {
                    limit = limit.max(self.basis.signature_of(step.multiplier, step.element)?);
                }
                self.finish(sum, limit)?;
                return Ok(quotients);
            }
        }
        self.quotients(sum, targets)
    }

    fn quotients(
        &self,
        sum: &mut Accumulator,
        targets: &[Row],
    ) -> Result<Vec<Quotient>, Interruption> {
        targets.iter().map(|target| self.basis.divide(sum, target)).collect()
    }

    fn next_signature(&mut self, limit: Option<Place>) -> Option<Place> {
        let least =
            *self.pending.peek().filter(|least| limit.is_none_or(|limit| least.0 <= limit))?;
        while self.pending.peek() == Some(&least) {
            self.pending.pop();
        }
        Some(least.0)
    }

    /// Reduces the best vector with this signature, unless that can give nothing new. Returns the
    /// lead of the element that results.
    fn treat(
        &mut self,
        sum: &mut Accumulator,
        signature: Place,
    ) -> Result<Option<Place>, Interruption> {
        if self.basis.syzygy_for(signature).is_some() {
            return Ok(None);
        }
        let (start, mut generator) = (self.basis.steps.len(), None);
        match self.least_multiple(signature)? {
            Some((lead, _)) if self.basis.reducer(lead, Some(signature)).is_none() => {
                return Ok(None);
            }
            Some((_, step)) => {
                sum.add(step.factor, step.multiplier, &self.basis.elements[step.element].row)?;
                self.basis.steps.push(step);
            }
            None => {
                sum.add(1, Monomial::ONE, &self.generators[signature.position()])?;
                generator = Some(signature.position());
            }
        }
        let mut steps = std::mem::take(&mut self.basis.steps);
        let row = self.basis.reduce(sum, Some(signature), &mut steps)?;
        let origin = Origin { generator, steps: start..steps.len() };
        self.basis.steps = steps;
        let lead = self.basis.insert(Some(signature), row, origin, &mut self.partners)?;
        self.add_pairs()?;
        Ok(lead)
    }

    /// Of the multiples of elements that have this signature, the one with the least lead.
    fn least_multiple(&self, signature: Place) -> Result<Option<(Place, Step)>, ExponentOverflow> {
        let ring = self.basis.ring();
        let mut least: Option<(Place, Step)> = None;
        for (element, candidate) in self.basis.elements.iter().enumerate() {
            let own = candidate.signature.filter(|own| own.position() == signature.position());
            if let Some(multiplier) =
                own.and_then(|own| ring.quotient(signature.monomial, own.monomial))
            {
                let lead = candidate.lead.times(ring, multiplier)?;
                if least.is_none_or(|(best, _)| lead <= best) {
                    least = Some((lead, Step { factor: 1, multiplier, element }));
                }
            }
        }
        Ok(least)
    }

    /// Queues the critical pairs of the last element with its partners.
    fn add_pairs(&mut self) -> Result<(), ExponentOverflow> {
        let (ring, ideal) = (*self.basis.ring(), self.basis.layout.rank == 1);
        self.multipliers.clear();
        for &(old, old_is_major) in &self.partners {
            // The side with the greater ratio gives the pair its signature.
            let new = self.basis.elements.len() - 1;
            let [major, minor] = if old_is_major { [old, new] } else { [new, old] };
            let major_lead = self.basis.elements[major].lead.monomial;
            let minor_lead = self.basis.elements[minor].lead.monomial;
            let multiplier = ring.lcm(major_lead, minor_lead)?.exact_quotient(major_lead);
            let Some(signature) = self.basis.signature_of(multiplier, major)? else { continue };
            if self.basis.syzygy_for(signature).is_some() {
                continue;
            }
            let koszul = self.basis.signature_of(minor_lead, major)?;
            if koszul == self.basis.signature_of(major_lead, minor)? {
                continue;
            }
            if let Some(koszul) = koszul.filter(|_| ideal) {
                self.basis.insert_syzygy(koszul, Syzygy::Koszul(major, minor));
            }
            if !old_is_major {
                if self.multipliers.iter().any(|&known| ring.divides(known, multiplier)) {
                    continue;
                }
                self.multipliers.push(multiplier);
            }
            self.pending.push(Reverse(signature));
        }
        Ok(())
    }
}
