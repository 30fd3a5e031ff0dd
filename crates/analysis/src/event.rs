//! The value of each name of an expression, for one event.

use crate::jets::Jets;
use crate::language::{Leaf, Node, Objects, Property, Separation};
use crate::momentum::{
    Exchange, Momentum, azimuthal_angle, dot, invariant, light_cone, members, normalise, pt2,
};
use crate::shapes::Partons;
use crate::{MAX_COLOURLESS, MAX_PARTONS};

/// What is worked out for an event, and used more than once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Derived {
    pub(crate) jets: Jets,
    /// The event with its partons in the Breit frame, if the jets are found there.
    pub(crate) framed: [Momentum; MAX_COLOURLESS + MAX_PARTONS],
    normalised: [Momentum; MAX_PARTONS],
    invariants: [[f64; MAX_PARTONS]; MAX_PARTONS],
}

pub(crate) struct Event<'a> {
    /// The colourless particles, and then the partons.
    pub(crate) momenta: &'a [Momentum],
    pub(crate) colourless: usize,
    /// The places of the particles with a mass, as bits.
    pub(crate) massive: u16,
    pub(crate) exchange: Option<Exchange>,
    pub(crate) derived: &'a mut Derived,
    pub(crate) is_normalised: bool,
    /// The place of the jet that `j` stands for.
    pub(crate) jet: usize,
    /// The value of `eec`.
    pub(crate) pair_angle: f64,
}

/// Some particles of an event.
#[derive(Clone, Copy)]
struct Group<'a> {
    momenta: &'a [Momentum],
    places: u16,
    massive: u16,
}

impl Event<'_> {
    #[inline]
    pub(crate) fn value(&mut self, node: &Node) -> f64 {
        node.value(&mut |leaf| self.leaf(leaf))
    }

    /// The partons as event shapes take them.
    pub(crate) fn partons(&mut self) -> Partons<'_, f64, MAX_PARTONS> {
        let (Derived { normalised, invariants, .. }, count) =
            (&mut *self.derived, self.momenta.len());
        if !std::mem::replace(&mut self.is_normalised, true) {
            normalise(self.momenta, normalised);
            for (p, row) in invariants[..count].iter_mut().enumerate() {
                for (s, &other) in row.iter_mut().zip(&normalised[..p]) {
                    *s = invariant(normalised[p], other);
                }
            }
        }
        Partons { count, momenta: normalised, s: invariants }
    }

    fn leaf(&mut self, leaf: &Leaf) -> f64 {
        match leaf {
            Leaf::Property(property, objects) => self.group(objects).property(*property),
            Leaf::Separation(separation, [one, other]) => {
                self.group(one).separation(*separation, self.group(other))
            }
            Leaf::JetCount => self.derived.jets.count as f64,
            Leaf::Ht => {
                let mt = |(place, &p): (usize, &Momentum)| match self.massive >> place & 1 {
                    0 => pt2(p).sqrt(),
                    _ => ((p[0] + p[3]) * (p[0] - p[3])).sqrt(),
                };
                self.momenta.iter().enumerate().map(mt).sum()
            }
            Leaf::Shape(shape) => self.shape(*shape),
            Leaf::PairAngle => self.pair_angle,
            Leaf::Q2 => self.exchange.as_ref().map_or(f64::NAN, |exchange| exchange.q2),
            Leaf::BjorkenX => self.exchange.as_ref().map_or(f64::NAN, Exchange::bjorken_x),
            Leaf::Inelasticity => self.exchange.as_ref().map_or(f64::NAN, |e| e.inelasticity),
            Leaf::Constant(_) => unreachable!("binding makes a constant a number"),
        }
    }

    #[inline(never)]
    fn shape(&mut self, shape: crate::shapes::Shape) -> f64 {
        shape.of(self.partons())
    }

    #[inline]
    fn group(&self, objects: &Objects) -> Group<'_> {
        let jets = members(objects.jets | u16::from(objects.each_jet) << self.jet);
        let partons = jets.fold(0, |partons, jet| partons | self.derived.jets.partons[jet]);
        let momenta = if objects.in_lab { self.momenta } else { &self.derived.framed };
        let places = objects.particles | partons << self.colourless;
        Group { momenta, places, massive: places & self.massive }
    }
}

impl Group<'_> {
    #[inline]
    fn component(self, mu: usize) -> f64 {
        members(self.places).map(|place| self.momenta[place][mu]).sum()
    }

    /// p_x and p_y.
    #[inline]
    fn across(self) -> [f64; 2] {
        let each = members(self.places).map(|place| &self.momenta[place]);
        each.fold([0.0; 2], |[x, y], p| [x + p[1], y + p[2]])
    }

    #[inline]
    fn pt(self) -> f64 {
        let [x, y] = self.across();
        (x * x + y * y).sqrt()
    }

    /// E + p_z and E − p_z.
    #[inline]
    fn light_cone(self) -> [f64; 2] {
        members(self.places).fold([0.0; 2], |sum, place| {
            let (p, is_massive) = (self.momenta[place], self.massive >> place & 1 == 1);
            let own = if is_massive { [p[0] + p[3], p[0] - p[3]] } else { light_cone(p) };
            [sum[0] + own[0], sum[1] + own[1]]
        })
    }

    #[inline]
    fn mass(self) -> f64 {
        if self.massive != 0 {
            let sum = [0, 1, 2, 3].map(|mu| self.component(mu));
            return dot(sum, sum).sqrt();
        }
        let mut square = 0.0;
        for p in members(self.places) {
            for q in members(self.places & ((1 << p) - 1)) {
                square += invariant(self.momenta[p], self.momenta[q]);
            }
        }
        square.sqrt()
    }

    #[inline]
    fn property(self, property: Property) -> f64 {
        match property {
            Property::Pt => self.pt(),
            Property::Energy => self.component(0),
            Property::Mass => self.mass(),
            Property::Mt => self.light_cone().into_iter().product::<f64>().sqrt(),
            Property::Rapidity => {
                let [plus, minus] = self.light_cone();
                0.5 * libm::log(plus / minus)
            }
            Property::SinhRapidity => {
                let [plus, minus] = self.light_cone();
                0.5 * (plus - minus) / (plus * minus).sqrt()
            }
            Property::Pseudorapidity => libm::asinh(self.component(3) / self.pt()),
            Property::SinhPseudorapidity => self.component(3) / self.pt(),
            Property::CosTheta => {
                let (pt, pz) = (self.pt(), self.component(3));
                pz / (pt * pt + pz * pz).sqrt()
            }
        }
    }

    fn separation(self, separation: Separation, other: Self) -> f64 {
        let dphi = azimuthal_angle(self.across(), other.across());
        if separation == Separation::Azimuth {
            return dphi;
        }
        let (one, other) = (self.light_cone(), other.light_cone());
        let dy = 0.5 * libm::log(one[0] * other[1] / (one[1] * other[0]));
        (dy * dy + dphi * dphi).sqrt()
    }
}
