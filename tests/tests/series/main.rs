//! `integrate --series`: Laurent series at fixed jets.

mod command;
mod honesty;
mod known;
mod matrix_element;
mod refusals;
mod scales;
mod symmetries;
mod tables;

use triskelia::integrals::{self, Goal, Sectors, Series, SeriesChoices, SeriesResult};
use triskelia::points::LabelledPoint;
use triskelia::{Failure, Source, Values, point};

const TWO_JETS: &str = "incoming 1\na 1/2 0 0 1/2\nb 1/2 0 0 -1/2\n1 1 0 0 0";
const THREE_JETS: &str = "incoming 2\na 4 0 0 4\nb 3 3 0 0\n1 5 -3 0 -4\n2 12 0 0 0";
const FOUR_JETS: &str = "incoming 3\na 4 0 0 4\nb 3 3 0 0\n1 3 -2 2 -1\n2 7 2 -3 -6\n3 17 3 -1 -3";

const BOTH_SECTORS: [Sectors; 2] = [Sectors::Smooth(4), Sectors::Sharp];

fn at(text: &str) -> LabelledPoint {
    LabelledPoint::new("the point", point::read(text, point::DEFAULT_TOLERANCE).unwrap())
}

fn choices(sectors: Sectors, precision: f64) -> SeriesChoices {
    let mut choices = SeriesChoices::default();
    choices.weight.sectors = sectors;
    choices.goal = Goal::new(precision);
    choices.reduction.values = Values::parse(["nc=3", "nf=5"]).unwrap();
    choices
}

fn attempt(integrand: &str, point: &str, choices: &SeriesChoices) -> Result<SeriesResult, Failure> {
    let source = Source::argument("the integrand", integrand);
    integrals::series(&source, &at(point), choices, &(), &mut Vec::new())
}

#[track_caller]
fn series(integrand: &str, point: &str, choices: &SeriesChoices) -> Series {
    let result = attempt(integrand, point, choices).unwrap();
    assert_eq!(result.shortfall, None, "{integrand}");
    result.series
}

/// The sum of series with the same orders.
fn total(all: impl IntoIterator<Item = Series>) -> Series {
    let add = |mut sum: Series, next: Series| {
        for (term, other) in sum.0.iter_mut().zip(next.0) {
            (term.value, term.error) = (term.value + other.value, term.error + other.error);
        }
        sum
    };
    all.into_iter().reduce(add).unwrap()
}

/// The orders −2, −1 and 0 are `known` within their errors and `slack`.
#[track_caller]
fn assert_is(series: &Series, known: [f64; 3], slack: f64) {
    for (order, known) in (-2..).zip(known) {
        let term = series.order(order).unwrap();
        assert!((term.value - known).abs() <= term.error + slack, "{term:?} is not {known}");
    }
}

#[track_caller]
fn assert_agree(one: &Series, other: &Series) {
    for term in one.0.iter().chain(&other.0) {
        let [a, b] = [one, other].map(|series| series.order(term.order).unwrap());
        assert!((a.value - b.value).abs() <= a.error + b.error, "{a:?} is not {b:?}");
    }
}

/// Three jets with these s_ab, s_a1 and s_b1, in decimals.
fn three_jets([ab, a1, b1]: [f64; 3]) -> String {
    let half = 0.5 * ab.sqrt();
    let (energy, x, z) = (half * (a1 + b1) / ab, (a1 * b1 / ab).sqrt(), half * (b1 - a1) / ab);
    format!(
        "incoming 2\na {half:.16e} 0 0 {half:.16e}\nb {half:.16e} 0 0 -{half:.16e}\n\
         1 {energy:.16e} {x:.16e} 0 {z:.16e}\n2 {:.16e} {x:.16e} 0 {z:.16e}",
        energy + 2.0 * half
    )
}
