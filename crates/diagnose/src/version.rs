//! One text of the module on a machine, where calls run with fuel and without effects.

use std::{ops::ControlFlow, sync::Arc};

use haldi_core::{
    Body, Expr, FunId, Function, Goal, KnownConstructor, Literal, Program, QualifiedName,
};
use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Mode, Observer, Options, Outcome, Printer, Stop,
    host::{self, Abort, Reply, World},
};
use haldi_semantics::{Database, FunctionId, SourceFile, Value};
use haldi_testing::{Datum, Form};
use rustc_hash::FxHashMap;

use crate::{
    Budget,
    budget::price,
    lab::Lab,
    overlay::{self, Overlay, apply},
};

/// Answers are compared as text, up to this length.
const LONGEST_ANSWER: usize = 20_000;

/// Small, since one step can square a number, and the heap bounds the size of numbers.
const TRIAL_HEAP: usize = 256 << 10;
const REFERENCE_HEAP: usize = 8 << 20;

/// An expression in the scope of a module. A case applies it to arguments.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub(crate) scope: SourceFile,
    pub(crate) text: String,
    pub(crate) import: Option<SourceFile>,
}

impl Entry {
    pub(crate) fn new(scope: SourceFile, text: impl Into<String>) -> Entry {
        Entry { scope, text: text.into(), import: None }
    }
}

/// What the machine is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Running what the user wrote.
    Reference,
    /// The same, with events.
    Watching,
    /// Running candidates.
    Trial,
}

/// How a run ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum End {
    /// There are no further values.
    Exhausted,
    /// Whoever read the answers had seen enough.
    Abandoned,
    Suspended,
    Raised(String),
    /// A limit was reached, or the budget ended.
    Endless,
}

/// All that a run gave.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Observation {
    /// Sorted and distinct.
    pub(crate) values: Vec<String>,
    pub(crate) end: End,
    pub(crate) steps: u64,
}

pub(crate) struct Version<'a> {
    pub(crate) lab: &'a Lab,
    pub(crate) db: &'a Database,
    pub(crate) budget: &'a Budget<'a>,
    pub(crate) program: Arc<Overlay>,
    machine: Machine,
    entries: FxHashMap<Entry, Result<Expr, String>>,
}

/// The program holds a snapshot of the database, so an edit would wait for it. With this, the
/// borrow of the lab lasts as long as the snapshot does.
impl Drop for Version<'_> {
    fn drop(&mut self) {}
}

impl<'a> Version<'a> {
    pub(crate) fn new(lab: &'a Lab, purpose: Purpose, budget: &'a Budget<'a>) -> Self {
        budget.spend(price::VERSION + price::BYTE * lab.task.file.text(&lab.db).len() as u64);
        let program = Arc::new(Overlay::new(LoweredProgram::new(lab.db.clone())));
        let mode = if purpose == Purpose::Watching { Mode::Debug } else { Mode::Plain };
        let heap_limit = if purpose == Purpose::Trial { TRIAL_HEAP } else { REFERENCE_HEAP };
        let machine =
            Machine::new(program.clone(), Options { mode, heap_limit, ..Options::default() });
        Version { lab, db: &lab.db, budget, program, machine, entries: FxHashMap::default() }
    }

    pub(crate) fn id_of(&self, function: FunctionId) -> FunId {
        match self.program.base.mention(Value::Function(function), &[]) {
            Expr::Call(id, _) => id,
            _ => unreachable!("a function is mentioned by a call"),
        }
    }

    /// Functions that call each other with other numbers of arguments must come together.
    pub(crate) fn redefine(&mut self, functions: impl IntoIterator<Item = (FunId, Function)>) {
        let mut replaced = Vec::new();
        for (id, function) in functions {
            self.program.replace(id, function);
            replaced.push(id);
        }
        replaced.into_iter().for_each(|id| self.machine.forget(id));
    }

    /// Those of the latest run.
    pub(crate) fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// A constant that applies the entry to the arguments, or else why that is not valid Curry.
    pub(crate) fn prepare(&mut self, entry: &Entry, arguments: &[Datum]) -> Result<FunId, String> {
        self.budget.spend(price::CALL);
        let call = apply(self.lower(entry)?, self.data(entry.scope, arguments)?);
        Ok(self.program.add(overlay::function(0, call)))
    }

    pub(crate) fn lower(&mut self, entry: &Entry) -> Result<Expr, String> {
        if let Some(known) = self.entries.get(entry) {
            return known.clone();
        }
        self.budget.spend(price::GOAL);
        let goal = self.program.base.goal_with(entry.scope, &entry.text, entry.import.as_slice());
        let lowered = goal.map_err(|error| error.diagnostics[0].message.clone()).map(|goal| {
            match &self.program.function(goal.function).body {
                Body::Rules(rules) if let Some(constructor) = bare_constructor(&rules[0].body) => {
                    constructor.clone()
                }
                _ => Expr::Call(goal.function, Vec::new()),
            }
        });
        self.entries.insert(entry.clone(), lowered.clone());
        lowered
    }

    fn data(&mut self, scope: SourceFile, data: &[Datum]) -> Result<Vec<Expr>, String> {
        data.iter().map(|datum| self.datum(scope, datum)).collect()
    }

    fn datum(&mut self, scope: SourceFile, datum: &Datum) -> Result<Expr, String> {
        let (form, fields) = match datum {
            Datum::Int(value) => return Ok(Expr::Literal(Literal::Int((*value).into()))),
            Datum::Halves(double) => {
                return Ok(Expr::Literal(Literal::Float(*double as f64 / 2.0)));
            }
            Datum::Char(value) => return Ok(Expr::Literal(Literal::Char(*value))),
            Datum::Written(text) => return self.lower(&Entry::new(scope, text)),
            Datum::Data(form, fields) => (form, self.data(scope, fields)?),
        };
        let known = match form {
            Form::Prefix(name) if name == "[]" || name == "\"\"" => KnownConstructor::Nil,
            Form::Prefix(name) => return Ok(apply(self.lower(&Entry::new(scope, name))?, fields)),
            Form::Tuple => KnownConstructor::Tuple(fields.len() as u32),
            Form::ListCons | Form::StringCons => KnownConstructor::Cons,
        };
        Ok(Expr::Construct(self.program.known_constructor(known), fields))
    }

    /// `on_stop` hears of each answer, and of each event that the observer pauses at.
    pub(crate) fn run<O: Observer>(
        &mut self,
        call: FunId,
        fuel: u64,
        observer: &mut O,
        mut on_stop: impl FnMut(&Machine, &Stop, &mut O) -> ControlFlow<()>,
    ) -> End {
        self.machine.set_max_steps(fuel);
        self.machine.start(&Goal { function: call, variables: Vec::new(), is_action: false });
        let (mut answers, mut stops) = (0, 0);
        let end = loop {
            match self.machine.run(&mut Sealed, observer) {
                Stop::Heartbeat | Stop::Postponed if self.budget.is_exhausted() => {
                    break End::Endless;
                }
                Stop::Heartbeat | Stop::Postponed => {}
                Stop::Finished(Outcome::Value | Outcome::Failure) => break End::Exhausted,
                Stop::Finished(Outcome::Suspension) => break End::Suspended,
                Stop::Finished(Outcome::Error(message)) => break End::Raised(message),
                Stop::Finished(Outcome::Exit(code)) => break End::Raised(format!("exit {code}")),
                Stop::Finished(Outcome::Limit(_)) => break End::Endless,
                stop @ (Stop::Answer | Stop::Event(_)) => {
                    answers += u64::from(stop == Stop::Answer);
                    stops += 1;
                    if on_stop(&self.machine, &stop, observer).is_break() {
                        break End::Abandoned;
                    }
                    // Reading an answer costs more than finding one can, and in debug code a branch
                    // can fail without a step.
                    if answers * price::ANSWER > fuel.saturating_mul(4) || stops > fuel {
                        break End::Endless;
                    }
                }
            }
        };
        self.budget.spend(self.machine.steps() + price::RUN + answers * price::ANSWER);
        end
    }

    pub(crate) fn observe(&mut self, call: FunId, fuel: u64) -> Observation {
        let mut values = Vec::new();
        let end = self.run(call, fuel, &mut (), |machine, _, _| {
            values.push(answer(machine));
            ControlFlow::Continue(())
        });
        values.sort();
        values.dedup();
        Observation { values, end, steps: self.machine.steps() }
    }
}

pub(crate) fn answer(machine: &Machine) -> String {
    let mut printer = Printer::new(machine).with_max_length(LONGEST_ANSWER);
    machine.goal().map(|goal| printer.print(goal)).unwrap_or_default()
}

fn bare_constructor(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::At(_, inner) => bare_constructor(inner),
        Expr::Construct(_, fields) if fields.is_empty() => Some(expr),
        _ => None,
    }
}

/// Swallows what `trace` prints, and refuses every other effect.
struct Sealed;

impl World for Sealed {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[host::Value]) -> Reply {
        match host::console_output(effect, arguments) {
            Some(_) => Ok(host::Value::Tuple(Vec::new())),
            None => Err(Abort::Raise(format!("`{}` is not performed in a diagnosis", effect.name))),
        }
    }
}
