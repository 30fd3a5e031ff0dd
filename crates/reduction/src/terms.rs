//! Sums of polynomial numerators over products of denominators.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use triskelia_algebra::{Polynomial, Ring};

use crate::{Arithmetic, Image};

/// Indices into a table of denominators, ascending, with a repeated denominator listed again.
pub(crate) type Product = SmallVec<[u32; 8]>;

/// The non-zero numerator of each carried factor, by ascending factor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numerators<P>(pub(crate) SmallVec<[(u32, P); 1]>);

impl<P: Image> Numerators<P> {
    pub(crate) fn add(
        &mut self,
        arithmetic: &impl Arithmetic<Polynomial = P>,
        carried: u32,
        numerator: P,
    ) {
        match self.0.binary_search_by_key(&carried, |known| known.0) {
            Err(_) if numerator.image().is_zero() => {}
            Err(index) => self.0.insert(index, (carried, numerator)),
            Ok(index) => {
                self.0[index].1 = arithmetic.add(&self.0[index].1, &numerator);
                if self.0[index].1.image().is_zero() {
                    self.0.remove(index);
                }
            }
        }
    }

    pub(crate) fn merge(&mut self, arithmetic: &impl Arithmetic<Polynomial = P>, other: Self) {
        if self.0.is_empty() {
            *self = other;
        } else {
            other
                .0
                .into_iter()
                .for_each(|(carried, numerator)| self.add(arithmetic, carried, numerator));
        }
    }
}

/// `Σ carried · numerator / Π denominators`, with the polynomials of any [`Arithmetic`].
///
/// Denominators are indices into a table that the caller keeps. A carried factor is a constant
/// that is known here only by its number.
#[derive(Clone, Debug, Default)]
pub struct Quotients<P> {
    pub(crate) products: FxHashMap<Product, Numerators<P>>,
}

impl<P: Image> Quotients<P> {
    /// Adds a term. The denominators may come in any order, a repeated one listed again.
    pub fn add(
        &mut self,
        arithmetic: &impl Arithmetic<Polynomial = P>,
        denominators: &[u32],
        carried: u32,
        numerator: P,
    ) {
        let mut product = Product::from_slice(denominators);
        product.sort_unstable();
        self.products.entry(product).or_default().add(arithmetic, carried, numerator);
    }

    /// Adds every term of `other`.
    pub fn merge(&mut self, arithmetic: &impl Arithmetic<Polynomial = P>, mut other: Self) {
        if other.products.len() > self.products.len() {
            std::mem::swap(self, &mut other);
        }
        for (product, numerators) in other.products {
            self.products.entry(product).or_default().merge(arithmetic, numerators);
        }
    }

    /// How many distinct products of denominators have been added, even if they cancelled since.
    pub fn products(&self) -> usize {
        self.products.len()
    }

    /// Each non-zero term as its ascending denominators, its carried factor and its numerator,
    /// in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (&[u32], u32, &P)> {
        self.products.iter().flat_map(|(product, numerators)| {
            numerators
                .0
                .iter()
                .map(|(carried, numerator)| (product.as_slice(), *carried, numerator))
        })
    }
}

/// [`Quotients`] modulo a prime.
#[derive(Clone, Debug, Default)]
pub struct Terms(pub(crate) Quotients<Polynomial>);

impl Terms {
    /// The empty sum.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`Quotients::add`].
    pub fn add(&mut self, ring: &Ring, denominators: &[u32], carried: u32, numerator: Polynomial) {
        self.0.add(ring, denominators, carried, numerator);
    }

    /// As [`Quotients::merge`].
    pub fn merge(&mut self, ring: &Ring, other: Self) {
        self.0.merge(ring, other.0);
    }

    /// As [`Quotients::products`].
    pub fn products(&self) -> usize {
        self.0.products()
    }

    /// As [`Quotients::iter`].
    pub fn iter(&self) -> impl Iterator<Item = (&[u32], u32, &Polynomial)> {
        self.0.iter()
    }
}

impl PartialEq for Terms {
    fn eq(&self, other: &Self) -> bool {
        let within = |Self(small): &Self, Self(large): &Self| {
            let mut products =
                small.products.iter().filter(|(_, numerators)| !numerators.0.is_empty());
            products.all(|(product, numerators)| large.products.get(product) == Some(numerators))
        };
        within(self, other) && within(other, self)
    }
}
