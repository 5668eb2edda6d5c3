//! For which goals a function terminates, and the proof.

use haldi_lowering::LoweredProgram;
use haldi_semantics::{BodyId, Database, SourceFile, module_items, prefix_form};
use haldi_termination::{Report, analyse};

use crate::{Operation, evaluate::error_in_reach_of};

pub struct Termination {
    pub name: String,
    pub report: Report,
}

impl Termination {
    /// The verdict, and then the proof or how far it got.
    pub fn certificate(&self) -> String {
        let Termination { name, report } = self;
        format!("{name}: {}\n\n{}", report.summary(), report.certificate).trim_end().to_owned()
            + "\n"
    }
}

/// A local function has no verdict of its own, since that depends on the variables around it.
pub fn termination(db: &Database, operation: Operation) -> Termination {
    let name = prefix_form(operation.name(db)).to_string();
    if operation.local.is_some() {
        let outer = prefix_form(operation.function.name(db));
        let reason = format!("a local function is analysed only as a part of `{outer}`");
        return Termination { name, report: Report::unknown(reason) };
    }
    let function = operation.function;
    let report = match error_in_reach_of(db, function.file(db), BodyId::Function(function)) {
        Some(_) => Report::unknown("it, or something that it uses, has an error"),
        None => report(&LoweredProgram::new(db.clone()), operation),
    };
    Termination { name, report }
}

/// Of each top-level function of a file that has no errors.
pub fn terminations(db: &Database, file: SourceFile) -> impl Iterator<Item = Termination> {
    let program = LoweredProgram::new(db.clone());
    module_items(db, file).functions.iter().map(move |&function| Termination {
        name: prefix_form(function.name(db)).to_string(),
        report: report(&program, function.into()),
    })
}

/// The verdict in a hover, for a top-level function or a method that has rules.
pub(crate) fn summary(db: &Database, operation: Operation) -> Option<String> {
    let has_verdict = operation.local.is_none() && !operation.rules(db).is_empty();
    has_verdict.then(|| termination(db, operation).report.summary())
}

fn report(program: &LoweredProgram, operation: Operation) -> Report {
    let function = program.function_of(operation.function);
    match program.yields_action(function) {
        true => Report::unknown("IO actions are outside the analysis"),
        false => analyse(program, function),
    }
}
