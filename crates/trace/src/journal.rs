//! The replies that effects got, and a world that gives them again.

use std::io;

use haldi_core::QualifiedName;
use haldi_machine::{
    ThreadId,
    host::{self, Abort, Reply, Stream, Value, World},
};

use crate::{
    Recorder,
    record::{Record, Stored},
};

/// A journal that may forget does so when its log has this many entries.
const ENTRIES_WORTH_KEEPING: usize = 1 << 17;

/// Output is one effect for each character, so equal replies in a row are one entry.
#[derive(Debug, Clone, Default)]
pub struct Log {
    entries: Vec<Entry>,
}

#[derive(Debug, Clone)]
struct Entry {
    effect: QualifiedName,
    reply: Reply,
    /// How many effects there were up to the last of these.
    end: u64,
}

impl Log {
    /// The number of effects.
    pub fn len(&self) -> u64 {
        self.entries.last().map_or(0, |last| last.end)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Each run of equal effects, with its reply and its length.
    pub fn runs(&self) -> impl Iterator<Item = (&QualifiedName, &Reply, u64)> {
        self.runs_from(0)
    }

    fn runs_from(&self, mut position: u64) -> impl Iterator<Item = (&QualifiedName, &Reply, u64)> {
        self.entries[self.index_of(position)..].iter().map(move |entry| {
            (&entry.effect, &entry.reply, entry.end - std::mem::replace(&mut position, entry.end))
        })
    }

    /// The effect with this number, and its reply.
    pub fn effect_at(&self, position: u64) -> Option<(&QualifiedName, &Reply)> {
        self.entries.get(self.index_of(position)).map(|entry| (&entry.effect, &entry.reply))
    }

    fn index_of(&self, position: u64) -> usize {
        self.entries.partition_point(|entry| entry.end <= position)
    }

    pub(crate) fn push(&mut self, effect: &QualifiedName, reply: &Reply, count: u64) {
        let end = self.len() + count;
        match self.entries.last_mut() {
            Some(last) if last.effect == *effect && last.reply == *reply => last.end = end,
            _ => self.entries.push(Entry { effect: effect.clone(), reply: reply.clone(), end }),
        }
    }
}

/// Stands between a machine and its world, and lets no effect through twice.
pub struct Journal {
    log: Log,
    /// How many effects the machine has had.
    position: u64,
    /// Without one, the machine is put off where the log ends.
    world: Option<Box<dyn World>>,
    /// With how many effects it has been given.
    recorder: Option<(Recorder, u64)>,
    /// The console output of a replay that no one has taken yet.
    echo: Vec<(Stream, char)>,
    /// How many effects have had their turn to add to it.
    echoed: u64,
    may_forget: bool,
    has_forgotten: bool,
}

impl Journal {
    pub fn live(world: impl World + 'static, recorder: Option<Recorder>) -> Journal {
        let recorder = recorder.map(|recorder| (recorder, 0));
        Journal { world: Some(Box::new(world)), recorder, ..Journal::replay(Log::default()) }
    }

    pub fn replay(log: Log) -> Journal {
        Journal {
            log,
            position: 0,
            world: None,
            recorder: None,
            echo: Vec::new(),
            echoed: 0,
            may_forget: false,
            has_forgotten: false,
        }
    }

    /// For a run that only goes forward: the log is dropped when it gets large.
    pub fn forgetful(self) -> Journal {
        Journal { may_forget: true, ..self }
    }

    pub fn is_live(&self) -> bool {
        self.world.is_some()
    }

    pub fn is_recording(&self) -> bool {
        self.recorder.is_some()
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// Goes with restoring a checkpoint that was taken at this position.
    pub fn return_to(&mut self, position: u64) {
        self.position = position;
    }

    /// Goes back to the start, unless part of the log was forgotten.
    pub fn rewind(&mut self) -> bool {
        if !self.has_forgotten {
            self.position = 0;
        }
        !self.has_forgotten
    }

    /// Whether effects are known that the machine has yet to get to.
    pub fn is_behind(&self) -> bool {
        self.position < self.log.len()
    }

    pub fn take_echo(&mut self) -> Vec<(Stream, char)> {
        std::mem::take(&mut self.echo)
    }

    /// The log, unless part of it was forgotten.
    pub fn log(&self) -> Option<&Log> {
        (!self.has_forgotten).then_some(&self.log)
    }

    pub fn record_answer(&mut self, answer: &str) {
        self.hand_over();
        if let Some((recorder, _)) = &mut self.recorder {
            recorder.push(Record::Answer(answer.to_owned()));
        }
        self.save_if_due();
    }

    /// Completes the trace, and tells of the first error in writing it.
    pub fn record_ending(&mut self, ending: &str) -> io::Result<()> {
        self.hand_over();
        let Some((mut recorder, _)) = self.recorder.take() else { return Ok(()) };
        recorder.push(Record::End(ending.to_owned()));
        recorder.close()
    }

    /// To be called every few milliseconds.
    pub fn save_if_due(&mut self) {
        let unrecorded = |recorded| self.log.entries.len() - self.log.index_of(recorded);
        if self.recorder.as_ref().is_some_and(|(it, recorded)| it.is_due(unrecorded(*recorded))) {
            self.save();
        }
    }

    /// To be called before a long wait.
    pub fn save(&mut self) {
        self.hand_over();
        if let Some((recorder, _)) = &mut self.recorder {
            recorder.write();
        }
    }

    fn hand_over(&mut self) {
        let Some((recorder, recorded)) = &mut self.recorder else { return };
        for (effect, reply, count) in self.log.runs_from(*recorded) {
            let (module, name) = (effect.module.to_string(), effect.name.to_string());
            recorder.push(Record::Effects { module, name, reply: Stored::of_reply(reply), count });
        }
        *recorded = self.log.len();
    }

    fn recall(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply {
        let entry = &self.log.entries[self.log.index_of(self.position)];
        if entry.effect != *effect {
            return Err(Abort::Raise(format!(
                "the replay asks for `{effect}` where the run had `{}`",
                entry.effect
            )));
        }
        self.position += 1;
        if self.world.is_none() && self.position > self.echoed {
            self.echo.extend(host::console_output(effect, arguments));
            self.echoed = self.position;
        }
        entry.reply.clone()
    }
}

impl World for Journal {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply {
        if self.is_behind() {
            return self.recall(effect, arguments);
        }
        // A run is often killed while it waits for the answer to a prompt.
        let follows_output =
            |log: &Log| log.entries.last().is_some_and(|it| it.effect.name == "putChar");
        if self.is_recording() && follows_output(&self.log) && effect.name != "putChar" {
            self.save();
        }
        let reply = self.world.as_mut().ok_or(Abort::Postponed)?.perform(effect, arguments);
        if reply != Err(Abort::Postponed) {
            self.log.push(effect, &reply, 1);
            self.position += 1;
        }
        if self.may_forget && self.log.entries.len() > ENTRIES_WORTH_KEEPING {
            self.save();
            self.log.entries.drain(..ENTRIES_WORTH_KEEPING);
            self.has_forgotten = true;
        }
        reply
    }

    fn note_turn(&mut self, turn: u64, thread: ThreadId) {
        if let Some((recorder, _)) = &mut self.recorder {
            recorder.note_turn(turn, thread);
        }
    }
}
