//! Writing Les Houches event files, version 3.

use std::io::{self, Write};

use super::record::{Record, RunHeader};

/// The weights have either sign, and their mean is the cross section.
const STRATEGY: i32 = -4;

pub(super) const END: &str = "</LesHouchesEvents>\n";

pub(super) fn start(text: &mut Vec<u8>, header: &RunHeader) -> io::Result<()> {
    writeln!(text, "<LesHouchesEvents version=\"3.0\">\n<header>")?;
    writeln!(text, "<description>\n{}\n</description>", escaped(&header.description))?;
    if !header.variations.is_empty() {
        writeln!(text, "<initrwgt>\n<weightgroup name=\"variations\" combine=\"envelope\">")?;
        for name in &header.variations {
            writeln!(text, "<weight id=\"{name}\">{name}</weight>")?;
        }
        writeln!(text, "</weightgroup>\n</initrwgt>")?;
    }
    let [one, two] = [0, 1].map(|side| header.beams.get(side).copied().unwrap_or_default());
    let ([value, error], energies) = (header.cross_section, [one.momentum[0], two.momentum[0]]);
    writeln!(text, "</header>\n<init>")?;
    write!(text, "{} {} {:e} {:e}", one.code, two.code, energies[0], energies[1])?;
    writeln!(text, " -1 -1 -1 -1 {STRATEGY} 1\n{value:e} {error:e} {:e} 1", value.abs())?;
    let version = env!("CARGO_PKG_VERSION");
    writeln!(text, "<generator name=\"triskelia\" version=\"{version}\">triskelia</generator>")?;
    writeln!(text, "</init>")
}

pub(super) fn group(text: &mut Vec<u8>, header: &RunHeader, group: &[Record]) -> io::Result<()> {
    if let [only] = group {
        return event(text, header, only);
    }
    writeln!(text, "<eventgroup>")?;
    group.iter().try_for_each(|record| event(text, header, record))?;
    writeln!(text, "</eventgroup>")
}

/// The coupling of QED is not given, nor are colours and spins.
fn event(text: &mut Vec<u8>, header: &RunHeader, record: &Record) -> io::Result<()> {
    let Record { incoming, outgoing, weights, scale, alpha_s } = record;
    let count = incoming.len() + outgoing.len();
    writeln!(text, "<event>\n{count} 1 {:e} {scale:e} -1 {alpha_s:e}", weights[0])?;
    for track in incoming {
        writeln!(text, "{} -1 0 0 0 0 {} 0 9", track.code, track.columns())?;
    }
    for track in outgoing {
        writeln!(text, "{} 1 1 {} 0 0 {} 0 9", track.code, incoming.len(), track.columns())?;
    }
    if !header.variations.is_empty() {
        writeln!(text, "<rwgt>")?;
        for (name, weight) in header.variations.iter().zip(&weights[1..]) {
            writeln!(text, "<wgt id=\"{name}\">{weight:e}</wgt>")?;
        }
        writeln!(text, "</rwgt>")?;
    }
    writeln!(text, "</event>")
}

/// Text that holds no tag, and no character that XML forbids.
fn escaped(text: &str) -> String {
    let is_forbidden =
        |it: char| (it.is_control() && it != '\n') || "\u{fffe}\u{ffff}".contains(it);
    text.replace(is_forbidden, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
