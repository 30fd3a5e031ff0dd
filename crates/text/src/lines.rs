//! The lines of a stream, which may be gzipped.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;

use crate::decode::{decoded, without_mark};

/// The bytes from which a format is told.
const HEAD: u64 = 1 << 16;

/// Lines that end in LF, CRLF or CR.
pub struct Lines<'a> {
    stream: Box<dyn BufRead + 'a>,
    bytes: Vec<u8>,
    is_whole: bool,
    number: usize,
}

impl<'a> Lines<'a> {
    /// The most bytes in a line.
    pub const MAX_BYTES: usize = 1 << 22;

    /// The lines, and the text that they start with, from which to tell their format.
    pub fn open(stream: impl Read + 'a) -> io::Result<(Self, String)> {
        let (mut head, mut stream) = peek(Box::new(stream))?;
        if head.starts_with(&[0x1f, 0x8b]) {
            (head, stream) = peek(Box::new(MultiGzDecoder::new(stream)))?;
        }
        let packed: [&[u8]; 4] = [b"BZh9", b"\xfd7zXZ", b"PK\x03\x04", b"\x28\xb5\x2f\xfd"];
        if packed.iter().any(|mark| head.starts_with(mark)) {
            return Err(io::Error::other("of compressed files, only gzip is read"));
        }
        let (head, stream) = peek(Box::new(decoded(stream)))?;
        Ok((Self::new(stream), String::from_utf8_lossy(&head).into_owned()))
    }

    /// The lines of a text.
    pub fn of(text: &'a str) -> Self {
        Self::new(Box::new(text.as_bytes()))
    }

    fn new(stream: Box<dyn BufRead + 'a>) -> Self {
        Self { stream, bytes: Vec::new(), is_whole: true, number: 0 }
    }

    /// The number of the line that was read last, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether the last piece that was read ended its line.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Appends the next line to `text`, with LF as its end, or says that there is none. A line
    /// of more than [`Self::MAX_BYTES`] comes in pieces.
    pub fn read(&mut self, text: &mut String) -> io::Result<bool> {
        self.bytes.clear();
        let mut end = None;
        while end.is_none() && self.bytes.len() < Self::MAX_BYTES {
            let buffer = self.stream.fill_buf()?;
            if buffer.is_empty() {
                break;
            }
            let length = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            end = length.map(|at| buffer[at]);
            let length = length.unwrap_or(buffer.len());
            self.bytes.extend_from_slice(&buffer[..length]);
            self.stream.consume(length + usize::from(end.is_some()));
        }
        if end.is_none() && self.bytes.is_empty() {
            return Ok(false);
        }
        // A CRLF that was converted once more is CR CR LF.
        if end == Some(b'\r') && self.stream.fill_buf()?.starts_with(b"\r\n") {
            self.stream.consume(1);
        }
        if end == Some(b'\r') && self.stream.fill_buf()?.starts_with(b"\n") {
            self.stream.consume(1);
        }
        self.number += usize::from(self.is_whole);
        self.is_whole = end.is_some() || self.bytes.len() < Self::MAX_BYTES;
        // Files that were joined have a mark each. The end of a piece may cut a character.
        match std::str::from_utf8(&self.bytes) {
            Ok(line) => text.push_str(without_mark(line)),
            Err(_) => text.push_str(&String::from_utf8_lossy(&self.bytes)),
        }
        text.extend(end.map(|_| '\n'));
        Ok(true)
    }

    /// The same, but a line that is too long is an error.
    pub fn read_whole(&mut self, text: &mut String) -> io::Result<bool> {
        let found = self.read(text)?;
        if self.is_whole {
            return Ok(found);
        }
        let message = format!("line {} has more than {} MiB", self.number, Self::MAX_BYTES >> 20);
        Err(io::Error::other(message))
    }
}

/// The first bytes of a stream, and the whole stream still.
fn peek<'a>(mut stream: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn BufRead + 'a>)> {
    let mut start = Vec::new();
    stream.by_ref().take(HEAD).read_to_end(&mut start)?;
    let whole = Cursor::new(start.clone()).chain(stream);
    Ok((start, Box::new(BufReader::with_capacity(HEAD as usize, whole))))
}
