//! The host's side: a plugin's C functions behind the backend trait.

#![allow(unsafe_code, reason = "a plugin is foreign code, reached through raw pointers")]

use std::collections::BTreeMap;
use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use triskelia_algebra::{Ring, Vector};
use triskelia_backend::{
    BackendError, DividedTarget, Division, Module, ReductionBackend, minimal_cofactors_by_syzygies,
};

use crate::abi::{self, Call, Method, Table};
use crate::words::{Problem, Reader, Writer, ensure};
use crate::{LoadError, Settings, load};

/// The longest answer to one call: 512 MiB.
const MAX_ANSWER_WORDS: usize = 1 << 26;

/// The most characters that are kept of a plugin's name or message.
const MAX_TEXT: usize = 2000;

/// A backend in a shared library. The shape, ranges and order of every answer are checked.
pub struct Plugin {
    name: String,
    table: Table,
    instance: *mut c_void,
    settings: Settings,
    /// Held during each call of a plugin that is not thread-safe.
    turn: Option<Arc<Mutex<()>>>,
}

// SAFETY: the header lets any thread call a plugin.
unsafe impl Send for Plugin {}
// SAFETY: calls overlap only if the plugin says that they may.
unsafe impl Sync for Plugin {}

/// What a plugin has handed over during one call.
#[derive(Default)]
struct Reply {
    words: Vec<u64>,
    too_long: bool,
    cause: Option<String>,
}

impl Plugin {
    /// Loads the library at `path`, for the life of the process.
    ///
    /// That runs its code with this process's rights, so load only a plugin that you trust.
    pub fn load(path: &Path, settings: Settings) -> Result<Self, LoadError> {
        // Instances of one library share its global variables, so they share one lock.
        static TURNS: Mutex<BTreeMap<usize, Arc<Mutex<()>>>> = Mutex::new(BTreeMap::new());
        let (address, table) = load::table(path)?;
        let turn = (table.flags & abi::THREAD_SAFE == 0)
            .then(|| Arc::clone(lock(&TURNS).entry(address).or_default()));
        let microseconds = settings.timeout.map_or(0, |timeout| timeout.as_micros().max(1));
        let raw = abi::Settings {
            size: size_of::<abi::Settings>(),
            timeout_microseconds: u64::try_from(microseconds).unwrap_or(u64::MAX),
        };
        let instance = table.open.map_or(std::ptr::null_mut(), |open| {
            let _turn = turn.as_deref().map(lock);
            // SAFETY: the settings outlive the call.
            unsafe { open(&raw) }
        });
        // SAFETY: the name is not null, and the header makes it a string.
        Ok(Self { name: unsafe { text(table.name) }, table, instance, settings, turn })
    }

    fn call(
        &self,
        method: Option<Method>,
        ring: Option<&Ring>,
        question: &[u64],
    ) -> Result<Vec<u64>, BackendError> {
        let Some(method) = method else { return Ok(Vec::new()) };
        let blocks = ring.iter().flat_map(|ring| ring.blocks()).map(|block| block.len());
        let (blocks, mut reply) = (blocks.collect::<Vec<_>>(), Reply::default());
        let call = Call {
            size: size_of::<Call>(),
            prime: ring.map_or(0, |ring| ring.field().prime()),
            blocks: blocks.as_ptr(),
            block_count: blocks.len(),
            question: question.as_ptr(),
            question_length: question.len(),
            host: (&raw mut reply).cast(),
            write,
            explain,
        };
        let _turn = self.turn.as_deref().map(lock);
        // SAFETY: the instance is open, and all that the call points to outlives it.
        let status = unsafe { method(self.instance, &call) };
        if status != abi::OK {
            return Err(self.error(status, reply.cause, ring));
        }
        ensure(!reply.too_long, "it is longer than the limit of 512 MiB")?;
        Ok(reply.words)
    }

    fn error(&self, status: i32, cause: Option<String>, ring: Option<&Ring>) -> BackendError {
        let cause = cause.unwrap_or_else(|| format!("it returned status {status} and no reason"));
        match (status, ring, self.settings.timeout) {
            (abi::UNAVAILABLE, ..) => BackendError::Unavailable(cause),
            (abi::UNSUPPORTED_PRIME, Some(ring), _) => self.refusal(ring),
            (abi::OVERFLOW, Some(ring), _) => ring.overflow().into(),
            (abi::TIMEOUT, _, Some(timeout)) => BackendError::Timeout(timeout),
            _ => BackendError::Failed(cause),
        }
    }

    fn refusal(&self, ring: &Ring) -> BackendError {
        let prime = ring.field().prime();
        BackendError::UnsupportedPrime { prime, bound: self.prime_bound().min(prime) }
    }

    /// Poses the problems, and reads an answer to each.
    fn ask<T>(
        &self,
        method: Option<Method>,
        ring: &Ring,
        problems: &[Problem],
        read: impl Fn(&mut Reader, Problem) -> Result<T, BackendError>,
    ) -> Result<Vec<T>, BackendError> {
        if ring.field().prime() >= self.prime_bound() {
            return Err(self.refusal(ring));
        }
        let mut question = Writer::new(ring);
        question.question(problems);
        let words = self.call(method, Some(ring), &question.words)?;
        Reader::whole(ring, &words, |reader| {
            problems.iter().map(|&problem| read(reader, problem)).collect()
        })
    }

    fn ask_of_modules(
        &self,
        method: Option<Method>,
        ring: &Ring,
        modules: &[Module],
        read: impl Fn(&mut Reader, &Module) -> Result<Vec<Vector>, BackendError>,
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        let problems: Vec<Problem> = modules.iter().map(|module| (module, 0, &[][..])).collect();
        self.ask(method, ring, &problems, |reader, (module, ..)| read(reader, module))
    }

    /// `read` gets the module, and its number of generators that are not constraints.
    fn ask_of_targets<T>(
        &self,
        method: Option<Method>,
        ring: &Ring,
        divisions: &[Division],
        read: impl Fn(&mut Reader, &Module, usize) -> Result<T, BackendError>,
    ) -> Result<Vec<Vec<T>>, BackendError> {
        let problems = divisions.iter().map(|division| {
            (&division.module, division.split_generators().1.len(), &division.targets[..])
        });
        let problems: Vec<Problem> = problems.collect();
        self.ask(method, ring, &problems, |reader, (module, constraints, targets)| {
            let free = module.generators.len() - constraints;
            targets.iter().map(|_| read(reader, module, free)).collect()
        })
    }
}

impl ReductionBackend for Plugin {
    fn name(&self) -> &str {
        &self.name
    }

    fn prime_bound(&self) -> u64 {
        self.table.prime_bound.min(1 << 63)
    }

    fn availability(&self) -> Result<(), BackendError> {
        self.call(self.table.availability, None, &[]).map(drop)
    }

    fn groebner_bases(
        &self,
        ring: &Ring,
        modules: &[Module],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        self.ask_of_modules(self.table.groebner_bases, ring, modules, |reader, module| {
            reader.basis(module.rank)
        })
    }

    fn normal_forms(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Vector>>, BackendError> {
        self.ask_of_targets(self.table.normal_forms, ring, divisions, |reader, module, _| {
            reader.vector(module.rank)
        })
    }

    fn lifts(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<Option<Vector>>>, BackendError> {
        self.ask_of_targets(self.table.lifts, ring, divisions, |reader, module, _| {
            reader.lift(module.generators.len())
        })
    }

    fn syzygies(&self, ring: &Ring, modules: &[Module]) -> Result<Vec<Vec<Vector>>, BackendError> {
        self.ask_of_modules(self.table.syzygies, ring, modules, |reader, module| {
            reader.list(module.generators.len())
        })
    }

    fn minimal_cofactors(
        &self,
        ring: &Ring,
        divisions: &[Division],
    ) -> Result<Vec<Vec<DividedTarget>>, BackendError> {
        if self.table.minimal_cofactors.is_none() {
            return minimal_cofactors_by_syzygies(self, ring, divisions);
        }
        self.ask_of_targets(
            self.table.minimal_cofactors,
            ring,
            divisions,
            |reader, module, free| {
                Ok(DividedTarget::new(reader.vector(module.rank)?, reader.vector(free)?))
            },
        )
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        if let Some(close) = self.table.close {
            let _turn = self.turn.as_deref().map(lock);
            // SAFETY: no call is running, as nothing else borrows `self`, and none will follow.
            unsafe { close(self.instance) };
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A plugin's string, made fit to print.
///
/// # Safety
/// `pointer` must point to a string that ends with a zero byte.
unsafe fn text(pointer: *const c_char) -> String {
    // SAFETY: the caller's promise.
    let text = unsafe { CStr::from_ptr(pointer) }.to_string_lossy();
    text.chars()
        .take(MAX_TEXT)
        .map(|letter| if letter.is_control() { ' ' } else { letter })
        .collect()
}

unsafe extern "C" fn write(host: *mut c_void, words: *const u64, count: usize) {
    // SAFETY: `host` is the reply of a call in progress, which one thread uses at a time.
    let reply = unsafe { &mut *host.cast::<Reply>() };
    reply.too_long |= count > MAX_ANSWER_WORDS - reply.words.len();
    if !reply.too_long && !words.is_null() {
        // SAFETY: the plugin promises `count` words there.
        reply.words.extend_from_slice(unsafe { std::slice::from_raw_parts(words, count) });
    }
}

unsafe extern "C" fn explain(host: *mut c_void, cause: *const c_char) {
    if !cause.is_null() {
        // SAFETY: `host` is as in `write`, and the plugin promises a string.
        unsafe { (*host.cast::<Reply>()).cause = Some(text(cause)) };
    }
}
