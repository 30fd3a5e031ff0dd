//! NLO predictions: their values, and the time to reach an error.

pub(super) fn run() -> anyhow::Result<()> {
    Ok(())
}
