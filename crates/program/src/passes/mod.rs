//! Passes that give an equal program of another form.

mod grouping;

use rustc_hash::FxHashMap;
use triskelia_field::{PrimeField, Rational};

use crate::liveness::Uses;
use crate::{Builder, Instruction, Program, Value};

/// Fractions of whole numbers up to this are recognised by their residues.
const SMALL: i64 = 16;

/// A program that is being copied into a builder.
struct Copying<'a> {
    constants: Vec<Value>,
    results: Vec<Value>,
    program: &'a Program,
}

impl<'a> Copying<'a> {
    fn new(program: &'a Program, builder: &mut Builder) -> Self {
        let constants = program.constants.iter().map(|value| builder.constant(value)).collect();
        Self { constants, results: Vec::with_capacity(program.results), program }
    }

    fn value(&self, value: Value) -> Value {
        let table = if value.is_constant() { &self.constants } else { &self.results };
        table[value.index()].negated_if(value.is_negated())
    }

    fn outputs(&self) -> Vec<Value> {
        self.program.outputs.iter().map(|&output| self.value(output)).collect()
    }

    /// Copies one instruction, with a call inlined.
    fn push(
        &mut self,
        builder: &mut Builder,
        instruction: Instruction<'_>,
        inputs: &mut dyn Iterator<Item = Value>,
    ) {
        match instruction {
            Instruction::Input => self.results.extend(inputs.next()),
            Instruction::Sum(values, products) => self.results.push(builder.sum(
                values.iter().map(|&value| self.value(value)),
                products.iter().map(|pair| pair.map(|value| self.value(value))),
            )),
            Instruction::Inverse(value) => self.results.push(builder.inverse(self.value(value))),
            Instruction::Call(routine, inputs) => {
                let inputs: Vec<Value> = inputs.iter().map(|&input| self.value(input)).collect();
                self.results.extend(builder.inline(&self.program.routines[routine.0], &inputs));
            }
            Instruction::Zero(value) => builder.require_zero(self.value(value)),
        }
    }
}

impl Builder {
    /// The outputs of `program` for these inputs, with its instructions recorded here.
    ///
    /// # Panics
    /// If the program takes another number of inputs.
    pub fn inline(&mut self, program: &Program, inputs: &[Value]) -> Vec<Value> {
        assert_eq!(inputs.len(), program.inputs, "there is a value for each input");
        let (mut copy, mut inputs) = (Copying::new(program, self), inputs.iter().copied());
        program.instructions().for_each(|instruction| copy.push(self, instruction, &mut inputs));
        copy.outputs()
    }
}

impl Program {
    fn builder_with_inputs(&self) -> (Builder, Vec<Value>) {
        let mut builder = Builder::new();
        let inputs = (0..self.inputs).map(|_| builder.input()).collect();
        (builder, inputs)
    }

    /// The same with no calls, so that work which several of them have in common is done once.
    #[must_use]
    pub fn inlined(&self) -> Self {
        let (mut builder, inputs) = self.builder_with_inputs();
        let outputs = builder.inline(self, &inputs);
        builder.finish(outputs)
    }

    /// The same with no calls, and without the instructions that neither an output nor a guard
    /// needs.
    #[must_use]
    pub fn pruned(&self) -> Self {
        if self.routines.is_empty() { self.needed(true) } else { self.inlined().needed(true) }
    }

    /// The same with no calls, no guards, and only the instructions that an output needs.
    #[must_use]
    pub fn unguarded(&self) -> Self {
        if self.routines.is_empty() {
            return self.needed(false);
        }
        let routines = self.routines.iter().map(|routine| routine.needed(false).into()).collect();
        Self { routines, ..self.clone() }.inlined().needed(false)
    }

    fn needed(&self, guarded: bool) -> Self {
        let uses = Uses::new(self, guarded);
        let (mut builder, inputs) = self.builder_with_inputs();
        let (mut copy, mut inputs) = (Copying::new(self, &mut builder), inputs.into_iter());
        for instruction in self.instructions() {
            let is_used = || uses.any(copy.results.len(), 1);
            match instruction {
                Instruction::Zero(_) if !guarded => {}
                Instruction::Sum(..) if !is_used() => copy.results.push(Value::ZERO),
                Instruction::Inverse(_) if !guarded && !is_used() => copy.results.push(Value::ZERO),
                _ => copy.push(&mut builder, instruction, &mut inputs),
            }
        }
        builder.finish(copy.outputs())
    }

    /// The same with each sum that only one other sum adds made a part of that, and with no calls.
    #[must_use]
    pub fn flattened(&self) -> Self {
        if !self.routines.is_empty() {
            return self.inlined().flattened();
        }
        // 1 for a result that one sum adds, and more for any other use.
        let mut uses = vec![0_u8; self.results];
        let mut count = |values: &[Value], weight: u8| {
            for value in values.iter().filter(|value| !value.is_constant()) {
                uses[value.index()] = uses[value.index()].saturating_add(weight);
            }
        };
        count(&self.outputs, 2);
        for instruction in self.instructions() {
            match instruction {
                Instruction::Sum(values, products) => {
                    count(values, 1);
                    count(products.as_flattened(), 2);
                }
                Instruction::Inverse(value) | Instruction::Zero(value) => count(&[value], 2),
                Instruction::Input | Instruction::Call(..) => {}
            }
        }
        let (mut builder, inputs) = self.builder_with_inputs();
        let (mut copy, mut inputs) = (Copying::new(self, &mut builder), inputs.into_iter());
        let mut waiting = FxHashMap::<usize, (Vec<Value>, Vec<[Value; 2]>)>::default();
        for instruction in self.instructions() {
            let Instruction::Sum(added, products) = instruction else {
                copy.push(&mut builder, instruction, &mut inputs);
                continue;
            };
            let mut values = Vec::new();
            let mut pairs: Vec<_> =
                products.iter().map(|pair| pair.map(|it| copy.value(it))).collect();
            for &value in added {
                let negate = value.is_negated();
                match (!value.is_constant()).then(|| waiting.remove(&value.index())).flatten() {
                    Some((inner, products)) => {
                        values.extend(inner.iter().map(|value| value.negated_if(negate)));
                        pairs.extend(products.iter().map(|&[a, b]| [a.negated_if(negate), b]));
                    }
                    None => values.push(copy.value(value)),
                }
            }
            let index = copy.results.len();
            copy.results.push(if uses[index] == 1 {
                waiting.insert(index, (values, pairs));
                Value::ZERO
            } else {
                builder.sum(values, pairs)
            });
        }
        builder.finish(copy.outputs())
    }

    /// The same with no calls, and with results that are equal at `inputs` computed once. That
    /// sees every identity among them, and drops the guards that always hold.
    ///
    /// The inputs must be a *random* member of a family, modulo a prime near 2⁶². The new program
    /// then equals the old on that family, and on nothing else. It is `None` if a guard fails.
    pub fn merged_at(&self, field: PrimeField, inputs: &[u64]) -> Option<Self> {
        if !self.routines.is_empty() {
            return self.inlined().merged_at(field, inputs);
        }
        let every_result = (0..self.results).map(Value::result).collect();
        let executable = Self { outputs: every_result, ..self.clone() }.guarded_executable();
        let residues = executable.run_modulo(field, inputs, &crate::watching(&())).ok()?;
        let (mut builder, inputs) = self.builder_with_inputs();
        let (mut copy, mut inputs) = (Copying::new(self, &mut builder), inputs.into_iter());
        // Of a residue and its negative, the smaller is the key.
        let key = |residue: u64| (residue.min(field.neg(residue)), field.neg(residue) < residue);
        let mut known = FxHashMap::<u64, Value>::default();
        for (above, below) in (0..=SMALL).flat_map(|above| (1..=SMALL).map(move |it| (above, it))) {
            let number = Rational::new(above.into(), below.into());
            let (size, negate) = key(field.rational(&number)?);
            known.insert(size, builder.constant(&number).negated_if(negate));
        }
        for instruction in self.instructions() {
            if let Instruction::Zero(_) = instruction {
                continue;
            }
            let (index, (size, negate)) = (copy.results.len(), key(residues[copy.results.len()]));
            // An inverse stays as a guard, even if its value is known.
            if !(known.contains_key(&size) && matches!(instruction, Instruction::Sum(..))) {
                copy.push(&mut builder, instruction, &mut inputs);
            }
            let value =
                *known.entry(size).or_insert_with(|| copy.results[index].negated_if(negate));
            copy.results.truncate(index);
            copy.results.push(value.negated_if(negate));
        }
        Some(builder.finish(copy.outputs()))
    }
}
