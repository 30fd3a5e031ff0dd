//! Where bytes become text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

/// The byte-order mark, which is also a space of no width.
pub const MARK: char = '\u{feff}';

/// Why a file gave no text. Each variant starts with the file's name.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// It cannot be opened or read.
    #[error("cannot read {0}: {1}")]
    Unreadable(String, io::Error),
    /// It has more than this many bytes.
    #[error("{0}: such a file may have at most {size}", size = size(*.1))]
    TooLong(String, usize),
}

/// The text of a file. One of more than `max_bytes` is refused before it is read.
pub fn read_file(path: &Path, max_bytes: usize) -> Result<String, FileError> {
    let name = path.display().to_string();
    match File::open(path).and_then(|file| Ok((file.metadata()?.len(), file))) {
        Ok((length, _)) if length > max_bytes as u64 => Err(FileError::TooLong(name, max_bytes)),
        Ok((_, mut file)) => read_stream(&name, &mut file, max_bytes),
        Err(error) => Err(FileError::Unreadable(name, error)),
    }
}

/// The text of a stream that messages call `name`. Reading stops after `max_bytes`.
pub(crate) fn read_stream(
    name: &str,
    stream: &mut dyn Read,
    max_bytes: usize,
) -> Result<String, FileError> {
    let (mut text, mut stream) = (String::new(), stream.take((max_bytes as u64).saturating_add(1)));
    let outcome = decoded(&mut stream).read_to_string(&mut text);
    match outcome {
        Ok(_) if stream.limit() == 0 => Err(FileError::TooLong(name.to_owned(), max_bytes)),
        Ok(_) => Ok(text),
        Err(error) => Err(FileError::Unreadable(name.to_owned(), error)),
    }
}

/// A text that a caller has decoded itself, without the byte-order mark that this may leave.
pub fn without_mark(text: &str) -> &str {
    text.trim_start_matches(MARK)
}

/// The same stream as valid UTF-8.
pub(crate) fn decoded(stream: impl Read) -> impl Read {
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(Some(encoding_rs::UTF_8)).bom_override(true).strip_bom(true).build(stream)
}

fn size(bytes: usize) -> String {
    match bytes % (1 << 20) {
        0 => format!("{} MiB", bytes >> 20),
        _ => format!("{bytes} bytes"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Lines, SyntaxError};

    fn both_ways(bytes: &[u8]) -> String {
        let (mut lines, mut text) = (Lines::open(bytes).unwrap().0, String::new());
        while lines.read_whole(&mut text).unwrap() {}
        assert_eq!(read_stream("it", &mut &*bytes, bytes.len()).unwrap(), text);
        text
    }

    #[test]
    fn a_mark_tells_the_encoding_and_is_dropped() {
        let marked = "\u{feff}x − μ\ny";
        assert_eq!(both_ways(marked.as_bytes()), "x − μ\ny");
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = marked.encode_utf16().flat_map(order).collect();
            assert_eq!(both_ways(&bytes), "x − μ\ny");
        }
    }

    #[test]
    fn an_error_at_a_foreign_byte_names_the_encoding() {
        let text = both_ways(b"x \x96 y");
        assert_eq!(SyntaxError::at(&text, 2, "no operator").message(), "the text is not UTF-8");
        assert_eq!(SyntaxError::at(&text, 0, "no symbol").message(), "no symbol");
    }

    #[test]
    fn the_limit_ends_a_stream_and_refuses_a_file() {
        let endless = read_stream("it", &mut io::repeat(b'x'), 1 << 20).unwrap_err();
        assert_eq!(endless.to_string(), "it: such a file may have at most 1 MiB");
        assert!(matches!(read_file("Cargo.toml".as_ref(), 9), Err(FileError::TooLong(_, 9))));
    }
}
