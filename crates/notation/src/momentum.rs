//! Sums of momenta, such as `pi + 2*p4`, `(p1 - p2)/2` and `Momentum[p1 + p2, D]`.

use num_integer::Integer;
use num_rational::Ratio;
use triskelia_expression::{Combination, Label};

use super::cursor::{Cursor, Fault, Parsed, is_number};
use super::form_name;
use super::limits::MAX_MOMENTA;

/// How deep brackets may nest in a sum of momenta.
const MAX_NESTING: usize = 10;

type Coefficient = Ratio<i64>;

/// The momenta of a sum, as they were written.
#[derive(Default)]
pub(super) struct Momenta(Vec<(Label, Coefficient)>);

/// A sum of momenta, as one with integer coefficients over a number.
#[derive(Clone)]
pub(super) struct Vector {
    pub(super) sum: Combination,
    pub(super) divisor: i64,
}

fn too_large(offset: usize) -> Fault {
    Fault::at(offset, format!("the coefficient of a momentum is at most {MAX_MOMENTA}"))
}

fn bounded(value: Coefficient, offset: usize) -> Parsed<Coefficient> {
    let size = value.numer().abs().max(*value.denom());
    if size > MAX_MOMENTA as i64 { Err(too_large(offset)) } else { Ok(value) }
}

impl Momenta {
    pub(super) fn push(&mut self, name: &str, sign: i64, offset: usize) -> Parsed<()> {
        let label = name.parse::<Label>().map_err(|error| Fault::at(offset, error.to_string()))?;
        if self.0.iter().any(|&(earlier, _)| earlier == label) {
            let message = format!("the momentum `{label}` is named twice in this invariant");
            return Err(Fault::at(offset, message));
        }
        if self.0.len() == MAX_MOMENTA {
            return Err(Fault::at(offset, format!("a sum has at most {MAX_MOMENTA} momenta")));
        }
        self.0.push((label, sign.into()));
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn into_vector(self, offset: usize) -> Parsed<Vector> {
        let common = |all: i64, term: &(Label, Coefficient)| {
            bounded(all.lcm(term.1.denom()).into(), offset).map(|all| all.to_integer())
        };
        let divisor = self.0.iter().try_fold(1, common)?;
        let whole = |(label, coefficient): (Label, Coefficient)| {
            Ok((label, bounded(coefficient * divisor, offset)?.to_integer()))
        };
        let sum: Combination = self.0.into_iter().map(whole).collect::<Parsed<_>>()?;
        if sum.is_empty() {
            return Err(Fault::at(offset, "this sum of momenta is zero"));
        }
        Ok(Vector { sum, divisor })
    }
}

impl Cursor<'_> {
    /// Reads a sum such as `i`, `-4` or `pi + p4/2`.
    pub(super) fn vector(&mut self) -> Parsed<Vector> {
        let (offset, mut momenta) = (self.at, Momenta::default());
        self.momenta(&mut momenta, 0)?;
        momenta.into_vector(offset)
    }

    /// Reads one side of `p.q`: a name, or a sum in parentheses.
    pub(super) fn dot_operand(&mut self) -> Parsed<Vector> {
        self.skip_blanks()?;
        let (offset, mut momenta) = (self.at, Momenta::default());
        self.single(&mut momenta, 0)?;
        momenta.into_vector(offset)
    }

    /// Adds a sum to `momenta`, inside `depth` brackets.
    pub(super) fn momenta(&mut self, momenta: &mut Momenta, depth: usize) -> Parsed<()> {
        loop {
            let sign = if self.signs()? { -1 } else { 1 };
            let (offset, first) = (self.at, momenta.0.len());
            let mut coefficient = self.coefficient()? * sign;
            let is_leg_number = self.byte(0).is_ascii_digit();
            self.single(momenta, depth)?;
            if self.eat(b'/')? {
                if is_leg_number {
                    return Err(Fault::at(
                        offset,
                        "this is a number: for half of leg 1 write `p1/2`",
                    ));
                }
                coefficient /= self.divisor()?;
            }
            for term in &mut momenta.0[first..] {
                term.1 = bounded(term.1 * coefficient, offset)?;
            }
            if !matches!(self.peek()?, b'+' | b'-') {
                return Ok(());
            }
        }
    }

    /// Takes the `2*` or `1/2*` before a momentum, or the `2` of `2 p1`. A bare number is a leg.
    fn coefficient(&mut self) -> Parsed<Coefficient> {
        let mut ahead = *self;
        let digits = ahead.digits();
        if digits.is_empty() {
            return Ok(1.into());
        }
        let divisor = if ahead.eat(b'/')? { ahead.divisor()? } else { 1 };
        let has_times = ahead.eat(b'*')?;
        ahead.skip_blanks()?;
        // `s[2 i]` lacks a comma, and is no multiple.
        let mut name = ahead;
        if !(has_times || ahead.byte(0) == b'(' || name.word()?.len() > 1 || name.byte(0) == b'[')
            || (!has_times && ahead.byte(0).is_ascii_digit())
        {
            return Ok(1.into());
        }
        let size = digits.parse::<i64>().ok().filter(|&size| size <= MAX_MOMENTA as i64);
        let size = size.ok_or_else(|| too_large(self.at))?;
        *self = ahead;
        Ok(Coefficient::new(size, divisor))
    }

    fn divisor(&mut self) -> Parsed<i64> {
        self.skip_blanks()?;
        let offset = self.at;
        let divisor = self.digits().parse().ok().filter(|n| (1..=MAX_MOMENTA as i64).contains(n));
        divisor.ok_or_else(|| {
            Fault::at(
                offset,
                format!("a momentum is divided by an integer from 1 to {MAX_MOMENTA}"),
            )
        })
    }

    /// Adds a named momentum, or a sum in brackets.
    fn single(&mut self, momenta: &mut Momenta, depth: usize) -> Parsed<()> {
        let offset = self.at;
        let mut name = self.word()?.into_owned();
        let opening = self.at;
        let is_wrapped = name == "Momentum" && matches!(self.byte(0), b'[' | b'(');
        if is_wrapped || (name.is_empty() && self.byte(0) == b'(') {
            if depth == MAX_NESTING {
                let message = format!("brackets nest more than {MAX_NESTING} deep in a momentum");
                return Err(Fault::at(opening, message));
            }
            self.at += 1;
            self.momenta(momenta, depth + 1)?;
            if is_wrapped && self.eat(b',')? {
                self.dimension()?;
            }
            return self.close(opening);
        }
        match (name.as_str(), self.byte(0)) {
            ("", b'[') => name = form_name::read(&self.bracketed()?),
            ("", b'"') => name = self.quoted()?,
            ("", _) => return Err(self.expected("the name of a momentum")),
            ("LorentzIndex", b'[' | b'(') => {
                return Err(Fault::at(offset, "this Lorentz index is free: contract it first"));
            }
            ("Polarization", b'[') => {
                let message = "give this polarisation a name, and the point a row of that name";
                return Err(Fault::at(offset, message));
            }
            // `p[4]`, `k[i]` and `e[1]` stand for `p4`, `ki` and `e1`.
            (head, b'[') if !is_number(head) => name += &self.bracketed()?,
            _ => {}
        }
        momenta.push(&name, 1, offset)
    }

    /// Takes the `D` or `4` with which FeynCalc says that it means the whole of a momentum.
    pub(super) fn dimension(&mut self) -> Parsed<()> {
        self.skip_blanks()?;
        let offset = self.at;
        let word = self.word()?;
        let is_whole = word == "4" || word.starts_with(|first: char| first.is_ascii_alphabetic());
        if !is_whole || !matches!(self.peek()?, b']' | b')') {
            let message = "the dimension is `D` or 4: parts of momenta in D − 4 are not supported";
            return Err(Fault::at(offset, message));
        }
        Ok(())
    }
}
