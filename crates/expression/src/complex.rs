//! The real and imaginary parts of an expression, in which `I`² = −1 and all other symbols are real.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::{Builder, Expression, Invariant, Node, NodeId};

/// The most nodes that the two parts may have as trees.
const MAX_SIZE: u64 = 1 << 27;

/// What is known of a symbol or an invariant before an emission is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Dependence {
    /// It is zero.
    Zero,
    /// It is the same at every emission.
    Constant,
    /// It depends on the emission.
    Emission,
}

/// Why an expression is not split into its real and imaginary parts.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ComplexError {
    /// A denominator that depends on the emission has both a real and an imaginary part.
    #[error(
        "this denominator is complex, and one that depends on the emission must be real: set the \
         width to zero, or write 1/(x + I*y) as (x - I*y)/(x^2 + y^2)"
    )]
    Denominator {
        /// The byte offset of the denominator in the source.
        offset: usize,
    },
    /// The parts would be too large to work with.
    #[error("this is too large: its real and imaginary parts have over {MAX_SIZE} operations")]
    TooLarge {
        /// The byte offset of the expression in the source.
        offset: usize,
    },
}

impl ComplexError {
    /// The byte offset of the cause in the source text.
    pub fn offset(&self) -> usize {
        let (Self::Denominator { offset } | Self::TooLarge { offset }) = self;
        *offset
    }
}

impl Expression {
    /// The real and the imaginary part, or `None` if the expression has no `I`. A complex
    /// denominator is multiplied by its conjugate.
    pub fn real_and_imaginary(&self) -> Result<Option<[Self; 2]>, ComplexError> {
        let Some((mut builder, parts)) =
            split(self, |_| Dependence::Constant, |_| Dependence::Constant)?
        else {
            return Ok(None);
        };
        let parts = parts.map(|part| part.unwrap_or_else(|| builder.integer(0, 0)));
        let whole = builder.sum(&parts, self.offset(self.root()));
        let whole = bounded(builder.finish(whole))?;
        Ok(Some(parts.map(|part| whole.part(part))))
    }

    /// The same value as x + `I`·y, with no `I` in x or y. In that form `I` can be carried like any
    /// other symbol, over any field.
    pub fn linear_in_imaginary_unit(
        &self,
        symbol: impl Fn(&str) -> Dependence,
        invariant: impl Fn(&Invariant) -> Dependence,
    ) -> Result<Cow<'_, Self>, ComplexError> {
        let Some((mut builder, [real, imaginary])) = split(self, symbol, invariant)? else {
            return Ok(Cow::Borrowed(self));
        };
        let offset = self.offset(self.root());
        let imaginary = imaginary.map(|part| {
            let unit = builder.symbol("I", offset);
            builder.product(&[unit, part], offset)
        });
        let terms: Vec<NodeId> = real.into_iter().chain(imaginary).collect();
        let root = builder.sum(&terms, offset);
        bounded(builder.part(root)).map(Cow::Owned)
    }
}

fn bounded(expression: Expression) -> Result<Expression, ComplexError> {
    if expression.unfolded_size() > MAX_SIZE {
        return Err(ComplexError::TooLarge { offset: expression.offset(expression.root()) });
    }
    Ok(expression)
}

/// A real and an imaginary part, each absent if it is zero.
type Parts = [Option<NodeId>; 2];

/// `I`^`turns` · Π `real` · Π `sums`^exponent. A product is kept so until it is added to something,
/// because only then is it known which of its factors are denominators.
#[derive(Clone, Default)]
struct Factors {
    turns: i64,
    real: Vec<NodeId>,
    /// Sums of the source that have both parts.
    sums: BTreeMap<NodeId, i64>,
}

struct Splitter<'a> {
    source: &'a Expression,
    /// Starts with the nodes of the source, so that a real node stands for itself.
    builder: Builder,
    dependence: Vec<Dependence>,
    /// Every node with an `I` in it.
    complex: FxHashMap<NodeId, Factors>,
    sums: FxHashMap<NodeId, [NodeId; 2]>,
    /// The place of the node that is being split.
    offset: usize,
}

fn split(
    source: &Expression,
    symbol: impl Fn(&str) -> Dependence,
    invariant: impl Fn(&Invariant) -> Dependence,
) -> Result<Option<(Builder, Parts)>, ComplexError> {
    let Some(unit) = source.symbols().iter().position(|name| name == "I") else { return Ok(None) };
    let symbols: Vec<_> = source.symbols().iter().map(|name| symbol(name)).collect();
    let invariants: Vec<_> = source.invariants().iter().map(invariant).collect();
    let mut splitter = Splitter {
        source,
        builder: Builder::from(source.clone()),
        dependence: dependence(source, &symbols, &invariants),
        complex: FxHashMap::default(),
        sums: FxHashMap::default(),
        offset: 0,
    };
    for id in source.nodes() {
        splitter.offset = source.offset(id);
        let is_complex = |operand| splitter.complex.contains_key(operand);
        let factors = match source.node(id) {
            Node::Symbol(symbol) if symbol.index() == unit => {
                Factors { turns: 1, ..Factors::default() }
            }
            _ if !source.operands(id).iter().any(is_complex) => continue,
            Node::Sum(terms) => splitter.sum(id, terms)?,
            Node::Power(base, exponent) => splitter.power(base, exponent),
            _ => splitter.product(source.operands(id)),
        };
        splitter.complex.insert(id, factors);
    }
    let parts = splitter.parts(source.root())?;
    Ok(Some((splitter.builder, parts)))
}

fn dependence(
    source: &Expression,
    symbols: &[Dependence],
    invariants: &[Dependence],
) -> Vec<Dependence> {
    let mut all: Vec<Dependence> = Vec::with_capacity(source.nodes().len());
    for id in source.nodes() {
        let operands = source.operands(id).iter().map(|operand| all[operand.index()]);
        let most = operands.clone().max().unwrap_or(Dependence::Constant);
        all.push(match source.node(id) {
            Node::Integer(0) => Dependence::Zero,
            Node::Symbol(symbol) => symbols[symbol.index()],
            Node::Invariant(invariant) => invariants[invariant.index()],
            Node::Product(_) if operands.min() == Some(Dependence::Zero) => Dependence::Zero,
            Node::Power(_, ..=0) => most.max(Dependence::Constant),
            _ => most,
        });
    }
    all
}

impl Splitter<'_> {
    fn sum(&mut self, id: NodeId, terms: &[NodeId]) -> Result<Factors, ComplexError> {
        let (mut real, mut imaginary) = (Vec::new(), Vec::new());
        for &term in terms {
            let parts = self.parts(term)?;
            real.extend(parts[0]);
            // A width of zero leaves a real denominator. The term stays, since it may hide a pole.
            let is_zero = self.dependence[term.index()] == Dependence::Zero;
            (if is_zero { &mut real } else { &mut imaginary }).extend(parts[1]);
        }
        let (turns, terms) = match (real.is_empty(), imaginary.is_empty()) {
            (_, true) => (0, real),
            (true, _) => (1, imaginary),
            _ => {
                let parts = [real, imaginary].map(|terms| self.builder.sum(&terms, self.offset));
                self.sums.insert(id, parts);
                return Ok(Factors { sums: [(id, 1)].into(), ..Factors::default() });
            }
        };
        let real = vec![self.builder.sum(&terms, self.offset)];
        Ok(Factors { turns, real, ..Factors::default() })
    }

    fn product(&mut self, factors: &[NodeId]) -> Factors {
        let mut all = Factors::default();
        for factor in factors {
            let Some(factors) = self.complex.get(factor) else {
                all.real.push(*factor);
                continue;
            };
            all.turns = (all.turns + factors.turns) % 4;
            all.real.extend(&factors.real);
            for (&sum, &exponent) in &factors.sums {
                let total = all.sums.entry(sum).or_default();
                *total = total.saturating_add(exponent);
            }
        }
        if all.real.len() > 1 {
            all.real = vec![self.builder.product(&all.real, self.offset)];
        }
        all
    }

    fn power(&mut self, base: NodeId, exponent: i32) -> Factors {
        let mut factors = self.complex[&base].clone();
        factors.turns = (factors.turns * i64::from(exponent)).rem_euclid(4);
        for factor in &mut factors.real {
            *factor = self.builder.power(*factor, exponent, self.offset);
        }
        factors.sums.values_mut().for_each(|power| *power = power.saturating_mul(exponent.into()));
        factors
    }

    /// Multiplies out a node that has been visited.
    fn parts(&mut self, id: NodeId) -> Result<Parts, ComplexError> {
        let Some(Factors { turns, mut real, sums }) = self.complex.get(&id).cloned() else {
            return Ok([Some(id), None]);
        };
        let mut factors = Vec::new();
        for (sum, exponent) in sums.into_iter().filter(|&(_, exponent)| exponent != 0) {
            let ([x, mut y], offset) = (self.sums[&sum], self.source.offset(sum));
            let exponent =
                i32::try_from(exponent).map_err(|_| ComplexError::TooLarge { offset })?;
            if exponent < 0 {
                if self.dependence[sum.index()] == Dependence::Emission {
                    return Err(ComplexError::Denominator { offset });
                }
                let squares = [x, y].map(|part| self.builder.power(part, 2, offset));
                let norm = self.builder.sum(&squares, offset);
                real.push(self.builder.power(norm, exponent, offset));
                y = self.scaled(-1, &[y]);
            }
            factors.push(self.raised([x, y], exponent.unsigned_abs()));
        }
        // Multiplying by halves keeps the tree quadratic in the number of factors.
        while factors.len() > 1 {
            let times = |pair: &[[NodeId; 2]]| match *pair {
                [left, right] => self.times(left, right),
                _ => pair[0],
            };
            factors = factors.chunks(2).map(times).collect();
        }
        let parts = factors.pop().map_or([Some(None), None], |parts| parts.map(Some).map(Some));
        let mut turned = [None; 2];
        for (turns, part) in (turns..).zip(parts) {
            let Some(part) = part else { continue };
            let factors: Vec<NodeId> = real.iter().copied().chain(part).collect();
            turned[turns as usize % 2] =
                Some(self.scaled(if turns % 4 < 2 { 1 } else { -1 }, &factors));
        }
        Ok(turned)
    }

    fn scaled(&mut self, number: i64, factors: &[NodeId]) -> NodeId {
        let number = (number != 1).then(|| self.builder.integer(number, self.offset));
        let factors: Vec<NodeId> = number.into_iter().chain(factors.iter().copied()).collect();
        self.builder.product(&factors, self.offset)
    }

    fn times(&mut self, [a, b]: [NodeId; 2], [c, d]: [NodeId; 2]) -> [NodeId; 2] {
        let real = [self.scaled(1, &[a, c]), self.scaled(-1, &[b, d])];
        let imaginary = [self.scaled(1, &[a, d]), self.scaled(1, &[b, c])];
        [real, imaginary].map(|terms| self.builder.sum(&terms, self.offset))
    }

    /// A power whose exponent is at least 1.
    fn raised(&mut self, base: [NodeId; 2], exponent: u32) -> [NodeId; 2] {
        let mut power = base;
        for bit in (0..exponent.ilog2()).rev() {
            let [a, b] = power.map(|part| self.builder.power(part, 2, self.offset));
            let real = [a, self.scaled(-1, &[b])];
            power = [self.builder.sum(&real, self.offset), self.scaled(2, &power)];
            if exponent >> bit & 1 == 1 {
                power = self.times(power, base);
            }
        }
        power
    }
}
