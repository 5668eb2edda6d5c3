//! What is known of a value: whether it is ground, and which function or instance it is.

use haldi_core::{ConId, FunId};

/// A function or an instance that is made of more of them is no longer followed.
const MOST_PARTS: usize = 24;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// There is no value.
    Nothing,
    /// Unless it `hides_code`, any function or instance in it was given by the goal.
    Data {
        is_ground: bool,
        hides_code: bool,
    },
    Code(Code, Vec<Shape>),
}

/// A function that lacks arguments, or an instance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Code {
    Function(FunId),
    Constructor(ConId),
    Dictionary(ConId),
}

impl Shape {
    pub(crate) const GROUND: Shape = Shape::Data { is_ground: true, hides_code: false };
    pub(crate) const OPEN: Shape = Shape::Data { is_ground: false, hides_code: false };

    pub(crate) fn code(code: Code, parts: Vec<Shape>) -> Shape {
        let shape = Shape::Code(code, parts);
        if shape.parts() > MOST_PARTS { Shape::containing([&shape]) } else { shape }
    }

    /// Of data that is made of these.
    pub(crate) fn containing<'a>(parts: impl IntoIterator<Item = &'a Shape>) -> Shape {
        let (is_ground, hides_code) =
            parts.into_iter().fold((true, false), |(ground, code), it| {
                (ground && it.is_ground(), code || it.has_code())
            });
        Shape::Data { is_ground, hides_code }
    }

    fn parts(&self) -> usize {
        match self {
            Shape::Code(_, parts) => 1 + parts.iter().map(Shape::parts).sum::<usize>(),
            _ => 1,
        }
    }

    pub(crate) fn is_ground(&self) -> bool {
        match self {
            Shape::Nothing => true,
            Shape::Data { is_ground, .. } => *is_ground,
            Shape::Code(_, parts) => parts.iter().all(Shape::is_ground),
        }
    }

    pub(crate) fn has_code(&self) -> bool {
        matches!(self, Shape::Code(..) | Shape::Data { hides_code: true, .. })
    }

    /// Of a value that has either shape.
    pub(crate) fn join(&self, other: &Shape) -> Shape {
        match (self, other) {
            (Shape::Nothing, shape) | (shape, Shape::Nothing) => shape.clone(),
            (Shape::Code(a, left), Shape::Code(b, right))
                if a == b && left.len() == right.len() =>
            {
                Shape::code(*a, left.iter().zip(right).map(|(a, b)| a.join(b)).collect())
            }
            _ => Shape::containing([self, other]),
        }
    }
}
