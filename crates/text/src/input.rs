//! What a command's argument names.

use std::path::Path;

use crate::Failure;
use crate::decode::{read_file, read_stream};

/// The text of a file, or of standard input for `-`, unless it is longer than the limit.
pub fn read_within(path: &Path, max_bytes: usize) -> Result<String, Failure> {
    match path == Path::new("-") {
        true => read_stream("standard input", &mut std::io::stdin(), max_bytes),
        false => read_file(path, max_bytes),
    }
    .map_err(Failure::input)
}
