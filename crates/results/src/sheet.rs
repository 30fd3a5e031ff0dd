//! A result as spelled terms, which each format then lays out.

use std::io;

use super::content::Content;
use super::form::Declarations;
use super::spelling::{Speller, Sum};
use super::{Entry, Header, Style};

pub(super) struct Sheet<'a> {
    pub(super) header: Header,
    pub(super) content: Content<'a>,
    pub(super) speller: Speller<'a>,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(entry: &Entry<'a>, style: Style, form: Option<&'a Declarations>) -> Self {
        let header = Header::of(entry, style);
        let speller = Speller { format: style.format, digits: header.digits, form };
        Self { header, content: entry.content, speller }
    }

    /// Whether a term is multiplied by its denominators, and not divided by them.
    pub(super) fn is_identity(&self) -> bool {
        matches!(self.content, Content::Identity(_))
    }

    /// The denominators, spelled so that each can be a factor or the base of a power.
    pub(super) fn bases(&self) -> Vec<String> {
        self.content.denominators().iter().map(|formula| self.speller.base(formula)).collect()
    }

    /// Calls `visit` with the polynomial of each term and the indices of its denominators.
    pub(super) fn for_each_term(
        &self,
        mut visit: impl FnMut(&Sum, &[usize]) -> io::Result<()>,
    ) -> io::Result<()> {
        let speller = &self.speller;
        match self.content {
            Content::Identity(identity) => {
                visit(&speller.rounded(identity.remainder()), &[])?;
                let mut cofactors = identity.cofactors().iter().enumerate();
                cofactors
                    .try_for_each(|(index, formula)| visit(&speller.rounded(formula), &[index]))
            }
            Content::Formulas(all) => super::formulas::for_each_term(all, speller, visit),
            Content::Decomposition(decomposition) => {
                let monomials = decomposition.monomials().iter();
                let monomials: Vec<_> = monomials.map(|powers| speller.monomial(powers)).collect();
                let mut sum = Sum::default();
                decomposition.terms().iter().try_for_each(|term| {
                    sum.clear();
                    for summand in term.numerator() {
                        speller.push(
                            &mut sum,
                            summand.coefficient(),
                            &monomials[summand.monomial()],
                        );
                    }
                    visit(&sum, term.denominators())
                })
            }
        }
    }

    /// What an identity says besides its terms, as `left = right`.
    pub(super) fn definitions(&self) -> Vec<String> {
        let Content::Identity(identity) = self.content else { return Vec::new() };
        let define = |name: &str, formula| format!("{name} = {}", self.speller.rounded(formula));
        let names = identity.denominators().iter().map(|name| self.speller.exact(name).to_string());
        let polynomials = names.zip(identity.polynomials()).map(|(name, form)| define(&name, form));
        polynomials.chain([define("the sum below", identity.numerator())]).collect()
    }
}

/// Each distinct index of an ascending list, with how often it is repeated.
pub(super) fn multiplicities(indices: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    indices.chunk_by(|left, right| left == right).map(|run| (run[0], run.len()))
}
