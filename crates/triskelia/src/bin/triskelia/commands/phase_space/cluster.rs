//! `triskelia cluster`.

use std::path::PathBuf;

use triskelia::events::{self, Clustered, Clustering, EventFile, Selector};
use triskelia::integrals::Sectors;
use triskelia::{Failure, lambda};

use crate::options::format::Format;
use crate::options::lambda::LambdaFlag;
use crate::options::point::Tolerance;
use crate::options::series::SectorOptions;
use crate::output::{Output, note};
use crate::progress::Bar;

/// Cluster three partons of an event to two protojets, and write the point that results
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    printf '1 5 3 4 0\\n2 4 0 -4 0\\n3 3 -3 0 0\\n' | triskelia cluster -\n  \
    triskelia cluster docs/examples/events.lhe --all --ijk q,g,g --legs q~")]
pub(crate) struct Arguments {
    /// Plain tables, a Les Houches event file or HepMC text, gzipped or not, or - for standard input
    file: PathBuf,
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
}

fn triple(word: &str) -> Result<[Selector; 3], String> {
    let selectors = word.split(',').map(str::parse).collect::<Result<Vec<_>, _>>()?;
    selectors
        .try_into()
        .map_err(|_| "give three, for i, j and k, such as 4,7,5 or q,g,q~".to_owned())
}
