//! The step of `cargo xtask test` in which a real client, pytest-lsp, drives `haldi lsp`.

use anyhow::Result;

use crate::{
    python,
    shell::{build_haldi, command, run},
    test::Step,
};

const TESTS: &str = "crates/lsp/tests/client";

pub(crate) fn test() -> Result<Step> {
    if !python::is_available() {
        return Ok(Step::Skipped {
            what: "the tests with an LSP client",
            remedy: "install Python 3.10 or later, with its venv module",
        });
    }
    let python = python::install("python", TESTS)?;
    let module = |name| {
        let mut command = command(&python);
        command.args(["-m", name]);
        command
    };
    run(module("ruff").args(["check", "--no-cache", TESTS]))?;
    run(module("ruff").args(["format", "--no-cache", "--check", TESTS]))?;
    run(module("pytest").arg(TESTS).env("HALDI", build_haldi()?))?;
    Ok(Step::Passed)
}
