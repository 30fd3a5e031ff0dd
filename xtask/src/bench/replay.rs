//! Real kinematics: amplitudes and squares at decimal points.

pub(super) fn run() -> anyhow::Result<()> {
    Ok(())
}
