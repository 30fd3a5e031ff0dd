//! The answer to one division.

use triskelia_algebra::{Polynomial, Ring};
use triskelia_backend::{BackendError, Decomposed, Division, ReductionBackend};

/// `numerator = remainder + Σ cofactors[j] · denominators[j]` on shell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity<P = Polynomial> {
    /// The normal form of the numerator on the cut of all the denominators.
    pub remainder: P,
    /// The minimal cofactors.
    pub cofactors: Vec<P>,
}

/// The backend's identities for divisions by ideals. Only their shape is checked.
pub(crate) fn identities(
    backend: &dyn ReductionBackend,
    ring: &Ring,
    divisions: &[Division],
) -> Result<Vec<Vec<Identity>>, BackendError> {
    let answers = answers(backend, ring, divisions)?.into_iter();
    Ok(answers.map(|answers| answers.into_iter().map(identity).collect()).collect())
}

/// The backend's answers, once their shape is known to be right.
pub(crate) fn answers(
    backend: &dyn ReductionBackend,
    ring: &Ring,
    divisions: &[Division],
) -> Result<Vec<Vec<Decomposed>>, BackendError> {
    let answers = if divisions.is_empty() {
        Vec::new()
    } else {
        backend.minimal_cofactors(ring, divisions)?
    };
    let fits = |(division, answers): (&Division, &Vec<Decomposed>)| {
        let ranks = (division.module.rank, division.split_generators().0.len());
        answers.len() == division.targets.len()
            && answers
                .iter()
                .all(|answer| (answer.remainder.rank(), answer.cofactors.rank()) == ranks)
    };
    if answers.len() != divisions.len() || !divisions.iter().zip(&answers).all(fits) {
        return Err(BackendError::WrongAnswer(
            "it has the wrong number of answers or of cofactors".to_owned(),
        ));
    }
    Ok(answers)
}

pub(crate) fn identity(mut answer: Decomposed) -> Identity {
    Identity { remainder: answer.remainder.0.swap_remove(0), cofactors: answer.cofactors.0 }
}
