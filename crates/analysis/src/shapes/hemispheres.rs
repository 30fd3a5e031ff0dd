//! The thrust axis, and the shapes that are measured about it.

use triskelia_numbers::Float;

use super::{Partons, cross, length, positive};

/// The two sides of the plane normal to the thrust axis.
pub(super) struct Hemispheres<F> {
    /// 1 − T².
    pub(super) deficit: F,
    pub(super) heavy_mass: F,
    /// The partons on one side, as the bits of a whole number.
    members: F,
}

impl<F: Float> Hemispheres<F> {
    /// T is twice the largest momentum of a subset, which follows from the masses of the two sides.
    #[inline(always)]
    pub(super) fn of<const N: usize>(partons: Partons<'_, F, N>) -> Self {
        let (zero, two) = (F::splat(0.0), F::splat(2.0));
        let mut best = Self { deficit: two, heavy_mass: zero, members: zero };
        for members in 1_usize..1 << (partons.count - 1) {
            let (mut inside, mut outside) = (zero, zero);
            for p in 0..partons.count {
                for q in 0..p {
                    match (members >> p & 1, members >> q & 1) {
                        (1, 1) => inside = inside + partons.s[p][q],
                        (0, 0) => outside = outside + partons.s[p][q],
                        _ => {}
                    }
                }
            }
            let deficit = two * (inside + outside) - (inside - outside) * (inside - outside);
            best.heavy_mass = deficit.if_below(best.deficit, inside.max(outside), best.heavy_mass);
            best.members = deficit.if_below(best.deficit, F::splat(members as f64), best.members);
            best.deficit = deficit.min(best.deficit);
        }
        best
    }

    /// 1 for each parton of one side and 0 for the others, and the momentum of that side.
    #[inline(always)]
    fn side<const N: usize>(&self, partons: Partons<'_, F, N>) -> ([F; N], [F; 3]) {
        let zero = F::splat(0.0);
        let (mut inside, mut rest, mut axis) = ([zero; N], self.members, [zero; 3]);
        for p in (0..partons.count - 1).rev() {
            let bit = F::splat(f64::from(1 << p));
            inside[p] = rest.if_below(bit, zero, F::splat(1.0));
            rest = rest - inside[p] * bit;
            for (sum, &component) in axis.iter_mut().zip(&partons.momenta[p][1..]) {
                *sum = *sum + inside[p] * component;
            }
        }
        (inside, axis)
    }

    /// Half the sum of the transverse momenta on each side.
    #[inline(always)]
    pub(super) fn broadenings<const N: usize>(&self, partons: Partons<'_, F, N>) -> [F; 2] {
        let ((inside, axis), mut sums) = (self.side(partons), [F::splat(0.0); 2]);
        for (&[_, x, y, z], &inside) in partons.momenta[..partons.count].iter().zip(&inside) {
            let across = length(cross([x, y, z], axis));
            sums = [sums[0] + inside * across, sums[1] + (F::splat(1.0) - inside) * across];
        }
        let scale = F::splat(0.5) / length(axis);
        [sums[0] * scale, sums[1] * scale]
    }

    /// Σ p_⊥ tan¹⁻ᵃ(θ/2), with θ the angle to the nearer end of the axis.
    #[inline(always)]
    pub(super) fn angularity<const N: usize>(&self, partons: Partons<'_, F, N>, a: f64) -> F {
        let mut sum = F::splat(0.0);
        if partons.count == 2 {
            return sum;
        }
        let (_, axis) = self.side(partons);
        let scale = F::splat(1.0) / length(axis);
        for &[energy, x, y, z] in &partons.momenta[..partons.count] {
            let forward = energy + (x * axis[0] + y * axis[1] + z * axis[2]).abs() * scale;
            let mut power = length(cross([x, y, z], axis)) * scale / positive(forward);
            for lane in 0..F::LANES {
                power.set_lane(lane, libm::pow(power.lane(lane), 2.0 - a));
            }
            sum = sum + forward * power;
        }
        sum
    }
}
