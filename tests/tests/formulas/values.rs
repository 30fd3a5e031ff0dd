//! The library's formulas against numerical reductions, at points that they were not made with.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use triskelia::analytic::{Error, Formulas, Scope, formulas};
use triskelia::field::{PrimeField, Random, Residue, Scalar};
use triskelia::kinematics::{Momentum, Point, gram_determinant};
use triskelia::reduction::{OneLoop, Sample};
use triskelia::result::{self, Entry, Format, Style};
use triskelia::{Atom, ExactPoint, Expression, Progress, Rational, Reducer, expression, point};
use triskelia_tests::{installed, triskelia};

use crate::{example, form};

fn modular(massive: &[bool], seed: u64) -> Point<Residue> {
    let field = PrimeField::new(2_305_843_009_213_693_951).unwrap();
    Point::random(field, massive, &mut Random::new(seed)).unwrap()
}

fn rational(flags: &str) -> ExactPoint {
    let words = format!("point --field rational {flags}");
    let text = triskelia(&words.split(' ').collect_vec()).succeeds();
    point::read(&text, 0.0).unwrap().point
}

fn written(entry: Entry<'_>, format: Format) -> String {
    let mut text = Vec::new();
    result::write(&mut text, &[entry], Style::new(format)).unwrap();
    String::from_utf8(text).unwrap()
}

fn terms(entry: Entry<'_>) -> serde_json::Value {
    serde_json::from_str::<serde_json::Value>(&written(entry, Format::Json)).unwrap()["terms"]
        .take()
}

fn read_back(found: &Formulas) -> Expression {
    result::read(&written(found.into(), Format::Text)).unwrap().remove(0).expression
}

fn invariants(found: &Formulas, point: &Point<Residue>) -> Vec<u64> {
    let value = |(atom, _): &(Atom, u32)| match atom {
        Atom::Invariant(invariant) => Sample::new(point, &[]).invariant(invariant).unwrap().value(),
        Atom::Symbol(name) => panic!("{name} is no invariant"),
    };
    found.variables().iter().map(value).collect()
}

/// Asserts that each coefficient is that of `reduce` at a modular and at a rational point.
#[track_caller]
fn agree(reducer: &Reducer, text: &str, massive: &[bool]) -> Formulas {
    let (integrand, legs) =
        (expression::parse(text).unwrap(), ExactPoint::Modular(modular(massive, 1)));
    let found = formulas(reducer, &integrand, &legs, &Scope::invariants(), &()).unwrap();
    let numerical =
        |integrand, point| terms((&reducer.reduce(integrand, point).unwrap().decomposition).into());
    let fresh = modular(massive, 2);
    let values = found.at(fresh.field(), &invariants(&found, &fresh)).unwrap();
    let fresh = ExactPoint::Modular(fresh);
    assert_eq!(terms((&values).into()), numerical(&integrand, &fresh));

    let heavy = massive.iter().positions(|&heavy| heavy).map(|at| format!(" --massive {}", at + 1));
    let physical = rational(&format!("--legs {} --seed 5{}", massive.len(), heavy.format("")));
    let saved = read_back(&found);
    assert_eq!(numerical(&saved, &physical), numerical(&integrand, &physical));
    found
}

#[test]
fn an_ordering_of_the_photon_square_equals_its_numerical_reduction() {
    if installed("form") {
        agree(&triskelia::reducer(), &form(&example("photon-qggq.frm"), &[]), &[false, true]);
    }
}

#[test]
#[ignore = "slow"]
fn an_ordering_of_the_higgs_square_equals_its_numerical_reduction() {
    if installed("form") {
        let square = form(&example("higgs-gggg.frm"), &[]);
        agree(&triskelia::reducer(), &square, &[false, true]);
        agree(&triskelia::reducer().with_minimal_basis(), &square, &[false, true]);
    }
}

#[test]
fn the_true_basis_has_formulas_too() {
    let product = "s[i,k]/(s[i,1] s[k,1] s[j,1] s[i,j] s[j,k])";
    let default = agree(&triskelia::reducer(), product, &[false, true]);
    let minimal = agree(&triskelia::reducer().with_minimal_basis(), product, &[false, true]);
    assert_ne!(terms((&default).into()), terms((&minimal).into()));
}

#[test]
fn a_product_of_four_jet_diagrams_equals_its_numerical_reduction() {
    let product = "1/(s[1,3] s[k,2] s[i,j]) * 1/(s[k,3] s[j,1] s[i,2])";
    let found = agree(&triskelia::reducer(), product, &[false, false, true]);
    assert_eq!(found.variables().len(), 6);
}

#[test]
#[ignore = "slow"]
fn larger_products_of_four_jet_diagrams_do_so_too() {
    for product in [
        "1/(s[j,3] s[j,2,3] s[i,1]) * 1/(s[1,3] s[i,1,3] s[k,2])",
        "1/(s[i,3] s[k,1] s[j,2]) * 1/(s[j,2] s[j,2,3] s[i,1])",
    ] {
        agree(&triskelia::reducer(), product, &[false, false, true]);
        agree(&triskelia::reducer(), product, &[false; 3]);
    }
}

#[test]
fn any_legs_may_be_massive() {
    let integrand = "(s[i,2] + s[a,2]^2 sar)/(s[j,1] s[i,1] s[1,2] s[i,j])";
    for (massive, names) in [
        ([false, false], "s[a,b] s[a,1]"),
        ([true, false], "s[a,b] s[a,2] s[b,2]"),
        ([true, true], "s[a,b] s[a,1] s[b,1] s[1]"),
    ] {
        let found = agree(&triskelia::reducer(), integrand, &massive);
        assert_eq!(found.variables().iter().map(|(atom, _)| atom).join(" "), names);
    }
    agree(&triskelia::reducer(), "s[i,k]^2/(s[i,j] s[j,k]) + sr2/s[i,j]", &[true]);
}

/// The coefficient of the pentagon without D_j is −ω_j/ω_0.
#[test]
fn the_hexagon_gives_the_papers_gram_ratios() {
    let class = Arc::new(OneLoop::new());
    let reducer = Reducer::new(class, Arc::new(triskelia_groebner::Native::new()));
    let hexagon = "1/(s[l] s[l,-1] s[l,-1,-2] s[l,-1,-2,-3] s[l,-1,-2,-3,-4] s[l,6])";
    let legs = point::read(&example("six-legs.txt"), 0.0).unwrap().point;
    let hexagon = expression::parse(hexagon).unwrap();
    let found = formulas(&reducer, &hexagon, &legs, &Scope::invariants(), &()).unwrap();

    let field = PrimeField::new(275_604_541).unwrap();
    let point = Point::random_legs(field, &[false; 6], &mut Random::new(7)).unwrap();
    let &[k1, k2, k3, k4, k5, _] = point.legs() else { panic!() };
    let gram = |row: [Momentum<Residue>; 4]| gram_determinant([&k1, &k2, &k3, &k4], row.each_ref());
    let omega = [
        -gram([k5, k2, k3, k4]),
        gram([k3, k4, k5, k1 + k2]),
        gram([k4, k5, k1, k2 + k3]),
        gram([k5, k1, k2, k3 + k4]),
        gram([k1, k2, k3, k4 + k5]),
        -gram([k1, k2, k3, k4]),
    ];
    let square = |j: usize| Momentum::sum(&point.legs()[..j]).unwrap().square();
    let omega_0 = (1..6).fold(field.residue(0), |sum, j| sum - omega[j] * square(j));
    let values = found.at(field, &invariants(&found, &point)).unwrap();
    assert_eq!(values.terms().len(), 6);
    for term in values.terms() {
        let absent = (0..6).find(|j| !term.denominators().contains(j)).unwrap();
        let expected = -omega[absent] * omega_0.inverse().unwrap();
        assert_eq!(term.numerator()[0].coefficient().modulo(field), Some(expected.value()));
    }
}

#[test]
fn masses_stay_symbols_with_or_without_the_invariants() {
    let text = "nc mz^2/((s[i,1] - mz^2) dot[j,2] (s[i,1] - m m) (s[a,b] - mw^2) (1 - eps) s[i,j])";
    let (integrand, point) = (expression::parse(text).unwrap(), rational("--legs 2 --massive 2"));
    let set = |reducer: Reducer, (name, value): (&str, i64)| {
        reducer.with_value(name, Rational::new(value.into(), 7.into())).unwrap()
    };
    let valued = [("mz", 91), ("mw", 80), ("m", 5)].into_iter().fold(triskelia::reducer(), set);
    let reduced =
        |integrand| terms((&valued.reduce(integrand, &point).unwrap().decomposition).into());
    for (scope, massive) in
        [(Scope::invariants(), "s[j,2]-s[a,b]-s[a,1]-s[b,1]"), (Scope::symbols(["mz"]), "s[j,2]-")]
    {
        let found = formulas(&triskelia::reducer(), &integrand, &point, &scope, &()).unwrap();
        let names = found.masters().denominators().iter().map(ToString::to_string).collect_vec();
        assert!(names[0].starts_with(massive), "{names:?}");
        assert!(["s[i,1]-mz^2", "s[i,1]-m^2"].iter().all(|name| names.contains(&name.to_string())));
        assert_eq!(found.masters().carried_symbols(), ["eps", "nc"]);
        let saved = read_back(&found);
        let again = terms((&valued.reduce(&saved, &point).unwrap().decomposition).into());
        assert_eq!(again, reduced(&integrand));
    }
}

#[test]
fn odd_denominators_and_vectors_hold_at_other_points() {
    let with_vector = |seed: u64| {
        let (point, mut random) = (modular(&[false, true], seed), Random::new(seed + 10));
        let vector = Momentum([(); 4].map(|()| random.residue(point.field())));
        ExactPoint::Modular(point.with_vector("e1", vector).unwrap())
    };
    let reducer =
        triskelia::reducer().with_value("mt", Rational::new(173.into(), 3.into())).unwrap();
    for text in [
        "1/((s[a,1] s[j,1] - x s[a,b]^2)^2 s[j,1])",
        "1/((s[j,1] + s[i,1] - mz^2) (s[j,1] - mt^2) s[j,1])",
        "I/((s[a,b] - mz^2 + I mz gz) s[j,1])",
        // With three jets, sr2 is a product with a reference vector, which no invariant names.
        "dot[i,e1]/(s[j,1] s[i,j])",
    ] {
        let integrand = expression::parse(text).unwrap();
        let found = formulas(&reducer, &integrand, &with_vector(1), &Scope::invariants(), &());
        reducer.check(&integrand, &read_back(&found.unwrap()), &with_vector(2)).unwrap();
    }
    let mixed = expression::parse("sr2 dot[i,e1]/s[j,1]").unwrap();
    let refusal = formulas(&reducer, &mixed, &with_vector(1), &Scope::invariants(), &());
    assert!(matches!(refusal, Err(Error::DependsOnReferences)), "{refusal:?}");
}

/// Counts the tasks that are open, and cancels after some are finished.
struct Watch {
    open: AtomicU64,
    done: AtomicU64,
    patience: u64,
}

impl Progress for Watch {
    fn discovered(&self, tasks: u64) {
        self.open.fetch_add(tasks, Ordering::Relaxed);
    }

    fn finished(&self, tasks: u64) {
        self.open.fetch_sub(tasks, Ordering::Relaxed);
        self.done.fetch_add(tasks, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.done.load(Ordering::Relaxed) > self.patience
    }
}

#[test]
fn progress_adds_up_and_can_stop_the_work() {
    let integrand = expression::parse("1/(s[i,1] s[k,1] s[j,1] s[i,j])").unwrap();
    let legs = ExactPoint::Modular(modular(&[false, true], 1));
    let run = |patience| {
        let watch = Watch { open: 0.into(), done: 0.into(), patience };
        let found =
            formulas(&triskelia::reducer(), &integrand, &legs, &Scope::invariants(), &watch);
        (found, watch.open.into_inner(), watch.done.into_inner())
    };
    let (found, open, done) = run(u64::MAX);
    assert!(done >= found.unwrap().coefficients().cost().terms.min(30));
    assert_eq!(open, 0);
    assert!(run(done / 2).0.unwrap_err().to_string().contains("cancelled"));
}
