//! All that there is to say about a file or a goal, and nothing that merely follows from it.

use haldi_syntax::SyntaxError;

use super::{
    Code, Diagnostic, Severity,
    follow_ups::{Ranges, drop_follow_ups},
    unknown::Explainer,
};
use crate::{
    BodyId, Db, GoalId, Owner, SourceFile, SourceMap, body,
    lower::cyclic_functional_patterns,
    memory::remembered_actions,
    module::{formula_errors, options, parse_goal, read_pragmas},
    module_scope,
    outline::{Damage, collect},
    parse,
    resolved::{Remarks, UnknownName},
    scope::{goal_scope, resolve_exports, resolve_imports},
    source_map, types,
    warnings::warnings,
};

/// How many unknown names get a guess, which takes a pass over all that is in scope.
const GUESSES: usize = 100;

/// Errors and warnings, in the order of the text.
#[salsa::tracked(returns(deref))]
pub fn file_diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let mut report = with_warnings(db, file);
    if let Some(notice) = read_pragmas(db, file).preprocessor {
        if report.iter().any(Diagnostic::is_error) {
            report.clear();
        }
        report.push(notice);
    }
    in_order(report)
}

/// What keeps the file from running. This spends no time on warnings.
#[salsa::tracked(returns(deref))]
pub fn file_errors(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let mut errors = match options(db, file).warnings_are_errors {
        true => with_warnings(db, file),
        false => check(db, file, Depth::Errors),
    };
    errors.retain(Diagnostic::is_error);
    match read_pragmas(db, file).preprocessor {
        Some(notice) if !errors.is_empty() => {
            vec![Diagnostic { severity: Severity::Error, ..notice }]
        }
        _ => in_order(errors),
    }
}

/// The errors of a goal, with ranges in its text.
pub fn goal_diagnostics(db: &dyn Db, goal: GoalId) -> Vec<Diagnostic> {
    let parse = parse_goal(db, goal);
    if !parse.errors().is_empty() {
        return parse.errors().iter().map(Diagnostic::from).collect();
    }
    let (scope, text, root) = (goal_scope(db, goal), goal.text(db), parse.syntax_node());
    let explainer = Explainer { db, file: goal.file(db), scope, text, root };
    let mut names = Names::new(explainer, None, Depth::Errors);
    names.add_owner(Owner::Body(BodyId::Goal(goal)));
    let mut errors = names.found;
    errors.extend(types::goal_diagnostics(db, goal));
    errors.retain(Diagnostic::is_error);
    in_order(errors)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Errors,
    Warnings,
}

fn with_warnings(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let options = options(db, file);
    let mut report = check(db, file, Depth::Warnings);
    report.retain(|it| it.is_error() || options.reports(it.code));
    if options.warnings_are_errors {
        // Haldi's own advice must not make it reject what curry-frontend accepts.
        let is_advice = |code| matches!(code, Code::Syntax(_) | Code::DefaultRuleWithoutPragma);
        let warnings = report.iter_mut().filter(|it| !is_advice(it.code));
        warnings.for_each(|warning| warning.severity = Severity::Error);
    }
    report
}

fn check(db: &dyn Db, file: SourceFile, depth: Depth) -> Vec<Diagnostic> {
    let (parse, collected) = (parse(db, file), collect(db, file));
    let (scope, text, root) = (module_scope(db, file), file.text(db), parse.syntax_node());
    let explainer = Explainer { db, file, scope, text, root };
    let mut names = Names::new(explainer, Some(&collected.damage), depth);
    names.add(&resolve_imports(db, file).remarks, None);
    names.add(&resolve_exports(db, file).remarks, None);
    names.add(&collected.remarks, None);
    collected.sources.keys().for_each(|&owner| names.add_owner(owner));
    let mut report = names.found;
    report.extend(cyclic_functional_patterns(db, file));
    report.extend(types::diagnostics(db, file));
    report.extend(remembered_actions(db, file));

    if depth == Depth::Warnings {
        let errors = Ranges::new(report.iter().filter(|it| it.is_error()).map(|it| it.range));
        report.extend(warnings(db, file, |range| errors.has_start_in(range)));
    }
    drop_follow_ups(db, file, &mut report);

    let warning = |it: &SyntaxError| Diagnostic { severity: Severity::Warning, ..it.into() };
    report.extend(parse.errors().iter().map(Diagnostic::from));
    report.extend(parse.warnings().iter().map(warning));
    report.extend(read_pragmas(db, file).errors);
    report.extend(formula_errors(db, file));
    report
}

/// Gathers what name resolution had to say.
struct Names<'db> {
    explainer: Explainer<'db>,
    damage: Option<&'db Damage>,
    depth: Depth,
    guesses_left: usize,
    found: Vec<Diagnostic>,
}

impl<'db> Names<'db> {
    fn new(explainer: Explainer<'db>, damage: Option<&'db Damage>, depth: Depth) -> Self {
        Names { explainer, damage, depth, guesses_left: GUESSES, found: Vec::new() }
    }

    fn add_owner(&mut self, owner: Owner) {
        let map = source_map(self.explainer.db, owner);
        self.add(&map.positions.remarks, Some((owner, map)));
    }

    fn add(&mut self, remarks: &Remarks, owner: Option<(Owner, SourceMap<'_>)>) {
        let place = |it: &Diagnostic| owner.map_or(it.clone(), |(_, map)| map.place_diagnostic(it));
        self.found.extend(remarks.diagnostics.iter().map(place));

        for unknown in &remarks.unknown {
            if self.damage.is_some_and(|damage| damage.excuses(unknown)) {
                continue;
            }
            let range = owner.map_or(unknown.range, |(_, map)| map.place(unknown.range));
            let unknown = UnknownName { range, ..unknown.clone() };
            let stated = self.explainer.state(&unknown);
            if self.guesses_left == 0 || (self.depth == Depth::Errors && !stated.is_error()) {
                self.found.push(stated);
                continue;
            }
            self.guesses_left -= 1;
            let locals = match owner {
                Some((Owner::Body(id), map)) => {
                    let body = body(self.explainer.db, id);
                    map.locals_at(range.start()).iter().map(|&it| body[it].name.as_str()).collect()
                }
                _ => Vec::new(),
            };
            self.found.push(self.explainer.explain(&unknown, &locals));
        }
    }
}

fn in_order(mut report: Vec<Diagnostic>) -> Vec<Diagnostic> {
    report.sort_by(|a, b| {
        let key = |it: &Diagnostic| (it.range.start(), it.severity, it.range.end());
        key(a).cmp(&key(b)).then_with(|| a.message.cmp(&b.message))
    });
    // A signature of several functions is checked once for each.
    report.dedup_by(|a, b| (a.range, &a.message) == (b.range, &b.message));
    report
}
