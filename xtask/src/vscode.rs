//! The VS Code extension: its package, and its tests in a real VS Code.

use std::{
    env::consts::{ARCH, OS},
    fs,
    path::{Path, PathBuf, absolute},
};

use anyhow::{Result, bail};

use crate::{npm, shell::run};

const EXTENSION: &str = "editors/vscode";

/// Packs the extension with the binary into the folder, and returns the path of the `.vsix`.
pub(crate) fn package(binary: &Path, folder: &Path) -> Result<PathBuf> {
    let platform = platform()?;
    let vsix =
        absolute(folder.join(format!("haldi-{}-{platform}.vsix", env!("CARGO_PKG_VERSION"))))?;
    fs::create_dir_all(folder)?;
    npm::install(EXTENSION)?;
    let mut npm = npm::command(EXTENSION);
    run(npm.args(["run", "package", "--"]).arg(absolute(binary)?).arg(&vsix).arg(platform))?;
    Ok(vsix)
}

/// This machine, as VS Code names it.
fn platform() -> Result<String> {
    let system = match OS {
        "linux" if cfg!(target_env = "musl") => "alpine",
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        _ => bail!("VS Code does not run on {OS}"),
    };
    let processor = match ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        "arm" => "armhf",
        _ => bail!("VS Code does not run on {ARCH}"),
    };
    Ok(format!("{system}-{processor}"))
}
