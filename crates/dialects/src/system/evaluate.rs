//! Evaluating ground terms on the machine.

use std::{collections::BTreeSet, sync::Arc};

use haldi_core::{Goal, QualifiedName};
use haldi_machine::{
    self as machine, Event, Machine, Mode, Node, Observer, Options, Outcome, Search, Stop,
    host::{Abort, Reply, Value, World},
};
use indexmap::IndexSet;

use super::{
    SymbolId, System, Term, head,
    lower::{Job, Lowered, symbol_of},
};
use crate::deeper;

/// A value with more symbols than this is too large to compare or to show.
const LARGEST_VALUE: usize = 500;
const MOST_VALUES: usize = 200;

/// Finds the normal forms of a term, one at a time.
pub(crate) struct Normaliser {
    program: Arc<Lowered>,
    machine: Machine,
    reached: Reached,
}

/// The rules whose right sides have been needed. Only debug code tells.
#[derive(Default)]
struct Reached(BTreeSet<usize>);

impl Observer for Reached {
    fn pauses_at(&mut self, event: &Event) -> bool {
        if let Event::Reach(span) = event {
            self.0.insert(span.source.0 as usize);
        }
        false
    }
}

pub(crate) struct Nowhere;

impl World for Nowhere {
    fn perform(&mut self, _: &QualifiedName, _: &[Value]) -> Reply {
        Err(Abort::Fail)
    }
}

impl Normaliser {
    pub(crate) fn new(system: Arc<System>, options: Options) -> Normaliser {
        let program = Arc::new(Lowered::new(system));
        let machine = Machine::new(program.clone(), options);
        Normaliser { program, machine, reached: Reached::default() }
    }

    /// With `levels`, only so many levels of the result are evaluated.
    pub(crate) fn start(&mut self, term: &Term, levels: Option<u8>) {
        let function = self.program.id(Job::Idle);
        self.machine.start(&Goal { function, variables: Vec::new(), is_action: false });
        let term = self.build(term);
        let goal = self.machine.call(self.program.id(Job::Prune(levels)), &[term]);
        self.machine.start_on(goal, &[]);
    }

    fn build(&mut self, term: &Term) -> Node {
        let arguments = term.arguments().iter().map(|it| deeper(|| self.build(it)));
        let arguments: Vec<Node> = arguments.collect();
        let job = head(term).map_or(Job::Idle, Job::Call);
        self.machine.call(self.program.id(job), &arguments)
    }

    pub(crate) fn run(&mut self) -> Stop {
        self.machine.run(&mut Nowhere, &mut self.reached)
    }

    /// The symbols of the answer that the machine stopped for, in prefix order.
    pub(crate) fn normal_form(&self) -> impl Iterator<Item = SymbolId> {
        let mut unvisited = Vec::from_iter(self.machine.goal());
        std::iter::from_fn(move || match self.machine.term(unvisited.pop()?) {
            machine::Term::Constructor(constructor, fields) => {
                unvisited.extend(fields.into_iter().rev());
                symbol_of(&constructor)
            }
            _ => Some(SymbolId::ELIDED),
        })
    }
}

/// Finds all values of small terms, with fuel.
pub struct Evaluator(Normaliser);

#[derive(Debug, Clone, Default)]
pub struct Evaluation {
    pub values: IndexSet<Term>,
    /// The normal forms that are no values.
    pub stuck: IndexSet<Term>,
    /// Whether there are no others. It is false if the fuel ran out.
    pub is_complete: bool,
    pub steps: u64,
    /// The indices of the rules that were used, if the evaluator traces.
    pub rules: BTreeSet<usize>,
}

impl Evaluator {
    pub fn new(system: Arc<System>) -> Evaluator {
        Evaluator::with_mode(system, Mode::Plain)
    }

    /// One that also tells which rules it uses.
    pub fn tracing(system: Arc<System>) -> Evaluator {
        Evaluator::with_mode(system, Mode::Debug)
    }

    fn with_mode(system: Arc<System>, mode: Mode) -> Evaluator {
        let options = Options { search: Search::Fair, mode, ..Options::default() };
        Evaluator(Normaliser::new(system, options))
    }

    /// Takes at most `fuel` steps. With `levels`, the parts of a value below so many are elided.
    pub fn evaluate(&mut self, term: &Term, levels: Option<u8>, fuel: u64) -> Evaluation {
        let (normaliser, mut found) = (&mut self.0, Evaluation::default());
        normaliser.machine.set_max_steps(fuel);
        normaliser.start(term, levels);
        found.is_complete = loop {
            match normaliser.run() {
                Stop::Answer => {
                    let symbols: Vec<_> =
                        normaliser.normal_form().take(LARGEST_VALUE + 1).collect();
                    if symbols.len() > LARGEST_VALUE || found.values.len() == MOST_VALUES {
                        break false;
                    }
                    let system = &normaliser.program.system;
                    let is_value = symbols.iter().all(|&it| system[it].is_constructor);
                    let set = if is_value { &mut found.values } else { &mut found.stuck };
                    set.insert(from_prefix(system, symbols));
                }
                Stop::Finished(outcome) => break !matches!(outcome, Outcome::Limit(_)),
                _ => {}
            }
        };
        found.steps = normaliser.machine.steps();
        found.rules = std::mem::take(&mut normaliser.reached.0);
        found
    }
}

fn from_prefix(system: &System, symbols: Vec<SymbolId>) -> Term {
    let mut terms: Vec<Term> = Vec::new();
    for symbol in symbols.into_iter().rev() {
        let arguments = terms.drain(terms.len() - system[symbol].arity()..).rev().collect();
        terms.push(system.apply(symbol, arguments));
    }
    terms.pop().expect("a term has a root")
}
