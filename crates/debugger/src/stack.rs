//! The stack of demands.

use haldi_core::Span;

use crate::Debugger;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StackFrame {
    /// The call, with its arguments as far as they are evaluated.
    pub name: String,
    pub span: Option<Span>,
    pub is_library: bool,
}

impl Debugger {
    /// The goal or the fork is the last frame, so there is always one.
    pub fn stack_depth(&self) -> usize {
        self.timeline.depth() + 1
    }

    /// Each frame is needed by the next.
    pub fn stack(&self, start: usize, count: usize) -> Vec<StackFrame> {
        let (scene, subject) = (self.timeline.scene(), self.subject());
        let frames = self.timeline.frames().skip(start).take(count).map(|frame| {
            let is_library = !subject.is_own(frame.span);
            StackFrame { name: scene.call(&frame), span: frame.span, is_library }
        });
        let mut frames: Vec<StackFrame> = match self.timeline.resolution() {
            Some(resolution) => resolution.stack(start, count),
            None => frames.collect(),
        };
        if frames.len() < count && start < self.stack_depth() {
            let id = self.thread();
            let fork = self.timeline.machine.threads().into_iter().find(|it| it.id == id);
            let (name, span) = match fork.and_then(|it| it.forked_at) {
                Some(site) => (format!("the fork of thread {id}"), Some(site.span())),
                None => (format!("goal: {}", subject.goal_text()), subject.goal_span()),
            };
            frames.push(StackFrame { name, span, is_library: false });
        }
        frames
    }
}
