//! A set of densities, and its values.

use std::fmt;
use std::sync::Arc;

use crate::axis::Stencil;
use crate::coupling::Coupling;
use crate::grid::{BLOCK, Grid, Table};
use crate::{FLAVOURS, Running, Uncertainty};

/// One member of a set of parton densities with its αs, and perhaps all the others. A clone shares
/// the tables.
#[derive(Clone)]
pub struct Set(pub(crate) Arc<Contents>);

pub(crate) struct Contents {
    pub(crate) name: String,
    pub(crate) particle: i32,
    pub(crate) source: Source,
    pub(crate) members: usize,
    /// That of each member, or only one if they have it in common.
    pub(crate) couplings: Vec<Coupling>,
    pub(crate) uncertainty: Option<Uncertainty>,
    pub(crate) warnings: Vec<String>,
}

pub(crate) enum Source {
    Grid(Box<Grid>),
    Function(Box<dyn Fn(f64, f64) -> [f64; FLAVOURS] + Send + Sync>),
}

/// A momentum fraction, located in the grid of the set that made it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fraction {
    x: f64,
    stencil: Option<Stencil>,
    is_outside: bool,
}

/// A scale, located in the grid of the set that made it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scale {
    q: f64,
    log: f64,
    /// There is none in a subgrid of two scales, which has its own rule.
    stencil: Option<Stencil>,
    is_outside: bool,
}

impl Fraction {
    /// Whether it is at most 1, but beyond the grid.
    #[inline]
    pub fn is_outside(&self) -> bool {
        self.is_outside
    }
}

impl Scale {
    /// Whether it is beyond the grid.
    #[inline]
    pub fn is_outside(&self) -> bool {
        self.is_outside
    }
}

impl Set {
    /// A proton with these `densities` of x and Q, and the [`Running`] coupling that has this value
    /// at the mass of the Z boson.
    pub fn from_fn(
        name: &str,
        alpha_s_mz: f64,
        densities: impl Fn(f64, f64) -> [f64; FLAVOURS] + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Contents {
            name: name.to_owned(),
            particle: 2212,
            source: Source::Function(Box::new(densities)),
            members: 1,
            couplings: vec![Coupling::Running(Running::new(alpha_s_mz, Running::MZ))],
            uncertainty: None,
            warnings: Vec::new(),
        }))
    }

    #[inline]
    fn grid(&self) -> Option<&Grid> {
        if let Source::Grid(grid) = &self.0.source { Some(grid) } else { None }
    }

    /// `NAME/MEMBER`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The PDG code of its hadron.
    pub fn particle(&self) -> i32 {
        self.0.particle
    }

    /// What a user should know before taking it for a proton with five flavours.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// How many members were read.
    pub fn members(&self) -> usize {
        self.0.members
    }

    /// That number, rounded up to a multiple of eight.
    pub fn stride(&self) -> usize {
        self.0.members.next_multiple_of(BLOCK)
    }

    /// How the members give an uncertainty, if they were all read.
    pub fn uncertainty(&self) -> Option<Uncertainty> {
        self.0.uncertainty
    }

    /// Locates an `x` above zero. The densities vanish above 1, and above the grid.
    #[inline]
    pub fn fraction(&self, x: f64) -> Fraction {
        let stencil = self.grid().map(|grid| grid.x.stencil(x, libm::log(x)));
        Fraction {
            x,
            stencil: stencil.flatten(),
            is_outside: matches!(stencil, Some(None)) && x <= 1.0,
        }
    }

    /// Locates a scale `q` above zero.
    #[inline]
    pub fn scale(&self, q: f64) -> Scale {
        let log = libm::log(q);
        let Some(grid) = self.grid() else { return Scale { q, log, ..Scale::default() } };
        let stencil = grid.q.stencil(q, log);
        let is_outside = stencil.is_none();
        Scale { q, log, stencil: stencil.filter(|at| !grid.q.is_alone(at.cell)), is_outside }
    }

    /// The density of each flavour. Beyond the grid it is continued as LHAPDF does by default.
    #[inline]
    pub fn at(&self, x: &Fraction, q: &Scale) -> [f64; FLAVOURS] {
        match (self.grid(), &x.stencil, &q.stencil) {
            (Some(grid), Some(x), Some(q)) => grid.central.at(x, q).flavours(),
            _ => self.anywhere(x.x, q.q),
        }
    }

    fn anywhere(&self, x: f64, q: f64) -> [f64; FLAVOURS] {
        let mut values = [0.0; FLAVOURS];
        match &self.0.source {
            _ if x > 1.0 => {}
            Source::Grid(grid) => grid.anywhere(&grid.central, x, q, &mut values),
            Source::Function(densities) => values = densities(x, q),
        }
        values
    }

    /// Sets `values[flavour * stride + member]` for every member, to seven digits, and the rest of
    /// each [`Self::stride`] to zero.
    ///
    /// # Panics
    /// If there is no room for them.
    pub fn members_at(&self, x: &Fraction, q: &Scale, values: &mut [f64]) {
        let values = &mut values[..FLAVOURS * self.stride()];
        match (self.grid().filter(|_| self.0.members > 1), &x.stencil, &q.stencil) {
            (Some(grid), Some(x), Some(q)) => grid.members.at(x, q).members(values),
            (Some(grid), ..) => grid.anywhere(&grid.members, x.x, q.q, values),
            (None, ..) => {
                values.fill(0.0);
                values.iter_mut().step_by(BLOCK).zip(self.at(x, q)).for_each(|(to, f)| *to = f);
            }
        }
    }

    /// The set at one scale, where each value costs a quarter.
    pub fn slice(&self, q: f64) -> Slice {
        let (set, scale) = (self.clone(), self.scale(q));
        let table = self.grid().zip(scale.stencil).map(|(grid, q)| grid.central.slice(&q, |f| f));
        Slice { set, scale, table }
    }

    /// The same for all the members.
    pub fn member_slice(&self, q: f64) -> MemberSlice {
        let (set, scale) = (self.clone(), self.scale(q));
        let grid = self.grid().filter(|_| self.0.members > 1);
        let table = grid.zip(scale.stencil).map(|(grid, q)| grid.members.slice(&q, |f| f as f32));
        MemberSlice { set, scale, table }
    }

    /// The set's own αs. It is infinite below the scales at which it has a value.
    #[inline]
    pub fn alpha_s(&self, q: f64) -> f64 {
        self.0.couplings[0].at(q, libm::log(q))
    }

    /// The same at a scale that is located, which spares a logarithm.
    #[inline]
    pub fn alpha_s_at(&self, q: &Scale) -> f64 {
        self.member_alpha_s(0, q)
    }

    /// The same for the member at this place among those that were read.
    #[inline]
    pub fn member_alpha_s(&self, member: usize, q: &Scale) -> f64 {
        self.0.couplings[if self.has_one_coupling() { 0 } else { member }].at(q.q, q.log)
    }

    /// Whether the members that were read have the same αs.
    #[inline]
    pub fn has_one_coupling(&self) -> bool {
        self.0.couplings.len() == 1
    }
}

impl fmt::Debug for Set {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Set({})", self.0.name)
    }
}

/// A [`Set`] at one scale.
#[derive(Clone, Debug)]
pub struct Slice {
    set: Set,
    scale: Scale,
    table: Option<Table<f64>>,
}

impl Slice {
    /// Its scale.
    pub fn scale(&self) -> &Scale {
        &self.scale
    }

    /// What [`Set::at`] gives, but for rounding.
    #[inline]
    pub fn at(&self, x: &Fraction) -> [f64; FLAVOURS] {
        match (&self.table, &x.stencil) {
            (Some(table), Some(x)) => table.along(x).flavours(),
            _ => self.set.anywhere(x.x, self.scale.q),
        }
    }
}

/// All the members of a [`Set`] at one scale.
#[derive(Clone, Debug)]
pub struct MemberSlice {
    set: Set,
    scale: Scale,
    table: Option<Table<f32>>,
}

impl MemberSlice {
    /// What [`Set::members_at`] gives, but for rounding.
    pub fn at(&self, x: &Fraction, values: &mut [f64]) {
        match (&self.table, &x.stencil) {
            (Some(table), Some(x)) => table.along(x).members(values),
            _ => self.set.members_at(x, &self.scale, values),
        }
    }
}
