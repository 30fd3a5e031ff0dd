//! Applies the parton densities and the strong coupling to bare weights.

mod members;

use std::array;

use members::Members;
use triskelia_amplitudes::limits;
use triskelia_densities::{Fraction, MemberSlice, Running, Set, Slice, Uncertainty};
use triskelia_engine::{Entry, Initial, Ledger, Orders};
use triskelia_model::{Beam, Boson, Particle, Reaction};

use crate::scales::{FACTORS, POINTS, Scales};
use crate::scene::Scene;
use crate::{CollisionError, Order, Setup};

/// What a row of values holds. Each starts with the leading order and the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Columns {
    /// The coefficients of the two orders, times this number.
    Coefficients(f64),
    /// The central rates.
    Central,
    /// Those at each point of the band.
    Band,
    /// Those, the rate of each initial state, and then each order for each member of the densities.
    Everything,
}

pub(crate) struct Couplings {
    /// That of αs in the Born term.
    pub(crate) power: u32,
    order: Order,
    beams: [Option<Beam>; 2],
    densities: Option<Set>,
    /// How many of their members are wanted.
    members: usize,
    alpha_s_mz: f64,
    running: Running,
    /// αs at the mass that the Yukawa coupling is given at, if the process has one.
    yukawa: Option<f64>,
    /// For scales that are the same in every event.
    constant: Option<(Scales, Vec<Slice>)>,
    constant_members: Option<MemberSlice>,
    /// A μ_R below this is raised to it.
    least_scale: f64,
}

/// The values of one event, and the memory for them.
pub(crate) struct Values {
    pub(crate) row: Vec<f64>,
    /// Whether a density came from outside its grid.
    pub(crate) is_outside: bool,
    columns: Columns,
    scales: Option<Scales>,
    members: Members,
}

impl Values {
    pub(crate) fn scales(&self) -> &Scales {
        self.scales.as_ref().expect("the values are those of an event")
    }
}

impl Couplings {
    /// The floor of a μ_R that depends on the event, in GeV. Without one, a rare event near the pole
    /// of αs would end a long run.
    const LEAST_SCALE: f64 = 1.0;

    pub(crate) fn new(
        reaction: &Reaction,
        setup: &Setup,
        scene: &Scene,
    ) -> Result<Self, CollisionError> {
        let beams =
            [0, 1].map(|at| reaction.beams().get(at).copied().filter(|beam| beam.is_hadron()));
        let alpha_s_mz = setup.alpha_s_mz.unwrap_or(Setup::ALPHA_S_MZ);
        let refusal = match (&setup.densities, beams != [None; 2]) {
            (None, true) => Some("a hadron needs parton densities: give --pdf NAME"),
            (Some(_), false) => Some("this process has no hadron, so it takes no --pdf"),
            (Some(_), _) if setup.alpha_s_mz.is_some() => {
                Some("the parton densities bring their own alpha_s")
            }
            (Some(set), _) if set.particle() != 2212 => {
                Some("the parton densities must be a proton's")
            }
            _ if !(1e-6..=0.2).contains(&alpha_s_mz) => {
                Some("alpha_s(M_Z) must be from 1e-6 to 0.2")
            }
            _ => None,
        };
        refusal.map_or(Ok(()), |message| Err(CollisionError::Setup(message.to_owned())))?;
        let vertex = if reaction.boson() == Boson::HiggsToGluons { 0 } else { 2 };
        let mut couplings = Self {
            power: reaction.partons() as u32 - vertex,
            order: setup.order,
            beams,
            members: setup
                .densities
                .as_ref()
                .filter(|set| set.members() > 1)
                .map_or(0, Set::members),
            densities: setup.densities.clone(),
            alpha_s_mz,
            running: Running::new(alpha_s_mz, setup.parameters.mz()),
            yukawa: None,
            constant: None,
            constant_members: None,
            least_scale: scene.analysis.constant_scales().map_or(Self::LEAST_SCALE, |_| 0.0),
        };
        if reaction.boson() == Boson::HiggsToBottom {
            couplings.yukawa = Some(couplings.alpha_s(setup.parameters.mb())?);
        }
        if let Some(mu) = scene.analysis.constant_scales() {
            let slices =
                setup.densities.iter().flat_map(|set| FACTORS.map(|by| set.slice(by * mu[1])));
            couplings.constant_members =
                couplings.with_members().map(|set| set.member_slice(mu[1]));
            couplings.constant = Some((couplings.at(mu)?, slices.collect()));
        }
        Ok(couplings)
    }

    fn alpha_s(&self, mu: f64) -> Result<f64, CollisionError> {
        let value = match &self.densities {
            Some(set) => Some(set.alpha_s(mu)),
            None => self.running.alpha_s(mu),
        };
        value.filter(|value| (0.0..=1.0).contains(value)).ok_or_else(|| {
            CollisionError::Setup(format!(
                "alpha_s is above 1 at {mu:.3e} GeV, which the scale or its band reaches: bound \
                 it from below, as in --mu-r 'max(ht/2, 5)'"
            ))
        })
    }

    /// The couplings at μ_R and μ_F.
    pub(crate) fn at(&self, mu: [f64; 2]) -> Result<Scales, CollisionError> {
        if let Some((scales, _)) = &self.constant {
            return Ok(*scales);
        }
        let mu = [mu[0].max(self.least_scale), mu[1]];
        let places = self.densities.as_ref().map(|set| FACTORS.map(|by| set.scale(by * mu[1])));
        let mut couplings = [[0.0; 2]; 3];
        for (at, coupling) in couplings.iter_mut().enumerate() {
            let shared = self.densities.as_ref().zip(places.as_ref()).filter(|_| mu[0] == mu[1]);
            let shared =
                shared.map(|(set, places)| set.alpha_s_at(&places[at])).filter(|&it| it <= 1.0);
            let alpha_s = shared.map_or_else(|| self.alpha_s(FACTORS[at] * mu[0]), Ok)?;
            let mass = self.yukawa.map_or(1.0, |from| Running::mass_ratio(from, alpha_s));
            *coupling = [alpha_s, mass * mass];
        }
        // β₀ is the gluon's γ, and the squared mass runs with twice the quark's.
        let of_mass =
            if self.yukawa.is_some() { 2.0 * limits::gamma(Particle::BOTTOM) } else { 0.0 };
        let anomalous = f64::from(self.power) * limits::gamma(Particle::GLUON) + of_mass;
        let anomalous = if self.order == Order::Lo { 0.0 } else { anomalous };
        let mut scales = Scales::new(mu, couplings, self.power, anomalous);
        scales.factorisation = places;
        Ok(scales)
    }

    /// The setting that says where αs comes from.
    pub(crate) fn origin(&self) -> (&'static str, String) {
        match &self.densities {
            Some(set) => ("pdf", set.name().to_owned()),
            None => ("alpha_s_mz", self.alpha_s_mz.to_string()),
        }
    }

    /// μ_R, αs there and its power, if nothing else depends on the scale and that is constant.
    pub(crate) fn running(&self) -> Option<(f64, f64, u32)> {
        let (scales, _) =
            self.constant.as_ref().filter(|_| self.densities.is_none() && self.yukawa.is_none())?;
        Some((scales.mu[0], std::f64::consts::TAU * scales.a(), self.power))
    }

    pub(crate) fn uncertainty(&self) -> Option<Uncertainty> {
        self.with_members()?.uncertainty()
    }

    /// The densities, if their members are wanted.
    fn with_members(&self) -> Option<&Set> {
        self.densities.as_ref().filter(|_| self.members > 0)
    }

    /// The column of the central rate at the order of the run.
    pub(crate) fn highest_order(&self) -> usize {
        usize::from(self.order != Order::Lo)
    }

    fn points(&self) -> &'static [[usize; 2]] {
        &POINTS[..if self.densities.is_some() { 7 } else { 3 }]
    }

    pub(crate) fn band(&self) -> Vec<[f64; 2]> {
        self.points().iter().map(|point| point.map(|at| FACTORS[at])).collect()
    }

    fn states(&self) -> &'static [&'static str] {
        match self.beams.iter().flatten().count() {
            0 => &[],
            1 => &["g", "q"],
            _ => &["g g", "q g", "q q", "q q~"],
        }
    }

    /// The name and the column of each kind of initial state.
    pub(crate) fn initial_states(&self) -> impl Iterator<Item = (&'static str, usize)> {
        self.states().iter().copied().zip(2 * self.points().len()..)
    }

    /// The columns of one order: for the band, and for the members.
    pub(crate) fn columns_of(&self, order: usize) -> [Vec<usize>; 2] {
        let first = 2 * self.points().len() + self.states().len() + order * self.members;
        [
            (order..).step_by(2).take(self.points().len()).collect(),
            (first..first + self.members).collect(),
        ]
    }

    pub(crate) fn width(&self, columns: Columns) -> usize {
        match columns {
            Columns::Coefficients(_) | Columns::Central => 2,
            Columns::Band => 2 * self.points().len(),
            Columns::Everything => 2 * (self.points().len() + self.members) + self.states().len(),
        }
    }

    pub(crate) fn values(&self, columns: Columns) -> Values {
        let members = Members::new(self.with_members());
        Values {
            row: vec![0.0; self.width(columns)],
            is_outside: false,
            columns,
            scales: None,
            members,
        }
    }

    fn fractions(&self, x: [f64; 2]) -> [Option<Fraction>; 2] {
        array::from_fn(|at| {
            self.beams[at].and(self.densities.as_ref()).map(|set| set.fraction(x[at]))
        })
    }

    /// x f(x) for each beam, at one of the three μ_F.
    fn densities(
        &self,
        fractions: &[Option<Fraction>; 2],
        scales: &Scales,
        at: usize,
    ) -> [[f64; 11]; 2] {
        array::from_fn(|beam| {
            let mut values =
                match (&fractions[beam], &self.constant, &self.densities, &scales.factorisation) {
                    (Some(x), Some((_, slices)), ..) => slices[at].at(x),
                    (Some(x), _, Some(set), Some(places)) => set.at(x, &places[at]),
                    _ => [1.0; 11],
                };
            if self.beams[beam] == Some(Beam::Antiproton) {
                values.reverse();
            }
            values
        })
    }

    /// x f(x) for each beam, at the central μ_F.
    pub(crate) fn of_beams(&self, x: [f64; 2], scales: &Scales) -> [[f64; 11]; 2] {
        self.densities(&self.fractions(x), scales, 0)
    }

    /// The weights of `entry`, summed with the densities at the central μ_F.
    pub(crate) fn with_densities(&self, ledger: &Ledger, entry: &Entry, scales: &Scales) -> Orders {
        sum(ledger, entry, &self.of_beams(entry.x, scales))
    }

    /// Sets `values` to those of an event with these `entries`, at its scales `mu`.
    pub(crate) fn apply(
        &self,
        ledger: &Ledger,
        entries: &[Entry],
        mu: [f64; 2],
        values: &mut Values,
    ) -> Result<(), CollisionError> {
        if values.scales.as_ref().is_none_or(|last| last.mu != mu) {
            values.scales = Some(self.at(mu)?);
        }
        let Values { row, is_outside, columns, scales: Some(scales), members } = values else {
            return Ok(());
        };
        let points = &self.points()[..self.points().len().min(row.len() / 2)];
        let (mut sums, reference) = ([Orders::ZERO; 3], entries[0].reference);
        let mut states = [Orders::ZERO; 4];
        row.fill(0.0);
        *is_outside = scales.factorisation.iter().flatten().any(|place| place.is_outside());
        for entry in entries {
            let fractions = self.fractions(entry.x);
            *is_outside |= fractions.iter().flatten().any(|x| x.is_outside());
            let ([first, second], inverse) =
                (self.densities(&fractions, scales, 0), 1.0 / (entry.x[0] * entry.x[1]));
            for &(initial @ [a, b], orders) in ledger.weights(entry) {
                states[state(initial)] +=
                    orders * (inverse * first[usize::from(a)] * second[usize::from(b)]);
            }
            for at in (1..3).filter(|_| points.len() > 3) {
                sums[at] += sum(ledger, entry, &self.densities(&fractions, scales, at));
            }
            if self.members > 0 && *columns == Columns::Everything {
                let rest = &mut row[2 * points.len() + self.states().len()..];
                self.add_members(ledger, entry, (&fractions, scales), members, rest);
            }
        }
        sums[0] = states[0] + states[1] + states[2] + states[3];
        for (value, orders) in
            row[2 * points.len()..].iter_mut().zip(&states[..self.states().len()])
        {
            *value = scales.rates(orders, reference, [0, 0])[1];
        }
        if points.len() == 3 {
            sums = [sums[0]; 3];
        }
        if let Columns::Coefficients(unit) = *columns {
            row.copy_from_slice(
                &[sums[0].born, scales.next(&sums[0], reference, [0, 0])].map(|it| it * unit),
            );
        } else {
            for (pair, &point) in row.chunks_exact_mut(2).zip(points) {
                pair.copy_from_slice(&scales.rates(&sums[point[1]], reference, point));
            }
        }
        if self.order == Order::Lo {
            row[1] = 0.0;
        }
        Ok(())
    }
}

/// The weights of `entry`, each times its two `densities` over their x.
#[inline]
fn sum(ledger: &Ledger, entry: &Entry, [first, second]: &[[f64; 11]; 2]) -> Orders {
    let term = |&([a, b], orders): &(Initial, Orders)| {
        orders * (first[usize::from(a)] * second[usize::from(b)])
    };
    ledger.weights(entry).iter().map(term).fold(Orders::ZERO, |sum, term| sum + term)
        * (1.0 / (entry.x[0] * entry.x[1]))
}

/// The place of an initial state among [`Couplings::states`].
fn state([a, b]: Initial) -> usize {
    match [a, b].map(|place| i32::from(place) - 5) {
        [a, b] if a * b < 0 => 3,
        [a, b] => usize::from(a != 0) + usize::from(b != 0),
    }
}
