//! `--lambda`.

/// Which antenna mapping.
#[derive(clap::Args)]
pub(crate) struct LambdaFlag {
    /// The antenna mapping: symmetric (the paper's), collinear (not for reductions), or an
    /// expression in sar, srb and s[a,b] [default: the one that the input states, or symmetric;
    /// collinear for predict and for a name]
    #[arg(id = "lambda", long, value_name = "NAME|EXPR", allow_hyphen_values = true)]
    pub(crate) spelling: Option<String>,
}
