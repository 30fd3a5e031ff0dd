//! Event shapes, in forms that keep their digits near two jets.

use triskelia_numbers::Float;

use crate::kinematics::{MAX_PARTONS, ONE, Pack, Partons, ZERO, all};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// 1 − T.
    Thrust,
    CParameter,
    HeavyJetMass,
    TotalBroadening,
    WideBroadening,
}

impl Shape {
    #[inline(always)]
    pub(super) fn of(self, partons: &Partons) -> Pack {
        if self == Self::CParameter {
            return c_parameter(partons);
        }
        let hemispheres = Hemispheres::of(partons);
        match self {
            Self::Thrust => hemispheres.deficit / (ONE + (ONE - hemispheres.deficit).sqrt()),
            Self::HeavyJetMass => hemispheres.heavy_mass,
            _ => {
                let [one, other] = hemispheres.broadenings(partons);
                if self == Self::TotalBroadening { one + other } else { one.max(other) }
            }
        }
    }
}

/// 3 Σ E E′ sin²θ over the pairs.
#[inline(always)]
fn c_parameter(partons: &Partons) -> Pack {
    let mut sum = ZERO;
    for p in 0..partons.count {
        for q in 0..p {
            sum = sum + partons.s[p][q] * (ONE - pair_angle(partons, p, q));
        }
    }
    all(3.0) * sum
}

/// z = (1 − cos χ)/2 for the angle χ between two partons.
#[inline(always)]
pub(super) fn pair_angle(partons: &Partons, p: usize, q: usize) -> Pack {
    (partons.s[p][q] / (all(4.0) * partons.momenta[p][0] * partons.momenta[q][0])).min(ONE)
}

/// The two sides of the plane normal to the thrust axis.
struct Hemispheres {
    /// 1 − T².
    deficit: Pack,
    heavy_mass: Pack,
    /// The partons on one side, as the bits of a whole number.
    members: Pack,
}

impl Hemispheres {
    /// T is twice the largest momentum of a subset, which follows from the masses of the two sides.
    #[inline(always)]
    fn of(partons: &Partons) -> Self {
        let mut best = Self { deficit: all(2.0), heavy_mass: ZERO, members: ZERO };
        for members in 1_usize..1 << (partons.count - 1) {
            let (mut inside, mut outside) = (ZERO, ZERO);
            for p in 0..partons.count {
                for q in 0..p {
                    match (members >> p & 1, members >> q & 1) {
                        (1, 1) => inside = inside + partons.s[p][q],
                        (0, 0) => outside = outside + partons.s[p][q],
                        _ => {}
                    }
                }
            }
            let deficit = all(2.0) * (inside + outside) - (inside - outside) * (inside - outside);
            best.heavy_mass = deficit.if_below(best.deficit, inside.max(outside), best.heavy_mass);
            best.members = deficit.if_below(best.deficit, all(members as f64), best.members);
            best.deficit = deficit.min(best.deficit);
        }
        best
    }

    /// Half the sum of the transverse momenta on each side.
    #[inline(always)]
    fn broadenings(&self, partons: &Partons) -> [Pack; 2] {
        let (mut inside, mut rest, mut axis) = ([ZERO; MAX_PARTONS], self.members, [ZERO; 3]);
        for p in (0..partons.count - 1).rev() {
            let bit = all(f64::from(1 << p));
            inside[p] = rest.if_below(bit, ZERO, ONE);
            rest = rest - inside[p] * bit;
            for (sum, &component) in axis.iter_mut().zip(&partons.momenta[p][1..]) {
                *sum = *sum + inside[p] * component;
            }
        }
        let ([a, b, c], mut sums) = (axis, [ZERO; 2]);
        for (&[_, x, y, z], &inside) in partons.momenta[..partons.count].iter().zip(&inside) {
            let across = length([y * c - z * b, z * a - x * c, x * b - y * a]);
            sums = [sums[0] + inside * across, sums[1] + (ONE - inside) * across];
        }
        let scale = all(0.5) / length(axis);
        [sums[0] * scale, sums[1] * scale]
    }
}

#[inline(always)]
pub(super) fn length([x, y, z]: [Pack; 3]) -> Pack {
    (x * x + y * y + z * z).sqrt()
}
