//! A named process, ready to be computed.

use std::sync::OnceLock;

use itertools::Itertools;
use triskelia_analysis::Observable;
use triskelia_antenna::Sectors;
use triskelia_engine::{Engine, Event, TechnicalCut};
use triskelia_field::{Progress, Random};
use triskelia_model::Reaction;

use crate::couplings::Couplings;
use crate::named::{Named, Pilot};
use crate::scales::Site;
use crate::scene::{Measuring, Scene};
use crate::{CollisionError, Order, Setup};

/// A decay or a collision, with its amplitudes, its densities and its analysis.
pub struct Collision {
    pub(crate) reaction: Reaction,
    pub(crate) setup: Setup,
    pub(crate) scene: Scene,
    pub(crate) engine: Engine,
    pub(crate) couplings: Couplings,
    pub(crate) amplitudes: Named,
    pub(crate) coefficient_unit: OnceLock<Result<f64, CollisionError>>,
}

impl Collision {
    /// A process that is ready to be integrated.
    ///
    /// It refuses cuts and `observables` that are not infrared safe, a bin that is infinite, and a
    /// run in which nothing is finite. At NLO it checks that the poles cancel at one set of jets.
    pub fn new(
        reaction: &Reaction,
        setup: &Setup,
        observables: &[Observable],
        progress: &dyn Progress,
    ) -> Result<Self, CollisionError> {
        let mut scene = Scene::new(reaction, setup, observables)?;
        let couplings = Couplings::new(reaction, setup, &scene)?;
        let infinities = scene.infinities(reaction, setup.order)?;
        let bin =
            infinities.bins.iter().enumerate().find_map(|(bin, it)| Some((bin, it.as_ref()?)));
        scene.has_total = match (bin, &infinities.total) {
            (Some((bin, cause)), _) => {
                let message = format!("{} is infinite, as {cause}", scene.bin_name(bin));
                return Err(CollisionError::Infinite(message));
            }
            (None, Some(cause)) if observables.is_empty() => {
                return Err(CollisionError::Infinite(format!("the rate is infinite, as {cause}")));
            }
            (None, total) => total.is_none(),
        };
        let mut space = scene.space.clone();
        let (floor, events) = space.focus(&scene)?;
        scene.space = space;
        if setup.order == Order::Nlo {
            scene.require_safe()?;
        }
        let mut collision = Self::assemble(reaction, setup, scene, couplings)?;
        collision.engine.floor = floor;
        let scales = collision.couplings.at([collision.setup.parameters.mz(); 2])?;
        let pilot = |&jets: &Event| Pilot {
            jets,
            densities: collision.couplings.of_beams(jets.x, &scales),
        };
        let pilots = events.iter().map(pilot).collect_vec();
        collision.amplitudes.learn(&pilots);
        if setup.order == Order::Nlo {
            collision.amplitudes.fit_guess(&collision.engine, &events)?;
            let usual = || collision.scene.space.events(1, &mut Random::new(0)).pop();
            if let Some(jets) = events.first().copied().or_else(usual) {
                collision.amplitudes.check_limits(&jets)?;
                collision.check_poles(&Site { jets, scales }, progress)?;
            }
        }
        if progress.is_cancelled() { Err(CollisionError::Cancelled) } else { Ok(collision) }
    }

    /// A process that gives only [weights](Self::weight) of given jets, and so needs no cuts.
    pub fn for_weights(reaction: &Reaction, setup: &Setup) -> Result<Self, CollisionError> {
        let scene = Scene::new(reaction, setup, &[])?;
        let couplings = Couplings::new(reaction, setup, &scene)?;
        Self::assemble(reaction, setup, scene, couplings)
    }

    fn assemble(
        reaction: &Reaction,
        setup: &Setup,
        scene: Scene,
        couplings: Couplings,
    ) -> Result<Self, CollisionError> {
        if setup.order == Order::Nlo {
            reaction.check_nlo()?;
        }
        let (layout, sectors, lambda) =
            (scene.space.layout, setup.checked_sectors()?, setup.lambda.clone());
        let (jets, emission) = (setup.cut, setup.cut);
        let cut =
            TechnicalCut { jets, jets_of_difference: jets, emission, resolution: 0.0, angle: 0.0 };
        let engine = Engine { layout, sectors, lambda, cut, factorises: true, floor: 0.0 };
        let amplitudes = Named::new(reaction, layout, setup)?;
        let (reaction, setup) = (reaction.clone(), setup.clone());
        Ok(Self {
            reaction,
            setup,
            scene,
            engine,
            couplings,
            amplitudes,
            coefficient_unit: OnceLock::new(),
        })
    }

    /// Whether each bin of `observable` is finite.
    pub fn finite_bins(
        reaction: &Reaction,
        setup: &Setup,
        observable: &Observable,
    ) -> Result<Vec<bool>, CollisionError> {
        let scene = Scene::new(reaction, setup, std::slice::from_ref(observable))?;
        Ok(scene.infinities(reaction, setup.order)?.bins.iter().map(Option::is_none).collect())
    }

    /// The process.
    pub fn reaction(&self) -> &Reaction {
        &self.reaction
    }

    /// The momenta of the beams, or that of the particle that decays.
    pub fn beams(&self) -> Vec<[f64; 4]> {
        self.scene.space.beams[..self.engine.layout.incoming].iter().map(|beam| beam.0).collect()
    }

    /// Each choice that changes a result, with its value.
    pub fn settings(&self) -> Vec<(String, String)> {
        let (setup, request) = (&self.setup, self.scene.analysis.request());
        let energies = self.beams().into_iter().map(|beam| beam[0]).join(",");
        let mut all = vec![("energy", energies), self.couplings.origin()];
        all.extend(request.jets.iter().map(|jets| ("jets", jets.to_string())));
        if !request.cuts.is_empty() {
            all.push(("require", request.cuts.iter().join("; ")));
        }
        all.push(("mu_r", request.mu_r.to_string()));
        if self.engine.layout.beams() > 0 {
            all.push(("mu_f", request.mu_f.to_string()));
        }
        let values = setup.parameters.values().map(|(name, value)| format!("{name}={value}"));
        all.push(("set", { values }.join(",")));
        if setup.order == Order::Nlo {
            let sharpness = match setup.sectors {
                Sectors::Smooth(sharpness) => sharpness.to_string(),
                _ => "sharp".to_owned(),
            };
            all.extend([("sharpness", sharpness), ("lambda", setup.lambda.to_string())]);
        }
        all.push(("cut", format!("{:e}", setup.cut)));
        all.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }

    /// `jets` with their scales, unless they fail the cuts.
    pub(crate) fn site(
        &self,
        jets: &Event,
        measuring: &mut Measuring,
    ) -> Result<Option<Site>, CollisionError> {
        measuring.measure(&self.scene.analysis, &self.engine.layout, [(jets, true)].into_iter())?;
        let scales = measuring.measured.passed(0).then(|| measuring.measured.scales(0));
        scales
            .map(|scales| Ok(Site { jets: *jets, scales: self.couplings.at(scales)? }))
            .transpose()
    }
}
