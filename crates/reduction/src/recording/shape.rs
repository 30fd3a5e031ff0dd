//! A division whose monomials are known, as a linear system.
//!
//! In N = Δ + Σ C_j T_j + Σ D_m G_m, with the G_m a Gröbner basis of the constraints, each monomial
//! gives an equation. The unknowns are the coefficients of the C_j that the backend found, and
//! those of the D_m that remove every monomial which a G_m can. The equations for the monomials
//! of Δ take no part in solving, and give Δ. The others are guards, for other points.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring, Term};
use triskelia_compact::Ordered;
use triskelia_field::Rational;
use triskelia_program::{Builder, Program, Value};

use super::Reach;
use super::elimination::{Entry, solve};

/// The terms of a constraint, each with its coefficient if that is the same at every point.
pub(super) type Constraint = Vec<(Term, Option<Rational>)>;

/// A polynomial whose coefficients are known to the routine.
type Known = Vec<(Term, Value)>;

/// The monomials of the generators, of the targets, and of each target's remainder and cofactors.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    generators: usize,
    monomials: Vec<Monomial>,
    ends: Vec<u32>,
}

/// The equations, by their monomials. The unknowns come before the targets in each.
#[derive(Default)]
struct Equations {
    monomials: Vec<Monomial>,
    indices: FxHashMap<Monomial, usize>,
    rows: Vec<Vec<Entry>>,
    columns: u32,
}

impl Shape {
    pub(super) fn new<'a>(
        generators: usize,
        polynomials: impl Iterator<Item = &'a Polynomial>,
    ) -> Self {
        let mut shape = Self { generators, monomials: Vec::new(), ends: vec![0] };
        for polynomial in polynomials {
            shape.monomials.extend(polynomial.terms().iter().map(|term| term.monomial));
            shape.ends.push(shape.monomials.len() as u32);
        }
        shape
    }

    fn polynomials(&self) -> impl Iterator<Item = &[Monomial]> {
        self.ends.windows(2).map(|ends| &self.monomials[ends[0] as usize..ends[1] as usize])
    }

    fn targets(&self) -> usize {
        (self.ends.len() - 1 - self.generators) / (self.generators + 2)
    }

    /// The monomials of the remainder and of each cofactor, for one target after another.
    pub(super) fn answers(&self) -> impl Iterator<Item = &[Monomial]> {
        self.polynomials().skip(self.generators + self.targets())
    }

    /// The program from the coefficients of the constraints, the generators and the targets to
    /// those of the answers. Its pivots are chosen for the residues `inputs`.
    pub(super) fn routine(
        &self,
        ring: &Ring,
        constraints: &[Constraint],
        inputs: &[u64],
        reach: Reach,
    ) -> Result<Program, ExponentOverflow> {
        let mut builder = Builder::new();
        let (constraints, mut generators) = self.inputs(&mut builder, constraints, inputs);
        let targets = generators.split_off(self.generators);
        let answers = self.answers().collect_vec();
        let answers = answers.chunks(self.generators + 1).collect_vec();

        let (mut equations, mut columns) = (Equations::default(), FxHashMap::default());
        for (index, generator) in generators.iter().enumerate() {
            let wanted = answers.iter().flat_map(|answer| answer[index + 1]).ordered().dedup();
            for &monomial in wanted {
                columns.insert((index, monomial), equations.columns as usize);
                equations.add_column(ring, monomial, generator)?;
            }
        }
        targets.iter().flatten().for_each(|(term, _)| _ = equations.row(term.monomial));
        equations.add_constraints(ring, &constraints)?;
        let unknowns = equations.columns as usize;
        targets.iter().try_for_each(|target| equations.add_column(ring, Monomial::ONE, target))?;

        let remainders = answers.iter().flat_map(|answer| answer[0]);
        let remainders: FxHashSet<usize> =
            remainders.map(|&monomial| equations.row(monomial)).collect();
        let solving = equations.rows.iter().enumerate().filter(|(at, _)| !remainders.contains(at));
        let solving = solving.map(|(_, row)| &row[..]);
        let solutions = solve(&mut builder, ring.field(), solving, unknowns, targets.len());

        let mut outputs = Vec::new();
        for (target, (answer, solution)) in answers.iter().zip(solutions).enumerate() {
            let column = unknowns + target;
            let own = answer[0].iter().map(|monomial| equations.indices[monomial]).collect_vec();
            outputs.extend(
                own.iter().map(|&row| equations.residual(&mut builder, row, column, &solution)),
            );
            if reach == Reach::OtherPoints {
                let own: FxHashSet<usize> = own.into_iter().collect();
                for row in (0..equations.rows.len()).filter(|row| !own.contains(row)) {
                    let residual = equations.residual(&mut builder, row, column, &solution);
                    builder.require_zero(residual);
                }
            }
            for (index, cofactor) in answer[1..].iter().enumerate() {
                outputs
                    .extend(cofactor.iter().map(|&monomial| solution[columns[&(index, monomial)]]));
            }
        }
        Ok(builder.finish(outputs))
    }

    /// The constraints, and the generators followed by the targets.
    fn inputs(
        &self,
        builder: &mut Builder,
        constraints: &[Constraint],
        residues: &[u64],
    ) -> (Vec<Known>, Vec<Known>) {
        let mut residues = residues.iter().copied();
        let mut known = |(term, constant): &(Term, Option<Rational>)| match constant {
            Some(constant) => (*term, builder.constant(constant)),
            None => (Term { coefficient: residues.next().unwrap_or(0), ..*term }, builder.input()),
        };
        let constraints =
            constraints.iter().map(|terms| terms.iter().map(&mut known).collect()).collect();
        let mut input = |&monomial: &Monomial| known(&(Term { monomial, coefficient: 0 }, None));
        let given = self.polynomials().take(self.generators + self.targets());
        (constraints, given.map(|monomials| monomials.iter().map(&mut input).collect()).collect())
    }
}

impl Equations {
    fn row(&mut self, monomial: Monomial) -> usize {
        *self.indices.entry(monomial).or_insert_with(|| {
            self.monomials.push(monomial);
            self.rows.push(Vec::new());
            self.rows.len() - 1
        })
    }

    fn add_column(
        &mut self,
        ring: &Ring,
        multiplier: Monomial,
        polynomial: &Known,
    ) -> Result<(), ExponentOverflow> {
        for &(term, value) in polynomial {
            let row = self.row(ring.product(multiplier, term.monomial)?);
            self.rows[row].push(Entry { column: self.columns, residue: term.coefficient, value });
        }
        self.columns += 1;
        Ok(())
    }

    /// Adds a multiple of a constraint for each monomial that has one, the new ones included.
    fn add_constraints(
        &mut self,
        ring: &Ring,
        constraints: &[Known],
    ) -> Result<(), ExponentOverflow> {
        let mut next = 0;
        while let Some(&monomial) = self.monomials.get(next) {
            let multiple = |constraint| {
                let terms: &Known = constraint;
                Some((ring.quotient(monomial, terms[0].0.monomial)?, terms))
            };
            if let Some((multiplier, constraint)) = constraints.iter().find_map(multiple) {
                self.add_column(ring, multiplier, constraint)?;
            }
            next += 1;
        }
        Ok(())
    }

    /// What an equation leaves of the target in `column`.
    fn residual(
        &self,
        builder: &mut Builder,
        row: usize,
        column: usize,
        solution: &[Value],
    ) -> Value {
        let row = &self.rows[row];
        let target = row.iter().filter(|entry| entry.column as usize == column);
        let product = |entry: &Entry| Some([-entry.value, *solution.get(entry.column as usize)?]);
        builder.sum(target.map(|entry| entry.value), row.iter().map_while(product))
    }
}
