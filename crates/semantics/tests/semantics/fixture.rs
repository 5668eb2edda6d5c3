//! Programs written inside tests, and their diagnostics as text.

use std::{collections::BTreeMap, fmt::Write};

use expect_test::Expect;
use haldi_semantics::{
    Database, Diagnostic, Fix, Name, Origin, SourceFile, file_diagnostics, needed_modules,
};
use salsa::{Durability, Setter};

/// Modules in a database, with the bundled library behind them.
pub(crate) struct Fixture {
    pub(crate) db: Database,
    /// The first module of the text.
    pub(crate) main: SourceFile,
    modules: BTreeMap<Name, SourceFile>,
}

impl Fixture {
    /// The text is `Main.curry`, until a line such as `--- Data/Tree.curry` starts another file.
    pub(crate) fn new(text: &str) -> Self {
        Self::in_database(Database::default(), text)
    }

    pub(crate) fn in_database(db: Database, text: &str) -> Self {
        let text = trim_indent(text);
        let text = if text.starts_with("--- ") { text } else { format!("--- Main.curry\n{text}") };
        let sections = text["--- ".len()..].split("\n--- ").map(|section| {
            let (path, text) = section.split_once('\n').unwrap_or((section, ""));
            (path, format!("{}\n", text.trim_end_matches('\n')))
        });
        Self::with_files(db, BTreeMap::new(), sections)
    }

    /// Other files, which share nothing with the earlier ones but the analysis of the library.
    pub(crate) fn start_over<'a>(self, files: impl Iterator<Item = (&'a str, String)>) -> Self {
        Self::with_files(self.db, self.modules, files)
    }

    fn with_files<'a>(
        db: Database,
        mut modules: BTreeMap<Name, SourceFile>,
        files: impl Iterator<Item = (&'a str, String)>,
    ) -> Self {
        let mut added = Vec::new();
        for (path, text) in files {
            let file =
                SourceFile::new(&db, path.into(), Origin::User, text.into(), BTreeMap::new());
            modules.insert(path.split('.').next().unwrap().replace('/', ".").into(), file);
            added.push(file);
        }
        let mut fixture = Fixture { db, main: added[0], modules };
        added.into_iter().for_each(|file| fixture.link(file));
        fixture
    }

    /// A module of the fixture or of the library.
    pub(crate) fn module(&mut self, name: &str) -> Option<SourceFile> {
        if !self.modules.contains_key(name) {
            let path = format!("{}.curry", name.replace('.', "/")).into();
            let text = haldi_library::source(name)?.into();
            let builder = SourceFile::builder(path, Origin::Bundled, text, BTreeMap::new());
            let file = builder.durability(Durability::HIGH).new(&self.db);
            self.modules.insert(name.into(), file);
            self.link(file);
        }
        self.modules.get(name).copied()
    }

    pub(crate) fn text(&self) -> &str {
        self.main.text(&self.db)
    }

    pub(crate) fn set_text(&mut self, file: SourceFile, text: &str) {
        file.edit(&mut self.db, text.into());
        self.link(file);
    }

    fn link(&mut self, file: SourceFile) {
        let needed = needed_modules(&self.db, file).to_vec();
        let imports =
            needed.into_iter().filter_map(|name| Some((name.clone(), self.module(&name)?)));
        let imports: BTreeMap<_, _> = imports.collect();
        if imports != *file.imports(&self.db) {
            file.set_imports(&mut self.db).to(imports);
        }
    }

    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        file_diagnostics(&self.db, self.main)
    }
}

/// Checks the errors of the first module.
#[track_caller]
pub(crate) fn check_errors(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let errors = fixture.diagnostics().iter().filter(|it| it.is_error());
    expected.assert_eq(&render(fixture.text(), errors));
}

/// Checks the errors and warnings of the first module.
#[track_caller]
pub(crate) fn check_diagnostics(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    expected.assert_eq(&render(fixture.text(), fixture.diagnostics()));
}

/// Applies the first fix whose title starts with `title`, and checks that it mends what it is for.
#[track_caller]
pub(crate) fn check_fix(text: &str, title: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let before = fixture.diagnostics().to_vec();
    let mut fixes = before.iter().flat_map(|it| it.fixes.iter().map(move |fix| (it, fix)));
    let Some((diagnostic, fix)) = fixes.find(|(_, fix)| fix.title.starts_with(title)) else {
        panic!("no such fix among\n{}", render(fixture.text(), &before));
    };
    let mended = apply(fixture.text(), fix);
    expected.assert_eq(&mended);

    fixture.set_text(fixture.main, &mended);
    let remaining =
        fixture.diagnostics().iter().filter(|it| it.is_error() || it.message == diagnostic.message);
    assert_eq!(render(&mended, remaining), "");
}

fn apply(text: &str, fix: &Fix) -> String {
    let mut text = text.to_owned();
    for edit in fix.edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    text
}

pub(crate) fn render<'a>(
    text: &str,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
) -> String {
    let place = |range: text_size::TextRange| {
        let line = text[..range.start().into()].matches('\n').count() + 1;
        format!("{line} `{}`", text[range].lines().next().unwrap_or_default())
    };
    let mut out = String::new();
    for diagnostic in diagnostics {
        let Diagnostic { code, severity, message, range, .. } = diagnostic;
        let severity = format!("{severity:?}").to_lowercase();
        writeln!(out, "{} {severity}[{code}]: {message}", place(*range)).unwrap();
        for label in diagnostic.labels.iter().filter(|label| label.file.is_none()) {
            writeln!(out, "  {}: {}", place(label.range), label.message).unwrap();
        }
        diagnostic.note.iter().for_each(|note| writeln!(out, "  note: {note}").unwrap());
        diagnostic.fixes.iter().for_each(|fix| writeln!(out, "  fix: {}", fix.title).unwrap());
    }
    out
}

/// Removes the first line if it is empty, and the indentation that all lines share.
fn trim_indent(text: &str) -> String {
    let text = text.strip_prefix('\n').unwrap_or(text);
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let indent =
        lines.map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    text.split_inclusive('\n')
        .map(|line| line.get(indent..).unwrap_or(line.trim_start_matches(' ')))
        .collect()
}
