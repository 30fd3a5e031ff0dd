//! What `cluster` and `map` record beside the momenta.

use serde_json::Value;
use triskelia_antenna::Sectors;

/// In a table each is a comment such as `# lambda = 1`, and in JSON a key.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub lambda: Option<String>,
    is_sharp: Option<bool>,
    sharpness: Option<u32>,
    /// Whether it has `ijk`, and whether `resolution`.
    marks_of_cluster: [bool; 2],
    pub competing: Option<Vec<u32>>,
    pub event: Option<u64>,
    pub weight: Option<f64>,
    pub group: Option<u64>,
}

impl Record {
    /// Takes in a comment, without its marker. Most comments record nothing.
    pub(super) fn read(&mut self, comment: &str) -> Result<(), &'static str> {
        comment.split_once('=').map_or(Ok(()), |(key, value)| self.set(key.trim(), value.trim()))
    }

    /// The sectors. A clustered point that does not name them was made with sharp ones.
    pub fn sectors(&self) -> Option<Sectors> {
        match (self.is_sharp, self.sharpness) {
            (_, Some(sharpness)) => Some(Sectors::Smooth(sharpness)),
            (Some(false), None) => Some(Sectors::default()),
            (Some(true), None) => Some(Sectors::Sharp),
            (None, None) => (self.marks_of_cluster == [true; 2]).then_some(Sectors::Sharp),
        }
    }

    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<(), &'static str> {
        match key {
            "sectors" => {
                let place =
                    ["smooth", "sharp"].iter().position(|name| name.eq_ignore_ascii_case(value));
                once(&mut self.is_sharp, place.ok_or("the sectors are smooth or sharp")? == 1)?;
            }
            "sharpness" => {
                let sharpness = value.parse().map_err(|_| "the sharpness is a whole number")?;
                once(&mut self.sharpness, sharpness)?;
                once(&mut self.is_sharp, false)?;
            }
            "competing" => {
                let words =
                    value.split([' ', '\t', '\r', '\n', ',']).filter(|word| !word.is_empty());
                let legs: Result<_, _> = words.map(str::parse).collect();
                once(&mut self.competing, legs.map_err(|_| "the competing legs are numbers")?)?;
            }
            "ijk" => self.marks_of_cluster[0] = true,
            "resolution" => self.marks_of_cluster[1] = true,
            "lambda" if self.lambda.as_deref().is_some_and(|known| known != value) => {
                return Err("an earlier line gives this point another lambda");
            }
            "lambda" => self.lambda = Some(value.to_owned()),
            "event" => self.event = value.parse().ok(),
            "weight" => self.weight = super::number::float(value),
            "group" => self.group = value.parse().ok(),
            _ => {}
        }
        Ok(())
    }
}

fn once<T: PartialEq>(known: &mut Option<T>, value: T) -> Result<(), &'static str> {
    let is_new = known.as_ref().is_none_or(|known| *known == value);
    *known = Some(value);
    is_new.then_some(()).ok_or("an earlier line gives this point other sectors")
}

/// The keys and values that record sectors, and the legs that compete unless they are the usual ones.
pub fn of_sectors(sectors: Sectors, competing: Option<&[u32]>) -> Vec<(&'static str, Value)> {
    let mut record = match sectors {
        Sectors::Smooth(sharpness) => {
            vec![("sectors", "smooth".into()), ("sharpness", sharpness.into())]
        }
        _ => vec![("sectors", "sharp".into())],
    };
    record.extend(competing.map(|legs| ("competing", legs.into())));
    record
}
