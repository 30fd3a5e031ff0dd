//! `groebner`: the reduced Gröbner basis of a polynomial system.

use std::io::{self, Write};
use std::path::PathBuf;

use itertools::Itertools;
use triskelia::Source;
use triskelia::systems::{self, GroebnerBasis};

use crate::failure::Failure;
use crate::options::backend::BackendOptions;
use crate::options::format::Format;
use crate::output::{Output, note};
use crate::progress::Bar;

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

    /// A system in the input format, or an object whose `basis` lists the polynomials
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    backend: BackendOptions,

    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let (source, backend) = (Source::file(&self.file)?, self.backend.open()?);
        let clock = Bar::new("bases");
        let basis = systems::groebner_basis(&source, self.eliminate, &*backend)?;
        drop(clock);
        if !basis.is_confirmed {
            note(
                "note: the native backend gave no basis in time, so this one is only partly checked",
            );
        }
        self.output.write(|writer| match self.format {
            Format::Text => write_text(writer, &basis),
            Format::Json => self.write_json(writer, &basis),
        })
    }

    fn write_json(&self, writer: &mut dyn Write, basis: &GroebnerBasis) -> io::Result<()> {
        let object = serde_json::json!({
            "format": 1,
            "field": basis.ring.field().prime().to_string(),
            "variables": basis.variables,
            "eliminate": self.eliminate,
            "basis": basis.texts().collect_vec(),
        });
        writeln!(writer, "{object:#}")
    }
}

fn write_text(writer: &mut dyn Write, basis: &GroebnerBasis) -> io::Result<()> {
    // The zero ideal has an empty basis, but a system needs a polynomial.
    let texts = basis.texts().pad_using(1, |_| "0".to_owned()).format(",\n");
    writeln!(writer, "{}\n{}\n{texts}", basis.variables.join(","), basis.ring.field().prime())
}
