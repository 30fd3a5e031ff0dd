//! `triskelia point`.

use std::path::{Path, PathBuf};

use triskelia::Failure;
use triskelia::events::PointFormat::{Json, Ron, Table};
use triskelia::events::{PointField, PointFormat, RandomPoints, exact_points};
use triskelia::field::PrimeField;
use triskelia::points::PointFiles;

use crate::commands::reducing::shared::Commentary;
use crate::options::format::one_of;
use crate::options::point::Tolerance;
use crate::output::Output;
use crate::progress::Bar;

/// The most legs of a random point.
const MAX_LEGS: i64 = 40;

/// Write random points, as a file that --point reads
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  triskelia point --legs 4 --massive 1,3 --field rational\n  \
    triskelia point --legs 4 --mass 1=125 --field decimal --count 100")]
pub(crate) struct Arguments {
    /// The number of legs besides the two protojets
    #[arg(long, value_name = "N", required_unless_present = "from")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MAX_LEGS))]
    legs: Option<u8>,
    /// The legs that have a mass
    #[arg(long, value_name = "LEGS", value_delimiter = ',')]
    massive: Vec<usize>,
    /// An odd prime, `rational` for a physical point of small integers, or `decimal` for one of
    /// 16 digits, flat in phase space
    #[arg(long, value_name = "decimal|rational|PRIME", default_value = "275604541")]
    #[arg(value_parser = field)]
    field: PointField,
    /// Massive legs of a decimal point with their masses, such as 3=173,4=173
    #[arg(long, value_name = "LEG=MASS", value_delimiter = ',', value_parser = mass)]
    mass: Vec<(usize, f64)>,
    /// The total energy of a decimal point [default: the mass of a leg that decays, or 1000]
    #[arg(long, value_name = "E")]
    energy: Option<f64>,
    /// The incoming legs of a physical point [default: 1 if it is massive, otherwise 1,2]
    #[arg(long, value_name = "LEGS", value_delimiter = ',')]
    incoming: Vec<usize>,
    /// Leave out the protojets, for the one-loop class (not with --field rational)
    #[arg(long)]
    legs_only: bool,
    /// How many points to write [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// The seed of the random numbers
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Instead, check the points of this file and write the exact ones that they stand for
    #[arg(long, value_name = "paper|FILE")]
    #[arg(conflicts_with_all = ["legs", "massive", "field", "incoming", "legs_only", "seed"])]
    #[arg(conflicts_with_all = ["mass", "energy", "count"])]
    from: Option<PathBuf>,
    #[command(flatten)]
    tolerance: Tolerance,
    /// How to write the points [default: table with --count or --field decimal, otherwise ron]
    #[arg(long, value_parser = one_of(&[("ron", Ron), ("table|text", Table), ("json", Json)]))]
    format: Option<PointFormat>,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let is_table = self.count.is_some() || self.field == PointField::Decimal;
        let format = self.format.unwrap_or(if is_table { Table } else { Ron });
        if let Some(source) = &self.from {
            return self.restate(source, format);
        }
        let mut points = RandomPoints::new(self.legs.unwrap_or(0).into(), self.field);
        (points.massive, points.masses, points.energy) = (self.massive, self.mass, self.energy);
        (points.incoming, points.legs_only, points.seed) =
            (self.incoming, self.legs_only, self.seed);
        self.output.stream(|writer| {
            points.write(self.count.unwrap_or(1), format, &Bar::new("points"), |text| {
                writer.write_all(text.as_bytes()).map_err(|error| self.output.failure(&error))
            })
        })
    }

    fn restate(&self, source: &Path, format: PointFormat) -> Result<(), Failure> {
        let points = PointFiles::new([source], self.tolerance.tolerance);
        let (mut commentary, mut written) = (Commentary::default(), 0);
        self.output.stream(|writer| {
            exact_points(&points, &Bar::new("points"), |visit| {
                let Some((_, point)) = commentary.accept(visit)? else { return Ok(()) };
                let text = format.text(&point, written);
                written += 1;
                writer.write_all(text.as_bytes()).map_err(|error| self.output.failure(&error))
            })?;
            if written == 0 { commentary.conclude() } else { Ok(()) }
        })?;
        commentary.conclude()
    }
}

fn field(word: &str) -> Result<PointField, String> {
    if word.eq_ignore_ascii_case("rational") {
        return Ok(PointField::Rational);
    } else if word.eq_ignore_ascii_case("decimal") {
        return Ok(PointField::Decimal);
    }
    let prime =
        word.parse().map_err(|_| "it must be `decimal`, `rational` or a prime below 2^63")?;
    PrimeField::new(prime).map(PointField::Prime).map_err(|error| error.to_string())
}

fn mass(word: &str) -> Result<(usize, f64), &'static str> {
    let (leg, mass) = word.split_once('=').unwrap_or_default();
    let mass = mass.trim().parse().ok().filter(|mass: &f64| mass.is_finite() && *mass > 0.0);
    leg.trim().parse().ok().zip(mass).ok_or("write a leg and its positive mass, such as 3=173")
}
