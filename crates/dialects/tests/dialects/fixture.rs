use std::path::Path;

use haldi_dialects::{Dialect, Document, Progress};
use haldi_machine::{Options, Outcome};

pub(crate) const NESTING: usize = 1_000;

pub(crate) fn example(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-workspaces/obj");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

pub(crate) fn read(dialect: Dialect, text: &str) -> Box<dyn Document> {
    let document = dialect.read(text, NESTING);
    assert_eq!(document.diagnostics(), []);
    document
}

/// The answers, and then how the search ended unless that was with a value.
pub(crate) fn answers(document: &dyn Document, goal: &str) -> Vec<String> {
    let options = Options { max_steps: Some(5_000_000), ..Options::default() };
    let mut search = document.goal(goal, &options).unwrap_or_else(|it| panic!("{goal}: {it:?}"));
    let mut answers = Vec::new();
    loop {
        match search.advance() {
            Progress::Underway => {}
            Progress::Answer(answer) => answers.push(answer),
            Progress::Ended(Outcome::Value, _) => return answers,
            Progress::Ended(outcome, reason) => {
                answers.push(reason.unwrap_or(format!("{outcome:?}")));
                return answers;
            }
        }
    }
}

/// A file of `test-workspaces`, which must have no diagnostic.
pub(crate) fn workspace_file(path: &str) -> Box<dyn Document> {
    read(Dialect::of(Path::new(path)).unwrap(), &example(&format!("../{path}")))
}

/// The answers so far, and whether the search has ended by itself.
pub(crate) fn answers_within(
    document: &dyn Document,
    goal: &str,
    steps: u64,
) -> (Vec<String>, bool) {
    let options = Options { max_steps: Some(steps), ..Options::default() };
    let mut search = document.goal(goal, &options).unwrap_or_else(|it| panic!("{goal}: {it:?}"));
    let mut answers = Vec::new();
    loop {
        match search.advance() {
            Progress::Underway => {}
            Progress::Answer(answer) => answers.push(answer),
            Progress::Ended(outcome, _) => return (answers, !matches!(outcome, Outcome::Limit(_))),
        }
    }
}

/// Of a search that must end, in any order.
#[track_caller]
pub(crate) fn all_answers(document: &dyn Document, goal: &str) -> Vec<String> {
    let (mut answers, has_ended) = answers_within(document, goal, 30_000);
    assert!(has_ended, "{goal} does not end after {} answers", answers.len());
    answers.sort();
    answers
}

/// One a line, each with its line, its column and its code.
pub(crate) fn findings(dialect: Dialect, text: &str) -> String {
    let source = haldi_core::Source::new("".into(), None, text.into(), false);
    let line = |it: &haldi_semantics::Diagnostic| {
        let at = source.position(it.range.start());
        format!("{}:{} {}: {}\n", at.line, at.column, it.code, it.message)
    };
    dialect.read(text, NESTING).diagnostics().iter().map(line).collect()
}
