//! The commands behind lenses and code actions.
//!
//! Each works in any editor. One with a Curry plugin may take over those that start a program, to
//! give it a terminal or a debugger.

use std::{
    path::{Path, PathBuf},
    process::Stdio,
    time::Duration,
};

use lsp_types::{
    Command, ExecuteCommandParams, MessageType, ShowDocumentParams, TextDocumentPositionParams,
    Url, WorkspaceEdit,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use crate::{cache, convert, error, requests::definitional_tree, server::Server, snapshot::View};

pub(crate) const RUN: &str = "haldi.run";
pub(crate) const DEBUG: &str = "haldi.debug";
pub(crate) const TEST: &str = "haldi.test";
pub(crate) const EVALUATE: &str = "haldi.evaluate";
pub(crate) const SHOW_TREE: &str = "haldi.showTree";
pub(crate) const SHOW_TERMINATION: &str = "haldi.showTermination";
pub(crate) const SHOW_FAILURES: &str = "haldi.showFailures";
pub(crate) const NAMES: [&str; 7] =
    [RUN, DEBUG, TEST, EVALUATE, SHOW_TREE, SHOW_FAILURES, SHOW_TERMINATION];

pub(crate) const FAILURES_TITLE: &str = "For which arguments does this fail?";

/// How many answers a lens prints.
const MOST_ANSWERS: &str = "100";
/// How long a command waits for the client to show or apply its result.
const PATIENCE: Duration = Duration::from_secs(3);

/// The same fields as the debugger's `launch` takes.
#[derive(Serialize, Deserialize)]
pub(crate) struct Goal {
    pub(crate) program: PathBuf,
    pub(crate) goal: String,
}

pub(crate) fn command(title: &str, name: &str, argument: impl Serialize) -> Command {
    Command::new(title.into(), name.into(), Some(vec![json!(argument)]))
}

pub(crate) async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        EVALUATE => {
            let edit = server.answer(argument(params)?, evaluate).await?;
            let client = server.client.clone();
            ask(async move { client.apply_edit(edit).await }).await;
            Ok(Value::Null)
        }
        SHOW_TREE => {
            let tree = server.answer(argument(params)?, definitional_tree::tree).await?;
            let tree = tree.ok_or_else(|| error::refused("there is no function here"))?;
            show(server, tree.format.file_name(), &tree.content).await;
            Ok(json!(tree))
        }
        SHOW_FAILURES => {
            let report = server.answer(argument(params)?, failures).await?;
            show(server, "failures.txt", &report).await;
            Ok(report.into())
        }
        SHOW_TERMINATION => {
            let certificate = server.answer(argument(params)?, certificate).await?;
            show(server, "termination.txt", &certificate).await;
            Ok(certificate.into())
        }
        RUN => {
            let Goal { program, goal } = argument(params)?;
            let steps = server.session().options.run_steps.to_string();
            let goal = format!("--expression={goal}");
            launch(
                server,
                &["run", &goal, "--first", MOST_ANSWERS, "--max-steps", &steps],
                &program,
            )
            .await
        }
        TEST => {
            let Goal { program, goal } = argument(params)?;
            launch(server, &["test", &format!("--only={goal}")], &program).await
        }
        DEBUG => {
            let Goal { program, goal } = argument(params)?;
            let quote = |word: &str| format!("'{}'", word.replace('\'', r"'\''"));
            let line =
                format!("haldi debug {} -e {}", quote(&program.to_string_lossy()), quote(&goal));
            let message =
                format!("This editor has not set up Haldi's debugger. In a terminal: {line}");
            server.client.show_message(MessageType::INFO, message).await;
            Ok(line.into())
        }
        other => Err(Error::invalid_params(format!("there is no command `{other}`"))),
    }
}

fn evaluate(view: View<'_>, params: &TextDocumentPositionParams) -> Result<WorkspaceEdit> {
    let edit =
        haldi_ide::evaluate(&view.db, view.position(params.position), view.options.example_steps);
    let edit = edit.ok_or_else(|| error::refused("there is no `-- >>> goal` comment here"))?;
    Ok(convert::workspace_edit(&view, [(view.file, &[edit][..])], None))
}

fn failures(view: View<'_>, params: &TextDocumentPositionParams) -> Result<String> {
    let position = view.position(params.position);
    haldi_ide::failing_arguments(&view.db, position, view.options.example_steps)
        .ok_or_else(|| error::refused("there is no function here"))
}

fn certificate(view: View<'_>, params: &TextDocumentPositionParams) -> Result<String> {
    let operation = haldi_ide::Operation::near(&view.db, view.position(params.position));
    let operation = operation.ok_or_else(|| error::refused("there is no function here"))?;
    Ok(haldi_ide::termination(&view.db, operation).certificate())
}

fn argument<T: DeserializeOwned>(params: ExecuteCommandParams) -> Result<T> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    serde_json::from_value(argument)
        .map_err(|cause| Error::invalid_params(format!("{}: {cause}", params.command)))
}

/// Runs `haldi` on the saved file, with no input, and shows what it prints.
async fn launch(server: &Server, arguments: &[&str], program: &Path) -> Result<Value> {
    let mut command = std::process::Command::new(std::env::current_exe().map_err(error::refused)?);
    command.args(arguments).stdin(Stdio::null());
    for folder in &server.session().settings().import_paths {
        command.arg("--import-path").arg(folder);
    }
    command.arg("--").arg(program);
    if let Some(folder) = program.parent().filter(|it| it.is_absolute()) {
        command.current_dir(folder);
    }
    let output = tokio::task::spawn_blocking(move || command.output()).await;
    let output = output.map_err(error::refused)?.map_err(error::refused)?;
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    show(server, "output.txt", &text).await;
    Ok(json!({ "output": text, "exitCode": output.status.code() }))
}

/// Shows a line as a message, and more as a file if the client can open one.
async fn show(server: &Server, name: &str, text: &str) {
    let client = server.client.clone();
    let as_file = text.trim_end().contains('\n') && server.session().features.shows_documents;
    let path = as_file.then(|| cache::store(Path::new(name), text).ok()).flatten();
    match path.and_then(|path| Url::from_file_path(path).ok()) {
        Some(uri) => {
            let params =
                ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
            ask(async move { client.show_document(params).await }).await;
        }
        None if text.trim().is_empty() => {
            client.show_message(MessageType::INFO, "Done, with no output.").await
        }
        None => client.show_message(MessageType::INFO, text.trim_end()).await,
    }
}

/// Makes a request of the client. It gets a task of its own, since tower-lsp panics if one is
/// dropped, as it would be if the command were cancelled.
async fn ask<T: Send + 'static>(request: impl Future<Output = T> + Send + 'static) {
    _ = tokio::time::timeout(PATIENCE, tokio::spawn(request)).await;
}
