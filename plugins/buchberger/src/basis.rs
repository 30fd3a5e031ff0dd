//! Buchberger's algorithm for modules, with the chain criterion.

use std::collections::{BTreeSet, HashSet};

use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Term, Vector};
use triskelia_backend::{DividedTarget, Module};

use crate::element::Element;

/// A monic element of the basis, and its leading term.
struct Member {
    element: Element,
    lead: Monomial,
    position: usize,
}

/// A Gröbner basis, and the syzygies found on the way to it.
pub(crate) struct Basis<'a> {
    ring: &'a Ring,
    members: Vec<Member>,
    /// How many cofactors each element carries.
    cofactors: usize,
    /// A basis of the syzygies that are known beforehand, which keeps the cofactors from swelling.
    trivial: Option<Box<Self>>,
    /// The cofactors of all that reduced to zero. By Schreyer's theorem they span the other syzygies.
    syzygies: Vec<Vector>,
    /// The pairs that wait, by the least common multiple of their leading monomials.
    pairs: BTreeSet<(Monomial, usize, usize)>,
    treated: HashSet<(usize, usize)>,
}

impl<'a> Basis<'a> {
    /// A basis that is good for normal forms alone.
    pub(crate) fn plain(ring: &'a Ring, module: &Module) -> Result<Self, ExponentOverflow> {
        Self::complete(ring, module, 0, None)
    }

    /// A basis that also gives lifts and syzygies, as far as the first `count` generators go.
    pub(crate) fn with_cofactors(
        ring: &'a Ring,
        module: &Module,
        count: usize,
    ) -> Result<Self, ExponentOverflow> {
        let trivial =
            Self::plain(ring, &Module::new(count.max(1), trivial_syzygies(module, count, ring)))?;
        Self::complete(ring, module, count, Some(Box::new(trivial)))
    }

    fn complete(
        ring: &'a Ring,
        module: &Module,
        cofactors: usize,
        trivial: Option<Box<Self>>,
    ) -> Result<Self, ExponentOverflow> {
        let (members, syzygies, pairs, treated) = Default::default();
        let mut basis = Self { ring, members, cofactors, trivial, syzygies, pairs, treated };
        let lead = |vector: &Vector| vector.leading().map(|(term, _)| term.monomial);
        let mut generators: Vec<_> = module.generators.iter().enumerate().collect();
        generators.sort_by_key(|(_, vector)| lead(vector));
        for (index, generator) in generators {
            // A generator waits its turn as a pair does, so that a redundant one reduces to zero.
            basis.treat_pairs(|lcm| Some(lcm) <= lead(generator))?;
            let cofactors = Vector::unit(cofactors, index);
            basis.insert(Element { vector: generator.clone(), cofactors })?;
        }
        basis.treat_pairs(|_| true)?;
        Ok(basis)
    }

    fn treat_pairs(&mut self, is_due: impl Fn(Monomial) -> bool) -> Result<(), ExponentOverflow> {
        while let Some(&(lcm, first, second)) = self.pairs.first().filter(|pair| is_due(pair.0)) {
            self.pairs.pop_first();
            if !self.is_chained(lcm, first, second) {
                let (left, right) = (self.raised(first, lcm)?, self.raised(second, lcm)?);
                self.insert(left.minus(self.ring, &right))?;
            }
            self.treated.extend([(first, second), (second, first)]);
        }
        Ok(())
    }

    /// The multiple of a member whose leading monomial is `lcm`.
    fn raised(&self, index: usize, lcm: Monomial) -> Result<Element, ExponentOverflow> {
        let Member { element, lead, .. } = &self.members[index];
        element.times(self.ring, Term { coefficient: 1, monomial: lcm.exact_quotient(*lead) })
    }

    /// Whether the pair follows from two treated pairs with a third member.
    fn is_chained(&self, lcm: Monomial, first: usize, second: usize) -> bool {
        self.members.iter().enumerate().any(|(third, member)| {
            self.ring.divides(member.lead, lcm)
                && self.treated.contains(&(first, third))
                && self.treated.contains(&(second, third))
        })
    }

    /// Reduces `element`, and keeps what is left as a member or as a syzygy.
    fn insert(&mut self, element: Element) -> Result<(), ExponentOverflow> {
        let mut element = self.reduce(element)?;
        if let Some(trivial) = &self.trivial {
            element.cofactors = trivial.reduce(Element::plain(&element.cofactors))?.vector;
        }
        let Some((Term { monomial: lead, coefficient }, position)) = element.vector.leading()
        else {
            if !element.cofactors.is_zero() {
                self.syzygies.push(element.cofactors);
            }
            return Ok(());
        };
        for (index, member) in self.members.iter().enumerate() {
            if member.position == position {
                self.pairs.insert((self.ring.lcm(member.lead, lead)?, index, self.members.len()));
            }
        }
        let coefficient = self.ring.field().inverse(coefficient).expect("a term is not zero");
        let element = element.times(self.ring, Term { coefficient, monomial: Monomial::ONE })?;
        self.members.push(Member { element, lead, position });
        Ok(())
    }

    /// Subtracts multiples of members until no leading term divides any term.
    pub(crate) fn reduce(&self, mut element: Element) -> Result<Element, ExponentOverflow> {
        let mut remainder = vec![Vec::new(); element.vector.rank()];
        while let Some((term, position)) = element.vector.leading() {
            if let Some(member) = self.least_divisor(term.monomial, position) {
                let factor = Term { monomial: term.monomial.exact_quotient(member.lead), ..term };
                element = element.minus(self.ring, &member.element.times(self.ring, factor)?);
            } else {
                remainder[position].push(term);
                let part = &mut element.vector.0[position];
                *part = Polynomial::from_descending(part.terms()[1..].to_vec());
            }
        }
        let vector = Vector(remainder.into_iter().map(Polynomial::from_descending).collect());
        Ok(Element { vector, ..element })
    }

    fn least_divisor(&self, monomial: Monomial, position: usize) -> Option<&Member> {
        let divides = |member: &&Member| {
            member.position == position && self.ring.divides(member.lead, monomial)
        };
        self.members.iter().filter(divides).min_by_key(|member| member.lead)
    }

    /// The reduced basis, by ascending leading term.
    pub(crate) fn reduced(&self) -> Result<Vec<Vector>, ExponentOverflow> {
        let is_minimal = |member: &&Member| {
            let least = self.least_divisor(member.lead, member.position);
            least.is_some_and(|least| least.lead == member.lead)
        };
        let mut minimal: Vec<&Member> = self.members.iter().filter(is_minimal).collect();
        minimal.sort_by_key(|member| (member.lead, std::cmp::Reverse(member.position)));
        // Each vector of the reduced basis is its leading term less that term's normal form.
        let with_reduced_tail = |member: &Member| {
            let mut lead = Vector::zero(member.element.vector.rank());
            lead.0[member.position] = Polynomial::term(1, member.lead);
            Ok(self.ring.sub_vectors(&lead, &self.reduce(Element::plain(&lead))?.vector))
        };
        minimal.into_iter().map(with_reduced_tail).collect()
    }

    /// Cofactors of the generators that give `target`, if it is in the module.
    pub(crate) fn lift(&self, target: &Vector) -> Result<Option<Vector>, ExponentOverflow> {
        // What must be added to −target to reach zero is the target.
        let vector = self.ring.sub_vectors(&Vector::zero(target.rank()), target);
        let rest = self.reduce(Element { vector, cofactors: Vector::zero(self.cofactors) })?;
        Ok(rest.vector.is_zero().then_some(rest.cofactors))
    }

    /// Vectors that span the syzygies of the generators.
    pub(crate) fn into_syzygies(self) -> Vec<Vector> {
        let trivial = self.trivial.into_iter().flat_map(|trivial| trivial.members);
        trivial.map(|member| member.element.vector).chain(self.syzygies).collect()
    }

    /// The remainder and the minimal cofactors of each target.
    pub(crate) fn divide(
        mut self,
        targets: &[Vector],
    ) -> Result<Vec<DividedTarget>, ExponentOverflow> {
        let mut relations = self.trivial.take();
        if let Some(relations) = &mut relations {
            for syzygy in &self.syzygies {
                relations.insert(Element::plain(syzygy))?;
                relations.treat_pairs(|_| true)?;
            }
        }
        let divide = |target: &Vector| {
            let zero = Vector::zero(self.cofactors);
            let rest = self.reduce(Element { vector: target.clone(), cofactors: zero.clone() })?;
            let mut cofactors = Element::plain(&self.ring.sub_vectors(&zero, &rest.cofactors));
            if let Some(relations) = &relations {
                cofactors = relations.reduce(cofactors)?;
            }
            Ok(DividedTarget::new(rest.vector, cofactors.vector))
        };
        targets.iter().map(divide).collect()
    }
}

/// The syzygies `f·g − g·f` of an ideal, cut down to the first `count` generators.
fn trivial_syzygies(module: &Module, count: usize, ring: &Ring) -> Vec<Vector> {
    let all = if module.rank == 1 { module.generators.len() } else { 0 };
    let syzygy = |first: usize, second: usize| {
        let mut syzygy = Vector::zero(all);
        syzygy.0[first] = module.generators[second].0[0].clone();
        syzygy.0[second] = ring.sub(&Polynomial::ZERO, &module.generators[first].0[0]);
        syzygy.0.truncate(count);
        syzygy
    };
    let pairs =
        (0..all).flat_map(|second| (0..second.min(count)).map(move |first| (first, second)));
    pairs.map(|(first, second)| syzygy(first, second)).collect()
}
