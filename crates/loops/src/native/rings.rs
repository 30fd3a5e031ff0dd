//! The loop diagrams, as rings of trees in the background Feynman gauge.
//!
//! With Π = p + A and F = [Π, Π], a gluon, a ghost and a closed quark all move by Π² + (spin)·F.
//! A quark of an open line moves by Π̸. The loop momentum is l after the tree with the last leg.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use triskelia_compact::Orderable;

use super::FLAVOURS;
use super::colour::{Basis, Colour, Components};
use super::point::Legs;
use super::trees::{Attachment, Field, Forest, Shape};

/// What goes round the loop where it is cut open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spin {
    Ghost,
    /// A closed quark, of which one chirality gives the whole determinant.
    Quark,
    Gluon,
    /// The quark of an open line, which is a gluon for a part of the way.
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vertex {
    /// An open line leaves the loop, and a gluon goes on.
    Leave,
    /// An open line enters the loop.
    Enter,
    /// The quark of an open line meets a boson.
    Dirac,
    /// The term of Π² + (spin)·F that is linear in a tree.
    Square,
}

/// A tree on the loop, and the propagator after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) vertex: Vertex,
    pub(super) tree: usize,
    /// The legs whose momentum is added to l, before and after.
    pub(super) offsets: [Legs; 2],
}

pub(super) struct Ring {
    pub(super) spin: Spin,
    pub(super) steps: Vec<Step>,
    /// Neighbours that meet the loop at one point, through A·A in Π².
    pub(super) seagulls: Vec<[usize; 2]>,
    /// Its place in [`Rings::colours`].
    pub(super) colour: usize,
    pub(super) weight: f64,
    /// The numerator's terms in μ² give this times its trace over l^μ l^ν → g^μν.
    pub(super) rational: f64,
}

impl Ring {
    pub(super) fn rank(&self) -> usize {
        self.steps.iter().filter(|step| step.vertex != Vertex::Leave).count()
    }
}

/// Every loop diagram of a shape that has a scale.
#[derive(Default)]
pub(super) struct Rings {
    /// The diagrams for each list of the propagators' offsets.
    pub(super) of_offsets: BTreeMap<Vec<Legs>, Vec<Ring>>,
    pub(super) colours: Vec<Components>,
}

struct Builder<'a> {
    shape: Shape,
    forest: &'a Forest,
    basis: &'a Basis,
    rings: Rings,
    places: FxHashMap<Components, usize>,
}

impl Rings {
    pub(super) fn new(shape: Shape, forest: &Forest, basis: &Basis) -> Self {
        let (rings, places) = Default::default();
        let mut builder = Builder { shape, forest, basis, rings, places };
        builder.extend(&mut Vec::new(), shape.all());
        builder.rings
    }
}

impl Builder<'_> {
    /// Tries each way to go on from `trees` with the legs that are `left`, in one direction.
    fn extend(&mut self, trees: &mut Vec<usize>, left: Legs) {
        let forest = self.forest;
        if left == 0 {
            if forest.trees[trees[1]].legs <= forest.trees[trees[trees.len() - 1]].legs {
                self.add_flows(trees);
            }
            return;
        }
        let least = if trees.is_empty() { 1 << (self.shape.legs() - 1) } else { 1 };
        for legs in (least..=left).filter(|legs| legs & !left == 0) {
            for &tree in &forest.of_legs[legs] {
                trees.push(tree);
                self.extend(trees, left ^ legs);
                trees.pop();
            }
        }
    }

    /// Adds each way for particles to run round `trees`.
    fn add_flows(&mut self, trees: &[usize]) {
        let (mut steps, mut offset) = (Vec::new(), 0);
        for &tree in trees[1..].iter().chain(&trees[..1]) {
            let after = if tree == trees[0] { 0 } else { offset | self.forest.trees[tree].legs };
            steps.push(Step { vertex: Vertex::Square, tree, offsets: [offset, after] });
            offset = after;
        }
        let ends: Vec<usize> = (0..steps.len())
            .filter(|&at| matches!(self.forest.trees[steps[at].tree].field, Field::Spinor(_)))
            .collect();
        if ends.is_empty() {
            self.add_closed(&steps);
        } else if self.shape.attachment != Attachment::Loop {
            // The two flows round a bubble are one diagram.
            for &start in &ends[..if steps.len() == 2 { 1 } else { 2 }] {
                let mut steps = steps.clone();
                steps.rotate_left(start);
                self.add_mixed(steps);
            }
        }
    }

    fn add_closed(&mut self, steps: &[Step]) {
        let trees = &self.forest.trees;
        let colours = steps.iter().map(|step| &trees[step.tree].colour);
        let is_bubble = steps.len() == 2;
        let trace = |colours: &mut dyn Iterator<Item = &Colour>| {
            colours.fold(Colour::cut_spinor(false), |quark, gluon| gluon.times(&quark)).closed()
        };
        // The reversed ring differs only by its colour and a sign.
        let reversed = if is_bubble { 0.0 } else { [1.0, -1.0][steps.len() % 2] };
        let quark = trace(&mut colours.clone()).plus(reversed, trace(&mut colours.clone().rev()));
        if self.shape.attachment == Attachment::Loop {
            self.add(Spin::Quark, steps, &quark, -1.0);
        } else if steps.iter().all(|step| trees[step.tree].field == Field::Gluon) {
            let gluon = colours.fold(Colour::cut_gluon(), |own, tree| tree.commutator(&own));
            let (gluon, weight) = (gluon.closed(), if is_bubble { 0.5 } else { 1.0 });
            self.add(Spin::Quark, steps, &quark, -FLAVOURS);
            self.add(Spin::Gluon, steps, &gluon, weight);
            self.add(Spin::Ghost, steps, &gluon, -2.0 * weight);
        }
    }

    /// Adds the ring in which an open line leaves at the first step, if there is one.
    fn add_mixed(&mut self, mut steps: Vec<Step>) {
        let trees = &self.forest.trees;
        let Field::Spinor(first) = trees[steps[0].tree].field else { return };
        // The leg that the loop's quark comes from, or nothing for a gluon.
        let mut quark = Some(first ^ 1);
        let (mut colour, mut sign) = (Colour::cut_spinor(first % 2 == 0), 1.0);
        for step in &mut steps {
            let (tree, before) = (&trees[step.tree], quark);
            (step.vertex, colour) = match (quark, tree.field) {
                (Some(own), Field::Spinor(leg)) if leg == own ^ 1 => {
                    quark = None;
                    let both = [&tree.colour, &colour];
                    (Vertex::Leave, Colour::of_line(both[own % 2], both[leg % 2]))
                }
                (None, Field::Spinor(leg)) => {
                    quark = Some(leg);
                    (Vertex::Enter, tree.colour.after(&colour, leg % 2 == 1))
                }
                (None, Field::Gluon) => (Vertex::Square, tree.colour.commutator(&colour)),
                (Some(own), Field::Gluon) => {
                    (Vertex::Dirac, colour.after(&tree.colour, own % 2 == 1))
                }
                (Some(0 | 1), Field::Vector | Field::Scalar) => (Vertex::Dirac, colour),
                _ => return,
            };
            // A ψ̄ is carried as the charge conjugate spinor.
            if before.or(quark).is_some_and(|leg| leg % 2 == 1) {
                sign = -sign;
            }
        }
        if quark == Some(first ^ 1) {
            self.add(Spin::Mixed, &steps, &colour.closed(), sign);
        }
    }

    /// Adds a ring, and those in which its neighbours are joined to seagulls.
    fn add(&mut self, spin: Spin, steps: &[Step], colour: &Colour, weight: f64) {
        let components = self.basis.components(colour);
        if components.is_empty() {
            return;
        }
        let colour = *self.places.entry(components).or_insert_with_key(|components| {
            self.rings.colours.push(components.clone());
            self.rings.colours.len() - 1
        });
        let count = steps.len();
        let turned = |set: usize| (set << 1 | set >> (count - 1)) & ((1 << count) - 1);
        let squares: usize =
            (0..count).filter(|&at| steps[at].vertex == Vertex::Square).map(|at| 1 << at).sum();
        // Each bit of `pinched` is a step whose propagator is gone.
        for pinched in 0..1_usize << count {
            let joined = pinched | turned(pinched);
            if pinched & turned(pinched) != 0 || joined & !squares != 0 {
                continue;
            }
            let places = |set: usize| (0..count).filter(move |at| set >> at & 1 == 1);
            let mut offsets: Vec<Legs> = places(!pinched).map(|at| steps[at].offsets[1]).collect();
            offsets.order_by(Ord::cmp);
            if !has_scale(self.shape, &offsets) {
                continue;
            }
            let pair = |at: usize| [steps[at].tree, steps[(at + 1) % count].tree];
            let mut ring = Ring {
                spin,
                steps: places(!joined).map(|at| steps[at]).collect(),
                seagulls: places(pinched).map(pair).collect(),
                colour,
                weight,
                rational: 0.0,
            };
            ring.weight *= [1.0, -1.0][(ring.rank() + ring.seagulls.len()) % 2];
            // Only the triangle with two quark propagators has a term in μ² that diverges. There
            // μ² integrates to 1/2, and μ̸ Γ μ̸ is −μ² γ^ρ Γ γ_ρ over 4 for a scalar, or over 2.
            if let [_, _, Step { vertex: Vertex::Dirac, tree, .. }] = steps {
                let is_scalar = self.forest.trees[*tree].field == Field::Scalar;
                ring.rational = if is_scalar { -0.125 } else { -0.25 };
            }
            self.rings.of_offsets.entry(offsets).or_default().push(ring);
        }
    }
}

/// Whether the integrals with these propagators can differ from zero.
pub(super) fn has_scale(shape: Shape, offsets: &[Legs]) -> bool {
    match offsets {
        [] | [_] => false,
        [first, second] => !shape.is_massless(first ^ second),
        _ => true,
    }
}
