//! The momenta that a compiled reduction takes, and how it moves them on shell.

use triskelia_field::{PrimeField, Random, Residue, Scalar};
use triskelia_kinematics::{BasisVector, Momentum, Point};
use triskelia_program::{Builder, Value};

/// Momenta are taken to be uncertain by this much of their size, or by as much as they miss being
/// on shell and conserved.
pub(crate) const LEAST_SPREAD: f64 = 4.0 * f64::EPSILON;

/// Momenta that miss by more than this are no point.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// The protojets if there are any, then the legs, then the other vectors.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) names: Vec<String>,
    /// For each row of the momentum sum, whether it is massless.
    pub(crate) massless: Vec<bool>,
    pub(crate) basis: Option<[BasisVector; 2]>,
}

impl Rows {
    /// An extra vector `r` is an emission, and no input.
    pub(crate) fn of<S: Scalar>(point: &Point<S>) -> Self {
        let protojets = ["a", "b"].into_iter().filter(|_| point.protojets().is_some());
        let legs = (1..=point.legs().len()).map(|leg| leg.to_string());
        let vectors = point.vectors().iter().map(|(name, _)| name.clone());
        let vectors = vectors.filter(|name| !name.eq_ignore_ascii_case("r"));
        let momenta = point.protojets().into_iter().flatten().chain(point.legs());
        Self {
            names: protojets.map(str::to_owned).chain(legs).chain(vectors).collect(),
            massless: momenta.map(|momentum| momentum.square().vanishes()).collect(),
            basis: point.basis_origins(),
        }
    }

    /// A random point with these rows.
    pub(crate) fn random(&self, field: PrimeField, random: &mut Random) -> Option<Point<Residue>> {
        let legs = &self.massless[if self.basis.is_some() { 2 } else { 0 }..];
        let massive: Vec<bool> = legs.iter().map(|massless| !massless).collect();
        let momenta = match self.basis {
            Some(basis) => Point::random(field, &massive, random).ok()?.with_basis(basis),
            None => Point::random_legs(field, &massive, random),
        };
        let add = |point: Point<Residue>, name: &String| {
            point.with_vector(name, Momentum([(); 4].map(|()| random.residue(field))))
        };
        self.names[self.massless.len()..].iter().try_fold(momenta.ok()?, add).ok()
    }

    /// The inputs of a program, moved so that they are on shell and conserved to its precision.
    /// A reduction relies on that in every cancellation.
    pub(crate) fn settled(&self, builder: &mut Builder) -> Vec<Value> {
        let mut rows: Vec<[Value; 4]> =
            self.names.iter().map(|_| [(); 4].map(|()| builder.input())).collect();
        let two = builder.integer(2);
        let half = builder.inverse(two);
        for (row, _) in rows.iter_mut().zip(&self.massless).filter(|(_, massless)| **massless) {
            // Three of Newton's steps towards E = |p| take a miss of `TOLERANCE` below 1e-48.
            let length = builder.sum([], row[1..].iter().map(|&part| [part, part]));
            for _ in 0..3 {
                let inverse = builder.inverse(row[0]);
                let twice = builder.sum([row[0]], [[length, inverse]]);
                row[0] = builder.mul(twice, half);
            }
        }
        let balance = |builder: &mut Builder, rows: &[[Value; 4]], left_out: &[usize]| {
            let others = || (0..self.massless.len()).filter(|row| !left_out.contains(row));
            [0, 1, 2, 3].map(|axis| builder.sum(others().map(|row| -rows[row][axis]), []))
        };
        // A massive leg takes the recoil. Without one, the first row keeps only its direction.
        let recoiling = self.massless.iter().rposition(|massless| !massless).unwrap_or_else(|| {
            let total = balance(builder, &rows, &[0, 1]);
            let [square, overlap] = [total, rows[0]].map(|other| {
                builder.sum([], (0..4).map(|axis| [total[axis].negated_if(axis > 0), other[axis]]))
            });
            let factors = [builder.mul(square, half), builder.inverse(overlap)];
            let scale = builder.sum([], [factors]);
            rows[0] = rows[0].map(|part| builder.mul(part, scale));
            1
        });
        rows[recoiling] = balance(builder, &rows, &[recoiling]);
        rows.into_flattened()
    }

    /// How uncertain the components of each row are, unless the momenta are no point.
    pub(crate) fn spreads(&self, momenta: &[[f64; 4]]) -> Option<Vec<f64>> {
        let size = |row: &[f64; 4]| row.iter().fold(0.0, |most: f64, part| most.max(part.abs()));
        let (summed, mut miss) = (&momenta[..self.massless.len()], LEAST_SPREAD);
        for (row, _) in summed.iter().zip(&self.massless).filter(|(_, massless)| **massless) {
            miss = miss.max(0.5 * Momentum(row.map(|part| part / size(row))).square().abs());
        }
        let total = [0, 1, 2, 3].map(|axis| summed.iter().map(|row| row[axis]).sum());
        miss = miss.max(size(&total) / summed.iter().map(size).fold(0.0, f64::max));
        let is_point =
            miss <= TOLERANCE && momenta.as_flattened().iter().all(|part| part.is_finite());
        is_point.then(|| momenta.iter().map(|row| miss * size(row)).collect())
    }
}
