//! What an executable is made of.

use triskelia_numbers::MultiDouble;

use crate::Cost;

/// The most words that the vector registers work with.
pub const MAX_WORDS: usize = 4;

/// A number to the highest of those precisions.
pub type Words = MultiDouble<MAX_WORDS>;

/// A slot of memory that is read, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand(pub(crate) u32);

impl Operand {
    pub(crate) fn new(slot: u32, negate: bool) -> Self {
        Self(slot << 1 | u32::from(negate))
    }

    /// The slot.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.0 as usize >> 1
    }

    /// Whether its negative is meant.
    #[inline(always)]
    pub fn is_negated(self) -> bool {
        self.0 & 1 != 0
    }
}

/// What becomes of one output of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    /// The slot that it goes to.
    pub(crate) slot: usize,
    /// Whether its negative does.
    pub(crate) is_negated: bool,
    /// Whether it is added to what is there.
    pub(crate) accumulates: bool,
}

impl Target {
    pub(super) fn encoded(self) -> Operand {
        Operand::new((self.slot as u32) << 1 | u32::from(self.accumulates), self.is_negated)
    }

    /// The target that a word of [`Step::Call`] stands for.
    #[inline(always)]
    pub(crate) fn of(word: Operand) -> Self {
        Self { slot: word.slot() >> 1, is_negated: word.is_negated(), accumulates: word.0 & 2 != 0 }
    }
}

/// One step of an [`Executable`](super::Executable).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step<'a> {
    /// Sets a slot to the sum of some values and of some products. Of a pair, only the first may
    /// be negated.
    Sum(usize, &'a [Operand], &'a [[Operand; 2]]),
    /// Sets the first slot to one over the second.
    Inverse(usize, usize),
    /// Runs the routine of this index on some inputs, with a word for where each output goes.
    Call(usize, &'a [Operand], &'a [Operand]),
    /// Halts unless the slot is zero if the flag holds, and not zero if it does not.
    Guard(usize, bool),
}

/// The main program or a routine.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    pub(crate) code: Vec<Operand>,
    /// The inputs are in consecutive slots from here.
    pub(crate) first_input: usize,
    pub(crate) inputs: usize,
    pub(crate) outputs: Vec<Operand>,
    /// One past the highest slot.
    pub(super) end: usize,
    pub(crate) cost: Cost,
}

/// Sets a slot to `constant` + Σ multiples + Σ products − Σ products, or to one over that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Assignment {
    pub(crate) constant: f64,
    pub(crate) slot: u32,
    pub(crate) multiples: u32,
    /// How many products are added, and how many subtracted.
    pub(crate) products: [u32; 2],
    pub(crate) is_inverse: bool,
}

/// An executable with no calls and no guards. Its slots are those after the constants.
#[derive(Clone, Debug, Default)]
pub(crate) struct BatchCode {
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) multiples: Vec<(f64, u32)>,
    pub(crate) products: Vec<[u32; 2]>,
    /// Each output as a constant plus a multiple of a slot.
    pub(crate) outputs: Vec<(f64, Option<(f64, u32)>)>,
    pub(crate) slots: usize,
    pub(crate) first_input: usize,
}
