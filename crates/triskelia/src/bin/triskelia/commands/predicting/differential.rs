//! `differential`.

use std::io::{self, Write};
use std::path::PathBuf;

use triskelia::collisions::{self, Input, Visit, Weighed, Weighing};

use super::limits::count;
use super::setup::ProcessOptions;
use crate::failure::Failure;
use crate::options::format::Format;
use crate::options::lambda::LambdaFlag;
use crate::options::point::{self, Tolerance};
use crate::options::series::SeriesOptions;
use crate::options::threads::Threads;
use crate::output::{Output, warn};
use crate::progress::Bar;

/// Give the Born, one-loop and real terms and the weight of sets of jets, and check that their
/// poles cancel
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    triskelia differential photon-3 --point docs/examples/dalitz-point.txt\n  \
    triskelia differential 'p p > e+ ve j' --point docs/examples/w-jet.txt --energy 13000 \
    --pdf docs/examples/pdfs/ToyNotAFit")]
#[command(mut_arg("table", |table| table.hide(true)))]
#[command(mut_arg("precision", |precision| precision.help(PRECISION)))]
pub(crate) struct Arguments {
    /// Points, rows E px py pz in the order of the name, or Les Houches or HepMC events; FILE#7 is
    /// the seventh. A built-in process or a process file takes any frame and any units
    #[arg(long, value_name = "FILE")]
    point: PathBuf,

    #[command(flatten)]
    process: ProcessOptions,

    /// Give the weight with this strong coupling at the renormalisation scale [default for a name:
    /// the one that runs]
    #[arg(long, value_name = "VALUE")]
    alpha_s: Option<f64>,

    /// Sample this many nodes of each antenna, in the place of a precision, so that weights are
    /// smooth in the parameters
    #[arg(long, value_name = "N", value_parser = count)]
    nodes: Option<u64>,

    /// Picks the nodes of weights that are sampled [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    #[command(flatten)]
    tolerance: Tolerance,

    #[command(flatten)]
    series: SeriesOptions,

    #[command(flatten)]
    lambda: LambdaFlag,

    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    #[command(flatten)]
    output: Output,

    #[command(flatten)]
    threads: Threads,
}

const PRECISION: &str = "The relative error of the weight, or without one of the series [default: \
                         1e-3; 1e-6 for one series, or 1e-4 in sharp sectors]";

impl Arguments {
    pub(super) fn run(self) -> Result<(), Failure> {
        let ((subject, mut choices), series) = (self.process.open()?, self.series.choices()?);
        if !series.tables.is_empty() {
            return Err(Failure::input(
                "--table is for one antenna, and a weight has one for each pair of jets",
            ));
        }
        (choices.sectors, choices.lambda) = (self.series.sectors.stated()?, self.lambda.spelling);
        let mut weighing = Weighing::default();
        (weighing.alpha_s, weighing.nodes, weighing.seed) = (self.alpha_s, self.nodes, self.seed);
        (weighing.precision, weighing.time) = (self.series.precision, series.goal.time);
        weighing.tolerance = self.tolerance.tolerance;
        weighing.masters = series.masters.then_some(series.reduction);

        let (input, bar) = (Input::File(self.point), Bar::new("cells"));
        let (output, format) = (&self.output, self.format);
        let write = |writer: &mut dyn Write| {
            let (mut listing, tell) =
                (Listing { writer, format, is_open: false }, &mut |it: &str| warn([it]));
            let each = &mut |visit| listing.add(visit).map_err(|error| output.failure(&error));
            let verdict = collisions::differential(
                (&subject, &choices),
                (&input, &weighing),
                tell,
                &bar,
                each,
            )?;
            listing.finish().map(|()| verdict).map_err(|error| output.failure(&error))
        };
        self.threads.run(|| output.stream(write))?.require_all()
    }
}

/// One result, or a list that is written as it grows.
struct Listing<'a> {
    writer: &'a mut dyn Write,
    format: Format,
    is_open: bool,
}

impl Listing<'_> {
    fn add(&mut self, Visit { label, is_only, outcome, .. }: Visit<Weighed>) -> io::Result<()> {
        let Ok(weighed) = outcome else { return Ok(()) };
        if is_only {
            weighed.point.iter().for_each(point::announce_move);
            return match self.format {
                Format::Text => write!(self.writer, "{weighed}"),
                Format::Json => writeln!(self.writer, "{}", weighed.to_json(None)),
            };
        }
        let (before, entry) = match (self.format, std::mem::replace(&mut self.is_open, true)) {
            (Format::Text, false) => (weighed.header(), weighed.row(&label)),
            (Format::Text, true) => (String::new(), weighed.row(&label)),
            (Format::Json, is_open) => {
                let before = if is_open { ",\n" } else { "{\"format\": 1, \"results\": [\n" };
                (before.to_owned(), weighed.to_json(Some(&label)).to_string())
            }
        };
        write!(self.writer, "{before}{entry}")
    }

    fn finish(self) -> io::Result<()> {
        let is_json = self.is_open && self.format == Format::Json;
        if is_json { self.writer.write_all(b"\n]}\n") } else { Ok(()) }
    }
}
