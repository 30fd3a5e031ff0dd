//! Without `fork` a provider could end our process, so none is started.

use super::library::{Answer, Started};

pub(super) enum Child {}

impl Child {
    pub(super) fn new(_: impl FnOnce() -> Result<Started, String>) -> Result<Self, String> {
        Err("providers are loaded only on Unix systems".to_owned())
    }

    pub(super) fn evaluate(&mut self, _: i32, _: &[f64], _: f64) -> Result<Answer, String> {
        match *self {}
    }
}
