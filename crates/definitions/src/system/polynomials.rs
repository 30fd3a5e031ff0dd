//! The polynomials of a system, expanded as they are read.

use std::fmt::Display;

use triskelia_algebra::{ExponentOverflow, Polynomial, Ring, Term};
use triskelia_text::SyntaxError;

use super::scanner::Scanner;

/// How deep parentheses may nest.
const MAX_DEPTH: usize = 200;

/// How many terms the expansion of parentheses may make in one system. Terms that are written out
/// do not count.
const MAX_EXPANDED_TERMS: usize = 1 << 24;

pub(super) fn read(
    scanner: Scanner,
    ring: &Ring,
    names: &[&str],
) -> Result<Vec<Polynomial>, SyntaxError> {
    let mut parser = Parser { scanner, ring, names, depth: 0, expanded: 0 };
    let mut polynomials = Vec::new();
    loop {
        polynomials.push(parser.sum()?);
        let is_separated = parser.scanner.eat(",");
        if parser.scanner.peek().is_none() {
            return Ok(polynomials);
        }
        if !is_separated {
            return Err(parser.scanner.expected("an operator, or a comma between polynomials"));
        }
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    ring: &'a Ring,
    names: &'a [&'a str],
    depth: usize,
    expanded: usize,
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<Polynomial, SyntaxError> {
        let mut terms: Vec<Term> = Vec::new();
        loop {
            let offset = self.scanner.offset();
            let summand = self.product()?;
            self.spend(summand.terms().len(), offset)?;
            terms.extend(summand.terms());
            // The sign is left for the next summand's first factor.
            if !matches!(self.scanner.peek(), Some('+' | '-' | '−')) {
                return Ok(self.ring.polynomial(terms));
            }
        }
    }

    fn product(&mut self) -> Result<Polynomial, SyntaxError> {
        let mut product = self.signed_power()?;
        loop {
            let offset = self.scanner.offset();
            let factor = if self.scanner.eat("*") {
                self.signed_power()?
            } else if self.scanner.eat("/") {
                self.reciprocal()?
            } else {
                return Ok(product);
            };
            product = self.multiply(&product, &factor, offset)?;
        }
    }

    fn reciprocal(&mut self) -> Result<Polynomial, SyntaxError> {
        let (offset, field) = (self.scanner.offset(), self.ring.field());
        let Some(divisor) = self.signed_power()?.as_constant() else {
            return Err(self.error(offset, "a polynomial can be divided only by a number"));
        };
        let inverse = field.inverse(divisor).map(Polynomial::constant);
        inverse.ok_or_else(|| {
            self.error(offset, format_args!("this divisor is zero modulo {}", field.prime()))
        })
    }

    fn signed_power(&mut self) -> Result<Polynomial, SyntaxError> {
        let mut is_negative = false;
        loop {
            if self.scanner.eat("-") || self.scanner.eat("−") {
                is_negative = !is_negative;
            } else if !self.scanner.eat("+") {
                break;
            }
        }
        let power = self.power()?;
        Ok(if is_negative { self.ring.sub(&Polynomial::ZERO, &power) } else { power })
    }

    fn power(&mut self) -> Result<Polynomial, SyntaxError> {
        let base = self.atom()?;
        let offset = self.scanner.offset();
        if !self.eat_power_sign() {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        if self.eat_power_sign() {
            return Err(self.error(offset, "a power of a power needs parentheses"));
        }
        if let Some(value) = base.as_constant() {
            return Ok(Polynomial::constant(self.ring.field().pow(value, u64::from(exponent))));
        }
        if let [term] = base.terms() {
            return self.power_of_term(*term, exponent).map_err(|error| self.error(offset, error));
        }
        (0..exponent)
            .try_fold(Polynomial::constant(1), |power, _| self.multiply(&power, &base, offset))
    }

    fn power_of_term(&self, term: Term, exponent: u32) -> Result<Polynomial, ExponentOverflow> {
        let exponents = self.ring.exponents(term.monomial);
        let raised: Vec<u32> = exponents.iter().map(|each| each.saturating_mul(exponent)).collect();
        let coefficient = self.ring.field().pow(term.coefficient, u64::from(exponent));
        Ok(Polynomial::term(coefficient, self.ring.monomial(&raised)?))
    }

    fn eat_power_sign(&mut self) -> bool {
        self.scanner.eat("^") || self.scanner.eat("**")
    }

    fn exponent(&mut self) -> Result<u32, SyntaxError> {
        let is_enclosed = self.scanner.eat("(");
        let offset = self.scanner.offset();
        let Some(digits) = self.scanner.digits() else {
            return Err(self.scanner.expected("an exponent, a whole number from 0 up"));
        };
        if is_enclosed && !self.scanner.eat(")") {
            return Err(self.scanner.expected("`)` after the exponent, which is a whole number"));
        }
        digits.parse().map_err(|_| self.error(offset, "the exponent must be below 2^32"))
    }

    fn atom(&mut self) -> Result<Polynomial, SyntaxError> {
        let offset = self.scanner.offset();
        if let Some(digits) = self.scanner.digits() {
            self.number(digits, offset)
        } else if let Some(name) = self.scanner.name() {
            self.variable(name, offset)
        } else if self.scanner.eat("(") {
            self.enclosed(offset)
        } else {
            Err(self.scanner.expected("a number, a variable or `(`"))
        }
    }

    fn number(&mut self, digits: &str, offset: usize) -> Result<Polynomial, SyntaxError> {
        if self.scanner.peek() == Some('.') {
            return Err(self.error(offset, "write this decimal as a fraction, such as 3/2"));
        }
        let field = self.ring.field();
        let ten = field.reduce(10);
        let append =
            |value: u64, digit: u8| field.reduce(field.mul(value, ten) + u64::from(digit - b'0'));
        Ok(Polynomial::constant(digits.bytes().fold(0, append)))
    }

    fn variable(&self, name: &str, offset: usize) -> Result<Polynomial, SyntaxError> {
        let index = self.names.iter().position(|&known| known == name).ok_or_else(|| {
            let known = self.names.join(", ");
            self.error(offset, format_args!("`{name}` is not one of the variables ({known})"))
        })?;
        Ok(Polynomial::term(1, self.ring.variable(index)))
    }

    fn enclosed(&mut self, offset: usize) -> Result<Polynomial, SyntaxError> {
        if self.depth == MAX_DEPTH {
            return Err(self.error(offset, format_args!("parentheses nest over {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let inner = self.sum()?;
        self.depth -= 1;
        match self.scanner.peek() {
            None | Some(',') => Err(self.error(offset, "this parenthesis is not closed")),
            _ if self.scanner.eat(")") => Ok(inner),
            _ => Err(self.scanner.expected("an operator or `)`")),
        }
    }

    fn multiply(
        &mut self,
        a: &Polynomial,
        b: &Polynomial,
        offset: usize,
    ) -> Result<Polynomial, SyntaxError> {
        self.spend(a.terms().len().saturating_mul(b.terms().len()), offset)?;
        self.ring.mul(a, b).map_err(|error| self.error(offset, error))
    }

    /// Counts a step that makes this many terms. A single term is free, as the text bounds those.
    fn spend(&mut self, terms: usize, offset: usize) -> Result<(), SyntaxError> {
        self.expanded = self.expanded.saturating_add(terms.saturating_sub(1));
        if self.expanded > MAX_EXPANDED_TERMS {
            let message = format!("expanding the system takes over {MAX_EXPANDED_TERMS} terms");
            return Err(self.error(offset, message));
        }
        Ok(())
    }

    fn error(&self, offset: usize, message: impl Display) -> SyntaxError {
        self.scanner.error_at(offset, message.to_string())
    }
}
