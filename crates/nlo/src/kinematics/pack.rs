//! One number for each of eight events.

use triskelia_numbers::{Float, Kernel, Lanes, on_eight_lanes};

/// The events in a pack.
pub(crate) const WIDTH: usize = 8;

/// A number for each event.
pub(crate) type Pack = Lanes<WIDTH>;

pub(crate) const ZERO: Pack = all(0.0);
pub(crate) const ONE: Pack = all(1.0);

/// The same number for each event.
#[inline(always)]
pub(crate) const fn all(value: f64) -> Pack {
    Lanes([value; WIDTH])
}

/// The pack that has a formula's value in each lane.
macro_rules! lanes {
    ($lane:ident => $value:expr) => {{
        let mut result = $crate::kinematics::ZERO;
        for $lane in 0..$crate::kinematics::WIDTH {
            result.0[$lane] = $value;
        }
        result
    }};
}
pub(crate) use lanes;

/// Moves the numbers of the `events`, which ascend, to the front of a row that is `found` in each of
/// `packs`.
#[inline(always)]
pub(crate) fn gather<T>(packs: &mut [T], events: &[usize], found: impl Fn(&mut T) -> &mut Pack) {
    for (to, &from) in events.iter().enumerate() {
        let value = found(&mut packs[from / WIDTH]).0[from % WIDTH];
        found(&mut packs[to / WIDTH]).0[to % WIDTH] = value;
    }
}

/// Runs `work` compiled for the widest vector instructions of this processor, which give the same
/// bits as any others. Mark it `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnOnce() -> T> Kernel for Work<F> {
        type Output = T;

        #[inline(always)]
        fn run<V: Float>(self) -> T {
            self.0()
        }
    }
    on_eight_lanes(Work(work))
}
