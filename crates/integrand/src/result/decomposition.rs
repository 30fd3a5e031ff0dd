//! An integrand as a sum of master integrands.

use std::num::NonZeroU16;

use itertools::Itertools;

use crate::{Coefficient, Formula, Setting};

/// A product of integer powers, none of them zero: carried factors first, then ring variables.
///
/// A base is a single symbol (`nc`, `lam`) or, with a negative power only, a sum such as `1-eps`.
pub type Powers = Vec<(Formula, i32)>;

/// The canonical decomposition Σ numerator / Π denominators of an integrand.
///
/// Terms refer to two shared tables by index, so that a writer can spell each entry once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decomposition {
    pub(crate) setting: Setting,
    pub(crate) denominators: Vec<Formula>,
    pub(crate) monomials: Vec<Powers>,
    pub(crate) carried: Vec<String>,
    pub(crate) terms: Vec<MasterTerm>,
    pub(crate) digits: Option<NonZeroU16>,
}

/// A numerator over a product of denominators.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MasterTerm {
    pub(crate) denominators: Box<[usize]>,
    pub(crate) numerator: Box<[Summand]>,
}

/// A coefficient times a monomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summand {
    pub(crate) coefficient: Coefficient,
    pub(crate) monomial: usize,
}

impl Decomposition {
    /// The field, class and variables.
    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// The terms, those with the most denominators first. Zero has none.
    pub fn terms(&self) -> &[MasterTerm] {
        &self.terms
    }

    /// The table that [`MasterTerm::denominators`] points into, in the canonical order.
    pub fn denominators(&self) -> &[Formula] {
        &self.denominators
    }

    /// The table that [`Summand::monomial`] points into. The monomial 1 is an empty product.
    pub fn monomials(&self) -> &[Powers] {
        &self.monomials
    }

    /// The symbols of the input that are carried along as constants.
    pub fn carried_symbols(&self) -> &[String] {
        &self.carried
    }

    /// The master of each summand of each term, as valid input with explicit `*` and `^`:
    /// `eps*lam*tau^2/(s[j,1]*s[i,4])`.
    pub fn masters(&self) -> impl Iterator<Item = String> {
        let factor = |base: &Formula, power: u32| match (base.as_atom(), power) {
            (Some(_), 1) => base.to_string(),
            (Some(_), _) => format!("{base}^{power}"),
            (None, 1) => format!("({base})"),
            (None, _) => format!("({base})^{power}"),
        };
        let master = move |(term, summand): (&MasterTerm, &Summand)| {
            let powers = self.monomials[summand.monomial].iter();
            let side = |sign: i32| {
                powers
                    .clone()
                    .filter(move |(_, power)| power.signum() == sign)
                    .map(|(base, power)| factor(base, power.unsigned_abs()))
            };
            let cut = term.denominators.iter().dedup_with_count();
            let cut = cut.map(|(count, &at)| factor(&self.denominators[at], count as u32));
            let above = side(1).pad_using(1, |_| "1".to_owned()).join("*");
            match &side(-1).chain(cut).collect_vec()[..] {
                [] => above,
                [only] => format!("{above}/{only}"),
                below => format!("{above}/({})", below.join("*")),
            }
        };
        self.terms
            .iter()
            .flat_map(|term| term.numerator.iter().map(move |summand| (term, summand)))
            .map(master)
    }

    /// To how many significant digits the coefficients are rounded, unless they are exact.
    pub fn digits(&self) -> Option<NonZeroU16> {
        self.digits
    }

    /// The same with each coefficient [rounded](Coefficient::rounded) to `digits`.
    #[must_use]
    pub fn rounded(&self, digits: NonZeroU16) -> Self {
        let summands = self.terms.iter().flat_map(|term| &term.numerator);
        let mut rounded = self.clone();
        rounded
            .set_rounded(summands.map(|summand| summand.coefficient.rounded(digits.get())), digits);
        rounded
    }

    pub(crate) fn set_rounded(
        &mut self,
        coefficients: impl IntoIterator<Item = Coefficient>,
        digits: NonZeroU16,
    ) {
        let summands = self.terms.iter_mut().flat_map(|term| &mut term.numerator);
        summands.zip(coefficients).for_each(|(summand, rounded)| summand.coefficient = rounded);
        self.digits = Some(self.digits.map_or(digits, |known| known.min(digits)));
    }
}

impl MasterTerm {
    /// Ascending indices into [`Decomposition::denominators`]; a repeated one is listed again.
    pub fn denominators(&self) -> &[usize] {
        &self.denominators
    }

    /// The summands of the numerator, of which there is at least one.
    pub fn numerator(&self) -> &[Summand] {
        &self.numerator
    }
}

impl Summand {
    /// The coefficient, which is not zero.
    pub fn coefficient(&self) -> &Coefficient {
        &self.coefficient
    }

    /// An index into [`Decomposition::monomials`].
    pub fn monomial(&self) -> usize {
        self.monomial
    }
}
