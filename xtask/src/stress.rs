//! `cargo xtask stress`: long, seeded runs of the real language server, which CI has no time for.

mod client;
mod renames;
mod requests;
pub(crate) mod typing;
pub(crate) mod workspace;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use fastrand::Rng;
use walkdir::WalkDir;

use crate::bench::build_release;

#[derive(clap::Args)]
pub(crate) struct Stress {
    #[command(subcommand)]
    run: Run,
    /// Try this binary instead of building one
    #[arg(long, global = true, value_name = "BINARY")]
    haldi: Option<PathBuf>,
    #[arg(long, global = true, default_value_t = 1)]
    seed: u64,
}

#[derive(clap::Subcommand)]
enum Run {
    /// Send every request at random positions of the files below a folder, intact and truncated
    Requests {
        folder: PathBuf,
        #[arg(long, default_value_t = 10_000)]
        count: usize,
    },
    /// Rename random names in the files below a folder, and see that no error appears
    Renames {
        folder: PathBuf,
        #[arg(long, default_value_t = 500)]
        count: usize,
    },
    /// Type new functions into a module, and report memory and response times
    Typing {
        #[arg(long, default_value_t = 10_000)]
        count: usize,
        /// The size of the module
        #[arg(long, default_value_t = 2_000)]
        lines: usize,
    },
}

impl Stress {
    pub(crate) fn run(self) -> Result<()> {
        let haldi = self.haldi.map_or_else(build_release, |it| Ok(std::path::absolute(it)?))?;
        let random = &mut Rng::with_seed(self.seed);
        let failures = match self.run {
            Run::Requests { folder, count } => {
                requests::run(&haldi, &sources(&folder)?, count, random)?
            }
            Run::Renames { folder, count } => {
                renames::run(&haldi, &sources(&folder)?, count, random)?
            }
            Run::Typing { count, lines } => return typing::run(&haldi, count, lines),
        };
        ensure!(failures == 0, "{failures} failed");
        Ok(())
    }
}

/// The Curry files below a folder that are UTF-8 with Unix line ends, as the runs assume.
fn sources(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = WalkDir::new(std::path::absolute(folder)?).sort_by_file_name().into_iter();
    let entries = entries.filter_entry(|it| !it.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<_> = entries.flatten().map(|it| it.into_path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|it| it == "curry" || it == "lcurry")
            && std::fs::read_to_string(path).is_ok_and(|it| !it.is_empty() && !it.contains('\r'))
    });
    ensure!(!paths.is_empty(), "there is no Curry file below {}", folder.display());
    Ok(paths)
}

/// What a user would open to work on a file: its package, or else its folder.
fn root_of(file: &Path) -> &Path {
    let package = file.ancestors().find(|it| it.join("package.json").is_file());
    package.or(file.parent()).unwrap_or(file)
}
