//! Looking at a robot's processes at the cursor.

use haldi_core::{Body, ConstructorKind, Pattern, Program, Span, Variable as Declared};
use haldi_debugger::RobotState;
use haldi_rcx::{debug_info::NodeKind, layout::Value};
use haldi_verify::Violation;
use itertools::Itertools;

use super::Session;
use crate::{
    image::Node,
    stream::{Cause, Happening},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Thread {
    pub id: u16,
    pub name: String,
}

/// A process that is about to take a step or that waits, or what a thread goes on with later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    /// Tells it from all others at this moment, in any thread.
    pub id: usize,
    pub name: String,
    pub span: Option<Span>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub value: Value,
}

impl Variable {
    fn new(name: impl ToString, value: Value) -> Variable {
        Variable { name: name.to_string(), value }
    }

    /// The elements of a list, or the fields of a constructor.
    pub fn parts(&self) -> Vec<Variable> {
        let Value::Applied { kind, fields, .. } = &self.value else { return Vec::new() };
        match kind {
            ConstructorKind::Cons => {
                let cells = std::iter::successors(Some(&fields[..]), |cell| match cell.get(1)? {
                    Value::Applied { fields, .. } => Some(fields),
                    _ => None,
                });
                let elements = cells.filter_map(|cell| cell.first().cloned()).enumerate();
                elements.map(|(index, it)| Variable::new(format_args!("[{index}]"), it)).collect()
            }
            ConstructorKind::Record(labels) => labels
                .iter()
                .zip(fields)
                .map(|(name, it)| Variable::new(name, it.clone()))
                .collect(),
            _ => (1..).zip(fields).map(|(name, it)| Variable::new(name, it.clone())).collect(),
        }
    }
}

fn applied(name: &str, kind: ConstructorKind, fields: Vec<Value>) -> Value {
    Value::Applied { name: name.to_owned(), kind, fields }
}

pub(super) fn constant(name: &str) -> Value {
    applied(name, ConstructorKind::Prefix, Vec::new())
}

pub(super) fn tuple(fields: Vec<Value>) -> Value {
    applied("(,)", ConstructorKind::Tuple, fields)
}

pub(super) fn list(elements: Vec<Value>) -> Value {
    let cons = |rest, first| applied(":", ConstructorKind::Cons, vec![first, rest]);
    elements.into_iter().rfold(constant("[]"), cons)
}

impl Session {
    /// The number of the moment at the cursor, which [`super::Motion::Goto`] comes back to.
    pub fn moment(&self) -> usize {
        self.history.cursor()
    }

    /// The number of the step at the cursor, or of the last before it.
    pub fn step_number(&self) -> u64 {
        self.history.current().steps
    }

    pub fn robot_state(&self) -> RobotState {
        let image = self.image();
        RobotState {
            time: self.history.current().time as i64,
            motors: image.motors().into(),
            sensors: image.sensors(),
            state: Some(image.state())
                .filter(|it| *it != Value::Undefined)
                .map(|it| it.to_string()),
            mailbox: image.mailbox().iter().map(Value::to_string).collect(),
        }
    }

    pub fn violations_here(&self) -> impl Iterator<Item = &Violation> {
        let numbers = self.watch.violations.get(&self.moment()).cloned().unwrap_or_default();
        self.watch.monitors.violations().take(numbers.end).skip(numbers.start)
    }

    /// One line on the moment at the cursor.
    pub fn describe(&self) -> String {
        format!("{} ms: {}", self.history.current().time, self.situation())
    }

    pub(super) fn situation(&self) -> String {
        match (self.stepping_node(), self.history.current().happening) {
            (Some(node), _) => {
                let Frame { name, span, .. } = self.frame(node);
                let place = span.map(|it| format!(" ({})", self.robot.subject.place(it)));
                format!("thread {} is at {name}{}", node.thread, place.unwrap_or_default())
            }
            (_, Happening::End(ending)) => ending.description().to_owned(),
            (_, Happening::Stop(Cause::Entry, _)) => "the program is at its start".to_owned(),
            _ => "between steps".to_owned(),
        }
    }

    /// Each is named after the process that it is in. There is always one.
    pub fn threads(&self) -> Vec<Thread> {
        let tops = self.frame_nodes().unique_by(|it| it.thread).sorted_by_key(|it| it.thread);
        let threads = tops.map(|it| Thread { id: it.thread, name: self.process(it).to_owned() });
        threads.pad_using(1, |_| Thread { id: 1, name: "ended".to_owned() }).collect()
    }

    /// The thread that is about to take a step, or else the one that has taken the last.
    pub fn current_thread(&self) -> u16 {
        if let Some(node) = self.stepping_node() {
            return node.thread;
        }
        let (threads, last) = (self.threads(), self.history.current().last_thread);
        threads.iter().find(|it| it.id == last).unwrap_or(&threads[0]).id
    }

    /// What the thread does now comes first, with each side of a choice, and then what follows.
    pub fn frames(&self, thread: u16) -> Vec<Frame> {
        self.frame_nodes().filter(|it| it.thread == thread).map(|it| self.frame(it)).collect()
    }

    /// A frame's arguments and, if it is about to take a step, the variables of that rule's head.
    pub fn locals(&self, frame: usize) -> Vec<Variable> {
        let image = self.image();
        let Some(node) = image.node(frame) else { return Vec::new() };
        let mut locals = self.arguments(node);
        if self.rule_of(node).is_some() {
            let given = locals.iter().map(|it| it.value.clone());
            let values = given.chain([list(image.mailbox()), image.state()]).collect_vec();
            locals.extend(self.head_variables(node, &values).unwrap_or_default());
        }
        locals.into_iter().unique_by(|it| it.name.clone()).collect()
    }

    /// The state and the mailbox.
    pub fn shared(&self) -> Vec<Variable> {
        let image = self.image();
        vec![Variable::new("state", image.state()), Variable::new("mailbox", list(image.mailbox()))]
    }

    pub fn sensors(&self) -> Vec<Variable> {
        let sensors = self.image().sensors().into_iter();
        sensors.map(|it| Variable::new(it.port, Value::Int(it.value as i16))).collect()
    }

    /// Each is a pair of its direction and its speed.
    pub fn motors(&self) -> Vec<Variable> {
        let motor = |it: haldi_debugger::Motor| {
            Variable::new(
                it.port,
                tuple(vec![constant(&it.direction), Value::Int(it.speed as i16)]),
            )
        };
        self.image().motors().map(motor).into()
    }

    pub(super) fn stepping_node(&self) -> Option<Node<'_>> {
        self.image().node(self.history.current().step?.node)
    }

    fn rule_of(&self, node: Node<'_>) -> Option<usize> {
        self.history.current().step.filter(|it| it.node == node.index).map(|it| it.rule)
    }

    fn frame_nodes(&self) -> impl Iterator<Item = Node<'_>> {
        let nodes = self.stepping_node().into_iter().chain(self.image().nodes());
        let is_frame = |it: &Node<'_>| !matches!(it.kind, NodeKind::Parallel | NodeKind::Choice);
        nodes.filter(is_frame).unique_by(|it| it.index)
    }

    fn process(&self, node: Node<'_>) -> &str {
        match self.rule_of(node) {
            Some(rule) => &self.robot.info.rules[rule].process,
            None => self.robot.info.sites.get(node.site).map_or("?", |site| &site.process),
        }
    }

    fn arguments(&self, node: Node<'_>) -> Vec<Variable> {
        let site = self.robot.info.sites.get(node.site);
        let values = site.into_iter().flat_map(|site| site.values(node.arguments));
        values.map(|(name, value)| Variable::new(name, value)).collect()
    }

    fn frame(&self, node: Node<'_>) -> Frame {
        let (process, rule) = (self.process(node), self.rule_of(node));
        let name = match node.kind {
            NodeKind::Wait => {
                let deadline = node.arguments.first().copied().unwrap_or(0);
                let left = deadline.wrapping_sub(self.history.current().time as i16).max(0);
                format!("{process}: {left} ms to wait")
            }
            NodeKind::Then => format!("then in {process}"),
            _ => process.to_owned(),
        };
        let span = match rule {
            Some(rule) => self.robot.rule_spans[rule],
            None => self.robot.site_spans.get(node.site).copied().flatten(),
        };
        Frame { id: node.index, name, span }
    }

    /// The brick keeps no pattern variables, so the rule's patterns are matched again here.
    fn head_variables(&self, node: Node<'_>, values: &[Value]) -> Option<Vec<Variable>> {
        let rule = self.rule_of(node).filter(|&it| !self.robot.info.rules[it].is_inner)?;
        let (span, subject) = (self.robot.rule_spans[rule]?, &self.robot.subject);
        let is_around = |it: Span| it.source == span.source && it.range.contains_range(span.range);
        let functions = subject.program.functions_of(subject.file_of(span.source)?).into_iter();
        let mut functions = functions.map(|id| subject.program.function(id));
        functions.find_map(|function| {
            let Body::Rules(rules) = &function.body else { return None };
            let patterns = &rules.iter().find(|it| it.span.is_some_and(is_around))?.patterns;
            (function.name.name == self.robot.info.rules[rule].process).then_some(())?;
            let mut bound = Vec::new();
            let patterns = patterns.get(patterns.len().checked_sub(values.len())?..)?;
            for (pattern, value) in patterns.iter().zip(values) {
                bind(pattern, value, &function.variables, &mut bound);
            }
            Some(bound)
        })
    }
}

fn bind(pattern: &Pattern, value: &Value, declared: &[Declared], bound: &mut Vec<Variable>) {
    if let Pattern::Var(id) | Pattern::As(id, _) = pattern {
        let name = declared[id.0 as usize].name.as_ref();
        bound.extend(name.map(|name| Variable::new(name, value.clone())));
    }
    match (pattern, value) {
        (Pattern::As(_, inner), _) => bind(inner, value, declared, bound),
        (Pattern::Constructor(_, patterns), Value::Applied { fields, .. }) => {
            patterns.iter().zip(fields).for_each(|(it, field)| bind(it, field, declared, bound));
        }
        _ => {}
    }
}
