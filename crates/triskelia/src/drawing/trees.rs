//! The tree amplitude of a cubic scalar theory.

use std::collections::HashMap;
use std::io::{self, Write};

use triskelia_diagrams::{Line, Particle, Trees};
use triskelia_expression::Label;

use crate::{Failure, Progress};

/// The most diagrams that are listed, which is about 400 MB of text.
const MAX_DIAGRAMS: u64 = 3_000_000;
/// Progress is told of this many diagrams at a time.
const STRIDE: u64 = 1024;

/// The particle that `i`, `j`, `k` or the number of a leg names.
pub fn particle(name: &str) -> Result<Particle, Failure> {
    let particle = name.trim().parse().ok().and_then(particle_of);
    particle.ok_or_else(|| Failure::input("expected i, j, k or the number of a leg"))
}

pub(super) fn particle_of(label: Label) -> Option<Particle> {
    match label {
        Label::I => Some(Particle::Parton(Line::I)),
        Label::J => Some(Particle::Parton(Line::J)),
        Label::K => Some(Particle::Parton(Line::K)),
        Label::Leg(number) => Some(Particle::Leg(number)),
        _ => None,
    }
}

/// The diagrams of i, j, k and `legs` legs, if there are few enough to list. An `ordering` keeps
/// the planar ones, and an empty one stands for i, j, k, 1, 2, ….
pub fn trees(legs: u32, ordering: Option<&[Particle]>) -> Result<Trees, Failure> {
    let all = Trees::all(legs).map_err(Failure::input)?;
    let needed = all.particles().len();
    let trees = match ordering {
        None => Ok(all),
        Some([]) => Trees::ordered(all.particles()),
        Some(ordering) if ordering.len() == needed => Trees::ordered(ordering),
        Some(ordering) => {
            let named = ordering.len();
            let message = format!("--ordering names {named} particles, but there are {needed}");
            return Err(Failure::input(message));
        }
    };
    let trees = trees.map_err(Failure::input)?;
    match trees.count() {
        ..=MAX_DIAGRAMS => Ok(trees),
        count => Err(Failure::input(format!(
            "{legs} legs have {count} diagrams, and the limit is {MAX_DIAGRAMS}"
        ))),
    }
}

/// Writes the sum of the diagrams, one to a line, as an integrand. Cancelling is an error of
/// the kind [`io::ErrorKind::Interrupted`].
pub fn write_sum(writer: &mut dyn Write, trees: &Trees, progress: &dyn Progress) -> io::Result<()> {
    progress.stage("diagrams", trees.count());
    let mut uncounted = 0;
    let mut names = HashMap::new();
    let mut line = String::from("  ");
    trees.try_for_each(|propagators| {
        line.push('1');
        for (index, &propagator) in propagators.iter().enumerate() {
            line.push_str(if index == 0 { "/(" } else { "*" });
            line.push_str(names.entry(propagator).or_insert_with(|| propagator.to_string()));
        }
        line.push_str(if propagators.is_empty() { "\n" } else { ")\n" });
        writer.write_all(line.as_bytes())?;
        line.replace_range(.., "+ ");
        uncounted = (uncounted + 1) % STRIDE;
        if uncounted == 0 {
            progress.finished(STRIDE);
            if progress.is_cancelled() {
                return Err(io::ErrorKind::Interrupted.into());
            }
        }
        Ok::<_, io::Error>(())
    })?;
    progress.finished(uncounted);
    Ok(())
}
