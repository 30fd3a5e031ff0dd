//! One step of a jet algorithm on an event, as the user asks for it.

use itertools::Itertools;
use serde_json::Map;
use triskelia_antenna::Sectors;
use triskelia_phase_space::{ClusterError, Event, Particle};
use triskelia_points::tables::of_sectors;
use triskelia_points::{DEFAULT_TOLERANCE, same_row};
use triskelia_text::Failure;

use super::on_shell::{is_coloured, is_massless, move_on_shell};
use super::selection::Selection;
use super::{Clustered, Selector};
use crate::lambda::{self, Lambda};

/// A jet algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// 3 to 2, on the triple with the least s_ij s_jk / s_ijk.
    Antenna,
    /// 2 to 1, on the pair with the least min(E, E′)² (1 − cos θ). It loses energy.
    Durham,
}

/// How events are clustered.
///
/// ```
/// use triskelia_events::{Clustering, EventFile};
///
/// let table = "pid E px py pz\n21 5 3 4 0\n2 4 0 -4 0\n-2 3 -3 0 0\n";
/// let mut clustering = Clustering::new("symmetric")?;
/// clustering.ijk = Some(["q~", "g", "q"].map(|flavour| flavour.parse().unwrap()));
/// let point = clustering.one(EventFile::new("table", table.as_bytes()), 1, &mut |_| ())?;
/// assert!(point.to_table().contains("# ijk = 3 1 2"));
/// # Ok::<(), triskelia_text::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Clustering {
    /// The jet algorithm.
    pub algorithm: Algorithm,
    /// The sectors of the antenna algorithm. In smooth ones the triple is drawn at random.
    pub sectors: Sectors,
    /// If there are any, only these rows may be clustered.
    pub partons: Vec<String>,
    /// What i, j and k must be. The least resolved of the triples that fit is clustered.
    pub ijk: Option<[Selector; 3]>,
    /// What the first legs must be. The other particles follow them, in their order.
    pub legs: Vec<Selector>,
    /// The incoming rows of tables that do not mark them.
    pub incoming: Vec<String>,
    /// Gluons and the quarks of this many flavours (d, u, s, c, b) lose any mass that they have.
    pub light_flavours: u32,
    /// How far momenta may be off shell or unbalanced, relative to the largest component.
    pub tolerance: f64,
    lambda: Lambda,
    spelling: String,
}

impl Clustering {
    /// The antenna algorithm with the λ̂ that `lambda` spells, and three light flavours.
    pub fn new(lambda: &str) -> Result<Self, Failure> {
        let spelling = lambda::on_one_line(lambda);
        Ok(Self {
            algorithm: Algorithm::Antenna,
            sectors: Sectors::Sharp,
            partons: Vec::new(),
            ijk: None,
            legs: Vec::new(),
            incoming: Vec::new(),
            light_flavours: 3,
            tolerance: DEFAULT_TOLERANCE,
            lambda: lambda::for_mapping(&spelling)?,
            spelling,
        })
    }

    /// Clusters `event`, which the result records as the `number`th of its file.
    pub fn step(&self, number: u64, mut event: Event) -> Result<Clustered, Failure> {
        self.check()?;
        let shift = move_on_shell(&mut event, self.light_flavours);
        let massive = event.particles.iter().filter(|it| is_coloured(it) && !is_massless(it));
        let massive =
            massive.filter(|it| it.momentum[0] > 0.0).map(|it| it.name.clone()).collect_vec();
        self.keep_partons(&mut event).map_err(Failure::input)?;
        let triple = self.ijk.as_ref().map_or(&[][..], |triple| triple);
        let selection = Selection::new(&event, triple, &self.legs).map_err(Failure::input)?;
        if self.algorithm == Algorithm::Durham {
            selection.named_legs().for_each(|row| event.particles[row].is_parton = false);
        }

        let mut result = Clustered::default();
        result.state("event", number);
        event.group.inspect(|&group| result.state("group", group));
        event.weight.inspect(|&weight| result.state("weight", weight));
        let names = |rows: &[usize]| {
            rows.iter().map(|&row| event.particles[row].name.clone()).collect_vec()
        };
        let explain = |error| explain(error, &massive);
        let (merged, emission) = match self.algorithm {
            Algorithm::Antenna => {
                let step = event
                    .cluster_in(self.sectors, &self.lambda, &|triple| selection.allows(triple));
                let step = step.map_err(explain)?;
                result.state("ijk", names(&step.triple));
                result.state("resolution", step.resolution);
                result.state("lambda", self.spelling.as_str());
                for (name, value) in crate::report::quantities_of(&step.emission) {
                    result.state(name, value);
                }
                result.add("a", step.momenta[0]);
                result.add("b", step.momenta[2]);
                (step.triple.to_vec(), Some(step.momenta[1]))
            }
            Algorithm::Durham => {
                let step = event.cluster_durham().map_err(explain)?;
                result.state("pair", names(&step.pair));
                result.state("resolution", step.resolution);
                result.state("lost_energy", step.lost_energy);
                result.add("jet", step.jet);
                (step.pair.to_vec(), None)
            }
        };
        let legs = selection.legs(&merged);
        let legs = legs.ok_or_else(|| Failure::input("--legs asks for a parton that is merged"))?;
        result.state("legs", names(&legs));
        if self.algorithm == Algorithm::Antenna {
            let particles = || legs.iter().map(|&row| &event.particles[row]);
            let is_usual =
                particles().all(|it| it.is_parton == (it.momentum[0] > 0.0 && is_massless(it)));
            let competing =
                particles().positions(|it| it.is_parton).map(|at| at as u32 + 1).collect_vec();
            for (name, value) in of_sectors(self.sectors, (!is_usual).then_some(&competing)) {
                result.state(name, value);
            }
        }
        let roles = ["i", "j", "k"].into_iter().map(String::from).zip(&merged);
        let roles = roles.chain((1_usize..).map(|leg| leg.to_string()).zip(&legs));
        let codes =
            roles.filter_map(|(role, &row)| Some((role, event.particles[row].code?.into())));
        let codes: Map<_, _> = codes.collect();
        if !codes.is_empty() {
            result.state("codes", codes);
        }
        if let Some(shift) = shift {
            result.state("on_shell", names(&shift.rows));
            result.state("moved", shift.size);
        }
        for (leg, &row) in (1_usize..).zip(&legs) {
            result.add(leg.to_string(), event.particles[row].momentum);
        }
        emission.inspect(|&momentum| result.add("r", momentum));
        event.vectors.iter().for_each(|(name, vector)| result.add(name, *vector));
        Ok(result)
    }

    /// Refuses choices that contradict each other.
    pub(super) fn check(&self) -> Result<(), Failure> {
        if self.algorithm == Algorithm::Durham && self.ijk.is_some() {
            return Err(Failure::input(
                "--ijk is for the antenna algorithm: Durham's merges a pair",
            ));
        }
        match self.sectors {
            Sectors::Smooth(_) if self.algorithm == Algorithm::Durham => {
                Err(Failure::input("smooth sectors are for the antenna algorithm"))
            }
            Sectors::Smooth(sharpness) if !(1..=Sectors::MAX_SHARPNESS).contains(&sharpness) => {
                Err(Failure::input(format!(
                    "the sharpness must be from 1 to {}",
                    Sectors::MAX_SHARPNESS
                )))
            }
            _ => Ok(()),
        }
    }

    fn keep_partons(&self, event: &mut Event) -> Result<(), String> {
        let is_named = |particle: &Particle, name: &String| same_row(&particle.name, name);
        for particle in event.particles.iter_mut().filter(|_| !self.partons.is_empty()) {
            particle.is_parton &= self.partons.iter().any(|name| is_named(particle, name));
        }
        let is_absent =
            |name: &&String| !event.particles.iter().any(|it| it.is_parton && is_named(it, name));
        self.partons.iter().find(is_absent).map_or(Ok(()), |name| {
            Err(format!("--partons names `{name}`, which is not a massless outgoing parton"))
        })
    }
}

/// `massive` are the rows of the outgoing quarks and gluons that have a mass.
fn explain(error: ClusterError, massive: &[String]) -> Failure {
    Failure::input(match error {
        ClusterError::TooFewPartons(count) if count + massive.len() >= 3 => format!(
            "{error}; the rows {} have a mass, which --light-flavours 5 takes from c and b too",
            massive.join(", ")
        ),
        ClusterError::NoneAllowed => "no three partons fit --ijk and --legs".to_owned(),
        _ => error.to_string(),
    })
}
