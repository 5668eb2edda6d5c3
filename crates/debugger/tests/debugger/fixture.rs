use std::{fmt::Write, fs, path::PathBuf};

use haldi_debugger::{Debugger, Halt, Launch, Motion, Subject};
use haldi_project::Settings;
use tempfile::TempDir;

pub(crate) const PROGRAM: &str = "\
data Nat = Z | S Nat
leq Z _ = True
leq (S _) Z = False
leq (S x) (S y) = leq x y
add Z y = y
add (S x) y = S (add x y)
sign :: Int -> Int
sign n
  | n > 0 = 1
  | n < 0 = -1
insert x ys = x : ys
insert x (y : ys) = y : insert x ys
count :: Int -> Int
count n = if n == 0 then 0 else count (n - 1)
double x = x + x
greet = do
  putStr \"name? \"
  name <- getLine
  putStrLn (\"hello \" ++ name ++ show (sign 1))
";

pub(crate) struct Fixture(TempDir);

impl Fixture {
    pub(crate) fn new(text: &str) -> Fixture {
        let fixture = Fixture(tempfile::tempdir().unwrap());
        fs::write(fixture.path("Main.curry"), text).unwrap();
        fixture
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn subject(&self, goal: &str) -> Subject {
        Subject::load(&Settings::default(), &self.path("Main.curry"), Some(goal)).unwrap()
    }
}

pub(crate) fn launch(goal: &str) -> Debugger {
    Debugger::launch(Fixture::new(PROGRAM).subject(goal), Launch::default()).unwrap()
}

pub(crate) fn output(debugger: &mut Debugger) -> String {
    debugger.take_output().into_iter().map(|output| output.text).collect()
}

/// Each stop of a motion that is repeated until the run ends.
pub(crate) fn stops(debugger: &mut Debugger, motion: Motion) -> String {
    let mut text = String::new();
    while let Halt::Stopped(_) = debugger.go(motion).unwrap() {
        // A snapshot cannot start with a margin.
        text.extend(
            debugger.describe().to_string().lines().map(|line| format!("{}\n", &line[3..])),
        );
    }
    text
}

/// All that is shown at a stop.
pub(crate) fn picture(debugger: &mut Debugger) -> String {
    let mut text = format!("{}\n", debugger.describe());
    for frame in debugger.stack(0, 10) {
        writeln!(text, "in {}", frame.name).unwrap();
    }
    for scope in debugger.scopes(0) {
        for entry in debugger.entries(scope.item) {
            let kind = entry.kind.label().map(|kind| format!("  ({kind})")).unwrap_or_default();
            writeln!(text, "{}: {} = {}{kind}", scope.name, entry.name, entry.value).unwrap();
        }
    }
    text
}
