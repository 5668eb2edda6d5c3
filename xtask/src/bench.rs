//! `cargo xtask bench`: CPU time and peak memory of whole runs of the release build.
//!
//! A wrong answer is an error. A slow one is only a figure, since machines differ.

mod checking;
mod inputs;
mod measure;
mod overheads;
mod peers;
mod programs;
mod scaling;
mod tabling;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueEnum;

use crate::{
    shell::{cargo, release_binary, run},
    stress,
};

#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The tables to print [default: all]
    #[arg(value_enum)]
    tables: Vec<Table>,
    /// Measure this binary instead of building one
    #[arg(long, value_name = "BINARY")]
    haldi: Option<PathBuf>,
    /// A folder of packages for the table `checking`
    #[arg(long, value_name = "FOLDER")]
    corpus: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Table {
    /// The programs in benchmarks/, beside PAKCS and GHC
    Programs,
    /// Starting, debugging, recording and fair search
    Overheads,
    /// `haldi check` from cold, beside curry-frontend
    Checking,
    /// The language server, while typing and in a large workspace
    Editor,
    /// Ten times the input
    Scaling,
    /// Tabled reachability
    Tabling,
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let haldi = &self.haldi.map_or_else(build_release, |it| Ok(std::path::absolute(it)?))?;
        let tables = if self.tables.is_empty() { Table::value_variants() } else { &self.tables };
        for table in tables {
            let scratch = tempfile::tempdir()?;
            match table {
                Table::Programs => programs::print(haldi, scratch.path())?,
                Table::Overheads => overheads::print(haldi, scratch.path())?,
                Table::Checking => checking::print(haldi, scratch.path(), self.corpus.as_deref())?,
                Table::Editor => editor(haldi)?,
                Table::Scaling => scaling::print(haldi, scratch.path())?,
                Table::Tabling => tabling::print(haldi)?,
            }
        }
        Ok(())
    }
}

fn editor(haldi: &Path) -> Result<()> {
    println!("\n2,000 keystrokes in a module of 2,000 lines");
    stress::typing::run(haldi, 2_000, 2_000)?;
    println!("\nA workspace of 100,000 lines");
    stress::workspace::run(haldi, 100_000)
}

pub(crate) fn build_release() -> Result<PathBuf> {
    run(cargo().args(["build", "--release", "--package", "haldi"]))?;
    Ok(release_binary())
}
