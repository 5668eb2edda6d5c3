//! Tables, and the branches that fill them. After España and Estruch, but with call-time choice.
//!
//! The first call of its kind starts a *producer*: a branch of the same search that evaluates a copy
//! of the call, and has no caller. Every call is a [consumer](super::consumers) of the answers.
//!
//! No argument is evaluated to make a key. An unevaluated part is a *hole*, and a producer that
//! needs one says so in an answer. The consumer then evaluates its own term, and calls again.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{
    Call, Recall,
    store::{Leaf, Store, Stored},
};
use crate::{
    Limit, Machine, Node, Outcome, Recollection, TableAnswer,
    heap::{Heap, Roots},
    runtime::{
        Builtin, Phase, Report,
        frontier::Frontier,
        search::{Branch, Start},
        threads::Context,
    },
    word::{Kind, Word},
};

/// The tables may take one in this many bytes of the heap's limit.
const SHARE_OF_THE_HEAP: usize = 16;
/// For each chance to complete the tables, this many open branches may be looked at.
const BRANCHES_FOR_A_CHANCE: usize = 64;

/// All tables of a run. Backtracking does not touch them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tables {
    pub(super) store: Store,
    pub(super) all: Vec<Table>,
    complete: FxHashMap<Stored, usize>,
    /// The forks of consumers that another table has taken over from.
    pub(super) superseded: FxHashSet<u64>,
    answers: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Table {
    pub(super) answers: IndexSet<Answer, FxBuildHasher>,
    pub(super) is_complete: bool,
}

/// How a branch of a producer has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Answer {
    pub(super) kind: Ending,
    /// What `kind` says, and then what the variables of the call were bound to.
    pub(super) terms: Stored,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Ending {
    Value,
    /// It needs the hole with this index.
    Needs,
    /// It waits for this variable.
    Awaits,
    Raises,
}

/// The tables that one search is filling. An encapsulated search cannot wait for those of another.
#[derive(Debug, Clone, Default)]
pub(crate) struct OpenTables {
    by_key: IndexMap<Stored, usize, FxBuildHasher>,
    /// For each table, the consumers that have had all its answers.
    pub(super) waiting: IndexMap<usize, Vec<Branch>, FxBuildHasher>,
    credit: usize,
}

impl Tables {
    pub(crate) fn bytes(&self) -> usize {
        let table = size_of::<Table>() + size_of::<[usize; 8]>();
        self.store.bytes + self.all.len() * table + (self.answers + self.superseded.len()) * 32
    }
}

impl OpenTables {
    /// Branches were given up, so the tables may never be filled. Later calls get new ones.
    pub(crate) fn forget(&mut self) {
        self.by_key.clear();
    }

    /// No producer is left, so the tables have all their answers.
    pub(crate) fn complete(&mut self, tables: &mut Tables, heap: &mut Heap) {
        for (key, table) in self.by_key.drain(..) {
            tables.all[table].is_complete = true;
            tables.complete.insert(key, table);
        }
        self.dismiss(heap);
    }

    pub(crate) fn dismiss(&mut self, heap: &mut Heap) {
        let consumers = self.waiting.drain(..).flat_map(|it| it.1);
        consumers.filter_map(|branch| branch.fork).for_each(|fork| heap.abandon(fork));
    }
}

impl Roots for OpenTables {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        self.waiting.values_mut().flatten().for_each(|branch| branch.visit(visitor));
    }
}

fn may_produce(branch: &Branch) -> bool {
    branch.context.producer != Word::NIL
        || matches!(&branch.start, Start::Preempted { capsules, .. } if !capsules.is_empty())
}

impl Machine {
    /// The table for a key, and whether it is new.
    pub(super) fn table_for(&mut self, key: Stored) -> (usize, bool) {
        if let Some(&table) = self.state.tables.complete.get(&key) {
            return (table, false);
        }
        let fresh = self.state.tables.all.len();
        let table = *self.frontier().tables.by_key.entry(key).or_insert(fresh);
        self.state.tables.all.extend((table == fresh).then(Table::default));
        (table, table == fresh)
    }

    /// Ends the run if the tables are too large.
    pub(super) fn check_tables(&mut self) -> Report {
        let limit = self.options.heap_limit / SHARE_OF_THE_HEAP;
        if self.state.tables.bytes() <= limit {
            return None;
        }
        self.finish(Outcome::Limit(Limit::Tables(limit)))
    }

    /// Completes the tables of the innermost search if it can, which frees their consumers.
    pub(super) fn settle_tables(&mut self) {
        let state = &mut self.state;
        let Frontier { branches, tables, .. } =
            state.capsules.last_mut().map_or(&mut state.frontier, |it| &mut it.frontier);
        if state.context.producer != Word::NIL || tables.by_key.is_empty() {
            return;
        }
        tables.credit += BRANCHES_FOR_A_CHANCE;
        if tables.credit >= branches.len() {
            tables.credit = 0;
            if !branches.iter().any(may_produce) {
                tables.complete(&mut state.tables, &mut state.heap);
            }
        }
    }

    /// Turns the current branch into the producer of a new table. Its caller waits at `fork`.
    pub(super) fn start_producer(&mut self, key: Stored, table: usize, fork: u64) -> Report {
        let hole = self.compiler.routine(|symbols| symbols.builtin(Builtin::Recall(Recall::Hole)));
        let (state, made_at) = (&mut self.state, self.stack.pc);
        let mut producer = vec![Word::count(table as u64)];
        let terms = state.tables.store.import(&mut state.heap, key, |heap, leaf| match leaf {
            Leaf::Hole(index) => heap.cell(Kind::Thunk, hole.0, [Word::count(index as u64)]),
            Leaf::Variable => {
                producer.push(state.counters.fresh_variable(heap, made_at));
                producer[producer.len() - 1]
            }
        });
        let caller = std::mem::take(&mut state.context);
        let Context { bindings, watched, catch_floor, producer: own, .. } = &mut state.context;
        (*bindings, *watched, *catch_floor) = (caller.bindings, caller.watched, caller.catch_floor);
        *own = state.heap.list(producer.into_iter());
        let arguments = state.heap.list(terms[1..].iter().copied());
        let call = Call { ancestors: Word::UNIT, function: terms[0], arguments };
        let production = self.stage(Recall::Produce, call, &[Word::count(fork)]);
        self.stack.open(Word::NOTHING);
        self.end_with(production)
    }

    pub(super) fn produce(&mut self, call: Call) -> Report {
        let [.., fork, value, is_normal] = self.stack.registers::<6>();
        let heap = &mut self.state.heap;
        let (table, variables) = heap.uncons(self.state.context.producer).expect("it produces");
        if value == Word::NOTHING {
            *self.stack.register(4) = call.thunk(heap);
            let opening = Recollection::Opens { table: table.as_count(), fork: fork.as_count() };
            return self.tell(opening, Phase::Running);
        }
        if is_normal == Word::NOTHING {
            *self.stack.register(5) = Word::TRUE;
            let all = if variables == Word::NIL { value } else { heap.cons(value, variables) };
            let normal_form = self.delay(Builtin::Normalize, &[all]);
            return self.force(normal_form);
        }
        self.end_production(Ending::Value, value)
    }

    /// A hole is evaluated.
    pub(super) fn need_argument(&mut self) -> Report {
        let [index] = self.stack.registers();
        self.leave_capsules_of_producer();
        self.end_production(Ending::Needs, index)
    }

    fn leave_capsules_of_producer(&mut self) {
        while let Some(mut capsule) =
            self.state.capsules.pop_if(|_| self.state.context.producer == Word::NIL)
        {
            self.close(&mut capsule);
        }
    }

    /// Whether the current branch, or one whose encapsulated search it is in, fills a table.
    pub(in crate::runtime) fn is_producing(&self) -> bool {
        let outer = self.state.capsules.iter().map(|capsule| &capsule.context);
        outer.chain([&self.state.context]).any(|context| context.producer != Word::NIL)
    }

    /// A producer has no caller, so its consumers raise its error.
    pub(in crate::runtime) fn raise_in_consumers(&mut self, error: Word) -> Report {
        let error = self.copy_out(error);
        self.leave_capsules_of_producer();
        self.end_production(Ending::Raises, error)
    }

    /// And they wait for its variable, which another of their threads may bind.
    pub(in crate::runtime) fn suspend_consumers(&mut self, awaited: &[Word]) -> Report {
        let state = &mut self.state;
        let variables: Vec<Word> = state.heap.items(state.context.producer).collect();
        let given = state.tables.store.export(&state.heap, &variables).map(|it| it.variables);
        let variable = awaited.iter().find(|&it| given.iter().flatten().any(|given| given == it));
        self.end_production(Ending::Awaits, *variable.unwrap_or(&awaited[0]))
    }

    fn end_production(&mut self, kind: Ending, subject: Word) -> Report {
        if kind == Ending::Value && self.has_disequalities() {
            let message = "a tabled function has a result with `/=` constraints, and no table can \
                           keep those";
            return self.raise_message("IOError", message);
        }
        let (heap, tables) = (&self.state.heap, &mut self.state.tables);
        let mut terms: Vec<Word> = heap.items(self.state.context.producer).collect();
        let table = std::mem::replace(&mut terms[0], subject).as_count() as usize;
        let export = match tables.store.export(heap, &terms) {
            Some(export) if export.holes.is_empty() => Some(export),
            // It lies in a partial application, which counts as a normal form.
            Some(export) if kind == Ending::Value => return self.force(export.holes[0]),
            // The bindings only spare the consumers some work.
            _ if kind != Ending::Value => tables.store.export(heap, &[subject]),
            _ => None,
        };
        let Some(export) = export else {
            let message = "a tabled function has a result that is cyclic or holds an IORef, and \
                           no table can keep that";
            return self.raise_message("IOError", message);
        };
        let is_new = tables.all[table].answers.insert(Answer { kind, terms: export.terms });
        if is_new {
            tables.answers += 1;
            let frontier = self.frontier();
            let mut woken = frontier.tables.waiting.swap_remove(&table).unwrap_or_default();
            // An endless table must not keep its answers from the goal.
            woken.sort_by_key(may_produce);
            frontier.add(woken.into_iter());
        }
        self.check_tables().or_else(|| {
            let (table, answer) = (table as u64, kind.shown(subject));
            self.tell(Recollection::Found { table, answer, is_new }, Phase::Choosing)
        })
    }
}

impl Ending {
    pub(super) fn shown(self, subject: Word) -> TableAnswer {
        match self {
            Ending::Value => TableAnswer::Value(Node(subject)),
            Ending::Needs => TableAnswer::NeedsArgument,
            Ending::Awaits => TableAnswer::Waits,
            Ending::Raises => TableAnswer::Error,
        }
    }
}
