//! What an event costs besides its amplitudes: jets, cuts and observables, and parton densities.

use std::hint::black_box;

use anyhow::Result;
use triskelia_analysis::{Analysis, Beams, Measured, Reaction, Request};
use triskelia_densities::{FLAVOURS, Set};
use triskelia_field::Random;
use triskelia_model::Particle;

use super::measure::{fastest, report};

const EVENTS: usize = 4096;
const INFO: &str = include_str!("../../../docs/examples/pdfs/ToyNotAFit/ToyNotAFit.info");
const MEMBER: &str = include_str!("../../../docs/examples/pdfs/ToyNotAFit/ToyNotAFit_0000.dat");

pub(super) fn run() -> Result<()> {
    println!("Z + jet: anti-kt, three cuts, a scale and two histograms");
    (1..=3).try_for_each(selection)?;
    println!("Eleven flavours of a toy set");
    densities()
}

/// Nanoseconds for each of the events that `work` goes through.
fn each(mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    Ok(fastest(50, &mut work)?.0 * 1e9 / EVENTS as f64)
}

fn selection(partons: usize) -> Result<()> {
    let cuts = ["20 < mass(e+,e-) < 500", "pt(e+) > 25", "abs(eta(e+)) < 2.5"];
    let request = Request {
        jets: Some("anti-kt(r=0.4, pt=30, y=4.5)".parse()?),
        cuts: cuts.into_iter().map(str::parse).collect::<Result<_, _>>()?,
        observables: vec!["pt(j1)=30,50,100,200".parse()?, "y(e+,e-)=-2,-1,0,1,2".parse()?],
        mu_r: "ht/2".parse()?,
        mu_f: "ht/2".parse()?,
    };
    let colourless = &[Particle::ELECTRON.anti(), Particle::ELECTRON];
    let reaction = Reaction { colourless, jets: 1, beams: Beams::Hadrons, constants: &[] };
    let (analysis, mut random) = (Analysis::new(&request, &reaction)?, Random::new(0));
    let mut momenta: Vec<[f64; 4]> = Vec::new();
    for place in 0..EVENTS * (2 + partons) {
        // In every other event the last two partons are nearly collinear.
        let is_near = partons > 1 && (place + 1).is_multiple_of(2 * (2 + partons));
        let (centre, spread) = if is_near { (momenta[place - 1], 20.0) } else { ([0.0; 4], 200.0) };
        let [x, y, z] = [1, 2, 3].map(|mu| centre[mu] + spread * (random.unit() - 0.5));
        momenta.push([(x * x + y * y + z * z).sqrt(), x, y, z]);
    }
    let mut measured = Measured::default();
    let time = each(|| Ok(analysis.measure(&momenta, partons, &[true; EVENTS], &mut measured)?))?;
    let passed = (0..EVENTS).filter(|&event| measured.passed(event)).count() * 100 / EVENTS;
    let what = format!("{partons} partons, of which events {passed} % pass");
    report(&what, &format!("{time:.0} ns"), "200 ns", time <= 200.0);
    Ok(())
}

fn densities() -> Result<()> {
    let set = Set::from_texts("toy", &format!("{INFO}NumMembers: 53"), &[MEMBER; 53])?;
    let mut random = Random::new(0);
    let mut draw = |low: f64, ratio: f64| -> Vec<f64> {
        (0..EVENTS).map(|_| low * ratio.powf(random.unit())).collect()
    };
    let (xs, qs) = (draw(1e-4, 1e4), draw(30.0, 30.0));
    let located: Vec<_> =
        xs.iter().zip(&qs).map(|(&x, &q)| (set.fraction(x), set.scale(q))).collect();
    let (slice, member_slice) = (set.slice(91.0), set.member_slice(91.0));
    let mut members = vec![0.0; FLAVOURS * set.stride()];
    macro_rules! time {
        ($n:ident => $call:expr) => {
            each(|| {
                for $n in 0..EVENTS {
                    black_box(&$call);
                }
                Ok(())
            })?
        };
    }
    let one = time!(n => set.at(&located[n].0, &located[n].1));
    report("at an x and a Q that are located", &format!("{one:.1} ns"), "30 ns", one <= 30.0);
    for (what, time) in [
        ("locating an x", time!(n => set.fraction(xs[n]))),
        ("locating a Q", time!(n => set.scale(qs[n]))),
        ("alpha_s", time!(n => set.alpha_s_at(&located[n].1))),
        ("at a constant scale", time!(n => slice.at(&located[n].0))),
        ("53 members", time!(n => set.members_at(&located[n].0, &located[n].1, &mut members))),
        (
            "53 members at a constant scale",
            time!(n => member_slice.at(&located[n].0, &mut members)),
        ),
    ] {
        println!("  {what}: {time:.1} ns, {:.2} times that", time / one);
    }
    Ok(())
}
