//! Solving at an exact point: at its own prime, or at as many primes as a rational answer needs.

use std::borrow::Cow;

use rayon::prelude::*;
use triskelia_algebra::{Monomial, Polynomial, Ring};
use triskelia_compact::{Orderable, parallel};
use triskelia_field::reconstruction::Reconstruction;
use triskelia_field::{PrimeField, Residue};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::{Progress, ReductionError};

use crate::limits::{MAX_MODULUS_BITS, MAX_RESIDUES};
use crate::{Cause, Coefficient, Error};

/// An error at this many primes, and success at none, is not bad luck.
const UNLUCKY_PRIMES: usize = 8;

/// Polynomials over one prime, each with a key that says what it is.
pub(crate) struct Solution<K> {
    pub(crate) ring: Ring,
    pub(crate) parts: Vec<(K, Polynomial)>,
}

impl<K: Send> Solution<K> {
    /// The parts with the representatives of their coefficients.
    pub(crate) fn signed(self) -> ExactSolution<K> {
        let field = self.ring.field();
        let signed = |(key, polynomial): (K, Polynomial)| {
            let terms = polynomial.terms().iter();
            (key, terms.map(|t| (t.monomial, field.signed(t.coefficient).into())).collect())
        };
        self.parts.into_par_iter().with_min_len(1024).map(signed).collect()
    }
}

/// An exact solution, with a ring that its monomials belong to, and how many primes it took.
pub(crate) struct Solved<K> {
    pub(crate) ring: Ring,
    pub(crate) parts: ExactSolution<K>,
    pub(crate) primes: usize,
}

/// Counts nothing, for one of several primes that are solved at once, but passes on a cancellation.
pub(crate) struct Silent<'a>(pub(crate) &'a dyn Progress);

impl Progress for Silent<'_> {
    fn discovered(&self, _: u64) {}

    fn finished(&self, _: u64) {}

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// Polynomials with exact coefficients.
pub(crate) type ExactSolution<K> = Vec<(K, Vec<(Monomial, Coefficient)>)>;

/// The pairs (part, source) for [`Reconstruction::inherit`], from the keys of a solution.
pub(crate) type Sources<K> = fn(&[&K]) -> Vec<(usize, usize)>;

/// The images of an exact point: itself, or a rational point modulo one prime after another.
pub(crate) struct ModularImages<'a> {
    point: &'a ExactPoint,
    fields: Box<dyn Iterator<Item = PrimeField> + Send>,
}

impl<'a> ModularImages<'a> {
    /// With primes below `bound`. The very largest are skipped: they are famous, and so likelier
    /// than others to divide a number in the input.
    pub(crate) fn new(point: &'a ExactPoint, bound: u64) -> Self {
        Self { point, fields: Box::new(PrimeField::descending_from(bound - bound / 1000)) }
    }

    fn next(&mut self) -> Result<Cow<'a, Point<Residue>>, Error> {
        match self.point {
            ExactPoint::Modular(point) => Ok(Cow::Borrowed(point)),
            ExactPoint::Rational(point) => (self.fields.find_map(|field| point.modulo(field)))
                .map(Cow::Owned)
                .ok_or_else(|| Cause::OutOfPrimes.into()),
        }
    }

    /// What `work` gives at the next image where it succeeds.
    pub(crate) fn first_lucky<T>(
        &mut self,
        work: impl Fn(&Point<Residue>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let ExactPoint::Rational(_) = self.point {
            for _ in 1..UNLUCKY_PRIMES {
                match work(&*self.next()?) {
                    Err(error) if error.may_be_bad_luck() => {}
                    outcome => return outcome,
                }
            }
        }
        work(&*self.next()?)
    }
}

/// The exact solution, from those that `solve` gives modulo primes.
pub(crate) fn solve_exactly<K: Eq + Send>(
    point: &ExactPoint,
    prime_bound: u64,
    sources: Sources<K>,
    progress: &dyn Progress,
    solve: impl Fn(&Point<Residue>, &dyn Progress) -> Result<Solution<K>, Error> + Sync,
) -> Result<Solved<K>, Error> {
    let mut images = ModularImages::new(point, prime_bound);
    let first = images.first_lucky(|point| solve(point, progress))?;
    let ring = first.ring;
    let ExactPoint::Rational(point) = point else {
        return Ok(Solved { ring, parts: first.signed(), primes: 1 });
    };
    let mut votes = Votes { sources, candidates: Vec::new(), bits: 0, residues: 0 };
    votes.add(first)?;
    let mut tried = 1;
    loop {
        // Growing batches waste few primes, and keep failed attempts a small part of the work.
        let batch: Vec<_> = images.fields.by_ref().take(2 * (1 + tried / 16)).collect();
        if batch.is_empty() {
            return Err(Cause::OutOfPrimes.into());
        }
        tried += batch.len();
        if progress.is_cancelled() {
            return Err(ReductionError::Cancelled.into());
        }
        progress
            .stage(&format!("primes after the first {}", tried - batch.len()), batch.len() as u64);
        let at = |&field: &PrimeField| {
            let outcome = point.modulo(field).map(|point| solve(&point, &Silent(progress)));
            progress.finished(1);
            outcome
        };
        for outcome in
            parallel::map(batch.len(), 1, |index| at(&batch[index])).into_iter().flatten()
        {
            match outcome {
                Ok(solution) => votes.add(solution)?,
                Err(error) if error.may_be_bad_luck() => {}
                Err(error) => return Err(error),
            }
        }
        if let Some(parts) = votes.finish() {
            return Ok(Solved { ring, parts, primes: tried });
        }
    }
}

/// The solutions so far, grouped by which monomials they have. An unlucky prime loses a term or
/// gains one, and so falls outside the largest group.
struct Votes<K> {
    sources: Sources<K>,
    candidates: Vec<Candidate<K>>,
    bits: usize,
    residues: usize,
}

struct Candidate<K> {
    support: Vec<(K, Vec<Monomial>)>,
    reconstruction: Reconstruction,
}

impl<K: Eq> Votes<K> {
    fn add(&mut self, solution: Solution<K>) -> Result<(), Error> {
        let (field, solution) = (solution.ring.field(), solution.parts);
        let terms = solution.iter().flat_map(|(_, polynomial)| polynomial.terms());
        let image: Vec<u64> = terms.map(|term| term.coefficient).collect();
        self.bits += field.prime().ilog2() as usize;
        self.residues += image.len();
        if self.bits > MAX_MODULUS_BITS {
            return Err(Error::too_large("bits in a rational coefficient", MAX_MODULUS_BITS));
        }
        if self.residues > MAX_RESIDUES {
            return Err(Error::too_large("words in all the rational coefficients", MAX_RESIDUES));
        }
        let monomials =
            |polynomial: Polynomial| polynomial.terms().iter().map(|t| t.monomial).collect();
        let support: Vec<(K, Vec<_>)> =
            solution.into_iter().map(|(key, polynomial)| (key, monomials(polynomial))).collect();
        let known = self.candidates.iter().position(|known| known.support == support);
        let index = known.unwrap_or_else(|| {
            let mut reconstruction =
                Reconstruction::new(support.iter().map(|(_, part)| part.len()));
            let keys: Vec<&K> = support.iter().map(|(key, _)| key).collect();
            for (part, source) in (self.sources)(&keys) {
                reconstruction.inherit(part, source);
            }
            self.candidates.push(Candidate { support, reconstruction });
            self.candidates.len() - 1
        });
        self.candidates[index].reconstruction.add(field, image);
        Ok(())
    }

    fn finish(&mut self) -> Option<ExactSolution<K>> {
        self.candidates.order_by_key(|candidate| candidate.reconstruction.primes());
        let Candidate { support, reconstruction } =
            self.candidates.pop_if(|leader| leader.reconstruction.advance())?;
        let mut values = reconstruction.into_values()?.into_iter().map(Coefficient::from);
        let exact =
            |(key, part): (K, Vec<Monomial>)| (key, part.into_iter().zip(&mut values).collect());
        Some(support.into_iter().map(exact).collect())
    }
}
