//! For which arguments does a function fail? It is run on free variables, case by case.

use std::sync::Arc;

use haldi_lowering::LoweredProgram;
use haldi_machine::{Machine, Options, Outcome, Printer, Search, Stop, Term};
use haldi_rewriting::missing_cases;
use haldi_semantics::{
    Container, Database, Db, Definition, FunctionId, Name, SourceFile, Value,
    hir::{Expr, RhsValue},
    module_items, patterns, prefix_form,
    types::{Type, TypeKind, value_scheme},
};
use haldi_syntax::TextRange;
use itertools::Itertools;
use salsa::Database as _;

use crate::{
    FilePosition, Operation,
    definition::{parts, split_function},
    evaluate::{HEAP_BYTES, NoEffects, error_in_reach},
    lines::line_end,
    outline::outline_entry,
    written::Written,
};

const MOST_CASES: usize = 20;
const LONGEST_ARGUMENT: usize = 200;

/// The functions that can be asked, and look partial: each one's name, and its first line.
pub fn partial_functions(db: &dyn Db, file: SourceFile) -> Vec<(FilePosition, TextRange)> {
    let functions = module_items(db, file).functions.iter().copied();
    let partial = functions.filter(|&it| looks_partial(db, it.into()) && arity(db, it).is_ok());
    let place = |function| {
        let start = outline_entry(db, Definition::Value(Value::Function(function)))?.range.start();
        let line = TextRange::new(start, line_end(file.text(db), start));
        let name = Written::new(db, function).map.name();
        Some((FilePosition { file, offset: name.start() }, line))
    };
    partial.filter_map(place).collect()
}

/// Whether it lacks a case, has a last guard that may not hold, or says `failed`.
fn looks_partial(db: &dyn Db, operation: Operation) -> bool {
    let (body, rules) = (operation.body(db), operation.rules(db));
    let is_named = |expr: &Expr, names: &[&str]| matches!(expr, Expr::Global(value) if names.contains(&value.name(db).as_str()));
    let may_fall_through = rules.iter().any(|&rule| match &body[rule].rhs.value {
        RhsValue::Plain(_) => false,
        RhsValue::Guarded(guards) => {
            guards.last().is_some_and(|it| !is_named(&body[it.condition], &["otherwise", "True"]))
        }
    });
    let lacks_case =
        || !missing_cases(&operation.patterns(db), patterns::family(db), 1).cases.is_empty();
    !body.is_broken
        && !rules.is_empty()
        && (body.exprs.values().any(|it| is_named(it, &["failed"]))
            || (operation.default_rule(db).is_none() && (may_fall_through || lacks_case())))
}

/// Whether the cursor is on the name of a function that [`failing_arguments`] can be asked about.
pub fn has_arguments_to_try(db: &dyn Db, position: FilePosition) -> bool {
    let operation = Operation::named_at(db, position).filter(|it| it.local.is_none());
    operation.is_some_and(|it| arity(db, it.function).is_ok())
}

/// How many arguments it takes, or why it is out of reach.
fn arity(db: &dyn Db, function: FunctionId) -> Result<usize, &'static str> {
    if !matches!(function.container(db), Container::Module(_)) {
        return Err("it is a method");
    }
    let (arguments, result) = split_function(db, value_scheme(db, Value::Function(function)).ty);
    if arguments.is_empty() {
        Err("it takes no arguments")
    } else if result.spine(db).0.is_from_prelude(db, "IO") {
        Err("it is an IO action")
    } else if arguments.iter().any(|it| it.as_function(db).is_some()) {
        Err("an argument is a function, and no free variable can stand for one")
    } else {
        Ok(arguments.len())
    }
}

/// The calls that have no value, one to a line, and what is known of the others. `None` if the
/// cursor is in no function.
pub fn failing_arguments(db: &Database, position: FilePosition, max_steps: u64) -> Option<String> {
    let operation = Operation::near(db, position)?;
    let name = prefix_form(operation.name(db));
    let report = match operation.local {
        Some(_) => Err("it is a local function".to_owned()),
        None => search(db, operation.function, max_steps),
    };
    Some(match report {
        Err(reason) => format!("Cannot tell where `{name}` fails: {reason}."),
        Ok((cases, None)) if cases.is_empty() => format!("`{name}` has a value for all arguments."),
        Ok((cases, Some(doubt))) if cases.is_empty() => {
            format!("No failure of `{name}` was found, but some arguments are unknown: {doubt}.")
        }
        Ok((cases, doubt)) => {
            let cases = cases.iter().map(|case| format!("  {name} {case}\n")).join("");
            let others = doubt.map_or("It has a value for all other arguments".into(), |doubt| {
                format!("Other arguments are unknown: {doubt}")
            });
            format!("`{name}` fails for:\n{cases}{others}.")
        }
    })
}

/// The arguments that fail, and why there may be more.
fn search(
    db: &Database,
    function: FunctionId,
    max_steps: u64,
) -> Result<(Vec<String>, Option<String>), String> {
    let (file, name) = (function.file(db), prefix_form(function.name(db)));
    if let Some(error) = error_in_reach(db, file, &name) {
        return Err(error);
    }
    let variables = (1..=arity(db, function)?).map(|it| format!("argument'{it}")).collect_vec();
    let call =
        |head: &str| format!("{head} {} where {} free", variables.join(" "), variables.join(", "));
    let program = Arc::new(LoweredProgram::new(db.clone()));
    let ty = at_int(db, value_scheme(db, Value::Function(function)).ty);
    let goal = (program.goal(file, &call(&format!("({name} :: {ty})"))))
        .or_else(|_| program.goal(file, &call(&name)))
        .map_err(|it| format!("it cannot take free variables ({})", it.diagnostics[0].message))?;

    let (search, max_steps) = (Search::Fair, Some(max_steps));
    let options = Options { search, max_steps, heap_limit: HEAP_BYTES, ..Options::default() };
    let mut machine = Machine::new(program, options);
    machine.start_by_cases(&goal);
    let mut cases = Vec::new();
    let doubt = loop {
        if cases.len() > MOST_CASES {
            cases.pop();
            break Some(format!("only the first {MOST_CASES} cases are listed"));
        }
        match machine.run(&mut NoEffects, &mut ()) {
            Stop::Answer => cases.extend(has_failed(&machine).then(|| arguments(&machine))),
            Stop::Heartbeat | Stop::Event(_) => db.unwind_if_revision_cancelled(),
            Stop::Postponed | Stop::Finished(Outcome::Exit(_)) => {
                break Some("it performs an effect".to_owned());
            }
            Stop::Finished(Outcome::Limit(limit)) => break Some(limit.to_string()),
            Stop::Finished(Outcome::Error(message)) => {
                cases.push(format!("{}  -- raises {message:?}", arguments(&machine)));
                machine.skip_branch();
            }
            Stop::Finished(_) => {
                let reason = "it waits for the value of a variable, as arithmetic does";
                break machine.has_stuck_branch().then(|| reason.to_owned());
            }
        }
    };
    Ok((cases, doubt))
}

/// The type with `Int` for each variable. A goal's default is `Bool`, whose values would be listed.
fn at_int(db: &dyn Db, ty: Type) -> String {
    let variables: Vec<&Name> = parts(db, ty)
        .filter_map(|part| if let TypeKind::Variable(name) = part { Some(name) } else { None })
        .collect();
    let is_in_name = |char: &char| char.is_alphanumeric() || "_'".contains(*char);
    let text = ty.display(db).to_string();
    let words = text.chars().chunk_by(is_in_name);
    let words = words.into_iter().map(|(_, word)| word.collect::<String>());
    words
        .map(|word| if variables.iter().any(|it| **it == word) { "Int".into() } else { word })
        .join("")
}

fn has_failed(machine: &Machine) -> bool {
    let result = machine.goal().map(|it| machine.term(it));
    matches!(result, Some(Term::Constructor(_, value)) if value.is_empty())
}

/// The case that the machine is in.
fn arguments(machine: &Machine) -> String {
    let mut printer = Printer::new(machine).with_max_length(LONGEST_ARGUMENT);
    let arguments = machine.goal_terms().skip(1).map(|it| printer.print_argument(it)).join(" ");
    match printer.constraints() {
        constraints if constraints.is_empty() => arguments,
        constraints => format!("{arguments}  where {}", constraints.join(", ")),
    }
}
