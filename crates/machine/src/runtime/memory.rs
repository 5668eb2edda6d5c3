//! The memory of calls: [`circles`] for `ASSUME`, and [`tables`] for `TABLE`.
//!
//! Each builtin here works on one call, which its first three registers hold. It hands over to the
//! next by ending with a thunk of it, and a debugger shows them all as that call.

mod bisimilar;
mod circles;
mod consumers;
mod likeness;
mod store;
mod tables;

pub(crate) use self::tables::{OpenTables, Tables};
use super::{
    Builtin, Frozen, Phase, Report,
    search::{Branch, Start},
};
use crate::{
    Event, Machine, Recollection, Sequel,
    compile::Need,
    heap::{ForkId, Heap},
    symbols::Routine,
    word::{Kind, RoutineId, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Recall {
    Meet,
    Close,
    Unfold,
    Confirm,
    LookUp,
    Produce,
    Consume,
    Refine,
    Solve,
    // These two have no call.
    Hole,
    Bisimilar,
}

impl Recall {
    /// The primitives that lowering calls.
    pub(crate) fn named(name: &str) -> Option<(Recall, &'static [Need])> {
        use Need::{HeadNormal, Lazy};
        Some(match name {
            "<circle>" => (Recall::Meet, &[HeadNormal; 5]),
            "<table>" => (Recall::LookUp, &[HeadNormal; 3]),
            "<bisimilar>" => (Recall::Bisimilar, &[Lazy, Lazy, HeadNormal, Lazy]),
            _ => return None,
        })
    }

    /// Its arguments, and its further registers.
    pub(crate) fn shape(self) -> (usize, usize) {
        match self {
            Recall::Meet | Recall::Close => (5, 3),
            Recall::Unfold | Recall::Confirm => (5, 1),
            Recall::LookUp => (3, 0),
            Recall::Produce => (4, 2),
            Recall::Consume => (11, 0),
            Recall::Refine => (9, 2),
            Recall::Solve => (5, 0),
            Recall::Hole => (1, 0),
            Recall::Bisimilar => (4, 1),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Recall::Hole => "<argument>",
            Recall::Bisimilar => "==",
            _ => "primitive",
        }
    }
}

#[derive(Clone, Copy)]
struct Call {
    /// The record of the nearest call that this one stems from, or else `()`.
    ancestors: Word,
    function: Word,
    /// A list, dictionaries first.
    arguments: Word,
}

impl Call {
    fn registers(self, further: &[Word]) -> Vec<Word> {
        [&[self.ancestors, self.function, self.arguments], further].concat()
    }

    fn arguments(self, heap: &Heap) -> Vec<Word> {
        let cell = |list| heap.uncons(heap.resolve(list));
        let cells = std::iter::successors(cell(self.arguments), |&(_, rest)| cell(rest));
        cells.map(|(argument, _)| argument).collect()
    }

    /// Its function, or a companion of that, applied to its arguments.
    fn thunk(self, heap: &mut Heap) -> Word {
        let fields = [vec![self.ancestors], self.arguments(heap)].concat();
        heap.cell(Kind::Thunk, self.function.id(), fields)
    }
}

/// Whether a resolved word has yet to get its head normal form.
fn is_pending(heap: &Heap, word: Word) -> bool {
    word.is_cell() && !heap.is(word, Kind::Variable)
}

/// A list of pairs.
fn equations(heap: &mut Heap, pairs: impl DoubleEndedIterator<Item = (Word, Word)>) -> Word {
    pairs.rfold(Word::NIL, |rest, (left, right)| {
        let pair = heap.cons(left, right);
        heap.cons(pair, rest)
    })
}

impl Machine {
    pub(super) fn recall(&mut self, recall: Recall) -> Report {
        let [ancestors, function, arguments] = self.stack.registers();
        let heap = &self.state.heap;
        let call = || Call {
            ancestors: heap.resolve(ancestors),
            function: heap.resolve(function),
            arguments,
        };
        match recall {
            Recall::Meet => self.meet(call()),
            Recall::Close => self.close_circle(call()),
            Recall::Unfold => self.unfold(call()),
            Recall::Confirm => self.confirm(),
            Recall::LookUp => self.call_tabled(call()),
            Recall::Produce => self.produce(call()),
            Recall::Consume => self.consume(call()),
            Recall::Refine => self.refine(call()),
            Recall::Solve => self.solve_equations(),
            Recall::Hole => self.need_argument(),
            Recall::Bisimilar => self.test_bisimilarity(),
        }
    }

    /// If the routine is one of these builtins, the routine and the arguments that it is shown as.
    pub(crate) fn recalled(&self, id: RoutineId, words: &[Word]) -> Option<(RoutineId, Vec<Word>)> {
        let Routine::Builtin(Builtin::Recall(recall)) = self.compiler.symbols.routine(id) else {
            return None;
        };
        let heap = &self.state.heap;
        Some(match (recall, words) {
            (Recall::Bisimilar, &[left, right, ..]) => (id, vec![left, right]),
            (_, &[ancestors, function, arguments, ..]) => {
                let arguments = Call { ancestors, function, arguments }.arguments(heap);
                (heap.resolve(function).as_function()?, [vec![Word::UNIT], arguments].concat())
            }
            _ => (id, Vec::new()),
        })
    }

    /// A thunk for the next builtin on this call.
    fn stage(&mut self, recall: Recall, call: Call, further: &[Word]) -> Word {
        self.delay(Builtin::Recall(recall), &call.registers(further))
    }

    /// Opens an empty frame in place of the builtin's own, which is frozen as `here`.
    fn reopen(&mut self, here: Word) {
        self.stack.open(Frozen::new(&self.state.heap, here).expect("a builtin is running").below);
    }

    fn end_with(&mut self, term: Word) -> Report {
        self.stack.finish(term);
        None
    }

    /// The builtin runs again afterwards.
    fn force(&mut self, term: Word) -> Report {
        self.stack.evaluate(&self.compiler.code, term);
        None
    }

    fn tell(&mut self, recollection: Recollection, next: Phase) -> Report {
        self.report(Event::Recall(recollection), next)
    }

    fn branch(&self, fork: (ForkId, u64), continuation: Word, index: u32, to: Sequel) -> Branch {
        Branch {
            fork: Some(fork.0),
            number: fork.1,
            continuation,
            context: self.state.context,
            progress: self.state.counters.progress(),
            start: Start::Sequel(index, to),
            rounds_to_wait: 0,
        }
    }

    /// Solves [`equations`] whose left sides were variables, without evaluating what those are
    /// bound to, and then is the last register.
    fn solve_equations(&mut self) -> Report {
        let [.., equations, result] = self.stack.registers::<5>();
        let heap = &self.state.heap;
        let Some((pair, rest)) = heap.uncons(equations) else { return self.end_with(result) };
        let [left, right] = [0, 1].map(|side| heap.resolve(heap.field(pair, side)));
        let serial = |word| heap.is(word, Kind::Variable).then(|| heap.field(word, 0).as_count());
        *self.stack.register(3) = rest;
        let (variable, term) = match (serial(left), serial(right)) {
            _ if left == right => return None,
            // Under a negation, a binding splits the variable's cases.
            sides if sides == (None, None) || self.is_negating() => {
                let equation = self.delay(Builtin::Unify, &[left, right]);
                return self.force(equation);
            }
            (first, second) if first > second => (left, right),
            _ => (right, left),
        };
        self.state.counters.lazy_bindings += u64::from(self.has_cyclic_terms);
        self.bind(variable, term, false)
    }
}
