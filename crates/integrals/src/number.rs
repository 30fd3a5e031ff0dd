//! The three precisions that a cell can be worked in.

use triskelia_numbers::{DoubleDouble, Real};
use triskelia_program::{Executable, MAX_WORDS, Words};

use crate::packed::Packed;

/// A number of one, two or four words.
pub(crate) trait Number: Real + Packed + Copy + From<f64> + Send + Sync {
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
    let all = executable
        .estimate(words, &pairs, &triskelia_program::watching(&()))
        .expect("there are no guards");
    all.iter().map(|outputs| outputs.iter().map(|it| (it.value, it.error)).collect()).collect()
}
