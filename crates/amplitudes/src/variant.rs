//! The couplings that flavours give to the components of a tree.

use itertools::Itertools;
use triskelia_model::{Boson, Parameters, Particle};

use crate::shape::{Component, MOST_PARTONS, Shape, Source};

/// What multiplies a component. With leptons it is `plain`/s + `massive`/(s − M² + i M Γ).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Coupling {
    pub(crate) plain: f64,
    /// For a left- and a right-handed quark, and in each for a left- and a right-handed lepton.
    pub(crate) massive: [[f64; 2]; 2],
}

impl Coupling {
    /// For a line of two flavours. The numbers are those of the closing steps' normalisation.
    fn new(boson: Boson, line: [Particle; 2], colourless: &[Particle], model: &Parameters) -> Self {
        let plain = |plain: f64| Self { plain, ..Self::default() };
        let [quark, antiquark] = line;
        match boson {
            Boson::Charged => {
                let leptons = model.w_coupling(colourless[0], colourless[1]);
                let left = 2.0 * leptons * model.w_coupling(quark, antiquark);
                Self { plain: 0.0, massive: [[left, 0.0], [0.0; 2]] }
            }
            _ if quark != antiquark.anti() => Self::default(),
            Boson::None => plain(1.0),
            Boson::VirtualPhoton => plain(model.photon_coupling(quark)),
            Boson::Neutral { photon, z } => {
                let weight = |is_exchanged: bool| if is_exchanged { 2.0 } else { 0.0 };
                let charges = model.photon_coupling(quark) * model.photon_coupling(colourless[0]);
                let lepton = model.z_couplings(colourless[0]).map(|lepton| weight(z) * lepton);
                let massive = model.z_couplings(quark).map(|quark| lepton.map(|l| quark * l));
                Self { plain: weight(photon) * charges, massive }
            }
            Boson::HiggsToGluons => plain(0.5 * model.higgs_gluon_coupling()),
            Boson::HiggsToBottom if quark == Particle::BOTTOM => plain(model.yukawa_coupling()),
            Boson::HiggsToBottom => Self::default(),
        }
    }
}

/// One |M|² that a tree gives.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variant {
    /// The components that its flavours allow.
    pub(crate) couplings: Vec<(Component, Coupling)>,
    pub(crate) has_singlet_terms: bool,
}

impl Variant {
    /// The components and couplings for these particles, in the order of the tree's legs.
    pub(crate) fn couplings(
        shape: Shape,
        boson: Boson,
        legs: &[Particle],
        model: &Parameters,
    ) -> Vec<(Component, Coupling)> {
        let colourless = &legs[usize::from(shape.partons)..];
        let mut couplings = Vec::new();
        for antiquarks in (shape.lines..2 * shape.lines).permutations(usize::from(shape.lines)) {
            let mut partners = [0; MOST_PARTONS];
            for (quark, &antiquark) in (0..).zip(&antiquarks) {
                partners[usize::from(quark)] = antiquark;
                partners[usize::from(antiquark)] = quark;
            }
            let line =
                |quark: u8| [quark, partners[usize::from(quark)]].map(|leg| legs[usize::from(leg)]);
            let keeps_flavour = |quark: u8| line(quark)[0] == line(quark)[1].anti();
            // Without a boson every component must end its orderings on the same leg.
            let first =
                if shape.source == Source::None { partners[usize::from(shape.lines)] } else { 0 };
            let bases = if shape.source.meets_a_line() { 0..shape.lines } else { first..first + 1 };
            for base in bases {
                let line = if shape.lines == 0 { [Particle::GLUON; 2] } else { line(base) };
                let coupling = Coupling::new(boson, line, colourless, model);
                if coupling != Coupling::default()
                    && (0..shape.lines).all(|quark| quark == base || keeps_flavour(quark))
                {
                    couplings.push((Component { partners, base }, coupling));
                }
            }
        }
        couplings
    }

    /// Whether |M|² has the product of these two components.
    pub(crate) fn multiplies(&self, left: &Component, right: &Component) -> bool {
        let next = |&quark: &u8| Some(right.partner(left.partner(quark)));
        self.has_singlet_terms
            || std::iter::successors(Some(left.base), next).take(MOST_PARTONS).contains(&right.base)
    }
}
