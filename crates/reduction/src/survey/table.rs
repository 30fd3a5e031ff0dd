//! A survey summed up as the paper's tables are.

use triskelia_compact::Orderable;

use super::Row;

/// The configurations of one skeleton, which differ in their masses and their central leg.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Family {
    /// Its name, such as `(2|2,1)`.
    pub name: String,
    /// How many configurations it has.
    pub configurations: usize,
    /// Whether all of them reduce.
    pub reduces: bool,
    /// Whether all of them are r-independent.
    pub r_independent: bool,
    /// Whether they all agree on being r-independent or not.
    pub mass_independent: bool,
    /// The highest power of each variable outside the first block.
    pub powers: Vec<u32>,
    /// The highest total degree.
    pub degree: u32,
    /// With variables as numerators, whether all cofactors are r-independent.
    pub cofactors_r_independent: Option<bool>,
    /// The distinct numbers of points on finite cuts, ascending.
    pub points: Vec<usize>,
}

/// Sums up each run of rows that belong to one family.
pub fn families(rows: &[Row]) -> Vec<Family> {
    rows.chunk_by(|a, b| a.configuration.family == b.configuration.family).map(family).collect()
}

fn family(rows: &[Row]) -> Family {
    let (findings, first) = (|| rows.iter().map(|row| &row.finding), &rows[0].finding);
    let mut points: Vec<usize> = findings().filter_map(|finding| finding.points).collect();
    points.order_by(Ord::cmp);
    points.dedup();
    let highest =
        |variable: usize| findings().map(|finding| finding.powers[variable]).fold(0, u32::max);
    Family {
        name: rows[0].configuration.family.clone(),
        configurations: rows.len(),
        reduces: findings().all(|finding| finding.reduces),
        r_independent: findings().all(|finding| finding.r_independent),
        mass_independent: findings().all(|finding| finding.r_independent == first.r_independent),
        powers: (0..first.powers.len()).map(highest).collect(),
        degree: findings().map(|finding| finding.degree).fold(0, u32::max),
        cofactors_r_independent: findings()
            .filter_map(|finding| finding.cofactors_r_independent)
            .min(),
        points,
    }
}
