//! Which results are needed, and by how many instructions.

use crate::{Instruction, Program, Value};

/// The uses that are still to come of each result.
pub(crate) struct Uses(Vec<u32>);

/// Set in the entry of a result whose one use is as a value of a sum. The rest of the entry is
/// the index of that sum, and the sign.
const SUMMAND: u32 = 1 << 31;

impl Uses {
    /// The uses by the outputs, by the guards if they count, and by all that those need.
    pub(crate) fn new(program: &Program, guarded: bool) -> Self {
        let mut uses = Self(vec![0; program.results]);
        uses.add(&program.outputs);
        let offsets: Vec<u32> = program.offsets().map(|offset| offset as u32).collect();
        let mut first = program.results;
        for &offset in offsets.iter().rev() {
            let instruction = program.instruction(offset as usize).0;
            let count = program.results_of(instruction);
            first -= count;
            let is_used = uses.any(first, count);
            match instruction {
                Instruction::Sum(values, products) if is_used => {
                    uses.add(products.as_flattened());
                    values.iter().for_each(|&value| uses.add_summand(value, first));
                }
                Instruction::Inverse(value) | Instruction::Zero(value) if is_used || guarded => {
                    uses.add(&[value]);
                }
                Instruction::Call(_, inputs) if is_used || guarded => uses.add(inputs),
                _ => {}
            }
        }
        uses
    }

    fn add(&mut self, values: &[Value]) {
        for value in values.iter().filter(|value| !value.is_constant()) {
            let entry = &mut self.0[value.index()];
            *entry = if *entry & SUMMAND == 0 { *entry + 1 } else { 2 };
        }
    }

    fn add_summand(&mut self, value: Value, sum: usize) {
        if value.is_constant() || self.0[value.index()] != 0 {
            return self.add(&[value]);
        }
        self.0[value.index()] = SUMMAND | (sum as u32) << 1 | u32::from(value.is_negated());
    }

    /// Whether one of `count` results from `first` on is needed.
    pub(crate) fn any(&self, first: usize, count: usize) -> bool {
        self.0[first..first + count].iter().any(|&entry| entry != 0)
    }

    /// The sum that alone uses a result, and whether it subtracts it.
    pub(crate) fn only_sum(&self, result: usize) -> Option<(usize, bool)> {
        let entry = self.0[result];
        (entry & SUMMAND != 0).then_some(((entry & !SUMMAND) as usize >> 1, entry & 1 != 0))
    }

    /// Counts one use of a result as past, and tells whether it was the last.
    pub(crate) fn take(&mut self, result: usize) -> bool {
        let entry = &mut self.0[result];
        *entry = if *entry & SUMMAND == 0 { *entry - 1 } else { 0 };
        *entry == 0
    }
}
