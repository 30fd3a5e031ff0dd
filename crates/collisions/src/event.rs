//! The momenta of one event, and which of them are partons.

use triskelia_kinematics::Momentum;

/// The most particles in an event, the incoming ones included.
pub(crate) const MAX_LEGS: usize = 10;
/// The most partons among them.
pub(crate) const MAX_PARTONS: usize = 8;

/// E, p_x, p_y and p_z in GeV.
pub(crate) type Vector = Momentum<f64>;

pub(crate) const NULL: Vector = Momentum([0.0; 4]);

/// 2 p·q for each pair of partons, in the order of [`Layout::leg`].
pub(crate) type Invariants = [[f64; MAX_PARTONS]; MAX_PARTONS];

/// The order of the legs: the incoming ones, the colourless final ones, the jets, and then the
/// emission if there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// One for a decay, and otherwise two.
    pub(crate) incoming: usize,
    /// Whether each incoming leg is a parton.
    pub(crate) is_parton: [bool; 2],
    pub(crate) colourless: usize,
    pub(crate) jets: usize,
}

impl Layout {
    /// How many incoming legs are partons.
    pub(crate) fn beams(&self) -> usize {
        usize::from(self.is_parton[0]) + usize::from(self.is_parton[1])
    }

    /// The incoming partons and the jets.
    pub(crate) fn partons(&self) -> usize {
        self.beams() + self.jets
    }

    pub(crate) fn first_jet(&self) -> usize {
        self.incoming + self.colourless
    }

    /// The legs without an emission, and so the place of one.
    pub(crate) fn legs(&self) -> usize {
        self.first_jet() + self.jets
    }

    /// The leg of a parton. The incoming partons count first.
    pub(crate) fn leg(&self, parton: usize) -> usize {
        match parton.checked_sub(self.beams()) {
            Some(jet) => self.first_jet() + jet,
            None => parton + usize::from(!self.is_parton[0]),
        }
    }

    /// The parton on a leg that has one.
    pub(crate) fn parton(&self, leg: usize) -> usize {
        match leg.checked_sub(self.first_jet()) {
            Some(jet) => self.beams() + jet,
            None => leg.saturating_sub(usize::from(!self.is_parton[0])),
        }
    }

    /// Each pair of partons, the later first.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (1..self.partons()).flat_map(|p| (0..p).map(move |q| (p, q)))
    }

    /// The same with another number of jets.
    pub(crate) fn with_jets(self, jets: usize) -> Self {
        Self { jets, ..self }
    }
}

/// Physical momenta in the laboratory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    /// The share of each beam's momentum that enters.
    pub(crate) x: [f64; 2],
    pub(crate) legs: [Vector; MAX_LEGS],
}

impl Event {
    pub(crate) const EMPTY: Self = Self { x: [1.0; 2], legs: [NULL; MAX_LEGS] };

    /// Sets the invariants of the partons of `layout`, and gives the least.
    pub(crate) fn invariants(&self, layout: &Layout, s: &mut Invariants) -> f64 {
        let mut least = f64::INFINITY;
        layout.pairs().for_each(|(p, q)| {
            let product = 2.0 * self.legs[layout.leg(p)].dot(&self.legs[layout.leg(q)]);
            (s[p][q], s[q][p], least) = (product, product, least.min(product));
        });
        least
    }

    /// The square of the energy that comes in. Invariants are rounded in proportion to it.
    pub(crate) fn energy_squared(&self, layout: &Layout) -> f64 {
        let energy: f64 = self.legs[..layout.incoming].iter().map(|p| p.0[0]).sum();
        energy * energy
    }
}

/// The boost that takes `from` to `to`, which have the same mass.
pub(crate) fn boost(from: &Vector, to: &Vector, momenta: &mut [Vector]) {
    let (sum, mass) = (from + to, from.square());
    let (of_sum, of_to) = (-2.0 / sum.square(), 2.0 / mass);
    for p in momenta {
        *p = *p + sum.scale(&(of_sum * sum.dot(p))) + to.scale(&(of_to * from.dot(p)));
    }
}

/// A rotation by `angle` in the plane of two spatial `axes`.
pub(crate) fn rotate(axes: [usize; 2], [cosine, sine]: [f64; 2], momenta: &mut [Vector]) {
    for Momentum(p) in momenta {
        let [first, second] = axes.map(|axis| p[axis]);
        p[axes[0]] = cosine * first - sine * second;
        p[axes[1]] = sine * first + cosine * second;
    }
}

/// The cosine and sine of 2π `turns`.
pub(crate) fn turn(turns: f64) -> [f64; 2] {
    let (sine, cosine) = libm::sincos(std::f64::consts::TAU * turns);
    [cosine, sine]
}

/// Two orthogonal unit vectors transverse to the massless `pair`. The first points to `third`, or
/// along some axis if there is none.
pub(crate) fn transverse_axes([a, b]: [&Vector; 2], third: Option<&Vector>) -> [Vector; 2] {
    let inverse = 1.0 / a.dot(b);
    let across = |r: &Vector| *r - a.scale(&(inverse * b.dot(r))) - b.scale(&(inverse * a.dot(r)));
    let first = match third {
        Some(third) => across(third),
        None => {
            let along = |axis| across(&Momentum(std::array::from_fn(|mu| f64::from(mu == axis))));
            let longer = |p: Vector, q: Vector| if q.square() < p.square() { q } else { p };
            longer(longer(along(1), along(2)), along(3))
        }
    };
    let first = first.scale(&(1.0 / (-first.square()).sqrt()));
    let (p, q, r) = (a.0, b.0, first.0);
    let minor = |[x, y, z]: [usize; 3]| {
        let area = |m: usize, n: usize| p[m] * q[n] - p[n] * q[m];
        inverse * (area(x, y) * r[z] + area(y, z) * r[x] + area(z, x) * r[y])
    };
    [first, Momentum([minor([1, 2, 3]), minor([0, 2, 3]), -minor([0, 1, 3]), minor([0, 1, 2])])]
}
