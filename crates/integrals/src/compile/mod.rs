//! Turns an integrand and the weight into programs.
//!
//! What is integrated is a list of *columns*. Each is a *family*, which depends on the emission's
//! direction and has several orders in ε, times a *factor*, which depends only on the place in the
//! Dalitz triangle. An expression is one column. Masters are many, and share most of their work,
//! as a family is averaged over the directions before it meets its factors.

mod leaves;
mod masters;

use std::sync::OnceLock;

use triskelia_expression::{Expression, Node, NodeId};
use triskelia_field::Rational;
use triskelia_program::lower::Orders;
use triskelia_program::{Builder, Executable, Value, Words};

use crate::jets::{Layout, Vector};
use crate::sectors::Contest;
use crate::{Jets, Sectors, SeriesError, Weight};
use leaves::Leaves;
pub(crate) use leaves::Quantity;
pub use leaves::constant_orders;
pub use masters::{Master, MasterSum};

/// The most poles in ε that the integral adds to those of the integrand.
pub(crate) const POLES: usize = 2;

/// The most characters of a denominator that a message shows.
const MAX_NAME: usize = 80;

/// The values that make up the columns.
#[derive(Debug, Default)]
pub(crate) struct Columns {
    /// The orders of each family.
    families: Vec<Vec<Value>>,
    factors: Vec<Value>,
    /// The family and the factor of each column.
    pub(crate) parts: Vec<[usize; 2]>,
    /// The first order of the families.
    pub(crate) lowest: i32,
    /// The last order of the columns' integrals.
    pub(crate) highest: i32,
    /// For masters, their coefficients from the order −`highest` on.
    pub(crate) coefficients: Option<Vec<Vec<Words>>>,
    pub(crate) divisors: Vec<Divisor>,
}

/// A denominator of the columns.
#[derive(Debug)]
pub(crate) struct Divisor {
    value: Value,
    pub(crate) name: String,
    /// Whether it is more than one invariant or variable.
    pub(crate) is_sum: bool,
}

impl Columns {
    /// The one column of an expression.
    pub(crate) fn of(
        expression: &Expression,
        leaves: &mut Leaves<'_>,
    ) -> Result<Self, SeriesError> {
        let orders = leaves.lower(expression, POLES as i32)?;
        let mut columns = Self {
            families: vec![orders.values.clone()],
            factors: vec![Value::ONE],
            parts: vec![[0, 0]],
            lowest: orders.lowest,
            ..Self::default()
        };
        columns.note_divisors(expression, &orders);
        Ok(columns)
    }

    /// How many orders the integral of a column has.
    pub(crate) fn length(&self) -> usize {
        (self.highest - self.lowest) as usize + POLES + 1
    }

    pub(crate) fn families(&self) -> usize {
        self.families.len()
    }

    /// How many orders a family has.
    pub(crate) fn orders(&self) -> usize {
        self.families.first().map_or(1, Vec::len)
    }

    fn note_divisors(&mut self, expression: &Expression, orders: &Orders) {
        for divisor in &orders.divisors {
            self.note_divisor(divisor.value, expression, divisor.node);
        }
    }

    fn note_divisor(&mut self, value: Value, expression: &Expression, node: NodeId) {
        let mut name = expression.display(node).to_string();
        if let Some((cut, _)) = name.char_indices().nth(MAX_NAME) {
            name.replace_range(cut.., "…");
        }
        let is_sum = !matches!(expression.node(node), Node::Invariant(_) | Node::Symbol(_));
        self.divisors.push(Divisor { value, name, is_sum });
    }
}

#[derive(Debug)]
pub(crate) struct Compiled {
    pub(crate) layout: Layout,
    pub(crate) sectors: Sectors,
    pub(crate) competing: Vec<u32>,
    pub(crate) contest: Contest,
    /// The inputs of every program. The first are the pairs of the contest.
    pub(crate) quantities: Vec<Quantity>,
    pub(crate) columns: Columns,
    /// The digits that the integrand's numbers were rounded to.
    pub(crate) digits: Option<u16>,
    builder: Builder,
    weight: Value,
    weighted: Vec<OnceLock<Executable>>,
    /// Every order of every family, without the weight.
    pub(crate) bare: Executable,
    pub(crate) factors: Executable,
    /// The denominators, and then one over the smooth weight.
    pub(crate) divisors: Executable,
}

impl Compiled {
    pub(crate) fn new(
        jets: &Jets,
        weight: &Weight,
        values: &[(String, Rational)],
        columns: impl FnOnce(&mut Leaves<'_>) -> Result<Columns, SeriesError>,
    ) -> Result<Self, SeriesError> {
        let competing = weight.competing(jets)?;
        let legs = competing.iter().map(|&leg| Layout::leg(leg));
        let partons: Vec<_> = Vector::PARTONS.into_iter().chain(legs).collect();
        let (mut contest, mut leaves) =
            (Contest::new(partons.len()), Leaves::new(&jets.layout, values));
        let mut s = vec![vec![Value::ZERO; partons.len()]; partons.len()];
        for &(p, q) in &contest.pairs {
            s[p][q] = leaves.product(partons[p], partons[q]);
            s[q][p] = s[p][q];
        }
        let columns = columns(&mut leaves)?;
        let Leaves { mut builder, quantities, .. } = leaves;
        // The edges of a sharp sector are where a smooth weight changes.
        let smooth =
            if weight.sectors == Sectors::Sharp { Sectors::default() } else { weight.sectors };
        let Sectors::Smooth(sharpness) = smooth else { unreachable!("the default is smooth") };
        let total = contest.record(&mut builder, &s, sharpness);
        let divisors = columns.divisors.iter().map(|divisor| divisor.value).chain([total]);
        Ok(Self {
            layout: jets.layout.clone(),
            sectors: weight.sectors,
            competing,
            contest,
            quantities,
            digits: None,
            weight: if smooth == weight.sectors { builder.inverse(total) } else { Value::ONE },
            weighted: vec![OnceLock::new(); columns.orders()],
            bare: builder.clone().finish(columns.families.concat()).executable(),
            factors: builder.clone().finish(columns.factors.clone()).executable(),
            divisors: builder.clone().finish(divisors.collect()).executable(),
            builder,
            columns,
        })
    }

    /// The first `orders` of each family, times the weight.
    pub(crate) fn weighted(&self, orders: usize) -> &Executable {
        self.weighted[orders - 1].get_or_init(|| {
            let mut builder = self.builder.clone();
            let values = self.columns.families.iter().flat_map(|family| &family[..orders]);
            let outputs = values.map(|&value| builder.mul(value, self.weight)).collect();
            builder.finish(outputs).executable()
        })
    }
}
