//! A run in a file, from which it goes on to the same numbers.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

use atomic_write_file::AtomicWriteFile;
use serde::{Deserialize, Serialize};

use crate::schedule::MAX_ROUNDS;
use crate::totals::Totals;
use crate::warm_up::PASSES;
use crate::{Checkpoint, Estimates, Layout, Plan, SamplingError, Settings};

/// The version of the format that is written and read.
const FORMAT: u32 = 1;
/// A run is saved as it starts, and then at intervals that double from the first to the second.
const INTERVALS: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(60)];

#[derive(Deserialize)]
struct Version {
    format: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<'a> {
    format: u32,
    fingerprint: Cow<'a, str>,
    seed: u64,
    layout: Cow<'a, Layout>,
    plan: Cow<'a, Plan>,
    round: u32,
    totals: Cow<'a, [Totals]>,
}

impl Checkpoint {
    /// The most bytes in a checkpoint.
    pub const MAX_BYTES: u64 = 1 << 30;

    /// The events in the checkpoint that has these `bytes`, if they are one.
    pub fn events_in(bytes: &[u8]) -> Option<u64> {
        Stored::parse(bytes).ok().map(|stored| stored.totals.iter().map(Totals::events).sum())
    }

    fn fault(&self, cause: impl ToString) -> SamplingError {
        SamplingError::Checkpoint { path: self.path.clone(), cause: cause.to_string() }
    }

    /// What is saved of the run with this `seed` and `layout`.
    fn read(&self, seed: u64, layout: &Layout) -> Result<Option<Stored<'static>>, String> {
        match self.path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Err(error) => return Err(error.to_string()),
            Ok(file) if !file.is_file() => return Err("it is not an ordinary file".to_owned()),
            Ok(file) if file.len() == 0 => return Ok(None),
            Ok(file) if file.len() > Self::MAX_BYTES => {
                return Err(format!("it has more than {} bytes", Self::MAX_BYTES));
            }
            Ok(_) => {}
        }
        let stored = Stored::parse(&std::fs::read(&self.path).map_err(|error| error.to_string())?)?;
        let mut lines = stored.fingerprint.lines().zip(self.fingerprint.lines());
        let difference = match lines.find(|(saved, own)| saved != own) {
            Some((saved, own)) => format!("it has {saved:?}, and this run {own:?}"),
            None if stored.seed != seed => format!("it has the seed {}", stored.seed),
            None if stored.fingerprint != self.fingerprint || *stored.layout != *layout => {
                "it has other settings".to_owned()
            }
            None => return Ok(Some(stored)),
        };
        Err(format!("it is of another run, as {difference}: name another file, or remove this one"))
    }

    fn write(&self, stored: &Stored<'_>) -> io::Result<()> {
        // A link is followed, and so kept.
        let path = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let mut writer = BufWriter::with_capacity(1 << 16, AtomicWriteFile::open(path)?);
        serde_json::to_writer(&mut writer, stored)?;
        writer.write_all(b"\n")?;
        let draft = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
        match draft.metadata()?.len() > Self::MAX_BYTES {
            true => Err(io::Error::other(format!("it needs more than {} bytes", Self::MAX_BYTES))),
            false => draft.commit(),
        }
    }
}

impl Stored<'_> {
    fn parse(bytes: &[u8]) -> Result<Self, String> {
        let unread = |error| format!("this is not a checkpoint: {error}");
        let Version { format } = serde_json::from_slice(bytes).map_err(unread)?;
        if format != FORMAT {
            return Err(format!("this is not a checkpoint of format {FORMAT}: it has {format}"));
        }
        let stored: Self = serde_json::from_slice(bytes).map_err(unread)?;
        let Self { layout, plan, round, totals, .. } = &stored;
        layout.validate().map_err(|error| error.to_string())?;
        let lengths = || totals.iter().flat_map(|part| part.lengths);
        let is_whole = plan.fits(layout)
            && totals.len() == layout.parts.len()
            && totals.iter().all(|part| part.fit(layout))
            && *round < MAX_ROUNDS
            && (*round == 0 || lengths().all(|length| length > 0))
            && (plan.passes == PASSES || (plan.passes < PASSES && lengths().sum::<u64>() == 0));
        is_whole.then_some(stored).ok_or_else(|| "its parts do not fit together".to_owned())
    }
}

/// Saves a run now and then, if it has a checkpoint.
pub(crate) struct Saver<'a> {
    checkpoint: Option<&'a Checkpoint>,
    seed: u64,
    layout: &'a Layout,
    interval: Duration,
    due: Instant,
}

impl<'a> Saver<'a> {
    /// The saver, and the plan, the round and the estimates to go on from. They are saved at once,
    /// so that a file that cannot be written costs no work.
    pub(crate) fn open(
        settings: &'a Settings,
        layout: &'a Layout,
    ) -> Result<(Self, Plan, u32, Estimates), SamplingError> {
        let (checkpoint, seed) = (settings.checkpoint.as_ref(), settings.seed);
        let read = |file: &Checkpoint| file.read(seed, layout).map_err(|cause| file.fault(cause));
        let (plan, round, totals) = match checkpoint.map(read).transpose()?.flatten() {
            Some(saved) => (saved.plan.into_owned(), saved.round, saved.totals.into_owned()),
            None => (Plan::new(layout), 0, vec![Totals::new(layout); layout.parts.len()]),
        };
        let mut estimates = Estimates { totals, unsaved: None };
        let mut saver =
            Self { checkpoint, seed, layout, interval: INTERVALS[0], due: Instant::now() };
        saver.save(&plan, round, &mut estimates);
        estimates.unsaved.take().map_or(Ok((saver, plan, round, estimates)), Err)
    }

    pub(crate) fn save_if_due(&mut self, plan: &Plan, round: u32, estimates: &mut Estimates) {
        if self.checkpoint.is_some() && Instant::now() >= self.due {
            self.save(plan, round, estimates);
        }
    }

    /// A failure is noted in `estimates`.
    pub(crate) fn save(&mut self, plan: &Plan, round: u32, estimates: &mut Estimates) {
        let Some(checkpoint) = self.checkpoint else { return };
        let start = Instant::now();
        let stored = Stored {
            format: FORMAT,
            fingerprint: Cow::Borrowed(&checkpoint.fingerprint),
            seed: self.seed,
            layout: Cow::Borrowed(self.layout),
            plan: Cow::Borrowed(plan),
            round,
            totals: Cow::Borrowed(&estimates.totals),
        };
        estimates.unsaved = checkpoint.write(&stored).err().map(|error| checkpoint.fault(error));
        // A slow disk must not take much of the run's time.
        self.due = Instant::now() + self.interval.max(10 * start.elapsed());
        self.interval = INTERVALS[1].min(2 * self.interval);
    }

    /// Saves nothing more.
    pub(crate) fn close(&mut self) {
        self.checkpoint = None;
    }
}
