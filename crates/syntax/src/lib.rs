//! Readers and writers of expressions, points, events, classes, systems and results, gathered from
//! the crates of their subjects.

pub use triskelia_definitions::{class, system};
pub use triskelia_text::SyntaxError;

/// Real momenta: events for clustering, and the three rows of an antenna mapping.
pub mod event {
    pub use triskelia_events::{EventError, Events, Triple, decimal, read_triple, rows};
}

/// Reads expressions as Mathematica, FORM and people write them.
pub mod expression {
    pub use triskelia_notation::{
        Call, Function, Named, Reading, WithFunctions, limits, parse, parse_all, parse_symbol,
        parse_with_functions,
    };
}

/// Reading and writing points, as a plain table, RON or JSON, one at a time or as a stream.
pub mod point {
    pub use triskelia_points::{
        DEFAULT_TOLERANCE, Entry, EntryError, Listing, Points, ReadError, Reading, count, paper,
        read, same_row, to_ron, to_table,
    };
}

/// Writes decompositions and identities in five formats, and reads them back.
pub mod result {
    pub use triskelia_results::*;
}
