//! Types at run time, made from the dictionaries of `Data`: which values a variable can have.

use std::sync::Arc;

use haldi_core::{ConId, FieldType, Layout};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::{
    heap::Heap,
    symbols::Symbols,
    word::{Tag, Word},
};

/// A type that nests deeper counts as infinite, as one with polymorphic recursion is.
const DEEPEST_FINITE: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Sort(usize);

impl Sort {
    /// `=:=` has no dictionary.
    pub(super) const UNKNOWN: Sort = Sort(0);

    pub(super) fn to_word(self) -> Word {
        Word::count(self.0 as u64)
    }

    pub(super) fn from_word(word: Word) -> Sort {
        Sort(word.as_count() as usize)
    }
}

#[derive(Debug)]
pub(super) enum Shape {
    Unknown,
    Int,
    Float,
    Char,
    Variants(Vec<(Tag, Vec<Sort>)>),
}

/// It only grows, so a sort means the same in every branch and checkpoint.
#[derive(Default)]
pub(crate) struct Sorts {
    instances: IndexSet<(ConId, Vec<Sort>)>,
    shapes: FxHashMap<Sort, Arc<Shape>>,
    finite: FxHashMap<Sort, bool>,
}

impl Sorts {
    fn intern(&mut self, instance: ConId, context: Vec<Sort>) -> Sort {
        Sort(self.instances.insert_full((instance, context)).0 + 1)
    }

    /// The dictionary must be in normal form.
    pub(super) fn of_dictionary(&mut self, symbols: &Symbols, heap: &Heap, word: Word) -> Sort {
        let word = heap.resolve(word);
        let Some(tag) = heap.tag(word) else { return Sort::UNKNOWN };
        let context = stacker::maybe_grow(64 << 10, 1 << 20, || {
            heap.fields(word).iter().map(|&it| self.of_dictionary(symbols, heap, it)).collect()
        });
        self.intern(symbols.constructor_id(tag), context)
    }

    fn of_fields(&mut self, fields: &[FieldType], context: &[Sort]) -> Vec<Sort> {
        let sort = |field: &FieldType| match field {
            FieldType::Context(index) => *context.get(*index as usize).unwrap_or(&Sort::UNKNOWN),
            FieldType::Instance(instance, arguments) => {
                let arguments =
                    stacker::maybe_grow(64 << 10, 1 << 20, || self.of_fields(arguments, context));
                self.intern(*instance, arguments)
            }
            FieldType::Unknown => Sort::UNKNOWN,
        };
        fields.iter().map(sort).collect()
    }

    pub(super) fn shape(&mut self, symbols: &mut Symbols, sort: Sort) -> Arc<Shape> {
        if let Some(shape) = self.shapes.get(&sort) {
            return shape.clone();
        }
        let instance = sort.0.checked_sub(1).map(|index| self.instances[index].clone());
        let layout =
            instance.and_then(|(id, context)| Some((symbols.program.layout(id)?, context)));
        let shape = match layout {
            None => Shape::Unknown,
            Some((Layout::Int, _)) => Shape::Int,
            Some((Layout::Float, _)) => Shape::Float,
            Some((Layout::Char, _)) => Shape::Char,
            Some((Layout::Constructors(variants), context)) => Shape::Variants(
                (variants.iter())
                    .map(|(id, fields)| (symbols.tag(*id), self.of_fields(fields, &context)))
                    .collect(),
            ),
        };
        self.shapes.entry(sort).or_insert(Arc::new(shape)).clone()
    }

    /// The sort of one field of a constructor.
    pub(super) fn field(&mut self, symbols: &mut Symbols, sort: Sort, tag: Tag, at: usize) -> Sort {
        let Shape::Variants(variants) = &*self.shape(symbols, sort) else { return Sort::UNKNOWN };
        variants.iter().find(|it| it.0 == tag).map_or(Sort::UNKNOWN, |(_, fields)| fields[at])
    }

    pub(super) fn is_finite(&mut self, symbols: &mut Symbols, sort: Sort) -> bool {
        self.is_finite_within(symbols, sort, DEEPEST_FINITE)
    }

    fn is_finite_within(&mut self, symbols: &mut Symbols, sort: Sort, depth: usize) -> bool {
        if let Some(&known) = self.finite.get(&sort) {
            return known;
        }
        // Whatever comes back to it is recursive.
        self.finite.insert(sort, false);
        let Shape::Variants(variants) = &*self.shape(symbols, sort) else { return false };
        let mut fields = variants.iter().flat_map(|(_, fields)| fields);
        let is_finite =
            depth > 0 && fields.all(|&it| self.is_finite_within(symbols, it, depth - 1));
        self.finite.insert(sort, is_finite);
        is_finite
    }
}
