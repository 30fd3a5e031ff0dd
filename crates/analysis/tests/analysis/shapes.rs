//! Event shapes against their definitions.

use triskelia_field::Random;

use super::*;

fn event(partons: usize, random: &mut Random) -> Vec<Momentum> {
    let mut event: Vec<_> =
        (1..partons).map(|_| massless([(); 3].map(|()| 40.0 * random.unit() - 20.0))).collect();
    let [_, x, y, z] = sum(event.iter().copied());
    event.push(massless([-x, -y, -z]));
    event
}

fn along(p: Momentum, axis: Momentum) -> f64 {
    (p[1] * axis[1] + p[2] * axis[2] + p[3] * axis[3]) / axis[0]
}

#[test]
fn shapes_equal_their_definitions_in_any_frame_along_the_beams() {
    let mut random = Random::new(1);
    for partons in (3..=7).cycle().take(60) {
        let event = event(partons, &mut random);
        let energy = sum(event.iter().copied())[0];
        let subset = |bits: usize| {
            let [_, x, y, z] = sum((0..partons).filter(|p| bits >> p & 1 == 1).map(|p| event[p]));
            massless([x, y, z])
        };
        let axis = (1..1 << partons).map(subset).max_by(|p, q| p[0].total_cmp(&q[0])).unwrap();
        let side = |sign: f64| event.iter().copied().filter(move |&p| sign * along(p, axis) > 0.0);
        let across = |p: Momentum| {
            massless([1, 2, 3].map(|mu| p[mu] - along(p, axis) * axis[mu] / axis[0]))[0]
        };
        let masses = [1.0, -1.0].map(|sign| sum(side(sign))[0].powi(2) - axis[0].powi(2));
        let wide = [1.0, -1.0].map(|sign| side(sign).map(across).sum::<f64>() / (2.0 * energy));
        let angularity = |p: &Momentum| {
            p[0] * (p[0] / across(*p).max(1e-30)) * (1.0 - along(*p, axis).abs() / p[0]).powi(2)
        };
        let angularity = event.iter().filter(|p| across(**p) > 1e-9).map(angularity).sum::<f64>();
        let t = |i: usize, j: usize| event.iter().map(|p| p[i] * p[j] / p[0]).sum::<f64>() / energy;
        let minor = |i, j| t(i, i) * t(j, j) - t(i, j) * t(i, j);
        let determinant = t(1, 1) * minor(2, 3) - t(2, 2) * t(1, 3).powi(2)
            + t(1, 2) * (2.0 * t(2, 3) * t(1, 3) - t(3, 3) * t(1, 2));
        let boost = |&[e, x, y, z]: &Momentum| [1.25 * e + 0.75 * z, x, y, 0.75 * e + 1.25 * z];
        let boosted: Vec<_> = event.iter().map(boost).collect();
        for (expression, expected) in [
            ("1 - thrust", 2.0 * axis[0] / energy),
            ("1 - angularity(0)", 2.0 * axis[0] / energy),
            ("heavy-jet-mass", masses[0].max(masses[1]) / energy.powi(2)),
            ("total-broadening", wide[0] + wide[1]),
            ("angularity(1)/2", wide[0] + wide[1]),
            ("wide-broadening", wide[0].max(wide[1])),
            ("angularity(-1)", angularity / energy),
            ("c-parameter", 3.0 * (minor(1, 2) + minor(1, 3) + minor(2, 3))),
            ("1 + d-parameter", 1.0 + 27.0 * determinant),
        ] {
            assert_close(DECAY.value(expression, &event), expected, 1e-10);
            assert_close(DECAY.value(expression, &boosted), expected, 1e-10);
        }
    }
}

#[test]
fn shapes_keep_their_digits_near_two_jets() {
    let angle = 1e-9;
    let event = [[1.0, angle, 0.0, 1.0], [1.0, -angle, 0.0, 1.0], [2.0, 0.0, 0.0, -2.0]];
    assert_close(DECAY.value("thrust", &event), angle * angle / 4.0, 1e-12);
    assert_close(DECAY.value("durham-y23", &event), angle * angle / 4.0, 1e-12);
    assert_close(DECAY.value("total-broadening", &event), angle / 4.0, 1e-12);
}

#[test]
fn the_energy_correlation_has_each_ordered_pair() {
    let event = [[3.0, 3.0, 0.0, 0.0], [4.0, 0.0, 4.0, 0.0], [5.0, -3.0, -4.0, 0.0]];
    let setup = Setup { observables: &["1 - 2*eec=-1,-0.7,-0.5,0.5,1"], ..DECAY };
    let mut entries = setup.measure(&event).unwrap().entries(0).to_vec();
    entries.sort_by_key(|entry| entry.0);
    assert_eq!(entries.iter().map(|entry| entry.0).collect::<Vec<_>>(), [0, 1, 2, 3]);
    for ((_, weight), expected) in entries.into_iter().zip([40.0, 30.0, 24.0, 50.0]) {
        assert_close(weight, expected / 144.0, 1e-14);
    }
}
