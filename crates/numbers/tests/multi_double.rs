//! Multi-doubles against exact rationals, and vector registers against `f64`.

use num_traits::{Signed, ToPrimitive};
use triskelia_field::{Random, Rational, Scalar};
use triskelia_numbers::{Float, Kernel, MultiDouble, on_eight_lanes, on_four_lanes};

fn keeps_its_bound<const K: usize>() {
    let (mut random, bound) = (Random::new(K as u64), (2.0 - 50.0 * K as f64).exp2());
    let mut draw = || {
        let [above, below] = [(); 2].map(|()| 1 + random.below(1 << 60) as i64);
        Rational::new((above - (1 << 59)).into(), below.into())
    };
    let assert_near = |found: MultiDouble<K>, exact: &Rational, size: &Rational| {
        let miss = ((found.to_rational().unwrap() - exact) / size).abs().to_f64().unwrap();
        assert!(miss < bound, "{K} words miss by {miss:e}");
    };
    for round in 0..120 {
        let (a, other) = (draw(), draw());
        // The two agree in more and more bits.
        let b = &other / Rational::from_integer(2.into()).pow(round) - &a;
        let [x, y] = [&a, &b].map(MultiDouble::<K>::from_rational);
        assert_near(x, &a, &a);
        assert_near(x + y, &(&a + &b), &(a.abs() + b.abs()));
        assert_near(x * y, &(&a * &b), &(&a * &b));
        assert_near(x / y, &(&a / &b), &(&a / &b));
        assert_near((x * x).sqrt(), &a.abs(), &a);
        let square = (x + y).to_rational().unwrap().pow(2);
        if !square.vanishes() {
            assert_near((x + y) * (x + y), &square, &square);
        }
    }
}

#[test]
fn operations_keep_the_stated_bound() {
    keeps_its_bound::<1>();
    keeps_its_bound::<2>();
    keeps_its_bound::<3>();
    keeps_its_bound::<4>();
}

#[derive(Clone, Copy)]
struct Formula<'a>(&'a [f64]);

impl Kernel for Formula<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn run<V: Float>(self) -> Vec<f64> {
        let mut values = self.0.to_vec();
        for chunk in values.chunks_mut(V::LANES) {
            let x = V::load(chunk);
            let y = (x.abs().sqrt() - x / x.integer(3)).negated_if(true);
            (x.mul_add(y, -x.half()) + y * y.inverse().unwrap()).store(chunk);
        }
        values
    }
}

#[test]
fn every_lane_has_the_bits_of_f64() {
    let mut random = Random::new(0);
    let values: Vec<f64> = (0..64).map(|_| random.unit() - 0.5).collect();
    let expected = Formula(&values).run::<f64>();
    assert_eq!(on_four_lanes(Formula(&values)), expected);
    assert_eq!(on_eight_lanes(Formula(&values)), expected);
}
