//! Running in floating point, with one sample in each lane of the vector registers.

use std::marker::PhantomData;

use triskelia_numbers::{
    Accumulator, DoubleDouble, Float, Kernel, Lanes, MultiDouble, on_eight_lanes,
};

use super::{Machine, read};
use crate::executable::BatchCode;
use crate::{Executable, Words};

/// The most lanes of a vector here.
pub(super) const MAX_LANES: usize = 32;

/// Numbers of `K` words in each lane of `V`.
pub(super) struct Floating<const K: usize, V>(pub(super) PhantomData<V>);

impl<const K: usize, V: Float> Machine for Floating<K, V> {
    type Number = MultiDouble<K, V>;
    type Sum = Accumulator<K, V>;

    #[inline(always)]
    fn start(&self, term: &Self::Number, negate: bool) -> Self::Sum {
        Accumulator::new(term.negated_if(negate))
    }

    #[inline(always)]
    fn start_product(&self, a: &Self::Number, b: &Self::Number, negate: bool) -> Self::Sum {
        Accumulator::of_product(a.negated_if(negate), *b)
    }

    #[inline(always)]
    fn add(&self, mut sum: Self::Sum, term: &Self::Number, negate: bool) -> Self::Sum {
        sum.add(term.negated_if(negate));
        sum
    }

    #[inline(always)]
    fn add_product(
        &self,
        mut sum: Self::Sum,
        a: &Self::Number,
        b: &Self::Number,
        negate: bool,
    ) -> Self::Sum {
        sum.add_product(a.negated_if(negate), *b);
        sum
    }

    #[inline(always)]
    fn total(&mut self, sum: Self::Sum) -> Self::Number {
        sum.total()
    }

    #[inline(always)]
    fn signed(&self, number: &Self::Number, negate: bool) -> Self::Number {
        number.negated_if(negate)
    }

    #[inline(always)]
    fn inverse(&mut self, number: &Self::Number) -> Option<Self::Number> {
        Some(number.recip())
    }

    /// No guard can be tested in floating point, so a program that has one halts.
    #[inline(always)]
    fn vanishes(&self, _: &Self::Number) -> bool {
        false
    }
}

/// One number in each lane, or the last of `numbers` again where they are too few.
#[inline(always)]
pub(super) fn pack<const K: usize, V: Float>(numbers: &[MultiDouble<K>]) -> MultiDouble<K, V> {
    let (mut packed, mut lanes) = (MultiDouble([V::splat(0.0); K]), [0.0; MAX_LANES]);
    for word in 0..K {
        for (lane, number) in lanes[..V::LANES].iter_mut().enumerate() {
            *number = numbers[lane.min(numbers.len() - 1)].0[word];
        }
        packed.0[word] = V::load(&lanes);
    }
    packed
}

/// Writes the first lanes to `numbers`.
#[inline(always)]
pub(super) fn unpack<const K: usize, V: Float>(
    packed: MultiDouble<K, V>,
    numbers: &mut [MultiDouble<K>],
) {
    let mut lanes = [0.0; MAX_LANES];
    for word in 0..K {
        packed.0[word].store(&mut lanes);
        for (number, &lane) in numbers.iter_mut().zip(&lanes) {
            number.0[word] = lane;
        }
    }
}

/// A number that a batch is made of.
trait Element<const K: usize>: Sized {
    fn pack<V: Float>(samples: &[Self]) -> MultiDouble<K, V>;
    fn unpack<V: Float>(packed: MultiDouble<K, V>, samples: &mut [Self]);
}

impl Element<1> for f64 {
    #[inline(always)]
    fn pack<V: Float>(samples: &[f64]) -> MultiDouble<1, V> {
        if samples.len() == V::LANES {
            return MultiDouble([V::load(samples)]);
        }
        let mut lanes = [samples[0]; MAX_LANES];
        lanes[..samples.len()].copy_from_slice(samples);
        MultiDouble([V::load(&lanes)])
    }

    #[inline(always)]
    fn unpack<V: Float>(packed: MultiDouble<1, V>, samples: &mut [f64]) {
        if samples.len() == V::LANES {
            return packed.0[0].store(samples);
        }
        let mut lanes = [0.0; MAX_LANES];
        packed.0[0].store(&mut lanes);
        samples.copy_from_slice(&lanes[..samples.len()]);
    }
}

impl Element<2> for DoubleDouble {
    #[inline(always)]
    fn pack<V: Float>(samples: &[Self]) -> DoubleDouble<V> {
        pack(samples)
    }

    #[inline(always)]
    fn unpack<V: Float>(packed: DoubleDouble<V>, samples: &mut [Self]) {
        unpack(packed, samples);
    }
}

/// Many samples, which go through `REGISTERS` registers at a time.
struct Batch<'a, E, const K: usize, const REGISTERS: usize> {
    executable: &'a Executable,
    samples: usize,
    inputs: &'a [E],
    outputs: &'a mut [E],
}

impl<E: Element<K>, const K: usize, const REGISTERS: usize> Kernel for Batch<'_, E, K, REGISTERS> {
    type Output = ();

    #[inline(always)]
    fn run<V: Float>(self) {
        let Self { executable, samples, inputs, outputs } = self;
        assert_eq!(inputs.len(), samples * executable.inputs(), "each sample has every input");
        assert_eq!(outputs.len(), samples * executable.outputs(), "there is room for the outputs");
        let mut machine = Floating::<K, Lanes<REGISTERS, V>>(PhantomData);
        let (mut memory, lanes) = (executable.vector_memory(), REGISTERS * V::LANES);
        for first in (0..samples).step_by(lanes) {
            let count = lanes.min(samples - first);
            for (input, slot) in executable.input_slots(&mut memory).iter_mut().enumerate() {
                *slot = E::pack(&inputs[input * samples + first..][..count]);
            }
            let outcome = executable.execute(&mut machine, &mut memory, &super::watching(&()));
            assert!(outcome.is_ok(), "a batch runs without guards");
            for (index, &output) in executable.main.outputs.iter().enumerate() {
                let value = read(&machine, &memory, output);
                E::unpack(value, &mut outputs[index * samples + first..][..count]);
            }
        }
    }
}

impl Executable {
    /// Runs at many samples. Input i of sample n is `inputs[i * samples + n]`, and the outputs are
    /// laid out alike. A division by zero leaves a number that is not finite. It is fastest for a
    /// multiple of 64 samples.
    ///
    /// # Panics
    /// If a slice has the wrong length, or the executable is a guarded one.
    pub fn run_batch(&self, samples: usize, inputs: &[f64], outputs: &mut [f64]) {
        assert_eq!(inputs.len(), samples * self.inputs(), "each sample has every input");
        assert_eq!(outputs.len(), samples * self.outputs(), "there is room for the outputs");
        match self.batch.get_or_init(|| BatchCode::new(self)) {
            Some(code) => code.run(samples, inputs, outputs),
            None => on_eight_lanes(Batch::<_, 1, 4> { executable: self, samples, inputs, outputs }),
        }
    }

    /// The same with twice the digits, eight samples at a time.
    pub fn run_double_double_batch(
        &self,
        samples: usize,
        inputs: &[DoubleDouble],
        outputs: &mut [DoubleDouble],
    ) {
        on_eight_lanes(Batch::<_, 2, 1> { executable: self, samples, inputs, outputs });
    }

    #[inline(always)]
    pub(super) fn vector_memory<const K: usize, V: Float>(&self) -> Vec<MultiDouble<K, V>> {
        let constants = self
            .constant_words
            .get_or_init(|| self.constants.iter().map(Words::from_rational).collect());
        let mut memory = vec![MultiDouble::from(V::splat(0.0)); self.slots()];
        for (slot, constant) in memory.iter_mut().zip(constants) {
            for word in 0..K {
                slot.0[word] = V::splat(constant.0[word]);
            }
        }
        memory
    }
}
