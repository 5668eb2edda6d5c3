//! The project's automation, one module for each task.

mod bench;
mod codegen;
mod dap_client;
mod dist;
mod files;
mod fuzz;
mod grammar;
mod install;
mod lsp_client;
mod npm;
mod nvim;
mod python;
mod shell;
mod stress;
mod system;
mod test;
mod vscode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Tasks for working on Haldi")]
enum Task {
    /// Check the formatting and the lints, and run the tests
    Test(test::Test),
    /// Install the binary, the VS Code extension and the Neovim plugin
    Install(install::Install),
    /// Build the archive and the VS Code extension into target/dist
    Dist(dist::Dist),
    /// Measure time and memory
    Bench(bench::Bench),
    /// Generate the syntax kinds and the typed AST from grammar/curry.ungram
    Codegen,
    /// Generate the tree-sitter parsers, and build them into the Neovim plugin
    Grammar,
    /// Feed random text to the parser and the formatter
    Fuzz(fuzz::Fuzz),
    /// Put the language server through random requests, renamings and edits
    Stress(stress::Stress),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Test(task) => task.run(),
        Task::Install(task) => task.run(),
        Task::Dist(task) => task.run(),
        Task::Bench(task) => task.run(),
        Task::Codegen => codegen::run(),
        Task::Grammar => grammar::build(),
        Task::Fuzz(task) => task.run(),
        Task::Stress(task) => task.run(),
    }
}
