//! A process of any kind, with the flags that define its cross section.

use std::path::PathBuf;

use triskelia::collisions::{Choices, Subject};

use super::limits::Order;
use crate::failure::Failure;
use crate::options::problem::ValueOptions;
use crate::output::warn;

/// What `predict`, `differential` and `generate` share.
#[derive(clap::Args)]
#[command(mut_arg("assignments", |set| set.help(SET)))]
pub(super) struct ProcessOptions {
    /// A name such as 'p p > e+ e- j'; photon-2 to photon-5, higgs-2 or higgs-3; or a process file
    process: PathBuf,

    /// The last order in alpha_s; at lo a process file needs only its Born term
    #[arg(long, value_enum, default_value = "nlo")]
    order: Order,

    /// sqrt(s), or the energy of each beam; the first beam goes along +z
    #[arg(long, value_name = "GEV[,GEV]", value_parser = energies)]
    energy: Option<Energies>,

    /// An LHAPDF 6 set in LHAPDF_DATA_PATH, or its folder; it brings its own alpha_s
    #[arg(long, value_name = "NAME[/MEMBER]")]
    pdf: Option<String>,

    /// The strong coupling at the Z's mass, for a name without hadrons [default: 0.118]
    #[arg(long, value_name = "VALUE")]
    alpha_s_mz: Option<f64>,

    /// The jets that an event needs: anti-kt(r=0.4, pt=30, y=4.5), kt or cambridge likewise,
    /// durham(y=0.01) or jade(y=0.01)
    #[arg(long, value_name = "ALGORITHM")]
    jets: Option<String>,

    /// A cut, such as '66 < mass(e+,e-) < 116'; repeat it for more
    #[arg(long, value_name = "CUT", allow_hyphen_values = true)]
    require: Vec<String>,

    /// The renormalisation scale of each event in GeV, such as ht/2 [default: --mu-f, or one that
    /// suits the process]
    #[arg(long, value_name = "EXPR")]
    mu_r: Option<String>,

    /// The factorisation scale [default: --mu-r]
    #[arg(long, value_name = "EXPR")]
    mu_f: Option<String>,

    #[command(flatten)]
    values: ValueOptions,

    /// Take the loops from this BLHA 2 library
    #[arg(long, value_name = "LIBRARY")]
    loops: Option<PathBuf>,

    /// The technical cut on emissions, up to 1e-4 [default: 1e-11, and 1e-14 for a process whose
    /// terms are text]
    #[arg(long, value_name = "SIZE")]
    cut: Option<f64>,

    /// Read flags from this RON file; those of the command line win
    #[arg(long, value_name = "FILE")]
    card: Option<PathBuf>,
}

const SET: &str = "Give a parameter a value; a name has mz, wz, mw, ww, mh, gf, mb, and CKM \
                   elements such as vus";

/// The value of `--energy`, which clap must not take for a flag that is repeated.
pub(crate) type Energies = Vec<f64>;

pub(crate) fn energies(text: &str) -> Result<Energies, String> {
    let all: Result<_, _> = text.split(',').map(|word| word.trim().parse()).collect();
    all.map_err(|_| "give a number of GeV, or two with a comma between them".to_owned())
}

impl ProcessOptions {
    pub(super) fn open(self) -> Result<(Subject, Choices), Failure> {
        let (subject, mut choices) = (Subject::open(&self.process)?, Choices::default());
        warn(subject.text().iter().flat_map(|process| process.warnings()));
        choices.is_leading_order = self.order == Order::Lo;
        choices.energy = self.energy.unwrap_or_default();
        (choices.pdf, choices.alpha_s_mz) = (self.pdf, self.alpha_s_mz);
        (choices.jets, choices.require) = (self.jets, self.require);
        (choices.mu_r, choices.mu_f) = (self.mu_r, self.mu_f);
        (choices.values, choices.loops, choices.cut) =
            (self.values.values()?, self.loops, self.cut);
        Ok((subject, choices))
    }
}
