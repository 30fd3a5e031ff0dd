//! What the tests of the reader of expressions share.

use triskelia_expression::Expression;
use triskelia_field::{PrimeField, Random, Residue};
use triskelia_notation::{parse, parse_all};

/// The value where each symbol and invariant has one that depends only on its name.
pub(crate) fn value(expression: &Expression) -> Option<Residue> {
    let field = PrimeField::new((1 << 61) - 1).unwrap();
    let of = |name: &str| {
        let seed = name.bytes().fold(0_u64, |seed, byte| seed.wrapping_mul(257) ^ u64::from(byte));
        Random::new(seed).residue(field)
    };
    let invariant = |id| Some(of(&expression.invariant(id).to_string()));
    expression.evaluate(&of(""), |id| Some(of(expression.symbol(id))), invariant).ok()
}

pub(crate) fn read(text: &str) -> Expression {
    parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Why a text is refused.
#[track_caller]
pub(crate) fn refusal(text: &str) -> String {
    parse_all(text).expect_err(text).message().to_owned()
}

/// The warnings of all the expressions of a text.
#[track_caller]
pub(crate) fn warnings(text: &str) -> Vec<String> {
    let all = parse_all(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    all.iter().flat_map(|one| &one.warnings).map(|it| it.message().to_owned()).collect()
}
