//! Running a kernel on the vector registers that this processor has.

#[cfg(target_arch = "x86_64")]
mod x86;

use crate::{Float, Lanes};

/// Work that is written once for any vector type.
///
/// Only code that is inlined into [`Self::run`] uses the vector instructions. So mark it, and what
/// it calls, `#[inline(always)]`, and keep closures and iterator adapters out of its hot loops.
pub trait Kernel {
    /// What the work gives.
    type Output;

    /// Does the work with vectors of the type `V`.
    fn run<V: Float>(self) -> Self::Output;
}

/// Runs `kernel` on the fastest vectors of four numbers.
pub fn on_four_lanes<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(processor) = x86::Processor::detect() {
        return processor.on_four_lanes(kernel);
    }
    kernel.run::<Lanes<4>>()
}

/// Runs `kernel` on the fastest vectors of eight numbers.
pub fn on_eight_lanes<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(processor) = x86::Processor::detect() {
        return processor.on_eight_lanes(kernel);
    }
    kernel.run::<Lanes<8>>()
}
