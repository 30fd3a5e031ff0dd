//! The first two lines of a system: its variables and its characteristic.

use triskelia_algebra::{MAX_VARIABLES, Ring};
use triskelia_field::PrimeField;
use triskelia_text::SyntaxError;

use super::scanner::Scanner;

pub(super) fn read<'a>(
    scanner: &mut Scanner<'a>,
    eliminated: usize,
) -> Result<(Ring, Vec<&'a str>), SyntaxError> {
    let start = scanner.offset();
    let names = variables(scanner)?;
    let field = characteristic(scanner)?;
    let count = names.len();
    if eliminated >= count {
        let message =
            format!("cannot eliminate {eliminated} of {count} variables: one must remain");
        return Err(scanner.error_at(start, message));
    }
    let blocks = [eliminated, count - eliminated];
    let ring = Ring::new(field, &blocks[usize::from(eliminated == 0)..]);
    Ok((ring.map_err(|error| scanner.error_at(start, error.to_string()))?, names))
}

fn variables<'a>(scanner: &mut Scanner<'a>) -> Result<Vec<&'a str>, SyntaxError> {
    let mut names = Vec::new();
    loop {
        let offset = scanner.offset();
        let name = scanner.name().ok_or_else(|| scanner.expected("the name of a variable"))?;
        if names.contains(&name) {
            return Err(scanner.error_at(offset, format!("the variable `{name}` is named twice")));
        }
        if names.len() == MAX_VARIABLES {
            let message = format!("too many variables: the limit is {MAX_VARIABLES}");
            return Err(scanner.error_at(offset, message));
        }
        names.push(name);
        if !scanner.at_line_end() && !scanner.eat(",") {
            return Err(scanner.expected("a comma, as the first line lists the variables"));
        }
        if scanner.at_line_end() {
            return Ok(names);
        }
    }
}

fn characteristic(scanner: &mut Scanner) -> Result<PrimeField, SyntaxError> {
    const WANTED: &str = "the characteristic, a prime alone on the line after the variables";
    let offset = scanner.offset();
    let digits = scanner.digits().ok_or_else(|| scanner.expected(WANTED))?;
    let field = match digits.parse() {
        _ if !scanner.at_line_end() => Err(format!("expected {WANTED}")),
        Ok(0) => Err("characteristic 0 is not supported: give an odd prime below 2^63".to_owned()),
        Ok(prime) => PrimeField::new(prime).map_err(|error| error.to_string()),
        Err(_) => Err("the characteristic is too large: it must be below 2^63".to_owned()),
    };
    field.map_err(|message| scanner.error_at(offset, message))
}
