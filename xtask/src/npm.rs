//! The folders that have packages from npm.

use std::{fs, process::Command};

use anyhow::Result;

use crate::shell::{self, project_root, run, succeeds};

pub(crate) fn is_available() -> bool {
    succeeds(command(".").arg("--version"))
}

/// `npm`, in a folder of the repository.
pub(crate) fn command(folder: &str) -> Command {
    let mut npm = shell::command(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.current_dir(project_root().join(folder));
    npm
}

/// Installs the packages that the folder pins, unless they are there.
pub(crate) fn install(folder: &str) -> Result<()> {
    let path = project_root().join(folder);
    let (wanted, installed) = (path.join("package-lock.json"), path.join("node_modules/.lock"));
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        run(command(folder).args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
        fs::copy(wanted, installed)?;
    }
    Ok(())
}
