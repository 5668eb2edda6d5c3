//! Checks code against a type that it is declared to have.
//!
//! The variables of the declared type start as unknowns. If the code has not bound any of them,
//! it is as general as promised, and they become rigid.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Inferrer, Parameters, defaulting::Policy, mismatch::Role};
use crate::{
    Code, Name, Owner,
    hir::{ExprId, LocalId, QualifiedType, RuleId},
    types::{
        Instance, Predicate, Scheme, Type,
        display::quoted,
        instance_checks::instance_context,
        instance_signature,
        problem::{Context, Problem, Remedy, Site},
        solve::{Cause, Need, ProofId, Wanted},
        table::{Imported, Node, Ty},
        written::Reader,
    },
};

pub(super) struct Promise {
    /// `None` for an annotated expression.
    pub(super) name: Option<Name>,
    pub(super) scheme: Scheme,
    /// The signature, or the name of an instance's method.
    pub(super) site: Site,
    pub(super) kind: PromiseKind,
}

pub(super) enum PromiseKind {
    Signature(Context),
    DefaultMethod,
    Method(Instance),
}

impl Promise {
    pub(super) fn describe(&self) -> String {
        match (&self.name, &self.kind) {
            (None, _) => "the annotation".to_owned(),
            (Some(name), PromiseKind::Method(_)) => {
                format!("the type of `{name}` in this instance")
            }
            (Some(name), _) => format!("the signature of `{name}`"),
        }
    }
}

impl<'db> Inferrer<'db> {
    pub(super) fn read_scheme(&mut self, written: &QualifiedType) -> Scheme {
        let mut reader =
            Reader::new(self.db, self.solver.file, Owner::Body(self.id), &self.body.types);
        let scheme = reader.scheme(written, None);
        self.problems.extend(reader.finish(()).problems);
        scheme
    }

    /// A variable is shared, so it has one type for all its uses.
    pub(super) fn declared_variable_type(&mut self, local: LocalId, written: &QualifiedType) -> Ty {
        let scheme = self.read_scheme(written);
        let Some(&variable) = scheme.variables(self.db).first() else {
            return self.known(written, scheme.ty);
        };
        let message =
            format!("the local variable `{}` cannot be polymorphic", self.body[local].name);
        let note = self.unknown_type_note(variable).unwrap_or_else(|| {
            "Only a function with arguments can be, and the type variables of an enclosing \
             signature are not in scope here. Leave this signature out."
                .to_owned()
        });
        let problem = Problem::new(Code::SignatureTooGeneral, self.site(written), message);
        self.problems.push(problem.with_note(note));
        self.error()
    }

    pub(super) fn check_function(
        &mut self,
        promise: &Promise,
        rules: &[RuleId],
        parameters: &Parameters,
    ) {
        let name = promise.name.clone().unwrap_or_default();
        self.check_promise(promise, parameters.proofs.clone(), |this, ty| {
            this.check_rules(&name, rules, ty, Some(promise))
        });
    }

    /// The annotation is instantiated at once, so its context is given by what that asks for.
    pub(super) fn infer_annotated(
        &mut self,
        id: ExprId,
        inner: ExprId,
        written: &QualifiedType,
    ) -> Ty {
        let scheme = self.read_scheme(written);
        self.at(written);
        let (ty, claims) = self.import_scheme(&scheme, &mut Imported::default());
        let proofs = self.want_all(claims, Cause { site: self.site(id), need: Need::Annotation });
        let kind = PromiseKind::Signature(Context::of(Owner::Body(self.id), written));
        let promise = Promise { name: None, scheme, site: self.site(written), kind };
        self.check_promise(&promise, proofs, |this, expected| {
            let found = this.infer_expr(inner);
            this.expect(inner, expected, found, &Role::Annotated)
        });
        ty
    }

    /// `fit` infers the code, and returns whether it has the shape of the type that it is given.
    fn check_promise(
        &mut self,
        promise: &Promise,
        proofs: Range<ProofId>,
        fit: impl FnOnce(&mut Self, Ty) -> bool,
    ) {
        let mark = self.enter_level();
        self.table().set_origin(promise.site);
        let mut imported = Imported::default();
        let (ty, context) = self.import_scheme(&promise.scheme, &mut imported);
        let variables = promise.scheme.variables(self.db).into_iter();
        let variables: Vec<_> = variables.map(|variable| (imported[&variable], variable)).collect();
        let outer_variables = self.signature_variables.len();
        self.signature_variables.extend(variables.iter().rev());

        let is_kept = fit(self, ty)
            && variables.iter().all(|&(ty, variable)| self.make_rigid(promise, ty, variable));
        let givens = self.solver.assume(context.into_iter().zip(proofs));
        let stuck = self.simplify_group(mark, &givens);
        let mut reported = FxHashSet::default();
        for wanted in self.settle_ambiguity(stuck, &FxHashSet::default(), &givens, Policy::Numbers)
        {
            if !self.solver.is_about_variables(&wanted.claim) {
                self.report_missing(&wanted);
            } else if is_kept {
                let predicate = self.exporter().predicate(self.table(), &wanted.claim);
                if reported.insert(predicate.clone()) {
                    self.report_missing_constraint(promise, &wanted, &predicate);
                }
            }
        }
        self.leave_level();
        // The outermost signature also names the variables in the results.
        if self.table().level > 0 {
            self.signature_variables.truncate(outer_variables);
        }
    }

    /// Returns whether the code left the variable free, and reports it if not.
    fn make_rigid(&mut self, promise: &Promise, ty: Ty, variable: Type) -> bool {
        let (db, level) = (self.db, self.table().level);
        let root = self.table().find(ty);
        let shown = || quoted(variable.display(db));
        let mut note = None;
        let mut label = None;
        let fault = match self.table().node(root) {
            Node::Unknown { level: own, is_number: false } if own >= level => {
                self.table().set(root, Node::Rigid { level, variable });
                return true;
            }
            Node::Unknown { is_number: true, .. } => {
                note = Some(
                    "A number in a pattern is an `Int` or a `Float`. Compare with `==` instead.",
                );
                label = Some("matched against a number here".to_owned());
                format!("{} must be `Int` or `Float`", shown())
            }
            Node::Rigid { level: own, variable: other } if own >= level => {
                format!("{} and {} must be the same type", quoted(other.display(db)), shown())
            }
            Node::Unknown { .. } | Node::Rigid { .. } => {
                note = Some(
                    "The type variables of an enclosing signature are not in scope here, so this \
                     one is new. Leave the inner type out.",
                );
                format!("{} must be a type that is fixed outside it", shown())
            }
            _ => {
                let needed = quoted(self.exporter().ty(self.table(), root).display(db));
                label = Some(format!("{needed} comes from here"));
                format!("{} must be {needed}", shown())
            }
        };
        let message = format!("{} is too general: {fault}", promise.describe());
        let mut problem = Problem::new(Code::SignatureTooGeneral, promise.site, message)
            .with_label(promise.site, format!("promises to work for any type {}", shown()));
        if let Some((origin, label)) = self.table().origin(root).zip(label) {
            problem = problem.with_label(origin, label);
        }
        problem.note = self.unknown_type_note(variable).or(note.map(str::to_owned));
        self.problems.push(problem);
        false
    }

    fn report_missing_constraint(
        &mut self,
        promise: &Promise,
        wanted: &Wanted,
        predicate: &Predicate,
    ) {
        let db = self.db;
        let shown = quoted(predicate.display(db));
        let message = format!("{} lacks the constraint {shown}", promise.describe());
        let mut problem = Problem::new(Code::MissingConstraint, promise.site, message)
            .with_label(wanted.cause.site, wanted.cause.need.describe(db, &shown));
        let variables = predicate.variables(db);
        problem.note = variables.iter().find_map(|&variable| self.unknown_type_note(variable));

        let context = match &promise.kind {
            PromiseKind::Signature(context) => Some(context.clone()),
            PromiseKind::DefaultMethod => None,
            &PromiseKind::Method(instance) => instance_signature(db, instance)
                .filter(|signature| variables.is_subset(&signature.head.variables(db)))
                .and_then(|_| instance_context(db, instance)),
        };
        let can_be_written = variables.is_subset(&promise.scheme.variables(db))
            && !variables.iter().any(|variable| variable.is_anonymous(db))
            && predicate.size(db) <= u64::from(self.type_nodes);
        if let Some(context) = context.filter(|_| can_be_written && problem.note.is_none()) {
            let constraint = predicate.display(db).to_string();
            problem = problem.with_remedy(Remedy::Constrain { context, constraint });
        }
        self.problems.push(problem);
    }

    /// Explains a variable that looks like the name of a type.
    fn unknown_type_note(&self, variable: Type) -> Option<String> {
        let name = variable.variable_name(self.db)?;
        let advice = match name.as_str() {
            "Integer" => "Curry's `Int` is unbounded already.",
            "Double" => "Curry's `Float` has double precision already.",
            _ if name.starts_with(char::is_uppercase) => "Is it misspelt, or not imported?",
            _ => return None,
        };
        Some(format!("No type `{name}` is in scope, so this is a type variable. {advice}"))
    }
}
