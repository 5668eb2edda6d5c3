//! The values of types, counted and numbered by size.
//!
//! Numbering lets a test take all small values and a sample of the large ones, without building
//! the others. The idea is that of Duregård, Jansson and Wang's Feat.
//!
//! **Invariant:** a count may saturate, but every index below it names a value of its own.

use rustc_hash::FxHashMap;

use crate::datum::{Datum, Form};

/// The likeliest to matter come first.
const CHARACTERS: &str = "ab A0\n.cZ9-_\"\\'\t,/<&%(z)é+:=>?[]{}#*λ";

pub type ShapeId = usize;

pub enum Shape {
    Int,
    Float,
    Char,
    /// The values of a user's generator, in its order.
    Listed(Vec<String>),
    Data(Vec<Alternative>),
}

pub struct Alternative {
    pub form: Form,
    pub fields: Vec<ShapeId>,
}

pub struct Space {
    shapes: Vec<Shape>,
    /// By shape, alternative, first field still to fill, and size.
    counts: FxHashMap<(ShapeId, usize, usize, u32), u64>,
}

impl Space {
    pub(crate) fn new(shapes: Vec<Shape>) -> Space {
        Space { shapes, counts: FxHashMap::default() }
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// How many values have exactly this size.
    pub fn count(&mut self, shape: ShapeId, size: u32) -> u64 {
        let total = match &self.shapes[shape] {
            Shape::Int | Shape::Float => u64::MAX,
            Shape::Char => CHARACTERS.chars().count() as u64,
            Shape::Listed(values) => values.len() as u64,
            Shape::Data(alternatives) => {
                let counts = (0..alternatives.len()).map(|at| self.count_with(shape, at, size));
                return counts.fold(0, u64::saturating_add);
            }
        };
        total.saturating_sub(first_rank(size)).min(size.into())
    }

    /// The value number `index` of this size.
    pub fn value(&mut self, shape: ShapeId, size: u32, index: u64) -> Datum {
        let rank = first_rank(size).saturating_add(index);
        match &self.shapes[shape] {
            Shape::Int => Datum::Int(signed(rank)),
            Shape::Float => Datum::Halves(signed(rank)),
            Shape::Char => Datum::Char(CHARACTERS.chars().nth(rank as usize).unwrap_or_default()),
            Shape::Listed(values) => Datum::Written(values[rank as usize].clone()),
            Shape::Data(_) => {
                let (at, fields) = self.fields(shape, size, index);
                Datum::Data(self.alternative(shape, at).form.clone(), fields)
            }
        }
    }

    /// The alternative and the fields of a value of a data shape.
    pub fn fields(&mut self, shape: ShapeId, size: u32, index: u64) -> (usize, Vec<Datum>) {
        let (at, mut index) = locate(index, 0.., |at| self.count_with(shape, at, size));
        let Alternative { form, fields } = self.alternative(shape, at);
        let mut left = size - form.size();
        let mut values = Vec::new();
        for (position, field) in fields.clone().into_iter().enumerate() {
            let (share, within) = locate(index, 0..=left, |share| {
                self.count_split((shape, at, position), share, left)
            });
            let choices = self.count(field, share);
            values.push(self.value(field, share, within % choices));
            (index, left) = (within / choices, left - share);
        }
        (at, values)
    }

    fn count_with(&mut self, shape: ShapeId, at: usize, size: u32) -> u64 {
        let left = size.checked_sub(self.alternative(shape, at).form.size());
        left.map_or(0, |left| self.count_from((shape, at, 0), left))
    }

    /// The ways to fill the fields from `position` on.
    fn count_from(&mut self, place @ (shape, at, position): Place, size: u32) -> u64 {
        if position == self.alternative(shape, at).fields.len() {
            return u64::from(size == 0);
        }
        if let Some(&count) = self.counts.get(&(shape, at, position, size)) {
            return count;
        }
        let splits = (0..=size).map(|share| self.count_split(place, share, size));
        let count = splits.fold(0, u64::saturating_add);
        self.counts.insert((shape, at, position, size), count);
        count
    }

    /// The same, when the field at `position` gets `share` of the size.
    fn count_split(&mut self, (shape, at, position): Place, share: u32, size: u32) -> u64 {
        match self.count_from((shape, at, position + 1), size - share) {
            0 => 0,
            rest => {
                rest.saturating_mul(self.count(self.alternative(shape, at).fields[position], share))
            }
        }
    }

    fn alternative(&self, shape: ShapeId, at: usize) -> &Alternative {
        match &self.shapes[shape] {
            Shape::Data(alternatives) => &alternatives[at],
            _ => unreachable!("only data has alternatives"),
        }
    }
}

/// A shape, one of its alternatives, and a field of that.
type Place = (ShapeId, usize, usize);

/// The group that `index` falls in when groups are numbered in a row, and the index within it.
fn locate<T: Copy>(
    mut index: u64,
    groups: impl Iterator<Item = T>,
    mut count: impl FnMut(T) -> u64,
) -> (T, u64) {
    for group in groups {
        match index.checked_sub(count(group)) {
            Some(later) => index = later,
            None => return (group, index),
        }
    }
    unreachable!("an index is below the sum of the counts")
}

/// Scalars are ranked, and each size takes one more of them than the size before.
fn first_rank(size: u32) -> u64 {
    u64::from(size * size.saturating_sub(1) / 2)
}

/// 0, 1, -1, 2, -2 and so on.
fn signed(rank: u64) -> i64 {
    let magnitude = rank.div_ceil(2) as i64;
    if rank.is_multiple_of(2) { -magnitude } else { magnitude }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::datum::application;

    fn lists_of(element: Shape, nil: &str, cons: Form) -> Space {
        let nil = Alternative { form: Form::Prefix(nil.into()), fields: vec![] };
        Space::new(vec![
            Shape::Data(vec![nil, Alternative { form: cons, fields: vec![1, 0] }]),
            element,
        ])
    }

    fn values(space: &mut Space, size: u32) -> Vec<String> {
        (0..space.count(0, size)).map(|index| space.value(0, size, index).to_string()).collect()
    }

    #[test]
    fn small_values_come_first() {
        let first = |mut space: Space| (0..=6).flat_map(|size| values(&mut space, size)).join(" ");
        let numbers = first(lists_of(Shape::Int, "[]", Form::ListCons));
        assert_eq!(
            numbers,
            "[] [0] [1] [-1] [0,0] [2] [-2] [3] [0,1] [0,-1] [1,0] [-1,0] [-3] [4] [-4] [5]"
        );
        let strings = first(lists_of(Shape::Char, "\"\"", Form::StringCons));
        assert!(strings.starts_with(r#""" "a" "b" " " "aa" "A" "0" "\n" "ab""#), "{strings}");
    }

    #[test]
    fn every_index_names_another_value() {
        let mut space = lists_of(Shape::Float, "[]", Form::ListCons);
        assert!((0..=14).flat_map(|size| values(&mut space, size)).all_unique());

        assert_eq!(space.count(0, 128), u64::MAX);
        assert!(
            [0, 1, u64::MAX / 2, u64::MAX - 1]
                .map(|at| space.value(0, 128, at))
                .iter()
                .all_unique()
        );
    }

    #[test]
    fn arguments_get_brackets_where_they_need_them() {
        let arguments = ["-1", "S Z", "[S Z]", "(1,2)", "\"a b\"", "(:+) (S Z)", "M.Z"];
        let expected = r#"f (-1) (S Z) [S Z] (1,2) "a b" ((:+) (S Z)) M.Z"#;
        assert_eq!(application("f", &arguments.map(String::from)), expected);
    }
}
