//! The monomials that the numerators of master integrands use.

mod pinch;

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rayon::prelude::*;
use triskelia_algebra::{Monomial, Polynomial, Ring};
use triskelia_diagrams::{Centre, Skeleton, Triskelion};
use triskelia_field::Random;

use super::Survey;
use super::finding::standard_monomials;
use crate::{Denominator, Progress, RealEmission, ReductionError, Solver, Terms};
use pinch::{pinch, up_to_mirror};

/// The most denominators of the triskelia that a census takes.
pub const MAX_CENSUS_DENOMINATORS: usize = 16;
/// The sizes of the triskelia that a [`Basis`] is read from.
const PARENT_SIZES: [usize; 2] = [5, 6];
/// How many triskelia of each size a [`Basis`] is read from, at most.
const PARENTS: usize = 64;

/// The monomials of one master integrand, ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Basis {
    /// The ring of the monomials.
    pub ring: Ring,
    /// Those that diagrams with the numerator 1 leave on its cut.
    pub scalar: Vec<Monomial>,
    /// If the cut is finite, those that span every numerator on it.
    pub complete: Option<Vec<Monomial>>,
}

/// What the decompositions of some triskelia, each with the numerator 1, leave on their cuts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The ring of the monomials, once there are any.
    pub ring: Option<Ring>,
    /// For each number of denominators, the most coefficients in one numerator.
    pub most_coefficients: BTreeMap<usize, usize>,
    /// Whether a numerator depends on the emission.
    pub r_dependent: bool,
    /// The monomials on each kind of cut. Of two mirror images only one is listed.
    pub monomials: BTreeMap<Triskelion, BTreeSet<Monomial>>,
}

impl Census {
    /// Adds what `other` found.
    pub fn merge(&mut self, other: Self) {
        for (size, count) in other.most_coefficients {
            self.count(size, count);
        }
        self.ring = self.ring.or(other.ring);
        self.r_dependent |= other.r_dependent;
        for (cut, monomials) in other.monomials {
            self.monomials.entry(cut).or_default().extend(monomials);
        }
    }

    /// How many kinds of cut have a monomial here that they lack in `known`.
    pub fn cuts_beyond(&self, known: &Self) -> usize {
        let is_new = |(cut, monomials): &(&Triskelion, &BTreeSet<Monomial>)| {
            known.monomials.get(cut).is_none_or(|known| !monomials.is_subset(known))
        };
        self.monomials.iter().filter(is_new).count()
    }

    /// The monomials on all the cuts of this many denominators.
    pub fn union(&self, denominators: usize) -> BTreeSet<Monomial> {
        let cuts = self.monomials.iter().filter(|(cut, _)| cut.skeleton().size() == denominators);
        cuts.flat_map(|(_, monomials)| monomials).copied().collect()
    }

    fn count(&mut self, denominators: usize, coefficients: usize) {
        let most = self.most_coefficients.entry(denominators).or_default();
        *most = coefficients.max(*most);
    }
}

impl Survey<'_> {
    /// The basis of a triskelion of up to four denominators. The class must be real emission.
    pub fn basis(&self, triskelion: &Triskelion) -> Result<Basis, ReductionError> {
        let (size, most) = (triskelion.skeleton().size(), self.class.master_denominators());
        if !(1..=most).contains(&size) {
            let message = format!("a master integrand has 1 to {most} denominators, not {size}");
            return Err(ReductionError::Survey(message));
        }
        let (ring, complete) = self.on_cut(triskelion, 0, |solver, denominators| {
            let leads = solver.cut_leads(&denominators)?;
            Ok((*solver.ring(), standard_monomials(solver.ring(), &leads)))
        })?;
        let cut = up_to_mirror(triskelion.clone());
        let parents = PARENT_SIZES.into_iter().flat_map(|size| parents(&cut, size)).collect_vec();
        let mut scalar = self.census(&parents, &())?.monomials.remove(&cut).unwrap_or_default();
        scalar.insert(Monomial::ONE);
        Ok(Basis { ring, scalar: scalar.into_iter().collect(), complete })
    }

    /// Decomposes each triskelion at a random point. The class must be real emission.
    pub fn census(
        &self,
        triskelia: &[Triskelion],
        progress: &dyn Progress,
    ) -> Result<Census, ReductionError> {
        progress.stage("triskelia", triskelia.len() as u64);
        let examine = |(index, triskelion): (usize, &Triskelion)| {
            let census = |solver: &Solver<'_>, all: Vec<_>| census_of(triskelion, solver, all);
            super::counted(progress, 1, || self.on_cut(triskelion, index as u64, census))
        };
        let merge = |mut all: Census, more| {
            all.merge(more);
            Ok(all)
        };
        triskelia.par_iter().enumerate().map(examine).try_reduce(Census::default, merge)
    }

    /// The triskelia with `size` denominators and n_i ≥ n_k, at most `per_skeleton` of each
    /// skeleton. Where that is not all, the choice starts with the legs all massless and all
    /// massive, for each kind of centre, and goes on at random.
    pub fn triskelia(
        &self,
        size: usize,
        per_skeleton: usize,
    ) -> Result<Vec<Triskelion>, ReductionError> {
        if !(1..=MAX_CENSUS_DENOMINATORS).contains(&size) {
            let message = format!("a census takes 1 to {MAX_CENSUS_DENOMINATORS} denominators");
            return Err(ReductionError::Survey(message));
        }
        let mut random = Random::stream(self.seed, size as u64);
        let choose = |skeleton: Skeleton| {
            if per_skeleton >= 3 << size {
                return Triskelion::with_skeleton(skeleton).collect_vec();
            }
            let uniform = Centre::ALL.into_iter().cartesian_product([false, true]);
            let drawn = std::iter::repeat_with(|| {
                let massive = (0..size).map(|_| random.below(2) == 1).collect_vec();
                (massive, Centre::ALL[random.below(3) as usize])
            });
            let cases = uniform.map(|(centre, massive)| (vec![massive; size], centre)).chain(drawn);
            let all =
                cases.filter_map(|(massive, centre)| Triskelion::new(skeleton, massive, centre));
            all.unique().take(per_skeleton).collect()
        };
        Ok(Skeleton::all(size).into_iter().flat_map(choose).collect())
    }

    /// Runs `work` on the denominators of a triskelion at a random point.
    fn on_cut<T>(
        &self,
        triskelion: &Triskelion,
        stream: u64,
        work: impl FnOnce(&Solver<'_>, Vec<Polynomial>) -> Result<T, ReductionError>,
    ) -> Result<T, ReductionError> {
        self.require_generic_points()?;
        let configuration = RealEmission::configuration(triskelion);
        let random = &mut Random::stream(self.seed, stream);
        let frame =
            self.class.at(&self.class.random_point(&configuration, self.field, random)?)?;
        let solver = Solver::new(frame.as_ref(), self.backend, self.method)?;
        work(&solver, self.masses.propagators(&solver, &configuration.denominators, random)?)
    }
}

/// Triskelia with `size` denominators that have `cut` among theirs, spread over all that do.
fn parents(cut: &Triskelion, size: usize) -> Vec<Triskelion> {
    let subsets = (0..size as u32).combinations(cut.skeleton().size()).collect_vec();
    let holds_cut =
        |parent: &Triskelion| subsets.iter().any(|kept| up_to_mirror(pinch(parent, kept)) == *cut);
    let all = Triskelion::all(size).filter(holds_cut).collect_vec();
    let count = all.len().min(PARENTS);
    (0..count).map(|n| all[n * (all.len() - 1) / (count - 1).max(1)].clone()).collect()
}

fn census_of(
    triskelion: &Triskelion,
    solver: &Solver<'_>,
    denominators: Vec<Polynomial>,
) -> Result<Census, ReductionError> {
    let (ring, mut input) = (solver.ring(), Terms::new());
    let mut census = Census { ring: Some(*ring), ..Census::default() };
    input.add(ring, &(0..denominators.len() as u32).collect_vec(), 0, Polynomial::constant(1));
    let table = denominators.into_iter().map(Denominator::new).collect_vec();
    for (kept, _, numerator) in solver.decompose(&table, input, &())?.iter() {
        census.count(kept.len(), numerator.terms().len());
        census.r_dependent |= super::depends_on_emission(ring, numerator);
        let monomials = census.monomials.entry(up_to_mirror(pinch(triskelion, kept))).or_default();
        monomials.extend(numerator.terms().iter().map(|term| term.monomial));
    }
    Ok(census)
}
