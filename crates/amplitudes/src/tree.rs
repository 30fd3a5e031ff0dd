//! Evaluating one tree on batches of events.

use std::sync::OnceLock;

use triskelia_model::Parameters;
use triskelia_numbers::{DoubleDouble, on_eight_lanes};

use crate::kernel::{Cell, LANES, Run};
use crate::schedule::{Purpose, Schedule, leg};
use crate::shape::{Shape, Source};
use crate::variant::Variant;
use crate::{Long, Number};

/// Memory that one thread reuses for any tree.
#[derive(Default)]
pub struct Scratch(Vec<Cell>);

impl Scratch {
    fn cells(&mut self, count: usize) -> &mut [Cell] {
        if self.0.len() < count {
            self.0.resize(count, Cell::default());
        }
        &mut self.0
    }
}

/// The polarisation of one gluon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polarisation {
    /// The gluon's leg in the tree.
    pub leg: usize,
    /// A real n with n² = −1, orthogonal to the gluon's momentum.
    pub vector: [f64; 4],
}

/// Where ⟨T_l·T_m⟩ of two different legs is among a variant's [`Tree::correlations`].
pub const fn correlation_index(l: usize, m: usize) -> usize {
    let (low, high) = if l < m { (l, m) } else { (m, l) };
    1 + high * (high - 1) / 2 + low
}

/// |M|² at g_s = 1, summed over colours and helicities, for some numbers of quarks and gluons.
///
/// Each method takes [`Self::legs`] momenta (E, p_x, p_y, p_z) for each event, in the order of
/// [`Legs`](crate::Legs). All are outgoing, so an incoming one is reversed. They must be null and
/// conserved; that of `h` or `a` is not read. Events are taken eight at a time.
///
/// The methods panic unless `out` has exactly the length that they fill.
pub struct Tree {
    pub(crate) shape: Shape,
    /// The mass and the width of the Z or the W.
    pub(crate) resonance: [f64; 2],
    variants: Vec<Variant>,
    schedules: [OnceLock<Schedule>; 3],
}

impl Tree {
    pub(crate) fn new(shape: Shape, model: &Parameters) -> Self {
        let is_w = shape.source == Source::Charged;
        let resonance = if is_w { [model.mw(), model.ww()] } else { [model.mz(), model.wz()] };
        Self { shape, resonance, variants: Vec::new(), schedules: Default::default() }
    }

    /// The index of `variant`, which is added if it is new.
    pub(crate) fn add(&mut self, variant: Variant) -> usize {
        self.variants.iter().position(|known| *known == variant).unwrap_or_else(|| {
            self.schedules = Default::default();
            self.variants.push(variant);
            self.variants.len() - 1
        })
    }

    /// How many momenta an event has.
    pub fn legs(&self) -> usize {
        self.shape.legs()
    }

    /// How many of the legs, from the first on, are partons.
    pub fn partons(&self) -> usize {
        usize::from(self.shape.partons)
    }

    /// How many sets of couplings it gives at once.
    pub fn variants(&self) -> usize {
        self.variants.len()
    }

    /// How many numbers [`Self::correlate`] gives for each variant.
    pub fn correlations(&self) -> usize {
        correlation_index(0, self.partons())
    }

    /// About how many nanoseconds [`Self::evaluate`] takes for an event, from a count of its
    /// operations.
    pub fn cost(&self) -> f64 {
        self.schedule(Purpose::Square).cost()
    }

    /// Gives |M|² of each variant, event after event.
    pub fn evaluate(&self, momenta: &[[f64; 4]], scratch: &mut Scratch, out: &mut [f64]) {
        self.run(Purpose::Square, momenta, &[], scratch, out);
    }

    /// Gives, for each variant of each event, |M|² and then ⟨M| T_l·T_m |M⟩ at each
    /// [`correlation_index`].
    pub fn correlate(&self, momenta: &[[f64; 4]], scratch: &mut Scratch, out: &mut [f64]) {
        self.run(Purpose::Correlate, momenta, &[], scratch, out);
    }

    /// As [`Self::evaluate`], but gives |M·n|² for one gluon's polarisation n in each event.
    ///
    /// # Panics
    /// If an event lacks its polarisation, or that is not a gluon's.
    pub fn polarise(
        &self,
        momenta: &[[f64; 4]],
        polarisations: &[Polarisation],
        scratch: &mut Scratch,
        out: &mut [f64],
    ) {
        assert_eq!(polarisations.len() * self.legs(), momenta.len());
        let is_gluon = |leg: usize| u8::try_from(leg).is_ok_and(|leg| self.shape.is_gluon(leg));
        assert!(polarisations.iter().all(|given| is_gluon(given.leg)), "the leg is no gluon");
        self.run(Purpose::Polarise, momenta, polarisations, scratch, out);
    }

    /// As [`Self::evaluate`], in double-double and some hundred times more slowly. The couplings
    /// and the colour factors keep the accuracy of an `f64`.
    pub fn evaluate_precisely(&self, momenta: &[[DoubleDouble; 4]], out: &mut [f64]) {
        let schedule = self.schedule(Purpose::Square);
        assert_eq!(momenta.len() * self.variants(), out.len() * self.legs());
        let memory = &mut vec![Cell::default(); schedule.cells];
        for (event, out) in momenta.chunks(self.legs()).zip(out.chunks_mut(self.variants())) {
            for (index, momentum) in event.iter().enumerate() {
                for (cell, &value) in memory[leg::start(index)..].iter_mut().zip(momentum) {
                    Long(value).write(&mut cell.0);
                }
            }
            Run { schedule, memory }.steps::<Long<2>>();
            for (value, cell) in out.iter_mut().zip(&memory[schedule.results..]) {
                *value = Long::<2>::read(&cell.0).0.leading();
            }
        }
    }

    fn schedule(&self, purpose: Purpose) -> &Schedule {
        self.schedules[purpose as usize]
            .get_or_init(|| Schedule::new(self.shape, self.resonance, &self.variants, purpose))
    }

    fn run(
        &self,
        purpose: Purpose,
        momenta: &[[f64; 4]],
        polarisations: &[Polarisation],
        scratch: &mut Scratch,
        out: &mut [f64],
    ) {
        let (schedule, legs) = (self.schedule(purpose), self.legs());
        let width = self.variants() * schedule.operators;
        assert!(momenta.len().is_multiple_of(legs) && momenta.len() / legs * width == out.len());
        let memory = scratch.cells(schedule.cells);
        let mut polarisations = polarisations.chunks(LANES);
        for (events, out) in momenta.chunks(LANES * legs).zip(out.chunks_mut(LANES * width)) {
            // Spare lanes repeat an event, since stale numbers could be subnormal and slow.
            for (lane, event) in (0..LANES).zip(events.chunks_exact(legs).cycle()) {
                for (block, momentum) in memory.chunks_exact_mut(leg::SIZE).zip(event) {
                    for (cell, &value) in block.iter_mut().zip(momentum) {
                        cell.0[lane] = value;
                    }
                }
            }
            for (lane, given) in (0..LANES).zip(polarisations.next().unwrap_or(&[]).iter().cycle())
            {
                let cells = &mut memory[schedule.polarisation..];
                for (cell, value) in
                    cells.iter_mut().zip(given.vector.into_iter().chain([given.leg as f64]))
                {
                    cell.0[lane] = value;
                }
            }
            on_eight_lanes(Run { schedule, memory });
            for (lane, out) in (0..LANES).zip(out.chunks_exact_mut(width)) {
                for (value, cell) in out.iter_mut().zip(&memory[schedule.results..]) {
                    *value = cell.0[lane];
                }
            }
        }
    }
}
