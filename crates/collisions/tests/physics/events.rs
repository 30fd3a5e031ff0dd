//! Events against the predictions that they stand for.

use triskelia_collisions::{Collision, Goal, Scratch, Sink, WeightedEvent};
use triskelia_text::Failure;

use crate::{agree, leptonic, run, toy};

#[derive(Default, PartialEq)]
struct Kept(Vec<Vec<WeightedEvent>>);

impl Sink for Kept {
    fn begin(&mut self, _: [f64; 2]) -> Result<(), Failure> {
        Ok(())
    }

    fn fill(&mut self, group: &[WeightedEvent]) -> Result<(), Failure> {
        self.0.push(group.to_vec());
        Ok(())
    }
}

impl Kept {
    /// The mean over the groups of the weights of the events that are `chosen`, and its error.
    fn rate(&self, chosen: impl Fn(&WeightedEvent) -> bool) -> [f64; 2] {
        let of = |group: &Vec<WeightedEvent>| {
            group.iter().filter(|it| chosen(it)).map(|it| it.weights[0]).sum()
        };
        let (weights, count): (Vec<f64>, _) =
            (self.0.iter().map(of).collect(), self.0.len() as f64);
        let mean = weights.iter().sum::<f64>() / count;
        [mean, weights.iter().map(|weight| (weight - mean).powi(2)).sum::<f64>().sqrt() / count]
    }
}

const WINDOW: &str = "66 < mass(e+,e-) < 116";

/// The mapping keeps the rapidity of the leptons, so the jets have its distribution too.
#[test]
fn both_kinds_of_event_give_the_prediction() {
    let (name, setup) = ("p p > e+ e-", toy(13000.0, None, &[WINDOW], "mz"));
    let rate = run(name, &setup, &["y(e+,e-)=-1,2"], 50_000).spectra.remove(0).rates.remove(0);
    let is_inside = |event: &WeightedEvent| {
        let [energy, z] = [0, 3].map(|mu| event.momenta[2][mu] + event.momenta[3][mu]);
        (-1.0..2.0).contains(&(z / energy).atanh())
    };
    let collision = Collision::new(&name.parse().unwrap(), &setup, &[], &()).unwrap();
    let (mut jets, mut partons) = (Kept::default(), Kept::default());
    let summary = collision.generate_jets((20_000, 1), &mut jets, &()).unwrap();
    assert!(
        summary.groups == 20_000 && summary.negative < 100 && summary.repeated < 100,
        "{summary:?}"
    );
    agree(jets.rate(is_inside), [rate.nlo[0], rate.nlo_error], 0.01);
    collision.generate_partons((20_000, 1), &mut partons, &()).unwrap();
    agree(partons.rate(is_inside), [rate.nlo[0], rate.nlo_error], 0.02);
}

#[test]
#[ignore = "slow"]
fn groups_with_a_jet_give_the_prediction() {
    let (name, setup) =
        ("p p > e+ e- j", toy(13000.0, Some("anti-kt(r=0.4, pt=30)"), &[WINDOW], "ht/2"));
    let rate = run(name, &setup, &["pt(e+,e-)=50,1000"], 100_000).spectra.remove(0).rates.remove(0);
    let is_inside = |event: &WeightedEvent| {
        let [x, y] = [1, 2].map(|mu| event.momenta[2][mu] + event.momenta[3][mu]);
        (50.0..1000.0).contains(&x.hypot(y))
    };
    let collision = Collision::new(&name.parse().unwrap(), &setup, &[], &()).unwrap();
    let mut partons = Kept::default();
    collision.generate_partons((100_000, 1), &mut partons, &()).unwrap();
    agree(partons.rate(is_inside), [rate.nlo[0], rate.nlo_error], 0.05);
}

/// The ratio of NLO to LO changes by a half over these jets, so this sees a wrong second stage.
#[test]
#[ignore = "slow"]
fn unweighted_jets_are_distributed_as_their_weight() {
    let collision =
        Collision::new(&"a > j j j".parse().unwrap(), &leptonic(Some("durham(y=0.003)")), &[], &())
            .unwrap();
    let mut jets = Kept::default();
    let rate = collision.generate_jets((300, 2), &mut jets, &()).unwrap().rate;
    let (mut scratch, mut goal) = (Scratch::default(), Goal::default());
    goal.nodes = Some(128);
    for event in jets.0.iter_mut().flatten() {
        let found =
            collision.weight(&event.momenta[1..], &goal, &mut scratch, &()).unwrap().unwrap();
        event.weights[0] *= found.born / found.weight[0];
    }
    let born = run("a > j j j", &leptonic(Some("durham(y=0.003)")), &[], 30_000).total.unwrap();
    assert!(rate[0] > 1.2 * born.lo[0]);
    let [value, error] = jets.rate(|_| true);
    agree([value, error.hypot(rate[1])], [born.lo[0], born.lo_error], 0.02);
}

#[test]
fn events_do_not_depend_on_the_threads() {
    let collision =
        Collision::new(&"e+ e- > j j".parse().unwrap(), &leptonic(None), &[], &()).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let (mut kept, pool) =
            (Kept::default(), rayon::ThreadPoolBuilder::new().num_threads(threads));
        pool.build().unwrap().install(|| {
            collision.generate_jets((3000, 5), &mut kept, &()).unwrap();
            collision.generate_partons((9000, 5), &mut kept, &()).unwrap();
        });
        kept
    });
    assert!(one == three && one.0.len() == 12_000);
}

#[test]
fn bare_weights_give_the_rate_at_other_scales() {
    let setup = toy(2000.0, None, &[], "mh");
    let (set, tally) = (setup.densities.clone().unwrap(), run("p p > h", &setup, &[], 40_000));
    let collision = Collision::new(&"p p > h".parse().unwrap(), &setup, &[], &()).unwrap();
    let (point, mut sum) = (5, 0.0);
    let [up, down] = tally.scales[point];
    let mut fill = |groups: Vec<Vec<WeightedEvent>>| {
        for event in groups.iter().flatten() {
            let (alpha_s, scale) =
                (set.alpha_s(up * event.scales[0]), set.scale(down * event.scales[1]));
            for bare in &event.bare {
                let density = |beam: usize| {
                    let place = if bare.flavours[beam] == 21 { 5 } else { 5 + bare.flavours[beam] };
                    set.at(&set.fraction(bare.x[beam]), &scale)[place as usize] / bare.x[beam]
                };
                let [lo, next, first, second] = bare.orders;
                let next = next + 2.0 * (first * up.ln() + second * down.ln());
                sum += density(0) * density(1) * alpha_s.powi(2) * (lo + alpha_s * next);
            }
        }
        Ok(())
    };
    collision.bare_weights((40_000, 0), &mut fill, &()).unwrap();
    let rate = tally.total.unwrap();
    agree([sum, rate.nlo_error], [rate.nlo[point], rate.nlo_error], 0.003);
}

#[test]
fn an_event_is_shared_whole_among_its_jets() {
    let setup = toy(13000.0, Some("anti-kt(r=0.4, pt=30)"), &[], "mh");
    let collision = Collision::for_weights(&"p p > h j".parse().unwrap(), &setup).unwrap();
    let higgs = [(125.0_f64.powi(2) + 2525.0).sqrt(), -30.0, -40.0, 5.0];
    let all = collision
        .cluster(&[higgs, [50.0, 30.0, 0.0, 40.0], [50.0, 0.0, 40.0, -30.0]], 1e-9)
        .unwrap();
    assert!(all.len() == 6 && (all.iter().map(|one| one.share).sum::<f64>() - 1.0).abs() < 1e-12);
    for jets in all.iter().map(|one| &one.momenta) {
        assert!(
            (0..4).all(|mu| (jets[0][mu] + jets[1][mu] - jets[2][mu] - jets[3][mu]).abs() < 1e-9)
        );
    }
}
