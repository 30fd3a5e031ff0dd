//! The sampled weight against the quadrature of `differential`, which shares no rule with it.

use num_traits::ToPrimitive;
use triskelia_antenna::Lambda;
use triskelia_field::Random;
use triskelia_integrals::{Goal, Sectors};
use triskelia_sampling::{self as sampling, Layout, Points, Samples};

use super::batch::Batch;
use super::integrand::{Integrand, Part};
use crate::kinematics::{Partons, all};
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
struct AtJets<'a>(Integrand<'a>, Partons);

impl sampling::Integrand for AtJets<'_> {
    type Scratch = Batch;
    type Error = NloError;

    fn layout(&self) -> Layout {
        Layout { bins: 1, ..self.0.layout() }
    }

    fn scratch(&self) -> Batch {
        let mut batch = Batch::new();
        batch.jets.fill(self.1.clone());
        batch
    }

    fn evaluate(
        &self,
        part: usize,
        points: &mut Points,
        batch: &mut Batch,
        samples: &mut Samples,
    ) -> Result<(), NloError> {
        let Part::Weight(emitter) = self.0.parts[part] else { return Ok(()) };
        batch.density[..points.packs()].copy_from_slice(points.jacobians());
        self.0.weight(emitter, points, batch);
        for (event, value) in batch.samples.drain(..) {
            samples.begin(event, false);
            samples.add(0, 1.0, &[0.0, value]);
        }
        Ok(())
    }
}

fn assert_weights_agree(process: &Process, sectors: Sectors, lambda: Lambda, tolerance: f64) {
    let momenta = random_jets(process.jets(), &mut Random::new(3));
    let integration = Integration { sectors, lambda: lambda.clone(), goal: Goal::new(2e-3) };
    let exact = differential(process, &[], &momenta, &integration, &()).unwrap();
    assert!(exact.poles_cancel(), "{exact}");
    let exact = exact.real.order(0).unwrap();

    let mut jets = Partons { count: momenta.len(), ..Partons::NONE };
    let mass = triskelia_kinematics::Momentum::sum(&momenta).unwrap().square().to_f64().unwrap();
    for (p, momentum) in momenta.iter().enumerate() {
        jets.momenta[p] = momentum.0.each_ref().map(|x| all(x.to_f64().unwrap() / mass.sqrt()));
        for (q, other) in momenta.iter().enumerate() {
            jets.s[p][q] = all(2.0 * momentum.dot(other).to_f64().unwrap() / mass);
        }
    }
    let settings = Settings { sectors, lambda: Some(lambda), ..Settings::default() };
    let parameters = process.parameters(&[]).unwrap();
    let integrand = Integrand::new(process, &parameters, &[], &settings, &()).unwrap();
    let mut limits = sampling::Settings::default();
    limits.events = Some(16_384 * integrand.parts.len() as u64);
    let estimates = sampling::sample(&AtJets(integrand, jets), &limits, &()).unwrap();
    let (mean, error) = (estimates.mean(0, 1), estimates.error(0, 1));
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
