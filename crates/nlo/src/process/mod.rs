//! A process: its Born, one-loop and real terms.

mod file;
mod term;

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;
use triskelia_field::Rational;

use crate::NloError;
pub(crate) use term::{REGULATOR, Term, rewritten};

/// The values of a process's parameters.
pub(crate) type Parameters = BTreeMap<String, Rational>;

/// The decay of a colourless particle of unit mass to jets.
///
/// With a = αs/2π, its rate is Γ₀ aᵖ { dφₙ (born + a one_loop) + dφₙ₊₁ a real }. The three terms
/// are expressions for one labelling of the partons, and are summed over all labellings.
#[derive(Clone, Debug)]
pub struct Process {
    name: String,
    jets: usize,
    born_power: u32,
    rate_power: u32,
    defaults: BTreeMap<String, Rational>,
    /// γ₀ and γ₁, as far as they are given.
    anomalous_dimension: Vec<Term>,
    /// Whether the last two terms are missing, and zeros stand in for them.
    is_leading_order: bool,
    pub(crate) born: Term,
    pub(crate) one_loop: Term,
    pub(crate) real: Term,
}

macro_rules! shipped {
    ($($path:literal)*) => { [$(($path, include_str!(concat!("../../processes/", $path)))),*] };
}

/// The files of the processes that are built in.
const SHIPPED: [(&str, &str); 14] = shipped!(
    "photon-2.ron" "photon-3.ron" "higgs-2.ron" "higgs-3.ron"
    "loops/photon-2.txt" "loops/photon-3.txt" "loops/higgs-2.txt" "loops/higgs-3.txt"
    "trees/photon-2.txt" "trees/photon-3.txt" "trees/photon-4.txt"
    "trees/higgs-2.txt" "trees/higgs-3.txt" "trees/higgs-4.txt"
);

impl Process {
    /// The names of the processes that are built in.
    pub const BUILT_IN: [&str; 4] = ["photon-2", "photon-3", "higgs-2", "higgs-3"];
    /// The most jets. The real term is summed over the (jets + 1)! labellings.
    pub const MAX_JETS: usize = 6;
    /// The most bytes in a process file, and in each file that it names.
    pub const MAX_BYTES: usize = 64 << 20;
    /// The highest degree of a term, and of any part of it, in its invariants and symbols.
    pub const MAX_DEGREE: u64 = 1000;
    /// The most logarithms, dilogarithms and powers in a term, counted once for each argument that
    /// the labellings give them.
    pub const MAX_FUNCTIONS: usize = 2000;

    /// One of [`Self::BUILT_IN`].
    pub fn built_in(name: &str) -> Option<Self> {
        let text = |path: &str| Some(SHIPPED.iter().find(|(name, _)| *name == path)?.1);
        let load = |path: &str| text(path).map(str::to_owned).ok_or_else(|| path.to_owned());
        let process = file::read(text(&format!("{name}.ron"))?, &load);
        Some(process.expect("the shipped processes are valid"))
    }

    /// The process in a file. The paths in it are relative to that file.
    pub fn from_file(path: &Path) -> Result<Self, NloError> {
        let directory = path.parent().unwrap_or(Path::new(""));
        let text = file::load(path).map_err(NloError::Process)?;
        file::read(&text, &|name| file::load(&directory.join(name)))
            .map_err(|message| NloError::Process(format!("{}: {message}", path.display())))
    }

    /// The process in a text that names no file, such as that of [`Self::to_text`].
    pub fn from_text(text: &str) -> Result<Self, NloError> {
        let refuse = |name: &str| Err(format!("{name:?} is a file, but the process is not in one"));
        file::read(text, &refuse).map_err(NloError::Process)
    }

    /// A process file that stands alone.
    pub fn to_text(&self) -> String {
        file::write(self)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of jets, which is that of the partons in the Born term.
    pub fn jets(&self) -> usize {
        self.jets
    }

    /// The power p of a = αs/2π that multiplies the Born term.
    pub fn born_power(&self) -> u32 {
        self.born_power
    }

    /// The power of αs in the rate Γ₀ that the process is divided by: 2 for a Higgs boson.
    pub fn rate_power(&self) -> u32 {
        self.rate_power
    }

    /// Places in the expressions where their author may have meant something else.
    pub fn warnings(&self) -> Vec<String> {
        self.all_terms().flat_map(|term| term.warnings()).collect()
    }

    /// Refuses a process that has only its Born term.
    pub(crate) fn require_next_order(&self) -> Result<(), NloError> {
        let name = &self.name;
        let message = format!("{name} has no `one_loop` and `real`: add them, or use --order lo");
        if self.is_leading_order { Err(NloError::Process(message)) } else { Ok(()) }
    }

    /// The coefficients of the anomalous dimension, for these values of all the parameters.
    pub(crate) fn anomalous_dimension(
        &self,
        parameters: &BTreeMap<String, Rational>,
    ) -> Result<Vec<f64>, NloError> {
        let value = |term: &Term| term.number(parameters).map_err(NloError::Process);
        self.anomalous_dimension.iter().map(value).collect()
    }

    /// The value of every parameter: that in `given`, or else its default. A parameter with
    /// neither is an error, and so is a value for a name that the process does not have.
    pub fn parameters(
        &self,
        given: &[(String, Rational)],
    ) -> Result<BTreeMap<String, Rational>, NloError> {
        let used = || self.all_terms().flat_map(Term::parameters);
        let known: Vec<_> =
            used().map(|(name, _)| name).chain(self.defaults.keys().map(String::as_str)).collect();
        let mut values = self.defaults.clone();
        for (name, value) in given {
            if !known.contains(&name.as_str()) {
                let list = known.iter().sorted().dedup().join(", ");
                let list = if list.is_empty() { "none" } else { &list };
                let message = format!("{} has no parameter `{name}`; it has {list}", self.name);
                return Err(NloError::Settings(message));
            }
            values.insert(name.clone(), value.clone());
        }
        for term in self.all_terms() {
            if let Some((name, at)) = term.parameters().find(|(n, _)| !values.contains_key(*n)) {
                let message = format!("`{name}` has no value: give it a default, or use --set");
                return Err(NloError::Process(term.fault(at, message)));
            }
        }
        Ok(values)
    }

    /// The FNV-1a hash of the three terms without their white space, which tells processes apart.
    pub(crate) fn fingerprint(&self) -> String {
        let bytes = self.terms().into_iter().flat_map(|term| term.text().bytes().chain([0]));
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let printed = bytes.filter(|byte| !byte.is_ascii_whitespace());
        format!("{:016x}", printed.fold(0xcbf2_9ce4_8422_2325, step))
    }

    fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.terms().into_iter().chain(&self.anomalous_dimension)
    }

    fn terms(&self) -> [&Term; 3] {
        [&self.born, &self.one_loop, &self.real]
    }
}
