//! Functions that are known beforehand are found from their values.

use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use triskelia_analytic::{
    BlackBox, BoxError, Coefficients, Cost, Error, Functions, Options, Polynomial, reconstruct,
};
use triskelia_field::{PrimeField, Residue, Scalar};

/// Functions as quotients, with the weights of their variables.
struct Known<F> {
    weights: Vec<u32>,
    quotients: F,
    samples: AtomicU64,
    /// The tasks of the current stage that are not finished.
    open: AtomicU64,
}

impl<F: Fn(&[Residue]) -> Vec<[Residue; 2]> + Sync> BlackBox for Known<F> {
    fn weights(&self) -> Vec<u32> {
        self.weights.clone()
    }

    /// Half of all points are declined, as those of four jets are.
    fn evaluate(&self, field: PrimeField, at: &[u64]) -> Result<Option<Vec<u64>>, BoxError> {
        let x = at.iter().map(|&value| field.residue(value)).collect_vec();
        if x.len() > 2 && (x[0] * x[0] + x[0] * x[1] + x[1] * x[2]).sqrt().is_none() {
            return Ok(None);
        }
        self.samples.fetch_add(1, Ordering::Relaxed);
        let value = |[above, below]: [Residue; 2]| Some((above * below.inverse()?).value());
        Ok((self.quotients)(&x).into_iter().map(value).collect())
    }

    fn stage(&self, unit: &str, tasks: u64) {
        assert_eq!(self.open.swap(tasks, Ordering::Relaxed), 0, "before the {unit}");
    }

    fn finished(&self, tasks: u64) -> Result<(), BoxError> {
        assert!(self.open.fetch_sub(tasks, Ordering::Relaxed) >= tasks);
        Ok(())
    }
}

fn known<F: Fn(&[Residue]) -> Vec<[Residue; 2]>>(weights: &[u32], quotients: F) -> Known<F> {
    Known { weights: weights.to_vec(), quotients, samples: 0.into(), open: 0.into() }
}

fn power(x: Residue, exponent: i32) -> Residue {
    x.power(exponent).unwrap()
}

fn spelled(polynomial: &Polynomial) -> String {
    let terms = polynomial.terms().iter().map(|(monomial, value)| {
        let powers = monomial.powers().map(|(x, power)| "xyzuvw"[x..=x].repeat(power)).join("");
        match (format!("{value:+}").as_str(), powers.is_empty()) {
            (unit @ ("+1" | "-1"), false) => format!("{}{powers}", &unit[..1]),
            (number, _) => format!("{number}{powers}"),
        }
    });
    terms.collect::<String>()[1..].to_owned()
}

fn formulas(found: &Functions) -> Vec<String> {
    let formulas = found.functions().iter().map(|function| {
        let factors = function.powers().iter();
        let factors =
            factors.map(|&(at, power)| format!(" ({})^{power}", spelled(&found.factors()[at])));
        format!("{} ({}){}", function.number(), spelled(function.numerator()), factors.format(""))
    });
    formulas.collect()
}

#[test]
fn denominators_come_out_irreducible_and_cancelled() {
    let black_box = known(&[1, 1, 1], |at| {
        let (&[x, y, z], one) = (at.try_into().unwrap(), at[0].integer(1));
        let [sum, circle] = [x + y, x * x + y * y];
        let kallen = power(x - y - z, 2) - x.integer(4) * y * z;
        vec![
            [x.integer(6) * (x - z) * y, x.integer(4) * x * x * sum],
            // These three factors never occur apart, and one splits modulo every second prime.
            [sum * sum, kallen * circle * (y * y - x.integer(4) * z * z)],
            [sum * (x - z), sum],
            [one - one, one],
            [x.integer(-5), one],
        ]
    });
    let found = reconstruct(&black_box, &Options::default()).unwrap();
    let expected = [
        "3/2 (x-z) (x)^-2 (y)^1 (x+y)^-1",
        "1 (1) (x+y)^2 (y-2z)^-1 (y+2z)^-1 (xx+yy)^-1 (xx-2xy-2xz+yy-2yz+zz)^-1",
        "1 (x-z)",
        "0 (1)",
        "-5 (1)",
    ];
    assert_eq!(formulas(&found), expected);
    assert_eq!(found.primes(), 2);
}

#[test]
fn weights_are_used_only_where_they_hold() {
    // y has the weight of a mass, and 1 − y² must not split once x is put back.
    let homogeneous = known(&[2, 1], |x| vec![[x[1], x[0] * (x[0] - x[1] * x[1])]]);
    let found = reconstruct(&homogeneous, &Options::default()).unwrap();
    assert_eq!(formulas(&found), ["1 (1) (x)^-1 (y)^1 (x-yy)^-1"]);
    let mixed = known(&[2, 1], |x| vec![[x[1] + x[0], x[0] - x[0].integer(91)]]);
    assert_eq!(formulas(&reconstruct(&mixed, &Options::default()).unwrap()), ["1 (x+y) (x-91)^-1"]);
    let scaled_away = known(&[2], |x| vec![[x[0].integer(7), power(x[0], 3)]]);
    assert_eq!(
        formulas(&reconstruct(&scaled_away, &Options::default()).unwrap()),
        ["7 (1) (x)^-3"]
    );
}

#[test]
fn long_numbers_take_more_primes() {
    let black_box = known(&[1, 1], |at| {
        let (&[x, y], ten) = (at.try_into().unwrap(), at[0].integer(10));
        vec![[x * power(ten, 50) - y, (y * power(ten, 30) + x) * ten], [x, y]]
    });
    let [long, longer] = [30, 50].map(|zeros| format!("1{}", "0".repeat(zeros)));
    let expected = [format!("1/10 ({longer}x-y) (x+{long}y)^-1"), "1 (1) (x)^1 (y)^-1".to_owned()];
    for bound in [1 << 29, 1 << 63] {
        let mut options = Options::default();
        options.coefficients = Coefficients::Rational(bound);
        assert_eq!(formulas(&reconstruct(&black_box, &options).unwrap()), expected);
    }
}

#[test]
fn a_fixed_prime_gives_monic_polynomials() {
    let black_box = known(&[1, 1], |x| vec![[x[0] + x[0] + x[1], x[0] * x[0] - x[1] * x[1]]]);
    let mut options = Options::default();
    options.coefficients = Coefficients::Modular(PrimeField::new(275_604_541).unwrap());
    let found = reconstruct(&black_box, &options).unwrap();
    assert_eq!(formulas(&found), ["2 (x-137802270y) (x-y)^-1 (x+y)^-1"]);
    options.coefficients = Coefficients::Modular(PrimeField::new(101).unwrap());
    assert!(matches!(reconstruct(&black_box, &options), Err(Error::SmallPrime(101))));
}

fn six_variables(x: &[Residue]) -> Vec<[Residue; 2]> {
    let sum = x.iter().fold(x[0].integer(0), |sum, &x| sum + x);
    let gram = power(x[1] * x[4] - x[2] * x[3], 2) - x[0] * x[5] * (x[1] * x[4] + x[2] * x[3]);
    vec![[power(sum, 8), gram * gram], [power(x[0] + x[1], 9) * power(x[2] - x[5], 3), gram]]
}

#[test]
fn six_variables_take_about_the_samples_foreseen() {
    let black_box = known(&[1; 6], six_variables);
    let found = reconstruct(&black_box, &Options::default()).unwrap();
    let terms = found.functions().iter().map(|function| function.numerator().terms().len());
    // C(8 + 5, 5), and 10 · 4.
    assert_eq!(terms.collect_vec(), [1287, 40]);
    assert_eq!(spelled(&found.factors()[6]), "xyvw+xzuw-yyvv+2yzuv-zzuu");
    assert_eq!(found.cost().samples, black_box.samples.load(Ordering::Relaxed));
    assert!(found.cost().samples < found.estimate().samples);
    let mut options = Options::default();
    options.seed = 1;
    assert_eq!(formulas(&reconstruct(&black_box, &options).unwrap()), formulas(&found));
}

#[test]
fn a_large_job_is_refused_after_one_line() {
    let (black_box, mut options) = (known(&[1; 6], six_variables), Options::default());
    options.limit = Cost::new(1000, 1_000_000);
    assert!(matches!(reconstruct(&black_box, &options), Err(Error::TooCostly { .. })));
    assert!(black_box.samples.into_inner() < 50);
}

#[test]
fn values_of_no_rational_function_are_refused() {
    let digits = known(&[1, 1], |x| vec![[x[0].integer((x[1].value() % 1000) as i64), x[0]]]);
    assert!(matches!(reconstruct(&digits, &Options::default()), Err(Error::Degree)));
    assert!(matches!(reconstruct(&Nowhere, &Options::default()), Err(Error::Declined)));
}

struct Nowhere;

impl BlackBox for Nowhere {
    fn weights(&self) -> Vec<u32> {
        vec![1]
    }

    fn evaluate(&self, _: PrimeField, _: &[u64]) -> Result<Option<Vec<u64>>, BoxError> {
        Ok(None)
    }
}
