//! `triskelia cluster`.

use std::io::Write;
use std::path::PathBuf;

use triskelia::collisions::{self, Choices, Input, Subject, Visit};
use triskelia::events::{self, Clustered, Clustering, EventFile, Selector};
use triskelia::integrals::Sectors;
use triskelia::{Failure, lambda};

use crate::commands::predicting::{Energies, energies};
use crate::options::format::Format;
use crate::options::lambda::LambdaFlag;
use crate::options::point::Tolerance;
use crate::options::series::SectorOptions;
use crate::options::threads::Threads;
use crate::output::{Output, note, warn};
use crate::progress::Bar;

/// Cluster three partons of an event to two protojets, and write the point that results
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    printf '1 5 3 4 0\\n2 4 0 -4 0\\n3 3 -3 0 0\\n' | triskelia cluster -\n  \
    triskelia cluster docs/examples/events.lhe --all --ijk q,g,g --legs q~")]
pub(crate) struct Arguments {
    /// Plain tables, a Les Houches event file or HepMC text, gzipped or not, or - for standard input
    file: PathBuf,
    /// Give the jets that the weight of this name or built-in process belongs to, with the beams'
    /// antennae and by default smooth sectors; rows are in the order of the name, and then the emission
    #[arg(long, value_name = "NAME")]
    #[arg(conflicts_with_all = ["algorithm", "partons", "ijk", "legs", "incoming", "light_flavours"])]
    process: Option<PathBuf>,
    /// Each beam's energy, for a lepton and a hadron in a file that does not give them
    #[arg(long, value_name = "GEV[,GEV]", value_parser = energies, requires = "process")]
    energy: Option<Energies>,
    /// Draws the sector of each event of a --process [default: 0]
    #[arg(long, value_name = "S", requires = "process")]
    seed: Option<u64>,
    /// Give the jets of every sector, each with its share, in the place of one that is drawn
    #[arg(long, requires = "process", conflicts_with = "seed")]
    shares: bool,
    /// The jet algorithm
    #[arg(long, value_enum, default_value_t = Algorithm::Antenna)]
    algorithm: Algorithm,
    #[command(flatten)]
    lambda: LambdaFlag,
    #[command(flatten)]
    sectors: SectorOptions,
    /// Which event of the file, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    event: u64,
    /// Cluster every event, one after another; in JSON, one to a line
    #[arg(long, conflicts_with = "event")]
    all: bool,
    /// The rows that may be clustered [default: massless outgoing ones; quarks and gluons only,
    /// where the file says]
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    partons: Vec<String>,
    /// What i, j and k must be: each a row, or a flavour such as g, q, q~, u, pdg=4 or any
    #[arg(long, value_name = "I,J,K", value_parser = triple)]
    ijk: Option<[Selector; 3]>,
    /// What the legs 1, 2, … must be, as for --ijk; in:g is an incoming gluon. The rest follow
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    legs: Vec<Selector>,
    /// The incoming rows of a table that does not mark them
    #[arg(long, value_name = "ROWS", value_delimiter = ',')]
    incoming: Vec<String>,
    /// Gluons and the first N of d, u, s, c, b are moved on shell if they have a mass; 0 moves none
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=5))]
    light_flavours: u32,
    #[command(flatten)]
    tolerance: Tolerance,
    /// How to write the result; either is a point that --point reads
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Algorithm {
    /// 3 to 2, on the triple with the least s_ij s_jk / s_ijk
    Antenna,
    /// 2 to 1, on the pair with the least min(E, E')^2 (1 - cos); it loses energy
    Durham,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        if let Some(process) = &self.process {
            return self.for_process(&Subject::open(process)?);
        }
        let mut clustering =
            Clustering::new(self.lambda.spelling.as_deref().unwrap_or(lambda::SYMMETRIC))?;
        clustering.algorithm = match self.algorithm {
            Algorithm::Antenna => events::Algorithm::Antenna,
            Algorithm::Durham => events::Algorithm::Durham,
        };
        clustering.sectors = self.sectors.stated()?.unwrap_or(Sectors::Sharp);
        (clustering.partons, clustering.incoming) = (self.partons, self.incoming);
        (clustering.ijk, clustering.legs) = (self.ijk, self.legs);
        clustering.light_flavours = self.light_flavours;
        clustering.tolerance = self.tolerance.tolerance;

        let (file, tell) = (EventFile::open(&self.file)?, &mut |text: &str| note(text));
        let text = |result: Clustered| match self.format {
            Format::Json => result.to_json(),
            Format::Text => result.to_table() + if self.all { "\n" } else { "" },
        };
        if !self.all {
            return self.output.write_text(&text(clustering.one(file, self.event, tell)?));
        }
        let count = self.output.stream(|writer| {
            clustering.all(file, &Bar::new("bytes"), tell, |result| {
                writer
                    .write_all(text(result).as_bytes())
                    .map_err(|error| self.output.failure(&error))
            })
        });
        count?.require_all()
    }

    fn for_process(&self, subject: &Subject) -> Result<(), Failure> {
        let (mut choices, mut clustering) = (Choices::default(), collisions::Clustering::default());
        (choices.sectors, choices.lambda) = (self.sectors.stated()?, self.lambda.spelling.clone());
        choices.energy = self.energy.clone().unwrap_or_default();
        clustering.seed = (!self.shares).then_some(self.seed.unwrap_or(0));
        clustering.tolerance = self.tolerance.tolerance;
        let file = self.file.clone();
        let input = if self.all { Input::File(file) } else { Input::Numbered(file, self.event) };
        let text = |jets: &collisions::Jets| match self.format {
            Format::Json => jets.to_json(),
            Format::Text => jets.to_table() + if self.all || self.shares { "\n" } else { "" },
        };
        let write = |writer: &mut dyn Write| {
            let mut each = |visit: Visit<Vec<_>>| {
                let all: String = visit.outcome.iter().flatten().map(text).collect();
                writer.write_all(all.as_bytes()).map_err(|error| self.output.failure(&error))
            };
            let (tell, bar) = (&mut |it: &str| warn([it]), Bar::new("events"));
            collisions::cluster((subject, &choices), (&input, clustering), tell, &bar, &mut each)
        };
        Threads::default().run(|| self.output.stream(write))?.require_all()
    }
}

fn triple(word: &str) -> Result<[Selector; 3], String> {
    let selectors = word.split(',').map(str::parse).collect::<Result<Vec<_>, _>>()?;
    selectors
        .try_into()
        .map_err(|_| "give three, for i, j and k, such as 4,7,5 or q,g,q~".to_owned())
}
