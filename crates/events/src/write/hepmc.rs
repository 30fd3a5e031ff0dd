//! Writing HepMC3's format `Asciiv3`.

use std::io::{self, Write};

use itertools::Itertools;

use super::record::{Record, RunHeader, Track};

/// The statuses of a final particle, of a beam, and of a parton that enters the hard process.
const FINAL: i32 = 1;
const BEAM: i32 = 4;
const HARD: i32 = 21;

pub(super) const END: &str = "HepMC::Asciiv3-END_EVENT_LISTING\n\n";

pub(super) fn start(text: &mut Vec<u8>, header: &RunHeader) -> io::Result<()> {
    writeln!(text, "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING")?;
    writeln!(text, "W {}", header.weights().join(r"\|"))?;
    writeln!(text, r"T triskelia\|{}\|fixed-order events", env!("CARGO_PKG_VERSION"))?;
    if !header.description.trim().is_empty() {
        let escaped = header.description.replace('\\', r"\\").replace('\n', r"\|");
        writeln!(text, "A description {}", escaped.replace(char::is_control, " "))?;
    }
    Ok(())
}

/// One event of the group with this `number`, counted from 1.
pub(super) fn event(
    text: &mut Vec<u8>,
    header: &RunHeader,
    number: u64,
    record: &Record,
) -> io::Result<()> {
    let Record { incoming, outgoing, weights, scale, alpha_s } = record;
    let sides = incoming.iter().zip(&header.beams);
    let partons = sides.clone().filter(|(track, beam)| track.code != beam.code).count();
    let (vertices, [value, error]) = (partons + 1, header.cross_section);
    writeln!(text, "E {number} {vertices} {}", partons + incoming.len() + outgoing.len())?;
    writeln!(text, "U GEV MM\nW {:e}", weights.iter().format(" "))?;
    writeln!(text, "A 0 GenCrossSection {value:e} {error:e} {number} {number}")?;
    writeln!(text, "A 0 alphaQCD {alpha_s:e}\nA 0 event_scale {scale:e}")?;
    let mut count = 0;
    let mut particle = |text: &mut Vec<u8>, origin: isize, track: &Track, status: i32| {
        count += 1;
        writeln!(text, "P {count} {origin} {} {} {status}", track.code, track.columns())?;
        io::Result::Ok(count)
    };
    let mut entering = Vec::new();
    for (track, beam) in sides {
        // A parton whose origin is a particle implies the vertex between them.
        entering.push(if track.code == beam.code {
            particle(text, 0, track, BEAM)?
        } else {
            let origin = particle(text, 0, beam, BEAM)?;
            particle(text, origin, track, HARD)?
        });
    }
    writeln!(text, "V -{vertices} 0 [{}]", entering.iter().format(","))?;
    outgoing.iter().try_for_each(|it| particle(text, -(vertices as isize), it, FINAL).map(drop))
}
