//! The jets that `cluster` makes of partons, against the integral of their weight.

use triskelia_antenna::Sectors;
use triskelia_collisions::{Collision, Setup, Sink, WeightedEvent};
use triskelia_text::Failure;

use crate::{agree, leptonic, toy};

/// Whether the final momenta of some jets count.
type Region = fn(&[[f64; 4]]) -> bool;

/// Adds up the groups of partons as far as their jets are `inside`.
struct Clusterer<'a> {
    collision: &'a Collision,
    incoming: usize,
    inside: Region,
    sums: [f64; 2],
}

impl Sink for Clusterer<'_> {
    fn begin(&mut self, _: [f64; 2]) -> Result<(), Failure> {
        Ok(())
    }

    fn fill(&mut self, group: &[WeightedEvent]) -> Result<(), Failure> {
        let mut sum = 0.0;
        for event in group {
            for jets in self.collision.cluster(&event.momenta[self.incoming..], 1e-6)? {
                let is_inside = (self.inside)(&jets.momenta[self.incoming..]);
                sum += f64::from(is_inside) * jets.share * event.weights[0];
            }
        }
        self.sums = [self.sums[0] + sum, self.sums[1] + sum * sum];
        Ok(())
    }
}

/// The rate of the jets that pass `cut`, which is what `inside` says too: from partons that pass
/// the looser cuts of `setup` and are clustered, and from the weight.
fn rates(
    (name, setup): (&str, &Setup),
    sectors: Sectors,
    (cut, inside): (&str, Region),
    groups: u64,
) -> [[f64; 2]; 2] {
    let (reaction, mut own) = (name.parse().unwrap(), setup.clone());
    own.sectors = sectors;
    own.cuts.push(cut.parse().unwrap());
    let collision = &Collision::new(&reaction, &own, &[], &()).unwrap();
    let mut sink =
        Clusterer { collision, incoming: reaction.beams().len(), inside, sums: [0.0; 2] };
    // The edges of sharp sectors make the integral of the weight far noisier.
    let seeds = if sectors == Sectors::Sharp { 6 } else { 1 };
    let [mut value, mut variance] = [0.0; 2];
    for seed in 0..seeds {
        let [own, error] = collision.generate_jets((1, seed), &mut sink, &()).unwrap().rate;
        (value, variance) = (value + own, variance + error * error);
    }
    let of_weight = [value, variance.sqrt()].map(|sum| sum / seeds as f64);
    sink.sums = [0.0; 2];
    let partons = Collision::new(&reaction, setup, &[], &()).unwrap();
    partons.generate_partons((groups, 1), &mut sink, &()).unwrap();
    let [mean, square] = sink.sums.map(|sum| sum / groups as f64);
    [[mean, ((square - mean * mean) / groups as f64).sqrt()], of_weight]
}

/// Sharp jets must also fail to follow the smooth weight.
#[track_caller]
fn assert_each_follows_its_own([sharp, smooth]: [[[f64; 2]; 2]; 2], precision: f64) {
    agree(sharp[0], sharp[1], precision);
    agree(smooth[0], smooth[1], precision);
    let distance = (sharp[0][0] - smooth[1][0]).abs() / sharp[0][1].hypot(smooth[1][1]);
    assert!(distance > 4.0, "{sharp:?} and {smooth:?}");
}

const SECTORS: [Sectors; 2] = [Sectors::Sharp, Sectors::Smooth(2)];

#[test]
#[ignore = "slow"]
fn the_jets_of_a_decay_follow_their_weight() {
    let inside = |jets: &[[f64; 4]]| jets.iter().all(|jet| jet[0] < 41.0);
    let process = ("a > j j j", &leptonic(Some("durham(y=0.005)")));
    let all = SECTORS.map(|sectors| rates(process, sectors, ("energy(j1) < 41", inside), 200_000));
    assert_each_follows_its_own(all, 0.03);
}

#[test]
#[ignore = "slow"]
fn those_with_beams_do_too() {
    let inside = |finals: &[[f64; 4]]| finals[0][1].hypot(finals[0][2]) > 60.0;
    let process = ("p p > h j", &toy(13000.0, Some("anti-kt(r=0.4, pt=15)"), &[], "mh"));
    let all = SECTORS.map(|sectors| rates(process, sectors, ("pt(h) > 60", inside), 200_000));
    assert_each_follows_its_own(all, 0.03);
}
