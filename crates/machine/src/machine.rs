//! Starting, running and copying a machine.

use std::sync::Arc;

use haldi_core::{FunId, Goal, Program};

use crate::{
    Act, Event, Node, Observer, Schedule, Stop, Strategy,
    code::Pc,
    compile::Compiler,
    heap::Heap,
    host::World,
    placement::Placed,
    runtime::{Builtin, Sorts, Stack, State},
    symbols::Symbols,
    word::{Kind, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Search {
    #[default]
    DepthFirst,
    /// By the number of forks from the root.
    BreadthFirst,
    /// Mostly breadth first, and a branch that runs long without forking gives way to the others.
    Fair,
}

/// All give the same answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Mode {
    #[default]
    Optimised,
    /// Keeps one step for each rule, and reports events.
    Debug,
    /// Quick to compile, and no function's code depends on another's rules, so that
    /// [`Machine::forget`] can replace one. It is for goals that are no actions.
    Plain,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Options {
    pub search: Search,
    /// Only needed narrowing is optimised.
    pub strategy: Strategy,
    pub mode: Mode,
    /// A step is a call of a function, or the start of a delayed expression.
    pub max_steps: Option<u64>,
    /// In bytes, for both halves of a collection.
    pub heap_limit: usize,
    /// The bytes allocated between two collections. With 0, the collector runs whenever it can.
    pub nursery: usize,
    pub schedule: Schedule,
}

impl Default for Options {
    fn default() -> Self {
        let (search, strategy, mode) = Default::default();
        let schedule = Schedule::Seeded(0);
        Options {
            search,
            strategy,
            mode,
            max_steps: None,
            heap_limit: 2 << 30,
            nursery: 1 << 20,
            schedule,
        }
    }
}

pub struct Machine {
    pub(crate) options: Options,
    pub(crate) compiler: Compiler,
    pub(crate) stack: Stack,
    pub(crate) state: State,
    pub(crate) sorts: Sorts,
    /// What the runtime's last step has to tell the observer.
    pub(crate) event: Option<Event>,
    pub(crate) act: Option<Act>,
    /// Whether the program has an `ASSUME` pragma.
    pub(crate) has_cyclic_terms: bool,
}

/// A machine as it once stood. Only that machine can be restored from it.
#[derive(Debug, Clone)]
pub struct Checkpoint {
    state: State,
    continuation: Word,
}

impl Checkpoint {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.state.heap.bytes() + self.state.bookkeeping_bytes() + self.state.tables.bytes()
    }
}

impl Machine {
    pub fn new(program: Arc<dyn Program>, options: Options) -> Self {
        // Placing keeps the functions that it has seen, and only actions need it.
        let is_plain = options.mode == Mode::Plain;
        let program = if is_plain { program } else { Arc::new(Placed::new(program)) };
        let compiler = Compiler::new(Symbols::new(program), &options);
        let (stack, state) = (Stack::new(), State::new(&options));
        let mut machine = Machine {
            compiler,
            stack,
            state,
            sorts: Sorts::default(),
            options,
            event: None,
            act: None,
            has_cyclic_terms: false,
        };
        machine.allow_cyclic_terms();
        machine
    }

    /// Closing a circle compares unevaluated calls, and only debug code builds a node for each.
    fn allow_cyclic_terms(&mut self) {
        self.has_cyclic_terms = self.program().has_cyclic_terms();
        if self.has_cyclic_terms && self.compiler.mode != Mode::Debug {
            let options = Options { mode: Mode::Debug, ..self.options.clone() };
            self.compiler = Compiler::new(Symbols::new(self.program().clone()), &options);
            self.sorts = Sorts::default();
        }
    }

    pub fn program(&self) -> &Arc<dyn Program> {
        &self.compiler.symbols.program
    }

    /// Forgets all of an earlier run but the code that it compiled.
    pub fn start(&mut self, goal: &Goal) {
        self.allow_cyclic_terms();
        self.state = State::new(&self.options);
        let variables: Vec<Node> = goal.variables.iter().map(|_| self.fresh_variable()).collect();
        let mut term = self.call(goal.function, &variables);
        if goal.is_action {
            term = Node(self.delay(Builtin::Perform, &[term.0]));
        }
        self.state.goal.names = goal.variables.clone();
        self.start_on(term, &variables);
        self.state.goal.is_action = goal.is_action;
    }

    /// An unevaluated call, with as many arguments as the function takes.
    pub fn call(&mut self, function: FunId, arguments: &[Node]) -> Node {
        let routine = self.compiler.routine(|symbols| symbols.function(function));
        Node(self.state.heap.cell(Kind::Thunk, routine.0, arguments.iter().map(|it| it.0)))
    }

    /// Gives up the present search for one that normalises a term of the present heap. To come
    /// back afterwards, take a [`Machine::checkpoint`] first.
    pub fn start_on(&mut self, term: Node, variables: &[Node]) {
        let terms = self.state.heap.list(std::iter::once(&term).chain(variables).map(|it| it.0));
        self.begin(terms);
        self.freeze();
    }

    pub fn fresh_variable(&mut self) -> Node {
        Node(self.state.counters.fresh_variable(&mut self.state.heap, Pc::MAX))
    }

    /// Runs until there is something to tell. Every [`Node`] from before is then stale.
    pub fn run(&mut self, world: &mut dyn World, observer: &mut dyn Observer) -> Stop {
        let stop = loop {
            if let Some(stop) = self.advance(world, observer) {
                break stop;
            }
            if let Some(event) = self.event.take().filter(|event| observer.pauses_at(event)) {
                break Stop::Event(event);
            }
        };
        self.freeze();
        stop
    }

    pub fn steps(&self) -> u64 {
        self.state.counters.steps
    }

    /// After a [`Stop::Heartbeat`], drops young garbage so that a checkpoint need not copy it.
    pub fn tidy(&mut self) {
        // A full heap is found again, and reported, at the next collection.
        _ = self.collect_garbage();
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { state: self.state.clone(), continuation: self.continuation() }
    }

    /// Does some work in a search of its own, and then puts the machine back as it was. Work that
    /// needs little memory is undone, whatever the size of the heap. Any other is started again
    /// after a checkpoint.
    pub fn aside<T>(&mut self, work: impl Fn(&mut Machine) -> T) -> T {
        let work = |machine: &mut Machine| {
            machine.begin(machine.state.goal.terms);
            work(machine)
        };
        let heap = std::mem::replace(&mut self.state.heap, Heap::new(0, 0));
        let mut checkpoint = self.checkpoint();
        self.state.heap = heap;
        self.state.heap.lend();
        let result = work(self);
        let had_room = self.state.heap.take_back();
        std::mem::swap(&mut checkpoint.state.heap, &mut self.state.heap);
        self.restore(checkpoint);
        if had_room {
            return result;
        }
        let checkpoint = self.checkpoint();
        let result = work(self);
        self.restore(checkpoint);
        result
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.state = checkpoint.state;
        self.stack.resume(checkpoint.continuation, Word::NOTHING);
    }
}
