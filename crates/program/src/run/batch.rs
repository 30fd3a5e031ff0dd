//! Running at many samples in plain `f64`, as fast as the registers can be loaded.
//!
//! An interpreter is bound by its loads and its branches. So this one has a code of its own, in
//! which a constant is one number and not a slot of memory, a sign costs nothing, and one step
//! serves up to 64 samples.

use triskelia_field::Scalar;
use triskelia_field::kernel::Aligned;
use triskelia_numbers::{Float, Kernel, Lanes, on_eight_lanes};

use crate::executable::{Assignment, BatchCode};
use crate::{Executable, Operand, Step};

/// The most samples in one pass.
const MAX_LANES: usize = 64;
/// The slots of a wide pass should fit the first-level cache.
const MAX_WIDE_SLOTS: usize = 200;

impl BatchCode {
    pub(super) fn new(executable: &Executable) -> Option<Self> {
        let constants = executable.constants.iter().map(|it| 0.0.rational(it).unwrap_or(f64::NAN));
        let constants: Vec<f64> = constants.collect();
        // An operand as a number, times a slot unless it is a constant.
        let read = |operand: Operand| {
            let sign = if operand.is_negated() { -1.0 } else { 1.0 };
            match constants.get(operand.slot()) {
                Some(constant) => (sign * constant, None),
                None => (sign, Some((operand.slot() - constants.len()) as u32)),
            }
        };
        let output = |&operand: &Operand| match read(operand) {
            (constant, None) => (constant, None),
            (sign, Some(slot)) => (0.0, Some((sign, slot))),
        };
        let mut batch = Self {
            outputs: executable.main.outputs.iter().map(output).collect(),
            slots: executable.slots() - constants.len(),
            first_input: executable.main.first_input - constants.len(),
            ..Self::default()
        };
        let mut code = &executable.main.code[..];
        while !code.is_empty() {
            let (step, divisor);
            (step, code) = executable.step(code);
            let (slot, values, pairs) = match step {
                Step::Sum(slot, values, pairs) => (slot, values, pairs),
                Step::Inverse(slot, of) => {
                    divisor = [Operand::new(of as u32, false)];
                    (slot, &divisor[..], &[][..])
                }
                Step::Call(..) | Step::Guard(..) => return None,
            };
            let values = values.iter().map(|&value| [read(value), (1.0, None)]);
            let (mut constant, first) = (0.0, batch.multiples.len());
            let mut products = [Vec::new(), Vec::new()];
            for [(one, a), (other, b)] in values.chain(pairs.iter().map(|pair| pair.map(read))) {
                match (a, b) {
                    (None, None) => constant += one * other,
                    (Some(a), Some(b)) => products[usize::from(one != other)].push([a, b]),
                    (Some(a), None) | (None, Some(a)) => batch.multiples.push((one * other, a)),
                }
            }
            batch.assignments.push(Assignment {
                constant,
                slot: (slot - constants.len()) as u32,
                multiples: (batch.multiples.len() - first) as u32,
                products: products.each_ref().map(|all| all.len() as u32),
                is_inverse: matches!(step, Step::Inverse(..)),
            });
            batch.products.extend(products.into_iter().flatten());
        }
        Some(batch)
    }

    pub(super) fn run(&self, samples: usize, inputs: &[f64], outputs: &mut [f64]) {
        on_eight_lanes(Batch { code: self, samples, inputs, outputs });
    }

    #[inline(always)]
    fn execute<W: Float>(&self, memory: &mut [Aligned<W>]) {
        let (mut multiples, mut products) = (&self.multiples[..], &self.products[..]);
        for assignment in &self.assignments {
            let (own, added, subtracted);
            (own, multiples) = multiples.split_at(assignment.multiples as usize);
            (added, products) = products.split_at(assignment.products[0] as usize);
            (subtracted, products) = products.split_at(assignment.products[1] as usize);
            let mut sum = W::splat(assignment.constant);
            for &(factor, slot) in own {
                sum = W::splat(factor).mul_add(memory[slot as usize].0, sum);
            }
            for &[a, b] in added {
                sum = memory[a as usize].0.mul_add(memory[b as usize].0, sum);
            }
            for &[a, b] in subtracted {
                sum = (-memory[a as usize].0).mul_add(memory[b as usize].0, sum);
            }
            if assignment.is_inverse {
                sum = W::splat(1.0) / sum;
            }
            memory[assignment.slot as usize] = Aligned(sum);
        }
    }
}

struct Batch<'a> {
    code: &'a BatchCode,
    samples: usize,
    inputs: &'a [f64],
    outputs: &'a mut [f64],
}

impl Batch<'_> {
    #[inline(always)]
    fn run_on<W: Float>(self) {
        let Self { code, samples, inputs, outputs } = self;
        let (mut memory, mut lanes) = (vec![Aligned(W::splat(0.0)); code.slots], [0.0; MAX_LANES]);
        for first in (0..samples).step_by(W::LANES) {
            let count = W::LANES.min(samples - first);
            for (slot, row) in memory[code.first_input..].iter_mut().zip(inputs.chunks(samples)) {
                if count == W::LANES {
                    slot.0 = W::load(&row[first..]);
                } else {
                    lanes.fill(row[first]);
                    lanes[..count].copy_from_slice(&row[first..]);
                    slot.0 = W::load(&lanes);
                }
            }
            code.execute(&mut memory);
            for (&(constant, multiple), row) in code.outputs.iter().zip(outputs.chunks_mut(samples))
            {
                let value = match multiple {
                    Some((sign, slot)) => W::splat(sign) * memory[slot as usize].0,
                    None => W::splat(constant),
                };
                if count == W::LANES {
                    value.store(&mut row[first..]);
                } else {
                    value.store(&mut lanes);
                    row[first..].copy_from_slice(&lanes[..count]);
                }
            }
        }
    }
}

impl Kernel for Batch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Float>(self) {
        // Only a processor whose registers hold all of `V` has enough of them for eight sums.
        let is_wide = align_of::<V>() == size_of::<V>() && self.code.slots <= MAX_WIDE_SLOTS;
        if is_wide && self.samples > MAX_LANES / 2 {
            self.run_on::<Lanes<8, V>>();
        } else {
            self.run_on::<Lanes<4, V>>();
        }
    }
}
