//! Reads and writes a jet algorithm.

use std::fmt;
use std::str::FromStr;

use super::cones::{Cones, Power, Settings};
use super::{Family, JetAlgorithm};
use crate::AnalysisError;
use crate::language::Cursor;
use crate::shapes::durham::Distance;

const POWERS: [(&str, Power); 3] =
    [("anti-kt", Power::AntiKt), ("kt", Power::Kt), ("cambridge", Power::Cambridge)];
const DISTANCES: [(&str, Distance); 2] = [("durham", Distance::Durham), ("jade", Distance::Jade)];

/// The settings that are numbers, each with a bound that it must be below.
const CONES: [(&str, f64); 4] = [("r", 10.0), ("pt", 1e9), ("y", 100.0), ("eta", 100.0)];
const EXCLUSIVE: [(&str, f64); 1] = [("y", 1.0)];

impl FromStr for JetAlgorithm {
    type Err = AnalysisError;

    fn from_str(text: &str) -> Result<Self, AnalysisError> {
        let mut cursor = Cursor::new(text)?;
        let family = if let Some(power) = cursor.name(&POWERS) {
            let example = "(r=0.4, pt=30)";
            let ([r, pt, y, eta], in_breit_frame) = settings(&mut cursor, CONES, example)?;
            let (Some(r), Some(pt)) = (r, pt) else {
                return Err(cursor.fault(format!("both r and pt are needed, as in {example}")));
            };
            Family::Cones(Cones::new(Settings { power, r, pt, y, eta, in_breit_frame }))
        } else if let Some(distance) = cursor.name(&DISTANCES) {
            let ([Some(y_cut)], _) = settings(&mut cursor, EXCLUSIVE, "(y=0.01)")? else {
                return Err(cursor.fault("y is needed, as in (y=0.01)"));
            };
            Family::Exclusive { distance, y_cut }
        } else {
            return Err(cursor.fault("expected anti-kt, kt, cambridge, durham or jade"));
        };
        cursor.finish("expected nothing after the settings")?;
        Ok(Self(family))
    }
}

/// Reads `(KEY=VALUE, …)`. Gives the value of each of `keys`, and whether the frame is Breit's.
fn settings<const N: usize>(
    cursor: &mut Cursor<'_>,
    keys: [(&str, f64); N],
    example: &str,
) -> Result<([Option<f64>; N], bool), AnalysisError> {
    let (mut values, mut frame, has_frame) = ([None; N], None, N == CONES.len());
    cursor.expect("(", &format!("expected the settings, as in {example}"))?;
    loop {
        let (start, key) = (cursor.offset(), cursor.word().to_lowercase());
        let place = keys.iter().position(|(name, _)| *name == key);
        if place.is_none() && !(has_frame && key == "frame") {
            let known = if has_frame { "r, pt, y, eta or frame" } else { "y" };
            return Err(cursor.fault_at(start, format!("expected {known}")));
        }
        cursor.expect("=", "expected `=`")?;
        let is_repeated = if let Some(place) = place {
            let (start, bound) = (cursor.offset(), keys[place].1);
            let value = cursor.number()?.filter(|&value| value > 0.0 && value < bound);
            let cause = || cursor.fault_at(start, format!("{key} must be between 0 and {bound}"));
            values[place].replace(value.ok_or_else(cause)?).is_some()
        } else {
            let is_breit = cursor.name(&[("breit", true), ("lab", false)]);
            frame.replace(is_breit.ok_or_else(|| cursor.fault("expected breit or lab"))?).is_some()
        };
        if is_repeated {
            return Err(cursor.fault_at(start, format!("{key} is given twice")));
        }
        if !cursor.take(",") {
            cursor.expect(")", "expected `,` or `)`")?;
            return Ok((values, frame == Some(true)));
        }
    }
}

fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: &T) -> &'static str {
    names.iter().find(|(_, known)| known == value).map_or("", |(name, _)| name)
}

impl fmt::Display for JetAlgorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Family::Exclusive { distance, y_cut } => {
                write!(formatter, "{}(y={y_cut}", name_of(&DISTANCES, distance))?;
            }
            Family::Cones(Cones { settings, .. }) => {
                let Settings { power, r, pt, y, eta, in_breit_frame } = settings;
                write!(formatter, "{}(r={r}, pt={pt}", name_of(&POWERS, power))?;
                y.iter().try_for_each(|y| write!(formatter, ", y={y}"))?;
                eta.iter().try_for_each(|eta| write!(formatter, ", eta={eta}"))?;
                if *in_breit_frame {
                    formatter.write_str(", frame=breit")?;
                }
            }
        }
        formatter.write_str(")")
    }
}
