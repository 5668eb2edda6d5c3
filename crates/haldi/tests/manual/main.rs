//! Runs the commands that README.md and the pages in docs/ show, and compares their output.
//! docs/contributing.md says how a page marks them. `PAGE=NAME` selects one page.

mod page;
mod pattern;
mod reader;

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use crate::reader::Reader;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

#[test]
fn the_commands_of_the_manual_do_what_it_shows() {
    let only = env::var("PAGE").ok();
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|it| it.unwrap().path());
    let pages = docs
        .chain([repository().join("README.md")])
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .filter(|path| only.as_ref().is_none_or(|name| path.file_stem().unwrap() == name.as_str()));

    let (mut commands, mut mistakes) = (0, Vec::new());
    for path in pages {
        let mut reader = Reader::new(&repository());
        for (line, step) in page::steps(&fs::read_to_string(&path).unwrap()) {
            if let Err(mistake) = reader.follow(step) {
                let name = path.file_name().unwrap().display();
                mistakes.push(format!("{name}:{line}: {mistake}"));
            }
        }
        commands += reader.commands;
    }
    println!("ran {commands} commands");
    assert!(mistakes.is_empty(), "\n{}", mistakes.join("\n\n"));
    assert!(commands > 0, "no page shows a command");
}
