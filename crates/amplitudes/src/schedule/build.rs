//! Making a schedule.

use itertools::Itertools;

use super::currents::{Currents, Kind, State, add_outer, add_term};
use super::draft::Lists;
use super::sums::Sums;
use super::{Operation, PROPAGATOR, Purpose, Schedule, leg};
use crate::colour::Basis;
use crate::shape::{Component, Shape, Source};
use crate::sparse::Sparse;
use crate::variant::Variant;

/// The matrix that takes each component's orderings to the colour basis, and then those of the
/// correlations.
fn colour_matrices(
    shape: Shape,
    components: &[Component],
    orderings: &[Vec<Vec<u8>>],
    purpose: Purpose,
) -> Vec<Sparse> {
    let tensors = (components.iter().zip(orderings))
        .flat_map(|(component, words)| words.iter().map(|word| shape.colour(component, word)));
    let (basis, each) = (Basis::new(&tensors.collect_vec()), orderings[0].len());
    let part =
        |at| Sparse::of_colour(basis.coordinates.iter().map(|row| &row[at * each..][..each]));
    let mut matrices = (0..components.len()).map(part).collect_vec();
    if purpose == Purpose::Correlate {
        for (l, m) in (0..shape.partons).flat_map(|m| (0..m).map(move |l| (l, m))) {
            let rows = basis.correlation(&shape.ends(l), &shape.ends(m));
            matrices.push(Sparse::of_colour(rows.iter().map(Vec::as_slice)));
        }
    }
    matrices
}

/// Joins the currents of an ordering to the boson, or to its own last leg.
fn close(
    shape: Shape,
    currents: &mut Currents,
    state: State<'_>,
    word: &[u8],
) -> (Operation, Lists) {
    let mut lists = Lists::default();
    let operation = match shape.source {
        Source::None => {
            let (rest, last) = word.split_at(word.len() - 1);
            if let (Some(x), Some(y)) = (currents.get(state, rest), currents.get(state, last)) {
                add_term(&mut lists, x.is_negated, [x.value, y.value]);
            }
            if shape.lines == 0 { Operation::Vectors } else { Operation::Dot }
        }
        Source::Photon | Source::Neutral | Source::Charged => {
            for cut in currents.cuts(state, word) {
                add_outer(&mut lists, cut, false);
            }
            Operation::Current
        }
        Source::HiggsToBottom => {
            for [x, y] in currents.cuts(state, word) {
                add_term(&mut lists, x.is_negated ^ y.is_negated, [x.value, y.value]);
            }
            Operation::Bracket
        }
        Source::HiggsToGluons => {
            // The anti-self-dual half of G² is the conjugate of the self-dual half of the opposite
            // helicities, with a sign for each quark line.
            let opposite = State { helicities: !state.helicities, ..state };
            let halves = [(state, false), (opposite, shape.lines % 2 == 1)];
            for ((state, is_odd), pair) in halves.into_iter().zip(lists.chunks_mut(2)) {
                for (start, end) in (0..word.len()).tuple_combinations() {
                    let rest = [&word[end..], &word[..start]].concat();
                    if let Some(x) = currents.get(state, &word[start..end])
                        && let (Kind::Gluon, Some(f)) = (x.kind, x.strength)
                        && let Some(y) = currents.get(state, &rest)
                        && let Some(g) = y.strength
                    {
                        add_term(pair, is_odd ^ x.is_negated ^ y.is_negated, [f, g]);
                    }
                }
            }
            Operation::Strengths
        }
    };
    (operation, lists)
}

/// The helicities whose first is positive, without those that vanish in pure QCD.
fn helicities(shape: Shape, purpose: Purpose) -> impl Iterator<Item = u8> {
    let is_any = shape.source != Source::None || purpose == Purpose::Polarise;
    (0..=u8::MAX).take(1 << shape.partons).filter(move |helicities| {
        let positive = helicities.count_ones() as u8;
        helicities & 1 == 1 && (is_any || (2..=shape.partons - 2).contains(&positive))
    })
}

impl Schedule {
    pub(crate) fn new(
        shape: Shape,
        resonance: [f64; 2],
        variants: &[Variant],
        purpose: Purpose,
    ) -> Self {
        let components =
            variants.iter().flat_map(|variant| &variant.couplings).map(|entry| entry.0);
        let components = components.sorted().dedup().collect_vec();
        let orderings = components.iter().map(|component| shape.orderings(component)).collect_vec();
        let matrices = colour_matrices(shape, &components, &orderings, purpose);
        let (colours, operators) = (matrices[0].rows.len(), 1 + matrices.len() - components.len());
        let sums = Sums::new(shape, &components, variants);

        let mut cells = leg::start(shape.legs());
        let mut reserve = |count: usize| {
            cells += count;
            cells - count
        };
        let width = 2 * shape.source.states();
        let polarisation = reserve(5);
        let first_propagator = reserve(PROPAGATOR << shape.partons);
        let ordered = reserve(width * orderings[0].len());
        // One list of amplitudes for each component, and one for a correlation of any.
        let orthonormal = (0..=components.len()).map(|_| reserve(width * colours)).collect_vec();
        let first_sum = reserve(operators * sums.count);
        let results = reserve(operators * variants.len());

        let mut currents = Currents::new(shape, purpose, first_propagator);
        let push = |currents: &mut Currents, (operation, lists), cell: usize| {
            let out = currents.draft.fixed(cell);
            currents.draft.push(operation, lists, [Some(out), None]);
        };
        let transform = |matrix: usize, from: usize| {
            (Operation::Transform { matrix: matrix as u32, from: from as u32 }, Lists::default())
        };
        for helicities in helicities(shape, purpose) {
            for (index, component) in components.iter().enumerate() {
                if sums.cell(shape, helicities, index, index).is_none() {
                    continue;
                }
                for (at, word) in orderings[index].iter().enumerate() {
                    let step = close(shape, &mut currents, State { component, helicities }, word);
                    push(&mut currents, step, ordered + width * at);
                }
                push(&mut currents, transform(index, ordered), orthonormal[index]);
                for operator in 0..operators {
                    let right = orthonormal[if operator == 0 { index } else { components.len() }];
                    if operator > 0 {
                        let step = transform(components.len() + operator - 1, orthonormal[index]);
                        push(&mut currents, step, right);
                    }
                    for (other, &left) in orthonormal[..=index].iter().enumerate() {
                        if let Some(cell) = sums.cell(shape, helicities, other, index) {
                            let overlap =
                                Operation::Overlap { left: left as u32, right: right as u32 };
                            let cell = first_sum + operator * sums.count + cell;
                            push(&mut currents, (overlap, Lists::default()), cell);
                        }
                    }
                }
            }
        }
        let (steps, terms) = currents.draft.finish(&mut cells);
        Self {
            shape,
            purpose,
            resonance,
            propagators: currents.propagators,
            steps,
            terms,
            matrices,
            colours,
            operators,
            sums_each: sums.count,
            weights: sums.weights,
            polarisation,
            first_propagator,
            sums: first_sum,
            results,
            cells,
        }
    }
}
