//! The order of a run's work, which depends on no thread and no clock.
//!
//! The replicas grow in rounds, so that all are about as long whenever the run stops. The rest of
//! the schedule follows from the round and the lengths, which is all that a checkpoint keeps of it.

use crate::totals::{REPLICAS, Totals};
use crate::worker::{Job, stride};
use crate::{BATCH, Part, Plan, Settings};

/// The microseconds that each replica gets in round 0, which is done even if the run is over.
const FIRST_EVENTS: f64 = 64.0;
/// The microseconds of round 1.
const FIRST_ROUND: f64 = 5e4;
/// The run doubles in so many rounds, and then grows by an eighth in each.
const DOUBLINGS: u32 = 4;
/// By this round any run has its most events.
pub(crate) const MAX_ROUNDS: u32 = 1000;

pub(crate) enum Step {
    Job { job: Job, replica: usize },
    EndOfRound { is_last: bool },
}

pub(crate) struct Schedule<'a> {
    parts: &'a [Part],
    shares: &'a [f64],
    /// The events of all parts' replicas of one number, at the end of round 1 and of this round.
    unit: f64,
    total: f64,
    round: u32,
    /// The replica and the part whose turn it is, as one number.
    turn: usize,
    lengths: Vec<[u64; REPLICAS]>,
    finals: Vec<[u64; REPLICAS]>,
}

impl<'a> Schedule<'a> {
    /// What is left of a run of `events` that has come to these `totals` in this `round`.
    pub(crate) fn new(
        parts: &'a [Part],
        plan: &'a Plan,
        events: Option<u64>,
        round: u32,
        totals: &[Totals],
    ) -> Self {
        let mut schedule = Self {
            parts,
            shares: &plan.shares,
            unit: FIRST_ROUND / (REPLICAS as f64 * plan.mean(parts, Part::cost)),
            total: 0.0,
            round: 0,
            turn: 0,
            lengths: totals.iter().map(|part| part.lengths).collect(),
            finals: final_lengths(parts, &plan.shares, events.unwrap_or(Settings::MAX_EVENTS)),
        };
        (0..round).for_each(|_| schedule.next_round());
        schedule
    }

    fn next_round(&mut self) {
        let growth = if self.round < DOUBLINGS { 2.0 } else { 1.125 };
        (self.total, self.round, self.turn) =
            ((growth * self.total).max(self.unit), self.round + 1, 0);
    }

    pub(crate) fn next_step(&mut self) -> Step {
        while self.turn < REPLICAS * self.parts.len() {
            let (replica, part) = (self.turn / self.parts.len(), self.turn % self.parts.len());
            let fewest = self.parts[part].events_in(FIRST_EVENTS).min(BATCH as u64);
            let target = rounded(&self.parts[part], self.total * self.shares[part]).max(fewest);
            let (first, target) =
                (self.lengths[part][replica], target.min(self.finals[part][replica]));
            if first < target {
                let end = target.min(first + stride(&self.parts[part]));
                self.lengths[part][replica] = end;
                let stream = (part * REPLICAS + replica) as u64;
                return Step::Job { job: Job { part, stream, events: first..end }, replica };
            }
            self.turn += 1;
        }
        self.next_round();
        let mut replicas = self.lengths.iter().flatten().zip(self.finals.iter().flatten());
        Step::EndOfRound { is_last: replicas.all(|(length, last)| length >= last) }
    }
}

/// The fewest events of a replica.
fn least(part: &Part) -> u64 {
    part.events_in(FIRST_EVENTS).clamp(1, 8)
}

/// `length` rounded down to three binary digits: a sequence is most even at powers of two.
fn rounded(part: &Part, length: f64) -> u64 {
    let length = (length as u64).max(least(part));
    let spare = length.ilog2().saturating_sub(2);
    length >> spare << spare
}

/// The length of each replica of each part, so that they add up to `events` if that is enough.
fn final_lengths(parts: &[Part], shares: &[f64], events: u64) -> Vec<[u64; REPLICAS]> {
    let mut order: Vec<_> = (0..shares.len()).collect();
    order.sort_by(|&one, &other| shares[one].total_cmp(&shares[other]));
    let (mut lengths, mut left, mut share_left) = (vec![[0; REPLICAS]; shares.len()], events, 1.0);
    // What rounding takes from a part goes to the larger ones, and the largest takes the rest.
    for (rank, &part) in order.iter().enumerate() {
        let fair = left as f64 * shares[part] / share_left / REPLICAS as f64;
        let (each, extra) = match rank + 1 == shares.len() {
            true => ((left / REPLICAS as u64).max(least(&parts[part])), left % REPLICAS as u64),
            false => (rounded(&parts[part], fair), 0),
        };
        lengths[part] = std::array::from_fn(|replica| each + u64::from((replica as u64) < extra));
        left = left.saturating_sub(each * REPLICAS as u64);
        share_left -= shares[part];
    }
    lengths
}
