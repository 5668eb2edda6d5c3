//! The open handles of a program. To Curry a handle is a number, which is never used twice.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufWriter, ErrorKind, IsTerminal, Seek, SeekFrom, Write},
    thread,
    time::{Duration, Instant},
};

use super::{
    Abort, Console,
    input::{Input, POLL_INTERVAL},
    system::failure,
};

pub(super) type HandleId = i64;

pub(super) const STDIN: HandleId = 0;
pub(super) const STDOUT: HandleId = 1;
pub(super) const STDERR: HandleId = 2;

pub(super) struct Handle {
    /// What messages call it.
    pub(super) name: String,
    pub(super) input: Option<Input>,
    pub(super) output: Option<Output>,
    pub(super) is_terminal: bool,
}

pub(super) enum Output {
    File(BufWriter<File>),
    Stream(Box<dyn Write + Send>),
}

impl Handle {
    pub(super) fn new(name: &str, input: Option<Input>, output: Option<Output>) -> Handle {
        Handle { name: name.to_owned(), input, output, is_terminal: false }
    }

    fn writer(&mut self) -> io::Result<&mut dyn Write> {
        match &mut self.output {
            Some(Output::File(file)) => Ok(file),
            Some(Output::Stream(stream)) => Ok(stream),
            None => Err(io::Error::other("it is not open for writing")),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().map_or(Ok(()), Write::flush)
    }
}

pub(super) struct Handles {
    open: BTreeMap<HandleId, Handle>,
    next: HandleId,
}

impl Handles {
    pub(super) fn new(console: Console) -> Handles {
        let Console { stdin, stdout, stderr, is_process } = console;
        let standard = [
            ("standard input", Some(Input::shared(stdin)), None, io::stdin().is_terminal()),
            ("standard output", None, Some(Output::Stream(stdout)), io::stdout().is_terminal()),
            ("standard error", None, Some(Output::Stream(stderr)), io::stderr().is_terminal()),
        ];
        let mut handles = Handles { open: BTreeMap::new(), next: STDIN };
        for (name, input, output, is_terminal) in standard {
            let is_terminal = is_process && is_terminal;
            handles.add(Handle { is_terminal, ..Handle::new(name, input, output) });
        }
        handles
    }

    pub(super) fn add(&mut self, handle: Handle) -> HandleId {
        self.open.insert(self.next, handle);
        self.next += 1;
        self.next - 1
    }

    pub(super) fn get(&mut self, id: HandleId) -> Result<&mut Handle, Abort> {
        self.open.get_mut(&id).ok_or_else(|| Abort::Raise("the handle is closed".to_owned()))
    }

    /// Whether a handle is open and has some property.
    pub(super) fn is(&self, id: HandleId, property: fn(&Handle) -> bool) -> bool {
        self.open.get(&id).is_some_and(property)
    }

    pub(super) fn read<T>(
        &mut self,
        id: HandleId,
        read: fn(&mut Input) -> io::Result<T>,
    ) -> Result<T, Abort> {
        // A prompt has to be seen before its answer is waited for.
        if id == STDIN {
            _ = self.flush(STDOUT);
        }
        self.attempt(id, "read from", |handle| {
            handle.flush()?;
            read(
                handle
                    .input
                    .as_mut()
                    .ok_or_else(|| io::Error::other("it is not open for reading"))?,
            )
        })
    }

    pub(super) fn read_rest(&mut self, id: HandleId) -> Result<String, Abort> {
        let text = self.read(id, Input::read_rest)?;
        self.close(id)?;
        Ok(text)
    }

    pub(super) fn write(&mut self, id: HandleId, bytes: &[u8]) -> Result<(), Abort> {
        self.attempt(id, "write to", |handle| handle.writer()?.write_all(bytes))
    }

    pub(super) fn write_char(&mut self, id: HandleId, character: char) -> Result<(), Abort> {
        self.write(id, character.encode_utf8(&mut [0; 4]).as_bytes())
    }

    pub(super) fn flush(&mut self, id: HandleId) -> Result<(), Abort> {
        self.attempt(id, "write to", Handle::flush)
    }

    /// For when nobody is left to hear of an error.
    pub(super) fn flush_all(&mut self) {
        for handle in self.open.values_mut() {
            _ = handle.flush();
        }
    }

    /// The standard streams outlive the goal that uses them, so they stay open.
    pub(super) fn close(&mut self, id: HandleId) -> Result<(), Abort> {
        let flushed = if self.open.contains_key(&id) { self.flush(id) } else { Ok(()) };
        if id > STDERR {
            self.open.remove(&id);
        }
        flushed
    }

    pub(super) fn seek(&mut self, id: HandleId, position: SeekFrom) -> Result<(), Abort> {
        self.attempt(id, "seek in", |handle| {
            match (&mut handle.input, &mut handle.output) {
                (Some(input), _) => input.seek(position)?,
                (_, Some(Output::File(file))) => file.seek(position)?,
                _ => return Err(ErrorKind::NotSeekable.into()),
            };
            Ok(())
        })
    }

    /// The position of the first handle that has input, or `None` when the time is up.
    pub(super) fn wait(
        &mut self,
        ids: &[HandleId],
        timeout: Option<Duration>,
    ) -> Result<Option<usize>, Abort> {
        let start = Instant::now();
        loop {
            for (position, &id) in ids.iter().enumerate() {
                if self.read(id, |input| Ok(input.is_ready()))? {
                    return Ok(Some(position));
                }
            }
            if timeout.map_or(ids.is_empty(), |limit| start.elapsed() >= limit) {
                return Ok(None);
            }
            thread::sleep(POLL_INTERVAL);
        }
    }

    fn attempt<T>(
        &mut self,
        id: HandleId,
        verb: &str,
        operation: impl FnOnce(&mut Handle) -> io::Result<T>,
    ) -> Result<T, Abort> {
        let handle = self.get(id)?;
        operation(handle).map_err(|error| failure(verb, &handle.name, &error))
    }
}

impl Drop for Handles {
    fn drop(&mut self) {
        self.flush_all();
    }
}
