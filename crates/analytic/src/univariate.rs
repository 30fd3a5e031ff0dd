//! Polynomials and fractions in one variable, modulo a prime.

use triskelia_field::PrimeField;

/// The coefficients in ascending order, the last of which is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Univariate {
    pub(crate) field: PrimeField,
    pub(crate) coefficients: Vec<u64>,
}

/// Polynomials are sampled at integers below this.
pub(crate) const NODES: usize = 4096;

/// Interpolates at small integers, whose differences have their inverses in a table.
pub(crate) struct Interpolator {
    field: PrimeField,
    inverses: Vec<u64>,
}

impl Interpolator {
    /// For a prime above [`NODES`].
    pub(crate) fn new(field: PrimeField) -> Self {
        let (prime, mut inverses) = (field.prime(), vec![0, 1]);
        for n in 2..NODES as u64 {
            inverses.push(field.mul(prime - prime / n, inverses[(prime % n) as usize]));
        }
        Self { field, inverses }
    }

    pub(crate) fn inverse(&self, n: usize) -> u64 {
        self.inverses[n]
    }

    /// Turns the values at the ascending `nodes` into coefficients, in place.
    pub(crate) fn in_place(&self, nodes: &[usize], values: &mut [u64]) {
        let (field, count) = (self.field, values.len());
        for order in 1..count {
            for at in (order..count).rev() {
                let inverse = self.inverses[nodes[at] - nodes[at - order]];
                values[at] = field.mul(field.sub(values[at], values[at - 1]), inverse);
            }
        }
        for order in (1..count).rev() {
            let node = nodes[order - 1] as u64;
            for at in order..count {
                values[at - 1] = field.sub(values[at - 1], field.mul(node, values[at]));
            }
        }
    }

    /// The polynomial of least degree with these values.
    pub(crate) fn polynomial(&self, nodes: &[usize], mut values: Vec<u64>) -> Univariate {
        self.in_place(nodes, &mut values);
        Univariate::new(self.field, values)
    }
}

impl Univariate {
    pub(crate) fn new(field: PrimeField, mut coefficients: Vec<u64>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|&c| c != 0).map_or(0, |at| at + 1));
        Self { field, coefficients }
    }

    /// The monic polynomial whose roots are `nodes`.
    pub(crate) fn with_roots(field: PrimeField, nodes: &[usize]) -> Self {
        let factor = |&node: &usize| Self::new(field, vec![field.neg(node as u64), 1]);
        nodes.iter().map(factor).fold(Self::new(field, vec![1]), |all, next| all.times(&next))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// That of zero counts as 0.
    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub(crate) fn scaled(mut self, by: u64) -> Self {
        self.coefficients.iter_mut().for_each(|value| *value = self.field.mul(*value, by));
        self
    }

    pub(crate) fn monic(self) -> Self {
        let scale = self.inverse_of_leading();
        self.scaled(scale)
    }

    fn inverse_of_leading(&self) -> u64 {
        self.coefficients.last().and_then(|&last| self.field.inverse(last)).unwrap_or(1)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let mut values = self.coefficients.clone();
        values.resize(values.len().max(other.coefficients.len()), 0);
        for (value, &less) in values.iter_mut().zip(&other.coefficients) {
            *value = self.field.sub(*value, less);
        }
        Self::new(self.field, values)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let field = self.field;
        let mut product = vec![0; self.coefficients.len() + other.coefficients.len()];
        for (shift, &left) in self.coefficients.iter().enumerate() {
            for (value, &right) in product[shift..].iter_mut().zip(&other.coefficients) {
                *value = field.add(*value, field.mul(left, right));
            }
        }
        Self::new(field, product)
    }

    /// The quotient and the remainder, for a divisor that is not zero.
    pub(crate) fn divided(&self, divisor: &Self) -> (Self, Self) {
        let (field, degree, scale) = (self.field, divisor.degree(), divisor.inverse_of_leading());
        let mut values = self.coefficients.clone();
        for top in (degree..values.len()).rev() {
            let quotient = field.mul(values[top], scale);
            values[top] = quotient;
            for (value, &part) in values[top - degree..top].iter_mut().zip(&divisor.coefficients) {
                *value = field.sub(*value, field.mul(quotient, part));
            }
        }
        let quotient = values.split_off(degree.min(values.len()));
        (Self::new(field, quotient), Self::new(field, values))
    }

    /// Divides by `factor` as often as that leaves no remainder, and tells how often. Neither zero
    /// nor a constant factor counts.
    pub(crate) fn remove(&mut self, factor: &Self) -> i32 {
        let mut count = 0;
        while (1..=self.degree()).contains(&factor.degree()) {
            let (quotient, remainder) = self.divided(factor);
            if !remainder.is_zero() {
                break;
            }
            (*self, count) = (quotient, count + 1);
        }
        count
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let (mut previous, mut current) = (self.clone(), other.clone());
        while !current.is_zero() {
            let remainder = previous.divided(&current).1;
            previous = std::mem::replace(&mut current, remainder);
        }
        previous.monic()
    }

    pub(crate) fn derivative(&self) -> Self {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        Self::new(self.field, terms.map(|(&value, power)| self.field.mul(value, power)).collect())
    }

    /// The first pair `[r, t]` of Euclid's algorithm, with r = t · self modulo `modulus`, that
    /// `accept` takes.
    fn euclid(&self, modulus: &Self, accept: impl Fn(&Self, &Self) -> bool) -> Option<[Self; 2]> {
        let mut previous = [modulus.clone(), Self::new(self.field, Vec::new())];
        let mut current = [self.clone(), Self::new(self.field, vec![1])];
        while !accept(&current[0], &current[1]) {
            if current[0].is_zero() {
                return None;
            }
            let (quotient, remainder) = previous[0].divided(&current[0]);
            let next = [remainder, previous[1].minus(&quotient.times(&current[1]))];
            previous = std::mem::replace(&mut current, next);
        }
        Some(current)
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let reduced = self.divided(modulus).1;
        let [unit, cofactor] = reduced.euclid(modulus, |rest, _| rest.coefficients.len() == 1)?;
        Some(cofactor.scaled(unit.inverse_of_leading()))
    }

    /// The numerator and the monic denominator of the fraction that has the values of `self` at
    /// the roots of `nodes`, if it is determined with `spare` of them left over.
    pub(crate) fn fraction(&self, nodes: &Self, spare: usize) -> Option<[Self; 2]> {
        let fits = |above: &Self, below: &Self| {
            (!above.is_zero() || below.degree() == 0)
                && above.degree() + below.degree() + spare < nodes.degree()
        };
        let [above, below] = self.euclid(nodes, fits)?;
        let scale = below.inverse_of_leading();
        Some([above.scaled(scale), below.scaled(scale)])
    }
}

/// The fewest coprime monic polynomials of which each of `polynomials` is a product of powers.
pub(crate) fn coprime_basis<'a>(
    polynomials: impl IntoIterator<Item = &'a Univariate>,
) -> Vec<Univariate> {
    let mut basis: Vec<Univariate> = Vec::new();
    for polynomial in polynomials {
        let mut rest = polynomial.clone();
        for known in &basis {
            rest.remove(known);
        }
        // Each pass takes the roots of `rest` once, so the roots in one element of the basis have
        // one multiplicity.
        while rest.degree() > 0 {
            let repeated = rest.gcd(&rest.derivative());
            let mut roots = rest.divided(&repeated).0.monic();
            for index in 0..basis.len() {
                let common = roots.gcd(&basis[index]);
                if common.degree() > 0 {
                    roots = roots.divided(&common).0;
                    let others = basis[index].divided(&common).0;
                    basis[index] = common;
                    basis.extend((others.degree() > 0).then_some(others));
                }
            }
            basis.extend((roots.degree() > 0).then_some(roots));
            rest = repeated;
        }
    }
    basis
}

/// The value at `x` of the polynomial with these ascending coefficients.
pub(crate) fn horner(field: PrimeField, coefficients: &[u64], x: u64) -> u64 {
    coefficients.iter().rev().fold(0, |high, &value| field.add(field.mul(high, x), value))
}
