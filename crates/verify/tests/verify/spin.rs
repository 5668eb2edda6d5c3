//! The monitors against the Spin model checker.
//!
//! Spin reads a run as infinite, with its last step repeated. Without `X`, that gives a formula the
//! value that it has on the finite run.

use std::{env, fs, path::Path, process::Command};

use itertools::Itertools;

use crate::run::{feed, holds_at_the_end, watching};

/// Both read the same text. All but the last three are safety properties.
const FORMULAS: [&str; 14] = [
    "[] !(p && q && r)",
    "[] (p -> (q || r))",
    "[] ((p && q) -> [] !r)",
    "(!p) W q",
    "p V (q || r)",
    "[] (p -> (q W r))",
    "[] ((p && !q) -> ((!r) W q))",
    "([] !p) || ([] (q || r))",
    "(p W q) W r",
    "!(<> (p && (q U r)))",
    "[] (p -> (r V (q <-> p)))",
    "[] (p -> <> q)",
    "(p || q) U r",
    "<> [] (p -> q)",
];

const PROPOSITIONS: [&str; 3] = ["p", "q", "r"];

/// Plays the run in the environment variable `RUN`, which has an octal digit for each step.
const PLAYER: &str = r#"
byte at;
#define p c_expr { STEPS[now.at] & 1 }
#define q c_expr { STEPS[now.at] & 2 }
#define r c_expr { STEPS[now.at] & 4 }
active proctype player() {
    do
    :: d_step { c_expr { STEPS[now.at + 1] } -> at++ }
    od
}
"#;

#[test]
fn spin_gives_the_same_verdicts() {
    if Command::new("spin").arg("-V").output().is_err() {
        assert!(env::var_os("CI").is_none(), "spin is not installed");
        return eprintln!("skipped the comparison with Spin: sudo apt-get install spin gcc");
    }
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let claims = FORMULAS
        .iter()
        .enumerate()
        .map(|(index, formula)| format!("ltl f{index} {{ {formula} }}\n"));
    fs::write(folder.join("run.pml"), PLAYER.to_owned() + &String::from_iter(claims)).unwrap();
    output(folder, Command::new("spin").args(["-a", "run.pml"]));
    // Spin takes a call in a proposition for a side effect.
    let steps = r#"-DSTEPS=getenv("RUN")"#;
    output(folder, Command::new("gcc").args(["-w", "-DNOREDUCE", steps, "-o", "pan", "pan.c"]));

    let mut random = fastrand::Rng::with_seed(1997);
    for (index, formula) in FORMULAS.into_iter().enumerate() {
        let verdicts = (0..40).map(|case| {
            let steps = (0..=case % 8).map(|_| random.u8(..8)).collect_vec();
            let mut pan = Command::new(folder.join("pan"));
            pan.args(["-a", "-n", "-w8", "-m200", "-N", &format!("f{index}")]);
            let summary = output(folder, pan.env("RUN", steps.iter().join("")));
            let expected = summary.contains("errors: 0");
            assert!(expected || summary.contains("errors: 1"), "{summary}");

            let truths = |step| (0..3).filter(move |bit| step >> bit & 1 == 1);
            let run =
                steps.iter().map(|it| truths(it).map(|it| PROPOSITIONS[it]).join(" ")).join(";");
            let mut monitors = watching(formula);
            feed(&mut monitors, &run);
            assert_eq!(holds_at_the_end(&monitors), expected, "{formula} on {run}");
            expected
        });
        assert_eq!(verdicts.unique().count(), 2, "{formula} had one verdict on all runs");
    }
}

fn output(folder: &Path, command: &mut Command) -> String {
    let output = command.current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}
