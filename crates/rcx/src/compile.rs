//! From a module to C, or to the reasons why there is none.

use std::collections::BTreeMap;

use haldi_core::{Program, Span};
use haldi_lowering::LoweredProgram;
use haldi_semantics::{
    self as sema, BodyId, Code, Database, Db, Definition, Diagnostic, GoalId, Label, SourceFile,
    Value, hir,
    types::{self, Type},
};
use itertools::Itertools;
use text_size::TextRange;
use typed_arena::Arena;

use crate::{
    Compiled, Robot,
    catalog::{Catalog, Origin, ROBOT},
    emit::emit,
    problem::Reason,
    robot::imported,
    screen::{Finding, screen},
    translate::{Entry, translate},
    types::shape_of,
};

/// Each with the file that its range is in.
pub type Refusal = Vec<(SourceFile, Diagnostic)>;

/// The module and its imports must have no errors.
pub fn compile(db: &Database, file: SourceFile) -> Result<Compiled, Refusal> {
    let robot = Robot::of(db, file).map_err(|lack| {
        let name = sema::definition_site(db, Definition::Module(file)).map(|site| site.name);
        let message = format!("this is no program for the RCX: {lack}");
        vec![(file, Diagnostic::new(Code::RcxUnsupported, name.unwrap_or_default(), message))]
    })?;
    compile_robot(db, robot)
}

/// What an editor underlines: nothing, unless the module is a robot's program without errors.
pub fn diagnostics(db: &Database, file: SourceFile) -> Vec<Diagnostic> {
    let Ok(robot) = Robot::of(db, file) else { return Vec::new() };
    let mut modules = modules(db, file).filter(|it| it.origin(db) != sema::Origin::Bundled);
    if robot.go.file(db) != file || modules.any(|it| !sema::file_errors(db, it).is_empty()) {
        return Vec::new();
    }
    let seen_from_here = |(place, mut diagnostic): (SourceFile, Diagnostic)| {
        if place != file {
            let range = std::mem::replace(&mut diagnostic.range, name_of_go(db, robot).1);
            diagnostic.labels.push(Label { file: Some(place), range, message: "here".to_owned() });
        }
        diagnostic
    };
    compile_robot(db, robot).err().into_iter().flatten().map(seen_from_here).collect()
}

fn modules(db: &dyn Db, file: SourceFile) -> impl Iterator<Item = SourceFile> {
    std::iter::once(file).chain(sema::transitive_imports(db, file).iter().copied())
}

fn name_of_go(db: &dyn Db, robot: Robot) -> (SourceFile, TextRange) {
    (robot.go.file(db), sema::source_map(db, robot.go.into()).name())
}

fn compile_robot(db: &Database, robot: Robot) -> Result<Compiled, Refusal> {
    let (program, arena) = (LoweredProgram::new(db.clone()), Arena::new());
    let catalog = Catalog::new(&program, &arena);
    let mut findings = screen(db, [robot.go].into_iter().chain(robot.sensors));
    let entry = entry(db, &program, robot, &mut findings)?;
    let (output, knowledge) = translate(&catalog, &entry);
    if findings.is_empty() && output.problems.is_empty() {
        let own = modules(db, robot.file).filter(|it| it.origin(db) != sema::Origin::Bundled);
        return Ok(emit(
            &catalog,
            output,
            &knowledge,
            &own.map(|it| it.text(db).clone()).collect_vec(),
        ));
    }

    let files: BTreeMap<_, _> =
        modules(db, robot.file).map(|it| (program.source_of(it), it)).collect();
    let place = |span: Span| Some((*files.get(&span.source)?, span.range));
    let mut refusal: Refusal =
        findings.iter().map(|(file, range, it)| (*file, it.diagnostic(*range))).collect();
    let screened = refusal.iter().map(|(_, it)| it.code).collect_vec();
    for problem in output.problems {
        let (file, range) = problem.span.and_then(place).unwrap_or(name_of_go(db, robot));
        let diagnostic = problem.reason.diagnostic(range);
        // Where the source was read, it has been placed better.
        let is_repeated = match problem.reason {
            Reason::FreeVariable | Reason::FunctionalPattern => screened.contains(&diagnostic.code),
            Reason::WideLiteral(_) | Reason::Float | Reason::Choice => {
                findings.iter().any(|it| it.2 == problem.reason)
            }
            _ => false,
        };
        refusal.extend((!is_repeated).then_some((file, diagnostic)));
    }
    refusal.sort_by_key(|(file, it)| (*file != robot.file, file.path(db), it.range.start()));
    Err(refusal)
}

fn entry(
    db: &dyn Db,
    program: &LoweredProgram,
    robot: Robot,
    findings: &mut Vec<Finding>,
) -> Result<Entry, Refusal> {
    let (file, range) = name_of_go(db, robot);
    let unfit = |detail: &str| {
        let message = format!("`go` and `sensors` do not make a program for the RCX: {detail}");
        let note = "Their types must be `Process msg RobotCmd state` and `[(InPort, Sensor msg)]`.";
        vec![(file, Diagnostic::new(Code::RcxUnsupported, range, message).with_note(note))]
    };
    let text = robot.simulation(None);
    let goal = program.goal_with(robot.file, &text, &[robot.library]);
    let goal = goal.map_err(|error| unfit(&error.diagnostics[0].message))?;
    let reaction =
        imported(db, robot.file, ROBOT).and_then(|it| program.function_named(it, "reaction"));
    let reaction = reaction.ok_or_else(|| unfit("`Control.Embedded` is not the bundled one"))?;

    let typed = GoalId::new(db, robot.file, text, vec![robot.library], Vec::new());
    let (message, state) = message_and_state(db, BodyId::Goal(typed), robot).unzip();
    let shape = |what, ty: Option<Type>| {
        let recursive = |ty: Type| Reason::RecursiveType(what, ty.display(db).to_string());
        ty.map(|ty| shape_of(db, program as &dyn Program, ty).map_err(recursive)).transpose()
    };
    let message = shape("a message", message).unwrap_or_else(|reason| {
        let culprit = robot.sensors.unwrap_or(robot.go);
        findings.push((culprit.file(db), sema::source_map(db, culprit.into()).name(), reason));
        None
    });
    let span = Some(Span { source: program.source_of(file), range });
    Ok(Entry {
        goal: goal.function,
        reaction,
        origin: Origin { span, ..Origin::default() },
        message: message.unwrap_or_default(),
        state_refusal: shape("the state", state).err(),
    })
}

/// The types that `go` has in the goal, where `sensors` and defaulting have had their say.
fn message_and_state(db: &dyn Db, goal: BodyId, robot: Robot) -> Option<(Type, Type)> {
    let go = hir::Expr::Global(Value::Function(robot.go));
    let (id, _) = sema::body(db, goal).exprs.iter().find(|(_, expr)| **expr == go)?;
    let (mailbox, rest) = types::infer(db, goal).expr_type(id).as_function(db)?;
    Some((*mailbox.spine(db).1.first()?, rest.as_function(db)?.0))
}
