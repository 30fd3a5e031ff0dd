//! The numbers of the engine: one or eight at a time, in one word or in several.

use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::OnceLock;

use triskelia_amplitudes::{Arithmetic, Long};
use triskelia_numbers::{Float, Kernel, MultiDouble, on_eight_lanes};

use super::number::{Constants, LANES, Real, Task, Wide, logarithm};

impl<V: Float> Wide for V {
    type Real = f64;

    #[inline(always)]
    fn spread(value: f64) -> Self {
        V::splat(value)
    }

    #[inline(always)]
    fn gather(values: &[f64; LANES]) -> Self {
        V::load(values)
    }

    #[inline(always)]
    fn scatter(self) -> [f64; LANES] {
        let mut values = [0.0; LANES];
        self.store(&mut values);
        values
    }

    #[inline(always)]
    fn size(self) -> Self {
        self.abs()
    }
}

impl Real for f64 {
    const EPSILON: f64 = f64::EPSILON;

    #[inline(always)]
    fn nearest(self) -> f64 {
        self
    }

    #[inline(always)]
    fn words(self) -> [f64; 2] {
        [self, 0.0]
    }

    #[inline(always)]
    fn from_words(words: [f64; 2]) -> Self {
        words[0]
    }

    fn log(self) -> Self {
        libm::log(self)
    }

    fn constants() -> &'static Constants<Self> {
        static CONSTANTS: OnceLock<Constants<f64>> = OnceLock::new();
        CONSTANTS.get_or_init(|| Long::<2>::constants().rounded())
    }

    fn on_lanes<T: Task<Self>>(task: T) -> T::Output {
        struct OnRegisters<T>(T);

        impl<T: Task<f64>> Kernel for OnRegisters<T> {
            type Output = T::Output;

            #[inline(always)]
            fn run<V: Float>(self) -> T::Output {
                self.0.run::<V>()
            }
        }

        on_eight_lanes(OnRegisters(task))
    }
}

/// Eight of [`Long`], word by word.
#[derive(Clone, Copy, Debug)]
struct LongLanes<const K: usize>([[f64; LANES]; K]);

/// The operation whose sign is `SIGN`, on `a` and `b`. That of `f` is `c + a · b`.
struct Operation<'a, const K: usize, const SIGN: char>([&'a LongLanes<K>; 3]);

impl<const K: usize, const SIGN: char> Kernel for Operation<'_, K, SIGN> {
    type Output = LongLanes<K>;

    #[inline(always)]
    fn run<V: Float>(self) -> LongLanes<K> {
        let mut operands = [MultiDouble([V::splat(0.0); K]); 3];
        for (operand, stored) in operands.iter_mut().zip(self.0) {
            for word in 0..K {
                operand.0[word] = V::load(&stored.0[word]);
            }
        }
        let [a, b, c] = operands;
        let result = match SIGN {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => c + a * b,
        };
        let mut stored = [[0.0; LANES]; K];
        for (word, place) in result.0.into_iter().zip(&mut stored) {
            word.store(place);
        }
        LongLanes(stored)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $sign:literal),*) => {$(
        impl<const K: usize> $operator for LongLanes<K> {
            type Output = Self;

            #[inline(never)]
            fn $method(self, other: Self) -> Self {
                on_eight_lanes(Operation::<K, $sign>([&self, &other, &other]))
            }
        }
    )*};
}

operators!(Add add '+', Sub sub '-', Mul mul '*', Div div '/');

impl<const K: usize> Neg for LongLanes<K> {
    type Output = Self;

    #[inline(never)]
    fn neg(mut self) -> Self {
        self.0.as_flattened_mut().iter_mut().for_each(|word| *word = -*word);
        self
    }
}

impl<const K: usize> Arithmetic for LongLanes<K> {
    #[inline(never)]
    fn constant(value: f64) -> Self {
        let mut words = [[0.0; LANES]; K];
        words[0] = [value; LANES];
        Self(words)
    }

    #[inline(never)]
    fn plus(self, a: Self, b: Self) -> Self {
        on_eight_lanes(Operation::<K, 'f'>([&a, &b, &self]))
    }
}

impl<const K: usize> Wide for LongLanes<K>
where
    Long<K>: Real,
{
    type Real = Long<K>;

    #[inline(never)]
    fn spread(value: Long<K>) -> Self {
        Self(value.0.0.map(|word| [word; LANES]))
    }

    #[inline(never)]
    fn gather(values: &[Long<K>; LANES]) -> Self {
        Self(std::array::from_fn(|word| values.map(|value| value.0.0[word])))
    }

    #[inline(never)]
    fn scatter(self) -> [Long<K>; LANES] {
        std::array::from_fn(|lane| Long(MultiDouble(self.0.map(|word| word[lane]))))
    }

    #[inline(never)]
    fn size(self) -> Self {
        let mut words = [[0.0; LANES]; K];
        words[0] = self.0[0].map(f64::abs);
        Self(words)
    }
}

macro_rules! precisions {
    ($($words:literal $epsilon:literal),*) => {$(
        impl Real for Long<$words> {
            const EPSILON: f64 = $epsilon;

            fn nearest(self) -> f64 {
                self.0.leading()
            }

            fn words(self) -> [f64; 2] {
                self.0.resized().0
            }

            fn from_words(words: [f64; 2]) -> Self {
                Self(MultiDouble(words).resized())
            }

            fn log(self) -> Self {
                logarithm(self)
            }

            fn constants() -> &'static Constants<Self> {
                static CONSTANTS: OnceLock<Constants<Long<$words>>> = OnceLock::new();
                CONSTANTS.get_or_init(Constants::new)
            }

            fn on_lanes<T: Task<Self>>(task: T) -> T::Output {
                task.run::<LongLanes<$words>>()
            }
        }
    )*};
}

precisions!(2 4e-31, 6 1e-88);
