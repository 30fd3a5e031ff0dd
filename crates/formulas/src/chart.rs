//! Independent invariants of a point, and momenta modulo a prime that have chosen values of them.
//!
//! Conservation fixes one leg. The first four of the other vectors are a *basis*, whose scalar
//! products are all free. A further vector is fixed by its products with those four, and so is its
//! square. A massless leg among the further ones is therefore given a mass: formulas are found for
//! that wider family, and confirmed afterwards on the true one.

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_expression::{Invariant, Label};
use triskelia_field::{PrimeField, Random, Residue, Scalar};
use triskelia_integrand::{Atom, Legs, Variable};
use triskelia_kinematics::{BasisVector, Momentum, Point};

/// How many lines are tried for a vector of a given square. Each has one with even odds.
const LINES: usize = 64;

/// Coordinates on the points that have given legs.
pub(super) struct Chart {
    legs: Legs,
    /// The protojets, the massless legs, the massive ones and the vectors outside the sum.
    rows: Vec<Label>,
    /// How many of the rows are momenta.
    momenta: usize,
    /// The leg that conservation fixes, which is massive if any is.
    recoil: Label,
    /// The pair of rows of each variable, and the variable.
    entries: Vec<([usize; 2], Invariant)>,
    /// If all legs are massless, the pair whose invariant is minus the sum of the others.
    dependent: Option<[usize; 2]>,
    /// The vectors outside the sum that serve as q1 or q2, with the index of each among those.
    pub(super) references: Vec<(usize, Label)>,
}

impl Chart {
    /// With `in_basis`, the `vectors` complete the protojets' basis where the legs are too few.
    pub(super) fn new(legs: &Legs, vectors: Vec<Label>, in_basis: bool) -> Self {
        let protojets = [Label::A, Label::B].into_iter().filter(|_| legs.has_protojets());
        let by_mass = legs.massive().iter().zip(1..).ordered();
        let mut rows = protojets.chain(by_mass.map(|(_, leg)| Label::Leg(leg))).collect_vec();
        let recoil = rows.pop().expect("a point has at least one leg");
        let momenta = rows.len();
        rows.extend(vectors);
        let has_square = |row: usize| match rows[row] {
            Label::Leg(leg) => legs.massive()[leg as usize - 1],
            label => matches!(label, Label::Vector(_)),
        };
        let invariant = |[first, second]: [usize; 2]| {
            if second >= momenta || (second >= 4 && has_square(second)) {
                return Invariant::dot(rows[first], rows[second]);
            }
            Invariant::square([rows[first], rows[second]].into_iter().dedup())
        };
        let pairs = (1..rows.len()).flat_map(|second| (0..second.min(4)).map(move |i| [i, second]));
        let squares = (0..rows.len().min(4)).filter(|&row| has_square(row)).map(|row| [row; 2]);
        let dependent = (!legs.massive().contains(&true) && (2..=5).contains(&momenta))
            .then(|| [momenta - 2, momenta - 1]);
        let free = pairs.chain(squares).filter(|&pair| Some(pair) != dependent);
        let entries = free.map(|pair| (pair, invariant(pair))).collect();
        let completing = (momenta..rows.len().min(4)).filter(|_| in_basis && legs.has_protojets());
        let references = completing.map(|row| (row - 2, rows[row])).collect();
        Self { legs: legs.clone(), rows, momenta, recoil, entries, dependent, references }
    }

    pub(super) fn variables(&self) -> impl ExactSizeIterator<Item = Variable> {
        self.entries.iter().map(|(_, invariant)| (Atom::Invariant(invariant.clone()), 1))
    }

    /// Whether a massless leg is given a mass.
    pub(super) fn is_wider(&self) -> bool {
        let is_massless = |label: &Label| match label {
            Label::Leg(leg) => !self.legs.massive()[*leg as usize - 1],
            _ => false,
        };
        self.rows.iter().skip(4).any(is_massless)
    }

    /// A point in a random frame, if there is one with these values of the variables. With a full
    /// basis, there is for half of all values. The prime must be 3 modulo 4.
    pub(super) fn point(
        &self,
        field: PrimeField,
        values: &[u64],
        random: &mut Random,
    ) -> Option<Point<Residue>> {
        let (products, mut rows) = (self.products(field, values), Vec::new());
        for (row, products) in products.iter().enumerate() {
            rows.push(vector(&rows[..row.min(4)], products, random)?);
        }
        let recoil = -Momentum::sum(&rows[..self.momenta])?;
        let find = |label| self.rows.iter().position(|&own| own == label).map(|at| rows[at]);
        let leg =
            |leg| if Label::Leg(leg) == self.recoil { Some(recoil) } else { find(Label::Leg(leg)) };
        let legs = (1..=self.legs.massive().len() as u32).map(leg).collect::<Option<_>>()?;
        let protojets = find(Label::A).zip(find(Label::B)).map(<[_; 2]>::from);
        let mut point = Point::new(protojets, legs).ok()?;
        for &(index, label) in &self.references {
            let mut origins = point.basis_origins()?;
            origins[index] = BasisVector::Reference(find(label)?.0.map(|x| x.value() as i64));
            point = point.with_basis(origins).ok()?;
        }
        let mut vectors = self.rows.iter().zip(rows).skip(self.momenta);
        vectors.try_fold(point, |point, (name, row)| point.with_vector(&name.to_string(), row).ok())
    }

    /// A random point with the true masses, whose basis is the usual one.
    pub(super) fn true_point(
        &self,
        field: PrimeField,
        random: &mut Random,
    ) -> Option<Point<Residue>> {
        let draw = if self.legs.has_protojets() { Point::random } else { Point::random_legs };
        let point = draw(field, self.legs.massive(), random).ok()?;
        self.rows[self.momenta..].iter().try_fold(point, |point, name| {
            let vector = Momentum([(); 4].map(|()| random.residue(field)));
            point.with_vector(&name.to_string(), vector).ok()
        })
    }

    /// The scalar product of each row with the rows of the basis up to itself.
    fn products(&self, field: PrimeField, values: &[u64]) -> Vec<[Residue; 4]> {
        let mut products = vec![[field.residue(0); 4]; self.rows.len()];
        let mut total = field.residue(0);
        // The squares are last in the list, and are needed first.
        for (([first, second], invariant), &value) in self.entries.iter().zip(values).rev() {
            let value = field.residue(value);
            let square = |row: usize| if row < 4 { products[row][row] } else { value.integer(0) };
            products[*second][*first] = match invariant {
                Invariant::Square(_) if first != second => {
                    total = total + value;
                    (value - square(*first) - square(*second)).half()
                }
                _ => value,
            };
        }
        if let Some([first, second]) = self.dependent {
            products[second][first] = -total.half();
        }
        products
    }
}

/// A vector that has the first `products` with the `earlier` vectors and, if those are fewer than
/// four, the next as its square.
fn vector(
    earlier: &[Momentum<Residue>],
    products: &[Residue; 4],
    random: &mut Random,
) -> Option<Momentum<Residue>> {
    let (count, field) = (earlier.len(), products[0].field());
    let equation =
        |(Momentum([e, x, y, z]), &product): (&Momentum<Residue>, _)| [*e, -*x, -*y, -*z, product];
    let mut equations = earlier.iter().zip(products).map(equation).collect_vec();
    // In a random frame, no pivot is zero.
    for pivot in 0..count {
        let scale = equations[pivot][pivot].inverse()?;
        let row = equations[pivot].map(|entry| entry * scale);
        for other in &mut equations {
            *other = std::array::from_fn(|column| other[column] - other[pivot] * row[column]);
        }
        equations[pivot] = row;
    }
    let mut solution = |weight: i64| {
        let mut parts = [(); 4].map(|()| random.residue(field));
        for (pivot, row) in equations.iter().enumerate() {
            let start = row[4] * row[4].integer(weight);
            parts[pivot] = (count..4).fold(start, |rest, free| rest - row[free] * parts[free]);
        }
        Momentum(parts)
    };
    if count == 4 {
        return Some(solution(1));
    }
    // With three earlier vectors there is only one line of solutions.
    (0..if count == 3 { 1 } else { LINES }).find_map(|_| {
        let (base, direction) = (solution(1), solution(0));
        let (across, along) = (base.dot(&direction), direction.square());
        let discriminant = across * across - along * (base.square() - products[count]);
        let root = field.residue(field.pow(discriminant.value(), field.prime().div_ceil(4)));
        let step = (root * root == discriminant).then(|| along.inverse())?? * (root - across);
        Some(base + direction.scale(&step))
    })
}
