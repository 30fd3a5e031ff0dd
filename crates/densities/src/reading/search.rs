//! Finds the folder of a set.

use std::path::{Path, PathBuf};

use crate::DensityError;

pub(super) struct Found {
    pub(super) folder: PathBuf,
    pub(super) name: String,
    pub(super) member: usize,
}

/// Looks for `wanted` as a folder, and then in each of the `places`.
pub(super) fn find(wanted: &str, places: &[PathBuf]) -> Result<Found, DensityError> {
    let numbered =
        wanted.rsplit_once('/').and_then(|(set, member)| Some((set, member.parse().ok()?)));
    let (set, member) = numbered.unwrap_or((wanted, 0));
    let mut folders = vec![PathBuf::from(set)];
    if Path::new(set).is_relative() {
        folders.extend(places.iter().map(|place| place.join(set)));
    }
    let mut tried = Vec::new();
    for folder in folders {
        let named =
            if folder.file_name().is_some() { Ok(folder.clone()) } else { folder.canonicalize() };
        let name = named
            .unwrap_or_default()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let info = folder.join(format!("{name}.info"));
        if info.exists() {
            return Ok(Found { folder, name, member });
        }
        tried.push(info.display().to_string());
    }
    let advice = match places {
        [] => "give its folder, or set LHAPDF_DATA_PATH to the folder that holds it",
        _ => "give its folder, or add the folder that holds it to LHAPDF_DATA_PATH",
    };
    let tried = tried.join(", ");
    Err(DensityError::Missing(format!("there is no PDF set `{set}`: looked for {tried}; {advice}")))
}
