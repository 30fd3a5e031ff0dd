//! FeynCalc's scalar products and propagators, in its external and its internal form.

use triskelia_expression::{Label, NodeId};

use super::cursor::{Fault, Parsed};
use super::grammar::Parser;
use super::invariant::Scaled;

/// The heads that may stand in `FeynAmpDenominator[…]`.
const PROPAGATORS: [&str; 3] = ["PropagatorDenominator", "PD", "StandardPropagatorDenominator"];

impl Parser<'_> {
    /// Reads the brackets after `head`, if that is FeynCalc's.
    pub(super) fn feyncalc(&mut self, head: &str, start: usize) -> Parsed<Option<NodeId>> {
        let read: fn(&mut Self, usize) -> Parsed<NodeId> = match head {
            "SP" | "SPD" | "Pair" | "ScalarProduct" => Self::scalar_product,
            "FAD" => |parser, start| parser.propagators(Self::short_propagator, start),
            "SFAD" => |parser, start| parser.propagators(Self::short_standard_propagator, start),
            "FeynAmpDenominator" => {
                |parser, start| parser.propagators(Self::headed_propagator, start)
            }
            "PropagatorDenominator" => Self::massive_propagator,
            _ => return Ok(None),
        };
        let node = self.within_brackets(|parser| read(parser, start));
        if let Some(vector) = self.fixed_momentum.take() {
            let message = format!(
                "`{head}[…]` is a constant here, as `{vector}` is a row of the point; if it depends \
                 on the emission, write its momentum with i, j, k or l"
            );
            self.warn(start, &message);
        }
        node.map(Some)
    }

    /// `p, q`, or `p` for its square.
    fn scalar_product(&mut self, start: usize) -> Parsed<NodeId> {
        let left = self.cursor.vector()?;
        let product = match self.cursor.eat(b',')? {
            true => Scaled::dot(left, self.cursor.vector()?),
            false => Scaled::dot(left.clone(), left),
        };
        self.invariant(&product, start)
    }

    /// The product of the arguments, which an option `Dimension -> D` may follow.
    fn propagators(
        &mut self,
        read: fn(&mut Self, usize) -> Parsed<NodeId>,
        start: usize,
    ) -> Parsed<NodeId> {
        let mut factors = Vec::new();
        loop {
            self.cursor.skip_blanks()?;
            let (at, outer) = (self.cursor.at, std::mem::replace(&mut self.degree, 1));
            match self.cursor.rule().as_deref() {
                Some("Dimension") if !factors.is_empty() => self.cursor.dimension()?,
                Some(option) => return Err(Fault::at(at, format!("`{option}` is not supported"))),
                None => factors.push(read(self, at)?),
            }
            self.degree = self.degree.max(outer);
            if !self.cursor.eat(b',')? {
                return Ok(self.builder.product(&factors, start));
            }
        }
    }

    /// `q`, `{q}`, `{q, m}` or `{q, m, n}`.
    fn short_propagator(&mut self, start: usize) -> Parsed<NodeId> {
        if self.cursor.peek()? == b'{' {
            return self.within_brackets(|parser| parser.massive_propagator(start));
        }
        let square = self.square_of_momentum()?;
        self.inverse_of_sum(&[square], 1, start)
    }

    /// `q, m, n` for 1/(q² − m²)^n, where the last two may be left out.
    fn massive_propagator(&mut self, start: usize) -> Parsed<NodeId> {
        let square = self.square_of_momentum()?;
        let mass = self.further(Self::term)?.flatten();
        let mass = mass.map(|mass| self.raise(mass, 2, start)).transpose()?;
        let mass = mass.map(|square| self.negated(square, start));
        let power = self.further(|parser| parser.cursor.exponent())?.unwrap_or(1);
        self.inverse_of_sum(&[square, mass], power, start)
    }

    /// `{{q, x}, {m², sign}, n}` for 1/(q² + x − m²)^n, or any of its short forms down to `q`.
    fn short_standard_propagator(&mut self, start: usize) -> Parsed<NodeId> {
        if self.cursor.peek()? != b'{' {
            return self.short_propagator(start);
        }
        self.within_brackets(|parser| {
            let (square, linear) = parser.one_or_two(Self::square_of_momentum, Self::term)?;
            let mass = parser.further(|parser| parser.one_or_two(Self::term, Self::term))?;
            let mass = mass.and_then(|mass| mass.0).map(|square| parser.negated(square, start));
            let power = parser.further(|parser| parser.cursor.exponent())?.unwrap_or(1);
            parser.inverse_of_sum(&[square, linear.flatten(), mass], power, start)
        })
    }

    fn headed_propagator(&mut self, start: usize) -> Parsed<NodeId> {
        let head = self.cursor.word()?;
        if !PROPAGATORS.contains(&&*head) || !matches!(self.cursor.peek()?, b'[' | b'(') {
            return Err(Fault::at(start, format!("expected {}", PROPAGATORS.join(" or "))));
        }
        self.within_brackets(|parser| {
            if !head.starts_with("Standard") {
                return parser.massive_propagator(start);
            }
            // `q, x, y, {n, sign}` is 1/(q² + x + y)^n.
            let square = parser.square_of_momentum()?;
            let [linear, mass] = [parser.further(Self::term)?, parser.further(Self::term)?];
            let exponent = |parser: &mut Self| parser.cursor.exponent();
            let power = parser.further(|parser| parser.one_or_two(exponent, Self::term))?;
            let (power, _) = power.ok_or_else(|| parser.cursor.expected("`,` and a power"))?;
            parser.inverse_of_sum(&[square, linear.flatten(), mass.flatten()], power, start)
        })
    }

    /// The argument after a comma, if a comma follows.
    fn further<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.cursor.eat(b',')?.then(|| read(self)).transpose()
    }

    /// `x`, `{x}` or `{x, y}`.
    fn one_or_two<T, U>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Parsed<T>,
        second: impl FnOnce(&mut Self) -> Parsed<U>,
    ) -> Parsed<(T, Option<U>)> {
        if self.cursor.peek()? != b'{' {
            return Ok((first(self)?, None));
        }
        self.within_brackets(|parser| Ok((first(parser)?, parser.further(second)?)))
    }

    /// Takes an argument that is just `0`.
    fn eat_zero(&mut self) -> Parsed<bool> {
        let mut ahead = self.cursor;
        let is_zero = ahead.eat(b'0')? && matches!(ahead.peek()?, b',' | b'}' | b']' | b')');
        if is_zero {
            self.cursor = ahead;
        }
        Ok(is_zero)
    }

    /// An expression, unless it is 0.
    fn term(&mut self) -> Parsed<Option<NodeId>> {
        (!self.eat_zero()?).then(|| self.sum()).transpose()
    }

    fn square_of_momentum(&mut self) -> Parsed<Option<NodeId>> {
        if self.eat_zero()? {
            return Ok(None);
        }
        let start = self.cursor.at;
        let square = Scaled::square(self.cursor.vector()?);
        let labels = || square.invariant.factors()[0].iter().map(|(label, _)| label);
        if !labels().any(|label| matches!(label, Label::I | Label::J | Label::K | Label::L)) {
            let vector = labels().find(|label| matches!(label, Label::Vector(_)));
            self.fixed_momentum = self.fixed_momentum.or(vector);
        }
        self.invariant(&square, start).map(Some)
    }

    fn negated(&mut self, node: NodeId, start: usize) -> NodeId {
        let sign = self.builder.integer(-1, start);
        self.builder.product(&[sign, node], start)
    }

    fn inverse_of_sum(
        &mut self,
        terms: &[Option<NodeId>],
        power: i32,
        start: usize,
    ) -> Parsed<NodeId> {
        let terms: Vec<NodeId> = terms.iter().flatten().copied().collect();
        let sum = self.builder.sum(&terms, start);
        self.raise(sum, -power, start)
    }
}
