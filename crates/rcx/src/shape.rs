//! Which values a variable can hold. Shapes take the place of types, which core does not have.
//!
//! They say more than types: a function is the set of partial applications that it can be, and
//! what can only be one thing, as every dictionary can, takes no memory.

use std::rc::Rc;

use haldi_core::ConId;
use itertools::{EitherOrBoth, Itertools};

use crate::{Ending, catalog::CodeId};

/// A shape that outgrows these is taken to be growing without end.
const MOST_VARIANTS: usize = 1000;
const MOST_NESTED_TAGS: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Head {
    /// A word, and its value if that is known.
    Scalar(Scalar, Option<i16>),
    Constructor(ConId),
    /// Its fields are the arguments so far, or the variables that it needs.
    Code(CodeId),
    /// It was evaluated before it was needed, and that went wrong. Only needing it does harm.
    Fault(Ending),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Scalar {
    Int,
    Char,
    /// The list of messages from this index on.
    Mailbox,
}

impl Head {
    /// What tells it from the other variants of a shape.
    pub(crate) fn class(self) -> Head {
        match self {
            Head::Scalar(scalar, _) => Head::Scalar(scalar, None),
            _ => self,
        }
    }

    pub(crate) fn has_word(self) -> bool {
        matches!(self, Head::Scalar(_, None))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub(crate) head: Head,
    pub(crate) fields: Vec<Shape>,
}

impl Variant {
    pub(crate) fn words(&self) -> usize {
        usize::from(self.head.has_word()) + self.fields.iter().map(Shape::words).sum::<usize>()
    }
}

/// The default has no value at all.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Shape(Rc<ShapeData>);

#[derive(Debug, Default, PartialEq, Eq, Hash)]
struct ShapeData {
    /// In the order of their heads, one of each class.
    variants: Vec<Variant>,
    words: usize,
    size: usize,
    nested_tags: usize,
}

impl Shape {
    pub(crate) fn new(mut variants: Vec<Variant>) -> Shape {
        variants.sort_by_key(|variant| variant.head);
        let tag = usize::from(variants.len() > 1);
        let fields = || variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.0);
        Shape(Rc::new(ShapeData {
            words: tag + variants.iter().map(Variant::words).max().unwrap_or(0),
            size: fields().fold(variants.len(), |size, field| size.saturating_add(field.size)),
            nested_tags: tag + fields().map(|field| field.nested_tags).max().unwrap_or(0),
            variants,
        }))
    }

    pub(crate) fn single(head: Head, fields: Vec<Shape>) -> Shape {
        Shape::new(vec![Variant { head, fields }])
    }

    pub(crate) fn variants(&self) -> &[Variant] {
        &self.0.variants
    }

    pub(crate) fn variant(&self, head: Head) -> Option<&Variant> {
        self.variants().iter().find(|variant| variant.head.class() == head.class())
    }

    pub(crate) fn words(&self) -> usize {
        self.0.words
    }

    pub(crate) fn is_tagged(&self) -> bool {
        self.variants().len() > 1
    }

    /// Whether it is a tag and nothing else.
    pub(crate) fn is_enumeration(&self) -> bool {
        self.is_tagged() && self.words() == 1
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.0.size <= MOST_VARIANTS && self.0.nested_tags <= MOST_NESTED_TAGS
    }

    /// Whether any variant at any depth has such a head.
    pub(crate) fn contains(&self, is_it: &impl Fn(Head) -> bool) -> bool {
        (self.variants().iter())
            .any(|it| is_it(it.head) || it.fields.iter().any(|field| field.contains(is_it)))
    }

    /// The smallest shape with the values of both.
    pub(crate) fn join(&self, other: &Shape) -> Shape {
        let pairs = (self.variants().iter())
            .merge_join_by(other.variants(), |a, b| a.head.class().cmp(&b.head.class()));
        let variant = |pair: EitherOrBoth<&Variant>| match pair {
            EitherOrBoth::Left(only) | EitherOrBoth::Right(only) => only.clone(),
            EitherOrBoth::Both(a, b) => Variant {
                head: if a.head == b.head { a.head } else { a.head.class() },
                fields: a.fields.iter().zip(&b.fields).map(|(a, b)| a.join(b)).collect(),
            },
        };
        Shape::new(pairs.map(variant).collect())
    }

    /// Only the variants that `keeps` holds for, at every depth.
    pub(crate) fn filtered(&self, keeps: &impl Fn(Head) -> bool) -> Shape {
        let kept = self.variants().iter().filter(|it| keeps(it.head)).map(|it| Variant {
            head: it.head.class(),
            fields: it.fields.iter().map(|field| field.filtered(keeps)).collect(),
        });
        Shape::new(kept.collect())
    }
}
