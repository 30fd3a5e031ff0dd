//! What is measured on an event, and how it is binned.

mod compared;
mod entries;
mod fewer;
mod safety;

use std::fmt;
use std::sync::Arc;

use triskelia_analysis::Quantity;
use triskelia_engine::Formula;
pub use triskelia_report::Binning;
use triskelia_report::Reference;

use crate::NloError;
pub(crate) use entries::Observables;
pub(crate) use safety::require_safe;

/// Events of massless partons, in the rest frame of a decay of unit mass.
#[derive(Clone, Copy, Debug)]
pub struct Events<'a> {
    partons: usize,
    momenta: &'a [[f64; 4]],
}

impl<'a> Events<'a> {
    /// How many partons each event has.
    pub fn partons(&self) -> usize {
        self.partons
    }

    /// E, p_x, p_y and p_z of each parton, one event after another.
    pub fn momenta(&self) -> &'a [[f64; 4]] {
        self.momenta
    }

    /// The momenta of each event.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &'a [[f64; 4]]> + use<'a> {
        self.momenta.chunks_exact(self.partons)
    }
}

type BatchFunction = dyn Fn(Events<'_>, &mut [f64]) -> Result<(), String> + Send + Sync;

/// A number for each event.
///
/// It must be infrared safe, and must not change when the event is rotated or reflected or its
/// partons are put in another order. A prediction tests that on a few events before it starts.
#[derive(Clone)]
pub struct Variable {
    name: String,
    function: Function,
}

#[derive(Clone)]
enum Function {
    Formula(Formula),
    /// The rate of so many Durham jets. Each y_cut has a bin of its own.
    JetRate(usize),
    Closure(Arc<BatchFunction>),
}

impl Variable {
    /// The commonest names that [`Self::named`] knows.
    pub const NAMES: [&str; 8] = [
        "thrust",
        "c-parameter",
        "heavy-jet-mass",
        "total-broadening",
        "wide-broadening",
        "durham-y23",
        "eec",
        "durham-3-jets",
    ];

    /// An event shape or an expression in them, such as `1 - thrust`, or a rate of Durham jets.
    /// `thrust` is 1 − T, and `eec` is in z = (1 − cos χ)/2.
    pub fn named(name: &str) -> Result<Self, NloError> {
        let function = match triskelia_analysis::shapes::jets_of_rate(name) {
            Some(jets) => Function::JetRate(jets),
            None => {
                let quantity =
                    name.parse::<Quantity>().map_err(|error| fault(name, error.to_string()))?;
                let cause = "it needs more than the shapes of a decay's partons";
                Function::Formula(Formula::new(&quantity).ok_or_else(|| fault(name, cause))?)
            }
        };
        Ok(Self { name: name.to_owned(), function })
    }

    /// A function of the momenta (E, p_x, p_y, p_z) of one event. To leave an event out of a
    /// histogram, give a value outside its edges; NaN is an error.
    pub fn new(name: &str, value: impl Fn(&[[f64; 4]]) -> f64 + Send + Sync + 'static) -> Self {
        Self::of_batches(name, move |events, values| {
            values.iter_mut().zip(events.iter()).for_each(|(slot, event)| *slot = value(event));
            Ok(())
        })
    }

    /// The same for a function that sets one value for each of a few hundred events at once. Its
    /// error ends the prediction.
    pub fn of_batches(
        name: &str,
        values: impl Fn(Events<'_>, &mut [f64]) -> Result<(), String> + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.to_owned(), function: Function::Closure(Arc::new(values)) }
    }

    /// Its histogram. A bin holds its lower edge, and the last bin its upper edge too. For
    /// a jet rate the `edges` are the values of y_cut.
    pub fn histogram(self, edges: Vec<f64>) -> Result<Observable, NloError> {
        let cuts = matches!(self.function, Function::JetRate(_));
        Observable::new(self, if cuts { Binning::Cuts } else { Binning::Bins }, edges)
    }

    /// Its first moment: its integral with the rate, over Γ₀.
    pub fn mean(self) -> Result<Observable, NloError> {
        if matches!(
            self.function,
            Function::JetRate(_) | Function::Formula(Formula { is_of_pairs: true, .. })
        ) {
            return Err(fault(&self.name, "it has no mean, as it is not one number for an event"));
        }
        Observable::new(self, Binning::Mean, Vec::new())
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(formatter)
    }
}

/// How many values go with these edges, or what is wrong with the edges or the name.
pub(crate) fn count_values(name: &str, binning: Binning, edges: &[f64]) -> Result<usize, NloError> {
    binning.count(name, edges).map_err(|cause| fault(&name.escape_debug().to_string(), cause))
}

/// A histogram or a mean that a prediction fills. A [`Variable`] makes one.
#[derive(Clone, Debug)]
pub struct Observable {
    variable: Variable,
    pub(crate) binning: Binning,
    pub(crate) edges: Vec<f64>,
    pub(crate) bins: usize,
    pub(crate) reference: Option<Reference>,
}

impl Observable {
    /// The most bins in all the observables of a prediction.
    pub const MAX_BINS: usize = 5000;

    fn new(variable: Variable, binning: Binning, edges: Vec<f64>) -> Result<Self, NloError> {
        let bins = count_values(&variable.name, binning, &edges)?;
        Ok(Self { variable, binning, edges, bins, reference: None })
    }

    /// The same histogram with other `edges`, which may be any that increase.
    fn with_edges(&self, edges: Vec<f64>) -> Self {
        Self { bins: edges.len() - 1, edges, ..self.clone() }
    }

    /// The name of its variable.
    pub fn name(&self) -> &str {
        &self.variable.name
    }
}

/// Reads `NAME=EDGE,EDGE,…`, or `NAME=@FILE:PATH` for the bins of the [data](Reference::open) there.
impl std::str::FromStr for Observable {
    type Err = NloError;

    fn from_str(text: &str) -> Result<Self, NloError> {
        if let Some((name, source)) = Reference::split(text) {
            let variable = Variable::named(name)?;
            let reference = Reference::open(source).map_err(|why| fault(name, why.to_string()))?;
            return variable.compared_with(reference);
        }
        let (name, edges) = text.split_once('=').unwrap_or((text, ""));
        let variable = Variable::named(name.trim())?;
        if edges.trim().is_empty() {
            return Err(fault(name, format!("give its edges, as in {name}=0.05,0.1,0.2")));
        }
        let edge = |edge: &str| {
            edge.trim().parse().map_err(|_| fault(name, format!("`{edge}` is not a number")))
        };
        variable.histogram(edges.split(',').map(edge).collect::<Result<_, _>>()?)
    }
}

fn fault(name: &str, cause: impl Into<String>) -> NloError {
    NloError::Observable { name: name.to_owned(), cause: cause.into() }
}
