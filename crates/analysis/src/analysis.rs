//! Jets, cuts, scales and observables, bound to a process.

use crate::binding::{Binding, Needs};
use crate::cut::Relation;
use crate::language::{Function, Leaf, Node, Objects, Operator, Property};
use crate::observable::Source;
use crate::{AnalysisError, Cut, JetAlgorithm, MAX_COLOURLESS, Observable, Quantity, Reaction};

/// What a user asks for.
#[derive(Clone, Debug)]
pub struct Request {
    /// The jet algorithm. Without one, an event needs no jets.
    pub jets: Option<JetAlgorithm>,
    /// The cuts, all of which an event must pass.
    pub cuts: Vec<Cut>,
    /// The histograms and means.
    pub observables: Vec<Observable>,
    /// The renormalisation scale in GeV.
    pub mu_r: Quantity,
    /// The factorisation scale in GeV.
    pub mu_f: Quantity,
}

/// A [`Request`] for one process. The bins of all its observables are numbered together.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(crate) request: Request,
    pub(crate) binding: Binding,
    pub(crate) required: usize,
    /// The cuts that are tried before the jets are found, and the others.
    pub(crate) conditions: [Vec<Condition>; 2],
    /// The cuts as they were written, for their windows.
    stated: Vec<Condition>,
    pub(crate) scales: [Node; 2],
    pub(crate) fillers: Vec<Filler>,
    bins: usize,
}

/// A bound cut.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(crate) text: String,
    pub(crate) first: Node,
    pub(crate) rest: Vec<(Relation, Node)>,
    pub(crate) needs: Needs,
}

/// What binding adds to an observable.
#[derive(Clone, Debug)]
pub(crate) struct Filler {
    pub(crate) first_bin: u32,
    /// Its expression, if it has one.
    pub(crate) node: Option<Node>,
    /// The edges for the values of that.
    pub(crate) edges: Vec<f64>,
    pub(crate) needs: Needs,
}

impl Analysis {
    /// Refuses what makes no sense for the `reaction`, such as a particle that it lacks.
    ///
    /// # Panics
    /// If the reaction has more than [`MAX_COLOURLESS`] colourless particles.
    pub fn new(request: &Request, reaction: &Reaction<'_>) -> Result<Self, AnalysisError> {
        assert!(reaction.colourless.len() <= MAX_COLOURLESS, "too many colourless particles");
        let binding = Binding::new(reaction, request.jets.clone());
        request.jets.iter().try_for_each(|algorithm| check_algorithm(algorithm, &binding))?;

        let (mut conditions, mut required) = ([Vec::new(), Vec::new()], reaction.jets);
        let stated = request.cuts.iter().map(|cut| Condition::new(cut, &binding));
        let stated = stated.collect::<Result<Vec<_>, _>>()?;
        for condition in &stated {
            required = required.max(condition.needs.jets);
            conditions[usize::from(condition.needs.clustering)]
                .push(condition.quicker().unwrap_or_else(|| condition.clone()));
        }
        let scale = |scale| bind_scale(scale, &binding, required);
        let scales = [scale(&request.mu_r)?, scale(&request.mu_f)?];

        let (mut fillers, mut bins) = (Vec::new(), 0);
        for observable in &request.observables {
            let fault = |cause| AnalysisError::unusable(observable.name(), cause);
            let node = match &observable.source {
                Source::Quantity(quantity) => Some(binding.bind(quantity)?),
                Source::Rate(_) => binding.require_shapes().map(|()| None).map_err(fault)?,
                Source::Closure(_) => None,
            };
            fillers.push(Filler::new(bins as u32, node, observable.edges()));
            bins += observable.bins();
            if bins > Observable::MAX_BINS {
                return Err(fault(format!("it makes over {} bins in all", Observable::MAX_BINS)));
            }
        }
        Ok(Self {
            request: request.clone(),
            binding,
            required,
            conditions,
            stated,
            scales,
            fillers,
            bins,
        })
    }

    /// What was asked for.
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// The jet algorithm.
    pub fn jets(&self) -> Option<&JetAlgorithm> {
        self.request.jets.as_ref()
    }

    /// The observables.
    pub fn observables(&self) -> &[Observable] {
        &self.request.observables
    }

    /// The number of the first bin of the observable at this place.
    pub fn first_bin(&self, observable: usize) -> usize {
        self.fillers[observable].first_bin as usize
    }

    /// How many bins the observables have together.
    pub fn bins(&self) -> usize {
        self.bins
    }

    /// μ_R and μ_F, if they are the same for every event.
    pub fn constant_scales(&self) -> Option<[f64; 2]> {
        if let [Node::Number(r), Node::Number(f)] = self.scales { Some([r, f]) } else { None }
    }

    /// The bounds that the cuts put on `quantity`, its size or its square root by comparing it with
    /// numbers. They are infinite where there is no such cut.
    pub fn window(&self, quantity: &Quantity) -> [f64; 2] {
        let node = self.binding.bind(quantity);
        node.map_or([f64::NEG_INFINITY, f64::INFINITY], |node| self.window_of(&node))
    }

    /// The [window](Self::window) of the mass of all the leptons together, from zero at least.
    pub fn mass_window(&self) -> [f64; 2] {
        let leptons =
            Objects { particles: self.binding.leptons(), in_lab: true, ..Objects::default() };
        let [low, high] = self.window_of(&Node::Leaf(Leaf::Property(Property::Mass, leptons)));
        [low.max(0.0), high]
    }

    /// The same for Q² in deep-inelastic scattering.
    pub fn q2_window(&self) -> [f64; 2] {
        let [low, high] = self.window_of(&Node::Leaf(Leaf::Q2));
        [low.max(0.0), high]
    }

    fn window_of(&self, node: &Node) -> [f64; 2] {
        let within = |function| self.bounds(&Node::Function(function, Box::new(node.clone())));
        let ([low, high], [_, size]) = (self.bounds(node), within(Function::Abs));
        let [least, most] = within(Function::Sqrt).map(|root| root * root.abs());
        let window = [low.max(-size).max(least), high.min(size).min(most)];
        let sides =
            self.stated.iter().flat_map(|it| it.rest.iter().map(|it| &it.1).chain([&it.first]));
        sides.fold(window, |[low, high], side| match centre(side, node) {
            Some(centre) => {
                let [_, distance] = self.bounds(side);
                [low.max(centre - distance), high.min(centre + distance)]
            }
            None => [low, high],
        })
    }

    fn bounds(&self, node: &Node) -> [f64; 2] {
        let mut window = [f64::NEG_INFINITY, f64::INFINITY];
        for condition in &self.stated {
            let mut left = &condition.first;
            for (relation, right) in &condition.rest {
                let orders: &[[&Node; 2]] = match relation {
                    Relation::Below | Relation::AtMost => &[[left, right]],
                    Relation::Above | Relation::AtLeast => &[[right, left]],
                    Relation::Equal => &[[left, right], [right, left]],
                    Relation::Unequal => &[],
                };
                for order in orders {
                    match *order {
                        [Node::Number(low), more] if more == node => {
                            window[0] = window[0].max(*low)
                        }
                        [less, Node::Number(high)] if less == node => {
                            window[1] = window[1].min(*high)
                        }
                        _ => {}
                    }
                }
                left = right;
            }
        }
        window
    }
}

impl Filler {
    fn new(first_bin: u32, node: Option<Node>, edges: &[f64]) -> Self {
        let needs = Needs::of(&node);
        let allows_sinh =
            !edges.is_empty() && edges.iter().all(|&edge| Node::Number(edge).sinh().is_some());
        match node.as_ref().filter(|_| allows_sinh).and_then(Node::sinh) {
            None => Self { first_bin, node, edges: edges.to_vec(), needs },
            node => Self {
                first_bin,
                node,
                edges: edges.iter().copied().map(libm::sinh).collect(),
                needs,
            },
        }
    }

    /// The bin of a `value` and what it adds there, or what is wrong with it.
    #[inline]
    pub(crate) fn entry(&self, value: f64) -> Result<Option<(u32, f64)>, &'static str> {
        match self.edges.as_slice() {
            _ if value.is_nan() => Err("it is not a number"),
            [low, inner @ .., high] => Ok((*low <= value && value <= *high).then(|| {
                (self.first_bin + inner.partition_point(|&edge| edge <= value) as u32, 1.0)
            })),
            _ if value.is_finite() => Ok(Some((self.first_bin, value))),
            _ => Err("its mean is infinite"),
        }
    }
}

impl Condition {
    fn new(cut: &Cut, binding: &Binding) -> Result<Self, AnalysisError> {
        let (text, first) = (cut.to_string(), binding.bind(&cut.first)?);
        let bind = |(relation, next): &(Relation, Quantity)| Ok((*relation, binding.bind(next)?));
        let rest = cut.rest.iter().map(bind).collect::<Result<Vec<_>, AnalysisError>>()?;
        let nodes = || std::iter::once(&first).chain(rest.iter().map(|(_, node)| node));
        let needs = Needs::of(nodes());
        if needs.each_pair {
            return Err(AnalysisError::unusable(&text, "`eec` is not one number for an event"));
        }
        if nodes().all(|node| matches!(node, Node::Number(_))) {
            return Err(AnalysisError::unusable(&text, "it does not depend on the event"));
        }
        Ok(Self { text, first, rest, needs })
    }

    /// The same condition without logarithms, if it compares rapidities and numbers alone.
    fn quicker(&self) -> Option<Self> {
        let rest = self.rest.iter().map(|(relation, node)| Some((*relation, node.sinh()?)));
        Some(Self { first: self.first.sinh()?, rest: rest.collect::<Option<_>>()?, ..self.clone() })
    }
}

/// The number c, if `side` is |`node` − c|.
fn centre(side: &Node, node: &Node) -> Option<f64> {
    let Node::Function(Function::Abs, inner) = side else { return None };
    let Node::Operation(Operator::Subtract, terms) = &**inner else { return None };
    match &**terms {
        [own, Node::Number(centre)] | [Node::Number(centre), own] if own == node => Some(*centre),
        _ => None,
    }
}

fn check_algorithm(algorithm: &JetAlgorithm, binding: &Binding) -> Result<(), AnalysisError> {
    let cause = if algorithm.y_cut().is_some() && binding.beams.has_hadron() {
        "it makes jets of partons along a hadron beam, which is not infrared safe: use anti-kt, kt \
         or cambridge"
    } else if algorithm.in_breit_frame() && binding.scattering().is_none() {
        "the Breit frame needs a lepton that scatters off a hadron"
    } else {
        return Ok(());
    };
    Err(AnalysisError::unusable(&algorithm.to_string(), cause))
}

/// Binds a scale for events that have at least so many `jets`.
fn bind_scale(scale: &Quantity, binding: &Binding, jets: usize) -> Result<Node, AnalysisError> {
    let node = binding.bind(scale)?;
    let needs = Needs::of([&node]);
    let cause = match node {
        _ if needs.each_jet || needs.each_pair => "a scale is one number for an event".to_owned(),
        _ if needs.jets > jets => {
            format!("every event needs a scale, but one that passes may lack j{}", needs.jets)
        }
        _ if scale.unit() == Some("GeV^2") => "a scale is in GeV: take the square root".to_owned(),
        Node::Number(value) if !(value > 0.0 && value.is_finite()) => {
            "a scale must be above zero".to_owned()
        }
        _ => return Ok(node),
    };
    Err(AnalysisError::unusable(&scale.text, cause))
}
