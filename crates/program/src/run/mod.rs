//! The interpreter, which is written once for every kind of number.

mod batch;
mod estimate;
mod floating;
mod modular;
mod scalar;

pub use estimate::{Estimate, LaneInputs};

use triskelia_field::Progress;

use crate::executable::{Body, Target};
use crate::{Executable, Operand, Step};

/// Why a run gave no outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Halt {
    /// A guard fails, an inverse is of zero, or a constant has no value among these numbers.
    #[error("the program does not hold at these inputs")]
    DoesNotHold,
    /// The watcher asked for it.
    #[error("the work was cancelled")]
    Cancelled,
}

/// Is told from time to time how many more [terms](crate::Cost::terms) of a long run are done,
/// and says whether the run should go on. [`watching`] makes one of a [`Progress`].
pub type Watch<'a> = &'a (dyn Fn(u64) -> bool + Sync);

/// The [`Watch`] that counts terms as the tasks of `progress`, and stops when that is cancelled.
pub fn watching(progress: &dyn Progress) -> impl Fn(u64) -> bool + Sync {
    |terms| {
        progress.finished(terms);
        !progress.is_cancelled()
    }
}

/// How many terms go by between two calls of a [`Watch`].
const UNWATCHED_TERMS: u64 = 1 << 20;

/// The arithmetic of one kind of number. A flag asks for the negative of the term beside it.
trait Machine {
    type Number: Clone;
    type Sum;

    fn start(&self, term: &Self::Number, negate: bool) -> Self::Sum;
    fn start_product(&self, a: &Self::Number, b: &Self::Number, negate: bool) -> Self::Sum;
    fn add(&self, sum: Self::Sum, term: &Self::Number, negate: bool) -> Self::Sum;
    fn add_product(
        &self,
        sum: Self::Sum,
        a: &Self::Number,
        b: &Self::Number,
        negate: bool,
    ) -> Self::Sum;
    fn total(&mut self, sum: Self::Sum) -> Self::Number;
    fn signed(&self, number: &Self::Number, negate: bool) -> Self::Number;
    fn inverse(&mut self, number: &Self::Number) -> Option<Self::Number>;
    fn vanishes(&self, number: &Self::Number) -> bool;
}

impl Executable {
    /// Memory that starts with `constants`, of which the first is zero.
    fn memory<N: Clone>(&self, mut constants: Vec<N>) -> Vec<N> {
        constants.resize(self.slots(), constants[0].clone());
        constants
    }

    fn input_slots<'a, N>(&self, memory: &'a mut [N]) -> &'a mut [N] {
        &mut memory[self.main.first_input..][..self.inputs()]
    }

    /// The outputs for `inputs`, on a machine that has these `constants`.
    fn run_once<M: Machine>(
        &self,
        machine: &mut M,
        constants: Option<Vec<M::Number>>,
        inputs: &[M::Number],
        watch: Watch<'_>,
    ) -> Result<Vec<M::Number>, Halt> {
        let mut memory = self.memory(constants.ok_or(Halt::DoesNotHold)?);
        self.input_slots(&mut memory).clone_from_slice(inputs);
        self.execute(machine, &mut memory, watch)?;
        Ok(self.main.outputs.iter().map(|&output| read(machine, &memory, output)).collect())
    }

    /// Runs the main program on memory that holds the constants and the inputs.
    #[inline(always)]
    fn execute<M: Machine>(
        &self,
        machine: &mut M,
        memory: &mut [M::Number],
        watch: Watch<'_>,
    ) -> Result<(), Halt> {
        let (mut code, mut unreported) = (&self.main.code[..], 0);
        // The routine that is running, where its outputs go, and the code after its call.
        let mut call: Option<(&Body, &[Operand], &[Operand])> = None;
        loop {
            while !code.is_empty() {
                let step;
                (step, code) = self.step(code);
                match step {
                    Step::Sum(slot, values, products) => {
                        memory[slot] = sum(machine, memory, values, products);
                    }
                    Step::Inverse(slot, of) => {
                        memory[slot] = machine.inverse(&memory[of]).ok_or(Halt::DoesNotHold)?;
                    }
                    Step::Call(routine, inputs, targets) => {
                        let routine = &self.routines[routine];
                        for (at, &input) in inputs.iter().enumerate() {
                            memory[routine.first_input + at] = read(machine, memory, input);
                        }
                        (call, code) = (Some((routine, targets, code)), &routine.code);
                    }
                    Step::Guard(slot, is_zero) if machine.vanishes(&memory[slot]) == is_zero => {}
                    Step::Guard(..) => return Err(Halt::DoesNotHold),
                }
            }
            let Some((routine, targets, rest)) = call.take() else { return Ok(()) };
            for (output, &word) in routine.outputs.iter().zip(targets) {
                let Target { slot, is_negated, accumulates } = Target::of(word);
                let (output, negate) = (&memory[output.slot()], output.is_negated() != is_negated);
                memory[slot] = if accumulates {
                    machine.total(machine.add(machine.start(&memory[slot], false), output, negate))
                } else {
                    machine.signed(output, negate)
                };
            }
            (code, unreported) = (rest, unreported + routine.cost.terms());
            if unreported > UNWATCHED_TERMS && !watch(std::mem::take(&mut unreported)) {
                return Err(Halt::Cancelled);
            }
        }
    }
}

#[inline(always)]
fn read<M: Machine>(machine: &M, memory: &[M::Number], operand: Operand) -> M::Number {
    machine.signed(&memory[operand.slot()], operand.is_negated())
}

/// A sum has at least one term.
#[inline(always)]
fn sum<M: Machine>(
    machine: &mut M,
    memory: &[M::Number],
    values: &[Operand],
    mut products: &[[Operand; 2]],
) -> M::Number {
    let mut sum;
    if let [first, others @ ..] = values {
        sum = machine.start(&memory[first.slot()], first.is_negated());
        for value in others {
            sum = machine.add(sum, &memory[value.slot()], value.is_negated());
        }
    } else {
        let [a, b] = products[0];
        sum = machine.start_product(&memory[a.slot()], &memory[b.slot()], a.is_negated());
        products = &products[1..];
    }
    for [a, b] in products {
        sum = machine.add_product(sum, &memory[a.slot()], &memory[b.slot()], a.is_negated());
    }
    machine.total(sum)
}
