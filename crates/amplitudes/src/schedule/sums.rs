//! The sums over colours and the gluons' helicities, and their weights in each variant.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::FACTORS;
use super::currents::State;
use crate::shape::{Component, Shape, Source};
use crate::sparse::Sparse;
use crate::variant::{Coupling, Variant};

/// The sums that have a weight in some variant.
pub(super) struct Sums {
    /// The first cell of the sum, by the quarks' helicities and two components in order.
    cells: FxHashMap<(u8, usize, usize), usize>,
    /// How many cells they take.
    pub(super) count: usize,
    pub(super) weights: Sparse,
}

/// A component's sign, or `None` if it lacks these helicities.
///
/// The currents commute, and know a line by its row and its column. So the sign is that of the
/// pairing, times −1 for each line whose quark is the column. At a vector boson that line has the
/// opposite charge too, and at a Higgs boson it has two rows or two columns.
fn sign(shape: Shape, state: State<'_>) -> Option<f64> {
    let component = state.component;
    let mut is_odd = false;
    for quark in 0..shape.lines {
        let has_boson = shape.source.meets_a_line() && quark == component.base;
        let is_flipped = state.is_positive(quark) == state.is_positive(component.partner(quark));
        if is_flipped != (has_boson && shape.source == Source::HiggsToBottom) {
            return None;
        }
        let crossed =
            (0..quark).filter(|&other| component.partner(other) > component.partner(quark));
        is_odd ^= (crossed.count() % 2 == 1) ^ (!has_boson && !state.is_positive(quark));
    }
    Some(if is_odd { -1.0 } else { 1.0 })
}

/// The weights of each factor in the cells of one sum: one real part, or with leptons a real and
/// an imaginary part for each of their two states. The mirror image of the helicities is included,
/// whose sum is the conjugate.
fn weights(shape: Shape, couplings: [&Coupling; 2], are_right: [bool; 2]) -> [[f64; FACTORS]; 4] {
    let mut weights = [[0.0; FACTORS]; 4];
    let [a, b] = couplings.map(|coupling| coupling.plain);
    if !shape.source.has_leptons() {
        weights[0][0] = 2.0 * a * b;
        return weights;
    }
    for (state, is_mirrored) in [0, 1].into_iter().cartesian_product([false, true]) {
        let [c, d] = [0, 1].map(|side| {
            let quark = usize::from(are_right[side] ^ is_mirrored);
            couplings[side].massive[quark][state ^ usize::from(is_mirrored)]
        });
        for (weight, part) in weights[2 * state].iter_mut().zip([a * b, c * d, a * d + c * b]) {
            *weight += part;
        }
        weights[2 * state + 1][3] += if is_mirrored { c * b - a * d } else { a * d - c * b };
    }
    weights
}

impl Sums {
    pub(super) fn new(shape: Shape, components: &[Component], variants: &[Variant]) -> Self {
        let size = if shape.source.has_leptons() { 4 } else { 1 };
        let mut cells = FxHashMap::default();
        let mut rows = vec![Vec::new(); FACTORS * variants.len()];
        // Parity makes the first leg's helicity positive.
        let classes = (0..=u8::MAX).take(1 << (2 * shape.lines));
        for helicities in classes.filter(|class| shape.lines == 0 || class & 1 == 1) {
            for (variant, rows) in variants.iter().zip(rows.chunks_mut(FACTORS)) {
                let present = variant.couplings.iter().filter_map(|(component, coupling)| {
                    let state = State { component, helicities };
                    let index = components.partition_point(|other| other < component);
                    Some((index, sign(shape, state)?, coupling, state.is_positive(component.base)))
                });
                let present = present.collect_vec();
                for (a, b) in present.iter().cartesian_product(&present) {
                    if a.0 > b.0 || !variant.multiplies(&components[a.0], &components[b.0]) {
                        continue;
                    }
                    let factor = a.1 * b.1 * if a.0 == b.0 { 1.0 } else { 2.0 };
                    for (part, weights) in weights(shape, [a.2, b.2], [a.3, b.3]).iter().enumerate()
                    {
                        for (row, weight) in rows.iter_mut().zip(weights).filter(|w| *w.1 != 0.0) {
                            let next = cells.len() * size;
                            let cell = *cells.entry((helicities, a.0, b.0)).or_insert(next);
                            row.push(((cell + part) as u32, factor * weight));
                        }
                    }
                }
            }
        }
        Self { count: cells.len() * size, cells, weights: Sparse { rows } }
    }

    /// The first cell of the product of two components in order, if it is needed.
    pub(super) fn cell(
        &self,
        shape: Shape,
        helicities: u8,
        left: usize,
        right: usize,
    ) -> Option<usize> {
        let of_quarks = u16::from(helicities) % (1 << (2 * shape.lines));
        self.cells.get(&(of_quarks as u8, left, right)).copied()
    }
}
