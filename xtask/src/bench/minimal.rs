//! The true basis, against the default form.

pub(super) fn run() -> anyhow::Result<()> {
    Ok(())
}
