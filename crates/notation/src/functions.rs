//! Logarithms, dilogarithms and powers of ε, which loop amplitudes have and integrands do not.

use triskelia_expression::{Expression, NodeId};
use triskelia_text::SyntaxError;

use super::cursor::{Fault, Parsed};
use super::grammar::Parser;

/// A rational function of invariants, symbols and the values of calls.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WithFunctions {
    /// The whole, with a symbol in the place of each call.
    pub expression: Expression,
    /// The calls. The arguments of each use the symbols of earlier ones only.
    pub calls: Vec<Call>,
    /// Places where the author may have meant something else. Show them to the user.
    pub warnings: Vec<SyntaxError>,
}

/// A function at an argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The symbol that stands for the value. No text can spell it.
    pub symbol: String,
    /// The function.
    pub function: Function,
    /// The argument, or the base of a power.
    pub argument: Expression,
    /// The byte offset of the call in the text.
    pub offset: usize,
}

/// A function that is not rational.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// `log(x)`, `ln(x)`, `Log[x]`, `ln_(x)` or `dlog(x)`.
    Logarithm,
    /// `li2(x)`, `Li2[x]`, `li2_(x)`, `ddilog(x)` or `PolyLog[2,x]`.
    Dilogarithm,
    /// `x^y`, with this exponent, which is not an integer written out.
    Power(Expression),
}

impl Parser<'_> {
    /// Reads the brackets after `head`, if that is a function and functions are allowed.
    pub(super) fn function(&mut self, head: &str, start: usize) -> Parsed<Option<NodeId>> {
        if self.calls.is_none() {
            return Ok(None);
        }
        let function = match head.to_ascii_lowercase().as_str() {
            "log" | "ln" | "ln_" | "dlog" | "alog" => Function::Logarithm,
            "li2" | "li2_" | "ddilog" => Function::Dilogarithm,
            _ if head == "PolyLog" => Function::Dilogarithm,
            "dilog" => {
                let message = "`dilog(x)` is li2(x) in some programs and li2(1-x) in others: \
                               write `li2`";
                return Err(Fault::at(start, message));
            }
            _ => return Ok(None),
        };
        let argument = self.within_brackets(|parser| {
            if head == "PolyLog" && !(parser.cursor.eat(b'2')? && parser.cursor.eat(b',')?) {
                return Err(Fault::at(start, "the only polylogarithm is `PolyLog[2,x]`"));
            }
            parser.sum()
        })?;
        Ok(Some(self.call(function, argument, start)))
    }

    /// Reads the exponent of `x^eps`, `x^-eps` or `x^(-2*eps)`.
    pub(super) fn general_power(&mut self, base: NodeId, start: usize) -> Parsed<NodeId> {
        let sign = if self.cursor.signs()? { -1 } else { 1 };
        let factors = [self.builder.integer(sign, start), self.atom()?];
        let exponent = self.builder.product(&factors[usize::from(sign == 1)..], start);
        let exponent = self.builder.part(exponent);
        Ok(self.call(Function::Power(exponent), base, start))
    }

    /// The symbol for a call. One that this expression has made before keeps its symbol.
    fn call(&mut self, function: Function, argument: NodeId, offset: usize) -> NodeId {
        let spelling = &self.cursor.text[offset..self.cursor.at];
        let calls = self.calls.get_or_insert_default();
        let index = *self.known_calls.entry(spelling).or_insert(calls.len());
        if index == calls.len() {
            let argument = self.builder.part(argument);
            self.weight += 100 + argument.nodes().len();
            calls.push(Call {
                symbol: format!("#{offset}-{}", self.cursor.at),
                function,
                argument,
                offset,
            });
        }
        self.builder.symbol(&calls[index].symbol, offset)
    }
}
