//! The places of a module at which a run can stop.

use haldi_core::{Body, Expr, FunId, Origin, Program, SourceId, Span};
use text_size::TextSize;

use crate::Subject;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Location {
    pub span: Span,
    /// The rule that fires here. Without one, an expression is reached.
    pub(crate) rule: Option<(FunId, u32)>,
}

/// By their start, and the outermost first.
pub fn locations(subject: &Subject, source: SourceId) -> Vec<Location> {
    let (program, mut found) = (&subject.program, Vec::new());
    for id in subject.file_of(source).map(|file| program.functions_of(file)).unwrap_or_default() {
        let function = program.function(id);
        let Body::Rules(rules) = &function.body else { continue };
        for (rule, index) in rules.iter().zip(0..) {
            // The rule of a `do` block's rest starts where the statement before it does.
            let span = rule
                .span
                .filter(|_| !matches!(function.origin, Origin::Lambda | Origin::Generated));
            found.extend(span.map(|span| Location { span, rule: Some((id, index)) }));
            found.extend(reached(&rule.body).into_iter().map(|span| Location { span, rule: None }));
        }
    }
    found.retain(|location| location.span.source == source);
    found.sort_by_key(|it| {
        (it.span.range.start(), it.rule.is_none(), std::cmp::Reverse(it.span.range.end()))
    });
    found.dedup_by_key(|location| location.span.range.start());
    found
}

/// Where a breakpoint lands. One with a column takes the nearest place of its line. One without
/// takes the rules of the first line that has a place, or else that line's first place.
pub(crate) fn nearest(
    subject: &Subject,
    source: SourceId,
    line: u32,
    column: Option<TextSize>,
) -> Vec<Location> {
    let text = subject.program.source(source);
    let line_of = |location: &Location| text.position(location.span.range.start()).line;
    let mut candidates = locations(subject, source);
    let Some(found) = candidates.iter().map(line_of).find(|&it| it >= line) else {
        return Vec::new();
    };
    candidates.retain(|location| line_of(location) == found);
    if let Some(column) = column.filter(|_| found == line) {
        let distance = |it: &Location| u32::from(it.span.range.start()).abs_diff(column.into());
        return Vec::from_iter(candidates.into_iter().min_by_key(distance));
    }
    let first = candidates[0];
    let is_sibling = |it: &Location| it.rule.zip(first.rule).is_some_and(|(a, b)| a.0 == b.0);
    candidates.retain(|location| *location == first || is_sibling(location));
    candidates
}

/// The spans that the machine reports. Data that is built at once is never reached.
fn reached(body: &Expr) -> Vec<Span> {
    let (mut spans, mut unvisited) = (Vec::new(), vec![(body, true)]);
    while let Some((expr, is_needed)) = unvisited.pop() {
        let (mut needed, mut delayed): (Vec<&Expr>, Vec<&Expr>) = Default::default();
        match expr {
            Expr::At(span, inner) => {
                let is_data = matches!(
                    **inner,
                    Expr::Var(_)
                        | Expr::Literal(_)
                        | Expr::String(_)
                        | Expr::List(_)
                        | Expr::Construct(..)
                        | Expr::At(..)
                );
                spans.extend((is_needed || !is_data).then_some(*span));
                unvisited.push((inner, is_needed));
            }
            Expr::List(parts) | Expr::Call(_, parts) | Expr::Construct(_, parts) => {
                delayed.extend(parts)
            }
            Expr::Apply(function, arguments) => {
                delayed.extend(arguments.iter().chain([&**function]))
            }
            Expr::Let(bindings, body) => {
                delayed.extend(bindings.iter().map(|binding| &binding.value));
                needed.push(body);
            }
            Expr::Free(_, body) => needed.push(body),
            Expr::Case(subject, alternatives) => {
                spans.extend(alternatives.iter().filter_map(|alternative| alternative.span));
                delayed.push(subject);
                needed.extend(alternatives.iter().map(|alternative| &alternative.body));
            }
            Expr::If(test) => needed.extend([&test.condition, &test.then, &test.otherwise]),
            Expr::Seq(first, second) => needed.extend([&**first, second]),
            Expr::Var(_)
            | Expr::Literal(_)
            | Expr::String(_)
            | Expr::NextAlternative
            | Expr::Fail(_) => {}
        }
        unvisited.extend(
            needed
                .into_iter()
                .map(|it| (it, true))
                .chain(delayed.into_iter().map(|it| (it, false))),
        );
    }
    spans
}
