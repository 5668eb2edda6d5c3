//! `cargo xtask dist`: the archive and the VS Code extension, for this machine's platform.
//!
//! The archive is laid out like `~/.local`, so unpacking it there installs everything.

use std::{
    env::consts::{ARCH, EXE_SUFFIX, OS},
    fs,
    path::{self, Path, PathBuf},
};

use anyhow::{Result, ensure};

use crate::{
    files::{self, copy_tree, remove_folder},
    npm, nvim,
    shell::{cargo, command, output, project_root, release_binary, run, target_folder},
    vscode,
};

/// Each shell, and where below `share` it looks.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "bash-completion/completions/haldi"),
    ("fish", "fish/vendor_completions.d/haldi.fish"),
    ("powershell", "powershell/haldi.ps1"),
    ("zsh", "zsh/site-functions/_haldi"),
];
const DOCUMENTS: [&str; 5] =
    ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "docs", "test-workspaces"];

#[derive(clap::Args)]
pub(crate) struct Dist {
    /// Package this binary, and build none
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

impl Dist {
    pub(crate) fn run(self) -> Result<()> {
        let binary = match self.binary {
            Some(binary) => path::absolute(binary)?,
            None => {
                run(cargo().args(["build", "--release", "--locked", "--package", "haldi"]))?;
                release_binary()
            }
        };
        let folder = target_folder().join("dist");
        fs::create_dir_all(&folder)?;
        println!("{}", archive(&binary, &folder)?.display());
        ensure!(npm::is_available(), "the VS Code extension needs Node.js 20 or later with npm");
        println!("{}", vscode::package(&binary, &folder)?.display());
        Ok(())
    }
}

fn archive(binary: &Path, folder: &Path) -> Result<PathBuf> {
    let name = format!("haldi-{}-{OS}-{ARCH}", env!("CARGO_PKG_VERSION"));
    let (prefix, archive) = (folder.join(&name), format!("{name}.tar.gz"));
    remove_folder(&prefix)?;
    copy_tree(binary, &prefix.join(format!("bin/haldi{EXE_SUFFIX}")))?;

    let share = prefix.join("share");
    run(command(binary).arg("man").arg(share.join("man/man1")))?;
    for (shell, path) in COMPLETIONS {
        let script = output(command(binary).args(["completions", shell]))?;
        files::write(&share.join(path), |path| fs::write(path, script))?;
    }
    for document in DOCUMENTS {
        copy_tree(&project_root().join(document), &share.join("doc/haldi").join(document))?;
    }
    nvim::package(&share.join("nvim").join(nvim::PACKAGE))?;

    run(command("tar").current_dir(folder).args(["-czf", &archive, &name]))?;
    remove_folder(&prefix)?;
    Ok(folder.join(archive))
}
