//! Finding and opening Gröbner backends.
//!
//! The backend `native` is built in. Any other name stands for the library
//! `libtriskelia_NAME.so` (or the system's like) in a directory of `TRISKELIA_PLUGIN_PATH`, or else
//! beside the executable.
//!
//! ```
//! let backend = triskelia::backends::open("native", None)?;
//! assert_eq!(backend.name(), "native");
//! # Ok::<(), triskelia::backends::OpenError>(())
//! ```

mod timed;

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;
use triskelia_backend::conformance::{self, Check};
use triskelia_backend::{BackendError, ReductionBackend};
use triskelia_compact::Ordered;
use triskelia_groebner::Native;
use triskelia_plugin::{LoadError, Plugin, Settings};

use timed::Timed;

const NATIVE: &str = "native";

/// How long past its timeout a plugin may take to end its own processes and say so.
const GRACE: Duration = Duration::from_millis(500);

/// A backend that [`open`] finds by name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// Its name.
    pub name: String,
    /// Its library, unless it is built in.
    pub path: Option<PathBuf>,
}

/// Why a backend could not be opened.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// No backend has the name.
    #[error("backend {name}: {}", not_found(name, known, searched))]
    #[non_exhaustive]
    NotFound {
        /// The name that was asked for.
        name: String,
        /// The names that exist.
        known: Vec<String>,
        /// The directories that were searched.
        searched: Vec<PathBuf>,
    },
    /// The file is not a plugin that can be loaded.
    #[error("backend {}: {cause}", path.display())]
    #[non_exhaustive]
    Load {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: LoadError,
    },
    /// The backend cannot run on this machine.
    #[error("backend {name}: {cause}")]
    #[non_exhaustive]
    Unavailable {
        /// The backend's name.
        name: String,
        /// What it lacks.
        cause: BackendError,
    },
}

fn not_found(name: &str, known: &[String], searched: &[PathBuf]) -> String {
    let known = known.join(", ");
    if name.ends_with(DLL_SUFFIX) {
        return format!("not found among {known}; for a file in this directory write ./{name}");
    }
    let searched = searched.iter().map(|directory| directory.display()).join(", ");
    format!(
        "not found among {known}: there is no {DLL_PREFIX}triskelia_{name}{DLL_SUFFIX} in \
         {searched}; `cargo build --release` builds the bundled plugins, and \
         TRISKELIA_PLUGIN_PATH names further directories"
    )
}

/// The backend with this name, or the plugin at this path: a path is whatever has a `/` in it.
///
/// With a `timeout`, a call that takes longer fails with [`BackendError::Timeout`]. Work inside
/// this process cannot be stopped, so it goes on in the background until it or the process ends.
pub fn open(
    name_or_path: impl AsRef<OsStr>,
    timeout: Option<Duration>,
) -> Result<Arc<dyn ReductionBackend>, OpenError> {
    let (backend, grace): (Arc<dyn ReductionBackend>, _) = match locate(name_or_path.as_ref())? {
        None => (Arc::new(Native::default()), Duration::ZERO),
        Some(path) => {
            let mut settings = Settings::default();
            settings.timeout = timeout;
            let plugin = Plugin::load(&path, settings);
            (Arc::new(plugin.map_err(|cause| OpenError::Load { path, cause })?), GRACE)
        }
    };
    let backend = match timeout {
        Some(timeout) => Arc::new(Timed::new(backend, timeout, grace)),
        None => backend,
    };
    match backend.availability() {
        Ok(()) => Ok(backend),
        Err(cause) => Err(OpenError::Unavailable { name: backend.name().to_owned(), cause }),
    }
}

impl Found {
    /// The bound on its primes if it can run, or else why it cannot.
    pub fn examine(&self, timeout: Duration) -> Result<u64, String> {
        match open(&self.name, Some(timeout)) {
            Ok(backend) => Ok(backend.prime_bound()),
            Err(OpenError::Load { cause, .. }) => Err(cause.to_string()),
            Err(OpenError::Unavailable { cause, .. }) => Err(cause.to_string()),
            Err(error) => Err(error.to_string()),
        }
    }
}

/// Runs the conformance suite, and gives the name of each check with its fault, if it has one.
pub fn test(backend: &dyn ReductionBackend) -> Vec<(&'static str, Option<String>)> {
    let faults = conformance::run(backend);
    let outcome = |&check: &Check| {
        let fault = faults.iter().find(|(failed, _)| *failed == check);
        (check.name(), fault.map(|(_, fault)| fault.to_string()))
    };
    Check::ALL.iter().map(outcome).collect()
}

/// Every backend that has a name: the native one, then the plugins in the order of the search.
/// Of two with one name, only the first is listed. Nothing is loaded.
pub fn list() -> Vec<Found> {
    let native = Found { name: NATIVE.to_owned(), path: None };
    let plugins = directories().into_iter().flat_map(|directory| plugins_in(&directory));
    std::iter::once(native).chain(plugins).unique_by(|found| found.name.clone()).collect()
}

/// The library that is meant, or `None` for the native backend.
fn locate(name_or_path: &OsStr) -> Result<Option<PathBuf>, OpenError> {
    let name = name_or_path.to_string_lossy();
    if name == NATIVE {
        return Ok(None);
    }
    if name.contains(std::path::is_separator) {
        return Ok(Some(name_or_path.into()));
    }
    let (named, others): (Vec<_>, Vec<_>) =
        list().into_iter().partition(|found| found.name == name);
    named.into_iter().next().map(|found| found.path).ok_or_else(|| OpenError::NotFound {
        name: name.into_owned(),
        known: others.into_iter().map(|found| found.name).collect(),
        searched: directories(),
    })
}

fn directories() -> Vec<PathBuf> {
    let listed = std::env::var_os("TRISKELIA_PLUGIN_PATH").unwrap_or_default();
    // An empty entry or `.` would run code from wherever the user happens to be.
    let is_elsewhere = |path: &PathBuf| path.components().any(|part| part != Component::CurDir);
    let executable = std::env::current_exe().and_then(|path| path.canonicalize()).ok();
    let beside = executable.as_deref().and_then(Path::parent).map(Path::to_owned);
    std::env::split_paths(&listed).filter(is_elsewhere).chain(beside).collect()
}

fn plugins_in(directory: &Path) -> Vec<Found> {
    let plugin = |path: PathBuf| {
        let name = path.file_name()?.to_str()?.strip_prefix(DLL_PREFIX)?;
        let name = name.strip_prefix("triskelia_")?.strip_suffix(DLL_SUFFIX)?.to_owned();
        Some(Found { name, path: Some(path) })
    };
    let entries = directory.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).ordered().filter_map(plugin).collect()
}
