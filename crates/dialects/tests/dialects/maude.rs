//! Maude itself is the oracle for confluent modules.

use std::process::{Command, Stdio};

use haldi_dialects::Dialect;
use itertools::Itertools;

use crate::fixture::{answers, example, read};

/// What Maude reduces each goal to, or `None` if it is not installed.
fn maude(module: &str, goals: &[String]) -> Option<Vec<String>> {
    let file = tempfile::Builder::new().suffix(".maude").tempfile().unwrap();
    let commands = goals.iter().map(|goal| format!("red {goal} .\n")).join("");
    std::fs::write(&file, format!("{module}\n{commands}quit\n")).unwrap();
    let mut maude = Command::new("maude");
    maude.args(["-no-banner", "-no-advise", "-no-wrap", "-no-ansi-color"]).arg(file.path());
    let Ok(output) = maude.stdin(Stdio::null()).output() else {
        assert!(std::env::var_os("CI").is_none(), "maude is not installed");
        eprintln!("skipped the comparison with Maude: sudo apt-get install maude");
        return None;
    };
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let text = String::from_utf8(output.stdout).unwrap();
    let results = text.lines().filter_map(|it| it.strip_prefix("result ")?.split_once(": "));
    Some(results.map(|(_, term)| term.to_owned()).collect())
}

fn compare(name: &str, goals: &[String]) {
    let text = example(name).lines().filter(|it| !it.starts_with("red ")).join("\n");
    let Some(expected) = maude(&text, goals) else { return };
    let document = read(Dialect::Obj, &text);
    for (goal, expected) in goals.iter().zip_eq(expected) {
        assert_eq!(answers(&*document, goal), [expected], "{goal}");
    }
}

#[test]
fn maude_agrees_on_the_coin_games_specification() {
    let goal = |face| format!("coinflip({}0{})", "s(".repeat(face), ")".repeat(face));
    compare("game-spec.obj", &(0..6).map(goal).collect_vec());
}

#[test]
fn maude_agrees_on_random_goals_with_mixfix_subsorts_and_conditions() {
    const FORMS: [(&str, &[&str]); 3] = [
        (
            "#N",
            &[
                "0",
                "s 0",
                "s s 0",
                "s (#N)",
                "#N + #N",
                "#N * s 0",
                "sign(#N)",
                "(if #B then #N else #N fi)",
            ],
        ),
        (
            "#L",
            &[
                "nil",
                "0 : nil",
                "#N : #L",
                "#N : #N : #L",
                "sorted(#L)",
                "unique(#L)",
                "insert(#N, #L)",
            ],
        ),
        (
            "#B",
            &[
                "true",
                "false",
                "#N <= #N",
                "#N occurs in #L",
                "not (#B)",
                "#L == #L",
                "(#B) and (#B) or (#B)",
                "(#B) xor (#B)",
            ],
        ),
    ];
    fn expand(form: &str, depth: usize, random: &mut fastrand::Rng) -> String {
        let Some(at) = form.find('#') else { return form.to_owned() };
        let (_, forms) = FORMS.iter().find(|it| form[at..].starts_with(it.0)).unwrap();
        let chosen = forms[random.usize(if depth == 0 { 0..2 } else { 1..forms.len() })];
        let inner = expand(chosen, depth.saturating_sub(1), random);
        format!("{}{inner}{}", &form[..at], expand(&form[at + 2..], depth, random))
    }
    let random = &mut fastrand::Rng::with_seed(7);
    let goals = (0..150).map(|at| expand(FORMS[at % 3].0, 3, random));
    compare("sorting.maude", &goals.chain(["(s s s s 0) !".to_owned()]).collect_vec());
}
