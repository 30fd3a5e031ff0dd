//! The colour-ordered currents, each made once.
//!
//! They solve the field equations with Π = P + A acting by commutators, so every vertex is
//! antisymmetric and no i appears. By the Bianchi identity, the gluon's equation needs only the
//! self-dual half f of the field strength, and then has no quartic vertex. Summing over the cuts of
//! a word into X and Y, in the notation of [`crate::weyl`]:
//!
//! ```text
//! P̄ ψ = Σ (Ā_Y ψ_X − Ā_X ψ_Y)            χ P̄ = Σ (χ_X Ā_Y − χ_Y Ā_X)
//! S = Σ (f_Y A_X − f_X A_Y + ψ_Y χ_X − ψ_X χ_Y)
//! P² A = S + Σ (A_X ∧ A_Y) P             P² f = P ∧ S
//! ```

use rustc_hash::FxHashMap;

use super::draft::{Draft, Lists, Value, WEDGES};
use super::{Operation, PROPAGATOR, Propagator, Purpose, leg};
use crate::shape::{Component, MOST_PARTONS, Shape, Source};

const SPINOR: u32 = 4;
const VECTOR: u32 = 8;
const STRENGTH: u32 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Column,
    Row,
    Gluon,
}

/// The current of some legs in some order.
#[derive(Clone, Copy)]
pub(super) struct Current {
    pub(super) kind: Kind,
    /// Its spinor or its vector.
    pub(super) value: Value,
    /// A gluon's field strength, which vanishes if all its legs are gluons of positive helicity.
    pub(super) strength: Option<Value>,
    /// Whether it is minus those values.
    pub(super) is_negated: bool,
}

/// The lines and the helicities of the legs.
#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub(super) component: &'a Component,
    /// A bit for each leg of positive helicity.
    pub(super) helicities: u8,
}

impl State<'_> {
    pub(super) fn is_positive(self, leg: u8) -> bool {
        self.helicities >> leg & 1 == 1
    }
}

/// Each leg of a word with its helicity, and with its partner if that is in the word too.
type Key = [u8; MOST_PARTONS];

/// The currents that have been asked for.
pub(super) struct Currents {
    shape: Shape,
    purpose: Purpose,
    first_propagator: usize,
    known: FxHashMap<Key, Option<Current>>,
    pub(super) propagators: Vec<Propagator>,
    pub(super) draft: Draft,
}

/// Adds a term to the first or, if it is to be subtracted, the second of a pair of lists.
pub(super) fn add_term(pair: &mut [Vec<[Value; 2]>], is_negated: bool, term: [Value; 2]) {
    pair[usize::from(is_negated)].push(term);
}

impl Currents {
    pub(super) fn new(shape: Shape, purpose: Purpose, first_propagator: usize) -> Self {
        let (known, propagators, draft) = Default::default();
        Self { shape, purpose, first_propagator, known, propagators, draft }
    }

    /// The current of `word`, or `None` if it has no planar diagram.
    pub(super) fn get(&mut self, state: State<'_>, word: &[u8]) -> Option<Current> {
        if word[0] > word[word.len() - 1] {
            let reversed: Vec<u8> = word.iter().rev().copied().collect();
            let current = self.get(state, &reversed)?;
            let is_negated = current.is_negated ^ word.len().is_multiple_of(2);
            return Some(Current { is_negated, ..current });
        }
        let (mut key, mut open) = ([u8::MAX; MOST_PARTONS], 0);
        for (entry, &leg) in key.iter_mut().zip(word) {
            *entry = leg | u8::from(state.is_positive(leg)) << 3;
            match state.component.partner(leg) {
                _ if self.shape.is_gluon(leg) => {}
                partner if word.contains(&partner) => *entry |= (partner + 1) << 4,
                _ => open += 1,
            }
        }
        if open > 1 {
            return None;
        }
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let current = match *word {
            [leg] => Some(self.external(leg, state.is_positive(leg))),
            _ => self.by_shuffles(state, word).or_else(|| self.by_vertices(state, word)),
        };
        self.known.insert(key, current);
        current
    }

    /// The currents of the two parts, at each cut of `word` that has both.
    pub(super) fn cuts(&mut self, state: State<'_>, word: &[u8]) -> Vec<[Current; 2]> {
        (1..word.len())
            .filter_map(|cut| {
                Some([self.get(state, &word[..cut])?, self.get(state, &word[cut..])?])
            })
            .collect()
    }

    fn external(&mut self, leg: u8, is_positive: bool) -> Current {
        let mut value = |cells: [usize; 2]| {
            self.draft.fixed(leg::start(usize::from(leg)) + cells[usize::from(is_positive)])
        };
        let (kind, value, strength) = if self.shape.is_gluon(leg) {
            let has_strength = !is_positive || self.purpose == Purpose::Polarise;
            (Kind::Gluon, value(leg::VECTORS), has_strength.then(|| value(leg::STRENGTHS)))
        } else {
            (if is_positive { Kind::Row } else { Kind::Column }, value(leg::SPINORS), None)
        };
        Current { kind, value, strength, is_negated: false }
    }

    /// Kleiss and Kuijf's relation, for gluons of which the least is second from an end:
    /// J(a, 1, β) is minus the sum of the J(1, …) that have a anywhere in β.
    fn by_shuffles(&mut self, state: State<'_>, word: &[u8]) -> Option<Current> {
        let least = *word.iter().min()?;
        if !self.shape.is_gluon(least) || word[0] == least {
            return None;
        }
        let mut word = word.to_vec();
        let is_reversed = word[1] != least;
        if is_reversed {
            word.reverse();
        }
        if word[1] != least {
            return None;
        }
        let is_negated = !(is_reversed && word.len().is_multiple_of(2));
        let (mut vectors, mut strengths) = (Lists::default(), Lists::default());
        for place in 1..word.len() {
            word.swap(place - 1, place);
            let part = self.get(state, &word)?;
            add_term(&mut vectors, part.is_negated, [part.value; 2]);
            if let Some(strength) = part.strength {
                add_term(&mut strengths, part.is_negated, [strength; 2]);
            }
        }
        let value = self.draft.temporary(VECTOR);
        let strength = strengths.iter().flatten().next().map(|_| self.draft.temporary(STRENGTH));
        self.draft.push(Operation::AddVectors, vectors, [Some(value), None]);
        self.draft.push(Operation::AddStrengths, strengths, [strength, None]);
        Some(Current { kind: Kind::Gluon, value, strength, is_negated })
    }

    fn by_vertices(&mut self, state: State<'_>, word: &[u8]) -> Option<Current> {
        let (mut lists, mut kind) = (Lists::default(), None);
        for [x, y] in self.cuts(state, word) {
            let is_negated = x.is_negated ^ y.is_negated;
            kind = Some(match (x.kind, y.kind) {
                (Kind::Gluon, Kind::Gluon) => {
                    for (turning, turned, is_negated) in [(y, x, is_negated), (x, y, !is_negated)] {
                        if let Some(strength) = turning.strength {
                            add_term(&mut lists, is_negated, [strength, turned.value]);
                        }
                    }
                    lists[WEDGES].push(if is_negated {
                        [y.value, x.value]
                    } else {
                        [x.value, y.value]
                    });
                    Kind::Gluon
                }
                (fermion, Kind::Gluon) => {
                    add_term(&mut lists, is_negated, [x.value, y.value]);
                    fermion
                }
                (Kind::Gluon, fermion) => {
                    add_term(&mut lists, !is_negated, [y.value, x.value]);
                    fermion
                }
                _ => {
                    add_outer(&mut lists[2..], [x, y], x.kind == Kind::Column);
                    Kind::Gluon
                }
            });
        }
        let kind = kind?;
        let is_amputated = self.is_amputated(word);
        let propagator = self.propagator(word);
        let value = self.draft.temporary(if kind == Kind::Gluon { VECTOR } else { SPINOR });
        let has_source = lists[..WEDGES].iter().any(|list| !list.is_empty());
        let strength = (kind == Kind::Gluon && has_source).then(|| self.draft.temporary(STRENGTH));
        if is_amputated && self.purpose != Purpose::Polarise {
            // They multiply the last gluon's field strength, and its helicity is positive.
            lists[WEDGES].clear();
        }
        let operation = match (kind, (!is_amputated).then_some(propagator)) {
            (Kind::Column, propagator) => Operation::Column { propagator },
            (Kind::Row, propagator) => Operation::Row { propagator },
            (Kind::Gluon, _) => Operation::Gluon { propagator },
        };
        self.draft.push(operation, lists, [Some(value), strength]);
        Some(Current { kind, value, strength, is_negated: false })
    }

    /// Whether the current's own leg is on shell.
    fn is_amputated(&self, word: &[u8]) -> bool {
        self.shape.source == Source::None && word.len() + 1 == usize::from(self.shape.partons)
    }

    /// The cell of a word's propagator. It is made of the fewer legs, so that a small invariant is
    /// no difference of large ones.
    fn propagator(&mut self, word: &[u8]) -> u32 {
        let legs = word.iter().fold(0, |legs, leg| legs | 1 << leg);
        let is_reversed =
            self.shape.source == Source::None && 2 * word.len() > usize::from(self.shape.partons);
        let all = u8::MAX >> (8 - self.shape.partons);
        let propagator =
            Propagator { legs: if is_reversed { all ^ legs } else { legs }, is_reversed };
        let index = self.propagators.iter().position(|known| *known == propagator);
        let index = index.unwrap_or_else(|| {
            self.propagators.push(propagator);
            self.propagators.len() - 1
        });
        (self.first_propagator + PROPAGATOR * index) as u32
    }
}

/// Adds ψ χ, or subtracts it, for a row and a column in either order.
pub(super) fn add_outer(pair: &mut [Vec<[Value; 2]>], [x, y]: [Current; 2], is_negated: bool) {
    let term = if x.kind == Kind::Column { [x.value, y.value] } else { [y.value, x.value] };
    add_term(pair, is_negated ^ x.is_negated ^ y.is_negated, term);
}
