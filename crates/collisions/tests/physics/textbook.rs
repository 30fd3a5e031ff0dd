//! Inclusive rates against the MS-bar coefficient functions, with made-up densities.

use std::f64::consts::{PI, TAU};

use triskelia_collisions::Setup;

use crate::{CF, TR, densities, hadronic, made_up, total};

/// The integral from 0 to 1 of a function of t and 1 − t, by the tanh-sinh rule.
fn integral(function: impl Fn(f64, f64) -> f64) -> f64 {
    let term = |node: i32| {
        let step = f64::from(node) / 8.0;
        let rise = (PI * step.sinh()).exp();
        let (t, rest) = (rise / (1.0 + rise), 1.0 / (1.0 + rise));
        function(t, rest) * t * rest * PI * step.cosh() / 8.0
    };
    (-24..=24).map(term).sum()
}

/// The coefficients of δ(1 − z), [1/(1 − z)]₊ and [ln(1 − z)/(1 − z)]₊, and a function of z and 1 − z.
type Kernel<'a> = ([f64; 3], &'a dyn Fn(f64, f64) -> f64);

/// ∫ dz/z K(z) F(x/z).
fn convolution(
    ([delta, plain, logarithmic], regular): Kernel,
    of: &dyn Fn(f64) -> f64,
    x: f64,
) -> f64 {
    let (own, end) = (of(x), (1.0 - x).ln());
    let inner = integral(|_, rest| {
        let (z, rest) = (1.0 - (1.0 - x) * rest, (1.0 - x) * rest);
        let value = of((x / z).min(1.0)) / z;
        (plain + logarithmic * rest.ln()) * (value - own) / rest + regular(z, rest) * value
    });
    (1.0 - x) * inner + own * (delta + plain * end + 0.5 * logarithmic * end * end)
}

fn density(code: i32) -> impl Fn(f64) -> f64 {
    move |x| made_up(code, x) / x
}

/// ∫ dx/x f(x) f′(τ/x), summed over `pairs` with their factors.
fn luminosity(pairs: Vec<(f64, i32, i32)>) -> impl Fn(f64) -> f64 {
    move |tau| {
        let product = |x: f64, y: f64| {
            pairs.iter().map(|&(c, a, b)| c * density(a)(x) * density(b)(y)).sum::<f64>()
        };
        -tau.ln() * integral(|t, rest| product(tau.powf(t), tau.powf(rest)))
    }
}

/// Each quark and antiquark, with its squared charge.
fn quarks() -> impl Iterator<Item = (f64, i32)> {
    [1, 2, 3, 4, 5, -1, -2, -3, -4, -5]
        .into_iter()
        .map(|code| (if code % 2 == 0 { 4.0 } else { 1.0 } / 9.0, code))
}

/// The run's NLO is LO times 1 + a `correction`, to 1e-4.
#[track_caller]
fn agrees([lo, nlo, error]: [f64; 3], scale: f64, correction: f64) {
    let wanted = lo * (1.0 + densities().alpha_s(scale) / TAU * correction);
    assert!(
        error < 6e-5 * nlo && (nlo - wanted).abs() < 1e-4 * nlo,
        "{nlo} +- {error}, not {wanted}"
    );
}

#[test]
fn drell_yan() {
    let mut setup = hadronic(1000.0, &["99.9999 < mass(e+,e-) < 100.0001"], "100");
    setup.energy = Some([200.0, 1250.0]);
    let tau = 0.01;
    let pairs = luminosity(quarks().map(|(charge, q)| (charge, q, -q)).collect());
    let gluons = luminosity(quarks().map(|(charge, q)| (2.0 * charge, q, 21)).collect());
    let of_pairs = |z: f64, rest: f64| {
        CF * (-4.0 * (1.0 + z) * rest.ln() - 2.0 * (1.0 + z * z) * (-rest).ln_1p() / rest)
    };
    let of_gluons = |z: f64, rest: f64| {
        TR * ((z * z + rest * rest) * (rest * rest / z).ln() + 0.5 + 3.0 * z - 3.5 * z * z)
    };
    let next =
        convolution(([CF * (2.0 * PI * PI / 3.0 - 8.0), 0.0, 8.0 * CF], &of_pairs), &pairs, tau)
            + convolution(([0.0; 3], &of_gluons), &gluons, tau);
    let run = total("p p > e+ e- / z", &setup, 1_000_000);
    agrees(run, 100.0, next / pairs(tau));

    let alpha = setup.parameters.alpha();
    let lo = 3.893_793_721e8 * 4.0 * PI * alpha * alpha / (9.0 * 1e4 * 1e6) * 0.04 * pairs(tau);
    assert!((run[0] / lo - 1.0).abs() < 1e-4, "{run:?} {lo}");
}

#[test]
fn higgs_production() {
    let (setup, tau) = (hadronic(1250.0, &[], "mh"), 0.01);
    let gluons = luminosity(vec![(1.0, 21, 21)]);
    let mixed = luminosity(quarks().map(|(_, q)| (2.0, q, 21)).collect());
    let pairs = luminosity(quarks().map(|(_, q)| (1.0, q, -q)).collect());
    // These are in αs/π, and each is integrated as ∫ dz/z² K(z) L(τ/z).
    let of_gluons = |z: f64, rest: f64| {
        let kernel = 6.0 * (1.0 / rest + 1.0 / z - 2.0 + z * rest);
        -z * kernel * (-rest).ln_1p() - 5.5 * rest.powi(3) - 12.0 * z * (2.0 - z * rest) * rest.ln()
    };
    let of_mixed = |z: f64, rest: f64| {
        -0.5 * CF * (1.0 + rest * rest) * (z / (rest * rest)).ln() + 2.0 * z * z / 3.0 - rest * rest
    };
    let next = convolution(([PI * PI + 5.5, 0.0, 12.0], &of_gluons), &|t| t * gluons(t), tau)
        + convolution(([0.0; 3], &of_mixed), &|t| t * mixed(t), tau)
        + convolution(([0.0; 3], &|_, rest| 32.0 / 27.0 * rest.powi(3)), &|t| t * pairs(t), tau);
    let run = total("p p > h", &setup, 1_000_000);
    agrees(run, 125.0, 2.0 * next / (tau * gluons(tau)));

    let unit =
        setup.parameters.gf() * densities().alpha_s(125.0).powi(2) / (288.0 * 2_f64.sqrt() * PI);
    assert!((run[0] / (3.893_793_721e8 * unit * tau * gluons(tau)) - 1.0).abs() < 1e-4, "{run:?}");
}

#[test]
fn structure_functions() {
    let setup = hadronic(100.0, &["99.9999 < q2 < 100.0001"], "10");
    let sum = |x: f64| quarks().map(|(charge, q)| charge * density(q)(x)).sum::<f64>();
    let gluon = |x: f64| 22.0 / 9.0 * density(21)(x);
    let rate = |at: &dyn Fn(f64, f64) -> f64| {
        integral(|t, rest| 0.01_f64.powf(t) * at(0.01_f64.powf(t), 0.01_f64.powf(rest)))
    };
    let lo = rate(&|x, y| (1.0 + (1.0 - y).powi(2)) * sum(x));
    let next = rate(&|x, y| {
        let plus = 1.0 + (1.0 - y).powi(2);
        let of_quarks = |z: f64, rest: f64| {
            let second =
                -(1.0 + z) * rest.ln() - (1.0 + z * z) * (-rest).ln_1p() / rest + 3.0 + 2.0 * z;
            CF * (plus * second - y * y * 2.0 * z)
        };
        let of_gluons = |z: f64, rest: f64| {
            let second = (z * z + rest * rest) * (rest / z).ln() - 1.0 + 8.0 * z * rest;
            TR * (plus * second - y * y * 4.0 * z * rest)
        };
        let ends = [-PI * PI / 3.0 - 4.5, -1.5, 2.0].map(|factor| CF * plus * factor);
        let x = x.min(1.0 - 1e-9);
        convolution((ends, &of_quarks), &sum, x) + convolution(([0.0; 3], &of_gluons), &gluon, x)
    });
    for name in ["e- p > e- j / z", "p e+ > e+ j / z"] {
        agrees(total(name, &setup, 1_000_000), 10.0, next / lo);
    }
}

#[test]
fn decays_to_two_jets() {
    let (a, mut setup) = (Setup::ALPHA_S_MZ / TAU, Setup::default());
    setup.parameters.set("mh", setup.parameters.mz()).unwrap();
    for (name, correction) in [("h > j j", 95.0 / 2.0 - 35.0 / 3.0), ("h > b b~", 34.0 / 3.0)] {
        let [lo, nlo, error] = total(name, &setup, 400_000);
        assert!(
            error < 1e-4 * nlo && (nlo / lo - 1.0 - a * correction).abs() < 2e-4,
            "{name}: {lo} {nlo}"
        );
    }
}
