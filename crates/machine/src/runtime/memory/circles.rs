//! Circular coinduction, after "Functional Logic Programming with Generalized Circular Coinduction".
//!
//! A call *meets* the calls that it stems from. If it is the same as one of them, the circle
//! *closes*: it takes an assumed result, which the earlier call must then have too. If it only
//! unifies with some, closing is one alternative for each, and *unfolding* it is another.

use super::{
    Call, Recall, equations, is_pending,
    likeness::{Field, Likeness, Record},
};
use crate::{
    Event, Failure, Machine, Node, Recollection, Sequel,
    code::Instruction,
    compile::fixed,
    runtime::{Builtin, Frozen, Phase, Report},
    word::{Tag, Word},
};

/// The nodes that a call may look at to compare itself with its nearest ancestors, and with its
/// landmark. Landmarks lie ever further apart, so a longer circle is found too (Brent's method).
const NEAR_BUDGET: usize = 1 << 11;
const LANDMARK_BUDGET: usize = 1 << 14;
const NODES_IN_A_STEP: usize = 32;
/// How many thunks a call may evaluate to see whether it repeats another.
const MOST_HINGES: u64 = 64;
/// A debugger asks this of every frame that it shows.
const MOST_FRAMES_PASSED: usize = 256;

enum Meeting {
    Hinges(Word),
    Repeats(Record),
    /// The nearest first. There may be none.
    Unifies(Vec<Record>),
}

impl Machine {
    pub(super) fn meet(&mut self, call: Call) -> Report {
        let [.., assumed, is_assumed, mut creator, mut hinges, mut applies] =
            self.stack.registers::<8>();
        if creator == Word::NOTHING {
            (creator, hinges) = (Word::count(self.state.counters.creator), Word::count(0));
            (*self.stack.register(5), *self.stack.register(6)) = (creator, hinges);
        }
        let unifying = match self.search_ancestors(call, hinges.as_count() < MOST_HINGES) {
            Meeting::Hinges(thunk) => {
                *self.stack.register(6) = Word::count(hinges.as_count() + 1);
                return self.force(thunk);
            }
            Meeting::Repeats(_) if applies == Word::NOTHING => {
                let heap = &mut self.state.heap;
                applies = Call { function: heap.resolve(is_assumed), ..call }.thunk(heap);
                *self.stack.register(7) = applies;
                return self.force(applies);
            }
            Meeting::Repeats(earlier) if self.state.heap.resolve(applies) == Word::TRUE => {
                let closing = self.stage(Recall::Close, call, &[assumed, earlier.0]);
                return self.end_with(closing);
            }
            Meeting::Repeats(_) => Vec::new(),
            Meeting::Unifies(records) => records,
        };
        let close = |it: &Record| self.stage(Recall::Close, call, &[assumed, it.0]);
        let closings: Vec<Word> = unifying.iter().map(close).collect();
        let unfolding = self.stage(Recall::Unfold, call, &[creator, Word::NOTHING]);
        if closings.is_empty() {
            self.end_with(unfolding)
        } else {
            self.offer(&closings, unfolding)
        }
    }

    fn search_ancestors(&mut self, call: Call, may_evaluate: bool) -> Meeting {
        let heap = &self.state.heap;
        let (arguments, nearest) = (call.arguments(heap), Record::new(heap, call.ancestors));
        let mut landmark = nearest.map(|it| it.landmark(heap));
        let (mut next, mut budgets) = (nearest, [NEAR_BUDGET, LANDMARK_BUDGET]);
        let mut unifying = Vec::new();
        let meeting = loop {
            let (record, budget) = match (next.filter(|_| budgets[0] > 0), landmark) {
                (Some(record), _) => (record, &mut budgets[0]),
                (None, Some(record)) => (record, &mut budgets[1]),
                (None, None) => break Meeting::Unifies(unifying),
            };
            let (is_last, is_landmark) = (next != Some(record), landmark == Some(record));
            *budget -= 1;
            let likeness = match record.get(heap, Field::Function) == call.function {
                true => self.likeness(record, &arguments, budget),
                false => Likeness::Different,
            };
            match likeness {
                Likeness::Hinges(thunk) if may_evaluate => break Meeting::Hinges(thunk),
                Likeness::Same(it) if it.bindings.is_empty() => break Meeting::Repeats(record),
                Likeness::Same(_) => unifying.push(record),
                Likeness::Hinges(_) | Likeness::Different => {}
            }
            // A landmark on which the smaller budget ran out has another turn.
            let is_spent = *budget == 0;
            next = if is_last || is_spent { None } else { record.parent(heap) };
            landmark = landmark.filter(|_| !is_last && (!is_landmark || is_spent));
        };
        let spent = NEAR_BUDGET + LANDMARK_BUDGET - budgets.iter().sum::<usize>();
        self.state.counters.steps += (spent / NODES_IN_A_STEP) as u64;
        meeting
    }

    /// Forks. Unfolding waits for all other branches, or a depth-first search would find nothing
    /// but ever longer turns of the first circle.
    fn offer(&mut self, closings: &[Word], unfolding: Word) -> Report {
        let here = self.freeze();
        let alternatives = closings.len() as u32 + 1;
        let continuation = |&thunk: &Word| {
            self.reopen(here);
            self.stack.finish(thunk);
            self.freeze()
        };
        let continuations: Vec<Word> =
            closings.iter().chain([&unfolding]).map(continuation).collect();
        self.stack.resume(here, Word::NOTHING);
        let fork = (self.state.heap.fork(continuations.len()), self.state.counters.next_fork());
        let branch = |(index, continuation)| {
            let sequel = if index + 1 == alternatives { Sequel::Unfold } else { Sequel::Close };
            self.branch(fork, continuation, index, sequel)
        };
        let mut branches: Vec<_> = (0..).zip(continuations).map(branch).collect();
        let (last, floor) = (branches.pop().expect("it unfolds"), self.state.context.catch_floor);
        self.frontier().add(branches.into_iter());
        self.frontier().postpone(last, floor);
        self.report(Event::Fork { fork: fork.1, variable: None, alternatives }, Phase::Choosing)
    }

    pub(super) fn close_circle(&mut self, call: Call) -> Report {
        let [.., assumptions, earlier, announced, assumed, is_told] = self.stack.registers::<8>();
        let (heap, earlier) = (&mut self.state.heap, Record(earlier));
        if announced == Word::NOTHING {
            let distance = Record(call.ancestors).depth(heap) + 1 - earlier.depth(heap);
            *self.stack.register(5) = Word::TRUE;
            return self.tell(Recollection::Circle { distance }, Phase::Running);
        }
        if assumed == Word::NOTHING {
            return self.assume(call, earlier, assumptions);
        }
        let (assumed, result) = (heap.resolve(assumed), earlier.get(heap, Field::Result));
        if is_told == Word::NOTHING {
            *self.stack.register(7) = Word::TRUE;
            return self.tell(Recollection::Assumed { result: Node(assumed) }, Phase::Running);
        }
        if is_pending(heap, result) {
            let all = heap.cons(assumed, earlier.get(heap, Field::Assumed));
            heap.update(earlier.0, all);
            return self.end_with(assumed);
        }
        // The earlier result holds the very thunk that this call is evaluating.
        if !assumed.is_cell() {
            self.update_early(assumed);
        }
        let confirmation = self.stage(Recall::Confirm, call, &[assumed, result]);
        self.end_with(confirmation)
    }

    /// Unifies the calls, and evaluates what is assumed of them.
    fn assume(&mut self, call: Call, earlier: Record, assumptions: Word) -> Report {
        let (arguments, mut budget) = (call.arguments(&self.state.heap), LANDMARK_BUDGET);
        let Likeness::Same(unifier) = self.likeness(earlier, &arguments, &mut budget) else {
            return self.fail(Failure::Clash, None);
        };
        let heap = &mut self.state.heap;
        unifier.ties.into_iter().for_each(|(thunk, value)| heap.update(thunk, value));
        let assumed = match earlier.get(heap, Field::Verdict) {
            Word::NOTHING => Call { function: heap.resolve(assumptions), ..call }.thunk(heap),
            verdict => verdict,
        };
        let equations = equations(heap, unifier.bindings.into_iter());
        let assumed = self.stage(Recall::Solve, call, &[equations, assumed]);
        *self.stack.register(6) = assumed;
        self.force(assumed)
    }

    /// Gives the thunks that wait for the current frame their value before it ends.
    fn update_early(&mut self, value: Word) {
        let here = self.freeze();
        let mut below = Frozen::new(&self.state.heap, here).expect("a builtin is running").below;
        while let Some(frame) = Frozen::new(&self.state.heap, below)
            && frame.address.pc() == fixed::UPDATE
        {
            let thunk = frame.values[0];
            below = frame.below;
            self.complete(thunk, value);
        }
        self.stack.open(below);
    }

    /// Runs the function's rules, and holds their result against what was assumed meanwhile.
    pub(super) fn unfold(&mut self, call: Call) -> Report {
        let [.., creator, verdict, record] = self.stack.registers::<6>();
        if record == Word::NOTHING {
            let record = self.record(call, verdict);
            *self.stack.register(5) = record.0;
            self.state.counters.creator = creator.as_count();
            return self.force(record.get(&self.state.heap, Field::Result));
        }
        let (heap, record) = (&mut self.state.heap, Record(record));
        let result = record.get(heap, Field::Result);
        let Some((assumed, others)) = heap.uncons(record.get(heap, Field::Assumed)) else {
            return self.end_with(result);
        };
        heap.update(record.0, others);
        let is_truth = |word: Word| matches!(word.as_constructor(), Some(Tag::FALSE | Tag::TRUE));
        let assumed = heap.resolve(assumed);
        // If it has this value under the opposite assumption too, it depends on neither.
        if verdict == Word::NOTHING && is_truth(assumed) && is_truth(result) && assumed != result {
            (*self.stack.register(4), *self.stack.register(5)) = (result, Word::NOTHING);
            return self.tell(Recollection::Refuted { result: Node(result) }, Phase::Running);
        }
        let confirmation = self.stage(Recall::Confirm, call, &[assumed, result]);
        self.force(confirmation)
    }

    /// The frame whose result is that of `frame`, but for the calls that are unfolding under it.
    pub(crate) fn last_unfolding<'a>(&'a self, frame: Frozen<'a>) -> Frozen<'a> {
        let is_unfolding = |frame: &Frozen<'_>| {
            let instruction = &self.compiler.code.instructions[frame.address.pc() as usize];
            matches!(instruction, Instruction::Builtin(Builtin::Recall(Recall::Unfold)))
        };
        let below = Frozen::all(&self.state.heap, frame.below).take(MOST_FRAMES_PASSED);
        let callers = below.filter(|it| it.address.pc() != fixed::UPDATE);
        callers.take_while(is_unfolding).last().unwrap_or(frame)
    }

    /// The paper's constraint: the earlier call's result is the assumed one.
    pub(super) fn confirm(&mut self) -> Report {
        let [.., assumed, result, is_done] = self.stack.registers::<6>();
        let (assumed, result) = (self.state.heap.resolve(assumed), self.state.heap.resolve(result));
        if is_done != Word::NOTHING || assumed == result {
            return self.end_with(assumed);
        }
        *self.stack.register(5) = Word::TRUE;
        if assumed.is_cell() {
            self.state.counters.lazy_bindings += 1;
            return self.bind(assumed, result, false);
        }
        if !assumed.is_pointer() && !result.is_pointer() {
            return self.fail(Failure::Assumption, Some(result));
        }
        let equation = self.delay(Builtin::Unify, &[assumed, result]);
        self.force(equation)
    }
}
