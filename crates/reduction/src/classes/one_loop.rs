//! One-loop integrands, with a loop momentum in D dimensions and legs in four.

use itertools::Itertools;
use triskelia_algebra::{Monomial, Polynomial, Ring};
use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::{PrimeField, Random, Residue, Scalar};
use triskelia_kinematics::{Momentum, Point};

use super::elimination::kernel;
use crate::dual_basis::DualBasis;
use crate::sample::fixed_sum;
use crate::{
    Arithmetic, Configuration, DiagramClass, Factor, Forms, Frame, Method, Recorded, RecordedForms,
    Recorder, ReductionError, Sample,
};

const VARIABLES: [&str; 5] = ["sll", "sl1", "sl2", "sl3", "sl4"];

/// These complete the basis, in order. The first three lie along no axis or diagonal, so that a
/// user's event is not likely to be nearly degenerate with them.
const REFERENCES: [[i64; 4]; 7] = [
    [0, 1, 2, 3],
    [0, 3, -5, 2],
    [0, 7, 1, -4],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
];

/// Integrands in the loop momentum `l`. Protojets, if the point has any, are two more legs.
///
/// The variables are `sll` = ℓ² and `sl1` to `sl4` = 2ℓ·e_n. The e_n are the first four independent
/// vectors among the legs, k_a, k_b and some fixed references. As ℓ has a part outside four
/// dimensions, no constraint ties the variables.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct OneLoop;

impl OneLoop {
    /// The class.
    pub fn new() -> Self {
        Self
    }

    /// The polygon with these legs, whose denominators are D_j = (ℓ − k_1 − … − k_{j−1})².
    pub fn configuration(massive: Vec<bool>) -> Configuration {
        let denominator = |passed: u32| {
            let legs = (1..=passed).map(|leg| (Label::Leg(leg), -1));
            Factor::Invariant(Invariant::Square(legs.chain([(Label::L, 1)]).collect()))
        };
        let sides = massive.len();
        let names = ["bubble", "triangle", "box", "pentagon", "hexagon", "heptagon", "octagon"];
        let name = sides.checked_sub(2).and_then(|index| names.get(index));
        let family = name.map_or_else(|| format!("{sides}-gon"), |&name| name.to_owned());
        Configuration::new(family, massive, (0..sides as u32).map(denominator).collect())
    }
}

impl DiagramClass for OneLoop {
    fn name(&self) -> &str {
        "one-loop"
    }

    fn variables(&self) -> Vec<String> {
        VARIABLES.map(str::to_owned).to_vec()
    }

    fn master_denominators(&self) -> usize {
        5
    }

    fn refusal_of_excess(&self) -> Option<&str> {
        Some(
            "the Gram combination omega_0 is zero at this point, so they do not reduce to \
             pentagons: move the point or the masses",
        )
    }

    fn at(&self, point: &Point<Residue>) -> Result<Box<dyn Frame>, ReductionError> {
        let ring = Ring::new(point.field(), &[5]).expect("five variables make a ring");
        Ok(Box::new(LoopFrame::new(ring, point)))
    }

    fn recorded<'t>(
        &self,
        recorder: Recorder<'t>,
        point: &Point<Recorded<'t>>,
        _: Method,
    ) -> Result<Option<RecordedForms<'t>>, ReductionError> {
        Ok(Some(Box::new(LoopFrame::new(recorder, point))))
    }

    fn varying_momenta(&self) -> &[Label] {
        &[Label::L]
    }

    /// The form with +ℓ and without the last external momentum, as the paper's D_j are.
    fn propagator(&self, momentum: &Combination, legs: usize, protojets: bool) -> Combination {
        let extra = if protojets { &[Label::A, Label::B][..] } else { &[] };
        let total = (1..=legs as u32).map(Label::Leg).chain(extra.iter().copied());
        let times = total.clone().next_back().map_or(0, |last| momentum.coefficient(last));
        let form = momentum.clone() - total.collect::<Combination>() * times;
        let sign = [form.coefficient(Label::L)].into_iter().chain(form.iter().map(|term| term.1));
        if sign.into_iter().find(|&sign| sign != 0) < Some(0) { -form } else { form }
    }

    fn configurations(&self, denominators: usize) -> Vec<Configuration> {
        let masses = (0..denominators).map(|_| [false, true]).multi_cartesian_product();
        // Two legs are opposite, and three massless ones are collinear.
        let is_possible = |massive: &Vec<bool>| {
            !matches!(massive[..], [] | [_] | [false, _] | [_, false] | [false, false, false])
        };
        masses.filter(is_possible).map(Self::configuration).collect()
    }

    fn random_point(
        &self,
        configuration: &Configuration,
        field: PrimeField,
        random: &mut Random,
    ) -> Result<Point<Residue>, ReductionError> {
        Ok(Point::random_legs(field, &configuration.massive, random)?)
    }
}

fn basis<S: Scalar + Copy>(point: &Point<S>, one: S) -> DualBasis<S> {
    let references = REFERENCES.map(|numbers| Momentum(numbers.map(|n| one.integer(n))));
    let candidates = point.legs().iter().chain(point.protojets().into_iter().flatten());
    let mut chosen: Vec<Momentum<S>> = Vec::new();
    for &candidate in candidates.chain(&references) {
        if chosen.len() == 4 {
            break;
        }
        chosen.push(candidate);
        let rows = chosen.iter().map(|vector| vector.0.to_vec()).collect();
        if chosen.len() + kernel(one, rows, 4).len() > 4 {
            chosen.pop();
        }
    }
    chosen.try_into().ok().and_then(DualBasis::new).expect("the unit vectors complete a basis")
}

struct LoopFrame<A: Arithmetic> {
    ring: A,
    point: Point<A::Number>,
    basis: DualBasis<A::Number>,
}

impl<A: Arithmetic> LoopFrame<A> {
    fn new(ring: A, point: &Point<A::Number>) -> Self {
        Self { ring, point: point.clone(), basis: basis(point, ring.integer(1)) }
    }

    /// The multiple of ℓ in `momentum`, and the rest.
    fn split(
        &self,
        momentum: &Combination,
    ) -> Result<(A::Number, Momentum<A::Number>), ReductionError> {
        let fixed = fixed_sum(&self.point, momentum.iter().filter(|term| term.0 != Label::L))?;
        Ok((fixed.0[0].integer(momentum.coefficient(Label::L)), fixed))
    }
}

impl<A: Arithmetic> Forms<A> for LoopFrame<A> {
    fn constraints(&self) -> Result<Vec<A::Polynomial>, ReductionError> {
        Ok(Vec::new())
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<A::Polynomial, ReductionError> {
        let [left, right] = invariant.factors();
        let ((m, p), (n, q)) = (self.split(left)?, self.split(right)?);
        let linear = self.basis.coordinates(&(q.scale(&m.half()) + p.scale(&n.half())));
        let coefficients = [m * n].into_iter().chain(linear).chain([p.dot(&q)]);
        let monomials = (0..5).map(|index| self.ring.ring().variable(index)).chain([Monomial::ONE]);
        Ok(self.ring.with_terms(monomials.zip(coefficients)))
    }
}

impl Frame for LoopFrame<Ring> {
    fn ring(&self) -> &Ring {
        &self.ring
    }

    fn constraints(&self) -> Result<Vec<Polynomial>, ReductionError> {
        Forms::constraints(self)
    }

    fn polynomial(&self, invariant: &Invariant) -> Result<Polynomial, ReductionError> {
        Forms::polynomial(self, invariant)
    }

    fn sample(&self, random: &mut Random) -> Option<Sample> {
        let field = self.ring.field();
        let momentum = Momentum([(); 4].map(|()| random.residue(field)));
        let outward_square = random.residue(field);
        let [sl1, sl2, sl3, sl4] = self.basis.vectors.map(|e| (momentum + momentum).dot(&e));
        let variables = [momentum.square() + outward_square, sl1, sl2, sl3, sl4];
        let sample = Sample::new(&self.point, &variables).with_outward_square(outward_square);
        Some(sample.with_momentum(Label::L, momentum, field.residue(1)))
    }
}
