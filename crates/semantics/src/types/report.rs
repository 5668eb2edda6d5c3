//! Collects the problems of a module or a goal, and gives them their ranges and fixes.

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use super::{
    classes::{class_head, method_scheme},
    declarations::{declared_scheme, type_definition},
    derive::derived_classes,
    infer::{binding_groups, infer, upward_problems},
    instance_checks::{checked_evidence, default_problems, instance_conflicts},
    instances::written_instance,
    module_instances,
    problem::{Context, Part, Problem, Remedy, Site},
};
use crate::{
    BodyId, Code, Db, Diagnostic, Edit, Fix, FunctionId, GoalId, Label, Owner, SourceFile, body,
    class_data, hir::ConstraintId, instance_data, module_items, module_scope, source_map,
    type_data,
};

pub(crate) fn diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let items = module_items(db, file);
    let defaults = default_problems(db, file);
    let mut problems: Vec<&Problem> = defaults.iter().chain(instance_conflicts(db, file)).collect();
    // Callees go first, so that validating a long chain of calls needs no deep recursion.
    let mut functions = binding_groups(db, file).concat();
    for &id in &items.types {
        problems.extend(&type_definition(db, id).problems);
        problems.extend(&derived_classes(db, id).problems);
    }
    for &id in &items.classes {
        problems.extend(&class_head(db, id).problems);
        for method in &class_data(db, id).methods {
            problems.extend(&method_scheme(db, method.id).problems);
            functions.extend(method.default);
        }
    }
    for &id in &items.instances {
        problems.extend(&written_instance(db, id).problems);
        functions.extend(instance_data(db, id).methods.iter().map(|&(_, function)| function));
    }
    for &(_, instance) in module_instances(db, file) {
        problems.extend(&checked_evidence(db, file, instance).problems);
    }
    for &function in &items.functions {
        if let Some(declared) = declared_scheme(db, function) {
            problems.extend(&declared.problems);
            functions.push(function);
        }
    }
    let renderer = Renderer { db, file, goal: None };
    let mut diagnostics = renderer.all(problems);
    for function in functions {
        if !body(db, BodyId::Function(function)).is_broken {
            diagnostics.extend(function_diagnostics(&renderer, function));
        }
    }
    diagnostics
}

/// Two parts of a function that disagree can be lines apart. The first error is then reported
/// where curry-frontend would, at the construct that holds both, and labels the part at fault.
fn function_diagnostics(renderer: &Renderer<'_>, function: FunctionId) -> Vec<Diagnostic> {
    let (db, start) = (renderer.db, |it: &Diagnostic| it.range.start());
    let mut diagnostics = renderer.all(&infer(db, BodyId::Function(function)).problems);
    if let Some(precise) = diagnostics.iter_mut().min_by_key(|it| start(it))
        && let Some(mut broad) =
            renderer.all(upward_problems(db, function)).into_iter().min_by_key(start)
        && let Some(between) =
            renderer.file.text(db).get(start(&broad).into()..start(precise).into())
        && between.contains(['\n', '\r'])
    {
        let cause = Label { file: None, range: precise.range, message: precise.message.clone() };
        let labels = std::mem::take(&mut broad.labels).into_iter().chain([cause]);
        let mut labels: Vec<_> = labels.chain(precise.labels.drain(..)).collect();
        labels.retain(|label| label.range != precise.range || label.message == precise.message);
        broad.labels = labels.into_iter().unique_by(|label| (label.file, label.range)).collect();
        broad.note = precise.note.take().or(broad.note);
        broad.fixes.append(&mut precise.fixes);
        *precise = broad;
    }
    diagnostics
}

pub(crate) fn goal_diagnostics(db: &dyn Db, goal: GoalId) -> Vec<Diagnostic> {
    let problems = &infer(db, BodyId::Goal(goal)).problems;
    Renderer { db, file: goal.file(db), goal: Some(goal) }.all(problems)
}

struct Renderer<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    /// The text that is checked, if it is not that of the file.
    goal: Option<GoalId>,
}

impl Renderer<'_> {
    fn all<'a>(&self, problems: impl IntoIterator<Item = &'a Problem>) -> Vec<Diagnostic> {
        // The instance may be in the module that was not found.
        let is_certain = |problem: &&Problem| {
            problem.code != Code::MissingInstance
                || !module_scope(self.db, self.file).is_incomplete()
        };
        problems.into_iter().filter(is_certain).map(|it| self.diagnostic(it)).collect()
    }

    fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        let labels = problem.labels.iter().map(|(site, message)| Label {
            file: self.other_file(site.owner),
            range: self.range(*site),
            message: message.clone(),
        });
        let fix = problem.remedy.as_ref().filter(|_| self.goal.is_none()).map(|it| self.fix(it));
        Diagnostic {
            labels: labels.collect(),
            note: problem.note.clone(),
            fixes: Vec::from_iter(fix),
            ..Diagnostic::new(problem.code, self.range(problem.site), &problem.message)
        }
    }

    /// The file of `owner`, unless that is the text that is checked.
    fn other_file(&self, owner: Owner) -> Option<SourceFile> {
        match owner {
            Owner::Body(BodyId::Goal(_)) => None,
            _ => Some(owner.file(self.db)).filter(|&file| file != self.file || self.goal.is_some()),
        }
    }

    fn text(&self, owner: Owner) -> &str {
        match owner {
            Owner::Body(BodyId::Goal(goal)) => goal.text(self.db),
            _ => owner.file(self.db).text(self.db),
        }
    }

    fn range(&self, Site { owner, part }: Site) -> TextRange {
        let map = source_map(self.db, owner);
        match part {
            Part::Name => map.name(),
            Part::Expr(id) => map.range(id),
            Part::Pat(id) => map.range(id),
            Part::Local(id) => map.range(id),
            Part::Statement(id) => map.range(id),
            Part::Rule(id) => {
                // All of a long rule would be too much to underline.
                let rule = map.range(id);
                let line = self.text(owner)[rule].lines().next().unwrap_or_default();
                TextRange::at(rule.start(), TextSize::of(line))
            }
            Part::Type(id) => map.range(id),
            Part::Constraint(id) => map.range(id),
            Part::Qualified(first, ty) => {
                let start = before_brackets(self.text(owner), map.range(first).start());
                map.range(ty).cover_offset(start)
            }
        }
    }

    fn fix(&self, remedy: &Remedy) -> Fix {
        match remedy {
            Remedy::Constrain { context: Context { constraints, before }, constraint } => {
                let edits =
                    self.extend(before.owner, constraints, constraint).unwrap_or_else(|| {
                        let start =
                            before_brackets(self.text(before.owner), self.range(*before).start());
                        vec![Edit::insert(start, format!("{constraint} => "))]
                    });
                Fix { title: format!("Add the constraint `{constraint}`"), edits }
            }
            Remedy::Derive { ty, class } => {
                let (owner, deriving) = (Owner::Type(*ty), &type_data(self.db, *ty).deriving);
                let edits = self.extend(owner, deriving, class).unwrap_or_else(|| {
                    let whole = source_map(self.db, owner).whole();
                    let clause = self.text(owner)[whole].strip_suffix("()").map(str::trim_end);
                    vec![match clause.is_some_and(|it| it.ends_with("deriving")) {
                        true => Edit::insert(whole.end() - TextSize::of(')'), class),
                        false => Edit::insert(whole.end(), format!(" deriving {class}")),
                    }]
                });
                Fix { title: format!("Derive `{class}` for `{}`", ty.name(self.db)), edits }
            }
            &Remedy::Enable(extension) => {
                let pragma = format!("{{-# LANGUAGE {extension:?} #-}}");
                let text = self.file.text(self.db);
                let start =
                    text.find('\n').filter(|_| text.starts_with("#!")).map_or(0, |end| end + 1);
                let line = match self.file.is_literate(self.db) {
                    true => format!("> {pragma}\n\n"),
                    false => format!("{pragma}\n"),
                };
                Fix {
                    title: format!("Add `{pragma}`"),
                    edits: vec![Edit::insert(TextSize::new(start as u32), line)],
                }
            }
        }
    }

    /// Adds an entry to a context or a `deriving` clause, if that has any.
    fn extend(&self, owner: Owner, entries: &[ConstraintId], entry: &str) -> Option<Vec<Edit>> {
        let last = self.range(Site::new(owner, *entries.last()?));
        let rest = self.text(owner).get(last.end().into()..)?;
        Some(if entries.len() > 1 || rest.trim_start().starts_with(')') {
            vec![Edit::insert(last.end(), format!(", {entry}"))]
        } else {
            vec![Edit::insert(last.start(), "("), Edit::insert(last.end(), format!(", {entry})"))]
        })
    }
}

/// Moves `offset` back over opening brackets, which the range of a node leaves out.
fn before_brackets(text: &str, offset: TextSize) -> TextSize {
    let mut before = text.get(..offset.into()).unwrap_or_default();
    while let Some(outside) = before.trim_end().strip_suffix('(') {
        before = outside;
    }
    TextSize::of(before)
}
