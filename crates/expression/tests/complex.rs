//! Splitting an expression agrees with arithmetic in a field that has a square root of −1.

use triskelia_expression::{Builder, ComplexError, Constant, Dependence, Expression, NodeId};
use triskelia_field::{PrimeField, Random, Residue, Scalar};

/// 3 generates the group of this prime, whose order is divisible by 4.
const PRIME: u64 = 998_244_353;

fn value(expression: &Expression, with_unit: bool) -> Option<Residue> {
    let one = Random::new(1).residue(PrimeField::new(PRIME).unwrap()).integer(1);
    let symbol = |id| match expression.symbol(id) {
        "I" => one.integer(3).power((PRIME as i32 - 1) / 4).filter(|_| with_unit),
        "x" => Some(one.integer(123_456)),
        _ => Some(one.integer(987_651)),
    };
    expression.evaluate(&one, symbol, |_| None).ok()
}

fn random_expression(random: &mut Random) -> Expression {
    let mut builder = Builder::new();
    let mut nodes: Vec<NodeId> = ["I", "x", "y"].map(|name| builder.symbol(name, 0)).into();
    nodes.push(builder.integer(3, 0));
    for _ in 0..=random.below(9) {
        let count = 2 + random.below(2);
        let pick = |_| nodes[random.below(nodes.len() as u64) as usize];
        let operands: Vec<NodeId> = (0..count).map(pick).collect();
        nodes.push(match random.below(5) {
            0 | 1 => builder.sum(&operands, 0),
            2 | 3 => builder.product(&operands, 0),
            _ => builder.power(operands[0], random.below(11) as i32 - 4, 0),
        });
    }
    builder.finish(nodes[nodes.len() - 1])
}

#[test]
fn the_parts_add_up_to_the_whole() {
    let (mut random, mut compared) = (Random::new(7), 0);
    let mut builder = Builder::new();
    let unit = builder.symbol("I", 0);
    let unit = value(&builder.finish(unit), true).unwrap();
    assert_eq!(unit * unit, unit.integer(-1));
    for _ in 0..5000 {
        let whole = random_expression(&mut random);
        let Some(expected) = value(&whole, true) else { continue };
        assert_eq!(value(&whole.part(whole.root()), true), Some(expected), "{whole}");
        let parts = whole.real_and_imaginary().unwrap().unwrap();
        let [real, imaginary] = parts.map(|part| value(&part, false).unwrap());
        assert_eq!(real + unit * imaginary, expected, "{whole}");
        let linear =
            whole.linear_in_imaginary_unit(|_| Dependence::Constant, |_| Dependence::Constant);
        assert_eq!(value(&linear.unwrap(), true), Some(expected), "{whole}");
        compared += usize::from(imaginary != unit.integer(0));
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn a_complex_denominator_must_not_depend_on_the_emission() {
    let mut builder = Builder::new();
    let [unit, x, y] = ["I", "x", "y"].map(|name| builder.symbol(name, 0));
    let width = builder.product(&[unit, y], 0);
    let denominator = builder.sum(&[x, width], 17);
    let root = builder.power(denominator, -1, 0);
    let propagator = builder.finish(root);
    let linear = |x: Dependence, y: Dependence| {
        let symbol = |name: &str| match name {
            "x" => x,
            "y" => y,
            _ => Dependence::Constant,
        };
        propagator.linear_in_imaginary_unit(symbol, |_| x).map(|linear| linear.to_string())
    };
    let refusal = Err(ComplexError::Denominator { offset: 17 });
    assert_eq!(linear(Dependence::Emission, Dependence::Constant), refusal);
    assert_eq!(linear(Dependence::Emission, Dependence::Zero).unwrap(), "1/(x + y)");
    assert!(linear(Dependence::Constant, Dependence::Constant).unwrap().contains("x^2 + y^2"));
}

#[test]
fn constants_are_known_by_name() {
    let value = |name: &str| Constant::of(name).and_then(|constant| constant.to_f64());
    assert_eq!(value("Sqrt[49]"), Some(7.0));
    assert_eq!(value("sqrt[2]"), Some(std::f64::consts::SQRT_2));
    assert_eq!(value("Pi"), Some(std::f64::consts::PI));
    assert_eq!(["I", "Sqrt[nc]", "Sqrt[-1]", "Sqrt[]", "Sqrt[1,2]"].map(value), [None; 5]);
}
