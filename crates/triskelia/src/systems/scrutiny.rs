//! Checks on a backend's Gröbner basis that cost little beside computing it.

use std::collections::BTreeMap;
use std::sync::mpsc;
use std::time::Duration;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use triskelia_algebra::{Monomial, Polynomial, Ring, Term, Vector};
use triskelia_backend::{BackendError, Module, ReductionBackend};
use triskelia_groebner::Native;

/// The most steps spent on dividing the input by the basis.
const DIVISION_STEPS: usize = 1 << 23;

/// The polynomials of an answer to one ideal, if they have the form of a reduced basis and no
/// generator is found outside their span.
pub(super) fn checked_basis(
    ring: &Ring,
    generators: &[Polynomial],
    answer: Vec<Vec<Vector>>,
) -> Result<Vec<Polynomial>, BackendError> {
    let basis = polynomials(answer).ok_or_else(|| wrong("it is not one basis of an ideal"))?;
    let leads: Option<Vec<Term>> = basis.iter().map(Polynomial::leading).collect();
    let leads = leads.ok_or_else(|| wrong("the basis holds a zero"))?;
    ensure(leads.iter().all(|lead| lead.coefficient == 1), "the basis is not monic")?;
    let leads = leads.iter().map(|lead| lead.monomial).collect_vec();
    ensure(leads.is_sorted_by(|a, b| a < b), "the leading terms do not ascend")?;
    ensure(is_reduced(ring, &basis, &leads), "the basis is not reduced")?;
    let mut divider = Divider { ring, basis: &basis, leads: &leads, steps: DIVISION_STEPS };
    match generators.iter().position(|generator| divider.divides_out(generator) == Some(false)) {
        Some(index) => Err(wrong(&format!("polynomial {} does not reduce to zero", index + 1))),
        None => Ok(basis),
    }
}

/// Compares `basis` with the native one, and says whether that came within `patience`.
///
/// No cheap check shows that a basis is complete and no larger than the ideal: `1` passes all the
/// others. A computation that is given up on ends with the process.
pub(super) fn confirm_natively(
    ring: Ring,
    ideal: Module,
    basis: &[Polynomial],
    patience: Duration,
) -> Result<bool, BackendError> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(Native::new().groebner_bases(&ring, &[ideal])));
    let Ok(Ok(native)) = receiver.recv_timeout(patience) else { return Ok(false) };
    let agrees = polynomials(native).is_some_and(|native| native == basis);
    ensure(agrees, "the basis differs from the native backend's").map(|()| true)
}

fn polynomials(answer: Vec<Vec<Vector>>) -> Option<Vec<Polynomial>> {
    let basis = answer.into_iter().exactly_one().ok()?;
    basis.into_iter().map(|vector| vector.0.into_iter().exactly_one().ok()).collect()
}

/// Whether no leading monomial divides any other term. `leads` ascend, and a divisor is never
/// greater than its multiple.
fn is_reduced(ring: &Ring, basis: &[Polynomial], leads: &[Monomial]) -> bool {
    let divisible = |by: &[Monomial], term| by.iter().any(|&lead| ring.divides(lead, term));
    let tails = basis.iter().flat_map(|element| &element.terms()[1..]);
    let tails: FxHashSet<Monomial> = tails.map(|term| term.monomial).collect();
    !leads.iter().enumerate().any(|(index, &lead)| divisible(&leads[..index], lead))
        && !tails.into_iter().any(|monomial| divisible(leads, monomial))
}

/// Schoolbook division by a monic basis, within a budget.
struct Divider<'a> {
    ring: &'a Ring,
    basis: &'a [Polynomial],
    leads: &'a [Monomial],
    steps: usize,
}

impl Divider<'_> {
    /// Whether the remainder is zero, or `None` if the budget or the ring's degrees run out.
    fn divides_out(&mut self, polynomial: &Polynomial) -> Option<bool> {
        let (ring, field) = (self.ring, self.ring.field());
        let mut rest: BTreeMap<Monomial, u64> =
            polynomial.terms().iter().map(|term| (term.monomial, term.coefficient)).collect();
        while let Some((monomial, factor)) = rest.pop_last() {
            if factor == 0 {
                continue;
            }
            let Some(index) = self.leads.iter().position(|&lead| ring.divides(lead, monomial))
            else {
                return Some(false);
            };
            let terms = self.basis[index].terms();
            self.steps = self.steps.checked_sub(terms.len())?;
            let quotient = monomial.exact_quotient(self.leads[index]);
            for term in &terms[1..] {
                let entry = rest.entry(ring.product(quotient, term.monomial).ok()?).or_default();
                *entry = field.sub(*entry, field.mul(factor, term.coefficient));
            }
        }
        Some(true)
    }
}

fn ensure(holds: bool, otherwise: &str) -> Result<(), BackendError> {
    if holds { Ok(()) } else { Err(wrong(otherwise)) }
}

fn wrong(cause: &str) -> BackendError {
    BackendError::WrongAnswer(cause.to_owned())
}

#[cfg(test)]
mod tests {
    use triskelia_syntax::system::{System, read_system};

    use super::*;

    fn system(polynomials: &str) -> System {
        read_system(&format!("x,y\n7\n{polynomials}"), 0).unwrap()
    }

    /// What is said of `basis` as an answer for the ideal of x² − y and x·y − 1.
    fn verdict(basis: &str) -> Result<bool, BackendError> {
        let System { ring, polynomials, .. } = system("x^2-y, x*y-1");
        let answer = system(basis).polynomials.into_iter().map(Vector::from).collect();
        let basis = checked_basis(&ring, &polynomials, vec![answer])?;
        confirm_natively(ring, Module::ideal(polynomials), &basis, Duration::from_secs(600))
    }

    #[test]
    fn each_fault_is_named() {
        assert_eq!(verdict("y^2-x, x*y-1, x^2-y"), Ok(true));
        for (basis, cause) in [
            ("0, y^2-x, x*y-1, x^2-y", "the basis holds a zero"),
            ("2*y^2-2*x, x*y-1, x^2-y", "the basis is not monic"),
            ("x*y-1, y^2-x, x^2-y", "the leading terms do not ascend"),
            ("y^2-x, x*y-1, x^2-y+x*y-1", "the basis is not reduced"),
            ("y^2-x, x*y-1, x^2-y, y^3-1", "the basis is not reduced"),
            ("y^2-x, x*y-2, x^2-y", "polynomial 2 does not reduce to zero"),
            ("x*y-1, x^2-y", "the basis differs from the native backend's"),
            ("1", "the basis differs from the native backend's"),
        ] {
            assert_eq!(verdict(basis), Err(wrong(cause)), "{basis}");
        }
    }

    #[test]
    fn the_answer_is_one_basis_of_rank_one() {
        for answer in [vec![], vec![vec![], vec![]], vec![vec![Vector::unit(2, 0)]]] {
            let verdict = checked_basis(&system("x").ring, &[], answer);
            assert_eq!(verdict, Err(wrong("it is not one basis of an ideal")));
        }
    }
}
