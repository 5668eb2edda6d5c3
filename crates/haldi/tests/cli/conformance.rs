//! The verdicts and answers recorded from the reference tools, in `tests/conformance`.

use std::{collections::BTreeSet, fs, path::Path, thread};

use expect_test::expect;
use serde::{Deserialize, de::DeserializeOwned};

use crate::sandbox::{Sandbox, finish};

/// Judges every case of a suite on all cores, and lists the disagreements.
fn disagreements<Case: DeserializeOwned + Sync>(
    suite: &str,
    judge: impl Fn(&Path, &Case) -> Option<String> + Sync,
) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance").join(suite);
    let lines = fs::read_to_string(folder.join("cases.jsonl")).unwrap();
    let cases: Vec<Case> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());

    let share = cases.len().div_ceil(thread::available_parallelism().map_or(1, usize::from));
    thread::scope(|scope| {
        let judge_all = |cases: &[Case]| -> Vec<_> {
            cases.iter().filter_map(|case| judge(&folder, case)).collect()
        };
        let workers: Vec<_> =
            cases.chunks(share).map(|it| scope.spawn(move || judge_all(it))).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

#[test]
fn verdicts_are_those_of_curry_frontend() {
    #[derive(Deserialize)]
    struct Case {
        file: String,
        verdict: String,
        line: Option<u32>,
    }

    #[derive(Deserialize)]
    struct Row {
        severity: String,
        line: u32,
    }

    let found = disagreements("check", |folder, case: &Case| {
        let mut command = Sandbox::new("").command(&["check", "--format", "json", &case.file]);
        let found = finish(command.current_dir(folder), "");
        let rows = found.stdout.lines().map(|line| serde_json::from_str::<Row>(line).unwrap());
        let first_error = rows.filter(|row| row.severity == "error").map(|row| row.line).min();
        let Case { file, verdict, line } = case;
        match (verdict.as_str(), found.code, line.zip(first_error)) {
            ("accept", Some(0), _) => None,
            ("reject", Some(1), Some((theirs, ours))) => {
                (ours != theirs).then(|| format!("{file}: line {ours}, not {theirs}\n"))
            }
            _ => Some(format!("{file}: expected to {verdict} it, got\n{found}")),
        }
    });
    // Here we point at the cause, and the reference at the start of a declaration or at a symptom.
    expect![[r#"
        FreeVariableUnusedIsAmbiguous.curry: line 5, not 3
        LexDashesStartComment.curry: line 3, not 5
    "#]]
    .assert_eq(&found);
}

#[test]
fn answers_are_those_of_pakcs() {
    #[derive(Deserialize)]
    struct Case {
        file: String,
        goal: String,
        outcome: String,
        output: Vec<String>,
        first: Option<u32>,
        #[serde(default)]
        stdin: String,
    }

    let found = disagreements("answers", |folder, case: &Case| {
        // Some goals write files, so each runs in a folder of its own.
        let sandbox = Sandbox::new("");
        let mut command = sandbox.command(&["run", "-e", &case.goal]);
        command.arg(folder.join(&case.file)).args(case.first.map(|n| format!("--first={n}")));
        let found = finish(&mut command, &case.stdin);
        let code = match case.outcome.as_str() {
            "values" => 0,
            "none" => 3,
            "suspended" => 4,
            _ => 6,
        };
        let is_same = found.stdout.lines().map(plain).eq(case.output.iter().map(|it| plain(it)));
        (!is_same || found.code != Some(code)).then(|| {
            let Case { file, goal, output, .. } = case;
            format!("{file}: {goal}: expected {output:?} and exit {code}, got\n{found}")
        })
    });
    assert!(found.is_empty(), "{found}");
}

/// Without what PAKCS prints differently: brackets around every negative number, and `[]` for `""`.
fn plain(answer: &str) -> String {
    let answer = answer.replace("\"\"", "[]");
    let mut pieces = answer.split("(-");
    let mut result = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let is_number = |text: &str| text.chars().all(|c| c.is_ascii_digit() || c == '.');
        result += &match piece.split_once(')') {
            Some((number, rest)) if is_number(number) => format!("-{number}{rest}"),
            _ => format!("(-{piece}"),
        };
    }
    result
}

#[test]
#[ignore = "takes minutes without --release"]
fn faulty_programs_are_diagnosed_and_corrected() {
    #[derive(Deserialize)]
    struct Case {
        file: String,
        faulty_lines: Vec<u32>,
        checks: Vec<Check>,
    }

    #[derive(Deserialize)]
    struct Check {
        goal: String,
        output: Vec<String>,
    }

    #[derive(Deserialize)]
    struct Row {
        severity: String,
        line: u32,
    }

    let found = disagreements("repair", |folder, Case { file, faulty_lines, checks }: &Case| {
        let (sandbox, before) = (Sandbox::new(""), fs::read(folder.join(file)).unwrap());
        sandbox.write(file, &before);
        let diagnosed = sandbox.run(&["diagnose", file, "--format", "json"]);
        let mut rows =
            diagnosed.stdout.lines().map(|line| serde_json::from_str::<Row>(line).unwrap());
        let first = rows.find(|row| row.severity == "error").map(|row| row.line);
        let fixed = sandbox.run(&["fix", file, "--apply"]);
        assert_eq!(
            (fixed.code, sandbox.read(file) == before),
            (Some(0), faulty_lines.is_empty()),
            "{file}"
        );
        for Check { goal, output } in checks {
            // PAKCS brackets a negative number.
            let plain = |answer: &str| answer.replace(['(', ')'], "");
            let answers: BTreeSet<_> =
                sandbox.run(&["run", file, "-e", goal]).stdout.lines().map(plain).collect();
            assert_eq!(answers, output.iter().map(|it| plain(it)).collect(), "{file}: {goal}");
        }
        let is_right = first.map_or(faulty_lines.is_empty(), |line| faulty_lines.contains(&line));
        (!is_right).then(|| format!("{file}: blames {first:?}, and not one of {faulty_lines:?}\n"))
    });
    // Sometimes a change of another rule corrects the program just as well. The aim is 85% of 41.
    assert!(found.lines().count() <= 6, "{found}");
}
