//! Learning a reduction for every point with some legs.

use triskelia_expression::Expression;
use triskelia_field::{PrimeField, Random};
use triskelia_integrand::{Caveat, Reducer, Setting};
use triskelia_kinematics::ExactPoint;
use triskelia_program::{Builder, Executable, Program, Words};
use triskelia_reduction::Progress;

use crate::CompileError;
use crate::rows::Rows;

/// The most operations of a program before it is made smaller.
const MAX_TERMS: u64 = 1 << 26;

/// A recording is unlucky at its point with a chance of about its size over the prime.
const ATTEMPTS: u64 = 3;

/// A reduction as a function from momenta to the coefficients of a fixed list of masters.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub(crate) rows: Rows,
    pub(crate) masters: Vec<String>,
    /// Where each run of masters with the same denominators ends.
    pub(crate) group_ends: Vec<usize>,
    pub(crate) executable: Executable,
    pub(crate) setting: Setting,
    caveats: Vec<Caveat>,
}

impl Compiled {
    /// The reduction of `integrand` at any point that has the massless legs, the basis vectors and
    /// the further vectors of `point`. It is checked against the integrand at a random one.
    ///
    /// It is learned on one thread, so that the program is the same every time.
    pub fn new(
        reducer: &Reducer,
        integrand: &Expression,
        point: &ExactPoint,
        progress: &dyn Progress,
    ) -> Result<Self, CompileError> {
        let rows = match point {
            ExactPoint::Modular(point) => Rows::of(point),
            ExactPoint::Rational(point) => Rows::of(point),
        };
        let learn = || Self::learn(reducer, integrand, &rows, progress);
        match rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(32 << 20).build() {
            Ok(pool) => pool.install(learn),
            Err(_) => learn(),
        }
    }

    fn learn(
        reducer: &Reducer,
        integrand: &Expression,
        rows: &Rows,
        progress: &dyn Progress,
    ) -> Result<Self, CompileError> {
        let below = |bound: u64| PrimeField::descending_from(bound - bound / 1000).next();
        let fields = below(reducer.prime_bound()).zip(below(1 << 62));
        let (small, large) = fields.ok_or(CompileError::NoGenericPoint)?;
        for attempt in 0..ATTEMPTS {
            let random = &mut Random::new(attempt);
            let points = rows.random(small, random).zip(rows.random(large, random));
            let (first, second) = points.ok_or(CompileError::NoGenericPoint)?;
            let Some((reduction, program)) =
                reducer.learn_formula(integrand, [&first, &second], progress)?
            else {
                continue;
            };
            let terms = program.executable().cost().terms();
            if terms > MAX_TERMS {
                return Err(CompileError::TooLarge { terms, limit: MAX_TERMS });
            }
            let momenta = second.protojets().into_iter().flatten().chain(second.legs());
            let momenta = momenta.chain(second.vectors().iter().map(|(_, vector)| vector));
            let inputs: Vec<u64> = momenta.flat_map(|row| row.0.map(|part| part.value())).collect();
            let Some(program) = program.unguarded().merged_at(large, &inputs) else { continue };
            let (result, executable) = (&reduction.decomposition, executable(rows, &program));
            let is_in_range = |constant| {
                let leading = Words::from_rational(constant).leading();
                (1e-250..1e250).contains(&leading)
            };
            if !executable.constants()[1..].iter().all(is_in_range) {
                return Err(CompileError::OutOfRange);
            }
            let sizes = result.terms().iter().map(|term| term.numerator().len());
            return Ok(Self {
                rows: rows.clone(),
                masters: result.masters().collect(),
                group_ends: sizes
                    .scan(0, |end, size| Some(*end + size).inspect(|new| *end = *new))
                    .collect(),
                executable,
                setting: result.setting().clone(),
                caveats: reduction.caveats,
            });
        }
        Err(CompileError::NoGenericPoint)
    }

    /// The names of the momenta of one point, in order: `a`, `b`, `1`, `2`, …, and then any other
    /// vectors. All are outgoing.
    pub fn rows(&self) -> &[String] {
        &self.rows.names
    }

    /// The masters, each as valid input.
    pub fn masters(&self) -> &[String] {
        &self.masters
    }

    /// Why the masters of the true basis may not be independent.
    pub fn caveats(&self) -> &[Caveat] {
        &self.caveats
    }

    /// The multiply-adds and additions for one point.
    pub fn operations(&self) -> u64 {
        self.executable.cost().terms()
    }
}

/// The program after the steps that put its inputs on shell.
fn executable(rows: &Rows, program: &Program) -> Executable {
    let mut builder = Builder::new();
    let momenta = rows.settled(&mut builder);
    let outputs = builder.inline(program, &momenta);
    builder.finish(outputs).unguarded().flattened().grouped().executable()
}
