//! `groebner`: the reduced Gröbner basis of a polynomial system.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use itertools::Itertools;
use triskelia_algebra::Polynomial;
use triskelia_backend::{BackendError, Module, ReductionBackend};
use triskelia_groebner::Native;
use triskelia_syntax::system::{System, read_system};

use super::scrutiny::{checked_basis, confirm_natively};
use crate::failure::Failure;
use crate::options::backend::{BackendOptions, failure};
use crate::output::{Output, note};
use triskelia::read_text;

/// The least time that the native backend gets to confirm another's basis.
const PATIENCE: Duration = Duration::from_secs(2);

/// Compute the reduced Gröbner basis of a polynomial system over a prime field
///
/// The file is in msolve's input format: the variables on the first line, greatest first, the
/// characteristic on the second, and then polynomials separated by commas. The order is degrevlex.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  printf 't,x,y\\n65521\\nx-t^2, y-t^3' | triskelia groebner - --eliminate 1"
)]
pub(crate) struct Arguments {
    /// The system, or - for standard input
    file: PathBuf,

    /// Make the first K variables a block that outweighs the rest
    #[arg(long, value_name = "K", default_value_t = 0)]
    eliminate: usize,

    /// How to write the basis
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    backend: BackendOptions,

    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A system in the input format
    Text,
    /// An object whose `basis` lists the polynomials
    Json,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let system = read_system(&read_text(&self.file)?, self.eliminate)
            .map_err(|error| Failure::input(error).within(self.file.display()))?;
        let backend = self.backend.open()?;
        let basis = solve(&*backend, &system).map_err(|error| failure(&*backend, error))?;
        let texts = basis.iter().map(|element| system.ring.text(element, &system.variables));
        self.output.write(|writer| match self.format {
            Format::Text => write_text(writer, &system, texts),
            Format::Json => self.write_json(writer, &system, texts.collect()),
        })
    }

    fn write_json(
        &self,
        writer: &mut dyn Write,
        system: &System,
        basis: Vec<String>,
    ) -> io::Result<()> {
        let object = serde_json::json!({
            "format": 1,
            "field": system.ring.field().prime().to_string(),
            "variables": system.variables,
            "eliminate": self.eliminate,
            "basis": basis,
        });
        writeln!(writer, "{object:#}")
    }
}

fn solve(backend: &dyn ReductionBackend, system: &System) -> Result<Vec<Polynomial>, BackendError> {
    let (prime, bound) = (system.ring.field().prime(), backend.prime_bound());
    if prime >= bound {
        return Err(BackendError::UnsupportedPrime { prime, bound });
    }
    let ideal = Module::ideal(system.polynomials.iter().cloned());
    let start = Instant::now();
    let answer = backend.groebner_bases(&system.ring, std::slice::from_ref(&ideal))?;
    let patience = start.elapsed().max(PATIENCE);
    let basis = checked_basis(&system.ring, &system.polynomials, answer)?;
    if backend.name() != Native::new().name()
        && !confirm_natively(system.ring, ideal, &basis, patience)?
    {
        note("note: the native backend gave no basis in time, so this one is only partly checked");
    }
    Ok(basis)
}

fn write_text(
    writer: &mut dyn Write,
    system: &System,
    basis: impl Iterator<Item = String>,
) -> io::Result<()> {
    // The zero ideal has an empty basis, but a system needs a polynomial.
    let basis = basis.pad_using(1, |_| "0".to_owned()).format(",\n");
    writeln!(writer, "{}\n{}\n{basis}", system.variables.join(","), system.ring.field().prime())
}
