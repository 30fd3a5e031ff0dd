//! Reads expressions as Mathematica, FORM and people write them.
//!
//! ```
//! use triskelia_notation::parse;
//!
//! let expression = parse("nc pj.e1^2 / (s_{i45} s(j,1))")?;
//! assert_eq!(expression.to_string(), "nc*dot[j,e1]^2/(s[i,4,5]*s[j,1])");
//! # Ok::<(), triskelia_text::SyntaxError>(())
//! ```

mod arithmetic;
mod assignment;
mod atom;
mod call;
mod cursor;
mod definitions;
mod feyncalc;
mod file;
mod form_log;
#[doc(hidden)]
pub mod form_name;
mod fortran;
mod functions;
mod grammar;
#[doc(hidden)]
pub mod greek;
mod invariant;
pub mod limits;
mod lookalike;
mod momentum;
mod number;
mod ordering;
mod pieces;
mod selection;
mod statement;
mod substitution;
mod symbol;

use rustc_hash::FxHashSet;
use triskelia_expression::{Expression, Node};
use triskelia_text::SyntaxError;

pub use call::{Call, Function, WithFunctions};
#[doc(hidden)]
pub use pieces::PieceReader;
#[doc(hidden)]
pub use selection::{no_such_name, selects};
#[doc(hidden)]
pub use symbol::split_symbol;

/// One expression of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Named {
    /// `F` for `F = …`, `F[2]` for the second entry of `F = {…}`, and otherwise `None`.
    pub name: Option<String>,
    /// The expression, whose offsets are into the whole text.
    pub expression: Expression,
    /// Places where the author may have meant something else. Show them to the user.
    pub warnings: Vec<SyntaxError>,
}

/// What the reader is told about a text beforehand.
///
/// ```
/// use triskelia_notation::Reading;
///
/// let reading = Reading::new().declaring(["Dk2"]).only(Some("B"));
/// assert_eq!(reading.parse("A = g_(1,mu); B = 1/Dk2;")?.to_string(), "1/Dk2");
/// # Ok::<(), triskelia_text::SyntaxError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reading {
    only: Option<String>,
    declared: FxHashSet<String>,
    /// Whether the text is a result that we wrote, which must open whatever it carries.
    is_saved: bool,
    has_functions: bool,
}

impl Reading {
    /// Reads every expression, and knows no names.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads only the expression called `name`, or all for `None`. `F` also picks `F[1]`, `F[2]`
    /// and so on. The others may then hold what is not an integrand.
    #[must_use]
    pub fn only(self, name: Option<&str>) -> Self {
        Self { only: name.map(str::to_owned), ..self }
    }

    /// Takes these symbols as meant, however like a mistyped invariant they look. They are those
    /// that a class defines, and those that have been given values.
    #[must_use]
    pub fn declaring(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.declared.extend(names.into_iter().map(Into::into));
        self
    }

    /// For results that we wrote. Their names are in their headers, so the caller chooses.
    #[doc(hidden)]
    pub fn saved(self) -> Self {
        Self { only: None, is_saved: true, ..self }
    }

    /// The name that [`only`](Self::only) chose.
    #[doc(hidden)]
    pub fn chosen(&self) -> Option<&str> {
        self.only.as_deref()
    }

    /// As [`parse_all`].
    pub fn parse_all(&self, text: &str) -> Result<Vec<Named>, SyntaxError> {
        Ok(self.read(text)?.into_iter().map(|(named, _)| named).collect())
    }

    /// As [`parse`].
    pub fn parse(&self, text: &str) -> Result<Expression, SyntaxError> {
        Ok(self.read_one(text)?.0.expression)
    }

    /// As [`parse_symbol`].
    pub fn parse_symbol(&self, text: &str) -> Result<String, SyntaxError> {
        let expression = self.parse(text)?;
        match expression.node(expression.root()) {
            Node::Symbol(symbol) => Ok(expression.symbol(symbol).to_owned()),
            _ => Err(SyntaxError::at(text, 0, "expected the name of a symbol")),
        }
    }

    /// As [`parse_with_functions`].
    pub fn parse_with_functions(&self, text: &str) -> Result<WithFunctions, SyntaxError> {
        let (Named { expression, warnings, .. }, calls) =
            Self { has_functions: true, ..self.clone() }.read_one(text)?;
        Ok(WithFunctions { expression, calls, warnings })
    }

    fn read(&self, text: &str) -> Result<Vec<(Named, Vec<Call>)>, SyntaxError> {
        (statement::read(text, self).and_then(|file| selection::results(text, file, self)))
            .map_err(|fault| fault.in_text(text))
    }

    fn read_one(&self, text: &str) -> Result<(Named, Vec<Call>), SyntaxError> {
        let mut all = self.read(text)?;
        if let Some((Named { expression, .. }, _)) = all.get(1) {
            let message = format!("expected one expression, but there are {}", all.len());
            return Err(SyntaxError::at(text, expression.offset(expression.root()), message));
        }
        Ok(all.swap_remove(0))
    }
}

/// Every expression of a text, of which there is at least one: a single expression, a Mathematica
/// list, or statements `F = …;` with whatever FORM prints around them. An expression that another
/// uses by name, as FORM's `Z1_` is used, is substituted there and is not one of them.
pub fn parse_all(text: &str) -> Result<Vec<Named>, SyntaxError> {
    Reading::new().parse_all(text)
}

/// The only expression of a text, without its name and its warnings.
pub fn parse(text: &str) -> Result<Expression, SyntaxError> {
    Reading::new().parse(text)
}

/// The name by which expressions know a symbol: `c[3]` for `c(3)`, and `\[Mu]` for `μ`.
pub fn parse_symbol(text: &str) -> Result<String, SyntaxError> {
    Reading::new().parse_symbol(text)
}

/// The only expression of a text, which may also use `log(x)`, `li2(x)` and `x^(-eps)`.
pub fn parse_with_functions(text: &str) -> Result<WithFunctions, SyntaxError> {
    Reading::new().parse_with_functions(text)
}
