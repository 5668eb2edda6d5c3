mod derivations;
mod extract;
mod fold;
mod split;
mod unfold;

use expect_test::Expect;
use haldi_syntax::{TextRange, TextSize};

use crate::{FileRange, Workbench, fixture::Fixture, refactorings};

const NAT: &str = "
--/ Nat.curry
module Nat where
data Nat = Z | S Nat
add :: Nat -> Nat -> Nat
add Z y = y
add (S x) y = S (add x y)
leq :: Nat -> Nat -> Bool
leq Z _ = True
leq (S _) Z = False
leq (S x) (S y) = leq x y
coin :: Nat
coin = Z
coin = S Z
double :: Nat -> Nat
double x = add x x
";

/// A file that can import `Nat`, under a series of refactorings.
struct Session {
    fixture: Fixture,
    workbench: Workbench,
}

impl Session {
    fn new(text: &str) -> Session {
        let margin = text.lines().filter(|it| !it.trim().is_empty());
        let margin = margin.map(|it| it.len() - it.trim_start().len()).min().unwrap_or(0);
        let nat = NAT.replace('\n', &format!("\n{}", " ".repeat(margin)));
        let fixture = Fixture::new(&format!("{}{nat}", text.trim_end()));
        assert_eq!(fixture.errors(), [""; 0]);
        Session { fixture, workbench: Workbench::default() }
    }

    fn text(&self) -> String {
        self.fixture.files[0].text(&self.fixture.db).replace("import Nat\n", "")
    }

    /// Applies the refactoring whose title starts with `action`, and gives the whole title.
    fn apply(&mut self, action: &str, place: FileRange) -> Option<String> {
        let offered = refactorings(&self.fixture.db, place, &self.workbench);
        let fix = offered.into_iter().find(|it| it.title.starts_with(action))?;
        self.fixture.apply(place.file, &fix.edits);
        assert_eq!(self.fixture.errors(), [""; 0]);
        Some(fix.title)
    }

    /// The last place where `code` is written.
    fn find(&self, code: &str) -> FileRange {
        let file = self.fixture.files[0];
        let start = file.text(&self.fixture.db).rfind(code);
        let start = start.unwrap_or_else(|| panic!("no `{code}` in\n{}", self.text()));
        FileRange { file, range: TextRange::at(TextSize::new(start as u32), TextSize::of(code)) }
    }

    #[track_caller]
    fn step(&mut self, action: &str, code: &str) {
        let title = self.apply(action, self.find(code));
        assert!(title.is_some(), "no {action} at `{code}` in\n{}", self.text());
    }
}

#[track_caller]
fn check(action: &str, fixture: &str, expected: Expect) {
    let mut session = Session::new(fixture);
    let title = session.apply(action, session.fixture.selection).expect("it is offered");
    expected.assert_eq(&format!("{title}\n{}", session.text()));
}

#[track_caller]
fn check_not_offered(action: &str, fixture: &str) {
    let mut session = Session::new(fixture);
    assert_eq!(session.apply(action, session.fixture.selection), None, "{}", session.text());
}
