//! The three precisions that a cell can be worked in, and sums over its nodes.

use triskelia_numbers::{DoubleDouble, Float, Kernel, Real, on_eight_lanes};
use triskelia_program::{Executable, MAX_WORDS, Words};

/// A number of one, two or four words.
pub(crate) trait Number: Real + Copy + From<f64> + Send + Sync {
    const WORDS: usize;

    fn from_words(words: Words) -> Self;

    fn words(self) -> Words;

    fn logarithm(self) -> Self;

    /// As [`Executable::run_batch`].
    fn run(executable: &Executable, samples: usize, inputs: &[Self], outputs: &mut [Self]);
}

impl Number for f64 {
    const WORDS: usize = 1;

    #[inline(always)]
    fn from_words(words: Words) -> Self {
        words.leading()
    }

    fn words(self) -> Words {
        self.into()
    }

    fn logarithm(self) -> Self {
        self.ln()
    }

    fn run(executable: &Executable, samples: usize, inputs: &[Self], outputs: &mut [Self]) {
        executable.run_batch(samples, inputs, outputs);
    }
}

impl Number for DoubleDouble {
    const WORDS: usize = 2;

    #[inline(always)]
    fn from_words(words: Words) -> Self {
        words.resized()
    }

    fn words(self) -> Words {
        self.resized()
    }

    fn logarithm(self) -> Self {
        self.ln()
    }

    fn run(executable: &Executable, samples: usize, inputs: &[Self], outputs: &mut [Self]) {
        executable.run_double_double_batch(samples, inputs, outputs);
    }
}

impl Number for Words {
    const WORDS: usize = MAX_WORDS;

    fn from_words(words: Words) -> Self {
        words
    }

    fn words(self) -> Words {
        self
    }

    fn logarithm(self) -> Self {
        self.ln()
    }

    fn run(executable: &Executable, samples: usize, inputs: &[Self], outputs: &mut [Self]) {
        let point = |sample| inputs.iter().skip(sample).step_by(samples).copied().collect();
        let points: Vec<Vec<Words>> = (0..samples).map(point).collect();
        for (sample, all) in estimates(executable, MAX_WORDS, &points).iter().enumerate() {
            for (index, (value, _)) in all.iter().enumerate() {
                outputs[index * samples + sample] = *value;
            }
        }
    }
}

/// The outputs at each point, with a generous bound on their rounding.
pub(crate) fn estimates(
    executable: &Executable,
    words: usize,
    points: &[Vec<Words>],
) -> Vec<Vec<(Words, f64)>> {
    let pairs: Vec<[&[Words]; 2]> = points.iter().map(|point| [&point[..]; 2]).collect();
    let all = executable.estimate(words, &pairs, &|_| true).expect("there are no guards");
    all.iter().map(|outputs| outputs.iter().map(|it| (it.value, it.error)).collect()).collect()
}

struct Vectorised<F>(F);

impl<R, F: FnOnce() -> R> Kernel for Vectorised<F> {
    type Output = R;

    #[inline(always)]
    fn run<V: Float>(self) -> R {
        self.0()
    }
}

/// Runs `work`, as far as it is inlined, with all the instructions that this processor has.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    on_eight_lanes(Vectorised(work))
}

/// How many nodes go through a sum together. A cell's nodes are a multiple of it.
pub(crate) const BLOCK: usize = 16;

/// Adds `a[n] · b[n]` to `sums[n]`.
#[inline(always)]
pub(crate) fn add_products<T: Number>(sums: &mut [T], a: &[T], b: &[T]) {
    let blocks = a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0);
    for (sums, (a, b)) in sums.as_chunks_mut::<BLOCK>().0.iter_mut().zip(blocks) {
        let mut block = *sums;
        for lane in 0..BLOCK {
            block[lane] = block[lane] + a[lane] * b[lane];
        }
        *sums = block;
    }
}

/// Σ `a[n] · b[n]`, in an order that does not depend on the processor.
#[inline(always)]
pub(crate) fn dot<T: Number>(a: &[T], b: &[T]) -> T {
    let mut sums = [T::from(0.0); BLOCK];
    for (a, b) in a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0) {
        for lane in 0..BLOCK {
            sums[lane] = sums[lane] + a[lane] * b[lane];
        }
    }
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            sums[lane] = sums[lane] + sums[lane + half];
        }
    }
    sums[0]
}
