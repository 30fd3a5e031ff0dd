//! A time limit on the calls of any backend.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use triskelia_algebra::{Ring, Vector};
use triskelia_backend::{BackendError, DividedTarget, Division, Module, ReductionBackend};

type Answers<T> = Result<Vec<Vec<T>>, BackendError>;

/// Runs each call on another thread, so that the caller can give up on it.
pub(super) struct Timed {
    backend: Arc<dyn ReductionBackend>,
    timeout: Duration,
    /// How much longer to wait, for a backend that watches the clock itself.
    grace: Duration,
    /// A pool of its own: the callers' threads all wait here, so a backend that shares out its
    /// work would find none of them free.
    pool: Mutex<Option<ThreadPool>>,
}

impl Timed {
    pub(super) fn new(
        backend: Arc<dyn ReductionBackend>,
        timeout: Duration,
        grace: Duration,
    ) -> Self {
        Self { backend, timeout, grace, pool: Mutex::new(None) }
    }

    fn pool(&self) -> MutexGuard<'_, Option<ThreadPool>> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn spawn(&self, job: impl FnOnce() + Send + 'static) -> Result<(), BackendError> {
        let mut slot = self.pool();
        let pool = match slot.take() {
            Some(pool) => pool,
            None => ThreadPoolBuilder::new()
                .num_threads(rayon::current_num_threads())
                .build()
                .map_err(|error| BackendError::Failed(format!("cannot start threads: {error}")))?,
        };
        slot.insert(pool).spawn(job);
        Ok(())
    }

    fn call<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn ReductionBackend) -> Result<T, BackendError> + Send + 'static,
    ) -> Result<T, BackendError> {
        let (backend, (sender, receiver)) = (Arc::clone(&self.backend), mpsc::channel());
        self.spawn(move || {
            // The backend is let go before the answer is sent, so that it is closed by its owner.
            let _ = sender.send(catch_unwind(AssertUnwindSafe(move || work(&*backend))));
        })?;
        match receiver.recv_timeout(self.timeout.saturating_add(self.grace)) {
            Ok(answer) => answer.unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => {
                // The call keeps its thread, so later ones need fresh threads.
                *self.pool() = None;
                Err(BackendError::Timeout(self.timeout))
            }
        }
    }
}

impl ReductionBackend for Timed {
    fn name(&self) -> &str {
        self.backend.name()
    }

    fn prime_bound(&self) -> u64 {
        self.backend.prime_bound()
    }

    fn availability(&self) -> Result<(), BackendError> {
        // A plain thread, because the number of threads to use may not be settled yet.
        let (backend, (sender, receiver)) = (Arc::clone(&self.backend), mpsc::channel());
        std::thread::spawn(move || {
            let answer = backend.availability();
            drop(backend);
            sender.send(answer)
        });
        let answer =
            receiver.recv_timeout(self.timeout.saturating_add(self.grace.max(super::GRACE)));
        answer.unwrap_or(Err(BackendError::Timeout(self.timeout)))
    }

    fn groebner_bases(&self, &ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        let modules = modules.to_vec();
        self.call(move |backend| backend.groebner_bases(&ring, &modules))
    }

    fn normal_forms(&self, &ring: &Ring, divisions: &[Division]) -> Answers<Vector> {
        let divisions = divisions.to_vec();
        self.call(move |backend| backend.normal_forms(&ring, &divisions))
    }

    fn lifts(&self, &ring: &Ring, divisions: &[Division]) -> Answers<Option<Vector>> {
        let divisions = divisions.to_vec();
        self.call(move |backend| backend.lifts(&ring, &divisions))
    }

    fn syzygies(&self, &ring: &Ring, modules: &[Module]) -> Answers<Vector> {
        let modules = modules.to_vec();
        self.call(move |backend| backend.syzygies(&ring, &modules))
    }

    fn minimal_cofactors(&self, &ring: &Ring, divisions: &[Division]) -> Answers<DividedTarget> {
        let divisions = divisions.to_vec();
        self.call(move |backend| backend.minimal_cofactors(&ring, &divisions))
    }
}
