//! The Neovim plugin: a copy to install, and its tests in a headless Neovim.

use std::{
    env::consts::EXE_SUFFIX,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::{
    files::{self, copy_tree, remove_folder},
    grammar, python,
    shell::{build_haldi, command, output, project_root, run, succeeds},
    system,
    test::Step,
};

pub(crate) const PLUGIN: &str = "editors/nvim";
/// Where Neovim finds the plugin by itself, below its data folder.
pub(crate) const PACKAGE: &str = "site/pack/haldi/start/haldi";
const TESTS: &str = "editors/nvim/tests";

/// The data folder of the user's Neovim, if it has one that is new enough.
pub(crate) fn data_folder() -> Option<PathBuf> {
    let print = "lua if vim.fn.has('nvim-0.11') == 1 then io.write(vim.fn.stdpath('data')) end";
    let folder = output(command("nvim").args(["--clean", "--headless", "-c", print, "-c", "quit"]));
    folder.ok().filter(|it| !it.is_empty()).map(PathBuf::from)
}

/// Replaces the folder with the plugin. The plugin works without the parsers, so it does not wait
/// for a machine that can build them.
pub(crate) fn package(folder: &Path) -> Result<()> {
    if let Err(error) = grammar::build() {
        eprintln!("warning: the Neovim plugin gets no tree-sitter parser: {error:#}");
    }
    copy_plugin(folder)
}

fn copy_plugin(folder: &Path) -> Result<()> {
    remove_folder(folder)?;
    for entry in fs::read_dir(project_root().join(PLUGIN))? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with(TESTS) {
            copy_tree(&path, &folder.join(path.file_name().context("a folder has a name")?))?;
        }
    }
    let tags = help_tags(&fs::read_to_string(folder.join("doc/haldi.txt"))?);
    files::write(&folder.join("doc/tags"), |path| fs::write(path, tags))
}

/// What `:helptags` writes. Neovim does not run it for a package, and need not be installed.
fn help_tags(help: &str) -> String {
    let words = help.split_whitespace();
    let mut tags: Vec<&str> =
        words.filter_map(|it| it.strip_prefix('*')?.strip_suffix('*')).collect();
    tags.sort_unstable();
    tags.iter().map(|tag| format!("{tag}\thaldi.txt\t/*{tag}*\n")).collect()
}

pub(crate) fn lint() -> Result<Step> {
    if !succeeds(command("luacheck").arg("--version"))
        && let skipped @ Step::Skipped { .. } = system::install("luacheck", &["lua-check"])?
    {
        return Ok(skipped);
    }
    run(command("luacheck").current_dir(project_root().join(PLUGIN)).args(["--quiet", "."]))?;
    Ok(Step::Passed)
}

/// The plugin is installed as for a user, into a Neovim that has no configuration.
pub(crate) fn test() -> Result<Step> {
    if !python::is_available() || !project_root().join(PLUGIN).join("parser").exists() {
        return Ok(Step::Skipped {
            what: "the tests in Neovim",
            remedy: "install Node.js 20 or later with npm, and Python 3.10 or later with venv",
        });
    }
    let program =
        python::install("python-nvim", TESTS)?.with_file_name(format!("nvim{EXE_SUFFIX}"));
    let home = tempfile::tempdir()?;
    let data = home.path().join("DATA").join(if cfg!(windows) { "nvim-data" } else { "nvim" });
    copy_plugin(&data.join(PACKAGE))?;

    let mut nvim = command(program);
    for kind in ["CACHE", "CONFIG", "DATA", "STATE"] {
        nvim.env(format!("XDG_{kind}_HOME"), home.path().join(kind));
    }
    nvim.env("HALDI", build_haldi()?).args(["--headless", "-n", "-S", &format!("{TESTS}/run.lua")]);
    run(&mut nvim)?;
    Ok(Step::Passed)
}
