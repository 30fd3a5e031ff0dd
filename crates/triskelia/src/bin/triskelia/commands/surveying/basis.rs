//! `triskelia basis`.

use itertools::Itertools;
use serde_json::{Value, json};
use triskelia::basis::{self, CensusRow, CutBasis, JETS, MAX_RANK, MasterSet, SquareBasis};
use triskelia::diagrams::{Centre, Skeleton, Triskelion};
use triskelia::field::PrimeField;
use triskelia::reduction::survey::{MAX_CENSUS_DENOMINATORS, Survey};
use triskelia::{Reducer, Warning};

use super::columns::{columns, yes_or_no};
use super::setup::{Report, Setup};
use crate::failure::Failure;
use crate::options::format::{CENTRES, one_of};
use crate::output::warn;
use crate::progress::Bar;

/// The most distinct propagators of a master.
const MOST_PROPAGATORS: usize = 4;

/// List the monomials that the numerators of a master integrand use
#[derive(clap::Args)]
#[command(mut_arg("class", |class| class.hide(true)))]
#[command(after_help = "Examples:\n  triskelia basis '(1|2,1)' --massive 1,3 --centre none\n  \
    triskelia basis --minimal --jets 3")]
pub(crate) struct Arguments {
    /// A triskelion of up to four denominators, as (nj|ni,nk)
    #[arg(required_unless_present_any = ["census", "minimal"])]
    triskelion: Option<Skeleton>,
    /// The massive legs: j's are numbered first, then i's, then k's, each from the tip inwards
    #[arg(long, value_name = "LEGS", value_delimiter = ',')]
    massive: Vec<usize>,
    /// The leg at the central vertex
    #[arg(long, value_name = "LEG", default_value = "massive")]
    #[arg(value_parser = one_of(CENTRES))]
    centre: Centre,
    /// Instead, decompose triskelia of 5 to N denominators and count their coefficients
    #[arg(long, value_name = "N", conflicts_with_all = ["triskelion", "massive", "centre"])]
    #[arg(value_parser = clap::value_parser!(u8).range(5..=MAX_CENSUS_DENOMINATORS as i64))]
    census: Option<u8>,
    /// Up to this many denominators, the census takes every choice of masses
    #[arg(long, value_name = "N", default_value_t = 5, conflicts_with = "triskelion")]
    exhaustive: usize,
    /// Beyond that, how many choices of masses it takes for each skeleton
    #[arg(long, value_name = "COUNT", default_value_t = 6, conflicts_with = "triskelion")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    per_skeleton: u32,
    /// Instead, count the masters of the true basis that a squared amplitude can have
    #[arg(long)]
    #[arg(conflicts_with_all = ["triskelion", "massive", "centre", "census", "exhaustive", "per_skeleton"])]
    minimal: bool,
    /// With --minimal, also list the masters, for these numbers of jets [default: count for 2,3,4]
    #[arg(long, value_name = "N", value_delimiter = ',', requires = "minimal")]
    #[arg(conflicts_with_all = ["triskelion", "census"])]
    #[arg(value_parser = clap::value_parser!(u32).range(i64::from(*JETS.start())..=i64::from(*JETS.end())))]
    jets: Vec<u32>,
    /// With --minimal, the degree of the numerators in the invariants [default: jets + 1]
    #[arg(long, value_name = "N", requires = "minimal")]
    #[arg(conflicts_with_all = ["triskelion", "census"])]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=i64::from(MAX_RANK)))]
    rank: Option<u32>,
    #[command(flatten)]
    setup: Setup,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        if self.minimal {
            return self.setup.reduce(|reducer, field, seed| self.minimal(reducer, field, seed));
        }
        self.setup.run(|survey| match self.triskelion {
            Some(skeleton) => self.basis(&survey, skeleton),
            None => self.census(&survey),
        })
    }

    fn basis(&self, survey: &Survey<'_>, skeleton: Skeleton) -> Result<Report, Failure> {
        let CutBasis { triskelion, denominators, scalar, complete, .. } =
            basis::of_triskelion(survey, skeleton, &self.massive, self.centre)?;
        let massive = self.massive.iter().sorted().dedup().join(",");
        let text = format!(
            "{skeleton}, massive legs: {}, centre: {}\ndenominators   {}\nnumerator 1    {}\n\
             any numerator  {}\n",
            if massive.is_empty() { "none" } else { &massive },
            self.centre,
            denominators.join(" "),
            list(&scalar),
            complete.as_deref().map_or_else(|| "unbounded: the cut is not finite".to_owned(), list),
        );
        let mut json = description(&triskelion);
        json["format"] = 1.into();
        json["denominators"] = denominators.into();
        json["scalar"] = scalar.into();
        json["complete"] = complete.into();
        Ok(Report { text, json })
    }

    fn census(&self, survey: &Survey<'_>) -> Result<Report, Failure> {
        let (largest, bar) = (self.census.unwrap_or(0).into(), Bar::new("triskelia"));
        let found =
            basis::census(survey, largest, self.exhaustive, self.per_skeleton as usize, &bar)?;
        let line = |row: &CensusRow| {
            let most = |cut: usize| row.most_coefficients.get(&cut).copied().unwrap_or(0);
            let sizes = [row.denominators, row.decomposed, row.configurations as usize];
            let most = [most(4), most(3), most(2), most(1).max(most(0))];
            let counts =
                sizes.into_iter().chain(most).chain([row.cuts, row.cuts_with_new_monomials]);
            counts.map(|count| count.to_string()).chain([yes_or_no(row.r_independent)]).collect()
        };
        let row = |row: &CensusRow| {
            json!({
                "denominators": row.denominators,
                "decomposed": row.decomposed,
                "configurations": row.configurations,
                "most_coefficients": row.most_coefficients,
                "cuts": row.cuts,
                "cuts_with_new_monomials": row.cuts_with_new_monomials,
                "r_independent": row.r_independent,
            })
        };
        let cut = |(cut, monomials): &(Triskelion, Vec<String>)| {
            let mut cut = description(cut);
            cut["scalar"] = monomials.clone().into();
            cut
        };
        let headings =
            ["n", "decomposed", "of", "on 4", "on 3", "on 2", "on fewer", "cuts", "new", "r-free"];
        let table = columns(&headings, &found.rows.iter().map(line).collect_vec());
        let mut unions =
            found.unions.iter().map(|(size, all)| format!("on {size}, {}\n", list(all)));
        let (rows, cuts) =
            (found.rows.iter().map(row).collect_vec(), found.cuts.iter().map(cut).collect_vec());
        Ok(Report {
            text: format!("{table}\n{}", unions.join("")),
            json: json!({ "format": 1, "rows": rows, "cuts": cuts }),
        })
    }

    fn minimal(&self, reducer: &Reducer, field: PrimeField, seed: u64) -> Result<Report, Failure> {
        let bar = Bar::new("cuts");
        let jets = JETS.filter(|jets| self.jets.is_empty() || self.jets.contains(jets));
        let found = |jets| basis::of_squares(reducer, jets, self.rank, field, seed, &bar);
        let bases: Vec<SquareBasis> = jets.map(found).try_collect()?;
        let caveats = bases.iter().flat_map(|basis| basis.caveats.clone()).dedup();
        warn(caveats.map(Warning::NotUnique));
        if self.setup.wants_json() {
            let bases = bases.iter().map(square_json).collect_vec();
            return Ok(Report {
                text: String::new(),
                json: json!({ "format": 1, "bases": bases }),
            });
        }
        let line = |basis: &SquareBasis| {
            let by_size = (0..=MOST_PROPAGATORS).map(|size| match basis.count(size) {
                (0, _) => "-".to_owned(),
                (sets, masters) => format!("{masters} ({sets})"),
            });
            let sizes = [basis.jets as usize, basis.rank as usize, basis.total()];
            sizes.iter().map(usize::to_string).chain(by_size).collect()
        };
        let headings = ["jets", "rank", "masters", "on 0", "on 1", "on 2", "on 3", "on 4"];
        let mut text = columns(&headings, &bases.iter().map(line).collect_vec());
        for basis in bases.iter().filter(|_| !self.jets.is_empty()) {
            for MasterSet { propagators, masters, .. } in &basis.sets {
                let set = if propagators.is_empty() {
                    "no propagator".into()
                } else {
                    propagators.join(" ")
                };
                text += &format!("\n{} jets, {set}: {}\n", basis.jets, masters.len());
                text.extend(masters.iter().map(|master| format!("  {master}\n")));
            }
        }
        Ok(Report { text, json: Value::Null })
    }
}

fn square_json(basis: &SquareBasis) -> Value {
    let set = |set: &MasterSet| {
        let masters = set.masters.iter().map(ToString::to_string).collect_vec();
        json!({ "propagators": set.propagators, "count": masters.len(), "masters": masters })
    };
    let sets = basis.sets.iter().map(set).collect_vec();
    json!({ "jets": basis.jets, "rank": basis.rank, "count": basis.total(), "sets": sets })
}

fn list(names: &[String]) -> String {
    format!("{}: {}", names.len(), names.join(" "))
}

fn description(triskelion: &Triskelion) -> Value {
    let Skeleton { j, i, k } = triskelion.skeleton();
    json!({
        "skeleton": [j, i, k],
        "massive": triskelion.massive(),
        "centre": triskelion.centre().to_string(),
    })
}
