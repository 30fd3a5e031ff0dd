//! Jets that come from a user, as an event that is exact to the last digit.

use triskelia_engine::{Event, Layout, MAX_PARTONS, NULL, Vector, boost};
use triskelia_kinematics::Momentum;
use triskelia_model::Particle;

use crate::{Collision, CollisionError};

impl Collision {
    /// The jets with these `finals`, if they are far enough from the technical cut for a weight.
    pub(crate) fn event_of(
        &self,
        finals: &[[f64; 4]],
        tolerance: f64,
    ) -> Result<Event, CollisionError> {
        let layout = &self.engine.layout;
        let event = self.balanced(layout, finals, tolerance)?;
        let least = event.invariants(layout, &mut [[0.0; MAX_PARTONS]; MAX_PARTONS]);
        if least > 1e4 * self.setup.cut * event.energy_squared(layout) {
            return Ok(event);
        }
        let cause = "two of its partons are collinear, or one is soft, nearly to the technical cut";
        Err(CollisionError::Jets(cause.to_owned()))
    }

    /// The event with these `finals`, which may be off shell or out of balance by `tolerance`.
    /// The limits of the real term would magnify such rounding, so it is taken out.
    pub(crate) fn balanced(
        &self,
        layout: &Layout,
        finals: &[[f64; 4]],
        tolerance: f64,
    ) -> Result<Event, CollisionError> {
        let beams = &self.scene.space.beams;
        let refuse = |message: String| Err(CollisionError::Jets(message));
        let count = layout.legs() - layout.incoming;
        if finals.len() != count {
            let (name, given) = (&self.reaction, finals.len());
            return refuse(format!("it has {given} final particles, where {name} needs {count}"));
        }
        let mut event = Event::EMPTY;
        let own = &mut event.legs[layout.incoming..layout.legs()];
        own.iter_mut().zip(finals).for_each(|(leg, p)| *leg = Momentum(*p));
        let has_higgs = self.reaction.colourless() == [Particle::HIGGS];
        let mass = |at: usize| if has_higgs && at == 0 { self.setup.parameters.mh() } else { 0.0 };
        let energy =
            |at, Momentum([_, x, y, z]): Vector| (mass(at).powi(2) + x * x + y * y + z * z).sqrt();
        let size = total(own).0[0];
        for (at, p) in own.iter_mut().enumerate() {
            let (given, wanted) = (p.0[0], energy(at, *p));
            if !(given > 0.0 && (given - wanted).abs() <= tolerance * size && size < 1e100) {
                return refuse(format!(
                    "final particle {} has the energy {given}, but {wanted} with its mass of {}",
                    at + 1,
                    mass(at)
                ));
            }
            p.0[0] = wanted;
        }

        let (sum, wanted) = (total(own), beams[0] + beams[1]);
        let is_far = |miss: f64| miss.abs() > tolerance * size;
        if layout.beams() == 0 {
            if layout.incoming == 2 && (sum - wanted).0.into_iter().any(is_far) {
                return refuse(format!(
                    "the final momenta add up to {:?}, and the beams to {:?}",
                    sum.0, wanted.0
                ));
            }
            let factor = (wanted.square() / sum.square()).sqrt();
            own.iter_mut().for_each(|p| *p = p.scale(&factor));
            boost(&sum.scale(&factor), &wanted, own);
            event.legs[..layout.incoming].copy_from_slice(&beams[..layout.incoming]);
        } else {
            let [_, x, y, _] = sum.0;
            if is_far(x) || is_far(y) {
                return refuse(format!(
                    "the transverse momenta add up to ({x}, {y}), and not to zero"
                ));
            }
            let last = count - 1;
            own[last] = own[last] - Momentum([0.0, x, y, 0.0]);
            own[last].0[0] = energy(last, own[last]);
            let [energy, _, _, z] = total(own).0;
            for (beam, along) in [energy + z, energy - z].into_iter().enumerate() {
                let share = 0.5 * along / beams[beam].0[0];
                if share > 1.0 + tolerance || !layout.is_parton[beam] && share < 1.0 - tolerance {
                    return refuse(format!(
                        "it takes {share} times the momentum of beam {}",
                        beam + 1
                    ));
                }
                event.x[beam] = if layout.is_parton[beam] { share.min(1.0) } else { 1.0 };
                event.legs[beam] = beams[beam].scale(&share);
            }
        }
        Ok(event)
    }
}

fn total(momenta: &[Vector]) -> Vector {
    momenta.iter().fold(NULL, |sum, p| sum + *p)
}
