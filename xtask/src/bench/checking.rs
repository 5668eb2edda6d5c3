//! `haldi check` with nothing cached, beside curry-frontend.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;
use walkdir::WalkDir;

use super::{
    measure::{self, Cost, heading, row},
    peers,
};
use crate::{shell::command, stress::workspace};

pub(super) fn print(haldi: &Path, scratch: &Path, corpus: Option<&Path>) -> Result<()> {
    heading("Checked from cold", "curry-frontend");
    let file = scratch.join("Part0.curry");
    fs::write(&file, workspace::module(0, 2_000))?;
    let cost = measure::median(command(haldi).arg("check").arg(&file), "", "")?;
    report("a module of 2,000 lines", cost, peers::curry_frontend(scratch, &[file], &[])?);

    let Some(corpus) = corpus else { return Ok(()) };
    let folders =
        fs::read_dir(std::path::absolute(corpus)?)?.flatten().map(|it| it.path().join("src"));
    let mut packages: Vec<_> = folders.filter(|it| !sources_below(it).is_empty()).collect();
    packages.retain(|it| !it.join("Prelude.curry").exists());
    packages.sort();
    let (mut lines, mut ours, mut theirs) = (0, Cost::default(), Some(Cost::default()));
    for package in &packages {
        let (files, mut check) = (sources_below(package), command(haldi));
        check.arg("check").arg(package);
        for folder in &packages {
            check.arg("-i").arg(folder);
        }
        ours = ours.then(measure::once(&mut check, "")?.cost);
        let imports = [std::slice::from_ref(package), &packages].concat();
        theirs =
            theirs.zip(peers::curry_frontend(scratch, &files, &imports)?).map(|(a, b)| a.then(b));
        for file in files {
            lines += fs::read(file)?.iter().filter(|&&byte| byte == b'\n').count();
        }
    }
    report(&format!("{} packages of {lines} lines, one by one", packages.len()), ours, theirs);
    Ok(())
}

fn report(name: &str, ours: Cost, theirs: Option<Cost>) {
    let compare =
        |it: Cost| format!("{:.2} s: {:.1} times the time", it.seconds, it.seconds / ours.seconds);
    row(name, ours, &theirs.map_or("not on the PATH".into(), compare));
}

pub(super) fn sources_below(folder: &Path) -> Vec<PathBuf> {
    let paths =
        WalkDir::new(folder).sort_by_file_name().into_iter().flatten().map(|it| it.into_path());
    paths
        .filter(|path| path.extension().is_some_and(|it| it == "curry" || it == "lcurry"))
        .collect()
}
