//! The three kinds of process that a user may name.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use triskelia_model::{Particle, Reaction};
use triskelia_nlo::Process;

use crate::{Failure, nlo};

/// A process of any kind.
#[derive(Clone)]
pub struct Subject(pub(super) Kind);

#[derive(Clone)]
pub(super) enum Kind {
    /// It is named by its particles.
    Named(Reaction),
    /// A decay over its rate to two jets. The first few have their terms as text too.
    BuiltIn {
        name: String,
        reaction: Reaction,
        text: Option<Arc<Process>>,
    },
    File(Arc<Process>),
}

impl Subject {
    /// The built-in names.
    pub const BUILT_IN: [&str; 6] =
        ["photon-2", "photon-3", "photon-4", "photon-5", "higgs-2", "higgs-3"];

    /// A built-in name, a process file, or else a name with a `>` in it.
    pub fn open(name: impl AsRef<Path>) -> Result<Self, Failure> {
        let (path, text) = (name.as_ref(), name.as_ref().to_string_lossy());
        if Process::BUILT_IN.contains(&&*text) || path.exists() {
            return Ok(Arc::new(nlo::open_process(path)?).into());
        }
        if let Some(reaction) = built_in(&text) {
            return Ok(Self(Kind::BuiltIn { name: text.into_owned(), reaction, text: None }));
        }
        if text.contains('>') {
            return Ok(Self(Kind::Named(text.parse().map_err(Failure::input)?)));
        }
        Err(Failure::input(format!(
            "`{text}` is neither a file nor one of {}, nor a name such as 'p p > e+ e- j'",
            Self::BUILT_IN.join(", ")
        )))
    }

    /// Whether it is named by its particles.
    pub fn is_named(&self) -> bool {
        matches!(self.0, Kind::Named(_))
    }

    /// Its terms, if it has them as text.
    pub fn text(&self) -> Option<&Process> {
        match &self.0 {
            Kind::Named(_) => None,
            Kind::BuiltIn { text, .. } => text.as_deref(),
            Kind::File(process) => Some(process),
        }
    }

    /// Its particles, which a process file does not name. `what` is the thing that needs them.
    pub(super) fn reaction(&self, what: &str) -> Result<&Reaction, Failure> {
        match &self.0 {
            Kind::Named(reaction) | Kind::BuiltIn { reaction, .. } => Ok(reaction),
            Kind::File(_) => Err(Failure::input(format!(
                "{what} takes a built-in process or a name such as 'h > b b~ j', but no process file"
            ))),
        }
    }

    /// The partons of its Born term.
    pub(super) fn jets(&self) -> usize {
        match &self.0 {
            Kind::Named(reaction) | Kind::BuiltIn { reaction, .. } => reaction.final_partons(),
            Kind::File(process) => process.jets(),
        }
    }
}

/// The particles of a built-in name.
pub(super) fn built_in(name: &str) -> Option<Reaction> {
    let (boson, jets) = name.split_once('-').filter(|_| Subject::BUILT_IN.contains(&name))?;
    let jets = jets.parse().ok()?;
    match boson {
        "photon" => Some(Reaction::photon_to_jets(jets)),
        _ => format!("h >{}", " j".repeat(jets)).parse().ok(),
    }
}

impl From<Arc<Process>> for Subject {
    fn from(process: Arc<Process>) -> Self {
        let name = process.name().to_owned();
        let is_own = Process::built_in(&name).is_some_and(|own| own.to_text() == process.to_text());
        Self(match built_in(&name).filter(|_| is_own) {
            Some(reaction) => Kind::BuiltIn { name, reaction, text: Some(process) },
            None => Kind::File(process),
        })
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Named(reaction) => reaction.fmt(formatter),
            Kind::BuiltIn { name, .. } => name.fmt(formatter),
            Kind::File(process) => process.name().fmt(formatter),
        }
    }
}

/// The engine's final momenta, whose colourless ones are first, in the order of the name. An
/// emission stays last.
pub(super) fn in_order_of_name<T: Copy>(reaction: &Reaction, finals: &[T]) -> Vec<T> {
    let is_colourless = |it: &Option<Particle>| it.is_some_and(|it| !it.is_parton());
    let count = reaction.finals().iter().filter(|it| is_colourless(it)).count();
    let mut ordered = finals[count..].to_vec();
    for (place, one) in reaction.finals().iter().positions(is_colourless).zip(finals) {
        ordered.insert(place, *one);
    }
    ordered
}
