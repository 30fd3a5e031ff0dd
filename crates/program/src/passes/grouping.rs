//! Ordering the instructions so that sums of the same length follow one another.
//!
//! Most sums are short, and the processor then spends more time on mispredicting their lengths
//! than on their terms.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Copying;
use crate::{Instruction, Program, Value};

/// Instructions are reordered among this many, so that few more values are held at once.
const WINDOW: usize = 4096;

impl Program {
    /// The same with no calls, in an order that the interpreter runs sooner.
    #[must_use]
    pub fn grouped(&self) -> Self {
        if !self.routines.is_empty() {
            return self.inlined().grouped();
        }
        let (mut builder, inputs) = self.builder_with_inputs();
        let (mut copy, mut inputs) = (Copying::new(self, &mut builder), inputs.into_iter());
        for window in &self.instructions().chunks(WINDOW) {
            let first = copy.results.len();
            // An instruction is one step deeper than its deepest operand in the window.
            let (mut depths, mut groups) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
            for instruction in window {
                let (values, products) = match &instruction {
                    Instruction::Sum(values, products) => (*values, products.as_flattened()),
                    Instruction::Inverse(value) | Instruction::Zero(value) => {
                        (std::slice::from_ref(value), &[][..])
                    }
                    Instruction::Input | Instruction::Call(..) => (&[][..], &[][..]),
                };
                let operands = values.iter().chain(products).filter(|value| !value.is_constant());
                let own = operands.filter_map(|value| value.index().checked_sub(first));
                let depth = own.map(|index| depths[index] + 1).fold(0, usize::max);
                let result = (self.results_of(instruction) == 1).then_some(first + depths.len());
                groups
                    .entry((depth, products.len(), values.len()))
                    .or_default()
                    .push((instruction, result));
                depths.extend(result.map(|_| depth));
            }
            copy.results.resize(first + depths.len(), Value::ZERO);
            for (instruction, result) in groups.into_values().flatten() {
                copy.push(&mut builder, instruction, &mut inputs);
                if let Some(result) = result {
                    copy.results.swap_remove(result);
                }
            }
        }
        builder.finish(copy.outputs())
    }
}
