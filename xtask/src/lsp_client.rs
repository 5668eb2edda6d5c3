//! The step of `cargo xtask test` in which a real client, pytest-lsp, drives `haldi lsp`.

use std::{
    env::consts::EXE_SUFFIX,
    fs,
    path::{Path, PathBuf},
};

use anyhow::Result;

use crate::{
    shell::{cargo, command, project_root, run, succeeds},
    test::Step,
};

const TESTS: &str = "crates/lsp/tests/client";

pub(crate) fn test() -> Result<Step> {
    if !succeeds(command("python3").args(["-c", "import ensurepip, venv"])) {
        return Ok(Step::Skipped {
            what: "the tests with an LSP client",
            remedy: "install Python 3.10 or later, with its venv module",
        });
    }
    let target = std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    let target = project_root().join(target);
    let python = install(&target.join("python"))?;
    let module = |name| {
        let mut command = command(&python);
        command.args(["-m", name]);
        command
    };
    run(module("ruff").args(["check", "--no-cache", TESTS]))?;
    run(module("ruff").args(["format", "--no-cache", "--check", TESTS]))?;
    run(cargo().args(["build", "--workspace", "--bin", "haldi"]))?;
    let haldi = target.join(format!("debug/haldi{EXE_SUFFIX}"));
    run(module("pytest").arg(TESTS).env("HALDI", haldi))?;
    Ok(Step::Passed)
}

/// Makes a virtual environment with the pinned packages, unless it is there. Returns its Python.
fn install(environment: &Path) -> Result<PathBuf> {
    let python = environment.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let wanted = project_root().join(TESTS).join("requirements.txt");
    let installed = environment.join("requirements.txt");
    if !python.exists() || fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        run(command("python3").args(["-m", "venv", "--clear"]).arg(environment))?;
        run(command(&python).args(["-m", "pip", "install", "--quiet", "-r"]).arg(&wanted))?;
        fs::copy(wanted, installed)?;
    }
    Ok(python)
}
