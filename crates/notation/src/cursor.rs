//! A position in the text, and the smallest things that can be read there.

use std::borrow::Cow;

use triskelia_text::{MARK, SyntaxError};

use super::greek;
use super::limits::MAX_NAME_BYTES;

/// An error whose line and column have not been counted yet.
#[derive(Clone, Debug)]
pub(super) struct Fault(Box<(usize, String)>);

pub(super) type Parsed<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub(super) fn at(offset: usize, message: impl Into<String>) -> Self {
        Self(Box::new((offset, message.into())))
    }

    pub(super) fn offset(&self) -> usize {
        self.0.0
    }

    pub(super) fn message(&self) -> &str {
        &self.0.1
    }

    pub(super) fn in_text(self, text: &str) -> SyntaxError {
        SyntaxError::at(text, self.0.0, self.0.1)
    }
}

/// The spellings of operators that word processors and notebooks substitute.
const OPERATORS: [(&str, u8); 9] = [
    ("−", b'-'),
    ("–", b'-'),
    ("×", b'*'),
    ("·", b'.'),
    ("⋅", b'.'),
    ("\u{2062}", b'*'),
    (r"\[Minus]", b'-'),
    (r"\[Times]", b'*'),
    (r"\[InvisibleTimes]", b'*'),
];

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    /// Always at the boundary of a character.
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The byte `ahead` places on, or 0 past the end.
    #[inline]
    pub(super) fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    /// At most `limit` bytes of what is left, so that looking ahead keeps reading linear.
    pub(super) fn window(&self, limit: usize) -> &'a str {
        let rest = self.rest();
        let end = (0..=limit.min(rest.len())).rfind(|&end| rest.is_char_boundary(end));
        &rest[..end.unwrap_or(0)]
    }

    pub(super) fn skip_line(&mut self) {
        self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
    }

    /// Skips a backslash that ends a line, with the indentation of the next.
    fn skip_continuation(&mut self) -> bool {
        let found = self.byte(0) == b'\\' && matches!(self.byte(1), b'\n' | b'\r');
        if found {
            self.at += if self.rest().starts_with("\\\r\n") { 3 } else { 2 };
            while matches!(self.byte(0), b' ' | b'\t') {
                self.at += 1;
            }
        }
        found
    }

    /// Skips white space and comments.
    #[inline(always)]
    pub(super) fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            match self.byte(0) {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'#' => self.skip_line(),
                b'(' if self.byte(1) == b'*' => self.skip_comment()?,
                b'\\' | 0x0c | 0x80.. if self.skip_rare_blank() => {}
                _ => return Ok(()),
            }
        }
    }

    fn skip_rare_blank(&mut self) -> bool {
        let blank = |next: &char| next.is_whitespace() || matches!(*next, MARK | '\u{200b}');
        let found = self.rest().chars().next().filter(blank);
        self.at += found.map_or(0, char::len_utf8);
        found.is_some() || self.skip_continuation() || self.eat_text(r"\[IndentingNewLine]")
    }

    fn skip_comment(&mut self) -> Parsed<()> {
        let bytes = self.text.as_bytes();
        let (mut at, mut depth) = (self.at + 2, 1_usize);
        while depth > 0 {
            match bytes.get(at..at + 2) {
                None => return Err(Fault::at(self.at, "this comment is never closed by `*)`")),
                Some(b"(*") => (at, depth) = (at + 2, depth + 1),
                Some(b"*)") => (at, depth) = (at + 2, depth - 1),
                Some(_) => at += 1,
            }
        }
        self.at = at;
        Ok(())
    }

    /// The next byte, with other spellings of an operator turned into ASCII, and its width.
    #[inline]
    fn token(&self) -> (u8, usize) {
        match self.byte(0) {
            byte @ (b'\\' | 0x80..) => (OPERATORS.iter())
                .find(|(spelling, _)| self.rest().starts_with(spelling))
                .map_or((byte, 1), |(spelling, operator)| (*operator, spelling.len())),
            byte => (byte, 1),
        }
    }

    /// The first byte of the next token.
    #[inline]
    pub(super) fn peek(&mut self) -> Parsed<u8> {
        self.skip_blanks()?;
        Ok(self.token().0)
    }

    /// Takes the next token if it is this ASCII character.
    #[inline]
    pub(super) fn eat(&mut self, expected: u8) -> Parsed<bool> {
        self.skip_blanks()?;
        let (byte, width) = self.token();
        if byte == expected {
            self.at += width;
        }
        Ok(byte == expected)
    }

    /// Takes `expected` if the text goes on with it.
    pub(super) fn eat_text(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        if found {
            self.at += expected.len();
        }
        found
    }

    /// Takes any number of signs, and tells whether they make a minus.
    #[inline]
    pub(super) fn signs(&mut self) -> Parsed<bool> {
        let mut negative = false;
        while let sign @ (b'+' | b'-') = self.peek()? {
            negative ^= sign == b'-';
            self.eat(sign)?;
        }
        Ok(negative)
    }

    /// Takes the bracket that matches the one at `opening`.
    pub(super) fn close(&mut self, opening: usize) -> Parsed<()> {
        let open = self.text.as_bytes()[opening];
        let close = closing(open);
        if self.eat(close)? {
            Ok(())
        } else if self.is_at_end() {
            Err(Fault::at(opening, format!("this `{}` is never closed", char::from(open))))
        } else {
            Err(self.expected(&format!("`{}`", char::from(close))))
        }
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Fault {
        match self.rest().chars().next() {
            None => {
                Fault::at(self.text.trim_end().len(), format!("expected {what}, but the text ends"))
            }
            Some(found @ ('&' | '!')) => Fault::at(
                self.at,
                format!("expected {what}, but found `{found}`: Fortran's source is not read"),
            ),
            Some(found) if found.is_ascii_graphic() => {
                Fault::at(self.at, format!("expected {what}, but found `{found}`"))
            }
            Some(found) => {
                let code = u32::from(found);
                Fault::at(self.at, format!("expected {what}, but found {found:?} (U+{code:04X})"))
            }
        }
    }

    /// Takes a run of ASCII bytes, which a backslash may continue on the next line.
    #[inline]
    pub(super) fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> Cow<'a, str> {
        let run = |cursor: &mut Self| {
            let rest = cursor.rest();
            let length = rest.bytes().position(|byte| !belongs(byte)).unwrap_or(rest.len());
            cursor.at += length;
            &rest[..length]
        };
        let mut taken = Cow::Borrowed(run(self));
        while self.skip_continuation() {
            taken.to_mut().push_str(run(self));
        }
        taken
    }

    #[inline]
    pub(super) fn digits(&mut self) -> Cow<'a, str> {
        self.take_while(|byte| byte.is_ascii_digit())
    }

    /// Takes letters, digits and underscores, which may be none. Greek is spelled `\[Mu]`.
    #[inline]
    pub(super) fn word(&mut self) -> Parsed<Cow<'a, str>> {
        let start = self.at;
        let belongs = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let mut word = self.take_while(belongs);
        while matches!(self.byte(0), b'\\' | 0x80..) && word.len() <= MAX_NAME_BYTES {
            let Some(letter) = self.named_letter() else { break };
            word.to_mut().extend([r"\[", letter, "]", &self.take_while(belongs)]);
        }
        if word.len() > MAX_NAME_BYTES {
            return Err(name_too_long(start));
        }
        Ok(word)
    }

    fn named_letter(&mut self) -> Option<&'a str> {
        if let Some(rest) = self.window(40).strip_prefix(r"\[") {
            let name = rest.split_once(']')?.0;
            let plain = name.bytes().all(|byte| byte.is_ascii_alphabetic());
            (plain && greek::is_letter(name)).then(|| self.at += name.len() + 3)?;
            return Some(name);
        }
        let letter = self.rest().chars().next()?;
        greek::name_of(letter).inspect(|_| self.at += letter.len_utf8())
    }

    /// Takes a string in quotes, and gives its text. Mathematica doubles a backslash in it.
    pub(super) fn quoted(&mut self) -> Parsed<String> {
        let mut rest = self.window(2 * MAX_NAME_BYTES + 2)[1..].char_indices().peekable();
        let mut text = String::new();
        while let Some((at, next)) = rest.next() {
            let escaped = rest.next_if(|after| next == '\\' && matches!(after.1, '\\' | '"'));
            if next == '"' {
                self.at += at + 2;
                return Ok(text);
            }
            text.push(escaped.map_or(next, |after| after.1));
        }
        Err(Fault::at(self.at, "this `\"` is never closed"))
    }

    /// Takes a string that is an index, and gives it with its quotes.
    pub(super) fn string(&mut self) -> Parsed<String> {
        let start = self.at;
        let text = self.quoted()?;
        if !is_string(&text) {
            return Err(Fault::at(start, "a string as an index has letters, digits and _ ^ + -"));
        }
        Ok(format!("\"{text}\""))
    }

    /// Takes square brackets, which may nest, and gives what is between them without blanks.
    pub(super) fn bracketed(&mut self) -> Parsed<String> {
        let mut depth = 0_usize;
        let end = self.window(MAX_NAME_BYTES).bytes().position(|byte| {
            depth = depth + usize::from(byte == b'[') - usize::from(byte == b']');
            depth == 0
        });
        let end = end.ok_or_else(|| {
            Fault::at(self.at, "square brackets hold indices or a short name: group with ( )")
        })?;
        if let Some(at) = self.rest()[..end].find(char::REPLACEMENT_CHARACTER) {
            return Err(Fault::at(self.at + at, "the text is not UTF-8"));
        }
        let inside = self.rest()[1..end].replace("\\\n", "").replace("\\\r", "");
        self.at += end + 1;
        Ok(inside.split_whitespace().collect())
    }
}

/// The partner of an opening bracket.
pub(super) fn closing(opening: u8) -> u8 {
    match opening {
        b'(' => b')',
        b'[' => b']',
        _ => b'}',
    }
}

pub(super) fn name_too_long(offset: usize) -> Fault {
    Fault::at(offset, format!("the name of a symbol has at most {MAX_NAME_BYTES} characters"))
}

pub(super) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` may stand between quotes as an index.
pub(super) fn is_string(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_^+-".contains(&byte))
}
