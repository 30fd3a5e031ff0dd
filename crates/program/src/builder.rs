//! Recording a program.

use std::hash::BuildHasher;
use std::sync::Arc;

use num_traits::{One, Signed, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};
use triskelia_field::Rational;

use crate::program::{Header, MAX_TERMS};
use crate::{Program, Routine, Value};

/// Longer constants are multiplied by the program, as a high power would outgrow the memory.
const MAX_FOLDED_BITS: u64 = 4096;

/// Records a [`Program`]. Arithmetic on constants is done at once, and an instruction that has
/// been recorded before is not recorded again.
///
/// # Panics
/// At 2²⁹ results. Compare [`Self::words`] with a limit well before that.
#[derive(Clone, Debug)]
pub struct Builder {
    program: Program,
    constants: FxHashMap<Rational, Value>,
    /// By the hash of an instruction, its offset in the code and its result.
    known: FxHashMap<u64, (u32, Value)>,
    values: Vec<Value>,
    products: Vec<[Value; 2]>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// A builder with no instructions.
    pub fn new() -> Self {
        let mut builder = Self {
            program: Program {
                code: Vec::new(),
                inputs: 0,
                results: 0,
                outputs: Vec::new(),
                constants: Vec::new(),
                routines: Vec::new(),
            },
            constants: FxHashMap::default(),
            known: FxHashMap::default(),
            values: Vec::new(),
            products: Vec::new(),
        };
        builder.constant(&Rational::zero());
        builder.constant(&Rational::one());
        builder
    }

    /// The size of the program so far, in words of four bytes.
    pub fn words(&self) -> usize {
        self.program.code.len() + self.program.results
    }

    /// One more input.
    pub fn input(&mut self) -> Value {
        self.program.inputs += 1;
        self.program.code.push(Value(Header::INPUT));
        self.results(1)
    }

    /// A constant.
    pub fn constant(&mut self, value: &Rational) -> Value {
        let constants = &mut self.program.constants;
        let size = self.constants.entry(value.abs()).or_insert_with_key(|size| {
            constants.push(size.clone());
            Value::constant(constants.len() - 1)
        });
        size.negated_if(value.is_negative())
    }

    /// A whole number.
    pub fn integer(&mut self, value: i64) -> Value {
        match value {
            0 => Value::ZERO,
            1 | -1 => Value::ONE.negated_if(value < 0),
            _ => self.constant(&Rational::from_integer(value.into())),
        }
    }

    /// The number that `value` is, if it is a constant.
    pub fn as_constant(&self, value: Value) -> Option<Rational> {
        let size = value.is_constant().then(|| &self.program.constants[value.index()])?;
        Some(if value.is_negated() { -size } else { size.clone() })
    }

    /// `a + b`.
    pub fn add(&mut self, a: Value, b: Value) -> Value {
        self.sum([a, b], [])
    }

    /// `a · b`.
    pub fn mul(&mut self, a: Value, b: Value) -> Value {
        self.sum([], [[a, b]])
    }

    /// The sum of `values` and of the `products` of pairs.
    pub fn sum(
        &mut self,
        values: impl IntoIterator<Item = Value>,
        products: impl IntoIterator<Item = [Value; 2]>,
    ) -> Value {
        self.gather(values, products);
        self.record_sum(true)
    }

    /// The sum of `values`, for one that is too unlikely to recur to be worth remembering.
    pub fn unique_sum(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        self.gather(values, []);
        self.record_sum(false)
    }

    /// `1/value`. A run halts, or gives no finite number, where `value` is zero.
    pub fn inverse(&mut self, value: Value) -> Value {
        if let Some(number) = self.as_constant(value).filter(|number| !number.is_zero()) {
            return self.constant(&number.recip());
        }
        let start = self.program.code.len();
        self.program.code.extend([Value(Header::INVERSE), value.unsigned()]);
        self.shared(start).negated_if(value.is_negated())
    }

    /// A guard: the program holds only where `value` is zero.
    pub fn require_zero(&mut self, value: Value) {
        if value != Value::ZERO {
            self.program.code.extend([Value(Header::ZERO), value.unsigned()]);
        }
    }

    /// Makes `program` available to [`Self::call`]. Its own calls, if any, are inlined.
    pub fn routine(&mut self, program: Arc<Program>) -> Routine {
        let flat = if program.routines.is_empty() { program } else { Arc::new(program.inlined()) };
        self.program.routines.push(flat);
        Routine(self.program.routines.len() - 1)
    }

    /// The outputs of `routine` for these inputs.
    ///
    /// # Panics
    /// If the routine takes another number of inputs.
    pub fn call(
        &mut self,
        routine: Routine,
        inputs: &[Value],
    ) -> impl ExactSizeIterator<Item = Value> + use<> {
        let callee = &self.program.routines[routine.0];
        assert_eq!(inputs.len(), callee.inputs, "a call has a value for each input");
        let count = callee.outputs.len();
        self.program.code.push(Value(Header::call(routine).0));
        self.program.code.extend_from_slice(inputs);
        let first = self.results(count).index();
        (first..first + count).map(Value::result)
    }

    /// The program that gives `outputs`.
    pub fn finish(mut self, outputs: Vec<Value>) -> Program {
        self.program.code.shrink_to_fit();
        Program { outputs, ..self.program }
    }

    /// The first of `count` new results.
    fn results(&mut self, count: usize) -> Value {
        self.program.results += count;
        assert!(self.program.results < 1 << 29, "a program has fewer than 2^29 results");
        Value::result(self.program.results - count)
    }

    /// Puts the terms in a standard order, with their constants multiplied out and added up.
    fn gather(
        &mut self,
        values: impl IntoIterator<Item = Value>,
        products: impl IntoIterator<Item = [Value; 2]>,
    ) {
        self.values.clear();
        self.products.clear();
        let mut constant = Value::ZERO;
        let mut add = |builder: &mut Self, value: Value| match value {
            Value::ZERO => {}
            _ if !value.is_constant() => builder.values.push(value),
            _ if constant == Value::ZERO => constant = value,
            _ => constant = builder.fold([constant, value], |a, b| a + b),
        };
        for value in values {
            add(self, value);
        }
        for [a, b] in products {
            let negate = a.is_negated() != b.is_negated();
            let (a, b) = (a.unsigned().min(b.unsigned()), a.unsigned().max(b.unsigned()));
            match (a, b) {
                (Value::ZERO, _) | (_, Value::ZERO) => {}
                (Value::ONE, other) | (other, Value::ONE) => add(self, other.negated_if(negate)),
                _ if self.is_short(a) && self.is_short(b) => {
                    let product = self.fold([a, b], |a, b| a * b);
                    add(self, product.negated_if(negate));
                }
                _ => self.products.push([a.negated_if(negate), b]),
            }
        }
        self.arrange(constant);
    }

    /// The end of [`Self::gather`], apart from it so that the sorts are compiled once.
    fn arrange(&mut self, constant: Value) {
        self.values.extend(Some(constant).filter(|&constant| constant != Value::ZERO));
        self.values.sort_unstable();
        self.products.sort_unstable_by_key(|&[a, b]| (b, a));
        cancel(&mut self.values, |value| -value);
        cancel(&mut self.products, |[a, b]| [-a, b]);
    }

    fn is_short(&self, value: Value) -> bool {
        let bits = |number: &Rational| number.numer().bits() + number.denom().bits();
        value.is_constant() && bits(&self.program.constants[value.index()]) <= MAX_FOLDED_BITS
    }

    fn fold(
        &mut self,
        constants: [Value; 2],
        combine: fn(Rational, Rational) -> Rational,
    ) -> Value {
        let [a, b] = constants.map(|value| self.as_constant(value).unwrap_or_default());
        self.constant(&combine(a, b))
    }

    fn record_sum(&mut self, may_recur: bool) -> Value {
        while self.values.len().max(self.products.len()) > MAX_TERMS {
            let part = self.push_sum(false);
            self.values.push(part);
        }
        match (&self.values[..], &self.products[..]) {
            ([], []) => Value::ZERO,
            (&[only], []) => only,
            _ => self.push_sum(may_recur),
        }
    }

    /// Records as many of the gathered terms as fit in a sum, the first of them positive.
    fn push_sum(&mut self, may_recur: bool) -> Value {
        let values = self.values.drain(self.values.len().saturating_sub(MAX_TERMS)..);
        let products = self.products.drain(self.products.len().saturating_sub(MAX_TERMS)..);
        let first = values.as_slice().first().or(products.as_slice().as_flattened().first());
        let negate = first.is_some_and(|first| first.is_negated());
        let (start, code) = (self.program.code.len(), &mut self.program.code);
        code.push(Value(Header::sum(values.len(), products.len()).0));
        code.extend(values.map(|value| value.negated_if(negate)));
        code.extend(products.flat_map(|[a, b]| [a.negated_if(negate), b]));
        if may_recur { self.shared(start) } else { self.results(1) }.negated_if(negate)
    }

    /// The result of the last instruction, which starts at `start`, or of its earlier twin.
    fn shared(&mut self, start: usize) -> Value {
        let (code, last) = (&self.program.code, &self.program.code[start..]);
        let hash = FxBuildHasher.hash_one(last);
        match self.known.get(&hash) {
            Some(&(offset, result)) if code[offset as usize..].starts_with(last) => {
                self.program.code.truncate(start);
                result
            }
            _ => {
                let result = self.results(1);
                self.known.insert(hash, (start as u32, result));
                result
            }
        }
    }
}

/// Removes neighbours that are each other's negative.
fn cancel<T: Copy + Eq>(terms: &mut Vec<T>, negative: impl Fn(T) -> T) {
    let mut kept = 0;
    for at in 0..terms.len() {
        if kept > 0 && terms[kept - 1] == negative(terms[at]) {
            kept -= 1;
        } else {
            terms[kept] = terms[at];
            kept += 1;
        }
    }
    terms.truncate(kept);
}
