//! One more parton, emitted by a pair of jets.

use triskelia_antenna::{Forward, Lambda};
use triskelia_numbers::Float;

use super::{MAX_PARTONS, ONE, Pack, Partons, WIDTH, ZERO, all};

/// How the two jets share the recoil of an emission.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Recoil<'a> {
    /// λ = (s_jk − s_ij)/(s_ij + s_jk). A collinear pair keeps the direction of its jet, so that
    /// few events change their bin.
    Collinear,
    /// A λ̂, with the roles of the two jets exchanged if `mirrored`.
    Function { lambda: &'a Lambda, mirrored: bool },
}

/// The partons i, j and k in the plane of their protojets a and b.
///
/// Each is α² k_a + β² k_b + αβ K n, where n is the unit vector of the emission's azimuth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Splitting {
    /// s_ij, s_jk and s_ik, over K².
    fractions: [Pack; 3],
    /// α and β of each.
    roots: [[Pack; 2]; 3],
}

impl Splitting {
    /// A value to start from.
    pub(crate) const NONE: Self = Self { fractions: [ZERO; 3], roots: [[ZERO; 2]; 3] };

    /// The splitting with s_ij = K²σv and s_jk = K²σ(1 − v). It is NaN where λ̂ has no value.
    #[inline(always)]
    pub(crate) fn new(sigma: Pack, v: Pack, recoil: Recoil<'_>) -> Self {
        let fractions @ [ij, jk, ik] = [sigma * v, sigma * (ONE - v), ONE - sigma];
        let (mut x, mut y) = (ZERO, ZERO);
        match recoil {
            Recoil::Collinear => {
                for n in 0..WIDTH {
                    let forward = Forward::new(&[ij.0[n], jk.0[n], ik.0[n]], &(1.0 - 2.0 * v.0[n]));
                    (x.0[n], y.0[n]) = (forward.x, forward.y);
                }
            }
            Recoil::Function { lambda, mirrored: false } => [x, y] = mapped(lambda, [ij, jk, ik]),
            Recoil::Function { lambda, mirrored: true } => [y, x] = mapped(lambda, [jk, ij, ik]),
        }
        // The three α and the three β are orthonormal vectors, and their cross product is fixed.
        let (alpha, beta, scale) = (y.sqrt(), x.sqrt(), ONE / sigma);
        let (p, q, r) = (ij.sqrt() * scale, jk.sqrt() * scale, ik.sqrt());
        let i = [p * beta + q * r * alpha, q * r * beta - p * alpha];
        let k = [p * r * alpha - q * beta, q * alpha + p * r * beta];
        Self { fractions, roots: [i, [alpha, beta], k] }
    }
}

/// s_ar/K² and s_rb/K².
fn mapped(lambda: &Lambda, fractions: [Pack; 3]) -> [Pack; 2] {
    let [mut x, mut y] = [all(f64::NAN); 2];
    for n in 0..WIDTH {
        if let Some(forward) = lambda.forward(&fractions.map(|fraction| fraction.0[n])) {
            (x.0[n], y.0[n]) = (forward.x, forward.y);
        }
    }
    [x, y]
}

/// A pair of jets, with axes for the azimuth about them.
pub(crate) struct Antenna<'a> {
    jets: &'a Partons,
    pair: [usize; 2],
    /// Two orthogonal vectors of length K, transverse to the pair. The first points to a third jet.
    axes: [[Pack; 4]; 2],
    /// −2 times the scalar product of each other jet with each axis.
    transverse: [[Pack; 2]; MAX_PARTONS],
}

impl<'a> Antenna<'a> {
    #[inline(always)]
    pub(crate) fn new(jets: &'a Partons, pair @ [a, b]: [usize; 2]) -> Self {
        let (s, momenta) = (&jets.s, &jets.momenta);
        // Up to three jets lie in the plane y = 0.
        let mut axes = [[ZERO, ONE, ZERO, ZERO], [ZERO, ZERO, s[a][b].sqrt(), ZERO]];
        let mut transverse = [[ZERO; 2]; MAX_PARTONS];
        if let Some(third) = (0..jets.count).find(|l| !pair.contains(l)) {
            let size = (s[a][third] * s[b][third]).sqrt();
            let scale = ONE / size;
            for (mu, component) in axes[0].iter_mut().enumerate() {
                let along = s[b][third] * momenta[a][mu] + s[a][third] * momenta[b][mu];
                *component = (s[a][b] * momenta[third][mu] - along) * scale;
            }
            transverse[third][0] = size + size;
            if jets.count > 3 {
                axes[1] = normal([&momenta[a], &momenta[b], &axes[0]], all(2.0) / s[a][b]);
                for l in (third + 1..jets.count).filter(|l| !pair.contains(l)) {
                    transverse[l] = [0, 1].map(|n| all(-2.0) * dot(&axes[n], &momenta[l]));
                }
            }
        }
        Self { jets, pair, axes, transverse }
    }

    /// K².
    #[inline(always)]
    pub(crate) fn mass_squared(&self) -> Pack {
        self.jets.s[self.pair[0]][self.pair[1]]
    }

    /// Sets the invariants of `partons`, among which i and k have the places of their jets and j
    /// is the last. The emission has these components along the two axes.
    #[inline(always)]
    pub(crate) fn invariants(&self, split: &Splitting, azimuth: [Pack; 2], partons: &mut Partons) {
        let (jets, [a, b]) = (self.jets, self.pair);
        let (places, mass) = ([a, jets.count, b], self.mass_squared());
        partons.count = jets.count + 1;
        partons.set(a, jets.count, mass * split.fractions[0]);
        partons.set(b, jets.count, mass * split.fractions[1]);
        partons.set(a, b, mass * split.fractions[2]);
        for l in 0..jets.count {
            if l == a || l == b {
                continue;
            }
            for m in 0..l {
                if m != a && m != b {
                    partons.set(l, m, jets.s[l][m]);
                }
            }
            let across = self.transverse[l][0] * azimuth[0] + self.transverse[l][1] * azimuth[1];
            for (&place, &[alpha, beta]) in places.iter().zip(&split.roots) {
                let along = alpha * alpha * jets.s[a][l] + beta * beta * jets.s[b][l];
                partons.set(place, l, (along - alpha * beta * across).abs());
            }
        }
    }

    /// Sets both the invariants and the momenta, for an `azimuth` of unit length.
    #[inline(always)]
    pub(crate) fn emit(&self, split: &Splitting, azimuth: [Pack; 2], partons: &mut Partons) {
        self.invariants(split, azimuth, partons);
        let (jets, [a, b]) = (self.jets, self.pair);
        partons.momenta[..jets.count].copy_from_slice(&jets.momenta[..jets.count]);
        for mu in 0..4 {
            let across = self.axes[0][mu] * azimuth[0] + self.axes[1][mu] * azimuth[1];
            for (&place, &[alpha, beta]) in [a, jets.count, b].iter().zip(&split.roots) {
                let along = alpha * alpha * jets.momenta[a][mu] + beta * beta * jets.momenta[b][mu];
                partons.momenta[place][mu] = along + alpha * beta * across;
            }
        }
    }
}

fn dot(p: &[Pack; 4], q: &[Pack; 4]) -> Pack {
    p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]
}

/// `scale` times the Levi-Civita tensor contracted with three vectors.
fn normal([p, q, r]: [&[Pack; 4]; 3], scale: Pack) -> [Pack; 4] {
    let minor = |[x, y, z]: [usize; 3]| {
        let area = |m: usize, n: usize| p[m] * q[n] - p[n] * q[m];
        scale * (area(x, y) * r[z] + area(y, z) * r[x] + area(z, x) * r[y])
    };
    [minor([1, 2, 3]), minor([0, 2, 3]), -minor([0, 1, 3]), minor([0, 1, 2])]
}
