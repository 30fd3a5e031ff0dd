//! The particles, by their numbers in the Particle Data Group's scheme.

use std::fmt;
use std::str::FromStr;

use crate::ModelError;

/// A massless parton or lepton, the Higgs boson, or a virtual photon that decays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Particle(i8);

/// The number and the name of each particle, and the name of its antiparticle if that differs.
const NAMES: [(i8, &str, Option<&str>); 14] = [
    (1, "d", Some("d~")),
    (2, "u", Some("u~")),
    (3, "s", Some("s~")),
    (4, "c", Some("c~")),
    (5, "b", Some("b~")),
    (11, "e-", Some("e+")),
    (12, "ve", Some("ve~")),
    (13, "mu-", Some("mu+")),
    (14, "vm", Some("vm~")),
    (15, "ta-", Some("ta+")),
    (16, "vt", Some("vt~")),
    (21, "g", None),
    (22, "a", None),
    (25, "h", None),
];

impl Particle {
    /// `d`.
    pub const DOWN: Self = Self(1);
    /// `u`.
    pub const UP: Self = Self(2);
    /// `s`.
    pub const STRANGE: Self = Self(3);
    /// `c`.
    pub const CHARM: Self = Self(4);
    /// `b`.
    pub const BOTTOM: Self = Self(5);
    /// `e-`.
    pub const ELECTRON: Self = Self(11);
    /// `g`.
    pub const GLUON: Self = Self(21);
    /// `a`, a virtual photon that decays.
    pub const PHOTON: Self = Self(22);
    /// `h`.
    pub const HIGGS: Self = Self(25);
    /// The five massless quarks.
    pub const QUARKS: [Self; 5] = [Self::DOWN, Self::UP, Self::STRANGE, Self::CHARM, Self::BOTTOM];
    /// What `j` and `p` stand for: each quark and its antiquark, and then the gluon.
    pub const PARTONS: [Self; 11] = [
        Self(1),
        Self(-1),
        Self(2),
        Self(-2),
        Self(3),
        Self(-3),
        Self(4),
        Self(-4),
        Self(5),
        Self(-5),
        Self::GLUON,
    ];

    /// The particle with this number, if the model has it.
    pub fn from_pdg(number: i32) -> Option<Self> {
        let number = i8::try_from(number).ok()?;
        let is_it = |&(own, _, anti): &(i8, &str, Option<&str>)| {
            own == number || (anti.is_some() && -own == number)
        };
        NAMES.iter().any(is_it).then_some(Self(number))
    }

    /// Its number, which is 21 for the gluon.
    pub const fn pdg(self) -> i32 {
        self.0 as i32
    }

    /// Its antiparticle.
    pub const fn anti(self) -> Self {
        if self.0 > 20 { self } else { Self(-self.0) }
    }

    /// The particle itself, or the particle of which it is the antiparticle.
    pub const fn flavour(self) -> Self {
        Self(self.0.abs())
    }

    /// Whether it is an antiquark or an antilepton.
    pub const fn is_anti(self) -> bool {
        self.0 < 0
    }

    /// Whether it is a quark or an antiquark.
    pub const fn is_quark(self) -> bool {
        self.0.abs() <= 5
    }

    /// Whether it is the gluon.
    pub const fn is_gluon(self) -> bool {
        self.0 == Self::GLUON.0
    }

    /// Whether it has colour.
    pub const fn is_parton(self) -> bool {
        self.is_quark() || self.is_gluon()
    }

    /// Whether it is a lepton or an antilepton, charged or not.
    pub const fn is_lepton(self) -> bool {
        matches!(self.0.abs(), 11..=16)
    }

    /// Whether it is a neutrino or an antineutrino.
    pub const fn is_neutrino(self) -> bool {
        self.is_lepton() && self.is_up_type()
    }

    /// Whether its flavour is the upper member of a weak doublet.
    pub(crate) const fn is_up_type(self) -> bool {
        self.0 <= 16 && self.0 % 2 == 0
    }

    /// Its electric charge, in thirds of the positron's.
    pub(crate) const fn charge_in_thirds(self) -> i32 {
        let of_flavour = match self.0.abs() {
            1 | 3 | 5 => -1,
            2 | 4 => 2,
            11 | 13 | 15 => -3,
            _ => 0,
        };
        of_flavour * self.pdg().signum()
    }

    /// Its electric charge, in units of the positron's.
    pub fn charge(self) -> f64 {
        f64::from(self.charge_in_thirds()) / 3.0
    }

    /// Over how many spins and colours a beam of it is averaged. A neutrino has one helicity, and
    /// the virtual photon is summed.
    pub const fn states(self) -> u32 {
        match self.0.abs() {
            1..=5 => 6,
            11 | 13 | 15 => 2,
            21 => 16,
            _ => 1,
        }
    }

    /// Its name, as MadGraph writes it.
    pub fn name(self) -> &'static str {
        let entry = NAMES.iter().find(|entry| entry.0 == self.0.abs());
        let &(_, name, anti) = entry.expect("every particle is in the table");
        anti.filter(|_| self.is_anti()).unwrap_or(name)
    }
}

impl fmt::Display for Particle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Particle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl FromStr for Particle {
    type Err = ModelError;

    fn from_str(name: &str) -> Result<Self, ModelError> {
        NAMES
            .iter()
            .flat_map(|entry| [Self(entry.0), Self(entry.0).anti()])
            .find(|particle| particle.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| ModelError::UnknownParticle(name.to_owned()))
    }
}
