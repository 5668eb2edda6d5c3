//! Files and directories, named relative to the program's working directory.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, BufWriter, ErrorKind, IsTerminal, Write},
    path::{self, Path, PathBuf},
};

use super::{
    Abort, Reply, SystemWorld, Value, calendar,
    convert::{mismatch, reply},
    handles::{Handle, Output},
    input::Input,
    system::failure,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Read,
    Write,
    Append,
}

impl Mode {
    pub(super) fn of(value: &Value) -> Result<Mode, Abort> {
        match value.to_constructor()?.0 {
            "ReadMode" => Ok(Mode::Read),
            "WriteMode" => Ok(Mode::Write),
            "AppendMode" => Ok(Mode::Append),
            _ => Err(mismatch("an IOMode")),
        }
    }

    fn open(self, path: &Path) -> io::Result<File> {
        match self {
            Mode::Read if path.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Mode::Read => File::open(path),
            Mode::Write => File::create(path),
            Mode::Append => OpenOptions::new().append(true).create(true).open(path),
        }
    }
}

impl SystemWorld {
    /// Does something to the named file, and says which file and what if that goes wrong.
    pub(super) fn on_path<T>(
        &self,
        verb: &str,
        name: &Value,
        operation: impl FnOnce(PathBuf) -> io::Result<T>,
    ) -> Result<T, Abort> {
        let label = label(name)?;
        operation(self.resolve(name)?).map_err(|error| failure(verb, &label, &error))
    }

    pub(super) fn resolve(&self, name: &Value) -> Result<PathBuf, Abort> {
        // Joining would turn the empty name into the directory itself.
        let name = name.to_text()?;
        Ok(if name.is_empty() { PathBuf::new() } else { self.directory.join(&*name) })
    }

    pub(super) fn open_file(&mut self, name: &Value, mode: Mode) -> Reply {
        let file = self.on_path("open", name, |path| mode.open(&path))?;
        let is_terminal = file.is_terminal();
        let (input, output) = match mode {
            Mode::Read => (Some(Input::file(file)), None),
            Mode::Write | Mode::Append => (None, Some(Output::File(BufWriter::new(file)))),
        };
        let handle = Handle { name: label(name)?, input, output, is_terminal };
        Ok(self.handles.add(handle).into())
    }

    pub(super) fn read_file(&self, name: &Value) -> Reply {
        reply(self.on_path("read", name, |path| Input::file(Mode::Read.open(&path)?).read_rest()))
    }

    pub(super) fn write_file(&self, name: &Value, mode: Mode, text: &str) -> Reply {
        reply(self.on_path("write", name, |path| mode.open(&path)?.write_all(text.as_bytes())))
    }

    pub(super) fn file_size(&self, name: &Value) -> Reply {
        Ok(Value::Int(self.on_path("measure", name, fs::metadata)?.len().into()))
    }

    pub(super) fn modification_time(&self, name: &Value) -> Reply {
        calendar::clock_time(self.on_path("date", name, |path| fs::metadata(path)?.modified())?)
    }

    pub(super) fn rename(&self, old: &Value, new: &Value) -> Reply {
        let target = self.resolve(new)?;
        reply(self.on_path("rename", old, |source| fs::rename(source, target)))
    }

    /// Sorted, so that a run does not depend on the file system. It has `.` and `..` too.
    pub(super) fn directory_contents(&self, name: &Value) -> Reply {
        reply(self.on_path("list", name, |path| {
            let mut entries = vec![".".to_owned(), "..".to_owned()];
            for entry in fs::read_dir(path)? {
                entries.push(entry?.file_name().to_string_lossy().into_owned());
            }
            entries[2..].sort();
            Ok(entries)
        }))
    }

    pub(super) fn current_directory(&self) -> Reply {
        let directory = path::absolute(Path::new(".").join(&self.directory))
            .map_err(|error| failure("find", "the working directory", &error))?;
        Ok(directory.to_string_lossy().into_owned().into())
    }

    pub(super) fn change_directory(&mut self, name: &Value) -> Reply {
        self.directory =
            self.on_path("enter", name, |path| match fs::metadata(&path)?.is_dir() {
                true => path.canonicalize(),
                false => Err(ErrorKind::NotADirectory.into()),
            })?;
        Ok(().into())
    }
}

fn label(name: &Value) -> Result<String, Abort> {
    Ok(format!("`{}`", name.to_text()?))
}
