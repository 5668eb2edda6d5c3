//! The machine's acts, as the monitors' events and in words.

use haldi_core::{FunId, Program};
use haldi_machine::{Access, Act, Deed, MVarId, Machine, Node, Printer, Site, Term};
use haldi_verify::{self as verify, Action, Fact, Names, Value};
use smol_str::SmolStr;

use crate::{
    Subject,
    evaluate::{Evaluation, LONGEST_VALUE, force},
    timeline::Timeline,
    watch::Watch,
};

/// A term with more nodes than this is taken to need evaluation.
const INSPECTED_NODES: usize = 200;

pub(crate) fn access_of(access: Access) -> verify::Access {
    match access {
        Access::Take => verify::Access::Take,
        Access::Put => verify::Access::Put,
        Access::Read => verify::Access::Read,
    }
}

pub(crate) fn action_of(deed: &Deed, name: impl FnOnce(FunId) -> SmolStr) -> Option<Action> {
    let facts = |texts: &[String]| texts.iter().map(|text| Fact::parse(text)).collect();
    Some(match *deed {
        Deed::Fork { child } => Action::Fork { child },
        Deed::End { .. } => Action::End,
        Deed::New { mvar, is_full, .. } => Action::New { mvar, full: is_full },
        Deed::Access { access, mvar, may_wait, .. } => match access {
            Access::Take => Action::Take { mvar, value: None, tried: !may_wait },
            Access::Put => Action::Put { mvar, value: None },
            Access::Read => Action::Read { mvar, value: None },
        },
        Deed::Wait { access, mvar } => Action::Wait { mvar, access: access_of(access) },
        Deed::Change { ref set, ref release } => {
            Action::Change { set: facts(set), release: facts(release) }
        }
        Deed::Mark(ref text) => Action::Mark(vec![Fact::parse(text)]),
        Deed::Call { function, .. } => {
            Action::Call { function: name(function), arguments: Vec::new() }
        }
        Deed::Return { function, .. } => Action::Return { function: name(function), result: None },
        Deed::Sleep { .. } | Deed::Check { .. } => return None,
    })
}

pub(crate) fn mvar_of(deed: &Deed) -> Option<MVarId> {
    match *deed {
        Deed::New { mvar, .. } | Deed::Access { mvar, .. } | Deed::Wait { mvar, .. } => Some(mvar),
        _ => None,
    }
}

pub(crate) fn has_values(deed: &Deed) -> bool {
    matches!(deed, Deed::Access { .. } | Deed::Call { .. } | Deed::Return { .. })
}

/// Gives the action of a deed its values.
pub(crate) fn fill(action: &mut Action, deed: &Deed, mut value_of: impl FnMut(Node) -> Value) {
    match (action, deed) {
        (
            Action::Take { value, .. }
            | Action::Put { value, .. }
            | Action::Read { value, .. }
            | Action::Return { result: value, .. },
            Deed::Access { value: node, .. } | Deed::Return { result: node, .. },
        ) => *value = Some(value_of(*node)),
        (Action::Call { arguments, .. }, Deed::Call { arguments: nodes, .. }) => {
            arguments.extend(nodes.iter().copied().map(value_of))
        }
        _ => {}
    }
}

/// What is not evaluated yet is evaluated on a copy, so that watching does not change the run.
/// A term that has not exactly one value is `?`.
pub(crate) fn value_of(machine: &mut Machine, node: Node) -> Value {
    if is_evaluated(machine, node) {
        let mut printer = Printer::new(machine).with_lasting_names().with_max_length(LONGEST_VALUE);
        return Value::parse(&printer.print(node));
    }
    let Evaluation { values, shortfall } = force(machine, node);
    match (&values[..], shortfall) {
        ([value], None) => Value::parse(value),
        _ => Value::Text("?".into()),
    }
}

fn is_evaluated(machine: &Machine, node: Node) -> bool {
    let mut unseen = vec![node];
    for _ in 0..INSPECTED_NODES {
        match unseen.pop().map(|node| machine.term(node)) {
            None => return true,
            Some(term) if term.is_unevaluated() => return false,
            Some(Term::Constructor(_, fields)) => unseen.extend(fields),
            Some(_) => {}
        }
    }
    false
}

pub(crate) struct SourceNames<'a> {
    pub(crate) subject: &'a Subject,
    pub(crate) watch: &'a Watch,
}

impl SourceNames<'_> {
    /// The `x` of a statement `x <- …` that starts with what is written at the site.
    fn binder(&self, site: Site) -> Option<String> {
        let span = site.span();
        let source = self.subject.program.source(span.source);
        let before = source.text.get(..span.range.start().into())?.trim_end();
        let before = before.strip_suffix("<-")?.trim_end();
        let name = before.rsplit(|it: char| !it.is_alphanumeric() && !"_'".contains(it)).next()?;
        (!matches!(name, "" | "_")).then(|| name.to_owned())
    }
}

impl Names for SourceNames<'_> {
    fn site(&self, site: verify::Site) -> Option<String> {
        let (subject, span) = (self.subject, Site(site.0).span());
        let column = subject.program.source(span.source).position(span.range.start()).column;
        let place = subject.place(span);
        Some(if subject.file_of(span.source).is_some() {
            format!("{place}:{column}")
        } else {
            place
        })
    }

    fn mvar(&self, mvar: MVarId) -> String {
        let kind = if self.watch.is_channel(mvar) { "Chan" } else { "MVar" };
        match self.watch.mvars.get(mvar as usize).and_then(|made| self.binder(made.site?)) {
            Some(name) => format!("{kind} {mvar} ({name})"),
            None => format!("{kind} {mvar}"),
        }
    }
}

impl Timeline {
    pub(crate) fn names(&self) -> SourceNames<'_> {
        SourceNames { subject: &self.subject, watch: &self.watch }
    }

    /// Of the present moment, such as `takes 3 from MVar 0`. Values are shown as they stand.
    pub(crate) fn describe_act(&self, act: &Act) -> String {
        let mut printer = Printer::new(&self.machine).with_lasting_names().with_max_length(40);
        match (&act.deed, self.watch.action(&self.subject, &act.deed)) {
            (Deed::Sleep { microseconds }, _) => format!("sleeps for {microseconds} µs"),
            (Deed::Check { name, formula }, _) => format!("checks {name}: {formula}"),
            (Deed::End { error: Some(error) }, _) => format!("ends with an error: {error}"),
            (_, None) => String::new(),
            (deed, Some(mut action)) => {
                let is_token = |node| printer.print(node) == "()";
                let value = if let Deed::Access { value, .. } = *deed { Some(value) } else { None };
                if !value.is_some_and(is_token) {
                    fill(&mut action, deed, |node| Value::Text(printer.print(node).into()));
                }
                action.describe(&self.names())
            }
        }
    }
}
