//! What a tree is made of: its legs, its quark lines, and their colour orderings.
//!
//! The legs are the quarks, the antiquarks, the gluons, and then what has no colour.

use triskelia_model::Boson;

pub(crate) use crate::colour::MOST_PARTONS;
use crate::colour::{End, Tensor};

/// The colourless part of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    None,
    Photon,
    Neutral,
    Charged,
    HiggsToGluons,
    HiggsToBottom,
}

impl Source {
    pub(crate) fn of(boson: Boson) -> Self {
        match boson {
            Boson::None => Self::None,
            Boson::VirtualPhoton => Self::Photon,
            Boson::Neutral { .. } => Self::Neutral,
            Boson::Charged => Self::Charged,
            Boson::HiggsToGluons => Self::HiggsToGluons,
            Boson::HiggsToBottom => Self::HiggsToBottom,
        }
    }

    pub(crate) fn has_leptons(self) -> bool {
        matches!(self, Self::Neutral | Self::Charged)
    }

    /// Whether it couples to one of the quark lines.
    pub(crate) fn meets_a_line(self) -> bool {
        !matches!(self, Self::None | Self::HiggsToGluons)
    }

    /// How many amplitudes each helicity of the partons has: one for each component of the
    /// photon, or for a left- and a right-handed lepton.
    pub(crate) fn states(self) -> usize {
        match self {
            Self::Photon => 4,
            Self::Neutral | Self::Charged => 2,
            Self::None | Self::HiggsToGluons | Self::HiggsToBottom => 1,
        }
    }
}

/// One way to join the quarks to the antiquarks, and the boson to a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Component {
    /// The leg at the other end of each quark's and antiquark's line.
    pub(crate) partners: [u8; MOST_PARTONS],
    /// The quark that starts each ordering. A boson that meets a line meets this one.
    pub(crate) base: u8,
}

impl Component {
    pub(crate) fn partner(&self, leg: u8) -> u8 {
        self.partners[usize::from(leg)]
    }
}

/// What the channels of one tree have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub(crate) source: Source,
    pub(crate) lines: u8,
    pub(crate) partons: u8,
}

impl Shape {
    pub(crate) fn legs(self) -> usize {
        let colourless = usize::from(self.source != Source::None);
        usize::from(self.partons) + colourless + usize::from(self.source.has_leptons())
    }

    pub(crate) fn is_gluon(self, leg: u8) -> bool {
        (2 * self.lines..self.partons).contains(&leg)
    }

    /// The colour indices of a leg.
    pub(crate) fn ends(self, leg: u8) -> Vec<End> {
        match leg {
            _ if leg < self.lines => vec![End::Row(leg)],
            _ if self.is_gluon(leg) => vec![End::Row(leg), End::Column(leg)],
            _ => vec![End::Column(leg)],
        }
    }

    /// The independent orderings: Melia's basis, in which the base line runs from the first leg to
    /// the last and the others nest like brackets. Without quarks two gluons take its place.
    pub(crate) fn orderings(self, component: &Component) -> Vec<Vec<u8>> {
        let (first, last) = match self.lines {
            0 => (1, 0),
            _ => (component.base, component.partner(component.base)),
        };
        let mut orderings = Vec::new();
        self.extend(component, &mut vec![first], &[last], &mut orderings);
        orderings
    }

    /// Adds each ordering that starts with `word`, whose open lines end at the legs `open`.
    fn extend(
        self,
        component: &Component,
        word: &mut Vec<u8>,
        open: &[u8],
        all: &mut Vec<Vec<u8>>,
    ) {
        if word.len() + 1 == usize::from(self.partons) {
            return all.push([word, open].concat());
        }
        for leg in 0..self.partons {
            let open = match open {
                _ if word.contains(&leg) || leg == open[0] => continue,
                _ if leg < self.lines => [open, &[component.partner(leg)]].concat(),
                _ if self.is_gluon(leg) => open.to_vec(),
                [outer @ .., inner] if *inner == leg => outer.to_vec(),
                _ => continue,
            };
            word.push(leg);
            self.extend(component, word, &open, all);
            word.pop();
        }
    }

    /// The colour factor of an ordering, in Johansson and Ochirov's decomposition: each gluon, and
    /// each line as it opens, couples to the total colour of the lines that are open.
    pub(crate) fn colour(self, component: &Component, ordering: &[u8]) -> Tensor {
        let lines: Vec<[u8; 2]> = (0..self.lines).map(|q| [q, component.partner(q)]).collect();
        let gluons: Vec<u8> = (2 * self.lines..self.partons).collect();
        let mut tensor = Tensor::disconnected(&lines, &gluons);
        let (first, last) = (ordering[0], ordering[ordering.len() - 1]);
        if self.lines == 0 {
            tensor = tensor.exchanged(&[End::Column(first)], &[End::Column(last)]);
        }
        let mut open = self.ends(last);
        for &leg in &ordering[1..ordering.len() - 1] {
            if leg < self.lines {
                let end = End::Column(component.partner(leg));
                tensor = tensor.exchanged(&open, &[end]).scaled(-1.0);
                open.push(end);
            } else if self.is_gluon(leg) {
                tensor = tensor.exchanged(&open, &[End::Column(leg)]);
            } else {
                open.pop();
            }
        }
        tensor
    }
}
