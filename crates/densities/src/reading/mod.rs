//! Reads an LHAPDF 6 set.

mod alpha_s;
mod info;
mod member;
mod search;

use std::path::PathBuf;
use std::sync::Arc;

use triskelia_text::{read_file, without_mark};

use crate::coupling::Coupling;
use crate::grid::{BLOCK, Grid, Table, WIDTH};
use crate::set::{Contents, Source};
use crate::{DensityError, FLAVOURS, GLUON, Set, Uncertainty};
use info::{File, Info, Keys};
use member::Member;
use search::Found;

/// The most bytes in an `.info` file, and in the file of a member.
const MAX_INFO_BYTES: usize = 1 << 20;
const MAX_MEMBER_BYTES: usize = 64 << 20;
const MAX_MEMBERS: usize = 10_000;
/// The most densities of all the members together, which take 2 GB.
const MAX_DENSITIES: usize = 1 << 29;

impl Set {
    /// Reads `NAME`, `FOLDER`, `NAME/MEMBER` or `FOLDER/MEMBER`, and `with_members` all the members.
    /// A name is looked for in the working folder, and then in those of `LHAPDF_DATA_PATH`.
    pub fn open(wanted: &str, with_members: bool) -> Result<Self, DensityError> {
        let path = std::env::var_os("LHAPDF_DATA_PATH").unwrap_or_default();
        let places = std::env::split_paths(&path).filter(|place| !place.as_os_str().is_empty());
        Self::open_in(&places.collect::<Vec<_>>(), wanted, with_members)
    }

    /// The same with these `places` instead of that variable.
    pub fn open_in(
        places: &[PathBuf],
        wanted: &str,
        with_members: bool,
    ) -> Result<Self, DensityError> {
        let Found { folder, name, member } = search::find(wanted, places)?;
        let read = |file: String, limit| {
            let path = folder.join(file);
            Ok((path.display().to_string(), read_file(&path, limit)?))
        };
        let (path, text): (String, String) = read(format!("{name}.info"), MAX_INFO_BYTES)?;
        let info = File { name: &path, text: &text };
        assemble(&name, info, member, with_members, |n| {
            read(format!("{name}_{n:04}.dat"), MAX_MEMBER_BYTES)
        })
    }

    /// The set with this text of its `.info` file, and those of its first member or of them all.
    pub fn from_texts(name: &str, info: &str, members: &[&str]) -> Result<Self, DensityError> {
        let file = File { name: &format!("{name}.info"), text: without_mark(info) };
        assemble(name, file, 0, members.len() > 1, |n| match members.get(n) {
            Some(text) => Ok((format!("{name}_{n:04}.dat"), without_mark(text).to_owned())),
            None => Err(DensityError::Missing(format!("{name} lacks its member {n}"))),
        })
    }
}

/// `read` gives the name and the text of the file of a member.
fn assemble(
    name: &str,
    info: File<'_>,
    chosen: usize,
    with_members: bool,
    read: impl Fn(usize) -> Result<(String, String), DensityError>,
) -> Result<Set, DensityError> {
    let keys = Keys::read(info)?;
    let of_set = Info([&keys, &keys]);
    let count = of_set.count("NumMembers", [1, MAX_MEMBERS])?;
    let count = count.ok_or_else(|| of_set.fault("NumMembers", "every set has it"))?;
    if chosen >= count {
        let (last, file) = (count - 1, info.name);
        return Err(DensityError::Missing(format!(
            "{name} has no member {chosen}: {file} has 0 to {last}"
        )));
    }
    if with_members && chosen > 0 {
        let cause = "a set's uncertainty is about its member 0, so name no other".to_owned();
        return Err(DensityError::Unusable(format!("{name}/{chosen}"), cause));
    }
    let uncertainty = with_members.then(|| uncertainty(of_set, count)).transpose()?;

    let (path, text) = read(chosen)?;
    let central = Member::read(File { name: &path, text: &text })?;
    let info = Info([&central.header, &keys]);
    let particle = info.number("Particle")?.map_or(2212, |code| code as i32);
    let warnings = warnings(name, particle, &central, info)?;
    let mut couplings = vec![alpha_s::coupling(info)?];
    let central_floors = floors(&central, info)?;

    let mut members = Table { values: Vec::new(), plane: 0, floors: Vec::new() };
    if with_members {
        let width = FLAVOURS * count.next_multiple_of(BLOCK);
        let plane = central.x.rows() * width;
        if plane * central.q.rows() > MAX_DENSITIES {
            return Err(of_set.fault("NumMembers", "so many members would take over 2 GB"));
        }
        members =
            Table { values: vec![0.0; plane * central.q.rows()], plane, floors: vec![0.0; width] };
        enter(&mut members, 0, &central.values, &central_floors);
        for place in 1..count {
            let (path, text) = read(place)?;
            let member = Member::read(File { name: &path, text: &text })?;
            if (&member.x, &member.q) != (&central.x, &central.q) {
                return Err(DensityError::Unusable(
                    path.clone(),
                    "its knots are not those of member 0".into(),
                ));
            }
            let info = Info([&member.header, &keys]);
            enter(&mut members, place, &member.values, &floors(&member, info)?);
            couplings.push(alpha_s::coupling(info)?);
        }
    }
    if couplings.iter().all(|coupling: &Coupling| *coupling == couplings[0]) {
        couplings.truncate(1);
    }
    let Member { x, q, values, .. } = central;
    let central = Table { values, plane: x.rows() * WIDTH, floors: central_floors };
    Ok(Set(Arc::new(Contents {
        name: format!("{name}/{chosen}"),
        particle,
        source: Source::Grid(Box::new(Grid { x, q, central, members })),
        members: if with_members { count } else { 1 },
        couplings,
        uncertainty,
        warnings,
    })))
}

/// Puts one member at its `place` in the table of all.
fn enter(members: &mut Table<f32>, place: usize, values: &[f64], floors: &[f64]) {
    let stride = members.width() / FLAVOURS;
    let densities = values.chunks(WIDTH).flat_map(|row| &row[..FLAVOURS]);
    for (to, &density) in members.values[place..].iter_mut().step_by(stride).zip(densities) {
        *to = density as f32;
    }
    members.floors[place..]
        .iter_mut()
        .step_by(stride)
        .zip(floors)
        .for_each(|(to, &floor)| *to = floor);
}

/// The least value of each flavour of a member, which must ask for our interpolation.
fn floors(member: &Member<'_>, info: Info<'_>) -> Result<Vec<f64>, DensityError> {
    for (key, known) in
        [("Format", &["lhagrid1"][..]), ("Interpolator", &["logcubic", "logbicubic"])]
    {
        if info.word(key)?.is_some_and(|word| !known.contains(&word.as_str())) {
            return Err(info.fault(key, &format!("only {} is supported", known[0])));
        }
    }
    let floor = [f64::NEG_INFINITY, 0.0, 1e-10][info.count("ForcePositive", [0, 2])?.unwrap_or(0)];
    let present = member.present.into_iter().chain([false]);
    Ok(present.map(|is_present| if is_present { floor } else { 0.0 }).collect())
}

fn uncertainty(info: Info<'_>, members: usize) -> Result<Uncertainty, DensityError> {
    let kind = info.word("ErrorType")?.unwrap_or_default();
    if Uncertainty::new(&kind, None).is_none() {
        let cause = "an uncertainty needs hessian, symmhessian or replicas, with names such as +as after it";
        return Err(info.fault("ErrorType", cause));
    }
    let rule = Uncertainty::new(&kind, info.number("ErrorConfLevel")?)
        .ok_or_else(|| info.fault("ErrorConfLevel", "expected a percentage from 1 to below 100"))?;
    let cause = format!("so many members give no uncertainty of the type {kind}");
    if rule.fits(members) { Ok(rule) } else { Err(info.fault("NumMembers", &cause)) }
}

fn warnings(
    name: &str,
    particle: i32,
    member: &Member<'_>,
    info: Info<'_>,
) -> Result<Vec<String>, DensityError> {
    let mut warnings = Vec::new();
    if particle != 2212 {
        warnings.push(format!("{name} is for the particle {particle}, which is not the proton"));
    }
    let flavours = info.number("NumFlavors")?.unwrap_or(5.0);
    if flavours != 5.0 {
        warnings
            .push(format!("{name} has NumFlavors: {flavours}, but a prediction has five flavours"));
    }
    let code = |place: usize| if place == GLUON { 21 } else { place as i32 - GLUON as i32 };
    let absent: Vec<i32> =
        (0..FLAVOURS).filter(|&place| !member.present[place]).map(code).collect();
    if !absent.is_empty() {
        warnings.push(format!("{name} lacks the flavours {absent:?}, which are taken as zero"));
    }
    if !member.others.is_empty() {
        warnings.push(format!("{name} has the flavours {:?}, which are not used", member.others));
    }
    if let (Some(loops), Some(order)) = (info.number("AlphaS_OrderQCD")?, info.number("OrderQCD")?)
        && loops <= order
        && info.word("AlphaS_Type")?.is_none_or(|kind| kind != "ipol")
    {
        warnings.push(format!(
            "{name} has OrderQCD: {order}, but its alpha_s runs at {loops} loops, as that is how \
             LHAPDF reads AlphaS_OrderQCD"
        ));
    }
    if let Some(rule) = info.word("Extrapolator")?.filter(|rule| rule != "continuation") {
        warnings.push(format!(
            "{name} has Extrapolator: {rule:.20?}, but is continued beyond its grid"
        ));
    }
    Ok(warnings)
}
