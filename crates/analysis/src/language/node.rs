//! The tree of an expression.

use crate::shapes::Shape;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Number(f64),
    Leaf(Leaf),
    Function(Function, Box<Node>),
    Operation(Operator, Box<[Node; 2]>),
}

/// A number that comes from the event or the process.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Leaf {
    Property(Property, Objects),
    Separation(Separation, [Objects; 2]),
    JetCount,
    Ht,
    Shape(Shape),
    /// z = (1 − cos χ)/2 of each pair of partons.
    PairAngle,
    Q2,
    BjorkenX,
    Inelasticity,
    /// A value in GeV that the process gives.
    Constant(&'static str),
}

/// Particles and jets, whose momenta are added.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Objects {
    /// The colourless particles by name, until they are bound.
    pub(crate) names: Vec<String>,
    /// Their places in an event as bits, once they are bound.
    pub(crate) particles: u16,
    /// The places of the numbered jets, as bits.
    pub(crate) jets: u16,
    /// Whether `j` is among them.
    pub(crate) each_jet: bool,
    /// Whether they are measured in the laboratory, and not in the frame of the jets.
    pub(crate) in_lab: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Pt,
    Rapidity,
    Pseudorapidity,
    Energy,
    CosTheta,
    Mass,
    Mt,
    SinhRapidity,
    SinhPseudorapidity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separation {
    Distance,
    Azimuth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Negation,
    Abs,
    Sqrt,
    Log,
    Log10,
    Exp,
    Cos,
    Sin,
    Acos,
    Cosh,
    Tanh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

impl Function {
    #[inline]
    fn of(self, x: f64) -> f64 {
        match self {
            Self::Negation => -x,
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Log => libm::log(x),
            Self::Log10 => libm::log10(x),
            Self::Exp => libm::exp(x),
            Self::Cos => libm::cos(x),
            Self::Sin => libm::sin(x),
            Self::Acos => libm::acos(x),
            Self::Cosh => libm::cosh(x),
            Self::Tanh => libm::tanh(x),
        }
    }
}

impl Operator {
    /// No operator hides a NaN.
    #[inline]
    fn of(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            _ if x.is_nan() || y.is_nan() => f64::NAN,
            Self::Power if y == 2.0 => x * x,
            Self::Power => libm::pow(x, y),
            Self::Min => x.min(y),
            Self::Max => x.max(y),
        }
    }
}

impl Node {
    pub(super) fn function(function: Function, argument: Self) -> Self {
        match argument {
            Self::Number(x) => Self::Number(function.of(x)),
            _ => Self::Function(function, Box::new(argument)),
        }
    }

    pub(super) fn operation(operator: Operator, left: Self, right: Self) -> Self {
        match (&left, &right) {
            (Self::Number(x), Self::Number(y)) => Self::Number(operator.of(*x, *y)),
            _ => Self::Operation(operator, Box::new([left, right])),
        }
    }

    /// Its value, given those of its leaves.
    #[inline(always)]
    pub(crate) fn value(&self, of: &mut impl FnMut(&Leaf) -> f64) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Leaf(leaf) => of(leaf),
            _ => self.compound_value(of),
        }
    }

    fn compound_value(&self, of: &mut impl FnMut(&Leaf) -> f64) -> f64 {
        match self {
            Self::Function(function, argument) => function.of(argument.value(of)),
            Self::Operation(operator, pair) => operator.of(pair[0].value(of), pair[1].value(of)),
            _ => self.value(of),
        }
    }

    pub(crate) fn leaves(&self) -> Vec<&Leaf> {
        let (mut leaves, mut open) = (Vec::new(), vec![self]);
        while let Some(node) = open.pop() {
            match node {
                Self::Number(_) => {}
                Self::Leaf(leaf) => leaves.push(leaf),
                Self::Function(_, argument) => open.push(argument),
                Self::Operation(_, pair) => open.extend(pair.iter().rev()),
            }
        }
        leaves
    }

    /// The tree with each leaf replaced.
    pub(crate) fn replaced<E>(&self, by: &impl Fn(&Leaf) -> Result<Self, E>) -> Result<Self, E> {
        Ok(match self {
            Self::Number(_) => self.clone(),
            Self::Leaf(leaf) => by(leaf)?,
            Self::Function(function, argument) => Self::function(*function, argument.replaced(by)?),
            Self::Operation(operator, pair) => {
                Self::operation(*operator, pair[0].replaced(by)?, pair[1].replaced(by)?)
            }
        })
    }

    /// Its hyperbolic sine, if that spares a logarithm, or if it is a number that allows it. Values
    /// keep their order, so cuts and bins can compare these.
    pub(crate) fn sinh(&self) -> Option<Self> {
        let of =
            |property, objects: &Objects| Self::Leaf(Leaf::Property(property, objects.clone()));
        match self {
            Self::Number(number) => {
                (number.abs() < 100.0).then(|| Self::Number(libm::sinh(*number)))
            }
            Self::Leaf(Leaf::Property(Property::Rapidity, objects)) => {
                Some(of(Property::SinhRapidity, objects))
            }
            Self::Leaf(Leaf::Property(Property::Pseudorapidity, objects)) => {
                Some(of(Property::SinhPseudorapidity, objects))
            }
            Self::Function(Function::Abs, argument) => {
                Some(Self::function(Function::Abs, argument.sinh()?))
            }
            _ => None,
        }
    }

    /// The power of GeV in its unit, where that is clear. A number that is added takes the unit of
    /// the other term, and one that multiplies has none.
    pub(super) fn dimension(&self) -> Option<f64> {
        match self {
            Self::Number(_) => Some(0.0),
            Self::Leaf(leaf) => Some(leaf.dimension()),
            Self::Function(Function::Negation | Function::Abs, argument) => argument.dimension(),
            Self::Function(Function::Sqrt, argument) => Some(0.5 * argument.dimension()?),
            Self::Function(..) => Some(0.0),
            Self::Operation(operator, pair) => {
                let (left, right) = (pair[0].dimension()?, pair[1].dimension()?);
                match (operator, &**pair) {
                    (Operator::Multiply, _) => Some(left + right),
                    (Operator::Divide, _) => Some(left - right),
                    (Operator::Power, [_, Self::Number(power)]) => Some(left * power),
                    (Operator::Power, _) => (left == 0.0).then_some(0.0),
                    (_, [Self::Number(_), _]) => Some(right),
                    (_, [_, Self::Number(_)]) => Some(left),
                    _ => (left == right).then_some(left),
                }
            }
        }
    }
}

impl Leaf {
    fn dimension(&self) -> f64 {
        match self {
            Self::Property(Property::Pt | Property::Energy | Property::Mass | Property::Mt, _)
            | Self::Ht
            | Self::Constant(_) => 1.0,
            Self::Q2 => 2.0,
            _ => 0.0,
        }
    }

    pub(crate) fn objects(&self) -> &[Objects] {
        match self {
            Self::Property(_, objects) => std::slice::from_ref(objects),
            Self::Separation(_, pair) => pair,
            _ => &[],
        }
    }
}
