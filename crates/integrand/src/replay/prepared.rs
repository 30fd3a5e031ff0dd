//! One integrand at one point after another.

use std::borrow::Cow;
use std::num::NonZeroU16;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use triskelia_backend::BackendError;
use triskelia_expression::Expression;
use triskelia_field::{Rational, Residue};
use triskelia_kinematics::{ExactPoint, Point, Rounding};
use triskelia_program::Program;
use triskelia_reduction::{Progress, Reach, ReductionError};

use super::Replay;
use super::digits::Digits;
use crate::decompose::{modular, sources};
use crate::expansion::Key;
use crate::naming::Names;
use crate::plan::Plan;
use crate::primes::{ModularImages, Solution, solve_exactly};
use crate::sensitivity::shared_digits;
use crate::verify::Checker;
use crate::{Cause, Error, Reducer, Reduction};

/// How many programs are kept, for points of different kinds.
const KEPT: usize = 8;

/// Modulo a smaller prime, too many coefficients vanish by chance for a recording to be of use.
const LEAST_PRIME: u64 = 1 << 24;

/// At how many primes a recording is tried, if it fails at its own point.
const ATTEMPTS: usize = 3;

/// An integrand that is to be reduced at many points, by any number of threads.
///
/// The backend reduces it once or twice, modulo a prime, and other points replay that. A point
/// where the recording does not hold is solved afresh. Each result is that of
/// [`Reducer::reduce`], and is checked in the same way.
pub struct Prepared<'a> {
    reducer: &'a Reducer,
    /// Linear in `I`, or else why it cannot be made so.
    integrand: Result<Cow<'a, Expression>, Error>,
    /// The programs that serve other points than their own, the last one used first.
    replays: Mutex<Vec<Arc<Replay>>>,
    /// Set by the first point. That may be the only one, so its recording serves no other.
    has_started: AtomicBool,
    is_unrecordable: AtomicBool,
    solved: AtomicUsize,
}

/// A program that holds at a point, with its outputs there modulo the prime of the check.
struct Found {
    replay: Arc<Replay>,
    names: Option<Names>,
    residues: Vec<u64>,
}

impl Found {
    fn names(&self) -> &Names {
        self.names.as_ref().unwrap_or(&self.replay.names)
    }
}

impl Reducer {
    /// Prepares to reduce `integrand` at many points, or to a number of digits.
    pub fn prepare<'a>(&'a self, integrand: &'a Expression) -> Prepared<'a> {
        Prepared {
            reducer: self,
            integrand: self.linear(integrand),
            replays: Mutex::default(),
            has_started: AtomicBool::new(false),
            is_unrecordable: AtomicBool::new(!self.replays),
            solved: AtomicUsize::new(0),
        }
    }

    /// The reduction of `integrand` at a modular point with a large prime, and the program that
    /// repeats it at any point of the same kind. It fails with [`Cause::NotRecordable`] for a
    /// class that cannot be recorded.
    pub fn learn(
        &self,
        integrand: &Expression,
        point: &Point<Residue>,
        progress: &dyn Progress,
    ) -> Result<(Reduction, Replay), Error> {
        let (exact, prepared) = (ExactPoint::Modular(point.clone()), self.prepare(integrand));
        let replay =
            Replay::learn(self, &prepared.plan(&exact)?, point, Reach::OtherPoints, progress)?
                .of_momenta()?;
        Ok((prepared.checked(&replay, point, progress)?.ok_or(Cause::NotRecordable)?, replay))
    }

    /// The program of a reduction for generic points, in which no name holds a number of the
    /// point. It is recorded at the first of two random `points`, and comes with the reduction at
    /// the second. It is `None` if one of the two turns out to be special.
    ///
    /// Its inputs and outputs are those of a [`Replay`].
    pub fn learn_formula(
        &self,
        integrand: &Expression,
        [first, second]: [&Point<Residue>; 2],
        progress: &dyn Progress,
    ) -> Result<Option<(Reduction, Program)>, Error> {
        let (exact, prepared) = (ExactPoint::Modular(first.clone()), self.prepare(integrand));
        let replay = Replay::learn(
            self,
            &prepared.plan(&exact)?.unbound()?,
            first,
            Reach::SamePoint,
            progress,
        )?
        .of_momenta()?;
        let has_every_output = |reduction: &Reduction| {
            let summands = reduction.decomposition.terms.iter().map(|term| term.numerator.len());
            summands.sum::<usize>() == replay.program.outputs().len()
        };
        let reduction = prepared.checked(&replay, second, progress)?.filter(has_every_output);
        Ok(reduction.map(|reduction| (reduction, replay.program)))
    }
}

impl Prepared<'_> {
    /// The canonical decomposition at `point`.
    ///
    /// With `digits`, the coefficients at a rational point are the exact ones rounded to that many
    /// significant digits, found in floating point. With the `rounding` of a decimal point, the
    /// result has [`Reduction::fixed_digits`].
    pub fn reduce(
        &self,
        point: &ExactPoint,
        rounding: Option<&Rounding>,
        digits: Option<NonZeroU16>,
        progress: &dyn Progress,
    ) -> Result<Reduction, Error> {
        let mut checker = Checker::new(self.reducer.context(point), self.reducer.seed)?;
        let found = self.find(point, checker.point(), progress)?;
        let mut reduction = match (&found, point, digits) {
            (None, ..) => self.solve(point, progress)?,
            (Some(found), ExactPoint::Rational(_), None) => self.lift(found, point, progress)?,
            (Some(found), ..) => {
                let solution = found.replay.solution(checker.point().field(), &found.residues);
                self.named(point, found.names(), solution, found.replay.input_terms)
            }
        };
        self.check(&mut checker, &reduction)?;
        if let ExactPoint::Rational(point) = point {
            let found = found.as_ref().map(|found| (found, checker.point()));
            self.round(&mut reduction, found, point, rounding, digits, progress)?;
        }
        Ok(reduction)
    }

    /// At how many points so far the backend has had to work.
    pub fn solved(&self) -> usize {
        self.solved.load(Ordering::Relaxed)
    }

    fn integrand(&self) -> Result<&Expression, Error> {
        self.integrand.as_deref().map_err(Error::clone)
    }

    fn plan<'p>(&'p self, point: &'p ExactPoint) -> Result<Plan<'p>, Error> {
        Plan::new(self.integrand()?, self.reducer.context(point))
    }

    fn replays(&self) -> MutexGuard<'_, Vec<Arc<Replay>>> {
        self.replays.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep(&self, replay: &Arc<Replay>) {
        let mut replays = self.replays();
        replays.retain(|known| !Arc::ptr_eq(known, replay));
        replays.insert(0, Arc::clone(replay));
        replays.truncate(KEPT);
    }

    /// A program that holds at `point`, whose image is `image`: a known one, or a new one.
    fn find(
        &self,
        point: &ExactPoint,
        image: &Point<Residue>,
        progress: &dyn Progress,
    ) -> Result<Option<Found>, Error> {
        let known = self.replays().clone();
        for replay in known {
            if let Some(residues) = replay.residues(image, progress)?
                && let Some(names) = replay.names_at(|| self.plan(point))?
            {
                let names = matches!(names, Cow::Owned(_)).then(|| names.into_owned());
                self.keep(&replay);
                return Ok(Some(Found { replay, names, residues }));
            }
        }
        self.solved.fetch_add(1, Ordering::Relaxed);
        let is_first = !self.has_started.swap(true, Ordering::Relaxed);
        let is_useless = matches!(point, ExactPoint::Modular(_))
            && (is_first || image.field().prime() < LEAST_PRIME);
        if is_useless || self.is_unrecordable.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let (plan, reach) =
            (self.plan(point)?, if is_first { Reach::SamePoint } else { Reach::OtherPoints });
        let mut images = ModularImages::new(point, self.reducer.prime_bound());
        for _ in 0..ATTEMPTS {
            let replay = match images
                .first_lucky(|at| Replay::learn(self.reducer, &plan, at, reach, progress))
            {
                Ok(replay) => Arc::new(replay),
                Err(error) if forbids_recording(&error) => break,
                Err(error) => return Err(error),
            };
            if let Some(residues) = replay.residues(image, progress)? {
                if !is_first {
                    self.keep(&replay);
                }
                return Ok(Some(Found { replay, names: None, residues }));
            }
        }
        self.is_unrecordable.store(true, Ordering::Relaxed);
        Ok(None)
    }

    /// The exact reduction, with the backend at work at every prime.
    fn solve(&self, point: &ExactPoint, progress: &dyn Progress) -> Result<Reduction, Error> {
        let (plan, input_terms) = (self.plan(point)?, AtomicUsize::new(0));
        let exact = solve_exactly(
            point,
            self.reducer.prime_bound(),
            sources,
            progress,
            |point, progress| {
                let (solution, terms) = modular(self.reducer, &plan, point, progress)?;
                input_terms.fetch_max(terms, Ordering::Relaxed);
                Ok(solution)
            },
        )?;
        let (setting, names) = (self.reducer.setting(point), Names::of(&plan));
        let reduction =
            names.reduction(setting, &exact.ring, exact.parts, input_terms.into_inner());
        Ok(Reduction { primes: exact.primes, ..reduction })
    }

    /// The exact reduction, replayed at every prime.
    fn lift(
        &self,
        found: &Found,
        point: &ExactPoint,
        progress: &dyn Progress,
    ) -> Result<Reduction, Error> {
        let replay = &*found.replay;
        let exact = solve_exactly(point, 1 << 63, sources, progress, |point, progress| {
            let residues = replay.residues(point, progress)?.ok_or(Cause::Pole)?;
            Ok(replay.solution(point.field(), &residues))
        })?;
        let reduction = found.names().reduction(
            self.reducer.setting(point),
            &exact.ring,
            exact.parts,
            replay.input_terms,
        );
        Ok(Reduction { primes: exact.primes, ..reduction })
    }

    /// The reduction whose coefficients are the residues of `solution`.
    fn named(
        &self,
        point: &ExactPoint,
        names: &Names,
        solution: Solution<Key>,
        input_terms: usize,
    ) -> Reduction {
        let ring = solution.ring;
        names.reduction(self.reducer.setting(point), &ring, solution.signed(), input_terms)
    }

    /// The checked reduction that `replay` gives at a modular point, if it holds there.
    fn checked(
        &self,
        replay: &Replay,
        point: &Point<Residue>,
        progress: &dyn Progress,
    ) -> Result<Option<Reduction>, Error> {
        let Some(residues) = replay.residues(point, progress)? else { return Ok(None) };
        let (exact, solution) =
            (ExactPoint::Modular(point.clone()), replay.solution(point.field(), &residues));
        let reduction = self.named(&exact, &replay.names, solution, replay.input_terms);
        self.check(
            &mut Checker::new(self.reducer.context(&exact), self.reducer.seed)?,
            &reduction,
        )?;
        Ok(Some(reduction))
    }

    fn check(&self, checker: &mut Checker<'_>, reduction: &Reduction) -> Result<(), Error> {
        let result = &reduction.decomposition;
        checker.decomposition(self.integrand()?, result)?;
        reduction.unreduced.first().map_or(Ok(()), |&term| {
            let names = result.terms[term].denominators.iter().map(|&at| &result.denominators[at]);
            self.reducer.allow_excess(names)
        })
    }

    /// Puts in the digits, and finds how many of them the point fixes. Without a program that
    /// holds, or without `digits`, the coefficients of `reduction` are the exact ones.
    fn round(
        &self,
        reduction: &mut Reduction,
        found: Option<(&Found, &Point<Residue>)>,
        point: &Point<Rational>,
        rounding: Option<&Rounding>,
        digits: Option<NonZeroU16>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let nearby =
            rounding.and_then(|rounding| rounding.perturbed(point, self.reducer.seed).ok());
        reduction.fixed_digits = rounding.map(|_| 0);
        let wanted = digits.or(rounding.map(telling_digits));
        let mut unvisited = nearby.as_ref();
        if let Some(((found, image), wanted)) = found.zip(wanted) {
            let (replay, field) = (&*found.replay, image.field());
            let holds = |other: &mut &Point<Rational>| {
                replay.is_generic
                    || other.modulo(field).is_some_and(|other| replay.modulo(&other).is_some())
            };
            let second = unvisited.take_if(holds);
            let inputs = [replay.inputs(point)?, replay.inputs(second.unwrap_or(point))?];
            let search = Digits {
                replay,
                inputs,
                field,
                residues: &found.residues,
                digits: wanted.get(),
                progress,
            };
            let rounded = search.find()?;
            if second.is_some() {
                reduction.fixed_digits = Some(rounded.fixed_digits);
            }
            if let Some(digits) = digits {
                reduction.decomposition.set_rounded(rounded.coefficients, digits);
            }
        }
        // The point is a special one, and the reduction next to it has another shape.
        if let Some(nearby) = unvisited {
            let other =
                match self.reduce(&ExactPoint::Rational(nearby.clone()), None, wanted, progress) {
                    Err(error) if error.may_be_bad_luck() => None,
                    other => Some(other?.decomposition),
                };
            reduction.fixed_digits =
                Some(other.map_or(0, |it| shared_digits(&reduction.decomposition, &it)));
        }
        if let Some(digits) = digits.filter(|_| found.is_none()) {
            reduction.decomposition = reduction.decomposition.rounded(digits);
        }
        Ok(())
    }
}

/// Enough digits to tell how many the point fixes.
fn telling_digits(rounding: &Rounding) -> NonZeroU16 {
    NonZeroU16::MIN.saturating_add(-rounding.precision().max(1e-300).log10() as u16)
}

/// Whether the backend may yet do the reduction at each prime. If its answers are wrong, and not
/// just other than the minimal ones, that will show there.
fn forbids_recording(error: &Error) -> bool {
    matches!(
        error.cause(),
        Cause::NotRecordable
            | Cause::Reduction(ReductionError::Backend { cause: BackendError::WrongAnswer(_), .. })
    )
}
