//! Virtual environments for the tests that need Python's packages.

use std::{fs, path::PathBuf};

use anyhow::Result;

use crate::shell::{command, project_root, run, succeeds, target_folder};

pub(crate) fn is_available() -> bool {
    succeeds(command("python3").args(["-c", "import ensurepip, venv"]))
}

/// Makes an environment with the packages that a folder pins, unless it is there. Returns its Python.
pub(crate) fn install(name: &str, folder: &str) -> Result<PathBuf> {
    let environment = target_folder().join(name);
    let python = environment.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let wanted = project_root().join(folder).join("requirements.txt");
    let installed = environment.join("requirements.txt");
    if !python.exists() || fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        run(command("python3").args(["-m", "venv", "--clear"]).arg(environment))?;
        run(command(&python).args(["-m", "pip", "install", "--quiet", "-r"]).arg(&wanted))?;
        fs::copy(wanted, installed)?;
    }
    Ok(python)
}
