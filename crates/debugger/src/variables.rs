//! Scopes and their variables: a tree that is opened a level and a page at a time.

use haldi_core::ConstructorKind;
use haldi_machine::{Machine, Node, Printer, Term, Variable};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::{Debugger, findings::word_for, scene::Scene};

/// Choices and threads beyond this many are not listed.
const LISTED: usize = 200;

/// Something that has entries. It is valid until the run moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    /// Of this frame of the stack.
    Locals(usize),
    Goal,
    Bindings,
    Choices,
    Suspended,
    Constraints,
    Threads,
    Formulas,
    Robot,
    Term(Node),
    /// Opening it evaluates the term, on a copy.
    Forced(Node),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scope {
    pub name: &'static str,
    pub item: Item,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Value,
    Function,
    Unevaluated,
    Evaluating,
    Free(Variable),
    /// Not a term.
    Text,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub value: String,
    pub kind: Kind,
    pub item: Option<Item>,
    /// How many [`Debugger::elements`] the item has.
    pub elements: usize,
}

impl Kind {
    pub fn label(self) -> Option<&'static str> {
        match self {
            Kind::Value | Kind::Text => None,
            Kind::Function => Some("function"),
            Kind::Unevaluated => Some("not evaluated yet"),
            Kind::Evaluating => Some("being evaluated"),
            Kind::Free(_) => Some("free variable"),
        }
    }
}

impl Entry {
    pub(crate) fn text(name: impl Into<String>, value: String) -> Entry {
        Entry { name: name.into(), value, kind: Kind::Text, item: None, elements: 0 }
    }
}

impl Debugger {
    pub fn scopes(&self, frame: usize) -> Vec<Scope> {
        if let Some(resolution) = self.timeline.resolution() {
            return resolution.scopes(frame);
        }
        let scopes = [
            ("Locals", Item::Locals(frame)),
            ("Goal", Item::Goal),
            ("Bindings", Item::Bindings),
            ("Open choices", Item::Choices),
            ("Suspended", Item::Suspended),
        ];
        let is_constrained = !self.timeline.scene().machine.disequalities().is_empty();
        let constraints = is_constrained.then_some(("Constraints", Item::Constraints));
        let robot = self.robot().map(|_| ("Robot", Item::Robot));
        let threads = self.has_threads().then_some(("Threads", Item::Threads));
        let formulas = self.timeline.watch.monitors.verdicts().next();
        let others = [constraints, robot, threads, formulas.map(|_| ("Formulas", Item::Formulas))];
        scopes
            .into_iter()
            .chain(others.into_iter().flatten())
            .map(|(name, item)| Scope { name, item })
            .collect()
    }

    /// The entries that have names. Those of a list are only what follows its elements.
    pub fn entries(&mut self, item: Item) -> Vec<Entry> {
        if let Some(resolution) = self.timeline.resolution() {
            return resolution.entries(item);
        }
        if let Item::Forced(node) = item {
            return vec![Entry::text("value", self.timeline.force(node).to_string())];
        }
        let (timeline, scene) = (&self.timeline, self.timeline.scene());
        let goal_variables =
            || scene.machine.goal_variables().map(|(name, node)| (name.to_string(), node));
        match item {
            Item::Locals(index) => scene.entries(match timeline.frames().nth(index) {
                Some(frame) => {
                    let variables = scene.variables(&frame).into_iter();
                    let variables =
                        variables.filter_map(|(it, node)| Some((it.name?.to_string(), node)));
                    let mut locals: Vec<(String, Node)> = variables.collect();
                    let mut arguments =
                        numbered("argument ", scene.parts(&frame.term())).collect_vec();
                    arguments
                        .retain(|(_, argument)| locals.iter().all(|(_, named)| named != argument));
                    locals.extend(arguments);
                    locals
                }
                None => goal_variables().collect(),
            }),
            Item::Robot => (self.robot().iter().flat_map(|robot| robot.rows()))
                .map(|(name, value)| Entry::text(name, value))
                .collect(),
            Item::Goal => self.goal_entries(&scene),
            Item::Bindings => {
                let (mut printer, own) =
                    (scene.printer(), self.subject().goal.variables.len() as u64);
                let others = scene.machine.recent_bindings().filter(|it| it.variable.serial >= own);
                scene.entries(
                    goal_variables()
                        .chain(others.map(|it| (printer.variable(it.variable).into(), it.value)))
                        .collect(),
                )
            }
            Item::Choices => (scene.machine.open_branches().take(LISTED).zip(1..))
                .map(|(branch, number)| {
                    let place =
                        branch.frame.as_ref().map(|frame| format!(", in `{}`", scene.name(frame)));
                    Entry::text(
                        number.to_string(),
                        timeline.alternative(&scene, &branch) + &place.unwrap_or_default(),
                    )
                })
                .collect(),
            Item::Suspended => (scene.machine.suspended().take(LISTED).zip(1..))
                .map(|((awaited, frames), number)| {
                    let thread =
                        Scene { machine: scene.machine, frames: frames.take(LISTED).collect() };
                    let call =
                        thread.frames.first().map(|frame| thread.call(frame)).unwrap_or_default();
                    Entry::text(
                        number.to_string(),
                        format!("`{call}` waits for {}", scene.print(awaited)),
                    )
                })
                .collect(),
            Item::Constraints => (scene.printer().constraints().into_iter().take(LISTED).zip(1..))
                .map(|(constraint, number)| Entry::text(number.to_string(), constraint))
                .collect(),
            Item::Threads => (self.threads().into_iter().take(LISTED))
                .map(|thread| Entry::text(thread.name, thread.text))
                .collect(),
            Item::Formulas => (self.findings().monitors.verdicts().take(LISTED))
                .map(|(property, verdict)| {
                    Entry::text(property.to_string(), word_for(verdict).to_owned())
                })
                .collect(),
            Item::Term(node) | Item::Forced(node) => scene.term_entries(node),
        }
    }

    fn goal_entries(&self, scene: &Scene<'_>) -> Vec<Entry> {
        let description = self.describe();
        let mut entries = scene
            .entries(scene.machine.goal().map(|it| ("goal".to_owned(), it)).into_iter().collect());
        if let Some((entry, marked)) = entries.first_mut().zip(scene.goal()) {
            entry.value = if self.time() == 0 || marked == "<evaluating>" {
                self.subject().goal_text().to_owned()
            } else {
                marked
            };
        }
        entries.extend(scene.frames.first().map(|frame| Entry::text("redex", scene.call(frame))));
        entries.push(Entry::text("step", description.text));
        entries
    }

    /// A page of the evaluated elements of a list.
    pub fn elements(&self, item: Item, start: usize, count: usize) -> Vec<Entry> {
        let (Item::Term(list), scene) = (item, self.timeline.scene()) else { return Vec::new() };
        let page = spine(scene.machine, list).0.into_iter().enumerate().skip(start).take(count);
        scene.entries(page.map(|(index, node)| (format!("[{index}]"), node)).collect())
    }
}

impl Scene<'_> {
    fn entries(&self, named: Vec<(String, Node)>) -> Vec<Entry> {
        let mut printer = self.printer_for(&named.iter().map(|&(_, node)| node).collect_vec());
        named.into_iter().map(|(name, node)| self.entry(&mut printer, name, node)).collect()
    }

    fn entry(&self, printer: &mut Printer<'_>, name: String, node: Node) -> Entry {
        let (node, term) = (self.machine.resolve(node), self.machine.term(node));
        let kind = match term {
            Term::Variable(variable) => Kind::Free(variable),
            Term::Evaluating => Kind::Evaluating,
            Term::Partial(..) => Kind::Function,
            _ if term.is_unevaluated() => Kind::Unevaluated,
            _ => Kind::Value,
        };
        let has_entries = kind == Kind::Unevaluated || !self.parts(&printer.term(node)).is_empty();
        let (item, elements) =
            (has_entries.then_some(Item::Term(node)), spine(self.machine, node).0.len());
        Entry { name, value: printer.print(node), kind, item, elements }
    }

    fn term_entries(&self, node: Node) -> Vec<Entry> {
        let term = self.printer().term(node);
        let mut entries = self.entries(match &term {
            Term::Constructor(constructor, fields) => match &constructor.kind {
                ConstructorKind::Cons => spine(self.machine, node)
                    .1
                    .map(|rest| ("rest".to_owned(), rest))
                    .into_iter()
                    .collect(),
                ConstructorKind::Record(labels) => {
                    labels.iter().map(|it| it.to_string()).zip(fields.clone()).collect()
                }
                _ => numbered("", fields.clone()).collect(),
            },
            Term::Expression { function: Some(id), variables, .. } => {
                let function = self.machine.program().function(*id);
                let name = |var: haldi_core::VarId| {
                    Some(function.variables[var.0 as usize].name.as_ref()?.to_string())
                };
                variables.iter().filter_map(|&(var, node)| Some((name(var)?, node))).collect()
            }
            _ => numbered("argument ", self.parts(&term)).collect(),
        });
        if self.machine.term(node).is_unevaluated() && self.machine.term(node) != Term::Evaluating {
            entries.push(Entry {
                item: Some(Item::Forced(node)),
                ..Entry::text("value", "evaluate a copy".to_owned())
            });
        }
        entries
    }
}

fn numbered(prefix: &str, nodes: Vec<Node>) -> impl Iterator<Item = (String, Node)> {
    (1..).zip(nodes).map(move |(number, node)| (format!("{prefix}{number}"), node))
}

/// The elements of a list as far as it is evaluated, and its rest unless that is `[]`.
pub(crate) fn spine(machine: &Machine, mut list: Node) -> (Vec<Node>, Option<Node>) {
    let (mut elements, mut seen) = (Vec::new(), FxHashSet::default());
    loop {
        list = machine.resolve(list);
        match machine.term(list) {
            Term::Constructor(it, fields)
                if it.kind == ConstructorKind::Cons && seen.insert(list) =>
            {
                elements.push(fields[0]);
                list = fields[1];
            }
            Term::Constructor(it, _) if it.kind == ConstructorKind::Nil => return (elements, None),
            _ => return (elements, Some(list)),
        }
    }
}
