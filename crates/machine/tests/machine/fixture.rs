//! Runs goals on a module that is given as text.

use std::{path::Path, sync::Arc};

use expect_test::Expect;
use haldi_core::QualifiedName;
use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Mode, Options, Outcome, Search, Stop,
    host::{Abort, Reply, Value, World},
};
use haldi_project::{Settings, Workspace};
use haldi_semantics::{Database, SourceFile};

pub(crate) const PEANO: &str = "
data Nat = Z | S Nat
add Z y = y
add (S x) y = S (add x y)
leq Z _ = True
leq (S _) Z = False
leq (S x) (S y) = leq x y
";

/// A world with standard output and nothing else.
#[derive(Default)]
pub(crate) struct Paper(pub(crate) String);

impl World for Paper {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply {
        let ("putChar", [Value::Char(char)]) = (effect.name.as_str(), arguments) else {
            return Err(Abort::Raise(format!("no {effect}")));
        };
        self.0.push(*char);
        Ok(Value::Tuple(Vec::new()))
    }
}

pub(crate) struct Fixture {
    program: Arc<LoweredProgram>,
    file: SourceFile,
}

impl Fixture {
    pub(crate) fn new(text: &str) -> Fixture {
        let mut db = Database::default();
        let mut workspace = Workspace::new(&mut db, Settings::default());
        let file = workspace.set_overlay(&mut db, Path::new("/nowhere/Main.curry"), text).unwrap();
        assert_eq!(haldi_semantics::file_errors(&db, file)[..], []);
        Fixture { program: Arc::new(LoweredProgram::new(db)), file }
    }

    pub(crate) fn start(&self, goal: &str, options: Options) -> Machine {
        let mut machine = Machine::new(self.program.clone(), options);
        machine.start(&self.program.goal(self.file, goal).expect(goal));
        machine
    }

    /// What is printed and the answers, up to the tenth, and then any outcome but a value.
    pub(crate) fn run(&self, goal: &str, options: Options) -> String {
        let (mut machine, mut paper) = (self.start(goal, options), Paper::default());
        let mut parts = Vec::new();
        while parts.len() < 10 {
            let stop = machine.run(&mut paper, &mut ());
            parts.extend(std::mem::take(&mut paper.0).lines().map(str::to_owned));
            match stop {
                Stop::Answer => parts.extend(machine.answer()),
                Stop::Finished(Outcome::Value) => break,
                Stop::Finished(outcome) => {
                    parts.push(format!("<{outcome:?}>"));
                    break;
                }
                _ => {}
            }
        }
        parts.join(" | ")
    }

    /// Like `run`, and every way to run the goal must agree.
    pub(crate) fn run_every_way(&self, goal: &str, search: Search) -> String {
        let options = Options { search, max_steps: Some(2_000_000), ..Options::default() };
        let result = self.run(goal, options.clone());
        for (mode, nursery) in
            [(Mode::Debug, options.nursery), (Mode::Debug, 0), (Mode::Optimised, 0)]
        {
            let other = self.run(goal, Options { mode, nursery, ..options.clone() });
            assert_eq!(other, result, "{goal} in {mode:?} code with a nursery of {nursery}");
        }
        result
    }
}

/// Each line of `expect` is a goal, ` ==> `, and what it gives.
#[track_caller]
pub(crate) fn check_with(search: Search, module: &str, expect: Expect) {
    let fixture = Fixture::new(module);
    let goals = expect.data().lines().filter_map(|line| line.split_once(" ==>"));
    let line = |(goal, _): (&str, _)| {
        format!("{} ==> {}\n", goal.trim(), fixture.run_every_way(goal.trim(), search))
    };
    expect.assert_eq(&goals.map(line).collect::<String>());
}

#[track_caller]
pub(crate) fn check(module: &str, expect: Expect) {
    check_with(Search::DepthFirst, module, expect);
}
