//! Evaluates the goal of a `-- >>>` comment, with fuel and without effects.

use std::sync::Arc;

use haldi_core::QualifiedName;
use haldi_lowering::LoweredProgram;
use haldi_machine::{
    Machine, Options, Outcome, Stop,
    host::{Abort, Reply, Value as HostValue, World},
};
use haldi_semantics::{
    BodyId, Database, Db, Edit, FunctionId, GoalId, Origin, SourceFile, Value, body, class_data,
    file_errors,
    hir::{Expr, Pat},
    instance_data, module_items, module_name, transitive_imports,
};
use rustc_hash::FxHashSet;
use salsa::Database as _;

use crate::{
    FilePosition,
    examples::example_at,
    lines::{LINE_ENDS, column, count_line_breaks, new_line},
    locate::function_at,
};

const MOST_ANSWERS: usize = 20;
const LONGEST_ANSWER: usize = 1_000;
pub(crate) const HEAP_BYTES: usize = 256 << 20;

/// The edit that puts the answers below the comment at the cursor, in place of any old ones.
pub fn evaluate(db: &Database, position: FilePosition, max_steps: u64) -> Option<Edit> {
    let file = position.file;
    let example = example_at(db, position)?;
    let line = new_line(db, file, column(db, file, example.comment.start()));
    let answers = answers(db, file, &example.goal, max_steps);
    let comments = answers.iter().map(|it| format!("{line}{} {}", example.marker, abridge(it)));
    Some(Edit::replace(example.answers, comments.collect::<String>()))
}

/// The answers, and then a remark if there are none or may be more.
fn answers(db: &Database, file: SourceFile, text: &str, max_steps: u64) -> Vec<String> {
    if let Some(error) = error_in_reach(db, file, text) {
        return vec![error];
    }
    let program = Arc::new(LoweredProgram::new(db.clone()));
    let goal = match program.goal(file, text) {
        Ok(goal) => goal,
        Err(error) => {
            return error.diagnostics.iter().map(|it| format!("Error: {}", it.message)).collect();
        }
    };
    let options =
        Options { max_steps: Some(max_steps), heap_limit: HEAP_BYTES, ..Options::default() };
    let mut machine = Machine::new(program, options);
    machine.start(&goal);
    let mut lines = Vec::new();
    let remark = loop {
        match machine.run(&mut NoEffects, &mut ()) {
            Stop::Answer if lines.len() == MOST_ANSWERS => {
                break Some("... and more answers".into());
            }
            Stop::Answer => lines.push(machine.answer().unwrap_or_else(|| "()".into())),
            Stop::Heartbeat | Stop::Event(_) => db.unwind_if_revision_cancelled(),
            Stop::Postponed => {
                break Some("Stopped: a goal in a comment may have no effect".into());
            }
            Stop::Finished(outcome) => break remark(outcome),
        }
    };
    lines.extend(remark);
    lines
}

fn remark(outcome: Outcome) -> Option<String> {
    Some(match outcome {
        Outcome::Value => return None,
        Outcome::Failure => "No value".into(),
        Outcome::Suspension => "No value: suspended on a free variable".into(),
        Outcome::Error(message) => format!("Error: {message}"),
        Outcome::Limit(limit) => format!("Stopped: {limit}"),
        Outcome::Exit(code) => format!("Exited with code {code}"),
    })
}

/// One line, so that no answer can leave its comment.
fn abridge(answer: &str) -> String {
    let mut line: String = answer.chars().take(LONGEST_ANSWER).collect();
    if line.len() < answer.len() {
        line.push_str(" ...");
    }
    line.replace(LINE_ENDS, " ")
}

pub(crate) struct NoEffects;

impl World for NoEffects {
    fn perform(&mut self, _: &QualifiedName, _: &[HostValue]) -> Reply {
        Err(Abort::Postponed)
    }
}

/// Describes an error that the goal could run into. One inside a function that it cannot reach
/// does not count.
pub(crate) fn error_in_reach(db: &dyn Db, file: SourceFile, goal: &str) -> Option<String> {
    error_in_reach_of(
        db,
        file,
        BodyId::Goal(GoalId::new(db, file, goal.to_owned(), Vec::new(), Vec::new())),
    )
}

pub(crate) fn error_in_reach_of(db: &dyn Db, file: SourceFile, goal: BodyId) -> Option<String> {
    let mut files = [&[file], transitive_imports(db, file)].concat();
    files.retain(|it| it.origin(db) != Origin::Bundled);
    let methods = files.iter().flat_map(|&it| methods(db, it)).map(BodyId::Function);
    let reached = reach(db, methods.chain([goal]).collect());

    files.into_iter().find_map(|file| {
        let error = file_errors(db, file).iter().find(|error| {
            let function = function_at(db, FilePosition { file, offset: error.range.start() });
            function.is_none_or(|it| reached.contains(&BodyId::Function(it)))
        })?;
        let line = count_line_breaks(&file.text(db)[..error.range.start().into()]) + 1;
        Some(format!("Error in {}, line {line}: {}", module_name(db, file), error.message))
    })
}

/// Any of these may be called through a dictionary.
fn methods(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = FunctionId> {
    let items = module_items(db, file);
    let declared = items.classes.iter().flat_map(|&it| &class_data(db, it).methods);
    let implemented = items.instances.iter().flat_map(|&it| &instance_data(db, it).methods);
    declared.filter_map(|it| it.default).chain(implemented.map(|&(_, it)| it))
}

fn reach(db: &dyn Db, mut pending: Vec<BodyId>) -> FxHashSet<BodyId> {
    let mut reached = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if id.file(db).origin(db) == Origin::Bundled || !reached.insert(id) {
            continue;
        }
        let body = body(db, id);
        let in_exprs = body.exprs.values().filter_map(|it| match *it {
            Expr::Global(Value::Function(function)) => Some(function),
            _ => None,
        });
        let in_patterns = body.pats.values().filter_map(|it| match *it {
            Pat::Call { function: Value::Function(function), .. } => Some(function),
            _ => None,
        });
        pending.extend(in_exprs.chain(in_patterns).map(BodyId::Function));
    }
    reached
}
