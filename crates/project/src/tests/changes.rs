//! What an editor does: buffers, and files that change on disk.

use std::fs;

use haldi_semantics::SourceFile;

use super::{Fixture, write};

impl Fixture {
    pub(super) fn write(&mut self, path: &str, text: &str) {
        write(&self.path(path), text);
        self.changed(path);
    }

    fn changed(&mut self, path: &str) {
        let paths = [self.path(path)];
        self.workspace.paths_changed(&mut self.db, &paths);
    }

    fn overlay(&mut self, path: &str, text: &str) -> SourceFile {
        let path = self.path(path);
        self.workspace.set_overlay(&mut self.db, &path, text).unwrap()
    }

    fn remove_overlay(&mut self, path: &str) {
        let path = self.path(path);
        self.workspace.remove_overlay(&mut self.db, &path);
    }

    fn opened(&self) -> Vec<String> {
        self.workspace.opened_files().map(|file| self.name(file)).collect()
    }
}

#[test]
fn a_buffer_hides_the_disk_until_it_is_closed() {
    let mut fixture = Fixture::new("//- Main.curry import A //- A.curry \n//- B.curry \n");
    let main = fixture.overlay("Main.curry", "import B");
    fixture.write("Main.curry", "import A\nimport C");
    assert_eq!(fixture.report(main), "B: B.curry\n");

    fixture.remove_overlay("Main.curry");
    assert_eq!(fixture.report(main), "A: A.curry\nC: not found\n");
    assert!(fixture.opened().is_empty());
}

#[test]
fn a_buffer_that_was_never_saved_can_be_imported() {
    let mut fixture = Fixture::new("//- Main.curry import New");
    let main = fixture.open("Main.curry");
    fixture.overlay("New.curry", "");
    assert_eq!(fixture.report(main), "New: New.curry\n");

    fixture.remove_overlay("New.curry");
    assert_eq!(fixture.report(main), "New: not found\n");
}

#[test]
fn an_opened_folder_follows_files_and_folders_that_come_and_go() {
    let mut fixture = Fixture::new("//- Main.curry import Util.A //- .hidden/X.curry \n");
    let main = fixture.workspace.open_folder(&mut fixture.db, fixture.folder.path());
    let main = main[0].clone().unwrap();

    fixture.write("Util/A.curry", "module Util.A where");
    fixture.write(".hidden/Y.curry", "");
    assert_eq!(fixture.opened(), ["Main.curry", "Util/A.curry"]);
    assert_eq!(fixture.report(main), "Util.A: Util/A.curry\n");

    fs::rename(fixture.path("Util"), fixture.path("Tools")).unwrap();
    fixture.changed("Util");
    fixture.changed("Tools");
    assert_eq!(fixture.opened(), ["Main.curry", "Tools/A.curry"]);
    assert_eq!(fixture.report(main), "Util.A: not found\n");

    fixture.workspace.close_folder(&fixture.db, fixture.folder.path());
    assert!(fixture.opened().is_empty());
}

#[test]
fn a_changed_manifest_or_setting_moves_the_search() {
    let mut fixture =
        Fixture::new("//- p/Main.curry import A //- p/lib/A.curry \n//- more/A.curry \n");
    let main = fixture.open("p/Main.curry");
    fixture.write("p/package.json", r#"{ "sourceDirs": ["lib"] }"#);
    assert_eq!(fixture.report(main), "A: p/lib/A.curry\n");

    let mut settings = fixture.workspace.settings().clone();
    settings.import_paths = vec![fixture.path("more")];
    fixture.workspace.set_settings(&mut fixture.db, settings);
    assert_eq!(fixture.report(main), "A: more/A.curry\n");
}

#[test]
fn a_file_means_the_same_whatever_was_opened_before() {
    let files = "//- app/Main.curry import Lib //- extra/Lib.curry import Own //- app/Own.curry \n";
    let mut fixture = Fixture::new(files);
    fixture.open("app/Main.curry");
    let lib = fixture.open("extra/Lib.curry");
    assert_eq!(fixture.report(lib), "Own: not found\n");
}
