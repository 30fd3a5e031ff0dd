//! Programs in which each value is set once.

use std::ops::{AddAssign, Neg};
use std::sync::Arc;

use triskelia_field::Rational;

/// A constant or the result of an instruction, or the negative of one. Negation costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(crate) u32);

impl Value {
    /// The constant 0.
    pub const ZERO: Self = Self::constant(0);
    /// The constant 1.
    pub const ONE: Self = Self::constant(1);

    pub(crate) const fn constant(index: usize) -> Self {
        Self((index as u32) << 2 | 2)
    }

    pub(crate) fn result(index: usize) -> Self {
        Self((index as u32) << 2)
    }

    /// Whether it is one of [`Program::constants`].
    pub fn is_constant(self) -> bool {
        self.0 & 2 != 0
    }

    /// Whether it is the negative of what [`Self::index`] names.
    pub fn is_negated(self) -> bool {
        self.0 & 1 != 0
    }

    /// Its place among the constants, or else among the results of all instructions.
    pub fn index(self) -> usize {
        self.0 as usize >> 2
    }

    /// Its negative if `negate` holds.
    #[must_use]
    pub fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }

    pub(crate) fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        if self == Self::ZERO { self } else { Self(self.0 ^ 1) }
    }
}

/// A program that another one calls, as [`Builder::routine`](crate::Builder::routine) numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routine(pub(crate) usize);

/// One instruction of a [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instruction<'a> {
    /// The next input.
    Input,
    /// The sum of some values and some products of two.
    Sum(&'a [Value], &'a [[Value; 2]]),
    /// One over a value. It is also a guard that the value is not zero.
    Inverse(Value),
    /// Every output of a routine, for these inputs.
    Call(Routine, &'a [Value]),
    /// A guard that a value is zero. It has no result.
    Zero(Value),
}

/// The most values, and the most products, in one sum.
pub(crate) const MAX_TERMS: usize = (1 << 14) - 1;

/// The first word of an instruction: its kind, and two counts or one larger number.
#[derive(Clone, Copy)]
pub(crate) struct Header(pub(crate) u32);

impl Header {
    pub(crate) const SUM: u32 = 0;
    pub(crate) const INVERSE: u32 = 1;
    pub(crate) const CALL: u32 = 2;
    pub(crate) const ZERO: u32 = 3;
    pub(crate) const NOT_ZERO: u32 = 4;
    pub(crate) const INPUT: u32 = 5;

    pub(crate) fn sum(values: usize, products: usize) -> Self {
        Self((values << 3 | products << 17) as u32)
    }

    pub(crate) fn call(routine: Routine) -> Self {
        Self((routine.0 as u32) << 3 | Self::CALL)
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> u32 {
        self.0 & 7
    }

    #[inline(always)]
    pub(crate) fn counts(self) -> (usize, usize) {
        (self.routine() & MAX_TERMS, self.0 as usize >> 17)
    }

    #[inline(always)]
    pub(crate) fn routine(self) -> usize {
        self.0 as usize >> 3
    }
}

/// How much work one run is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The sums that are formed.
    pub sums: u64,
    /// Their terms that are single values.
    pub additions: u64,
    /// Their terms that are products.
    pub multiplications: u64,
    /// The inverses.
    pub inverses: u64,
    /// The guards, other than the inverses.
    pub guards: u64,
}

impl Cost {
    /// The multiply-adds and the plain additions together.
    pub fn terms(&self) -> u64 {
        self.additions + self.multiplications
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.sums += other.sums;
        self.additions += other.additions;
        self.multiplications += other.multiplications;
        self.inverses += other.inverses;
        self.guards += other.guards;
    }
}

/// A rational function of some inputs, as a list of instructions with no branch.
#[derive(Clone, Debug)]
pub struct Program {
    /// Each instruction as a header and its operands.
    pub(crate) code: Vec<Value>,
    pub(crate) inputs: usize,
    pub(crate) results: usize,
    pub(crate) outputs: Vec<Value>,
    pub(crate) constants: Vec<Rational>,
    pub(crate) routines: Vec<Arc<Program>>,
}

impl Program {
    /// How many inputs it takes.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// What it gives.
    pub fn outputs(&self) -> &[Value] {
        &self.outputs
    }

    /// Its constants, none of them negative.
    pub fn constants(&self) -> &[Rational] {
        &self.constants
    }

    /// The instructions in order. Their results are numbered in that order, from 0.
    pub fn instructions(&self) -> impl Iterator<Item = Instruction<'_>> {
        self.offsets().map(|offset| self.instruction(offset).0)
    }

    /// The work of a run that leaves nothing out.
    pub fn cost(&self) -> Cost {
        let routines: Vec<Cost> = self.routines.iter().map(|routine| routine.cost()).collect();
        let mut cost = Cost::default();
        for instruction in self.instructions() {
            match instruction {
                Instruction::Input => {}
                Instruction::Sum(values, products) => {
                    cost.sums += 1;
                    cost.additions += values.len() as u64;
                    cost.multiplications += products.len() as u64;
                }
                Instruction::Inverse(_) => cost.inverses += 1,
                Instruction::Call(routine, _) => cost += routines[routine.0],
                Instruction::Zero(_) => cost.guards += 1,
            }
        }
        cost
    }

    pub(crate) fn offsets(&self) -> impl Iterator<Item = usize> {
        let next = |&offset: &usize| (offset < self.code.len()).then(|| self.instruction(offset).1);
        std::iter::successors(Some(0), next).take_while(|&offset| offset < self.code.len())
    }

    /// The instruction at `offset` in the code, and the offset of the next.
    pub(crate) fn instruction(&self, offset: usize) -> (Instruction<'_>, usize) {
        let (header, rest) = (Header(self.code[offset].0), &self.code[offset + 1..]);
        let (instruction, operands) = match header.kind() {
            Header::SUM => {
                let (values, products) = header.counts();
                let pairs = rest[values..values + 2 * products].as_chunks().0;
                (Instruction::Sum(&rest[..values], pairs), values + 2 * products)
            }
            Header::INVERSE => (Instruction::Inverse(rest[0]), 1),
            Header::CALL => {
                let inputs = self.routines[header.routine()].inputs;
                (Instruction::Call(Routine(header.routine()), &rest[..inputs]), inputs)
            }
            Header::ZERO => (Instruction::Zero(rest[0]), 1),
            _ => (Instruction::Input, 0),
        };
        (instruction, offset + 1 + operands)
    }

    /// How many results an instruction has.
    pub(crate) fn results_of(&self, instruction: Instruction<'_>) -> usize {
        match instruction {
            Instruction::Call(routine, _) => self.routines[routine.0].outputs.len(),
            Instruction::Zero(_) => 0,
            _ => 1,
        }
    }
}
