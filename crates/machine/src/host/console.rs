//! Where a program's three standard streams lead.

use std::io::{self, Read, Write};

pub struct Console {
    pub(super) stdin: Box<dyn Read + Send>,
    pub(super) stdout: Box<dyn Write + Send>,
    pub(super) stderr: Box<dyn Write + Send>,
    /// Whether these are the streams of this process, which a command can inherit.
    pub(super) is_process: bool,
}

impl Console {
    /// The streams of this process.
    pub fn process() -> Console {
        Console { is_process: true, ..Console::redirected(io::stdin(), io::stdout(), io::stderr()) }
    }

    /// Other streams. Output is written a character at a time. If `stdin` reports
    /// [`io::ErrorKind::WouldBlock`], the effect is postponed and no input is lost.
    pub fn redirected(
        stdin: impl Read + Send + 'static,
        stdout: impl Write + Send + 'static,
        stderr: impl Write + Send + 'static,
    ) -> Console {
        let (stdin, stdout, stderr) = (Box::new(stdin), Box::new(stdout), Box::new(stderr));
        Console { stdin, stdout, stderr, is_process: false }
    }
}
