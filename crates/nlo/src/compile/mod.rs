//! A term of a process, summed over the labellings of its partons and compiled.

mod functions;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use itertools::Itertools;
use num_traits::One;
use triskelia_expression::{self as tree, Constant, Expression, Invariant, Label, Node};
use triskelia_field::{Progress, Rational};
use triskelia_integrals::SeriesError;
use triskelia_notation::{Call, Function};
use triskelia_numbers::{DoubleDouble, PowerSeries};
use triskelia_program::lower::{Leaf, Orders, Sum};
use triskelia_program::{Builder, Executable, Value};

pub(crate) use crate::process::Parameters;
use crate::process::{REGULATOR, Term, rewritten};
use crate::{NloError, Process};
use functions::Transcendental;

/// The terms of x^ε's series that are kept. They serve any pole that a term may have.
const POWER_TERMS: usize = 6;

/// A term as a series in ε, at many points at once.
///
/// Its inputs are rows of one number for each point: s₁₂, s₁₃, …, s₂₃, …, in the order of
/// [`pairs`].
#[derive(Debug)]
pub(crate) struct Compiled {
    pairs: usize,
    /// Each function with the program for its argument. Its value is one more row of inputs.
    functions: Vec<(Transcendental, Executable)>,
    executable: Executable,
    /// The order in ε of the first row of outputs.
    pub(crate) lowest: i32,
}

/// The pairs of `partons`, in the order that compiled terms take their invariants.
pub(crate) fn pairs(partons: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..partons).flat_map(move |p| (p + 1..partons).map(move |q| (p, q)))
}

impl Compiled {
    /// `term` through ε^`highest`, with poles of at most the order `deepest`.
    pub(crate) fn new(
        term: &Term,
        parameters: &Parameters,
        deepest: i32,
        highest: i32,
    ) -> Result<Self, NloError> {
        Self::cancellable(term, parameters, [deepest, highest], &())
    }

    /// The same, unless `progress` cancels it.
    pub(crate) fn cancellable(
        term: &Term,
        parameters: &Parameters,
        [deepest, highest]: [i32; 2],
        progress: &dyn Progress,
    ) -> Result<Self, NloError> {
        let mut compiler = Compiler::new(term, parameters);
        let (whole, mut sum) = (compiler.with_powers_expanded(), Sum::new(highest));
        for labelling in (0..term.partons).permutations(term.partons) {
            if progress.is_cancelled() {
                return Err(SeriesError::Cancelled.into());
            }
            compiler.labelling = labelling;
            compiler.calls.clear();
            term.parsed.calls.iter().try_for_each(|call| compiler.call(call))?;
            compiler.add(&mut sum, &whole)?;
        }
        let Orders { lowest, values, .. } = sum.finish(&mut compiler.builder);
        let zeros = values.iter().take_while(|&&value| value == Value::ZERO).count() as i32;
        if (lowest + zeros).min(0) < -deepest || lowest <= -(POWER_TERMS as i32) {
            let cause = if deepest == 0 { "a pole in eps" } else { "a pole beyond 1/eps^2" };
            return Err(NloError::Process(term.about(format_args!("it has {cause}"))));
        }
        let order = |order: i32| usize::try_from(order - lowest).map_or(Value::ZERO, |n| values[n]);
        let outputs = (-deepest..=highest).map(order).collect();
        let executable = compiler.builder.finish(outputs).flattened().executable();
        let (pairs, functions) = (pairs(term.partons).count(), compiler.functions);
        Ok(Self { pairs, functions, executable, lowest: -deepest })
    }

    /// Sets `outputs` to a row for each order in ε. Rows are added to `inputs` for the functions.
    pub(crate) fn run(&self, inputs: &mut Vec<f64>, outputs: &mut Vec<f64>) {
        let points = inputs.len() / self.pairs;
        for (function, argument) in &self.functions {
            outputs.resize(points, 0.0);
            argument.run_batch(points, inputs, outputs);
            inputs.extend(outputs.iter().map(|&value| function.at(value)));
        }
        outputs.resize(points * self.executable.outputs(), 0.0);
        self.executable.run_batch(points, inputs, outputs);
    }

    /// The same with twice the digits, for a term without functions. The invariants are scaled so
    /// that they add up to one to all those digits.
    pub(crate) fn run_precisely(&self, inputs: &[f64], outputs: &mut Vec<f64>) {
        let points = inputs.len() / self.pairs;
        let mut precise: Vec<_> = inputs.iter().map(|&value| DoubleDouble::from(value)).collect();
        let zero = DoubleDouble::from(0.0);
        for point in 0..points {
            let total = precise[point..].iter().step_by(points).fold(zero, |sum, &s| sum + s);
            let scale = DoubleDouble::from(1.0) / total;
            precise[point..].iter_mut().step_by(points).for_each(|s| *s = *s * scale);
        }
        let mut values = vec![zero; points * self.executable.outputs()];
        self.executable.run_double_double_batch(points, &precise, &mut values);
        outputs.clear();
        outputs.extend(values.iter().map(|value| value.leading()));
    }
}

struct Compiler<'a> {
    term: &'a Term,
    parameters: &'a Parameters,
    builder: Builder,
    /// The input for each pair of partons.
    invariants: Vec<Vec<Value>>,
    functions: Vec<(Transcendental, Executable)>,
    /// The input for each function at each argument.
    known: Vec<(Transcendental, Value, Value)>,
    /// The parton that each number of the expression stands for.
    labelling: Vec<usize>,
    /// The values of the calls in this labelling.
    calls: HashMap<String, Value>,
}

/// The name for the logarithm of the base of a power.
fn logarithm_of(call: &Call) -> String {
    format!("{} log", call.symbol)
}

impl<'a> Compiler<'a> {
    fn new(term: &'a Term, parameters: &'a Parameters) -> Self {
        let mut builder = Builder::new();
        let mut invariants = vec![vec![Value::ZERO; term.partons]; term.partons];
        for (p, q) in pairs(term.partons) {
            invariants[p][q] = builder.input();
            invariants[q][p] = invariants[p][q];
        }
        let (functions, known, labelling, calls) = Default::default();
        Self { term, parameters, builder, invariants, functions, known, labelling, calls }
    }

    fn fault(&self, offset: usize, message: impl Into<String>) -> NloError {
        NloError::Process(self.term.fault(offset, message))
    }

    /// The whole term with each x^y written as x^y₀ exp((y − y₀) log x), where y₀ is y at ε = 0,
    /// and the exponential as its series.
    fn with_powers_expanded(&self) -> Expression {
        let (parsed, mut builder) = (&self.term.parsed, tree::Builder::new());
        let root = rewritten(&mut builder, &parsed.expression, |builder, node, _| {
            let Node::Symbol(symbol) = node else { return None };
            let name = parsed.expression.symbol(symbol);
            let call = parsed.calls.iter().find(|call| call.symbol == name)?;
            let Function::Power(exponent) = &call.function else { return None };
            let at = call.offset;
            let constant = builder.number(-self.at_zero(exponent)?, at);
            let exponent = rewritten(builder, exponent, |_, _, _| None);
            let small = builder.sum(&[exponent, constant], at);
            let logarithm = builder.symbol(&logarithm_of(call), at);
            let orders = PowerSeries::exponential(Rational::one(), POWER_TERMS).0.into_iter().rev();
            let series = orders.fold(builder.integer(0, at), |rest, order| {
                let terms =
                    [builder.number(order, at), builder.product(&[small, logarithm, rest], at)];
                builder.sum(&terms, at)
            });
            let leading = builder.symbol(name, at);
            Some(builder.product(&[leading, series], at))
        });
        builder.finish(root)
    }

    /// An exponent at ε = 0, if it is made of ε and the parameters.
    fn at_zero(&self, exponent: &Expression) -> Option<Rational> {
        let zero = Rational::default();
        let symbol = |symbol| match exponent.symbol(symbol) {
            REGULATOR => Some(zero.clone()),
            name => self.parameters.get(name).cloned(),
        };
        exponent.evaluate(&zero, symbol, |_| None).ok()
    }

    fn call(&mut self, call: &Call) -> Result<(), NloError> {
        let varies = |name: &String| name == REGULATOR || self.is_power_of_regulator(name);
        if call.argument.symbols().iter().any(varies) {
            return Err(self.fault(call.offset, "only an exponent may depend on eps: expand this"));
        }
        let mut sum = Sum::new(0);
        self.add(&mut sum, &call.argument)?;
        let argument = sum.finish(&mut self.builder).values[0];
        let function = match &call.function {
            Function::Logarithm => Transcendental::Logarithm,
            Function::Dilogarithm => Transcendental::Dilogarithm,
            Function::Power(exponent) => {
                let message = "an exponent is made of numbers, parameters and eps, with no pole";
                let power =
                    self.at_zero(exponent).ok_or_else(|| self.fault(call.offset, message))?;
                let logarithm = self.function(Transcendental::Logarithm, argument);
                self.calls.insert(logarithm_of(call), logarithm);
                Transcendental::Power(num_traits::ToPrimitive::to_f64(&power).unwrap_or(f64::NAN))
            }
            _ => return Err(self.fault(call.offset, "a process cannot use this function")),
        };
        let value = self.function(function, argument);
        self.calls.insert(call.symbol.clone(), value);
        match self.functions.len() > Process::MAX_FUNCTIONS {
            true => Err(NloError::Process(self.term.too_many_functions(call))),
            false => Ok(()),
        }
    }

    fn is_power_of_regulator(&self, name: &str) -> bool {
        self.term.parsed.calls.iter().any(|call| match &call.function {
            Function::Power(exponent) if call.symbol == name => {
                exponent.symbols().iter().any(|symbol| symbol == REGULATOR)
            }
            _ => false,
        })
    }

    fn function(&mut self, function: Transcendental, argument: Value) -> Value {
        if function == Transcendental::Power(0.0) {
            return Value::ONE;
        }
        let same = |known: &&(_, _, _)| (known.0, known.1) == (function, argument);
        if let Some(&(.., value)) = self.known.iter().find(same) {
            return value;
        }
        self.functions.push((function, self.builder.clone().finish(vec![argument]).executable()));
        let value = self.builder.input();
        self.known.push((function, argument, value));
        value
    }

    fn add(&mut self, sum: &mut Sum, expression: &Expression) -> Result<(), NloError> {
        let invariants = expression.invariants().iter().map(|invariant| self.invariant(invariant));
        let invariants: Vec<_> = invariants.map(Leaf::Value).collect();
        let symbols: Vec<_> = expression.symbols().iter().map(|name| self.symbol(name)).collect();
        sum.add(expression, &invariants, &symbols).map_err(|error| match error.offset() {
            Some(offset) => self.fault(offset, error.to_string()),
            None => NloError::Process(self.term.about(error)),
        })
    }

    fn symbol(&self, name: &str) -> Leaf {
        if name == REGULATOR {
            return Leaf::Regulator;
        }
        let number = || self.parameters.get(name).cloned().or_else(|| constant(name));
        match self.calls.get(name) {
            Some(&Value::ONE) => Leaf::Number(Rational::one()),
            Some(&value) => Leaf::Value(value),
            None => Leaf::Number(number().expect("every parameter has been given a value")),
        }
    }

    /// Any invariant of massless partons is a sum of those of pairs.
    fn invariant(&mut self, invariant: &Invariant) -> Value {
        let [left, right] = invariant.factors().map(|sum| {
            let mut coefficients = vec![0; self.term.partons];
            for (label, coefficient) in sum.iter() {
                if let Label::Leg(number) = label {
                    coefficients[self.labelling[number as usize - 1]] = coefficient;
                }
            }
            coefficients
        });
        let term = |(p, q): (usize, usize)| {
            let twice = left[p] * right[q] + left[q] * right[p];
            [self.builder.constant(&Rational::new(twice.into(), 2.into())), self.invariants[p][q]]
        };
        let terms: Vec<_> = pairs(left.len()).map(term).collect();
        self.builder.sum([], terms)
    }
}

/// π or a square root, to the digits of an `f64`.
fn constant(name: &str) -> Option<Rational> {
    Rational::from_float(Constant::of(name)?.to_f64()?)
}
