//! Running modulo a prime, with one reduction for each sum.
//!
//! A residue x is held as x·2⁶⁴ mod p, in Montgomery's form. A sum is held in 128 bits, below
//! p·2⁶⁴. A term adds at most that much again, which fits as p < 2⁶³, and one subtraction from the
//! upper word restores the bound.

use triskelia_field::PrimeField;

use super::{Halt, Machine, Watch};
use crate::Executable;

#[derive(Clone, Copy)]
struct Montgomery {
    field: PrimeField,
    /// 1/p modulo 2⁶⁴.
    inverse_prime: u64,
    /// 2¹²⁸ modulo p.
    square: u64,
}

impl Montgomery {
    fn new(field: PrimeField) -> Self {
        let prime = field.prime();
        // An odd number is its own inverse modulo 8, and each step doubles the bits.
        let step =
            |inverse: u64, _| inverse.wrapping_mul(2_u64.wrapping_sub(prime.wrapping_mul(inverse)));
        let shift = field.add(field.reduce(u64::MAX), 1);
        Self { field, inverse_prime: (0..5).fold(prime, step), square: field.mul(shift, shift) }
    }

    /// `sum`/2⁶⁴ modulo p, for a sum below p·2⁶⁴.
    #[inline(always)]
    fn reduce(&self, sum: u128) -> u64 {
        let multiple = (sum as u64).wrapping_mul(self.inverse_prime);
        let below = (u128::from(multiple) * u128::from(self.field.prime())) >> 64;
        self.field.sub((sum >> 64) as u64, below as u64)
    }

    fn encode(&self, residue: u64) -> u64 {
        self.reduce(u128::from(residue) * u128::from(self.square))
    }

    /// ±`number`, in `0..=p`.
    #[inline(always)]
    fn term(&self, number: u64, negate: bool) -> u64 {
        std::hint::select_unpredictable(negate, self.field.prime() - number, number)
    }

    #[inline(always)]
    fn bounded(&self, sum: u128) -> u128 {
        let upper = (sum >> 64) as u64;
        u128::from(upper.min(upper.wrapping_sub(self.field.prime()))) << 64 | u128::from(sum as u64)
    }
}

impl Machine for Montgomery {
    type Number = u64;
    type Sum = u128;

    #[inline(always)]
    fn start(&self, term: &u64, negate: bool) -> u128 {
        self.add(0, term, negate)
    }

    #[inline(always)]
    fn start_product(&self, a: &u64, b: &u64, negate: bool) -> u128 {
        u128::from(self.term(*a, negate)) * u128::from(*b)
    }

    #[inline(always)]
    fn add(&self, sum: u128, term: &u64, negate: bool) -> u128 {
        self.bounded(sum + (u128::from(self.term(*term, negate)) << 64))
    }

    #[inline(always)]
    fn add_product(&self, sum: u128, a: &u64, b: &u64, negate: bool) -> u128 {
        self.bounded(sum + self.start_product(a, b, negate))
    }

    #[inline(always)]
    fn total(&mut self, sum: u128) -> u64 {
        self.reduce(sum)
    }

    #[inline(always)]
    fn signed(&self, number: &u64, negate: bool) -> u64 {
        (self.start(number, negate) >> 64) as u64
    }

    fn inverse(&mut self, number: &u64) -> Option<u64> {
        self.field.inverse(*number).map(|inverse| self.encode(self.encode(inverse)))
    }

    #[inline(always)]
    fn vanishes(&self, number: &u64) -> bool {
        *number == 0
    }
}

impl Executable {
    /// The outputs in `field`, for inputs in `0..p`.
    ///
    /// # Panics
    /// If there is not one number for each input.
    pub fn run_modulo(
        &self,
        field: PrimeField,
        inputs: &[u64],
        watch: Watch<'_>,
    ) -> Result<Vec<u64>, Halt> {
        let mut machine = Montgomery::new(field);
        let constant = |value| field.rational(value).map(|residue| machine.encode(residue));
        let constants = self.constants.iter().map(constant).collect();
        let inputs: Vec<u64> = inputs.iter().map(|&input| machine.encode(input)).collect();
        let outputs = self.run_once(&mut machine, constants, &inputs, watch)?;
        Ok(outputs.into_iter().map(|output| machine.reduce(output.into())).collect())
    }
}
