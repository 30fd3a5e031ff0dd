//! A skeleton with the masses of its legs.

use std::fmt;

use crate::{Line, Skeleton};

/// What is attached to the central vertex besides the three lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Centre {
    /// Nothing.
    None,
    /// A massless leg.
    Massless,
    /// A massive leg.
    Massive,
}

impl Centre {
    /// The three possibilities.
    pub const ALL: [Self; 3] = [Self::None, Self::Massless, Self::Massive];
}

impl fmt::Display for Centre {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["none", "massless", "massive"][*self as usize])
    }
}

/// A propagator: the square of the momentum at the tip of `line` plus those of `legs`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LineDenominator {
    /// The line that it lies on.
    pub line: Line,
    /// The legs between it and the tip, in ascending order.
    pub legs: Vec<u32>,
}

impl fmt::Display for LineDenominator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "s[{}", self.line)?;
        self.legs.iter().try_for_each(|leg| write!(formatter, ",{leg}"))?;
        formatter.write_str("]")
    }
}

/// One configuration of a skeleton.
///
/// Legs are numbered from 1: j's first, then i's, then k's, each from the tip inwards, and the
/// central leg last.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Triskelion {
    skeleton: Skeleton,
    massive: Vec<bool>,
    centre: Centre,
}

impl Triskelion {
    /// A triskelion, or `None` unless `massive` has one flag for each denominator.
    pub fn new(skeleton: Skeleton, massive: Vec<bool>, centre: Centre) -> Option<Self> {
        (massive.len() == skeleton.size()).then_some(Self { skeleton, massive, centre })
    }

    /// The 3·2ⁿ configurations of one skeleton.
    pub fn with_skeleton(skeleton: Skeleton) -> impl Iterator<Item = Self> {
        let masses = std::iter::successors(Some(vec![false; skeleton.size()]), |flags| {
            let last_massless = flags.iter().rposition(|&massive| !massive)?;
            let mut next = flags.clone();
            next[last_massless..].fill(false);
            next[last_massless] = true;
            Some(next)
        });
        masses.flat_map(move |massive| {
            Centre::ALL.map(|centre| Self { skeleton, massive: massive.clone(), centre })
        })
    }

    /// The configurations of [`Skeleton::all`]: 1152 for five denominators and 432 for four.
    pub fn all(size: usize) -> impl Iterator<Item = Self> {
        Skeleton::all(size).into_iter().flat_map(Self::with_skeleton)
    }

    /// The configurations of [`Skeleton::all_with_mirrors`]: 2016 for five and 720 for four.
    pub fn all_with_mirrors(size: usize) -> impl Iterator<Item = Self> {
        Skeleton::all_with_mirrors(size).into_iter().flat_map(Self::with_skeleton)
    }

    /// How many [`Self::all`] lists, or `None` if that overflows.
    pub fn count(size: usize) -> Option<u64> {
        Self::configurations(size)?.checked_mul((size as u64 + 2).pow(2) / 4)
    }

    /// How many [`Self::all_with_mirrors`] lists, or `None` if that overflows.
    pub fn count_with_mirrors(size: usize) -> Option<u64> {
        Self::configurations(size)?.checked_mul((size as u64 + 2) * (size as u64 + 1) / 2)
    }

    fn configurations(size: usize) -> Option<u64> {
        2_u64.checked_pow(size.try_into().ok()?)?.checked_mul(3)
    }

    /// Its shape.
    pub fn skeleton(&self) -> Skeleton {
        self.skeleton
    }

    /// Whether each leg on the three lines is massive, in the order of their numbers.
    pub fn massive(&self) -> &[bool] {
        &self.massive
    }

    /// What is at the central vertex.
    pub fn centre(&self) -> Centre {
        self.centre
    }

    /// Whether each leg is massive, with the central leg last if there is one.
    pub fn leg_masses(&self) -> Vec<bool> {
        let central = (self.centre != Centre::None).then_some(self.centre == Centre::Massive);
        self.massive.iter().copied().chain(central).collect()
    }

    /// The denominators on j's line, then i's, then k's, each from the tip inwards.
    pub fn denominators(&self) -> Vec<LineDenominator> {
        let mut denominators = Vec::new();
        for line in Line::ALL {
            let first = denominators.len() as u32 + 1;
            let lasts = first..first + self.skeleton.on(line) as u32;
            denominators
                .extend(lasts.map(|last| LineDenominator { line, legs: (first..=last).collect() }));
        }
        denominators
    }
}
