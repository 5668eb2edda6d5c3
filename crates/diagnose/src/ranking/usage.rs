//! Which rules a result was derived by.
//!
//! The work of a guard that held counts. That of a branch that failed does not.

use std::collections::BTreeSet;

use haldi_core::{Body, FunId, Origin, Program};
use haldi_machine::{Event, Failure, Machine, Observer};
use haldi_semantics::{BodyId, Name, body, hir::Root, source_map};
use haldi_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::RankedRule;
use crate::{calls::Functions, version::Version};

/// Where a run went astray.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Misstep {
    pub(crate) function: Name,
    pub(crate) rule: TextRange,
    /// If so, `rule` is the first of a function none of whose rules applied.
    pub(crate) lacks_a_rule: bool,
}

type Rules = BTreeSet<usize>;

#[derive(Default)]
pub(super) struct Usage {
    rules: Vec<RankedRule>,
    numbers: FxHashMap<(FunId, u32), usize>,
    /// Of the present branch, or `None` once it has ended.
    used: Option<Rules>,
    at_forks: FxHashMap<u64, Rules>,
    /// For each encapsulated search under way, what came before it and what its values used.
    capsules: Vec<Rules>,
    latest_rule: Option<usize>,
    latest_failure: Option<(usize, Failure)>,
}

impl Usage {
    pub(super) fn new(version: &Version<'_>, suspects: &Functions) -> Usage {
        let (db, program) = (version.db, &version.program);
        let extents = suspects.iter().flat_map(|&function| {
            let owner = BodyId::Function(function);
            let rules = match &body(db, owner).root {
                Root::Rules(rules) => &rules[..],
                _ => &[],
            };
            let places = source_map(db, haldi_semantics::Owner::Body(owner));
            rules.iter().map(move |&rule| places.range(rule))
        });
        let extents: Vec<_> = extents.collect();
        let mut usage = Usage::default();
        for id in program.base.functions_of(version.lab.task.file) {
            let function = program.function(id);
            let (Body::Rules(rules), Origin::TopLevel | Origin::Local | Origin::Method) =
                (&function.body, function.origin)
            else {
                continue;
            };
            let ranges =
                rules.iter().zip(0..).filter_map(|(rule, index)| Some((rule.span?.range, index)));
            for (range, index) in
                ranges.filter(|(range, _)| extents.iter().any(|it| it.contains_range(*range)))
            {
                usage.numbers.insert((id, index), usage.rules.len());
                let function = function.name.name.clone();
                usage.rules.push(RankedRule {
                    function,
                    range,
                    wrong_calls: 0,
                    total_cost: 0,
                    witness: None,
                });
            }
        }
        usage
    }

    pub(super) fn rules(&self) -> &[RankedRule] {
        &self.rules
    }

    pub(super) fn restart(&mut self) {
        let (rules, numbers) = (std::mem::take(&mut self.rules), std::mem::take(&mut self.numbers));
        *self = Usage { rules, numbers, used: Some(Rules::new()), ..Usage::default() };
    }

    pub(super) fn used(&self) -> Vec<usize> {
        self.used.iter().flatten().copied().collect()
    }

    pub(super) fn note_failure(&mut self, machine: &Machine, event: &Event) {
        let Event::Fail { failure, .. } = *event else { return };
        let mut frames = machine.frames().take(MOST_FRAMES).enumerate();
        let culprit = frames.find_map(|(depth, frame)| {
            let rule = *self.numbers.get(&(frame.function()?, frame.rule.unwrap_or(0)))?;
            // A function of the library that fails, such as `head`, was given the wrong argument.
            Some((rule, if depth == 0 { failure } else { Failure::Explicit }))
        });
        self.latest_failure = culprit.or(self.latest_failure);
    }

    pub(super) fn misstep(&self) -> Option<Misstep> {
        let (rule, failure) =
            self.latest_failure.or(self.latest_rule.zip(Some(Failure::Explicit)))?;
        let RankedRule { function, range, .. } = &self.rules[rule];
        Some(Misstep {
            function: function.clone(),
            rule: *range,
            lacks_a_rule: failure == Failure::NoRule,
        })
    }

    /// A branch of an encapsulated search that is left without a failure has a value.
    fn leave_branch(&mut self) {
        if let (Some(used), Some(capsule)) = (self.used.take(), self.capsules.last_mut()) {
            capsule.extend(used);
        }
    }
}

const MOST_FRAMES: usize = 8;

impl Observer for Usage {
    fn pauses_at(&mut self, event: &Event) -> bool {
        match *event {
            Event::Rule { function, rule, .. } => {
                if let (Some(&number), Some(used)) =
                    (self.numbers.get(&(function, rule)), &mut self.used)
                {
                    used.insert(number);
                    self.latest_rule = Some(number);
                }
            }
            Event::Fork { fork, .. } | Event::Preempt { fork } => {
                self.at_forks.insert(fork, self.used.take().unwrap_or_default());
            }
            Event::Branch { fork, .. } => {
                self.leave_branch();
                self.used = self.at_forks.get(&fork).cloned();
            }
            Event::Encapsulate { .. } => self.capsules.push(self.used.clone().unwrap_or_default()),
            Event::Collected { .. } => {
                self.leave_branch();
                self.used = self.capsules.pop();
            }
            Event::Fail { .. } | Event::Flounder => self.used = None,
            _ => {}
        }
        matches!(event, Event::Fail { .. })
    }
}
