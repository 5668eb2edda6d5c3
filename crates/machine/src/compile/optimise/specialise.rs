//! Copies of a routine for the functions and dictionaries that a call is known to pass, and for
//! the further arguments that its result is applied to.
//!
//! Only the *shape* of an argument is built in. What a function has captured is passed as before,
//! so nothing is evaluated twice, and call-time choice is kept.

use haldi_core::ConstructorKind;
use rustc_hash::FxHashMap;

use super::{
    Session,
    facts::{Fact, Facts},
    rename::Renamer,
};
use crate::{
    compile::ir::{Block, Definition, Local, Names, Object, Statement, Tail},
    symbols::{Expression, Routine},
    word::{RoutineId, Tag},
};

/// These make the copies finite, even if a recursion builds ever larger functions.
const MOST_KNOWN_PARTS: usize = 8;
const MOST_PARAMETERS: usize = 12;
const MOST_COPIES: usize = 256;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Shape {
    Any,
    Partial(RoutineId, Vec<Shape>),
    Dictionary(Tag, Vec<Shape>),
}

/// A call with a shape for each argument, of which there may be more than the routine takes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    routine: RoutineId,
    arguments: Vec<Shape>,
}

#[derive(Default)]
pub(super) struct Specialisations {
    routines: FxHashMap<Pattern, RoutineId>,
    patterns: FxHashMap<RoutineId, Pattern>,
    /// By the routine that all of them go back to.
    counts: FxHashMap<RoutineId, usize>,
}

impl Session<'_> {
    /// The pattern of a call and the arguments that it leaves open, if a copy would gain anything.
    pub(super) fn pattern(
        &mut self,
        routine: RoutineId,
        arguments: &[Local],
        facts: &Facts,
    ) -> Option<(Pattern, Vec<Local>)> {
        let (mut open, mut parts) = (Vec::new(), MOST_KNOWN_PARTS);
        let shapes = self.shapes(arguments, facts, &mut parts, &mut open);
        let is_plain = parts == MOST_KNOWN_PARTS && arguments.len() == self.symbols.arity(routine);
        if is_plain || open.len() > MOST_PARAMETERS || self.original(routine).is_none() {
            return None;
        }
        let pattern = Pattern { routine, arguments: shapes };
        let Specialisations { routines, counts, .. } = &self.optimiser.specialisations;
        let has_room = counts.get(&self.owner(routine)).is_none_or(|&count| count < MOST_COPIES);
        (has_room || routines.contains_key(&pattern)).then_some((pattern, open))
    }

    fn shapes(
        &self,
        locals: &[Local],
        facts: &Facts,
        parts: &mut usize,
        open: &mut Vec<Local>,
    ) -> Vec<Shape> {
        let is_dictionary = |tag| self.symbols.constructor(tag).kind == ConstructorKind::Dictionary;
        let shape = |&local: &Local| match facts.of(local).filter(|_| *parts > 0) {
            Some(Fact::Partial(routine, given)) => {
                *parts -= 1;
                Shape::Partial(routine, self.shapes(&given, facts, parts, open))
            }
            Some(Fact::Constructor(tag, context)) if is_dictionary(tag) => {
                *parts -= 1;
                Shape::Dictionary(tag, self.shapes(&context, facts, parts, open))
            }
            _ => {
                open.push(local);
                Shape::Any
            }
        };
        locals.iter().map(shape).collect()
    }

    /// The routine that this one is a copy of, or else itself.
    pub(super) fn owner(&self, routine: RoutineId) -> RoutineId {
        match self.symbols.routine(routine) {
            Routine::Expression(expression) => expression.owner,
            _ => routine,
        }
    }

    /// The routine for a pattern. Its code is made when it is first needed.
    pub(super) fn specialisation(&mut self, pattern: Pattern, arity: usize) -> RoutineId {
        let owner = self.owner(pattern.routine);
        let Specialisations { routines, patterns, counts } = &mut self.optimiser.specialisations;
        *routines.entry(pattern).or_insert_with_key(|pattern| {
            let expression = Expression { owner, span: None, call: None };
            let routine = self.symbols.add(Routine::Expression(expression), arity);
            patterns.insert(routine, pattern.clone());
            *counts.entry(owner).or_default() += 1;
            routine
        })
    }

    /// Builds the known arguments from the open ones, and goes on as the original does.
    pub(super) fn specialised_definition(&mut self, id: RoutineId) -> Option<Definition> {
        let pattern = self.optimiser.specialisations.patterns.get(&id)?.clone();
        let original = self.original(pattern.routine)?;
        let mut builder = Builder::default();
        let mut arguments = builder.build(&pattern.arguments);
        let Builder { mut names, parameters, mut statements } = builder;

        let further = arguments.split_off(original.parameters.len());
        let replacements = original.parameters.iter().copied().zip(arguments);
        let body = Renamer::new(&mut names, replacements).block(&original.body);
        let result = names.local();
        statements.push(Statement::Evaluate(result, body));
        let tail =
            if further.is_empty() { Tail::Enter(result) } else { Tail::Apply(result, further) };
        Some(Definition { parameters, body: Block { statements, tail }, names })
    }
}

#[derive(Default)]
struct Builder {
    names: Names,
    parameters: Vec<Local>,
    statements: Vec<Statement>,
}

impl Builder {
    fn build(&mut self, shapes: &[Shape]) -> Vec<Local> {
        let local = |shape: &Shape| {
            let local = self.names.local();
            let object = match shape {
                Shape::Any => {
                    self.parameters.push(local);
                    return local;
                }
                Shape::Partial(routine, given) => Object::partial(*routine, self.build(given)),
                Shape::Dictionary(tag, context) => Object::constructor(*tag, self.build(context)),
            };
            self.statements.push(Statement::Allocate(local, object));
            local
        };
        shapes.iter().map(local).collect()
    }
}
