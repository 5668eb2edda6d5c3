//! `haldi tree`

use std::{
    io::{self, Write},
    path::PathBuf,
};

use haldi_ide::{TreeFormat, definitional_tree, find_operation};

use crate::{
    exit::{Exit, Failure, Outcome},
    session::Session,
};

#[derive(clap::Args)]
pub(crate) struct Tree {
    file: PathBuf,
    /// A name or an operator; `f.go` is a local function of `f`, and `go:12` has a rule on line 12
    #[arg(allow_hyphen_values = true)]
    function: String,
    /// Let each node inspect all the positions that its rules demand
    #[arg(long)]
    refined: bool,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// For Graphviz
    Dot,
    Svg,
}

impl Tree {
    pub(crate) fn run(self, session: &mut Session) -> Outcome {
        let file = session.open(&self.file)?;
        session.require_no_errors(file)?;
        let format = match self.format {
            Format::Text => TreeFormat::Text,
            Format::Json => TreeFormat::Json,
            Format::Dot => TreeFormat::Dot,
            Format::Svg => TreeFormat::Svg,
        };
        let db = &session.db;
        let operation = find_operation(db, file, &self.function).map_err(|error| {
            Failure::bad_input(format_args!("in {}, {error}", self.file.display()))
        })?;
        let tree = definitional_tree(db, operation, self.refined, format);
        io::stdout().write_all(tree.map_err(Failure::bad_input)?.as_bytes())?;
        Ok(Exit::Success)
    }
}
