//! `cargo xtask grammar`: the tree-sitter parsers, and the tests of all grammars.
//!
//! A generated parser is megabytes of C, so it is made here and not kept in the repository.

use std::{
    env::consts::EXE_SUFFIX,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Result, ensure};
use walkdir::WalkDir;

use crate::{
    files::copy_tree,
    npm, nvim,
    shell::{cargo, command, project_root, run, succeeds, target_folder},
    test::Step,
};

const LANGUAGES: [&str; 2] = ["curry", "lcurry"];
/// The first with reserved words.
const OLDEST_TREE_SITTER: [u32; 2] = [0, 25];
/// Every module in these must parse.
const VALID_CODE: [&str; 3] =
    ["crates/library", "crates/haldi/tests/conformance/answers", "benchmarks"];

/// Generates the parsers, and puts them with their queries into the Neovim plugin.
pub(crate) fn build() -> Result<()> {
    TreeSitter::find_or_install()?.build()
}

pub(crate) fn test() -> Result<Step> {
    if !npm::is_available() {
        let remedy = "install Node.js 20 or later with npm";
        return Ok(Step::Skipped { what: "the tests of the grammars", remedy });
    }
    npm::install("grammar")?;
    run(npm::command("grammar").arg("test"))?;

    let tree_sitter = TreeSitter::find_or_install()?;
    tree_sitter.build()?;
    for language in LANGUAGES {
        run(tree_sitter.on(language).args(["test", "--overview-only"]))?;
    }
    let list = target_folder().join("valid-curry.txt");
    fs::write(&list, valid_modules()?)?;
    run(tree_sitter.on("curry").args(["parse", "--quiet", "--stat", "--paths"]).arg(list))?;
    Ok(Step::Passed)
}

/// One path a line.
fn valid_modules() -> Result<String> {
    let mut paths = String::new();
    for entry in VALID_CODE.iter().flat_map(|it| WalkDir::new(project_root().join(it))) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|it| it == "curry") {
            paths += &format!("{}\n", path.display());
        }
    }
    Ok(paths)
}

fn folder_of(language: &str) -> PathBuf {
    project_root().join(format!("grammar/tree-sitter-{language}"))
}

struct TreeSitter(PathBuf);

impl TreeSitter {
    /// Takes the user's own, or else a ready-made one, since compiling it takes minutes.
    fn find_or_install() -> Result<TreeSitter> {
        let has_node = succeeds(command("node").arg("--version"));
        ensure!(has_node, "tree-sitter needs Node.js to read a grammar");
        let prefix = target_folder().join("tree-sitter");
        let own = prefix.join(format!("bin/tree-sitter{EXE_SUFFIX}"));
        if is_usable(Path::new("tree-sitter")) {
            return Ok(TreeSitter("tree-sitter".into()));
        }
        if !is_usable(&own) && succeeds(command("micromamba").arg("--version")) {
            let mut create = command("micromamba");
            create.args(["create", "--yes", "--quiet", "--channel", "conda-forge", "--prefix"]);
            if let Err(error) = run(create.arg(&prefix).arg("tree-sitter-cli=0.26.7")) {
                eprintln!("warning: {error}");
            }
        }
        if !is_usable(&own) {
            let options = ["--locked", "--no-default-features", "--force", "--root"];
            run(cargo().args(["install", "tree-sitter-cli@0.27.1"]).args(options).arg(prefix))?;
        }
        Ok(TreeSitter(own))
    }

    fn on(&self, language: &str) -> Command {
        let mut command = command(&self.0);
        command.current_dir(folder_of(language));
        command.env("TREE_SITTER_LIBDIR", target_folder().join("tree-sitter-parsers"));
        command
    }

    fn build(&self) -> Result<()> {
        let plugin = project_root().join(nvim::PLUGIN);
        fs::create_dir_all(plugin.join("parser"))?;
        for language in LANGUAGES {
            // Neovim looks for this suffix on every system.
            let parser = plugin.join(format!("parser/{language}.so"));
            run(self.on(language).arg("generate"))?;
            run(self.on(language).args(["build", "--output"]).arg(parser))?;
            copy_tree(
                &folder_of(language).join("queries"),
                &plugin.join("queries").join(language),
            )?;
        }
        Ok(())
    }
}

fn is_usable(program: &Path) -> bool {
    let Ok(output) = command(program).arg("--version").output() else { return false };
    let printed = String::from_utf8_lossy(&output.stdout);
    let numbers = printed.split([' ', '.']).filter_map(|it| it.parse::<u32>().ok());
    numbers.ge(OLDEST_TREE_SITTER)
}
