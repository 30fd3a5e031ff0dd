//! The Durham and Jade algorithms, in the E scheme.

use triskelia_numbers::Float;

use super::{Partons, length, positive};

/// The resolutions of the Durham clustering about some number of jets.
#[derive(Clone, Copy, Debug)]
pub struct Resolutions<F> {
    /// The largest y of the steps that lead to those jets, or 0 if there are none.
    pub above: F,
    /// The y at which they become one fewer, or 0 if there are too few partons.
    pub last: F,
}

impl<F: Float> Resolutions<F> {
    /// 1 if the event has exactly those jets at this y_cut, and otherwise 0.
    #[inline(always)]
    pub fn rate(self, y_cut: f64) -> F {
        let (cut, zero) = (F::splat(y_cut), F::splat(0.0));
        self.last.if_below(cut, zero, self.above.if_below(cut, F::splat(1.0), zero))
    }
}

impl<F: Float, const N: usize> Partons<'_, F, N> {
    /// Clusters down to a number of `jets`, which is at least two.
    #[inline(always)]
    pub fn resolutions(self, jets: usize) -> Resolutions<F> {
        let mut resolutions = Resolutions { above: F::splat(0.0), last: F::splat(0.0) };
        let mut clustering = Clustering { jets: *self.momenta, count: self.count };
        while clustering.count >= jets {
            let step = clustering.closest(Distance::Durham);
            if clustering.count == jets {
                resolutions.last = step.y;
                break;
            }
            resolutions.above = resolutions.above.max(step.y);
            clustering.join(step);
        }
        resolutions
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Distance {
    /// y = 2 min(E², E′²)(1 − cos θ).
    Durham,
    /// y = 2 E E′ (1 − cos θ).
    Jade,
}

/// The jets so far, whose energies add up to 1.
pub(crate) struct Clustering<F, const N: usize> {
    pub(crate) jets: [[F; 4]; N],
    pub(crate) count: usize,
}

/// The places `first < second` of two jets, and their distance.
#[derive(Clone, Copy)]
pub(crate) struct Step<F> {
    pub(crate) y: F,
    pub(crate) first: F,
    pub(crate) second: F,
}

impl<F: Float, const N: usize> Clustering<F, N> {
    #[inline(always)]
    pub(crate) fn closest(&self, distance: Distance) -> Step<F> {
        let zero = F::splat(0.0);
        let mut step = Step { y: F::splat(2.0), first: zero, second: zero };
        let mut directions = [[zero; 3]; N];
        for p in 0..self.count {
            let [energy, x, y, z] = self.jets[p];
            let scale = F::splat(1.0) / positive(length([x, y, z]));
            directions[p] = [x * scale, y * scale, z * scale];
            for q in 0..p {
                let ([a, b, c], [d, e, f]) = (directions[p], directions[q]);
                let chord = (a - d) * (a - d) + (b - e) * (b - e) + (c - f) * (c - f);
                let (other, softer) = (self.jets[q][0], energy.min(self.jets[q][0]));
                let y = match distance {
                    Distance::Durham => softer * softer * chord,
                    Distance::Jade => energy * other * chord,
                };
                step.first = y.if_below(step.y, F::splat(q as f64), step.first);
                step.second = y.if_below(step.y, F::splat(p as f64), step.second);
                step.y = y.min(step.y);
            }
        }
        step
    }

    /// The first of the pair takes the sum, and the last jet moves to the place of the second.
    #[inline(always)]
    pub(crate) fn join(&mut self, Step { first, second, .. }: Step<F>) {
        let count = self.count;
        for mu in 0..4 {
            let mut joined = F::splat(0.0);
            for (p, jet) in self.jets[..count].iter().enumerate() {
                joined = if_at(second, p, jet[mu], joined);
            }
            let last = self.jets[count - 1][mu];
            for (p, jet) in self.jets[..count - 1].iter_mut().enumerate() {
                jet[mu] = if_at(first, p, jet[mu] + joined, if_at(second, p, last, jet[mu]));
            }
        }
        self.count -= 1;
    }
}

/// `then` in the lanes where `index` is `place`.
#[inline(always)]
fn if_at<F: Float>(index: F, place: usize, then: F, otherwise: F) -> F {
    let distance = index - F::splat(place as f64);
    (distance * distance).if_below(F::splat(0.5), then, otherwise)
}
