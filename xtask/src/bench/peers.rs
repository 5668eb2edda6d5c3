//! The reference tools. Each gives `None` unless it is on the `PATH`.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use super::measure::{self, Cost};
use crate::shell::{command, output};

fn find(program: &str) -> Option<PathBuf> {
    let paths = env::var_os("PATH")?;
    let found = env::split_paths(&paths).map(|it| it.join(program)).find(|it| it.is_file())?;
    found.canonicalize().ok()
}

fn module_of(file: &Path) -> Result<&str> {
    file.file_stem().and_then(|it| it.to_str()).context("the file has no name")
}

/// Loading the module is part of the time, as it is for Haldi.
pub(super) fn pakcs(
    scratch: &Path,
    file: &Path,
    goal: &str,
    answers: &str,
) -> Result<Option<Cost>> {
    let Some(pakcs) = find("pakcs") else { return Ok(None) };
    let module = module_of(file)?;
    fs::copy(file, scratch.join(format!("{module}.curry")))?;
    let mut pakcs = command(pakcs);
    pakcs.current_dir(scratch).env("LC_ALL", "C.UTF-8");
    pakcs.args(["--nocypm", ":set", "v0", ":load", module, ":eval", goal, ":quit"]);
    measure::median(&mut pakcs, "", answers).map(Some)
}

/// Compiles the same text as Haskell. Only its run is timed.
pub(super) fn ghc(scratch: &Path, file: &Path, goal: &str, answers: &str) -> Result<Option<Cost>> {
    let Some(ghc) = find("ghc") else { return Ok(None) };
    let module = module_of(file)?;
    let folder = tempfile::tempdir_in(scratch)?;
    let folder = folder.path();
    // Curry's Prelude has these two.
    let text = fs::read_to_string(file)?.replacen(
        " where\n",
        " where\nimport Control.Monad (ap, liftM)\n",
        1,
    );
    fs::write(folder.join(format!("{module}.hs")), text)?;
    fs::write(folder.join("Main.hs"), format!("import {module}\nmain = print ({goal})\n"))?;
    output(command(ghc).current_dir(folder).args(["-O2", "-with-rtsopts=-A16m", "Main.hs"]))?;
    measure::median(&mut command(folder.join("Main")), "", answers).map(Some)
}

/// Checks the files from cold, but for the base library, which it takes from beside the program
/// as PAKCS lays it out.
pub(super) fn curry_frontend(
    scratch: &Path,
    files: &[PathBuf],
    imports: &[PathBuf],
) -> Result<Option<Cost>> {
    let Some(frontend) = find("curry-frontend").or_else(|| find("pakcs-frontend")) else {
        return Ok(None);
    };
    let library =
        frontend.ancestors().map(|it| it.join("lib")).find(|it| it.join("Prelude.curry").is_file());
    let library = library.context("there is no lib/Prelude.curry above curry-frontend")?;
    let check = |outputs: &Path, files: &[PathBuf]| {
        let mut frontend = command(&frontend);
        frontend.args(["--flat", "--extended", "-D__PAKCS__=310", "-o"]).arg(outputs);
        for folder in imports.iter().chain([&library]) {
            frontend.arg("-i").arg(folder);
        }
        measure::once(frontend.args(files), "").map(|it| it.cost)
    };
    let (base, outputs) = (scratch.join("base"), tempfile::tempdir_in(scratch)?);
    if !base.exists() {
        check(&base, &super::checking::sources_below(&library))?;
    }
    output(command("cp").arg("-Rp").arg(base.join(".")).arg(outputs.path()))?;
    let add = |sum: Cost, file| Ok(sum.then(check(outputs.path(), file)?));
    files.chunks(1).try_fold(Cost::default(), add).map(Some)
}
