//! A plot of each distribution, above its ratio to the data or to LO.

mod axis;
mod draw;
mod panel;

use super::{Curve, Figure, ORDERS, Sheet};
use crate::{Binning, Measurement};
use axis::{Axis, Tick};
use panel::{Mark, Panel};

/// The size of one plot, the sides of its frames, and the bottom and top of each of the two.
const SIZE: [usize; 2] = [620, 620];
const SIDES: [f64; 2] = [96.0, 596.0];
const MAIN: [f64; 2] = [420.0, 112.0];
const RATIO: [f64; 2] = [558.0, 428.0];
const WIDTH: f64 = SIDES[1] - SIDES[0];

impl Sheet {
    /// The observables side by side, or the total if there are none.
    pub fn svg(&self) -> String {
        let figures = if self.figures.is_empty() { self.total.as_slice() } else { &self.figures };
        let columns = figures.len().clamp(1, 2);
        let mut svg = draw::start([columns * SIZE[0], figures.len().div_ceil(columns) * SIZE[1]]);
        for (index, figure) in figures.iter().enumerate() {
            let (x, y) = (index % columns * SIZE[0], index / columns * SIZE[1]);
            svg += &format!("<g transform=\"translate({x} {y})\">\n");
            svg += &draw::fitted(
                [SIDES[0], 26.0],
                r#"font-weight="bold""#,
                &self.title,
                [17.0, WIDTH],
            );
            for (line, y) in self.caption.iter().zip([45.0, 61.0, 77.0]) {
                svg += &draw::fitted([SIDES[0], y], r##"fill="#444""##, line, [13.0, WIDTH]);
            }
            svg += &(plot(figure, &self.labels(figure)) + &legend(figure) + "</g>\n");
        }
        svg + "</svg>\n"
    }
}

fn plot(figure: &Figure, [x_label, y_label]: &[String; 2]) -> String {
    let x = horizontal(figure);
    let ticks = if figure.binning == Binning::Mean { Vec::new() } else { x.ticks(8) };
    let column = |bin| match figure.ends(bin) {
        Some([low, high]) if low < high => [x.at(low), x.at(high)],
        Some([cut, _]) => [x.at(cut) - 9.0, x.at(cut) + 9.0],
        None => [SIDES[0] + 0.3 * WIDTH, SIDES[0] + 0.7 * WIDTH],
    };
    let marks = |(order, curve): (usize, &Curve)| -> Vec<Mark> {
        let mark = |bin: usize| {
            let (value, error, band) = (curve.values[bin], curve.errors[bin], curve.band[bin]);
            let pdf = curve.pdf.get(bin).copied().filter(|_| order + 1 == figure.orders.len());
            let (bar, is_doubtful) = ([value - error, value + error], figure.is_doubtful(bin));
            Mark { column: column(bin), value, bar, band, pdf, is_doubtful }.over(figure.width(bin))
        };
        (0..figure.bins()).map(mark).collect()
    };
    let orders: Vec<_> = figure.orders.iter().enumerate().map(marks).collect();
    let measured = |(data, bin): (&Measurement, _)| {
        let (value, column) = (data.value?, [x.at(data.low), x.at(data.high)]);
        let (bar, band) = ([value - data.errors[0], value + data.errors[1]], [value; 2]);
        Some((Mark { column, value, bar, band, pdf: None, is_doubtful: false }, bin))
    };
    let data: Vec<_> = figure.data().filter_map(measured).filter(|(m, _)| m.value != 0.0).collect();
    let (divisors, ratio_label): (Vec<_>, _) = match figure.reference {
        Some(_) => (data.iter().filter_map(|(m, bin)| Some(((*bin)?, m.value))).collect(), "data"),
        None => (orders.iter().take(1).flatten().map(|m| m.value).enumerate().collect(), "LO"),
    };
    // A bin that an order does not reach is left blank.
    let ratios = |marks: &Vec<Mark>| {
        let both = divisors.iter().filter(|&&(bin, by)| by != 0.0 && marks[bin].value != 0.0);
        both.map(|&(bin, divisor)| marks[bin].over(divisor)).collect()
    };
    let below = Panel {
        orders: orders.iter().map(ratios).collect(),
        data: data.iter().map(|(mark, _)| mark.over(mark.value)).collect(),
    };
    let reached = |marks: Vec<Mark>| marks.into_iter().filter(|mark| mark.value != 0.0).collect();
    let above = Panel {
        orders: orders.into_iter().map(reached).collect(),
        data: data.into_iter().map(|(mark, _)| mark).collect(),
    };

    let shade = |&(bin, _): &(usize, _)| [MAIN, RATIO].map(|y| draw::rectangle(column(bin), y));
    let mut svg = draw::shade(&figure.doubts.iter().flat_map(shade).collect::<String>());
    svg += &above.draw(&above.axis_of_values(), MAIN, &ticks, y_label);
    svg += &below.draw(&below.axis_of_ratios(), RATIO, &ticks, &format!("ratio to {ratio_label}"));
    for Tick { at, label } in &ticks {
        svg.extend(label.map(|label| draw::number([*at, RATIO[0] + 21.0], draw::MIDDLE, label)));
    }
    let middle = [SIDES[0] + 0.5 * WIDTH, RATIO[0] + 46.0];
    svg + &draw::fitted(middle, draw::MIDDLE, x_label, [16.0, WIDTH])
}

/// Logarithmic if the bins grow over a wide range. A first bin from zero then starts at the frame.
fn horizontal(figure: &Figure) -> Axis {
    let mut edges = figure.reference.as_ref().map_or(figure.edges.clone(), |data| data.edges());
    if figure.binning != Binning::Bins {
        let is_wide = edges.iter().any(|one| edges.iter().any(|other| *one > 5.0 * other));
        return Axis::spanning(&edges, is_wide, 0.1, SIDES);
    }
    let last = edges.len() - 1;
    let growth = (edges[last] - edges[last - 1]) / (edges[1] - edges[0]);
    if edges[0] == 0.0 && growth > 20.0 {
        edges[0] = 0.5 * edges[1];
    }
    let is_logarithmic = edges[0] > 0.0 && edges[last] > 10.0 * edges[0] && growth > 4.0;
    Axis::spanning(&edges, is_logarithmic, 0.0, SIDES)
}

/// A row above the frame, where it can hide nothing.
fn legend(figure: &Figure) -> String {
    let (y, mut x, mut svg) = (MAIN[1] - 15.0, SIDES[0], String::new());
    let mut add = |name: &str, sample: &dyn Fn(&str, f64) -> String| {
        let room = (SIDES[1] + 16.0 - x - 27.0).max(40.0);
        svg += &sample(&draw::rectangle([x, x + 22.0], [y - 6.0, y + 6.0]), x);
        svg += &draw::fitted([x + 27.0, y + 5.0], "", name, [14.0, room]);
        x += 42.0 + draw::length(name, 14.0);
    };
    for order in (0..figure.orders.len()).rev() {
        add(ORDERS[order], &|area, x| {
            draw::curve(area, &format!("M{x} {y}h22"), draw::STYLES[order])
        });
    }
    if figure.orders.iter().any(|curve| !curve.pdf.is_empty()) {
        add("PDF", &|area, _| draw::pdf_band(area));
    }
    if !figure.doubts.is_empty() {
        add("doubtful", &|area, _| draw::shade(area));
    }
    if let Some(reference) = &figure.reference {
        add(reference.name(), &|_, x| {
            let bars = format!("M{x} {y}h22") + &draw::bar(x + 11.0, [y - 6.0, y + 6.0]);
            draw::stroked(&bars, "black") + &draw::filled(&draw::dot([x + 11.0, y]), "black", 1.0)
        });
    }
    svg
}
