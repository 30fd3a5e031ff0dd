//! The momenta and invariants of eight events.

use triskelia_analysis::shapes;
use triskelia_antenna::{Sectors, least_resolution};
use triskelia_kinematics::Momentum;
use triskelia_numbers::Float;

use crate::event::{Event, Layout, MAX_LEGS, MAX_PARTONS};
use crate::pack::{ONE, Pack, ZERO, all, vectorised};

/// Massless partons, and the particles that come with them. The incoming partons are first, and
/// have their physical momenta. An emission is last.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Partons {
    /// How many partons there are.
    pub count: usize,
    /// E, p_x, p_y and p_z of each. The other particles follow from row [`MAX_PARTONS`] on.
    pub momenta: [[Pack; 4]; MAX_LEGS],
    /// The invariant of each pair. In a decay it keeps its relative accuracy however small it is.
    pub s: [[Pack; MAX_PARTONS]; MAX_PARTONS],
    /// The share of each beam's momentum that enters.
    pub x: [Pack; 2],
}

impl Partons {
    /// No partons.
    pub const NONE: Self = Self {
        count: 0,
        momenta: [[ZERO; 4]; MAX_LEGS],
        s: [[ZERO; MAX_PARTONS]; MAX_PARTONS],
        x: [ONE; 2],
    };

    /// Eight of these `events`. If there are fewer, they are repeated.
    pub fn of_events<'a>(layout: &Layout, events: impl Iterator<Item = &'a Event> + Clone) -> Self {
        let mut partons = Self::NONE;
        partons.set_events(layout, events);
        partons
    }

    pub(crate) fn set_events<'a>(
        &mut self,
        layout: &Layout,
        events: impl Iterator<Item = &'a Event> + Clone,
    ) {
        for (n, event) in (0..Pack::LANES).zip(events.cycle()) {
            for (leg, p) in event.legs[..layout.legs()].iter().enumerate() {
                let row = &mut self.momenta[layout.row(leg)];
                (0..4).for_each(|mu| row[mu].0[n] = p.0[mu]);
            }
            (self.x[0].0[n], self.x[1].0[n]) = (event.x[0], event.x[1]);
        }
        self.count = layout.partons();
        self.set_invariants();
    }

    /// The event in one lane. An emission comes after the legs of `layout`.
    #[inline]
    pub fn event(&self, layout: &Layout, n: usize) -> Event {
        let mut event = Event { x: self.fractions(n), ..Event::EMPTY };
        let legs = &mut event.legs[..self.count + layout.first_jet() - layout.beams()];
        legs.iter_mut().enumerate().for_each(|(leg, p)| *p = Momentum(self.leg(layout, leg, n)));
        event
    }

    /// The momentum of one `leg` in one lane.
    #[inline]
    pub fn leg(&self, layout: &Layout, leg: usize, n: usize) -> [f64; 4] {
        let [energy, x, y, z] = &self.momenta[layout.row(leg)];
        [energy.0[n], x.0[n], y.0[n], z.0[n]]
    }

    /// The beams' fractions in one lane.
    #[inline]
    pub fn fractions(&self, n: usize) -> [f64; 2] {
        [self.x[0].0[n], self.x[1].0[n]]
    }

    /// Sets the invariant of a pair.
    #[inline(always)]
    pub fn set(&mut self, p: usize, q: usize, s: Pack) {
        self.s[p][q] = s;
        self.s[q][p] = s;
    }

    /// Sets all the invariants from the momenta.
    #[inline(never)]
    pub(crate) fn set_invariants(&mut self) {
        vectorised(
            #[inline(always)]
            || {
                for p in 1..self.count {
                    for q in 0..p {
                        self.set(p, q, all(2.0) * dot(&self.momenta[p], &self.momenta[q]));
                    }
                }
            },
        );
    }

    /// Takes the events of `other`, with the momenta of their partons times `factor`.
    #[inline(never)]
    pub fn set_scaled(&mut self, other: &Self, factor: f64) {
        vectorised(
            #[inline(always)]
            || {
                (self.count, self.x) = (other.count, other.x);
                for row in MAX_PARTONS..MAX_LEGS {
                    for mu in 0..4 {
                        self.momenta[row][mu] = other.momenta[row][mu];
                    }
                }
                for p in 0..other.count {
                    for mu in 0..4 {
                        self.momenta[p][mu] = other.momenta[p][mu] * all(factor);
                    }
                    for q in 0..p {
                        self.set(p, q, other.s[p][q] * all(factor * factor));
                    }
                }
            },
        );
    }

    /// The least invariant of a pair.
    #[inline(always)]
    pub fn least_invariant(&self) -> Pack {
        let mut least = all(f64::INFINITY);
        for p in 0..self.count {
            for q in 0..p {
                least = least.min(self.s[p][q]);
            }
        }
        least
    }

    /// The square of the energy that comes in. Invariants are rounded in proportion to it.
    #[inline(always)]
    pub(crate) fn energy_squared(&self, layout: &Layout) -> Pack {
        let mut energy = ZERO;
        for leg in 0..layout.incoming {
            energy = energy + self.momenta[layout.row(leg)][0];
        }
        energy * energy
    }

    /// The least ρ = s_ij s_jk/s_ijk, which is a transverse momentum squared. It is infinite for
    /// two partons.
    #[inline(never)]
    pub(crate) fn resolution(&self, beams: usize) -> Pack {
        vectorised(
            #[inline(always)]
            || least_resolution(&self.s[..self.count], beams, all(f64::INFINITY)),
        )
    }

    /// The weight W of the sector in which the last parton is emitted by the `pair`.
    #[inline(never)]
    pub(crate) fn sector_weight(&self, beams: usize, pair: [usize; 2], sectors: Sectors) -> Pack {
        vectorised(
            #[inline(always)]
            || {
                let (s, own) = (&self.s[..self.count], [pair[0], self.count - 1, pair[1]]);
                // The usual powers are then unrolled.
                match sectors {
                    Sectors::Smooth(2) => Sectors::Smooth(2).weight(s, beams, own),
                    Sectors::Smooth(4) => Sectors::Smooth(4).weight(s, beams, own),
                    _ => sectors.weight(s, beams, own),
                }
            },
        )
    }

    /// The partons of a decay of unit mass, as event shapes take them.
    #[inline(always)]
    pub(crate) fn shaped(&self) -> shapes::Partons<'_, Pack, MAX_PARTONS> {
        let momenta = self.momenta.first_chunk().expect("the partons are among the legs");
        shapes::Partons { count: self.count, momenta, s: &self.s }
    }
}

#[inline(always)]
pub(crate) fn dot(p: &[Pack; 4], q: &[Pack; 4]) -> Pack {
    p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]
}
