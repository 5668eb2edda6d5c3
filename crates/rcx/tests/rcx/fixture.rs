//! A robot's program, run on the machine and as C on this computer.

use std::{
    fs::{self, File},
    io,
    path::PathBuf,
    process::Command,
    sync::Arc,
};

use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Options, Outcome, Stop,
    host::{Console, SystemWorld},
};
use haldi_project::{Settings, Workspace};
use haldi_rcx::{Compiled, Ending, Robot};
use haldi_semantics::{Database, SourceFile, file_errors};
use itertools::Itertools;
use tempfile::TempDir;

const HEADERS: [&str; 6] = ["conio.h", "dmotor.h", "dsensor.h", "time.h", "tm.h", "unistd.h"];
const IMPORTS: &str = "import Prelude hiding ((<|>))\nimport Control.Embedded\nimport Data.List\n";

pub(crate) const EXAMPLES: [&str; 3] = ["Sorter", "LineFollower", "Bumper"];

pub(crate) fn example(name: &str, extension: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../test-workspaces/rcx-sorter");
    folder.join(name).with_extension(extension)
}

/// One database serves many programs, so that the library is checked once.
pub(crate) struct Bench {
    pub(crate) db: Database,
    workspace: Workspace,
    folder: TempDir,
    programs: usize,
}

pub(crate) struct HostRun {
    /// Without those that stop the motors at the end.
    pub(crate) commands: Vec<String>,
    pub(crate) ending: Ending,
    /// The distance in bytes between the highest and the lowest frame that gave a command.
    pub(crate) stack_spread: usize,
}

impl Bench {
    pub(crate) fn new() -> Bench {
        let (mut db, folder) = (Database::default(), TempDir::new().unwrap());
        HEADERS.iter().for_each(|name| fs::write(folder.path().join(name), "").unwrap());
        fs::write(folder.path().join("stand_in.h"), include_str!("stand_in.h")).unwrap();
        Bench { workspace: Workspace::new(&mut db, Settings::default()), db, folder, programs: 0 }
    }

    pub(crate) fn example(&mut self, name: &str) -> SourceFile {
        self.workspace.open(&mut self.db, &example(name, "curry")).unwrap()
    }

    /// The imports are added.
    pub(crate) fn program(&mut self, text: &str) -> SourceFile {
        self.programs += 1;
        let path = self.folder.path().join(format!("Robot{}.curry", self.programs));
        fs::write(&path, format!("{IMPORTS}{text}")).unwrap();
        let file = self.workspace.open(&mut self.db, &path).unwrap();
        assert_eq!(file_errors(&self.db, file)[..], [], "in\n{text}");
        file
    }

    pub(crate) fn compile(&self, file: SourceFile) -> Compiled {
        haldi_rcx::compile(&self.db, file).unwrap_or_else(|refusal| {
            let reasons = refusal.iter().map(|(_, it)| format!("{:?}: {}", it.range, it.message));
            panic!("{}\nin\n{}", reasons.format("\n"), file.text(&self.db))
        })
    }

    /// What the simulation prints, and how it ends.
    pub(crate) fn simulate(&self, file: SourceFile, script: &str) -> (String, Outcome) {
        let [script_path, log] = ["script", "log"].map(|it| self.folder.path().join(it));
        fs::write(&script_path, script).unwrap();
        let robot = Robot::of(&self.db, file).unwrap();
        let program = Arc::new(LoweredProgram::new(self.db.clone()));
        let goal = robot.simulation(Some(&script_path));
        let goal = program.goal_with(file, &goal, &[robot.library]).unwrap();
        let console = Console::redirected(io::empty(), File::create(&log).unwrap(), io::sink());
        let mut world = SystemWorld::new(console, String::new(), Vec::new());
        let mut machine = Machine::new(program, Options::default());
        machine.start(&goal);
        let outcome = loop {
            match machine.run(&mut world, &mut ()) {
                Stop::Answer => break Outcome::Value,
                Stop::Finished(outcome) => break outcome,
                _ => {}
            }
        };
        drop(world);
        (fs::read_to_string(log).unwrap(), outcome)
    }

    /// Unoptimised, so that the C compiler removes no tail call.
    pub(crate) fn run_as_c(&self, file: SourceFile, script: &str) -> HostRun {
        let (folder, c) = (self.folder.path(), self.compile(file).c(None));
        fs::write(folder.join("robot.c"), &c).unwrap();
        fs::write(folder.join("numbers"), as_numbers(script)).unwrap();
        let options = "-std=gnu99 -O0 -I. -include stand_in.h robot.c -o robot".split(' ');
        let built = Command::new("cc").current_dir(folder).args(options).output().unwrap();
        assert!(built.status.success(), "{}\nin\n{c}", String::from_utf8_lossy(&built.stderr));
        let numbers = File::open(folder.join("numbers")).unwrap();
        let run = Command::new(folder.join("robot")).stdin(numbers).output().unwrap();
        assert!(run.status.success(), "{} from\n{}", run.status, file.text(&self.db));

        let mut commands = String::from_utf8(run.stdout).unwrap().lines().map_into().collect_vec();
        let last: String = commands.pop().unwrap();
        let (ending, spread) = last.split_once(' ').unwrap();
        let stops = commands.split_off(commands.len() - 3);
        assert!(stops.iter().all(|it| it.ends_with("Off")), "the motors run on: {stops:?}");
        let ending = Ending::from_word(ending.parse().unwrap()).unwrap();
        HostRun { commands, ending, stack_spread: spread.parse().unwrap() }
    }

    /// Asserts that both give the same commands at the same times, and end alike. Only the limits
    /// of the brick may cut its run short.
    pub(crate) fn agree(&self, file: SourceFile, script: &str) -> HostRun {
        let ((log, outcome), run) = (self.simulate(file, script), self.run_as_c(file, script));
        let mut expected = log.lines().filter(|line| line.contains("Motor")).collect_vec();
        let ends_alike = match run.ending {
            Ending::Terminated => log.ends_with("all processes have terminated\n"),
            Ending::Stopped => outcome == Outcome::Value && !log.ends_with("terminated\n"),
            Ending::NoValue | Ending::Error | Ending::DivisionByZero => {
                matches!(outcome, Outcome::Error(_))
            }
            Ending::Overflow | Ending::TooManyProcesses | Ending::TooDeep => {
                expected.truncate(run.commands.len());
                true
            }
        };
        let context =
            format!("{:?} and {outcome:?}, of\n{}\n{script}", run.ending, file.text(&self.db));
        let difference = (expected.iter().zip_longest(&run.commands))
            .find(|pair| pair.clone().both().is_none_or(|(machine, c)| machine != c));
        assert!(difference.is_none() && ends_alike, "{difference:?}, with {context}");
        run
    }
}

/// A script as the stand-in reads it.
fn as_numbers(script: &str) -> String {
    let (mut end, mut readings) = (60_000, String::new());
    for line in script.lines().filter(|line| !line.starts_with('#')) {
        match line.split_whitespace().collect_vec()[..] {
            [time, "end"] => end = time.parse().unwrap(),
            [time, port, value] => {
                let port = port["In_".len()..].parse::<u8>().unwrap() - 1;
                let value = value.replace("pressed", "1").replace("released", "0");
                readings += &format!("{time} {port} {value}\n");
                end = time.parse::<u64>().unwrap() + 60_000;
            }
            _ => {}
        }
    }
    format!("{end}\n{readings}")
}
