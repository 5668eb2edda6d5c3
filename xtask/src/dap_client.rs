//! The step of `cargo xtask test` in which a real client, VS Code's own for testing adapters,
//! drives `haldi dap`.

use std::{fs, process::Command};

use anyhow::{Result, ensure};

use crate::{
    python,
    shell::{build_haldi, command, project_root, run, succeeds},
    test::Step,
};

const TESTS: &str = "crates/dap/tests/client";

const PRINT_SCHEMA_PATH: &str = "\
import importlib.metadata as packages
print(next(it.locate() for it in packages.files('debugpy') if it.name == 'debugProtocol.json'))";

pub(crate) fn test() -> Result<Step> {
    if !succeeds(npm().arg("--version")) || !python::is_available() {
        return Ok(Step::Skipped {
            what: "the tests with a DAP client",
            remedy: "install Node.js 20 or later with npm, and Python 3.10 or later with venv",
        });
    }
    install()?;
    let python = python::install("python-dap", TESTS)?;
    let found = command(python).args(["-X", "utf8", "-c", PRINT_SCHEMA_PATH]).output()?;
    ensure!(found.status.success(), "the installed debugpy lacks the protocol's schema");
    let schema = String::from_utf8(found.stdout)?;
    run(npm().arg("test").env("HALDI", build_haldi()?).env("DAP_SCHEMA", schema.trim_end()))?;
    Ok(Step::Passed)
}

fn npm() -> Command {
    let mut npm = command(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.current_dir(project_root().join(TESTS));
    npm
}

/// Installs the pinned packages, unless they are there.
fn install() -> Result<()> {
    let tests = project_root().join(TESTS);
    let (wanted, installed) = (tests.join("package-lock.json"), tests.join("node_modules/.lock"));
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) {
        run(npm().args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
        fs::copy(wanted, installed)?;
    }
    Ok(())
}
