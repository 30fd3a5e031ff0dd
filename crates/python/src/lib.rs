//! The module `triskelia._native`: the calls of the crate `triskelia`, in plain types.
//!
//! What users call is the typed Python in `python/triskelia`, where `_native.pyi` describes this
//! module. Results cross as the JSON of the commands, and arrays as bytes.
#![cfg(feature = "extension")]

mod amplitude;
mod compiling;
mod events;
mod exit;
mod expression;
mod generating;
mod integrals;
mod options;
mod predicting;
mod reducing;
mod setup;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        amplitude::amplitude,
        compiling::{Compiled, compile},
        events::{cluster, cluster_for, random_points},
        exit::shut_down,
        expression::{nodes, read_text},
        generating::{bare_weights, generate},
        integrals::{integrate_at, integrate_series},
        options::backends,
        predicting::{differential, merge, predict, write_run},
        reducing::{Reduction, reduce},
        setup::Process,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const TOLERANCE: f64 = triskelia::point::DEFAULT_TOLERANCE;
}
