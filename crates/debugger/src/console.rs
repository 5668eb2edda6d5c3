//! The program's standard streams, which must never be the debugger's own.

use std::{
    collections::VecDeque,
    io::{self, Read, Write},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use haldi_machine::host::Console;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    Stdout,
    Stderr,
    Answer,
    /// From a log point, or from the debugger itself.
    Note,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Output {
    pub channel: Channel,
    pub text: String,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Streams(Arc<Mutex<Buffers>>);

#[derive(Debug, Default)]
struct Buffers {
    input: VecDeque<u8>,
    is_input_closed: bool,
    output: Vec<(Channel, Vec<u8>)>,
}

impl Streams {
    fn buffers(&self) -> MutexGuard<'_, Buffers> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn console(&self) -> Console {
        let [stdout, stderr] =
            [Channel::Stdout, Channel::Stderr].map(|it| Writer(self.clone(), it));
        Console::redirected(self.clone(), stdout, stderr)
    }

    /// `None` ends the input.
    pub(crate) fn feed(&self, input: Option<&str>) {
        match input {
            Some(text) => self.buffers().input.extend(text.bytes()),
            None => self.buffers().is_input_closed = true,
        }
    }

    pub(crate) fn say(&self, channel: Channel, bytes: &[u8]) {
        let output = &mut self.buffers().output;
        match output.last_mut() {
            Some((last, text)) if *last == channel && channel != Channel::Answer => {
                text.extend(bytes)
            }
            _ => output.push((channel, bytes.to_vec())),
        }
    }

    pub(crate) fn take_output(&self) -> Vec<Output> {
        let output = std::mem::take(&mut self.buffers().output).into_iter();
        output
            .map(|(channel, bytes)| Output {
                channel,
                text: String::from_utf8_lossy(&bytes).into(),
            })
            .collect()
    }
}

impl Read for Streams {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut buffers = self.buffers();
        if buffers.input.is_empty() && !buffers.is_input_closed {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        buffers.input.read(buffer)
    }
}

struct Writer(Streams, Channel);

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.say(self.1, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
