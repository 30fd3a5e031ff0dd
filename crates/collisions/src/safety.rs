//! Finds what is infinite for want of a cut, which a Monte Carlo alone would hide.

use triskelia_antenna::Recoil;
use triskelia_engine::pack::{WIDTH, lanes};
use triskelia_engine::{Antenna, Event, MAX_PARTONS, Partons, PhaseSpace};
use triskelia_field::Random;
use triskelia_model::{Boson, Reaction};
use triskelia_numbers::Float;

use crate::scene::{Measuring, Scene};
use crate::{CollisionError, Order};

/// The events that are tried in each limit.
const TRIALS: usize = 4096;
/// The σ and the v of a soft parton, and of a collinear one.
const UNRESOLVED: [[Option<f64>; 2]; 2] = [[Some(1e-12), None], [None, Some(1e-16)]];
/// An entry below this share of its usual size is one that vanishes in the limit.
const NEGLIGIBLE: f64 = 1e-3;

/// What is infinite, each with its cause and a remedy.
pub(crate) struct Infinities {
    pub(crate) total: Option<String>,
    pub(crate) bins: Vec<Option<String>>,
}

impl Scene {
    /// Measures events at which the Born term, or the real term with all its jets, is singular.
    pub(crate) fn infinities(
        &self,
        reaction: &Reaction,
        order: Order,
    ) -> Result<Infinities, CollisionError> {
        let mut found = Infinities { total: None, bins: vec![None; self.analysis.bins()] };
        let (mut random, mut measuring) = (Random::new(1), Measuring::default());
        let (space, layout) = (&self.space, self.space.layout);
        let sizes = self.usual_sizes()?;
        // An entry that vanishes tames a logarithm, but not always a power.
        let mut examine = |jets: usize, events: Vec<Event>, (cause, is_power): (&str, bool)| {
            let events = events.iter().map(|event| (event, true));
            let count = events.len();
            measuring.measure(&self.analysis, &layout.with_jets(jets), events)?;
            for event in (0..count).filter(|&event| measuring.measured.passed(event)) {
                found.total.get_or_insert_with(|| cause.to_owned());
                for &(bin, weight) in measuring.measured.entries(event) {
                    if weight.abs() > if is_power { 0.0 } else { NEGLIGIBLE * sizes[bin as usize] }
                    {
                        found.bins[bin as usize].get_or_insert_with(|| cause.to_owned());
                    }
                }
            }
            Ok::<(), CollisionError>(())
        };

        let remedy = match layout.beams() {
            0 => "--jets 'durham(y=0.01)'",
            1 => "--jets 'kt(r=1, pt=5, frame=breit)'",
            _ => "--jets 'anti-kt(r=0.4, pt=30)'",
        };
        let cause = format!("a jet may be soft or collinear. A cut such as {remedy} would do");
        let fewest = if layout.colourless == 0 { 2 } else { 2 - layout.beams() };
        if layout.jets > fewest {
            let fewer = PhaseSpace { layout: layout.with_jets(layout.jets - 1), ..space.clone() };
            for limit in UNRESOLVED {
                let events = fewer.events(TRIALS, &mut random);
                examine(
                    layout.jets,
                    with_unresolved(&fewer, &events, limit, &mut random),
                    (&cause, false),
                )?;
            }
        } else if layout.beams() == 2 && layout.colourless == 0 {
            let forward = PhaseSpace { least_pt: Some(1e-9), ..space.clone() };
            let mut events = forward.events(4 * TRIALS, &mut random);
            events.retain(|event| event.legs[2].0[1].hypot(event.legs[2].0[2]) < 1e-5);
            examine(layout.jets, events, (&cause, true))?;
        }

        if let Some((mut light, cause)) = real_photon(reaction, space) {
            for jets in layout.jets..=layout.jets + usize::from(order == Order::Nlo) {
                light.layout = layout.with_jets(jets);
                examine(jets, light.events(TRIALS, &mut random), (&cause, true))?;
            }
        }
        Ok(found)
    }

    /// The median size of what an ordinary event adds to each bin, which is 1 in a histogram. Some
    /// means vanish for the Born process, so events with one more jet are asked too.
    fn usual_sizes(&self) -> Result<Vec<f64>, CollisionError> {
        let (own, mut measuring) = (self.space.layout, Measuring::default());
        let mut medians = vec![0.0; self.analysis.bins()];
        for jets in own.jets..=own.jets + usize::from(own.partons() + 1 < MAX_PARTONS) {
            let space = PhaseSpace { layout: own.with_jets(jets), ..self.space.clone() };
            let events = space.events(512, &mut Random::new(3));
            measuring.measure(&self.analysis, &space.layout, events.iter().map(|it| (it, true)))?;
            let mut sizes = vec![Vec::new(); medians.len()];
            for event in (0..events.len()).filter(|&event| measuring.measured.passed(event)) {
                let entries = measuring.measured.entries(event);
                entries.iter().for_each(|&(bin, weight)| sizes[bin as usize].push(weight.abs()));
            }
            for (median, mut sizes) in medians.iter_mut().zip(sizes) {
                sizes.sort_by(f64::total_cmp);
                *median = sizes.get(sizes.len() / 2).map_or(*median, |size| size.max(*median));
            }
        }
        Ok(medians)
    }

    /// Refuses cuts, scales and observables that a soft or a collinear parton changes.
    pub(crate) fn require_safe(&self) -> Result<(), CollisionError> {
        let (layout, mut random) = (self.space.layout, Random::new(2));
        let [mut before, mut after] = [(); 2].map(|()| Measuring::default());
        let events = self.space.events(TRIALS, &mut random);
        before.measure(&self.analysis, &layout, events.iter().map(|event| (event, true)))?;
        for (limit, name) in UNRESOLVED.into_iter().zip(["soft", "collinear"]) {
            let more = with_unresolved(&self.space, &events, limit, &mut random);
            let layout = layout.with_jets(layout.jets + 1);
            after.measure(&self.analysis, &layout, more.iter().map(|event| (event, true)))?;
            let (before, after) = (&before.measured, &after.measured);
            let differ =
                |one: f64, other: f64| (one - other).abs() > NEGLIGIBLE * one.abs().max(1.0);
            let changed = |event: usize| {
                if before.passed(event) != after.passed(event) {
                    return Some("the jets and the cuts are".to_owned());
                } else if !before.passed(event) {
                    return None;
                }
                let (old, new) = (before.scales(event), after.scales(event));
                if differ(old[0], new[0]) || differ(old[1], new[1]) {
                    return Some("a scale is".to_owned());
                }
                let (old, new) = (before.entries(event), after.entries(event));
                let sum = |all: &[(u32, f64)], bin| {
                    all.iter().filter(|it| it.0 == bin).map(|it| it.1).sum()
                };
                let (bin, _) =
                    old.iter().chain(new).find(|it| differ(sum(old, it.0), sum(new, it.0)))?;
                Some(format!("{} is", self.bin_name(*bin as usize)))
            };
            // One event may lie on an edge by chance.
            if let Some(what) = (0..events.len()).filter_map(changed).nth(1) {
                return Err(CollisionError::Infinite(format!(
                    "{what} not infrared safe: a {name} parton makes a difference. An edge at the \
                     very value that the Born process has can do that too, and so can j1 and j2 if \
                     they are equally hard there: use j"
                )));
            }
        }
        Ok(())
    }

    /// A bin of the analysis, in words.
    pub(crate) fn bin_name(&self, bin: usize) -> String {
        let observables = self.analysis.observables();
        let place =
            (0..observables.len()).rfind(|&at| self.analysis.first_bin(at) <= bin).unwrap_or(0);
        let (observable, bin) = (&observables[place], bin - self.analysis.first_bin(place));
        match (observable.name(), observable.edges()) {
            (name, []) => format!("the mean of {name}"),
            (name, cuts) if cuts.len() == observable.bins() => format!("{name} at {}", cuts[bin]),
            (name, edges) => format!("the bin of {name} from {} to {}", edges[bin], edges[bin + 1]),
        }
    }
}

/// `events` with an emission at the σ or the v of `limit`, from each pair of partons in turn.
fn with_unresolved(
    space: &PhaseSpace,
    events: &[Event],
    limit: [Option<f64>; 2],
    random: &mut Random,
) -> Vec<Event> {
    let (layout, count) = (&space.layout, space.layout.partons());
    let emit = |(index, events): (usize, &[Event])| {
        let (jets, near) = (Partons::of_events(layout, events.iter()), index % count);
        let antenna =
            Antenna::new(layout, &jets, [near, (near + 1 + index / count % (count - 1)) % count]);
        let place =
            limit.map(|given| lanes!(_n => given.unwrap_or_else(|| 0.02 + 0.45 * random.unit())));
        let (azimuth, mut partons) = (lanes!(_n => random.unit()).half_turn(), Partons::NONE);
        antenna.emit((layout, &jets), (place, azimuth), Recoil::COLLINEAR, [&mut partons]);
        (0..events.len()).map(move |n| partons.event(layout, n))
    };
    events.chunks(WIDTH).enumerate().flat_map(emit).collect()
}

/// The phase space in which the photon of `reaction` is nearly real, if the cuts allow that outright.
fn real_photon(reaction: &Reaction, space: &PhaseSpace) -> Option<(PhaseSpace, String)> {
    const LIGHT: [f64; 2] = [1e-7, 1e-6];
    let leptons = reaction.colourless();
    let couples = matches!(reaction.boson(), Boson::Neutral { photon: true, .. })
        && leptons.first().is_some_and(|lepton| !lepton.is_neutrino());
    let mut light = space.clone();
    let (range, cut) = match &mut light.boson {
        triskelia_engine::Boson::Leptons(shape) => {
            (&mut shape.range, format!("66 < mass({},{}) < 116", leptons[0], leptons[1]))
        }
        _ => (&mut light.transfer, "q2 > 100".to_owned()),
    };
    let is_open = std::mem::replace(range, LIGHT)[0] == 0.0;
    let cause = format!("the photon may be real. A cut such as --require '{cut}' would do");
    (couples && is_open).then_some((light, cause))
}
