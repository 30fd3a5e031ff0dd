//! One more parton, emitted by a pair of jets.

use triskelia_antenna::Splitting;
use triskelia_numbers::Float;

use super::{MAX_PARTONS, ONE, Pack, Partons, ZERO, all};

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
    pub(crate) fn invariants(
        &self,
        split: &Splitting<Pack>,
        azimuth: [Pack; 2],
        partons: &mut Partons,
    ) {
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
            let invariants = split.linear(jets.s[a][l], jets.s[b][l], -across);
            for (&place, invariant) in places.iter().zip(&invariants) {
                partons.set(place, l, invariant.abs());
            }
        }
    }

    /// Sets both the invariants and the momenta, for an `azimuth` of unit length.
    #[inline(always)]
    pub(crate) fn emit(&self, split: &Splitting<Pack>, azimuth: [Pack; 2], partons: &mut Partons) {
        self.invariants(split, azimuth, partons);
        let (jets, [a, b]) = (self.jets, self.pair);
        partons.momenta[..jets.count].copy_from_slice(&jets.momenta[..jets.count]);
        for mu in 0..4 {
            let across = self.axes[0][mu] * azimuth[0] + self.axes[1][mu] * azimuth[1];
            let [i, j, k] = split.linear(jets.momenta[a][mu], jets.momenta[b][mu], across);
            (partons.momenta[a][mu], partons.momenta[b][mu]) = (i, k);
            partons.momenta[jets.count][mu] = j;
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
