//! What a process looks like before any amplitude: its beams, its phase space and its analysis.

use triskelia_analysis::{Analysis, Beams, Measured, Observable, Quantity, Request};
use triskelia_engine::{Event, Layout, Lineshape, NULL, PhaseSpace, Vector};
use triskelia_kinematics::Momentum;
use triskelia_model::{Beam, Boson, Particle, Reaction};

use crate::packed::Packed;
use crate::{CollisionError, Setup};

pub(crate) struct Scene {
    pub(crate) space: PhaseSpace,
    pub(crate) analysis: Analysis,
    /// Whether the rate of all the events that pass the cuts is known to be finite.
    pub(crate) has_total: bool,
    pub(crate) packed: Option<Vec<Packed>>,
}

/// An analysis at work on one list of events.
#[derive(Default)]
pub(crate) struct Measuring {
    momenta: Vec<[f64; 4]>,
    live: Vec<bool>,
    pub(crate) measured: Measured,
}

impl Measuring {
    /// Measures `events` of `layout`, each of which comes with whether it counts.
    pub(crate) fn measure<'a>(
        &mut self,
        analysis: &Analysis,
        layout: &Layout,
        events: impl Iterator<Item = (&'a Event, bool)>,
    ) -> Result<(), CollisionError> {
        self.momenta.clear();
        self.live.clear();
        for (event, is_live) in events {
            self.momenta.extend(event.legs[layout.incoming..layout.legs()].iter().map(|p| p.0));
            self.live.push(is_live);
        }
        Ok(analysis.measure(&self.momenta, layout.jets, &self.live, &mut self.measured)?)
    }
}

impl Scene {
    pub(crate) fn new(
        reaction: &Reaction,
        setup: &Setup,
        observables: &[Observable],
    ) -> Result<Self, CollisionError> {
        let (beams, colourless) = (reaction.beams(), reaction.colourless());
        if beams.iter().any(|beam| matches!(beam, Beam::Particle(it) if it.is_parton())) {
            return Err(CollisionError::Setup(format!(
                "{reaction} has a beam of one parton: write `p` for it, or ask for its `amplitude`"
            )));
        }
        let layout = Layout {
            incoming: beams.len(),
            is_parton: [0, 1].map(|at| beams.get(at).is_some_and(|beam| beam.is_hadron())),
            colourless: colourless.len(),
            jets: reaction.final_partons(),
        };
        let (momenta, parameters) = (beam_momenta(reaction, setup)?, &setup.parameters);
        let mass_squared = (momenta[0] + momenta[1]).square();
        let (kind, usual_scale) = match (layout.is_parton, colourless.as_slice()) {
            ([false, false], []) if layout.incoming == 1 => (Beams::Decay, "sqrt_s".to_owned()),
            ([false, false], []) => (Beams::Leptons, "sqrt_s".to_owned()),
            ([true, true], _) if layout.jets > 0 => (Beams::Hadrons, "ht/2".to_owned()),
            ([true, true], [one, other]) => (Beams::Hadrons, format!("mass({one},{other})")),
            ([true, true], _) => (Beams::Hadrons, "mh/2".to_owned()),
            ([first, second], [lepton]) if first != second && lepton.is_lepton() => {
                let [hadron, lepton] = [second, first].map(|side| momenta[usize::from(side)].0);
                (Beams::LeptonHadron { lepton, hadron }, "sqrt(q2)".to_owned())
            }
            _ => return Err(CollisionError::Setup(format!("{reaction} has no phase space here"))),
        };
        let usual_scale: Quantity = usual_scale.parse()?;
        let scale = |own: &Option<Quantity>, other: &Option<Quantity>| {
            own.as_ref().or(other.as_ref()).unwrap_or(&usual_scale).clone()
        };
        let request = Request {
            jets: setup.jets.clone(),
            cuts: setup.cuts.clone(),
            observables: observables.to_vec(),
            mu_r: scale(&setup.mu_r, &setup.mu_f),
            mu_f: scale(&setup.mu_f, &setup.mu_r),
        };
        let constants = &[
            ("mz", parameters.mz()),
            ("mw", parameters.mw()),
            ("mh", parameters.mh()),
            ("sqrt_s", mass_squared.sqrt()),
        ];
        let (colourless, jets) = (&colourless, layout.jets);
        let known = triskelia_analysis::Reaction { colourless, jets, beams: kind, constants };
        let analysis = Analysis::new(&request, &known)?;

        let within = |[low, high]: [f64; 2], what: &str| match high.min(mass_squared) {
            high if low < high => Ok([low, high]),
            _ => Err(CollisionError::Setup(format!("the cuts and the energy leave no {what}"))),
        };
        let resonance = match reaction.boson() {
            Boson::Charged => Some([parameters.mw(), parameters.ww()]),
            Boson::Neutral { z: true, .. } => Some([parameters.mz(), parameters.wz()]),
            _ => None,
        };
        let boson = match colourless.as_slice() {
            [_, _] => {
                let range =
                    within(analysis.mass_window().map(|end| end * end), "mass of the leptons")?;
                triskelia_engine::Boson::Leptons(Lineshape { range, resonance })
            }
            [Particle::HIGGS] => {
                within([parameters.mh().powi(2), f64::INFINITY], "room for a Higgs boson")?;
                triskelia_engine::Boson::Higgs(parameters.mh())
            }
            _ => triskelia_engine::Boson::None,
        };
        let least_pt = setup.jets.as_ref().and_then(|jets| jets.min_pt()).filter(|&pt| pt > 0.0);
        let (transfer, resolution) = (within(analysis.q2_window(), "Q^2")?, 0.01 * mass_squared);
        let resolution = if layout.beams() == 0 { resolution } else { resolution.min(400.0) };
        let space = PhaseSpace {
            layout,
            beams: momenta,
            boson,
            transfer,
            least_pt,
            resolution,
            is_bare: false,
        };
        Ok(Self { packed: Packed::all(&analysis, &space), space, analysis, has_total: false })
    }
}

fn beam_momenta(reaction: &Reaction, setup: &Setup) -> Result<[Vector; 2], CollisionError> {
    let refuse = |message: &str| Err(CollisionError::Setup(message.to_owned()));
    let at_rest = |mass| Ok([Momentum([mass, 0.0, 0.0, 0.0]), NULL]);
    let is_in_range = |energy: &f64| (1e-3..=1e7).contains(energy);
    match (reaction.beams(), setup.energy) {
        (_, Some(energies)) if !energies.iter().all(is_in_range) => {
            refuse("an energy must be from 0.002 to 1e7 GeV")
        }
        ([_], Some([one, other])) if one != other => refuse("a decay has one energy, its mass"),
        ([Beam::Particle(Particle::HIGGS)], Some([half, _]))
            if 2.0 * half != setup.parameters.mh() =>
        {
            refuse("the energy of this decay is the Higgs boson's mass: give it as --set mh=…")
        }
        ([Beam::Particle(Particle::HIGGS)], _) => at_rest(setup.parameters.mh()),
        ([_], Some([half, _])) => at_rest(2.0 * half),
        (_, Some([one, other])) => {
            Ok([Momentum([one, 0.0, 0.0, one]), Momentum([other, 0.0, 0.0, -other])])
        }
        (_, None) => refuse("give the energy in GeV: --energy SQRT_S, or one for each beam"),
    }
}
