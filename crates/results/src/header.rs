//! What a file says about a result besides its terms.

use std::io::{self, Write};
use std::num::NonZeroU16;

use itertools::Itertools;
use serde_json::Number;
use triskelia_field::{PrimeField, Rational};
use triskelia_integrand::Field;
use triskelia_notation::limits::MAX_INTEGER_DIGITS;

use super::content::Content;
use super::{Entry, Style, VERSION};

/// The start of the first comment of a header, which the version follows.
pub(super) const MARKER: &str = "triskelia result, format ";

/// The circumstances of a result. A file that was edited by hand may lack any of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The name that the input expression had.
    pub name: Option<String>,
    /// `paper`, or the name of the point's file.
    pub point: Option<String>,
    /// The number of the point's event in its file.
    pub event: Option<u64>,
    /// The weight of that event.
    weight: Option<Number>,
    /// The group of events that it belongs to.
    pub group: Option<u64>,
    /// A hash of the point's momenta.
    pub fingerprint: Option<u64>,
    /// K², at a rational point.
    pub antenna_mass_squared: Option<Rational>,
    /// For formulas that hold at any point, the momenta that it must have, such as `a b 1 2`.
    pub momenta: Option<String>,
    /// Those of them that are massive, or `none`.
    pub massive: Option<String>,
    /// For formulas, the variables of their coefficients.
    pub variables: Option<String>,
    /// For formulas that hold at any point, the sums that their coefficients are divided by.
    pub poles: Option<String>,
    /// Those of them that may vanish inside the phase space of a decay.
    pub interior_poles: Option<String>,
    /// The field of the coefficients.
    pub field: Option<Field>,
    /// The diagram class.
    pub class: Option<String>,
    /// The choice of λ̂.
    pub lambda: Option<String>,
    /// The components of the basis legs q1 and q2.
    pub basis: Option<[[Rational; 4]; 2]>,
    /// The symbols that were given values.
    pub values: Vec<(String, Rational)>,
    /// The significant digits that the coefficients were rounded to.
    pub digits: Option<NonZeroU16>,
}

/// What opens and closes a comment of one line.
pub(super) type Comment = (&'static str, &'static str);

pub(super) const TEXT_COMMENT: Comment = ("# ", "");
pub(super) const MATHEMATICA_COMMENT: Comment = ("(* ", " *)");
pub(super) const FORM_COMMENT: Comment = ("* ", "");

impl Header {
    /// The weight of the point's event.
    pub fn weight(&self) -> Option<f64> {
        self.weight.as_ref().and_then(Number::as_f64)
    }

    /// What a file without a header says: at most a name.
    pub(super) fn named(name: Option<String>) -> Self {
        Self { name, ..Self::default() }
    }

    pub(super) fn of(entry: &Entry<'_>, style: Style) -> Self {
        let setting = entry.content.setting();
        // A rounded result is never written as an exact one.
        let rounded =
            if let Content::Decomposition(it) = entry.content { it.digits() } else { None };
        let digits = style
            .digits
            .into_iter()
            .chain(rounded)
            .min()
            .filter(|_| setting.field() == Field::Rationals);
        let header = Self {
            name: entry.name.map(str::to_owned),
            point: entry.point.map(str::to_owned),
            event: entry.event,
            weight: entry.weight.and_then(Number::from_f64),
            group: entry.group,
            fingerprint: Some(setting.fingerprint()),
            antenna_mass_squared: setting.antenna_mass_squared().cloned(),
            field: Some(setting.field()),
            class: Some(setting.class().to_owned()),
            lambda: setting.lambda().map(str::to_owned),
            basis: setting.basis().cloned(),
            values: setting.values().to_vec(),
            digits: digits.and_then(|digits| NonZeroU16::new(digits.get().min(Style::MAX_DIGITS))),
            ..Self::default()
        };
        let Content::Formulas(formulas) = entry.content else { return header };
        let variables = Some(entry.content.variables().join(" "));
        if !formulas.holds_at_any_point() {
            return Self { variables, digits: None, ..header };
        }
        let Self { name, class, lambda, values, .. } = header;
        let (momenta, massive) =
            (Some(setting.legs().names()), Some(setting.legs().massive_names()));
        let field = Some(Field::Rationals);
        let [poles, interior_poles] = [formulas.poles(), formulas.interior_poles()]
            .map(|poles| (!poles.is_empty()).then(|| poles.iter().join("; ")));
        let own = Self { momenta, massive, variables, poles, interior_poles, ..Self::default() };
        Self { name, field, class, lambda, values, ..own }
    }

    /// The entries that are one string in every format.
    pub(super) fn strings(&self) -> impl Iterator<Item = (&'static str, String)> {
        let entries = [
            ("name", self.name.clone()),
            ("point", self.point.clone()),
            ("fingerprint", self.fingerprint.map(|hash| format!("{hash:016x}"))),
            ("momenta", self.momenta.clone()),
            ("massive", self.massive.clone()),
            ("variables", self.variables.clone()),
            ("poles", self.poles.clone()),
            ("interior_poles", self.interior_poles.clone()),
            ("field", self.field.map(|field| field.to_string())),
            ("class", self.class.clone()),
            ("lambda", self.lambda.clone()),
            ("sab", self.antenna_mass_squared.as_ref().map(Rational::to_string)),
        ];
        entries.into_iter().filter_map(|(key, value)| Some((key, value?)))
    }

    /// The entries that are numbers in JSON, and come after the strings.
    pub(super) fn numbers(&self) -> impl Iterator<Item = (&'static str, Number)> {
        let entries = [
            ("event", self.event.map(Number::from)),
            ("weight", self.weight.clone()),
            ("group", self.group.map(Number::from)),
        ];
        entries.into_iter().filter_map(|(key, value)| Some((key, value?)))
    }

    pub(super) fn write(&self, writer: &mut dyn Write, (open, close): Comment) -> io::Result<()> {
        writeln!(writer, "{open}{MARKER}{VERSION}{close}")?;
        let basis = ["q1", "q2"].into_iter().zip(self.basis.iter().flatten());
        let entries = (self.strings())
            .chain(self.numbers().map(|(key, value)| (key, value.to_string())))
            .chain(basis.map(|(key, components)| (key, components.iter().join(" "))))
            .chain(self.values.iter().map(|(name, value)| ("set", format!("{name} = {value}"))))
            .chain(self.digits.map(|digits| ("digits", digits.to_string())));
        for (key, value) in entries {
            writeln!(writer, "{open}{key}: {}{close}", escaped(&value))?;
        }
        Ok(())
    }

    /// Takes in one `key: value`. Unknown keys are left for later versions to give a meaning.
    pub(super) fn record(&mut self, key: &str, value: &str) -> Result<(), String> {
        let text = Some(value.to_owned());
        match key {
            "name" => self.name = text,
            "point" => self.point = text,
            "momenta" => self.momenta = text,
            "massive" => self.massive = text,
            "variables" => self.variables = text,
            "poles" => self.poles = text,
            "interior_poles" => self.interior_poles = text,
            "class" => self.class = text,
            "lambda" => self.lambda = text,
            "event" => self.event = Some(value.parse().map_err(|_| "`event` is an integer")?),
            "group" => self.group = Some(value.parse().map_err(|_| "`group` is an integer")?),
            "weight" => {
                let weight = value.parse().ok().and_then(Number::from_f64);
                self.weight = Some(weight.ok_or("`weight` is a number")?);
            }
            "field" => self.field = Some(field(value)?),
            "sab" => self.antenna_mass_squared = Some(number(value)?),
            "fingerprint" => {
                let hash = u64::from_str_radix(value, 16);
                self.fingerprint =
                    Some(hash.map_err(|_| "`fingerprint` is 16 hexadecimal digits")?);
            }
            "digits" => {
                self.digits = Some(value.parse().map_err(|_| "`digits` is a positive integer")?);
            }
            "q1" | "q2" => {
                let components: Vec<_> = value.split_whitespace().map(number).try_collect()?;
                self.basis.get_or_insert_default()[usize::from(key == "q2")] =
                    components.try_into().map_err(|_| format!("`{key}` has four components"))?;
            }
            "set" => {
                let (name, value) = value.rsplit_once('=').ok_or("`set` is NAME = VALUE")?;
                self.values.push((name.trim().to_owned(), number(value.trim())?));
            }
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn check_version(version: &str) -> Result<(), String> {
    if version.parse() == Ok(VERSION) {
        return Ok(());
    }
    Err(format!("the result has format {version}, and this version reads only format {VERSION}"))
}

/// The value itself if it is safe in any comment, and otherwise a JSON string that is.
fn escaped(value: &str) -> String {
    let is_unsafe = value.contains(|next: char| next.is_control() || next == '"')
        || ["(*", "*)"].iter().any(|bracket| value.contains(bracket))
        || value.ends_with('\\')
        || value.trim() != value;
    if !is_unsafe {
        return value.to_owned();
    }
    serde_json::Value::from(value).to_string().replace('*', r"\u002a")
}

pub(super) fn unescaped(value: &str) -> String {
    serde_json::from_str(value).unwrap_or_else(|_| value.to_owned())
}

fn field(text: &str) -> Result<Field, String> {
    if text == "rational" {
        return Ok(Field::Rationals);
    }
    let prime = text.parse().map_err(|_| "`field` is `rational` or a prime")?;
    PrimeField::new(prime).map(Field::Prime).map_err(|error| error.to_string())
}

fn number(text: &str) -> Result<Rational, String> {
    let parsed = (text.len() <= 2 * MAX_INTEGER_DIGITS).then(|| text.parse().ok()).flatten();
    parsed.ok_or_else(|| format!("`{text:.40}` is not an integer or a fraction n/d"))
}
