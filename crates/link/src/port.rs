//! Opening the device that a tower is behind.

use std::{
    fs::{File, OpenOptions, TryLockError},
    io::{self, ErrorKind, IsTerminal, Read, Write},
    path::Path,
    str::FromStr,
    thread,
    time::{Duration, Instant},
};

use serialport::{Parity, SerialPort};

use crate::LinkError;

/// How often a device that cannot wait by itself is asked.
const GLANCE: Duration = Duration::from_millis(10);

/// Longer than the longest frame takes.
const WRITE_PATIENCE: Duration = Duration::from_secs(3);

/// Bytes to and from a tower, and the clock that they are timed by.
pub(crate) trait Wire: Send {
    /// In one piece, since a brick drops a frame with a pause in it.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Appends what has arrived, after waiting up to `patience` for a first byte.
    fn receive(&mut self, heard: &mut Vec<u8>, patience: Duration) -> io::Result<()>;
    fn now(&self) -> Duration;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TowerKind {
    /// Echoes what it sends, and falls asleep.
    Serial,
    Usb,
}

impl FromStr for TowerKind {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "serial" => Ok(TowerKind::Serial),
            "usb" => Ok(TowerKind::Usb),
            _ => Err("expected `serial` or `usb`"),
        }
    }
}

/// Unless told the kind, takes a terminal for a serial tower. brickOS's tools look for `usb` in
/// the name, which a serial adapter may have too.
pub(crate) fn open(
    path: &Path,
    kind: Option<TowerKind>,
) -> Result<(Box<dyn Wire>, TowerKind), LinkError> {
    let port = || path.display().to_string();
    let refusal = |cause: io::Error| match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => LinkError::MissingPort(port()),
        ErrorKind::PermissionDenied => LinkError::Forbidden(port()),
        ErrorKind::ResourceBusy => LinkError::Busy(port()),
        ErrorKind::IsADirectory => LinkError::NoTower(port()),
        _ => LinkError::Unopenable(port(), cause),
    };
    let device = open_device(path).map_err(refusal)?;
    if !is_device(&device) {
        return Err(LinkError::NoTower(port()));
    }
    if let Err(TryLockError::WouldBlock) = device.try_lock() {
        return Err(LinkError::Busy(port()));
    }
    let name = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let name = name.to_string_lossy().to_lowercase();
    let kind = match kind {
        Some(kind) => kind,
        None if name.contains("legousbtower") || name.contains("legotower") => TowerKind::Usb,
        None if device.is_terminal() || cfg!(windows) => TowerKind::Serial,
        None if name.contains("usb") => TowerKind::Usb,
        None => return Err(LinkError::NoTower(port())),
    };
    let opened = Instant::now();
    if kind == TowerKind::Usb {
        return Ok((Box::new(Usb { device, opened }), kind));
    }
    drop(device);
    // A terminal's exclusive mode would outlive a debugger that is killed. The lock does not.
    let settings = serialport::new(port(), 2400).parity(Parity::Odd);
    #[cfg(unix)]
    let settings = settings.exclusive(false);
    let line = settings.open().map_err(|error| LinkError::Unopenable(port(), error.into()))?;
    Ok((Box::new(Serial { line, opened }), kind))
}

fn open_device(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        libc::O_NONBLOCK | libc::O_NOCTTY,
    );
    options.read(true).write(true).open(path)
}

/// Frames must never be written over somebody's file.
fn is_device(file: &File) -> bool {
    #[cfg(unix)]
    use std::os::unix::fs::FileTypeExt;
    #[cfg(unix)]
    return file.metadata().is_ok_and(|it| it.file_type().is_char_device());
    #[cfg(not(unix))]
    return !file.metadata().is_ok_and(|it| it.is_file() && it.len() > 0);
}

fn is_silence(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

fn read_some(device: &mut impl Read, heard: &mut Vec<u8>) -> io::Result<usize> {
    let mut buffer = [0; 512];
    let count = match device.read(&mut buffer) {
        Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
        Err(error) if is_silence(&error) => 0,
        other => other?,
    };
    heard.extend(&buffer[..count]);
    Ok(count)
}

struct Serial {
    line: Box<dyn SerialPort>,
    opened: Instant,
}

impl Wire for Serial {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.line.set_timeout(WRITE_PATIENCE)?;
        self.line.write_all(bytes)
    }

    fn receive(&mut self, heard: &mut Vec<u8>, patience: Duration) -> io::Result<()> {
        self.line.set_timeout(patience)?;
        read_some(&mut self.line, heard).map(drop)
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}

struct Usb {
    device: File,
    opened: Instant,
}

impl Wire for Usb {
    fn send(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        let deadline = self.now() + WRITE_PATIENCE;
        while !bytes.is_empty() {
            match self.device.write(bytes) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => bytes = &bytes[count..],
                Err(error) if is_silence(&error) && self.now() < deadline => thread::sleep(GLANCE),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn receive(&mut self, heard: &mut Vec<u8>, patience: Duration) -> io::Result<()> {
        let deadline = self.now() + patience;
        loop {
            match read_some(&mut self.device, heard) {
                // Linux's driver reports an empty packet as the end of a file.
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => {}
                Ok(0) => {}
                other => return other.map(drop),
            }
            let Some(left) = deadline.checked_sub(self.now()) else { return Ok(()) };
            thread::sleep(left.min(GLANCE));
        }
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}
