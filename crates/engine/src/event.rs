//! The momenta of one event, and which of them are partons.

use triskelia_kinematics::Momentum;
use triskelia_numbers::Float;

/// The most particles in an event, the incoming ones included.
pub const MAX_LEGS: usize = 10;
/// The most partons among them.
pub const MAX_PARTONS: usize = 8;

/// E, p_x, p_y and p_z in GeV.
pub type Vector = Momentum<f64>;

/// No momentum.
pub const NULL: Vector = Momentum([0.0; 4]);

/// 2 p·q for each pair of partons, in the order of [`Layout::leg`].
pub type Invariants = [[f64; MAX_PARTONS]; MAX_PARTONS];

/// The order of the legs: the incoming ones, the colourless final ones, the jets, and then the
/// emission if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// One for a decay, and otherwise two.
    pub incoming: usize,
    /// Whether each incoming leg is a parton.
    pub is_parton: [bool; 2],
    /// The final particles that are no partons.
    pub colourless: usize,
    /// The final partons.
    pub jets: usize,
}

impl Layout {
    /// That of a decay to so many `jets`.
    pub fn of_decay(jets: usize) -> Self {
        Self { incoming: 1, is_parton: [false; 2], colourless: 0, jets }
    }

    /// How many incoming legs are partons.
    #[inline]
    pub fn beams(&self) -> usize {
        usize::from(self.is_parton[0]) + usize::from(self.is_parton[1])
    }

    /// The incoming partons and the jets.
    #[inline]
    pub fn partons(&self) -> usize {
        self.beams() + self.jets
    }

    /// The leg of the first jet.
    #[inline]
    pub fn first_jet(&self) -> usize {
        self.incoming + self.colourless
    }

    /// The legs without an emission, and so the place of one.
    #[inline]
    pub fn legs(&self) -> usize {
        self.first_jet() + self.jets
    }

    /// The leg of a parton. The incoming partons count first.
    #[inline]
    pub fn leg(&self, parton: usize) -> usize {
        match parton.checked_sub(self.beams()) {
            Some(jet) => self.first_jet() + jet,
            None => parton + usize::from(!self.is_parton[0]),
        }
    }

    /// The parton on a leg that has one.
    #[inline]
    pub fn parton(&self, leg: usize) -> usize {
        match leg.checked_sub(self.first_jet()) {
            Some(jet) => self.beams() + jet,
            None => leg.saturating_sub(usize::from(!self.is_parton[0])),
        }
    }

    /// The row of a leg in [`Partons`](crate::Partons).
    #[inline]
    pub(crate) fn row(&self, leg: usize) -> usize {
        match leg.checked_sub(self.incoming) {
            None if self.is_parton[leg] => self.parton(leg),
            None => MAX_PARTONS + leg * usize::from(!self.is_parton[0]),
            Some(_) if leg < self.first_jet() => MAX_PARTONS + leg - self.beams(),
            Some(_) => self.parton(leg),
        }
    }

    /// Each pair of partons, the later first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (1..self.partons()).flat_map(|p| (0..p).map(move |q| (p, q)))
    }

    /// The same with another number of jets.
    #[inline]
    pub fn with_jets(self, jets: usize) -> Self {
        Self { jets, ..self }
    }
}

/// Physical momenta in the laboratory.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// The share of each beam's momentum that enters.
    pub x: [f64; 2],
    /// In the order of the [`Layout`].
    pub legs: [Vector; MAX_LEGS],
}

impl Event {
    /// An event that is yet to be filled.
    pub const EMPTY: Self = Self { x: [1.0; 2], legs: [NULL; MAX_LEGS] };

    /// Sets the invariants of the partons of `layout`, and gives the least.
    pub fn invariants(&self, layout: &Layout, s: &mut Invariants) -> f64 {
        let mut least = f64::INFINITY;
        layout.pairs().for_each(|(p, q)| {
            let product = 2.0 * self.legs[layout.leg(p)].dot(&self.legs[layout.leg(q)]);
            (s[p][q], s[q][p], least) = (product, product, least.min(product));
        });
        least
    }

    /// The square of the energy that comes in. Invariants are rounded in proportion to it.
    pub fn energy_squared(&self, layout: &Layout) -> f64 {
        let energy: f64 = self.legs[..layout.incoming].iter().map(|p| p.0[0]).sum();
        energy * energy
    }
}

/// The boost that takes `from` to `to`, which have the same mass.
#[inline]
pub fn boost<T: Float>(from: &Momentum<T>, to: &Momentum<T>, momenta: &mut [Momentum<T>]) {
    let (sum, mass) = (from + to, from.square());
    let (of_sum, of_to) = (T::splat(-2.0) / sum.square(), T::splat(2.0) / mass);
    for p in momenta {
        *p = *p + sum.scale(&(of_sum * sum.dot(p))) + to.scale(&(of_to * from.dot(p)));
    }
}

/// Rotates `p` in the plane of two spatial `axes`.
#[inline(always)]
pub(crate) fn rotate<T: Float>([a, b]: [usize; 2], [cosine, sine]: [T; 2], p: &mut [T; 4]) {
    (p[a], p[b]) = (cosine * p[a] - sine * p[b], sine * p[a] + cosine * p[b]);
}
