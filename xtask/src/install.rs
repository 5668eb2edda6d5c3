//! `cargo xtask install`: the binary, and Haldi's part of each editor that the user has.

use std::{path::Path, process::Command};

use anyhow::{Result, ensure};

use crate::{
    npm, nvim,
    shell::{cargo, command, release_binary, run, succeeds, target_folder},
    vscode,
};

/// VS Code and its kin, which all take `--install-extension`.
const CODE_PROGRAMS: [&str; 5] = ["code", "code-insiders", "codium", "code-oss", "code-server"];

#[derive(clap::Args)]
pub(crate) struct Install {
    /// Leave this editor alone
    #[arg(long, value_name = "EDITOR")]
    skip: Vec<Editor>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Editor {
    Vscode,
    Nvim,
}

impl Install {
    pub(crate) fn run(self) -> Result<()> {
        run(cargo().args(["install", "--locked", "--force", "--path", "crates/haldi"]))?;
        let mut is_complete = true;
        let mut report = vec![if succeeds(command("haldi").arg("--version")) {
            "haldi: installed".to_owned()
        } else {
            "haldi: installed, in a folder of Cargo's that is not on your PATH".to_owned()
        }];
        for (editor, name) in [(Editor::Vscode, "VS Code"), (Editor::Nvim, "Neovim")] {
            let outcome = match editor {
                _ if self.skip.contains(&editor) => continue,
                Editor::Vscode => into_vscode(&release_binary()),
                Editor::Nvim => into_nvim(),
            };
            is_complete &= outcome.is_ok();
            report.push(format!("{name}: {}", outcome.unwrap_or_else(|it| format!("{it:#}"))));
        }
        println!("\n{}", report.join("\n"));
        ensure!(is_complete, "not everything was installed");
        Ok(())
    }
}

fn code(program: &str) -> Command {
    command(format!("{program}{}", if cfg!(windows) { ".cmd" } else { "" }))
}

fn into_vscode(binary: &Path) -> Result<String> {
    let mut programs = CODE_PROGRAMS.to_vec();
    programs.retain(|it| succeeds(code(it).arg("--version")));
    if programs.is_empty() {
        return Ok("no `code` is on your PATH; `cargo xtask dist` builds the .vsix".to_owned());
    }
    ensure!(npm::is_available(), "the extension needs Node.js 20 or later with npm");
    let extension = vscode::package(binary, &target_folder().join("dist"))?;
    for program in &programs {
        run(code(program).arg("--install-extension").arg(&extension).arg("--force"))?;
    }
    Ok(format!("installed into {}; reload its windows", programs.join(", ")))
}

fn into_nvim() -> Result<String> {
    let Some(folder) = nvim::data_folder().map(|it| it.join(nvim::PACKAGE)) else {
        return Ok("no `nvim` of 0.11 or later is on your PATH".to_owned());
    };
    nvim::package(&folder)?;
    Ok(format!("installed in {}", folder.display()))
}
