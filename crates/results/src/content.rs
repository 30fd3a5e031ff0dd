//! What a result is of.

use triskelia_integrand::{Atom, Decomposition, Formula, Formulas, Identity, Setting};

#[derive(Clone, Copy, Debug)]
pub(super) enum Content<'a> {
    Decomposition(&'a Decomposition),
    Formulas(&'a Formulas),
    Identity(&'a Identity),
}

impl<'a> Content<'a> {
    pub(super) fn setting(self) -> &'a Setting {
        match self {
            Self::Decomposition(decomposition) => decomposition.setting(),
            Self::Formulas(formulas) => formulas.masters().setting(),
            Self::Identity(identity) => identity.setting(),
        }
    }

    pub(super) fn denominators(self) -> &'a [Formula] {
        match self {
            Self::Decomposition(decomposition) => decomposition.denominators(),
            Self::Formulas(formulas) => formulas.masters().denominators(),
            Self::Identity(identity) => identity.denominators(),
        }
    }

    /// The variables of the coefficients.
    pub(super) fn variables(self) -> impl Iterator<Item = &'a Atom> {
        let variables =
            if let Self::Formulas(formulas) = self { formulas.variables() } else { &[] };
        variables.iter().map(|(atom, _)| atom)
    }

    /// Every formula that the terms are made of.
    pub(super) fn formulas(self) -> Vec<&'a Formula> {
        let others: Vec<_> = match self {
            Self::Decomposition(decomposition) => {
                decomposition.monomials().iter().flatten().map(|power| &power.0).collect()
            }
            Self::Formulas(formulas) => return Self::Decomposition(formulas.masters()).formulas(),
            Self::Identity(identity) => {
                identity.cofactors().iter().chain([identity.remainder()]).collect()
            }
        };
        self.denominators().iter().chain(others).collect()
    }
}
