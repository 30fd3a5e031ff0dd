//! The model's parameters, and the couplings that follow from them.
//!
//! A fermion meets a vector boson through i γ^μ (g_L P_L + g_R P_R). Couplings are real and follow
//! from G_F, M_Z and M_W. A massive boson's propagator is −i g_μν/(s − M² + i M Γ) at every s.

use std::f64::consts::{PI, SQRT_2};

use crate::{ModelError, Particle};

/// Masses and widths in GeV, G_F in GeV⁻², and the moduli of the CKM matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameters {
    /// In the order of [`Self::NAMES`].
    values: [f64; 13],
}

const MZ: usize = 0;
const WZ: usize = 1;
const MW: usize = 2;
const WW: usize = 3;
const MH: usize = 4;
const GF: usize = 5;
const MB: usize = 6;
const CKM: usize = 7;

impl Default for Parameters {
    fn default() -> Self {
        let mut values = [0.0; 13];
        values[..CKM].copy_from_slice(&[
            91.188,
            2.441404,
            80.41900244575616,
            2.0476,
            125.0,
            1.16639e-5,
            4.18,
        ]);
        values[CKM..].copy_from_slice(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
        Self { values }
    }
}

impl Parameters {
    /// The names that [`Self::set`] takes.
    pub const NAMES: [&str; 13] =
        ["mz", "wz", "mw", "ww", "mh", "gf", "mb", "vud", "vus", "vub", "vcd", "vcs", "vcb"];

    /// The defaults with these changes, whose order does not matter.
    pub fn with<S: AsRef<str>>(changes: &[(S, f64)]) -> Result<Self, ModelError> {
        let mut parameters = Self::default();
        for (name, value) in changes {
            parameters.assign(name.as_ref(), *value)?;
        }
        parameters.checked()
    }

    /// Changes one parameter. M_W must stay below M_Z, so change both through [`Self::with`].
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), ModelError> {
        let mut changed = self.clone();
        changed.assign(name, value)?;
        *self = changed.checked()?;
        Ok(())
    }

    fn assign(&mut self, name: &str, value: f64) -> Result<(), ModelError> {
        let index = Self::NAMES.iter().position(|known| *known == name);
        let index =
            index.ok_or_else(|| ModelError::UnknownParameter(name.to_owned(), &Self::NAMES))?;
        let (low, high) = match index {
            GF => (1e-15, 1e3),
            CKM.. => (0.0, 1.0),
            _ => (1e-6, 1e6),
        };
        if !(low..=high).contains(&value) {
            let range = format!("between {low:?} and {high:?}");
            return Err(ModelError::Range { name: name.to_owned(), value, range });
        }
        self.values[index] = value;
        Ok(())
    }

    fn checked(self) -> Result<Self, ModelError> {
        if self.mw() < self.mz() {
            return Ok(self);
        }
        let range = format!("below mz = {}", self.mz());
        Err(ModelError::Range { name: "mw".to_owned(), value: self.mw(), range })
    }

    /// Each parameter's name and value.
    pub fn values(&self) -> impl Iterator<Item = (&'static str, f64)> {
        Self::NAMES.into_iter().zip(self.values)
    }

    /// The Z's mass.
    pub fn mz(&self) -> f64 {
        self.values[MZ]
    }

    /// The Z's width.
    pub fn wz(&self) -> f64 {
        self.values[WZ]
    }

    /// The W's mass.
    pub fn mw(&self) -> f64 {
        self.values[MW]
    }

    /// The W's width.
    pub fn ww(&self) -> f64 {
        self.values[WW]
    }

    /// The Higgs boson's mass.
    pub fn mh(&self) -> f64 {
        self.values[MH]
    }

    /// Fermi's constant.
    pub fn gf(&self) -> f64 {
        self.values[GF]
    }

    /// The b quark's MS-bar mass, for the Yukawa coupling alone. The default is m_b(m_b).
    pub fn mb(&self) -> f64 {
        self.values[MB]
    }

    /// sin²θ_W = 1 − M_W²/M_Z².
    pub(crate) fn sin2_weak(&self) -> f64 {
        1.0 - (self.mw() * self.mw()) / (self.mz() * self.mz())
    }

    /// The fine-structure constant, √2 G_F M_W² sin²θ_W/π.
    pub fn alpha(&self) -> f64 {
        SQRT_2 * self.gf() * self.mw() * self.mw() * self.sin2_weak() / PI
    }

    /// The Higgs field's vacuum value, v = (√2 G_F)^(−1/2).
    pub fn vev(&self) -> f64 {
        1.0 / (SQRT_2 * self.gf()).sqrt()
    }

    /// The positron's charge.
    fn e(&self) -> f64 {
        (4.0 * PI * self.alpha()).sqrt()
    }

    /// g_L = g_R of the photon to the flavour of `fermion`.
    pub fn photon_coupling(&self, fermion: Particle) -> f64 {
        self.e() * fermion.flavour().charge()
    }

    /// g_L and g_R of the Z to the flavour of `fermion`.
    pub fn z_couplings(&self, fermion: Particle) -> [f64; 2] {
        let sin2 = self.sin2_weak();
        let unit = self.e() / (sin2 * (1.0 - sin2)).sqrt();
        let isospin = if fermion.is_up_type() { 0.5 } else { -0.5 };
        let right = -fermion.flavour().charge() * sin2;
        [unit * (isospin + right), unit * right]
    }

    /// g_L of the W between the flavours of two fermions, with the CKM element. It is zero if the
    /// W does not join them.
    pub fn w_coupling(&self, first: Particle, second: Particle) -> f64 {
        let (up, down) = if first.is_up_type() { (first, second) } else { (second, first) };
        let mixing = match (up.flavour().pdg(), down.flavour().pdg()) {
            (up @ (2 | 4), down @ (1 | 3 | 5)) => {
                self.values[CKM + (3 * (up / 2 - 1) + down / 2) as usize]
            }
            (12, 11) | (14, 13) | (16, 15) => 1.0,
            _ => 0.0,
        };
        mixing * self.e() / (2.0 * self.sin2_weak()).sqrt()
    }

    /// y = m_b/v, in the Lagrangian −y h b̄ b.
    pub fn yukawa_coupling(&self) -> f64 {
        self.mb() / self.vev()
    }

    /// C = αs/(3πv) at g_s = 1, in the Lagrangian (C/4) h G^a_μν G^aμν.
    pub fn higgs_gluon_coupling(&self) -> f64 {
        1.0 / (12.0 * PI * PI * self.vev())
    }
}
