//! `triskelia survey`.

use std::cmp::Reverse;

use itertools::Itertools;
use serde_json::{Map, Value, json};
use triskelia::reduction::survey::{Family, Row, families};

use super::columns::{columns, yes_or_no};
use super::setup::{MassOptions, Report, Setup};
use crate::failure::Failure;
use crate::progress::Bar;

/// Find the identity of every configuration with N denominators: the paper's Tables I and II
///
/// With more denominators than a master integrand has, the numerator is 1 and the cofactors are
/// described. Otherwise each variable of the emission is a numerator in turn, and the remainders
/// are described.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  triskelia survey 5")]
pub(crate) struct Arguments {
    /// The number of denominators: 5 for Table I, 4 for Table II
    #[arg(value_name = "N")]
    denominators: usize,
    /// Survey only this row of the table, such as '(2|2,1)'; the flag may be repeated
    #[arg(long, value_name = "ROW")]
    only: Vec<String>,
    /// Take at most this many configurations of each row, chosen by --seed
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    sample: Option<u32>,
    #[command(flatten)]
    masses: MassOptions,
    #[command(flatten)]
    setup: Setup,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<(), Failure> {
        self.setup.run(|mut survey| {
            survey.masses = self.masses.propagator_masses;
            let sample = self.sample.map(|count| count as usize);
            let chosen = survey.chosen(self.denominators, &self.only, sample)?;
            let rows = survey.run_on(chosen, &Bar::new("configurations"))?;
            // Powers are reported for the variables outside the first block, which come last.
            let mut variables = survey.class.variables();
            let powers = rows.first().map_or(0, |row| row.finding.powers.len());
            variables.drain(..variables.len() - powers);
            let listed = if self.setup.wants_json() { &rows[..] } else { &[] };
            let json = json!({
                "format": 1,
                "class": survey.class.name(),
                "propagator_masses": survey.masses.to_string(),
                "rows": listed.iter().map(|row| json(row, &variables)).collect_vec(),
            });
            Ok(Report { text: text(families(&rows), &variables), json })
        })
    }
}

fn json(Row { configuration, finding, .. }: &Row, variables: &[String]) -> Value {
    let denominators = configuration.denominators.iter().map(ToString::to_string).collect_vec();
    let powers: Map<String, Value> =
        variables.iter().cloned().zip(finding.powers.iter().map(|&power| power.into())).collect();
    let mut row = json!({
        "skeleton": configuration.skeleton,
        "massive": configuration.massive,
        "centre": configuration.centre.to_string(),
        "denominators": denominators,
        "reduces": finding.reduces,
        "r_independent": finding.r_independent,
        "degree": finding.degree,
    });
    if let Some(free) = finding.cofactors_r_independent {
        row["cofactors_r_independent"] = free.into();
        row["points"] = finding.points.into();
    }
    // A variable that is named like one of the keys above is found under `powers` alone.
    for (variable, power) in &powers {
        if row.get(variable).is_none() {
            row[variable] = power.clone();
        }
    }
    row["powers"] = powers.into();
    row
}

fn text(mut families: Vec<Family>, variables: &[String]) -> String {
    let on_masters = families.iter().any(|family| family.cofactors_r_independent.is_some());
    let verdict = if on_masters { "finite cut" } else { "reduces" };
    let mut headings = vec!["diagram", "cases", verdict, "r-indep.", "mass-indep."];
    headings.extend(variables.iter().map(String::as_str).chain(["degree"]));
    if on_masters {
        headings.extend(["r-indep. cofactors", "points"]);
        // The order of the paper's Table II.
        families
            .sort_by_key(|family| Reverse((family.cofactors_r_independent, family.name.clone())));
    }
    let cells = |family: &Family| {
        let mut cells = vec![family.name.clone(), family.configurations.to_string()];
        cells
            .extend([family.reduces, family.r_independent, family.mass_independent].map(yes_or_no));
        cells.extend(family.powers.iter().chain([&family.degree]).map(ToString::to_string));
        if let Some(free) = family.cofactors_r_independent {
            let points = family.points.iter().join(",");
            cells
                .extend([yes_or_no(free), if points.is_empty() { "-".to_owned() } else { points }]);
        }
        cells
    };
    columns(&headings, &families.iter().map(cells).collect_vec())
}
