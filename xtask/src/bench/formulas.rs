//! Coefficients as rational functions.

pub(super) fn run() -> anyhow::Result<()> {
    Ok(())
}
