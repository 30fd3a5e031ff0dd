//! The call behind `compile`: a reduction as a function of the momenta.
//!
//! ```
//! use triskelia::points::LabelledPoint;
//! use triskelia::reducing::Choices;
//! use triskelia::{Source, compiling, point};
//!
//! let table = "a 5 0 0 5\n b 5 0 0 -5\n 1 -5 3 4 0\n 2 -5 -3 -4 0";
//! let point = LabelledPoint::new("legs", point::read(table, point::DEFAULT_TOLERANCE)?);
//! let source = Source::argument("the integrand", "s[a,b]/s[j,1]");
//! let compiled = compiling::compile(&source, &point, &Choices::default(), &mut Vec::new(), &())?;
//! assert_eq!(compiled.masters(), ["1/s[j,1]"]);
//!
//! let momenta = [[1., 0., 0., 1.], [1., 0., 0., -1.], [-1., 1., 0., 0.], [-1., -1., 0., 0.]];
//! let found = compiled.evaluate(&momenta, &())?;
//! assert!(found.digits[0] >= 12 && (found.values[0] - 4.0).abs() < 1e-11);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use triskelia_compiled::{Coefficients, CompileError, Compiled, Language, Prefix};
use triskelia_reduction::Progress;

use crate::points::LabelledPoint;
use crate::reducing::Choices;
use crate::{Failure, Source, Warning};

/// The reduction of the one integrand of `source`, at any point with the legs of `point`.
pub fn compile(
    source: &Source,
    point: &LabelledPoint,
    choices: &Choices,
    warnings: &mut Vec<Warning>,
    progress: &dyn Progress,
) -> Result<Compiled, Failure> {
    let saved = source.read_one_with(
        &choices.reading(&*choices.class()?).only(choices.only.as_deref()),
        warnings,
    )?;
    if saved.header.field.is_some() {
        let reason = "a saved result holds the numbers of its own point: compile the integrand that it came from";
        return Err(Failure::input(reason).within(&source.name));
    }
    warnings.extend(choices.values.unused([&saved.expression]));
    let compiled =
        Compiled::new(&choices.reducer()?, &saved.expression, &point.reading.point, progress);
    let compiled = compiled.map_err(|error| match error {
        CompileError::Reduction(error) => source.explain(&error),
        other => Failure::input(other),
    })?;
    warnings.extend(compiled.caveats().iter().cloned().map(Warning::NotUnique));
    Ok(compiled)
}
