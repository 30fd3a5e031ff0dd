//! Tables in the CSV that HEPData gives.
//!
//! Below its `#:` lines, a table has the headings `X`, `X LOW` and `X HIGH`, then that of a value,
//! and `SOURCE +` and `SOURCE -` for each of its errors. More values may follow beside it or below.

use std::ops::Range;

use itertools::Itertools;

use super::{Measurement, Reference, in_quadrature, number, only};

struct Table<'a> {
    line: usize,
    separator: u8,
    headings: Vec<String>,
    rows: Vec<(usize, &'a str)>,
}

pub(super) fn read(text: &str, which: &str) -> Result<Reference, String> {
    let (mut tables, mut name) = (Vec::<Table<'_>>::new(), "data");
    for (line, text) in (1..).zip(text.lines()) {
        let content = text.trim_matches([',', ';', '"', ' ', '\t']);
        if let Some(given) = content.strip_prefix("#: name:") {
            name = given.trim();
        } else if content.is_empty()
            || matches!(content.as_bytes(), [b'#'] | [b'#', b':' | b' ', ..])
        {
            continue;
        } else if let Some(table) = Table::headed(line, text) {
            tables.push(table);
        } else if let Some(table) = tables.last_mut() {
            // Above the first table, a description may run over several lines.
            table.rows.push((line, text));
        }
    }
    let mut all = Vec::new();
    for table in &tables {
        all.extend(table.values()?.into_iter().map(|columns| (table, columns)));
    }
    if all.is_empty() {
        return Err(
            "it is neither YODA nor HEPData's CSV with bins, whose headings are X, X LOW, \
                    X HIGH and a value"
                .to_owned(),
        );
    }
    let (mut names, mut matches) = (Vec::new(), Vec::new());
    for (number, (table, columns)) in (1_usize..).zip(all) {
        let heading = &table.headings[columns.start];
        names.push(format!("{number} ({heading})"));
        if which.is_empty() || which == heading || which.parse() == Ok(number) {
            matches.push((names[number - 1].clone(), (table, columns)));
        }
    }
    let (table, columns) = only(matches, which, &names)?;
    if table.rows.len() > Reference::MAX_BINS {
        return Err(format!("a reference has at most {} bins", Reference::MAX_BINS));
    }
    let bins = table.rows.iter().map(|&(line, text)| Ok((line, table.bin(line, text, &columns)?)));
    Reference::new(name, None, bins.collect::<Result<_, String>>()?)
}

impl Table<'_> {
    /// A table without rows, if this line has its headings.
    fn headed(line: usize, text: &str) -> Option<Self> {
        let table = |separator| {
            let headings = cells(text, separator);
            let has_bins = edge_columns(&headings).next().is_some();
            has_bins.then_some(Self { line, separator, headings, rows: Vec::new() })
        };
        text.to_ascii_uppercase()
            .contains(" LOW")
            .then(|| b",;\t".iter().copied().find_map(table))?
    }

    /// The columns of each value with its errors.
    fn values(&self) -> Result<Vec<Range<usize>>, String> {
        let (line, headings) = (self.line, &self.headings);
        if !edge_columns(headings).eq([1]) {
            return Err(format!(
                "line {line}: only a table of one variable is read, whose first columns are X, \
                 X LOW and X HIGH"
            ));
        }
        let (mut values, mut column) = (Vec::<Range<usize>>::new(), 3);
        while let Some(heading) = headings.get(column) {
            let below = heading.strip_suffix('+').map(|source| format!("{source}-"));
            match values.last_mut() {
                Some(value) if below.is_some() && below.as_ref() == headings.get(column + 1) => {
                    value.end += 2;
                }
                _ if heading.ends_with(" +") || heading.ends_with(" -") => {
                    return Err(format!(
                        "line {line}: `{heading}` must be one of a pair of errors, + and then -, \
                         after their value"
                    ));
                }
                _ => values.push(column..column + 1),
            }
            column = values[values.len() - 1].end;
        }
        Ok(values)
    }

    fn bin(&self, line: usize, text: &str, columns: &Range<usize>) -> Result<Measurement, String> {
        let mut cells = cells(text, self.separator);
        if cells.len() > self.headings.len() || cells.len() < 3 {
            let (cells, headings) = (cells.len(), self.headings.len());
            return Err(format!("line {line} has {cells} cells, under {headings} headings"));
        }
        if text.bytes().filter(|&byte| byte == self.separator).count() + 1 < self.headings.len() {
            return Err(format!("line {line} has fewer cells than there are headings"));
        }
        cells.resize(self.headings.len(), String::new());
        let given = |cell: &str| match cell {
            "" | "-" => Ok(None),
            _ => number(line, cell).map(|value| Some(value).filter(|value| !value.is_nan())),
        };
        let value = given(&cells[columns.start])?;
        let shift = |cell: &String| match cell.strip_suffix('%') {
            Some(percent) => Ok(0.01 * number(line, percent)? * value.unwrap_or(0.0).abs()),
            None => given(cell).map(|shift| shift.unwrap_or(0.0)),
        };
        let shifts: Vec<_> =
            cells[columns.start + 1..columns.end].iter().map(shift).collect::<Result<_, _>>()?;
        let (low, high) = (number(line, &cells[1])?, number(line, &cells[2])?);
        Ok(Measurement { low, high, value, errors: in_quadrature(&shifts) })
    }
}

/// The columns of lower edges, each of which has the upper edges beside it.
fn edge_columns(headings: &[String]) -> impl Iterator<Item = usize> {
    let ends = |heading: &String, end| heading.to_ascii_uppercase().ends_with(end);
    headings.windows(2).positions(move |pair| ends(&pair[0], " LOW") && ends(&pair[1], " HIGH"))
}

/// The cells of a line, without the empty ones at its end.
fn cells(text: &str, separator: u8) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).delimiter(separator).trim(csv::Trim::All);
    let record = builder.from_reader(text.as_bytes()).into_records().flatten().next();
    let mut cells: Vec<_> = record.iter().flatten().map(str::to_owned).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}
