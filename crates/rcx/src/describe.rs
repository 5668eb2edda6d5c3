//! Sites and steps in the words of the source, for a debugger.

use haldi_core::{Body, Program, Span, VarId};
use text_size::TextRange;

use crate::{
    catalog::{Callee, Catalog, Code, Origin},
    debug_info::{Place, Rule, Site},
    shape::{Head, Shape},
    structs::layout,
    translate::{self, Output, SiteKind},
    variables::binder,
};

fn place(catalog: &Catalog<'_>, span: Option<Span>) -> Option<Place> {
    let (source, range) = span.map(|span| (catalog.program.source(span.source), span.range))?;
    let (start, end) = (source.position(range.start()), source.position(range.end()));
    Some(Place { path: source.path.clone()?, start, end })
}

fn definition(catalog: &Catalog<'_>, origin: Origin) -> String {
    origin.definition.map_or("go", |id| &catalog.function(id).name.name).to_owned()
}

pub(crate) fn sites(catalog: &Catalog<'_>, output: &Output) -> Vec<Site> {
    output.sites.iter().map(|it| site(catalog, it)).collect()
}

fn site(catalog: &Catalog<'_>, site: &translate::Site) -> Site {
    let (mut process, mut span) = (definition(catalog, site.origin), site.origin.span);
    let name_of = |function, var: Option<VarId>| {
        let name =
            var.and_then(|var| catalog.function(function).variables[var.0 as usize].name.as_ref());
        name.map(|name| name.to_string())
    };
    let (mut names, mut shapes): (Vec<_>, &[Shape]) =
        (Vec::new(), std::slice::from_ref(&site.shape));
    match site.shape.variants() {
        _ if site.kind == SiteKind::Wait => shapes = &[],
        [only] if let Head::Code(id) = only.head => {
            shapes = &only.fields;
            match catalog.code(id).0 {
                Code::Postponed(it) => {
                    names.extend(it.captured.iter().map(|&var| name_of(it.function, Some(var))));
                }
                Code::Partial(Callee::Function(id))
                    if let Body::Rules(rules) = &catalog.function(id).body =>
                {
                    let function = catalog.function(id);
                    let named = |at: usize| {
                        rules.iter().find_map(|it| name_of(id, binder(&it.patterns[at])))
                    };
                    names.extend((0..shapes.len()).map(named));
                    if function.origin != haldi_core::Origin::Lambda
                        && let Some(own) = rules[0].span.filter(|&it| catalog.is_own(it))
                    {
                        (process, span) = (function.name.name.to_string(), Some(own));
                    }
                }
                Code::Partial(..) => {}
            }
        }
        _ => names.push(Some("next".to_owned())),
    }
    let is_dictionary = |shape: &Shape| {
        shape.words() == 0
            && shape.variants().iter().all(|it| {
                matches!(it.head, Head::Constructor(id)
                if catalog.constructor(id).kind == haldi_core::ConstructorKind::Dictionary)
            })
    };
    let arguments =
        shapes.iter().enumerate().filter(|(_, it)| !is_dictionary(it)).map(|(at, shape)| {
            let name = names.get(at).cloned().flatten();
            (name.unwrap_or_else(|| format!("argument {}", at + 1)), layout(catalog, shape))
        });
    Site { process, place: place(catalog, span), arguments: arguments.collect() }
}

pub(crate) fn rules(catalog: &Catalog<'_>, output: &Output, sites: &[Site]) -> Vec<Rule> {
    let origins = || output.steps.iter().map(|step| step.origin);
    let rule = |step: &translate::Step| {
        if let Some(site) = step.site {
            let Site { process, place, .. } = sites[site].clone();
            return Rule { process, is_inner: false, place };
        }
        let Origin { span, rule, .. } = step.origin;
        // The first right-hand side of a rule stands for its head too.
        let starts = origins()
            .filter(|it| it.rule == rule)
            .filter_map(|it| it.span)
            .map(|it| it.range.start());
        let span = match (span, rule) {
            (Some(span), Some(rule)) if starts.min() == Some(span.range.start()) => Some(Span {
                range: TextRange::cover(TextRange::empty(rule.range.start()), span.range),
                ..span
            }),
            _ => span,
        };
        Rule {
            process: definition(catalog, step.origin),
            is_inner: rule.is_none(),
            place: place(catalog, span),
        }
    };
    output.steps.iter().map(rule).collect()
}
