//! The native engine.
//!
//! Loop diagrams are rings of trees in the background Feynman gauge. Their numerators are built as
//! polynomials in the loop momentum, summed over colours and helicities against the Born amplitude,
//! and contracted with tensor integrals. That is done with four-dimensional gluons, where a single
//! kind of triangle has a rational term of its own, and then moved to the scheme of 't Hooft and
//! Veltman by a multiple of the Born term.

mod colour;
mod frame;
mod functions;
mod higgs;
mod interference;
mod monomials;
mod number;
mod numerator;
mod plan;
pub(crate) mod point;
mod precisions;
mod rings;
mod scalars;
mod tensors;
mod trees;
mod waves;

use triskelia_amplitudes::Long;
use triskelia_model::{Boson, Channel, Parameters};

use self::colour::N;
use self::interference::Interference;
use self::number::Real;
use self::plan::{Cache, Plan};
use self::point::{Point, sums};
use crate::{LoopError, LoopValue, Loops, OneLoop};

const FLAVOURS: f64 = 5.0;
const C_F: f64 = (N * N - 1.0) / (2.0 * N);
const BETA_0: f64 = 11.0 * N / 6.0 - FLAVOURS / 3.0;

/// How far the last attempt moves a point, relative to each energy.
const NUDGE: f64 = 1e-14;

/// The built-in engine: up to five partons, alone or with a photon, a Z, a W or a Yukawa coupling,
/// and up to three with φG².
///
/// The Z's axial coupling to closed loops is left out. The Yukawa coupling is that of MS-bar at μ.
#[derive(Clone, Copy, Debug)]
pub struct Native {
    digits: f64,
}

impl Default for Native {
    /// Asks for nine digits.
    fn default() -> Self {
        Self::with_digits(9.0)
    }
}

impl Native {
    /// The engine that redoes a point with more bits until it has this many `digits`, or until no
    /// precision is left to try. Five are enough for a Monte Carlo, and rarely need a second try.
    pub fn with_digits(digits: f64) -> Self {
        Self { digits: digits.max(1.0) }
    }
}

impl OneLoop for Native {
    fn prepare(
        &self,
        channels: &[Channel],
        parameters: &Parameters,
    ) -> Result<Box<dyn Loops>, LoopError> {
        let mut cache = Cache::default();
        let prepare = |channel: &Channel| {
            let is_effective = channel.boson() == Boson::HiggsToGluons;
            let reason = if !channel.has_tree() {
                "it has no tree diagram"
            } else if channel.partons() > if is_effective { 3 } else { 5 } {
                "the built-in loops have up to five partons, or three with the Higgs boson's \
                 coupling to gluons"
            } else {
                let plan = (!is_effective).then(|| Plan::new(channel, parameters, &mut cache));
                return Ok((channel.clone(), plan));
            };
            Err(LoopError::unsupported(channel, reason))
        };
        let channels = channels.iter().map(prepare).collect::<Result<_, _>>()?;
        let higgs_coupling = parameters.higgs_gluon_coupling();
        Ok(Box::new(Prepared { channels, digits: self.digits, higgs_coupling }))
    }
}

struct Prepared {
    /// Those with closed forms have no plan.
    channels: Vec<(Channel, Option<Plan>)>,
    digits: f64,
    higgs_coupling: f64,
}

impl Loops for Prepared {
    fn evaluate(&self, at: usize, momenta: &[[f64; 4]], mu: f64) -> Result<LoopValue, LoopError> {
        let (channel, plan) = &self.channels[at];
        point::check(channel, momenta, mu)?;
        let call = Call { channel, momenta, mu };
        let value = match plan {
            None => call.closed_form(self.higgs_coupling),
            Some(plan) if plan.terms.is_empty() => LoopValue::new(0.0, [0.0; 3], MOST_DIGITS),
            Some(plan) => call.with_digits(plan, self.digits.min(MOST_DIGITS)),
        };
        if value.digits == 0.0 || !value.one_loop.iter().all(|order| order.is_finite()) {
            return Err(LoopError::Point("the matrix element is singular there".to_owned()));
        }
        Ok(value)
    }

    fn cost(&self, channel: usize) -> f64 {
        self.channels[channel].1.as_ref().map_or(5000.0, Plan::cost)
    }
}

/// The couplings and the sum over colours are always in double precision.
const MOST_DIGITS: f64 = 13.0;

struct Call<'a> {
    channel: &'a Channel,
    momenta: &'a [[f64; 4]],
    mu: f64,
}

impl Call<'_> {
    /// Tries more and more bits. Small Gram determinants need them only in the integrals.
    fn with_digits(&self, plan: &Plan, digits: f64) -> LoopValue {
        type Attempt = fn(&Call<'_>, &Plan, f64) -> (LoopValue, f64);
        // Each has the words of its numerators, and how far it moves the point.
        let attempts: [(usize, f64, Attempt); 6] = [
            (1, 0.0, |call, plan, nudge| call.attempt::<f64, f64>(plan, nudge)),
            (1, 0.0, |call, plan, nudge| call.attempt::<f64, Long<2>>(plan, nudge)),
            (2, 0.0, |call, plan, nudge| call.attempt::<Long<2>, Long<2>>(plan, nudge)),
            (2, 0.0, |call, plan, nudge| call.attempt::<Long<2>, Long<6>>(plan, nudge)),
            (6, 0.0, |call, plan, nudge| call.attempt::<Long<6>, Long<6>>(plan, nudge)),
            (2, NUDGE, |call, plan, nudge| call.attempt::<Long<2>, Long<6>>(plan, nudge)),
        ];
        let (mut best, mut too_few) = (LoopValue::new(0.0, [0.0; 3], 0.0), 0);
        for (words, nudge, attempt) in attempts {
            if best.digits < digits && words > too_few {
                let (value, reach) = attempt(self, plan, nudge);
                if value.digits > 0.0 && reach < digits {
                    too_few = words;
                }
                if value.digits > best.digits {
                    best = value;
                }
            }
        }
        best
    }

    /// The value with numerators in the precision `R` and integrals in `I`, and the digits that it
    /// would have with exact integrals.
    fn attempt<R: Real, I: Real>(&self, plan: &Plan, nudge: f64) -> (LoopValue, f64) {
        let point = Point::<I>::new(self.channel, self.momenta, nudge);
        let rounded = point.rounded::<R>();
        // By how much the invariants and the propagators magnify errors in the momenta.
        let (mut of_invariants, mut of_propagators) = (1.0_f64, 1.0_f64);
        let tables: Vec<_> = (plan.terms.iter())
            .map(|term| {
                let (diagrams, partons) = (&term.diagrams, &term.partons);
                let precise = sums(&point, partons, diagrams.shape.has_boson());
                for (legs, sum) in precise.iter().enumerate().take(precise.len() / 2).skip(1) {
                    if !diagrams.shape.is_massless(legs) {
                        let inverse = 1.0 / sum.square.nearest().abs();
                        of_invariants = of_invariants.max(sum.sizes[1] * inverse);
                        of_propagators = of_propagators.max(inverse);
                    }
                }
                let integrals = diagrams.tensors.evaluate::<I, R>(&precise);
                (precise.iter().map(point::Sum::rounded).collect(), integrals)
            })
            .collect();
        let totals = R::on_lanes(Interference::new(plan, &rounded, &tables));

        let shape = plan.terms[0].diagrams.shape;
        let (quarks, gluons) = (2.0 * shape.lines as f64, shape.gluons as f64);
        let (power, is_yukawa) =
            (quarks + gluons - 2.0, self.channel.boson() == Boson::HiggsToBottom);
        let yukawa = if is_yukawa { C_F } else { 0.0 };
        let mut orders = totals.orders.map(|order| order / (2.0 * totals.born));
        // The change of scheme, for the legs and for the couplings.
        orders[2] += (power - gluons) * N / 6.0 - quarks * C_F / 2.0 - yukawa;
        let missed = (orders[0] + quarks * C_F + gluons * N).abs();
        let ratios = self.renormalised(orders, point.mass, power * BETA_0 + 3.0 * yukawa);

        // The trees have g_s² = 2, and each polarisation has the square 2.
        let halves = -((shape.partons() - 2 + shape.gluons) as i32);
        let value = self.value(libm::ldexp(totals.born, halves), point.mass, ratios);
        let (size, scale) = (totals.size / (2.0 * totals.born), ratios[2].abs().max(1.0));
        let logs = 1.0 + libm::log(of_propagators);
        let moved = (I::EPSILON * point.boost + nudge) * of_invariants;
        // Within a numerator, terms cancel by as much as the smallest angle.
        let of_trees = R::EPSILON * (size * of_propagators.sqrt() + of_propagators * logs * logs);
        // The factor covers the chance that both copies drift little. The poles' errors are like
        // that of the finite part, and the change of scale adds them to it.
        let of_integrals = 20.0 * (totals.drift / (2.0 * totals.born)).abs() + 10.0 * missed;
        let scale = scale / (1.0 + 2.0 * libm::log(self.mu / point.mass).abs());
        let digits = digits_of((of_trees + of_integrals + 30.0 * moved * logs * logs) / scale);
        (LoopValue { digits, ..value }, digits_of(of_trees / scale))
    }

    fn closed_form(&self, coupling: f64) -> LoopValue {
        let point = Point::<Long<2>>::new(self.channel, self.momenta, 0.0);
        let (born, orders, square) = higgs::evaluate(self.channel, &point);
        let counterterm = f64::from(self.channel.alpha_s_power()) * BETA_0;
        let ratios = self.renormalised(orders, point.mass * square.sqrt(), counterterm);
        let coupling = coupling * point.mass;
        let value = self.value(born * coupling * coupling, point.mass, ratios);
        let size = 100.0 + orders[1] * orders[1] + ratios[1] * ratios[1];
        LoopValue {
            digits: digits_of(4.0 * f64::EPSILON * size / ratios[2].abs().max(1.0)),
            ..value
        }
    }

    /// Moves the loop over the Born term from μ = `scale` to μ, and adds −`counterterm`/ε.
    fn renormalised(&self, orders: [f64; 3], scale: f64, counterterm: f64) -> [f64; 3] {
        let ([double, single, finite], log) = (orders, 2.0 * libm::log(self.mu / scale));
        [double, single + log * double - counterterm, finite + log * (single + log * double / 2.0)]
    }

    /// The value for a sum `born` in units of `unit` GeV.
    fn value(&self, born: f64, unit: f64, ratios: [f64; 3]) -> LoopValue {
        let dimension = 8.0 - 2.0 * self.momenta.len() as f64;
        let born = born * self.channel.averaging() * libm::pow(unit, dimension);
        LoopValue::new(born, ratios.map(|ratio| ratio * born), 0.0)
    }
}

/// The digits that a relative `error` leaves, which are none if it is not a number.
pub(crate) fn digits_of(error: f64) -> f64 {
    if error < 1.0 { (-libm::log10(error)).min(MOST_DIGITS) } else { 0.0 }
}
