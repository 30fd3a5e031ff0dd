//! Gathers the trees that a batch needs, so that each is computed for many events at once.

use triskelia_amplitudes::{Library, Polarisation, Scratch, Tree};
use triskelia_engine::{Event, Layout, Orders};

use super::terms::Wiring;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// |M|².
    Square,
    /// That and each ⟨T_l·T_m⟩.
    Colours,
    /// |M·n|² for one gluon.
    Spin,
}

#[derive(Default)]
struct Queue {
    momenta: Vec<[f64; 4]>,
    polarisations: Vec<Polarisation>,
    values: Vec<f64>,
}

/// The memory for requests: a queue of each kind for each tree.
#[derive(Default)]
pub(super) struct Queues {
    queues: Vec<[Queue; 3]>,
    cursors: Vec<[usize; 3]>,
    scratch: Scratch,
}

pub(super) struct Requests<'a> {
    memory: &'a mut Queues,
    library: &'a Library,
    layout: &'a Layout,
}

/// The values, to be taken in the order in which they were asked for.
pub(super) struct Answers<'a> {
    queues: &'a [[Queue; 3]],
    cursors: &'a mut [[usize; 3]],
    library: &'a Library,
}

/// Every variant of one tree at one event.
#[derive(Clone, Copy)]
pub(super) struct Answer<'a> {
    values: &'a [f64],
    /// The values of each variant.
    width: usize,
}

impl Wanted {
    fn width(self, tree: &Tree) -> usize {
        if self == Self::Colours { tree.correlations() } else { 1 }
    }
}

impl Queues {
    pub(super) fn open<'a>(&'a mut self, library: &'a Library, layout: &'a Layout) -> Requests<'a> {
        self.queues.resize_with(library.trees().len(), Default::default);
        for queue in self.queues.iter_mut().flatten() {
            queue.momenta.clear();
            queue.polarisations.clear();
        }
        self.cursors.clear();
        self.cursors.resize(self.queues.len(), [0; 3]);
        Requests { memory: self, library, layout }
    }
}

impl<'a> Requests<'a> {
    pub(super) fn ask(&mut self, wanted: Wanted, wiring: &Wiring, event: &Event) {
        let outgoing = |&leg: &u8| {
            let momentum = event.legs[usize::from(leg)];
            if usize::from(leg) < self.layout.incoming { (-momentum).0 } else { momentum.0 }
        };
        let legs = &wiring.legs[..self.library.tree(wiring.tree).legs()];
        self.memory.queues[wiring.tree][wanted as usize].momenta.extend(legs.iter().map(outgoing));
    }

    /// Asks for the gluon on the event's `leg` to be polarised along `direction`.
    pub(super) fn ask_for_spin(
        &mut self,
        wiring: &Wiring,
        event: &Event,
        leg: usize,
        direction: [f64; 4],
    ) {
        self.ask(Wanted::Spin, wiring, event);
        let leg = wiring.legs.iter().position(|&own| usize::from(own) == leg);
        let polarisation =
            Polarisation { leg: leg.expect("a tree has every leg"), vector: direction };
        self.memory.queues[wiring.tree][Wanted::Spin as usize].polarisations.push(polarisation);
    }

    pub(super) fn evaluate(self) -> Answers<'a> {
        let Self { memory: Queues { queues, cursors, scratch }, library, .. } = self;
        for (tree, queues) in library.trees().iter().zip(queues.iter_mut()) {
            let kinds = [Wanted::Square, Wanted::Colours, Wanted::Spin];
            for (wanted, Queue { momenta, polarisations, values }) in kinds.into_iter().zip(queues)
            {
                values.resize(
                    momenta.len() / tree.legs() * tree.variants() * wanted.width(tree),
                    0.0,
                );
                match wanted {
                    _ if momenta.is_empty() => {}
                    Wanted::Square => tree.evaluate(momenta, scratch, values),
                    Wanted::Colours => tree.correlate(momenta, scratch, values),
                    Wanted::Spin => tree.polarise(momenta, polarisations, scratch, values),
                }
            }
        }
        Answers { queues, cursors, library }
    }
}

impl<'a> Answers<'a> {
    pub(super) fn next(&mut self, wanted: Wanted, wiring: &Wiring) -> Answer<'a> {
        let (tree, cursor) =
            (self.library.tree(wiring.tree), &mut self.cursors[wiring.tree][wanted as usize]);
        let (width, start) = (wanted.width(tree), *cursor);
        *cursor += width * tree.variants();
        let values = &self.queues[wiring.tree][wanted as usize].values[start..*cursor];
        Answer { values, width }
    }
}

impl Answer<'_> {
    pub(super) fn square(&self, variant: usize) -> f64 {
        self.values[variant * self.width]
    }

    /// The sum of the values of a variant, each times its coefficient.
    pub(super) fn contracted(&self, variant: usize, coefficients: &[Orders]) -> Orders {
        let terms = coefficients.iter().zip(&self.values[variant * self.width..]);
        terms.fold(Orders::ZERO, |sum, (coefficient, &value)| sum + *coefficient * value)
    }
}
