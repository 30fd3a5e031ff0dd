//! A run for people and for other programs.

use itertools::Itertools;
use triskelia_report::Format;
use triskelia_report::sheet::{Curve, Figure, Measure, Sheet, length_of_run};

use crate::{Coupling, Distribution, Histogram, NloError, Run};

impl Run {
    /// The coefficients, and with a `coupling` the rates too. A plot and Rivet's layout show only
    /// rates, and take the default coupling if they are given none.
    pub fn write(&self, format: Format, coupling: Option<Coupling>) -> Result<String, NloError> {
        let format = self.layout(format);
        let (coupling, distributions) = self.rates(format, coupling)?;
        let sheet = || self.sheet(coupling, &distributions);
        Ok(match format {
            Format::Json => self.json_with(coupling.map(|coupling| (coupling, &*distributions))),
            Format::Csv => sheet().csv(),
            Format::Yoda => sheet().yoda(),
            Format::Rivet => sheet().rivet(),
            Format::Svg => sheet().svg(),
            _ => sheet().text(),
        })
    }

    /// What to tell the reader of [`Self::write`] about its data: the bins that were left empty,
    /// and rates that are of another size.
    pub fn data_notes(&self, coupling: Option<Coupling>) -> Vec<String> {
        let (coupling, distributions) = self.rates(Format::Svg, coupling).unwrap_or_default();
        self.sheet(coupling, &distributions).data_notes()
    }

    fn layout(&self, format: Format) -> Format {
        let has_data = self.histograms().iter().any(|histogram| histogram.reference.is_some());
        if format == Format::Yoda && has_data { Format::Rivet } else { format }
    }

    fn rates(
        &self,
        format: Format,
        coupling: Option<Coupling>,
    ) -> Result<(Option<Coupling>, Vec<Distribution>), NloError> {
        let needs_rates = matches!(format, Format::Svg | Format::Rivet);
        let coupling = coupling.or(needs_rates.then(Coupling::default));
        let distributions = coupling.map(|coupling| self.distributions(coupling)).transpose()?;
        Ok((coupling, distributions.unwrap_or_default()))
    }

    fn sheet(&self, coupling: Option<Coupling>, distributions: &[Distribution]) -> Sheet {
        let parameters =
            self.setup.parameters.iter().map(|(name, value)| format!("{name} = {value}"));
        let title = std::iter::once(self.process().to_owned()).chain(parameters);
        let title = title.chain(self.setup.selection.clone()).join(", ");
        let term = |power: u32, coefficient: &str| match power {
            0 => coefficient.to_owned(),
            1 => format!("a {coefficient}"),
            _ => format!("a^{power} {coefficient}"),
        };
        let terms =
            (self.setup.born_power..).zip(["A", "B"]).map(|(power, name)| term(power, name));
        let expansion = terms.take(if self.is_leading_order() { 1 } else { 2 }).join(" + ");
        let mut header = vec![
            format!("{title}: {}", length_of_run(self.events(), self.seeds())),
            format!("Gamma/Gamma_0 = {expansion} in each bin, with a = alpha_s(Q)/(2 pi)"),
        ];
        let at = coupling.unwrap_or_default();
        let (alpha_s, scale) = (at.alpha_s(), at.scale());
        let mut caption = vec![format!(
            "αs(Q) = {alpha_s}, μ = {}Q; bands: μ/2 to 2μ; bars: Monte Carlo errors",
            if scale == 1.0 { String::new() } else { format!("{scale} ") }
        )];
        header.extend(coupling.map(|_| {
            format!("alpha_s(Q) = {alpha_s} and mu = {scale} Q; the band spans mu/2 to 2 mu")
        }));
        if let Some(remark) = at.normalisation().map(|how| how.remark()) {
            header.push(format!(
                "the rates are divided by the total rate at the same order and scale; {remark}"
            ));
            caption.push(format!("over the total rate at each order and scale; {remark}"));
        }
        let divisor = Some(if at.normalisation().is_some() { "Γ" } else { "Γ₀" });
        let figure =
            |(index, histogram): (usize, &Histogram)| histogram.figure(distributions.get(index));
        Sheet {
            process: self.process().to_owned(),
            title,
            header,
            caption,
            conditions: format!("alpha_s(Q) = {alpha_s}, mu = {scale} Q")
                + &at.normalisation().map_or(String::new(), |how| {
                    format!(", over the total rate; {}", how.remark())
                }),
            measure: Measure { symbol: "Γ", divisor, unit: "" },
            total: None,
            figures: self.histograms().iter().enumerate().map(figure).collect(),
        }
    }
}

impl Histogram {
    fn figure(&self, rates: Option<&Distribution>) -> Figure {
        let curve = |values: &[f64], errors: &[f64], band: &[[f64; 2]]| {
            let (values, errors, band) = (values.to_vec(), errors.to_vec(), band.to_vec());
            (!values.is_empty()).then_some(Curve { values, errors, band, pdf: Vec::new() })
        };
        let coefficients =
            [curve(&self.lo, &self.lo_error, &[]), curve(&self.nlo, &self.nlo_error, &[])];
        let orders = rates.map(|it| {
            [curve(&it.lo, &it.lo_error, &it.lo_band), curve(&it.nlo, &it.nlo_error, &it.nlo_band)]
        });
        let reasons = self.doubts.iter().map(ToString::to_string);
        Figure {
            observable: self.observable.clone(),
            unit: String::new(),
            binning: self.binning,
            edges: self.edges.clone(),
            coefficients: coefficients.into_iter().flatten().collect(),
            orders: orders.into_iter().flatten().flatten().collect(),
            doubts: self.doubtful.iter().copied().zip(reasons).collect(),
            reference: self.reference.clone(),
        }
    }
}
