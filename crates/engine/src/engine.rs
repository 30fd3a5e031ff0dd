//! The parts of a prediction, and the choices that define them.

use itertools::Itertools;
use triskelia_antenna::{Lambda, Recoil, Sectors};

use crate::antenna::Kind;
use crate::event::Layout;
use crate::node::{Piece, Shape};
use crate::pack::Pack;
use crate::partons::Partons;

/// One of the integrals that make a prediction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The Born term, and at NLO the loop or a guess at it.
    Born,
    /// The edges of all the antennae, as [`Means`](crate::Means).
    Means,
    /// Those two together, which share their amplitudes and much of their size.
    BornAndMeans,
    /// What the guess leaves of the loop.
    Loop,
    /// One piece of the emission from one pair.
    Emission(Piece, Emitter),
}

/// An ordered pair of partons. The emission is nearer to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Emitter {
    /// The two partons.
    pub pair: [usize; 2],
    /// Whether the first jet takes the role of b in λ̂. Jets have no order, so a λ̂ is used both ways.
    mirrored: bool,
}

/// What is left out because its amplitudes would have no digits. Zero leaves out nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TechnicalCut {
    /// The least invariant of the jets, over the square of the energy that comes in.
    pub jets: f64,
    /// The same in a difference, which takes no limit.
    pub jets_of_difference: f64,
    /// The same for an emission with the nearer parton. Beyond it, g is taken to equal its limits.
    pub emission: f64,
    /// The least ρ of the emission in a difference, over that of its jets.
    pub resolution: f64,
    /// The least v there.
    pub angle: f64,
}

/// All that defines the integrals but their amplitudes.
#[derive(Clone, Debug)]
pub struct Engine {
    /// The legs of the Born process.
    pub layout: Layout,
    /// How the antennae share the partons' phase space.
    pub sectors: Sectors,
    /// How two jets share the recoil of an emission.
    pub lambda: Lambda,
    /// The technical cut.
    pub cut: TechnicalCut,
    /// Whether the amplitudes have their limits from the Born term's correlations, and take the
    /// loop apart. Otherwise they need every [`Limit`](crate::Limit) by itself.
    pub factorises: bool,
    /// The least ρ among the jets that count, as far as it is known.
    pub floor: f64,
}

impl Engine {
    /// The parts at NLO, in which each pair has these `pieces`. Without factorisation one is
    /// the inner piece, and none is direct.
    pub fn parts(&self, pieces: &[Piece]) -> Vec<Part> {
        let mut parts = match self.factorises {
            true => vec![Part::BornAndMeans, Part::Loop],
            false => vec![Part::Born],
        };
        let has_edges = self.factorises && self.sectors == Sectors::Sharp;
        let pairs = (0..self.layout.partons()).permutations(2).map(|pair| [pair[0], pair[1]]);
        for (pair, mirrored) in pairs.cartesian_product([false, true]) {
            let pieces = pieces.iter().copied().chain(has_edges.then_some(Piece::Edges));
            let pieces = pieces.filter(|_| !mirrored || self.is_lopsided(pair));
            parts.extend(pieces.map(|piece| Part::Emission(piece, Emitter { pair, mirrored })));
        }
        parts
    }

    /// The first of the `parts` that is of the same kind as the one `at` that place. The many pairs
    /// of a long process are too alike to be worth grids of their own.
    pub fn kind(&self, parts: &[Part], at: usize) -> usize {
        let beams = self.layout.beams();
        let key = |part: &Part| match part {
            Part::Emission(piece, emitter) if self.layout.partons() > 3 => {
                Some((*piece, emitter.pair.map(|parton| parton.min(beams))))
            }
            _ => None,
        };
        parts
            .iter()
            .position(|part| key(part).is_some() && key(part) == key(&parts[at]))
            .unwrap_or(at)
    }

    /// Whether λ̂ may treat the two of a `pair` differently.
    pub(crate) fn is_lopsided(&self, pair: [usize; 2]) -> bool {
        self.lambda.expression().is_some() && Kind::of(&self.layout, pair) == Kind::FinalFinal
    }

    /// The recoil of an `emitter`.
    pub fn recoil(&self, Emitter { mirrored, .. }: Emitter) -> Recoil<'_> {
        Recoil { lambda: &self.lambda, mirrored }
    }

    /// The sectors of the [`Means`](crate::Means). For sharp ones the edges add the rest.
    pub(crate) fn smooth_sectors(&self) -> Sectors {
        if self.sectors == Sectors::Sharp { Sectors::default() } else { self.sectors }
    }

    /// The coordinates of an emission: σ, v, φ and χ, as far as they matter.
    pub fn dimensions(&self, part: Part) -> usize {
        let is_tilted = self.layout.partons() > 3;
        match part {
            Part::Born | Part::Loop => 0,
            Part::Means | Part::BornAndMeans => 3 + usize::from(is_tilted),
            Part::Emission(Piece::Edges, _) => 4,
            Part::Emission(Piece::Inner, _) if !self.factorises => 3 + usize::from(is_tilted),
            Part::Emission(..) => 3,
        }
    }

    /// How the nodes of a `piece` are spread about the end of the sector. These were tuned, and change
    /// only the errors.
    pub(crate) fn shapes(&self, piece: Piece) -> [Shape; 2] {
        match piece {
            Piece::Edges => [[0.0, 1.0, 3.0], [0.0, 0.02, 2.5]],
            // The border of a sharp sector runs into each end.
            Piece::Inner if self.sectors == Sectors::Sharp => [[0.0, 0.02, 3.5], [0.0, 0.1, 3.0]],
            Piece::Inner if !self.factorises => [[0.0, 0.02, 2.5]; 2],
            Piece::Inner if self.has_many_jets() => [[0.0, 0.3, 1.8], [0.0, 0.6, 1.0]],
            Piece::Inner => [[0.0, 0.02, 2.5], [0.0, 0.3, 1.5]],
            // There most changes of bin come from soft emissions at wide angles.
            _ if self.has_many_jets() => [[0.5, 0.3, 3.0], [-0.5, 0.5, 1.4]],
            // A beam's recoil moves the jets with √v.
            _ if self.layout.beams() > 0 => [[0.0, 0.05, 4.5], [0.0, 0.3, 4.0]],
            _ => [[-1.0, 0.1, 3.0], [-1.0, 0.3, 2.2]],
        }
    }

    fn has_many_jets(&self) -> bool {
        self.layout.beams() == 0 && self.layout.jets > 3
    }

    /// The momentum fraction of a `parton`, if it is a beam.
    pub(crate) fn fraction(&self, jets: &Partons, parton: usize) -> Option<Pack> {
        (parton < self.layout.beams()).then(|| jets.x[self.layout.leg(parton)])
    }
}

impl Part {
    pub(crate) fn piece(self) -> Option<Piece> {
        if let Self::Emission(piece, _) = self { Some(piece) } else { None }
    }
}
