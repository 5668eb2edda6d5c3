//! The options that every command takes.

use std::{path::PathBuf, str::FromStr};

use haldi_project::{Limit, Settings};

use crate::{exit::Outcome, terminal};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Look for modules in this folder too; may be repeated
    #[arg(short = 'i', long = "import-path", value_name = "DIR", global = true)]
    import_paths: Vec<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitOptions {
    /// The largest source file [default: 16M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = |it: &str| Limit::SourceSize.parse(it))]
    max_source_size: Option<usize>,
    /// The deepest nesting of brackets and blocks [default: 1000]
    #[arg(long, global = true, value_name = "N", value_parser = |it: &str| Limit::Nesting.parse(it))]
    max_nesting: Option<usize>,
    /// The most nodes in a type [default: 100000]
    #[arg(long, global = true, value_name = "N", value_parser = |it: &str| Limit::TypeSize.parse(it))]
    max_type_size: Option<usize>,
    /// The largest protocol message [default: 64M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = |it: &str| Limit::MessageSize.parse(it))]
    max_message_size: Option<usize>,
    /// The most memory for a running program [default: 2G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = |it: &str| Limit::Heap.parse(it))]
    max_heap: Option<usize>,
}

/// Reads a number of a type that has no zero.
pub(crate) fn positive<N: FromStr>(text: &str) -> Result<N, &'static str> {
    text.parse().or(Err("expected a whole number above 0"))
}

impl Options {
    /// The environment's settings, with these options on top.
    pub(crate) fn settings(self) -> Outcome<Settings> {
        let mut settings = Settings::from_environment()?;
        for (limit, value) in [
            (Limit::SourceSize, self.limits.max_source_size),
            (Limit::Nesting, self.limits.max_nesting),
            (Limit::TypeSize, self.limits.max_type_size),
            (Limit::MessageSize, self.limits.max_message_size),
            (Limit::Heap, self.limits.max_heap),
        ] {
            if let Some(value) = value {
                settings.limits.set(limit, value);
            }
        }
        for folder in self.import_paths.iter().filter(|folder| !folder.is_dir()) {
            terminal::warning(format_args!("the import path {} is not a folder", folder.display()));
        }
        settings.import_paths = self.import_paths;
        Ok(settings)
    }
}
