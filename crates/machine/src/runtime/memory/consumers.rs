//! Calls of tabled functions, which take the answers of a table one by one.
//!
//! A consumer that has had them all leaves a branch with the table, as any choice would with the
//! search. The next answer moves that branch back among the open ones.

use super::{
    Call, Recall, equations, is_pending,
    tables::{Answer, Ending},
};
use crate::{
    Failure, Machine, Node, Recollection, Sequel,
    code::Pc,
    runtime::{Builtin, Phase, Report, search::Branch},
    word::{Kind, Word},
};

/// For this many rounds, a call evaluates exactly the part of its arguments that is needed. Each
/// round starts the call again, so later ones evaluate twice as much as the one before.
const EXACT_ROUNDS: u64 = 16;

/// What a call keeps from one table to the next.
#[derive(Clone, Copy)]
struct Errand {
    call: Call,
    creator: Word,
    rounds: u64,
    /// Pairs of a table with more holes, and how many of its answers the call has had.
    had: Word,
}

#[derive(Clone, Copy)]
struct Consumer {
    errand: Errand,
    table: usize,
    /// Those of its key, as lists.
    variables: Word,
    holes: Word,
}

impl Machine {
    pub(super) fn call_tabled(&mut self, call: Call) -> Report {
        let creator = Word::count(self.state.counters.creator);
        self.look_up(Errand { call, creator, rounds: 0, had: Word::NIL })
    }

    fn look_up(&mut self, errand: Errand) -> Report {
        self.settle_tables();
        // A table has no failures, and an attempt has to see each one.
        let is_tabled = !self.is_attempting();
        let (state, call) = (&mut self.state, errand.call);
        state.counters.creator = errand.creator.as_count();
        let terms = [vec![call.function], call.arguments(&state.heap)].concat();
        let key = is_tabled.then(|| state.tables.store.export(&state.heap, &terms));
        let Some(key) = key.flatten() else {
            let untabled = call.thunk(&mut state.heap);
            return self.end_with(untabled);
        };
        let variables = state.heap.list(key.variables.into_iter());
        let holes = state.heap.list(key.holes.into_iter());
        let (table, is_new) = self.table_for(key.terms);
        let consumer = Consumer { errand, table, variables, holes };
        if !is_new {
            return self.take_answer(consumer, 0);
        }
        let fork = self.leave_waiting(consumer, 0);
        self.check_tables().or_else(|| self.start_producer(key.terms, table, fork))
    }

    pub(super) fn consume(&mut self, call: Call) -> Report {
        let [.., creator, rounds, had, table, variables, holes, next, fork] =
            self.stack.registers::<11>();
        if self.state.tables.superseded.remove(&fork.as_count()) {
            self.state.phase = Phase::Choosing;
            return None;
        }
        self.settle_tables();
        let errand = Errand { call, creator, rounds: rounds.as_count(), had };
        let consumer = Consumer { errand, table: table.as_count() as usize, variables, holes };
        self.take_answer(consumer, next.as_count() as usize)
    }

    /// A branch that takes the answers from `next` on. The current one stays where it is.
    fn resumption(&mut self, consumer: Consumer, next: usize) -> Branch {
        let Consumer { errand: Errand { call, creator, rounds, had }, table, variables, holes } =
            consumer;
        let number = self.state.counters.next_fork();
        let [rounds, table, next, fork] =
            [rounds, table as u64, next as u64, number].map(Word::count);
        let further = [creator, rounds, had, table, variables, holes, next, fork];
        let builtin = Builtin::Recall(Recall::Consume);
        let routine = self.compiler.routine(|symbols| symbols.builtin(builtin));
        let here = self.freeze();
        self.reopen(here);
        // A thunk would leave an update in the trail, and so each answer one fork deeper.
        self.stack.jump(self.compiler.code.entry(routine), &call.registers(&further));
        let continuation = self.freeze();
        self.stack.resume(here, Word::NOTHING);
        let fork = self.state.heap.fork(1);
        self.branch((fork, number), continuation, 0, Sequel::Answer)
    }

    fn leave_waiting(&mut self, consumer: Consumer, next: usize) -> u64 {
        let branch = self.resumption(consumer, next);
        let number = branch.number;
        let waiting = self.frontier().tables.waiting.entry(consumer.table);
        waiting.or_insert_with(|| Vec::with_capacity(1)).push(branch);
        number
    }

    fn take_answer(&mut self, consumer: Consumer, next: usize) -> Report {
        let (heap, tables) = (&self.state.heap, &self.state.tables.all);
        let was_had = |answer: &Answer| {
            heap.items(consumer.errand.had).any(|pair| {
                let [table, count] = [0, 1].map(|it| heap.field(pair, it).as_count() as usize);
                let index = tables[table].answers.get_index_of(answer);
                answer.kind == Ending::Value && index.is_some_and(|index| index < count)
            })
        };
        let (table, number) = (&tables[consumer.table], consumer.table as u64);
        let (count, is_complete) = (table.answers.len(), table.is_complete);
        let Some(index) = (next..count).find(|&index| !was_had(&table.answers[index])) else {
            if is_complete {
                return self.fail(Failure::Explicit, None);
            }
            let fork = self.leave_waiting(consumer, count);
            return self.tell(Recollection::Waits { table: number, fork }, Phase::Choosing);
        };
        let answer = table.answers[index];
        let fork = if index + 1 < count {
            let branch = self.resumption(consumer, index + 1);
            let fork = branch.number;
            self.frontier().add(std::iter::once(branch));
            Some(fork)
        } else {
            (!is_complete).then(|| self.leave_waiting(consumer, count))
        };

        let (state, made_at) = (&mut self.state, Pc::MAX);
        let terms = state.tables.store.import(&mut state.heap, answer.terms, |heap, _| {
            state.counters.fresh_variable(heap, made_at)
        });
        let result = match answer.kind {
            Ending::Value => terms[0],
            Ending::Raises => self.delay(Builtin::Raise, &[terms[0]]),
            Ending::Needs | Ending::Awaits => self.refinement(consumer, index, fork, terms[0]),
        };
        let heap = &mut self.state.heap;
        let pairs: Vec<_> =
            heap.items(consumer.variables).zip(terms[1..].iter().copied()).collect();
        let equations = equations(heap, pairs.into_iter());
        let solved = self.stage(Recall::Solve, consumer.errand.call, &[equations, result]);
        if fork.is_some() {
            self.reopen(self.stack.below);
        }
        self.stack.finish(solved);
        // Only thawing brings an update back under the frame, and a pause must make no difference.
        self.freeze();
        let (call, answer) = (Node(solved), answer.kind.shown(terms[0]));
        self.tell(Recollection::Takes { table: number, call, answer, fork }, Phase::Running)
    }

    /// The thunk for an answer that asks for more: a hole by its index, or else a variable.
    fn refinement(
        &mut self,
        consumer: Consumer,
        index: usize,
        fork: Option<u64>,
        wanted: Word,
    ) -> Word {
        let Consumer { errand: Errand { call, creator, rounds, mut had }, table, variables, holes } =
            consumer;
        let heap = &mut self.state.heap;
        let (mut work, mut awaited, mut fork) = (Word::NIL, wanted, fork.map(Word::count));
        if wanted.is_int() {
            let hole = heap.items(holes).nth(wanted.as_count() as usize).expect("its key has it");
            work = heap.cons(hole, if rounds < EXACT_ROUNDS { Word::NIL } else { holes });
            awaited = Word::UNIT;
        }
        // Without variables, the next table has all the answers of this one.
        if variables == Word::NIL && wanted.is_int() {
            let pair = heap.cons(Word::count(table as u64), Word::count(index as u64));
            had = heap.cons(pair, had);
        } else {
            fork = None;
        }
        let fork = fork.unwrap_or(Word::NOTHING);
        self.stage(Recall::Refine, call, &[creator, Word::count(rounds), had, fork, awaited, work])
    }

    /// Evaluates more of the arguments, or waits for a variable in them, and calls again.
    pub(super) fn refine(&mut self, call: Call) -> Report {
        let [.., creator, rounds, had, fork, awaited, mut work, credit, mut at_start] =
            self.stack.registers::<11>();
        let (heap, counters) = (&mut self.state.heap, &self.state.counters);
        let (rounds, choices) = (rounds.as_count(), Word::count(counters.forks + counters.bound));
        let mut credit = credit.as_count();
        if at_start == Word::NOTHING {
            (at_start, credit) = (choices, 1 << (rounds + 1).saturating_sub(EXACT_ROUNDS).min(32));
            *self.stack.register(10) = at_start;
        }
        while let Some((term, rest)) = heap.uncons(work).filter(|_| credit > 0) {
            let term = heap.resolve(term);
            if is_pending(heap, term) {
                (*self.stack.register(8), *self.stack.register(9)) = (work, Word::count(credit));
                return self.force(term);
            }
            (work, credit) = (rest, credit - 1);
            if heap.is(term, Kind::Constructor) {
                for index in (0..heap.fields(term).len()).rev() {
                    work = heap.cons(heap.field(term, index), work);
                }
            }
        }
        if heap.is(heap.resolve(awaited), Kind::Variable) {
            return self.wait(awaited);
        }
        // The arguments have this one value, so the earlier table has nothing more to give.
        if fork != Word::NOTHING && at_start == choices {
            self.state.tables.superseded.insert(fork.as_count());
        }
        self.look_up(Errand { call, creator, rounds: rounds + 1, had })
    }
}
