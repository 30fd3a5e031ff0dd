//! The phase space of the Born process, as a map from a unit cube.
//!
//! A density has the flux, the factor 1/n! for the jets, and dx for each hadron. So with the parton
//! densities and |M|² summed over the jets' labellings, it gives pb, or GeV for a decay.

mod decay;
mod hadrons;
mod maps;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

use maps::logarithmic;
pub(crate) use maps::{Lineshape, spare};
use triskelia_kinematics::Momentum;

use crate::event::{Event, Layout, Vector, boost, rotate, transverse_axes, turn};

/// (ħc)² in pb GeV².
pub(crate) const PICOBARNS: f64 = 3.893_793_721e8;

/// What two hadrons make besides jets.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Boson {
    None,
    Higgs(f64),
    Leptons(Lineshape),
}

#[derive(Clone, Debug)]
pub(crate) struct PhaseSpace {
    pub(crate) layout: Layout,
    /// The first goes along +z. A decaying particle is at rest.
    pub(crate) beams: [Vector; 2],
    pub(crate) boson: Boson,
    /// The range of Q² for a lepton that scatters.
    pub(crate) transfer: [f64; 2],
    /// The transverse momentum that each jet needs to pass the cuts, if that is known.
    pub(crate) least_pt: Option<f64>,
    /// About the least squared transverse momentum of a jet that matters, in GeV². The density is
    /// nowhere zero, so this changes only the errors.
    pub(crate) resolution: f64,
}

impl PhaseSpace {
    pub(crate) fn dimensions(&self) -> usize {
        let jets = self.layout.jets;
        let angles = (jets - jets.min(1)).min(2);
        match self.layout.beams() {
            2 => self.hadronic_dimensions(),
            1 => 2 + if jets > 1 { 3 + decay::dimensions(jets) + angles - 1 } else { 0 },
            _ if self.layout.incoming == 1 => decay::dimensions(jets).max(2),
            _ => decay::dimensions(jets) + angles,
        }
    }

    /// Sets `event`, and gives the density there. If that is zero, the event may be anything. With
    /// `within_cuts` it may leave out events that are known to fail them.
    pub(crate) fn generate(&self, u: &[f64], within_cuts: bool, event: &mut Event) -> f64 {
        let volume = match self.layout.beams() {
            2 => self.hadronic(u, within_cuts, event),
            1 => self.scattering(u, event),
            _ => self.annihilation(u, event),
        };
        let density = volume * self.flux(event);
        if density > 0.0 && density.is_finite() { density } else { 0.0 }
    }

    /// What turns |M|² dΦ into a cross section or a width.
    pub(crate) fn flux(&self, event: &Event) -> f64 {
        match self.layout.incoming {
            1 => 0.5 / event.legs[0].square().sqrt(),
            _ => 0.25 * PICOBARNS / event.legs[0].dot(&event.legs[1]),
        }
    }

    /// The square of the mass that the beams have together.
    pub(crate) fn mass_squared(&self) -> f64 {
        (self.beams[0] + self.beams[1]).square()
    }

    /// A decay, or two leptons that make jets.
    fn annihilation(&self, u: &[f64], event: &mut Event) -> f64 {
        let (layout, total) = (&self.layout, self.beams[0] + self.beams[1]);
        let (mass_squared, inner) = (total.square(), decay::dimensions(layout.jets));
        event.legs[..2].copy_from_slice(&self.beams);
        let jets = &mut event.legs[layout.first_jet()..layout.legs()];
        let volume = decay::generate(u, self.resolution / mass_squared, jets);
        let angles = match layout.incoming {
            1 => [spare(u[1]), spare(u[0] + u[1] / 3.0)],
            _ => [u[inner], if layout.jets > 2 { u[inner + 1] } else { 0.0 }],
        };
        decay::orient(angles, jets);
        rotate([1, 2], turn(spare(u[0])), jets);
        let mass = mass_squared.sqrt();
        jets.iter_mut().for_each(|jet| *jet = jet.scale(&mass));
        if total.0[3] != 0.0 {
            boost(&Momentum([mass, 0.0, 0.0, 0.0]), &total, jets);
        }
        volume * mass_squared.powi(layout.jets as i32 - 2)
    }

    /// A lepton that scatters off a hadron.
    fn scattering(&self, u: &[f64], event: &mut Event) -> f64 {
        let (layout, s) = (&self.layout, self.mass_squared());
        let side = usize::from(layout.is_parton[1]);
        let (hadron, lepton) = (self.beams[side], self.beams[1 - side]);
        let [low, high] = self.transfer;
        let (transfer, first) = logarithmic(u[0], [low, high], if low > 0.0 { 0.0 } else { 1.0 });
        let (y, second) = logarithmic(u[1], [transfer / s, 1.0], 0.0);
        let mut volume = first * second / (16.0 * PI * PI * y * s);
        let mass_squared = if layout.jets == 1 {
            volume *= TAU;
            0.0
        } else {
            let (mass_squared, third) = logarithmic(u[2], [0.0, y * s - transfer], self.resolution);
            volume *= third;
            mass_squared
        };
        let x = ((mass_squared + transfer) / (y * s)).min(1.0);
        let across = Momentum([0.0, (transfer * (1.0 - y)).sqrt(), 0.0, 0.0]);
        let scattered = lepton.scale(&(1.0 - y)) + hadron.scale(&(transfer / s)) + across;
        let (parton, total) = (hadron.scale(&x), hadron.scale(&x) + lepton - scattered);
        (event.x[side], event.x[1 - side]) = (x, 1.0);
        (event.legs[side], event.legs[1 - side]) = (parton, lepton);
        (event.legs[2], event.legs[3]) = (scattered, total);
        if layout.jets > 1 {
            let jets = &mut event.legs[3..layout.legs()];
            volume *= decay::generate(&u[5..], self.resolution / mass_squared, jets);
            volume *= mass_squared.powi(layout.jets as i32 - 2);
            let about = if layout.jets > 2 { u[5 + decay::dimensions(layout.jets)] } else { 0.0 };
            decay::orient([u[3], about], jets);
            rotate([1, 2], turn(u[4]), jets);
            // The jets' own frame has the parton along z, and the lepton in the plane of x and z.
            let forward = parton.scale(&(0.5 * mass_squared / parton.dot(&total)));
            let backward = total - forward;
            let axes = transverse_axes([&forward, &backward], Some(&lepton));
            let [x, y] = axes.map(|axis| axis.scale(&mass_squared.sqrt()));
            for Momentum(p) in jets {
                let along = forward.scale(&(p[0] + p[3])) + backward.scale(&(p[0] - p[3]));
                *p = (along + x.scale(&p[1]) + y.scale(&p[2])).0;
            }
        }
        rotate([1, 2], turn(spare(u[1])), &mut event.legs[2..layout.legs()]);
        volume
    }
}
