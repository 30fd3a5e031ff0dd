//! Compiled reductions in the library, and what their digits are held to.

use std::collections::HashMap;

use itertools::Itertools;
use num_traits::ToPrimitive;
use triskelia::compiling::{CompileError, Compiled};
use triskelia::field::Random;
use triskelia::{Cause, ExactPoint, Expression};

use super::{decimal_table, digits, nearly_degenerate, parsed, read, table};

/// Four cuts' worth of a square, at the legs of [`nearly_degenerate`].
pub(crate) const INTEGRAND: &str = "(1-eps) sar/(s[j,1] s[i,2] s[j,1,2] s[k,1])";

pub(crate) fn compiled(text: &str) -> Result<Compiled, CompileError> {
    let point = read(&table(&nearly_degenerate(0.7, 1.0))).point;
    Compiled::new(&triskelia::reducer(), &parsed(text), &point, &())
}

/// Physical points, of which every fifth is nearly planar or nearly collinear.
pub(crate) fn physical_points(count: u64) -> Vec<Vec<[f64; 4]>> {
    let mut random = Random::new(3);
    let mut small = move || 10_f64.powf(-7.0 * random.unit());
    let point = |index: u64| match index % 10 {
        4 => nearly_degenerate(small(), 1.0),
        9 => nearly_degenerate(small().max(1e-5), small()),
        _ => {
            let ExactPoint::Rational(point) = read(&decimal_table(3, &[3], index)).point else {
                unreachable!()
            };
            let rows = point.protojets().into_iter().flatten().chain(point.legs());
            rows.map(|row| row.0.each_ref().map(|part| part.to_f64().unwrap())).collect()
        }
    };
    (0..count).map(point).collect()
}

/// For each point, the coefficients of `masters` in its reduction, and the largest of each cut.
pub(crate) fn references(
    integrand: &Expression,
    masters: &[String],
    points: &[Vec<[f64; 4]>],
) -> Vec<Vec<[f64; 2]>> {
    let reducer = triskelia::reducer();
    let prepared = reducer.prepare(integrand);
    let reference = |rows: &Vec<[f64; 4]>| {
        let result = prepared
            .reduce(&read(&table(rows)).point, None, digits(17), &())
            .unwrap()
            .decomposition;
        let coefficients = result.terms().iter().flat_map(|term| {
            let values = term
                .numerator()
                .iter()
                .map(|it| it.coefficient().to_rational().to_f64().unwrap())
                .collect_vec();
            let largest = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
            values.into_iter().map(move |value| [value, largest])
        });
        let known: HashMap<String, [f64; 2]> = result.masters().zip(coefficients).collect();
        assert_eq!(known.len(), masters.len());
        masters.iter().map(|master| known[master]).collect()
    };
    points.iter().map(reference).collect()
}

/// Asserts that each point has the digits that it claims, and that most claim many.
#[track_caller]
pub(crate) fn assert_honest(found: &[(u8, Vec<f64>)], references: &[Vec<[f64; 2]>]) {
    assert_eq!(found.len(), references.len());
    for (index, ((digits, values), reference)) in found.iter().zip(references).enumerate() {
        for (value, [exact, largest]) in values.iter().zip_eq(reference) {
            let allowed = largest * 10_f64.powi(-i32::from(*digits));
            assert!(
                if *digits == 0 { value.is_nan() } else { (value - exact).abs() <= allowed },
                "point {index}: {value} for {exact}, with {digits} digits"
            );
        }
    }
    let claimed = found.iter().map(|(digits, _)| *digits).sorted().collect_vec();
    assert!(claimed[claimed.len() / 2] >= 10 && claimed[0] < 9, "{claimed:?}");
}

#[test]
fn the_library_has_the_digits_that_it_claims() {
    let (compiled, points) = (compiled(INTEGRAND).unwrap(), physical_points(60));
    let found = compiled.evaluate(&points.concat(), &()).unwrap();
    let values = found.values.chunks(compiled.masters().len()).map(<[f64]>::to_vec);
    let found = found.digits.iter().copied().zip(values).collect_vec();
    assert_honest(&found, &references(&parsed(INTEGRAND), compiled.masters(), &points));
}

/// Momenta that are planar and collinear, unbalanced, off shell, not numbers, and zero.
pub(crate) fn bad_points() -> Vec<Vec<[f64; 4]>> {
    let changed = |change: fn(&mut [[f64; 4]])| {
        let mut rows = nearly_degenerate(0.7, 1.0);
        change(&mut rows);
        rows
    };
    vec![
        nearly_degenerate(0.0, 0.0),
        changed(|rows| rows[4][1] += 0.01),
        changed(|rows| (rows[2][0], rows[4][0]) = (rows[2][0] + 1.0, rows[4][0] - 1.0)),
        changed(|rows| rows[1][2] = f64::NAN),
        vec![[0.0; 4]; 5],
    ]
}

#[test]
fn what_is_no_regular_point_gets_no_digits() {
    let compiled = compiled(INTEGRAND).unwrap();
    let found = compiled.evaluate(&bad_points().concat(), &()).unwrap();
    assert_eq!(found.digits, [0; 5]);
    assert!(found.values.iter().all(|value| value.is_nan()));
    assert!(matches!(compiled.evaluate(&[[0.0; 4]; 4], &()), Err(CompileError::Rows { .. })));
}

#[test]
fn names_hold_no_number_of_the_point() {
    let masters =
        compiled("1/(dot[j,3] (s[i,1] - 17/2)) + 1/(s[k,1] - s[1,2])").unwrap().masters().to_vec();
    assert_eq!(masters, ["1/(dot[j,3]*(s[i,1]-17/2))", "1/(s[k,1]-s[1,2])"]);
    let Err(CompileError::Reduction(error)) = compiled("1/(s[j,1] (s[1,2] - mz^2))") else {
        panic!()
    };
    assert!(matches!(error.cause(), Cause::NeedsValue(name) if name == "mz"));
}
