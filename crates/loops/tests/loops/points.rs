//! Seeded points, ordinary and awkward.

use triskelia_field::Random;
use triskelia_model::{Channel, Particle};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Region {
    Anywhere,
    /// The last parton is soft.
    Soft,
    /// The last two are collinear.
    Collinear,
    /// The last is close to a beam, and the frame is boosted along it.
    Forward,
    /// The final state is almost flat, so that the pentagons' Gram determinants are small.
    Flat,
    /// The last three lie almost in a plane that holds no beam, as the boxes' determinants ask.
    Coplanar,
}

/// A point that is `closeness` away from the edge of `region`. A Higgs boson has 125 GeV.
pub(crate) fn point(
    channel: &Channel,
    region: Region,
    closeness: f64,
    random: &mut Random,
) -> Vec<[f64; 4]> {
    let count = channel.outgoing().len();
    let mut vectors: Vec<[f64; 3]> =
        (0..count).map(|_| [(); 3].map(|()| 80.0 * random.unit() - 40.0)).collect();
    let (last, share) = (vectors[count - 1], random.unit() + 0.1);
    let near = |base: [f64; 3]| [0, 1, 2].map(|axis| base[axis] + closeness * last[axis]);
    match region {
        Region::Anywhere => {}
        Region::Soft => vectors[count - 1] = near([0.0; 3]),
        Region::Collinear => vectors[count - 1] = near(vectors[count - 2].map(|x| share * x)),
        Region::Forward => vectors[count - 1] = near([0.0, 0.0, 30.0 * share]),
        Region::Flat => vectors.iter_mut().for_each(|vector| vector[1] *= closeness),
        Region::Coplanar => {
            let [a, b] = [vectors[count - 2], vectors[count - 3]];
            vectors[count - 1] = near([0, 1, 2].map(|axis| a[axis] - share * b[axis]));
        }
    }
    vectors[0] = [0, 1, 2].map(|axis| -vectors[1..].iter().map(|vector| vector[axis]).sum::<f64>());
    let on_shell = |(&[x, y, z], &particle): (&[f64; 3], &Particle)| {
        let mass = if particle == Particle::HIGGS { 125.0 } else { 0.0 };
        [(x * x + y * y + z * z + mass * mass).sqrt(), x, y, z]
    };
    let outgoing: Vec<[f64; 4]> = vectors.iter().zip(channel.outgoing()).map(on_shell).collect();
    let half = outgoing.iter().map(|p| p[0]).sum::<f64>() / 2.0;
    let mut all = match channel.incoming().len() {
        1 => vec![[2.0 * half, 0.0, 0.0, 0.0]],
        _ => vec![[half, 0.0, 0.0, half], [half, 0.0, 0.0, -half]],
    };
    all.extend(outgoing);
    if let Region::Forward = region {
        let (cosh, sinh) = (10.025, 9.975);
        for p in &mut all {
            [p[0], p[3]] = [cosh * p[0] + sinh * p[3], sinh * p[0] + cosh * p[3]];
        }
    }
    all
}
