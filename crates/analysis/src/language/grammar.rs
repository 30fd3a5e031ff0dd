//! Reads an expression.

use super::{Cursor, Function, Leaf, Node, Objects, Operator, Property, Separation};
use crate::shapes::{RATES, Shape};
use crate::{AnalysisError, MAX_PARTONS};

/// How deeply brackets, signs and powers may nest.
const MAX_DEPTH: usize = 32;

const LEAVES: [(&str, Leaf); 10] = [
    ("njets", Leaf::JetCount),
    ("ht", Leaf::Ht),
    ("eec", Leaf::PairAngle),
    ("q2", Leaf::Q2),
    ("bjorken_x", Leaf::BjorkenX),
    ("inelasticity", Leaf::Inelasticity),
    ("mz", Leaf::Constant("mz")),
    ("mw", Leaf::Constant("mw")),
    ("mh", Leaf::Constant("mh")),
    ("sqrt_s", Leaf::Constant("sqrt_s")),
];

/// What a name does with the arguments after it.
#[derive(Clone, Copy)]
enum Call {
    Function(Function),
    Extreme(Operator),
    Property(Property),
    InLab(Property),
    Separation(Separation),
    Angularity,
}

const CALLS: [(&str, Call); 25] = [
    ("pt", Call::Property(Property::Pt)),
    ("y", Call::Property(Property::Rapidity)),
    ("eta", Call::Property(Property::Pseudorapidity)),
    ("energy", Call::Property(Property::Energy)),
    ("cos_theta", Call::Property(Property::CosTheta)),
    ("mass", Call::Property(Property::Mass)),
    ("mt", Call::Property(Property::Mt)),
    ("pt_lab", Call::InLab(Property::Pt)),
    ("y_lab", Call::InLab(Property::Rapidity)),
    ("eta_lab", Call::InLab(Property::Pseudorapidity)),
    ("dr", Call::Separation(Separation::Distance)),
    ("dphi", Call::Separation(Separation::Azimuth)),
    ("angularity", Call::Angularity),
    ("min", Call::Extreme(Operator::Min)),
    ("max", Call::Extreme(Operator::Max)),
    ("abs", Call::Function(Function::Abs)),
    ("sqrt", Call::Function(Function::Sqrt)),
    ("log", Call::Function(Function::Log)),
    ("log10", Call::Function(Function::Log10)),
    ("exp", Call::Function(Function::Exp)),
    ("cos", Call::Function(Function::Cos)),
    ("sin", Call::Function(Function::Sin)),
    ("acos", Call::Function(Function::Acos)),
    ("cosh", Call::Function(Function::Cosh)),
    ("tanh", Call::Function(Function::Tanh)),
];

type Parsed<T = Node> = Result<T, AnalysisError>;

pub(super) fn sum(cursor: &mut Cursor<'_>, depth: usize) -> Parsed {
    chain(cursor, depth, [("+", Operator::Add), ("-", Operator::Subtract)], product)
}

fn product(cursor: &mut Cursor<'_>, depth: usize) -> Parsed {
    chain(cursor, depth, [("*", Operator::Multiply), ("/", Operator::Divide)], factor)
}

fn chain(
    cursor: &mut Cursor<'_>,
    depth: usize,
    operators: [(&str, Operator); 2],
    operand: fn(&mut Cursor<'_>, usize) -> Parsed,
) -> Parsed {
    let mut node = operand(cursor, depth)?;
    while let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| cursor.take(symbol)) {
        node = Node::operation(operator, node, operand(cursor, depth)?);
    }
    Ok(node)
}

fn factor(cursor: &mut Cursor<'_>, depth: usize) -> Parsed {
    if depth >= MAX_DEPTH {
        return Err(cursor.fault(format!("it is nested over {MAX_DEPTH} deep")));
    }
    if cursor.take("-") {
        return Ok(Node::function(Function::Negation, factor(cursor, depth + 1)?));
    }
    if cursor.take("+") {
        return factor(cursor, depth + 1);
    }
    let base = atom(cursor, depth + 1)?;
    if cursor.take("^") || cursor.take("**") {
        return Ok(Node::operation(Operator::Power, base, factor(cursor, depth + 1)?));
    }
    Ok(base)
}

fn atom(cursor: &mut Cursor<'_>, depth: usize) -> Parsed {
    if let Some(number) = cursor.number()?.or_else(|| cursor.name(&[("pi", std::f64::consts::PI)]))
    {
        return Ok(Node::Number(number));
    }
    if let Some(leaf) = cursor.name(&LEAVES).or_else(|| cursor.name(&Shape::NAMED).map(Leaf::Shape))
    {
        return Ok(Node::Leaf(leaf));
    }
    let node = if cursor.take("(") {
        sum(cursor, depth)?
    } else {
        let call = cursor.name(&CALLS).ok_or_else(|| unknown(cursor))?;
        cursor.expect("(", "expected `(` and the arguments")?;
        arguments(cursor, call, depth)?
    };
    cursor.expect(")", "expected `)`")?;
    Ok(node)
}

fn unknown(cursor: &mut Cursor<'_>) -> AnalysisError {
    let start = cursor.offset();
    let cause = if cursor.name(&RATES).is_some() {
        "a jet rate is an observable by itself, with values of y_cut for its edges".to_owned()
    } else if cursor.word().is_empty() {
        "expected a number, a name or `(`".to_owned()
    } else {
        let values = Shape::NAMED.iter().map(|shape| shape.0).chain(LEAVES.map(|leaf| leaf.0));
        let (values, calls) =
            (values.collect::<Vec<_>>().join(", "), CALLS.map(|c| c.0).join(", "));
        format!("this name is none of {values}, nor of the functions {calls}")
    };
    cursor.fault_at(start, cause)
}

fn arguments(cursor: &mut Cursor<'_>, call: Call, depth: usize) -> Parsed {
    let start = cursor.offset();
    Ok(match call {
        Call::Function(function) => Node::function(function, sum(cursor, depth)?),
        Call::Extreme(operator) => {
            let mut node = sum(cursor, depth)?;
            cursor.expect(",", "expected `,` and a second value")?;
            loop {
                node = Node::operation(operator, node, sum(cursor, depth)?);
                if !cursor.take(",") {
                    break node;
                }
            }
        }
        Call::Property(property) | Call::InLab(property) => {
            let mut objects =
                Objects { in_lab: matches!(call, Call::InLab(_)), ..Objects::default() };
            object(cursor, &mut objects)?;
            while cursor.take(",") {
                object(cursor, &mut objects)?;
            }
            if cursor.rest().starts_with('+') {
                return Err(cursor.fault("objects are added by listing them with commas"));
            }
            Node::Leaf(Leaf::Property(property, objects))
        }
        Call::Separation(separation) => {
            let mut pair = [Objects::default(), Objects::default()];
            object(cursor, &mut pair[0])?;
            cursor.expect(",", "expected `,` and a second object")?;
            object(cursor, &mut pair[1])?;
            if pair[0] == pair[1] {
                return Err(cursor.fault_at(start, "the two objects are the same"));
            }
            Node::Leaf(Leaf::Separation(separation, pair))
        }
        Call::Angularity => match sum(cursor, depth)? {
            Node::Number(a) if (-100.0..2.0).contains(&a) => {
                Node::Leaf(Leaf::Shape(Shape::Angularity(a)))
            }
            _ => {
                let cause = "expected a number from -100 to below 2, where it is infrared safe";
                return Err(cursor.fault_at(start, cause));
            }
        },
    })
}

/// Adds a particle or a jet to `objects`.
fn object(cursor: &mut Cursor<'_>, objects: &mut Objects) -> Parsed<()> {
    let (start, length) = (cursor.offset(), cursor.word_length());
    if !cursor.rest().starts_with(|next: char| next.is_ascii_alphabetic()) {
        return Err(cursor.fault("expected a particle such as e+, or a jet: j, j1, j2, …"));
    }
    let name =
        cursor.advance(length + usize::from(cursor.rest()[length..].starts_with(['+', '-', '~'])));
    let fault = |cause: &str| Err(cursor.fault_at(start, cause));
    let is_jet = name.starts_with('j');
    if is_jet && name.ends_with('+') {
        return fault("objects are added by listing them with commas");
    }
    let is_repeated = if name == "j" {
        std::mem::replace(&mut objects.each_jet, true)
    } else if is_jet {
        let Ok(number @ 1..=MAX_PARTONS) = name[1..].parse() else {
            return fault(&format!("the jets are j1 to j{MAX_PARTONS}"));
        };
        let before = objects.jets;
        objects.jets |= 1 << (number - 1);
        objects.jets == before
    } else {
        let is_repeated = objects.names.iter().any(|known| known == name);
        objects.names.push(name.to_owned());
        is_repeated
    };
    if is_repeated {
        return fault("this object is listed twice");
    }
    if objects.each_jet && objects.jets != 0 {
        return fault("`j` is each jet in turn, so it cannot be added to a numbered one");
    }
    Ok(())
}
