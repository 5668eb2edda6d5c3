//! Whether a call repeats an earlier one: unification of cyclic terms with unevaluated parts.
//!
//! By the time of the later call, the earlier one's arguments are evaluated. So its [`Record`] keeps
//! their *origins*, the calls that they were. A thunk that is the same call again is *tied* to the
//! value that the earlier one got, which is how `map f ones` becomes a cyclic list.
//!
//! A program with assumptions runs in debug code, where each call has a node of its own.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::Call;
use crate::{
    Machine,
    code::{Location, Role},
    heap::Heap,
    symbols::Routine,
    word::{Kind, RoutineId, Word},
};

/// How many nodes of a call's arguments are searched for origins, from the top.
const NODES_WITH_ORIGINS: usize = 128;

/// A call that was unfolded. It is a reference, whose content is what was assumed of its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Record(pub(super) Word);

/// Tells a record from a reference of the program.
const RECORD: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Field {
    Assumed,
    Function,
    Arguments,
    /// Lists of a node, and the head and the operands of the call that it was.
    Origins,
    Result,
    /// A truth value that takes the place of what the pragmas assume, or nothing.
    Verdict,
    Parent,
    /// The nearest ancestor whose depth is a power of two.
    Landmark,
    Depth,
}

impl Record {
    /// The word must be resolved.
    pub(super) fn new(heap: &Heap, word: Word) -> Option<Record> {
        (heap.is(word, Kind::Reference) && heap.head(word).id() == RECORD).then_some(Record(word))
    }

    pub(super) fn get(self, heap: &Heap, field: Field) -> Word {
        heap.resolve(heap.field(self.0, field as usize))
    }

    pub(super) fn depth(self, heap: &Heap) -> u64 {
        self.get(heap, Field::Depth).as_count()
    }

    pub(super) fn parent(self, heap: &Heap) -> Option<Record> {
        Record::new(heap, self.get(heap, Field::Parent))
    }

    /// It may be its own.
    pub(super) fn landmark(self, heap: &Heap) -> Record {
        let is_one = self.depth(heap).is_power_of_two();
        if is_one { self } else { Record(self.get(heap, Field::Landmark)) }
    }

    fn origin(self, heap: &Heap, node: Word, head: Word) -> Option<Operands> {
        heap.items(self.get(heap, Field::Origins)).find_map(|origin| {
            let mut parts = heap.items(origin);
            (heap.resolve(parts.next()?) == node && parts.next()? == head).then(|| parts.collect())
        })
    }
}

type Operands = SmallVec<[Word; 4]>;

pub(super) enum Likeness {
    Different,
    /// All else is the same, and it depends on the value of this thunk.
    Hinges(Word),
    Same(Unifier),
}

#[derive(Default)]
pub(super) struct Unifier {
    pub(super) bindings: IndexMap<Word, Word, FxBuildHasher>,
    /// Thunks, each with its value.
    pub(super) ties: Vec<(Word, Word)>,
}

impl Unifier {
    fn resolve(&self, heap: &Heap, mut word: Word) -> Word {
        loop {
            word = heap.resolve(word);
            match self.bindings.get(&word) {
                Some(&term) => word = term,
                None => return word,
            }
        }
    }
}

fn has_terms(heap: &Heap, word: Word) -> bool {
    heap.is(word, Kind::Constructor) || heap.is(word, Kind::Partial)
}

impl Machine {
    /// Makes the record of a call, with an unevaluated result.
    pub(super) fn record(&mut self, call: Call, verdict: Word) -> Record {
        let origins = self.origins(call);
        let heap = &mut self.state.heap;
        let parent = Record::new(heap, call.ancestors);
        let depth = Word::count(parent.map_or(0, |it| it.depth(heap)) + 1);
        let landmark = parent.map_or(Word::UNIT, |it| it.landmark(heap).0);
        let result = heap.cell(Kind::Blackhole, 0, []);
        let Call { ancestors, function, arguments } = call;
        let fields =
            [Word::NIL, function, arguments, origins, result, verdict, ancestors, landmark, depth];
        let record = heap.object(Kind::Reference, RECORD, fields);
        let body = Call { ancestors: record, ..call }.thunk(heap);
        heap.update(result, body);
        Record(record)
    }

    fn origins(&mut self, call: Call) -> Word {
        let mut unvisited = VecDeque::from(call.arguments(&self.state.heap));
        let (mut origins, mut seen) = (Word::NIL, FxHashSet::default());
        while let Some(node) = unvisited.pop_front().filter(|_| seen.len() < NODES_WITH_ORIGINS) {
            let node = self.state.heap.resolve(node);
            if !node.is_pointer() || !seen.insert(node) {
                continue;
            }
            let (delayed, heap) = (self.delayed_call(node), &mut self.state.heap);
            if let Some((head, operands)) = delayed {
                let origin = heap.list([node, head].into_iter().chain(operands.iter().copied()));
                origins = heap.cons(origin, origins);
                unvisited.extend(operands);
            } else if has_terms(heap, node) {
                unvisited.extend(heap.fields(node));
            }
        }
        origins
    }

    /// The head and the operands of a thunk, wherever it was written and whichever rule made it.
    fn delayed_call(&self, word: Word) -> Option<(Word, Operands)> {
        let (heap, code) = (&self.state.heap, &self.compiler.code);
        let routine = heap.is(word, Kind::Thunk).then(|| RoutineId(heap.head(word).id()))?;
        let mut captured = Operands::from(heap.fields(word));
        if let Routine::Expression(expression) = self.compiler.symbols.routine(routine) {
            if let Some(call) = &expression.call {
                let operands = call.operands.iter().map(|location| match *location {
                    Location::Register(register) => captured[register as usize],
                    Location::Word(word) => word,
                });
                return Some((call.routine.map_or(Word::UNIT, Word::function), operands.collect()));
            }
            for entry in code.scope(code.places[code.entry(routine) as usize].scope) {
                if let (Role::Instance, Location::Register(register)) = (entry.role, entry.location)
                {
                    captured[register as usize] = Word::NOTHING;
                }
            }
        }
        Some((Word::function(routine), captured))
    }

    /// Compares the arguments of two calls of one function. Each node takes one of the `budget`,
    /// and the calls count as different if that runs out.
    pub(super) fn likeness(&self, earlier: Record, later: &[Word], budget: &mut usize) -> Likeness {
        let heap = &self.state.heap;
        let mut pairs: SmallVec<[(Word, Word); 16]> = SmallVec::new();
        let arguments = heap.items(earlier.get(heap, Field::Arguments));
        pairs.extend(arguments.zip(later.iter().copied()));
        let (mut unifier, mut hinge, mut seen) = (Unifier::default(), None, FxHashSet::default());
        while let Some((old, new)) = pairs.pop() {
            let Some(rest) = budget.checked_sub(1) else { return Likeness::Different };
            *budget = rest;
            let (old, new) = (unifier.resolve(heap, old), unifier.resolve(heap, new));
            let is_ancestry = |word| Record::new(heap, word).is_some();
            if old == new || is_ancestry(old) || is_ancestry(new) {
                continue;
            }
            if let Some((head, operands)) = self.delayed_call(new) {
                if !seen.insert((old, new)) {
                    continue;
                }
                let still_delayed = self.delayed_call(old).filter(|it| it.0 == head);
                let origin =
                    still_delayed.map(|it| it.1).or_else(|| earlier.origin(heap, old, head));
                // An accumulator would grow for ever, and many calls may have given the same atom.
                if self.is_built_from(&operands, old, budget)
                    || (origin.is_some() && !old.is_pointer())
                {
                    hinge = Some(new);
                    continue;
                }
                let Some(origin) = origin.filter(|it| it.len() == operands.len()) else {
                    return Likeness::Different;
                };
                pairs.extend(origin.into_iter().zip(operands));
                unifier.ties.extend((!old.is_cell()).then_some((new, old)));
            } else if super::is_pending(heap, old) || super::is_pending(heap, new) {
                return Likeness::Different;
            } else if new.is_cell() {
                unifier.bindings.insert(new, old);
            } else if old.is_cell() {
                unifier.bindings.insert(old, new);
            } else if !old.is_object() || !new.is_object() || heap.head(old) != heap.head(new) {
                return Likeness::Different;
            } else if !has_terms(heap, old) {
                if !heap.head(old).is_raw() || heap.fields(old) != heap.fields(new) {
                    return Likeness::Different;
                }
            } else if seen.insert((old, new)) {
                let fields = heap.fields(old).iter().copied().zip(heap.fields(new).iter().copied());
                pairs.extend(fields.rev());
            }
        }
        hinge.map_or(Likeness::Same(unifier), Likeness::Hinges)
    }

    /// Whether `part` is among the operands, or among theirs as far as they are thunks.
    fn is_built_from(&self, operands: &[Word], part: Word, budget: &mut usize) -> bool {
        let (mut unvisited, mut seen) = (Operands::from(operands), FxHashSet::default());
        while let Some(node) = unvisited.pop().filter(|_| *budget > 0) {
            let node = self.state.heap.resolve(node);
            if node == part {
                return true;
            }
            if let Some((_, operands)) = self.delayed_call(node).filter(|_| seen.insert(node)) {
                *budget -= 1;
                unvisited.extend(operands);
            }
        }
        false
    }
}
