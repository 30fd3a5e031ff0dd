//! The flags that `map`, `cluster` and `integrate` share.

use triskelia::lambda::{agreed, on_one_line};

use crate::failure::Failure;

/// Which antenna mapping.
#[derive(clap::Args)]
pub(super) struct LambdaFlag {
    /// The paper's `symmetric`, a constant in [-1, 1], or an expression in sar, srb and s[a,b]
    /// [default: the one that the file states, or symmetric]
    #[arg(long, value_name = "symmetric|EXPR", allow_hyphen_values = true)]
    pub(super) lambda: Option<String>,
}

impl LambdaFlag {
    /// The function's text on one line, given the one that the input file states, if any.
    pub(super) fn spelling(&self, recorded: Option<&str>) -> Result<String, Failure> {
        let lambda =
            agreed(&[("the command line", self.lambda.as_deref()), ("the file", recorded)])?;
        Ok(on_one_line(lambda))
    }
}
