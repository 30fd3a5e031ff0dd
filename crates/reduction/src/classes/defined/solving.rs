//! Finding random solutions of the constraints.
//!
//! The polynomials only say which variables to solve for. The equations that are then solved come
//! from values of the user's expressions.

use itertools::Itertools;
use triskelia_algebra::{Polynomial, Ring};
use triskelia_compact::Ordered;
use triskelia_field::{Random, Residue, Scalar};

use crate::classes::elimination::kernel;

/// How many sets of unknowns are tried for constraints that must be solved together.
const MAX_TRIALS: usize = 5000;

/// Constraints that fix as many unknowns. All but the last are linear in those, so they leave a
/// line, along which the last is at most quadratic.
pub(super) struct Step {
    pub(super) constraints: Vec<usize>,
    unknowns: Vec<usize>,
}

/// The constraints as polynomials, with the variables that may be solved for.
pub(super) struct System<'a> {
    pub(super) ring: &'a Ring,
    pub(super) constraints: &'a [Polynomial],
    pub(super) unknowns: Vec<usize>,
}

impl System<'_> {
    /// Steps that solve the `open` constraints in turn, or those that are left unsolved.
    pub(super) fn plan(&self, mut open: Vec<usize>) -> Result<Vec<Step>, Vec<usize>> {
        let mut steps = Vec::new();
        while !open.is_empty() {
            let step = self.last_step(&open).or_else(|| self.joint_step(&open));
            let step = step.ok_or_else(|| open.clone())?;
            open.retain(|constraint| !step.constraints.contains(constraint));
            steps.push(step);
        }
        steps.reverse();
        Ok(steps)
    }

    /// A constraint with an unknown that no other has, which can therefore be solved last.
    fn last_step(&self, open: &[usize]) -> Option<Step> {
        let own = |&unknown: &usize| {
            let degrees = open.iter().map(|&index| (self.degree(index, &[unknown]), index));
            let (degree, index) = degrees.filter(|found| found.0 > 0).exactly_one().ok()?;
            (degree <= 2).then_some((degree, index, unknown))
        };
        let (_, index, unknown) = self.unknowns.iter().filter_map(own).min()?;
        Some(Step { constraints: vec![index], unknowns: vec![unknown] })
    }

    /// All the open constraints at once.
    fn joint_step(&self, open: &[usize]) -> Option<Step> {
        let occurs =
            |&unknown: &usize| open.iter().any(|&index| self.degree(index, &[unknown]) > 0);
        let sets = self.unknowns.iter().copied().filter(occurs).combinations(open.len());
        sets.take(MAX_TRIALS).find_map(|unknowns| {
            let degree = |index: &usize| self.degree(*index, &unknowns);
            let constraints = open.iter().copied().ordered_by_key(degree).collect_vec();
            let (last, others) = constraints.split_last()?;
            let fits = degree(last) <= 2 && others.iter().all(|index| degree(index) == 1);
            (fits && self.fixes(open, &unknowns)).then_some(Step { constraints, unknowns })
        })
    }

    /// Whether the Jacobian of the constraints in the unknowns is regular at a random place.
    fn fixes(&self, constraints: &[usize], unknowns: &[usize]) -> bool {
        let field = self.ring.field();
        let mut random = Random::new(0);
        let place = (0..self.ring.variables()).map(|_| random.below(field.prime())).collect_vec();
        // A central difference is twice the derivative, as the degree is at most two.
        let slope = |index: usize, unknown: usize| {
            let [ahead, behind] = [1, field.neg(1)].map(|step| {
                let mut moved = place.clone();
                moved[unknown] = field.add(moved[unknown], step);
                self.ring.evaluate(&self.constraints[index], &moved)
            });
            field.residue(field.sub(ahead, behind))
        };
        let row = |&index: &usize| unknowns.iter().map(|&unknown| slope(index, unknown)).collect();
        kernel(field.residue(1), constraints.iter().map(row).collect(), unknowns.len()).is_empty()
    }

    fn degree(&self, constraint: usize, unknowns: &[usize]) -> u32 {
        let terms = self.constraints[constraint].terms().iter();
        let exponents = terms.map(|term| self.ring.exponents(term.monomial));
        exponents.map(|all| unknowns.iter().map(|&unknown| all[unknown]).sum()).fold(0, u32::max)
    }
}

impl Step {
    /// Changes the unknowns so that `residuals`, the values of this step's constraints, vanish.
    pub(super) fn solve(
        &self,
        variables: &mut Vec<Residue>,
        residuals: impl Fn(&[Residue]) -> Option<Vec<Residue>>,
        random: &mut Random,
    ) -> Option<()> {
        let (field, size) = (variables[0].field(), self.unknowns.len());
        let moved = |shift: &dyn Fn(usize) -> Residue| {
            let mut moved = variables.clone();
            for (n, &unknown) in self.unknowns.iter().enumerate() {
                moved[unknown] = moved[unknown] + shift(n);
            }
            moved
        };
        let here = residuals(variables)?;
        let unit_steps = (0..size).map(|m| residuals(&moved(&|n| field.residue((m == n).into()))));
        let unit_steps: Vec<Vec<Residue>> = unit_steps.collect::<Option<_>>()?;
        let row = |index: usize| {
            let slopes = unit_steps.iter().map(|there| there[index] - here[index]);
            slopes.chain([here[index]]).collect()
        };
        let [direction, start]: [Vec<Residue>; 2] =
            kernel(field.residue(1), (0..size - 1).map(row).collect(), size + 1).try_into().ok()?;
        let along = |distance: Residue| moved(&|n| start[n] + distance * direction[n]);
        let last = |distance: i64| residuals(&along(here[0].integer(distance)))?.pop();
        *variables = along(root([last(-1)?, last(0)?, last(1)?], random)?);
        Some(())
    }
}

/// A random root of the polynomial of at most second degree with these values at −1, 0 and 1.
fn root([behind, constant, ahead]: [Residue; 3], random: &mut Random) -> Option<Residue> {
    let (quadratic, linear) = ((ahead + behind).half() - constant, (ahead - behind).half());
    let Some(inverse) = quadratic.inverse() else { return Some(-constant * linear.inverse()?) };
    let centre = -(linear * inverse).half();
    let offset = (centre * centre - constant * inverse).sqrt()?;
    Some(if random.below(2) == 0 { centre + offset } else { centre - offset })
}
