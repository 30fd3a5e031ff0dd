//! The reduced Gröbner basis of a polynomial system: the call behind `groebner`.
//!
//! ```
//! use triskelia::{Source, backends, systems};
//!
//! let system = Source::argument("the cusp", "t,x,y\n65521\nx-t^2, y-t^3");
//! let basis = systems::groebner_basis(&system, 1, &*backends::open("native", None)?)?;
//! assert!(!basis.texts().next().unwrap().contains('t'));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod scrutiny;

use std::time::{Duration, Instant};

use triskelia_algebra::{Polynomial, Ring};
use triskelia_backend::{BackendError, Module, ReductionBackend};
use triskelia_groebner::Native;
use triskelia_syntax::system::{System, read_system};

use self::scrutiny::{checked_basis, confirm_natively};
use crate::{Failure, Source};

/// The least time that the native backend gets to confirm another's basis.
const PATIENCE: Duration = Duration::from_secs(2);

/// A reduced Gröbner basis in degrevlex.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroebnerBasis {
    /// The ring of the system.
    pub ring: Ring,
    /// The names of its variables, greatest first.
    pub variables: Vec<String>,
    /// The monic elements, by ascending leading term.
    pub elements: Vec<Polynomial>,
    /// Whether the native backend gave the same. If not, it gave none in time, and only the form
    /// of the basis and that the system reduces to zero were checked.
    pub is_confirmed: bool,
}

impl GroebnerBasis {
    /// The elements as text.
    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.elements.iter().map(|element| self.ring.text(element, &self.variables))
    }
}

/// The checked basis of a system in msolve's input format. The first `eliminate` variables are a
/// block that outweighs the rest.
pub fn groebner_basis(
    source: &Source,
    eliminate: usize,
    backend: &dyn ReductionBackend,
) -> Result<GroebnerBasis, Failure> {
    let system = read_system(&source.text, eliminate);
    let system = system.map_err(|error| Failure::input(error).within(&source.name))?;
    solve(backend, system)
        .map_err(|error| Failure::backend(format!("backend {}: {error}", backend.name())))
}

fn solve(backend: &dyn ReductionBackend, system: System) -> Result<GroebnerBasis, BackendError> {
    let System { ring, variables, polynomials, .. } = system;
    let (prime, bound) = (ring.field().prime(), backend.prime_bound());
    if prime >= bound {
        return Err(BackendError::UnsupportedPrime { prime, bound });
    }
    let ideal = Module::ideal(polynomials.iter().cloned());
    let start = Instant::now();
    let answer = backend.groebner_bases(&ring, std::slice::from_ref(&ideal))?;
    let patience = start.elapsed().max(PATIENCE);
    let elements = checked_basis(&ring, &polynomials, answer)?;
    let is_confirmed = backend.name() == Native::new().name()
        || confirm_natively(ring, ideal, &elements, patience)?;
    Ok(GroebnerBasis { ring, variables, elements, is_confirmed })
}
