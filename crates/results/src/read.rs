//! Reading saved results.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;
use serde_json::value::RawValue;
use triskelia_expression::Expression;
use triskelia_notation::{PieceReader, Reading, limits, no_such_name, selects};
use triskelia_text::{SyntaxError, without_mark};

use super::header::{self, FORM_COMMENT, Header, MARKER, MATHEMATICA_COMMENT, TEXT_COMMENT};

/// One result of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Saved {
    /// What the file says about it.
    pub header: Header,
    /// The sum of its terms, with offsets into the file. For an identity it is
    /// remainder + Σ cofactor · denominator.
    pub expression: Expression,
    /// Places where the author may have meant something else. Show them to the user.
    pub warnings: Vec<SyntaxError>,
}

/// The results in a file of any format but LaTeX, of which there is at least one. An expression
/// with no header is a result about which nothing is known.
pub fn read(text: &str) -> Result<Vec<Saved>, SyntaxError> {
    read_with(text, &Reading::new())
}

/// The same, with the names that `reading` declares and the choice that it makes.
pub fn read_with(text: &str, reading: &Reading) -> Result<Vec<Saved>, SyntaxError> {
    let start = without_mark(text).trim_start();
    if start.starts_with('%') {
        let message = "a LaTeX result cannot be read back: save it in another format";
        return Err(SyntaxError::at(text, 0, message));
    }
    // A Mathematica list may start with a quoted symbol too, but no colon follows that.
    let key = start.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    let after_key = key.and_then(|key| key.split_once('"')).map(|parts| parts.1.trim_start());
    if after_key.is_some_and(|rest| rest.starts_with(':')) {
        return chosen(text, read_json(text, start, reading)?, reading);
    }
    let mut headers = commented_headers(text)?.into_iter().peekable();
    // A saved result has its name in its header, and is chosen once that has been read.
    let inner = if headers.peek().is_some() { reading.clone().saved() } else { reading.clone() };
    let results = inner.parse_all(text)?.into_iter().map(|named| {
        // A result may have been pasted into a larger expression, header and all.
        let offsets = named.expression.nodes().map(|node| named.expression.offset(node));
        let end = headers.peek().and_then(|_| offsets.max()).unwrap_or(0);
        let own = std::iter::from_fn(|| headers.next_if(|header| header.0 < end)).last();
        let header = own.map_or(Header::named(named.name), |own| own.1);
        Saved { header, expression: named.expression, warnings: named.warnings }
    });
    let results = results.collect();
    match headers.next() {
        Some((offset, _)) => Err(SyntaxError::at(text, offset, "no result follows this header")),
        None => chosen(text, results, reading),
    }
}

fn chosen(text: &str, mut all: Vec<Saved>, reading: &Reading) -> Result<Vec<Saved>, SyntaxError> {
    let Some(wanted) = reading.chosen() else { return Ok(all) };
    let is_wanted =
        |one: &Saved| one.header.name.as_ref().is_some_and(|name| selects(wanted, name));
    if !all.iter().any(is_wanted) {
        let names = all.iter().filter_map(|one| one.header.name.as_deref());
        return Err(SyntaxError::at(text, 0, no_such_name(wanted, names)));
    }
    all.retain(is_wanted);
    Ok(all)
}

/// The offset of a slice within `text`.
fn offset_of(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Each header in comments, with its offset.
fn commented_headers(text: &str) -> Result<Vec<(usize, Header)>, SyntaxError> {
    let mut headers: Vec<(usize, Header)> = Vec::new();
    // Most large texts are no saved results, and a search is far quicker than a walk over their lines.
    if !text.contains(MARKER) {
        return Ok(headers);
    }
    let mut is_open = false;
    for line in without_mark(text).split(['\n', '\r']).map(str::trim) {
        let at_line = |message| SyntaxError::at(text, offset_of(text, line), message);
        let comment = [TEXT_COMMENT, MATHEMATICA_COMMENT, FORM_COMMENT]
            .iter()
            .find_map(|(open, close)| line.strip_prefix(open)?.strip_suffix(close));
        let Some(comment) = comment else {
            is_open &= line.is_empty();
            continue;
        };
        if let Some(version) = comment.strip_prefix(MARKER) {
            header::check_version(version).map_err(at_line)?;
            if headers.len() == limits::MAX_EXPRESSIONS {
                return Err(at_line(too_many()));
            }
            headers.push((offset_of(text, line), Header::default()));
            is_open = true;
        } else if is_open
            && let (Some((key, value)), Some(last)) = (comment.split_once(':'), headers.last_mut())
        {
            last.1.record(key, &header::unescaped(value.trim())).map_err(at_line)?;
        }
    }
    Ok(headers)
}

fn too_many() -> String {
    format!("there are more than {} results", limits::MAX_EXPRESSIONS)
}

/// The members of an object, left as slices of the file so that errors can point at them.
type Object<'a> = BTreeMap<String, &'a RawValue>;

#[derive(Deserialize)]
struct Term<'a> {
    #[serde(borrow)]
    numerator: &'a RawValue,
    #[serde(borrow)]
    denominators: Vec<&'a RawValue>,
}

/// A polynomial, and the factors that multiply or divide it, as places in the file.
type Pieces = (Range<usize>, Vec<Range<usize>>);

struct Json<'a> {
    text: &'a str,
    reading: &'a Reading,
    /// The text with the escapes in its expressions resolved, and nothing moved.
    plain: std::borrow::Cow<'a, str>,
    /// The nodes of the results read so far.
    spent: usize,
}

fn read_json(text: &str, start: &str, reading: &Reading) -> Result<Vec<Saved>, SyntaxError> {
    let mut json = Json { text, reading, plain: text.into(), spent: 0 };
    let commas = text.bytes().filter(|&byte| byte == b',').count();
    if text.len() > limits::MAX_BYTES || commas > limits::MAX_NODES {
        let (size, items) = (limits::MAX_BYTES >> 20, limits::MAX_NODES);
        return Err(json.error(start, format!("the file has over {size} MiB or {items} items")));
    }
    let outer = json.object(start)?;
    let sources: Vec<&RawValue> = match outer.get("results") {
        Some(list) => json.decode(list.get())?,
        None => return Ok(vec![json.result(start, &outer)?]),
    };
    if sources.is_empty() || sources.len() > limits::MAX_EXPRESSIONS {
        let message = if sources.is_empty() { "there is no result".to_owned() } else { too_many() };
        return Err(json.error(start, message));
    }
    let sources = sources.into_iter().map(RawValue::get);
    sources.map(|source| json.result(source, &json.object(source)?)).collect()
}

impl<'a> Json<'a> {
    fn error(&self, part: &str, message: impl Into<String>) -> SyntaxError {
        SyntaxError::at(self.text, offset_of(self.text, part), message)
    }

    fn decode<T: Deserialize<'a>>(&self, part: &'a str) -> Result<T, SyntaxError> {
        serde_json::from_str(part).map_err(|error| {
            let lines = part.split_inclusive('\n').take(error.line().saturating_sub(1));
            let within = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0);
            SyntaxError::at(
                self.text,
                offset_of(self.text, part) + within,
                format!("JSON: {cause}"),
            )
        })
    }

    fn object(&self, source: &'a str) -> Result<Object<'a>, SyntaxError> {
        let object: Object<'a> = self.decode(source)?;
        if let Some(version) = object.get("format").map(|version| version.get()) {
            header::check_version(version).map_err(|message| self.error(version, message))?;
        }
        Ok(object)
    }

    fn result(&mut self, source: &str, object: &Object<'a>) -> Result<Saved, SyntaxError> {
        let header = self.header(object)?;
        let member = |key: &str| object.get(key).copied();
        let (terms, exponent) =
            match ["terms", "remainder", "cofactors", "denominators"].map(member) {
                [Some(terms), ..] => (self.decode(terms.get())?, -1),
                [_, Some(remainder), Some(cofactors), Some(names)] => {
                    (self.identity_terms(remainder, cofactors, names)?, 1)
                }
                _ => return Err(self.error(source, "a result has `terms`, or is an identity")),
            };
        let pieces = terms.into_iter().map(|term: Term<'a>| -> Result<Pieces, SyntaxError> {
            let numerator = self.piece(term.numerator)?;
            let factors = term.denominators.into_iter().map(|name| self.piece(name));
            Ok((numerator, factors.collect::<Result<_, _>>()?))
        });
        let pieces: Vec<Pieces> = pieces.collect::<Result<_, _>>()?;
        let mut reader = PieceReader::new(&self.plain, self.reading, self.spent);
        for (polynomial, factors) in pieces {
            reader.add(polynomial, &factors, exponent)?;
        }
        let (expression, spent) = reader.finish();
        self.spent = spent;
        Ok(Saved { header, expression, warnings: Vec::new() })
    }

    fn identity_terms(
        &self,
        remainder: &'a RawValue,
        cofactors: &'a RawValue,
        names: &'a RawValue,
    ) -> Result<Vec<Term<'a>>, SyntaxError> {
        let factors: Vec<&RawValue> = self.decode(names.get())?;
        let polynomials: Vec<&RawValue> = self.decode(cofactors.get())?;
        if polynomials.len() != factors.len() {
            return Err(self.error(cofactors.get(), "each denominator has one cofactor"));
        }
        let terms = (polynomials.into_iter().zip(factors))
            .map(|(numerator, name)| Term { numerator, denominators: vec![name] });
        Ok(terms.chain([Term { numerator: remainder, denominators: Vec::new() }]).collect())
    }

    /// Where the expression in a string is.
    fn piece(&mut self, string: &'a RawValue) -> Result<Range<usize>, SyntaxError> {
        let source = string.get();
        if !source.starts_with('"') {
            return Err(self.error(source, "expected an expression in a string"));
        }
        let start = offset_of(self.text, source);
        let inside = start + 1..start + source.len() - 1;
        if source.contains('\\') {
            let mut decoded: String = self.decode(source)?;
            decoded.push_str(&" ".repeat(inside.len() - decoded.len()));
            self.plain.to_mut().replace_range(inside.clone(), &decoded);
        }
        Ok(inside)
    }

    fn header(&self, object: &Object<'a>) -> Result<Header, SyntaxError> {
        let mut header = Header::default();
        let mut record = |key: &str, value: &str, source: &RawValue| {
            header.record(key, value).map_err(|message| self.error(source.get(), message))
        };
        let text = |value: &RawValue| header::unescaped(value.get());
        for (key, &value) in object.iter().filter(|member| member.1.get() != "null") {
            match key.as_str() {
                "momenta" | "massive" | "variables" | "name" | "point" | "fingerprint" | "sab"
                | "field" | "class" | "lambda" | "digits" | "event" | "weight" | "group"
                | "poles" | "interior_poles" => {
                    record(key, &text(value), value)?;
                }
                "basis" => {
                    for (leg, components) in self.decode::<Object<'a>>(value.get())? {
                        let strings: Vec<String> = self.decode(components.get())?;
                        record(&leg, &strings.join(" "), components)?;
                    }
                }
                "set" => {
                    for (name, number) in self.decode::<Object<'a>>(value.get())? {
                        record(key, &format!("{name} = {}", text(number)), number)?;
                    }
                }
                _ => {}
            }
        }
        Ok(header)
    }
}
