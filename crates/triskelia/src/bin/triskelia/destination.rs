//! What a path given to `--output` stands for, and how that is written without losing anything.

use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::terminal::Clearing;

/// The longest chain of links that is followed, as in Linux.
const MAX_LINKS: usize = 40;

pub(crate) enum Destination {
    /// Standard output, which keeps its place in a file that the shell opened.
    Standard,
    /// Standard error, likewise.
    Diagnostics,
    /// A device, a pipe or another open descriptor: it is added to, and never replaced.
    Stream(PathBuf),
    /// A file, which need not exist yet. It is replaced in one step.
    File(PathBuf),
}

impl Destination {
    /// Links are followed and so kept, even to a file that does not exist yet.
    pub(crate) fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Standard);
        }
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
            if holds_descriptors(&folder) {
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") => Self::Standard,
                    Some("2") => Self::Diagnostics,
                    _ => Self::Stream(path),
                });
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                Ok(found) => return Self::existing(path, &found),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                    return Err(io::ErrorKind::IsADirectory.into());
                }
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }

    fn existing(path: PathBuf, file: &fs::Metadata) -> io::Result<Self> {
        if is_open_as(file, "/dev/stdout") {
            return Ok(Self::Standard);
        }
        if is_open_as(file, "/dev/stderr") {
            return Ok(Self::Diagnostics);
        }
        // Replacing a file takes only the right to write in its folder, so its own is asked for.
        if file.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        OpenOptions::new().write(true).open(&path)?;
        Ok(Self::File(path))
    }

    /// Fails if writing would, as far as can be told without leaving a trace.
    pub(crate) fn probe(&self) -> io::Result<()> {
        match self {
            Self::File(path) => AtomicWriteFile::open(path)?.discard(),
            // Opening a pipe would wait for its reader, and closing it would end the stream.
            Self::Stream(path) => fs::metadata(path).map(drop),
            Self::Standard | Self::Diagnostics => Ok(()),
        }
    }

    pub(crate) fn write(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match self {
            Self::Standard => buffered(Clearing(io::stdout().lock()), produce),
            Self::Diagnostics => buffered(Clearing(io::stderr()), produce),
            Self::Stream(path) => buffered(OpenOptions::new().append(true).open(path)?, produce),
            Self::File(path) => {
                // On Linux the draft has no name until it is complete, so not even a signal leaves
                // it behind.
                let mut draft = AtomicWriteFile::open(path)?;
                buffered(&mut draft, produce)?;
                draft.commit()
            }
        }
    }
}

/// Whether the entries of `folder` are this process's open files, by their numbers.
fn holds_descriptors(folder: &Path) -> bool {
    let own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
    own.iter().any(|own| Path::new(own).canonicalize().is_ok_and(|own| own == folder))
}

/// Whether `file` is the one that the stream of this name goes to.
#[cfg(unix)]
fn is_open_as(file: &fs::Metadata, stream: &str) -> bool {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(stream).is_ok_and(|open| (open.dev(), open.ino()) == (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn is_open_as(_: &fs::Metadata, _: &str) -> bool {
    false
}

fn buffered(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, sink);
    produce(&mut writer)?;
    writer.flush()
}
