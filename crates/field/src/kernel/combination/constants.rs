//! What the kernels for p < 2^31 work out once for a prime.

use crate::kernel::RowKernel;

#[derive(Clone, Copy, Debug)]
pub struct Constants {
    pub(super) kernel: RowKernel,
    /// 2^32 mod p.
    pub(super) wrap: u32,
    /// How many products fit between folds.
    pub(super) run: usize,
    #[cfg(target_arch = "x86_64")]
    pub(super) montgomery: Montgomery,
}

/// What the last reduction of a sum needs.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub(super) struct Montgomery {
    /// 2^64 mod p.
    pub(super) double_wrap: u32,
    /// 1/p mod 2^32.
    pub(super) inverse: u32,
}

#[cfg(target_arch = "x86_64")]
impl Montgomery {
    pub(super) fn new(field: crate::PrimeField) -> Self {
        let (prime, wrap) = (field.prime() as u32, field.reduce(1 << 32));
        // An odd number is its own inverse to three bits, and each Newton step doubles that.
        let step = |x: u32, _| x.wrapping_mul(2_u32.wrapping_sub(prime.wrapping_mul(x)));
        Self { double_wrap: field.mul(wrap, wrap) as u32, inverse: (0..4).fold(prime, step) }
    }
}
