//! Scatters and estimates in the text formats of YODA 1 and 2.

use super::{Measurement, Reference, in_quadrature, number, only};

/// A line with its number.
type Line<'a> = (usize, &'a str);

/// What a `BEGIN` line says.
struct Object<'a> {
    line: usize,
    kind: &'a str,
    path: &'a str,
}

pub(super) fn read(text: &str, which: &str) -> Result<Reference, String> {
    let lines = || (1..).zip(text.lines().map(str::trim));
    let objects: Vec<_> = (lines())
        .filter_map(|(line, text)| {
            let rest = marked(text, "BEGIN YODA_")?;
            let (kind, path) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            Some(Object { line, kind, path: path.trim() })
        })
        .collect();
    let wanted = format!("/{}", which.trim_start_matches('/'));
    let matching = |is_wanted: &dyn Fn(&str) -> bool| -> Vec<_> {
        let found = objects.iter().filter(|object| is_wanted(object.path));
        found.map(|object| (object.path.to_owned(), object)).collect()
    };
    let mut matches = matching(&|path| path == which);
    if matches.is_empty() {
        matches = matching(&|path| which.is_empty() || path.ends_with(&wanted));
    }
    let all: Vec<_> = objects.iter().map(|object| last_step(object.path).to_owned()).collect();
    let Object { line, kind, path } = *only(matches, which, &all)?;

    let is_mark = |text| marked(text, "END YODA_").or(marked(text, "BEGIN YODA_")).is_some();
    let block: Vec<_> = lines().skip(line).take_while(|(_, text)| !is_mark(text)).collect();
    if lines().nth(line + block.len()).and_then(|(_, text)| marked(text, "END YODA_")).is_none() {
        return Err(format!("{path} begins on line {line} and has no END: is the file cut short?"));
    }
    // The oldest files have no `---` below their annotations.
    let mut body = match block.iter().position(|(_, text)| *text == "---") {
        Some(rule) => block[rule + 1..].to_vec(),
        None => block.into_iter().filter(|(_, text)| !text.contains(['=', ':'])).collect(),
    };
    body.retain(|(_, text)| !text.is_empty() && !text.starts_with('#'));
    let bins = match kind {
        "SCATTER2D" | "SCATTER2D_V2" | "SCATTER2D_V3" => body.iter().map(point).collect(),
        "ESTIMATE1D_V3" => estimates(line, &body),
        _ => Err(format!(
            "line {line}: {path} is a {kind}, but data with bins are a SCATTER2D or an ESTIMATE1D"
        )),
    }?;
    let path = path.strip_prefix("/REF/").map_or(path.to_owned(), |rest| format!("/{rest}"));
    let name = path.trim_start_matches('/').split('/').next().unwrap_or_default().to_owned();
    Reference::new(&name, Some(path), bins)
}

/// What follows `mark` at the start of a line. The oldest files put a `#` before it.
fn marked<'a>(text: &'a str, mark: &str) -> Option<&'a str> {
    text.trim_start_matches(['#', ' ']).strip_prefix(mark)
}

fn last_step(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn point(&(line, text): &Line<'_>) -> Result<(usize, Measurement), String> {
    let numbers: Vec<_> =
        text.split_whitespace().map(|word| number(line, word)).collect::<Result<_, _>>()?;
    let [x, left, right, y, down, up] = numbers[..] else {
        return Err(format!("line {line}: a point has 6 numbers, and this has {}", numbers.len()));
    };
    // A sum of decimals is rounded, so that 0.995 + 0.005 is 1.
    let edge = |shift: f64| {
        let size = x.abs().max(shift.abs());
        let decimals = (11.0 - libm::log10(size).floor()).clamp(0.0, 120.0) as usize;
        format!("{:.decimals$}", x + shift).parse().unwrap_or(x + shift) + 0.0
    };
    let errors = [down, up].map(|error| if error.is_nan() { 0.0 } else { error.abs() });
    let value = Some(y).filter(|y| !y.is_nan());
    Ok((line, Measurement { low: edge(-left), high: edge(right), value, errors }))
}

/// A row for the underflow, for each bin, and for the overflow. A masked bin is kept without
/// its value, as Rivet's plots want it in a prediction too.
fn estimates(begin: usize, body: &[Line<'_>]) -> Result<Vec<(usize, Measurement)>, String> {
    let (mut edges, mut masked, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    let mut total = None;
    for &(line, text) in body {
        match text.split_once(':') {
            Some(("Edges(A1)", items)) => edges = list(line, items)?,
            Some(("MaskedBins", items)) => masked = list(line, items)?,
            // A source without a name is the total error, which the others are parts of.
            Some(("ErrorLabels", items)) => {
                let labels = items.trim().strip_prefix("[\"").and_then(|it| it.strip_suffix("\"]"));
                total = labels.and_then(|it| it.split("\", \"").position(str::is_empty));
            }
            _ => rows.push((line, text)),
        }
    }
    if edges.len() > Reference::MAX_BINS + 1 {
        return Err(format!("line {begin}: a reference has at most {} bins", Reference::MAX_BINS));
    }
    if rows.len() != edges.len() + 1 {
        let (edges, rows) = (edges.len(), rows.len());
        return Err(format!("line {begin}: {edges} edges need {} rows, not {rows}", edges + 1));
    }
    let columns = rows[0].1.split_whitespace().count();
    let mut bins = Vec::new();
    for (index, (ends, &(line, text))) in (1_u32..).zip(edges.windows(2).zip(&rows[1..])) {
        let cell = |word| if word == "---" { Ok(f64::NAN) } else { number(line, word) };
        let numbers: Vec<_> = text.split_whitespace().map(cell).collect::<Result<_, _>>()?;
        if numbers.len() != columns || columns.is_multiple_of(2) {
            return Err(format!("line {line}: a row has a value and two numbers for each error"));
        }
        let is_masked = masked.contains(&f64::from(index));
        let value = Some(numbers[0]).filter(|value| !value.is_nan() && !is_masked);
        let total = total.and_then(|source| numbers[1..].chunks(2).nth(source));
        let total = total.filter(|shifts| !shifts[0].is_nan());
        let errors = in_quadrature(total.unwrap_or(&numbers[1..]));
        bins.push((line, Measurement { low: ends[0], high: ends[1], value, errors }));
    }
    Ok(bins)
}

fn list(line: usize, items: &str) -> Result<Vec<f64>, String> {
    let items = items.trim().trim_start_matches('[').trim_end_matches(']');
    items.split_terminator(',').map(|item| number(line, item)).collect()
}
