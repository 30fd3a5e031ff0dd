//! What an integrand gives back.

use crate::Points;
use crate::evidence::Moments;
use crate::grid::CELLS;

/// Takes the samples of a batch. A sample is all that one point adds to the bins: an event with its
/// counter-events, which cancel before anything is squared.
#[derive(Debug)]
pub struct Samples {
    /// The columns after the first two.
    width: usize,
    /// The open sample: its event, its place, the bins that it has named, and both orders in each.
    event: usize,
    is_near_cut: bool,
    named: Vec<usize>,
    open: Vec<[f64; 2]>,
    /// The sums since the last [`Self::take`], and the bins that have any.
    count: u64,
    reached: Vec<usize>,
    is_reached: Vec<bool>,
    moments: Vec<Moments>,
    others: Vec<f64>,
    /// Only in the warm-up.
    pub(crate) lesson: Option<Lesson>,
}

/// The sums over some events of one sequence, for the bins that they reached.
#[derive(Debug)]
pub(crate) struct Sums {
    pub(crate) samples: u64,
    pub(crate) bins: Vec<(usize, Moments)>,
    /// For each of those bins, the columns after the first two.
    pub(crate) others: Vec<f64>,
}

/// Sums of the squares of samples, from which the grids learn.
#[derive(Debug)]
pub(crate) struct Lesson {
    /// How much each bin counts.
    importance: Vec<f64>,
    /// For each bin.
    pub(crate) bins: Vec<f64>,
    /// For each cell of each coordinate, over all the bins as they count.
    pub(crate) cells: Vec<[f64; CELLS]>,
    /// The sum of the squares of what went into the cells.
    pub(crate) fourth_powers: f64,
    /// What the events of this batch will add to their cells.
    events: Vec<(usize, f64)>,
}

impl Lesson {
    pub(crate) fn new(importance: &[f64], dimensions: usize) -> Self {
        Self {
            importance: importance.to_vec(),
            bins: vec![0.0; importance.len()],
            cells: vec![[0.0; CELLS]; dimensions],
            fourth_powers: 0.0,
            events: Vec::new(),
        }
    }
}

/// Of two numbers for the two orders, the one that the warm-up follows.
pub(crate) fn steering([leading, next]: [f64; 2]) -> f64 {
    if next == 0.0 { leading } else { next }
}

impl Samples {
    pub(crate) fn new(bins: usize, columns: usize) -> Self {
        Self {
            width: columns - 2,
            event: 0,
            is_near_cut: false,
            named: Vec::new(),
            open: vec![[0.0; 2]; bins],
            count: 0,
            reached: Vec::new(),
            is_reached: vec![false; bins],
            moments: vec![Moments::default(); bins],
            others: vec![0.0; bins * (columns - 2)],
            lesson: None,
        }
    }

    /// Begins the sample of an `event` of the batch, which is charged its part's cost of a sample.
    /// It `is_near_cut` if a technical cut a hundred times larger would leave it out.
    #[inline]
    pub fn begin(&mut self, event: usize, is_near_cut: bool) {
        self.close();
        (self.event, self.is_near_cut) = (event, is_near_cut);
        self.count += 1;
    }

    /// Adds `weight` times `values` to the first columns of a `bin`, as a part of the sample that
    /// was begun last. A weight of zero adds nothing.
    ///
    /// # Panics
    /// If there is no such bin, or if there are fewer values than two or more than the columns.
    #[inline]
    pub fn add(&mut self, bin: usize, weight: f64, values: &[f64]) {
        if weight == 0.0 {
            return;
        }
        let open = &mut self.open[bin];
        *open = [open[0] + weight * values[0], open[1] + weight * values[1]];
        self.named.push(bin);
        if values.len() > 2 {
            let row = &mut self.others[bin * self.width..][..self.width][..values.len() - 2];
            row.iter_mut().zip(&values[2..]).for_each(|(sum, value)| *sum += weight * value);
        }
    }

    #[inline]
    fn close(&mut self) {
        let mut total = 0.0;
        for &bin in &self.named {
            let values = std::mem::take(&mut self.open[bin]);
            if !std::mem::replace(&mut self.is_reached[bin], true) {
                self.reached.push(bin);
            }
            self.moments[bin].record(values, self.is_near_cut);
            if let Some(lesson) = &mut self.lesson {
                let square = steering(values) * steering(values);
                lesson.bins[bin] += square;
                total += square * lesson.importance[bin];
            }
        }
        self.named.clear();
        if let Some(lesson) = self.lesson.as_mut().filter(|_| total != 0.0) {
            lesson.events.push((self.event, total));
        }
    }

    /// Ends the batch of these `points`.
    pub(crate) fn end(&mut self, points: &Points) {
        self.close();
        let Some(lesson) = &mut self.lesson else { return };
        for (event, total) in lesson.events.drain(..) {
            lesson.fourth_powers += total * total;
            for (dimension, cells) in lesson.cells.iter_mut().enumerate() {
                cells[points.cell(dimension, event)] += total;
            }
        }
    }

    /// The sums so far, which start again from zero.
    pub(crate) fn take(&mut self) -> Sums {
        let mut sums = Sums {
            samples: std::mem::take(&mut self.count),
            bins: Vec::with_capacity(self.reached.len()),
            others: Vec::with_capacity(self.reached.len() * self.width),
        };
        for bin in self.reached.drain(..) {
            self.is_reached[bin] = false;
            sums.bins.push((bin, std::mem::take(&mut self.moments[bin])));
            let row = &mut self.others[bin * self.width..][..self.width];
            sums.others.extend(row.iter_mut().map(std::mem::take));
        }
        sums
    }
}

impl Sums {
    /// Each bin with its moments and its other columns.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (usize, &Moments, &[f64])> {
        let width = self.others.len() / self.bins.len().max(1);
        (self.bins.iter().enumerate())
            .map(move |(row, (bin, moments))| (*bin, moments, &self.others[row * width..][..width]))
    }
}
