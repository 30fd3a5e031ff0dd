//! The diagram classes that can be chosen by name, and those in files.

use std::io;
use std::sync::Arc;

use triskelia_reduction::{DiagramClass, Lambda, OneLoop, RealEmission};
pub use triskelia_syntax::class::{ReadError, read};
use triskelia_syntax::{SyntaxError, class};
use triskelia_text::{FileError, read_file};

use crate::lambda;

/// The class of the paper.
pub const DEFAULT_CLASS: &str = "real-emission";

const ONE_LOOP: &str = "one-loop";

/// The paper's λ̂.
pub const DEFAULT_LAMBDA: &str = lambda::SYMMETRIC;

/// Why a class could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ClassError {
    /// No class has this name, and no file has this path.
    #[error(
        "there is no diagram class or file `{0}`: the built-in classes are {DEFAULT_CLASS} and \
         {ONE_LOOP}, and any other is given as --class FILE"
    )]
    Unknown(String),
    /// The file at this path cannot be read.
    #[error("cannot read {0}: {1}")]
    Unreadable(String, io::Error),
    /// The file at this path does not define a class.
    #[error("{0}: {1}")]
    Invalid(String, ReadError),
    /// A λ̂ was given for this class, which has none.
    #[error("lambda belongs to the class {DEFAULT_CLASS}, not to {0}")]
    NoLambda(String),
    /// The expression for λ̂ cannot be read.
    #[error("lambda: {0}")]
    Lambda(SyntaxError),
    /// The file is too long.
    #[error(transparent)]
    File(FileError),
}

/// The class that `--class` and `--lambda` name. A word that is no built-in class is a path.
pub fn open(name: &str, lambda: &str) -> Result<Arc<dyn DiagramClass>, ClassError> {
    let class: Arc<dyn DiagramClass> = match name {
        DEFAULT_CLASS => return Ok(Arc::new(RealEmission::new(read_lambda(lambda)?))),
        ONE_LOOP => Arc::new(OneLoop::new()),
        path => {
            let invalid = |cause| ClassError::Invalid(path.to_owned(), cause);
            Arc::new(read(&file_text(path)?).map_err(invalid)?)
        }
    };
    if matches!(read_lambda(lambda), Ok(Lambda::Symmetric)) {
        Ok(class)
    } else {
        Err(ClassError::NoLambda(name.to_owned()))
    }
}

fn file_text(path: &str) -> Result<String, ClassError> {
    read_file(path.as_ref(), class::MAX_BYTES).map_err(|error| match error {
        FileError::Unreadable(path, error) => match error.kind() {
            io::ErrorKind::NotFound => ClassError::Unknown(path),
            _ => ClassError::Unreadable(path, error),
        },
        too_long => ClassError::File(too_long),
    })
}

/// λ̂ from `symmetric`, or from an expression in `sar`, `srb` and `s[a,b]`.
pub fn read_lambda(text: &str) -> Result<Lambda, ClassError> {
    let function = lambda::parse(text).map_err(ClassError::Lambda)?;
    match function.check_form() {
        Err(why) if matches!(function, Lambda::Collinear) => {
            Err(ClassError::Lambda(SyntaxError::at(text, 0, why.to_string())))
        }
        _ => Ok(function),
    }
}
