//! The changes that no term can make: those of rules, patterns and guards, and those of a type.

use haldi_editing::{
    lines::{LINE_ENDS, column, line_end, line_start, new_line},
    splice::Splice,
};
use haldi_semantics::{
    Edit, Value,
    hir::{Expr, Guard, LocalKind, RhsValue, RuleId},
    signature,
};
use haldi_syntax::{AstNode, SyntaxKind, TextRange, TextSize, ast};
use itertools::Itertools;

use super::{
    Change, Cost,
    instances::has_variables,
    new_rules,
    palette::Workbench,
    patterns,
    sites::{Group, Site},
};

/// Stands where a reshaping leaves an expression to be found.
pub(crate) const PLACEHOLDER: &str = "failed";

const GUARD: Cost = 2;
const OTHER_TYPE: Cost = 3;
const REMOVAL: Cost = 3;

/// A longer group of rules is a table, whose patterns are not varied.
const MOST_RULES: usize = 60;

pub(crate) struct Reshaping {
    pub(crate) change: Change,
    pub(crate) sequel: Sequel,
}

/// Whether the changed rule still needs a term.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sequel {
    Complete,
    MayNeedMore,
    LikelyNeedsMore,
    Placeholder,
}

pub(crate) fn reshapings(bench: &Workbench<'_>) -> Vec<Reshaping> {
    let mut all = Vec::new();
    for group in bench.outline.groups.iter().filter(|it| it.rules.len() <= MOST_RULES) {
        all.extend(new_rules::reshapings(bench, group));
        for &rule in &group.rules {
            let reshaper = Reshaper { bench, group, rule };
            all.extend(patterns::reshapings(bench, group, rule));
            all.extend(reshaper.guards());
            all.extend(reshaper.removal());
        }
    }
    all.extend(bench.outline.sites.iter().flat_map(|site| retypings(bench, site)));
    all
}

struct Reshaper<'a> {
    bench: &'a Workbench<'a>,
    group: &'a Group,
    rule: RuleId,
}

impl Reshaper<'_> {
    fn reshaping(&self, edit: Edit, cost: Cost, sequel: Sequel) -> Reshaping {
        Reshaping {
            change: Change {
                edit,
                cost,
                blame: self.group.blame(&self.bench.written, self.rule, None),
            },
            sequel,
        }
    }

    fn removal(&self) -> Option<Reshaping> {
        let rules =
            self.group.rules.iter().map(|&it| self.bench.written.map.range(it)).collect_vec();
        let at = self.group.rules.iter().position(|&it| it == self.rule)?;
        Some(self.reshaping(self.remove(&rules, at)?, REMOVAL, Sequel::Complete))
    }

    /// One of several items. Comments on the lines around it stay.
    fn remove(&self, items: &[TextRange], at: usize) -> Option<Edit> {
        let (text, item) = (self.bench.written.file.text(self.bench.written.db), items[at]);
        let lines = TextRange::new(line_start(text, item.start()), line_end(text, item.end()));
        let before = &text[TextRange::new(lines.start(), item.start())];
        let after = text[TextRange::new(item.end(), lines.end())].trim_start();
        let is_alone = before.trim_start_matches('>').trim().is_empty()
            && (after.is_empty() || after.starts_with("--"));
        Some(Edit::delete(match (items.get(at + 1), at.checked_sub(1)) {
            (None, None) => return None,
            _ if is_alone => {
                let rest = &text[lines.end().into()..];
                let line_break = if rest.starts_with("\r\n") {
                    2
                } else {
                    u32::from(rest.starts_with(LINE_ENDS))
                };
                lines.cover_offset(lines.end() + TextSize::new(line_break))
            }
            (Some(next), _) => item.cover_offset(next.start()),
            (None, Some(previous)) => item.cover_offset(items[previous].end()),
        }))
    }

    fn guards(&self) -> Vec<Reshaping> {
        let written = &self.bench.written;
        let mut around = written.ancestors(written.map.range(self.rule));
        let Some(rhs) = around.find_map(|it| it.children().find_map(ast::Rhs::cast)) else {
            return Vec::new();
        };
        let separator = if self.group.inside.is_some() { "->" } else { "=" };
        let fill = |range: TextRange, parts: Vec<Splice>| {
            written.edit(&[(range, Splice::Sequence(parts))])
        };
        let mut found = Vec::new();
        match &written.body[self.rule].rhs.value {
            RhsValue::Plain(_) => {
                let sign = rhs
                    .syntax()
                    .children_with_tokens()
                    .find(|it| matches!(it.kind(), SyntaxKind::EQUALS | SyntaxKind::ARROW));
                let sign_range = sign.as_ref().map(|it| it.text_range());
                let edit = sign.and_then(|it| {
                    {
                        // The padding that aligned the sign has no use before a guard.
                        let gap = it
                            .as_token()?
                            .prev_token()
                            .filter(|it| it.text().bytes().all(|it| it == b' '));
                        let range = gap
                            .map_or(it.text_range(), |gap| gap.text_range().cover(it.text_range()));
                        Some(Edit::replace(range, format!(" | {PLACEHOLDER} {separator}")))
                    }
                });
                let edit = edit
                    .filter(|_| !written.text(rhs.syntax().text_range()).contains(LINE_ENDS))
                    .or_else(|| {
                        fill(
                            sign_range?,
                            vec![Splice::Text(format!("| {PLACEHOLDER} {separator}"))],
                        )
                    });
                found.extend(edit.map(|it| self.reshaping(it, GUARD, Sequel::Placeholder)));
            }
            RhsValue::Guarded(guards) => {
                let ranges = rhs.guarded_exprs().map(|it| it.syntax().text_range()).collect_vec();
                let removals = (0..ranges.len()).filter_map(|at| self.remove(&ranges, at));
                found.extend(removals.map(|it| self.reshaping(it, REMOVAL + 1, Sequel::Complete)));
                if let ([guard], [range]) = (&guards[..], &ranges[..]) {
                    let value =
                        written.copy(written.parenthesized(written.map.range(guard.value)), &[]);
                    let edit = fill(*range, vec![separator.into(), " ".into(), value]);
                    found.extend(edit.map(|it| self.reshaping(it, REMOVAL, Sequel::Complete)));
                }
                if let (Some(guard), Some(range)) = (guards.last(), ranges.last())
                    && !self.always_holds(guard)
                {
                    let line = new_line(
                        written.db,
                        written.file,
                        column(written.db, written.file, range.start()),
                    );
                    let edit = Edit::insert(
                        range.end(),
                        format!("{line}| otherwise {separator} {PLACEHOLDER}"),
                    );
                    found.push(self.reshaping(edit, GUARD, Sequel::Placeholder));
                }
            }
        }
        found
    }

    fn always_holds(&self, guard: &Guard) -> bool {
        let written = &self.bench.written;
        matches!(written.body[guard.condition], Expr::Global(value) if value.name(written.db) == "otherwise")
    }
}

/// Without a signature, a wrong leaf can give the function a wrong type, so that the right variable
/// does not seem to fit.
fn retypings(bench: &Workbench<'_>, site: &Site) -> Vec<Reshaping> {
    let (written, context) = (&bench.written, &site.context);
    let (db, body, ty) = (written.db, written.body, bench.inference.expr_type(site.expr));
    let has_signature = match context.local_functions.last() {
        Some(&local) => body[local].signature.is_some(),
        None => signature(db, written.function).is_some(),
    };
    if has_signature
        || !matches!(
            body[site.expr],
            Expr::Local(_) | Expr::Literal(_) | Expr::Global(Value::Constructor(_))
        )
    {
        return Vec::new();
    }
    let variables = context.locals.iter().filter(|&&local| {
        let own = bench.inference.local_scheme(local).ty;
        body[local].kind != LocalKind::Function
            && own != ty
            && (has_variables(db, own) || has_variables(db, ty))
    });
    let edits = variables.filter_map(|&it| {
        written.edit(&[(written.map.range(site.expr), body[it].name.as_str().into())])
    });
    edits
        .map(|edit| Reshaping {
            change: Change { edit, cost: OTHER_TYPE, blame: site.blame(written) },
            sequel: Sequel::Complete,
        })
        .collect()
}
