//! One expression from pieces that lie apart in a text, as the strings of a JSON result do.

use std::ops::Range;

use triskelia_expression::{Expression, NodeId};
use triskelia_text::SyntaxError;

use super::Reading;
use super::cursor::{Cursor, Parsed};
use super::grammar::Parser;

/// A sum that grows by one term at a time.
pub struct PieceReader<'a> {
    text: &'a str,
    parser: Parser<'a>,
    terms: Vec<NodeId>,
}

impl<'a> PieceReader<'a> {
    /// Earlier expressions of the same text have `spent` nodes, which count towards the limit.
    pub fn new(text: &'a str, reading: &'a Reading, spent: usize) -> Self {
        let mut parser = Parser::new(text, reading);
        parser.weight = spent;
        Self { text, parser, terms: Vec::new() }
    }

    /// Adds the term `polynomial` · Π `factors`^`exponent`.
    pub fn add(
        &mut self,
        polynomial: Range<usize>,
        factors: &[Range<usize>],
        exponent: i32,
    ) -> Result<(), SyntaxError> {
        let pieces = [(&polynomial, 1)].into_iter().chain(factors.iter().map(|at| (at, exponent)));
        let nodes: Parsed<Vec<_>> = pieces.map(|(at, exponent)| self.power(at, exponent)).collect();
        let nodes = nodes.map_err(|fault| fault.in_text(self.text))?;
        self.terms.push(self.parser.builder.product(&nodes, polynomial.start));
        Ok(())
    }

    fn power(&mut self, piece: &Range<usize>, exponent: i32) -> Parsed<NodeId> {
        self.parser.cursor = Cursor { text: &self.text[..piece.end], at: piece.start };
        let base = self.parser.sum()?;
        if !self.parser.cursor.is_at_end() {
            return Err(self.parser.cursor.expected("an operator or the end of the expression"));
        }
        self.parser.raise(base, exponent, piece.start)
    }

    /// The sum of the terms, and the nodes that have now been spent.
    pub fn finish(mut self) -> (Expression, usize) {
        let root = self.parser.builder.sum(&self.terms, 0);
        (self.parser.builder.finish(root), self.parser.weight + root.index())
    }
}
