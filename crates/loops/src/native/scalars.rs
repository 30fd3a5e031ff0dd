//! The scalar bubbles, triangles and boxes with massless propagators.
//!
//! The measure is d^D l/(iπ^(D/2) r_Γ), at μ = 1, and each invariant has a small positive imaginary
//! part.

use triskelia_amplitudes::Complex;
use triskelia_compact::Orderable;

use super::functions::{clausen, continued_dilogarithm, dilogarithm, zeta_2};
use super::number::Real;
use super::point::{Legs, Sum};
use super::trees::Shape;

/// An integral, by the legs of its invariants. A massless corner has none.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scalar {
    Bubble(Legs),
    /// The corners, with the massless ones first.
    Triangle([Legs; 3]),
    /// s and t, the corners after the first, which is massless, and the dilogarithms with signs.
    Box([Legs; 2], [Legs; 3], [(usize, i8); 5]),
}

/// The integrals that a shape needs, each once.
#[derive(Default)]
pub(super) struct Scalars {
    integrals: Vec<Scalar>,
    /// The a, b, c, d of each Li₂(1 − ab/cd). An invariant without legs is 1.
    ratios: Vec<[Legs; 4]>,
}

/// The value of an integral.
#[derive(Clone, Copy)]
pub(super) struct Value<R> {
    /// The real parts of the orders 1/ε² and 1/ε, and the finite part's real and imaginary part.
    pub(super) orders: [R; 4],
    /// The size that the finite part's rounding error is relative to.
    pub(super) size: f64,
}

fn place<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

impl Scalars {
    pub(super) fn len(&self) -> usize {
        self.integrals.len()
    }

    /// The place of the integral with two to four propagators at these offsets.
    pub(super) fn request(&mut self, shape: Shape, offsets: &[Legs]) -> usize {
        let between = |from: usize, to: usize| {
            let legs = offsets[from % offsets.len()] ^ offsets[to % offsets.len()];
            if shape.is_massless(legs) { 0 } else { legs }
        };
        let integral = match offsets.len() {
            2 => Scalar::Bubble(between(0, 1)),
            3 => {
                let mut corners = [between(0, 1), between(1, 2), between(2, 0)];
                corners.order_by(Ord::cmp);
                Scalar::Triangle(corners)
            }
            _ => {
                // The least of the eight images has its massless corners first.
                let images = (0..8).map(|image| {
                    let at = |step: usize| image / 2 + step * [1, 3][image % 2];
                    let corners = [0, 1, 2, 3].map(|step| between(at(step), at(step + 1)));
                    (corners, [between(at(0), at(2)), between(at(1), at(3))])
                });
                let ([first, a, b, c], [s, t]) = images.min().expect("there are eight");
                assert_eq!(first, 0, "six legs leave a massless corner");
                let single = |mass: Legs, channel: Legs| ([mass, 0, channel, 0], -1);
                let both = ([a.min(c), a.max(c), s.min(t), s.max(t)], 1);
                let ratios = match (a, b, c) {
                    (0, 0, 0) => vec![],
                    (0, 0, _) => vec![single(c, s), single(c, t)],
                    (0, _, _) => vec![single(b, t), single(c, t)],
                    (_, 0, _) => vec![single(a, s), single(a, t), single(c, s), single(c, t), both],
                    _ => vec![single(a, s), single(c, t), both],
                };
                let mut places = [(0, 0); 5];
                for (entry, (ratio, sign)) in places.iter_mut().zip(ratios) {
                    *entry = (place(&mut self.ratios, ratio), sign);
                }
                Scalar::Box([s, t], [a, b, c], places)
            }
        };
        place(&mut self.integrals, integral)
    }

    /// All the values. `sums` has the sets without the last leg.
    pub(super) fn evaluate<R: Real>(&self, sums: &[Sum<R>]) -> Vec<Value<R>> {
        let invariants: Vec<Invariant<R>> = sums.iter().map(Invariant::new).collect();
        let dilogarithms: Vec<Complex<R>> = (self.ratios.iter())
            .map(|ratio| {
                let [a, b, c, d] = ratio.map(|legs| invariants[legs]);
                let log = a.log.re + b.log.re - c.log.re - d.log.re;
                let turns = a.turns + b.turns - c.turns - d.turns;
                let ratio = a.value * b.value / (c.value * d.value);
                let [re, im] = continued_dilogarithm(ratio, log, turns);
                Complex { re, im }
            })
            .collect();
        self.integrals.iter().map(|integral| integral.value(&invariants, &dilogarithms)).collect()
    }
}

#[derive(Clone, Copy)]
struct Invariant<R> {
    value: R,
    /// ln(−s).
    log: Complex<R>,
    /// Its imaginary part over π.
    turns: f64,
}

impl<R: Real> Invariant<R> {
    fn new(sum: &Sum<R>) -> Self {
        if sum.square.nearest() == 0.0 {
            return Self { value: R::constant(1.0), log: Complex::zero(), turns: 0.0 };
        }
        let turns = if sum.square.nearest() > 0.0 { -1.0 } else { 0.0 };
        let log =
            Complex { re: sum.square.modulus().log(), im: R::constants().pi * R::constant(turns) };
        Self { value: sum.square, log, turns }
    }
}

impl<R: Real> Value<R> {
    fn zero() -> Self {
        Self { orders: [R::constant(0.0); 4], size: 0.0 }
    }

    fn add(&mut self, factor: f64, term: Complex<R>) {
        self.orders[2] = self.orders[2] + R::constant(factor) * term.re;
        self.orders[3] = self.orders[3] + R::constant(factor) * term.im;
        self.size += factor.abs() * (1.0 + term.re.nearest().abs() + term.im.nearest().abs());
    }

    /// Adds `factor` · exp(−ε `log`)/ε².
    fn add_pole(&mut self, factor: f64, log: Complex<R>) {
        self.orders[0] = self.orders[0] + R::constant(factor);
        self.orders[1] = self.orders[1] - R::constant(factor) * log.re;
        let square = Complex { re: log.re * log.re - log.im * log.im, im: log.re * log.im };
        self.add(0.5 * factor, Complex { im: square.im + square.im, ..square });
    }

    fn add_square(&mut self, factor: f64, log: Complex<R>) {
        let poles = [self.orders[0], self.orders[1]];
        self.add_pole(2.0 * factor, log);
        self.orders[..2].copy_from_slice(&poles);
    }

    fn over(self, denominator: R) -> Self {
        let inverse = R::constant(1.0) / denominator;
        let size = self.size * inverse.nearest().abs();
        Self { orders: self.orders.map(|order| order * inverse), size }
    }
}

impl Scalar {
    fn value<R: Real>(self, of: &[Invariant<R>], dilogarithms: &[Complex<R>]) -> Value<R> {
        let mut value = Value::zero();
        match self {
            Self::Bubble(legs) => {
                value.orders[1] = R::constant(1.0);
                value.add(2.0, Complex::real(R::constant(1.0)));
                value.add(-1.0, of[legs].log);
                value
            }
            Self::Triangle([0, 0, c]) => {
                value.add_pole(1.0, of[c].log);
                value.over(of[c].value)
            }
            Self::Triangle([0, b, c]) => {
                value.add_pole(1.0, of[b].log);
                value.add_pole(-1.0, of[c].log);
                value.over(of[b].value - of[c].value)
            }
            Self::Triangle(corners) => finite_triangle(corners.map(|legs| of[legs])),
            Self::Box([s, t], corners, ratios) => {
                let (s, t, [a, b, c]) = (of[s], of[t], corners.map(|legs| of[legs]));
                value.add_pole(2.0, s.log);
                value.add_pole(2.0, t.log);
                value.add_square(-1.0, s.log - t.log);
                for legs in corners.into_iter().filter(|&legs| legs != 0) {
                    value.add_pole(-2.0, of[legs].log);
                }
                for (place, sign) in ratios.into_iter().filter(|&(_, sign)| sign != 0) {
                    value.add(2.0 * f64::from(sign), dilogarithms[place]);
                }
                match corners {
                    [0, 0, 0] => value.add(-6.0, Complex::real(zeta_2())),
                    [0, 0, _] => value.add(-2.0, Complex::real(zeta_2())),
                    [_, 0, _] => {}
                    [first, _, _] => {
                        value.add_pole(1.0, b.log + c.log - s.log);
                        if first != 0 {
                            value.add_pole(1.0, a.log + b.log - t.log);
                        }
                    }
                }
                let masses = if corners[0] == 0 { R::constant(0.0) } else { a.value * c.value };
                value.over(s.value * t.value - masses)
            }
        }
    }
}

/// The triangle with three massive corners.
fn finite_triangle<R: Real>(mut corners: [Invariant<R>; 3]) -> Value<R> {
    // The last corner is the one whose sign differs, or else the largest.
    let turns: f64 = corners.iter().map(|corner| corner.turns).sum();
    let rank = |corner: &Invariant<R>| {
        ((3.0 * corner.turns - turns).abs(), corner.value.nearest().abs().to_bits())
    };
    corners.order_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("turns are numbers"));
    let ([a, b, c], one, mut value) = (corners, R::constant(1.0), Value::zero());
    let (x, y) = (a.value / c.value, b.value / c.value);
    let rest = one - x - y;
    let kallen = rest * rest - R::constant(4.0) * x * y;
    let root = kallen.modulus().root();
    if kallen.nearest() < 0.0 {
        for cosine in [-rest, one + x - y, one - x + y] {
            value.add(2.0, Complex::real(clausen(cosine, root)));
        }
    } else {
        let rho = R::constant(2.0) / (rest + root);
        let shift = Complex::real(rho.log()) - c.log;
        let (first, second) = (a.log + shift, b.log + shift);
        // Their product, as a difference of squares.
        value.add_square(0.25, first + second);
        value.add_square(-0.25, first - second);
        let ratio = ((one + rho * y) / (one + rho * x)).log();
        value.add(1.0, Complex::real((b.log.re - a.log.re) * ratio));
        value.add(2.0, Complex::real(dilogarithm(-rho * x) + dilogarithm(-rho * y) + zeta_2()));
    }
    value.over(root * c.value)
}
