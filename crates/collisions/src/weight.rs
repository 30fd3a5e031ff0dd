//! The weight of jets that a user gives, with its poles and its error.

use std::f64::consts::{PI, TAU};

use triskelia_engine::{MAX_PARTONS, Orders};
use triskelia_field::Progress;

use crate::at_jets::Estimate;
use crate::sampled::Workspace;
use crate::scales::{Scales, Site};
use crate::scene::Measuring;
use crate::{Collision, CollisionError, Order};

/// How a weight is computed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// The relative error of the weight. Near a zero it is relative to a tenth of the Born term.
    pub precision: f64,
    /// The nodes of each antenna, in the place of a precision. They are rounded up.
    /// Weights with the same nodes and seed are smooth in the parameters.
    pub nodes: Option<u64>,
    /// It gives up on the precision once the emissions have taken about this long.
    pub seconds: f64,
    /// It picks the nodes.
    pub seed: u64,
    /// αs at μ_R, in the place of the one that runs.
    pub alpha_s: Option<f64>,
    /// How far the momenta may be off shell or out of balance, over their energy.
    pub tolerance: f64,
    /// Whether a decay is given over Γ₀, without the Born term's αs, and with Q = 1.
    pub is_normalised: bool,
}

impl Default for Goal {
    fn default() -> Self {
        let (precision, seconds, tolerance) = (1e-3, 60.0, 1e-5);
        Self {
            precision,
            nodes: None,
            seconds,
            seed: 0,
            alpha_s: None,
            tolerance,
            is_normalised: false,
        }
    }
}

/// The orders 1/ε², 1/ε and 1, each as its value and its standard error.
pub type Laurent = [[f64; 2]; 3];

/// The terms at one set of jets. Each is |M|² times the parton densities, summed over the flavours
/// and the jets' labellings, with the Born term's couplings.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weight {
    /// 2 p·q for each pair of partons, in the order (1, 2), (1, 3), …, (2, 3), ….
    pub invariants: Vec<f64>,
    /// B.
    pub born: f64,
    /// V.
    pub one_loop: Laurent,
    /// Σ J\[R\], with the collinear counterterm of each hadron.
    pub real: Laurent,
    /// B + (αs/2π) (V + Σ J\[R\]), and its standard error.
    pub weight: [f64; 2],
    /// What turns the weight into pb, or into GeV for a decay, per dx dx′ dΦₙ/n!.
    pub flux: f64,
    /// The momentum fractions of the beams.
    pub x: [f64; 2],
    /// μ_R and μ_F.
    pub scales: [f64; 2],
    /// αs at μ_R.
    pub alpha_s: f64,
    /// Whether the precision was reached.
    pub is_precise: bool,
}

impl Weight {
    /// V + Σ J\[R\].
    pub fn sum(&self) -> Laurent {
        [0, 1, 2].map(|order| [0, 1].map(|at| self.one_loop[order][at] + self.real[order][at]))
    }

    /// Whether the poles of the sum are zero. A sound weight misses this once in a million times.
    pub fn poles_cancel(&self) -> bool {
        self.sum()[..2]
            .iter()
            .all(|[value, error]| value.abs() <= 8.0 * error + 1e-5 * self.born.abs())
    }
}

/// The memory in which one thread computes weights.
#[derive(Default)]
pub struct Scratch {
    workspace: Workspace,
    measuring: Measuring,
}

impl Collision {
    /// The weight of the event with these final momenta in the laboratory: the colourless particles
    /// in the order of the name, and then the jets. A decay may be in any frame and any units. It
    /// is `None` for an event that fails the cuts.
    pub fn weight(
        &self,
        finals: &[[f64; 4]],
        goal: &Goal,
        scratch: &mut Scratch,
        progress: &dyn Progress,
    ) -> Result<Option<Weight>, CollisionError> {
        let (layout, jets) = (&self.engine.layout, self.event_of(finals, goal.tolerance)?);
        let Some(mut site) = self.site(&jets, &mut scratch.measuring)? else { return Ok(None) };
        if let Some(alpha_s) = goal.alpha_s {
            site.scales.set_alpha_s(alpha_s);
        }
        let scales = &site.scales;
        let is_precise = |estimate: &Estimate| {
            let [value, error] = scales.weight(estimate);
            goal.nodes.is_some()
                || error <= goal.precision * value.abs().max(0.1 * estimate.fixed.born.abs())
        };
        let is_enough = |estimate: &Estimate| {
            is_precise(estimate)
                || estimate.seconds() > 0.7 * goal.seconds
                || progress.is_cancelled()
        };
        let estimate = self.estimate(
            &site,
            (goal.seed, goal.nodes, false),
            &mut scratch.workspace,
            is_enough,
        )?;

        let (mut s, partons) = ([[0.0; MAX_PARTONS]; MAX_PARTONS], layout.partons());
        jets.invariants(layout, &mut s);
        let (mut unit, mut factor, mut flux) =
            (1.0, scales.strength(), self.scene.space.flux(&jets));
        if goal.is_normalised {
            unit = self.scene.space.mass_squared();
            let volume = (unit / (16.0 * PI * PI)).powi(layout.jets as i32 - 2) / (8.0 * PI);
            (factor, flux) = (self.coefficient_unit()? * flux * volume, 1.0);
        }
        let scaled = |series: Laurent| series.map(|order| order.map(|number| number * factor));
        let [one_loop, real] = scales.series(&estimate).map(scaled);
        Ok(Some(Weight {
            invariants: (0..partons)
                .flat_map(|p| (p + 1..partons).map(move |q| s[p][q] / unit))
                .collect(),
            born: factor * estimate.fixed.born,
            one_loop,
            real,
            weight: scales.weight(&estimate).map(|number| number * factor),
            flux,
            x: jets.x,
            scales: scales.mu,
            alpha_s: TAU * scales.a(),
            is_precise: is_precise(&estimate),
        }))
    }

    /// What turns a width at g_s = 1 into a coefficient of Γ/Γ₀ in αs/2π.
    pub(crate) fn coefficient_unit(&self) -> Result<f64, CollisionError> {
        let compute = || {
            let whole = self.with_two_jets(Order::Lo)?.filter(|_| self.engine.layout.incoming == 1);
            let refusal =
                || CollisionError::Setup(format!("{} is no decay to jets", self.reaction));
            let whole = whole.ok_or_else(refusal)?;
            let jets = whole.scene.space.events(1, &mut triskelia_field::Random::new(0))[0];
            let site = Site { jets, scales: whole.couplings.at([whole.setup.parameters.mz(); 2])? };
            let born = whole
                .estimate(&site, (0, None, false), &mut Workspace::default(), |_| true)?
                .fixed
                .born;
            let width = born * whole.scene.space.flux(&jets) / (16.0 * PI);
            Ok((8.0 * PI * PI).powi(self.engine.layout.jets as i32 - 2) / width)
        };
        self.coefficient_unit.get_or_init(compute).clone()
    }
}

impl Scales {
    /// The central weight over its [strength](Self::strength), and its error.
    fn weight(&self, estimate: &Estimate) -> [f64; 2] {
        let [[_, _, one_loop], [_, _, real]] = self.series(estimate);
        let next = [0, 1].map(|at| self.a() * (one_loop[at] + real[at]));
        [estimate.fixed.born + next[0], next[1]]
    }

    /// V and the emissions at these scales.
    fn series(&self, estimate: &Estimate) -> [Laurent; 2] {
        let Estimate { fixed, reference, .. } = *estimate;
        let [up, down] = self.logarithms(reference);
        // The counterterm's part in δ(1 − z) goes with the emissions.
        let delta = -fixed.factorisation;
        let [double, single] = [fixed.poles[0], fixed.poles[1] - delta];
        let moved = up * (single + 0.5 * up * double);
        let finite = fixed.next + moved + self.anomalous * up * fixed.born;
        let error =
            libm::exp10(-estimate.loop_digits.min(14.0)) * finite.abs().max(fixed.born.abs());
        let one_loop = [double, single + up * double, finite].map(|value| [value, error]);

        // The poles cancel, so those of the loop can move the emissions to μ_R, and without noise.
        let plus = |[value, error]: [f64; 2], more: f64| [value + more, error];
        let real = [
            estimate.real(|real| real.poles[0]),
            plus(estimate.real(|real| real.poles[1] + up * real.poles[0]), delta),
            plus(
                estimate.real(|real: &Orders| real.next + down * real.factorisation),
                -down * delta - moved,
            ),
        ];
        [one_loop, real]
    }
}
