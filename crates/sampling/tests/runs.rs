//! Integrals that are known in closed form, through every way to stop and go on.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use triskelia_field::{Progress, Random};
use triskelia_sampling::{
    Checkpoint, Doubt, Estimates, Integrand, Layout, Part, Plan, Points, Precision, Samples,
    SamplingError, Settings, sample,
};

/// Part 0 is 1 at leading order and 3y² at the next, in two halves of x and in their sum. Part 1 is
/// 2x in 32 dimensions, at the next order of the sum. The third column is twice the second.
/// Bin 3 is empty, bin 4 is a sliver, and bin 5 is ∫ dx/x down to a cut.
struct Toy {
    /// What a sample of part 1 is said to cost.
    dear: f64,
    events: [AtomicU64; 2],
}

const EXACT: [[f64; 2]; 3] = [[0.5, 0.5], [0.5, 0.5], [1.0, 2.0]];

fn toy(dear: f64) -> Toy {
    Toy { dear, events: Default::default() }
}

impl Integrand for Toy {
    type Scratch = ();
    type Error = SamplingError;

    fn layout(&self) -> Layout {
        let part = |dimensions, sample_cost| Part { dimensions, event_cost: 1.0, sample_cost };
        Layout { parts: vec![part(2, 0.0), part(32, self.dear)], bins: 6, columns: 3 }
    }

    fn scratch(&self) {}

    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        (): &mut (),
        samples: &mut Samples,
    ) -> Result<(), SamplingError> {
        self.events[part].fetch_add(points.events() as u64, Ordering::Relaxed);
        for event in 0..points.events() {
            let (u, weight) = (|at| points.coordinate(at, event), points.jacobian(event));
            if part == 1 {
                samples.begin(event, false);
                samples.add(2, weight, &[0.0, 2.0 * u(31), 4.0 * u(31)]);
                continue;
            }
            let (x, next) = (u(0), 3.0 * u(1) * u(1));
            let near = x < 0.01;
            samples.begin(event, near);
            for bin in [usize::from(x > 0.5), 2].into_iter().filter(|_| !near) {
                samples.add(bin, weight, &[1.0, next, 2.0 * next]);
            }
            if (0.01..0.02).contains(&x) {
                // This stretch counts twice, as the one near the cut does not count.
                [0, 2]
                    .into_iter()
                    .for_each(|bin| samples.add(bin, weight, &[1.0, next, 2.0 * next]));
            }
            samples.add(4, weight * f64::from((0.7..0.7001).contains(&x)), &[1.0, 1.0]);
            samples.add(5, weight * f64::from(x > 1e-4), &[0.0, 1.0 / x]);
        }
        Ok(())
    }
}

fn events(count: u64) -> Settings {
    let mut settings = Settings::default();
    settings.events = Some(count);
    settings
}

fn saved_in(path: &Path, count: u64) -> Settings {
    let mut settings = events(count);
    settings.checkpoint = Some(Checkpoint { path: path.into(), fingerprint: "toy\n1".into() });
    settings
}

fn on(threads: usize, settings: &Settings) -> Estimates {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| sample(&toy(3.0), settings, &())).unwrap()
}

/// Cancels once an integrand has had so many events.
struct After<'a>(&'a Toy, u64);

impl Progress for After<'_> {
    fn discovered(&self, _: u64) {}

    fn finished(&self, _: u64) {}

    fn is_cancelled(&self) -> bool {
        self.0.events.iter().map(|count| count.load(Ordering::Relaxed)).sum::<u64>() >= self.1
    }
}

fn assert_right(estimates: &Estimates) {
    for (bin, exact) in EXACT.iter().enumerate() {
        for (column, exact) in exact.iter().enumerate() {
            let (mean, error) = (estimates.mean(bin, column), estimates.error(bin, column));
            assert!((mean - exact).abs() <= 4.5 * error, "{bin} {column}: {mean} ± {error}");
        }
        assert!((estimates.mean(bin, 2) - 2.0 * estimates.mean(bin, 1)).abs() < 1e-12);
    }
}

#[test]
fn means_errors_and_verdicts_are_right() {
    let estimates = on(1, &events(50_001));
    assert_right(&estimates);
    assert_eq!(estimates.events(), 50_001);
    let doubts = [Doubt::Unreached, Doubt::FewSamples, Doubt::NearCut].map(Some);
    assert!((0..6).map(|bin| estimates.doubt(bin)).eq([None; 3].into_iter().chain(doubts)));
    // Bin 2 is the sum of the first two at leading order.
    let of = |one, other| estimates.covariance([one, 0], [other, 0]);
    assert!(((of(0, 0) + 2.0 * of(0, 1) + of(1, 1)) / of(2, 2) - 1.0).abs() < 1e-6);
}

#[test]
fn errors_match_the_scatter_between_seeds() {
    let pull = |seed| {
        let mut settings = events(4000);
        settings.seed = seed;
        let estimates = sample(&toy(3.0), &settings, &()).unwrap();
        ((estimates.mean(2, 1) - 2.0) / estimates.error(2, 1)).powi(2)
    };
    let mean = (0..100).map(pull).sum::<f64>() / 100.0;
    assert!((0.65..1.5).contains(&mean), "{mean}");
}

#[test]
fn a_precision_is_reached_with_the_same_bits_on_any_threads() {
    let mut settings = Settings::default();
    settings.precision = Some(Precision { relative: 2e-3, bins: vec![0, 2, 3, 5] });
    let estimates = on(1, &settings);
    assert!(estimates.error(0, 1) <= 2e-3 * estimates.mean(0, 1));
    assert_right(&estimates);
    assert_eq!(estimates, on(3, &settings));
}

#[test]
fn a_dear_part_gets_few_events() {
    let toy = toy(5e4);
    assert_right(&sample(&toy, &events(10_000), &()).unwrap());
    let [cheap, dear] = toy.events.map(AtomicU64::into_inner);
    assert!(cheap > 9000 && dear < 150, "{cheap} {dear}");
}

#[test]
fn a_cancelled_run_goes_on_to_the_same_bits() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), on(2, &events(100_000)));
    let settings = saved_in(&folder.path().join("saved"), 100_000);
    for stop in [0, 3000, 3000, 20_000, 40_000] {
        let toy = toy(3.0);
        let part = sample(&toy, &settings, &After(&toy, stop)).unwrap();
        assert!(part.events() < 100_000 && part.unsaved().is_none());
        assert_right(&part);
    }
    let toy = toy(3.0);
    assert_eq!(sample(&toy, &settings, &()).unwrap(), whole);
    assert!(!After(&toy, 70_000).is_cancelled(), "it started again");
    assert_eq!(on(1, &settings), whole);
}

#[test]
fn a_file_of_another_run_is_refused_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved");
    let refusal = |settings: &Settings| {
        let before = std::fs::read(&path).ok();
        let error = sample(&toy(3.0), settings, &()).unwrap_err().to_string();
        assert_eq!(std::fs::read(&path).ok(), before);
        error
    };
    assert!(refusal(&saved_in(&path.join("below"), 1000)).contains("No such file"));
    let mut settings = saved_in(&path, 1000);
    on(1, &settings);
    settings.seed = 1;
    assert!(refusal(&settings).contains("it has the seed 0"));
    settings.checkpoint.as_mut().unwrap().fingerprint = "toy\n2".into();
    assert!(refusal(&settings).contains(r#"it has "1", and this run "2""#));
    let bytes = std::fs::read(&path).unwrap();
    assert_eq!(Checkpoint::events_in(&bytes), Some(1000));
    std::fs::write(&path, &bytes[..bytes.len() / 2]).unwrap();
    assert!(refusal(&saved_in(&path, 1000)).contains("this is not a checkpoint"));
}

#[test]
fn a_checkpoint_of_format_1_goes_on() {
    let (folder, frozen) =
        (tempfile::tempdir().unwrap(), "../../fixtures/frozen/checkpoint-format-1.json");
    let path = folder.path().join("saved");
    let bytes = std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(frozen)).unwrap();
    std::fs::write(&path, &bytes).unwrap();
    let toy = toy(3.0);
    assert_eq!(sample(&toy, &saved_in(&path, 1000), &()).unwrap().events(), 1000);
    assert!(!After(&toy, 1).is_cancelled() && std::fs::read(&path).unwrap() == bytes);
    assert_right(&on(1, &saved_in(&path, 20_000)));
}

#[test]
fn a_plan_draws_points_with_their_jacobians() {
    let plan = Plan::learn(&toy(3.0), &events(100_000), &()).unwrap();
    assert!((plan.shares().iter().sum::<f64>() - 1.0).abs() < 1e-12);
    let (mut random, mut points) = (Random::new(1), Points::default());
    let (mut plain, mut weighted) = (0.0, 0.0);
    for _ in 0..100 {
        plan.draw(1, &mut random, 250, &mut points);
        for event in 0..points.events() {
            plain += points.coordinate(31, event) / 25_000.0;
            weighted += points.coordinate(31, event) * points.jacobian(event) / 25_000.0;
        }
    }
    assert!(plain > 0.55 && (weighted - 0.5).abs() < 0.01, "{plain} {weighted}");
}

/// A constant, in two bins with an edge that every replica rounds alike.
struct Step;

impl Integrand for Step {
    type Scratch = ();
    type Error = SamplingError;

    fn layout(&self) -> Layout {
        let part = Part { dimensions: 1, event_cost: 1.0, sample_cost: 0.0 };
        Layout { parts: vec![part], bins: 2, columns: 2 }
    }

    fn scratch(&self) {}

    fn evaluate(
        &self,
        _: usize,
        points: &mut Points,
        (): &mut (),
        samples: &mut Samples,
    ) -> Result<(), SamplingError> {
        for event in 0..points.events() {
            samples.begin(event, false);
            samples.add(
                usize::from(points.coordinate(0, event) < 0.500_01),
                points.jacobian(event),
                &[1.0, 0.0],
            );
        }
        Ok(())
    }
}

#[test]
fn replicas_that_agree_on_a_count_still_give_an_error() {
    for seed in 0..20 {
        let mut settings = Settings::default();
        (settings.events, settings.seed) = (Some(32 * 1024), seed);
        let estimates = sample(&Step, &settings, &()).unwrap();
        let (mean, error) = (estimates.mean(1, 0), estimates.error(1, 0));
        assert!((mean - 0.500_01).abs() < 4.0 * error && error < 2e-4, "{mean} {error}");
    }
}
