//! Real-emission integrands under the inverse antenna mapping: the class of the paper.

mod frame;
mod lambda;
mod mapping;

use std::cmp::Ordering;

use triskelia_compact::Orderable;
use triskelia_diagrams::{Line, Triskelion};
use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::Residue;
use triskelia_kinematics::Point;

pub use triskelia_antenna::Lambda;

use crate::geometry::{Geometry, PARTONS};
use crate::linear::FirstDegree;
use crate::{
    Configuration, DiagramClass, Factor, Frame, Method, Recorded, RecordedForms, Recorder,
    ReductionError,
};
use frame::EmissionFrame;
use mapping::Mapping;

const VARIABLES: [&str; 6] = ["sar", "srb", "sr1", "sr2", "lam", "tau"];

/// Tree diagrams of the partons i, j, k and any number of legs, with j as the emission.
#[derive(Clone, Debug, Default)]
pub struct RealEmission {
    lambda: Lambda,
}

impl RealEmission {
    /// The class for one choice of λ̂. The default has the paper's.
    pub fn new(lambda: Lambda) -> Self {
        Self { lambda }
    }

    /// The denominators and masses of a triskelion.
    pub fn configuration(triskelion: &Triskelion) -> Configuration {
        let skeleton = triskelion.skeleton();
        let denominators = triskelion.denominators().into_iter().map(|denominator| {
            let tip = match denominator.line {
                Line::J => Label::J,
                Line::I => Label::I,
                Line::K => Label::K,
            };
            let legs = denominator.legs.into_iter().map(Label::Leg);
            Factor::Invariant(Invariant::square([tip].into_iter().chain(legs)))
        });
        Configuration {
            family: skeleton.to_string(),
            skeleton: Line::ALL.map(|line| skeleton.on(line)).to_vec(),
            massive: triskelion.massive().to_vec(),
            centre: triskelion.centre(),
            denominators: denominators.collect(),
        }
    }
}

impl DiagramClass for RealEmission {
    fn name(&self) -> &str {
        "real-emission"
    }

    fn lambda(&self) -> Option<String> {
        Some(self.lambda.to_string())
    }

    fn variables(&self) -> Vec<String> {
        VARIABLES.map(str::to_owned).to_vec()
    }

    fn master_denominators(&self) -> usize {
        4
    }

    fn at(&self, point: &Point<Residue>) -> Result<Box<dyn Frame>, ReductionError> {
        Ok(Box::new(EmissionFrame::new(point, &self.lambda)?))
    }

    fn recorded<'t>(
        &self,
        recorder: Recorder<'t>,
        point: &Point<Recorded<'t>>,
        method: Method,
    ) -> Result<Option<RecordedForms<'t>>, ReductionError> {
        let geometry = Geometry::new(point)?;
        Ok(Some(match method {
            Method::Linear => Box::new(FirstDegree::new(recorder, geometry)),
            Method::Ideal => Box::new(Mapping::new(recorder, geometry, &self.lambda)?),
        }))
    }

    fn varying_momenta(&self) -> &[Label] {
        &PARTONS
    }

    fn propagator(&self, momentum: &Combination, legs: usize, _: bool) -> Combination {
        let all_legs = || (1..=legs as u32).map(Label::Leg).collect::<Combination>();
        // i + j + k and a + b each cancel the legs. Take out the multiple of the first that most
        // of i, j, k share, and the multiple of the second that a and b share.
        let mut partons = PARTONS.map(|parton| momentum.coefficient(parton));
        partons.order_by(Ord::cmp);
        let mut protojets = [momentum.coefficient(Label::A), momentum.coefficient(Label::B), 0];
        protojets.order_by(Ord::cmp);
        let mut form = momentum.clone();
        if partons[1] != 0 {
            form = form - (PARTONS.into_iter().collect::<Combination>() + all_legs()) * partons[1];
        }
        if protojets[1] != 0 {
            let both: Combination = [Label::A, Label::B].into_iter().collect();
            form = form - (both + all_legs()) * protojets[1];
        }
        if form.iter().next().is_some_and(|(_, coefficient)| coefficient < 0) {
            form = -form;
        }
        // One parton with every leg is the other two.
        let whole =
            |parton: &Label| form.len() == legs + 1 && form == all_legs() + (*parton).into();
        match PARTONS.into_iter().find(whole) {
            Some(absent) => PARTONS.into_iter().filter(|&parton| parton != absent).collect(),
            None => form,
        }
    }

    /// The lines j, i and k, each from the tip inwards, and then the antenna factors.
    fn compare_propagators(&self, left: &Combination, right: &Combination) -> Ordering {
        let line = |momentum: &Combination| match PARTONS
            .map(|parton| momentum.coefficient(parton) != 0)
        {
            [false, true, false] => 0,
            [true, false, false] => 1,
            [false, false, true] => 2,
            [true, false, true] => 4,
            _ => 3,
        };
        (line(left), left.len(), left).cmp(&(line(right), right.len(), right))
    }

    fn antenna_factors(&self) -> Vec<Combination> {
        let pairs = [[Label::I, Label::J], [Label::J, Label::K], [Label::I, Label::K]];
        pairs.map(Combination::from_iter).to_vec()
    }

    fn auxiliary_factor(&self) -> Option<Combination> {
        Some([Label::I, Label::K].into_iter().collect())
    }

    fn configurations(&self, denominators: usize) -> Vec<Configuration> {
        Triskelion::all(denominators).map(|triskelion| Self::configuration(&triskelion)).collect()
    }
}
