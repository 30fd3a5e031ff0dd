//! Gives the names in an expression their meaning for one process.

use triskelia_model::Particle;

use crate::language::{Leaf, Node, Objects};
use crate::{AnalysisError, JetAlgorithm, Quantity};

/// What collides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Beams {
    /// Nothing: a particle decays at rest.
    Decay,
    /// Two leptons.
    Leptons,
    /// Two hadrons.
    Hadrons,
    /// A lepton and a hadron, with these massless momenta along the z axis.
    LeptonHadron {
        /// The momentum of the lepton.
        lepton: [f64; 4],
        /// The momentum of the hadron.
        hadron: [f64; 4],
    },
}

impl Beams {
    pub(crate) fn has_hadron(self) -> bool {
        matches!(self, Self::Hadrons | Self::LeptonHadron { .. })
    }
}

/// What an analysis needs to know of a process.
#[derive(Clone, Copy, Debug)]
pub struct Reaction<'a> {
    /// The final particles without colour, in the order in which they start each event.
    pub colourless: &'a [Particle],
    /// How many jets an event needs, if there is a jet algorithm.
    pub jets: usize,
    /// What collides.
    pub beams: Beams,
    /// The values in GeV of those of `mz`, `mw`, `mh` and `sqrt_s` that it has.
    pub constants: &'a [(&'a str, f64)],
}

/// What some expressions ask of an event.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    /// The highest number of a jet that they name.
    pub(crate) jets: usize,
    pub(crate) each_jet: bool,
    pub(crate) each_pair: bool,
    /// Whether the jets must have been found.
    pub(crate) clustering: bool,
}

impl Needs {
    pub(crate) fn of<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> Self {
        let mut needs = Self::default();
        for leaf in nodes.into_iter().flat_map(Node::leaves) {
            for objects in leaf.objects() {
                needs.jets = needs.jets.max((u16::BITS - objects.jets.leading_zeros()) as usize);
                needs.each_jet |= objects.each_jet;
            }
            needs.each_pair |= *leaf == Leaf::PairAngle;
            needs.clustering |= *leaf == Leaf::JetCount || needs.each_jet || needs.jets > 0;
        }
        needs
    }
}

/// A [`Reaction`] with its jet algorithm.
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    /// The name and the PDG code of each colourless particle.
    pub(crate) names: Vec<String>,
    pub(crate) codes: Vec<i32>,
    pub(crate) beams: Beams,
    pub(crate) algorithm: Option<JetAlgorithm>,
    constants: Vec<(String, f64)>,
}

impl Binding {
    pub(crate) fn new(reaction: &Reaction<'_>, algorithm: Option<JetAlgorithm>) -> Self {
        Self {
            names: reaction.colourless.iter().map(ToString::to_string).collect(),
            codes: reaction.colourless.iter().map(|particle| particle.pdg()).collect(),
            beams: reaction.beams,
            algorithm,
            constants: reaction.constants.iter().map(|&(name, x)| (name.to_owned(), x)).collect(),
        }
    }

    /// The places of the leptons, as bits.
    pub(crate) fn leptons(&self) -> u16 {
        self.places(|code| (11..=16).contains(&code.abs()))
    }

    /// The places of the Z, W and Higgs bosons, as bits.
    pub(crate) fn massive(&self) -> u16 {
        self.places(|code| (23..=25).contains(&code.abs()))
    }

    fn places(&self, holds: impl Fn(i32) -> bool) -> u16 {
        self.codes.iter().enumerate().map(|(place, &code)| u16::from(holds(code)) << place).sum()
    }

    /// The two beams and the place of the lepton that scatters, in deep-inelastic scattering.
    pub(crate) fn scattering(&self) -> Option<([[f64; 4]; 2], usize)> {
        let Beams::LeptonHadron { lepton, hadron } = self.beams else { return None };
        let leptons = self.leptons();
        leptons.is_power_of_two().then_some(([lepton, hadron], leptons.trailing_zeros() as usize))
    }

    pub(crate) fn require_shapes(&self) -> Result<(), String> {
        if self.beams.has_hadron() {
            Err("event shapes are for decays and lepton beams, and not for hadron beams".to_owned())
        } else if !self.names.is_empty() {
            Err("event shapes need a final state of partons alone".to_owned())
        } else {
            Ok(())
        }
    }

    pub(crate) fn bind(&self, quantity: &Quantity) -> Result<Node, AnalysisError> {
        let fault = |cause: String| AnalysisError::unusable(&quantity.text, cause);
        let root = quantity.root.replaced(&|leaf| self.leaf(leaf)).map_err(fault)?;
        let needs = Needs::of([&root]);
        if needs.clustering && self.algorithm.is_none() {
            let example =
                if self.beams.has_hadron() { "anti-kt(r=0.4, pt=30)" } else { "durham(y=0.01)" };
            return Err(fault(format!("it needs a jet algorithm, such as --jets '{example}'")));
        }
        if needs.each_jet && needs.each_pair {
            return Err(fault("it cannot have both `j` and `eec`".to_owned()));
        }
        Ok(root)
    }

    fn leaf(&self, leaf: &Leaf) -> Result<Node, String> {
        Ok(Node::Leaf(match leaf {
            Leaf::Property(property, objects) => Leaf::Property(*property, self.objects(objects)?),
            Leaf::Separation(separation, [one, other]) => {
                let mut pair = [self.objects(one)?, self.objects(other)?];
                let in_lab = pair[0].in_lab || pair[1].in_lab;
                pair.iter_mut().for_each(|objects| objects.in_lab = in_lab);
                Leaf::Separation(*separation, pair)
            }
            Leaf::Shape(_) | Leaf::PairAngle => self.require_shapes().map(|()| leaf.clone())?,
            Leaf::Q2 | Leaf::BjorkenX | Leaf::Inelasticity if self.scattering().is_none() => {
                return Err("it needs a lepton that scatters off a hadron".to_owned());
            }
            Leaf::Constant(name) => {
                let known = self.constants.iter().find(|(known, _)| known == name);
                let (_, value) = known.ok_or_else(|| format!("this process has no `{name}`"))?;
                return Ok(Node::Number(*value));
            }
            _ => leaf.clone(),
        }))
    }

    fn objects(&self, objects: &Objects) -> Result<Objects, String> {
        let mut particles = 0;
        for name in &objects.names {
            let mut places = (0..self.names.len()).filter(|&place| self.names[place] == *name);
            match (places.next(), places.next()) {
                (Some(place), None) => particles |= 1 << place,
                (Some(_), Some(_)) => return Err(format!("the process has more than one {name}")),
                _ => {
                    let known: String = self.names.iter().flat_map(|name| [name, ", "]).collect();
                    return Err(format!("`{name}` is none of the objects {known}j, j1, j2, …"));
                }
            }
        }
        let in_breit_frame = self.algorithm.as_ref().is_some_and(JetAlgorithm::in_breit_frame);
        let in_lab = objects.in_lab || particles != 0 || !in_breit_frame;
        Ok(Objects { names: Vec::new(), particles, in_lab, ..*objects })
    }
}
