//! Expressions in the particles, jets and shapes of an event.

mod cursor;
mod grammar;
mod node;

use std::fmt;
use std::str::FromStr;

use crate::AnalysisError;
use crate::shapes::Shape;
pub(crate) use cursor::Cursor;
pub(crate) use node::{Function, Leaf, Node, Objects, Operator, Property, Separation};

/// An expression that has a value for an event, such as `ht/2` or `abs(y(j1) - y(e+,e-))`.
///
/// Its text has at most 1000 bytes, and is nested at most 32 deep.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub(crate) text: String,
    pub(crate) root: Node,
}

impl Quantity {
    /// Reads as much as is an expression.
    pub(crate) fn read(cursor: &mut Cursor<'_>) -> Result<Self, AnalysisError> {
        let (start, root) = (cursor.offset(), grammar::sum(cursor, 0)?);
        if matches!(root, Node::Number(number) if !number.is_finite()) {
            return Err(cursor.fault_at(start, "this is not a finite number"));
        }
        Ok(Self { text: cursor.since(start), root })
    }

    /// `GeV`, `GeV^2`, or the empty text for a pure number. It is `None` for any other unit, and
    /// where terms of different units are added.
    pub fn unit(&self) -> Option<&'static str> {
        let dimension = self.root.dimension()?;
        let units = [(0.0, ""), (1.0, "GeV"), (2.0, "GeV^2")];
        units.into_iter().find_map(|(power, unit)| (power == dimension).then_some(unit))
    }

    /// Whether it has `eec`, and so a value for each pair of partons.
    pub fn is_of_pairs(&self) -> bool {
        self.root.leaves().contains(&&Leaf::PairAngle)
    }

    /// Its event shapes in the order of the text, unless it needs more than those and `eec`.
    pub fn shapes(&self) -> Option<Vec<Shape>> {
        let leaves = self.root.leaves().into_iter().filter(|leaf| **leaf != Leaf::PairAngle);
        leaves.map(|leaf| if let Leaf::Shape(shape) = leaf { Some(*shape) } else { None }).collect()
    }

    /// Whether it is one name alone, whose value is then its own.
    pub fn is_bare(&self) -> bool {
        matches!(self.root, Node::Leaf(_))
    }

    /// Its value from those of its [`Self::shapes`], and of `eec`.
    pub fn of_shapes(&self, mut shapes: impl Iterator<Item = f64>, eec: f64) -> f64 {
        self.root.value(&mut |leaf| match leaf {
            Leaf::Shape(_) => shapes.next().unwrap_or(f64::NAN),
            Leaf::PairAngle => eec,
            _ => f64::NAN,
        })
    }
}

impl From<f64> for Quantity {
    fn from(number: f64) -> Self {
        Self { text: number.to_string(), root: Node::Number(number) }
    }
}

impl FromStr for Quantity {
    type Err = AnalysisError;

    fn from_str(text: &str) -> Result<Self, AnalysisError> {
        let mut cursor = Cursor::new(text)?;
        let quantity = Self::read(&mut cursor)?;
        cursor.finish("expected an operator, or the end")?;
        Ok(quantity)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(formatter)
    }
}
