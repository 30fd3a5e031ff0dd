//! `verify-paper`: every claim of Kosower and Page, recomputed.
//!
//! | The paper's sections | Module |
//! |---|---|
//! | II, jet observables | `cancellation`, `phase_space::clustering` |
//! | III to V, the mappings and their regularisation | `phase_space::mappings` |
//! | VI and VII, one-loop integrands | `loops` |
//! | VIII and appendix B, the worked example | `example` |
//! | IX to XI, triskelia and Tables I and II | `tables` |
//! | Appendix A, the Jacobian | `phase_space::measure` |

mod cancellation;
mod claim;
mod example;
mod loops;
mod phase_space;
mod tables;

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use triskelia_field::PrimeField;
use triskelia_reduction::RealEmission;
use triskelia_reduction::survey::Survey;

use crate::workspace;
use claim::Verdict;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The backend that does the algebra
    #[arg(long, value_name = "NAME|PATH", default_value = "native")]
    backend: String,
    /// The prime of the surveys [default: the paper's]
    #[arg(long)]
    prime: Option<u64>,
    /// The seed of the surveys' random points
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    if arguments.backend != "native" {
        workspace::release_artifacts()?;
    }
    let backend = triskelia::backends::open(&arguments.backend, None)?;
    let field = arguments.prime.map(PrimeField::new).transpose()?;
    let class = RealEmission::default();
    let field = field.unwrap_or_else(|| triskelia_syntax::point::paper().field());
    let mut survey = Survey::new(&class, backend.as_ref(), field);
    survey.seed = arguments.seed;

    let mut verdicts = Vec::new();
    let mut print = |claims: Vec<claim::Claim>| {
        for claim in claims {
            println!("{claim}");
            verdicts.push(claim.verdict);
        }
    };
    print(example::claims(&fixture("paper-example.ron")?, backend.as_ref())?);
    print(tables::claims(
        &fixture("paper-tables.ron")?,
        &fixture::<Vec<_>>("table-two-corrected.ron")?,
        &survey,
    )?);
    print(loops::claims(backend.as_ref())?);
    print(phase_space::claims()?);
    print(cancellation::claims(arguments.seed)?);

    let count = |verdict| verdicts.iter().filter(|&&other| other == verdict).count();
    let [reproduced, known, failed] =
        [Verdict::Reproduced, Verdict::KnownDifference, Verdict::Failed].map(count);
    println!(
        "\n{reproduced} reproduced, {known} known differences, {failed} failed (backend {})",
        backend.name()
    );
    ensure!(failed == 0, "the paper was not reproduced");
    Ok(())
}

fn fixture<T: DeserializeOwned>(name: &str) -> Result<T> {
    let path = workspace::root().join("fixtures").join(name);
    let read = || Ok::<T, anyhow::Error>(ron::from_str(&std::fs::read_to_string(&path)?)?);
    read().with_context(|| format!("fixtures/{name}"))
}
