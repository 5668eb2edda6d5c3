//! The pseudo-terminal that stands for the tower's port.

use std::{
    fs,
    io::{self, ErrorKind, Read, Write},
    os::{fd::AsRawFd, unix::fs::symlink},
    path::{Path, PathBuf},
    process, thread,
    time::Duration,
};

use serialport::{SerialPort, TTYPort};

pub(super) struct Pty {
    ours: TTYPort,
    /// Kept open, so that clients can come and go.
    theirs: TTYPort,
    link: Option<PathBuf>,
}

impl Pty {
    /// `listener` gets what clients write, on a thread of its own, for as long as it returns true.
    pub(super) fn open(listener: impl Fn(Vec<u8>) -> bool + Send + 'static) -> io::Result<Pty> {
        let (ours, theirs) = TTYPort::pair()?;
        let mut input = ours.try_clone_native()?;
        input.set_timeout(Duration::from_secs(3600))?;
        thread::spawn(move || {
            let mut buffer = [0; 512];
            while match input.read(&mut buffer) {
                Ok(count) => count > 0 && listener(buffer[..count].to_vec()),
                Err(error) => matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted),
            } {}
        });
        Ok(Pty { ours, theirs, link: None })
    }

    pub(super) fn path(&self) -> PathBuf {
        self.link.clone().unwrap_or_else(|| self.theirs.name().unwrap_or_default().into())
    }

    /// Replaces nothing but a link that leads nowhere.
    pub(super) fn link(&mut self, path: &Path) -> io::Result<()> {
        if path.is_symlink() && !path.exists() {
            fs::remove_file(path)?;
        }
        // A link that outlives a killed simulator must not lead to whoever gets the terminal next.
        let descriptor = format!("/proc/{}/fd/{}", process::id(), self.theirs.as_raw_fd());
        symlink(
            Some(descriptor.into()).filter(|it: &PathBuf| it.exists()).unwrap_or(self.path()),
            path,
        )?;
        self.link = Some(path.to_owned());
        Ok(())
    }

    /// What no client reads is lost, as on a real line.
    pub(super) fn write(&mut self, bytes: &[u8]) {
        _ = self.ours.write_all(bytes);
    }

    /// A pseudo-terminal has no parity, and Debian's C library fails a request that changes nothing
    /// else. So the next `dll` must find another speed than its own.
    pub(super) fn reset_speed(&mut self) {
        _ = self.theirs.set_baud_rate(9600);
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        _ = self.link.as_ref().map(fs::remove_file);
    }
}
