//! The memory in which one thread works on a few hundred samples at a time.

use triskelia_sampling::BATCH;

use crate::antenna::Antenna;
use crate::entries::Entries;
use crate::event::{Event, Layout};
use crate::ledger::{Entry, Ledger, Source};
use crate::node::{Node, Piece};
use crate::pack::{Pack, WIDTH, ZERO, gather};
use crate::partons::Partons;
use crate::rule::Limit;

const PACKS: usize = BATCH / WIDTH;
/// An event is near the technical cut if it is within this factor of it.
const NEAR_CUT: f64 = 100.0;

/// All but the momenta of eight samples.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Sample {
    /// The measure of the jets. It is zero where they do not count.
    pub density: Pack,
    /// ln μ² for a scale among the jets' invariants, at which the parts are least in size.
    pub reference: Pack,
    /// A uniform number, for amplitudes that sample a sum of terms.
    pub pick: Pack,
    /// The pair that emits.
    pub antenna: Antenna,
    /// The emission.
    pub node: Node,
    /// What multiplies the real term at each of the two azimuths. It is zero where that is not
    /// wanted. Like the limits, it has the density.
    pub real: [Pack; 2],
    /// The limits of the real term, which count where the jets do.
    pub limits: Vec<Limit>,
    /// The coordinates of the emission.
    pub(crate) u: [Pack; 4],
    /// The least ρ among the jets.
    pub resolution: Pack,
    /// How many times the technical cut each event is from being cut.
    pub(crate) margin: Pack,
}

/// The events of one [part](crate::Part), in packs.
#[derive(Default)]
pub struct Batch {
    /// Whether the amplitudes are to take every term, in the place of one that they pick.
    pub is_whole: bool,
    pub(crate) jets: Vec<Partons>,
    pub(crate) partons: [Vec<Partons>; 2],
    pub(crate) samples: Vec<Sample>,
    /// For each sample, the point that it came from.
    pub(crate) points: Vec<usize>,
    /// Those of the jets, and of the partons at each azimuth.
    pub(crate) entries: [Entries; 3],
    pub(crate) piece: Option<Piece>,
}

impl Batch {
    /// Starts on so many points. What is in the packs may be that of the last batch.
    pub(crate) fn begin(&mut self, points: usize, piece: Option<Piece>) {
        assert!(points <= BATCH, "a batch has at most {BATCH} points");
        self.points.clear();
        self.points.extend(0..points);
        self.piece = piece;
        while self.samples.len() < self.packs() {
            self.samples.push(Sample {
                density: ZERO,
                reference: ZERO,
                pick: ZERO,
                antenna: Antenna::NONE,
                node: Node::NONE,
                real: [ZERO; 2],
                limits: Vec::new(),
                u: [ZERO; 4],
                resolution: ZERO,
                margin: ZERO,
            });
            let [first, second] = &mut self.partons;
            [&mut self.jets, first, second].into_iter().for_each(|all| all.push(Partons::NONE));
        }
    }

    /// How many packs there are.
    #[inline]
    pub fn packs(&self) -> usize {
        self.points.len().div_ceil(WIDTH)
    }

    /// The samples of each pack.
    #[inline]
    pub fn samples(&self) -> &[Sample] {
        &self.samples[..self.packs()]
    }

    /// The jets of each pack, or its partons.
    #[inline]
    pub fn events(&self, source: Source) -> &[Partons] {
        match source {
            Source::Jets => &self.jets[..self.packs()],
            Source::Partons(side) => &self.partons[side][..self.packs()],
        }
    }

    /// Leaves out the jets with no density, if they are enough to be worth it.
    pub(crate) fn compact(&mut self, layout: &Layout) {
        let Self { jets, samples, points, entries, .. } = self;
        let (mut seen, mut count) = ([0; PACKS * WIDTH], 0);
        for event in 0..points.len() {
            seen[count] = event;
            count += usize::from(samples[event / WIDTH].density.0[event % WIDTH] != 0.0);
        }
        if 8 * count > 7 * points.len() {
            return;
        }
        let seen = &seen[..count];
        gather(samples, seen, |sample| &mut sample.margin);
        gather(samples, seen, |sample| &mut sample.density);
        gather(samples, seen, |sample| &mut sample.pick);
        (0..4).for_each(|at| gather(samples, seen, |sample| &mut sample.u[at]));
        // The colourless particles of a decay or an annihilation are the same in every event.
        let first = if layout.beams() == 0 { layout.incoming } else { 0 };
        for row in (first..layout.legs()).map(|leg| layout.row(leg)) {
            (0..4).for_each(|mu| gather(jets, seen, |jets| &mut jets.momenta[row][mu]));
        }
        for (p, q) in layout.pairs() {
            gather(jets, seen, |jets| &mut jets.s[p][q]);
            jets[..count.div_ceil(WIDTH)].iter_mut().for_each(|it| it.s[q][p] = it.s[p][q]);
        }
        (0..layout.beams()).for_each(|at| gather(jets, seen, |it| &mut it.x[layout.leg(at)]));
        entries[0].keep(seen);
        points.clear();
        points.extend(seen);
        if !count.is_multiple_of(WIDTH) {
            samples[count / WIDTH].density.0[count % WIDTH..].fill(0.0);
        }
    }
}

/// One sample: an event with its counter-events. They cancel before anything is squared.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub(crate) batch: &'a Batch,
    pub(crate) ledger: &'a Ledger,
    pub(crate) entries: &'a [Entry],
}

impl<'a> Group<'a> {
    /// The point that it came from.
    #[inline]
    pub fn point(&self) -> usize {
        self.batch.points[self.entries[0].sample]
    }

    /// The measure of its jets, which its weights have as a factor.
    pub fn density(&self) -> f64 {
        let sample = self.entries[0].sample;
        self.batch.samples[sample / WIDTH].density.0[sample % WIDTH]
    }

    /// Whether a somewhat larger technical cut would change what it adds.
    #[inline]
    pub fn is_near_cut(&self) -> bool {
        let sample = self.entries[0].sample;
        self.batch.samples[sample / WIDTH].margin.0[sample % WIDTH] < NEAR_CUT
    }

    /// Its events.
    #[inline]
    pub fn events(self) -> impl Iterator<Item = Seen<'a>> {
        let events = self.entries.chunk_by(|one, other| one.source == other.source);
        events.map(move |entries| Seen { batch: self.batch, ledger: self.ledger, entries })
    }
}

/// One event of a [`Group`], as the observer saw it.
#[derive(Clone, Copy)]
pub struct Seen<'a> {
    batch: &'a Batch,
    /// Where its weights are.
    pub ledger: &'a Ledger,
    /// One for each pair of momentum fractions that it has weights at.
    pub entries: &'a [Entry],
}

impl<'a> Seen<'a> {
    /// At fixed jets, partons are seen as their jets.
    #[inline]
    fn source(&self) -> Source {
        let has_partons = self.batch.piece.is_some_and(Piece::has_partons);
        if has_partons { self.entries[0].source } else { Source::Jets }
    }

    #[inline]
    fn measured(&self) -> &'a Entries {
        match self.source() {
            Source::Jets => &self.batch.entries[0],
            Source::Partons(side) => &self.batch.entries[1 + side],
        }
    }

    /// Its momenta, and how many legs it has.
    pub fn event(&self, layout: &Layout) -> (Event, usize) {
        let (sample, source) = (self.entries[0].sample, self.source());
        let event = self.batch.events(source)[sample / WIDTH].event(layout, sample % WIDTH);
        (event, layout.legs() + usize::from(source != Source::Jets))
    }

    /// μ_R and μ_F. In a difference they may be zero, as they are the same for every event.
    #[inline]
    pub fn scales(&self) -> [f64; 2] {
        self.measured().scales(self.entries[0].sample)
    }

    /// Calls `fill` with each bin that it adds to, and a factor. In a difference it also takes its
    /// weight from the bins of its jets.
    #[inline]
    pub fn for_each_bin(&self, mut fill: impl FnMut(usize, f64)) {
        let sample = self.entries[0].sample;
        self.measured().of_event(sample).for_each(|(bin, weight)| fill(bin, weight));
        if self.batch.piece == Some(Piece::Difference) {
            self.batch.entries[0].of_event(sample).for_each(|(bin, weight)| fill(bin, -weight));
        }
    }
}
