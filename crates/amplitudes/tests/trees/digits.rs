//! The count of digits is honest, and momenta that are no point are refused.

use triskelia_amplitudes::{Born, PointFault};
use triskelia_field::Random;
use triskelia_model::{Parameters, Particle};

use crate::limits::{collinear, pairs, reals, soft};
use crate::points::{Vector, boosted, generic, number, plus, random_null};
use crate::support::{Alone, channel};

/// The point as it is read after being printed with so many digits.
fn printed(point: &[Vector], digits: usize) -> Vec<Vector> {
    let read = |value: f64| number(format!("{value:.0$e}", digits - 1).parse().unwrap());
    point.iter().map(|momentum| momentum.map(|part| read(part.leading()))).collect()
}

#[test]
fn no_value_claims_a_digit_that_it_lacks() {
    let random = &mut Random::new(11);
    let simplest = ["u d~ > e+ ve", "e- u > e- u", "h > g g", "u u > u u"].map(channel);
    for exact in reals().into_iter().chain(simplest).map(Alone::usual) {
        let channel = &exact.channel;
        let born = Born::new(channel, &Parameters::default()).unwrap();
        let mut points: Vec<_> = (0..8).map(|_| generic(channel, random)).collect();
        let usual = born.evaluate(&points.concat());
        assert!(usual.iter().all(|found| found.unwrap().digits >= 9), "{channel}");
        if channel.outgoing().len() > 2 {
            for (i, j) in pairs(channel).into_iter().step_by(2) {
                let size = 1.0 / 10_u64.pow(1 + random.below(6) as u32) as f64;
                points.extend([
                    collinear(channel, i, j, size, random),
                    soft(channel, j, size, random),
                ]);
            }
        }
        for point in points {
            // In the rest frame two momenta are rounded alike, and may stay an exact point.
            let frame = plus([2.0, 0.0, 0.0, 0.0].map(number), 1.0, random_null(random));
            let point: Vec<_> = point.iter().map(|&p| boosted(p, frame)).collect();
            let expected = exact.precise_value(&point);
            let copies = [printed(&point, 8), printed(&point, 12), printed(&point, 17), point];
            let values = born.evaluate(&copies.concat());
            for found in values.iter().map(|found| found.unwrap()).filter(|found| found.digits > 0)
            {
                let error = (found.value / expected - 1.0).abs();
                assert!(
                    error * 10_u64.pow(found.digits.into()) as f64 <= 1.0,
                    "{channel}: {found:?}"
                );
            }
            assert!(values[3].unwrap().digits >= 9, "{channel}");
        }
    }
}

#[test]
fn each_fault_of_a_point_is_named() {
    let born = Born::new(&channel("u d > u d"), &Parameters::default()).unwrap();
    let fault = |first: [f64; 4], second: [f64; 4]| {
        let point = [[5.0, 0.0, 0.0, 5.0], [5.0, 0.0, 0.0, -5.0], first, second];
        born.evaluate(&point.map(|momentum| momentum.map(number)))[0].err()
    };
    let good = [5.0, 3.0, 0.0, 4.0];
    assert_eq!(fault(good, [5.0, -3.0, 0.0, -4.0]), None);
    assert_eq!(fault(good, [-5.0, 3.0, 0.0, 4.0]), Some(PointFault::Energy(4, Particle::DOWN)));
    assert_eq!(fault(good, [5.0, f64::NAN, 0.0, 4.0]), Some(PointFault::Energy(4, Particle::DOWN)));
    assert_eq!(
        fault(good, [5.0, 0.0, 0.0, -4.0]),
        Some(PointFault::OffShell(4, Particle::DOWN, 0.1))
    );
    assert_eq!(fault(good, [5.0, 3.0, 0.0, -4.0]), Some(PointFault::Unbalanced(0.6)));
    assert_eq!(fault([5.0, 0.0, 0.0, 5.0], [5.0, 0.0, 0.0, -5.0]), Some(PointFault::Singular));
    assert!(matches!(fault(good, [1e200, 0.0, 0.0, 1e200]), Some(PointFault::Scale(_))));
}
