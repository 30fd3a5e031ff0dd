//! A batch of points in a unit cube.

use triskelia_field::Random;
use triskelia_numbers::{Float, Kernel, Lanes, on_eight_lanes};

use crate::grid::{CELLS, Grid};
use crate::sobol::Sobol;
use crate::{BATCH, Pack, WIDTH};

const PACKS: usize = BATCH / WIDTH;

/// One number for each event of a batch.
type Row = [Pack; PACKS];

/// Up to [`BATCH`] points strictly inside a unit cube, each with the Jacobian of the map that put
/// it there. The last pack may have lanes to spare, which hold points with a Jacobian of zero.
#[derive(Clone, Debug)]
pub struct Points {
    events: usize,
    /// Each coordinate, before its grid maps it and after.
    uniform: Vec<Row>,
    coordinates: Vec<Row>,
    jacobians: Row,
}

impl Default for Points {
    fn default() -> Self {
        let jacobians = [Pack::splat(0.0); PACKS];
        Self { events: 0, uniform: Vec::new(), coordinates: Vec::new(), jacobians }
    }
}

impl Points {
    /// Points with a Jacobian of one, whose `coordinate` is given for a dimension and an event.
    ///
    /// # Panics
    /// If there are more `events` than [`BATCH`].
    pub fn from_fn(
        dimensions: usize,
        events: usize,
        mut coordinate: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut points = Self::default();
        points.set_uniform(dimensions, events, &mut coordinate);
        points.coordinates.clone_from(&points.uniform);
        points.jacobians.fill(Pack::splat(1.0));
        points.end_at(events);
        points
    }

    /// How many there are.
    #[inline]
    pub fn events(&self) -> usize {
        self.events
    }

    /// The packs that hold them.
    #[inline]
    pub fn packs(&self) -> usize {
        self.events.div_ceil(WIDTH)
    }

    /// The coordinates of each.
    #[inline]
    pub fn dimensions(&self) -> usize {
        self.coordinates.len()
    }

    /// One coordinate of one point.
    #[inline]
    pub fn coordinate(&self, dimension: usize, event: usize) -> f64 {
        self.coordinates[dimension][event / WIDTH].0[event % WIDTH]
    }

    /// The Jacobian at one point.
    #[inline]
    pub fn jacobian(&self, event: usize) -> f64 {
        self.jacobians[event / WIDTH].0[event % WIDTH]
    }

    /// One coordinate of all the points.
    #[inline]
    pub fn row(&self, dimension: usize) -> &[Pack] {
        &self.coordinates[dimension][..self.packs()]
    }

    /// The Jacobians of all the points.
    #[inline]
    pub fn jacobians(&self) -> &[Pack] {
        &self.jacobians[..self.packs()]
    }

    /// Keeps only these `events`, which ascend, and numbers them anew. Call it before the first
    /// sample of the batch begins.
    pub fn keep(&mut self, events: &[usize]) {
        let rows = self.uniform.iter_mut().chain(&mut self.coordinates);
        for row in rows.chain([&mut self.jacobians]) {
            for (to, &from) in events.iter().enumerate() {
                row[to / WIDTH].0[to % WIDTH] = row[from / WIDTH].0[from % WIDTH];
            }
        }
        self.end_at(events.len());
    }

    /// The cell of its grid that a point is in.
    pub(crate) fn cell(&self, dimension: usize, event: usize) -> usize {
        (self.uniform[dimension][event / WIDTH].0[event % WIDTH] * CELLS as f64) as usize
    }

    /// Takes `events` points of a sequence, from the one numbered `first`, through `grids`.
    pub(crate) fn draw(&mut self, sobol: &Sobol, grids: &[Grid], first: u64, events: usize) {
        self.uniform.resize(grids.len(), [Pack::splat(0.5); PACKS]);
        on_eight_lanes(Mapping { points: self, sequence: Some((sobol, first)), grids, events });
    }

    /// The same for independent points.
    pub(crate) fn draw_at_random(&mut self, random: &mut Random, grids: &[Grid], events: usize) {
        self.set_uniform(grids.len(), events, &mut |_, _| random.unit());
        on_eight_lanes(Mapping { points: self, sequence: None, grids, events });
    }

    fn set_uniform(
        &mut self,
        dimensions: usize,
        events: usize,
        coordinate: &mut dyn FnMut(usize, usize) -> f64,
    ) {
        assert!(events <= BATCH, "a batch has at most {BATCH} events");
        self.uniform.clear();
        self.uniform.resize(dimensions, [Lanes([0.5; WIDTH]); PACKS]);
        for event in 0..events {
            for (dimension, row) in self.uniform.iter_mut().enumerate() {
                row[event / WIDTH].0[event % WIDTH] = coordinate(dimension, event);
            }
        }
    }

    /// Leaves out the events from this one on.
    fn end_at(&mut self, events: usize) {
        self.events = events;
        if !events.is_multiple_of(WIDTH) {
            self.jacobians[events / WIDTH].0[events % WIDTH..].fill(0.0);
        }
    }
}

/// Takes uniform points through their grids: those of a `sequence`, or else those that are there.
struct Mapping<'a> {
    points: &'a mut Points,
    sequence: Option<(&'a Sobol, u64)>,
    grids: &'a [Grid],
    events: usize,
}

impl Kernel for Mapping<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Float>(self) {
        let Self { points, sequence, grids, events } = self;
        let packs = events.div_ceil(WIDTH);
        points.coordinates.resize(grids.len(), [Pack::splat(0.5); PACKS]);
        points.jacobians.fill(Pack::splat(1.0));
        for (dimension, grid) in grids.iter().enumerate() {
            let uniform = &mut points.uniform[dimension][..packs];
            if let Some((sobol, first)) = sequence {
                sobol.fill(dimension, first, uniform);
            }
            for (pack, &u) in uniform.iter().enumerate() {
                let (image, jacobian) = grid.map(u);
                points.coordinates[dimension][pack] = image;
                points.jacobians[pack] = points.jacobians[pack] * jacobian;
            }
        }
        points.end_at(events);
    }
}
