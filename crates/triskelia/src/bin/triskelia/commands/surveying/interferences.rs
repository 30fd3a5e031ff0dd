//! `triskelia interferences`.

use itertools::Itertools;
use serde_json::{Value, json};
use triskelia::reduction::survey::{Interferences, MAX_SAMPLED_LEGS, Survey, interference_cases};

use super::columns::{columns, yes_or_no};
use super::setup::{MassOptions, Report, Setup};
use crate::failure::Failure;
use crate::progress::Bar;

/// Decompose the products of two diagrams, and report the worst that is left
#[derive(clap::Args)]
#[command(mut_arg("class", |class| class.hide(true)))]
#[command(after_help = "Example:\n  triskelia interferences --legs 1,2,3")]
pub(crate) struct Arguments {
    /// The numbers of legs besides i, j and k
    #[arg(long, value_name = "N", required = true, value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MAX_SAMPLED_LEGS as i64))]
    legs: Vec<u8>,
    /// The massive legs [default: one row with none, and one with all]
    #[arg(long, value_name = "LEGS", value_delimiter = ',')]
    massive: Vec<usize>,
    /// Take this many random pairs [default: every pair up to four legs, and beyond that 100]
    #[arg(long, value_name = "PAIRS")]
    sample: Option<usize>,
    #[command(flatten)]
    masses: MassOptions,
    #[command(flatten)]
    setup: Setup,
}

struct Row {
    massive: Vec<bool>,
    sample: Option<usize>,
    found: Interferences,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        self.setup.run(|mut survey: Survey<'_>| {
            survey.masses = self.masses.propagator_masses;
            let bar = Bar::new("products");
            let row = |(massive, sample): (Vec<bool>, _)| {
                Ok(Row { found: survey.interferences(&massive, sample, &bar)?, massive, sample })
            };
            let legs = self.legs.iter().map(|&legs| usize::from(legs)).collect_vec();
            let cases = interference_cases(&legs, &self.massive, self.sample)?;
            let rows = cases.into_iter().map(row).collect::<Result<Vec<_>, Failure>>()?;
            let json = json!({
                "format": 1,
                "propagator_masses": survey.masses.to_string(),
                "rows": rows.iter().map(Row::json).collect_vec(),
            });
            Ok(Report { text: text(&rows), json })
        })
    }
}

impl Row {
    fn massive_legs(&self) -> String {
        match self.massive.iter().all_equal_value() {
            Ok(true) => "all".to_owned(),
            Ok(false) => "none".to_owned(),
            Err(_) => self.massive.iter().positions(|&massive| massive).map(|n| n + 1).join(","),
        }
    }

    fn power(&self, variable: usize) -> u32 {
        self.found.powers.get(variable).copied().unwrap_or(0)
    }

    fn unreduced(&self) -> impl Iterator<Item = Vec<String>> {
        self.found.unreduced.iter().map(|set| set.iter().map(ToString::to_string).collect())
    }

    fn cells(&self) -> Vec<String> {
        let found = &self.found;
        let pairs = self.sample.map_or_else(|| "all".to_owned(), |count| count.to_string());
        let counts = [found.products, found.denominators, found.with_auxiliary];
        let counts = counts.into_iter().chain([found.auxiliary_gain, found.auxiliary_power]);
        ([self.massive.len().to_string(), self.massive_legs(), pairs].into_iter())
            .chain(counts.map(|count| count.to_string()))
            .chain([0, 1].map(|variable| self.power(variable).to_string()))
            .chain([yes_or_no(!found.r_dependent)])
            .collect()
    }

    fn json(&self) -> Value {
        json!({
            "massive": self.massive,
            "sample": self.sample,
            "products": self.found.products,
            "denominators": self.found.denominators,
            "gain_sik": self.found.with_auxiliary,
            "sik_gained": self.found.auxiliary_gain,
            "sik": self.found.auxiliary_power,
            "lam": self.power(0),
            "tau": self.power(1),
            "r_independent": !self.found.r_dependent,
            "unreduced": self.unreduced().collect_vec(),
        })
    }
}

fn text(rows: &[Row]) -> String {
    let headings = [
        "legs",
        "massive",
        "pairs",
        "products",
        "denominators",
        "gain 1/s_ik",
        "gained",
        "1/s_ik",
        "lam",
        "tau",
        "r-free",
    ];
    let table = columns(&headings, &rows.iter().map(Row::cells).collect_vec());
    let sets = rows.iter().flat_map(|row| {
        let case = format!("{} legs, massive: {}", row.massive.len(), row.massive_legs());
        row.unreduced().map(move |set| format!("not reduced ({case}): {}\n", set.join(" ")))
    });
    std::iter::once(table).chain(sets).collect()
}
