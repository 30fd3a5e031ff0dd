//! Which rows of an event become i, j, k and each leg.

use std::str::FromStr;

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_phase_space::{Event, Particle};
use triskelia_points::same_row;

/// A description of a particle: the name of its row, or its flavour.
///
/// The flavours are `g`; `d`, `u`, `s`, `c`, `b`, `t` and any quark `q`, each with a `~` for the
/// antiquark; `pdg=N` for the particle code N; and `any`. They describe outgoing particles, and
/// after `in:` incoming ones. If an event has a row of the same name, that row is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    spelling: String,
    /// `None` for a word that can only name a row.
    flavour: Option<Flavour>,
    is_incoming: bool,
}

/// In the order of how many particles they may describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Flavour {
    Code(i32),
    Quark,
    Antiquark,
    Any,
}

/// The rows of one event that a selector describes.
struct Candidates {
    rows: Vec<usize>,
    /// `None` for a row by its name.
    flavour: Option<Flavour>,
}

/// The selectors of a run, applied to one event.
pub(super) struct Selection {
    triple: Vec<Candidates>,
    /// The legs with their indices, those that allow the fewest particles first.
    legs: Vec<(usize, Candidates)>,
    particles: usize,
}

impl FromStr for Selector {
    type Err = String;

    fn from_str(word: &str) -> Result<Self, String> {
        let spelling = word.trim().to_owned();
        let (is_incoming, name) =
            spelling.strip_prefix("in:").map_or((false, &*spelling), |name| (true, name));
        let (sign, quark) = name.strip_suffix('~').map_or((1, name), |quark| (-1, quark));
        let quark = (1..).zip(["d", "u", "s", "c", "b", "t"]).find(|(_, known)| *known == quark);
        let flavour = match name {
            "any" => Some(Flavour::Any),
            "g" => Some(Flavour::Code(21)),
            "q" => Some(Flavour::Quark),
            "q~" => Some(Flavour::Antiquark),
            _ => (quark.map(|(code, _)| sign * code))
                .or_else(|| name.strip_prefix("pdg=")?.parse().ok())
                .map(Flavour::Code),
        };
        let is_name =
            !spelling.is_empty() && spelling.chars().all(|it| it.is_alphanumeric() || it == '_');
        if flavour.is_none() && !is_name {
            return Err(
                "write a row's name, or a flavour such as g, q, u~, pdg=11, in:g or any".into()
            );
        }
        Ok(Self { spelling, flavour, is_incoming })
    }
}

impl Selector {
    fn candidates(&self, event: &Event, flag: &str) -> Result<Candidates, String> {
        let (spelling, mut particles) = (&self.spelling, event.particles.iter());
        if let Some(row) = particles.clone().position(|it| same_row(&it.name, spelling)) {
            return Ok(Candidates { rows: vec![row], flavour: None });
        }
        let Some(flavour) = self.flavour else {
            return Err(format!("{flag} names `{spelling}`, which is no particle's row"));
        };
        if flavour != Flavour::Any && particles.all(|particle| particle.code.is_none()) {
            return Err(format!(
                "{flag} asks for `{spelling}`, but the rows have no particle codes"
            ));
        }
        let fits = |particle: &Particle| {
            let code = particle.code.unwrap_or(0);
            (particle.momentum[0] < 0.0) == self.is_incoming
                && match flavour {
                    Flavour::Code(wanted) => code == wanted,
                    Flavour::Quark => (1..=6).contains(&code),
                    Flavour::Antiquark => (-6..=-1).contains(&code),
                    Flavour::Any => true,
                }
        };
        let rows = event.particles.iter().positions(fits).collect_vec();
        if rows.is_empty() {
            return Err(format!("{flag} asks for `{spelling}`, but there is no such particle"));
        }
        Ok(Candidates { rows, flavour: Some(flavour) })
    }
}

impl Selection {
    pub(super) fn new(
        event: &Event,
        triple: &[Selector],
        legs: &[Selector],
    ) -> Result<Self, String> {
        let find = |selectors: &[Selector], flag: &str| -> Result<Vec<Candidates>, String> {
            selectors.iter().map(|selector| selector.candidates(event, flag)).collect()
        };
        let found = find(triple, "--ijk")?;
        let has_parton =
            |it: &Candidates| it.rows.iter().any(|&row| event.particles[row].is_parton);
        if let Some(at) = found.iter().position(|candidates| !has_parton(candidates)) {
            let spelling = &triple[at].spelling;
            return Err(format!(
                "--ijk names `{spelling}`, which is not a massless outgoing parton"
            ));
        }
        let legs = find(legs, "--legs")?.into_iter().enumerate();
        let legs = legs.ordered_by_key(|(_, candidates)| candidates.flavour).collect();
        let selection = Self { triple: found, legs, particles: event.particles.len() };
        match selection.legs(&[]) {
            Some(_) => Ok(selection),
            None => Err("--legs asks for one particle twice".to_owned()),
        }
    }

    /// Whether `triple` fits i, j and k, and leaves a particle for each leg.
    pub(super) fn allows(&self, triple: [usize; 3]) -> bool {
        self.triple.iter().zip(triple).all(|(candidates, row)| candidates.rows.contains(&row))
            && (self.legs.is_empty() || self.legs(&triple).is_some())
    }

    /// The rows that legs are asked for by name.
    pub(super) fn named_legs(&self) -> impl Iterator<Item = usize> {
        let named = self.legs.iter().filter(|(_, candidates)| candidates.flavour.is_none());
        named.map(|(_, candidates)| candidates.rows[0])
    }

    /// The rows of the legs: those asked for, and then the others in their order.
    ///
    /// Of two sets of candidates one holds the other, or they share nothing. So nothing is lost
    /// by letting the narrowest choose first.
    pub(super) fn legs(&self, merged: &[usize]) -> Option<Vec<usize>> {
        let mut is_free = vec![true; self.particles];
        merged.iter().for_each(|&row| is_free[row] = false);
        let mut rows = vec![0; self.legs.len()];
        for (leg, candidates) in &self.legs {
            rows[*leg] = candidates.rows.iter().copied().find(|&row| is_free[row])?;
            is_free[rows[*leg]] = false;
        }
        rows.extend(is_free.iter().positions(|&is_free| is_free));
        Some(rows)
    }
}
