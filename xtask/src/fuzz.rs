//! Runs the fuzzer. It is a package of its own, since xtask generates part of what it depends on.

use std::ffi::OsString;

use crate::shell;

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Fuzz {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<OsString>,
}

impl Fuzz {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        // Optimised, but with the assertions and overflow checks of a debug build.
        let build = ["run", "--quiet", "--package=haldi-fuzz", "--profile=fuzz", "--"];
        shell::run(shell::cargo().args(build).args(self.arguments))
    }
}
