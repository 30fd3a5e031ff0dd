//! A signature algorithm: Gröbner bases that know how they came from the generators.
//!
//! The *signature* of `Σ c[j] · generators[j]` is the leading term of `c`, in the very order in
//! which cofactors are to be minimal. Going through signatures in ascending order therefore finds
//! each leading term with the least cofactors that can give it, and the signatures whose vectors
//! reduce to zero are the leading terms of the syzygies (Gao, Volny and Wang, Math. Comp. 85
//! (2016) 449). No basis of the syzygy module has to be computed afterwards.
//!
//! Constraints have no signature. Cofactors are not carried along: each vector records its
//! reduction steps, and only those that an answer depends on are replayed.

mod accumulator;
mod basis;
mod cofactors;
mod completion;
mod row;

use triskelia_algebra::{ExponentOverflow, Ring, Vector};
use triskelia_backend::{BackendError, Decomposed, Division, Module};

use accumulator::Accumulator;
use basis::{Basis, Quotient};
use cofactors::Cofactors;
use completion::Completion;
use row::{Layout, Row};

/// Why a computation ended early.
#[derive(Clone, Copy, Debug)]
enum Interruption {
    Overflow(ExponentOverflow),
    /// A degree grew too high for the dense layout.
    TooSparse,
}

impl From<ExponentOverflow> for Interruption {
    fn from(overflow: ExponentOverflow) -> Self {
        Self::Overflow(overflow)
    }
}

/// Solves the problems of one batch, which share scratch space and often their constraints.
pub(crate) struct Engine {
    ring: Ring,
    dense: bool,
    values: Accumulator,
    cofactors: Accumulator,
    /// The constraints of the last problem, and their Gröbner basis.
    constraints: (Vec<Vector>, Vec<Row>),
    /// For an engine that remembers, each module that it has divided by and its basis so far.
    memory: Option<Vec<(Division, Completion)>>,
}

impl Engine {
    pub(crate) fn new(ring: &Ring) -> Self {
        Self::with_layout(*ring, ring.blocks().last().is_some_and(|block| block.len() == 2))
    }

    /// An engine that keeps the basis of every module that it finds minimal cofactors for.
    pub(crate) fn remembering(ring: &Ring) -> Self {
        Self { memory: Some(Vec::new()), ..Self::new(ring) }
    }

    pub(crate) fn ring(&self) -> &Ring {
        &self.ring
    }

    fn with_layout(ring: Ring, dense: bool) -> Self {
        let accumulator = || Accumulator::new(Layout::new(ring, 1, dense));
        Self {
            ring,
            dense,
            values: accumulator(),
            cofactors: accumulator(),
            constraints: Default::default(),
            memory: None,
        }
    }

    /// The normal form and the minimal cofactors of each target.
    pub(crate) fn minimal_cofactors(
        &mut self,
        division: &Division,
    ) -> Result<Vec<Decomposed>, BackendError> {
        let (generators, constraints) = division.split_generators();
        let is_alike = |known: &Division| {
            known.constraints == division.constraints && known.module == division.module
        };
        self.run(|engine| {
            let mut completion = match engine.recall(is_alike) {
                Some((_, completion)) => completion,
                None => engine.start(division.module.rank, generators, constraints)?,
            };
            let answers = engine.divide(&mut completion, &division.targets)?;
            match &mut engine.memory {
                Some(memory) => {
                    let mut known = Division::new(division.module.clone(), Vec::new());
                    known.constraints = division.constraints;
                    memory.push((known, completion));
                }
                None => completion.basis.recycle(&mut engine.values),
            }
            Ok(answers)
        })
    }

    /// The reduced Gröbner basis of a module that is remembered, as monic vectors.
    pub(crate) fn remembered_basis(
        &mut self,
        module: &Module,
    ) -> Result<Option<Vec<Vector>>, BackendError> {
        self.run(|engine| {
            let Some((known, mut completion)) = engine.recall(|known| known.module == *module)
            else {
                return Ok(None);
            };
            completion.finish(&mut engine.values, None)?;
            let (layout, ring) = (completion.basis.layout, engine.ring);
            let monic = |row: &Row| {
                let factor = row.leading_inverse(ring.field());
                Vector(layout.vector(row).0.iter().map(|part| ring.scale(part, factor)).collect())
            };
            let basis = completion.basis.reduced(&mut engine.values)?.iter().map(monic).collect();
            engine.memory.get_or_insert_default().push((known, completion));
            Ok(Some(basis))
        })
    }

    /// Takes a basis out of the memory, to go on with it.
    fn recall(&mut self, wanted: impl Fn(&Division) -> bool) -> Option<(Division, Completion)> {
        let memory = self.memory.as_mut()?;
        let found = memory.swap_remove(memory.iter().position(|(known, _)| wanted(known))?);
        self.values.reset(found.1.basis.layout);
        Some(found)
    }

    /// Cofactors of all the generators for each target that is in the module.
    pub(crate) fn lifts(
        &mut self,
        division: &Division,
    ) -> Result<Vec<Option<Vector>>, BackendError> {
        let Module { rank, generators, .. } = &division.module;
        let answers = self.run(|engine| {
            let mut completion = engine.start(*rank, generators, &[])?;
            let answers = engine.divide(&mut completion, &division.targets)?;
            completion.basis.recycle(&mut engine.values);
            Ok(answers)
        })?;
        Ok(answers
            .into_iter()
            .map(|answer| answer.remainder.is_zero().then_some(answer.cofactors))
            .collect())
    }

    /// The reduced Gröbner basis of the syzygies, up to constant factors.
    pub(crate) fn syzygies(&mut self, module: &Module) -> Result<Vec<Vector>, BackendError> {
        self.run(|engine| {
            let mut completion = engine.start(module.rank, &module.generators, &[])?;
            completion.finish(&mut engine.values, None)?;
            Cofactors::new(&completion.basis, &mut engine.values, &mut engine.cofactors).syzygies()
        })
    }

    fn run<T>(
        &mut self,
        work: impl Fn(&mut Self) -> Result<T, Interruption>,
    ) -> Result<T, BackendError> {
        loop {
            match work(self) {
                Ok(answer) => return Ok(answer),
                Err(Interruption::Overflow(overflow)) => return Err(overflow.into()),
                Err(Interruption::TooSparse) => *self = Self::with_layout(self.ring, false),
            }
        }
    }

    fn reduced_basis(
        &mut self,
        rank: usize,
        generators: &[Vector],
    ) -> Result<Vec<Row>, Interruption> {
        let mut completion = self.start(rank, generators, &[])?;
        completion.finish(&mut self.values, None)?;
        completion.basis.reduced(&mut self.values)
    }

    fn start(
        &mut self,
        rank: usize,
        generators: &[Vector],
        constraints: &[Vector],
    ) -> Result<Completion, Interruption> {
        let mut known = Vec::new();
        let layout = Layout::new(self.ring, rank, self.dense);
        if let [single] = constraints {
            known.push(layout.row(single)?);
        } else if !constraints.is_empty() {
            if self.constraints.0 != constraints {
                self.constraints = (constraints.to_vec(), self.reduced_basis(rank, constraints)?);
            }
            known.clone_from(&self.constraints.1);
        }
        self.values.reset(layout);
        let rows =
            generators.iter().map(|generator| layout.row(generator)).collect::<Result<_, _>>()?;
        Ok(Completion::new(Basis::new(layout, generators.len(), known)?, rows))
    }

    fn divide(
        &mut self,
        completion: &mut Completion,
        targets: &[Vector],
    ) -> Result<Vec<Decomposed>, Interruption> {
        let layout = self.values.layout();
        let targets =
            targets.iter().map(|target| layout.row(target)).collect::<Result<Vec<_>, _>>()?;
        let quotients = completion.divide(&mut self.values, &targets)?;
        let mut cofactors =
            Cofactors::new(&completion.basis, &mut self.values, &mut self.cofactors);
        let answer = |quotient: &Quotient| {
            Ok(Decomposed::new(
                layout.vector(&quotient.remainder),
                cofactors.minimal(&quotient.steps)?,
            ))
        };
        let answers = quotients.iter().map(answer).collect();
        drop(cofactors);
        quotients.into_iter().for_each(|quotient| self.values.recycle(quotient.remainder));
        answers
    }
}
