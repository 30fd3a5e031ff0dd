//! A compiled expression equals the expression, in exact arithmetic.

use triskelia_expression::Expression;
use triskelia_field::{Random, Rational, Scalar};
use triskelia_notation as expression;
use triskelia_program::Builder;
use triskelia_program::lower::{Leaf, LowerError, Sum};

fn fraction(above: i64, below: i64) -> Rational {
    Rational::new(above.into(), below.into())
}

/// The lowest order and the coefficients through ε², at x, y, z = `point`.
fn compiled(source: &Expression, point: &[Rational]) -> Result<(i32, Vec<Rational>), LowerError> {
    let (mut builder, mut sum) = (Builder::new(), Sum::new(2));
    let inputs = [(); 3].map(|()| builder.input());
    let leaf =
        |name: &String| "xyz".find(name).map_or(Leaf::Regulator, |at| Leaf::Value(inputs[at]));
    sum.add(source, &[], &source.symbols().iter().map(leaf).collect::<Vec<_>>())?;
    let orders = sum.finish(&mut builder);
    let values = builder.finish(orders.values).executable().run(&point[0], point);
    Ok((orders.lowest, values.expect("the point is generic")))
}

fn random_text(random: &mut Random, depth: u32) -> String {
    let choice = if depth == 0 { 0 } else { 1 + random.below(5) };
    let mut parts = |most: u64, operator: &str| {
        let count = 2 + random.below(most);
        let parts: Vec<_> = (0..count).map(|_| random_text(random, depth - 1)).collect();
        format!("({})", parts.join(operator))
    };
    match choice {
        0 => ["x", "y", "z", "eps", "x y", "y^2/z", "3", "(-1/2)"][random.below(8) as usize].into(),
        1 | 2 => parts(4, "+"),
        3 => parts(1, "-"),
        4 => parts(2, "*"),
        _ => format!("({})^({})", random_text(random, depth - 1), random.below(6) as i64 - 2),
    }
}

#[test]
fn random_expressions_agree_through_second_order() {
    let (mut random, mut compared) = (Random::new(1), 0);
    let point = [fraction(101, 7), fraction(-53, 11), fraction(29, 13)];
    let small = fraction(1, 10).power(30).unwrap();
    for _ in 0..150 {
        let text = random_text(&mut random, 3);
        let source = expression::parse(&text).unwrap();
        let symbol = |id| "xyz".find(source.symbol(id)).map_or(&small, |at| &point[at]).clone();
        let Ok(exact) = source.evaluate(&small, |id| Some(symbol(id)), |_| None) else {
            assert!(matches!(compiled(&source, &point), Err(LowerError::DivisionByZero { .. })));
            continue;
        };
        let (lowest, values) = compiled(&source, &point).unwrap();
        let terms =
            (lowest..).zip(values).map(|(order, value)| value * small.power(order).unwrap());
        let miss = (terms.sum::<Rational>() - exact) / (&small * &small);
        assert!(&miss * &miss < fraction(1, 1_000_000_000), "{text}");
        compared += 1;
    }
    assert!(compared > 130);
}

#[test]
fn orders_that_cancel_are_made_up_for() {
    let source = expression::parse("x/(1/(1 - eps) - 1 - eps - eps^2 - eps^3)").unwrap();
    let (lowest, values) = compiled(&source, &[2, 0, 0].map(|n| fraction(n, 1))).unwrap();
    assert_eq!((lowest, values), (-4, [2, -2, 0, 0, 0, 0, 0].map(|n| fraction(n, 1)).to_vec()));
    let deep = expression::parse("1/eps^100").unwrap();
    assert_eq!(compiled(&deep, &[]), Err(LowerError::TooManyOrders));
}
