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
