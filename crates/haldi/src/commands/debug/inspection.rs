//! Looking at a stopped run.

use haldi_core::{Program, Span};
use haldi_debugger::{Entry, Item, StackFrame};

use super::{Console, input::number};
use crate::exit::{Failure, Outcome};

const SHOWN_FRAMES: usize = 20;
const LINES_AROUND: u32 = 5;

impl Console {
    /// Where the frame is, unless that is in the goal, which has no file.
    pub(super) fn span(&self) -> Option<Span> {
        let span = self.debugger.stack(self.frame, 1).pop()?.span?;
        self.debugger.subject().sources().any(|it| it == span.source).then_some(span)
    }

    fn line(&self, span: Span) -> u32 {
        self.debugger.subject().program.source(span.source).position(span.range.start()).line
    }

    fn text_of(&self, span: Span, line: u32) -> Option<String> {
        let source = self.debugger.subject().program.source(span.source);
        Some(source.slice(source.line(line)?).trim_end().to_owned())
    }

    pub(super) fn show_line(&mut self) -> Outcome<()> {
        let Some(span) = self.span() else { return Ok(()) };
        let text = self.text_of(span, self.line(span)).unwrap_or_default();
        self.say(format!("      {}  {}", self.debugger.subject().place(span), text.trim_start()))
    }

    pub(super) fn list(&mut self) -> Outcome<()> {
        let span = self.span().ok_or_else(|| Failure::bad_input("this frame is in no file"))?;
        let here = self.line(span);
        let around = here.saturating_sub(LINES_AROUND).max(1)..=here + LINES_AROUND;
        let lines = around.map_while(|line| {
            let mark = if line == here { '>' } else { ' ' };
            Some(format!("{mark}{line:>4}  {}", self.text_of(span, line)?).trim_end().to_owned())
        });
        self.say_each(lines.collect(), "")
    }

    fn frames(&self, start: usize, count: usize) -> Vec<String> {
        let (subject, goal) = (self.debugger.subject(), self.debugger.stack_depth() - 1);
        let show = |(StackFrame { name, span, .. }, index)| {
            let place =
                span.filter(|_| index != goal).map(|it| format!("  at {}", subject.place(it)));
            format!("#{index:<2} {name}{}", place.unwrap_or_default())
        };
        self.debugger.stack(start, count).into_iter().zip(start..).map(show).collect()
    }

    pub(super) fn backtrace(&mut self, count: &str) -> Outcome<()> {
        let count = if count.is_empty() { SHOWN_FRAMES } else { number(count)? };
        let (mut lines, depth) = (self.frames(0, count), self.debugger.stack_depth());
        if depth > count {
            lines.push(format!("`bt {depth}` shows all frames."));
        }
        self.say_each(lines, "")
    }

    pub(super) fn select(&mut self, frame: usize) -> Outcome<()> {
        if frame >= self.debugger.stack_depth() {
            return Err(Failure::bad_input(format!("there is no frame {frame} at this step")));
        }
        self.frame = frame;
        self.say_each(self.frames(frame, 1), "")?;
        self.show_line()
    }

    /// A topic may be cut short, as in `info b`.
    pub(super) fn info(&mut self, topic: &str) -> Outcome<()> {
        if "breakpoints".starts_with(topic) {
            let lines = self.breakpoints.keys().map(|&id| self.breakpoint(id)).collect();
            return self.say_each(lines, "No breakpoints.");
        }
        let topics = [
            ("locals", Item::Locals(self.frame), " = ", "No variables."),
            ("goal", Item::Goal, ": ", ""),
            ("bindings", Item::Bindings, " = ", "No bindings."),
            ("suspended", Item::Suspended, ": ", "Nothing is suspended."),
            ("constraints", Item::Constraints, ": ", "No constraints."),
            ("robot", Item::Robot, ": ", "No robot's process is taking a step."),
        ];
        match topics.into_iter().find(|(name, ..)| name.starts_with(topic)) {
            Some((_, item, separator, if_none)) => self.show_entries(item, separator, if_none),
            None => Err(Failure::bad_input(format!(
                "there is no topic `{topic}`; try breakpoints, locals, goal, bindings, suspended, constraints or robot"
            ))),
        }
    }

    pub(super) fn choices(&mut self) -> Outcome<()> {
        let alternatives = self.debugger.alternatives();
        if alternatives.is_empty() {
            return self.show_entries(Item::Choices, ", still open: ", "No choice is open.");
        }
        let lines = (1..).zip(alternatives).map(|(number, (_, text))| format!("{number}: {text}"));
        self.say_each(lines.collect(), "")
    }

    fn show_entries(&mut self, item: Item, separator: &str, if_none: &str) -> Outcome<()> {
        let lines =
            self.debugger.entries(item).into_iter().map(|Entry { name, value, kind, .. }| {
                let label = kind.label().map(|label| format!("  -- {label}")).unwrap_or_default();
                format!("{name}{separator}{value}{label}")
            });
        self.say_each(lines.collect(), if_none)
    }
}
