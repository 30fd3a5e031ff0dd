//! The flags that define a cross section, as a user writes them.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use itertools::Itertools;
use triskelia_antenna::{Lambda, Sectors};
use triskelia_collisions::{Order, Setup};
use triskelia_densities::Set;
use triskelia_loops::Blha;
use triskelia_model::{Beam, Particle, Reaction};

use super::selection::Selection;
use super::subject::Kind;
use super::{Subject, Tell};
use crate::{Failure, Rational, Values, amplitude, lambda};

/// One field for each flag. A call refuses those that mean nothing to it or to its process.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Choices {
    /// Whether to stop at the leading order.
    pub is_leading_order: bool,
    /// √s in GeV, or the energy of each beam.
    pub energy: Vec<f64>,
    /// A set of parton densities: `NAME`, `NAME/MEMBER` or a folder.
    pub pdf: Option<String>,
    /// Whether to add the uncertainty of that set.
    pub pdf_errors: bool,
    /// αs(M_Z), without such a set.
    pub alpha_s_mz: Option<f64>,
    /// A jet algorithm, such as `anti-kt(r=0.4, pt=30)`.
    pub jets: Option<String>,
    /// Cuts, all of which an event must pass.
    pub require: Vec<String>,
    /// An expression for the renormalisation scale.
    pub mu_r: Option<String>,
    /// One for the factorisation scale.
    pub mu_f: Option<String>,
    /// The parameters that differ from their defaults.
    pub values: Values,
    /// A BLHA 2 library, in the place of the built-in loops.
    pub loops: Option<PathBuf>,
    /// The sectors.
    pub sectors: Option<Sectors>,
    /// The name or the expression of the antenna mapping.
    pub lambda: Option<String>,
    /// The technical cut.
    pub cut: Option<f64>,
}

impl Choices {
    /// The flags that only a process with a name can take.
    pub(super) const OF_NAMES: [&str; 5] = ["pdf", "pdf-errors", "alpha-s-mz", "mu-r", "mu-f"];

    /// Refuses the first of `flags` that is given, because it is not for `what`.
    pub(super) fn refuse(&self, flags: &[&str], what: impl Display) -> Result<(), Failure> {
        let all = [
            ("order lo", self.is_leading_order),
            ("energy", !self.energy.is_empty()),
            ("pdf", self.pdf.is_some()),
            ("pdf-errors", self.pdf_errors),
            ("alpha-s-mz", self.alpha_s_mz.is_some()),
            ("jets", self.jets.is_some()),
            ("require", !self.require.is_empty()),
            ("mu-r", self.mu_r.is_some()),
            ("mu-f", self.mu_f.is_some()),
            ("loops", self.loops.is_some()),
            ("cut", self.cut.is_some()),
        ];
        let found = all.into_iter().find(|(flag, is_given)| *is_given && flags.contains(flag));
        found.map_or(Ok(()), |(flag, _)| Err(Failure::input(format!("--{flag} is not for {what}"))))
    }

    /// Refuses what a process whose rates are relative, at the scale Q, has no use for.
    pub(super) fn refuse_scales(&self, subject: &Subject) -> Result<(), Failure> {
        let what =
            format!("{subject}, which takes --alpha-s: it is for a name such as 'e+ e- > j j j'");
        self.refuse(&Self::OF_NAMES, what)
    }

    /// The jets, cuts and energy of a decay.
    pub(super) fn selection(&self) -> Result<Selection, Failure> {
        let energy = self.energy.iter().copied().at_most_one();
        let energy = energy.map_err(|_| Failure::input("--energy: a decay has one, its mass"))?;
        Ok(Selection { energy, jets: self.jets.clone(), require: self.require.clone() })
    }

    /// The engine's setup, with this mapping if the user names none. A built-in process decays at
    /// 1 GeV unless it is given an energy.
    pub(super) fn setup(
        &self,
        subject: &Subject,
        mapping: Lambda,
        tell: Tell<'_>,
    ) -> Result<Setup, Failure> {
        let (reaction, mut setup) = (subject.reaction("this")?, Setup::default());
        if !has_hadrons(reaction) {
            self.refuse(&["pdf", "pdf-errors", "mu-f"], format!("{subject}, which has no hadron"))?;
        }
        if self.is_leading_order {
            self.refuse(&["loops"], "the leading order")?;
            setup.order = Order::Lo;
        }
        setup.energy = match *self.energy {
            _ if reaction.beams().len() == 1 => {
                self.selection()?.energy.map(|mass| [0.5 * mass; 2])
            }
            [] => None,
            [total] => Some([0.5 * total; 2]),
            [one, other] => Some([one, other]),
            _ => return Err(Failure::input("--energy: give sqrt(s), or one for each beam")),
        };
        if let Kind::BuiltIn { .. } = subject.0 {
            if !self.has_usual_colours() {
                return Err(Failure::input(format!(
                    "--set: here {subject} has nc = 3 and nf = 5, and no other parameter"
                )));
            }
            let mass = 2.0 * setup.energy.get_or_insert([0.5; 2])[0];
            if reaction.beams() == [Beam::Particle(Particle::HIGGS)] {
                setup.parameters.set("mh", mass).map_err(|why| flagged(why, "energy"))?;
            }
        } else {
            setup.parameters = amplitude::parameters(&self.values)?;
        }
        setup.jets = self.jets.as_deref().map(|text| parsed(text, "jets")).transpose()?;
        setup.cuts = self.require.iter().map(|text| parsed(text, "require")).try_collect()?;
        setup.mu_r = self.mu_r.as_deref().map(|text| parsed(text, "mu-r")).transpose()?;
        setup.mu_f = self.mu_f.as_deref().map(|text| parsed(text, "mu-f")).transpose()?;
        (setup.alpha_s_mz, setup.sectors) = (self.alpha_s_mz, self.sectors.unwrap_or_default());
        setup.lambda =
            self.lambda.as_deref().map_or(Ok(mapping), lambda::for_mapping_at_unit_mass)?;
        setup.cut = self.cut.unwrap_or(Setup::CUT);
        if let Some(library) = &self.loops {
            setup.loops = Arc::new(Blha::new(library));
        }
        if let Some(name) = &self.pdf {
            let set = Set::open(name, self.pdf_errors)?;
            set.warnings().iter().for_each(|warning| tell(warning));
            setup.densities = Some(set);
        }
        Ok(setup)
    }

    /// Whether the values are at most the defaults of a built-in process.
    fn has_usual_colours(&self) -> bool {
        let is_usual = |given| usual_colours().any(|(name, value)| (name, &value) == given);
        self.values.iter().all(is_usual)
    }
}

/// The parameters of the built-in processes, as the engine has them.
pub(super) fn usual_colours<'a>() -> impl Iterator<Item = (&'a str, Rational)> {
    [("nc", 3), ("nf", 5)].into_iter().map(|(name, n)| (name, Rational::from_integer(n.into())))
}

/// An αs(M_Z) that runs to any energy, for results that do not depend on it.
pub(super) const FAINT: f64 = 1e-6;

/// The mapping that defines the jets of `subject`, unless the user or a file names another.
pub(super) fn usual_mapping(subject: &Subject) -> Lambda {
    if subject.is_named() { Lambda::Collinear } else { Lambda::Symmetric }
}

pub(super) fn has_hadrons(reaction: &Reaction) -> bool {
    reaction.beams().iter().any(|beam| beam.is_hadron())
}

pub(super) fn parsed<T: FromStr<Err: Display>>(text: &str, flag: &str) -> Result<T, Failure> {
    text.parse().map_err(|why| flagged(why, flag))
}

pub(super) fn flagged(why: impl Display, flag: &str) -> Failure {
    Failure::input(why).within(format_args!("--{flag}"))
}
