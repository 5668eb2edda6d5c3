//! Each test lays out files, opens one, and shows which file every import resolved to.

mod changes;
mod packages;

use std::{
    fmt::Write,
    fs,
    path::{Path, PathBuf},
};

use expect_test::{Expect, expect};
use haldi_semantics::{Database, Origin, SourceFile, needed_modules};

use crate::{CpmFolders, Settings, Workspace};

/// A folder with a workspace over it. `home` is the home folder, `extra` an import path and
/// `currypath` is CURRYPATH.
struct Fixture {
    folder: tempfile::TempDir,
    db: Database,
    workspace: Workspace,
}

impl Fixture {
    /// A line `//- PATH` starts a file, whose text may begin on the same line.
    fn new(files: &str) -> Fixture {
        let folder = tempfile::tempdir().unwrap();
        for file in files.split("//- ").skip(1) {
            let (path, text) = file.split_once(char::is_whitespace).unwrap();
            let lines: Vec<_> = text.trim().lines().map(str::trim).collect();
            write(&folder.path().join(path), lines.join("\n"));
        }
        let settings = Settings {
            import_paths: vec![folder.path().join("extra")],
            curry_path: vec![folder.path().join("currypath")],
            cpm: CpmFolders::of_home(&folder.path().join("home")),
            ..Settings::default()
        };
        let mut db = Database::default();
        let workspace = Workspace::new(&mut db, settings);
        Fixture { folder, db, workspace }
    }

    fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    fn open(&mut self, path: &str) -> SourceFile {
        let path = self.path(path);
        self.workspace.open(&mut self.db, &path).unwrap()
    }

    fn name(&self, file: SourceFile) -> String {
        let path = file.path(&self.db);
        let path = path.strip_prefix(self.folder.path()).unwrap_or(path).display();
        match file.origin(&self.db) {
            Origin::User => path.to_string(),
            Origin::Dependency => format!("{path} (installed)"),
            Origin::Bundled => format!("{path} (bundled)"),
        }
    }

    /// The imports of `file` as a tree, without the bundled Prelude, and then the warnings.
    fn report(&mut self, file: SourceFile) -> String {
        let mut report = String::new();
        self.imports(&mut vec![file], &mut report);
        for warning in self.workspace.package_warnings(&self.db) {
            let line = warning.text[..warning.range.start().into()].split('\n').count();
            let place = &warning.text[warning.range];
            writeln!(report, "{} at line {line} {place}: {}", warning.code, warning.message)
                .unwrap();
        }
        report
    }

    fn imports(&self, importers: &mut Vec<SourceFile>, report: &mut String) {
        let (file, indent) = (importers[importers.len() - 1], "  ".repeat(importers.len() - 1));
        for module in needed_modules(&self.db, file) {
            let Some(&import) = file.imports(&self.db).get(module) else {
                writeln!(report, "{indent}{module}: not found").unwrap();
                continue;
            };
            if self.name(import) != "Prelude.curry (bundled)" {
                writeln!(report, "{indent}{module}: {}", self.name(import)).unwrap();
            }
            if import.origin(&self.db) != Origin::Bundled && !importers.contains(&import) {
                importers.push(import);
                self.imports(importers, report);
                importers.pop();
            }
        }
    }
}

fn write(path: &Path, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}

/// Opens the first file.
#[track_caller]
fn check(files: &str, expect: Expect) {
    let mut fixture = Fixture::new(files);
    let file = fixture.open(files.split_whitespace().nth(1).unwrap());
    expect.assert_eq(&fixture.report(file));
}

#[test]
fn the_order_of_the_search() {
    check(
        r#"
        //- p/tools/Main.curry
            import A
            import B
            import C
            import D
            import Data.List
            import E
        //- p/package.json {}
        //- p/tools/A.lcurry
        //- extra/A.curry
        //- extra/B.curry
        //- p/src/B.curry
        //- p/src/C.curry
        //- currypath/C.curry
        //- currypath/D.curry
        "#,
        expect![[r#"
            A: p/tools/A.lcurry
            B: extra/B.curry
            C: p/src/C.curry
            D: currypath/D.curry
            Data.List: Data/List.curry (bundled)
            E: not found
        "#]],
    );
}

#[test]
fn the_source_root_follows_from_the_module_name() {
    check(
        "
        //- lib/Geo/Shapes/Circle.curry
            module Geo.Shapes.Circle where
            import Geo.Point
            import Square
        //- lib/Geo/Point.curry module Geo.Point where
        //- lib/Geo/Shapes/Square.curry
        ",
        expect![[r#"
            Geo.Point: lib/Geo/Point.curry
            Square: not found
        "#]],
    );
}

#[test]
fn a_misplaced_module_searches_its_own_folder() {
    check(
        "
        //- drafts/Circle.curry
            module Geo.Circle where
            import Square
        //- drafts/Square.curry
        ",
        expect![[r#"
            Square: drafts/Square.curry
        "#]],
    );
}

#[test]
fn a_library_can_import_from_the_program_and_cycles_end() {
    check(
        "
        //- app/Main.curry import Lib
        //- extra/Lib.curry import Config
        //- app/Config.curry import Main
        ",
        expect![[r#"
            Lib: extra/Lib.curry
              Config: app/Config.curry
                Main: app/Main.curry
        "#]],
    );
}

#[test]
fn a_copy_of_base_never_displaces_the_bundled_one() {
    check(
        r#"
        //- p/src/Main.curry
            import Data.Char
            import Data.List
            import Data.Maybe
            import NotInBase
            import Test.Prop.Types
        //- p/package.json { "dependencies": { "base": ">= 3.0.0" } }
        //- p/.cpm/packages/base-3.4.0/package.json { "name": "base", "version": "3.4.0" }
        //- p/.cpm/packages/base-3.4.0/src/Data/Char.curry
        //- extra/Prelude.curry
        //- extra/Data/List.curry
        //- extra/NotInBase.curry
        //- p/src/Data/Maybe.curry
        //- currypath/Test/Prop/Types.curry
        "#,
        expect![[r#"
            Data.Char: Data/Char.curry (bundled)
            Data.List: Data/List.curry (bundled)
            Data.Maybe: p/src/Data/Maybe.curry
            NotInBase: extra/NotInBase.curry
            Test.Prop.Types: Test/Prop/Types.curry (bundled)
        "#]],
    );
}

#[test]
fn only_what_is_imported_is_read() {
    let mut fixture = Fixture::new("//- Main.curry import A //- A.curry \n//- B.curry \n");
    let main = fixture.open("Main.curry");
    assert!(fixture.workspace.file(&fixture.path("sub/../A.curry")).is_some());
    assert!(fixture.workspace.file(&fixture.path("B.curry")).is_none());

    let importable = fixture.workspace.importable_modules(main);
    assert!(importable.contains("B") && importable.contains("Data.List"));
    let imported = fixture.workspace.import(&mut fixture.db, main, "B").unwrap().unwrap();
    assert!(imported.imports(&fixture.db).contains_key("Prelude"));
}

#[test]
fn a_goal_imports_the_modules_that_it_names() {
    let mut fixture =
        Fixture::new("//- Main.curry import Data.Char as C //- C.curry \n//- D.curry \n");
    let main = fixture.open("Main.curry");
    let goal = "(Data.List.sort, C.isLetter, D.x, Main.y, Unknown.z, \"Data.Maybe.isJust\")";
    let imports = fixture.workspace.goal_imports(&mut fixture.db, main, goal).unwrap();
    let names: Vec<_> = imports.into_iter().map(|file| fixture.name(file)).collect();
    assert_eq!(names, ["D.curry", "Data/List.curry (bundled)"]);
}

#[test]
fn an_import_that_cannot_be_read_keeps_its_cause() {
    let mut fixture = Fixture::new("//- Main.curry import Blob");
    write(&fixture.path("Blob.curry"), b"\0\0\0\0\x01");
    let main = fixture.open("Main.curry");
    let causes: Vec<_> =
        fixture.workspace.unreadable_imports(main).iter().map(|it| &it.cause).collect();
    assert_eq!(causes, [&crate::Unreadable::Binary { line: 1 }]);
}

#[cfg(unix)]
#[test]
fn a_linked_folder_leads_to_the_same_file() {
    let mut fixture = Fixture::new("//- real/A.curry \n");
    std::os::unix::fs::symlink(fixture.path("real"), fixture.path("link")).unwrap();
    assert_eq!(fixture.open("link/A.curry"), fixture.open("real/A.curry"));
}
