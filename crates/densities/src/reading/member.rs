//! The file of one member, in the format `lhagrid1`.
//!
//! After a header come subgrids, and a line `---` ends each of these. A subgrid has a line of x, a
//! line of Q and a line of flavours, and then a line of densities for each x and each Q in turn.

use super::info::{File, Keys};
use crate::axis::Axis;
use crate::grid::WIDTH;
use crate::{DensityError, FLAVOURS, GLUON};

const SEPARATOR: &str = "---";

pub(super) struct Member<'a> {
    pub(super) header: Keys<'a>,
    pub(super) x: Axis,
    pub(super) q: Axis,
    /// Laid out as the values of a table.
    pub(super) values: Vec<f64>,
    /// Which flavours it has.
    pub(super) present: [bool; FLAVOURS],
    /// The PDG codes of what else it has, other than zeros.
    pub(super) others: Vec<i32>,
}

/// The lines that are neither empty nor comments.
struct Rows<'a> {
    file: File<'a>,
    lines: std::str::Lines<'a>,
}

impl<'a> Rows<'a> {
    fn next(&mut self) -> Option<&'a str> {
        self.lines.by_ref().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))
    }

    fn expect(&mut self, what: &str) -> Result<&'a str, DensityError> {
        let file = self.file;
        self.next()
            .ok_or_else(|| file.fault_at(file.text.len(), format!("the file ends before {what}")))
    }

    fn numbers(&self, line: &str, numbers: &mut Vec<f64>) -> Result<(), DensityError> {
        numbers.clear();
        for word in line.split_ascii_whitespace() {
            let number = word.parse().ok().filter(|number: &f64| number.abs() <= 1e30);
            let cause = match word {
                SEPARATOR => "the subgrid ends too early",
                _ => "expected a number, of at most 1e30 in size",
            };
            numbers.push(number.ok_or_else(|| self.file.fault(word, cause))?);
        }
        Ok(())
    }

    /// The knots of one subgrid.
    fn knots(&self, line: &str) -> Result<Axis, DensityError> {
        let mut knots = Vec::new();
        self.numbers(line, &mut knots)?;
        if !knots.is_sorted_by(|low, high| low < high) {
            return Err(self.file.fault(line, "the knots must ascend"));
        }
        Axis::new(knots).map_err(|cause| self.file.fault(line, cause))
    }

    /// The PDG codes of the columns, with 0 for the gluon.
    fn flavours(&mut self) -> Result<Vec<i32>, DensityError> {
        let mut codes = Vec::new();
        for word in self.expect("the flavours")?.split_ascii_whitespace() {
            let code = word.parse().ok().map(|code| if code == 21 { 0 } else { code });
            let code = code.filter(|code| !codes.contains(code) && codes.len() < 100);
            codes.push(code.ok_or_else(|| {
                self.file.fault(word, "expected the PDG code of another flavour")
            })?);
        }
        Ok(codes)
    }
}

fn place(code: i32) -> Option<usize> {
    GLUON.checked_add_signed(code as isize).filter(|&place| place < FLAVOURS)
}

impl<'a> Member<'a> {
    /// The most pairs of an x and a Q.
    const MAX_KNOTS: usize = 1 << 20;

    pub(super) fn read(file: File<'a>) -> Result<Self, DensityError> {
        let mut rows = Rows { file, lines: file.text.lines() };
        let end = loop {
            let line = rows.expect("the `---` that ends its header")?;
            if line == SEPARATOR {
                break line.as_ptr().addr() - file.text.as_ptr().addr();
            }
        };
        let header = Keys::read(File { text: &file.text[..end], ..file })?;

        let mut line = rows.expect("its first subgrid")?;
        let x = rows.knots(line)?;
        if x.knots().len() < 4 || x.range()[1] > 1.0 {
            return Err(file.fault(line, "expected four or more knots of x, up to 1"));
        }
        let plane = x.rows() * WIDTH;
        let (mut scales, mut values, mut numbers) = (Vec::new(), vec![0.0; plane], Vec::new());
        let (mut present, mut others) = ([false; FLAVOURS], Vec::new());
        loop {
            line = rows.expect("the knots of Q")?;
            let (q, first) = (rows.knots(line)?, scales.len() + 1);
            if scales.last().is_some_and(|&last| last != q.range()[0]) {
                return Err(
                    file.fault(line, "a subgrid must start at the Q at which the last one ends")
                );
            }
            scales.extend(q.knots());
            if scales.len() * x.knots().len() > Self::MAX_KNOTS {
                return Err(file.fault(line, format!("a grid may have {} knots", Self::MAX_KNOTS)));
            }
            let (codes, count) = (rows.flavours()?, q.knots().len());
            codes.iter().filter_map(|&code| place(code)).for_each(|place| present[place] = true);
            values.resize((first + count) * plane, 0.0);
            for knot in 0..x.knots().len() * count {
                let row = rows.expect("the end of its subgrid")?;
                rows.numbers(row, &mut numbers)?;
                if numbers.len() != codes.len() {
                    return Err(file.fault(row, format!("expected {} densities", codes.len())));
                }
                let start = (first + knot % count) * plane + (1 + knot / count) * WIDTH;
                for (&code, &density) in codes.iter().zip(&numbers) {
                    match place(code) {
                        Some(place) => values[start + place] = density,
                        None if density != 0.0 && !others.contains(&code) => others.push(code),
                        None => {}
                    }
                }
            }
            let last = rows.expect("the `---` that ends its subgrid")?;
            if last != SEPARATOR {
                return Err(file.fault(last, "expected `---`, as each x and Q has had its line"));
            }
            match rows.next() {
                Some(next) if rows.knots(next)? == x => {}
                Some(next) => {
                    return Err(file.fault(next, "every subgrid must have the same knots of x"));
                }
                None => break,
            }
        }
        values.resize(values.len() + plane, 0.0);
        let q = Axis::new(scales).map_err(|cause| file.fault(line, cause))?;
        Ok(Self { header, x, q, values, present, others })
    }
}
