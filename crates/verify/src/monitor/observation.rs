//! What events say about propositions, and which atoms that concerns.

use std::sync::Arc;

use haldi_ltl::{Atom, Fact, Formula, Term, Value, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::unordered_hash;
use crate::{Action, Event, MVarId, ThreadId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Set,
    Release,
    /// True in this step alone.
    Pass,
}

#[derive(Clone, Copy)]
pub(crate) struct Observation<'a> {
    pub(crate) effect: Effect,
    pub(crate) name: &'a str,
    pub(crate) arguments: &'a [Value],
    /// An atom needs at least this many of the arguments.
    pub(crate) required: usize,
}

pub(super) type Binding = SmallVec<[(Variable, Value); 2]>;

impl<'a> Observation<'a> {
    pub(super) fn of(effect: Effect, fact: &'a Fact) -> Observation<'a> {
        let Fact { name, arguments } = fact;
        Observation { effect, name, arguments, required: arguments.len() }
    }

    fn built_in(effect: Effect, name: &'a str, arguments: &'a [Value]) -> Observation<'a> {
        Observation { effect, name, arguments, required: required_arguments(name) }
    }

    /// The values for which this is about `atom`.
    pub(crate) fn bind(&self, atom: &Atom) -> Option<Binding> {
        let arities = self.required..=self.arguments.len();
        if !arities.contains(&atom.arguments.len()) || atom.name != self.name {
            return None;
        }
        let mut binding = Binding::new();
        for (term, value) in atom.arguments.iter().zip(self.arguments) {
            match term {
                Term::Any => {}
                Term::Value(wanted) => (wanted == value).then_some(())?,
                Term::Variable(variable) => match binding.iter().find(|it| it.0 == *variable) {
                    Some((_, bound)) => (bound == value).then_some(())?,
                    None => binding.push((*variable, value.clone())),
                },
            }
        }
        Some(binding)
    }
}

/// With fewer arguments, these names are free for a program's own propositions.
fn required_arguments(name: &str) -> usize {
    if matches!(name, "ends" | "calls" | "returns") { 1 } else { 2 }
}

/// The built-in propositions that a formula names, which decide what its steps are.
pub(super) struct Interest(Vec<Atom>);

impl Interest {
    pub(super) fn of(formula: &Formula) -> Interest {
        let names = "takes puts reads releases holds waits forks ends calls returns";
        let atoms = formula.atoms().map(|(_, atom)| atom).filter(|atom| {
            names.split(' ').any(|name| atom.name == name)
                && atom.arguments.len() >= required_arguments(&atom.name)
        });
        Interest(atoms.cloned().collect())
    }

    #[inline]
    pub(super) fn includes(&self, action: &Action) -> bool {
        matches!(action, Action::Change { .. } | Action::Mark(_)) || self.names(action)
    }

    fn names(&self, action: &Action) -> bool {
        let (names, function): (&[&str], _) = match action {
            Action::Change { .. } | Action::Mark(_) | Action::New { .. } => return false,
            Action::Fork { .. } => (&["forks"], None),
            Action::End => (&["ends"], None),
            Action::Take { .. } => (&["takes", "holds"], None),
            Action::Put { .. } => (&["puts", "releases", "holds"], None),
            Action::Read { .. } => (&["reads"], None),
            Action::Wait { .. } => (&["waits"], None),
            Action::Call { function, .. } => (&["calls"], Some(function)),
            Action::Return { function, .. } => (&["returns"], Some(function)),
        };
        self.0.iter().filter(|atom| names.contains(&atom.name.as_str())).any(|atom| {
            match (&atom.arguments[0], function) {
                (Term::Value(Value::Text(named)), Some(function)) => named == function,
                _ => true,
            }
        })
    }

    pub(super) fn functions(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|atom| match (atom.name.as_str(), &atom.arguments[0]) {
            ("calls" | "returns", Term::Value(Value::Text(function))) => Some(function.as_str()),
            _ => None,
        })
    }

    pub(super) fn needs_values(&self) -> bool {
        self.0.iter().any(|atom| atom.arguments.len() > required_arguments(&atom.name))
    }

    pub(super) fn needs_holders(&self) -> bool {
        self.0.iter().any(|atom| atom.name == "holds" || atom.name == "releases")
    }
}

/// What stays true from step to step.
#[derive(Clone, Default)]
pub(super) struct Situation {
    facts: Arc<FxHashSet<Fact>>,
    holders: Arc<FxHashMap<MVarId, ThreadId>>,
}

impl Situation {
    pub(super) fn new(facts: Vec<Fact>) -> Situation {
        Situation { facts: Arc::new(facts.into_iter().collect()), holders: Arc::default() }
    }

    /// Tells all that is true.
    pub(super) fn recount(&self, mut tell: impl FnMut(Observation<'_>)) {
        self.facts.iter().for_each(|fact| tell(Observation::of(Effect::Set, fact)));
        for (&mvar, &thread) in self.holders.iter() {
            tell(Observation::built_in(Effect::Set, "holds", &[thread.into(), mvar.into()]));
        }
    }

    /// Tells what the event changes, and what is true for its moment.
    pub(super) fn apply(&mut self, event: &Event, mut tell: impl FnMut(Observation<'_>)) {
        match &event.action {
            Action::Mark(facts) => {
                facts.iter().for_each(|fact| tell(Observation::of(Effect::Pass, fact)));
            }
            Action::Change { set, release } => {
                let facts = Arc::make_mut(&mut self.facts);
                for fact in release.iter().filter(|&fact| facts.remove(fact)) {
                    tell(Observation::of(Effect::Release, fact));
                }
                for fact in set.iter().filter(|&fact| facts.insert(fact.clone())) {
                    tell(Observation::of(Effect::Set, fact));
                }
            }
            action => self.apply_built_in(event.thread, action, |effect, name, arguments| {
                tell(Observation::built_in(effect, name, arguments));
            }),
        }
    }

    fn apply_built_in(
        &mut self,
        thread: ThreadId,
        action: &Action,
        mut tell: impl FnMut(Effect, &str, &[Value]),
    ) {
        let mut pass = |name, first: Value, second: Option<Value>, rest: &[Value]| {
            let mut arguments = SmallVec::<[Value; 4]>::new();
            arguments.extend([first].into_iter().chain(second).chain(rest.iter().cloned()));
            tell(Effect::Pass, name, &arguments);
        };
        let mut by_thread = |name, object: &u32, value: &Option<Value>| {
            pass(name, thread.into(), Some((*object).into()), value.as_slice());
        };
        match action {
            Action::Change { .. } | Action::Mark(_) | Action::New { .. } => {}
            Action::Fork { child } => by_thread("forks", child, &None),
            Action::Take { mvar, value, .. } => by_thread("takes", mvar, value),
            Action::Put { mvar, value } => by_thread("puts", mvar, value),
            Action::Read { mvar, value } => by_thread("reads", mvar, value),
            Action::Wait { mvar, .. } => by_thread("waits", mvar, &None),
            Action::End => pass("ends", thread.into(), None, &[]),
            Action::Call { function, arguments } => {
                pass("calls", Value::Text(function.clone()), None, arguments);
            }
            Action::Return { function, result } => {
                pass("returns", Value::Text(function.clone()), None, result.as_slice());
            }
        }
        let (Action::Take { mvar, .. } | Action::Put { mvar, .. }) = *action else { return };
        let holders = Arc::make_mut(&mut self.holders);
        let former = holders.remove(&mvar);
        if let Some(former) = former {
            tell(Effect::Release, "holds", &[former.into(), mvar.into()]);
        }
        if matches!(action, Action::Take { .. }) {
            holders.insert(mvar, thread);
            tell(Effect::Set, "holds", &[thread.into(), mvar.into()]);
        } else if former == Some(thread) {
            tell(Effect::Pass, "releases", &[thread.into(), mvar.into()]);
        }
    }

    pub(super) fn fingerprint(&self) -> [u64; 2] {
        [unordered_hash(self.facts.iter()), unordered_hash(self.holders.iter())]
    }
}
