//! The recursion of one tree, unrolled into steps on numbered cells of memory.
//!
//! A cell holds one real number of each event. For each helicity of the partons, the steps make
//! the currents that are new, close them into the colour-ordered amplitudes of each component,
//! turn those into an orthonormal colour basis, and add the components' products to some sums. The
//! variants are combinations of those sums.

mod build;
mod currents;
mod draft;
mod sums;

use crate::shape::Shape;
use crate::sparse::Sparse;

/// The cells of one leg. The legs come first in the memory.
pub(crate) mod leg {
    /// After E, p_x, p_y and p_z as they are given: the sign of E.
    pub(crate) const SIGN: usize = 4;
    pub(crate) const MOMENTUM: usize = 5;
    /// The spinors of negative and of positive helicity: a column and a row.
    pub(crate) const SPINORS: [usize; 2] = [9, 13];
    /// A gluon's polarisations of negative and of positive helicity. The lepton's first is the
    /// pair's left-handed current.
    pub(crate) const VECTORS: [usize; 2] = [17, 25];
    /// The self-dual field strengths of those polarisations.
    pub(crate) const STRENGTHS: [usize; 2] = [33, 39];
    /// 2p·q with each earlier leg.
    pub(crate) const INVARIANTS: usize = 45;
    pub(crate) const SIZE: usize = 53;

    pub(crate) const fn start(leg: usize) -> usize {
        leg * SIZE
    }
}

/// How many cells a propagator has: P/P² and 1/P².
pub(crate) const PROPAGATOR: usize = 5;

/// What a schedule computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Square,
    /// The square and each T_l·T_m.
    Correlate,
    /// The square with a given vector in place of one gluon's helicities, so that no helicity rule
    /// may be used.
    Polarise,
}

/// The momentum that flows out of a current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Propagator {
    /// A bit for each parton whose momentum it has. One alone is amputated: 1/P² is taken as 1.
    pub(crate) legs: u8,
    /// Whether it is minus their sum.
    pub(crate) is_reversed: bool,
}

/// The cells of the two factors of a term.
pub(crate) type Term = [u32; 2];

/// How many lists of terms a step has at most.
pub(crate) const LISTS: usize = 5;

/// What a step does with its lists of terms. They come in pairs, to add and to subtract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// P/P² Σ Ā ψ, of terms (ψ, A).
    Column { propagator: Option<u32> },
    /// Σ χ Ā P/P², of terms (χ, A).
    Row { propagator: Option<u32> },
    /// A gluon's current and its field strength, of terms (f, A), of terms (ψ, χ), and of one list
    /// of terms (A, A).
    Gluon { propagator: u32 },
    /// A sum of vectors, each term's first.
    AddVectors,
    /// A sum of field strengths, each term's first.
    AddStrengths,
    /// The amplitude Σ χ ψ.
    Dot,
    /// The amplitude Σ ⟨ψ ψ⟩ or Σ [χ χ].
    Bracket,
    /// The amplitude Σ tr(A B̄).
    Vectors,
    /// The amplitude Σ tr(f f), plus the conjugate of that of a second pair of lists.
    Strengths,
    /// The amplitudes of the quarks' current Σ ψ χ, for each state of the photon or the leptons.
    Current,
    /// One of the matrices times the amplitudes that start at `from`.
    Transform { matrix: u32, from: u32 },
    /// Adds to a sum the product of two lists of amplitudes, with the second conjugated.
    Overlap { left: u32, right: u32 },
}

/// One coarse operation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) operation: Operation,
    /// How many of the next terms each of its lists takes.
    pub(crate) counts: [u8; LISTS],
    /// Where its result goes, and for a gluon where the field strength goes. Either may be unused.
    pub(crate) out: [Option<u32>; 2],
}

/// All that a kernel needs.
pub(crate) struct Schedule {
    pub(crate) shape: Shape,
    pub(crate) purpose: Purpose,
    /// The mass and the width of the boson that decays to leptons.
    pub(crate) resonance: [f64; 2],
    pub(crate) propagators: Vec<Propagator>,
    pub(crate) steps: Vec<Step>,
    pub(crate) terms: Vec<Term>,
    pub(crate) matrices: Vec<Sparse>,
    /// The dimension of the colour basis.
    pub(crate) colours: usize,
    /// How many sets of sums there are: one, and one for each correlation.
    pub(crate) operators: usize,
    /// How many cells each set has.
    pub(crate) sums_each: usize,
    /// The weights of the sums, with a row for each of [`FACTORS`] in each variant.
    pub(crate) weights: Sparse,
    /// The cell at which a given polarisation starts. Its leg's number follows it.
    pub(crate) polarisation: usize,
    pub(crate) first_propagator: usize,
    pub(crate) sums: usize,
    pub(crate) results: usize,
    /// How many cells it needs.
    pub(crate) cells: usize,
}

/// How many factors the bosons' propagators give: with D = 1/(s − M² + i M Γ), these are 1/s²,
/// |D|², Re D/s and Im D/s. Without leptons the first is 1, and the others are not used.
pub(crate) const FACTORS: usize = 4;

impl Schedule {
    /// About how many nanoseconds an event takes.
    pub(crate) fn cost(&self) -> f64 {
        const PER_NANOSECOND: f64 = 31.0;
        let states = self.shape.source.states();
        let operations = |step: &Step| {
            let terms = step.counts.iter().map(|&count| usize::from(count)).sum::<usize>();
            16 + match step.operation {
                Operation::Gluon { .. } => 48 + 32 * terms,
                Operation::Transform { matrix, .. } => {
                    (2 + 2 * states) * self.matrices[matrix as usize].entries()
                }
                Operation::Overlap { .. } => 4 * states * self.colours,
                _ => 12 + 16 * terms,
            }
        };
        let around = 150 * self.shape.legs() + 50 * self.propagators.len();
        let total =
            around + 3 * self.weights.entries() + self.steps.iter().map(operations).sum::<usize>();
        total as f64 / PER_NANOSECOND
    }
}
