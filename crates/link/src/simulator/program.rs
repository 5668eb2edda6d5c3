//! A robot's program, compiled for the host, as a process. `c/brickos.c` is the other end.

use std::{
    env, fs,
    io::{self, Read, Write},
    path::Path,
    process::{Child, Command, Stdio},
    thread,
};

use haldi_rcx::{Compiled, Ending};

use super::{Notice, Script, SimulatorError, script::Reading};
use crate::{
    executor::{self, EXECUTOR},
    lnp::{Address, Packet},
};

const STAND_IN: &str = include_str!("../../c/brickos.c");
const STAND_IN_HEADER: &str = include_str!("../../c/brickos.h");

/// Those of brickOS's headers that the runtime and the executor include.
const HEADERS: [&str; 8] =
    ["conio.h", "dkey.h", "dmotor.h", "dsensor.h", "lnp/lnp.h", "time.h", "tm.h", "unistd.h"];

const CLOCK: &str =
    "\nlong sim_program_time(void) { return hr_has_sampled || hd_paused_ms ? hr_time : -1L; }\n";

pub(super) enum Order<'a> {
    Start,
    Stop,
    Receive(&'a Packet),
    Sense(Reading),
    PressView,
}

pub(super) enum Report {
    Sends { port: u8, to: Address, payload: Vec<u8> },
    Notice(Notice),
}

pub(super) struct Program {
    process: Child,
    pub(super) identity: Vec<u8>,
}

impl Program {
    /// The program waits for [`Order::Start`]. `listener` runs on a thread of its own.
    pub(super) fn launch(
        compiled: &Compiled,
        script: &Script,
        listener: impl Fn(Report) + Send + 'static,
    ) -> Result<Program, SimulatorError> {
        let folder = tempfile::tempdir()?;
        build(folder.path(), compiled, script)?;
        let mut command = Command::new(folder.path().join("robot"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut output = process.stdout.take().expect("it is piped");
        thread::spawn(move || {
            while let Ok((kind, body)) = read_message(&mut output) {
                decode(kind, &body).into_iter().for_each(&listener);
            }
        });
        Ok(Program { process, identity: executor::identity(compiled.debug_info.build_id) })
    }

    pub(super) fn order(&mut self, order: Order<'_>) -> io::Result<()> {
        let (kind, body) = match order {
            Order::Start => (0, Vec::new()),
            Order::Stop => (1, Vec::new()),
            Order::Receive(it) => (2, [&[it.to.port(), it.from.0], &it.payload[..]].concat()),
            Order::Sense(it) => (3, [&[it.port][..], &it.value.to_be_bytes()].concat()),
            Order::PressView => (4, Vec::new()),
        };
        let input = self.process.stdin.as_mut().expect("it is piped");
        input.write_all(&[&[kind, body.len() as u8], &body[..]].concat())
    }
}

/// The end of its input, which waiting brings about, ends the process and any run.
impl Drop for Program {
    fn drop(&mut self) {
        _ = self.process.wait();
    }
}

fn build(folder: &Path, compiled: &Compiled, script: &Script) -> Result<(), SimulatorError> {
    fs::create_dir_all(folder.join("include/lnp"))?;
    for header in HEADERS {
        fs::write(folder.join("include").join(header), STAND_IN_HEADER)?;
    }
    fs::write(folder.join("brickos.h"), STAND_IN_HEADER)?;
    fs::write(folder.join("brickos.c"), STAND_IN)?;
    fs::write(folder.join("script.h"), script.to_c())?;
    fs::write(folder.join("robot.c"), compiled.c(Some(EXECUTOR)) + CLOCK)?;
    compile(folder, &["-std=gnu99", "-Iinclude", "-Dmain=sim_program", "-c", "robot.c"])?;
    compile(folder, &["-std=gnu99", "-pthread", "brickos.c", "robot.o", "-o", "robot"])
}

fn compile(folder: &Path, arguments: &[&str]) -> Result<(), SimulatorError> {
    // As for `make`, the variable may hold options too.
    let compiler = env::var("CC").unwrap_or_default();
    let mut words = compiler.split_whitespace();
    let name = words.next().unwrap_or("cc");
    let output = Command::new(name).args(words).args(arguments).current_dir(folder).output();
    match output {
        Ok(output) if output.status.success() => Ok(()),
        Ok(output) => Err(SimulatorError::Compiler(String::from_utf8_lossy(&output.stderr).into())),
        Err(_) => Err(SimulatorError::NoCompiler(name.to_owned())),
    }
}

fn read_message(output: &mut impl Read) -> io::Result<(u8, Vec<u8>)> {
    let mut head = [0; 2];
    output.read_exact(&mut head)?;
    let mut body = vec![0; head[1].into()];
    output.read_exact(&mut body)?;
    Ok((head[0], body))
}

fn decode(kind: u8, body: &[u8]) -> Option<Report> {
    let notice = match (kind, body) {
        (0, &[ending]) => Notice::Ended(Ending::from_word(ending.into())),
        (1, [port, to, payload @ ..]) if !payload.is_empty() => {
            return Some(Report::Sends { port: *port, to: Address(*to), payload: payload.into() });
        }
        (2 | 3, &[a, b, c, d, port, high, low]) => {
            let (time, value) = (u32::from_be_bytes([a, b, c, d]), i16::from_be_bytes([high, low]));
            match (kind, port % 2) {
                (3, _) => Notice::Sensor { time, reading: Reading { port, value } },
                (_, 0) => Notice::Direction { time, port: port / 2, direction: value },
                _ => Notice::Speed { time, port: port / 2, speed: value },
            }
        }
        (4, [_, ..]) => Notice::Display(String::from_utf8_lossy(body).into_owned()),
        _ => return None,
    };
    Some(Report::Notice(notice))
}
