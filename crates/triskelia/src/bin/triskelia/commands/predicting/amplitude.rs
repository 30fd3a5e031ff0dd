//! `amplitude`.

use std::path::PathBuf;

use triskelia::amplitude::{self, Choices, MatrixElement};

use super::limits::Order;
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::problem::ValueOptions;
use crate::options::threads::Threads;
use crate::output::{Output, warn};
use crate::progress::Bar;
use crate::source::Source;

/// Give the squared matrix element of one partonic channel, at tree level or with its loop
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  triskelia amplitude 'u d~ > e+ ve g' --point docs/examples/w-jet.txt --order nlo"
)]
#[command(mut_arg("assignments", |set| set.help(SET)))]
pub(crate) struct Arguments {
    /// One channel, as in 'u d~ > e+ ve g' or 'e+ e- > u u~ g / z'
    process: String,

    /// A row E px py pz in GeV for each particle, in the order of the process; a blank line starts
    /// another point
    #[arg(long, value_name = "FILE")]
    point: PathBuf,

    /// The Born term alone, or the one-loop term too
    #[arg(long, value_enum, default_value = "lo")]
    order: Order,

    /// The strong coupling at the renormalisation scale
    #[arg(long, value_name = "VALUE", default_value_t = Choices::default().alpha_s)]
    alpha_s: f64,

    /// The renormalisation scale [default: mz]
    #[arg(long, value_name = "GEV")]
    mu_r: Option<f64>,

    /// A BLHA 2 library that gives the loop, in place of the built-in engine
    #[arg(long, value_name = "LIBRARY")]
    loops: Option<PathBuf>,

    #[command(flatten)]
    values: ValueOptions,

    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    threads: Threads,
}

const SET: &str = "Change mz, wz, mw, ww, mh, gf, mb, or a CKM element such as vus";

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut choices = Choices::default();
        (choices.values, choices.alpha_s, choices.mu_r) =
            (self.values.values()?, self.alpha_s, self.mu_r);
        choices.loops = amplitude::loops(self.order == Order::Nlo, self.loops.as_deref())?;
        let element = MatrixElement::new(&self.process, &choices)?;
        let (file, mut notes) = (Source::file(&self.point)?, Vec::new());
        let values =
            self.threads.run(|| element.evaluate_file(&file, &mut notes, &Bar::new("points")));
        warn(notes);
        self.output.write_text(&match self.format {
            Format::Text => amplitude::to_text(&element, &values?),
            Format::Json => format!("{}\n", amplitude::to_json(&element, &values?)),
        })
    }
}
