//! Densities where the bicubic sum does not serve: beyond the grid, and in a subgrid of two scales.
//!
//! The continuation is LHAPDF's default. Below the least x and above the largest Q it goes on along
//! the last chord, as a power if both its ends are above 1e-3. Below the least Q the power of Q²
//! goes from that at the edge to 1.

use libm::{exp, log, pow};

use crate::grid::{Grid, Table};

impl Grid {
    /// Sets each of `values` to its column of `table`, at any x and Q.
    #[cold]
    pub(crate) fn anywhere<T: Copy + Into<f64>>(
        &self,
        table: &Table<T>,
        x: f64,
        q: f64,
        values: &mut [f64],
    ) {
        if x > self.x.range()[1] {
            return values.fill(0.0);
        }
        let found = self.continued(table, x, q);
        for ((value, found), &floor) in values.iter_mut().zip(found).zip(&table.floors) {
            *value = if found < floor { floor } else { found };
        }
    }

    fn continued<T: Copy + Into<f64>>(&self, table: &Table<T>, x: f64, q: f64) -> Vec<f64> {
        let (xs, qs) = (self.x.knots(), self.q.knots());
        let between = |one: [f64; 2], other: [f64; 2], rule: &dyn Fn(f64, f64) -> f64| {
            let [one, other] = [one, other].map(|[x, q]| self.continued(table, x, q));
            one.into_iter().zip(other).map(|(one, other)| rule(one, other)).collect()
        };
        if q < qs[0] {
            let share = (q / qs[0]) * (q / qs[0]);
            let near = (qs[0] * 1.01_f64.sqrt()).min(qs[qs.len() - 1]);
            return between([x, qs[0]], [x, near], &|edge, near| {
                let power =
                    if edge.abs() < 1e-5 { 1.0 } else { (100.0 * (near / edge - 1.0)).max(-2.5) };
                edge * pow(share, 1.0 + share * (power - 1.0))
            });
        }
        if x < xs[0] {
            let steps = log(x / xs[0]) / log(xs[1] / xs[0]);
            return between([xs[0], q], [xs[1], q], &|edge, inner| chord(edge, inner, steps));
        }
        if let [.., inner, edge] = *qs
            && q > edge
        {
            let steps = log(q / edge) / log(inner / edge);
            return between([x, edge], [x, inner], &|edge, inner| chord(edge, inner, steps));
        }
        let stencils = self.q.stencil(q, log(q)).and_then(|q| match self.q.is_alone(q.cell) {
            true => Some((self.x.straight(x, log(x))?, q)),
            false => Some((self.x.stencil(x, log(x))?, q)),
        });
        let column = |column| stencils.map_or(f64::NAN, |(x, q)| table.column(column, &x, &q));
        (0..table.width()).map(column).collect()
    }
}

/// The value so many `steps` from the `edge` towards the `inner` knot.
fn chord(edge: f64, inner: f64, steps: f64) -> f64 {
    if edge.min(inner) > 1e-3 {
        edge * exp(steps * log(inner / edge))
    } else {
        edge + steps * (inner - edge)
    }
}
