//! A program's memory as the executor sends it, read as Curry values.

use haldi_debugger::{Motor, Sensor};
use haldi_rcx::{
    DebugInfo,
    debug_info::{NodeKind, SensorKind},
    layout::Value,
};

const IN_PORTS: [&str; 3] = ["In_1", "In_2", "In_3"];
pub(crate) const OUT_PORTS: [&str; 3] = ["Out_A", "Out_B", "Out_C"];

const MAILBOX_SIZE: usize = 16;
const FIRST_SENSOR: usize = 1;
const FIRST_MOTOR: usize = 4;
const STATE: usize = 10;

pub(crate) fn direction_name(word: i16) -> &'static str {
    ["Off", "Fwd", "Rev", "Brake"][(word & 3) as usize]
}

/// A part of the tree of running processes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Node<'a> {
    pub(crate) index: usize,
    pub(crate) kind: NodeKind,
    pub(crate) thread: u16,
    pub(crate) site: usize,
    pub(crate) arguments: &'a [i16],
    children: [Option<usize>; 2],
}

#[derive(Clone, Copy)]
pub(crate) struct Image<'a> {
    pub(crate) info: &'a DebugInfo,
    /// [`size`] of them.
    pub(crate) words: &'a [i16],
}

/// Even a type with one value takes a word.
pub(crate) fn message_words(info: &DebugInfo) -> usize {
    info.message.words().max(1)
}

fn first_message(info: &DebugInfo) -> usize {
    STATE + info.state.words().max(1)
}

fn start_of_node(info: &DebugInfo, index: usize) -> usize {
    first_message(info) + MAILBOX_SIZE * message_words(info) + index * (info.node_words + 2)
}

/// In words.
pub(crate) fn size(info: &DebugInfo) -> usize {
    start_of_node(info, info.nodes)
}

impl<'a> Image<'a> {
    pub(crate) fn state(self) -> Value {
        self.info.state.decode(&self.words[STATE..])
    }

    /// The oldest message first.
    pub(crate) fn mailbox(self) -> Vec<Value> {
        let messages = self.words[first_message(self.info)..].chunks(message_words(self.info));
        let count = (self.words[0] as usize).min(MAILBOX_SIZE);
        messages.take(count).map(|words| self.info.message.decode(words)).collect()
    }

    /// What the program has commanded. While it is held, the motors are off all the same.
    pub(crate) fn motors(self) -> [Motor; 3] {
        std::array::from_fn(|index| Motor {
            port: OUT_PORTS[index].to_owned(),
            direction: direction_name(self.words[FIRST_MOTOR + 2 * index]).to_owned(),
            speed: self.words[FIRST_MOTOR + 2 * index + 1].into(),
        })
    }

    /// Those that are plugged in.
    pub(crate) fn sensors(self) -> Vec<Sensor> {
        let sensor = |index: usize| {
            let kind = match self.info.sensors[index]? {
                SensorKind::Touch => "touch",
                SensorKind::Light => "light",
                SensorKind::Rotation => "rotation",
                SensorKind::Temperature => "temperature",
            };
            let value = self.words[FIRST_SENSOR + index].into();
            Some(Sensor { port: IN_PORTS[index].to_owned(), kind: kind.to_owned(), value })
        };
        (0..IN_PORTS.len()).filter_map(sensor).collect()
    }

    /// `None` if it is free.
    pub(crate) fn node(self, index: usize) -> Option<Node<'a>> {
        let words = self.words.get(start_of_node(self.info, index)..)?;
        let &[kind, thread, site, ref arguments @ .., left, right] =
            words.get(..self.info.node_words + 2)?
        else {
            return None;
        };
        let [left, right] = [left, right].map(|it| usize::from(it as u16).checked_sub(1));
        let kind = NodeKind::from_word(kind)?;
        // The executor does not send the links that a kind has no use for.
        let children = match kind {
            NodeKind::Free => return None,
            NodeKind::Call | NodeKind::Wait => [None, None],
            NodeKind::Then => [left, None],
            NodeKind::Parallel | NodeKind::Choice => [left, right],
        };
        let (thread, site) = (thread as u16, usize::from(site as u16));
        Some(Node { index, kind, thread, site, arguments, children })
    }

    /// From left to right, each after its children. That is the order in which they get to run.
    pub(crate) fn nodes(self) -> Vec<Node<'a>> {
        let mut unvisited: Vec<_> = (0..self.info.nodes).map(|index| self.node(index)).collect();
        let children: Vec<usize> =
            unvisited.iter().flatten().flat_map(|node| node.children).flatten().collect();
        let mut pending: Vec<_> =
            (0..self.info.nodes).filter(|it| !children.contains(it)).collect();
        let mut nodes = Vec::new();
        while let Some(index) = pending.pop() {
            if let Some(node) = unvisited.get_mut(index).and_then(Option::take) {
                pending.extend(node.children.into_iter().flatten());
                nodes.push(node);
            }
        }
        nodes.reverse();
        nodes
    }
}
