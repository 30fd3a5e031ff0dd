//! Running a schedule on the events that are in its memory.

mod legs;
mod memory;
mod squares;
mod vertices;

use memory::set;
pub(crate) use memory::{Cell, LANES};
use triskelia_numbers::{Float, Kernel};

use crate::Number;
use crate::schedule::{Operation, Schedule, Term};

/// One pass, from the momenta to the results.
pub(crate) struct Run<'a> {
    pub(crate) schedule: &'a Schedule,
    pub(crate) memory: &'a mut [Cell],
}

impl Kernel for Run<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Float>(self) {
        self.steps::<V>();
    }
}

/// The terms that are still to come.
struct Terms<'a>(&'a [Term]);

impl<'a> Terms<'a> {
    #[inline(always)]
    fn list(&mut self, count: u8) -> &'a [Term] {
        let list;
        (list, self.0) = self.0.split_at(usize::from(count));
        list
    }

    #[inline(always)]
    fn pair(&mut self, counts: &[u8]) -> vertices::Pair<'a> {
        [self.list(counts[0]), self.list(counts[1])]
    }
}

impl Run<'_> {
    #[inline(always)]
    pub(crate) fn steps<T: Number>(self) {
        let Self { schedule, memory } = self;
        legs::waves::<T>(schedule, memory);
        legs::propagators::<T>(schedule, memory);
        for cell in &mut memory[schedule.sums..schedule.results] {
            T::constant(0.0).write(&mut cell.0);
        }
        let (states, colours) = (schedule.shape.source.states(), schedule.colours as u32);
        let mut terms = Terms(&schedule.terms);
        for step in &schedule.steps {
            let (pair, to) = (terms.pair(&step.counts), step.out[0].unwrap_or(0));
            match step.operation {
                Operation::Column { propagator } => {
                    set(memory, to, vertices::column::<T>(memory, pair, propagator).0);
                }
                Operation::Row { propagator } => {
                    set(memory, to, vertices::row::<T>(memory, pair, propagator).0);
                }
                Operation::Gluon { propagator } => {
                    let (quarks, wedges) =
                        (terms.pair(&step.counts[2..]), terms.list(step.counts[4]));
                    vertices::gluon::<T>(memory, [pair, quarks], wedges, propagator, step.out);
                }
                Operation::AddVectors => set(memory, to, vertices::add::<T, 4>(memory, pair)),
                Operation::AddStrengths => set(memory, to, vertices::add::<T, 3>(memory, pair)),
                Operation::Dot => set(memory, to, [vertices::dots::<T>(memory, pair)]),
                Operation::Bracket => set(memory, to, [vertices::brackets::<T>(memory, pair)]),
                Operation::Vectors => set(memory, to, [vertices::vectors::<T>(memory, pair)]),
                Operation::Strengths => {
                    let mirror = vertices::strengths::<T>(memory, terms.pair(&step.counts[2..]));
                    set(memory, to, [vertices::strengths::<T>(memory, pair) + mirror.conj()]);
                }
                Operation::Current => {
                    let current = vertices::outer::<T>(memory, pair);
                    if states == 4 {
                        set(memory, to, vertices::components(current));
                    } else {
                        let lepton = usize::from(schedule.shape.partons);
                        set(memory, to, vertices::with_leptons(memory, current, lepton));
                    }
                }
                Operation::Transform { matrix, from } => {
                    let matrix = &schedule.matrices[matrix as usize];
                    match states {
                        1 => squares::transform::<T, 1>(memory, matrix, from, to),
                        2 => squares::transform::<T, 2>(memory, matrix, from, to),
                        _ => squares::transform::<T, 4>(memory, matrix, from, to),
                    }
                }
                Operation::Overlap { left, right } => match states {
                    1 => squares::overlap::<T, 1>(memory, [left, right], colours, to),
                    2 => squares::overlap::<T, 2>(memory, [left, right], colours, to),
                    _ => squares::overlap::<T, 4>(memory, [left, right], colours, to),
                },
            }
        }
        squares::weigh::<T>(schedule, memory);
    }
}
