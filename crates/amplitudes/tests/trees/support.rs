//! Evaluating one channel at physical momenta.

use triskelia_amplitudes::{Library, Located, Polarisation, Scratch, Tree};
use triskelia_model::{Channel, Parameters, Reaction};

use crate::points::Vector;

pub(crate) fn channel(name: &str) -> Channel {
    name.parse::<Reaction>().unwrap().channel().unwrap()
}

#[track_caller]
pub(crate) fn assert_close(
    found: f64,
    expected: f64,
    tolerance: f64,
    what: impl std::fmt::Display,
) {
    let is_close = (found - expected).abs() <= tolerance * expected.abs();
    assert!(is_close && expected != 0.0, "{what}: {found:e} should be {expected:e}");
}

/// A channel in a library of its own.
pub(crate) struct Alone {
    pub(crate) channel: Channel,
    pub(crate) located: Located,
    library: Library,
}

impl Alone {
    pub(crate) fn new(channel: Channel, parameters: &Parameters) -> Self {
        let mut library = Library::new(parameters);
        let located = library.locate(&channel).unwrap();
        Self { channel, located, library }
    }

    pub(crate) fn usual(channel: Channel) -> Self {
        Self::new(channel, &Parameters::default())
    }

    pub(crate) fn tree(&self) -> &Tree {
        self.library.tree(self.located.tree)
    }

    /// The tree's momenta, from the channel's physical ones.
    pub(crate) fn crossed<T: Copy + std::ops::Neg<Output = T>>(
        &self,
        point: &[[T; 4]],
    ) -> Vec<[T; 4]> {
        let momentum = |at: usize| {
            if at < self.channel.incoming().len() { point[at].map(|part| -part) } else { point[at] }
        };
        self.located.legs.iter().map(|&at| momentum(usize::from(at))).collect()
    }

    /// |M|² at g_s = 1, averaged over the initial states.
    pub(crate) fn value(&self, point: &[[f64; 4]]) -> f64 {
        let mut value = [0.0];
        self.tree().evaluate(&self.crossed(point), &mut Scratch::default(), &mut value);
        self.located.factor * value[0]
    }

    pub(crate) fn precise_value(&self, point: &[Vector]) -> f64 {
        let mut value = [0.0];
        self.tree().evaluate_precisely(&self.crossed(point), &mut value);
        self.located.factor * value[0]
    }

    pub(crate) fn correlations(&self, point: &[[f64; 4]]) -> Vec<f64> {
        let mut values = vec![0.0; self.tree().correlations()];
        self.tree().correlate(&self.crossed(point), &mut Scratch::default(), &mut values);
        values.iter().map(|value| self.located.factor * value).collect()
    }

    /// |M·n|² for the gluon in a place of the channel.
    pub(crate) fn polarised(&self, point: &[[f64; 4]], place: usize, vector: [f64; 4]) -> f64 {
        let leg = self.located.legs.iter().position(|&at| usize::from(at) == place).unwrap();
        let (given, mut value) = ([Polarisation { leg, vector }], [0.0]);
        self.tree().polarise(&self.crossed(point), &given, &mut Scratch::default(), &mut value);
        self.located.factor * value[0]
    }
}
