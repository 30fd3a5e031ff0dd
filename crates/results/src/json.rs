//! Results as JSON, written a term at a time.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Map, Value, json};
use triskelia_integrand::{Formula, Identity};

use super::content::Content;
use super::sheet::Sheet;
use super::{Header, VERSION};

/// One object, without a line break after it.
pub(super) fn write(writer: &mut dyn Write, sheet: &Sheet<'_>) -> io::Result<()> {
    write!(writer, "{{\n  \"format\": {VERSION}")?;
    write_members(writer, header_members(&sheet.header))?;
    match sheet.content {
        Content::Identity(identity) => write_members(writer, identity_members(sheet, identity))?,
        Content::Decomposition(_) | Content::Formulas(_) => write_terms(writer, sheet)?,
    }
    write!(writer, "\n}}")
}

fn write_members(writer: &mut dyn Write, members: Vec<(&str, Value)>) -> io::Result<()> {
    members.iter().try_for_each(|(key, value)| write!(writer, ",\n  \"{key}\": {value}"))
}

fn header_members(header: &Header) -> Vec<(&'static str, Value)> {
    let mut members: Vec<_> = header.strings().map(|(key, value)| (key, value.into())).collect();
    members.extend(header.numbers().map(|(key, value)| (key, value.into())));
    if let Some(basis) = &header.basis {
        let [q1, q2] = basis.each_ref().map(|leg| leg.each_ref().map(ToString::to_string));
        members.push(("basis", json!({"q1": q1, "q2": q2})));
    }
    if !header.values.is_empty() {
        let values =
            header.values.iter().map(|(name, value)| (name.clone(), value.to_string().into()));
        members.push(("set", values.collect::<Map<_, _>>().into()));
    }
    members.extend(header.digits.map(|digits| ("digits", digits.get().into())));
    members
}

fn identity_members(sheet: &Sheet<'_>, identity: &Identity) -> Vec<(&'static str, Value)> {
    let exact = |formula: &Formula| Value::from(sheet.speller.exact(formula).as_str());
    let rounded = |formula: &Formula| Value::from(sheet.speller.rounded(formula).as_str());
    vec![
        ("numerator", rounded(identity.numerator())),
        ("denominators", identity.denominators().iter().map(exact).collect()),
        ("polynomials", identity.polynomials().iter().map(rounded).collect()),
        ("remainder", rounded(identity.remainder())),
        ("cofactors", identity.cofactors().iter().map(rounded).collect()),
    ]
}

fn write_terms(writer: &mut dyn Write, sheet: &Sheet<'_>) -> io::Result<()> {
    let name = |formula| Value::from(sheet.speller.exact(formula).as_str()).to_string();
    let names: Vec<_> = sheet.content.denominators().iter().map(name).collect();
    let mut separator = "";
    write!(writer, ",\n  \"terms\": [")?;
    sheet.for_each_term(|numerator, indices| {
        write!(writer, "{}\n    {{\"numerator\": ", std::mem::replace(&mut separator, ","))?;
        serde_json::to_writer(&mut *writer, numerator.as_str())?;
        let denominators = indices.iter().map(|&index| &names[index]).format(", ");
        write!(writer, ", \"denominators\": [{denominators}]}}")
    })?;
    write!(writer, "\n  ]")
}
