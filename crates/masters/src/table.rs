//! Masters that have been integrated, as the JSON of `integrate --series --masters` stores them.

use std::path::Path;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde_json::Value;
use triskelia_events::lambda;
use triskelia_integrals::{Order, Sectors, Series};
use triskelia_text::{Failure, read_within};

/// The version of the format.
pub(crate) const VERSION: u64 = 1;

const MAX_BYTES: usize = 128 << 20;
const MAX_ORDERS: usize = 70;

/// All that the integral of a master depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableSetting {
    /// The hash of the point's momenta.
    pub fingerprint: u64,
    /// λ̂, as `--lambda` spells it.
    pub lambda: String,
    /// The sectors.
    pub sectors: Sectors,
    /// The legs that compete, in ascending order.
    pub partons: Vec<u32>,
}

impl TableSetting {
    /// The setting with these parts.
    pub fn new(fingerprint: u64, lambda: &str, sectors: Sectors, partons: Vec<u32>) -> Self {
        Self { fingerprint, lambda: lambda.to_owned(), sectors, partons }
    }
}

/// The series of some masters at one point.
#[derive(Clone, Debug, PartialEq)]
pub struct MasterTable {
    name: String,
    setting: TableSetting,
    is_resolved: bool,
    masters: FxHashMap<String, Series>,
}

impl MasterTable {
    pub(crate) fn new(
        setting: TableSetting,
        is_resolved: bool,
        masters: FxHashMap<String, Series>,
    ) -> Self {
        Self { name: "the table".to_owned(), setting, is_resolved, masters }
    }

    /// The table in a file.
    pub fn load(path: &Path) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let table = Self::read(&read_within(path, MAX_BYTES)?).map_err(|it| it.within(&name))?;
        Ok(Self { name, ..table })
    }

    /// The table in a text of at most 128 MiB. Keys that it does not know are left for later
    /// versions.
    pub fn read(text: &str) -> Result<Self, Failure> {
        if text.len() > MAX_BYTES {
            return Err(Failure::input(format!(
                "a table may have at most {} MiB",
                MAX_BYTES >> 20
            )));
        }
        let advice = "a table is what `integrate --series --masters --format json` writes";
        let object: Value = serde_json::from_str(triskelia_text::without_mark(text))
            .map_err(|error| Failure::input(format!("{error}; {advice}")))?;
        match &object["format"] {
            version if *version == VERSION => {}
            Value::Null => return Err(Failure::input(format!("`format` is missing; {advice}"))),
            other => {
                return Err(Failure::input(format!(
                    "the table has format {other}, and this version reads only format {VERSION}"
                )));
            }
        }
        let rows = object["masters"].as_array();
        let rows =
            rows.ok_or_else(|| Failure::input(format!("there is no list `masters`; {advice}")))?;
        let mut masters = FxHashMap::default();
        for (number, row) in (1..).zip(rows) {
            let place = |failure: Failure| failure.within(format_args!("master {number}"));
            let name = field(row, "master", "a string", Value::as_str).map_err(place)?;
            if masters.insert(name.to_owned(), series(row).map_err(place)?).is_some() {
                return Err(place(Failure::input(format!("`{name:.80}` is listed twice"))));
            }
        }
        let is_resolved = field(&object, "resolved", "true or false", Value::as_bool)?;
        Ok(Self::new(setting(&object)?, is_resolved, masters))
    }

    /// What its numbers are for.
    pub fn setting(&self) -> &TableSetting {
        &self.setting
    }

    /// The series of a master, by the name that results give it.
    pub fn series(&self, master: &str) -> Option<&Series> {
        self.masters.get(master)
    }

    pub(crate) fn require_setting(&self, wanted: &TableSetting) -> Result<(), Failure> {
        let own = &self.setting;
        let flag = match own.sectors {
            _ if own.fingerprint != wanted.fingerprint => {
                "other momenta than the point has".to_owned()
            }
            _ if !lambda::same(&own.lambda, &wanted.lambda) => format!("--lambda {}", own.lambda),
            _ if own.partons != wanted.partons && own.partons.is_empty() => {
                "--partons none".to_owned()
            }
            _ if own.partons != wanted.partons => {
                format!("--partons {}", own.partons.iter().join(","))
            }
            same if same == wanted.sectors => return Ok(()),
            other => other.to_string(),
        };
        Err(Failure::input(format!("the masters were integrated with {flag}")).within(&self.name))
    }

    pub(crate) fn caution(&self) -> Option<String> {
        let doubt = "some of its masters were not resolved, so their errors are only guesses";
        (!self.is_resolved).then(|| format!("{}: {doubt}", self.name))
    }
}

fn field<'a, T>(
    object: &'a Value,
    key: &str,
    kind: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Result<T, Failure> {
    read(&object[key]).ok_or_else(|| Failure::input(format!("`{key}` must be {kind}")))
}

fn small(value: &Value) -> Option<u32> {
    value.as_u64()?.try_into().ok()
}

fn setting(object: &Value) -> Result<TableSetting, Failure> {
    let is_sharp = |value: &Value| ["smooth", "sharp"].iter().position(|it| value == it);
    let sectors = match field(object, "sectors", "\"smooth\" or \"sharp\"", is_sharp)? {
        0 => Sectors::Smooth(field(object, "sharpness", "a whole number", small)?),
        _ => Sectors::Sharp,
    };
    let hash = |value: &Value| u64::from_str_radix(value.as_str()?, 16).ok();
    let legs = |value: &Value| value.as_array()?.iter().map(small).collect();
    Ok(TableSetting {
        fingerprint: field(object, "fingerprint", "16 hexadecimal digits", hash)?,
        lambda: field(object, "lambda", "a string", Value::as_str)?.to_owned(),
        sectors,
        partons: field(object, "partons", "a list of legs", legs)?,
    })
}

fn series(row: &Value) -> Result<Series, Failure> {
    let kind = format!("a list of 3 to {MAX_ORDERS} orders");
    let terms = field(row, "series", &kind, |value| {
        value.as_array().filter(|terms| (3..=MAX_ORDERS).contains(&terms.len()))
    })?;
    let term = |(order, term): (i32, &Value)| {
        field(term, "order", "-2, -1, 0, … in turn", |value| (*value == order).then_some(()))?;
        let size = |value: &Value| value.as_f64().filter(|size| *size >= 0.0);
        let error = field(term, "error", "a number that is not negative", size)?;
        Ok(Order { order, value: field(term, "value", "a number", Value::as_f64)?, error })
    };
    (-2..).zip(terms).map(term).try_collect().map(Series)
}
