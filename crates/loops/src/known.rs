//! What the trees say of a loop: its Born term and its poles.

use itertools::Itertools;
use triskelia_amplitudes::limits::{casimir, gamma};
use triskelia_amplitudes::{Library, Located, Scratch, correlation_index};
use triskelia_field::Random;
use triskelia_kinematics::FlatPhaseSpace;
use triskelia_model::{Channel, Parameters, Particle};

use crate::{LoopError, LoopValue, Loops};

/// Compares the Born term and the poles of `loops` with those that the trees give, at one point of
/// each of the `channels` that it was prepared for. The `tolerance` is relative.
pub fn check_poles(
    loops: &dyn Loops,
    channels: &[Channel],
    parameters: &Parameters,
    tolerance: f64,
) -> Result<(), LoopError> {
    let (mut library, mu) = (Library::new(parameters), parameters.mz());
    // A tree is built when it is first used, and then takes no more channels.
    let located = channels.iter().map(|channel| library.locate(channel)).collect_vec();
    for (at, (channel, located)) in channels.iter().zip(located).enumerate() {
        let momenta = some_point(channel, parameters);
        let LoopValue { born, one_loop: [double, single, _], .. } =
            loops.evaluate(at, &momenta, mu)?;
        let known = located
            .map_or([0.0; 3], |located| born_and_poles(&library, located, channel, &momenta, mu));
        let found = [("Born term", born), ("double pole", double), ("single pole", single)];
        for ((name, found), expected) in found.into_iter().zip(known) {
            if (found - expected).abs() > tolerance * expected.abs().max(known[0]) {
                return Err(LoopError::Mismatch(format!(
                    "its {name} for `{channel}` is {found:.8e}, and the trees give {expected:.8e}"
                )));
            }
        }
    }
    Ok(())
}

fn partons(channel: &Channel) -> impl Iterator<Item = Particle> {
    channel.crossed().filter(|particle| particle.is_parton())
}

/// Minus the double pole over the Born term.
pub(crate) fn casimirs(channel: &Channel) -> f64 {
    partons(channel).map(casimir).sum()
}

/// A physical point of `channel`, which is always the same.
fn some_point(channel: &Channel, parameters: &Parameters) -> Vec<[f64; 4]> {
    let (mass, incoming) = (parameters.mh(), channel.incoming().len());
    if let [_] = channel.outgoing() {
        return [[0.5, 0.0, 0.0, 0.5], [0.5, 0.0, 0.0, -0.5], [1.0, 0.0, 0.0, 0.0]]
            .map(|p| p.map(|x| x * mass))
            .into();
    }
    let has_mass = |particle: &Particle| !particle.is_parton() && !particle.is_lepton();
    let masses = channel.particles().iter().map(|p| if has_mass(p) { mass } else { 0.0 });
    let energy = if incoming == 1 { mass } else { 3.0 * mass };
    let point = FlatPhaseSpace::new(energy, &masses.collect_vec(), &[1, 2][..incoming], false)
        .and_then(|space| space.sample(&mut Random::new(1)))
        .expect("the energy is enough");
    point.legs().iter().map(|leg| leg.0.map(|x| x * leg.0[0].signum())).collect()
}

/// The Born term, the double pole and the single pole, as in a [`LoopValue`].
fn born_and_poles(
    library: &Library,
    located: Located,
    channel: &Channel,
    momenta: &[[f64; 4]],
    mu: f64,
) -> [f64; 3] {
    let tree = library.tree(located.tree);
    let sign = |at: usize| if at < channel.incoming().len() { -1.0 } else { 1.0 };
    let outgoing = |&at: &u8| momenta[usize::from(at)].map(|x| x * sign(at.into()));
    let momenta = located.legs.iter().map(outgoing).collect_vec();
    let mut all = vec![0.0; tree.variants() * tree.correlations()];
    tree.correlate(&momenta, &mut Scratch::default(), &mut all);
    let own = &all[located.variant * tree.correlations()..];
    let mut single = -partons(channel).map(gamma).sum::<f64>() * own[0];
    for (l, m) in (0..tree.partons()).tuple_combinations() {
        let (p, q) = (momenta[l], momenta[m]);
        let s = 2.0 * (p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]);
        single += 2.0 * own[correlation_index(l, m)] * libm::log(mu * mu / s.abs());
    }
    let factor = located.factor;
    [own[0], -casimirs(channel) * own[0], single].map(|value| value * factor)
}
