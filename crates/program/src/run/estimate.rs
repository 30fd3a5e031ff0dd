//! Running in floating point, with an estimate of the error of each output.
//!
//! A point takes four lanes. The first gives the values. In the next two, random noise that
//! exceeds the rounding is added to every input and every result, so their distance from the first
//! shows what rounding can do. A bound that is carried through each step would be far too
//! pessimistic, because the errors of an elimination cancel. The fourth lane runs a second set of
//! inputs, to show how the outputs respond to those.

use std::marker::PhantomData;
use std::sync::LazyLock;

use triskelia_field::Random;
use triskelia_numbers::{Accumulator, Float, Kernel, MultiDouble, on_eight_lanes, on_four_lanes};

use super::floating::{Floating, MAX_LANES, pack, unpack};
use super::{Halt, Machine, Watch, read};
use crate::{Executable, MAX_WORDS, Words};

const LANES_PER_POINT: usize = 4;

/// The error is this many times the sum of the two distances, as both may be small by chance.
const SAFETY: f64 = 16.0;

/// Noise shows the error only while it is a small part of every number that is inverted.
const LINEAR: f64 = 1e-3;

/// Noise of this size is added whatever the terms, to cover words that underflow.
const FLOOR: f64 = 1e-290;

/// Rows of sizes from 1/2 to 1, of either sign, and zero in the lanes that have no noise.
static NOISE: LazyLock<[[f64; 8]; 251]> = LazyLock::new(|| {
    let mut random = Random::new(0);
    let mut draw = |lane: usize| match (lane % LANES_PER_POINT, random.unit() - 0.5) {
        (1 | 2, size) => size + 0.5_f64.copysign(size),
        _ => 0.0,
    };
    // The points of a register get the same noise, so that none depends on its place in a batch.
    std::array::from_fn(|_| {
        let row: [f64; LANES_PER_POINT] = std::array::from_fn(&mut draw);
        std::array::from_fn(|lane| row[lane % LANES_PER_POINT])
    })
});

/// One output at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Its value.
    pub value: Words,
    /// How far rounding may have moved it. This is infinite if the precision is too low to tell.
    pub error: f64,
    /// How far it is from the output for the second set of inputs.
    pub shift: f64,
}

struct Noisy<const K: usize, V> {
    plain: Floating<K, V>,
    noise: &'static [[f64; 8]; 251],
    row: usize,
    /// The most that one step rounds by, relative to the size of its terms.
    rounding: V,
    /// For each point of the register, whether the noise has swamped a divisor.
    swamped: [bool; 2],
}

impl<const K: usize, V: Float> Machine for Noisy<K, V> {
    type Number = MultiDouble<K, V>;
    /// With the sum of the sizes of the terms.
    type Sum = (Accumulator<K, V>, V);

    #[inline(always)]
    fn start(&self, term: &Self::Number, negate: bool) -> Self::Sum {
        (self.plain.start(term, negate), term.0[0].abs())
    }

    #[inline(always)]
    fn start_product(&self, a: &Self::Number, b: &Self::Number, negate: bool) -> Self::Sum {
        (self.plain.start_product(a, b, negate), (a.0[0].negated_if(negate) * b.0[0]).abs())
    }

    #[inline(always)]
    fn add(&self, (sum, size): Self::Sum, term: &Self::Number, negate: bool) -> Self::Sum {
        (self.plain.add(sum, term, negate), size + term.0[0].abs())
    }

    #[inline(always)]
    fn add_product(
        &self,
        (sum, size): Self::Sum,
        a: &Self::Number,
        b: &Self::Number,
        negate: bool,
    ) -> Self::Sum {
        let term = a.0[0].negated_if(negate) * b.0[0];
        (self.plain.add_product(sum, a, b, negate), size + term.abs())
    }

    #[inline(always)]
    fn total(&mut self, (mut sum, size): Self::Sum) -> Self::Number {
        self.row = if self.row + 1 < self.noise.len() { self.row + 1 } else { 0 };
        let reach = size.mul_add(self.rounding, V::splat(FLOOR));
        sum.add_word(K - 1, reach * V::load(&self.noise[self.row]));
        sum.total()
    }

    #[inline(always)]
    fn signed(&self, number: &Self::Number, negate: bool) -> Self::Number {
        self.plain.signed(number, negate)
    }

    #[inline(always)]
    fn inverse(&mut self, number: &Self::Number) -> Option<Self::Number> {
        let mut lanes = [0.0; 8];
        number.0[0].store(&mut lanes);
        for (swamped, [value, one, other, _]) in self.swamped.iter_mut().zip(lanes.as_chunks().0) {
            *swamped |= (one - value).abs() + (other - value).abs() > LINEAR * value.abs();
        }
        Some(self.total(self.start(&number.recip(), false)))
    }

    #[inline(always)]
    fn vanishes(&self, number: &Self::Number) -> bool {
        self.plain.vanishes(number)
    }
}

/// For the index of a point and that of an input, the input's value in each lane.
pub type LaneInputs<'a> = &'a dyn Fn(usize, usize) -> [Words; LANES_PER_POINT];

struct Estimation<'a, const K: usize> {
    executable: &'a Executable,
    count: usize,
    inputs: LaneInputs<'a>,
    watch: Watch<'a>,
}

impl<const K: usize> Kernel for Estimation<'_, K> {
    type Output = Result<Vec<Vec<Estimate>>, Halt>;

    #[inline(always)]
    fn run<V: Float>(self) -> Self::Output {
        let Self { executable, count, inputs, watch } = self;
        let mut memory = executable.vector_memory::<K, V>();
        let mut estimates = vec![Vec::new(); count];
        let mut lanes = [MultiDouble::<K>::from(0.0); MAX_LANES];
        let together = V::LANES / LANES_PER_POINT;
        for (first, estimates) in (0..).step_by(together).zip(estimates.chunks_mut(together)) {
            let mut machine = Noisy::<K, V> {
                plain: Floating(PhantomData),
                noise: &NOISE,
                row: 0,
                rounding: V::splat((2.0 - 50.0 * K as f64).exp2()),
                swamped: [false; 2],
            };
            for (input, slot) in executable.input_slots(&mut memory).iter_mut().enumerate() {
                for (own, point) in
                    lanes.as_chunks_mut().0.iter_mut().zip(first..first + estimates.len())
                {
                    *own = inputs(point, input).map(MultiDouble::resized);
                }
                let packed = pack(&lanes[..LANES_PER_POINT * estimates.len()]);
                *slot = machine.total(machine.start(&packed, false));
            }
            executable.execute(&mut machine, &mut memory, watch)?;
            estimates.iter_mut().for_each(|all| all.reserve_exact(executable.outputs()));
            for &output in &executable.main.outputs {
                unpack(read(&machine, &memory, output), &mut lanes[..V::LANES]);
                for (at, all) in estimates.iter_mut().enumerate() {
                    all.push(estimate(&lanes.as_chunks().0[at], machine.swamped[at]));
                }
            }
        }
        Ok(estimates)
    }
}

#[inline(always)]
fn estimate<const K: usize>(lanes: &[MultiDouble<K>; 4], swamped: bool) -> Estimate {
    let [value, one, other, nearby] = *lanes;
    let distance = (one - value).leading().abs() + (other - value).leading().abs();
    // An output that is a constant has had no noise.
    let error = SAFETY * distance + value.leading().abs() * f64::EPSILON.powi(K as i32);
    Estimate {
        value: value.resized(),
        error: if swamped || error.is_nan() { f64::INFINITY } else { error },
        shift: (nearby - value).leading().abs(),
    }
}

impl Executable {
    /// The outputs at each of `points`, computed with one to [`MAX_WORDS`] words of 53 bits. A
    /// point is its inputs, and a second set of them for [`Estimate::shift`].
    ///
    /// # Panics
    /// If a set does not have one number for each input.
    pub fn estimate(
        &self,
        words: usize,
        points: &[[&[Words]; 2]],
        watch: Watch<'_>,
    ) -> Result<Vec<Vec<Estimate>>, Halt> {
        let lanes = |point: usize, input: usize| [0, 0, 0, 1].map(|set| points[point][set][input]);
        self.estimate_lanes(words, points.len(), &lanes, watch)
    }

    /// The same at `count` points, with the inputs of all four lanes given. Where those of the
    /// second and third differ from the first, the error allows for that.
    pub fn estimate_lanes(
        &self,
        words: usize,
        count: usize,
        inputs: LaneInputs<'_>,
        watch: Watch<'_>,
    ) -> Result<Vec<Vec<Estimate>>, Halt> {
        let executable = self;
        match words {
            ..=1 => on_four_lanes(Estimation::<1> { executable, count, inputs, watch }),
            2 if count > 1 => on_eight_lanes(Estimation::<2> { executable, count, inputs, watch }),
            2 => on_four_lanes(Estimation::<2> { executable, count, inputs, watch }),
            3 => on_four_lanes(Estimation::<3> { executable, count, inputs, watch }),
            _ => on_four_lanes(Estimation::<MAX_WORDS> { executable, count, inputs, watch }),
        }
    }
}
