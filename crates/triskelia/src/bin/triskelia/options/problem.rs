//! `--class`, `--lambda`, `--method`, `--seed`, `--threads` and `--set`.

use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use triskelia::classes::{self, DEFAULT_CLASS, DEFAULT_LAMBDA};
use triskelia::reduction::DiagramClass;
use triskelia::{Assignment, Method, Values};

use super::threads::Threads;
use crate::failure::Failure;
use crate::options::lambda::LambdaFlag;

/// Which problem is solved, and how.
#[derive(clap::Args)]
pub(crate) struct ProblemOptions {
    /// The diagram class: real-emission, one-loop, or a RON file [default: real-emission]
    #[arg(long, value_name = "NAME|FILE")]
    pub(crate) class: Option<String>,

    #[command(flatten)]
    pub(crate) lambda: LambdaFlag,

    /// How divisions are posed; results are the same [default: linear where it applies]
    #[arg(long, value_parser = PossibleValuesParser::new(["linear", "ideal"]).map(method))]
    pub(crate) method: Option<Method>,

    /// The seed of all random choices
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,

    #[command(flatten)]
    threads: Threads,
}

impl ProblemOptions {
    /// The chosen class.
    pub(crate) fn class(&self) -> Result<Arc<dyn DiagramClass>, Failure> {
        let class = self.class.as_deref().unwrap_or(DEFAULT_CLASS);
        let lambda = self.lambda.spelling.as_deref().unwrap_or(DEFAULT_LAMBDA);
        classes::open(class, lambda).map_err(Failure::input)
    }

    /// Runs `work` on a pool of the chosen number of threads.
    pub(crate) fn on_threads<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        self.threads.run(work)
    }
}

fn method(name: String) -> Method {
    if name == "linear" { Method::Linear } else { Method::Ideal }
}

/// Numbers for symbols.
#[derive(clap::Args)]
pub(crate) struct ValueOptions {
    /// Give a symbol an exact value, as in --set mz=91.1876 --set 'c[3]=1/3'
    #[arg(long = "set", value_name = "NAME=VALUE")]
    assignments: Vec<Assignment>,
}

impl ValueOptions {
    pub(crate) fn values(&self) -> Result<Values, Failure> {
        Values::new(self.assignments.iter().cloned())
    }
}
