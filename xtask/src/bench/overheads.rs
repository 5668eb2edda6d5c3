//! What starting, debugging, recording, monitoring and searching fairly add to a run.

use std::{fs, path::Path};

use anyhow::Result;

use super::measure::{self, haldi_on, heading, row};
use crate::shell::project_root;

/// Programs in `benchmarks/`, with a goal and its answer.
const RUNS: [(&str, &str, &str); 6] = [
    ("QueensList", "bench 10", "724"),
    ("Sieve", "bench 3000", "27457"),
    ("Takeuchi", "bench 24", "9"),
    ("StateMonad", "bench 10000", "43169"),
    ("PermutationSort", "length (bench 14)", "14"),
    ("PeanoHalf", "bench 6000", "3000"),
];

/// Goals of `Workers.curry`, with ever less work between two events, and their answers.
const MONITORED: [(&str, &str); 3] =
    [("bench 5000 13", "4660000"), ("bench 20000 9", "2720000"), ("bench 50000 1", "200000")];
const FORMULAS: [&str; 2] =
    ["--ltl=G (request -> F reply)", "--ltl=forall t. G (takes(t,0) -> F releases(t,0))"];

const SMALL: &str =
    "main :: IO ()\nmain = print (take 3 [(n, show n) | n <- [1 :: Int ..], even n])\n";

pub(super) fn print(haldi: &Path, scratch: &Path) -> Result<()> {
    heading("Run", "against a plain run");
    let file = scratch.join("Small.curry");
    fs::write(&file, SMALL)?;
    let answer = r#"[(2,"2"),(4,"4"),(6,"6")]"#;
    row(
        "a small module",
        measure::median(&mut haldi_on(haldi, "run", &file, "main"), "", answer)?,
        "",
    );

    for (module, goal, answer) in RUNS {
        let name = format!("{module}.curry");
        let (file, text) = (
            scratch.join(&name),
            fs::read_to_string(project_root().join("benchmarks").join(name))?,
        );
        fs::write(&file, text + "\nmark :: a -> a\nmark x = x\n")?;
        let on = |subcommand, goal: &str| haldi_on(haldi, subcommand, &file, goal);
        let plain = measure::median(&mut on("run", goal), "", answer)?;
        row(&format!("{module}: {goal}"), plain, "");
        let compare = |name, command, input| {
            let (cost, ratio) = measure::against(&mut on("run", goal), command, input, answer)?;
            row(name, cost, &format!("{ratio:.2} times the time"));
            anyhow::Ok(())
        };
        let (mut recorded, mut fair) = (on("run", goal), on("run", goal));
        let (mut passing, mut stopping) =
            (on("debug", goal), on("debug", &format!("mark $!! {goal}")));
        let mut leaving = on("debug", &format!("mark () `seq` {goal}"));
        compare("  recorded", recorded.arg("--record").arg(scratch.join("run.trace")), "")?;
        compare("  searched fairly", fair.arg("--search=fair"), "")?;
        compare("  debugged, past a breakpoint", &mut passing, "b mark\nc\n")?;
        compare("  debugged, from a breakpoint at its start", &mut leaving, "b mark\nc\nc\n")?;
        compare("  debugged, to a breakpoint at its end", &mut stopping, "b mark\nc\nc\n")?;
    }
    monitoring(haldi)
}

fn monitoring(haldi: &Path) -> Result<()> {
    let file = project_root().join("benchmarks/Workers.curry");
    for (goal, answer) in MONITORED {
        let plain = measure::median(&mut haldi_on(haldi, "run", &file, goal), "", answer)?;
        row(&format!("Workers: {goal}"), plain, "");
        let [mut run, mut verify] = ["run", "verify"].map(|it| haldi_on(haldi, it, &file, goal));
        let (cost, ratio) = measure::against(&mut run, verify.args(FORMULAS), "", answer)?;
        row("  monitored", cost, &format!("{ratio:.2} times the time"));
    }
    Ok(())
}
