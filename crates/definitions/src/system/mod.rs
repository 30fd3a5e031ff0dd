//! Polynomial systems in msolve's input format.
//!
//! ```text
//! x, y
//! 65521
//! x^2 + y/2 - 1,
//! (x - y)^3
//! ```
//!
//! The first line names the variables, greatest first, and the second is the characteristic. The
//! polynomials follow, separated by commas.

mod header;
mod polynomials;
mod scanner;

use triskelia_algebra::{Polynomial, Ring};
use triskelia_text::SyntaxError;

use scanner::Scanner;

/// Polynomials over a prime field, with the names of their variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct System {
    /// The field and the monomial order.
    pub ring: Ring,
    /// The name of each variable, greatest first.
    pub variables: Vec<String>,
    /// The polynomials, expanded, in the order written.
    pub polynomials: Vec<Polynomial>,
}

/// Reads a system. The first `eliminated` variables form a block that outweighs the rest; with
/// none, the order is degrevlex.
pub fn read_system(text: &str, eliminated: usize) -> Result<System, SyntaxError> {
    let mut scanner = Scanner::new(text);
    let (ring, names) = header::read(&mut scanner, eliminated)?;
    let polynomials = polynomials::read(scanner, &ring, &names)?;
    Ok(System { ring, variables: names.into_iter().map(str::to_owned).collect(), polynomials })
}
