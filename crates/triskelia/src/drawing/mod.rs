//! Listing tree diagrams and drawing triskelia: the calls behind `diagrams` and `draw`.
//!
//! ```
//! use triskelia::drawing::{self, Subject};
//!
//! let term = Subject::Term { text: "1/(s[i,4] s[j,1] s[j,1,2,3])", legs: Some(5) };
//! assert!(triskelia::diagrams::svg(&drawing::pictures(term, &[1])?).contains("<svg"));
//!
//! let mut amplitude = Vec::new();
//! drawing::write_sum(&mut amplitude, &drawing::trees(2, None)?, &())?;
//! assert_eq!(std::str::from_utf8(&amplitude)?.lines().count(), 15);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod term;
mod trees;

pub use trees::{particle, trees, write_sum};
use triskelia_diagrams::{Centre, Picture, Skeleton, Triskelion};

use crate::Failure;

/// The most denominators on a sheet, which then has 49 pictures.
pub const MAX_SHEET: usize = 12;

/// What to draw.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// The triskelion of a term's denominators.
    Term {
        /// The term.
        text: &'a str,
        /// How many legs its diagram has. Those in no denominator enter the central vertex.
        legs: Option<u32>,
    },
    /// One triskelion, with what enters its central vertex.
    Skeleton(Skeleton, Centre),
    /// Every skeleton with this many denominators.
    Sheet(usize, Centre),
}

/// The pictures of `subject`, with the `massive` legs drawn so.
pub fn pictures(subject: Subject<'_>, massive: &[u32]) -> Result<Vec<Picture>, Failure> {
    let massless = |skeletons: Vec<Skeleton>, centre| {
        let triskelion = |it: Skeleton| Triskelion::new(it, vec![false; it.size()], centre);
        skeletons.into_iter().filter_map(triskelion).map(|it| Picture::from(&it)).collect()
    };
    let mut pictures: Vec<Picture> = match subject {
        Subject::Term { text, legs } => {
            let denominators = term::denominators(text, legs).map_err(Failure::input)?;
            vec![Picture::pinched(&denominators, legs).map_err(Failure::input)?]
        }
        Subject::Skeleton(skeleton, centre) => massless(vec![skeleton], centre),
        Subject::Sheet(size @ ..=MAX_SHEET, centre) => massless(Skeleton::all(size), centre),
        Subject::Sheet(..) => {
            return Err(Failure::input(format!("a sheet has at most {MAX_SHEET} denominators")));
        }
    };
    for &leg in massive {
        if !pictures.iter_mut().all(|picture| picture.make_massive(leg)) {
            return Err(Failure::input(format!("--massive: the picture has no leg {leg}")));
        }
    }
    Ok(pictures)
}
