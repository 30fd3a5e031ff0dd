//! Jets, shapes, expressions, analyses and cards.

mod cards;
mod jets;
mod language;
mod measuring;
mod shapes;

use triskelia_analysis::{Analysis, AnalysisError, Beams, Measured, Reaction, Request};
use triskelia_model::Particle;

type Momentum = [f64; 4];

fn massless([x, y, z]: [f64; 3]) -> Momentum {
    [(x * x + y * y + z * z).sqrt(), x, y, z]
}

fn at(pt: f64, y: f64, phi: f64) -> Momentum {
    [pt * y.cosh(), pt * phi.cos(), pt * phi.sin(), pt * y.sinh()]
}

fn sum(momenta: impl IntoIterator<Item = Momentum>) -> Momentum {
    momenta.into_iter().fold([0.0; 4], |sum, p| [0, 1, 2, 3].map(|mu| sum[mu] + p[mu]))
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

/// An analysis as text. An observable without edges is a mean.
#[derive(Clone, Copy)]
struct Setup<'a> {
    beams: Beams,
    colourless: &'a str,
    required: usize,
    jets: Option<&'a str>,
    cuts: &'a [&'a str],
    observables: &'a [&'a str],
    scale: &'a str,
}

const DECAY: Setup<'_> = Setup {
    beams: Beams::Decay,
    colourless: "",
    required: 0,
    jets: None,
    cuts: &[],
    observables: &[],
    scale: "mz",
};

const DRELL_YAN: Setup<'_> = Setup {
    beams: Beams::Hadrons,
    colourless: "e+ e-",
    jets: Some("anti-kt(r=0.4, pt=30)"),
    ..DECAY
};

impl Setup<'_> {
    fn request(self) -> Result<Request, AnalysisError> {
        let observable = |text: &&str| match text.contains('=') {
            true => text.parse(),
            false => triskelia_analysis::Observable::mean(text.parse()?),
        };
        Ok(Request {
            jets: self.jets.map(str::parse).transpose()?,
            cuts: self.cuts.iter().map(|cut| cut.parse()).collect::<Result<_, _>>()?,
            observables: self.observables.iter().map(observable).collect::<Result<_, _>>()?,
            mu_r: self.scale.parse()?,
            mu_f: 50.0.into(),
        })
    }

    fn bind(self, request: &Request) -> Result<Analysis, AnalysisError> {
        let colourless: Vec<Particle> =
            self.colourless.split_whitespace().map(|name| name.parse().unwrap()).collect();
        let (jets, beams, constants) = (self.required, self.beams, &[("mz", 91.0)]);
        Analysis::new(request, &Reaction { colourless: &colourless, jets, beams, constants })
    }

    fn analysis(self) -> Result<Analysis, AnalysisError> {
        self.bind(&self.request()?)
    }

    fn measure(self, event: &[Momentum]) -> Result<Measured, AnalysisError> {
        let partons = event.len() - self.colourless.split_whitespace().count();
        let mut measured = Measured::default();
        self.analysis()?.measure(event, partons, &[true], &mut measured)?;
        Ok(measured)
    }

    fn value(self, expression: &str, event: &[Momentum]) -> f64 {
        Setup { observables: &[expression], ..self }.measure(event).unwrap().entries(0)[0].1
    }

    fn passes(self, cut: &str, event: &[Momentum]) -> bool {
        Setup { cuts: &[cut], ..self }.measure(event).unwrap().passed(0)
    }
}
