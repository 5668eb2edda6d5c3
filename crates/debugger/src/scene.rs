//! The terms of a paused run, as a person is shown them.

use haldi_machine::{Frame, Machine, Node, Printer, Term};
use indexmap::IndexSet;
use itertools::{Either, Itertools};
use rustc_hash::FxHashSet;

use crate::{Moment, timeline::Timeline};

/// Bounds on the work for one picture, however large the heap is.
const FRAMES: usize = 500;
const NODES: usize = 5_000;
const TEXT: usize = 200;

pub(crate) struct Scene<'a> {
    pub(crate) machine: &'a Machine,
    /// The top of the stack.
    pub(crate) frames: Vec<Frame>,
}

/// Where the call on top of the stack stands.
pub(crate) struct Redex {
    /// The goal, or else a condition or an operand that is no part of it.
    pub(crate) context: String,
    /// To be put at the end of a sentence.
    pub(crate) position: String,
}

impl Timeline {
    /// The stack of the thread that is looked at. The one that runs has none at the start, at an
    /// answer or at the end.
    pub(crate) fn frames(&self) -> impl Iterator<Item = Frame> {
        let frames = match self.parked() {
            Some(thread) => Either::Left(self.machine.frames_of_thread(thread.id)),
            None => Either::Right(self.machine.frames().take(self.running_depth())),
        };
        // Under an operation, the library's frames only join actions together.
        let operation = self.frame_of_operation();
        let shows_all = operation.is_none();
        let frames = frames.filter(move |frame| shows_all || self.subject.is_own(frame.span));
        operation.into_iter().chain(frames)
    }

    pub(crate) fn depth(&self) -> usize {
        let is_running = self.parked().is_none() && self.act.is_none();
        if is_running { self.running_depth() } else { self.frames().count() }
    }

    fn running_depth(&self) -> usize {
        match self.moment {
            Moment::Event(_) | Moment::Between => self.machine.depth(),
            Moment::Start | Moment::Answer | Moment::End(_) => 0,
        }
    }

    pub(crate) fn scene(&self) -> Scene<'_> {
        Scene { machine: &self.machine, frames: self.frames().take(FRAMES).collect() }
    }
}

impl<'a> Scene<'a> {
    pub(crate) fn printer(&self) -> Printer<'a> {
        let waiting =
            self.machine.suspended().flat_map(|(_, frames)| frames).take(FRAMES).collect_vec();
        let printer = Printer::new(self.machine).with_max_length(TEXT).with_lasting_names();
        printer.with_frames(self.frames.iter().chain(&waiting))
    }

    /// A printer that labels the unevaluated terms that these share, and their cycles.
    pub(crate) fn printer_for(&self, roots: &[Node]) -> Printer<'a> {
        let printer = self.printer();
        let (mut seen, mut open, mut shared) =
            (FxHashSet::default(), FxHashSet::default(), IndexSet::new());
        let mut unvisited: Vec<_> = roots.iter().rev().map(|&root| (root, true)).collect();
        while let Some((node, is_entering)) = unvisited.pop().filter(|_| seen.len() < NODES) {
            let node = printer.resolve(node);
            if !is_entering {
                open.remove(&node);
            } else if seen.insert(node) {
                open.insert(node);
                unvisited.push((node, false));
                unvisited
                    .extend(self.parts(&printer.term(node)).into_iter().rev().map(|it| (it, true)));
            } else if open.contains(&node) || printer.term(node).is_unevaluated() {
                shared.insert(node);
            }
        }
        printer.with_labels(shared)
    }

    pub(crate) fn print(&self, node: Node) -> String {
        self.printer_for(&[node]).print(node)
    }

    pub(crate) fn call(&self, frame: &Frame) -> String {
        let term = frame.term();
        self.printer_for(&self.parts(&term)).print_term(term)
    }

    /// The parts of a term that are printed.
    pub(crate) fn parts(&self, term: &Term) -> Vec<Node> {
        self.machine.written_parts(term)
    }

    pub(crate) fn name(&self, frame: &Frame) -> String {
        self.machine.written_name(&frame.callee).unwrap_or_else(|| self.call(frame))
    }

    /// The variables of a frame by name. An inner one hides an outer one.
    pub(crate) fn variables(&self, frame: &Frame) -> Vec<(haldi_core::Variable, Node)> {
        let Some(function) = frame.function().map(|id| self.machine.program().function(id)) else {
            return Vec::new();
        };
        let named = frame
            .variables
            .iter()
            .rev()
            .map(|&(var, node)| (function.variables[var.0 as usize].clone(), node));
        let mut variables = named.unique_by(|(variable, _)| variable.name.clone()).collect_vec();
        variables.reverse();
        variables
    }

    /// Such as `x = S _1, y = Z`, if the goal has variables.
    pub(crate) fn goal_bindings(&self) -> Option<String> {
        let binding = |(name, node)| format!("{name} = {}", self.print(node));
        self.machine
            .goal_variables()
            .map(binding)
            .reduce(|earlier, next| format!("{earlier}, {next}"))
    }

    /// The goal as it stands, with the innermost call that is part of it marked.
    pub(crate) fn goal(&self) -> Option<String> {
        let goal = self.machine.goal()?;
        let marked = self
            .frames
            .iter()
            .filter_map(|frame| frame.computes)
            .find(|&it| self.path(&[goal], it).is_some());
        Some(self.printer_for(&[goal]).with_mark(marked).print(goal))
    }

    pub(crate) fn redex(&self) -> Option<Redex> {
        let top = self.frames.first()?;
        let in_goal = top.computes.and_then(|node| self.path(self.machine.goal().as_slice(), node));
        if let Some(path) = in_goal {
            return Some(Redex { context: self.goal()?, position: position(&path[1..]) });
        }
        let Some((index, path)) = self.side_term() else {
            let position = self.needer(0).unwrap_or_else(|| position(&[]));
            return Some(Redex { context: format!("«{}»", self.call(top)), position });
        };
        let term = self.frames[index].term();
        Some(Redex {
            context: self.printer_for(&self.parts(&term)).with_mark(top.computes).print_term(term),
            position: position(&path) + &self.needer(index).unwrap_or_default(),
        })
    }

    /// The frame of the guard or the like that holds the top call, and the way from it to that call.
    pub(crate) fn side_term(&self) -> Option<(usize, Vec<usize>)> {
        let node = self.frames.first()?.computes?;
        let mut demanded =
            self.frames.iter().enumerate().skip(1).filter(|(_, frame)| frame.computes.is_none());
        demanded.find_map(|(index, frame)| {
            let path = self.path(&self.parts(&frame.term()), node)?;
            // A call that prints as its argument has no position of its own.
            let is_written = self.machine.written_name(&frame.callee).is_some();
            Some((index, path[usize::from(!is_written)..].to_vec()))
        })
    }

    /// Says which function waits for the frame, unless it is the goal.
    fn needer(&self, index: usize) -> Option<String> {
        let mut below = self.frames.iter().skip(index + 1);
        let name = below.find_map(|frame| self.machine.written_name(&frame.callee))?;
        Some(format!(", needed by `{name}`"))
    }

    /// The leftmost way to a node: which of the roots, and then which part of each term, from 1.
    fn path(&self, roots: &[Node], target: Node) -> Option<Vec<usize>> {
        let (printer, mut seen) = (self.printer(), FxHashSet::default());
        let target = printer.resolve(target);
        let mut levels = vec![(roots.to_vec(), 0)];
        while let Some((siblings, taken)) = levels.last_mut().filter(|_| seen.len() < NODES) {
            let Some(node) = siblings.get(*taken).map(|&node| printer.resolve(node)) else {
                levels.pop();
                continue;
            };
            *taken += 1;
            if node == target {
                return Some(levels.iter().map(|&(_, taken)| taken).collect());
            }
            if seen.insert(node) {
                levels.push((self.parts(&printer.term(node)), 0));
            }
        }
        None
    }
}

fn position(path: &[usize]) -> String {
    match path {
        [] => " at the root".to_owned(),
        _ => format!(" at position {}", path.iter().join(".")),
    }
}
