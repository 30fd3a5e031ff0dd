//! Generated C.

pub(super) fn run() -> anyhow::Result<()> {
    Ok(())
}
