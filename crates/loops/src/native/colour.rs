//! Colour factors in the basis of traces and open strings, with tr TᵃTᵇ = δᵃᵇ.
//!
//! A basis element is a permutation of slots. The quark lines have the first slots and the gluons
//! the next. A string runs from the ψ̄ of one slot, through gluons, to the ψ of a slot.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_amplitudes::colour_loops;

/// The number of colours.
pub(super) const N: f64 = 3.0;

/// Components are multiplied by this, which makes them whole numbers at every precision.
pub(super) const SCALE: f64 = N * N * N * N;

/// What follows each slot.
pub(super) type Order = [u8; 8];

/// The two slots that stand for the ends of a loop that is cut open.
const CUTS: [u8; 2] = [6, 7];

/// An end that does not exist, or either end of the unit matrix.
const NONE: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Term {
    factor: f64,
    /// The power of 1/N.
    power: u8,
    first: u8,
    last: u8,
    next: Order,
}

impl Term {
    fn link(&mut self, from: u8, to: u8) {
        self.next[usize::from(from)] = to;
    }

    /// The product without a contraction. It has the first end of `self` and the last of `other`.
    fn beside(self, other: Self) -> Self {
        let next = std::array::from_fn(|slot| self.next[slot].min(other.next[slot]));
        let (factor, power) = (self.factor * other.factor, self.power + other.power);
        Self { factor, power, first: self.first, last: other.last, next }
    }

    fn times(self, other: Self) -> Self {
        let mut product = self.beside(other);
        if self.last == NONE {
            product.first = other.first;
        } else if other.first == NONE {
            product.last = self.last;
        } else {
            product.link(self.last, other.first);
        }
        product
    }
}

/// Takes `slot` out of its cycle, and gives the trace of the unit matrix if that leaves nothing.
fn remove(next: &mut Order, slot: u8) -> f64 {
    let after = std::mem::replace(&mut next[usize::from(slot)], NONE);
    if let Some(before) = next.iter_mut().find(|next| **next == slot) {
        *before = after;
    }
    if after == slot { N } else { 1.0 }
}

/// The colour of a current: a matrix for a gluon, a column for a ψ, and a row for a ψ̄.
#[derive(Clone)]
pub(super) struct Colour(Vec<Term>);

impl Colour {
    fn ends(first: u8, last: u8) -> Self {
        Self(vec![Term { factor: 1.0, power: 0, first, last, next: [NONE; 8] }])
    }

    pub(super) fn unit() -> Self {
        Self::ends(NONE, NONE)
    }

    pub(super) fn gluon(slot: usize) -> Self {
        Self::ends(slot as u8, slot as u8)
    }

    pub(super) fn spinor(slot: usize, is_barred: bool) -> Self {
        if is_barred { Self::ends(NONE, slot as u8) } else { Self::ends(slot as u8, NONE) }
    }

    /// A quark where a loop is cut open.
    pub(super) fn cut_spinor(is_barred: bool) -> Self {
        Self::spinor(CUTS[0].into(), is_barred)
    }

    /// A gluon where a loop is cut open.
    pub(super) fn cut_gluon() -> Self {
        Self::ends(CUTS[0], CUTS[1])
    }

    fn pairs<const M: usize>(&self, other: &Self, join: impl Fn(Term, Term) -> [Term; M]) -> Self {
        Self(self.0.iter().cartesian_product(&other.0).flat_map(|(&a, &b)| join(a, b)).collect())
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        self.pairs(other, |a, b| [a.times(b)])
    }

    pub(super) fn commutator(&self, other: &Self) -> Self {
        self.pairs(other, |a, b| [a.times(b), Term { factor: -b.factor, ..b }.times(a)])
    }

    /// The quark after it has met the gluon `matrix`.
    pub(super) fn after(&self, matrix: &Self, is_barred: bool) -> Self {
        if is_barred { self.times(matrix) } else { matrix.times(self) }
    }

    /// Tᵃ (ψ̄ Tᵃ ψ), by Fierz's identity.
    pub(super) fn of_line(row: &Self, column: &Self) -> Self {
        row.pairs(column, |row, column| {
            let singlet = Term { factor: -row.factor, power: row.power + 1, ..row }.times(column);
            [column.beside(row), singlet]
        })
    }

    /// Joins the ends of a matrix, none of whose terms is the unit.
    pub(super) fn trace(mut self) -> Self {
        self.0.iter_mut().for_each(|term| term.link(term.last, term.first));
        self
    }

    /// Joins the ends of a loop to the places where it was cut.
    pub(super) fn closed(mut self) -> Self {
        for term in &mut self.0 {
            let is_gluon = term.first != NONE && term.last != NONE;
            if term.first != NONE {
                term.link(CUTS[0], term.first);
            }
            if term.last != NONE {
                term.link(term.last, CUTS[usize::from(is_gluon)]);
            }
            for cut in CUTS {
                term.factor *= remove(&mut term.next, cut);
            }
        }
        self
    }

    /// `self + factor · other`.
    pub(super) fn plus(mut self, factor: f64, other: Self) -> Self {
        self.0.extend(other.0.iter().map(|&term| Term { factor: factor * term.factor, ..term }));
        self
    }
}

/// The components that are not zero, each with its place in the basis and times [`SCALE`].
pub(super) type Components = Vec<(usize, i64)>;

/// The basis for some quark lines and gluons.
pub(super) struct Basis {
    orders: Vec<Order>,
    places: FxHashMap<Order, usize>,
    /// The scalar products, row by row.
    pub(super) products: Vec<f64>,
}

impl Basis {
    pub(super) fn new(lines: usize, gluons: usize) -> Self {
        let slots = (lines + gluons) as u8;
        let orders: Vec<Order> = (0..slots)
            .permutations(slots.into())
            .filter(|next| (lines..next.len()).all(|slot| usize::from(next[slot]) != slot))
            .map(|next| std::array::from_fn(|slot| next.get(slot).copied().unwrap_or(NONE)))
            .collect();
        let places = orders.iter().copied().zip(0..).collect();
        let product = |(&a, &b): (&Order, &Order)| scalar_product(a, b, lines as u8, slots);
        let products = orders.iter().cartesian_product(&orders).map(product).collect();
        Self { orders, places, products }
    }

    pub(super) fn len(&self) -> usize {
        self.orders.len()
    }

    /// The components of a colour without ends. A trace of one gluon vanishes.
    pub(super) fn components(&self, colour: &Colour) -> Components {
        let mut all = vec![0; self.len()];
        for term in &colour.0 {
            if let Some(&place) = self.places.get(&term.next) {
                all[place] += (term.factor * SCALE) as i64 / (N as i64).pow(term.power.into());
            }
        }
        all.into_iter().enumerate().filter(|&(_, component)| component != 0).collect()
    }

    /// Where each element goes if line i gets the ψ of `columns[i]` and the ψ̄ of `rows[i]`.
    pub(super) fn relabelled(&self, columns: &[usize], rows: &[usize]) -> Vec<usize> {
        let place = |order: &Order| {
            let mut next = [NONE; 8];
            for (from, &to) in order.iter().enumerate() {
                next[rows.get(from).copied().unwrap_or(from)] =
                    columns.get(usize::from(to)).map_or(to, |&column| column as u8);
            }
            self.places[&next]
        };
        self.orders.iter().map(place).collect()
    }
}

/// The sum over colours. Each gluon from the slot `gluon` on is that of U(N), less that of U(1).
fn scalar_product(mut a: Order, mut b: Order, gluon: u8, slots: u8) -> f64 {
    if gluon < slots {
        let with = scalar_product(a, b, gluon + 1, slots);
        let traces = remove(&mut a, gluon) * remove(&mut b, gluon);
        return with - traces * scalar_product(a, b, gluon + 1, slots) / N;
    }
    (N as u32).pow(colour_loops(&a, &b).into()).into()
}
