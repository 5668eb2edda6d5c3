//! The bundled library, goal by goal. Each line of a file in `library/` is a goal, ` ==> `, and
//! what it prints and answers in the scope of `Probes.curry`.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use expect_test::expect_file;
use haldi_machine::{
    Mode, Options, Outcome, Stop,
    host::{Console, SystemWorld},
};

use crate::fixture::Fixture;

const MAX_ANSWERS: usize = 6;

/// In the real world, with a working directory of its own.
fn run(fixture: &Fixture, goal: &str, mode: Mode) -> String {
    let directory = tempfile::tempdir().unwrap();
    let transcript = directory.path().join("transcript");
    let mut output = File::create(&transcript).unwrap();
    let console = Console::redirected(io::empty(), output.try_clone().unwrap(), io::sink());
    let mut world = SystemWorld::new(console, "Probes".into(), Vec::new())
        .in_directory(directory.path().into());

    let options = Options { mode, max_steps: Some(2_000_000), ..Options::default() };
    let mut machine = fixture.start(goal, options);
    let mut answers = 0;
    while answers < MAX_ANSWERS {
        match machine.run(&mut world, &mut ()) {
            Stop::Answer => {
                answers += 1;
                if let Some(answer) = machine.answer() {
                    writeln!(output, "{answer}").unwrap();
                }
            }
            Stop::Finished(Outcome::Value) => break,
            Stop::Finished(outcome) => {
                writeln!(output, "<{outcome:?}>").unwrap();
                break;
            }
            _ => {}
        }
    }
    fs::read_to_string(transcript).unwrap().lines().collect::<Vec<_>>().join(" | ")
}

fn check(topic: &str) {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/machine/library/{topic}.txt"));
    let fixture = Fixture::new(include_str!("library/Probes.curry"));
    let mut actual = String::new();
    for line in fs::read_to_string(&path).unwrap().lines() {
        let (goal, _) = line.rsplit_once(" ==>").expect(line);
        let result = run(&fixture, goal, Mode::Optimised);
        assert_eq!(run(&fixture, goal, Mode::Debug), result, "{goal} in debug code");
        actual += format!("{goal} ==> {result}").trim_end();
        actual.push('\n');
    }
    expect_file![path].assert_eq(&actual);
}

macro_rules! topics {
    ($($topic:ident),*) => {$(
        #[test]
        fn $topic() {
            check(stringify!($topic));
        }
    )*};
}

topics!(basics, comparison, numbers, lists, data_list, monads, text, search, system, own);
