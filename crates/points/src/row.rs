//! One row of a table of momenta.

use num_traits::{ToPrimitive, Zero};
use triskelia_field::Rational;

use super::cells::{leg_number, same_row};
use super::number::{Digits, Number, half_unit};

/// A named momentum, as it is written.
pub struct Row<'a> {
    /// The first word of the row.
    pub place: &'a str,
    /// As written, but a leg's number has no leading zeros.
    pub name: String,
    /// E, px, py, pz, and perhaps μ, each with the word that it was read from.
    pub numbers: Vec<(&'a str, Number)>,
    /// The particle's code in the numbering of the Particle Data Group.
    pub code: Option<i32>,
    /// What a column of masses says.
    pub mass: Option<f64>,
    /// Whether it is four numbers under no header.
    pub(super) is_bare: bool,
}

impl Row<'_> {
    /// Whether the row has this name, in any letter case. `1` and `p1` are the same name.
    pub fn is(&self, name: &str) -> bool {
        same_row(&self.name, name)
    }

    /// The number in a name such as `1` or `p1`.
    pub fn leg(&self) -> Option<u32> {
        leg_number(&self.name)
    }

    /// Half a unit in the last place of the largest decimal, had it been printed in `format`.
    pub fn rounding(&self, format: Digits) -> Rational {
        let places = self.decimals().map(|own| own.last + own.significant - format.significant);
        half_unit(places.fold(format.last, i32::max))
    }

    /// E, px, py and pz, to the nearest `f64`.
    pub fn floats(&self) -> [f64; 4] {
        std::array::from_fn(|axis| self.numbers[axis].1.value.to_f64().unwrap_or(f64::NAN))
    }

    /// Turns an incoming momentum into an outgoing one.
    pub fn reverse(&mut self) {
        for (_, number) in &mut self.numbers {
            number.value = -std::mem::take(&mut number.value);
        }
    }

    fn decimals(&self) -> impl Iterator<Item = Digits> {
        let numbers = self.numbers.iter().map(|(_, number)| number);
        numbers.filter(|number| !number.value.is_zero()).filter_map(|number| number.digits)
    }
}

/// The most digits and the finest last place among the decimals, if there are any. Programs drop
/// trailing zeros, so a short decimal among long ones is as good as they are.
pub fn format<'t, 'a: 't>(rows: impl Iterator<Item = &'t Row<'a>>) -> Option<Digits> {
    rows.flat_map(Row::decimals).reduce(|one, other| Digits {
        significant: one.significant.max(other.significant),
        last: one.last.min(other.last),
    })
}
