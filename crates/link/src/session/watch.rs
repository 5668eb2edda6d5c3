//! A robot's moments as the events that monitors read.

use std::collections::{BTreeMap, BTreeSet};

use haldi_core::ConstructorKind;
use haldi_rcx::{Ending, layout::Value};
use haldi_verify::{self as verify, Action, Event, Fact, Monitors, Site, ThreadId};

use super::{history::Moment, robot::SENSORS};
use crate::{image::Image, stream::Happening};

pub(super) struct Watch {
    pub(super) monitors: Monitors,
    /// The moment at which each of the monitors' violations showed, as a range of their numbers.
    pub(super) violations: BTreeMap<usize, std::ops::Range<usize>>,
    facts: BTreeSet<Fact>,
    /// The rule whose effects the next moment shows.
    culprit: Option<(ThreadId, Site)>,
}

impl Watch {
    pub(super) fn new(monitors: Monitors) -> Watch {
        Watch { monitors, violations: BTreeMap::new(), facts: BTreeSet::new(), culprit: None }
    }

    pub(super) fn observe(&mut self, number: usize, moment: &Moment, image: Image<'_>) {
        if self.monitors.verdicts().next().is_none() {
            return;
        }
        let known = self.monitors.violations().count();
        if moment.is_after_loss {
            (self.facts, self.culprit) = Default::default();
            self.monitors.lose(Some(Vec::new()));
        }
        self.note_changes(image);
        if let Some(step) = moment.step
            && let Some(node) = image.node(step.node)
        {
            let (thread, site) = (node.thread.into(), Site(step.rule as u64));
            let rule = &image.info.rules[step.rule];
            if !moment.is_repeat && !rule.is_inner {
                let values = image.info.sites.get(node.site).map(|it| it.values(node.arguments));
                let arguments = values.iter().flatten().map(|(_, it)| argument(it)).collect();
                let action = Action::Call { function: rule.process.as_str().into(), arguments };
                self.monitors.step(Event { thread, site: Some(site), action });
            }
            self.culprit = matches!(moment.happening, Happening::Rule(_)).then_some((thread, site));
        }
        // A program that is stopped by hand might have met its obligations yet.
        if matches!(moment.happening, Happening::End(ending) if ending != Ending::Stopped) {
            self.monitors.finish();
        }
        let new = known..self.monitors.violations().count();
        self.violations.extend((!new.is_empty()).then_some((number, new)));
    }

    fn note_changes(&mut self, image: Image<'_>) {
        let (before, culprit) =
            (std::mem::replace(&mut self.facts, facts(image)), self.culprit.take());
        if before != self.facts {
            let set = self.facts.difference(&before).cloned().collect();
            let release = before.difference(&self.facts).cloned().collect();
            let (thread, site) = (culprit.map_or(SENSORS, |it| it.0), culprit.map(|it| it.1));
            self.monitors.step(Event { thread, site, action: Action::Change { set, release } });
        }
    }
}

/// Sensors are left out: the stream has only samples of them, but every message that they send.
fn facts(image: Image<'_>) -> BTreeSet<Fact> {
    let text = |text: &str| verify::Value::Text(text.into());
    let motors = image.motors().into_iter().flat_map(|motor| {
        [
            Fact::new("motor", [text(&motor.port), text(&motor.direction)]),
            Fact::new("speed", [text(&motor.port), verify::Value::Int(motor.speed)]),
        ]
    });
    let mail = image.mailbox().into_iter().filter_map(|message| fact("mail", &message));
    motors.chain(mail).chain(fact("state", &image.state())).collect()
}

/// `Light 55` gives `mail(Light, 55)`, so that a formula can speak of the parts.
fn fact(name: &str, value: &Value) -> Option<Fact> {
    Some(match value {
        Value::Undefined => return None,
        Value::Applied { kind: ConstructorKind::Tuple, fields, .. } if !fields.is_empty() => {
            Fact::new(name, fields.iter().map(argument))
        }
        Value::Applied { name: head, kind, fields } if *kind != ConstructorKind::Cons => {
            let head = verify::Value::Text(head.into());
            Fact::new(name, [head].into_iter().chain(fields.iter().map(argument)))
        }
        _ => Fact::new(name, [argument(value)]),
    })
}

fn argument(value: &Value) -> verify::Value {
    verify::Value::parse(&value.to_string())
}
