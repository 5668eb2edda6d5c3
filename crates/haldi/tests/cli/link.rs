//! Downloads to `haldi rcx sim`. The tests of the debug adapter attach to it.
#![cfg(unix)]

use std::{
    env, fs,
    io::{BufRead, BufReader, Lines, Write},
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::Path,
    process::{Child, ChildStdout, Command},
    thread,
};

use expect_test::expect;
use itertools::Itertools;

use crate::sandbox::Sandbox;

const SORTER: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../test-workspaces/rcx-sorter/Sorter.curry");

struct Simulator {
    process: Child,
    lines: Lines<BufReader<ChildStdout>>,
    port: String,
}

impl Simulator {
    fn start(sandbox: &Sandbox, options: &[&str]) -> Simulator {
        let mut process = sandbox.command(&["rcx", "sim"]).args(options).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let port = lines.next().expect("it prints its port").unwrap();
        Simulator { process, lines, port }
    }

    fn tell(&mut self, line: &str) {
        writeln!(self.process.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// The lines up to the first that has this text.
    fn until(&mut self, text: &str) -> Vec<String> {
        let lines = self.lines.by_ref().map(Result::unwrap);
        lines.take_while_inclusive(|line| !line.contains(text)).collect()
    }

    /// What the brick has received. A busy host may have sent a frame again.
    fn frames(mut self) -> Vec<String> {
        self.tell("quit");
        let lines = self.lines.by_ref().map(Result::unwrap);
        lines.filter(|line| line.starts_with('>')).unique().collect()
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn has_brickos() -> bool {
    let is_there = Path::new("/usr/lib/brickos/makelx").exists();
    if !is_there {
        let remedy = "sudo apt-get install brickos gcc-h8300-hms binutils-h8300-hms";
        assert!(env::var_os("CI").is_none_or(|it| it != "true"), "{remedy}");
        eprintln!("skipped a test of downloads: {remedy}");
    }
    is_there
}

/// An executable whose code is this many zeros.
fn executable(size: u16) -> Vec<u8> {
    let header = [0, 0xB000, size, 0, 0, 0, 0, 0].map(u16::to_be_bytes);
    [b"brickOS\0", header.as_flattened(), &vec![0; size.into()]].concat()
}

#[test]
fn our_frames_are_those_of_debians_dll() {
    if !has_brickos() {
        return;
    }
    let sandbox = Sandbox::new("");
    assert_eq!(sandbox.run(&["rcx", "build", SORTER, "-o", "Sorter.lx"]).code, Some(0));
    let folder = sandbox.command(&[]).get_current_dir().unwrap().to_owned();
    let [theirs, ours] = [(); 2].map(|()| Simulator::start(&sandbox, &["--frames"]));
    thread::scope(|scope| {
        scope.spawn(|| {
            let mut dll = Command::new("dll");
            dll.args([&format!("--tty={}", theirs.port), "--program=2", "--execute", "Sorter.lx"]);
            // It gives up if the simulator is held up for 70 ms in the wrong frame.
            assert!((0..3).any(|_| dll.current_dir(&folder).output().unwrap().status.success()));
        });
        let arguments = ["rcx", "download", "Sorter.lx", "--slot=2", "--run", "--port", &ours.port];
        let finished = sandbox.run(&arguments);
        assert!(finished.stdout.ends_with(" bytes to slot 2, and started it.\n"), "{finished}");
    });
    let frames = theirs.frames();
    assert_eq!(frames.first().unwrap(), "> F1 04 00 80 01 01 76");
    assert_eq!(frames.last().unwrap(), "> F1 04 00 80 05 01 7A");
    assert_eq!(ours.frames(), frames);
}

#[test]
fn the_simulator_gives_the_commands_that_the_machine_gives() {
    let sandbox = Sandbox::new("");
    sandbox.write("script", "0 In_2 30\n50 In_2 58\n1000 end");
    let mut simulator = Simulator::start(&sandbox, &[SORTER, "--sensors", "script"]);
    simulator.tell("run");
    simulator.until("dbug");
    simulator.tell("view");
    // At the end of the script, only the simulator stops the motors.
    let is_command = |line: &String| line.contains("Motor") && !line.starts_with("  1000");
    let simulated = simulator.until("end:").into_iter().filter(is_command).collect_vec();
    let machine = sandbox.run(&["run", SORTER, "--sensors", "script"]).stdout;
    assert_eq!(simulated, machine.lines().map(String::from).filter(is_command).collect_vec());
}

#[test]
fn a_download_ends_a_program_that_waits_for_a_debugger() {
    let sandbox = Sandbox::new("");
    sandbox.write("small.lx", executable(20));
    let mut simulator = Simulator::start(&sandbox, &[SORTER, "--link", "tower", "--tower=usb"]);
    simulator.tell("run");
    simulator.until("dbug");
    sandbox.check(
        &["rcx", "download", "small.lx", "--port=tower", "--tower=usb"],
        expect![[r#"
        Downloaded 20 bytes to slot 1. The Run button starts it.
        exit 0
    "#]],
    );
    let seen = simulator.until("slot 1");
    assert_eq!(seen, ["end: the program was stopped on the brick", "slot 1 has 20 bytes"]);
}

#[test]
fn each_failure_says_what_to_do() {
    let sandbox = Sandbox::new("");
    sandbox.write("small.lx", executable(20));
    sandbox.write("large.lx", executable(20_000));
    sandbox.write("notes", "precious");
    // A serial tower that gives no echo is a dead one.
    let mut simulator = Simulator::start(&sandbox, &["--link=tower", "--tower=usb"]);
    simulator.tell("block");
    let cases = [("notes", "tower"), ("large.lx", "tower"), ("small.lx", "none")];
    let cases = cases.into_iter().chain([("small.lx", "notes"), ("small.lx", "tower")]);
    let download = |(file, port)| sandbox.run(&["rcx", "download", file, "--port", port]);
    expect![[r#"
        ! error: cannot download notes: it is not a brickOS program; `haldi rcx build` makes one
        exit 2
        ! error: the program is too large: it needs 20000 bytes, and a brick has 14608
        ! Build it without `--debug`, or make it smaller. The brick was not changed.
        exit 5
        ! error: there is no port none
        ! Plug the tower in, and name its port: /dev/ttyS0 or /dev/ttyUSB0 for a serial tower, /dev/usb/legousbtower0 for a USB tower, or the one that `haldi rcx sim` prints.
        exit 2
        ! error: notes is neither a serial port nor a USB tower
        ! Name a port such as /dev/ttyUSB0 or /dev/usb/legousbtower0.
        exit 2
        ! error: the tower on tower is silent: it does not echo what is sent
        ! Check its cable and its 9 V battery, and that this is its port.
        exit 2
    "#]].assert_eq(&cases.map(download).join(""));
    sandbox.check(
        &["rcx", "sim", "--link=notes"],
        expect![[r#"
        ! error: cannot make the link notes: File exists (os error 17)
        exit 2
    "#]],
    );
    assert_eq!(sandbox.read("notes"), b"precious");
}

#[test]
fn a_port_without_permission_names_the_remedy() {
    let sandbox = Sandbox::new("");
    sandbox.write("small.lx", executable(20));
    let simulator = Simulator::start(&sandbox, &[]);
    fs::set_permissions(&simulator.port, fs::Permissions::from_mode(0o000)).unwrap();
    // Root has to give up its right to open anything.
    let is_root = fs::metadata(&simulator.port).unwrap().uid() == 0;
    let mut command = Command::new(if is_root { "setpriv" } else { "env" });
    command.args(is_root.then_some("--bounding-set=-dac_override"));
    command.args([
        env!("CARGO_BIN_EXE_haldi"),
        "rcx",
        "download",
        "small.lx",
        "--port",
        &simulator.port,
    ]);
    let output = command.current_dir(sandbox.command(&[]).get_current_dir().unwrap()).output();
    let message = String::from_utf8(output.unwrap().stderr).unwrap();
    assert!(message.starts_with("error: you have no permission to use the port"), "{message}");
    assert!(message.contains("sudo usermod -aG dialout"));
}
