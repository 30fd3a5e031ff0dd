//! Arithmetic modulo an odd prime chosen at run time.

use num_bigint::{BigInt, Sign};

use crate::Rational;

/// Why a number cannot be the modulus of a [`PrimeField`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModulusError {
    /// The number is 0, 1 or composite.
    #[error("the modulus {0} is not prime")]
    NotPrime(u64),
    /// The kinematics divide by two.
    #[error("the modulus must be an odd prime, not 2")]
    Two,
    /// A sum of two elements must fit in 64 bits.
    #[error("the modulus {0} is too large: it must be below 2^63")]
    TooLarge(u64),
}

/// The field Z_p. Its methods take and return values in `0..p` unless they say otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    prime: u64,
    /// ⌊2^64 / p⌋, for Barrett reduction.
    reciprocal: u64,
}

impl PrimeField {
    /// The field of `prime` elements, for an odd prime below 2^63.
    pub fn new(prime: u64) -> Result<Self, ModulusError> {
        if prime >> 63 != 0 {
            Err(ModulusError::TooLarge(prime))
        } else if prime == 2 {
            Err(ModulusError::Two)
        } else if !primal_check::miller_rabin(prime) {
            Err(ModulusError::NotPrime(prime))
        } else {
            Ok(Self { prime, reciprocal: u64::MAX / prime })
        }
    }

    /// The fields whose primes lie below `bound`, largest first.
    pub fn descending_from(bound: u64) -> impl Iterator<Item = Self> {
        (3..bound.min(1 << 63)).rev().filter(|n| n % 2 == 1).filter_map(|n| Self::new(n).ok())
    }

    /// The characteristic p.
    #[inline]
    pub fn prime(self) -> u64 {
        self.prime
    }

    /// Any `u64` modulo p.
    #[inline]
    pub fn reduce(self, value: u64) -> u64 {
        // The reciprocal is short of 2^64/p by less than one, so the quotient is short by at
        // most one and the remainder is below 2p.
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        self.reduce_once(value - quotient * self.prime)
    }

    /// Maps `0..2p` to `0..p`.
    #[inline]
    pub(crate) fn reduce_once(self, value: u64) -> u64 {
        value.min(value.wrapping_sub(self.prime))
    }

    /// A signed integer modulo p.
    #[inline]
    pub fn integer(self, value: i64) -> u64 {
        let magnitude = self.reduce(value.unsigned_abs());
        if value < 0 { self.neg(magnitude) } else { magnitude }
    }

    /// An integer of any size modulo p.
    pub(crate) fn big_integer(self, value: &BigInt) -> u64 {
        let magnitude = value.iter_u64_digits().rev().fold(0, |high: u64, digit| {
            ((u128::from(high) << 64 | u128::from(digit)) % u128::from(self.prime)) as u64
        });
        if value.sign() == Sign::Minus { self.neg(magnitude) } else { magnitude }
    }

    /// A rational modulo p, or `None` if p divides its denominator.
    pub fn rational(self, value: &Rational) -> Option<u64> {
        let numerator = self.big_integer(value.numer());
        if value.is_integer() {
            return Some(numerator);
        }
        Some(self.mul(numerator, self.inverse(self.big_integer(value.denom()))?))
    }

    /// The representative of `value` between −p/2 and p/2.
    pub fn signed(self, value: u64) -> i64 {
        if value > self.prime / 2 { value as i64 - self.prime as i64 } else { value as i64 }
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.reduce_once(a + b)
    }

    /// `a − b`.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.reduce_once(a + self.prime - b)
    }

    /// `−a`.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a · b`.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        if self.prime >> 32 == 0 {
            self.reduce(a * b)
        } else {
            (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
        }
    }

    /// `base` to the power `exponent`, with 0⁰ = 1.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// `1/a`, or `None` for zero.
    pub fn inverse(self, a: u64) -> Option<u64> {
        if a == 0 {
            return None;
        }
        // Euclid's algorithm. The Bézout coefficients never exceed p in size.
        let (mut previous, mut current) = (self.prime, a);
        let (mut previous_factor, mut factor) = (0_i64, 1_i64);
        while current != 1 {
            let quotient = previous / current;
            (previous, current) = (current, previous % current);
            (previous_factor, factor) = (factor, previous_factor - quotient as i64 * factor);
        }
        Some(self.integer(factor))
    }

    /// One of the square roots of `a`, or `None` if it has none (Tonelli and Shanks).
    pub fn sqrt(self, a: u64) -> Option<u64> {
        let is_square = |x: u64| self.pow(x, self.prime / 2) <= 1;
        if a == 0 || !is_square(a) {
            return (a == 0).then_some(0);
        }
        let mut order = (self.prime - 1).trailing_zeros();
        let odd = (self.prime - 1) >> order;
        let mut generator = self.pow((2..self.prime).find(|&z| !is_square(z))?, odd);
        // root² = a · excess throughout, and the order of excess falls at each step.
        let (mut root, mut excess) = (self.pow(a, odd.div_ceil(2)), self.pow(a, odd));
        while excess != 1 {
            let excess_order = (1..order).find(|&k| self.pow(excess, 1 << k) == 1)?;
            let correction = self.pow(generator, 1 << (order - excess_order - 1));
            generator = self.mul(correction, correction);
            root = self.mul(root, correction);
            excess = self.mul(excess, generator);
            order = excess_order;
        }
        Some(root)
    }
}
