//! The workspaces that tests run on, written as one string.
//!
//! A line `--/ Data/Tree.curry` starts a file; text before any such line is `Main.curry`. `$0`
//! marks the cursor, and a second `$0` the end of a selection. Common indentation is removed, and
//! the bundled library can be imported.

use std::collections::BTreeMap;

use haldi_semantics::{
    Database, Edit, Origin, SourceFile, file_errors, module_name, needed_modules,
};
use haldi_syntax::{TextRange, TextSize};
use itertools::Itertools;
use salsa::Setter;

use crate::{FilePosition, FileRange, apply_edits, lines::count_line_breaks};

const CURSOR: &str = "$0";

pub(crate) struct Fixture {
    pub(crate) db: Database,
    /// The fixture's own.
    pub(crate) files: Vec<SourceFile>,
    /// Those, and the bundled ones that were loaded.
    pub(crate) modules: Vec<SourceFile>,
    /// Without a cursor, the whole of the first file.
    pub(crate) selection: FileRange,
}

impl Fixture {
    pub(crate) fn new(fixture: &str) -> Fixture {
        Fixture::in_database(Database::default(), fixture)
    }

    pub(crate) fn in_database(db: Database, fixture: &str) -> Fixture {
        let (mut files, mut selection) = (Vec::new(), None);
        for (path, marked) in split_files(&unindent(fixture)) {
            let file = new_file(&db, &path, Origin::User, &marked.replace(CURSOR, ""));
            let marks = marked.match_indices(CURSOR).enumerate();
            let marks = marks.map(|(n, (at, _))| TextSize::new((at - n * CURSOR.len()) as u32));
            let range = marks.map(TextRange::empty).reduce(TextRange::cover);
            selection = selection.or(range.map(|range| FileRange { file, range }));
            files.push(file);
        }
        let whole = TextRange::up_to(TextSize::of(&**files[0].text(&db)));
        let selection = selection.unwrap_or(FileRange { file: files[0], range: whole });
        let mut fixture = Fixture { db, modules: files.clone(), files, selection };
        fixture.files.clone().into_iter().for_each(|file| fixture.link(file));
        fixture
    }

    /// Finds a module, loading it from the library if need be.
    pub(crate) fn load(&mut self, module: &str) -> Option<SourceFile> {
        let known = self.modules.iter().find(|&&it| module_name(&self.db, it) == module);
        known.copied().or_else(|| {
            let path = format!("{}.curry", module.replace('.', "/"));
            let file = new_file(&self.db, &path, Origin::Bundled, haldi_library::source(module)?);
            self.modules.push(file);
            self.link(file);
            Some(file)
        })
    }

    fn link(&mut self, file: SourceFile) {
        let needed = needed_modules(&self.db, file).to_vec();
        let imports =
            needed.into_iter().filter_map(|it| Some((it.clone(), self.load(&it)?))).collect();
        file.set_imports(&mut self.db).to(imports);
    }

    pub(crate) fn position(&self) -> FilePosition {
        FilePosition { file: self.selection.file, offset: self.selection.range.start() }
    }

    /// Edits a file, and returns its new text.
    pub(crate) fn apply(&mut self, file: SourceFile, edits: &[Edit]) -> String {
        let text = apply_edits(file.text(&self.db), edits);
        file.set_text(&mut self.db).to(text.as_str().into());
        self.link(file);
        text
    }

    pub(crate) fn errors(&self) -> Vec<String> {
        let errors = self.files.iter().flat_map(|&file| file_errors(&self.db, file));
        errors.map(|it| it.message.clone()).collect()
    }

    /// `Main:3: f «x» = x`. A bundled file has no line number, so that it can change.
    pub(crate) fn show(&self, FileRange { file, range }: FileRange) -> String {
        let text = file.text(&self.db);
        let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
        let line = match file.origin(&self.db) {
            Origin::User => format!(":{}", count_line_breaks(before) + 1),
            _ => String::new(),
        };
        let before = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let after = after.split('\n').next().unwrap_or_default();
        format!("{}{line}: {before}«{}»{after}", module_name(&self.db, file), &text[range])
    }

    pub(crate) fn show_all(&self, places: impl IntoIterator<Item = FileRange>) -> String {
        places.into_iter().map(|place| self.show(place) + "\n").collect()
    }
}

fn new_file(db: &Database, path: &str, origin: Origin, text: &str) -> SourceFile {
    SourceFile::new(db, path.into(), origin, text.into(), BTreeMap::new())
}

fn unindent(text: &str) -> String {
    let text = text.strip_prefix('\n').unwrap_or(text).trim_end_matches(' ');
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let margin =
        lines.map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    text.split('\n').map(|line| line.get(margin..).unwrap_or_default()).join("\n")
}

fn split_files(fixture: &str) -> Vec<(String, String)> {
    let mut files: Vec<(String, String)> = Vec::new();
    for line in fixture.split_inclusive('\n') {
        match (line.strip_prefix("--/ "), files.last_mut()) {
            (Some(path), _) => files.push((path.trim().into(), String::new())),
            (None, Some((_, text))) => text.push_str(line),
            (None, None) => files.push(("Main.curry".into(), line.into())),
        }
    }
    files
}
