//! The definitional tree of an operation, for a person to look at.
//!
//! The shape comes from the builder that the machine uses. This module adds patterns with the
//! rules' variable names, missing cases, and places in the source.

mod lookup;
mod nodes;
mod picture;
mod text;

use haldi_core::Source;
use haldi_semantics::{Db, SourceFile, hir::Root, module_name};
use serde::Serialize;

pub use lookup::{LookupError, find_operation};

use crate::Operation;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TreeFormat {
    Text,
    Json,
    Dot,
    Svg,
}

/// Why an operation has no tree.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NoTree {
    #[error("`{0}` is external, so it has no rules and no definitional tree")]
    External(String),
    #[error("`{0}` has no rules, so it has no definitional tree")]
    NoRules(String),
}

/// The ordinary or the `refined` tree. Text in every format ends with a line break.
pub fn definitional_tree(
    db: &dyn Db,
    operation: Operation,
    refined: bool,
    format: TreeFormat,
) -> Result<String, NoTree> {
    if operation.rules(db).is_empty() {
        let name = operation.name(db).to_string();
        let is_external = operation.body(db).root == Root::External;
        return Err(if is_external { NoTree::External(name) } else { NoTree::NoRules(name) });
    }
    let view = nodes::view(db, operation, refined);
    Ok(match format {
        TreeFormat::Text => text::render(&view),
        TreeFormat::Json => {
            serde_json::to_string_pretty(&view).expect("strings and numbers are JSON") + "\n"
        }
        TreeFormat::Dot => picture::of(&view).whole().dot(),
        TreeFormat::Svg => picture::of(&view).whole().svg(),
    })
}

/// In JSON, this is the root node with a few more fields.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct View {
    function: String,
    /// The name of its file, without the folder.
    file: String,
    #[serde(skip)]
    is_from_library: bool,
    #[serde(flatten)]
    root: Node,
    #[serde(skip_serializing_if = "Option::is_none")]
    default_rule: Option<Rule>,
    /// Whether there may be more missing cases than the branches list.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    more_missing: bool,
}

#[derive(Serialize)]
struct Node {
    #[serde(flatten)]
    kind: Kind,
    pattern: String,
    /// For a branch, the first pattern that it tests. Otherwise its first rule.
    source: Place,
    children: Vec<Node>,
    /// How many nodes below it are too deep to be shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    omitted: Option<usize>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Kind {
    Branch {
        /// Each is an argument and then fields, all counted from 1.
        positions: Vec<Vec<usize>>,
        /// What the pattern has at those positions.
        variables: Vec<String>,
        missing: Vec<String>,
    },
    Or,
    Leaf {
        lines: Vec<u32>,
        rules: Vec<Rule>,
    },
}

#[derive(Serialize)]
struct Rule {
    /// Its beginning, on one line.
    text: String,
    source: Place,
}

/// Lines and columns count from 1.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Place {
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

impl View {
    /// What is said of the tree as a whole.
    fn notes(&self) -> Vec<String> {
        let default =
            self.default_rule.iter().map(|it| format!("if no rule applies, {}", it.label()));
        let more = self.more_missing.then(|| "more cases may be missing".to_owned());
        let file = self.is_from_library.then(|| format!("the lines are those of {}", self.file));
        default.chain(more).chain(file).collect()
    }
}

impl Node {
    /// What the node does, in a line or more.
    fn caption(&self) -> Vec<String> {
        let mut lines = match &self.kind {
            Kind::Branch { variables, .. } => vec![format!("branch on {}", variables.join(", "))],
            Kind::Or => vec!["or".to_owned()],
            Kind::Leaf { rules, .. } => {
                let choice = (rules.len() > 1).then(|| format!("choice of {} rules", rules.len()));
                choice.into_iter().chain(rules.iter().map(Rule::label)).collect()
            }
        };
        lines.extend(self.omitted.map(|count| format!("{count} deeper nodes are not shown")));
        lines
    }

    fn missing(&self) -> &[String] {
        match &self.kind {
            Kind::Branch { missing, .. } => missing,
            _ => &[],
        }
    }
}

impl Rule {
    fn label(&self) -> String {
        format!("line {}: {}", self.source.line, self.text)
    }
}

/// For lines and columns.
fn source(db: &dyn Db, file: SourceFile) -> Source {
    Source::new(module_name(db, file).clone(), None, file.text(db).clone(), false)
}
