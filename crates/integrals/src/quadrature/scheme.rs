//! What all the cells of one integral have in common.

use std::sync::OnceLock;

use triskelia_numbers::DoubleDouble;
use triskelia_program::Words;

use super::cell::Cell;
use crate::compile::{Compiled, POLES};
use crate::emission::Geometry;
use crate::existence::Ends;
use crate::number::Number;
use crate::rules::{Angles, IntervalRule, NULLS, Nodes};

/// The rules and coefficients at one precision.
pub(super) struct Tier<T> {
    inner: IntervalRule<T>,
    /// For the panels at t = 0, and at w = 0 on either side.
    ends: [IntervalRule<T>; 3],
    /// The masters' coefficients, by master and order.
    pub(super) coefficients: Vec<Vec<T>>,
}

impl<T> Tier<T> {
    /// The rules of a cell in t and in w.
    pub(super) fn rules(&self, cell: &Cell) -> [&IntervalRule<T>; 2] {
        [(cell.t, 0), (cell.w, 1 + cell.side)]
            .map(|(panel, end)| if panel[0] == 0.0 { &self.ends[end] } else { &self.inner })
    }
}

pub(super) struct Scheme<'a> {
    pub(super) compiled: &'a Compiled,
    pub(super) geometry: &'a Geometry<'a>,
    pub(super) angles: Angles,
    /// The powers of 1/t, and of 1/w on either side, with the measure.
    powers: [usize; 3],
    /// Below these, the denominators are plain powers.
    pub(super) scales: [f64; 3],
    /// The nodes of a cell in t and in w, a multiple of four.
    pub(super) nodes: usize,
    pub(super) first_azimuths: usize,
    pub(super) single: OnceLock<Tier<f64>>,
    pub(super) double: OnceLock<Tier<DoubleDouble>>,
    pub(super) quadruple: OnceLock<Tier<Words>>,
}

impl<'a> Scheme<'a> {
    pub(super) fn new(
        compiled: &'a Compiled,
        geometry: &'a Geometry<'a>,
        &Ends { powers, scales, .. }: &Ends,
        precision: f64,
    ) -> Self {
        let (nodes, first_azimuths) = match precision {
            _ if geometry.is_sharp => (8, 8),
            // With many masters the cost of a cell hardly depends on its nodes.
            1e-4.. if compiled.columns.parts.len() < 50 => (8, 12),
            1e-5.. => (12, 16),
            _ => (16, 24),
        };
        // The null rules must lie above the coefficients that a pole picks out.
        let least = powers.into_iter().max().unwrap_or(0) + NULLS;
        Self {
            compiled,
            geometry,
            angles: Angles::new(geometry.directions, geometry.is_sharp, compiled.columns.length()),
            powers,
            scales,
            nodes: least.next_multiple_of(4).max(nodes),
            first_azimuths,
            single: OnceLock::new(),
            double: OnceLock::new(),
            quadruple: OnceLock::new(),
        }
    }

    /// The power of w in σ² v (1 − v)(1 − σ), where that of t is 2.
    pub(super) fn collinear_rate(&self) -> i32 {
        1 + i32::from(self.geometry.is_sharp)
    }

    /// How many orders a cell adds to: the last ones, and one more for each of its poles.
    pub(super) fn length(&self, cell: &Cell) -> usize {
        let is_pole = |panel: [f64; 2], end: usize| panel[0] == 0.0 && self.powers[end] > 0;
        let poles = usize::from(is_pole(cell.t, 0)) + usize::from(is_pole(cell.w, 1 + cell.side));
        self.compiled.columns.length() - POLES + poles
    }

    pub(super) fn tier<T: Number>(&self) -> Tier<T> {
        let plain = |kind| IntervalRule::plain(kind, self.nodes, self.compiled.columns.length());
        let (inner, end) = match self.geometry.is_sharp {
            true => (plain(Nodes::Lobatto), Some(plain(Nodes::Radau))),
            false => (plain(Nodes::Gauss), None),
        };
        let rates = [2, self.collinear_rate(), self.collinear_rate()];
        let ends = [0, 1, 2]
            .map(|at| end.as_ref().unwrap_or(&inner).singular(self.powers[at], rates[at].into()));
        let coefficients = self.compiled.columns.coefficients.iter().flatten();
        let rounded = |series: &Vec<Words>| series.iter().copied().map(T::from_words).collect();
        Tier { inner, ends, coefficients: coefficients.map(rounded).collect() }
    }
}
