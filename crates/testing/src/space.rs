//! The values of types as Curry text, counted and numbered by size.
//!
//! Numbering lets a test take all small values and a sample of the large ones, without building
//! the others. The idea is that of Duregård, Jansson and Wang's Feat.
//!
//! **Invariant:** a count may saturate, but every index below it names a value of its own.

use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The likeliest to matter come first.
const CHARACTERS: &str = "ab A0\n.cZ9-_\"\\'\t,/<&%(z)é+:=>?[]{}#*λ";

pub(crate) type ShapeId = usize;

pub(crate) enum Shape {
    Int,
    Float,
    Char,
    /// The values of a user's generator, in its order.
    Listed(Vec<String>),
    Data(Vec<Alternative>),
}

pub(crate) struct Alternative {
    pub(crate) form: Form,
    pub(crate) fields: Vec<ShapeId>,
}

pub(crate) enum Form {
    /// A name applied to the fields.
    Prefix(String),
    Tuple,
    ListCons,
    StringCons,
}

pub(crate) struct Space {
    shapes: Vec<Shape>,
    /// By shape, alternative, first field still to fill, and size.
    counts: FxHashMap<(ShapeId, usize, usize, u32), u64>,
}

impl Space {
    pub(crate) fn new(shapes: Vec<Shape>) -> Space {
        Space { shapes, counts: FxHashMap::default() }
    }

    /// How many values have exactly this size.
    pub(crate) fn count(&mut self, shape: ShapeId, size: u32) -> u64 {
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
    pub(crate) fn value(&mut self, shape: ShapeId, size: u32, index: u64) -> String {
        let rank = first_rank(size).saturating_add(index);
        match &self.shapes[shape] {
            Shape::Int => signed(rank).to_string(),
            Shape::Float => format!("{:?}", signed(rank) as f64 / 2.0),
            Shape::Char => match CHARACTERS.chars().nth(rank as usize).unwrap_or_default() {
                plain @ ('é' | 'λ') => format!("'{plain}'"),
                other => format!("'{}'", other.escape_default()),
            },
            Shape::Listed(values) => values[rank as usize].clone(),
            Shape::Data(_) => {
                let (at, fields) = self.fields(shape, size, index);
                self.alternative(shape, at).form.write(&fields)
            }
        }
    }

    /// The alternative and the fields of a value of a data shape.
    pub(crate) fn fields(&mut self, shape: ShapeId, size: u32, index: u64) -> (usize, Vec<String>) {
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

impl Form {
    /// A tuple is free, since no type recurs through tuples alone.
    fn size(&self) -> u32 {
        u32::from(!matches!(self, Form::Tuple))
    }

    fn write(&self, fields: &[String]) -> String {
        match (self, fields) {
            (Form::Prefix(name), _) => application(name, fields),
            (Form::ListCons, [head, tail]) if tail == "[]" => format!("[{head}]"),
            (Form::ListCons, [head, tail]) => format!("[{head},{}", &tail[1..]),
            (Form::StringCons, [head, tail]) => {
                format!("\"{}{}", &head[1..head.len() - 1], &tail[1..])
            }
            _ => format!("({})", fields.join(",")),
        }
    }
}

pub(crate) fn application(function: &str, arguments: &[String]) -> String {
    std::iter::once(function.to_owned()).chain(arguments.iter().map(|it| argument(it))).join(" ")
}

pub(crate) fn argument(text: &str) -> String {
    if is_atom(text) { text.to_owned() } else { format!("({text})") }
}

/// Whether a value can be an argument as it is. A no is always safe.
fn is_atom(text: &str) -> bool {
    let is_word = || text.chars().all(|c| c.is_alphanumeric() || "._'".contains(c));
    let closes_at_the_end = || {
        let mut depth = 0;
        let mut closings = text.char_indices().filter(|&(_, c)| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            depth == 0
        });
        closings.next().is_some_and(|(at, _)| at + 1 == text.len())
    };
    let is_literal = text.starts_with(['"', '\'']) && text.ends_with(['"', '\'']);
    is_word() || is_literal || closes_at_the_end()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lists_of(element: Shape, nil: &str, cons: Form) -> Space {
        let nil = Alternative { form: Form::Prefix(nil.into()), fields: vec![] };
        Space::new(vec![
            Shape::Data(vec![nil, Alternative { form: cons, fields: vec![1, 0] }]),
            element,
        ])
    }

    fn values(space: &mut Space, size: u32) -> Vec<String> {
        (0..space.count(0, size)).map(|index| space.value(0, size, index)).collect()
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
