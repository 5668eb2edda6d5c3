//! Breakpoints on the rules of processes.
//!
//! The brick holds its program at every rule that has one, and the host then decides conditions.
//! A log point needs only the history, and so does not disturb the robot.

use std::collections::BTreeMap;

use haldi_core::{Program, SourceId, Span};
use haldi_debugger::{Breakpoint, BreakpointId, HitCondition, Site};
use itertools::Itertools;
use text_size::TextSize;

use super::{Reason, Robot, Session};
use crate::executor::{BREAKABLE_RULES, Command};

struct Armed {
    breakpoint: Breakpoint,
    rules: Vec<usize>,
    hit_condition: Option<HitCondition>,
    /// The moments at which it was hit, so that going back takes hits away again.
    hits: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    armed: BTreeMap<BreakpointId, Armed>,
    /// The bits that the brick has been sent.
    sent: Vec<u8>,
}

impl Robot {
    /// Where breakpoints can be.
    pub fn locations(&self, source: SourceId) -> Vec<Span> {
        let spans = self.rule_spans.iter().flatten().copied().filter(|it| it.source == source);
        spans.sorted_by_key(|it| it.range.start()).dedup().collect()
    }

    /// The compiler may have made several rules of one in the source.
    fn rules_at(&self, site: &Site) -> Result<Vec<usize>, String> {
        match *site {
            Site::Source { source, line, column } => {
                let span = self.nearest(source, line, column);
                let span = span.ok_or("there is no rule of a process on this line or after it")?;
                Ok(self.rule_spans.iter().positions(|it| *it == Some(span)).collect())
            }
            Site::Function(ref name) => {
                // A definition such as `cruise` has no rule of its own, only an `atomic`.
                let named = self.info.rules.iter().positions(|it| it.process == name.trim());
                let rules = named.min_set_by_key(|&rule| self.info.rules[rule].is_inner);
                let missing = || format!("the compiled program has no process `{name}`");
                Some(rules).filter(|it| !it.is_empty()).ok_or_else(missing)
            }
            Site::Filter(_) => Ok(Vec::new()),
            Site::Variable(_) => Err("a robot's program has no free variables".to_owned()),
        }
    }

    /// The rule that starts on the line, or else the one around it, or else the next.
    fn nearest(&self, id: SourceId, line: u32, column: Option<TextSize>) -> Option<Span> {
        let (line, all) = (self.subject.program.source(id).line(line)?, self.locations(id));
        let on_line = || all.iter().filter(|it| line.contains_inclusive(it.range.start()));
        let at_column = column.and_then(|at| on_line().rfind(|it| it.range.start() <= at));
        let around = || all.iter().rfind(|it| it.range.contains(line.start()));
        let next = || all.iter().find(|it| it.range.start() > line.end());
        at_column.or(on_line().next()).or_else(around).or_else(next).copied()
    }
}

impl Session {
    /// Returns the place that it has moved to, or why it cannot be set.
    pub fn set_breakpoint(
        &mut self,
        id: BreakpointId,
        breakpoint: Breakpoint,
    ) -> Result<Option<Span>, String> {
        self.remove_breakpoint(id);
        let hit_condition = breakpoint.hit_condition.as_deref().map(str::parse).transpose()?;
        let rules = self.robot.rules_at(&breakpoint.site)?;
        let span = rules.first().and_then(|&rule| self.robot.rule_spans[rule]);
        let armed = Armed { breakpoint, rules, hit_condition, hits: Vec::new() };
        self.breakpoints.armed.insert(id, armed);
        Ok(span)
    }

    pub fn remove_breakpoint(&mut self, id: BreakpointId) {
        self.breakpoints.armed.remove(&id);
    }

    /// At a rule that the brick has no bit for, the host stops it, a moment late.
    pub(super) fn send_breakpoints(&mut self) {
        let stopping =
            self.breakpoints.armed.values().filter(|it| it.breakpoint.log_message.is_none());
        let mut bits = Vec::new();
        for &rule in stopping.flat_map(|it| &it.rules).filter(|&&it| it < BREAKABLE_RULES) {
            bits.resize(bits.len().max(rule / 8 + 1), 0);
            bits[rule / 8] |= 1 << (rule % 8);
        }
        if let Some(connection) = self.connection.as_mut().filter(|_| bits != self.breakpoints.sent)
        {
            connection.send(Command::Break(bits.clone()));
            self.breakpoints.sent = bits;
        }
    }

    /// Going backward, hits are not counted, and log points are silent.
    pub(super) fn consult_breakpoints(&mut self, is_forward: bool) -> Option<Reason> {
        let rule = self.history.current().new_step()?.rule;
        let here = self.breakpoints.armed.iter().filter(|(_, it)| it.rules.contains(&rule));
        let mut ids = here.map(|(&id, _)| id).collect_vec();
        ids.retain(|&id| self.stops(id, is_forward));
        (!ids.is_empty()).then_some(Reason::Breakpoints(ids))
    }

    fn stops(&mut self, id: BreakpointId, is_forward: bool) -> bool {
        let Breakpoint { condition, log_message, .. } =
            self.breakpoints.armed[&id].breakpoint.clone();
        match condition.map_or(Ok("True".to_owned()), |it| self.evaluate(None, &it)).as_deref() {
            Ok("True") => {}
            Ok("False" | "<no value>") => return false,
            outcome => {
                let cause = outcome.map_or_else(String::clone, |it| format!("it is {it}"));
                self.notes.push(format!("The breakpoint's condition cannot be decided: {cause}"));
                return true;
            }
        }
        let now = self.history.cursor();
        if let Some(Armed { hit_condition: Some(wanted), hits, .. }) =
            self.breakpoints.armed.get_mut(&id)
            && !wanted.count(hits, now, is_forward)
        {
            return false;
        }
        let Some(message) = log_message else { return true };
        if is_forward {
            let note = haldi_debugger::interpolate(&message, |it| self.evaluate(None, it));
            self.notes.push(note);
        }
        false
    }
}
