//! What the writers say of a prediction.

use itertools::Itertools;
use triskelia_numbers::text::short;

use super::{Prediction, Unit};
use crate::sheet::{Measure, Sheet, length_of_run};

impl Prediction {
    pub(super) fn sheet(&self) -> Sheet {
        let (tally, normalisation) = (&self.tally, self.view.normalisation);
        let (symbol, unit, noun) = match tally.unit {
            Unit::Picobarn => ("σ", "pb", "cross sections"),
            Unit::Gev => ("Γ", "GeV", "widths"),
        };
        let settings = || tally.settings.iter().map(|(name, value)| format!("{name} {value}"));
        let points = tally.scales.len();
        let mut header = vec![
            format!("{}: {}", tally.process, length_of_run(tally.events, &tally.seeds)),
            settings().join("; "),
            format!(
                "{noun} in {unit}, integrated over each bin; the band spans {points} choices of scale"
            ),
        ];
        let mut caption = vec![format!("{points}-point scale bands; bars: Monte Carlo errors")];
        if let Some((coupling, run)) = self.view.coupling.zip(tally.running) {
            let (alpha_s, from) = (coupling.alpha_s, short(run.scale));
            let to = short(coupling.scale * run.scale);
            header.push(format!("moved to alpha_s({from} GeV) = {alpha_s} and mu_R = {to} GeV"));
            caption[0] = format!("moved to αs({from} GeV) = {alpha_s}, μ = {to} GeV");
        }
        if let Some(how) = normalisation {
            header.push(format!(
                "distributions are divided by the total rate at the same order and scale; {}",
                how.remark()
            ));
            caption.push(how.remark().to_owned());
            let apart = tally.spectra.iter().filter(|it| !self.is_correlated_with_divisor(it));
            let apart = apart.map(|spectrum| &spectrum.observable).join(", ");
            if tally.denominator.is_none() && !apart.is_empty() {
                header.push(format!("the errors of {apart} ignore the correlation with the total"));
            }
        }
        if !tally.shares.is_empty() {
            let share = |(state, share): &(String, f64)| format!("{state} {:.1} %", 100.0 * share);
            header.push(format!("initial states: {}", tally.shares.iter().map(share).join(", ")));
        }
        let counts = tally.counts.iter().filter(|(_, count)| *count > 0);
        header.extend(counts.map(|(what, count)| format!("{what}: {count}")));
        header.retain(|line| !line.is_empty());
        Sheet {
            process: tally.process.clone(),
            title: tally.process.clone(),
            header,
            caption: two_lines(settings()).chain([caption.join("; ")]).collect(),
            conditions: String::new(),
            measure: Measure { symbol, divisor: normalisation.map(|_| symbol), unit },
            total: self.total(),
            figures: self.distributions().map(|distribution| distribution.figure).collect(),
        }
    }
}

/// As many of `items` as fit above a plot.
fn two_lines(items: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    let join = |line: String, item: String| match line.len() + item.len() < 78 {
        true => Ok(format!("{line}; {item}")),
        false => Err((line, item)),
    };
    let mut lines = items.coalesce(join).collect_vec();
    if lines.len() > 2 {
        lines[1] += "; …";
    }
    lines.into_iter().take(2)
}
