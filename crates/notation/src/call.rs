//! What the reader gives for a text that has functions.

use triskelia_expression::Expression;
use triskelia_text::SyntaxError;

/// A rational function of invariants, symbols and the values of calls.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WithFunctions {
    /// The whole, with a symbol in the place of each call.
    pub expression: Expression,
    /// The calls. The arguments of each use the symbols of earlier ones only.
    pub calls: Vec<Call>,
    /// Places where the author may have meant something else. Show them to the user.
    pub warnings: Vec<SyntaxError>,
}

/// A function at an argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The symbol that stands for the value. No text can spell it.
    pub symbol: String,
    /// The function.
    pub function: Function,
    /// The argument, or the base of a power.
    pub argument: Expression,
    /// The byte offset of the call in the text.
    pub offset: usize,
}

/// A function that is not rational.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// `log(x)`, `ln(x)`, `Log[x]`, `ln_(x)` or `dlog(x)`.
    Logarithm,
    /// `li2(x)`, `Li2[x]`, `li2_(x)`, `ddilog(x)` or `PolyLog[2,x]`.
    Dilogarithm,
    /// `x^y`, with this exponent, which is not an integer written out.
    Power(Expression),
}
