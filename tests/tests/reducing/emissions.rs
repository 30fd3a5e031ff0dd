//! `evaluate` and `map` give a right number, or say that they cannot.

use std::f64::consts::{PI, SQRT_2};

use triskelia_tests::{Run, command, triskelia};

/// K² = 400. With the emission (3, 2, 1, −2), sar = 106 and srb = 18.
const JETS: &str = "a 13 3 4 12\nb 9 -1 4 -8\n1 7 -2 -6 -3\n2 3 1 -2 2\n3 -32 -1 0 -3\n";
const EMISSION: &str = "3 2 1 -2";

fn evaluate(integrand: &str, r: &str, flags: &[&str]) -> Run {
    let arguments = [&["evaluate", "-e", integrand, "--point", "-"], flags].concat();
    Run::of(&mut command(&arguments), &format!("{JETS}r {r}\n"))
}

#[track_caller]
fn assert_value(run: Run, expected: f64) {
    assert_eq!(run.stderr, "");
    let value: f64 = run.succeeds().trim().parse().unwrap();
    assert!((value - expected).abs() <= 4e-16 * expected.abs(), "{value} is not {expected}");
}

#[test]
fn an_emission_outside_phase_space_is_refused() {
    evaluate("1/s[i,j]", "2 1 -2 3", &[]).fails(2, &["off shell by 4.7e-1", "E px py pz"]);
    evaluate("1/s[i,j]", "-3 -2 -1 2", &[]).fails(2, &["energy", "positive"]);
    evaluate("1/s[i,j]", "12 8 4 -8", &[]).fails(2, &["Dalitz", "1.24"]);
    let massive = evaluate("s[j]", "3 1 1 -2", &[]);
    assert!(massive.stderr.contains("eps-dimensional"), "{massive:?}");
    assert_eq!(massive.succeeds(), "0e0\n");
}

#[test]
fn a_deep_cancellation_is_resolved() {
    let lambda: f64 = 88.0 / 124.0;
    let tau = (lambda.powi(2) + (1.0 - lambda.powi(2)) * 0.69).sqrt().recip();
    for size in [80, 400, 9000] {
        assert_value(evaluate(&format!("(10^{size}+tau)-10^{size}"), EMISSION, &[]), tau);
        assert_value(evaluate(&format!("1/((10^{size}+tau)-10^{size})"), EMISSION, &[]), 1.0 / tau);
    }
    // In the soft limit s_ij is sar.
    let soft = [3, 2, 1, -2].map(|part| format!("{part}/1{}", "0".repeat(50))).join(" ");
    assert_value(evaluate("1/s[i,j]", &soft, &[]), 1e50 / 106.0);
    assert_value(evaluate("s[i,j,k] - 400", EMISSION, &[]), 0.0);
    evaluate("1/(s[i,j,k] - 400)", EMISSION, &[]).fails(2, &["division by zero", "column 4"]);
    evaluate("tau/10^400", EMISSION, &[]).fails(2, &["1e-400", "below the range"]);
    evaluate("tau 10^400", EMISSION, &[]).fails(2, &["no finite value"]);
}

#[test]
fn noise_on_a_pole_is_not_printed_as_digits() {
    let tops = "a 5.5822128229e+01 3.1700000000e+01 1.2900000000e+01 -4.4100000000e+01\n\
                b 6.3813948319e+01 -1.8300000000e+01 5.7700000000e+01 2.0200000000e+01\n\
                1 2.0437316360e+02 1.0130000000e+02 -2.0700000000e+01 3.3900000000e+01\n\
                2 2.1371733669e+02 -1.1470000000e+02 -4.9900000000e+01 -1.0000000000e+01\n\
                3 -5.3772657683e+02 1.4210854715e-14 -7.1054273576e-15 3.5527136788e-15\n\
                r 3 2 1 -2\n";
    let with = |mass| {
        let words = ["evaluate", "-e", "1/(s[1]-mt^2)", "--point", "-", "--set", mass];
        Run::of(&mut command(&words), tops)
    };
    let on_pole = with("mt=173");
    assert!(on_pole.stderr.contains("fix only about 0 digits of the value"), "{on_pole:?}");
    assert!(!on_pole.succeeds().contains('.'));
    // The leg's mass is 173 to eleven digits, so at 173.0001 about four are left.
    let near = with("mt=173.0001");
    assert!(["3", "4", "5"].iter().any(|n| near.stderr.contains(&format!("about {n} digits"))));
    let value: f64 = near.succeeds().trim().parse().unwrap();
    assert!((value * (173.0 * 173.0 - 173.0001 * 173.0001) - 1.0).abs() < 1e-3, "{value}");
    assert!(!with("mt=100").stderr.contains("warning"));
}

#[test]
fn pi_square_roots_and_the_imaginary_unit_are_known() {
    assert_value(evaluate("Pi*Sqrt[2]*s[a,b]", EMISSION, &[]), 400.0 * PI * SQRT_2);
    // π = 3.14159265358979323846264…
    let tail = "10^21 Pi - 3141592653589793238462";
    assert_value(evaluate(tail, EMISSION, &[]), 0.643_383_279_502_884_2);
    assert_value(evaluate("(sar + I srb) (sar - I srb)", EMISSION, &[]), 11_560.0);
    assert_eq!(evaluate("1/(3 + 4 I)", EMISSION, &[]).succeeds(), "1.2e-1 - 1.6e-1*I\n");
    evaluate("I", EMISSION, &["--set", "I=1"]).fails(2, &["imaginary unit"]);
    // The Dalitz triangle has the area 1/2.
    let area =
        triskelia(&["integrate", "-e", "Pi Sqrt[8] (3 + 4 I) (3 - 4 I)/25", "--format", "json"])
            .json();
    assert!((area["value"].as_f64().unwrap() - PI * SQRT_2).abs() < 1e-12, "{area}");
    triskelia(&["integrate", "-e", "I s[i,j]"]).fails(2, &["imaginary unit"]);
}

#[test]
fn every_command_has_the_same_rules_for_lambda_and_for_values() {
    let map =
        |lambda| triskelia(&["map", "forward", "docs/examples/partons.txt", "--lambda", lambda]);
    let reduce = |lambda| triskelia(&["reduce", "-e", "lam/s[i,1]", "--lambda", lambda]);
    for (lambda, rule) in [("3/2", "between -1 and 1"), ("sar-srb", "dimensionless")] {
        map(lambda).fails(2, &[rule]);
        evaluate("lam", EMISSION, &["--lambda", lambda]).fails(2, &[rule]);
        assert!(reduce(lambda).stderr.contains(rule));
    }
    for lambda in ["Symmetric", "(sar-srb)/(s[a,b]-s[i,k])"] {
        map(lambda).succeeds();
        assert_value(evaluate("lam", EMISSION, &["--lambda", lambda]), 88.0 / 124.0);
        let terms = |run: Run| {
            run.succeeds().lines().filter(|line| !line.starts_with('#')).collect::<String>()
        };
        assert_eq!(terms(reduce(lambda)), terms(reduce("symmetric")));
    }
    for name in ["reduce", "integrate"] {
        triskelia(&[name, "-e", "x", "--set", "x=1", "--set", "x=2"]).fails(2, &["two different"]);
    }
}

#[test]
fn map_says_how_many_digits_are_left_when_i_is_along_k() {
    let map = |direction, table: &str| {
        Run::of(&mut command(&["map", direction, "-", "--format", "json"]), table)
    };
    for angle in [1e-1_f64, 1e-3, 1e-5, 1e-7, 1e-9] {
        let (sine, cosine) = (0.7 + angle).sin_cos();
        let [i, k] =
            [[30.0, 30.0 * 0.7_f64.sin(), 30.0 * 0.7_f64.cos()], [7.0, 7.0 * sine, 7.0 * cosine]];
        let row = |[e, x, z]: [f64; 3]| format!("{e:.16e} {x:.16e} 0 {z:.16e}");
        let table = format!("i {}\nj 20 0 12 -16\nk {}\n", row(i), row(k));
        let forward = map("forward", &table);
        let claimed = match forward.stderr.split_once("only about ") {
            Some((_, rest)) => rest.split(' ').next().unwrap().parse().unwrap(),
            None if forward.stderr.contains("no digits") => continue,
            None => 11,
        };
        assert!(angle > 1e-8, "{forward:?}");
        let protojets = Run::of(&mut command(&["map", "forward", "-"]), &table).succeeds();
        let back = map("inverse", &protojets);
        assert_eq!(back.stderr.is_empty(), angle > 1e-2, "{back:?}");
        let miss = (back.json()["momenta"]["k"][0].as_f64().unwrap() - 7.0).abs() / 30.0;
        assert!(
            miss < 3.0 * 10_f64.powi(-claimed),
            "{miss} at {angle}, with {claimed} digits claimed"
        );
    }
}
