//! Generates `SyntaxKind` and the typed AST of `haldi-syntax` from `grammar/curry.ungram`.

mod ast;
mod kinds;

use std::{fs, path::PathBuf};

use anyhow::Context;
use ungrammar::Grammar;

use crate::shell::project_root;

const HEADER: &str =
    "//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.\n";

pub(crate) fn run() -> anyhow::Result<()> {
    for (path, text) in generated_files()? {
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn generated_files() -> anyhow::Result<[(PathBuf, String); 2]> {
    let source = fs::read_to_string(project_root().join("grammar/curry.ungram"))?;
    let grammar: Grammar = source.parse().context("cannot parse grammar/curry.ungram")?;
    let folder = project_root().join("crates/syntax/src");
    Ok([
        (folder.join("kind/generated.rs"), kinds::generate(&grammar)?),
        (folder.join("ast/generated.rs"), ast::generate(&grammar, &source)?),
    ])
}

fn snake_case(camel_case: &str) -> String {
    let mut result = String::new();
    for letter in camel_case.chars() {
        if letter.is_uppercase() && !result.is_empty() {
            result.push('_');
        }
        result.push(letter.to_ascii_lowercase());
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_code_is_fresh() {
        for (path, text) in generated_files().unwrap() {
            let on_disk = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            assert!(on_disk == text, "{} is stale: run `cargo xtask codegen`", path.display());
        }
    }
}
