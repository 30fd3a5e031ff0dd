//! Splitting a polynomial without repeated factors into irreducible ones.
//!
//! It is factorised modulo a prime on a generic line, by the method of Cantor and Zassenhaus. Each
//! product of those factors is then carried off the line by Hensel's lemma, which fails within two
//! orders unless the product is a true factor.

use std::collections::BTreeMap;

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_field::{PrimeField, Random};

use crate::lift::guess;
use crate::polynomial::{Image, Powers};
use crate::univariate::Univariate;
use crate::{Monomial, Polynomial};

/// How many products of the factors on the line are tried.
const MAX_PRODUCTS: usize = 1 << 12;

/// A factor over Q is recognised if its numbers fall this far short of the prime.
const MARGIN: u64 = 1 << 12;

/// A polynomial as polynomials along the line, by the monomial in the coordinates across it.
type Layers = BTreeMap<Monomial, Univariate>;

/// The coordinates z and y, with x = y + direction · z + origin for each variable but z.
struct Frame {
    field: PrimeField,
    axis: usize,
    /// Each other variable, with its direction and origin.
    across: Vec<(usize, [u64; 2])>,
}

/// The factors of `polynomial`: over `modulus`, or else those over Q whose numbers are small
/// enough to be recognised modulo one 63-bit prime.
pub(crate) fn factorise(polynomial: Polynomial, modulus: Option<PrimeField>) -> Vec<Polynomial> {
    let mut large = PrimeField::descending_from(u64::MAX / 2 - (1 << 40));
    let (Some(field), Some(witness)) = (modulus.or_else(|| large.next()), large.next()) else {
        unreachable!("there are primes below 2^63")
    };
    let (mut open, mut irreducible, mut random) = (vec![polynomial], Vec::new(), Random::new(0));
    while let Some(whole) = open.pop() {
        let point = [(); crate::MAX_VARIABLES].map(|()| random.below(witness.prime()));
        let exact = |images: [Image; 2]| match modulus {
            Some(_) => Some(images.map(|image| image.signed(field).1)),
            None => {
                let [left, right] = images.map(|image| guess(&image.monic(field), field, MARGIN));
                let parts = [left?.1, right?.1];
                let at = Powers::new(witness, &point, whole.degree());
                let value = |part: &Polynomial| part.modulo(witness).evaluate(&at);
                (witness.mul(value(&parts[0]), value(&parts[1])) == value(&whole)).then_some(parts)
            }
        };
        match split(&whole, field, &mut random, exact) {
            Some(parts) => open.extend(parts),
            None => irreducible.push(whole),
        }
    }
    irreducible
}

/// The first pair of factors modulo the prime that `exact` accepts.
fn split(
    whole: &Polynomial,
    field: PrimeField,
    random: &mut Random,
    exact: impl Fn([Image; 2]) -> Option<[Polynomial; 2]>,
) -> Option<[Polynomial; 2]> {
    let variables = whole.terms().iter().flat_map(|term| term.0.powers()).map(|power| power.0);
    let mut variables = variables.ordered().dedup();
    let axis = variables.next().filter(|_| whole.degree() > 1)?;
    let across = variables.map(|x| (x, [(); 2].map(|()| random.below(field.prime())))).collect();
    let frame = Frame { field, axis, across };
    let layers = frame.layers(whole.modulo(field));
    let line = layers.get(&Monomial::ONE).filter(|line| line.degree() == whole.degree())?;
    let pieces =
        (line.gcd(&line.derivative()).degree() == 0).then(|| irreducibles(line, random))?;
    let products = (1..=pieces.len() / 2).flat_map(|size| pieces.iter().combinations(size));
    products.take(MAX_PRODUCTS).find_map(|chosen| {
        let first = chosen[1..].iter().fold(chosen[0].clone(), |all, next| all.times(next));
        exact(hensel(&layers, first)?.map(|layers| frame.image(layers)))
    })
}

impl Frame {
    fn layers(&self, mut image: Image) -> Layers {
        let (field, z) = (self.field, Monomial::ONE.with(self.axis, 1));
        for &(x, [direction, origin]) in &self.across {
            image = image.shifted(field, x, direction, z).shifted(field, x, origin, Monomial::ONE);
        }
        let mut layers = BTreeMap::<Monomial, Vec<u64>>::new();
        for (monomial, value) in image.0 {
            let layer = layers.entry(monomial.with(self.axis, 0)).or_default();
            let power = monomial.exponent(self.axis);
            layer.resize(layer.len().max(power + 1), 0);
            layer[power] = value;
        }
        layers.into_iter().map(|(key, layer)| (key, Univariate::new(field, layer))).collect()
    }

    fn image(&self, layers: Layers) -> Image {
        let (field, z) = (self.field, Monomial::ONE.with(self.axis, 1));
        let image = Image::new(layers.into_iter().flat_map(|(key, layer)| {
            let terms = layer.coefficients.into_iter().enumerate();
            terms.map(move |(power, value)| (key.with(self.axis, power), value))
        }));
        self.across.iter().fold(image, |image, &(x, shifts)| {
            let [direction, origin] = shifts.map(|shift| field.neg(shift));
            image.shifted(field, x, direction, z).shifted(field, x, origin, Monomial::ONE)
        })
    }
}

/// The two factors of `whole` of which one is `first` on the line, if there are any.
fn hensel(whole: &Layers, first: Univariate) -> Option<[Layers; 2]> {
    let second = whole[&Monomial::ONE].divided(&first).0;
    let (inverse, degrees) = (second.inverse_modulo(&first)?, [first.degree(), second.degree()]);
    let zero = Univariate::new(first.field, Vec::new());
    // The layers of each order, for both factors.
    let mut orders = vec![[&first, &second].map(|part| vec![(Monomial::ONE, part.clone())])];
    for order in 1..=degrees[0] + degrees[1] {
        let own = whole.iter().filter(|(key, _)| key.degree() == order);
        let mut missing: Layers = own.map(|(&key, layer)| (key, layer.clone())).collect();
        for lower in 1..order {
            for (left, right) in
                orders[lower][0].iter().cartesian_product(&orders[order - lower][1])
            {
                let layer = missing.entry(left.0.times(right.0)).or_insert_with(|| zero.clone());
                *layer = layer.minus(&left.1.times(&right.1));
            }
        }
        let mut next = [Vec::new(), Vec::new()];
        for (key, layer) in missing {
            let left = layer.times(&inverse).divided(&first).1;
            let right = layer.minus(&left.times(&second)).divided(&first).0;
            for (side, part) in [left, right].into_iter().enumerate() {
                if !part.is_zero() {
                    (part.degree() + order <= degrees[side])
                        .then(|| next[side].push((key, part)))?;
                }
            }
        }
        orders.push(next);
    }
    Some([0, 1].map(|side| orders.iter().flat_map(|order| order[side].clone()).collect()))
}

/// The monic irreducible factors of a polynomial that has none twice.
fn irreducibles(polynomial: &Univariate, random: &mut Random) -> Vec<Univariate> {
    let field = polynomial.field;
    let (x, one) = (Univariate::new(field, vec![0, 1]), Univariate::new(field, vec![1]));
    let (mut rest, mut frobenius, mut found) = (polynomial.clone().monic(), x.clone(), Vec::new());
    for degree in 1.. {
        if rest.degree() < 2 * degree {
            break;
        }
        // x^(p^d) − x is the product of the irreducible polynomials whose degrees divide d.
        frobenius = power(&frobenius, field.prime(), &rest);
        let mut open = vec![rest.gcd(&frobenius.minus(&x))];
        rest = rest.divided(&open[0]).0;
        while let Some(product) = open.pop() {
            if product.degree() <= degree {
                found.extend((product.degree() > 0).then_some(product));
                continue;
            }
            // The norm of a random element is a square modulo about half of the factors.
            let drawn = (0..product.degree()).map(|_| random.below(field.prime())).collect();
            let mut conjugate = Univariate::new(field, drawn);
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = power(&conjugate, field.prime(), &product);
                norm = norm.times(&conjugate).divided(&product).1;
            }
            let half = product.gcd(&power(&norm, field.prime() / 2, &product).minus(&one));
            open.extend([product.divided(&half).0, half]);
        }
    }
    found.extend((rest.degree() > 0).then_some(rest));
    found
}

fn power(base: &Univariate, exponent: u64, modulus: &Univariate) -> Univariate {
    (0..exponent.ilog2()).rev().fold(base.divided(modulus).1, |power, bit| {
        let square = power.times(&power).divided(modulus).1;
        if exponent >> bit & 1 == 1 { square.times(base).divided(modulus).1 } else { square }
    })
}
