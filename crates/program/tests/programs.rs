//! Every pass and every kind of run, against exact arithmetic done while the program is recorded.

use std::sync::Arc;

use num_traits::{Signed, ToPrimitive, Zero};
use triskelia_field::{PrimeField, Random, Rational};
use triskelia_numbers::DoubleDouble;
use triskelia_program::{Builder, Halt, Program, Value, Words};

const INPUTS: usize = 4;

fn fraction(above: i64, below: i64) -> Rational {
    Rational::new(above.into(), below.into())
}

fn field() -> PrimeField {
    PrimeField::descending_from(1 << 63).next().unwrap()
}

/// (x, y) → (x·y + 1/3, −x, x² − y).
fn routine() -> Program {
    let mut builder = Builder::new();
    let [x, y] = [(); 2].map(|()| builder.input());
    let third = builder.constant(&fraction(1, 3));
    let outputs = vec![builder.sum([third], [[x, y]]), -x, builder.sum([-y], [[x, x]])];
    builder.finish(outputs)
}

/// A random program, its inputs and its outputs.
fn random_program(seed: u64) -> (Program, Vec<Rational>, Vec<Rational>) {
    let (mut builder, mut random) = (Builder::new(), Random::new(seed));
    let routine = builder.routine(Arc::new(routine()));
    let inputs: Vec<_> = (0..INPUTS).map(|_| fraction(1 + random.below(999) as i64, 577)).collect();
    let mut known: Vec<(Value, Rational)> =
        inputs.iter().map(|input| (builder.input(), input.clone())).collect();
    for number in [0, 1, 2, -3].map(|above| fraction(above, 2)) {
        known.push((builder.constant(&number), number));
    }
    for _ in 0..25 {
        let [a, b, c, d] = [(); 4].map(|()| {
            let (value, exact) = known[random.below(known.len() as u64) as usize].clone();
            if random.below(2) == 0 { (value, exact) } else { (-value, -exact) }
        });
        match random.below(5) {
            0 => known.push((builder.sum([a.0, b.0, c.0], []), a.1 + b.1 + c.1)),
            1 => known.push((builder.sum([], [[a.0, b.0], [c.0, d.0]]), a.1 * b.1 + c.1 * d.1)),
            2 => known.push((builder.sum([a.0, b.0], [[c.0, d.0]]), a.1 + b.1 + c.1 * d.1)),
            3 if !a.1.is_zero() => known.push((builder.inverse(a.0), a.1.recip())),
            _ => {
                let exact = [&a.1 * &b.1 + fraction(1, 3), -&a.1, &a.1 * &a.1 - b.1];
                known.extend(builder.call(routine, &[a.0, b.0]).zip(exact));
            }
        }
    }
    let (outputs, exact) = known.into_iter().rev().step_by(3).take(4).unzip();
    (builder.finish(outputs), inputs, exact)
}

#[test]
fn exact_runs_agree_after_every_pass() {
    let residues =
        |all: &[Rational]| all.iter().map(|it| field().rational(it).unwrap()).collect::<Vec<_>>();
    for seed in 0..200 {
        let (program, inputs, outputs) = random_program(seed);
        let mut random = Random::new(seed);
        let elsewhere = [(); INPUTS].map(|()| random.below(field().prime()));
        let merged = program.merged_at(field(), &elsewhere).unwrap();
        for form in [
            program.inlined(),
            program.flattened().grouped(),
            program.pruned(),
            program.unguarded(),
            merged,
            program,
        ] {
            for executable in [form.executable(), form.guarded_executable()] {
                assert_eq!(executable.run(&Rational::zero(), &inputs).as_ref(), Ok(&outputs));
                let modular = executable.run_modulo(field(), &residues(&inputs), &|_| true);
                assert_eq!(modular, Ok(residues(&outputs)));
            }
        }
    }
}

#[test]
fn estimated_errors_cover_the_true_ones() {
    for seed in 0..200 {
        let (program, inputs, outputs) = random_program(seed);
        let inputs: Vec<_> = inputs.iter().map(Words::from_rational).collect();
        for (words, points) in [(1, 1), (2, 1), (2, 3), (3, 1), (4, 1)] {
            let points = vec![[&inputs[..], &inputs]; points];
            for estimates in program.executable().estimate(words, &points, &|_| true).unwrap() {
                for (estimate, exact) in estimates.iter().zip(&outputs) {
                    let miss = (estimate.value.to_rational().unwrap() - exact).abs();
                    assert!(miss.to_f64().unwrap() <= estimate.error, "{seed}: {estimate:?}");
                    let size = exact.abs().to_f64().unwrap().max(1.0);
                    assert!(estimate.error < size * 1e8 * 1e-15_f64.powi(words as i32), "{seed}");
                }
            }
        }
    }
}

#[test]
fn batches_give_each_sample_its_own_outputs() {
    let (executable, samples) = (routine().executable(), 45);
    let inputs: Vec<f64> = (0..2 * samples).map(|n| n as f64).collect();
    let precise: Vec<_> = inputs.iter().map(|&input| DoubleDouble::from(input)).collect();
    let (mut plain, mut double) =
        (vec![0.0; 3 * samples], vec![DoubleDouble::from(0.0); 3 * samples]);
    executable.run_batch(samples, &inputs, &mut plain);
    executable.run_double_double_batch(samples, &precise, &mut double);
    for (n, (x, y)) in inputs.iter().zip(&inputs[samples..]).enumerate() {
        for (output, expected) in [x * y + 1.0 / 3.0, -x, x * x - y].into_iter().enumerate() {
            assert_eq!(plain[output * samples + n], expected);
            assert_eq!(double[output * samples + n].leading(), expected);
        }
    }
}

#[test]
fn guards_halt_a_run() {
    let mut builder = Builder::new();
    let [x, y, z] = [(); 3].map(|()| builder.input());
    let difference = builder.add(x, -y);
    builder.require_zero(difference);
    builder.inverse(z);
    let executable = builder.finish(vec![x]).guarded_executable();
    let run = |inputs: [u64; 3]| executable.run_modulo(field(), &inputs, &|_| true);
    assert_eq!(run([5, 5, 1]), Ok(vec![5]));
    assert_eq!((run([5, 4, 1]), run([5, 5, 0])), (Err(Halt::DoesNotHold), Err(Halt::DoesNotHold)));
}
