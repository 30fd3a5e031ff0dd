//! The spellings of invariants.

use triskelia_expression::{Invariant, Label};

use super::cursor::{Cursor, Fault, Parsed, is_number};
use super::momentum::{Momenta, Vector};

/// How far to look for the end of `(p1 + p2)` in `(p1 + p2).e1`.
const VECTOR_SUM_BYTES: usize = 500;

/// An invariant over a number, which is 1 unless a momentum was divided.
pub(super) struct Scaled {
    pub(super) invariant: Invariant,
    pub(super) divisor: i64,
}

impl Scaled {
    pub(super) fn square(Vector { sum, divisor }: Vector) -> Self {
        Self { invariant: Invariant::Square(sum), divisor: divisor * divisor }
    }

    pub(super) fn dot(left: Vector, right: Vector) -> Self {
        let divisor = left.divisor * right.divisor;
        Self { invariant: Invariant::dot(left.sum, right.sum), divisor }
    }
}

impl Cursor<'_> {
    /// Reads `[i,4,5]` or `(i,4,5)`, at its opening bracket.
    pub(super) fn square(&mut self) -> Parsed<Scaled> {
        let opening = self.at;
        self.at += 1;
        let mut momenta = Momenta::default();
        self.momenta(&mut momenta, 0)?;
        while self.eat(b',')? {
            self.momenta(&mut momenta, 0)?;
        }
        self.close(opening)?;
        refuse_missing_comma(&self.text[opening + 1..self.at - 1], opening + 1)?;
        momenta.into_vector(opening).map(Scaled::square)
    }

    /// Reads `[p,q]` or `(p,q)`, at its opening bracket.
    pub(super) fn dot(&mut self) -> Parsed<Scaled> {
        let opening = self.at;
        self.at += 1;
        let left = self.vector()?;
        if !self.eat(b',')? {
            return Err(self.expected("`,` and the second vector of the scalar product"));
        }
        let right = self.vector()?;
        self.close(opening)?;
        Ok(Scaled::dot(left, right))
    }

    /// Reads `p.q`, where either may be a sum in parentheses.
    pub(super) fn infix_dot(&mut self) -> Parsed<Scaled> {
        let left = self.dot_operand()?;
        self.eat(b'.')?;
        Ok(Scaled::dot(left, self.dot_operand()?))
    }

    /// Whether the next token is the dot of a scalar product. That of `x .5` or of FORM's `.sort`,
    /// which starts a line, is not.
    pub(super) fn is_at_dot(mut self) -> Parsed<bool> {
        let before = self.at;
        Ok(self.peek()? == b'.' && (self.at == before || !self.byte(1).is_ascii_alphanumeric()))
    }

    /// Whether the parenthesis here opens the first factor of a scalar product.
    pub(super) fn is_at_vector_sum(mut self) -> Parsed<bool> {
        let mut depth = 0;
        for (length, byte) in self.rest().bytes().take(VECTOR_SUM_BYTES).enumerate() {
            match byte {
                b'(' => depth += 1,
                b')' if depth == 1 => {
                    self.at += length + 1;
                    return self.is_at_dot();
                }
                b')' => depth -= 1,
                // An exponent, a scalar product or a second argument is in no sum of momenta.
                b'^' | b'.' | b',' | b';' => break,
                _ => {}
            }
        }
        Ok(false)
    }

    /// Reads the `{i45}` or `{i,4,10}` of `s_{…}`, at its opening brace.
    pub(super) fn braced_subscript(&mut self) -> Parsed<Scaled> {
        let opening = self.at;
        let inside = self.rest()[1..].split_once('}').map(|parts| parts.0);
        let inside = inside.ok_or_else(|| Fault::at(opening, "this `{` is never closed"))?;
        if inside.contains(',') {
            return self.square();
        }
        self.at += inside.len() + 2;
        subscript(inside, opening + 1)
    }
}

/// The invariant `s_i45`, from the text after the underscore: each character is a momentum.
pub(super) fn subscript(labels: &str, offset: usize) -> Parsed<Scaled> {
    let mut momenta = Momenta::default();
    let mut sign = 1;
    for (index, character) in labels.char_indices().filter(|(_, next)| !next.is_whitespace()) {
        match character {
            '-' | '−' if sign == 1 => sign = -1,
            'i' | 'j' | 'k' | 'r' | 'a' | 'b' | 'l' | '1'..='9' => {
                momenta.push(&labels[index..=index], sign, offset + index)?;
                sign = 1;
            }
            _ => {
                let message = format!(
                    "{character:?} is not a momentum: in a subscript each character is one of \
                     i j k r a b l or a leg from 1 to 9; write others with commas, as in s[i,10]"
                );
                return Err(Fault::at(offset + index, message));
            }
        }
    }
    if momenta.is_empty() || sign == -1 {
        return Err(Fault::at(offset, "expected the momenta of the invariant, as in s_{i45}"));
    }
    momenta.into_vector(offset).map(Scaled::square)
}

/// Refuses any other spelling of `s[j2,3]`, which could not be read back once printed.
pub(super) fn refuse_fused_vector(invariant: &Invariant, offset: usize) -> Parsed<()> {
    let has_vector = invariant.factors()[0].iter().any(|term| matches!(term.0, Label::Vector(_)));
    let printed = if has_vector { invariant.to_string() } else { String::new() };
    let inside = printed.strip_prefix("s[").and_then(|rest| rest.strip_suffix(']'));
    inside.map_or(Ok(()), |inside| refuse_missing_comma(inside, offset))
}

/// Refuses `s[k1]`, `s[k1,2]` and `s[i4]`: FORM's vector `k1` is leg 1, but these mean k and 1.
fn refuse_missing_comma(inside: &str, offset: usize) -> Parsed<()> {
    // A line may be continued in the middle of a name.
    let inside = inside.replace(|next: char| next == '\\' || next.is_whitespace(), "");
    let arguments = || inside.split(',').map(|word| word.trim_start_matches('-'));
    let fused = |word: &&str| word.strip_prefix(['i', 'j', 'k', 'r', 'l']).is_some_and(is_number);
    match arguments().find(fused) {
        Some(word) if arguments().count() == 1 || arguments().any(is_number) => {
            let (parton, legs) = word.split_at(1);
            let message = format!("`{word}` lacks a comma: write `{parton},{legs}`");
            Err(Fault::at(offset, message))
        }
        _ => Ok(()),
    }
}
