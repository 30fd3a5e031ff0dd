//! Points as users write them.

use num_traits::{Signed, ToPrimitive, Zero};
use triskelia_field::{Random, Rational};
use triskelia_kinematics::{BasisVector, ExactPoint, Momentum, Point, Rounding};
use triskelia_points::{DEFAULT_TOLERANCE, ReadError, Reading, paper, read, to_ron, to_table};

const CLEAN: &str = "a 5 3 4 0\nb 13 -3 -4 12\n1 -18 0 0 -12\ne1 0 1/2 0 -1\n";

fn parse(text: &str) -> Result<Reading, ReadError> {
    read(text, DEFAULT_TOLERANCE)
}

fn rounded(text: &str) -> (Point<Rational>, Rounding) {
    match parse(text).unwrap() {
        Reading { point: ExactPoint::Rational(point), rounding: Some(rounding), .. } => {
            (point, rounding)
        }
        other => panic!("{other:?}"),
    }
}

fn momenta(point: &Point<Rational>) -> Vec<&Momentum<Rational>> {
    point.protojets().into_iter().flatten().chain(point.legs()).collect()
}

/// The point in units of π, as a program would print it with `digits` digits.
fn printed(point: &Point<Rational>, digits: usize) -> String {
    let names = ["a", "b", "1", "2", "3", "4", "5"];
    let number = |part: &Rational| {
        format!("{:.*e}", digits - 1, part.to_f64().unwrap() / std::f64::consts::PI)
    };
    let row = |(name, p): (&&str, &Momentum<Rational>)| {
        format!("{name} {}\n", p.0.each_ref().map(number).join(" "))
    };
    names.iter().zip(momenta(point)).map(row).collect()
}

fn distance(one: &Point<Rational>, other: &Point<Rational>) -> f64 {
    let differences = momenta(one).into_iter().zip(momenta(other)).flat_map(|(p, q)| (p - q).0);
    let scale = momenta(one).into_iter().map(|p| p.0[0].abs()).max().unwrap();
    (differences.map(|part| part.abs()).max().unwrap() / scale).to_f64().unwrap()
}

#[test]
fn spellings_of_a_table_give_the_same_point() {
    let spellings = [
        "\u{feff}1\t\u{2212}18\t0\t0\t\u{2212}12\r\nB\t13\t-3\t-4\t12\r\nA\t5\t3\t4\t0\r\ne1\t0\t.5\t0\t-1\r\n",
        "Momenta\n\"Name\",\"px\",\"py\",\"pz\",\"E [GeV]\",mass\na,3,4,0,5,0\nb,-3,-4,12,13,0\n1,0,0,-12,-18,13.4\ne1,0.5,0,-1,0,0",
        "E px py pz\nINCOMING 1\na 0.5D+01 3.d0 4 0 ! Fortran\nb 1.3e1 -3 -4 +12\n01 18 0 0 12\ne1 0 5*^-1 0 -1",
        "a = {5, 3, 4, 0};\nb = {13, -3, -4, 12.`16};\n1 = {-18, 0, 0, -12};\ne1 = {0, 1/2, 0, -1};",
        "| leg | E | px | py | pz |\n|---|---|---|---|---|\n|a|5|3|4|0|\n|b|13|-3|-4|12|\n|1|-18|0|0|-12|\n|e1|0|1/2|0|-1|",
    ];
    for text in spellings {
        assert_eq!(parse(text).unwrap().point, parse(CLEAN).unwrap().point, "{text}");
    }
}

#[test]
fn faults_are_named_and_placed() {
    let faults = [
        ("b 13", "b 14", "line 2, column 1: the protojet b is off shell"),
        ("-18", "-19", "do not sum to zero in E"),
        ("-18", "-18.1", "conservation fails by 5.5e-3"),
        ("a 5", "a 5.01", "the protojet a is off shell by 5.6e-4"),
        ("\n1 ", "\n2 ", "line 3, column 1: leg 1 is missing"),
        ("e1", "A", "line 4, column 1: the row `A` is given twice"),
        ("e1", "j", "line 4, column 1: i, j, k and l vary"),
        ("1/2", "1/0", "line 4, column 6: the denominator is zero"),
        ("1/2", "1e999999999999", "an exponent is at most"),
        ("1/2", "NaN", "line 4, column 6: `NaN` is not a number"),
        ("4 0\n", "4\n", "line 1, column 1: `a` needs four numbers"),
        ("4 0\n", "4 0 0\n", "line 1, column 11: a fifth number"),
        ("-3", "- 3", "line 2, column 6: a minus sign"),
        ("a 5 3", "a;5,0;3", "line 1, column 3: a comma inside a number"),
        ("a 5", "a #REF!", "line 1, column 1: `a` needs four numbers"),
        ("a 5", "prime 91\na 5", "line 1, column 7: the modulus 91 is not prime"),
        ("a 5", "incoming 4\na 5", "line 1, column 10: `incoming` names a row"),
        ("a 5", "incomming 1\na 5", "`incomming` needs four numbers"),
    ];
    for (old, new, cause) in faults {
        let message = parse(&CLEAN.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn written_points_read_back() {
    for point in [ExactPoint::Modular(paper()), parse(CLEAN).unwrap().point] {
        assert_eq!(parse(&to_ron(&point)).unwrap().point, point);
        assert_eq!(parse(&to_table(&point)).unwrap().point, point);
    }
}

#[test]
fn format_one_stays_readable_and_a_newer_one_is_refused() {
    let frozen = include_str!("../../../fixtures/frozen/point-format-1.ron");
    let table =
        "a 104 -24 32 -96\nb 97 72 52 39\n1 -142 0 0 -142\n2 -190 0 -114 152\n3 131 -48 30 47";
    assert_eq!(parse(frozen).unwrap().point, parse(table).unwrap().point);
    let newer = frozen.replace("format: 1,", "format: 2, colour: [],");
    assert!(parse(&newer).unwrap_err().to_string().contains("has format 2"));
    let broken = parse(&frozen.replace("\"97\"", "\"9x\"")).unwrap_err().to_string();
    assert!(broken.starts_with("line 6, column 17"), "{broken}");
}

#[test]
fn decimals_move_by_about_their_rounding_and_keep_their_masses() {
    let mut random = Random::new(9);
    let patterns: [&[bool]; 4] = [&[true], &[false; 2], &[false; 5], &[false, false, true, false]];
    for (massive, digits) in patterns.into_iter().flat_map(|it| [7, 11, 16].map(|n| (it, n))) {
        let incoming: &[usize] = if massive[0] { &[1] } else { &[1, 2] };
        let original = Point::physical(massive, incoming, &mut random).unwrap();
        let (point, rounding) = rounded(&printed(&original, digits));
        let unit = 10_f64.powi(1 - digits as i32);
        assert!(rounding.moved() < 10.0 * unit && rounding.precision() < 10.0 * unit);
        let other = rounding.perturbed(&point, 1).unwrap();
        assert!((0.001 * unit..30.0 * unit).contains(&distance(&point, &other)));
        for point in [&point, &other] {
            let masses: Vec<_> = point.legs().iter().map(|leg| !leg.square().is_zero()).collect();
            assert_eq!((&masses[..], point.basis_origins()), (massive, original.basis_origins()));
            // The cost of a reduction grows with these.
            let parts = momenta(point).into_iter().flat_map(|p| &p.0);
            assert!(parts.map(|part| part.numer().bits()).max().unwrap() < 17 * digits as u64 + 45);
        }
    }
}

#[test]
fn protojets_that_are_collinear_to_rounding_are_refused() {
    let refusal = parse("a 1.0 0 0 1\nb 1.0 1e-9 0 1\n1 -2.000000000000 -1e-9 0 -2").unwrap_err();
    assert!(refusal.to_string().contains("K^2"), "{refusal}");
}

#[test]
fn a_light_mass_survives_if_the_digits_show_it() {
    let table = |energy: &str, total: &str| {
        format!("a 5 3 4 0\nb 5 -3 -4 0\n1 {energy} 0 6 8\n2 -{total} 0 -6 -8")
    };
    let massless = |text: String| rounded(&text).1.massless_legs();
    assert_eq!(massless(table("10.00000001000000", "20.00000001000000")), [0; 0]);
    assert_eq!(massless(table("10.00000001", "20.00000001")), [1]);
}

#[test]
fn a_leg_that_only_rounding_makes_independent_is_no_basis_leg() {
    let text = "a 5 3 4 0\nb 13 -3 -4 12\n1 18 0.000000000001 0 12\n2 7 2 3 6\n3 9 -1 4 -8\n\
                4 -52.000000000000 -1 -7 -22";
    assert_eq!(rounded(text).0.basis_origins(), Some([2, 3].map(BasisVector::Leg)));
}

#[test]
fn extra_vectors_that_would_be_misread_are_refused() {
    for (row, phrase) in
        [("e9 0 1,5 0", "comma"), ("p1 0 1 0 0", "rename"), ("kj 0 1 0 0", "rename")]
    {
        let refusal = parse(&format!("{CLEAN}\n{row}")).unwrap_err().to_string();
        assert!(refusal.contains(phrase), "{refusal}");
    }
}
