//! Checks every `curry` block of a document against the comments in it.

use haldi_semantics::{Value, declared_names, types::value_scheme};

use crate::fixture::{Fixture, render};

#[test]
fn inference() {
    check(include_str!("inference.md"));
}

#[test]
fn declarations() {
    check(include_str!("declarations.md"));
}

#[test]
fn classes() {
    check(include_str!("classes.md"));
}

fn check(document: &str) {
    let mut shared = Fixture::new("");
    let mut failures = String::new();
    for block in document.split("```curry\n").skip(1) {
        let (block, _) = block.split_once("```").expect("a closed block");
        let faults = if block.contains("\n--- ") {
            faults(&Fixture::new(block))
        } else {
            shared.set_text(shared.main, block);
            faults(&shared)
        };
        if !faults.is_empty() {
            failures += &format!("\n{block}{}\n", faults.join("\n"));
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

/// How the module differs from what its comments say.
fn faults(fixture: &Fixture) -> Vec<String> {
    let (db, text) = (&fixture.db, fixture.text());
    let mut errors: Vec<_> = fixture.diagnostics().iter().filter(|it| it.is_error()).collect();
    let mut faults = Vec::new();
    let (mut subject, mut subject_line) = ("", 0);
    for (number, line) in text.lines().enumerate() {
        let (code, comment) = line.split_once("-- ").unwrap_or((line, ""));
        if let Some(first_word) = code.split_whitespace().next() {
            (subject, subject_line) = (first_word, number);
        }
        if let Some(expected) = comment.strip_prefix("type: ") {
            let function: Value = declared_names(db, fixture.main).value(subject).expect(subject);
            let found = value_scheme(db, function).display(db).to_string();
            if found != expected {
                faults.push(format!("`{subject}` has type {found}"));
            }
        } else if let Some(expected) = comment.strip_prefix("error[") {
            let (code, words) = expected.split_once(']').expect("a closed bracket");
            let place = errors.iter().position(|error| {
                text[..error.range.start().into()].matches('\n').count() == subject_line
                    && error.code.as_str() == code
                    && error.message.contains(words.trim_start_matches(": "))
            });
            match place {
                Some(place) => drop(errors.remove(place)),
                None => faults.push(format!("no {comment}")),
            }
        }
    }
    if !errors.is_empty() {
        faults.push(format!("unexpected:\n{}", render(text, errors)));
    }
    faults
}
