//! From C to an executable for brickOS, with Debian's tools for the H8/300.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use itertools::Itertools;

use crate::stack::{self, Depths};

/// The largest block that brickOS 0.9.0 has free for a program and its stacks.
pub const FREE_MEMORY: usize = 14_608;

/// Names the folder that has `include/brickos` and `lib/brickos`, if that is not a usual one.
pub const PREFIX_VARIABLE: &str = "HALDI_BRICKOS_PREFIX";

const USUAL_PREFIXES: [&str; 2] = ["/usr", "/usr/local"];
const COMPILER_OPTIONS: [&str; 4] = ["-std=gnu99", "-Os", "-fno-builtin", "-fomit-frame-pointer"];
const LIBRARIES: [&str; 2] = ["c", "mint"];

/// `makelx` finds what to relocate by comparing links at two addresses.
const LINK_ADDRESSES: [&str; 2] = ["0xb000", "0xb210"];

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "cannot find {}. On Debian or Ubuntu, install {} with:\n\n    sudo apt-get install {}\n",
        .0.iter().map(|it| it.0).join(" or "),
        if .0.len() == 1 { "it" } else { "them" },
        .0.iter().map(|it| it.1).unique().join(" "),
    )]
    Missing(Vec<(&'static str, &'static str)>),
    #[error(
        "the program needs {} bytes, and the brick has {FREE_MEMORY}. Make it smaller: move \
         repeated parts into processes, keep less in their arguments, or do without a recursive \
         function, which is given stack for its deepest run",
        .0.map_or_else(|| format!("more than {FREE_MEMORY}"), |bytes| bytes.to_string()),
    )]
    TooLarge(Option<usize>),
    #[error("{tool} failed:\n{output}")]
    Failed { tool: String, output: String },
    #[error("cannot run the tools for the brick: {0}")]
    Io(#[from] io::Error),
}

/// Sizes are in bytes.
#[derive(Debug, Clone)]
pub struct Executable {
    /// The `.lx` file.
    pub bytes: Vec<u8>,
    pub code: usize,
    /// What brickOS allots: it keeps a second copy of initialised data, to start again from.
    pub data: usize,
    /// The most that any run needs, with what brickOS itself puts there.
    pub stack: usize,
}

impl Executable {
    pub fn memory(&self) -> usize {
        self.code + self.data + self.stack
    }
}

pub struct Toolchain {
    headers: PathBuf,
    libraries: PathBuf,
}

impl Toolchain {
    pub fn find() -> Result<Toolchain, Error> {
        let prefixes = match env::var_os(PREFIX_VARIABLE) {
            Some(prefix) => vec![std::path::absolute(prefix)?],
            None => USUAL_PREFIXES.map(PathBuf::from).to_vec(),
        };
        let prefix = prefixes.into_iter().find(|it| it.join("lib/brickos/brickOS.lds").is_file());
        let programs = [("h8300-hms-gcc", "gcc-h8300-hms"), ("h8300-hms-ld", "binutils-h8300-hms")];
        let mut missing = programs.into_iter().filter(|it| !is_on_path(it.0)).collect_vec();
        missing.extend(prefix.is_none().then_some(("brickOS", "brickos")));
        match prefix {
            Some(prefix) if missing.is_empty() => Ok(Toolchain {
                headers: prefix.join("include/brickos"),
                libraries: prefix.join("lib/brickos"),
            }),
            _ => Err(Error::Missing(missing)),
        }
    }

    /// Refuses a program that does not fit in the brick.
    pub fn build(&self, c: &str) -> Result<Executable, Error> {
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        fs::write(folder.join("robot.c"), c)?;
        let mut compiler = tool("gcc", folder);
        compiler.args(COMPILER_OPTIONS).args(["-S", "robot.c"]);
        run(compiler.arg("-I").arg(&self.headers).arg("-I").arg(self.headers.join("lnp")))?;
        let stack = stack_need(c, &fs::read_to_string(folder.join("robot.s"))?)?;
        if stack > FREE_MEMORY {
            return Err(Error::TooLarge(None));
        }
        run(tool("as", folder).args(["robot.s", "-o", "robot.o"]))?;

        // Debian's archives have no index, without which the linker finds nothing in them.
        for name in LIBRARIES.map(|name| format!("lib{name}.a")) {
            fs::write(folder.join(&name), fs::read(self.libraries.join(&name))?)?;
            run(tool("ranlib", folder).arg(name))?;
        }
        LINK_ADDRESSES.iter().try_for_each(|address| self.link(folder, address))?;
        let mut makelx = Command::new(self.libraries.join("makelx"));
        makelx.current_dir(folder).args(LINK_ADDRESSES);
        run(makelx.args(["robot.lx", &format!("-s{stack:x}")]))?;

        let bytes = fs::read(folder.join("robot.lx"))?;
        let field = |at: usize| {
            bytes.get(at..at + 2).map_or(0, |it| usize::from(it[0]) << 8 | usize::from(it[1]))
        };
        let (code, data) = (field(12), 2 * field(14) + field(16));
        let executable = Executable { bytes, code, data, stack };
        match executable.memory() {
            ..=FREE_MEMORY => Ok(executable),
            bytes => Err(Error::TooLarge(Some(bytes))),
        }
    }

    /// Leaves the linked program in a file that is named after the address.
    fn link(&self, folder: &Path, address: &str) -> Result<(), Error> {
        let mut linker = tool("ld", folder);
        linker.arg("-T").arg(self.libraries.join("brickOS.lds")).args(["-relax", "-L.", "robot.o"]);
        linker.args(LIBRARIES.map(|name| format!("-l{name}")));
        match run(linker.args(["--oformat", "coff-h8300", "-Ttext", address, "-o", "linked"])) {
            Err(Error::Failed { output, .. }) if is_about_room(&output) => {
                Err(Error::TooLarge(None))
            }
            linked => linked,
        }?;
        let formats = ["-I", "coff-h8300", "-O", "symbolsrec"];
        run(tool("objcopy", folder).args(formats).args(["linked", address]))
    }
}

fn stack_need(c: &str, assembly: &str) -> Result<usize, Error> {
    let constant = |name: &str| {
        let define = format!("#define {name} ");
        c.lines().find_map(|line| line.strip_prefix(&define)?.parse().ok()).unwrap_or(0)
    };
    // The runtime recurses along the tree of processes, and the program's functions count.
    let depths = Depths { runtime: constant("HR_NODES"), program: constant("HR_DEEPEST_CALL") };
    stack::need(assembly, depths).map_err(|line| Error::Failed {
        tool: "measuring the stack".to_owned(),
        output: format!("`{line}` moves it by an unknown amount"),
    })
}

fn is_about_room(complaint: &str) -> bool {
    ["is full", "not within region", "overlaps", "truncated to fit"]
        .iter()
        .any(|it| complaint.contains(it))
}

fn is_on_path(program: &str) -> bool {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::var_os("PATH")
        .is_some_and(|path| env::split_paths(&path).any(|it| it.join(&name).is_file()))
}

fn tool(name: &str, folder: &Path) -> Command {
    let mut command = Command::new(format!("h8300-hms-{name}"));
    command.current_dir(folder).env("LC_ALL", "C");
    command
}

fn run(command: &mut Command) -> Result<(), Error> {
    let tool = command.get_program().to_string_lossy().into_owned();
    let output = match command.stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => return Ok(()),
        Ok(output) => {
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
        }
        Err(error) => error.to_string(),
    };
    Err(Error::Failed { tool, output: output.trim_end().to_owned() })
}
