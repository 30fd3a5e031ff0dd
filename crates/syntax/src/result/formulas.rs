//! Coefficients that are rational functions, in each format.

use std::fmt::Write;
use std::io;

use itertools::Itertools;
use num_traits::{One, Signed};
use triskelia_analytic::{Function, Polynomial};
use triskelia_integrand::{Formula, Formulas};

use super::Format;
use super::spelling::{Speller, Sum, form_inverse};

/// LaTeX cannot break a fraction, so one whose parts have more characters is written as a product.
const LATEX_FRACTION: usize = 150;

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
        let (mut text, is_latex) = (String::new(), self.speller.format == Format::Latex);
        for (monomial, value) in polynomial.terms() {
            text.clear();
            // Writing to a `String` cannot fail.
            if !value.magnitude().is_one() || monomial.powers().next().is_none() {
                let _ = write!(text, "{}", value.magnitude());
            }
            for (variable, power) in monomial.powers() {
                let (name, step) = &self.variables[variable];
                text.extend([if text.is_empty() { "" } else { self.speller.times() }, name]);
                let _ = match power * step {
                    1 => Ok(()),
                    power if is_latex => write!(text, "^{{{power}}}"),
                    power => write!(text, "^{power}"),
                };
            }
            sum.push_piece(value.is_negative(), &text);
        }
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

    /// What follows a product to divide it by the negative `powers`.
    fn divisor(&self, powers: &[(usize, i32)]) -> String {
        let (below, speller) = (self.product(powers, -1), self.speller);
        match (speller.format, &below[..]) {
            (_, []) => String::new(),
            (Format::Form, _) => {
                let inverse = |(base, power): &(&str, _)| speller.power(&form_inverse(base), power);
                format!("*{}", below.iter().map(inverse).format("*"))
            }
            (Format::Latex, _) => match self.joined(&below) {
                short if short.len() <= LATEX_FRACTION => format!(r"\,\frac{{1}}{{{short}}}"),
                _ => below.iter().map(|(base, power)| format!(r"\,{base}^{{-{power}}}")).join(""),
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
        let (is_negative, divisor) = (function.number().is_negative(), self.divisor(powers));
        if function.numerator().is_one() {
            return sum.push_piece(is_negative, &format!("{front}{divisor}"));
        }
        let (mut inside, [open, close]) = (Sum::default(), self.brackets());
        self.push_polynomial(&mut inside, function.numerator());
        let open =
            if front.as_str() == "1" { open.to_owned() } else { format!("{front}{times}{open}") };
        inside.enclose(&open, &format!("{close}{divisor}"));
        for (index, (sign, piece)) in inside.summands().enumerate() {
            sum.push_piece(if index == 0 { is_negative } else { sign }, piece);
        }
    }
}
