//! A member's coupling, from its keys and LHAPDF's defaults for them.

use super::info::Info;
use crate::coupling::{Analytic, Coupling, Scheme, Tabulated};
use crate::{DensityError, Running};

/// The quarks that may be heavy, with the masses in GeV of a set that gives none.
const HEAVY: [(&str, f64); 3] = [("Charm", 1.29), ("Bottom", 4.19), ("Top", 172.9)];

pub(super) fn coupling(info: Info<'_>) -> Result<Coupling, DensityError> {
    match info.word("AlphaS_Type")?.as_deref() {
        Some("ipol") => {
            let table =
                Tabulated::new(info.numbers("AlphaS_Qs")?, &info.numbers("AlphaS_Vals")?, true);
            table.map(Coupling::Table).map_err(|cause| info.fault("AlphaS_Qs", cause))
        }
        Some("ode") => solved(info),
        Some("analytic") | None => analytic(info),
        Some(_) => Err(info.fault("AlphaS_Type", "expected ipol, ode or analytic")),
    }
}

/// The key for the coupling alone if the set has it, and otherwise the general one.
fn own(info: Info<'_>, key: &str) -> String {
    Some(format!("AlphaS_{key}")).filter(|own| info.has(own)).unwrap_or_else(|| key.to_owned())
}

fn scheme(info: Info<'_>) -> Result<Scheme, DensityError> {
    let loops = info.count("AlphaS_OrderQCD", [0, 5])?.unwrap_or(5);
    let most = info.count(&own(info, "NumFlavors"), [3, 6])?.unwrap_or(5);
    if info.word(&own(info, "FlavorScheme"))?.is_some_and(|scheme| scheme == "fixed") {
        return Ok(Scheme { loops, flavours: most, masses: Vec::new() });
    }
    let mut masses: Vec<f64> = Vec::new();
    for (quark, default) in &HEAVY[..most - 3] {
        let (key, threshold) =
            (own(info, &format!("M{quark}")), own(info, &format!("Threshold{quark}")));
        let mass = info.number(&key)?.unwrap_or(*default);
        if mass <= masses.last().copied().unwrap_or(0.0) {
            return Err(
                info.fault(&key, "the masses of the heavy quarks must ascend from above zero")
            );
        }
        if info.number(&threshold)?.is_some_and(|threshold| threshold != mass) {
            return Err(
                info.fault(&threshold, "a threshold away from its mass needs AlphaS_Type: ipol")
            );
        }
        masses.push(mass);
    }
    Ok(Scheme { loops, flavours: 3, masses })
}

fn solved(info: Info<'_>) -> Result<Coupling, DensityError> {
    let (key, scale) = match info.number("AlphaS_MassReference")? {
        Some(scale) if info.has("AlphaS_Reference") => ("AlphaS_Reference", scale),
        _ => ("AlphaS_MZ", info.number("MZ")?.unwrap_or(Running::MZ)),
    };
    let alpha_s =
        info.number(key)?.ok_or_else(|| info.fault(key, "the coupling starts from it"))?;
    scheme(info)?.solve(alpha_s, scale).map(Coupling::Table).map_err(|cause| info.fault(key, cause))
}

fn analytic(info: Info<'_>) -> Result<Coupling, DensityError> {
    let mut scheme = scheme(info)?;
    if scheme.loops == 0 {
        return solved(info);
    }
    let key = |flavours: usize| format!("AlphaS_Lambda{flavours}");
    // The flavours go no lower and no higher than those that have a Λ.
    let given: Vec<usize> = (3..=5).filter(|&flavours| info.has(&key(flavours))).collect();
    let [least, most] = [given.first(), given.last()].map(|end| {
        end.map_or(5, |&end| end).clamp(scheme.flavours, scheme.flavours + scheme.masses.len())
    });
    scheme.masses = scheme.masses[least - scheme.flavours..most - scheme.flavours].to_vec();
    scheme.flavours = least;
    let lambda = |flavours| {
        let lambda = info.number(&key(flavours))?.filter(|&lambda| lambda > 0.0);
        lambda
            .ok_or_else(|| info.fault(&key(flavours), "an analytic coupling needs it, above zero"))
    };
    let lambdas = (least..=most).map(lambda).collect::<Result<Vec<_>, _>>()?;
    Ok(Coupling::Analytic(Analytic::new(scheme, &lambdas)))
}
