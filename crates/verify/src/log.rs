//! Logs in JSON Lines: each line is an object, and each object is a step.

mod line;
mod locks;

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use self::locks::Locks;
use crate::{Action, Event, Fact, LockOrder, MVarId, Monitors, Names, Site, ThreadId, Value};

#[derive(Debug, thiserror::Error)]
pub enum LogError {
    #[error("line {line}: {problem}")]
    Malformed { line: u64, problem: String },
    #[error("line {line} is too long")]
    TooLong { line: u64 },
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What is known of a log. As [`Names`], it names its lines.
pub struct Log {
    path: String,
    longest_line: usize,
    locks: Locks,
}

impl Log {
    pub fn new(path: impl Into<String>, longest_line: usize) -> Log {
        Log { path: path.into(), longest_line, locks: Locks::default() }
    }

    /// Runs the monitors over the log, whose end is the end of the run. After an error they have
    /// seen the lines before it.
    pub fn check(&mut self, text: impl Read, monitors: &mut Monitors) -> Result<(), LogError> {
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(text);
        let mut text = BufReader::with_capacity(1 << 16, text);
        let (mut bytes, most) = (Vec::new(), (self.longest_line as u64).saturating_add(1));
        for line in 1.. {
            bytes.clear();
            match text.by_ref().take(most).read_until(b'\n', &mut bytes)? {
                0 => break,
                length if length > self.longest_line => return Err(LogError::TooLong { line }),
                _ => {}
            }
            let malformed = |problem| LogError::Malformed { line, problem };
            let Some(facts) = line::read(&bytes, monitors).map_err(malformed)? else { continue };
            self.locks.observe(&facts, Site(line));
            let thread = facts.iter().find_map(thread).unwrap_or(0);
            monitors.step(Event { thread, site: Some(Site(line)), action: Action::Mark(facts) });
        }
        monitors.finish();
        Ok(())
    }

    /// What `takes`, `releases` and `waits` have said, with the names of their threads and locks.
    /// `None` if the log has none of them.
    pub fn lock_order(&self) -> Option<(&LockOrder, impl Names)> {
        Some((self.locks.order()?, LockNames(self)))
    }
}

impl Names for Log {
    fn site(&self, Site(line): Site) -> Option<String> {
        Some(format!("{}:{line}", self.path))
    }
}

struct LockNames<'a>(&'a Log);

impl Names for LockNames<'_> {
    fn site(&self, site: Site) -> Option<String> {
        self.0.site(site)
    }

    fn thread(&self, thread: ThreadId) -> String {
        format!("thread {}", self.0.locks.name(thread))
    }

    fn mvar(&self, lock: MVarId) -> String {
        format!("lock {}", self.0.locks.name(lock))
    }
}

/// A field `thread` with a number gives the step its lane in a chart.
fn thread(fact: &Fact) -> Option<u32> {
    match fact.arguments[..] {
        [Value::Int(thread)] if fact.name == "thread" => thread.try_into().ok(),
        _ => None,
    }
}
