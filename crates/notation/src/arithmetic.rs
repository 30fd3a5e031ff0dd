//! The functions that stand for arithmetic, and square roots of numbers.

use num_traits::Signed;
use triskelia_expression::{Node, NodeId};
use triskelia_field::Rational;

use super::cursor::{Cursor, Parsed, name_too_long};
use super::grammar::Parser;
use super::limits::{MAX_EXPONENT, MAX_NAME_BYTES};
use super::number::Number;

impl Parser<'_> {
    /// Reads the arguments of `Rational`, `rat` and the like, if `head` is such a function.
    pub(super) fn arithmetic(&mut self, head: &str, start: usize) -> Parsed<Option<NodeId>> {
        let read: fn(&mut Self, usize) -> Parsed<NodeId> = match head {
            "Rational" | "Divide" => Self::quotient,
            "rat" => Self::rational_function,
            "Sqrt" | "sqrt" | "sqrt_" => return self.root_of_number(head, start),
            "dsqrt" | "DSQRT" | "SQRT" => return self.root_of_number("sqrt", start),
            "Complex" => Self::complex,
            "Power" | "pow" => Self::explicit_power,
            "Plus" => {
                |parser, start| parser.arguments().map(|terms| parser.builder.sum(&terms, start))
            }
            "Times" => |parser, start| {
                parser.arguments().map(|factors| parser.builder.product(&factors, start))
            },
            "den" => Self::inverse,
            _ => return Ok(None),
        };
        self.within_brackets(|parser| read(parser, start)).map(Some)
    }

    fn arguments(&mut self) -> Parsed<Vec<NodeId>> {
        let mut arguments = vec![self.sum()?];
        while self.cursor.eat(b',')? {
            arguments.push(self.sum()?);
        }
        Ok(arguments)
    }

    fn first_of_two(&mut self) -> Parsed<NodeId> {
        let first = self.sum()?;
        if !self.cursor.eat(b',')? {
            return Err(self.cursor.expected("`,` and a second argument"));
        }
        Ok(first)
    }

    fn quotient(&mut self, start: usize) -> Parsed<NodeId> {
        let (numerator, denominator) = (self.first_of_two()?, self.sum()?);
        let inverse = self.raise(denominator, -1, start)?;
        Ok(self.builder.product(&[numerator, inverse], start))
    }

    /// FORM's `rat(x,y)`, and the `rat(x)` that is left of it once it is expanded.
    fn rational_function(&mut self, start: usize) -> Parsed<NodeId> {
        let mut factors = vec![self.sum()?];
        if self.cursor.eat(b',')? {
            let denominator = self.sum()?;
            factors.push(self.raise(denominator, -1, start)?);
        }
        Ok(self.builder.product(&factors, start))
    }

    fn inverse(&mut self, start: usize) -> Parsed<NodeId> {
        let base = self.sum()?;
        if matches!(self.builder.node(base), Node::Integer(_) | Node::Symbol(_)) {
            self.warn(start, "`den(x)` is read as `1/x`, and not as a symbol with an index");
        }
        self.raise(base, -1, start)
    }

    fn complex(&mut self, start: usize) -> Parsed<NodeId> {
        let (real, imaginary) = (self.first_of_two()?, self.sum()?);
        let unit = self.builder.symbol("I", start);
        let imaginary = self.builder.product(&[imaginary, unit], start);
        Ok(self.builder.sum(&[real, imaginary], start))
    }

    fn explicit_power(&mut self, start: usize) -> Parsed<NodeId> {
        let base = self.first_of_two()?;
        let (base, exponent) = self.exponent_of(base, start)?;
        self.raise(base, exponent, start)
    }

    /// Reads an exponent, and gives the power as an integer power of another base.
    pub(super) fn exponent_of(&mut self, base: NodeId, start: usize) -> Parsed<(NodeId, i32)> {
        let before = self.cursor;
        let fault = match self.cursor.exponent() {
            Ok(exponent) => return Ok((base, exponent)),
            Err(fault) => fault,
        };
        self.cursor = before;
        if let Node::Integer(square @ 1..) = self.builder.node(base)
            && let Some(halves) = self.cursor.half_integer()
        {
            return Ok((self.root("Sqrt", &Rational::from_integer(square.into()), start)?, halves));
        }
        if self.calls.is_none() {
            return Err(fault);
        }
        Ok((self.general_power(base, start)?, 1))
    }

    /// Reads the `[3/2]` of `Sqrt[3/2]`, if the brackets hold a number.
    fn root_of_number(&mut self, head: &str, start: usize) -> Parsed<Option<NodeId>> {
        let (opening, mut ahead) = (self.cursor.at, self.cursor);
        ahead.at += 1;
        let Some(square) = ahead.fraction().filter(|_| ahead.close(opening).is_ok()) else {
            return Ok(None);
        };
        self.cursor = ahead;
        self.root(if head == "sqrt" { head } else { "Sqrt" }, &square, start).map(Some)
    }

    /// √(n/d) as √(n·d)/d, so that a root is the name of one symbol with an integer index.
    fn root(&mut self, head: &str, square: &Rational, start: usize) -> Parsed<NodeId> {
        let whole = square.numer().abs() * square.denom();
        let name = format!("{head}[{whole}]");
        if name.len() > MAX_NAME_BYTES {
            return Err(name_too_long(start));
        }
        self.weight += name.len();
        let mut factors = vec![match whole.sqrt() {
            root if &root * &root == whole => self.builder.number(root.into(), start),
            _ => self.builder.symbol(&name, start),
        }];
        if !square.is_integer() {
            factors
                .push(self.builder.number(Rational::from(square.denom().clone()).recip(), start));
        }
        if square.is_negative() {
            factors.push(self.builder.symbol("I", start));
        }
        Ok(self.builder.product(&factors, start))
    }
}

impl Cursor<'_> {
    /// Takes `3`, `-1.5` or `3/2`.
    fn fraction(&mut self) -> Option<Rational> {
        let unsigned = |cursor: &mut Self| {
            cursor.peek().ok().filter(u8::is_ascii_digit)?;
            Some(match cursor.number().ok()? {
                Number::Small(value) => Rational::from_integer(value.into()),
                Number::Large(value) => value,
            })
        };
        let is_negative = self.signs().ok()?;
        let mut value = unsigned(self)?;
        if self.eat(b'/').ok()? {
            value /= unsigned(self).filter(Signed::is_positive)?;
        }
        Some(if is_negative { -value } else { value })
    }

    /// Takes `(3/2)` or `Rational[3,2]`, and gives the number of halves.
    fn half_integer(&mut self) -> Option<i32> {
        let mut ahead = *self;
        ahead.skip_blanks().ok()?;
        let value = if ahead.eat_text("Rational[") {
            let above = ahead.fraction().filter(|_| ahead.eat(b',').is_ok_and(|found| found))?;
            above / ahead.fraction().filter(|below| below.is_positive() && ahead.eat_text("]"))?
        } else {
            ahead.eat_text("(").then(|| ahead.fraction())?.filter(|_| ahead.eat_text(")"))?
        };
        let halves = i32::try_from(value.numer()).ok().filter(|_| *value.denom() == 2.into())?;
        (halves.unsigned_abs() <= MAX_EXPONENT).then(|| {
            *self = ahead;
            halves
        })
    }
}
