//! Logarithms, dilogarithms and powers of ε, which loop amplitudes have and integrands do not.

use triskelia_expression::NodeId;

use super::call::{Call, Function};
use super::cursor::{Fault, Parsed};
use super::grammar::Parser;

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
