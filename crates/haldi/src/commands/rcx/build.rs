//! `haldi rcx build`

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use haldi_rcx::{
    Compiled,
    toolchain::{self, Executable, FREE_MEMORY, Toolchain},
};
use haldi_semantics::{Severity, SourceFile};

use crate::{
    exit::{Exit, Failure, Outcome},
    report::{Format, Report},
    session::Session,
    terminal,
};

#[derive(clap::Args)]
pub(crate) struct Build {
    /// The module with the process `go`
    file: PathBuf,
    /// Where to write the result [default: FILE with the extension .lx, or stdout for C]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Include the executor, to which a debugger can attach
    #[arg(long)]
    debug: bool,
    /// What to make
    #[arg(long, value_enum, default_value_t)]
    emit: Product,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Product {
    /// An executable for brickOS
    #[default]
    Lx,
    /// The C that it is made from, which takes no tools
    C,
}

impl Build {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let file = session.open(&self.file)?;
        let compiled = compile(session, file)?;
        let c = compiled.c(self.debug.then_some(haldi_link::EXECUTOR));
        match (self.emit, self.output) {
            (Product::C, None) => io::stdout().write_all(c.as_bytes())?,
            (Product::C, Some(path)) => write(&path, c.as_bytes())?,
            (Product::Lx, path) => {
                let beside = || session.display(file.path(&session.db)).with_extension("lx");
                let (path, executable) = (path.unwrap_or_else(beside), executable(&c, self.debug)?);
                write(&path, &executable.bytes)?;
                report(&path, &executable)?;
            }
        }
        Ok(Exit::Success)
    }
}

/// Fails, with the reasons on stderr, unless the module is a program that the brick can run.
pub(super) fn compile(session: &mut Session, file: SourceFile) -> Outcome<Compiled> {
    session.require_no_errors(file)?;
    let compiled = haldi_rcx::compile(&session.db, file).map_err(|refusal| {
        let mut report = Report::new(session, Format::Text, &io::stderr());
        for (file, mut diagnostic) in refusal {
            diagnostic.severity = Severity::Error;
            report.add_file(file, &[diagnostic]);
        }
        terminal::say(report.text().trim_end());
        Failure::silent(Exit::Finding)
    })?;
    if !compiled.capacity.is_enough {
        terminal::warning(format_args!(
            "a process can call itself beside `<|>` or before `>>>`, so their number has no bound. \
             The robot stops with `Err 5` if it needs more than {} places for them",
            compiled.capacity.nodes
        ));
    }
    Ok(compiled)
}

fn executable(c: &str, has_executor: bool) -> Outcome<Executable> {
    let with_all_stacks = |mut executable: Executable| {
        executable.stack += if has_executor { haldi_link::EXECUTOR_STACK } else { 0 };
        match executable.memory() {
            ..=FREE_MEMORY => Ok(executable),
            bytes => Err(toolchain::Error::TooLarge(Some(bytes))),
        }
    };
    Toolchain::find().and_then(|tools| tools.build(c)).and_then(with_all_stacks).map_err(|error| {
        match error {
            toolchain::Error::TooLarge(_) => Failure::new(Exit::LimitReached, error),
            _ => Failure::bad_input(error),
        }
    })
}

fn write(path: &Path, bytes: &[u8]) -> Outcome<()> {
    let refusal = |cause: &dyn std::fmt::Display| {
        Failure::bad_input(format_args!("cannot write {}: {cause}", path.display()))
    };
    if path.extension().is_some_and(|it| it == "curry" || it == "lcurry") {
        return Err(refusal(&"that is the name of a source file"));
    }
    fs::write(path, bytes).map_err(|error| refusal(&error))
}

fn report(path: &Path, executable: &Executable) -> io::Result<()> {
    let (Executable { bytes, code, data, stack }, memory) = (executable, executable.memory());
    writeln!(
        io::stdout(),
        "Wrote {}, {} bytes.\n\
         On the brick it takes {memory} of {FREE_MEMORY} bytes ({}%): \
         {code} of code, {data} of data and {stack} of stack.",
        path.display(),
        bytes.len(),
        (100 * memory).div_ceil(FREE_MEMORY),
    )
}
