//! The sampled weight against the quadrature of `differential`, which shares no rule with it.

use num_traits::ToPrimitive;
use triskelia_antenna::Lambda;
use triskelia_engine::{Event, Part, Piece, Workspace};
use triskelia_field::Random;
use triskelia_integrals::{Goal, Sectors};
use triskelia_sampling::{self as sampling, Layout, Points, Samples};

use super::integrand::Integrand;
use super::terms::Terms;
use crate::observable::Observables;
use crate::{Integration, NloError, Process, Settings, differential, random_jets};

/// Soft emission from every pair of `jets`, with a Born term of one.
fn eikonal(jets: usize) -> Process {
    let text = format!(
        r#"Process(format: 1, name: "eikonal", jets: {jets}, born_power: 0, born: Text("1"),
           one_loop: Text("-s[1,2]^(-eps)*(1/eps^2 + 2/eps)"),
           real: Text("s[1,3]/(s[1,2]*s[2,3])"))"#
    );
    Process::from_text(&text).unwrap()
}

/// The parts of the weight, at jets that stay where they are.
struct AtJets<'a>(Integrand<'a>, Event, Vec<Part>);

impl<'a> sampling::Integrand for AtJets<'a> {
    type Scratch = Workspace<Terms, Observables<'a>>;
    type Error = NloError;

    fn layout(&self) -> Layout {
        let part = sampling::Part { dimensions: 4, event_cost: 1.0, sample_cost: 0.0 };
        Layout { parts: vec![part; self.2.len()], bins: 1, columns: 2 }
    }

    fn scratch(&self) -> Self::Scratch {
        Workspace::default()
    }

    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        workspace: &mut Self::Scratch,
        samples: &mut Samples,
    ) -> Result<(), NloError> {
        let Self(Integrand { engine, terms, .. }, jets, parts) = self;
        let point = |at| (jets, [0, 1, 2, 3, 3].map(|axis| points.coordinate(axis, at)));
        let all: Vec<_> = (0..points.events()).map(point).collect();
        let ledger = workspace.at_jets((engine, terms), (parts[part], true), &all)?;
        for entry in ledger.groups().flatten() {
            samples.begin(entry.sample, false);
            samples.add(0, points.jacobian(entry.sample), &[0.0, ledger.weights(entry)[0].1.next]);
        }
        Ok(())
    }
}

fn assert_weights_agree(process: &Process, sectors: Sectors, lambda: Lambda, tolerance: f64) {
    let momenta = random_jets(process.jets(), &mut Random::new(3));
    let integration = Integration { sectors, lambda: lambda.clone(), goal: Goal::new(2e-3) };
    let exact = differential(process, &[], &momenta, &integration, &()).unwrap();
    assert!(exact.poles_cancel(), "{exact}");
    let mass = triskelia_kinematics::Momentum::sum(&momenta).unwrap().square().to_f64().unwrap();
    let mut jets = Event::EMPTY;
    jets.legs[0].0[0] = 1.0;
    for (leg, momentum) in jets.legs[1..].iter_mut().zip(&momenta) {
        leg.0 = momentum.0.each_ref().map(|x| x.to_f64().unwrap() / mass.sqrt());
    }
    // The engine has its series at the geometric mean of the invariants.
    let shift =
        exact.invariants.iter().map(|s| s.ln()).sum::<f64>() / exact.invariants.len() as f64;
    let [double, single] = [-2, -1].map(|order| exact.one_loop.order(order).unwrap().value);
    let (exact, moved) = (exact.real.order(0).unwrap(), shift * (single + 0.5 * shift * double));
    let settings = Settings { sectors, lambda: Some(lambda), ..Settings::default() };
    let parameters = process.parameters(&[]).unwrap();
    let integrand = Integrand::new(process, &parameters, &[], &settings, &()).unwrap();
    let mut limits = sampling::Settings::default();
    let parts = integrand.engine.parts(&[Piece::Inner]).split_off(1);
    limits.events = Some(16_384 * parts.len() as u64);
    let estimates = sampling::sample(&AtJets(integrand, jets, parts), &limits, &()).unwrap();
    let (mean, error) = (estimates.mean(0, 1) + moved, estimates.error(0, 1));
    let outcome = format!("{mean} ± {error} against {} ± {}", exact.value, exact.error);
    println!("{outcome}");
    assert!((mean - exact.value).abs() < 4.0 * error + exact.error, "{outcome}");
    assert!(error < tolerance * exact.value.abs(), "{outcome}");
}

#[test]
fn the_sampled_weight_of_three_jets_is_the_integral() {
    let process = Process::built_in("higgs-3").unwrap();
    assert_weights_agree(&process, Sectors::Smooth(4), Lambda::Symmetric, 0.01);
    assert_weights_agree(&process, Sectors::Smooth(4), Lambda::Collinear, 0.01);
    assert_weights_agree(&eikonal(3), Sectors::Sharp, Lambda::Symmetric, 0.03);
}

#[test]
#[ignore = "slow"]
fn the_sampled_weight_of_more_jets_is_the_integral() {
    assert_weights_agree(&eikonal(4), Sectors::Smooth(2), Lambda::Symmetric, 0.01);
    assert_weights_agree(&eikonal(5), Sectors::Smooth(2), Lambda::Symmetric, 0.01);
}
