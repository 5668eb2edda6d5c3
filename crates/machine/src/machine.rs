//! Starting, running and copying a machine.

use std::sync::Arc;

use haldi_core::{FunId, Goal, Program};

use crate::{
    Event, Node, Observer, Stop,
    code::Pc,
    compile::Compiler,
    host::World,
    runtime::{Builtin, GoalState, Stack, State},
    symbols::Symbols,
    word::{Kind, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Search {
    #[default]
    DepthFirst,
    /// By the number of forks from the root.
    BreadthFirst,
    /// Breadth first, and a branch that runs long without forking gives way to the others.
    Fair,
}

/// Both give the same answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Mode {
    #[default]
    Optimised,
    /// Keeps one step for each rule, and reports events.
    Debug,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Options {
    pub search: Search,
    pub mode: Mode,
    /// A step is a call of a function, or the start of a delayed expression.
    pub max_steps: Option<u64>,
    /// In bytes, for both halves of a collection.
    pub heap_limit: usize,
    /// The bytes allocated between two collections. With 0, the collector runs whenever it can.
    pub nursery: usize,
}

impl Default for Options {
    fn default() -> Self {
        let (search, mode) = Default::default();
        Options { search, mode, max_steps: None, heap_limit: 2 << 30, nursery: 1 << 20 }
    }
}

pub struct Machine {
    pub(crate) options: Options,
    pub(crate) compiler: Compiler,
    pub(crate) stack: Stack,
    pub(crate) state: State,
    /// What the runtime's last step has to tell the observer.
    pub(crate) event: Option<Event>,
}

/// A machine as it once stood. Only that machine can be restored from it.
#[derive(Debug, Clone)]
pub struct Checkpoint {
    state: State,
    continuation: Word,
}

impl Machine {
    pub fn new(program: Arc<dyn Program>, options: Options) -> Self {
        let compiler = Compiler::new(Symbols::new(program), options.mode);
        Machine { compiler, stack: Stack::new(), state: State::new(&options), options, event: None }
    }

    pub fn program(&self) -> &Arc<dyn Program> {
        &self.compiler.symbols.program
    }

    /// Forgets all of an earlier run but the code that it compiled.
    pub fn start(&mut self, goal: &Goal) {
        self.state = State::new(&self.options);
        let State { heap, counters, .. } = &mut self.state;
        let variables = goal.variables.iter().map(|_| Node(counters.fresh_variable(heap, Pc::MAX)));
        let variables: Vec<Node> = variables.collect();
        let mut term = self.call(goal.function, &variables).0;
        if goal.is_action {
            term = self.delay(Builtin::Perform, term);
        }
        let terms = std::iter::once(term).chain(variables.iter().map(|variable| variable.0));
        let terms = self.state.heap.list(terms);
        self.begin(GoalState::new(terms, goal.variables.clone(), goal.is_action));
        self.freeze();
    }

    /// An unevaluated call, with as many arguments as the function takes.
    pub fn call(&mut self, function: FunId, arguments: &[Node]) -> Node {
        let routine = self.compiler.routine(|symbols| symbols.function(function));
        Node(self.state.heap.cell(Kind::Thunk, routine.0, arguments.iter().map(|it| it.0)))
    }

    /// Gives up the present search for one that normalises a term of the present heap. To come
    /// back afterwards, take a [`Machine::checkpoint`] first.
    pub fn start_on(&mut self, term: Node) {
        let terms = self.state.heap.cons(term.0, Word::NIL);
        self.begin(GoalState::new(terms, self.state.goal.names.clone(), false));
        self.freeze();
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

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { state: self.state.clone(), continuation: self.continuation() }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.state = checkpoint.state;
        self.stack.resume(checkpoint.continuation, Word::NOTHING);
    }
}
