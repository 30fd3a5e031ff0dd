//! Sums, products and powers, with Mathematica's precedence.

use rustc_hash::{FxHashMap, FxHashSet};
use triskelia_expression::{Builder, Expression, Label, Node, NodeId};

use super::cursor::{Cursor, Fault, Parsed};
use super::limits::{MAX_EXPONENT, MAX_LEAVES, MAX_NESTING, MAX_NODES};
use super::number::{ambiguous, exponent_too_large};
use super::{Call, Reading};

/// Finding the line of a warning takes a pass over the text, so only the first few are kept.
pub(super) const MAX_WARNINGS: usize = 20;

/// The state of the reader of one text.
pub(super) struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) reading: &'a Reading,
    /// The names that earlier statements have defined.
    pub(super) assigned: FxHashSet<String>,
    pub(super) builder: Builder,
    /// Leaves by their spelling. A large expression repeats a few, which are then read only once.
    pub(super) leaves: FxHashMap<&'a str, NodeId>,
    /// The operands of the sums and products that are open.
    pub(super) operands: Vec<NodeId>,
    /// The number of brackets that are open.
    depth: usize,
    /// The largest product of nested exponents in the base that is being read.
    pub(super) degree: u32,
    /// The memory taken so far, in nodes, besides the nodes of the current expression.
    pub(super) weight: usize,
    /// The first number like `2e-4` or `2d1` for each symbol, `e` or `d1`, that makes it an error.
    pub(super) doubtful_exponents: FxHashMap<String, usize>,
    /// Those of the current expression.
    pub(super) warnings: Vec<Fault>,
    /// The calls of the current expression, where functions are allowed.
    pub(super) calls: Option<Vec<Call>>,
    /// Their places in that list, by spelling.
    pub(super) known_calls: FxHashMap<&'a str, usize>,
    /// A named vector in a propagator of FeynCalc's that has no varying momentum.
    pub(super) fixed_momentum: Option<Label>,
}

/// What stands between two factors.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    Times,
    Over,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, reading: &'a Reading) -> Self {
        Self {
            cursor: Cursor { text, at: 0 },
            reading,
            assigned: FxHashSet::default(),
            builder: Builder::new(),
            leaves: FxHashMap::default(),
            operands: Vec::new(),
            depth: 0,
            degree: 1,
            weight: 0,
            doubtful_exponents: FxHashMap::default(),
            warnings: Vec::new(),
            calls: reading.has_functions.then(Vec::new),
            known_calls: FxHashMap::default(),
            fixed_momentum: None,
        }
    }

    /// Reads one whole expression, and is then ready for another even if it failed.
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let root = self.sum();
        (self.leaves, self.known_calls) = Default::default();
        (self.depth, self.degree) = (0, 1);
        self.operands.clear();
        let doubtful = std::mem::take(&mut self.doubtful_exponents);
        let expression = std::mem::take(&mut self.builder).finish(root?);
        self.weight += expression.root().index();
        let mut symbols = expression.symbols().iter();
        match symbols.find_map(|symbol| doubtful.get_key_value(symbol)) {
            Some((symbol, &place)) => Err(Fault::at(place, ambiguous(symbol))),
            None => Ok(expression),
        }
    }

    /// What the last expression has left besides itself.
    pub(super) fn take_calls_and_warnings(&mut self) -> (Vec<Call>, Vec<Fault>) {
        let calls = self.calls.as_mut().map(std::mem::take);
        (calls.unwrap_or_default(), std::mem::take(&mut self.warnings))
    }

    /// Between the braces of a list a line break ends nothing, as between any brackets.
    pub(super) fn set_in_list(&mut self, inside: bool) {
        self.depth = usize::from(inside);
    }

    /// Records a warning, unless the same has been given.
    pub(super) fn warn(&mut self, offset: usize, message: &str) {
        let is_given = |given: &Fault| given.message() == message;
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.iter().any(is_given) {
            self.weight += message.len() / 16;
            self.warnings.push(Fault::at(offset, message));
        }
    }

    /// Runs `read` between the bracket at the cursor and its partner.
    pub(super) fn within_brackets<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let opening = self.cursor.at;
        if self.depth == MAX_NESTING {
            return Err(Fault::at(opening, format!("brackets nest more than {MAX_NESTING} deep")));
        }
        self.cursor.at += 1;
        self.depth += 1;
        let inside = read(self)?;
        self.depth -= 1;
        self.cursor.close(opening)?;
        Ok(inside)
    }

    pub(super) fn sum(&mut self) -> Parsed<NodeId> {
        self.cursor.skip_blanks()?;
        let (start, first) = (self.cursor.at, self.operands.len());
        loop {
            let term = self.product()?;
            self.operands.push(term);
            if !matches!(self.cursor.peek()?, b'+' | b'-') {
                break;
            }
        }
        let sum = self.builder.sum(&self.operands[first..], start);
        self.operands.truncate(first);
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<NodeId> {
        let mut negative = self.cursor.signs()?;
        let (start, first) = (self.cursor.at, self.operands.len());
        let mut joint = Joint::Times;
        loop {
            let factor_start = self.cursor.at;
            let (factor, end) = self.power(joint)?;
            self.operands.push(factor);
            if self.cursor.eat(b'*')? {
                if self.cursor.is_in_form_comment() {
                    self.warn(self.cursor.at, "this line is read as factors, not as a comment");
                }
                joint = Joint::Times;
            } else if self.cursor.eat(b'/')? {
                joint = Joint::Over;
            } else if self.is_juxtaposed(factor_start, end, joint)? {
                joint = Joint::Times;
            } else {
                break;
            }
            negative ^= self.cursor.signs()?;
        }
        if negative {
            let sign = self.builder.integer(-1, start);
            self.operands.insert(first, sign);
        }
        let product = self.builder.product(&self.operands[first..], start);
        self.operands.truncate(first);
        Ok(product)
    }

    /// Whether a factor follows, with no `*`, the one that lies from `start` to `end`.
    fn is_juxtaposed(&mut self, start: usize, end: usize, joint: Joint) -> Parsed<bool> {
        let (next, at) = (self.cursor.peek()?, self.cursor.at);
        if !(next.is_ascii_alphanumeric() || matches!(next, b'(' | b'"' | b'\\' | 0x80..)) {
            return Ok(false);
        }
        let gap = &self.cursor.text[end..at];
        if self.depth == 0 && gap.contains(['\n', '\r']) && !gap.contains('\\') {
            if self.cursor.is_at_assignment() {
                return Ok(false);
            }
            let message = "this line neither continues the last nor starts a new expression: \
                           join them with `*` or `+`, or separate them with `;`";
            return Err(Fault::at(at, message));
        }
        let first = self.cursor.text.as_bytes()[start];
        if next.is_ascii_digit() && (gap.is_empty() || first.is_ascii_digit()) {
            return Err(Fault::at(at, "an operator is missing before this number"));
        }
        if joint == Joint::Over && !first.is_ascii_digit() {
            self.warn(at, "`a/b c` is read as `(a/b)*c`, as Mathematica reads it");
        }
        Ok(true)
    }

    /// Reads a factor, inverts it after a `/`, and gives the offset of its end.
    fn power(&mut self, joint: Joint) -> Parsed<(NodeId, usize)> {
        let start = self.cursor.at;
        let outer = std::mem::replace(&mut self.degree, 1);
        let mut base = self.atom()?;
        if base.index() + self.weight > MAX_NODES {
            return Err(too_many_nodes(start));
        }
        if self.leaves.len() > MAX_LEAVES {
            let message = format!("an expression has at most {MAX_LEAVES} symbols and invariants");
            return Err(Fault::at(start, message));
        }
        let mut end = self.cursor.at;
        let mut exponent = 1;
        if self.cursor.eat(b'^')? || (self.cursor.byte(0) == b'*' && self.cursor.eat_text("**")) {
            (base, exponent) = self.exponent_of(base, start)?;
            end = self.cursor.at;
            if self.cursor.peek()? == b'^' {
                return Err(Fault::at(self.cursor.at, "a power of a power needs parentheses"));
            }
        }
        let factor =
            self.raise(base, if joint == Joint::Over { -exponent } else { exponent }, start);
        self.degree = self.degree.max(outer);
        Ok((factor?, end))
    }

    /// The power of the base that has just been read.
    #[inline]
    pub(super) fn raise(&mut self, base: NodeId, exponent: i32, start: usize) -> Parsed<NodeId> {
        if exponent == 1 {
            return Ok(base);
        }
        self.degree *= exponent.unsigned_abs().max(1);
        if self.degree > MAX_EXPONENT {
            return Err(exponent_too_large(start));
        }
        if exponent <= 0 && self.builder.node(base) == Node::Integer(0) {
            let message = if exponent == 0 { "0^0 has no value" } else { "division by zero" };
            return Err(Fault::at(start, message));
        }
        Ok(self.builder.power(base, exponent, start))
    }
}

pub(super) fn too_many_nodes(offset: usize) -> Fault {
    Fault::at(offset, format!("the text has more than {MAX_NODES} nodes: split it into parts"))
}
