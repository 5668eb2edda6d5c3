//! Reading text from files, pipes and standard input.
//!
//! **Invariant:** bytes leave `pending` only when a read succeeds, so one that would block can be
//! tried again.

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom},
    mem,
    sync::mpsc::{self, Receiver, TryRecvError},
    thread,
    time::Duration,
};

/// No heap could hold a longer string, and some files never end.
const MAX_TEXT_BYTES: usize = 256 << 20;

pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(2);

pub(super) struct Input {
    source: Source,
    pending: Vec<u8>,
}

enum Source {
    File(BufReader<File>),
    /// Read byte by byte, since others may read from it after us.
    Shared(Box<dyn Read + Send>),
    Pipe(Pipe),
}

impl Input {
    pub(super) fn file(file: File) -> Input {
        Input { source: Source::File(BufReader::new(file)), pending: Vec::new() }
    }

    pub(super) fn shared(stream: Box<dyn Read + Send>) -> Input {
        Input { source: Source::Shared(stream), pending: Vec::new() }
    }

    pub(super) fn pipe(stream: impl Read + Send + 'static) -> Input {
        Input { source: Source::Pipe(Pipe::spawn(stream)), pending: Vec::new() }
    }

    pub(super) fn is_at_end(&mut self) -> io::Result<bool> {
        Ok(self.pending.is_empty() && !self.fetch()?)
    }

    pub(super) fn read_char(&mut self) -> io::Result<char> {
        let is_cut_short =
            |bytes: &[u8]| str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
        self.expect_more()?;
        while self.pending.len() < 4 && is_cut_short(&self.pending) && self.fetch()? {}
        let start = &self.pending[..self.pending.len().min(4)];
        let valid = start.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let character = valid.unwrap_or(char::from(start[0]));
        self.pending.drain(..valid.map_or(1, char::len_utf8));
        Ok(character)
    }

    pub(super) fn read_line(&mut self) -> io::Result<String> {
        self.expect_more()?;
        let mut end = 0;
        while (end < self.pending.len() || self.fetch()?) && self.pending[end] != b'\n' {
            end += 1;
        }
        let line = decode(&self.pending[..end]);
        self.pending.drain(..self.pending.len().min(end + 1));
        Ok(line)
    }

    pub(super) fn read_rest(&mut self) -> io::Result<String> {
        self.source.reader().take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut self.pending)?;
        self.check_size()?;
        Ok(decode(&mem::take(&mut self.pending)))
    }

    /// Whether a read would return at once, with a character or with the end.
    pub(super) fn is_ready(&mut self) -> bool {
        if let Source::Shared(stream) = &mut self.source {
            self.source = Source::Pipe(Pipe::spawn(mem::replace(stream, Box::new(io::empty()))));
        }
        match &mut self.source {
            Source::Pipe(pipe) => !self.pending.is_empty() || pipe.is_ready(),
            _ => true,
        }
    }

    pub(super) fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        let Source::File(file) = &mut self.source else {
            return Err(ErrorKind::NotSeekable.into());
        };
        file.seek_relative(-(mem::take(&mut self.pending).len() as i64))?;
        file.seek(position)
    }

    fn expect_more(&mut self) -> io::Result<()> {
        match self.is_at_end()? {
            true => Err(io::Error::other("the input has ended")),
            false => Ok(()),
        }
    }

    /// Adds a byte to `pending`, unless the input has ended.
    fn fetch(&mut self) -> io::Result<bool> {
        self.check_size()?;
        let mut byte = [0];
        match self.source.reader().read_exact(&mut byte) {
            Ok(()) => self.pending.extend(byte),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Ok(false),
            Err(error) => return Err(error),
        }
        Ok(true)
    }

    fn check_size(&self) -> io::Result<()> {
        if self.pending.len() > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            return Err(io::Error::other(format!("the text is longer than {limit} MiB")));
        }
        Ok(())
    }
}

impl Source {
    fn reader(&mut self) -> &mut dyn Read {
        match self {
            Source::File(file) => file,
            Source::Shared(stream) => stream,
            Source::Pipe(pipe) => pipe,
        }
    }
}

/// UTF-8, with any other byte taken as Latin-1.
fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

/// A stream that a thread reads ahead. That tells whether input is there without waiting for it,
/// and lets a command go on while the program reads another of its pipes.
struct Pipe {
    chunks: Receiver<Vec<u8>>,
    current: VecDeque<u8>,
}

impl Pipe {
    const CHUNKS_AHEAD: usize = 1024;

    fn spawn(mut stream: impl Read + Send + 'static) -> Pipe {
        let (sender, chunks) = mpsc::sync_channel(Pipe::CHUNKS_AHEAD);
        thread::spawn(move || {
            let mut buffer = [0; 8192];
            loop {
                match stream.read(&mut buffer) {
                    Ok(length @ 1..) if sender.send(buffer[..length].to_vec()).is_ok() => {}
                    Err(error) if is_transient(&error) => thread::sleep(POLL_INTERVAL),
                    _ => return,
                }
            }
        });
        Pipe { chunks, current: VecDeque::new() }
    }

    fn is_ready(&mut self) -> bool {
        if self.current.is_empty() {
            match self.chunks.try_recv() {
                Ok(chunk) => self.current = chunk.into(),
                Err(reason) => return reason == TryRecvError::Disconnected,
            }
        }
        true
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.is_empty() {
            self.current = self.chunks.recv().unwrap_or_default().into();
        }
        self.current.read(buffer)
    }
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock)
}
