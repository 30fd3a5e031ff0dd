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

pub use maps::Lineshape;
use maps::{logarithmic, turn};
use triskelia_field::Random;
use triskelia_kinematics::Momentum;
use triskelia_sampling::MAX_DIMENSIONS;

use crate::antenna::Antenna;
use crate::event::{Event, Layout, MAX_PARTONS, NULL, Vector, rotate};
use crate::pack::{ONE, Pack, WIDTH, ZERO, all, lanes, masked, scrambled, spare};
use crate::partons::Partons;

/// (ħc)² in pb GeV².
const PICOBARNS: f64 = 3.893_793_721e8;

/// What two hadrons make besides jets.
#[derive(Clone, Copy, Debug)]
pub enum Boson {
    /// Nothing.
    None,
    /// A Higgs boson of this mass.
    Higgs(f64),
    /// Two leptons.
    Leptons(Lineshape),
}

/// The beams and the legs of a process, and where its events matter.
#[derive(Clone, Debug)]
pub struct PhaseSpace {
    /// The legs.
    pub layout: Layout,
    /// The first goes along +z. A decaying particle is at rest.
    pub beams: [Vector; 2],
    /// What two hadrons make besides jets.
    pub boson: Boson,
    /// The range of Q² for a lepton that scatters.
    pub transfer: [f64; 2],
    /// The transverse momentum that each jet needs to pass the cuts, if that is known.
    pub least_pt: Option<f64>,
    /// About the least squared transverse momentum of a jet that matters, in GeV². The density is
    /// nowhere zero, so this changes only the errors.
    pub resolution: f64,
    /// Whether it is a decay of unit mass that is not turned, as nothing depends on its orientation.
    /// Its density is then dφₙ/n!, which is 1/2 for two jets.
    pub is_bare: bool,
}

impl PhaseSpace {
    /// That of a [bare](Self::is_bare) decay to so many `jets`.
    pub fn bare(jets: usize) -> Self {
        Self {
            layout: Layout::of_decay(jets),
            beams: [Momentum([1.0, 0.0, 0.0, 0.0]), NULL],
            boson: Boson::None,
            transfer: [0.0; 2],
            least_pt: None,
            resolution: 0.01,
            is_bare: true,
        }
    }

    /// About how many microseconds an event takes.
    pub(crate) fn cost(&self) -> f64 {
        let each = if self.layout.beams() == 0 { 0.01 } else { 0.04 };
        each * (1 + self.dimensions()) as f64
    }

    /// The coordinates of an event.
    pub fn dimensions(&self) -> usize {
        let jets = self.layout.jets;
        let angles = (jets - jets.min(1)).min(2);
        match self.layout.beams() {
            2 => self.hadronic_dimensions(),
            1 => 2 + if jets > 1 { 3 + decay::dimensions(jets) + angles - 1 } else { 0 },
            _ if self.is_bare => decay::dimensions(jets),
            _ if self.layout.incoming == 1 => decay::dimensions(jets).max(2),
            _ => decay::dimensions(jets) + angles,
        }
    }

    /// Sets `jets`, and gives the density there. With beams, jets whose density is zero may be
    /// anything. With `within_cuts` it may leave out events that are known to fail them.
    pub fn generate(&self, u: &[Pack], within_cuts: bool, jets: &mut Partons) -> Pack {
        if self.layout.beams() == 0 {
            return self.annihilation(u, within_cuts, jets);
        }
        let (mut events, mut point) = ([Event::EMPTY; WIDTH], [0.0; MAX_DIMENSIONS]);
        let density = lanes!(n => {
            point.iter_mut().zip(u).for_each(|(coordinate, u)| *coordinate = u.0[n]);
            let (point, event) = (&point[..u.len()], &mut events[n]);
            let volume = match self.layout.beams() {
                2 => self.hadronic(point, within_cuts, event),
                _ => self.scattering(point, event),
            };
            Some(volume * self.flux(event)).filter(|it| it.is_finite()).unwrap_or(0.0)
        });
        jets.set_events(&self.layout, events.iter());
        masked(density, density)
    }

    /// Eight random events that are not at the very ends, with their densities.
    pub fn draw(&self, random: &mut Random) -> (Partons, Pack) {
        let coordinate = |_| lanes!(_n => 1e-3 + 0.998 * random.unit());
        let (u, mut jets) = (Vec::from_iter((0..self.dimensions()).map(coordinate)), Partons::NONE);
        let density = self.generate(&u, true, &mut jets);
        (jets, density)
    }

    /// `count` such events, or fewer if there is little room.
    pub fn events(&self, count: usize, random: &mut Random) -> Vec<Event> {
        let packs = (0..count).flat_map(|_| {
            let (jets, density) = self.draw(random);
            (0..WIDTH)
                .filter(move |&n| density.0[n] > 0.0)
                .map(move |n| jets.event(&self.layout, n))
        });
        packs.take(count).collect()
    }

    /// What turns |M|² dΦ into a cross section or a width.
    pub fn flux(&self, event: &Event) -> f64 {
        match self.layout.incoming {
            1 => 0.5 / event.legs[0].square().sqrt(),
            _ => 0.25 * PICOBARNS / event.legs[0].dot(&event.legs[1]),
        }
    }

    /// The square of the mass that the beams have together.
    pub fn mass_squared(&self) -> f64 {
        (self.beams[0] + self.beams[1]).square()
    }

    /// A decay, or two leptons that make jets.
    fn annihilation(&self, u: &[Pack], within_cuts: bool, jets: &mut Partons) -> Pack {
        let (layout, total) = (&self.layout, self.beams[0] + self.beams[1]);
        let (mass_squared, inner) = (total.square(), decay::dimensions(layout.jets));
        // An emission can take softer jets into the bins.
        let least = self.resolution / mass_squared * if within_cuts { 1.0 } else { 0.4 };
        let resolution = (layout.jets > 3 || !self.is_bare).then_some(all(least));
        let volume = decay::generate(layout.jets, u, resolution, jets);
        (0..2).for_each(|at| jets.momenta[MAX_PARTONS + at] = self.beams[at].0.map(all));
        jets.x = [ONE; 2];
        if self.is_bare {
            return volume * all(8.0 * PI * (16.0 * PI * PI).powi(layout.jets as i32 - 2));
        }
        let [about, polar] = match layout.incoming {
            1 => [scrambled([u[0], u[1]]), spare(u[1])],
            _ => [if layout.jets > 2 { u[inner + 1] } else { ZERO }, u[inner]],
        };
        let mass = mass_squared.sqrt();
        decay::orient([about, polar, spare(u[0])], mass, jets);
        for p in jets.momenta[..layout.jets].iter_mut().filter(|_| total.0[3] != 0.0) {
            let [along, across] = [total.0[0], total.0[3]].map(|part| all(part / mass));
            (p[0], p[3]) = (along * p[0] + across * p[3], across * p[0] + along * p[3]);
        }
        let mut event = Event::EMPTY;
        event.legs[..2].copy_from_slice(&self.beams);
        volume * all(mass_squared.powi(layout.jets as i32 - 2) * self.flux(&event))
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
            let (u, mut jets) = (Vec::from_iter(u.iter().copied().map(all)), Partons::NONE);
            let resolution = Some(all(self.resolution / mass_squared));
            volume *= decay::generate(layout.jets, &u[5..], resolution, &mut jets).0[0];
            volume *= mass_squared.powi(layout.jets as i32 - 2);
            let about = if layout.jets > 2 { u[5 + decay::dimensions(layout.jets)] } else { ZERO };
            decay::orient([about, u[3], u[4]], 1.0, &mut jets);
            // The jets' own frame has the parton along z, and the lepton in the plane of x and z.
            let forward = parton.scale(&(0.5 * mass_squared / parton.dot(&total)));
            let frame = Event {
                x: [1.0; 2],
                legs: std::array::from_fn(|leg| {
                    [total, forward, total - forward, lepton][leg.min(3)]
                }),
            };
            let three = Layout::of_decay(3);
            let antenna =
                Antenna::new(&three, &Partons::of_events(&three, [&frame].into_iter()), [0, 1]);
            for (jet, p) in event.legs[3..layout.legs()].iter_mut().zip(&jets.momenta) {
                let along =
                    forward.scale(&(p[0] + p[3]).0[0]) + frame.legs[2].scale(&(p[0] - p[3]).0[0]);
                *jet = along
                    + Momentum(antenna.direction(&[p[1], p[2]], 0)).scale(&mass_squared.sqrt());
            }
        }
        let angle = turn(spare(all(u[1])).0[0]);
        event.legs[2..layout.legs()].iter_mut().for_each(|p| rotate([1, 2], angle, &mut p.0));
        volume
    }
}
