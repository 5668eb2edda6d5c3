//! Trying terms at a site without compiling its function again.
//!
//! The site becomes a call of a small function, which gets all that a term could need from the
//! site's scope. Only that function changes from one term to the next.

use haldi_core::{self as core, FunId, VarId};
use haldi_semantics::{
    FunctionId, Value,
    hir::{self, Expr, ExprId, Local, LocalKind, Pat},
};

use super::{
    instances::{is_closed, prelude_value},
    palette::{Palette, Workbench},
    sites::Site,
    term::{Constant, Form, Head, Term},
};
use crate::{
    budget::price,
    overlay::{self, apply},
    version::{End, Version},
};

/// What a run raises when it meets a probe.
const PROBE: &str = "\0probe";

/// No name of a program looks like this.
const HOLE: &str = "<hole>";

pub(crate) struct Hole {
    function: FunId,
    /// For each head of the palette, once it is known.
    code: Vec<Option<core::Expr>>,
    parameters: usize,
}

impl Hole {
    /// Until it is filled, it holds a probe. Without a palette, it can hold nothing else.
    pub(crate) fn open(
        version: &mut Version<'_>,
        bench: &Workbench<'_>,
        site: &Site,
        palette: Option<&Palette>,
    ) -> Hole {
        let (db, written) = (version.db, &bench.written);
        version.budget.spend(price::EXPRESSION * written.body.exprs.len() as u64);
        let (mut body, mut inference) = (written.body.clone(), bench.inference.for_editing());
        let (mut code, mut arguments) = (Vec::new(), Vec::new());
        for head in palette.iter().flat_map(|it| &it.heads) {
            let passed = passed_expression(version, &mut body, head);
            code.push(passed.as_ref().map(|_| core::Expr::Var(VarId(arguments.len() as u32))));
            if let Some(expr) = passed {
                let id = body.exprs.alloc(expr);
                let evidence = match head.form {
                    Form::Opaque(original) => bench.inference.expr_evidence(original),
                    _ => &head.evidence,
                };
                inference.annotate(id, head.ty, evidence);
                arguments.push(id);
            }
        }
        let name = FunctionId::new(
            db,
            haldi_semantics::Container::Module(written.file),
            haldi_semantics::Name::new(HOLE),
        );
        let hole = Hole { function: version.id_of(name), code, parameters: arguments.len() };
        let function: ExprId = body.exprs.alloc(Expr::Global(Value::Function(name)));
        body.exprs[site.expr] = Expr::Apply { function, arguments };
        let functions = version.program.base.edited(written.function, &body, &inference);
        let probe = overlay::function(hole.parameters, probe(version));
        version.redefine(functions.into_iter().chain([(hole.function, probe)]));
        hole
    }

    pub(crate) fn fill(&mut self, version: &mut Version<'_>, palette: &Palette, term: &Term) {
        version.budget.spend(price::CANDIDATE);
        let body = self.lower(version, palette, term);
        version.redefine([(self.function, overlay::function(self.parameters, body))]);
    }

    fn lower(&mut self, version: &Version<'_>, palette: &Palette, term: &Term) -> core::Expr {
        let mut arguments: Vec<_> =
            term.arguments.iter().map(|it| self.lower(version, palette, it)).collect();
        let head = &palette.heads[term.head];
        match head.form {
            Form::List => core::Expr::List(arguments),
            Form::If => {
                let [condition, then, otherwise] = [(); 3].map(|()| arguments.remove(0));
                core::Expr::If(Box::new(core::Test { condition, then, otherwise }))
            }
            _ => apply(
                self.code[term.head].get_or_insert_with(|| closed_code(version, head)).clone(),
                arguments,
            ),
        }
    }
}

/// Gives the function the rules that its text has.
pub(crate) fn restore(version: &mut Version<'_>, bench: &Workbench<'_>) {
    let functions =
        version.program.base.edited(bench.written.function, bench.written.body, bench.inference);
    version.redefine(functions);
}

/// Makes every call of the function meet a probe, and gives what it was before.
pub(crate) fn probe_function(
    version: &mut Version<'_>,
    function: FunctionId,
) -> Option<(FunId, core::Function)> {
    let id = version.id_of(function);
    let own = core::Program::function(&*version.program, id);
    let core::Body::Rules(rules) = &own.body else { return None };
    let probe = overlay::function(rules[0].patterns.len(), probe(version));
    version.redefine([(id, probe)]);
    Some((id, core::Function::clone(&own)))
}

pub(crate) fn met_probe(end: &End) -> bool {
    matches!(end, End::Raised(message) if message.contains(PROBE))
}

fn probe(version: &Version<'_>) -> core::Expr {
    match prelude_value(version.db, version.lab.task.file, "error") {
        Some(error) => {
            apply(version.program.base.mention(error, &[]), vec![core::Expr::String(PROBE.into())])
        }
        None => core::Expr::Fail(core::Failure::Explicit),
    }
}

/// What the site passes for a head that has a meaning only there.
fn passed_expression(version: &Version<'_>, body: &mut hir::Body, head: &Head) -> Option<Expr> {
    match &head.form {
        Form::Global(value) if !head.evidence.iter().all(|&it| is_closed(version.db, it)) => {
            Some(Expr::Global(*value))
        }
        Form::Constant(constant) if !head.evidence.is_empty() => {
            Some(Expr::Literal(constant.literal()))
        }
        Form::Local(local) => Some(Expr::Local(*local)),
        Form::Wildcard(pattern) => {
            let local = body.locals.alloc(Local {
                name: "_".into(),
                kind: LocalKind::Parameter,
                signature: None,
            });
            body.pats[*pattern] = Pat::Variable(local);
            Some(Expr::Local(local))
        }
        Form::Opaque(expr) => Some(body[*expr].clone()),
        Form::Global(_) | Form::Constant(_) | Form::If | Form::List => None,
    }
}

fn closed_code(version: &Version<'_>, head: &Head) -> core::Expr {
    let literal = match &head.form {
        Form::Global(value) => return version.program.base.mention(*value, &head.evidence),
        Form::Constant(Constant::String(text)) => return core::Expr::String(text.clone()),
        Form::Constant(Constant::Int(value)) if head.ty.is_float(version.db) => {
            core::Literal::Float(*value as f64)
        }
        Form::Constant(Constant::Int(value)) => core::Literal::Int((*value).into()),
        Form::Constant(Constant::Float(bits)) => core::Literal::Float(f64::from_bits(*bits)),
        Form::Constant(Constant::Char(value)) => core::Literal::Char(*value),
        _ => unreachable!("the site passes every other head"),
    };
    core::Expr::Literal(literal)
}
