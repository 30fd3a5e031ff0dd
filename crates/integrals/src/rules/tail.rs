//! The error of a rule, from the last coefficients of its interpolant.

/// How many coefficients are looked at: three pairs, as one alone may vanish by symmetry.
pub(crate) const NULLS: usize = 6;

/// How the coefficients that a rule does not see enter its error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tail {
    /// How many null rules there are, in three groups, the highest degrees first.
    pub(crate) nulls: usize,
    /// By order, the weight of the first coefficients beyond the interpolant.
    pub(crate) near: Vec<f64>,
    /// The order at which the rule is Gaussian, and so exact to twice the degree.
    pub(crate) gaussian: Option<usize>,
    /// The nodes of a rule whose last coefficients the null rules give.
    pub(crate) nodes: usize,
    /// By how many groups the fall is then extrapolated. A quarter of the nodes is right for
    /// coefficients that fall as a power, and generous for those that fall exponentially.
    pub(crate) steps: i32,
    /// Whether the integrand may have kinks, where only a fast fall can be trusted to go on.
    pub(crate) has_kinks: bool,
}

impl Tail {
    /// At n nodes the coefficient n + k looks like minus the coefficient n − k. So the last ones
    /// seem small, and seem to fall by 7/11 from pair to pair even if they do not fall at all.
    /// This gives the size and the fall that lie behind those that are seen.
    #[inline(always)]
    fn unaliased(&self, size: f64, fall: f64) -> (f64, f64) {
        let fall = (fall * (1.0 + (fall / 0.68).powi(6))).min(1.0);
        (size / (1.0 - fall * fall.sqrt()).max(6.0 / self.nodes as f64), fall)
    }

    /// Adds the error of each order to `errors`. Null rule k has the orders
    /// `sums[k * errors.len()..]`.
    #[inline(always)]
    pub(crate) fn add_errors(&self, sums: &[f64], errors: &mut [f64]) {
        let (length, group) = (errors.len(), self.nulls / 3);
        for order in 0..length {
            let mut sizes = [0.0_f64; 3];
            for (at, size) in sizes.iter_mut().enumerate() {
                for null in at * group..(at + 1) * group {
                    *size += sums[null * length + order].abs();
                }
            }
            let [last, before, first] = sizes;
            let fall = (last / before).max(before / first).min(1.0);
            let size = last.max(before * fall);
            let (near, far) = if self.has_kinks {
                let trusted = (fall / KINK_FALL).min(1.0);
                (size * trusted * KINK_NEAR, size * trusted * trusted * KINK_FAR)
            } else {
                let (size, fall) = self.unaliased(size, fall);
                (size * fall.sqrt(), size * fall.powi(self.steps))
            };
            for (error, weight) in errors[order..].iter_mut().zip(&self.near) {
                *error += near * weight;
            }
            if let Some(error) = self.gaussian.and_then(|shift| errors.get_mut(order + shift)) {
                *error += far;
            }
        }
    }
}

/// Coefficients that fall more slowly than this, from pair to pair, may be those of a kink.
const KINK_FALL: f64 = 0.25;
/// The error at a kink, in units of the last pair of coefficients.
const KINK_NEAR: f64 = 0.5;
const KINK_FAR: f64 = 0.15;
