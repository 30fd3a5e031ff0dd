//! Coefficients that are rational functions, in each format.

use std::fmt::Write;
use std::io;
use std::ops::Range;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use triskelia_analytic::{Function, Monomial, Polynomial};
use triskelia_integrand::{Formula, Formulas};

use super::Format;
use super::spelling::{Speller, Sum, form_inverse};

/// LaTeX cannot break a fraction, so one whose parts have more characters is written as a product.
const LATEX_FRACTION: usize = 150;

/// A polynomial of more terms is collected by its variables, which halves its text.
const MOST_EXPANDED: usize = 200;

/// Spells the coefficients of one result.
struct Writer<'a> {
    speller: &'a Speller<'a>,
    /// Each variable, and the power of it that counts as the first.
    variables: Vec<(String, usize)>,
    /// Each shared factor as the base of a power, with the same.
    factors: Vec<(String, usize)>,
}

/// Calls `visit` with the numerator of each term and the indices of its denominators. The pieces
/// of that sum are the terms of the polynomials inside it, so that a line may break at any.
pub(super) fn for_each_term(
    formulas: &Formulas,
    speller: &Speller<'_>,
    mut visit: impl FnMut(&Sum, &[usize]) -> io::Result<()>,
) -> io::Result<()> {
    let (masters, writer) = (formulas.masters(), Writer::new(formulas, speller));
    let monomials = masters.monomials().iter().map(|powers| speller.monomial(powers)).collect_vec();
    let (mut sum, mut rest) = (Sum::default(), formulas.coefficients().functions());
    masters.terms().iter().try_for_each(|term| {
        let functions;
        (functions, rest) = rest.split_at(term.numerator().len());
        let common = common_denominator(functions);
        sum.clear();
        for (summand, function) in term.numerator().iter().zip(functions) {
            let own = |&(factor, power): &(usize, i32)| {
                (factor, power - common.iter().find(|it| it.0 == factor).map_or(0, |it| it.1))
            };
            let powers = function.powers().iter().map(own).collect_vec();
            writer.push(&mut sum, function, &powers, &monomials[summand.monomial()]);
        }
        if !common.is_empty() {
            let [open, close] = writer.brackets();
            sum.enclose(open, &format!("{close}{}", writer.divisor(&common)));
        }
        visit(&sum, term.denominators())
    })
}

/// The negative powers that several functions all have.
fn common_denominator(functions: &[Function]) -> Vec<(usize, i32)> {
    let [first, others @ ..] = functions else { return Vec::new() };
    let shared = |&(factor, power): &(usize, i32)| {
        let of = |other: &Function| Some(other.powers().iter().find(|it| it.0 == factor)?.1);
        let most = others.iter().try_fold(power, |most, other| Some(most.max(of(other)?)))?;
        (most < 0 && !others.is_empty()).then_some((factor, most))
    };
    first.powers().iter().filter_map(shared).collect()
}

impl<'a> Writer<'a> {
    fn new(formulas: &Formulas, speller: &'a Speller<'a>) -> Self {
        let name = |(atom, step): &(_, u32)| {
            (speller.base(&Formula::from(Clone::clone(atom))), *step as usize)
        };
        let variables = formulas.variables().iter().map(name).collect_vec();
        let mut writer = Self { speller, factors: variables.clone(), variables };
        for factor in &formulas.coefficients().factors()[writer.variables.len()..] {
            let mut sum = Sum::default();
            writer.push_polynomial(&mut sum, factor);
            writer.factors.push((format!("({sum})"), 1));
        }
        writer
    }

    fn brackets(&self) -> [&'static str; 2] {
        if self.speller.format == Format::Latex { [r"\bigl(", r"\bigr)"] } else { ["(", ")"] }
    }

    fn push_polynomial(&self, sum: &mut Sum, polynomial: &Polynomial) {
        let is_long = polynomial.terms().len() > MOST_EXPANDED;
        let depth = if is_long { self.variables.len().saturating_sub(2) } else { 0 };
        self.push_collected(sum, polynomial.terms(), 0..depth);
    }

    /// Appends terms without their variables before `outer`, collected by those in it.
    fn push_collected(&self, sum: &mut Sum, terms: &[(Monomial, BigInt)], outer: Range<usize>) {
        let (first, mut text) = (outer.start, String::new());
        let leading = |term: &(Monomial, _)| term.0.powers().find(|power| power.0 == first);
        for alike in terms.chunk_by(|a, b| !outer.is_empty() && leading(a) == leading(b)) {
            text.clear();
            match (alike, leading(&alike[0])) {
                ([(monomial, value)], _) => {
                    let mut powers = monomial.powers().filter(|power| power.0 >= first).peekable();
                    if !value.magnitude().is_one() || powers.peek().is_none() {
                        // Writing to a `String` cannot fail.
                        let _ = write!(text, "{}", value.magnitude());
                    }
                    powers.for_each(|power| self.push_power(&mut text, power));
                    sum.push_piece(value.is_negative(), &text);
                }
                (_, None) => self.push_collected(sum, alike, first + 1..outer.end),
                (_, Some(power)) => {
                    let (mut inside, [open, close]) = (Sum::default(), self.brackets());
                    self.push_collected(&mut inside, alike, first + 1..outer.end);
                    self.push_power(&mut text, power);
                    text.extend([self.speller.times(), open]);
                    inside.enclose(&text, close);
                    inside.summands().for_each(|(sign, piece)| sum.push_piece(sign, piece));
                }
            }
        }
    }

    fn push_power(&self, text: &mut String, (variable, power): (usize, usize)) {
        let (name, step) = &self.variables[variable];
        text.extend([if text.is_empty() { "" } else { self.speller.times() }, name]);
        let _ = match power * step {
            1 => Ok(()),
            power if self.speller.format == Format::Latex => write!(text, "^{{{power}}}"),
            power => write!(text, "^{power}"),
        };
    }

    /// The factors whose powers have this sign, each to the size of its power.
    fn product(&self, powers: &[(usize, i32)], sign: i32) -> Vec<(&str, usize)> {
        let factors = powers.iter().filter(|(_, power)| power.signum() == sign);
        let factor = |&(index, power): &(usize, i32)| {
            let (base, step) = &self.factors[index];
            (base.as_str(), step * power.unsigned_abs() as usize)
        };
        factors.map(factor).collect()
    }

    fn joined(&self, factors: &[(&str, usize)]) -> String {
        factors
            .iter()
            .map(|(base, power)| self.speller.power(base, power))
            .join(self.speller.times())
    }

    /// In LaTeX, the denominator of a fraction with the negative `powers`, if it has a short one.
    fn under_a_bar(&self, powers: &[(usize, i32)]) -> Option<String> {
        let text = match self.product(powers, -1)[..] {
            [(sum, 1)] if sum.starts_with('(') => sum[1..sum.len() - 1].to_owned(),
            ref factors => self.joined(factors),
        };
        let is_short = (1..=LATEX_FRACTION).contains(&text.len());
        (is_short && self.speller.format == Format::Latex).then_some(text)
    }

    /// What follows a product to divide it by the negative `powers`.
    fn divisor(&self, powers: &[(usize, i32)]) -> String {
        let (below, speller) = (self.product(powers, -1), self.speller);
        match (speller.format, &below[..]) {
            (_, []) => String::new(),
            (Format::Form, _) => {
                let inverse = |(base, power): &(&str, _)| speller.power(&form_inverse(base), power);
                format!("*{}", below.iter().map(inverse).format("*"))
            }
            (Format::Latex, _) => match self.under_a_bar(powers) {
                Some(short) => format!(r"\,\frac{{1}}{{{short}}}"),
                None => {
                    below.iter().map(|(base, power)| format!(r"\,{base}^{{-{power}}}")).join("")
                }
            },
            (_, [_]) => format!("/{}", self.joined(&below)),
            _ => format!("/({})", self.joined(&below)),
        }
    }

    /// Appends `function`, with `powers` for its own, times a spelled monomial.
    fn push(&self, sum: &mut Sum, function: &Function, powers: &[(usize, i32)], monomial: &str) {
        let (speller, times) = (self.speller, self.speller.times());
        let above = self.product(powers, 1).into_iter();
        let above = above.map(|(base, power)| format!("{times}{}", speller.power(base, power)));
        let mut front = Sum::default();
        speller.push(
            &mut front,
            &function.number().abs().into(),
            &(above.collect::<String>() + monomial),
        );
        let (mut whole, [open, close]) = (Sum::default(), self.brackets());
        self.push_polynomial(&mut whole, function.numerator());
        let bare = (front.as_str() == "1").then(|| whole.to_string());
        match (function.numerator().is_one(), &bare) {
            (true, _) => whole = front,
            (_, Some(_)) => whole.enclose(open, close),
            _ => whole.enclose(&format!("{front}{times}{open}"), close),
        }
        let is_negative = function.number().is_negative();
        match self.under_a_bar(powers).filter(|_| whole.as_str().len() <= LATEX_FRACTION) {
            Some(below) => {
                let above = bare.as_deref().unwrap_or(whole.as_str());
                sum.push_piece(is_negative, &format!(r"\frac{{{above}}}{{{below}}}"));
            }
            None => {
                whole.enclose("", &self.divisor(powers));
                for (index, (sign, piece)) in whole.summands().enumerate() {
                    sum.push_piece(if index == 0 { is_negative } else { sign }, piece);
                }
            }
        }
    }
}
