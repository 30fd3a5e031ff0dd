//! The terms and the weight of one set of jets, as text and as JSON.

use std::fmt;

use itertools::Itertools;
use serde_json::{Map, Value, json};
use triskelia_collisions::{Laurent, Weight};
use triskelia_nlo::Differential;
use triskelia_numbers::text::{short, with_error};

use crate::Failure;
use crate::nlo::{Order, Series};
use crate::points::LabelledPoint;

/// What `differential` gives for one event.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Weighed {
    /// B, V and Σ J\[R\]. An event that fails the cuts has none.
    pub terms: Option<Differential>,
    /// B + a (V + Σ J\[R\]) and its error, if αs is known.
    pub weight: Option<[f64; 2]>,
    /// The exact point, if the series was taken at one that the user gave.
    pub point: Option<LabelledPoint>,
    /// What the engine found, if the weight was sampled.
    sample: Option<Weight>,
    is_named: bool,
    is_leading_order: bool,
    pub(super) is_precise: bool,
    /// The number, the weight and the group of the event that it comes from.
    pub(super) origin: (Option<u64>, Option<f64>, Option<u64>),
}

impl Weighed {
    pub(super) fn sampled(sample: Option<Weight>, is_named: bool, is_leading_order: bool) -> Self {
        let series = |laurent: Laurent| {
            let order = |(order, [value, error]): (i32, [f64; 2])| Order { order, value, error };
            Series((-2..).zip(laurent).map(order).collect())
        };
        let terms = |it: &Weight| {
            Differential::new(it.invariants.clone(), it.born, series(it.one_loop), series(it.real))
        };
        Self {
            terms: sample.as_ref().map(terms),
            weight: Some(sample.as_ref().map_or([0.0; 2], |it| it.weight)),
            is_precise: sample.as_ref().is_none_or(|it| it.is_precise),
            sample,
            is_named,
            is_leading_order,
            ..Self::default()
        }
    }

    /// With the weight at `a` = αs/2π, if that is known.
    pub(super) fn of_series(terms: Differential, a: Option<f64>) -> Self {
        let [value, error] = finite(&terms);
        let weight = a.map(|a| [terms.born + a * value, a * error]);
        Self { terms: Some(terms), weight, ..Self::default() }
    }

    fn poles_cancel(&self) -> bool {
        match (&self.sample, &self.terms) {
            (Some(sample), _) => sample.poles_cancel(),
            (None, terms) => terms.as_ref().is_none_or(Differential::poles_cancel),
        }
    }

    pub(super) fn check(&self) -> Result<(), Failure> {
        match &self.terms {
            Some(terms) if !self.poles_cancel() => {
                Err(triskelia_nlo::NloError::Poles(Box::new(terms.clone())).into())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        self.terms.iter().flat_map(Differential::warnings).collect()
    }

    /// The object that `differential --format json` prints. With a `label` it is one of several.
    pub fn to_json(&self, label: Option<&str>) -> Value {
        let mut object = Map::from_iter([("format".to_owned(), 1.into())]);
        let mut add =
            |key: &str, value: Option<Value>| object.extend(value.map(|it| (key.to_owned(), it)));
        if let Some(label) = label {
            let (event, weight, group) = self.origin;
            add("point", Some(label.into()));
            add("event", event.map(Into::into));
            add("event_weight", weight.map(Into::into));
            add("group", group.map(Into::into));
        }
        add("passes", (self.is_named || self.terms.is_none()).then(|| self.terms.is_some().into()));
        match self.terms.as_ref().map(Differential::to_json) {
            Some(Value::Object(terms)) => {
                let is_kept =
                    |key: &str| !self.is_leading_order || ["invariants", "born"].contains(&key);
                terms
                    .into_iter()
                    .for_each(|(key, value)| add(&key, is_kept(&key).then_some(value)));
                add("poles_cancel", (!self.is_leading_order).then(|| self.poles_cancel().into()));
            }
            _ => add("born", Some(0.0.into())),
        }
        add("weight", self.weight.map(|it| it[0].into()));
        add("weight_error", self.weight.map(|it| it[1].into()));
        if let Some(Weight { flux, x, scales: [mu_r, mu_f], alpha_s, .. }) = self.of_name() {
            let all = [("flux", json!(flux)), ("x", json!(x)), ("mu_r", json!(mu_r))];
            let more = [("mu_f", json!(mu_f)), ("alpha_s", json!(alpha_s))];
            all.into_iter().chain(more).for_each(|(key, value)| add(key, Some(value)));
        }
        object.into()
    }

    fn of_name(&self) -> Option<&Weight> {
        self.sample.as_ref().filter(|_| self.is_named)
    }

    /// The names of the columns of [`Self::row`].
    pub fn header(&self) -> String {
        let names = self.columns().map(|(name, _)| format!("{name:>width$}", width = Self::WIDTH));
        format!("#{} point\n", &{ names }.join(" ")[1..])
    }

    /// One line of a table of many.
    pub fn row(&self, label: &str) -> String {
        let cells =
            self.columns().map(|(_, value)| format!("{value:>width$.9e}", width = Self::WIDTH));
        format!("{} {}\n", { cells }.join(" "), label.escape_debug())
    }

    const WIDTH: usize = 16;

    fn columns(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let born = ("born", self.terms.as_ref().map_or(0.0, |terms| terms.born));
        let sum =
            Some(self.terms.as_ref().map_or([0.0; 2], finite)).filter(|_| !self.is_leading_order);
        let pairs = [(["sum", "sum_error"], sum), (["weight", "weight_error"], self.weight)];
        let pairs = pairs
            .into_iter()
            .flat_map(|(names, values)| names.into_iter().zip(values.into_iter().flatten()));
        let flux = self.is_named.then(|| ("flux", self.of_name().map_or(0.0, |it| it.flux)));
        [born].into_iter().chain(pairs).chain(flux)
    }
}

/// The finite part of V + Σ J\[R\], and its error.
fn finite(terms: &Differential) -> [f64; 2] {
    terms.sum.order(0).map_or([0.0; 2], |term| [term.value, term.error])
}

/// All that is known of one event.
impl fmt::Display for Weighed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.terms, self.of_name()) {
            (None, _) => writeln!(formatter, "the event fails the cuts")?,
            (Some(terms), None) if !self.is_leading_order => terms.fmt(formatter)?,
            (Some(terms), sample) => {
                if let Some(Weight { flux, x, scales: [mu_r, mu_f], alpha_s, .. }) = sample {
                    let [mu_r, mu_f, alpha_s] = [mu_r, mu_f, alpha_s].map(|it| short(*it));
                    writeln!(formatter, "alpha_s: {alpha_s} at {mu_r} GeV")?;
                    if *x != [1.0; 2] {
                        writeln!(
                            formatter,
                            "x: {} and {} at {mu_f} GeV",
                            short(x[0]),
                            short(x[1])
                        )?;
                    }
                    writeln!(formatter, "flux: {flux:.9e}")?;
                }
                writeln!(formatter, "born: {:.9e}", terms.born)?;
                if !self.is_leading_order {
                    formatter.write_str(&terms.table())?;
                }
            }
        }
        match self.weight {
            Some([value, error]) => writeln!(formatter, "weight: {}", with_error(value, error)),
            None => Ok(()),
        }
    }
}
