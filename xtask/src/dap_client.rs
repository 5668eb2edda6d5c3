//! The step of `cargo xtask test` in which a real client, VS Code's own for testing adapters,
//! drives `haldi dap`.

use anyhow::{Result, ensure};

use crate::{
    npm, python,
    shell::{build_haldi, command, run},
    test::Step,
};

const TESTS: &str = "crates/dap/tests/client";

const PRINT_SCHEMA_PATH: &str = "\
import importlib.metadata as packages
print(next(it.locate() for it in packages.files('debugpy') if it.name == 'debugProtocol.json'))";

pub(crate) fn test() -> Result<Step> {
    if !npm::is_available() || !python::is_available() {
        return Ok(Step::Skipped {
            what: "the tests with a DAP client",
            remedy: "install Node.js 20 or later with npm, and Python 3.10 or later with venv",
        });
    }
    npm::install(TESTS)?;
    let python = python::install("python-dap", TESTS)?;
    let found = command(python).args(["-X", "utf8", "-c", PRINT_SCHEMA_PATH]).output()?;
    ensure!(found.status.success(), "the installed debugpy lacks the protocol's schema");
    let schema = String::from_utf8(found.stdout)?;
    run(npm::command(TESTS)
        .arg("test")
        .env("HALDI", build_haldi()?)
        .env("DAP_SCHEMA", schema.trim_end()))?;
    Ok(Step::Passed)
}
