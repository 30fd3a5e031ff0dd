//! Programs with a place in memory for each value.

mod allocation;
mod code;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use triskelia_field::Rational;

use crate::program::Header;
use crate::{Cost, Program};
use allocation::Allocation;
pub(crate) use code::{Assignment, BatchCode, Body, Target};
pub use code::{MAX_WORDS, Operand, Step, Words};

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
