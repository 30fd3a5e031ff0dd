//! A provider in a process of its own, so that whatever it does to that process is only an error.

#![allow(unsafe_code, reason = "the standard library cannot fork")]

use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitStatus;
use std::sync::{Mutex, PoisonError};

use super::library::{Answer, Started};

pub(super) struct Child {
    stream: UnixStream,
    /// Its id while it runs, and then how it ended.
    process: Result<libc::pid_t, String>,
}

fn send(stream: &mut UnixStream, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(&[&(bytes.len() as u32).to_ne_bytes(), bytes].concat())
}

fn receive(stream: &mut UnixStream) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    stream.read_exact(&mut length)?;
    let mut bytes = vec![0; u32::from_ne_bytes(length) as usize];
    stream.read_exact(&mut bytes).map(|()| bytes)
}

fn encode(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_ne_bytes()).collect()
}

fn decode(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().map(|&chunk| f64::from_ne_bytes(chunk)).collect()
}

/// Says why the provider did not start, or says nothing and answers until the parent is gone.
fn serve(mut stream: UnixStream, started: Result<Started, String>) -> io::Result<()> {
    let provider = match started {
        Ok(provider) => provider,
        Err(reason) => return send(&mut stream, reason.as_bytes()),
    };
    send(&mut stream, &[])?;
    while let [label, mu, momenta @ ..] = &decode(&receive(&mut stream)?)[..] {
        send(&mut stream, &encode(&provider.evaluate(*label as i32, momenta, *mu)))?;
    }
    Ok(())
}

impl Child {
    /// Forks, and calls `start` in the new process alone.
    pub(super) fn new(start: impl FnOnce() -> Result<Started, String>) -> Result<Self, String> {
        // A second child that inherited the far end would hide the death of the first.
        static FORKING: Mutex<()> = Mutex::new(());
        let forking = FORKING.lock().unwrap_or_else(PoisonError::into_inner);
        let failed = |error: io::Error| format!("no process could be started for it: {error}");
        let (stream, far_end) = UnixStream::pair().map_err(failed)?;
        // SAFETY: the child uses only the allocator, the loader and its socket, which the C library
        // keeps sound across a fork, and it never returns from here.
        let process = unsafe { libc::fork() };
        if process == 0 {
            drop(stream);
            // SAFETY: these take no pointers. Banners go to standard error, and Ctrl-C is for the
            // parent to act on.
            unsafe {
                libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO);
                libc::signal(libc::SIGINT, libc::SIG_IGN);
            }
            let _ = catch_unwind(AssertUnwindSafe(|| serve(far_end, start())));
            // SAFETY: it ends the child without the parent's destructors.
            unsafe { libc::_exit(0) }
        } else if process < 0 {
            return Err(failed(io::Error::last_os_error()));
        }
        drop((far_end, forking));
        let mut child = Self { stream, process: Ok(process) };
        match receive(&mut child.stream) {
            Ok(reason) if reason.is_empty() => Ok(child),
            Ok(reason) => Err(String::from_utf8_lossy(&reason).into_owned()),
            Err(_) => Err(child.end()),
        }
    }

    pub(super) fn evaluate(
        &mut self,
        label: i32,
        momenta: &[f64],
        mu: f64,
    ) -> Result<Answer, String> {
        self.process.clone()?;
        let question = encode(&[&[label.into(), mu], momenta].concat());
        let answer = send(&mut self.stream, &question).and_then(|()| receive(&mut self.stream));
        answer.ok().and_then(|bytes| decode(&bytes).try_into().ok()).ok_or_else(|| self.end())
    }

    /// Ends the process if it still runs, and says how it ended.
    fn end(&mut self) -> String {
        let reason = match self.process.clone() {
            Err(reason) => reason,
            Ok(process) => {
                let mut status = 0;
                // SAFETY: the id is that of our child, which has not been waited for.
                unsafe {
                    libc::kill(process, libc::SIGKILL);
                    libc::waitpid(process, &raw mut status, 0);
                }
                format!("it ended its process ({})", ExitStatus::from_raw(status))
            }
        };
        self.process = Err(reason.clone());
        reason
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end();
    }
}
