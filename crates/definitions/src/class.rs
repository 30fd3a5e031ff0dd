//! Diagram classes in RON.
//!
//! ```
//! use triskelia_reduction::DiagramClass;
//!
//! let class = triskelia_definitions::class::read(
//!     r#"Class(
//!         format: 1,
//!         name: "circle",
//!         variables: [["x", "y"]],
//!         constraints: ["x^2 + y^2 - s[1,2]"],
//!         denominators: [("D1", "x - 1"), ("D2", "x + y")],
//!     )"#,
//! )?;
//! assert_eq!(class.master_denominators(), 1);
//! # Ok::<(), triskelia_definitions::class::ReadError>(())
//! ```

use serde::Deserialize;
use triskelia_expression::Expression;
use triskelia_notation::Reading;
use triskelia_reduction::{ClassDefinition, DefinedClass, Kinematics, ReductionError};
use triskelia_text::{SyntaxError, from_ron};

/// The newest version of the format that is read.
const FORMAT: u32 = 1;
/// The most bytes in the text of a class.
pub const MAX_BYTES: usize = 1 << 18;

/// Why a text is not a class.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It cannot be read.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// What it says does not define a class.
    #[error(transparent)]
    Definition(#[from] ReductionError),
}

#[derive(Deserialize)]
#[serde(rename = "Class")]
struct Version {
    format: u32,
}

type Equations = Vec<(String, String)>;

#[derive(Deserialize)]
#[serde(rename = "Class", deny_unknown_fields)]
struct Stored {
    #[serde(rename = "format")]
    _format: u32,
    name: String,
    #[serde(default)]
    point: Option<StoredKinematics>,
    variables: Vec<Vec<String>>,
    #[serde(default)]
    definitions: Equations,
    #[serde(default)]
    constraints: Vec<String>,
    denominators: Equations,
    #[serde(default)]
    master_denominators: Option<usize>,
    #[serde(default)]
    parameters: Vec<String>,
    #[serde(default)]
    parametrisation: Equations,
}

impl Stored {
    /// The names that the class declares, which are meant however much they look like invariants.
    fn names(&self) -> impl Iterator<Item = &str> {
        let equations = self.definitions.iter().chain(&self.denominators).map(|pair| &pair.0);
        let names = self.variables.iter().flatten().chain(&self.parameters).chain(equations);
        names.map(|name| name.trim())
    }
}

#[derive(Deserialize)]
#[serde(rename = "Point", deny_unknown_fields)]
struct StoredKinematics {
    legs: usize,
    #[serde(default)]
    massive: Vec<usize>,
    protojets: bool,
}

/// The class that `text` defines.
pub fn read(text: &str) -> Result<DefinedClass, ReadError> {
    let text = triskelia_text::without_mark(text);
    if text.len() > MAX_BYTES {
        let message = format!("a class has at most {MAX_BYTES} bytes");
        return Err(SyntaxError::at(text, MAX_BYTES, message).into());
    }
    let Version { format } = from_ron(text)?;
    if format != FORMAT {
        let message = format!("this class has format {format}; this version reads format {FORMAT}");
        return Err(SyntaxError::at(text, text.find("format:").unwrap_or(0), message).into());
    }
    let stored: Stored = from_ron(text)?;
    let source = Source { text, reading: Reading::new().declaring(stored.names()) };
    Ok(DefinedClass::new(source.definition(stored)?)?)
}

/// The whole text, in which the errors of its strings are placed.
struct Source<'a> {
    text: &'a str,
    reading: Reading,
}

impl Source<'_> {
    fn definition(&self, stored: Stored) -> Result<ClassDefinition, SyntaxError> {
        let mut definition = ClassDefinition::default();
        definition.name = stored.name;
        let blocks = stored.variables.iter().map(|block| self.all(block, Reading::parse_symbol));
        definition.variables = blocks.collect::<Result<_, _>>()?;
        definition.definitions = self.equations(&stored.definitions)?;
        definition.constraints = self.all(&stored.constraints, polynomial)?;
        definition.denominators = self.equations(&stored.denominators)?;
        definition.master_denominators = stored.master_denominators;
        definition.kinematics =
            stored.point.map(|point| Kinematics::new(point.legs, point.massive, point.protojets));
        definition.parameters = self.all(&stored.parameters, Reading::parse_symbol)?;
        definition.parametrisation = self.equations(&stored.parametrisation)?;
        Ok(definition)
    }

    fn equations(&self, pairs: &Equations) -> Result<Vec<(String, Expression)>, SyntaxError> {
        let equation = |(name, value): &(String, String)| {
            Ok((self.one(name, Reading::parse_symbol)?, self.one(value, polynomial)?))
        };
        pairs.iter().map(equation).collect()
    }

    fn all<T>(&self, strings: &[String], reader: Reader<T>) -> Result<Vec<T>, SyntaxError> {
        strings.iter().map(|string| self.one(string, reader)).collect()
    }

    fn one<T>(&self, string: &str, reader: Reader<T>) -> Result<T, SyntaxError> {
        reader(&self.reading, string).map_err(|error| {
            match self.text.find(&format!("\"{string}\"")) {
                Some(quote) => {
                    let lines = string.split_inclusive('\n').take(error.line() - 1);
                    let line: usize = lines.map(str::len).sum();
                    let column =
                        string[line..].chars().take(error.column() - 1).map(char::len_utf8);
                    SyntaxError::at(
                        self.text,
                        quote + 1 + line + column.sum::<usize>(),
                        error.message(),
                    )
                }
                // Escapes hide where the string is.
                None => {
                    SyntaxError::at(self.text, 0, format!("in {string:?}: {}", error.message()))
                }
            }
        })
    }
}

type Reader<T> = fn(&Reading, &str) -> Result<T, SyntaxError>;

/// One expression. The reader of integrands would take `x = y` as `y` with the name `x`.
fn polynomial(reading: &Reading, text: &str) -> Result<Expression, SyntaxError> {
    match text.find('=') {
        Some(at) => Err(SyntaxError::at(text, at, "expected an expression: write a = b as a - b")),
        None => reading.parse(text),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_names_of_a_class_may_look_like_invariants() {
        let class = r#"Class(format: 1, name: "circle", variables: [["x", "y"]],
        constraints: ["x^2 + y^2 - 1"], denominators: [("Dj1", "x - 1"), ("Dk2", "x + y")])"#;
        assert!(super::read(class).is_ok());
    }
}
