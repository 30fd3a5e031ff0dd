//! Reading the name of a process: `BEAMS > PARTICLES`, and after a `/` the bosons to leave out.

use std::ops::Range;
use std::str::FromStr;

use crate::{Beam, Boson, ModelError, Particle, Reaction};

const MOST_BYTES: usize = 256;

const WHAT_WE_HAVE: &str = "a process has p, p~, j, g and the massless quarks d u s c b, and at \
    most one of these: a pair of leptons (e- mu- ta- ve vm vt and their antiparticles), h, or a \
    virtual photon a that decays";

/// A word of the name, and the characters that it takes up.
struct Word {
    text: String,
    place: Range<usize>,
}

/// Why a name is refused, and the characters at fault.
type Fault = (Range<usize>, String);

impl Word {
    fn fault<T>(&self, reason: impl Into<String>) -> Result<T, Fault> {
        Err((self.place.clone(), reason.into()))
    }

    fn particle(&self) -> Result<Particle, Fault> {
        let text = &self.text;
        text.parse().or_else(|_| match text.as_str() {
            "z" | "w+" | "w-" => self.fault(format!(
                "name the leptons into which the {text} decays, as in `p p > e+ e-` or `p p > e+ ve`"
            )),
            "t" | "t~" => self.fault(format!("the model has no top quark: {WHAT_WE_HAVE}")),
            _ => self.fault(format!("`{text}` is no particle of the model: {WHAT_WE_HAVE}")),
        })
    }

    fn beam(&self) -> Result<Beam, Fault> {
        match self.text.as_str() {
            "p" => Ok(Beam::Proton),
            "p~" => Ok(Beam::Antiproton),
            "j" => self.fault("a jet cannot come in; write `p` for a proton"),
            _ => self.particle().map(Beam::Particle),
        }
    }

    /// The final particle, or `None` for a jet.
    fn outgoing(&self) -> Result<Option<Particle>, Fault> {
        match self.text.as_str() {
            "j" => Ok(None),
            "p" | "p~" => self.fault("a proton cannot go out; write `j` for a jet"),
            "a" => self.fault(format!("a photon cannot go out: {WHAT_WE_HAVE}")),
            ">" => self.fault("a name has one `>`, and only the final particles follow it"),
            _ => self.particle().map(Some),
        }
    }
}

fn words(name: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut is_inside = false;
    for (at, letter) in name.chars().enumerate() {
        let is_mark = matches!(letter, '>' | '/');
        let letter = letter.to_ascii_lowercase();
        match words.last_mut() {
            _ if letter == ' ' => {}
            Some(word) if is_inside && !is_mark => {
                word.text.push(letter);
                word.place.end += 1;
            }
            _ => words.push(Word { text: letter.into(), place: at..at + 1 }),
        }
        is_inside = letter != ' ' && !is_mark;
    }
    words
}

/// Whether the photon and the Z remain, given the words from the first `/` on.
fn exchanged(words: &[Word]) -> Result<(bool, bool), Fault> {
    for (at, word) in words.iter().enumerate() {
        let is_followed = words.get(at + 1).is_some_and(|next| next.text != "/");
        if !(matches!(word.text.as_str(), "a" | "z") || (word.text == "/" && is_followed)) {
            return word.fault("`/` leaves out a boson, which is `z` or `a`");
        }
    }
    let remains = |boson: &str| words.iter().all(|word| word.text != boson);
    Ok((remains("a"), remains("z")))
}

/// What couples the named particles, which are given as if all were outgoing.
fn boson(crossed: &[(Particle, &Word)], (photon, z): (bool, bool)) -> Result<Boson, Fault> {
    let colourless: Vec<_> = crossed.iter().filter(|named| !named.0.is_parton()).collect();
    let has_bottom = crossed.iter().any(|named| named.0.flavour() == Particle::BOTTOM);
    match colourless[..] {
        [] => Ok(Boson::None),
        [(Particle::PHOTON, _)] if photon => Ok(Boson::VirtualPhoton),
        [(Particle::PHOTON, word)] => word.fault("the photon that decays cannot be left out"),
        [(Particle::HIGGS, _)] if has_bottom => Ok(Boson::HiggsToBottom),
        [(Particle::HIGGS, _)] => Ok(Boson::HiggsToGluons),
        [(_, word)] => word.fault("this lepton lacks a partner, as in `e+ e-` or `e+ ve`"),
        [(first, _), (second, word)] if first.is_lepton() && second.is_lepton() => {
            let family = |lepton: &Particle| (lepton.flavour().pdg() + 1) / 2;
            if first.is_anti() == second.is_anti() || family(first) != family(second) {
                word.fault("the two leptons do not conserve their family's lepton number")
            } else if first.anti() == *second {
                Ok(Boson::Neutral { photon, z })
            } else {
                Ok(Boson::Charged)
            }
        }
        [.., (_, word)] => word.fault(format!("too many colourless particles: {WHAT_WE_HAVE}")),
    }
}

fn reaction(name: &str) -> Result<Reaction, Fault> {
    let words = words(name);
    let whole = |reason: String| Err((0..name.chars().count(), reason));
    let Some(arrow) = words.iter().position(|word| word.text == ">") else {
        return whole("a name has a `>`, as in `p p > e+ e- j`".to_owned());
    };
    let (before, after) = (&words[..arrow], &words[arrow + 1..]);
    let slash = after.iter().position(|word| word.text == "/").unwrap_or(after.len());
    let (after, left_out) = after.split_at(slash);
    let beams = before.iter().map(Word::beam).collect::<Result<Vec<_>, _>>()?;
    let finals = after.iter().map(Word::outgoing).collect::<Result<Vec<_>, _>>()?;

    let decays = |beam: &Beam| matches!(*beam, Beam::Particle(Particle::HIGGS | Particle::PHOTON));
    if beams.len() != if beams.iter().any(decays) { 1 } else { 2 } {
        let reason = "two beams of protons, partons or leptons come in, or else `h` or `a` alone";
        return Err((words[0].place.start..words[arrow].place.end, reason.to_owned()));
    }
    let incoming = beams.iter().map(|beam| match beam {
        Beam::Particle(particle) => Some(particle.anti()),
        Beam::Proton | Beam::Antiproton => None,
    });
    let crossed: Vec<_> = (incoming.zip(before).chain(finals.iter().copied().zip(after)))
        .filter_map(|(particle, word)| Some((particle?, word)))
        .collect();
    let boson = boson(&crossed, exchanged(left_out)?)?;

    let reaction = Reaction { beams, finals, boson, has_singlet_terms: true };
    let (partons, most) = (reaction.partons(), boson.most_partons());
    if reaction.finals.len() < 2 && reaction.finals != [Some(Particle::HIGGS)] {
        whole("at least two particles go out, unless `h` does".to_owned())
    } else if partons > most {
        whole(format!("this has {partons} partons, with the incoming ones, and {most} is the most"))
    } else if !reaction.has_channels() {
        whole("no tree diagram of the model gives this: check its charge and flavours".to_owned())
    } else {
        Ok(reaction)
    }
}

impl FromStr for Reaction {
    type Err = ModelError;

    /// Reads a name of at most 256 bytes, in either case.
    fn from_str(name: &str) -> Result<Self, ModelError> {
        if name.len() > MOST_BYTES {
            return Err(ModelError::TooLong { limit: MOST_BYTES });
        }
        let printable = |letter: char| match letter {
            _ if letter.is_whitespace() => ' ',
            _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
            _ => letter,
        };
        let name: String = name.chars().map(printable).collect();
        reaction(&name).map_err(|(place, reason)| ModelError::Name {
            name,
            column: place.start,
            width: place.len().max(1),
            reason,
        })
    }
}
