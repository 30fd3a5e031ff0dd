//! Giving each result a slot.
//!
//! An output of a call that only one sum uses is added to that sum at once, and gets no slot of
//! its own. A reduction hands down many more cofactors than it has terms to put them in.

use super::{Body, Operand, Target};
use crate::liveness::Uses;
use crate::program::Header;
use crate::{Instruction, Program, Value};

/// The slot of a result that has none.
const NONE: u32 = u32::MAX;

pub(super) struct Allocation<'a> {
    program: &'a Program,
    guarded: bool,
    uses: Uses,
    constants: Vec<u32>,
    slots: Vec<u32>,
    free: Vec<u32>,
    body: Body,
}

impl<'a> Allocation<'a> {
    /// With the slot of each constant, and the first slot that may be written.
    pub(super) fn new(
        program: &'a Program,
        constants: Vec<u32>,
        first: usize,
        guarded: bool,
    ) -> Self {
        let inputs = program.inputs;
        Self {
            program,
            guarded,
            uses: Uses::new(program, guarded),
            constants,
            slots: vec![NONE; program.results],
            free: Vec::new(),
            body: Body { first_input: first, inputs, end: first + inputs, ..Body::default() },
        }
    }

    pub(super) fn into_body(mut self, routines: &[Body]) -> Body {
        let (mut first, mut inputs) = (0, self.body.first_input as u32..);
        for instruction in self.program.instructions() {
            let count = self.program.results_of(instruction);
            let is_used = self.uses.any(first, count);
            match instruction {
                Instruction::Input => self.slots[first] = inputs.next().unwrap_or(NONE),
                Instruction::Sum(values, products) if is_used => self.sum(first, values, products),
                Instruction::Inverse(value) if is_used => {
                    let operand = self.read(value);
                    let result = self.write(first);
                    self.body.code.extend([Operand(Header::INVERSE), result, operand]);
                    self.body.cost.inverses += 1;
                }
                Instruction::Inverse(value) if self.guarded => self.guard(Header::NOT_ZERO, value),
                Instruction::Zero(value) if self.guarded => self.guard(Header::ZERO, value),
                Instruction::Call(routine, inputs) if is_used || self.guarded => {
                    self.body.code.push(Operand(Header::call(routine).0));
                    inputs.iter().for_each(|&input| self.push_read(input));
                    (first..first + count).for_each(|result| self.push_target(result));
                    self.body.cost += routines[routine.0].cost;
                }
                _ => {}
            }
            first += count;
        }
        self.body.outputs = self.program.outputs.iter().map(|&output| self.read(output)).collect();
        self.body.code.shrink_to_fit();
        self.body
    }

    fn sum(&mut self, result: usize, values: &[Value], products: &[[Value; 2]]) {
        let start = self.body.code.len();
        self.body.code.extend([Operand(0); 2]);
        let so_far = Some(self.slots[result]).filter(|&slot| slot != NONE);
        for &value in values {
            if value.is_constant() || self.slots[value.index()] != NONE {
                self.push_read(value);
            }
        }
        if self.body.code.len() == start + 2 && products.is_empty() {
            return self.body.code.truncate(start);
        }
        self.body.code.extend(so_far.map(|slot| Operand::new(slot, false)));
        let added = self.body.code.len() - start - 2;
        products.as_flattened().iter().for_each(|&factor| self.push_read(factor));
        self.body.code[start] = Operand(Header::sum(added, products.len()).0);
        self.body.code[start + 1] = self.write(result);
        self.body.cost.sums += 1;
        self.body.cost.additions += added as u64;
        self.body.cost.multiplications += products.len() as u64;
    }

    fn guard(&mut self, kind: u32, value: Value) {
        self.body.code.push(Operand(kind));
        self.push_read(value);
        self.body.cost.guards += 1;
    }

    fn push_target(&mut self, result: usize) {
        let (owner, is_negated) = self.uses.only_sum(result).unwrap_or((result, false));
        let accumulates = self.slots[owner] != NONE;
        let slot = self.write(owner).slot();
        if !self.uses.any(result, 1) {
            self.free.push(slot as u32);
        }
        self.body.cost.additions += u64::from(accumulates);
        self.body.code.push(Target { slot, is_negated, accumulates }.encoded());
    }

    fn push_read(&mut self, value: Value) {
        let operand = self.read(value);
        self.body.code.push(operand);
    }

    /// A step reads all its operands before it writes, so it may write to a slot that it frees.
    fn read(&mut self, value: Value) -> Operand {
        let slot = if value.is_constant() { &self.constants } else { &self.slots }[value.index()];
        if !value.is_constant() && self.uses.take(value.index()) {
            self.free.push(slot);
        }
        Operand::new(slot, value.is_negated())
    }

    fn write(&mut self, result: usize) -> Operand {
        if self.slots[result] == NONE {
            self.slots[result] = self.free.pop().unwrap_or_else(|| {
                self.body.end += 1;
                self.body.end as u32 - 1
            });
        }
        Operand::new(self.slots[result], false)
    }
}
