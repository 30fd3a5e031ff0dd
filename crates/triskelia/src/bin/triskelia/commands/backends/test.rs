//! `backends --test`: the conformance suite, for plugins in any language.

use std::ffi::OsStr;

use serde_json::json;

use super::{Arguments, Format};
use crate::failure::Failure;
use crate::progress::Bar;

pub(super) fn run(name_or_path: &OsStr, arguments: &Arguments) -> Result<(), Failure> {
    let backend = triskelia::backends::open(name_or_path, Some(arguments.timeout));
    let backend = backend.map_err(Failure::backend)?;
    let clock = Bar::new("checks");
    let outcomes = triskelia::backends::test(&*backend);
    drop(clock);
    let (failed, all) = (outcomes.iter().filter(|it| it.1.is_some()).count(), outcomes.len());
    let outcomes = outcomes.into_iter();
    let line = |(check, fault)| match fault {
        None => format!("passed  {check}\n"),
        Some(fault) => format!("FAILED  {check}: {fault}\n"),
    };
    let report: String = match arguments.format {
        Format::Text => outcomes.map(line).collect(),
        Format::Json => {
            let checks = outcomes.map(|(check, fault)| json!({ "name": check, "fault": fault }));
            let checks: Vec<_> = checks.collect();
            format!("{:#}\n", json!({ "format": 1, "backend": backend.name(), "checks": checks }))
        }
    };
    arguments.output.write_text(&report)?;
    if failed == 0 {
        return Ok(());
    }
    let name = backend.name();
    Err(Failure::check(format!("backend {name}: {failed} of {all} conformance checks failed")))
}
