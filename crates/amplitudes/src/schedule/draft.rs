//! Steps on named values, and giving those values as few cells as will do.

use super::{LISTS, Operation, Step, Term};

/// The name of a spinor, a vector, a field strength or a list of amplitudes.
pub(super) type Value = u32;

/// The lists of a step's terms.
pub(super) type Lists = [Vec<[Value; 2]>; LISTS];

/// The list of a gluon's step that only its vector needs.
pub(super) const WEDGES: usize = 4;

#[derive(Clone, Copy)]
enum Place {
    At(u32),
    /// Any this many cells, for as long as it is needed.
    Needs(u32),
}

/// Steps in the order in which they will run.
#[derive(Default)]
pub(super) struct Draft {
    places: Vec<Place>,
    steps: Vec<(Operation, Lists, [Option<Value>; 2])>,
}

impl Draft {
    fn value(&mut self, place: Place) -> Value {
        self.places.push(place);
        self.places.len() as Value - 1
    }

    /// What starts at `cell`. A step that writes it is always kept.
    pub(super) fn fixed(&mut self, cell: usize) -> Value {
        self.value(Place::At(cell as u32))
    }

    /// A value of so many cells, which is computed only if another step needs it.
    pub(super) fn temporary(&mut self, cells: u32) -> Value {
        self.value(Place::Needs(cells))
    }

    pub(super) fn push(&mut self, operation: Operation, lists: Lists, out: [Option<Value>; 2]) {
        self.steps.push((operation, lists, out));
    }

    /// Drops what nothing needs, and gives the last step that reads each value.
    fn prune(&mut self) -> Vec<Option<usize>> {
        let mut last_use = vec![None; self.places.len()];
        for (index, (_, lists, out)) in self.steps.iter_mut().enumerate().rev() {
            *out = out.map(|value| {
                value.filter(|&value| {
                    matches!(self.places[value as usize], Place::At(_))
                        || last_use[value as usize].is_some()
                })
            });
            match out {
                [None, None] => *lists = Lists::default(),
                [None, Some(_)] => lists[WEDGES].clear(),
                [Some(_), _] => {}
            }
            for &value in lists.iter().flatten().flatten() {
                last_use[value as usize].get_or_insert(index);
            }
        }
        last_use
    }

    /// The steps and their terms, with the temporary values in the cells from `cells` on, which
    /// grows by as many as they take. A step may write over what it has read.
    pub(super) fn finish(mut self, cells: &mut usize) -> (Vec<Step>, Vec<Term>) {
        let mut last_use = self.prune();
        let mut starts: Vec<u32> = (self.places.iter())
            .map(|place| if let Place::At(cell) = place { *cell } else { 0 })
            .collect();
        let mut free: [Vec<u32>; 9] = Default::default();
        let (mut steps, mut terms) = (Vec::new(), Vec::new());
        for (index, (operation, lists, out)) in self.steps.into_iter().enumerate() {
            if out == [None, None] {
                continue;
            }
            terms.extend(lists.iter().flatten().map(|term| term.map(|v| starts[v as usize])));
            for value in lists.iter().flatten().flatten().map(|&value| value as usize) {
                if let Place::Needs(size) = self.places[value]
                    && last_use[value].take_if(|last| *last == index).is_some()
                {
                    free[size as usize].push(starts[value]);
                }
            }
            for value in out.into_iter().flatten().map(|value| value as usize) {
                if let Place::Needs(size) = self.places[value] {
                    starts[value] = free[size as usize].pop().unwrap_or_else(|| {
                        *cells += size as usize;
                        *cells as u32 - size
                    });
                }
            }
            let out = out.map(|value| value.map(|value| starts[value as usize]));
            steps.push(Step { operation, counts: lists.map(|list| list.len() as u8), out });
        }
        (steps, terms)
    }
}
