//! The three seams, and the steps from points of a unit cube to groups of weighted events.

use triskelia_field::Random;
use triskelia_sampling::{BATCH, Points};

use crate::batch::{Batch, Group};
use crate::engine::{Engine, Part};
use crate::entries::Entries;
use crate::event::Event;
use crate::ledger::{Ledger, Source};
use crate::node::Piece;
use crate::pack::{ONE, Pack, WIDTH, all, masked};
use crate::partons::Partons;
use crate::phase_space::PhaseSpace;

/// The matrix elements of a process, summed over the flavours and the labellings of its partons.
pub trait Amplitudes: Sync {
    /// The memory in which one thread works.
    type Scratch: Default + Send;
    /// Why there is no value.
    type Error;

    /// About how many microseconds a sample of `part` takes.
    fn cost(&self, part: Part) -> f64;

    /// Whether a sample of `part` takes one term of a sum, by its [pick](crate::Sample::pick).
    fn picks(&self, part: Part) -> bool;

    /// Writes into an empty `ledger` what each sample of the `batch` is worth, in their order. For an
    /// emission that is its [real terms](crate::Sample::real) and [limits](crate::Sample::limits).
    fn weigh(
        &self,
        engine: &Engine,
        part: Part,
        batch: &Batch,
        scratch: &mut Self::Scratch,
        ledger: &mut Ledger,
    ) -> Result<(), Self::Error>;
}

/// Cuts, scales and observables.
pub trait Observer: Sync {
    /// The memory in which one thread works.
    type Scratch: Default + Send;
    /// Why an event cannot be measured.
    type Error;

    /// About how many microseconds an event takes.
    fn cost(&self) -> f64;

    /// Gives `events` their `entries`, which have been cleared. An event counts if it has any.
    /// Those that are zero in `live` may be left without.
    fn measure(
        &self,
        events: &[Partons],
        live: &[Pack],
        scratch: &mut Self::Scratch,
        entries: &mut Entries,
    ) -> Result<(), Self::Error>;
}

/// Takes weighted events: histograms, event files and grids.
pub trait Sink<E> {
    /// Takes one sample.
    fn fill(&mut self, group: Group<'_>) -> Result<(), E>;
}

/// A process with its analysis.
pub struct Sampler<'a, A, O> {
    /// Its integrals.
    pub engine: &'a Engine,
    /// The phase space of its jets.
    pub space: &'a PhaseSpace,
    /// Its matrix elements.
    pub amplitudes: &'a A,
    /// Its analysis.
    pub observer: &'a O,
}

/// The memory in which one thread samples.
pub struct Workspace<A: Amplitudes, O: Observer> {
    batch: Batch,
    ledger: Ledger,
    amplitudes: A::Scratch,
    observer: O::Scratch,
}

impl<A: Amplitudes, O: Observer> Default for Workspace<A, O> {
    fn default() -> Self {
        let (batch, ledger, amplitudes, observer) = Default::default();
        Self { batch, ledger, amplitudes, observer }
    }
}

impl<A: Amplitudes, O: Observer> Workspace<A, O> {
    /// The weights of a `part` at [fixed jets](Engine::at_jets). Unless it `is_whole`, a dear sum of
    /// terms is sampled.
    pub fn at_jets(
        &mut self,
        (engine, amplitudes): (&Engine, &A),
        (part, is_whole): (Part, bool),
        points: &[(&Event, [f64; 5])],
    ) -> Result<&Ledger, A::Error> {
        engine.at_jets(part, points, &mut self.batch);
        self.batch.is_whole = is_whole;
        self.ledger.clear();
        amplitudes.weigh(engine, part, &self.batch, &mut self.amplitudes, &mut self.ledger)?;
        Ok(&self.ledger)
    }
}

impl<A: Amplitudes, O: Observer<Error = A::Error>> Sampler<'_, A, O> {
    /// The coordinates and the costs of a `part`.
    pub fn describe(&self, part: Part) -> triskelia_sampling::Part {
        let (partons, own) = (self.engine.layout.partons() as f64, self.engine.dimensions(part));
        let emission = 0.002 * partons * partons;
        let (measured, sample) = match part.piece() {
            Some(piece) if piece.has_partons() => {
                (piece.sides() as f64 * (emission + self.observer.cost()), 0.0)
            }
            _ => (0.0, emission * f64::from(own > 0)),
        };
        triskelia_sampling::Part {
            dimensions: self.space.dimensions() + usize::from(self.amplitudes.picks(part)) + own,
            event_cost: self.space.cost() + self.observer.cost() + measured,
            sample_cost: sample + self.amplitudes.cost(part),
        }
    }

    /// Gives `sink` the groups of a `part` at these `points`. Unless it `is_whole`, a dear sum of
    /// terms is sampled.
    pub fn sample(
        &self,
        (part, is_whole): (Part, bool),
        points: &Points,
        workspace: &mut Workspace<A, O>,
        sink: &mut impl Sink<A::Error>,
    ) -> Result<(), A::Error> {
        let (Workspace { batch, ledger, amplitudes, observer }, engine) = (workspace, self.engine);
        let picks = self.amplitudes.picks(part);
        engine.place(self.space, (part, picks), points, batch);
        let mut measure = |batch: &mut Batch, source| {
            let (packs, mut live) = (batch.packs(), [ONE; BATCH / WIDTH]);
            let (events, at) = match source {
                Source::Jets => (&batch.jets, 0),
                Source::Partons(side) => (&batch.partons[side], 1 + side),
            };
            for (live, sample) in live.iter_mut().zip(&batch.samples[..packs]) {
                *live = if at == 0 { sample.density } else { sample.real[at - 1] };
            }
            batch.entries[at].clear(packs);
            match packs {
                0 => Ok(()),
                _ => self.observer.measure(
                    &events[..packs],
                    &live[..packs],
                    observer,
                    &mut batch.entries[at],
                ),
            }
        };
        measure(batch, Source::Jets)?;
        let differing = part.piece().filter(|piece| piece.has_partons());
        if differing.is_none() {
            batch.drop_unseen(engine);
        }
        engine.emit(part, batch);
        if let Some(piece) = differing {
            (0..piece.sides()).try_for_each(|side| measure(batch, Source::Partons(side)))?;
            engine.select(piece, picks && self.amplitudes.cost(part) > 2.0, batch);
        }
        batch.is_whole = is_whole;
        ledger.clear();
        if batch.packs() > 0 {
            self.amplitudes.weigh(engine, part, batch, amplitudes, ledger)?;
        }
        ledger.groups().try_for_each(|entries| sink.fill(Group { batch, ledger, entries }))
    }
}

impl Engine {
    /// Starts a `batch` with the jets at `points`. After theirs come the coordinates of the pick,
    /// if there is one, and of the emission.
    fn place(
        &self,
        space: &PhaseSpace,
        (part, picks): (Part, bool),
        points: &Points,
        batch: &mut Batch,
    ) {
        let (own, piece) = (space.dimensions(), part.piece());
        batch.begin(points.events(), piece);
        let mut u = Vec::with_capacity(points.dimensions() + 4);
        for pack in 0..points.packs() {
            let (jets, sample) = (&mut batch.jets[pack], &mut batch.samples[pack]);
            u.clear();
            u.extend((0..points.dimensions()).map(|at| points.row(at)[pack]));
            u.resize(own + 5, all(0.5));
            let density = space.generate(&u[..own], !piece.is_some_and(Piece::has_partons), jets);
            (sample.density, sample.pick) = (density * points.jacobians()[pack], u[own]);
            sample.u.copy_from_slice(&u[own + usize::from(picks)..][..4]);
            self.cut_jets(part, jets, sample);
        }
    }
}

impl Batch {
    fn drop_unseen(&mut self, engine: &Engine) {
        for pack in 0..self.packs() {
            let density = &mut self.samples[pack].density;
            *density = masked(self.entries[0].size(pack), *density);
        }
        self.compact(&engine.layout);
    }
}

impl PhaseSpace {
    /// Lowers its resolution to that of the softest jets that count. It gives the least ρ of those,
    /// or 0 if it finds none, and some of them.
    pub fn focus<O: Observer>(&mut self, observer: &O) -> Result<(f64, Vec<Event>), O::Error> {
        let (layout, first, mut random) = (self.layout, self.resolution, Random::new(0));
        let (mut scratch, mut entries, mut counting) =
            (Default::default(), Entries::default(), Vec::new());
        let mut least = f64::INFINITY;
        for _ in 0..8 {
            let (events, densities): (Vec<_>, Vec<_>) =
                (0..128).map(|_| self.draw(&mut random)).unzip();
            entries.clear(events.len());
            observer.measure(&events, &densities, &mut scratch, &mut entries)?;
            counting.clear();
            least = f64::INFINITY;
            for (pack, (jets, density)) in events.iter().zip(densities).enumerate() {
                let (density, own) =
                    (masked(entries.size(pack), density), jets.resolution(layout.beams()));
                for n in (0..WIDTH).filter(|&n| density.0[n] > 0.0) {
                    counting.push(jets.event(&layout, n));
                    least = least.min(own.0[n]);
                }
            }
            match least {
                _ if counting.is_empty() => self.resolution /= 10.0,
                _ if least < 0.3 * self.resolution => {
                    self.resolution = (1.5 * least).max(0.03 * self.resolution);
                }
                _ => break,
            }
        }
        if counting.is_empty() {
            self.resolution = first;
        }
        Ok((if counting.is_empty() { 0.0 } else { least }, counting))
    }
}
