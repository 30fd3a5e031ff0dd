use std::f64::consts::PI;

use triskelia_field::Random;

use super::*;

const ENERGY: f64 = 100.0;

fn space(is_parton: [bool; 2], boson: Boson, colourless: usize, jets: usize) -> PhaseSpace {
    PhaseSpace {
        layout: Layout { incoming: 2, is_parton, colourless, jets },
        beams: [Momentum([20.0, 0.0, 0.0, 20.0]), Momentum([125.0, 0.0, 0.0, -125.0])],
        boson,
        transfer: [0.0, ENERGY * ENERGY],
        least_pt: None,
        resolution: if is_parton == [false; 2] { 10.0 } else { 100.0 },
        is_bare: false,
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

#[test]
fn each_space_has_the_volume_of_massless_particles() {
    let factorial = |n: usize| (1..=n).product::<usize>() as f64;
    for space in spaces() {
        let (layout, mut random, events) = (space.layout, Random::new(1), 40_000);
        let (mut sum, mut squares) = (0.0, 0.0);
        for _ in (0..events).step_by(WIDTH) {
            let mut u = vec![ZERO; space.dimensions()];
            (0..WIDTH).for_each(|n| u.iter_mut().for_each(|u| u.0[n] = random.unit()));
            let mut jets = Partons::NONE;
            let density = space.generate(&u, false, &mut jets).0;
            for n in (0..WIDTH).filter(|&n| density[n] > 0.0) {
                let weight = density[n] / space.flux(&jets.event(&layout, n));
                (sum, squares) = (sum + weight, squares + weight * weight);
            }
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
fn an_emission_keeps_momentum_and_has_the_invariants_of_its_momenta() {
    for space in spaces() {
        let (layout, mut random) = (space.layout, Random::new(2));
        let (more, count) = (layout.with_jets(layout.jets + 1), layout.partons());
        for trial in 0..40 {
            let ((jets, density), near) = (space.draw(&mut random), trial % count);
            let far = (near + 1 + trial / count % (count - 1)) % count;
            let (antenna, mut partons) = (Antenna::new(&layout, &jets, [near, far]), Partons::NONE);
            let [sigma, v, turns] =
                [0.9, antenna.kind.largest_v(), 1.0].map(|most| lanes!(_n => most * random.unit()));
            let place = ([sigma, v], crate::pack::turn(turns));
            antenna.emit(
                (&layout, &jets),
                place,
                triskelia_antenna::Recoil::COLLINEAR,
                [&mut partons],
            );
            for n in (0..WIDTH).filter(|&n| density.0[n] > 0.0) {
                let (event, mut s) = (partons.event(&layout, n), [[0.0; MAX_PARTONS]; MAX_PARTONS]);
                let legs = &event.legs[..more.legs()];
                let left = legs[2..].iter().fold(legs[0] + legs[1], |sum, p| sum - *p);
                assert!(left.0.iter().all(|part| part.abs() < 1e-7), "{layout:?}");
                assert!(legs.iter().all(|p| p.square().abs() < 1e-5), "{layout:?}");
                event.invariants(&more, &mut s);
                assert!(more.pairs().all(|(p, q)| (s[p][q] - partons.s[p][q].0[n]).abs() < 1e-5));
            }
        }
    }
}

#[test]
fn the_plane_of_a_decay_is_isotropic() {
    let (space, mut counts) = (PhaseSpace { is_bare: false, ..PhaseSpace::bare(3) }, [0.0; 16]);
    for event in space.events(16_000, &mut Random::new(3)) {
        let [[_, a, b, c], [_, d, e, f]] = [event.legs[1].0, event.legs[2].0];
        let [x, y, z] = [b * f - c * e, c * d - a * f, a * e - b * d];
        let cell = |share: f64| ((4.0 * share) as usize).min(3);
        counts[4 * cell(0.5 + 0.5 * z / x.hypot(y).hypot(z)) + cell(0.5 + y.atan2(x) / TAU)] += 1.0;
    }
    let chi_squared: f64 = counts.iter().map(|count: &f64| (count - 1e3).powi(2) / 1e3).sum();
    assert!(chi_squared < 45.0, "{counts:?}");
}
