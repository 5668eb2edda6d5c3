mod curry;
mod game;
mod obj;

use std::path::Path;

use haldi_project::{Settings, Workspace};
use haldi_semantics::Database;
use itertools::Itertools;

use super::{Comparison, DEPTH, Unfolded};
use crate::{Budget, Correction, Task};

struct Fixture {
    text: String,
    db: Database,
    comparison: Comparison,
}

fn budget() -> Budget<'static> {
    Budget::new(Budget::DIAGNOSIS)
}

fn compare(extension: &str, text: &str, specification: Option<&str>) -> Option<Fixture> {
    let mut db = Database::default();
    let mut workspace = Workspace::new(&mut db, Settings::default());
    let mut open = |name: &str, text| {
        let path = Path::new("/fixture").join(name).with_extension(extension);
        let file = workspace.set_overlay(&mut db, &path, text).unwrap();
        assert_eq!(haldi_dialects::errors(&db, file), [], "{text}");
        file
    };
    let task = Task {
        file: open("Program", text),
        specification: specification.map(|it| open("Spec", it)),
    };
    Some(Fixture { text: text.into(), comparison: Comparison::new(&db, &task, DEPTH)?, db })
}

impl Fixture {
    fn new(extension: &str, text: &str, specification: Option<&str>) -> Fixture {
        compare(extension, text, specification).unwrap()
    }

    fn findings(&self) -> String {
        let findings = self.comparison.diagnose(&budget()).findings.into_iter().map(|finding| {
            let it = finding.diagnostic;
            let is_here = finding.file == self.comparison.problem.file;
            let place = if is_here { &self.text[it.range] } else { "the specification" };
            let note = it.note.map(|note| format!("  {note}\n")).unwrap_or_default();
            format!("{} at {place}\n  {}\n{note}", it.code, it.message)
        });
        findings.collect()
    }

    /// The lines that go, and those that come.
    fn changes(&self, correction: &Correction) -> String {
        let new = correction.applied_to(&self.text);
        let only = |sign, a: &str, b: &str| {
            a.lines()
                .filter(|it| !b.lines().contains(it))
                .map(|it| format!("{sign}{it}\n"))
                .join("")
        };
        only('-', &self.text, &new) + &only('+', &new, &self.text)
    }

    fn unfolded(&self) -> String {
        match self.comparison.unfold(&self.db, &budget()).outcome {
            Unfolded::Corrected { correction, flaw } => {
                self.changes(&correction) + &flaw.unwrap_or_default()
            }
            other => format!("{other:?}"),
        }
    }
}
