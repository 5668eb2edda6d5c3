//! The outcome of inference for one body.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::{Assumption, Dictionaries, Inferrer, Parameters, User};
use crate::{
    Code,
    hir::{ExprId, LocalId, PatId, StatementId},
    types::{
        DictionaryId, Evidence, Scheme, Type,
        export::Exporter,
        problem::{Part, Problem},
        solve::Claim,
        table::Ty,
    },
};

/// A variable has the same name throughout one result, and that of its signature if it has one.
#[derive(Debug, PartialEq, Eq)]
pub struct Inference {
    scheme: Scheme,
    parameters: Vec<DictionaryId>,
    exprs: ArenaMap<ExprId, Type>,
    pats: ArenaMap<PatId, Type>,
    locals: ArenaMap<LocalId, Scheme>,
    local_parameters: FxHashMap<LocalId, Vec<DictionaryId>>,
    evidence: FxHashMap<User, Box<[Evidence]>>,
    /// The type of a node that inference never reached.
    error: Type,
    pub(super) is_action: bool,
    /// Whether an error, here or in what it uses, makes its inferred type a guess.
    pub(super) is_tainted: bool,
    /// The problems of a binding group are all with its first member.
    pub(in crate::types) problems: Vec<Problem>,
}

impl Inference {
    /// The type of the function, or that of the goal before its constraints were defaulted.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// One for each constraint of a function's [`Self::scheme`]. An instance's method has those
    /// of the instance first, and a default method that of its class. A goal has none.
    pub fn parameters(&self) -> &[DictionaryId] {
        &self.parameters
    }

    pub fn local_parameters(&self, local: LocalId) -> &[DictionaryId] {
        self.local_parameters.get(&local).map_or(&[], Vec::as_slice)
    }

    pub fn expr_type(&self, expr: ExprId) -> Type {
        self.exprs.get(expr).copied().unwrap_or(self.error)
    }

    pub fn pat_type(&self, pat: PatId) -> Type {
        self.pats.get(pat).copied().unwrap_or(self.error)
    }

    pub fn local_scheme(&self, local: LocalId) -> Scheme {
        self.locals.get(local).cloned().unwrap_or_else(|| Scheme::plain(self.error))
    }

    /// For a name, the constraints of its scheme. `Num` or `Fractional` for a number, `Num` for a
    /// negation, `Enum` for a range, and `Monad` for a `do` block with more than `let`s.
    pub fn expr_evidence(&self, expr: ExprId) -> &[Evidence] {
        self.evidence_of(User::Expr(expr))
    }

    /// As for an expression, of a functional pattern and of a number inside one.
    pub fn pat_evidence(&self, pat: PatId) -> &[Evidence] {
        self.evidence_of(User::Pat(pat))
    }

    /// `MonadFail`, for a statement of a `do` block whose pattern can fail.
    pub fn fail_evidence(&self, statement: StatementId) -> Option<Evidence> {
        self.evidence_of(User::Statement(statement)).first().copied()
    }

    /// Whether it is a goal of type `IO t`.
    pub fn is_action(&self) -> bool {
        self.is_action
    }

    /// A copy for an edited copy of the body, whose new nodes get [`Self::annotate`]d.
    pub fn for_editing(&self) -> Inference {
        Inference {
            scheme: self.scheme.clone(),
            parameters: self.parameters.clone(),
            exprs: self.exprs.clone(),
            pats: self.pats.clone(),
            locals: self.locals.clone(),
            local_parameters: self.local_parameters.clone(),
            evidence: self.evidence.clone(),
            problems: Vec::new(),
            ..*self
        }
    }

    pub fn annotate(&mut self, expr: ExprId, ty: Type, evidence: &[Evidence]) {
        self.exprs.insert(expr, ty);
        self.evidence.insert(User::Expr(expr), evidence.into());
    }

    fn evidence_of(&self, user: User) -> &[Evidence] {
        self.evidence.get(&user).map_or(&[], |evidence| evidence)
    }
}

impl Inferrer<'_> {
    pub(super) fn export_scheme(
        &mut self,
        exporter: &mut Exporter<'_>,
        ty: Ty,
        context: &[Claim],
    ) -> Scheme {
        let ty = self.export(exporter, Part::Name, ty);
        let context = context.iter().map(|claim| exporter.predicate(self.table(), claim));
        let scheme = Scheme { context: context.collect(), ty };
        let limit = u64::from(self.type_nodes);
        if scheme.context.iter().any(|predicate| predicate.size(self.db) > limit) {
            self.report_too_large(Part::Name);
            return Scheme::error(self.db);
        }
        scheme
    }

    /// A type past the limit is reported, and becomes the error type.
    pub(super) fn export(&mut self, exporter: &mut Exporter<'_>, part: Part, ty: Ty) -> Type {
        let exported = exporter.ty(self.table(), ty);
        if exported.size(self.db) <= self.type_nodes {
            return exported;
        }
        self.report_too_large(part);
        Type::error(self.db)
    }

    fn report_too_large(&mut self, part: Part) {
        if self.problems.last().is_none_or(|problem| problem.code != Code::TypeTooLarge) {
            self.problems.push(Problem::too_large(self.db, self.site(part)));
        }
    }

    pub(super) fn finish(
        &mut self,
        scheme: Scheme,
        parameters: Parameters,
        exporter: &mut Exporter<'_>,
    ) -> Inference {
        let findings = std::mem::take(&mut self.findings);
        let mut exprs = ArenaMap::with_capacity(self.body.exprs.len());
        exprs.extend(
            findings.exprs.iter().map(|(id, &ty)| (id, self.export(exporter, id.into(), ty))),
        );
        let mut pats = ArenaMap::with_capacity(self.body.pats.len());
        pats.extend(
            findings.pats.iter().map(|(id, &ty)| (id, self.export(exporter, id.into(), ty))),
        );

        let locals = findings.locals.into_iter().map(|(id, assumption)| match assumption {
            Assumption::Plain(ty) | Assumption::Recursive(ty, _) => {
                (id, self.export_scheme(exporter, ty, &[]))
            }
            Assumption::Inferred(ty, context) => (id, self.export_scheme(exporter, ty, &context)),
            Assumption::Declared(scheme) => (id, scheme),
        });
        let locals = locals.collect();
        let evidence = findings.uses.into_iter().filter_map(|(user, dictionaries)| {
            let proofs = match dictionaries {
                Dictionaries::Proved(proofs) => proofs,
                Dictionaries::OfGroup(group) => self.groups[group].proofs.clone(),
            };
            let evidence: Box<[_]> = proofs.map(|proof| self.solver.evidence(proof)).collect();
            (!evidence.is_empty()).then_some((user, evidence))
        });
        Inference {
            scheme,
            parameters: parameters.ids,
            exprs,
            pats,
            locals,
            local_parameters: findings.local_parameters,
            evidence: evidence.collect(),
            error: Type::error(self.db),
            is_action: false,
            is_tainted: self.is_tainted(),
            problems: std::mem::take(&mut self.problems),
        }
    }
}
