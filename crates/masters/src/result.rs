//! A series with what it was found from, as text and as JSON.

use std::fmt;

use itertools::Itertools;
use serde_json::{Value, json};
use triskelia_integrals::{Integral, Order, Sectors, Series, Shortfall};
use triskelia_numbers::text::plus_minus;

use crate::table::{MasterTable, TableSetting, VERSION};

/// One row of the table of masters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MasterSeries {
    /// The master, as valid input.
    pub master: String,
    /// Its coefficient, as valid input.
    pub coefficient: String,
    /// Its integral.
    pub series: Series,
}

/// What `integrate --series` finds. It displays as the command's text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SeriesResult {
    /// The integral, or its real part.
    pub series: Series,
    /// Its imaginary part, if the integrand holds `I`.
    pub imaginary: Option<Series>,
    /// The masters whose sum it is, if they were asked for.
    pub masters: Option<Vec<MasterSeries>>,
    /// How many of them the tables had.
    pub tabulated: usize,
    /// What the numbers are for.
    pub setting: TableSetting,
    /// Why the precision was not reached, if it was not.
    pub shortfall: Option<Shortfall>,
    /// How many times the integrand was evaluated.
    pub nodes: u64,
    pub(crate) is_limited_by_tables: bool,
    pub(crate) cautions: Vec<String>,
}

impl SeriesResult {
    pub(crate) fn new(setting: TableSetting, real: Integral, imaginary: Option<Integral>) -> Self {
        Self {
            series: real.series,
            masters: None,
            tabulated: 0,
            setting,
            shortfall: real.shortfall.or(imaginary.as_ref().and_then(|it| it.shortfall.clone())),
            nodes: real.nodes + imaginary.as_ref().map_or(0, |it| it.nodes),
            imaginary: imaginary.map(|it| it.series),
            is_limited_by_tables: false,
            cautions: Vec::new(),
        }
    }

    /// What the user should be told beside the numbers.
    pub fn warnings(&self) -> Vec<String> {
        let masters = self.masters.iter().flatten().map(|row| &row.series);
        let reached = self.series.precision();
        let short = self.shortfall.as_ref().map(|why| {
            let also = masters.map(Series::precision).reduce(f64::max);
            let also = also.map(|worst| format!(", and the worst master to {worst:.0e}"));
            format!(
                "the precision was not reached, as {why}; the best estimate is good to \
                 {reached:.0e}{}",
                also.unwrap_or_default()
            )
        });
        let tables = self.is_limited_by_tables.then(|| {
            format!(
                "the errors of the table's masters add up to {reached:.0e} of the sum; for more \
                 digits, make the table with a smaller --precision"
            )
        });
        short.into_iter().chain(tables).chain(self.cautions.iter().cloned()).collect()
    }

    /// The masters, for another integrand at the same jets.
    pub fn table(&self) -> Option<MasterTable> {
        let rows =
            self.masters.as_ref()?.iter().map(|row| (row.master.clone(), row.series.clone()));
        Some(MasterTable::new(self.setting.clone(), self.is_resolved(), rows.collect()))
    }

    fn is_resolved(&self) -> bool {
        !matches!(self.shortfall, Some(Shortfall::Unresolved(_)))
    }

    /// The command's JSON. With masters, [`MasterTable::read`] reads it back.
    pub fn to_json(&self) -> Value {
        let TableSetting { fingerprint, lambda, sectors, partons } = &self.setting;
        let mut object = json!({"format": VERSION, "series": orders(&self.series)});
        if let Some(imaginary) = &self.imaginary {
            object["imaginary"] = orders(imaginary);
        }
        object["converged"] = (self.shortfall.is_none() && !self.is_limited_by_tables).into();
        object["resolved"] = self.is_resolved().into();
        object["nodes"] = self.nodes.into();
        object["fingerprint"] = format!("{fingerprint:016x}").into();
        object["lambda"] = lambda.clone().into();
        object["sectors"] = if *sectors == Sectors::Sharp { "sharp" } else { "smooth" }.into();
        if let Sectors::Smooth(sharpness) = sectors {
            object["sharpness"] = (*sharpness).into();
        }
        object["partons"] = partons.clone().into();
        if let Some(masters) = &self.masters {
            let row = |row: &MasterSeries| json!({"master": row.master, "coefficient": row.coefficient, "series": orders(&row.series)});
            object["masters"] = masters.iter().map(row).collect();
        }
        object
    }
}

fn orders(series: &Series) -> Value {
    let term = |it: &Order| json!({"order": it.order, "value": it.value, "error": it.error});
    series.0.iter().map(term).collect()
}

fn write_series(formatter: &mut fmt::Formatter<'_>, indent: &str, series: &Series) -> fmt::Result {
    let line = |term: &Order| {
        format!("{indent}eps^{:<4}{}", term.order, plus_minus(term.value, term.error))
    };
    writeln!(formatter, "{}", series.0.iter().map(line).join("\n"))
}

impl fmt::Display for SeriesResult {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for MasterSeries { master, coefficient, series } in self.masters.iter().flatten() {
            writeln!(formatter, "{master}\n  times   {coefficient}")?;
            write_series(formatter, "  ", series)?;
        }
        if let Some(masters) = &self.masters {
            writeln!(formatter, "the sum over {} masters", masters.len())?;
        }
        write_series(formatter, "", &self.series)?;
        self.imaginary.iter().try_for_each(|it| write_series(formatter, "I * ", it))
    }
}
