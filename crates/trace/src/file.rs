//! Writing a trace as the run goes, and reading one back.

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
    time::{Duration, Instant},
};

use haldi_core::QualifiedName;
use haldi_machine::Turns;

use crate::{
    Log, Setup,
    chunks::{self, SIGNATURE, VERSION},
    record::Record,
    robot::is_robot_setup,
};

/// The most that a killed run loses, unless it is blocked in an effect.
const CHUNK_INTERVAL: Duration = Duration::from_millis(100);
const CHUNK_RECORDS: usize = 1 << 14;

#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not a trace of Haldi")]
    NotATrace,
    #[error(
        "it is in trace format {0}, and this Haldi reads up to format {VERSION}; upgrade Haldi"
    )]
    Newer(u32),
    #[error("it was cut short before its program was written")]
    Empty,
    #[error("it is damaged, in the chunk at byte {0}")]
    Damaged(usize),
    #[error("it is a robot's; step through it in an editor, or use `haldi trace show`")]
    Robot,
}

#[derive(Debug)]
pub struct Trace {
    pub setup: Setup,
    pub log: Log,
    pub turns: Turns,
    pub answers: Vec<String>,
    /// How the run ended. `None` if the trace was cut short.
    pub ending: Option<String>,
}

impl Trace {
    /// Whether the file starts as a trace does, whatever its name.
    pub fn is_at(path: &Path) -> bool {
        let mut start = [0; SIGNATURE.len()];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == *SIGNATURE
    }

    pub fn open(path: &Path) -> Result<Trace, OpenError> {
        let mut file = File::open(path)?;
        let mut bytes = Vec::new();
        Read::by_ref(&mut file).take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
        if bytes == SIGNATURE {
            file.read_to_end(&mut bytes)?;
        }
        Trace::decode(&bytes)
    }

    pub fn decode(bytes: &[u8]) -> Result<Trace, OpenError> {
        let mut trace = None;
        for (offset, content) in chunks::decode(bytes)? {
            if trace.is_none() && is_robot_setup(&content) {
                return Err(OpenError::Robot);
            }
            let records: Vec<Record> =
                serde_json::from_slice(&content).map_err(|_| OpenError::Damaged(offset))?;
            for record in records {
                add(&mut trace, record).ok_or(OpenError::Damaged(offset))?;
            }
        }
        trace.ok_or(OpenError::Empty)
    }
}

/// `None` if the record makes no sense here.
fn add(trace: &mut Option<Trace>, record: Record) -> Option<()> {
    match (trace.as_mut(), record) {
        (None, Record::Setup(setup)) => {
            setup.is_closed().then_some(())?;
            let (log, turns, answers, ending) = Default::default();
            *trace = Some(Trace { setup, log, turns, answers, ending });
        }
        (Some(trace), Record::Effects { module, name, reply, count }) => {
            trace.log.len().checked_add(count)?;
            let effect = QualifiedName { module: module.into(), name: name.into() };
            trace.log.push(&effect, &reply.into_reply()?, count);
        }
        (Some(trace), Record::Turns(streaks)) => {
            streaks.into_iter().for_each(|(thread, count)| trace.turns.push(thread, count))
        }
        (Some(trace), Record::Answer(answer)) => trace.answers.push(answer),
        (Some(trace), Record::End(ending)) => trace.ending = Some(ending),
        (None, _) | (Some(_), Record::Setup(_)) => return None,
    }
    Some(())
}

fn chunk(records: &[Record]) -> Vec<u8> {
    chunks::encode(&serde_json::to_vec(records).expect("records have only strings for keys"))
}

pub(crate) fn create(path: &Path) -> io::Result<File> {
    let has_content = path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
    if has_content && !Trace::is_at(path) {
        let cause = "a file that is no trace is there already";
        return Err(io::Error::new(io::ErrorKind::AlreadyExists, cause));
    }
    File::create(path)
}

/// Writes a trace. After an error it writes no more, and the run goes on.
pub struct Recorder {
    file: Result<Box<dyn Write + Send>, io::Error>,
    unwritten: Vec<Record>,
    unwritten_turns: Turns,
    /// How many turns it has been given.
    turns: u64,
    written_at: Instant,
}

impl Recorder {
    /// Replaces an earlier trace, but no other file.
    pub fn create(path: &Path, setup: Setup) -> io::Result<Recorder> {
        Recorder::new(create(path)?, setup)
    }

    pub fn new(mut file: impl Write + Send + 'static, setup: Setup) -> io::Result<Recorder> {
        file.write_all(&chunks::preamble())?;
        file.write_all(&chunk(&[Record::Setup(setup)]))?;
        let (unwritten, unwritten_turns, turns) = Default::default();
        let (file, written_at) = (Ok(Box::new(file) as _), Instant::now());
        Ok(Recorder { file, unwritten, unwritten_turns, turns, written_at })
    }

    pub(crate) fn push(&mut self, record: Record) {
        self.unwritten.push(record);
    }

    /// Passes over a turn that it has been given before.
    pub(crate) fn note_turn(&mut self, turn: u64, thread: u32) {
        if turn == self.turns {
            self.unwritten_turns.push(thread, 1);
            self.turns += 1;
        }
    }

    pub(crate) fn is_due(&self, more_records: usize) -> bool {
        self.unwritten.len() + more_records >= CHUNK_RECORDS
            || self.written_at.elapsed() >= CHUNK_INTERVAL
    }

    pub(crate) fn write(&mut self) {
        let mut records = std::mem::take(&mut self.unwritten);
        let turns = std::mem::take(&mut self.unwritten_turns);
        if !turns.is_empty() {
            records.insert(0, Record::Turns(turns.streaks().collect()));
        }
        if !records.is_empty()
            && let Ok(file) = &mut self.file
            && let Err(error) = file.write_all(&chunk(&records))
        {
            self.file = Err(error);
        }
        self.written_at = Instant::now();
    }

    pub(crate) fn close(mut self) -> io::Result<()> {
        self.write();
        self.file?.flush()
    }
}
