use std::f64::consts::PI;

use triskelia_antenna::{Lambda, Recoil};
use triskelia_field::Random;

use super::*;
use crate::cluster::jets_of;
use crate::emission::Antenna;
use crate::event::NULL;

const ENERGY: f64 = 100.0;

fn space(is_parton: [bool; 2], boson: Boson, colourless: usize, jets: usize) -> PhaseSpace {
    PhaseSpace {
        layout: Layout { incoming: 2, is_parton, colourless, jets },
        beams: [Momentum([20.0, 0.0, 0.0, 20.0]), Momentum([125.0, 0.0, 0.0, -125.0])],
        boson,
        transfer: [0.0, ENERGY * ENERGY],
        least_pt: None,
        resolution: if is_parton == [false; 2] { 10.0 } else { 100.0 },
    }
}

fn spaces() -> Vec<PhaseSpace> {
    let shape = Lineshape { range: [0.0, ENERGY * ENERGY], resonance: Some([40.0, 20.0]) };
    let annihilation = (2..6).map(|jets| space([false; 2], Boson::None, 0, jets));
    let scattering = (1..4).map(|jets| space([jets == 2, jets != 2], Boson::None, 1, jets));
    let jets = (2..5).map(|jets| space([true; 2], Boson::None, 0, jets));
    let leptons = (0..3).map(|jets| space([true; 2], Boson::Leptons(shape), 2, jets));
    annihilation.chain(scattering).chain(jets).chain(leptons).collect()
}

fn draw(space: &PhaseSpace, random: &mut Random) -> (Event, f64) {
    let u: Vec<_> = (0..space.dimensions()).map(|_| random.unit()).collect();
    let mut event = Event::EMPTY;
    let density = space.generate(&u, false, &mut event);
    (event, density)
}

#[test]
fn each_space_has_the_volume_of_massless_particles() {
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    for space in spaces() {
        let (layout, mut random, events) = (space.layout, Random::new(1), 40_000);
        let (mut sum, mut squares) = (0.0, 0.0);
        for _ in 0..events {
            let (event, density) = draw(&space, &mut random);
            let weight = if density > 0.0 { density / space.flux(&event) } else { 0.0 };
            (sum, squares) = (sum + weight, squares + weight * weight);
        }
        let (mean, count) = (sum / f64::from(events), layout.colourless + layout.jets);
        let error = ((squares / f64::from(events) - mean * mean).abs() / f64::from(events)).sqrt();
        // The volume grows as ŝ^(n − 2), so each hadron's integral over x gives 1/(n − 1).
        let volume = (ENERGY * ENERGY / (16.0 * PI * PI)).powi(count as i32 - 2)
            / (8.0 * PI * factorial(count - 1) * factorial(count - 2) * factorial(layout.jets))
            / ((count - 1) as f64).powi(layout.beams() as i32);
        assert!(
            (mean - volume).abs() <= 4.0 * error + 1e-9 * volume,
            "{layout:?}: {mean} {volume}"
        );
        assert!(error < 0.05 * volume, "{layout:?}");
    }
}

#[test]
fn an_emission_keeps_momentum_and_is_clustered_back() {
    let is_small = |p: Vector| p.0.iter().all(|part| part.abs() < 1e-7);
    for space in spaces() {
        let (layout, mut random) = (space.layout, Random::new(2));
        let (more, partons) = (layout.with_jets(layout.jets + 1), layout.partons());
        for trial in 0..200 {
            let (jets, density) = draw(&space, &mut random);
            let near = trial % partons;
            let far = (near + 1 + trial / partons % (partons - 1)) % partons;
            if density == 0.0 {
                continue;
            }
            let (antenna, mut event) = (Antenna::new(&layout, &jets, [near, far]), Event::EMPTY);
            let place = [0.9 * random.unit(), antenna.kind.largest_v() * random.unit()];
            antenna.emit(
                place,
                &antenna.direction(turn(random.unit())),
                Recoil::COLLINEAR,
                &mut event,
            );
            let legs = &event.legs[..more.legs()];
            let finals = legs[2..].iter().fold(NULL, |sum, p| sum + *p);
            assert!(is_small(legs[0] + legs[1] - finals), "{layout:?}");
            assert!(legs.iter().all(|p| p.square().abs() < 1e-5), "{layout:?}");
            let sector = [near.min(far), partons, near.max(far)];
            let back = jets_of(&more, &event, sector, &Lambda::Collinear).unwrap();
            assert!(
                (0..layout.legs()).all(|leg| is_small(back.legs[leg] - jets.legs[leg])),
                "{layout:?}"
            );
        }
    }
}
