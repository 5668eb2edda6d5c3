//! Generates `SyntaxKind` and the typed AST of `haldi-syntax` from `grammar/curry.ungram`.

mod ast;
mod kinds;

use std::{fmt::Write, fs, path::PathBuf};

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

fn generated_files() -> anyhow::Result<Vec<(PathBuf, String)>> {
    let source = fs::read_to_string(project_root().join("grammar/curry.ungram"))?;
    let grammar: Grammar = source.parse().context("cannot parse grammar/curry.ungram")?;
    let folder = project_root().join("crates/syntax/src");
    let mut files = vec![(folder.join("kind/generated.rs"), kinds::generate(&grammar)?)];
    let mut index = format!("{HEADER}\n");
    for section in source.split("\n// ---- ").skip(1) {
        let module = section.split(' ').next().unwrap_or_default().to_lowercase();
        writeln!(index, "mod {module};\npub use {module}::*;")?;
        let path = folder.join(format!("ast/generated/{module}.rs"));
        files.push((path, ast::generate(&grammar, section)?));
    }
    files.push((folder.join("ast/generated.rs"), index));
    Ok(files)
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
