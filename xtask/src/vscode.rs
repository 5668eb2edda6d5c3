//! The VS Code extension: its package, and its tests in a real VS Code.

use std::{
    env::consts::{ARCH, OS},
    fs,
    path::{Path, PathBuf, absolute},
};

use anyhow::{Result, bail};

use crate::{
    files::remove_folder,
    npm,
    shell::{build_haldi, project_root, run, target_folder},
    system,
    test::Step,
};

const EXTENSION: &str = "editors/vscode";
/// Pins code-server, which is VS Code for a browser.
const HOST: &str = "editors/vscode/test/host";
const DEBIAN_CHROMIUM: &str = "/usr/bin/chromium";

/// The types, the lints and the unit tests, and then the package in a real VS Code.
pub(crate) fn test() -> Result<Step> {
    let what = "the tests in VS Code";
    if !npm::is_available() {
        return Ok(Step::Skipped { what, remedy: "install Node.js 20 or later with npm" });
    }
    npm::install(EXTENSION)?;
    run(npm::command(EXTENSION).args(["run", "lint"]))?;
    run(npm::command(EXTENSION).arg("test"))?;

    if OS != "linux" {
        return Ok(Step::Skipped { what, remedy: "run them on Linux" });
    }
    let chromium = std::env::var_os("CHROMIUM");
    if chromium.is_none()
        && let skipped @ Step::Skipped { .. } =
            system::install(what, &["chromium", "fonts-dejavu-core"])?
    {
        return Ok(skipped);
    }
    install_host()?;
    let folder = target_folder().join("vscode");
    remove_folder(&folder)?;
    run(npm::command(EXTENSION)
        .args(["run", "test:editor"])
        .env("VSIX", package(&build_haldi()?, &folder)?)
        .env("CHROMIUM", chromium.unwrap_or_else(|| DEBIAN_CHROMIUM.into()))
        .env("SCREENSHOTS", folder.join("screenshots")))?;
    Ok(Step::Passed)
}

/// This does what code-server's own install script would, but builds no native module.
fn install_host() -> Result<()> {
    npm::install(HOST)?;
    for part in ["lib/vscode", "lib/vscode/extensions"] {
        let folder = format!("{HOST}/node_modules/code-server/{part}");
        // npm writes this file last.
        if !project_root().join(&folder).join("node_modules/.package-lock.json").exists() {
            let options = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
            run(npm::command(&folder).args(["install", "--loglevel=error"]).args(options))?;
        }
    }
    Ok(())
}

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
