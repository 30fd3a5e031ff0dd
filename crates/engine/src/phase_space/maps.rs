//! Maps of the unit interval. Each gives a value and its Jacobian.

use std::f64::consts::{PI, TAU};

/// The cosine and sine of 2π `turns`.
pub(super) fn turn(turns: f64) -> [f64; 2] {
    let (sine, cosine) = libm::sincos(TAU * turns);
    [cosine, sine]
}

/// A value between the ends of `range`, with a density of 1/(value + `offset`).
pub(super) fn logarithmic(u: f64, [low, high]: [f64; 2], offset: f64) -> (f64, f64) {
    let span = libm::log1p((high - low) / (low + offset));
    let value = (low + (low + offset) * libm::expm1(u * span)).min(high);
    (value, span * (value + offset))
}

/// Any real number, with a density that falls exponentially beyond `width`.
pub(super) fn logistic(u: f64, width: f64) -> (f64, f64) {
    (width * libm::log(u / (1.0 - u)), width / (u * (1.0 - u)))
}

/// The differences in rapidity and azimuth between two jets. Most are [`logistic`] and even, and
/// the others follow a collinear splitting down to a usual jet's radius.
pub(super) fn separation([first, second]: [f64; 2], width: f64) -> ([f64; 2], f64) {
    const NEAR: f64 = 0.25;
    const RANGE: [f64; 2] = [0.0, 2.0];
    const CORE: f64 = 0.15;
    let [step, angle] = if first < NEAR {
        let radius = logarithmic(first / NEAR, RANGE, CORE).0.sqrt();
        turn(second).map(|part| radius * part)
    } else {
        [logistic((first - NEAR) / (1.0 - NEAR), width).0, TAU * (second - 0.5)]
    };
    let (square, fall) = (step * step + angle * angle, libm::exp(-step.abs() / width));
    let wide = fall / (TAU * width * (1.0 + fall).powi(2));
    let near =
        f64::from(square <= RANGE[1]) / (PI * libm::log1p(RANGE[1] / CORE) * (square + CORE));
    ([step, angle], 1.0 / (NEAR * near + (1.0 - NEAR) * wide))
}

/// A transverse momentum with a density that falls as a power above `scale`. A quarter of the
/// values are below it, unless it `is_least`.
pub(super) fn falling(u: f64, scale: f64, is_least: bool) -> (f64, f64) {
    let below = if is_least { 0.0 } else { 0.25 };
    if u < below {
        let value = scale * (u / below).sqrt();
        return (value, 0.5 * value / u);
    }
    // Up to the knee, in GeV, each decade has the same share of the rate.
    let knee = scale.max(15.0);
    let span = libm::log(knee / scale);
    let middle = 0.5 * span / (span + 2.0);
    if u < below + middle {
        let value = scale * libm::exp(span * (u - below) / middle);
        return (value, value * span / middle);
    }
    let root = ((1.0 - below - middle) / (1.0 - u)).sqrt();
    let value = knee * root * root.sqrt();
    (value, 0.75 * value / (1.0 - u))
}

/// The squared mass of a pair of leptons.
#[derive(Clone, Copy, Debug)]
pub struct Lineshape {
    /// Its least and greatest values.
    pub range: [f64; 2],
    /// The mass and the width of a resonance.
    pub resonance: Option<[f64; 2]>,
}

impl Lineshape {
    /// Below this, in GeV², the continuum is sampled evenly.
    const OFFSET: f64 = 1.0;

    pub(super) fn map(&self, u: f64) -> (f64, f64) {
        let [low, high] = self.range;
        let offset = if low > 0.0 { 0.0 } else { Self::OFFSET };
        let Some([mass, width]) =
            self.resonance.filter(|[mass, _]| (0.8 * low..1.25 * high).contains(&(mass * mass)))
        else {
            return logarithmic(u, self.range, offset);
        };
        let (centre, size) = (mass * mass, mass * width);
        let [first, last] = self.range.map(|end| libm::atan((end - centre) / size));
        let continuum = if high < 6.0 * low { 0.0 } else { 0.25 };
        let value = match u < continuum {
            true => logarithmic(u / continuum, self.range, offset).0,
            false => {
                let angle = first + (last - first) * (u - continuum) / (1.0 - continuum);
                (centre + size * libm::tan(angle)).clamp(low, high)
            }
        };
        let peak = size / ((last - first) * ((value - centre).powi(2) + size * size));
        let flat = 1.0 / (libm::log1p((high - low) / (low + offset)) * (value + offset));
        (value, 1.0 / (continuum * flat + (1.0 - continuum) * peak))
    }
}
