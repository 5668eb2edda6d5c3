//! `cargo xtask test`: everything that CI checks.
//!
//! A step installs what it needs. One that needs what only the user can install is skipped with
//! a note, except in CI, where a skipped step is a failure.

use anyhow::{Result, ensure};

use crate::{
    dap_client, grammar, lsp_client, nvim,
    shell::{cargo, command, run, succeeds},
    system, vscode,
};

#[derive(clap::Args)]
pub(crate) struct Test {
    /// Check this crate alone, such as `syntax`, or else `grammar`, `nvim` or `vscode`
    #[arg(value_name = "CRATE")]
    only: Option<String>,
}

pub(crate) enum Step {
    Passed,
    Skipped { what: &'static str, remedy: &'static str },
}

/// What the tests of `cargo test` need from Debian: the crates that have such tests, what is
/// tested, and the packages.
const SYSTEM_PACKAGES: &[(&[&str], &str, &[&str])] = &[
    (&["haldi-dialects"], "the comparison with Maude", &["maude"]),
    (
        &["haldi-rcx", "haldi-dap", "haldi"],
        "the tests of programs for the RCX",
        &["brickos", "gcc-h8300-hms", "binutils-h8300-hms"],
    ),
    (&["haldi-verify"], "the comparison of the monitors with Spin", &["spin", "gcc", "libc6-dev"]),
];

impl Test {
    pub(crate) fn run(self) -> Result<()> {
        match self.only.as_deref() {
            Some("grammar") => return report_skipped(&[grammar::test()?]),
            Some("nvim") => return report_skipped(&neovim()?),
            Some("vscode") => return report_skipped(&[vscode::test()?]),
            _ => {}
        }
        let package = self.only.map(|name| match name.as_str() {
            "haldi" | "xtask" => name,
            _ => format!("haldi-{}", name.trim_start_matches("haldi-")),
        });
        let package = package.as_deref();
        let mut steps = system_packages(package)?;
        steps.extend([formatting(package)?, lints(package)?, tests(package)?]);
        if package.is_none_or(|it| it == "haldi-lsp") {
            steps.push(lsp_client::test()?);
        }
        if package.is_none_or(|it| it == "haldi-dap") {
            steps.push(dap_client::test()?);
        }
        if package.is_none() {
            steps.extend(neovim()?);
            steps.push(vscode::test()?);
        }
        report_skipped(&steps)
    }
}

/// Testing the grammars builds the plugin's parsers.
fn neovim() -> Result<[Step; 3]> {
    Ok([grammar::test()?, nvim::lint()?, nvim::test()?])
}

fn system_packages(package: Option<&str>) -> Result<Vec<Step>> {
    SYSTEM_PACKAGES
        .iter()
        .filter(|(crates, ..)| package.is_none_or(|it| crates.contains(&it)))
        .map(|(_, what, packages)| system::install(what, packages))
        .collect()
}

fn formatting(package: Option<&str>) -> Result<Step> {
    if !has_component("fmt", "rustfmt") {
        return Ok(Step::Skipped { what: "the formatting check", remedy: "install rustfmt" });
    }
    run(cargo().arg("fmt").args(selection(package, "--all")).arg("--check"))?;
    Ok(Step::Passed)
}

fn lints(package: Option<&str>) -> Result<Step> {
    if !has_component("clippy", "clippy") {
        return Ok(Step::Skipped { what: "the lints", remedy: "install clippy" });
    }
    let options = ["--all-targets", "--", "--deny", "warnings"];
    run(cargo().arg("clippy").args(selection(package, "--workspace")).args(options))?;
    Ok(Step::Passed)
}

fn tests(package: Option<&str>) -> Result<Step> {
    run(cargo().arg("test").args(selection(package, "--workspace")).arg("--no-fail-fast"))?;
    Ok(Step::Passed)
}

fn selection<'a>(package: Option<&'a str>, everything: &'a str) -> Vec<&'a str> {
    package.map_or_else(|| vec![everything], |package| vec!["--package", package])
}

/// Whether a subcommand of cargo is there, after asking rustup for it if it was not.
fn has_component(subcommand: &str, component: &str) -> bool {
    succeeds(cargo().args([subcommand, "--version"]))
        || run(command("rustup").args(["component", "add", component])).is_ok()
}

fn report_skipped(steps: &[Step]) -> Result<()> {
    let mut complete = true;
    for step in steps {
        if let Step::Skipped { what, remedy } = step {
            eprintln!("skipped {what}: {remedy}");
            complete = false;
        }
    }
    let in_ci = std::env::var("CI").is_ok_and(|value| value == "true");
    ensure!(complete || !in_ci, "CI must run every step");
    Ok(())
}
