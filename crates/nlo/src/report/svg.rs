//! A plot of each distribution at LO and NLO, above their ratio.

use super::axis::{Axis, Tick};
use crate::{Binning, Coupling, Distribution, Histogram, Run};

/// The size of one plot, the sides of its frames, and the bottom and top of each of the two.
const SIZE: [usize; 2] = [560, 520];
const SIDES: [f64; 2] = [84.0, 536.0];
const MAIN: [f64; 2] = [350.0, 56.0];
const RATIO: [f64; 2] = [462.0, 358.0];
/// The name and colour of each order. The colours differ in lightness too, and LO is dashed.
const ORDERS: [(&str, &str, &str); 2] = [("LO", "#2166ac", "5 3"), ("NLO", "#d6452b", "none")];

/// One bin at one order.
#[derive(Clone, Copy)]
struct Mark {
    bin: usize,
    value: f64,
    error: f64,
    band: [f64; 2],
}

impl Mark {
    fn over(self, divisor: f64) -> Self {
        let (value, error) = (self.value / divisor, self.error / divisor.abs());
        Self { value, error, band: self.band.map(|end| end / divisor), ..self }
    }
}

pub(super) fn write(run: &Run, coupling: Coupling, distributions: &[Distribution]) -> String {
    let columns = distributions.len().clamp(1, 2);
    let (width, height) = (columns * SIZE[0], distributions.len().div_ceil(columns) * SIZE[1]);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, 'DejaVu Sans', sans-serif\" \
         font-size=\"13\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    );
    let (alpha_s, scale) = (coupling.alpha_s(), coupling.scale());
    let scale = if scale == 1.0 { String::new() } else { format!("{scale} ") };
    let note =
        format!("αs(Q) = {alpha_s}, μ = {scale}Q; bands: μ/2 to 2μ; bars: Monte Carlo errors");
    for (index, (histogram, rates)) in run.histograms().iter().zip(distributions).enumerate() {
        let (x, y) = (index % columns * SIZE[0], index / columns * SIZE[1]);
        svg += &format!("<g transform=\"translate({x} {y})\">\n");
        svg += &text([SIDES[0], 26.0], r#"font-size="15" font-weight="bold""#, &run.title());
        svg += &text([SIDES[0], 45.0], r##"font-size="12" fill="#444""##, &note);
        svg += &plot(histogram, rates);
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn plot(histogram: &Histogram, rates: &Distribution) -> String {
    let marks = |values: &[f64], errors: &[f64], bands: &[[f64; 2]]| -> Vec<Mark> {
        let mark = |bin| Mark { bin, value: values[bin], error: errors[bin], band: bands[bin] };
        (0..values.len()).map(|bin| mark(bin).over(histogram.width(bin))).collect()
    };
    let lo = marks(&rates.lo, &rates.lo_error, &rates.lo_band);
    let nlo = marks(&rates.nlo, &rates.nlo_error, &rates.nlo_band);
    let ratios = [&lo, &nlo].map(|marks| {
        let has_lo = marks.iter().zip(&lo).filter(|(_, lo)| lo.value != 0.0);
        has_lo.map(|(mark, lo)| mark.over(lo.value)).collect()
    });
    // A bin that an order does not reach is left blank, so that the axis can be logarithmic.
    let filled =
        [lo, nlo].map(|marks| marks.into_iter().filter(|mark| mark.value != 0.0).collect());

    let x = match histogram.binning {
        Binning::Bins => Axis::spanning(&histogram.edges, 90.0, 0.0, SIDES),
        _ => Axis::spanning(&histogram.edges, 5.0, 0.1, SIDES),
    };
    let ticks = if histogram.binning == Binning::Mean { Vec::new() } else { x.ticks(8) };
    let columns: Vec<_> = (0..histogram.lo.len())
        .map(|bin| match histogram.ends(bin) {
            Some([low, high]) if low < high => [x.at(low), x.at(high)],
            Some([cut, _]) => [x.at(cut) - 9.0, x.at(cut) + 9.0],
            None => [x.at(0.3), x.at(0.7)],
        })
        .collect();
    let [x_label, y_label] = labels(histogram);
    let mut svg = panel(&filled, &columns, &ticks, MAIN, &y_label);
    svg += &panel(&ratios, &columns, &ticks, RATIO, "ratio to LO");
    for Tick { at, label } in &ticks {
        let label = label.as_deref().map(|label| text([*at, RATIO[0] + 18.0], MIDDLE, label));
        svg += &label.unwrap_or_default();
    }
    svg += &text([0.5 * (SIDES[0] + SIDES[1]), RATIO[0] + 42.0], MIDDLE, &x_label);
    svg + &legend(&filled[1])
}

const MIDDLE: &str = r#"text-anchor="middle""#;

/// The labels of the two axes.
fn labels(histogram: &Histogram) -> [String; 2] {
    let (long, symbol) = match histogram.observable.as_str() {
        "thrust" => ("τ = 1 − T", "τ"),
        "c-parameter" => ("C parameter", "C"),
        "heavy-jet-mass" => ("heavy jet mass ρ = M²/Q²", "ρ"),
        "total-broadening" => ("total broadening B", "B"),
        "wide-broadening" => ("wide broadening B", "B"),
        "durham-y23" => ("Durham y₂₃", "y₂₃"),
        "eec" => return ["z = (1 − cos χ)/2", "(1/Γ₀) dΣ/dz"].map(str::to_owned),
        "durham-3-jets" => return ["Durham y_cut", "Γ(3 jets)/Γ₀"].map(str::to_owned),
        name => (name, "x"),
    };
    match histogram.binning {
        Binning::Mean => [format!("mean of {long}"), format!("(1/Γ₀) ∫ {symbol} dΓ")],
        _ => [long.to_owned(), format!("(1/Γ₀) dΓ/d{symbol}")],
    }
}

fn panel(
    orders: &[Vec<Mark>; 2],
    columns: &[[f64; 2]],
    x_ticks: &[Tick],
    range @ [bottom, top]: [f64; 2],
    label: &str,
) -> String {
    let ends = |mark: &Mark| [mark.band[0], mark.band[1], mark.value + mark.error];
    let values: Vec<_> = orders.iter().flatten().flat_map(ends).collect();
    let is_main = range == MAIN;
    let y = Axis::spanning(&values, if is_main { 20.0 } else { f64::INFINITY }, 0.1, range);
    let mut svg = String::new();
    for (marks, (_, colour, dashes)) in orders.iter().zip(ORDERS) {
        let ([mut bands, mut steps, mut bars], mut reached) = ([const { String::new() }; 3], None);
        for mark in marks {
            let ([left, right], [low, high]) = (columns[mark.bin], mark.band.map(|end| y.at(end)));
            let [down, at, up] = [-1.0, 0.0, 1.0].map(|side| y.at(mark.value + side * mark.error));
            let pen = if reached.replace(right) == Some(left) { 'L' } else { 'M' };
            bands += &format!("M{left:.1} {low:.1}H{right:.1}V{high:.1}H{left:.1}Z");
            steps += &format!("{pen}{left:.1} {at:.1}H{right:.1}");
            let middle = 0.5 * (left + right);
            let caps = [down, up].map(|end| format!("M{:.1} {end:.1}h4", middle - 2.0)).concat();
            bars += &format!("M{middle:.1} {down:.1}V{up:.1}{caps}");
        }
        svg += &curve([&bands, &steps, &bars], colour, dashes);
    }
    let [left, right] = SIDES;
    let mut frame = format!("M{left} {top}H{right}V{bottom}H{left}Z");
    let length = |tick: &Tick| if tick.label.is_some() { 7 } else { 3 };
    for tick in x_ticks {
        let (at, length) = (tick.at, length(tick));
        frame += &format!("M{at:.1} {bottom}v-{length}M{at:.1} {top}v{length}");
    }
    for tick in y.ticks(if is_main { 7 } else { 4 }) {
        let (at, length) = (tick.at, length(&tick));
        frame += &format!("M{left} {at:.1}h{length}M{right} {at:.1}h-{length}");
        // The labels of the two frames must not meet.
        if let Some(label) = tick.label.filter(|_| (at - 0.5 * (MAIN[0] + RATIO[1])).abs() > 7.0) {
            svg += &text([left - 7.0, at + 4.5], r#"text-anchor="end""#, &label);
        }
    }
    svg += &format!("<path d=\"{frame}\" fill=\"none\" stroke=\"black\"/>\n");
    let turned = format!("{MIDDLE} transform=\"rotate(-90)\"");
    svg + &text([-0.5 * (bottom + top), 22.0], &turned, label)
}

/// The paths of a band, a line and error bars.
fn curve([band, line, bars]: [&str; 3], colour: &str, dashes: &str) -> String {
    let stroke = format!("fill=\"none\" stroke=\"{colour}\"");
    format!(
        "<path d=\"{band}\" fill=\"{colour}\" fill-opacity=\"0.2\"/>\n\
         <path d=\"{line}\" {stroke} stroke-width=\"1.6\" stroke-dasharray=\"{dashes}\"/>\n\
         <path d=\"{bars}\" {stroke}/>\n"
    )
}

/// The legend, above the lower end of the curve.
fn legend(marks: &[Mark]) -> String {
    let rises =
        marks.first().zip(marks.last()).is_some_and(|(first, last)| first.value < last.value);
    let x = if rises { SIDES[0] + 50.0 } else { SIDES[1] - 110.0 };
    let entry = |(row, (name, colour, dashes)): (u8, (&str, &str, &str))| {
        let y = MAIN[1] + 24.0 + 20.0 * f64::from(row);
        let (band, line) = (format!("M{x} {}h32v12h-32Z", y - 6.0), format!("M{x} {y}h32"));
        curve([&band, &line, ""], colour, dashes) + &text([x + 40.0, y + 4.5], "", name)
    };
    (0..).zip(ORDERS.into_iter().rev()).map(entry).collect()
}

fn text([x, y]: [f64; 2], attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let content = content.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{content}</text>\n")
}
