//! The range and the ticks of an axis of a plot.

use std::cmp::Ordering;

/// A range of values, drawn from the pixel `start` to the pixel `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    low: f64,
    high: f64,
    is_logarithmic: bool,
    start: f64,
    end: f64,
}

/// A mark on an axis, at a pixel.
pub(super) struct Tick {
    pub(super) at: f64,
    pub(super) label: Option<f64>,
}

impl Axis {
    /// An axis for `values`, with this fraction to spare at each end. A logarithmic one leaves out
    /// those that are not positive.
    pub(super) fn spanning(
        values: &[f64],
        is_logarithmic: bool,
        spare: f64,
        [start, end]: [f64; 2],
    ) -> Self {
        let least = if is_logarithmic { 1e-300 } else { -1e300 };
        let finite = || values.iter().copied().filter(|value| (least..1e300).contains(value));
        let low = finite().reduce(f64::min).unwrap_or(0.1);
        let high = finite().reduce(f64::max).unwrap_or(1.0);
        let [low, high] = if is_logarithmic { [low, high].map(libm::log10) } else { [low, high] };
        let margin = match high - low {
            range if range > 1e-7 * high.abs().max(1e-200) => spare * range,
            _ if high.abs() > 1e-200 => 0.1 * high.abs(),
            _ => 1.0,
        };
        Self { low: low - margin, high: high + margin, is_logarithmic, start, end }
    }

    /// The pixel of a value, or of the nearer end if it is beyond them.
    pub(super) fn at(&self, value: f64) -> f64 {
        self.along(self.coordinate(value))
    }

    /// Whether a value is below the axis, on it or above it.
    pub(super) fn side(&self, value: f64) -> Ordering {
        match self.coordinate(value) {
            coordinate if coordinate > self.high => Ordering::Greater,
            coordinate if coordinate >= self.low => Ordering::Equal,
            _ => Ordering::Less,
        }
    }

    fn coordinate(&self, value: f64) -> f64 {
        if self.is_logarithmic { libm::log10(value.max(0.0)) } else { value }
    }

    fn along(&self, coordinate: f64) -> f64 {
        let fraction = (coordinate - self.low) / (self.high - self.low);
        self.start + (self.end - self.start) * if fraction > 0.0 { fraction.min(1.0) } else { 0.0 }
    }

    /// Ticks, of which at most about `labels` have labels.
    pub(super) fn ticks(&self, labels: u32) -> Vec<Tick> {
        let range = self.high - self.low;
        let mut marks = Vec::new();
        if self.is_logarithmic {
            let stride = (range / f64::from(labels)).ceil() as i32;
            for decade in (self.low.floor() as i32..=self.high as i32).filter(|n| n % stride == 0) {
                for digit in 1..if stride == 1 { 10 } else { 2 } {
                    let is_labelled = digit == 1 || (range < 2.5 && matches!(digit, 2 | 5));
                    let value = f64::from(digit) * libm::exp10(decade.into());
                    marks.push((libm::log10(value), is_labelled.then_some(value)));
                }
            }
        } else {
            let least = range / f64::from(labels);
            let decade = libm::exp10(libm::log10(least).floor());
            let fits = |&(size, _): &(f64, i64)| size * decade >= least;
            let (size, parts) =
                [(1.0, 5), (2.0, 4), (5.0, 5)].into_iter().find(fits).unwrap_or((10.0, 5));
            let step = size * decade / parts as f64;
            for index in
                ((self.low / step).floor() as i64..=(self.high / step).ceil() as i64).take(200)
            {
                let value = index as f64 * step;
                marks.push((value, (index % parts == 0).then_some(value)));
            }
        }
        let within = self.low - 1e-9 * range..=self.high + 1e-9 * range;
        let tick = |(at, label): (f64, Option<f64>)| Tick { at: self.along(at), label };
        marks.into_iter().filter(|(at, _)| within.contains(at)).map(tick).collect()
    }
}
