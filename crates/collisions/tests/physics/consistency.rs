//! What a prediction must not depend on, how it must depend on its scales, and what it refuses.

use std::f64::consts::TAU;

use triskelia_analysis::Observable;
use triskelia_antenna::{Lambda, Sectors};
use triskelia_collisions::{Collision, Order, Setup};
use triskelia_densities::Set;
use triskelia_report::Rate;

use crate::{TOY, agree, leptonic, run, total, toy};

const JETS: Option<&str> = Some("anti-kt(r=0.6, pt=30, y=3)");
const WINDOW: &str = "66 < mass(e+,e-) < 116";

fn nlo(name: &str, setup: &Setup, events: u64) -> [f64; 2] {
    let [_, value, error] = total(name, setup, events);
    [value, error]
}

#[test]
#[ignore = "slow"]
fn the_sectors_do_not_matter_with_beams() {
    let mut dijets = toy(1000.0, JETS, &["pt(j1) > 80"], "100");
    let mut boson = toy(1000.0, JETS, &[WINDOW], "mz");
    for (name, setup, events) in
        [("p p > j j", &mut dijets, 2_400_000), ("p p~ > e+ e- j", &mut boson, 600_000)]
    {
        let usual = nlo(name, setup, events);
        setup.sectors = Sectors::Smooth(2);
        agree(nlo(name, setup, events), usual, 0.03);
    }
    let usual = nlo("p p > e+ e- j", &boson, 300_000);
    boson.sectors = Sectors::Sharp;
    agree(nlo("p p > e+ e- j", &boson, 1_000_000), usual, 0.02);
}

#[test]
#[ignore = "slow"]
fn the_sectors_do_not_matter_with_four_jets() {
    let mut setup = leptonic(Some("durham(y=0.04)"));
    let usual = nlo("e+ e- > j j j j", &setup, 3_000_000);
    for (sectors, events) in [(Sectors::Smooth(2), 2_000_000), (Sectors::Sharp, 12_000_000)] {
        setup.sectors = sectors;
        agree(nlo("e+ e- > j j j j", &setup, events), usual, 0.03);
    }
}

#[test]
fn the_mapping_does_not_matter() {
    let mut setup = leptonic(Some("durham(y=0.05)"));
    let usual = nlo("e+ e- > j j j", &setup, 200_000);
    setup.lambda = Lambda::default();
    agree(nlo("e+ e- > j j j", &setup, 200_000), usual, 0.02);
}

#[test]
fn exchanged_beams_mirror_the_rapidity() {
    let mut setup = toy(0.0, None, &[], "mw");
    let mut rates = |name, energy| {
        setup.energy = Some(energy);
        run(name, &setup, &["y(e+)=-9,0,9"], 600_000).spectra.remove(0).rates
    };
    let (one, other) =
        (rates("p p~ > e+ ve", [700.0, 1200.0]), rates("p~ p > e+ ve", [1200.0, 700.0]));
    let value = |rate: &Rate| [rate.nlo[0], rate.nlo_error];
    agree(value(&one[0]), value(&other[1]), 0.01);
    agree(value(&one[1]), value(&other[0]), 0.01);
    assert!(one[0].nlo[0] > 1.1 * one[1].nlo[0], "{one:?}");
}

#[test]
fn a_point_of_the_band_is_the_run_at_its_scales() {
    let mut setup = toy(2000.0, None, &[], "mass(h)");
    let band = run("p p > h", &setup, &[], 40_000);
    let rate = band.total.unwrap();
    for point in [1, 4, 5] {
        let [up, down] =
            band.scales[point].map(|factor| Some(format!("{factor} * mh").parse().unwrap()));
        (setup.mu_r, setup.mu_f) = (up, down);
        agree(nlo("p p > h", &setup, 40_000), [rate.nlo[point], 2.0 * rate.nlo_error], 0.005);
    }
}

#[test]
fn a_member_s_rate_is_that_of_its_own_run() {
    for scale in ["mw", "mass(e+,ve)"] {
        let mut setup = toy(2000.0, None, &["mass(e+,ve) > 600"], scale);
        let mut rate = |name: &str, with_members| {
            setup.densities = Some(Set::open(name, with_members).unwrap());
            run("p p~ > e+ ve", &setup, &[], 60_000).total.unwrap()
        };
        let all = rate(TOY, true);
        let distance = |member: usize| (all.lo_members[member] - all.lo[0]).abs();
        let farthest =
            (1..5).max_by(|&one, &other| distance(one).total_cmp(&distance(other))).unwrap();
        let own = rate(&format!("{TOY}/{farthest}"), false);
        assert!((all.nlo_members[0] / all.nlo[0] - 1.0).abs() < 1e-5, "{all:?}");
        agree([all.lo_members[farthest], all.lo_error], [own.lo[0], own.lo_error], 0.002);
        agree([all.nlo_members[farthest], all.nlo_error], [own.nlo[0], own.nlo_error], 0.01);
        assert!((own.lo[0] - all.lo[0]).abs() > 8.0 * own.lo_error, "{own:?} {all:?}");
    }
}

/// The densities of the toy set evolve by another program, so their change with μ_F is an outside
/// value for the logarithms of NLO. Both cancel up to the next order.
#[test]
fn the_next_order_cancels_the_change_of_the_first_with_its_scales() {
    let setup = toy(13000.0, None, &["990 < mass(e+,e-) < 1010"], "1000");
    let rate = run("p p > e+ e-", &setup, &[], 30_000).total.unwrap();
    let change = |rates: &[f64], [low, high]: [usize; 2]| (rates[high] / rates[low]).ln();
    assert!(change(&rate.nlo, [5, 6]).abs() < 0.25 * change(&rate.lo, [5, 6]).abs(), "{rate:?}");

    // With a small coupling the next order is negligible.
    let mut setup = Setup::default();
    setup.alpha_s_mz = Some(1e-3);
    for name in ["h > j j", "h > b b~"] {
        let rate = run(name, &setup, &[], 10_000).total.unwrap();
        let (lo, nlo) = (change(&rate.lo, [1, 2]), change(&rate.nlo, [1, 2]));
        assert!(lo < -1e-3 / TAU && nlo.abs() < 0.01 * lo.abs(), "{name}: {rate:?}");
    }
}

#[test]
fn what_is_infinite_is_refused_with_a_remedy() {
    let refusal = |name: &str, setup: &Setup, observable: Option<&str>| {
        let observables: Vec<_> = observable.iter().map(|text| text.parse().unwrap()).collect();
        Collision::new(&name.parse().unwrap(), setup, &observables, &())
            .err()
            .map(|it| it.to_string())
    };
    let (bare, with_jets) = (toy(13000.0, None, &[], "mz"), toy(13000.0, JETS, &[], "mz"));
    let hard_leptons = toy(13000.0, None, &["pt(e+) > 25", "pt(e-) > 25"], "mz");
    for (name, setup, observable, remedy) in [
        ("p p > j j", &bare, None, "anti-kt"),
        ("p p > h j", &bare, Some("pt(h)=0,1"), "pt(h) from 0 to 1"),
        ("p p > e+ e- j", &with_jets, None, "mass(e+,e-)"),
        ("p p > e+ e-", &hard_leptons, None, "mass(e+,e-)"),
        ("e- p > e- j", &with_jets, None, "q2"),
        ("e+ e- > j j j", &leptonic(None), None, "durham"),
        ("e+ e- > j j j j", &leptonic(None), Some("thrust=0.32,0.34"), "thrust from 0.32"),
        (
            "e+ e- > j j",
            &leptonic(Some("anti-kt(r=0.4, pt=1e-20)")),
            Some("njets=1.5,2.5"),
            "infrared safe",
        ),
    ] {
        let message = refusal(name, setup, observable).unwrap_or_default();
        assert!(message.contains(remedy), "{name}: {message}");
    }
    assert_eq!(refusal("p p > h j", &bare, Some("pt(h)=10,20")), None);
    let mut leading = hard_leptons;
    leading.order = Order::Lo;
    assert_eq!(refusal("p p > e+ e-", &leading, None), None);
}

fn mean(name: &str, setup: &Setup, of: &str) -> Result<Rate, String> {
    let observables = [Observable::mean(of.parse().unwrap()).unwrap()];
    let collision = Collision::new(&name.parse().unwrap(), setup, &observables, &());
    let mut limits = triskelia_collisions::Limits::default();
    limits.events = Some(40_000);
    let tally =
        collision.map_err(|error| error.to_string())?.predict(&limits, &(), &mut Vec::new());
    Ok(tally.unwrap().spectra.remove(0).rates.remove(0))
}

/// The transverse momentum of the boson starts at the same order in both processes.
#[test]
fn a_mean_that_reaches_soft_jets_is_that_of_one_jet_less() {
    let mut setup = toy(13000.0, None, &[], "mh");
    let inclusive = mean("p p > h", &setup, "pt(h)").unwrap();
    setup.order = Order::Lo;
    let with_jet = mean("p p > h j", &setup, "pt(h)").unwrap();
    agree([with_jet.lo[0], with_jet.lo_error], [inclusive.nlo[0], inclusive.nlo_error], 0.02);
}

#[test]
fn an_infinite_mean_is_refused_whatever_its_size() {
    let hadrons = toy(13000.0, None, &[], "mz");
    for (name, setup, of) in [
        ("e- p > e- j", &hadrons, "q2"),
        ("p p > e+ e-", &hadrons, "mass(e+,e-)"),
        ("p p > j j", &hadrons, "ht"),
        ("e+ e- > j j j j", &leptonic(None), "thrust^9"),
    ] {
        assert!(mean(name, setup, of).is_err_and(|error| error.contains("infinite")), "{name}");
    }
}

#[test]
fn a_scale_that_reaches_zero_is_raised_and_counted() {
    let tally = run("p p > e+ e-", &toy(13000.0, None, &[WINDOW], "pt(e+) / 10"), &[], 10_000);
    assert!(tally.counts.iter().any(|(name, count)| name.contains("raised") && *count > 10));
}

#[test]
fn a_window_may_be_written_with_abs() {
    let [one, other] = ["abs(mass(e+,e-) - 500) < 0.5", "499.5 < mass(e+,e-) < 500.5"]
        .map(|cut| nlo("p p > e+ e-", &toy(13000.0, None, &[cut], "500"), 10_000));
    agree(one, other, 0.01);
}

#[test]
#[ignore = "slow"]
fn errors_match_the_scatter_over_seeds() {
    const SEEDS: u64 = 40;
    let symmetric = toy(13000.0, None, &[WINDOW, "pt(e+) > 25", "pt(e-) > 25"], "mz");
    let observables = ["pt(e+)=25,26,44,46,100".parse().unwrap()];
    let collision =
        Collision::new(&"p p > e+ e-".parse().unwrap(), &symmetric, &observables, &()).unwrap();
    let of_seed = |seed| {
        let mut limits = triskelia_collisions::Limits::default();
        (limits.seed, limits.events) = (seed, Some(30_000));
        collision.predict(&limits, &(), &mut Vec::new()).unwrap().spectra.remove(0).rates
    };
    let runs: Vec<_> = (0..SEEDS).map(of_seed).collect();
    for bin in 0..4 {
        let mean = runs.iter().map(|run| run[bin].nlo[0]).sum::<f64>() / SEEDS as f64;
        let pulls = runs.iter().map(|run| ((run[bin].nlo[0] - mean) / run[bin].nlo_error).powi(2));
        let width = (pulls.sum::<f64>() / (SEEDS - 1) as f64).sqrt();
        assert!((0.65..1.4).contains(&width), "bin {bin}: {width}");
    }
}

#[test]
fn an_observable_needs_a_value_only_where_the_jets_pass() {
    let mut setup = leptonic(Some("durham(y=0.01)"));
    setup.order = Order::Lo;
    let rate = |text| {
        let rate = run("e+ e- > j j j", &setup, &[text], 20_000).spectra.remove(0).rates.remove(0);
        [rate.lo[0], rate.lo_error]
    };
    agree(rate("sqrt(durham-y23 - 0.005)=0,0.2"), rate("durham-y23=0.01,0.045"), 0.01);
}
