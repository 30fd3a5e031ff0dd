//! One frame of a plot, with its curves and data.

use std::cmp::Ordering;

use super::axis::{Axis, Tick};
use super::{MAIN, RATIO, SIDES, draw};
use crate::sheet::median;

/// One bin of a curve or of the data.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// Its left and right pixels.
    pub(super) column: [f64; 2],
    pub(super) value: f64,
    /// The ends of its error bar, its scale band and its PDF band.
    pub(super) bar: [f64; 2],
    pub(super) band: [f64; 2],
    pub(super) pdf: Option<[f64; 2]>,
    pub(super) is_doubtful: bool,
}

impl Mark {
    pub(super) fn over(self, divisor: f64) -> Self {
        let over = |ends: [f64; 2]| ends.map(|end| end / divisor);
        let (bar, band, pdf) = (over(self.bar), over(self.band), self.pdf.map(over));
        Self { value: self.value / divisor, bar, band, pdf, ..self }
    }

    fn ends(&self) -> impl Iterator<Item = f64> + use<> {
        self.bar.into_iter().chain(self.band).chain(self.pdf.into_iter().flatten())
    }

    fn middle(&self) -> f64 {
        0.5 * (self.column[0] + self.column[1])
    }
}

pub(super) struct Panel {
    pub(super) orders: Vec<Vec<Mark>>,
    pub(super) data: Vec<Mark>,
}

impl Panel {
    /// The marks that set the range. Doubtful ones do so only if there are no others.
    fn trusted(&self) -> Vec<&Mark> {
        let has_sound = self.orders.iter().flatten().any(|mark| !mark.is_doubtful);
        let curves = self.orders.iter().flatten().filter(|mark| !(has_sound && mark.is_doubtful));
        curves.chain(&self.data).collect()
    }

    /// Logarithmic if the values are far apart, and only a few of them are negative.
    pub(super) fn axis_of_values(&self) -> Axis {
        let marks = self.trusted();
        let positive: Vec<_> = marks.iter().map(|mark| mark.value).filter(|&x| x > 0.0).collect();
        let least = positive.iter().copied().fold(f64::INFINITY, f64::min);
        let is_logarithmic =
            4 * positive.len() >= 3 * marks.len() && positive.iter().any(|&x| x > 20.0 * least);
        let ends = marks.iter().flat_map(|mark| mark.ends().chain([mark.value]));
        let mut ends: Vec<_> = ends.filter(|&end| !is_logarithmic || end > 0.3 * least).collect();
        // The end of a falling spectrum is often doubtful, and yet should be seen.
        let all = self.orders.iter().flatten().map(|mark| mark.value);
        ends.extend(all.filter(|&value| is_logarithmic && (0.01 * least..least).contains(&value)));
        Axis::spanning(&ends, is_logarithmic, 0.06, MAIN)
    }

    /// It spans 1 and the usual ratio, with the bins near those. One at a kinematic edge may be
    /// far away, and must not flatten the rest.
    pub(super) fn axis_of_ratios(&self) -> Axis {
        let highest = self.orders.last().into_iter().flatten();
        let usual = median(highest.map(|mark| mark.value).collect()).unwrap_or(1.0);
        let (low, high) = (usual.min(1.0), usual.max(1.0));
        let (low, high) = (low - 0.7 * low.abs(), 1.7 * high);
        let near = self.trusted().into_iter().filter(|mark| (low..=high).contains(&mark.value));
        let ends = near.flat_map(Mark::ends).map(|end| end.max(low).min(high));
        Axis::spanning(&ends.chain([1.0]).collect::<Vec<_>>(), false, 0.08, RATIO)
    }

    pub(super) fn draw(&self, y: &Axis, range: [f64; 2], x_ticks: &[Tick], label: &str) -> String {
        let mut svg = String::new();
        for (marks, style) in self.orders.iter().zip(draw::STYLES) {
            let [mut bands, mut pdf, mut steps, mut bars, mut arrows] =
                [const { String::new() }; 5];
            let mut reached = None;
            for mark in marks {
                let ([left, right], at) = (mark.column, y.at(mark.value));
                let area = |ends: [f64; 2]| draw::rectangle(mark.column, ends.map(|end| y.at(end)));
                bands += &area(mark.band);
                pdf.extend(mark.pdf.map(area));
                if let Some(arrow) = beyond(mark, y) {
                    arrows += &arrow;
                    continue;
                }
                let pen = if reached.replace(right) == Some(left) { 'L' } else { 'M' };
                steps += &format!("{pen}{left:.1} {at:.1}H{right:.1}");
                bars += &draw::bar(mark.middle(), mark.bar.map(|end| y.at(end)));
            }
            svg += &(draw::pdf_band(&pdf) + &draw::curve(&bands, &steps, style));
            svg += &(draw::stroked(&bars, style.0) + &draw::filled(&arrows, style.0, 1.0));
        }
        let [mut bars, mut dots] = [const { String::new() }; 2];
        for mark in &self.data {
            let ([left, right], at) = (mark.column, y.at(mark.value));
            bars += &draw::bar(mark.middle(), mark.bar.map(|end| y.at(end)));
            dots += &beyond(mark, y).unwrap_or_else(|| {
                bars += &format!("M{left:.1} {at:.1}H{right:.1}");
                draw::dot([mark.middle(), at])
            });
        }
        svg += &(draw::stroked(&bars, "black") + &draw::filled(&dots, "black", 1.0));
        svg + &frame(y, range, x_ticks, label)
    }
}

/// An arrow at the side of the frame, for a value that is beyond it.
fn beyond(mark: &Mark, y: &Axis) -> Option<String> {
    let length = match y.side(mark.value) {
        Ordering::Less => -7.0,
        Ordering::Equal => return None,
        Ordering::Greater => 7.0,
    };
    Some(draw::arrow([mark.middle(), y.at(mark.value)], length))
}

fn frame(y: &Axis, range @ [bottom, top]: [f64; 2], x_ticks: &[Tick], label: &str) -> String {
    let ([left, right], mut svg) = (SIDES, String::new());
    let mut frame = draw::rectangle(SIDES, range);
    let length = |tick: &Tick| if tick.label.is_some() { 7 } else { 3 };
    for tick in x_ticks {
        let (at, length) = (tick.at, length(tick));
        frame += &format!("M{at:.1} {bottom}v-{length}M{at:.1} {top}v{length}");
    }
    for tick in y.ticks(if range == MAIN { 8 } else { 6 }) {
        let (at, length) = (tick.at, length(&tick));
        frame += &format!("M{left} {at:.1}h{length}M{right} {at:.1}h-{length}");
        // The labels of the two frames must not meet.
        if let Some(label) = tick.label.filter(|_| (at - 0.5 * (MAIN[0] + RATIO[1])).abs() > 8.0) {
            svg += &draw::number([left - 7.0, at + 5.0], r#"text-anchor="end""#, label);
        }
    }
    let turned = format!("{} transform=\"rotate(-90)\"", draw::MIDDLE);
    let label = draw::fitted([-0.5 * (bottom + top), 24.0], &turned, label, [16.0, bottom - top]);
    svg + &draw::stroked(&frame, "black") + &label
}
