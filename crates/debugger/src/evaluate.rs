//! Evaluating for the user: with fuel, without effects, and leaving the machine as it was.

use std::{fmt, panic};

use haldi_core::{Program, QualifiedName, Variable};
use haldi_machine::{
    Limit, Machine, Node, Outcome, Printer, Stop,
    host::{Abort, Reply, Value, World},
};

use crate::{Debugger, subject::goal_errors, timeline::Timeline};

const FUEL: u64 = 500_000;
pub(crate) const MOST_VALUES: usize = 10;
pub(crate) const LONGEST_VALUE: usize = 2_000;

pub(crate) struct Evaluation {
    pub(crate) values: Vec<String>,
    /// Why there may be more to it. A failure is no shortfall.
    pub(crate) shortfall: Option<String>,
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.values.join(" ? "), &self.shortfall) {
            (values, None) if values.is_empty() => write!(f, "<no value>"),
            (values, None) => write!(f, "{values}"),
            (values, Some(shortfall)) => {
                write!(f, "{}", format!("{values} <{shortfall}>").trim_start())
            }
        }
    }
}

pub(crate) struct NoEffects;

impl World for NoEffects {
    fn perform(&mut self, _: &QualifiedName, _: &[Value]) -> Reply {
        Err(Abort::Postponed)
    }
}

impl Debugger {
    /// The values of an expression that sees the variables of a frame and of the goal.
    pub fn evaluate(&mut self, frame: usize, expression: &str) -> Result<String, String> {
        self.timeline.evaluate(frame, expression).map(|evaluation| evaluation.to_string())
    }
}

impl Timeline {
    pub(crate) fn evaluate(
        &mut self,
        frame: usize,
        expression: &str,
    ) -> Result<Evaluation, String> {
        let Some(program) = self.subject.program.curry() else {
            return self.resolution().ok_or("nothing runs")?.evaluate(frame, expression);
        };
        let frame = self.frames().nth(frame);
        let scene = crate::scene::Scene { machine: &self.machine, frames: Vec::new() };
        let mut locals = frame.as_ref().map(|frame| scene.variables(frame)).unwrap_or_default();
        let declared = &program.function(self.subject.goal.function).variables;
        for (name, node) in self.machine.goal_variables() {
            let is_it = |variable: &Variable| variable.name.as_ref() == Some(name);
            if !locals.iter().any(|(local, _)| is_it(local)) {
                locals.extend(declared.iter().find(|it| is_it(it)).map(|it| (it.clone(), node)));
            }
        }
        let (variables, arguments): (Vec<Variable>, Vec<Node>) = locals.into_iter().unzip();
        let source =
            frame.and_then(|frame| frame.span).map_or(self.subject.main_source(), |it| it.source);
        let goal = program.goal_among(source, expression, &variables);
        let goal = goal.map_err(|error| goal_errors(expression, &error.diagnostics))?;
        if goal.is_action {
            return Err(
                "it is an IO action, and the debugger performs no effect of its own".to_owned()
            );
        }
        Ok(aside(&mut self.machine, |machine| {
            let own: Vec<Node> = goal.variables.iter().map(|_| machine.fresh_variable()).collect();
            (
                machine.call(goal.function, &[&arguments[..], &own].concat()),
                goal.variables.iter().map(|it| it.to_string()).zip(own).collect(),
            )
        }))
    }

    pub(crate) fn force(&mut self, node: Node) -> Evaluation {
        force(&mut self.machine, node)
    }
}

pub(crate) fn force(machine: &mut Machine, node: Node) -> Evaluation {
    aside(machine, |_| (node, Vec::new()))
}

fn aside(
    machine: &mut Machine,
    make: impl Fn(&mut Machine) -> (Node, Vec<(String, Node)>),
) -> Evaluation {
    // The type of a polymorphic variable is not known here, so an expression may misuse it.
    let evaluation = machine.aside(|machine| {
        panic::catch_unwind(panic::AssertUnwindSafe(|| {
            let (term, variables) = make(machine);
            let (names, nodes): (Vec<String>, Vec<Node>) = variables.into_iter().unzip();
            machine.start_on(term, &nodes);
            search(machine, &names)
        }))
    });
    let misfit =
        || Some("it does not fit the types that the variables have in this call".to_owned());
    evaluation.unwrap_or_else(|_| Evaluation { values: Vec::new(), shortfall: misfit() })
}

fn search(machine: &mut Machine, names: &[String]) -> Evaluation {
    let (last_step, mut values) = (machine.steps() + FUEL, Vec::new());
    let shortfall = loop {
        match machine.run(&mut NoEffects, &mut ()) {
            Stop::Answer if values.len() == MOST_VALUES => break "and more".to_owned(),
            Stop::Answer => values.push(answer(machine, names)),
            Stop::Heartbeat if machine.steps() > last_step => {
                values.extend(
                    values
                        .is_empty()
                        .then(|| answer(machine, names))
                        .filter(|it| it != "<evaluating>"),
                );
                break format!("not done after {FUEL} steps");
            }
            Stop::Heartbeat | Stop::Event(_) => {}
            Stop::Postponed | Stop::Finished(Outcome::Exit(_)) => {
                break "it needs an effect".to_owned();
            }
            Stop::Finished(Outcome::Value | Outcome::Failure) => {
                return Evaluation { values, shortfall: None };
            }
            Stop::Finished(Outcome::Suspension) => break "it waits for a free variable".to_owned(),
            Stop::Finished(Outcome::Error(message)) => break format!("error: {message}"),
            Stop::Finished(Outcome::Limit(Limit::Loop)) => {
                break "it needs a value that is still being computed".to_owned();
            }
            Stop::Finished(Outcome::Limit(limit)) => break limit.to_string(),
        }
    };
    Evaluation { values, shortfall: Some(shortfall) }
}

fn answer(machine: &Machine, names: &[String]) -> String {
    let mut printer = Printer::new(machine).with_lasting_names().with_max_length(LONGEST_VALUE);
    let bindings = names.iter().zip(machine.goal_terms().skip(1));
    let bindings: Vec<_> =
        bindings.map(|(name, node)| format!("{name}={}", printer.print(node))).collect();
    let value = machine.goal().map(|goal| printer.print(goal)).unwrap_or_default();
    if bindings.is_empty() { value } else { format!("{{{}}} {value}", bindings.join(", ")) }
}
