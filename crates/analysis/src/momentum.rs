//! Functions of momenta, in forms that keep their digits when these are nearly parallel.

/// E, p_x, p_y and p_z.
pub(crate) type Momentum = [f64; 4];

#[inline]
pub(crate) fn add(p: Momentum, q: Momentum) -> Momentum {
    [p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3]]
}

#[inline]
pub(crate) fn dot(p: Momentum, q: Momentum) -> f64 {
    p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]
}

#[inline]
pub(crate) fn pt2(p: Momentum) -> f64 {
    p[1] * p[1] + p[2] * p[2]
}

/// 2 p·q of massless momenta, from the chord between their directions.
#[inline]
pub(crate) fn invariant(p: Momentum, q: Momentum) -> f64 {
    let [x, y, z] = [1, 2, 3].map(|mu| q[0] * p[mu] - p[0] * q[mu]);
    (x * x + y * y + z * z) / (p[0] * q[0]).max(f64::MIN_POSITIVE)
}

/// E + p_z and E − p_z of a massless momentum.
#[inline]
pub(crate) fn light_cone(p: Momentum) -> [f64; 2] {
    let large = p[0] + p[3].abs();
    let small = pt2(p) / large.max(f64::MIN_POSITIVE);
    if p[3] < 0.0 { [small, large] } else { [large, small] }
}

/// The angle between two transverse momenta, from 0 to π.
#[inline]
pub(crate) fn azimuthal_angle([x, y]: [f64; 2], [u, v]: [f64; 2]) -> f64 {
    libm::atan2((x * v - y * u).abs(), x * u + y * v)
}

/// The places of the bits that are set.
#[inline]
pub(crate) fn members(mut set: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// Boosts massless momenta along z to where their sum has no p_z, and gives it unit energy. Returns
/// the energy that it had there.
pub(crate) fn normalise(momenta: &[Momentum], normalised: &mut [Momentum]) -> f64 {
    let [energy, _, _, along] = momenta.iter().copied().fold([0.0; 4], add);
    if along.abs() <= 1e-14 * energy {
        let scale = energy.recip();
        normalised.iter_mut().zip(momenta).for_each(|(to, p)| *to = p.map(|x| x * scale));
        return energy;
    }
    let mass = ((energy + along) * (energy - along)).sqrt();
    for (to, &p) in normalised.iter_mut().zip(momenta) {
        let [plus, minus] = light_cone(p);
        let (plus, minus) = (0.5 * plus / (energy + along), 0.5 * minus / (energy - along));
        *to = [plus + minus, p[1] / mass, p[2] / mass, plus - minus];
    }
    mass
}

/// The photon or weak boson that a lepton gives to a hadron.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exchange {
    q: Momentum,
    hadron: Momentum,
    /// 2 P·q.
    flux: f64,
    pub(crate) q2: f64,
    pub(crate) inelasticity: f64,
}

impl Exchange {
    pub(crate) fn new([lepton, hadron]: [Momentum; 2], scattered: Momentum) -> Self {
        let s = invariant(lepton, hadron);
        let flux = s - invariant(scattered, hadron);
        let (q, q2) = (add(lepton, scattered.map(|x| -x)), invariant(lepton, scattered));
        Self { q, hadron, flux, q2, inelasticity: flux / s }
    }

    pub(crate) fn bjorken_x(&self) -> f64 {
        self.q2 / self.flux
    }

    /// A massless momentum in the Breit frame, where the hadron moves towards positive z.
    pub(crate) fn in_breit_frame(&self, p: Momentum) -> Momentum {
        let (share, size) = (invariant(p, self.hadron) / self.flux, self.q2.sqrt());
        let (plus, minus) = (2.0 * dot(p, self.q) / size + share * size, share * size);
        let [x, y] = [1, 2].map(|mu| p[mu] - share * self.q[mu]);
        [0.5 * (plus + minus), x, y, 0.5 * (plus - minus)]
    }
}
