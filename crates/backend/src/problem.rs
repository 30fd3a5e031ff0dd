//! The questions that a backend is asked, and its answers.

use triskelia_algebra::{Polynomial, Vector};

/// A submodule of R^`rank`. Its generators may be zero, repeated or absent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The number of components of each vector; at least one.
    pub rank: usize,
    /// The vectors that span it.
    pub generators: Vec<Vector>,
}

impl Module {
    /// The span of `generators`, each of which has `rank` components.
    pub fn new(rank: usize, generators: Vec<Vector>) -> Self {
        debug_assert!(generators.iter().all(|generator| generator.rank() == rank));
        Self { rank, generators }
    }

    /// The ideal of `generators`.
    pub fn ideal(generators: impl IntoIterator<Item = Polynomial>) -> Self {
        Self::new(1, generators.into_iter().map(Vector::from).collect())
    }
}

/// Vectors to divide by a module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Division {
    /// The module to divide by.
    pub module: Module,
    /// How many of the module's generators, counted from the end, are constraints.
    /// [`minimal_cofactors`](crate::ReductionBackend::minimal_cofactors) leaves out their
    /// cofactors; to the other methods they are generators like the rest.
    pub constraints: usize,
    /// The vectors to divide, of the module's rank.
    pub targets: Vec<Vector>,
}

impl Division {
    /// Divides `targets` by a module with no constraints.
    pub fn new(module: Module, targets: Vec<Vector>) -> Self {
        Self { module, constraints: 0, targets }
    }

    /// Appends generators whose cofactors do not matter.
    #[must_use]
    pub fn modulo(mut self, constraints: impl IntoIterator<Item = Vector>) -> Self {
        let before = self.module.generators.len();
        self.module.generators.extend(constraints);
        self.constraints += self.module.generators.len() - before;
        self
    }

    /// The generators that have cofactors, and the constraints.
    pub fn split_generators(&self) -> (&[Vector], &[Vector]) {
        let generators = &self.module.generators;
        generators.split_at(generators.len().saturating_sub(self.constraints))
    }
}

/// `target = remainder + Σ cofactors[j] · generators[j]`, modulo the constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DividedTarget {
    /// The normal form of the target modulo the whole module.
    pub remainder: Vector,
    /// One component for each generator that is not a constraint.
    pub cofactors: Vector,
}

impl DividedTarget {
    /// Pairs a remainder with its cofactors.
    pub fn new(remainder: Vector, cofactors: Vector) -> Self {
        Self { remainder, cofactors }
    }
}
