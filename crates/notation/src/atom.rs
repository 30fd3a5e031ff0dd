//! The leaves of an expression: numbers, symbols and invariants.

use triskelia_expression::NodeId;
use triskelia_field::Rational;

use super::cursor::{Cursor, Fault, Parsed, closing, name_too_long};
use super::form_name;
use super::grammar::Parser;
use super::invariant::{Scaled, refuse_fused_vector, subscript};
use super::limits::MAX_NAME_BYTES;
use super::lookalike::{self, Verdict};
use super::number::{Number, ambiguous, cost_of_power};

/// The longest spelling of a leaf with brackets that is remembered.
const REMEMBERED_BYTES: usize = 200;

/// The memory that an entry of a table takes, in nodes.
const ENTRY_WEIGHT: usize = 10;

impl<'a> Parser<'a> {
    pub(super) fn atom(&mut self) -> Parsed<NodeId> {
        match self.cursor.byte(0) {
            b'0'..=b'9' | b'.' => self.number(),
            b'(' if self.cursor.is_at_vector_sum()? => self.infix_dot(),
            b'(' => self.within_brackets(Self::sum),
            b'[' => self.bracketed_symbol(),
            b'"' => self.quoted_symbol(),
            b'{' => {
                Err(Fault::at(self.cursor.at, "a list cannot be part of an expression or list"))
            }
            _ => self.named(),
        }
    }

    fn number(&mut self) -> Parsed<NodeId> {
        let start = self.cursor.at;
        let before = self.cursor;
        let number = self.cursor.number()?;
        if let Number::Large(_) = number {
            self.doubt_exponent(before)?;
        }
        Ok(match number {
            Number::Small(value) => self.builder.integer(value, start),
            Number::Large(value) => {
                let bits = value.numer().bits() + value.denom().bits();
                self.weight += ENTRY_WEIGHT / 2 + bits as usize / 128;
                self.degree = cost_of_power(&value);
                self.builder.number(value, start)
            }
        })
    }

    /// Reports a power of ten, in the number from `before` on, that could also be a symbol.
    fn doubt_exponent(&mut self, before: Cursor<'a>) -> Parsed<()> {
        let start = before.at;
        if let Some(letter) = before.ambiguous_letter() {
            // The dimension is far more common than Fortran's exponent without a point.
            if letter.eq_ignore_ascii_case(&'d') {
                return Err(Fault::at(start, ambiguous(&letter.to_string())));
            }
            self.doubtful_exponents.entry(letter.into()).or_insert(start);
            self.warn(start, "this is read as a power of ten; for a product write `2*e-4`");
        } else if let Some((name, end)) = before.name_after_digits() {
            if end > self.cursor.at && self.cursor.byte(0).is_ascii_alphabetic() {
                return Err(Fault::at(start, ambiguous(&name)));
            }
            if name.starts_with(['d', 'D']) && !name[1..].starts_with('0') {
                self.warn(start, "this is read as a power of ten; for a product write `2*d1`");
            }
            self.doubtful_exponents.entry(name).or_insert(start);
        }
        Ok(())
    }

    /// Reads whatever starts with a name.
    fn named(&mut self) -> Parsed<NodeId> {
        let start = self.cursor.at;
        let head = self.cursor.word()?;
        if head.is_empty() {
            return Err(self.cursor.expected("a number, a symbol, an invariant or `(`"));
        }
        let is_invariant = matches!(&*head, "s" | "dot" | "Dot");
        let mut ahead = self.cursor;
        let has_brackets = match ahead.peek()? {
            b'[' => is_invariant || !self.cursor.text[start..ahead.at].contains('\n'),
            b'(' => is_invariant || ahead.at == self.cursor.at,
            b'{' => head == "s_",
            _ => false,
        };
        let end = if has_brackets {
            self.cursor = ahead;
            let close = closing(ahead.byte(0));
            let length = ahead.rest().bytes().take(REMEMBERED_BYTES).position(|byte| byte == close);
            ahead.at + length.map_or(0, |length| length + 1)
        } else {
            self.cursor.at
        };
        if !is_invariant && (Cursor { at: end, ..ahead }).is_at_dot()? {
            self.cursor.at = start;
            return self.infix_dot();
        }
        let spelling = (!has_brackets || end > ahead.at).then(|| &self.cursor.text[start..end]);
        if let Some(&leaf) = spelling.and_then(|spelling| self.leaves.get(spelling)) {
            self.cursor.at = end;
            return Ok(self.builder.repeat(leaf, start));
        }
        if has_brackets {
            for read in [Self::arithmetic, Self::feyncalc, Self::function] {
                if let Some(node) = read(self, &head, start)? {
                    return Ok(node);
                }
            }
        }
        let leaf = self.new_leaf(&head, has_brackets, start)?;
        if let Some(spelling) = spelling.filter(|_| self.cursor.at == end) {
            self.leaves.insert(spelling, leaf);
        }
        Ok(leaf)
    }

    fn new_leaf(&mut self, head: &str, has_brackets: bool, start: usize) -> Parsed<NodeId> {
        let invariant = match (head, has_brackets) {
            ("s", true) => self.cursor.square()?,
            ("dot" | "Dot", true) => self.cursor.dot()?,
            ("s_", true) if self.cursor.byte(0) == b'{' => self.cursor.braced_subscript()?,
            (_, false) if head.starts_with("s_") => subscript(&head[2..], start + 2)?,
            // `s_i4(…)` can only be a product.
            (_, true) if head.starts_with("s_") && head.len() > 2 => {
                subscript(&head[2..], start + 2)?
            }
            (_, true) => {
                let indices = self.indices(head)?;
                return self.symbol(head, &indices, start);
            }
            (_, false) => return self.symbol(head, &[], start),
        };
        self.invariant(&invariant, start)
    }

    pub(super) fn invariant(&mut self, scaled: &Scaled, start: usize) -> Parsed<NodeId> {
        let Scaled { invariant, divisor } = scaled;
        refuse_fused_vector(invariant, start)?;
        let [left, right] = invariant.factors();
        self.weight += ENTRY_WEIGHT + 2 * (left.len() + right.len());
        let leaf = self.builder.invariant(invariant, start);
        if *divisor == 1 {
            return Ok(leaf);
        }
        let scale = self.builder.number(Rational::new(1.into(), (*divisor).into()), start);
        Ok(self.builder.product(&[scale, leaf], start))
    }

    fn infix_dot(&mut self) -> Parsed<NodeId> {
        let start = self.cursor.at;
        let invariant = self.cursor.infix_dot()?;
        let spelling = &self.cursor.text[start..self.cursor.at];
        if let Some(&leaf) = self.leaves.get(spelling) {
            return Ok(self.builder.repeat(leaf, start));
        }
        let leaf = self.invariant(&invariant, start)?;
        self.leaves.insert(spelling, leaf);
        Ok(leaf)
    }

    /// Reads the `[3]` of `c[3]`: integers, names and strings between commas.
    fn indices(&mut self, head: &str) -> Parsed<Vec<String>> {
        let opening = self.cursor.at;
        self.cursor.at += 1;
        let mut indices = Vec::new();
        loop {
            let sign = if self.cursor.eat(b'-')? { "-" } else { "" };
            self.cursor.skip_blanks()?;
            let index = match self.cursor.byte(0) {
                b'[' => form_name::read_index(&self.cursor.bracketed()?).into(),
                b'"' => self.cursor.string()?.into(),
                _ => self.cursor.word()?,
            };
            let next = self.cursor.peek()?;
            if index.is_empty()
                || index.starts_with('[')
                || !(matches!(next, b',' | b')' | b']') || self.cursor.is_at_end())
            {
                let message = format!(
                    "`{head}` is not a known function, and the indices of a constant are integers \
                     or names: give a function's value a name of its own, or for a product write \
                     `{head}*(…)`"
                );
                return Err(Fault::at(opening, message));
            }
            indices.push(match index.trim_start_matches('0') {
                _ if !super::cursor::is_number(&index) => format!("{sign}{}", constant(&index)),
                "" => "0".to_owned(),
                digits => format!("{sign}{digits}"),
            });
            if indices.len() > MAX_NAME_BYTES {
                return Err(name_too_long(opening));
            }
            if !self.cursor.eat(b',')? {
                return self.cursor.close(opening).map(|()| indices);
            }
        }
    }

    fn symbol(&mut self, head: &str, indices: &[String], start: usize) -> Parsed<NodeId> {
        let head = match (head, indices) {
            // The texts that have functions have no momentum i.
            ("pi", []) if self.calls.is_some() && !self.reading.declared.contains(head) => "Pi",
            (_, []) => constant(head),
            ("sqrt_", _) => "Sqrt",
            _ => head,
        };
        let name = match indices {
            [] => head.to_owned(),
            _ => format!("{head}[{}]", indices.join(",")),
        };
        let mut bare = indices.iter().map(|index| index.trim_start_matches('-'));
        if let Some(index) = bare.find(|&index| self.reading.declared.contains(index))
            && !self.reading.declared.contains(&name)
        {
            self.warn(
                start,
                &format!("`{name}` is a constant of its own: `{index}` is not put in"),
            );
        }
        self.carry(&name, lookalike::judge(head, indices), start)
    }

    fn carry(&mut self, name: &str, verdict: Verdict, start: usize) -> Parsed<NodeId> {
        match verdict {
            Verdict::Constant => {}
            _ if self.assigned.contains(name) || self.reading.declared.contains(name) => {}
            Verdict::Warn(message) => self.warn(start, &message),
            Verdict::Refuse(message) => return Err(Fault::at(start, message)),
        }
        if name.len() > MAX_NAME_BYTES {
            return Err(name_too_long(start));
        }
        self.weight += ENTRY_WEIGHT + name.len() / 8;
        Ok(self.builder.symbol(name, start))
    }

    /// Reads a name of FORM's such as `[nc-1]`, with its indices if it has any.
    fn bracketed_symbol(&mut self) -> Parsed<NodeId> {
        let start = self.cursor.at;
        let before = self.cursor;
        let name = form_name::read(&self.cursor.bracketed()?);
        if self.cursor.is_at_dot()? {
            self.cursor = before;
            return self.infix_dot();
        }
        let has_indices = self.cursor.byte(0) == b'(';
        if !name.starts_with(['[', '"']) {
            let indices = if has_indices { self.indices(&name)? } else { Vec::new() };
            return self.symbol(&name, &indices, start);
        }
        let inside = &name[1..name.len() - 1];
        if has_indices || inside.is_empty() || name.contains(['"', ';', '#']) {
            return Err(Fault::at(start, "expected the name of a symbol between these brackets"));
        }
        self.carry(&name, lookalike::judge_free_text(inside), start)
    }

    /// Reads a symbol in quotes, which is how Mathematica holds a name such as `g_s`.
    fn quoted_symbol(&mut self) -> Parsed<NodeId> {
        let start = self.cursor.at;
        let inside = self.cursor.quoted()?;
        let mut inner = Parser::new(&inside, self.reading);
        let symbol = inner.expression().ok().filter(|_| inner.cursor.is_at_end());
        let symbol = symbol.filter(|symbol| symbol.nodes().len() == 1);
        let Some([name]) = symbol.as_ref().map(|symbol| symbol.symbols()) else {
            return Err(Fault::at(start, "expected the name of a constant between these quotes"));
        };
        inner.warnings.iter().for_each(|fault| self.warn(start, fault.message()));
        self.carry(name, Verdict::Constant, start)
    }
}

/// The one name of the imaginary unit and of π, and any other name itself.
fn constant(name: &str) -> &str {
    match name {
        "i_" | r"\[ImaginaryI]" => "I",
        "pi_" | r"\[Pi]" => "Pi",
        _ => name,
    }
}
