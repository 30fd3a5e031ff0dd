//! The phase space of the jets, as a map from a unit cube.

use triskelia_integrals::Sectors;
use triskelia_numbers::Float;

use super::{Antenna, ONE, Pack, Partons, Recoil, Splitting, WIDTH, ZERO, all, lanes};

/// The coordinates that this many jets take.
pub(crate) const fn dimensions(jets: usize) -> usize {
    if jets == 2 { 0 } else { 2 + 4 * (jets - 3) }
}

/// Sets `jets` to `count` jets at the coordinates `u`, and gives the density of dφₙ/n! there.
#[inline(always)]
pub(crate) fn generate(count: usize, u: &[Pack], jets: &mut Partons) -> Pack {
    if count == 2 {
        jets.count = 2;
        jets.momenta[0] = [all(0.5), ZERO, ZERO, all(0.5)];
        jets.momenta[1] = [all(0.5), ZERO, ZERO, all(-0.5)];
        jets.set(0, 1, ONE);
        return all(0.5);
    }
    let mut density = three(u[0], u[1], jets);
    for fewer in 3..count {
        density = density * one_more(&u[dimensions(fewer)..], jets);
    }
    density
}

/// Three jets in the order of their energies. The first coordinate sets their thrust, so that the
/// edges of its bins lie along the axes of the cube.
#[inline(always)]
fn three(first: Pack, second: Pack, jets: &mut Partons) -> Pack {
    // Far below any cut, events are still measured, and so must keep their digits.
    let first = first.max(all(2e-5));
    let cube = first * first * first;
    let least = cube * first * all(1.0 / 3.0);
    let energy = all(0.5) * (ONE - least);
    let (low, high) = (least.sqrt().sqrt(), energy.sqrt().sqrt());
    let root = low + second * (high - low);
    let middle = root.raised(4);
    let most = ONE - least - middle;
    let (next, last) = (all(0.5) * (ONE - middle), all(0.5) * (least + middle));
    let scale = all(0.5) / energy;
    let across = (least * middle * most).sqrt() * scale;
    jets.count = 3;
    jets.momenta[0] = [energy, ZERO, ZERO, energy];
    jets.momenta[1] = [next, across, ZERO, next - most * scale];
    jets.momenta[2] = [last, -across, ZERO, last - middle * scale];
    jets.set(0, 1, most);
    jets.set(0, 2, middle);
    jets.set(1, 2, least);
    all(16.0 / 3.0) * cube * root.raised(3) * (high - low)
}

/// Adds a jet as an emission from any pair. The sectors' weights make the pairs add up to one.
fn one_more(u: &[Pack], jets: &mut Partons) -> Pack {
    let (count, mut parents) = (jets.count, jets.clone());
    let pairs = count * (count - 1);
    for n in 0..WIDTH {
        let choice = ((u[0].0[n] * pairs as f64) as usize).min(pairs - 1);
        let mut order: Vec<_> = (0..count).collect();
        order.swap(0, choice / (count - 1));
        order.swap(1, 1 + choice % (count - 1));
        for (p, &from) in order.iter().enumerate() {
            (0..4).for_each(|mu| parents.momenta[p][mu].0[n] = jets.momenta[from][mu].0[n]);
            (0..count).for_each(|q| parents.s[p][q].0[n] = jets.s[from][order[q]].0[n]);
        }
    }
    let (sigma, v) = (u[1].raised(2), all(0.5) * u[2].raised(3));
    let [cosine, sine] = lanes!(n => (2.0 * u[3].0[n]).fract()).half_turn();
    let sign = u[3].if_below(all(0.5), ONE, -ONE);
    let antenna = Antenna::new(&parents, [0, 1]);
    antenna.emit(&Splitting::new(sigma, v, Recoil::COLLINEAR), [sign * cosine, sign * sine], jets);
    let measure = antenna.mass_squared() * sigma * all(3.0 * pairs as f64) * u[1] * u[2] * u[2];
    measure * jets.sector_weight([0, 1], Sectors::Smooth(2))
}
