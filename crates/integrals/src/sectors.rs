//! Which part of phase space belongs to the emission j.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul};

use itertools::Itertools;
use triskelia_antenna::Sectors;
use triskelia_compact::Ordered;
use triskelia_program::{Builder, Value};

use crate::{Jets, SeriesError};

/// The weight W of the sector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weight {
    /// Its form.
    pub sectors: Sectors,
    /// The legs that compete with i, j and k. `None` is every outgoing massless one.
    pub partons: Option<Vec<u32>>,
}

impl Weight {
    /// The numbers of the legs that compete at these jets, in ascending order.
    pub fn competing(&self, jets: &Jets) -> Result<Vec<u32>, SeriesError> {
        let refuse = |reason: String| Err(SeriesError::Setting(reason));
        if matches!(self.sectors, Sectors::Smooth(power) if !(1..=Sectors::MAX_SHARPNESS).contains(&power))
        {
            return refuse(format!("the sharpness must be from 1 to {}", Sectors::MAX_SHARPNESS));
        }
        let legs = &jets.layout.legs;
        let Some(partons) = &self.partons else {
            let numbered = (1..).zip(legs);
            return Ok(numbered.filter(|(_, leg)| leg.is_parton()).map(|(at, _)| at).collect());
        };
        for &number in partons {
            match (number as usize).checked_sub(1).and_then(|index| legs.get(index)) {
                None => return refuse(format!("the point has no leg {number} to be a parton")),
                Some(leg) if leg.is_parton() => {}
                Some(leg) => {
                    let what = if leg.is_massless { "incoming" } else { "massive" };
                    return refuse(format!("leg {number} is {what}, so it cannot be a parton"));
                }
            }
        }
        match partons.iter().duplicates().next() {
            Some(number) => refuse(format!("leg {number} is named twice among the partons")),
            None => Ok(partons.iter().copied().ordered().collect()),
        }
    }
}

/// The partons that compete, by their places: i, j, k and then the legs.
#[derive(Clone, Debug)]
pub(crate) struct Contest {
    /// The first three are ij, jk and ik.
    pub(crate) pairs: Vec<(usize, usize)>,
    /// For each sector but ours, its two pairs with the emission and the third, among `pairs`.
    pub(crate) rivals: Vec<[usize; 3]>,
}

impl Contest {
    /// The contest of this many partons. Its rivals come with [`Self::record`].
    pub(crate) fn new(partons: usize) -> Self {
        let pairs = [(0, 1), (1, 2), (0, 2)].into_iter().chain((0..partons).tuple_combinations());
        Self { pairs: pairs.unique().collect(), rivals: Vec::new() }
    }

    /// Records one over the smooth weight, given the invariant `s` of each two partons.
    pub(crate) fn record(&mut self, builder: &mut Builder, s: &[Vec<Value>], power: u32) -> Value {
        let (builder, mut terms) = (&RefCell::new(builder), Vec::new());
        let term = |&value: &Value| Pending(builder, vec![[value, Value::ONE]]);
        let s = s.iter().map(|row| row.iter().map(term).collect_vec()).collect_vec();
        Sectors::rivals(&s, 0, [0, 1, 2], |[p, q, r], ratio| {
            let pair = |(p, q)| self.pairs.iter().position(|&it| it == (p, q) || it == (q, p));
            self.rivals.push([(p, q), (q, r), (p, r)].map(|it| pair(it).expect("it is a pair")));
            let (ratio, builder) = (ratio.value(), &mut builder.borrow_mut());
            terms.push([power / 2, power - power / 2].map(|half| raised(builder, ratio, half)));
        });
        builder.borrow_mut().sum([Value::ONE], terms)
    }
}

/// A sum of products that is recorded when it is used, and so takes one instruction.
#[derive(Clone)]
struct Pending<'a, 'b>(&'a RefCell<&'b mut Builder>, Vec<[Value; 2]>);

impl Pending<'_, '_> {
    fn value(self) -> Value {
        self.0.borrow_mut().sum([], self.1)
    }
}

impl Add for Pending<'_, '_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0, [self.1, other.1].concat())
    }
}

impl Mul for Pending<'_, '_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0, vec![[self.value(), other.value()]])
    }
}

impl Div for Pending<'_, '_> {
    type Output = Self;

    /// The factors of a product are inverted one by one, as many sectors share each.
    fn div(self, other: Self) -> Self {
        let factors = if other.1.len() == 1 { other.1[0] } else { [other.value(), Value::ONE] };
        let inverse = Self(self.0, vec![factors.map(|it| self.0.borrow_mut().inverse(it))]);
        self.mul(inverse)
    }
}

/// Records `base` to a `power`.
pub(crate) fn raised(builder: &mut Builder, base: Value, power: u32) -> Value {
    if power == 0 {
        return Value::ONE;
    }
    let root = raised(builder, base, power / 2);
    let square = builder.mul(root, root);
    if power % 2 == 1 { builder.mul(square, base) } else { square }
}
