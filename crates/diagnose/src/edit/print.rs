//! Writing a term into the source. What it keeps of the old code keeps its layout and comments.

use haldi_core::{Associativity, Fixity};
use haldi_editing::{
    splice::{Hole, Splice},
    written::{Fragment, Slot, Tightness, Written},
};
use haldi_semantics::{
    Constructor, Definition, Edit, Lookup, Value, fixity,
    hir::{Expr, ExprId, PatId, RhsValue},
    module_scope, prefix_form,
};
use haldi_testing::{Datum, split_function};
use itertools::Itertools;

use super::{
    instances::element_type,
    palette::{Palette, Workbench},
    sites::{Role, Site, parts},
    term::{Constant, Form, Origin, Term, subterms},
};

pub(crate) fn edit(
    bench: &Workbench<'_>,
    site: &Site,
    palette: &Palette,
    term: &Term,
) -> Option<Edit> {
    let written = &bench.written;
    let mut printer = Printer { written, palette, names: Vec::new() };
    for part in subterms(term).unique_by(|it| it.head) {
        if let Form::Wildcard(pattern) = *palette.form(part) {
            printer.names.push((pattern, printer.fresh_name(bench, site, pattern)?));
        }
    }
    let place = written.map.range(site.expr);
    let mut holes = vec![match (site.role, printer.name(term)) {
        (Role::Operator, name) => (place, Splice::Text(infix_form(&name?))),
        (Role::Condition, Some(name)) if name == "True" && is_guard(written, site) => {
            (place, "otherwise".into())
        }
        _ => written.hole(site.expr, printer.write(term)?),
    }];
    holes.extend(
        printer
            .names
            .iter()
            .map(|(pattern, name)| (written.map.range(*pattern), name.as_str().into())),
    );
    written.edit(&holes)
}

fn is_guard(written: &Written<'_>, site: &Site) -> bool {
    written.body.rules.values().any(|rule| match &rule.rhs.value {
        RhsValue::Guarded(guards) => guards.iter().any(|it| it.condition == site.expr),
        RhsValue::Plain(_) => false,
    })
}

struct Printer<'a> {
    written: &'a Written<'a>,
    palette: &'a Palette,
    /// For the wildcards that the term uses.
    names: Vec<(PatId, String)>,
}

impl Printer<'_> {
    /// What other rules call a variable of this type, or else a usual name.
    fn fresh_name(&self, bench: &Workbench<'_>, site: &Site, wildcard: PatId) -> Option<String> {
        let Written { db, body, map, .. } = self.written;
        let ty = bench.inference.pat_type(wildcard);
        let around = self.written.declaration(map.range(site.expr))?.text_range();
        let in_use = body.locals.iter().filter(|(id, _)| around.contains_range(map.range(*id)));
        let in_use = in_use
            .map(|(_, it)| it.name.as_str())
            .chain(self.names.iter().map(|it| it.1.as_str()))
            .collect_vec();
        let alike = body.locals.iter().filter(|(id, _)| bench.inference.local_scheme(*id).ty == ty);
        let suffix = if element_type(*db, ty).is_some() { "s" } else { "" };
        let usual =
            ["x", "y", "z"].map(String::from).into_iter().chain((1..).map(|it| format!("x{it}")));
        let mut names = alike.map(|(_, it)| it.name.to_string()).chain(usual.map(|it| it + suffix));
        let scope = module_scope(*db, self.written.file);
        names.find(|it| !in_use.contains(&it.as_str()) && scope.value(None, it) == Lookup::NotFound)
    }

    /// That of the term's head, without parentheses or backquotes.
    fn name(&self, term: &Term) -> Option<String> {
        let db = self.written.db;
        match *self.palette.form(term) {
            Form::Global(
                value @ Value::Constructor(
                    Constructor::Nil | Constructor::Cons | Constructor::Tuple(_),
                ),
            ) => Some(value.name(db).to_string()),
            Form::Global(value) => {
                module_scope(db, self.written.file).path_to(db, Definition::Value(value))
            }
            Form::Local(local) => Some(self.written.body[local].name.to_string()),
            Form::Wildcard(pattern) => {
                self.names.iter().find(|it| it.0 == pattern).map(|it| it.1.clone())
            }
            _ => None,
        }
    }

    /// If the head is written between its arguments.
    fn fixity(&self, term: &Term) -> Option<Fixity> {
        let Form::Global(value) = *self.palette.form(term) else { return None };
        let name = value.name(self.written.db);
        let usual = (prefix_form(&name) != name)
            .then_some(Fixity { associativity: Associativity::Left, precedence: 9 });
        fixity(self.written.db, value).or(usual)
    }

    fn write(&self, term: &Term) -> Option<Fragment> {
        match term.origin {
            Origin::Kept(expr) => Some(self.written.fragment(expr, &[])),
            Origin::Edited(expr) => self.patch(expr, term).or_else(|| self.build(term)),
            Origin::New => self.build(term),
        }
    }

    /// The old expression with only its changed parts written anew, if its form allows that.
    fn patch(&self, expr: ExprId, term: &Term) -> Option<Fragment> {
        let written = self.written;
        let (head, old) = match written.body[expr] {
            Expr::Apply { function, ref arguments } => (Some(function), arguments.clone()),
            Expr::Infix { left, operator, right } => (Some(operator), vec![left, right]),
            Expr::If { .. } if *self.palette.form(term) == Form::If => {
                (None, parts(written.body, expr))
            }
            _ => return None,
        };
        let is_same_head =
            head.is_none_or(|it| match (&written.body[it], self.palette.form(term)) {
                (Expr::Global(old), Form::Global(new)) => old == new,
                (Expr::Local(old), Form::Local(new)) => old == new,
                _ => false,
            });
        let (mut holes, mut new_fixity) = (Vec::<Hole>::new(), None);
        if let Some(head) = head.filter(|_| !is_same_head) {
            let (name, is_infix) = (self.name(term)?, written.slot(head) == Slot::Operator);
            new_fixity = self.fixity(term);
            if is_infix != new_fixity.is_some() || name.starts_with('(') {
                return None;
            }
            holes.push((
                written.map.range(head),
                Splice::Text(if is_infix { infix_form(&name) } else { name }),
            ));
        }
        let sides = [Associativity::Left, Associativity::Right].into_iter().cycle();
        for ((&old, new), side) in old.iter().zip(&term.arguments).zip(sides) {
            let slot = new_fixity.map_or(written.slot(old), |it| Slot::Operand(side, it));
            if new.origin != Origin::Kept(old) || slot != written.slot(old) {
                holes.push((
                    written.parenthesized(written.map.range(old)),
                    self.write(new)?.fit(slot),
                ));
            }
        }
        let patched = written.fragment(expr, &holes);
        Some(Fragment {
            tightness: new_fixity.map_or(patched.tightness, Tightness::Infix),
            ..patched
        })
    }

    fn build(&self, term: &Term) -> Option<Fragment> {
        let arguments: Vec<_> =
            term.arguments.iter().map(|it| self.write(it)).collect::<Option<_>>()?;
        let bracketed = |open: &str, close: &str, parts: Vec<Fragment>| {
            let inside = Itertools::intersperse(parts.into_iter().map(|it| it.code), ", ".into());
            let code = Splice::Sequence(
                [open.into()].into_iter().chain(inside).chain([close.into()]).collect(),
            );
            Fragment { code, tightness: Tightness::Atom }
        };
        Some(match (self.palette.form(term), self.fixity(term)) {
            (Form::Constant(constant), _) => literal(constant),
            (Form::Opaque(expr), _) => self.written.fragment(*expr, &[]).apply(arguments),
            (Form::List, _) => bracketed("[", "]", arguments),
            (Form::Global(Value::Constructor(Constructor::Tuple(size))), _)
                if *size as usize == arguments.len() =>
            {
                bracketed("(", ")", arguments)
            }
            (Form::If, _) => {
                let keywords = ["if ", " then ", " else "].map(Splice::from);
                Fragment::loose(
                    keywords
                        .into_iter()
                        .interleave(arguments.into_iter().map(|it| it.code))
                        .collect(),
                )
            }
            (_, Some(fixity)) if (1..=2).contains(&arguments.len()) => {
                let is_section = arguments.len() == 1;
                if is_section && split_function(self.written.db, term.ty).0.is_empty() {
                    return Some(Fragment::atom(prefix_form(&self.name(term)?)).apply(arguments));
                }
                let sides = [Associativity::Left, Associativity::Right]
                    .map(|side| Slot::Operand(side, fixity));
                let mut operands = arguments.into_iter().zip(sides).map(|(it, slot)| it.fit(slot));
                let (left, operator) =
                    (operands.next()?, Splice::Text(format!(" {}", infix_form(&self.name(term)?))));
                match operands.next() {
                    Some(right) => Fragment {
                        code: Splice::Sequence(vec![left, operator, " ".into(), right]),
                        tightness: Tightness::Infix(fixity),
                    },
                    None => Fragment {
                        code: Splice::Sequence(vec!["(".into(), left, operator, ")".into()]),
                        tightness: Tightness::Atom,
                    },
                }
            }
            _ => Fragment::atom(prefix_form(&self.name(term)?)).apply(arguments),
        })
    }
}

fn infix_form(name: &str) -> String {
    if prefix_form(name) == name { format!("`{name}`") } else { name.to_owned() }
}

fn literal(constant: &Constant) -> Fragment {
    let text = match constant {
        Constant::Int(value) => value.to_string(),
        Constant::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Constant::Char(value) => Datum::Char(*value).to_string(),
        Constant::String(text) => {
            let characters = text.chars().map(|it| Datum::Char(it).to_string());
            format!("\"{}\"", characters.map(|it| it[1..it.len() - 1].to_owned()).join(""))
        }
    };
    if text.starts_with('-') {
        Fragment::loose(vec![Splice::Text(text)])
    } else {
        Fragment::atom(text)
    }
}
