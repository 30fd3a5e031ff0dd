//! One number for each of eight events.

use std::f64::consts::PI;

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

/// Choices and functions, lane by lane.
pub(crate) trait PackExt: Copy {
    /// `then` where `self < bound`, and `otherwise` elsewhere.
    fn if_below(self, bound: Self, then: Self, otherwise: Self) -> Self;

    fn ln(self) -> Self;

    /// The cosine and sine of π·`self`, for a number from 0 to 1.
    fn half_turn(self) -> [Self; 2];

    fn raised(self, power: u32) -> Self;

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_below(other, self, other)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.if_below(other, other, self)
    }
}

impl PackExt for Pack {
    #[inline(always)]
    fn if_below(self, bound: Self, then: Self, otherwise: Self) -> Self {
        lanes!(n => {
            let (then, otherwise) = (then.0[n], otherwise.0[n]);
            if self.0[n] < bound.0[n] { then } else { otherwise }
        })
    }

    #[inline(always)]
    fn ln(self) -> Self {
        lanes!(n => libm::log(self.0[n]))
    }

    #[inline(always)]
    fn half_turn(self) -> [Self; 2] {
        [sine(all(PI) * (all(0.5) - self)), sine(all(PI) * self.min(ONE - self))]
    }

    #[inline(always)]
    fn raised(self, power: u32) -> Self {
        let (mut result, mut base, mut rest) = (ONE, self, power);
        while rest > 1 {
            if rest & 1 == 1 {
                result = result * base;
            }
            (base, rest) = (base * base, rest >> 1);
        }
        result * base
    }
}

/// The Taylor series, which has all its digits from −π/2 to π/2.
#[inline(always)]
fn sine(x: Pack) -> Pack {
    let mut sum = ONE;
    for n in [20.0, 18.0, 16.0, 14.0, 12.0, 10.0, 8.0, 6.0, 4.0, 2.0] {
        sum = ONE - sum * (x * x * all(1.0 / (n * (n + 1.0))));
    }
    x * sum
}
