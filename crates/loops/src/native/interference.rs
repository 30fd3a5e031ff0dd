//! The sum over helicities, colours and diagrams of the Born amplitude times the loop.
//!
//! Reversing all helicities conjugates every tree and numerator, but neither the couplings nor the
//! integrals. So each lane serves its mirror image too, whose couplings are conjugated instead.

use triskelia_amplitudes::Complex;
use triskelia_field::kernel::Aligned;

use super::colour::SCALE;
use super::monomials::MONOMIALS;
use super::number::{LANES, Real, Task, Wide};
use super::numerator::Parts;
use super::plan::{Diagrams, Lane, Plan, Term};
use super::point::{Point, Sum};
use super::tensors::Row;
use super::trees::Field;
use super::waves::{Vector, Wave, close, current, dot, grow, polarisations, spinors};

/// A number for a lane, and one for its mirror image.
type Pair = [Complex<f64>; 2];

/// A term's sums of momenta and its tensor integrals.
type Tables<R> = (Vec<Sum<R>>, Vec<Row<R>>);

/// The sums in the units of [`waves`](super::waves).
pub(super) struct Totals {
    pub(super) born: f64,
    /// The two poles and the finite part of Re(M₀* M₁), times 16π².
    pub(super) orders: [f64; 3],
    /// How far the finite part moved in the shaken copies of the integrals.
    pub(super) drift: f64,
    /// The sum of the moduli of its terms.
    pub(super) size: f64,
}

pub(super) struct Interference<'a, R> {
    plan: &'a Plan,
    tables: &'a [Tables<R>],
    /// The states of each particle.
    states: Vec<[Vector<R>; 2]>,
    /// The states of the boson.
    boson: [Vector<R>; 3],
    propagators: Pair,
}

impl<'a, R: Real> Interference<'a, R> {
    pub(super) fn new(plan: &'a Plan, point: &Point<R>, tables: &'a [Tables<R>]) -> Self {
        let (zero, one, term) = (Complex::zero(), R::constant(1.0), &plan.terms[0]);
        let mut states = vec![[[zero; 4]; 2]; point.momenta.len()];
        for (leg, &particle) in term.partons.iter().enumerate() {
            let p = point.momenta[particle];
            states[particle] = match term.diagrams.forest.trees[leg].field {
                Field::Gluon => polarisations(p),
                _ => spinors(p).map(|[upper, lower]| [upper, lower, zero, zero]),
            };
        }
        let (mut boson, mut propagators) = ([[zero; 4]; 3], [Complex::real(1.0); 2]);
        if let Some([bar, psi]) = plan.leptons {
            propagators = plan.propagators(point.invariant(bar, psi).0.nearest(), point.mass);
            let [bar, psi] = [bar, psi].map(|lepton| spinors(point.momenta[lepton]));
            boson[..2]
                .copy_from_slice(&[current(bar[1], psi[0], one), current(bar[0], psi[1], -one)]);
        } else {
            (0..3).for_each(|axis| boson[axis][axis + 1].re = one);
        }
        Self { plan, tables, states, boson, propagators }
    }

    fn coupling(&self, lane: &Lane) -> Pair {
        let [massless, massive] = self.propagators;
        let [own, mirrored] = lane.couplings.map(|[a, b]| massless * a + massive * b);
        [own, mirrored.conj()]
    }

    /// The components of a leg and its chirality, lane by lane.
    fn leg(&self, term: &Term, leg: usize, lanes: &[Lane]) -> [[R; LANES]; 9] {
        let mut rows = [[R::constant(0.0); LANES]; 9];
        for (at, lane) in lanes.iter().enumerate() {
            let side = term.partons.get(leg).map(|&particle| (particle, lane.left >> particle & 1));
            let state = side.map_or(&self.boson[lane.boson], |(of, side)| &self.states[of][side]);
            for (mu, component) in state.iter().enumerate() {
                (rows[2 * mu][at], rows[2 * mu + 1][at]) = (component.re, component.im);
            }
            rows[8][at] = R::constant(side.map_or(0.0, |(_, side)| [1.0, -1.0][side]));
        }
        rows
    }

    /// What multiplies each element of the basis in the loop of `term`, for the real and for the
    /// imaginary parts of the integrals. Also its share of the Born term.
    ///
    /// `amplitudes` are the Born amplitudes by term, choice of helicities and colour.
    fn seeds(&self, at: usize, lanes: &[Lane], amplitudes: &[Pair]) -> (Vec<[[R; LANES]; 4]>, f64) {
        let term = &self.plan.terms[at];
        let (basis, zero) = (&term.diagrams.basis, Complex::<f64>::zero());
        let (size, mut born) = (basis.len(), 0.0);
        let (mut seeds, mut total) =
            (vec![[[R::constant(0.0); LANES]; 4]; size], vec![[zero; 2]; size]);
        for (place, lane) in lanes.iter().enumerate() {
            let of_term = |at: usize| &amplitudes[(at * self.plan.choices + lane.place) * size..];
            total.fill([zero; 2]);
            for &partner in &term.partners {
                for (sum, one) in total.iter_mut().zip(of_term(partner)) {
                    *sum = [sum[0] + one[0], sum[1] + one[1]];
                }
            }
            let coupling = self.coupling(lane);
            for (seed, &element) in seeds.iter_mut().zip(&term.places) {
                let mut dual = [zero; 2];
                for (&product, one) in basis.products[element * size..].iter().zip(&total) {
                    dual = [dual[0] + one[0] * product, dual[1] + one[1] * product];
                }
                for (dual, own) in dual.iter().zip(of_term(at)[element]) {
                    born += dual.re * own.re + dual.im * own.im;
                }
                let [own, mirrored] = [0, 1].map(|side| coupling[side] * dual[side].conj());
                let (sum, difference) = (own + mirrored, own - mirrored);
                for (row, part) in
                    seed.iter_mut().zip([sum.re, sum.im, difference.re, difference.im])
                {
                    row[place] = R::constant(part);
                }
            }
        }
        (seeds, born)
    }
}

impl<R: Real> Task<R> for Interference<'_, R> {
    type Output = Totals;

    #[inline(always)]
    fn run<W: Wide<Real = R>>(self) -> Totals {
        let (terms, zero) = (&self.plan.terms, Complex::<W>::zero());
        let size = terms[0].diagrams.basis.len();
        let mut amplitudes = vec![[Complex::zero(); 2]; terms.len() * self.plan.choices * size];
        let mut batches = Vec::new();
        for (at, term) in terms.iter().enumerate() {
            let forest = &term.diagrams.forest;
            for lanes in term.lanes.chunks(LANES) {
                let mut waves = Vec::with_capacity(forest.trees.len());
                for leg in 0..term.diagrams.shape.legs() {
                    let (rows, mut wave) = (self.leg(term, leg, lanes), Wave::zero());
                    for (mu, component) in wave.value.iter_mut().enumerate() {
                        *component = gather(&rows[2 * mu..]);
                    }
                    waves.push(Wave { chirality: W::gather(&rows[8]), ..wave });
                }
                grow(forest, &self.tables[at].0, &mut waves);
                let mut components = vec![zero; size];
                for (tree, colour) in &forest.born {
                    let value = close(forest, &waves, *tree);
                    for &(element, factor) in colour {
                        components[element] =
                            components[element].plus_scaled(value, W::constant(factor as f64));
                    }
                }
                for (component, element) in components.iter().zip(&term.places) {
                    let (re, im) = (component.re.scatter(), component.im.scatter());
                    for (place, lane) in lanes.iter().enumerate() {
                        let value = Complex { re: re[place].nearest(), im: im[place].nearest() };
                        let [own, mirrored] = self.coupling(lane);
                        amplitudes[(at * self.plan.choices + lane.place) * size + element] =
                            [own * value, mirrored * value];
                    }
                }
                batches.push((at, lanes, waves));
            }
        }
        let room = terms.iter().map(|term| term.diagrams.room).max().unwrap_or(0);
        let mut scratch = vec![zero; 4 * room];
        let (mut sums, mut born) = ([W::constant(0.0); 6], 0.0);
        for (at, lanes, waves) in &batches {
            let (diagrams, (momenta, integrals)) = (&*terms[*at].diagrams, &self.tables[*at]);
            let (elements, share) = self.seeds(*at, lanes, &amplitudes);
            born += share;
            let mut seeds = Vec::with_capacity(diagrams.rings.colours.len());
            for colour in &diagrams.rings.colours {
                let mut seed = [zero; 2];
                for &(element, factor) in colour {
                    let (rows, factor) = (&elements[element], W::constant(factor as f64));
                    seed[0] = seed[0].plus_scaled(gather(rows), factor);
                    seed[1] = seed[1].plus_scaled(gather(&rows[2..]), factor);
                }
                seeds.push(seed);
            }
            let parts = Parts { forest: &diagrams.forest, waves, sums: momenta };
            add_rings(diagrams, &parts, &seeds, integrals, &mut scratch, &mut sums);
        }
        let mut totals = [R::constant(0.0); 6];
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = sum.scatter().into_iter().fold(*total, R::add);
        }
        let number = |total: R| total.nearest() / (SCALE * SCALE);
        let [double, single, finite, first, second, size] = totals;
        let drift = number(first - finite).abs() + number(second - finite).abs();
        let orders = [double, single, finite].map(number);
        Totals { born: born / (SCALE * SCALE), orders, drift, size: number(size) }
    }
}

#[inline(always)]
fn gather<W: Wide>(rows: &[[W::Real; LANES]]) -> Complex<W> {
    Complex { re: W::gather(&rows[0]), im: W::gather(&rows[1]) }
}

/// Adds to the sums for the two poles, the three copies of the finite part, and its size.
#[inline(always)]
fn add_rings<W: Wide>(
    diagrams: &Diagrams,
    parts: &Parts<'_, W>,
    seeds: &[[Complex<W>; 2]],
    integrals: &[Row<W::Real>],
    scratch: &mut [Complex<W>],
    sums: &mut [W; 6],
) {
    let (total, tables) = scratch.split_at_mut(diagrams.room);
    let (first, tables) = tables.split_at_mut(diagrams.room);
    let (second, third) = tables.split_at_mut(diagrams.room);
    for (rings, range) in diagrams.rings.of_offsets.values().zip(&diagrams.tensors.wanted) {
        let (total, mut rational) = (&mut total[..range.len()], W::constant(0.0));
        total.fill(Complex::zero());
        for ring in rings {
            let mut factor = Complex::real(W::constant(ring.weight));
            for &[a, b] in &ring.seagulls {
                factor = factor * dot(&parts.waves[a].value, &parts.waves[b].value);
            }
            let (even, odd) = (seeds[ring.colour][0] * factor, seeds[ring.colour][1] * factor);
            let numerator = parts.numerator(ring, [first, second, third]);
            for (sum, coefficient) in total.iter_mut().zip(numerator) {
                sum.re = sum.re.plus(even.re, coefficient.re).plus(-even.im, coefficient.im);
                sum.im = sum.im.plus(-odd.re, coefficient.im).plus(-odd.im, coefficient.re);
            }
            for mu in 0..if ring.rational == 0.0 { 0 } else { 4 } {
                let square = numerator[usize::from(MONOMIALS[1 + mu].up[mu])];
                let factor = if mu == 0 { ring.rational } else { -ring.rational };
                rational = rational.plus(W::constant(factor), (even * square).re);
            }
        }
        let zero = W::constant(0.0);
        let mut own = [zero, zero, rational, rational, rational, zero];
        for (sum, Aligned(integral)) in total.iter().zip(&integrals[range.clone()]) {
            own[0] = own[0].plus(sum.re, W::spread(integral[0]));
            own[1] = own[1].plus(sum.re, W::spread(integral[1]));
            for copy in 0..3 {
                let (re, im) =
                    (W::spread(integral[2 + 2 * copy]), W::spread(integral[3 + 2 * copy]));
                own[2 + copy] = own[2 + copy].plus(sum.re, re).plus(sum.im, im);
            }
            let size = integral[2].nearest().abs() + integral[3].nearest().abs();
            own[5] = own[5].plus(sum.re.size() + sum.im.size(), W::constant(size));
        }
        for (sum, own) in sums.iter_mut().zip(own) {
            *sum = *sum + own;
        }
    }
}
