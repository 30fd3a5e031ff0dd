//! Laurent series at fixed jets.

pub(super) fn run() -> anyhow::Result<()> {
    Ok(())
}
