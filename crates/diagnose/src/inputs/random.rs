//! Random arguments, from a fixed seed.
//!
//! Each set of arguments draws its scalars in one manner, because faults hide behind coincidences
//! that uniform values rarely have: repeated elements, ordered ones, and the program's own bounds.

use haldi_semantics::hir::Literal;
use haldi_testing::{ARGUMENTS, Alternative, Datum, Shape, ShapeId, Space};
use itertools::Itertools;

const SEED: u64 = 0x6861_6c64;

/// In constructors with fields, along the recursion of an argument's type.
const LARGEST_SIZE: usize = 12;
const LEAST_CEILING: usize = 3;

/// After this many cheap arguments, larger ones are tried again.
const PATIENCE: usize = 25;

#[derive(Clone, Copy)]
enum Manner {
    /// Few values, so that many are equal.
    Narrow,
    Signed,
    Natural,
    Wide,
    /// Rising from left to right within each argument, as in sorted lists and search trees.
    Rising {
        least_step: i64,
    },
    /// At and next to the literals of the program.
    Borders,
}

const MANNERS: [Manner; 8] = [
    Manner::Narrow,
    Manner::Signed,
    Manner::Natural,
    Manner::Wide,
    Manner::Rising { least_step: 0 },
    Manner::Rising { least_step: 1 },
    Manner::Borders,
    Manner::Natural,
];

pub(super) struct Random {
    rng: fastrand::Rng,
    /// For each shape, the depth of its flattest value. Some have no value.
    depths: Vec<Option<usize>>,
    integers: Vec<i64>,
    characters: Vec<char>,
    ceiling: usize,
    cheap_in_a_row: usize,
    size: usize,
    manner: Manner,
    latest: i64,
}

impl Random {
    pub(super) fn new<'a>(space: &Space, literals: impl Iterator<Item = &'a Literal>) -> Random {
        let (mut integers, mut characters) = (vec![0], vec!['a', 'b']);
        for literal in literals {
            match literal {
                Literal::Int(value) => integers.extend(i32::try_from(value).map(i64::from)),
                Literal::Char(value) => characters.push(*value),
                Literal::String(text) => characters.extend(text.chars().take(4)),
                Literal::Float(value) => integers.push(i64::from(*value as i32)),
            }
        }
        Random {
            rng: fastrand::Rng::with_seed(SEED),
            depths: least_depths(space.shapes()),
            integers: integers.into_iter().unique().collect(),
            characters: characters.into_iter().unique().collect(),
            ceiling: LARGEST_SIZE,
            cheap_in_a_row: 0,
            size: 0,
            manner: Manner::Narrow,
            latest: 0,
        }
    }

    pub(super) fn adapt(&mut self, were_costly: bool) {
        self.cheap_in_a_row = if were_costly { 0 } else { self.cheap_in_a_row + 1 };
        if were_costly {
            self.ceiling = self.size.saturating_sub(1).clamp(LEAST_CEILING, LARGEST_SIZE - 1);
        } else if self.cheap_in_a_row.is_multiple_of(PATIENCE) {
            self.ceiling = LARGEST_SIZE.min(self.ceiling + 1);
        }
    }

    /// `repeats` says how many arguments in a row were not new. A type with few values of each size,
    /// such as the Peano numbers, then gets larger ones.
    pub(super) fn arguments(&mut self, space: &Space, repeats: usize) -> Option<Vec<Datum>> {
        self.depths[ARGUMENTS]?;
        let Shape::Data(tuple) = &space.shapes()[ARGUMENTS] else { return None };
        self.manner = MANNERS[self.rng.usize(..MANNERS.len())];
        let stretch =
            if self.ceiling == LARGEST_SIZE { repeats.saturating_sub(PATIENCE) } else { 0 };
        self.size = self.rng.usize(2..=self.ceiling + stretch);
        let argument = |&shape: &ShapeId| {
            self.latest = self.rng.i64(-2..=4);
            let size = if self.rng.bool() { self.size } else { self.rng.usize(..=self.size) };
            self.value(space.shapes(), shape, size)
        };
        Some(tuple[0].fields.iter().map(argument).collect())
    }

    fn value(&mut self, shapes: &[Shape], shape: ShapeId, size: usize) -> Datum {
        match &shapes[shape] {
            Shape::Int => Datum::Int(self.integer()),
            Shape::Float => Datum::Halves(self.integer() * self.rng.i64(1..=2)),
            Shape::Char => Datum::Char(self.character()),
            Shape::Listed(values) => Datum::Written(values[self.rng.usize(..values.len())].clone()),
            Shape::Data(alternatives) => {
                let Alternative { form, fields } = self.alternative(shape, alternatives, size);
                let recursive = fields.iter().filter(|&&field| field == shape).count();
                let mut shares = self.shares(size.saturating_sub(1), recursive).into_iter();
                let field = |&field: &ShapeId| {
                    let share = match (field == shape, recursive) {
                        (true, _) => shares.next().unwrap_or(0),
                        (false, 0) => self.rng.usize(size / 2..=size).saturating_sub(1),
                        (false, _) => self.rng.usize(..=size.min(3)),
                    };
                    self.value(shapes, field, share)
                };
                Datum::Data(form.clone(), fields.iter().map(field).collect())
            }
        }
    }

    /// One that recurs while there is size left, and otherwise one that leads to an end.
    fn alternative<'s>(
        &mut self,
        shape: ShapeId,
        all: &'s [Alternative],
        size: usize,
    ) -> &'s Alternative {
        let possible = all.iter().filter(|it| depth_of(it, &self.depths).is_some()).collect_vec();
        let is_wanted = |it: &&Alternative| match size {
            0 => depth_of(it, &self.depths) == self.depths[shape],
            _ => it.fields.contains(&shape),
        };
        let wanted = possible.iter().copied().filter(is_wanted).collect_vec();
        let choices = if wanted.is_empty() { possible } else { wanted };
        choices[self.rng.usize(..choices.len())]
    }

    fn shares(&mut self, size: usize, parts: usize) -> Vec<usize> {
        let cuts = (1..parts).map(|_| self.rng.usize(..=size)).chain([0, size]).sorted();
        cuts.tuple_windows().map(|(from, to)| to - from).collect()
    }

    fn integer(&mut self) -> i64 {
        let size = self.size as i64;
        match self.manner {
            Manner::Narrow => self.rng.i64(0..=2),
            Manner::Signed => self.rng.i64(-size..=size),
            Manner::Natural => self.rng.i64(0..=size + 2),
            Manner::Wide => self.rng.i64(-size * size / 4..=size * size),
            Manner::Rising { least_step } => {
                self.latest += self.rng.i64(least_step..=2);
                self.latest
            }
            Manner::Borders => {
                let border = self.integers[self.rng.usize(..self.integers.len())];
                border * [1, 1, 1, 2, 3, -1][self.rng.usize(..6)] + self.rng.i64(-1..=1)
            }
        }
    }

    fn character(&mut self) -> char {
        match self.manner {
            Manner::Wide => self.rng.char(' '..='~'),
            Manner::Signed => self.rng.choice("ab AZz09.".chars().collect_vec()).unwrap_or('a'),
            Manner::Narrow | Manner::Rising { .. } => {
                char::from(b'a' + self.integer().rem_euclid(26) as u8)
            }
            // The first two are not the program's own.
            Manner::Borders if self.characters.len() > 3 => {
                self.characters[self.rng.usize(2..self.characters.len())]
            }
            Manner::Natural | Manner::Borders => {
                self.characters[self.rng.usize(..self.characters.len())]
            }
        }
    }
}

fn depth_of(alternative: &Alternative, depths: &[Option<usize>]) -> Option<usize> {
    alternative
        .fields
        .iter()
        .try_fold(1, |depth: usize, &field| Some(depth.max(depths[field]? + 1)))
}

fn least_depths(shapes: &[Shape]) -> Vec<Option<usize>> {
    let mut depths = vec![None; shapes.len()];
    loop {
        let depth = |shape: &Shape| match shape {
            Shape::Data(alternatives) => {
                alternatives.iter().filter_map(|it| depth_of(it, &depths)).min()
            }
            Shape::Listed(values) if values.is_empty() => None,
            _ => Some(0),
        };
        let next = shapes.iter().map(depth).collect_vec();
        if next == depths {
            return depths;
        }
        depths = next;
    }
}
