//! The geometry of pictures. The unit is the length of a propagator, and y points up.

use itertools::Itertools;

use crate::picture::Leg;
use crate::{Line, Picture};

pub(crate) type Position = [f64; 2];

pub(crate) const FONT_SIZE: f64 = 0.42;
/// An upper bound on the mean width of a character.
const CHARACTER_WIDTH: f64 = 0.62 * FONT_SIZE;
const LEG_LENGTH: f64 = 0.62;
const TIP_LENGTH: f64 = 0.8;
/// From the end of a stroke to the middle of a label of one character.
const LABEL_GAP: f64 = 0.33;
const MARGIN: f64 = 0.35;
const COSINE: f64 = 0.866_025_403_784_438_6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pen {
    Propagator,
    Parton,
    Leg { is_massive: bool, is_central: bool },
}

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Stroke(Position, Position, Pen),
    Vertex(Position),
    /// Text around its middle. It has only digits, punctuation and the letters i, j, k.
    Text(Position, String),
}

#[derive(Debug, Default)]
pub(crate) struct Scene {
    pub(crate) marks: Vec<Mark>,
}

fn along(from: Position, direction: Position, length: f64) -> Position {
    [from[0] + direction[0] * length, from[1] + direction[1] * length]
}

fn half_width(text: &str) -> f64 {
    // A plus sign is wider than a digit.
    (text.len() as f64 + 0.4 * text.matches('+').count() as f64) * CHARACTER_WIDTH / 2.0
}

impl Mark {
    /// The lower left and upper right corners.
    fn corners(&self) -> [Position; 2] {
        match self {
            Self::Stroke([x0, y0], [x1, y1], _) => {
                [[x0.min(*x1), y0.min(*y1)], [x0.max(*x1), y0.max(*y1)]]
            }
            Self::Vertex(at) => [*at, *at],
            Self::Text(at, text) => {
                [-1.0, 1.0].map(|sign| along(*at, [half_width(text), FONT_SIZE / 2.0], sign))
            }
        }
    }

    fn moved(self, by: Position) -> Self {
        let shift = |at| along(at, by, 1.0);
        match self {
            Self::Stroke(from, to, pen) => Self::Stroke(shift(from), shift(to), pen),
            Self::Vertex(at) => Self::Vertex(shift(at)),
            Self::Text(at, text) => Self::Text(shift(at), text),
        }
    }
}

impl Scene {
    /// Pictures in rows, each above its notation.
    pub(crate) fn sheet(pictures: &[Picture]) -> Self {
        let columns = pictures.len().isqrt().max(1);
        let scenes: Vec<_> = pictures.iter().map(Self::single).collect();
        let width = |scene: &Self| scene.corners()[1][0] - scene.corners()[0][0];
        let column_width =
            |column| scenes[column..].iter().step_by(columns).map(width).fold(0.0, f64::max);
        let widths: Vec<_> = (0..columns.min(scenes.len())).map(column_width).collect();
        let (mut marks, mut top) = (Vec::new(), 0.0);
        for (row, pictures) in scenes.chunks(columns).zip(pictures.chunks(columns)) {
            let heights = row.iter().map(|scene| scene.corners()[1][1] - scene.corners()[0][1]);
            let (bottom, mut left) = (top - heights.fold(0.0, f64::max), 0.0);
            for ((scene, picture), width) in row.iter().zip(pictures).zip(&widths) {
                let ([low, high], middle) = (scene.corners(), left + width / 2.0);
                let shift = [middle - (low[0] + high[0]) / 2.0, bottom - low[1]];
                marks.extend(scene.marks.iter().map(|mark| mark.clone().moved(shift)));
                marks.push(Mark::Text([middle, bottom - 0.2], picture.skeleton().to_string()));
                left += width + MARGIN;
            }
            top = bottom - 0.8;
        }
        Self { marks }
    }

    /// The lower left and upper right corners, with a margin.
    pub(crate) fn corners(&self) -> [Position; 2] {
        let union = |[low, high]: [Position; 2], [from, to]: [Position; 2]| {
            [[low[0].min(from[0]), low[1].min(from[1])], [high[0].max(to[0]), high[1].max(to[1])]]
        };
        let [low, high] = self.marks.iter().map(Mark::corners).reduce(union).unwrap_or_default();
        [along(low, [1.0, 1.0], -MARGIN), along(high, [1.0, 1.0], MARGIN)]
    }

    /// The legs of i and k point upwards, which leaves the space below to the central leg.
    fn single(picture: &Picture) -> Self {
        let mut scene = Self::default();
        let directions = [
            ([0.0, 1.0], [1.0, 0.0]),
            ([-COSINE, -0.5], [-0.5, COSINE]),
            ([COSINE, -0.5], [0.5, COSINE]),
        ];
        for (line, (outwards, sideways)) in Line::ALL.into_iter().zip(directions) {
            let legs = &picture.lines[line as usize];
            let mut vertex = [0.0, 0.0];
            for leg in legs.iter().rev() {
                let next = along(vertex, outwards, 1.0);
                scene.marks.push(Mark::Stroke(vertex, next, Pen::Propagator));
                scene.leg(next, sideways, LEG_LENGTH, leg, false);
                vertex = next;
            }
            let tip = along(vertex, outwards, TIP_LENGTH);
            scene.marks.push(Mark::Stroke(vertex, tip, Pen::Parton));
            scene.marks.push(Mark::Text(along(tip, outwards, LABEL_GAP), line.to_string()));
        }
        if let Some(leg) = &picture.centre {
            // A wide label must hang low enough to clear the lines of i and k.
            let length = TIP_LENGTH.max(0.6 * half_width(&label(leg)) + 0.3);
            scene.leg([0.0, 0.0], [0.0, -1.0], length, leg, true);
        } else {
            scene.marks.push(Mark::Vertex([0.0, 0.0]));
        }
        scene.marks.sort_by_key(|mark| !matches!(mark, Mark::Stroke(..)));
        scene
    }

    fn leg(&mut self, at: Position, direction: Position, length: f64, leg: &Leg, is_central: bool) {
        let end = along(at, direction, length);
        let pen = Pen::Leg { is_massive: leg.is_massive, is_central };
        self.marks.extend([Mark::Stroke(at, end, pen), Mark::Vertex(at)]);
        let (text, mut middle) = (label(leg), along(end, direction, LABEL_GAP));
        if !is_central {
            // A long label grows away from the picture.
            middle[0] += direction[0].signum() * (half_width(&text) - half_width("1"));
        }
        self.marks.extend((!text.is_empty()).then_some(Mark::Text(middle, text)));
    }
}

fn label(leg: &Leg) -> String {
    leg.numbers.iter().join("+")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{LineDenominator, Skeleton, Triskelion};

    fn assert_labels_are_clear(scene: &Scene) {
        for (index, mark) in scene.marks.iter().enumerate() {
            let Mark::Text(..) = mark else { continue };
            let [low, high] = mark.corners();
            let meets = |[from, to]: [Position; 2]| {
                (0..2).all(|axis| from[axis] <= high[axis] && low[axis] <= to[axis])
            };
            for (_, other) in scene.marks.iter().enumerate().filter(|other| other.0 != index) {
                let touches = match *other {
                    Mark::Stroke(from, to, _) => (0..=20).any(|step| {
                        meets([along(from, along(to, from, -1.0), f64::from(step) / 20.0); 2])
                    }),
                    _ => meets(other.corners()),
                };
                assert!(!touches, "{mark:?} overlaps {other:?}");
            }
        }
    }

    #[test]
    fn no_label_touches_anything() {
        for size in [0, 4, 5, 12] {
            let with_centre = |skeleton| Triskelion::with_skeleton(skeleton).nth(1).unwrap();
            let all = Skeleton::all_with_mirrors(size).into_iter().map(with_centre);
            let pictures: Vec<_> = all.map(|triskelion| Picture::from(&triskelion)).collect();
            assert_labels_are_clear(&Scene::sheet(&pictures));
        }
        let bundles = Line::ALL.into_iter().zip([1, 13, 25]).flat_map(|(line, first)| {
            [3, 7, 11].map(|more| LineDenominator { line, legs: (first..=first + more).collect() })
        });
        let picture = Picture::pinched(&bundles.collect::<Vec<_>>(), Some(45)).unwrap();
        assert_labels_are_clear(&Scene::sheet(&[picture]));
    }
}
