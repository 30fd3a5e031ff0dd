//! The trees that can hang on a loop, for quark lines that all have different flavours.
//!
//! Leg 2i is the ψ of line i and leg 2i + 1 its ψ̄. The gluons follow, and then the boson. A tree
//! is the sum of all diagrams that have the same legs and the same cubic colour factor.

use rustc_hash::FxHashMap;

use super::colour::{Basis, Colour, Components};
use super::point::Legs;

/// The leg that closes the Born amplitude: the first ψ̄, or else a gluon.
pub(super) const ROOT: usize = 1;

/// How the colourless boson is attached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Attachment {
    /// There is none.
    None,
    /// It is a vector on line 0.
    Vector,
    /// It is a scalar on line 0.
    Scalar,
    /// It is a vector on a closed quark loop.
    Loop,
}

/// All that the diagrams depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub(super) lines: usize,
    pub(super) gluons: usize,
    pub(super) attachment: Attachment,
}

impl Shape {
    pub(super) fn partons(self) -> usize {
        2 * self.lines + self.gluons
    }

    pub(super) fn has_boson(self) -> bool {
        self.attachment != Attachment::None
    }

    pub(super) fn legs(self) -> usize {
        self.partons() + usize::from(self.has_boson())
    }

    pub(super) fn all(self) -> Legs {
        (1 << self.legs()) - 1
    }

    /// Whether the square of the momentum of `legs` is always zero.
    pub(super) fn is_massless(self, legs: Legs) -> bool {
        let is_parton = |legs: Legs| legs.is_power_of_two() && legs >> self.partons() == 0;
        is_parton(legs) || is_parton(self.all() ^ legs)
    }
}

/// The field at the open end of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Gluon,
    /// A quark that comes from this leg.
    Spinor(usize),
    Vector,
    Scalar,
}

pub(super) struct Tree {
    pub(super) legs: Legs,
    pub(super) field: Field,
    /// The pairs of earlier trees that meet in it. A quark comes second, and a ψ after a ψ̄.
    pub(super) parts: Vec<[usize; 2]>,
    pub(super) colour: Colour,
    /// The same for trees that differ only by the boson.
    colour_name: usize,
}

/// Every tree of a shape. Tree i is leg i, as far as there are legs.
pub(super) struct Forest {
    pub(super) trees: Vec<Tree>,
    /// The trees of each set of legs.
    pub(super) of_legs: Vec<Vec<usize>>,
    /// The trees that lack only the root, and have no propagator, with their colours.
    pub(super) born: Vec<(usize, Components)>,
}

impl Forest {
    pub(super) fn new(shape: Shape, basis: &Basis) -> Self {
        let trees = (0..shape.legs()).map(|leg| external(shape, leg)).collect();
        let mut forest = Self { trees, of_legs: vec![Vec::new(); shape.all() + 1], born: vec![] };
        (0..shape.legs()).for_each(|leg| forest.of_legs[1 << leg].push(leg));
        let (whole, mut names) = (shape.all() ^ 1 << ROOT, FxHashMap::default());
        for legs in 1..shape.all() {
            if legs.count_ones() as usize + 2 <= shape.legs() || legs == whole {
                for part in (1..legs).filter(|part| part & !legs == 0) {
                    forest.join(shape, [part, legs ^ part], &mut names);
                }
            }
        }
        for tree in std::mem::take(&mut forest.of_legs[whole]) {
            let colour = forest.trees[ROOT].colour.times(&forest.trees[tree].colour);
            let colour = if shape.lines == 0 { colour.trace() } else { colour };
            forest.born.push((tree, basis.components(&colour)));
        }
        forest
    }

    /// Adds the trees whose first part has the legs `left`, and whose second has `right`.
    fn join(&mut self, shape: Shape, sides: [Legs; 2], names: &mut FxHashMap<[usize; 2], usize>) {
        let ([left, right], legs) = (sides, sides[0] | sides[1]);
        let is_on_line = matches!(shape.attachment, Attachment::Vector | Attachment::Scalar);
        let lacks_boson = is_on_line && legs >> shape.partons() == 0;
        for (i, j) in itertools::iproduct!(self.of_legs[left].clone(), self.of_legs[right].clone())
        {
            let (a, b) = (&self.trees[i], &self.trees[j]);
            let (field, colour) = match (a.field, b.field) {
                (Field::Gluon, Field::Gluon) if left.trailing_zeros() < right.trailing_zeros() => {
                    (Field::Gluon, Some(a.colour.commutator(&b.colour)))
                }
                (Field::Gluon, Field::Spinor(leg)) => {
                    (b.field, Some(b.colour.after(&a.colour, leg % 2 == 1)))
                }
                (Field::Vector | Field::Scalar, Field::Spinor(0 | 1)) if is_on_line => {
                    (b.field, None)
                }
                (Field::Spinor(1), Field::Spinor(0)) if lacks_boson => continue,
                (Field::Spinor(row), Field::Spinor(column))
                    if row == column + 1 && row % 2 == 1 =>
                {
                    (Field::Gluon, Some(Colour::of_line(&a.colour, &b.colour)))
                }
                _ => continue,
            };
            let fresh = shape.legs() + names.len();
            let (colour, colour_name) = match colour {
                Some(own) => (own, *names.entry([a.colour_name, b.colour_name]).or_insert(fresh)),
                None => (b.colour.clone(), b.colour_name),
            };
            let is_same = |&&tree: &&usize| self.trees[tree].colour_name == colour_name;
            if let Some(&same) = self.of_legs[legs].iter().find(is_same) {
                self.trees[same].parts.push([i, j]);
            } else {
                self.of_legs[legs].push(self.trees.len());
                self.trees.push(Tree { legs, field, parts: vec![[i, j]], colour, colour_name });
            }
        }
    }
}

fn external(shape: Shape, leg: usize) -> Tree {
    let (field, colour) = if leg < 2 * shape.lines {
        (Field::Spinor(leg), Colour::spinor(leg / 2, leg % 2 == 1))
    } else if leg < shape.partons() {
        (Field::Gluon, Colour::gluon(leg - shape.lines))
    } else if shape.attachment == Attachment::Scalar {
        (Field::Scalar, Colour::unit())
    } else {
        (Field::Vector, Colour::unit())
    };
    Tree { legs: 1 << leg, field, parts: Vec::new(), colour, colour_name: leg }
}
