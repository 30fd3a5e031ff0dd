//! Classes that are defined by expressions instead of by code.

mod definition;
mod forms;
mod frame;
mod solving;
mod values;

use std::sync::Arc;

use itertools::Itertools;
use triskelia_field::{PrimeField, Random, Residue};
use triskelia_kinematics::Point;

pub use definition::{ClassDefinition, Kinematics};

use crate::{
    Configuration, DiagramClass, Factor, Frame, Method, Recorded, RecordedForms, Recorder,
    ReductionError,
};
use forms::DefinedForms;
use frame::DefinedFrame;

/// A class with more sets of denominators than this has no survey of that size.
const MAX_CONFIGURATIONS: usize = 100_000;

/// A [`DiagramClass`] made from a [`ClassDefinition`].
#[derive(Clone, Debug)]
pub struct DefinedClass(Arc<ClassDefinition>);

impl DefinedClass {
    /// The class, unless a name is unknown or repeated, or a limit is passed.
    pub fn new(definition: ClassDefinition) -> Result<Self, ReductionError> {
        definition.validate()?;
        Ok(Self(Arc::new(definition)))
    }

    /// The legs of a survey's points: those that the class expects, or those of the paper.
    fn kinematics(&self) -> Kinematics {
        self.0.kinematics.clone().unwrap_or_else(|| Kinematics::new(5, Vec::new(), true))
    }
}

impl DiagramClass for DefinedClass {
    fn name(&self) -> &str {
        &self.0.name
    }

    fn variables(&self) -> Vec<String> {
        self.0.variable_names().cloned().collect()
    }

    fn master_denominators(&self) -> usize {
        let dimension = || self.0.variable_names().count() - self.0.constraints.len();
        self.0.master_denominators.unwrap_or_else(dimension)
    }

    fn at(&self, point: &Point<Residue>) -> Result<Box<dyn Frame>, ReductionError> {
        let name = self.name();
        if let Some(need) = self.0.kinematics.as_ref().and_then(|legs| legs.unmet_by(point)) {
            return Err(ReductionError::UnsuitablePoint(format!("the class {name} needs {need}")));
        }
        match DefinedFrame::new(Arc::clone(&self.0), point) {
            Ok(frame) => Ok(Box::new(frame)),
            Err(cause) => definition::fault(format!("in the class {name}, {cause}")),
        }
    }

    fn recorded<'t>(
        &self,
        recorder: Recorder<'t>,
        point: &Point<Recorded<'t>>,
        _: Method,
    ) -> Result<Option<RecordedForms<'t>>, ReductionError> {
        Ok(Some(Box::new(DefinedForms::new(Arc::clone(&self.0), recorder, point)?)))
    }

    fn named_denominators(&self) -> Vec<String> {
        self.0.denominators.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Every set of that many named denominators, each a family of its own.
    fn configurations(&self, denominators: usize) -> Vec<Configuration> {
        let massive = self.kinematics().masses();
        let configuration = |names: Vec<String>| {
            let family = names.join(" ");
            Configuration::new(
                family,
                massive.clone(),
                names.into_iter().map(Factor::Named).collect(),
            )
        };
        let sets = self.named_denominators().into_iter().combinations(denominators);
        if sets.size_hint().0 > MAX_CONFIGURATIONS {
            return Vec::new();
        }
        sets.map(configuration).collect()
    }

    fn random_point(
        &self,
        configuration: &Configuration,
        field: PrimeField,
        random: &mut Random,
    ) -> Result<Point<Residue>, ReductionError> {
        let draw = if self.kinematics().protojets { Point::random } else { Point::random_legs };
        Ok(draw(field, &configuration.massive, random)?)
    }
}
