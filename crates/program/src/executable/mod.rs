//! Programs with a place in memory for each value.

mod allocation;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use triskelia_field::Rational;

use crate::program::Header;
use crate::run::BatchCode;
use crate::{Cost, Program, Words};
use allocation::Allocation;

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
    fn encoded(self) -> Operand {
        Operand::new((self.slot as u32) << 1 | u32::from(self.accumulates), self.is_negated)
    }

    /// The target that a word of [`Step::Call`] stands for.
    #[inline(always)]
    pub(crate) fn of(word: Operand) -> Self {
        Self { slot: word.slot() >> 1, is_negated: word.is_negated(), accumulates: word.0 & 2 != 0 }
    }
}

/// One step of an [`Executable`].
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
    end: usize,
    pub(crate) cost: Cost,
}

/// A [`Program`] without the instructions that nothing needs, in which a slot of memory serves one
/// value after another. The constants come first, then the slots that the routines share.
#[derive(Clone, Debug)]
pub struct Executable {
    pub(crate) constants: Vec<Rational>,
    pub(crate) constant_words: OnceLock<Vec<Words>>,
    /// The code for batches of `f64`, unless there are calls or guards.
    pub(crate) batch: OnceLock<Option<BatchCode>>,
    pub(crate) routines: Vec<Body>,
    pub(crate) main: Body,
}

impl Program {
    /// The executable that computes the outputs, and tests no guard.
    pub fn executable(&self) -> Executable {
        Executable::new(self, false)
    }

    /// The executable that also tests every guard, for exact numbers.
    pub fn guarded_executable(&self) -> Executable {
        Executable::new(self, true)
    }
}

impl Executable {
    fn new(program: &Program, guarded: bool) -> Self {
        let programs = || program.routines.iter().map(|routine| &**routine).chain([program]);
        let (mut constants, mut slots) = (Vec::new(), FxHashMap::<&Rational, u32>::default());
        for constant in programs().flat_map(|program| &program.constants) {
            slots.entry(constant).or_insert_with(|| {
                constants.push(constant.clone());
                constants.len() as u32 - 1
            });
        }
        let body = |program: &Program, first: usize, routines: &[Body]| {
            let constants = program.constants.iter().map(|constant| slots[constant]).collect();
            Allocation::new(program, constants, first, guarded).into_body(routines)
        };
        let routines: Vec<Body> =
            program.routines.iter().map(|routine| body(routine, constants.len(), &[])).collect();
        let first = routines.iter().map(|routine| routine.end).fold(constants.len(), usize::max);
        let main = body(program, first, &routines);
        Self { constants, constant_words: OnceLock::new(), batch: OnceLock::new(), routines, main }
    }

    /// How many inputs it takes.
    pub fn inputs(&self) -> usize {
        self.main.inputs
    }

    /// How many outputs it gives.
    pub fn outputs(&self) -> usize {
        self.main.outputs.len()
    }

    /// How many numbers it holds at once.
    pub fn slots(&self) -> usize {
        self.main.end
    }

    /// The constants, which are in the first slots. The very first is zero, and none is negative.
    pub fn constants(&self) -> &[Rational] {
        &self.constants
    }

    /// The inputs are in consecutive slots from this one.
    pub fn first_input(&self) -> usize {
        self.main.first_input
    }

    /// The steps of the main program.
    pub fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let mut code = &self.main.code[..];
        std::iter::from_fn(move || {
            let (step, rest) = (!code.is_empty()).then(|| self.step(code))?;
            code = rest;
            Some(step)
        })
    }

    /// Where the outputs are after the last step.
    pub fn output_operands(&self) -> &[Operand] {
        &self.main.outputs
    }

    /// The work of one run.
    pub fn cost(&self) -> Cost {
        self.main.cost
    }

    /// The step at the start of `code`, which is not empty, and the code after it.
    #[inline(always)]
    pub(crate) fn step<'a>(&self, code: &'a [Operand]) -> (Step<'a>, &'a [Operand]) {
        let header = Header(code[0].0);
        match header.kind() {
            Header::SUM => {
                let (values, products) = header.counts();
                let (own, rest) = code.split_at(2 + values + 2 * products);
                let (values, products) = own[2..].split_at(values);
                (Step::Sum(own[1].slot(), values, products.as_chunks().0), rest)
            }
            Header::INVERSE => (Step::Inverse(code[1].slot(), code[2].slot()), &code[3..]),
            Header::CALL => {
                let routine = &self.routines[header.routine()];
                let (inputs, rest) = code[1..].split_at(routine.inputs);
                let (targets, rest) = rest.split_at(routine.outputs.len());
                (Step::Call(header.routine(), inputs, targets), rest)
            }
            kind => (Step::Guard(code[1].slot(), kind == Header::ZERO), &code[2..]),
        }
    }
}
