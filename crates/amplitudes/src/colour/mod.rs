//! SU(3) tensors as sums of colour flows, with generators normalised to tr(T^a T^b) = δ^ab.
//!
//! An outgoing quark has a row index, an antiquark a column index, and a gluon one of each. A flow
//! joins each column to a row. Legs are numbered from 0 to 7.

mod basis;

pub(crate) use basis::Basis;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The most partons of any tree.
pub(crate) const MOST_PARTONS: usize = 8;

const COLOURS: i64 = 3;

/// The leg whose row each leg's column is joined to.
type Flow = [u8; MOST_PARTONS];

const NO_COLUMN: u8 = u8::MAX;

/// One colour index of a leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// That of a quark, or a gluon's first.
    Row(u8),
    /// That of an antiquark, or a gluon's second.
    Column(u8),
}

impl End {
    /// The column of the join that it is part of, and the sign of its generator.
    fn place(self, flow: &Flow) -> (usize, i64) {
        match self {
            Self::Row(leg) => {
                (flow.iter().position(|&row| row == leg).expect("the leg has a row"), -1)
            }
            Self::Column(leg) => (usize::from(leg), 1),
        }
    }
}

/// A tensor with one index for each parton.
#[derive(Clone, Debug)]
pub(crate) struct Tensor {
    scale: f64,
    /// Whole numbers, so that what cancels is gone.
    terms: Vec<(Flow, i64)>,
}

impl Tensor {
    /// A δ for each line of a quark and an antiquark. Each gluon is joined to itself, and is yet to
    /// be attached by [`Self::exchanged`].
    pub(crate) fn disconnected(lines: &[[u8; 2]], gluons: &[u8]) -> Self {
        let mut flow = [NO_COLUMN; MOST_PARTONS];
        for [row, column] in lines.iter().copied().chain(gluons.iter().map(|&leg| [leg, leg])) {
            flow[usize::from(column)] = row;
        }
        Self { scale: 1.0, terms: vec![(flow, 1)] }
    }

    /// `factor` times the tensor.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, ..self }
    }

    /// The tensor after a gluon passes between the ends `from` and the ends `to`: Σ T^a ⊗ T^a, with
    /// T on the right of a column and −T on the left of a row.
    ///
    /// With the column of a gluon that is joined to itself, this attaches that gluon. With all the
    /// ends of two legs it is 2 T_l·T_m.
    pub(crate) fn exchanged(&self, from: &[End], to: &[End]) -> Self {
        let mut sums = FxHashMap::<Flow, i64>::default();
        for (&(flow, weight), (from, to)) in
            self.terms.iter().cartesian_product(from.iter().cartesian_product(to))
        {
            let ((from, sign), (to, other_sign)) = (from.place(&flow), to.place(&flow));
            let (weight, mut swapped) = (weight * sign * other_sign, flow);
            swapped.swap(from, to);
            *sums.entry(swapped).or_default() += weight * COLOURS.pow(1 + u32::from(from == to));
            *sums.entry(flow).or_default() -= weight;
        }
        let terms = sums.into_iter().filter(|term| term.1 != 0).sorted().collect();
        Self { scale: self.scale / COLOURS as f64, terms }
    }
}

/// How many loops two colour flows close. Each gives the row that each column is joined to, or
/// `u8::MAX` for a leg without a column.
pub fn colour_loops(left: &[u8; MOST_PARTONS], right: &[u8; MOST_PARTONS]) -> u8 {
    let mut next = [NO_COLUMN; MOST_PARTONS];
    for (&from, &to) in left.iter().zip(right).filter(|rows| *rows.0 != NO_COLUMN) {
        next[usize::from(from)] = to;
    }
    let mut loops = 0;
    while let Some(mut row) = next.iter().position(|&to| to != NO_COLUMN) {
        loops += 1;
        while next[row] != NO_COLUMN {
            row = usize::from(std::mem::replace(&mut next[row], NO_COLUMN));
        }
    }
    loops
}

/// The flows of all the tensors, and each tensor's terms by their place among those.
fn indexed(tensors: &[Tensor]) -> (Vec<Flow>, Vec<Vec<(usize, i64)>>) {
    let flows = tensors.iter().flat_map(|tensor| &tensor.terms).map(|term| term.0);
    let flows = flows.sorted().dedup().collect_vec();
    let index = |&(flow, weight): &(Flow, i64)| (flows.partition_point(|f| *f < flow), weight);
    let terms = tensors.iter().map(|tensor| tensor.terms.iter().map(index).collect()).collect();
    (flows, terms)
}

/// The sum over colours of each of `left`, conjugated, times each of `right`: a row for each of
/// `left`. All must have the same legs.
pub(crate) fn overlaps(left: &[Tensor], right: &[Tensor]) -> Vec<Vec<f64>> {
    let ((left_flows, left_terms), (right_flows, right_terms)) = (indexed(left), indexed(right));
    let table: Vec<Vec<u8>> = (left_flows.iter())
        .map(|flow| right_flows.iter().map(|other| colour_loops(flow, other)).collect())
        .collect();
    let powers: [i64; MOST_PARTONS + 1] = std::array::from_fn(|power| COLOURS.pow(power as u32));
    let row = |(tensor, terms): (&Tensor, &Vec<(usize, i64)>)| {
        let mut dual = vec![0; right_flows.len()];
        for &(flow, weight) in terms {
            for (sum, &loops) in dual.iter_mut().zip(&table[flow]) {
                *sum += weight * powers[usize::from(loops)];
            }
        }
        let entry = |(other, terms): (&Tensor, &Vec<(usize, i64)>)| {
            let sum: i64 = terms.iter().map(|&(flow, weight)| weight * dual[flow]).sum();
            sum as f64 * tensor.scale * other.scale
        };
        right.iter().zip(&right_terms).map(entry).collect()
    };
    left.iter().zip(&left_terms).map(row).collect()
}
