//! Rules and alternatives that leave cases out, overlap, or can never be reached.

use haldi_core::Matching;
use haldi_rewriting::{
    Head, Patterns, Uncovered, missing_cases, overlaps, unreachable_alternatives,
};
use haldi_syntax::{SyntaxKind, ast::AstNode};
use itertools::Itertools;
use text_size::TextRange;

use super::{Warner, removal::remove_items};
use crate::{
    BodyId, Code, Constructor, Db, Definition, Diagnostic, Edit, FunctionId, Name, SourceMap,
    TypeConstructor, Value, body, declared_names,
    diagnostics::{new_line_at, token_at},
    hir::{Binding, Body, Expr, ExprId, RhsValue, Root, RuleId},
    module_name,
    patterns::{self, Part, Symbol},
    prelude, source_map, transitive_imports,
    types::infer,
};

/// How many missing cases a fix writes, and how many a message lists.
const CASES_WRITTEN: usize = 32;
const CASES_LISTED: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq)]
enum Subject {
    Function(Name),
    Case(ExprId, Matching),
}

#[derive(Debug, PartialEq, Eq)]
enum Finding {
    Incomplete(Incomplete),
    Overlap { subject: Subject, earlier: RuleId, later: RuleId },
    Unreachable(RuleId),
}

#[derive(Debug, PartialEq, Eq)]
struct Incomplete {
    subject: Subject,
    first: RuleId,
    last: RuleId,
    cases: Vec<Patterns<Uncovered<Symbol>>>,
    has_more: bool,
}

#[salsa::tracked(returns(deref))]
fn findings(db: &dyn Db, function: FunctionId) -> Vec<Finding> {
    let body = body(db, BodyId::Function(function));
    let own = match &body.root {
        Root::Rules(rules) => Some((Subject::Function(function.name(db).clone()), rules)),
        _ => None,
    };
    let local = body.bindings().filter_map(|binding| match binding {
        Binding::Function { local, rules } => {
            Some((Subject::Function(body[*local].name.clone()), rules))
        }
        _ => None,
    });
    let cases = body.exprs.iter().filter_map(|(id, expr)| match expr {
        Expr::Case { matching, alternatives, .. } => {
            Some((Subject::Case(id, *matching), alternatives))
        }
        _ => None,
    });
    let subjects = own.into_iter().chain(local).chain(cases);
    subjects.flat_map(|(subject, rules)| examine(db, body, subject, rules)).collect()
}

fn examine(db: &dyn Db, body: &Body, subject: Subject, rules: &[RuleId]) -> Vec<Finding> {
    let (Some(&first), Some(&last)) = (rules.first(), rules.last()) else { return Vec::new() };
    let patterns = patterns::of_rules(db, body, rules);
    let mut found = Vec::new();
    if let Subject::Case(_, Matching::Rigid) = subject {
        let falls_through = |index: usize| can_fail(db, body, rules[index]);
        let unreachable = unreachable_alternatives(&patterns, falls_through, patterns::family(db));
        found.extend(unreachable.into_iter().map(|index| Finding::Unreachable(rules[index])));
    } else {
        let standard = &patterns[..rules.len() - usize::from(body[last].is_default)];
        found.extend(overlaps(standard).first().map(|overlap| Finding::Overlap {
            subject: subject.clone(),
            earlier: rules[overlap.earlier],
            later: rules[overlap.later],
        }));
    }
    let missing = missing_cases(&patterns, patterns::family(db), CASES_WRITTEN);
    if !missing.cases.is_empty() {
        let cases = missing.cases.into_iter().map(|case| case.patterns).collect();
        let has_more = missing.truncated;
        found.push(Finding::Incomplete(Incomplete { subject, first, last, cases, has_more }));
    }
    found
}

/// A process of `Control.Embedded` waits while no rule matches, and takes the first that does.
fn is_about_process(db: &dyn Db, function: FunctionId, finding: &Finding) -> bool {
    let (Finding::Incomplete(Incomplete { first: rule, .. })
    | Finding::Overlap { earlier: rule, .. }) = finding
    else {
        return false;
    };
    let (file, owner) = (function.file(db), BodyId::Function(function));
    let is_library = |file| module_name(db, file) == "Control.Embedded.Process";
    if !transitive_imports(db, file).iter().any(|&it| is_library(it)) {
        return false;
    }
    let result = match &body(db, owner)[*rule].rhs.value {
        RhsValue::Plain(value) => Some(*value),
        RhsValue::Guarded(guards) => guards.first().map(|guard| guard.value),
    };
    let ty = result.and_then(|it| infer(db, owner).expr_type(it).constructor(db));
    matches!(ty, Some(TypeConstructor::Declared(id))
        if id.name(db) == "GuardedProc" && is_library(id.file(db)))
}

/// Whether all guards of the alternative may be false.
fn can_fail(db: &dyn Db, body: &Body, rule: RuleId) -> bool {
    let RhsValue::Guarded(guards) = &body[rule].rhs.value else { return false };
    !guards.iter().any(|guard| match body[guard.condition] {
        Expr::Global(value) => matches!(&*value.name(db), "otherwise" | "True" | "success"),
        _ => false,
    })
}

impl Subject {
    fn function(&self) -> Option<&str> {
        match self {
            Subject::Function(name) => Some(name),
            Subject::Case(..) => None,
        }
    }
}

impl Warner<'_> {
    pub(super) fn matches(&mut self, function: FunctionId) {
        let wants_incomplete = self.options.reports(Code::IncompletePatterns);
        if !wants_incomplete && !self.options.reports(Code::OverlappingRules) {
            return;
        }
        for finding in findings(self.db, function) {
            if is_about_process(self.db, function, finding) {
                continue;
            }
            let map = source_map(self.db, function.into());
            let warning = match finding {
                Finding::Incomplete(_) if !wants_incomplete => continue,
                Finding::Incomplete(incomplete) => self.incomplete(incomplete, map),
                Finding::Overlap { subject, earlier, later } => {
                    let (earlier, later) = (map.range(*earlier), map.range(*later));
                    let (what, noun) = match subject.function() {
                        Some(name) => (format!("`{name}`"), "rule"),
                        None => ("this `fcase`".to_owned(), "alternative"),
                    };
                    let message =
                        format!("{noun}s of {what} overlap, so it may have several values");
                    let note = format!(
                        "Every {noun} that matches applies, not only the first. For the first alone, use `case`."
                    );
                    Diagnostic::new(
                        Code::OverlappingRules,
                        self.head(subject, earlier, map),
                        message,
                    )
                    .with_label(self.left_side(later), format!("this {noun} can match as well"))
                    .with_note(note)
                }
                Finding::Unreachable(rule) => self.unreachable(map.range(*rule)),
            };
            self.found.push(warning);
        }
    }

    fn incomplete(&self, incomplete: &Incomplete, map: SourceMap<'_>) -> Diagnostic {
        let Incomplete { subject, cases, .. } = incomplete;
        let show =
            |case| format!("`{}`", patterns::show_missing(self.db, subject.function(), case));
        let listed = cases.iter().take(CASES_LISTED).map(show).join(", ");
        let more = if incomplete.has_more || cases.len() > CASES_LISTED { " and more" } else { "" };
        let message = match subject {
            Subject::Function(_) => format!("no rule matches {listed}{more}"),
            Subject::Case(..) => format!("no alternative matches {listed}{more}"),
        };
        let range = self.head(subject, map.range(incomplete.first), map);
        let warning = Diagnostic::new(Code::IncompletePatterns, range, message)
            .with_note("Where nothing matches, the result is no value, without any message.");
        match self.add_cases(incomplete, map.range(incomplete.last)) {
            Some(edit) => warning.with_fix("Add the missing cases", edit),
            None => warning,
        }
    }

    /// The new cases are `failed`, so the program does what it did.
    fn add_cases(&self, incomplete: &Incomplete, last: TextRange) -> Option<Edit> {
        let (db, subject) = (self.db, &incomplete.subject);
        let failed = declared_names(db, prelude(db, self.file)?).value("failed")?;
        let failed = self.scope.path_to(db, Definition::Value(failed))?;
        let node = self.node_at(last, &[SyntaxKind::RULE, SyntaxKind::ALTERNATIVE])?;
        let name = haldi_syntax::ast::Rule::cast(node.clone()).and_then(|rule| rule.lhs()?.name());
        if name.is_some_and(|name| Some(&*name.text()) != subject.function()) {
            // The last rule is a default rule, which new rules would take cases from.
            return None;
        }

        let part = |head: &Head<Uncovered<Symbol>>| match head {
            Head::Any => Some(Head::Any),
            // Only a rigid `case` can say "any other literal".
            Head::Symbol(Uncovered::Except(_), _) => {
                matches!(subject, Subject::Case(_, Matching::Rigid)).then_some(Head::Any)
            }
            Head::Symbol(Uncovered::Symbol(symbol), arity) => {
                self.can_write(symbol).then(|| Head::Symbol(Part::Symbol(symbol.clone()), *arity))
            }
        };
        let has_braces = node.parent()?.first_token()?.kind() == SyntaxKind::L_BRACE;
        let separator =
            if has_braces { "; ".to_owned() } else { new_line_at(self.text, last.start()) };
        let arrow = if subject.function().is_some() { "=" } else { "->" };
        let mut text = String::new();
        // "Any other literal" is written `_`, so it must come after the cases that name one.
        let is_other = |head: &&Head<_>| matches!(head, Head::Symbol(Uncovered::Except(_), _));
        for case in
            incomplete.cases.iter().sorted_by_key(|case| case.heads().filter(is_other).count())
        {
            let parts = case.heads().map(part).collect::<Option<_>>()?;
            let left = patterns::show_call(db, subject.function(), &parts);
            text += &format!("{separator}{left} {arrow} {failed}");
        }

        let following =
            std::iter::successors(node.last_token()?.next_token(), |it| it.next_token());
        let mut same_line =
            following.take_while(|it| it.kind().is_trivia() && !it.text().contains(['\n', '\r']));
        let comment = same_line.find(|it| it.kind() == SyntaxKind::LINE_COMMENT && !has_braces);
        Some(Edit::insert(comment.map_or(last.end(), |it| it.text_range().end()), text))
    }

    fn can_write(&self, symbol: &Symbol) -> bool {
        let Symbol::Constructor(constructor @ Constructor::Declared(_)) = *symbol else {
            return true;
        };
        let path = self.scope.path_to(self.db, Definition::Value(Value::Constructor(constructor)));
        path.is_some_and(|path| path == constructor.name(self.db))
    }

    fn unreachable(&self, alternative: TextRange) -> Diagnostic {
        let message = "this alternative is never reached, since earlier ones match first";
        let mut warning = Diagnostic::new(Code::UnreachableAlternative, alternative, message);
        let node = self.node_at(alternative, &[SyntaxKind::ALTERNATIVE]);
        warning.fixes.extend(remove_items(
            "Remove the alternative",
            Vec::from_iter(node),
            Vec::new(),
        ));
        warning
    }

    /// Where a warning about the subject goes: the left side of `rule`, or the `case` keyword.
    fn head(&self, subject: &Subject, rule: TextRange, map: SourceMap<'_>) -> TextRange {
        let Subject::Case(case, _) = subject else { return self.left_side(rule) };
        let range = map.range(*case);
        token_at(&self.root, range.start()).map_or(range, |it| it.text_range())
    }

    fn left_side(&self, rule: TextRange) -> TextRange {
        let node = self.node_at(rule, &[SyntaxKind::RULE, SyntaxKind::ALTERNATIVE]);
        node.and_then(|node| node.first_child()).map_or(rule, |left| left.text_range())
    }
}
