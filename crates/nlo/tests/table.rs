//! The table against the series.

use triskelia_antenna::{Lambda, Sectors};
use triskelia_field::{Random, Rational};
use triskelia_integrals::Goal;
use triskelia_kinematics::Momentum;
use triskelia_nlo::{Integration, Process, Weigher, WeightTable};

/// Exact jets whose two lesser invariants are spread evenly in their logarithms, down to `least`.
fn seeded_jets(least: f64, random: &mut Random) -> Vec<Momentum<Rational>> {
    let [ac, bc] = [(); 2].map(|()| libm::pow(least, 0.5 * random.unit()) * 1e6);
    // With a and b along z, the third jet's light-cone components are its invariants with them.
    let (p, q) = (ac.round() as i64, bc.round() as i64);
    let (plus, minus, whole) = (p * p, q * q, 1_000_000_000_000);
    let mut rows =
        [[whole, 0, 0, whole], [whole, 0, 0, -whole], [plus + minus, 2 * p * q, 0, plus - minus]];
    rows.rotate_left(random.below(3) as usize);
    rows.map(|row| Momentum(row.map(|part| Rational::from_integer(part.into())))).to_vec()
}

/// For each set of jets and each order, the distance from the series over their errors: of the rule,
/// and of the patches. They are asked for a weight to `precision` at αs = 0.118.
fn pulls(
    name: &str,
    setting: (Sectors, Lambda),
    (least, count): (f64, usize),
    precision: f64,
) -> [Vec<f64>; 2] {
    let (process, (sectors, lambda)) = (Process::built_in(name).unwrap(), setting);
    let table = WeightTable::new((&process, &[]), (sectors, &lambda), &()).unwrap().unwrap();
    let (weigher, mut random) = (Weigher::new(&process, &[]).unwrap(), Random::new(25));
    let mut integration = Integration::default();
    (integration.sectors, integration.lambda, integration.goal) =
        (sectors, lambda, Goal::new(1e-4));
    let allowed = |sum: f64| precision * (1.0 / 0.0188 + sum).abs().max(0.1 / 0.0188);
    let mut pulls = [Vec::new(), Vec::new()];
    for _ in 0..count {
        let known = weigher.at(&seeded_jets(least, &mut random), &integration, &()).unwrap();
        let invariants = [0, 1, 2].map(|pair| known.invariants[pair]);
        // It is asked often enough for both levels to be built.
        let looked_up = (0..40).find_map(|_| table.at(invariants, &allowed, &()));
        let sampled = table.sampled(invariants, &allowed, &()).unwrap_or_else(|| panic!("{known}"));
        for (found, pulls) in [Some(sampled), looked_up].iter().zip(&mut pulls) {
            let Some(found) = found else { continue };
            assert!((found.born / known.born - 1.0).abs() < 1e-12 && found.poles_cancel());
            for (own, known) in found.real.0.iter().zip(&known.real.0) {
                // The series is far better than its own error says, which would hide ours.
                pulls.push((own.value - known.value).abs() / own.error.hypot(0.05 * known.error));
            }
        }
        let sum = known.sum.order(0).unwrap().value / known.born;
        if let Some(correction) = table.correction(invariants, &allowed, &()) {
            assert!((correction - sum).abs() < allowed(sum), "{correction} against {known}");
        }
    }
    assert!(5 * pulls[1].len() >= 4 * pulls[0].len(), "the patches serve few of the jets");
    pulls
}

/// The true error may exceed the estimate in one case of twenty, and never threefold, as for the series.
#[track_caller]
fn assert_honest(both: &[Vec<f64>; 2]) {
    for pulls in both {
        let above = |limit: f64| pulls.iter().filter(|&&pull| pull > limit).count();
        assert!(20 * above(1.0) <= pulls.len() && above(3.0) == 0, "{pulls:.2?}");
    }
}

#[test]
fn errors_are_honest() {
    assert_honest(&pulls("photon-3", Default::default(), (1e-2, 10), 1e-3));
}

#[test]
#[ignore = "slow"]
fn errors_are_honest_for_soft_jets() {
    assert_honest(&pulls("photon-3", Default::default(), (1e-4, 20), 1e-3));
}

#[test]
#[ignore = "slow"]
fn errors_are_honest_for_softer_jets_and_other_sectors() {
    assert_honest(&pulls("photon-3", Default::default(), (1e-7, 5), 1e-2));
    assert_honest(&pulls("higgs-3", (Sectors::Smooth(3), Lambda::Collinear), (1e-2, 7), 3e-3));
    assert_honest(&pulls("photon-3", (Sectors::Smooth(7), Lambda::Symmetric), (1e-1, 4), 1e-3));
}

#[test]
fn what_it_cannot_vouch_for_is_left_to_the_series() {
    let (process, lambda) = (Process::built_in("photon-3").unwrap(), Lambda::Symmetric);
    let new = |process: &Process, sectors, lambda: &Lambda| {
        WeightTable::new((process, &[]), (sectors, lambda), &()).unwrap()
    };
    assert!(new(&process, Sectors::Sharp, &lambda).is_none());
    assert!(new(&process, Sectors::default(), &Lambda::constant(1.0).unwrap()).is_none());
    let (table, jets) = (new(&process, Sectors::default(), &lambda).unwrap(), [0.2, 0.3, 0.5]);
    assert!(table.at(jets, &|_| 0.1, &()).is_some() && table.at(jets, &|_| 1e-6, &()).is_none());
    assert!(table.at([1e-12, 0.5, 0.5], &|_| 1e3, &()).is_none());

    // The series does not see this pole at ordinary jets, but the nodes near an edge do.
    let text = process.to_text();
    let at = text.find("one_loop:").and_then(|at| Some(at + text[at..].find('"')? + 1)).unwrap();
    let wrong =
        format!("{} 1/(1000 eps (s[1,2] s[1,3] s[2,3])^2)/1000 + {}", &text[..at], &text[at..]);
    let table = new(&Process::from_text(&wrong).unwrap(), Sectors::default(), &lambda).unwrap();
    let (jets, allowed) = ([1e-3, 0.02, 0.979], &|_| 1e3);
    assert!(table.at(jets, allowed, &()).is_none() && table.sampled(jets, allowed, &()).is_none());
    assert!(table.correction(jets, allowed, &()).is_none());

    // This is a narrow ridge in the jets' invariants, which would fall between the nodes.
    let at = text.find("real:").and_then(|at| Some(at + text[at..].find('"')? + 1)).unwrap();
    let peaked = format!("{} 1/500/((s[1,2,3] - 2/5)^2 + 1/10^6) + {}", &text[..at], &text[at..]);
    assert!(new(&Process::from_text(&peaked).unwrap(), Sectors::default(), &lambda).is_none());
    assert!(new(&Process::built_in("higgs-3").unwrap(), Sectors::default(), &lambda).is_some());
}
