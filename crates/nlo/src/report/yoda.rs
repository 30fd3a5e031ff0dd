//! A run in the text format of YODA, which Rivet plots.

use std::collections::HashSet;

use crate::{Binning, Coupling, Distribution, Histogram, Run};

/// A value with the distances to the lower and upper ends of its error bar.
type Point = [f64; 3];

pub(super) fn write(run: &Run, rates: Option<(Coupling, &[Distribution])>) -> String {
    let (mut text, mut taken) = (String::new(), HashSet::new());
    for (index, histogram) in run.histograms().iter().enumerate() {
        let prefix = if histogram.binning == Binning::Mean { "mean-" } else { "" };
        let mut path = format!("/{}/{prefix}{}", word(run.process()), word(&histogram.observable));
        while !taken.insert(path.clone()) {
            path += &format!("-{}", index + 1);
        }
        let mut add = |part: &str, note: &str, points: Vec<Point>| {
            let title = format!("{}: {}, {note}", run.title(), histogram.observable);
            text += &scatter(&format!("{path}/{part}"), &title, histogram, &points);
        };
        add("A", "LO coefficient", with_errors(&histogram.lo, &histogram.lo_error));
        add("B", "NLO coefficient", with_errors(&histogram.nlo, &histogram.nlo_error));
        if let Some((coupling, distributions)) = rates {
            let rates = &distributions[index];
            let at = format!("alpha_s(Q) = {}, mu = {} Q", coupling.alpha_s(), coupling.scale());
            for (order, values, errors, bands) in [
                ("LO", &rates.lo, &rates.lo_error, &rates.lo_band),
                ("NLO", &rates.nlo, &rates.nlo_error, &rates.nlo_band),
            ] {
                add(order, &format!("{order} at {at}"), with_errors(values, errors));
                let band =
                    |(&value, &[low, high]): (_, &[f64; 2])| [value, value - low, high - value];
                let points = values.iter().zip(bands).map(band).collect();
                add(&format!("{order}-scale"), &format!("{order} scale band at {at}"), points);
            }
        }
    }
    text
}

fn with_errors(values: &[f64], errors: &[f64]) -> Vec<Point> {
    values.iter().zip(errors).map(|(&value, &error)| [value, error, error]).collect()
}

fn scatter(path: &str, title: &str, histogram: &Histogram, points: &[Point]) -> String {
    // A string of JSON is one of YAML too.
    let title = serde_json::Value::from(title);
    let mut text = format!(
        "BEGIN YODA_SCATTER2D_V2 {path}\nPath: {path}\nTitle: {title}\nType: Scatter2D\n---\n\
         # xval\txerr-\txerr+\tyval\tyerr-\tyerr+\n"
    );
    for (bin, point) in points.iter().enumerate() {
        let [low, high] = histogram.ends(bin).unwrap_or([0.0; 2]);
        let (x, half) = (0.5 * (low + high), 0.5 * (high - low));
        let [y, down, up] = point.map(|number| number / histogram.width(bin));
        text += &[x, half, half, y, down, up].map(|number| format!("{number:.10e}")).join("\t");
        text += "\n";
    }
    text + "END YODA_SCATTER2D_V2\n\n"
}

/// A name as one step of a path.
fn word(name: &str) -> String {
    name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '-', "_")
}
