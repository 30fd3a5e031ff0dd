//! `--backend` and `--timeout`.

use std::ffi::OsString;
use std::sync::Arc;
use std::time::Duration;

use triskelia::backend::ReductionBackend;

use crate::failure::Failure;

/// Which Gröbner backend does the algebra.
#[derive(clap::Args)]
pub(crate) struct BackendOptions {
    /// The Gröbner backend: a name that `triskelia backends` lists, or the path of a plugin
    #[arg(long, value_name = "NAME|PATH", default_value = "native")]
    backend: OsString,

    /// Fail if one call to the backend takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

impl BackendOptions {
    /// The backend, ready to run.
    pub(crate) fn open(&self) -> Result<Arc<dyn ReductionBackend>, Failure> {
        triskelia::backends::open(&self.backend, self.timeout).map_err(Failure::backend)
    }
}

/// Reads the value of `--timeout`.
pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a positive number of seconds")
}
