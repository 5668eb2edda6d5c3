//! Infers the types in a function, a binding group or a goal.
//!
//! What is known of a function's type flows down into its rules, so that an error shows at the
//! expression that is wrong. The table remembers where each part of a type came from, so a mismatch
//! also points at both of its causes.

mod bindings;
mod defaulting;
mod expr;
mod generalise;
mod groups;
mod mismatch;
mod pattern;
mod promise;
mod result;
mod rules;

use std::{ops::Range, rc::Rc};

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

pub(crate) use groups::called_functions;
pub use groups::infer;
pub(super) use groups::{binding_groups, inferred_scheme, upward_problems};
pub use result::Inference;

use super::{
    DictionaryId, Scheme, Type,
    export::Exporter,
    problem::{Part, Problem, Site},
    solve::{Cause, Claim, Need, ProofId, Solver, Wanted},
    table::{Imported, Node, Table, Ty},
    value_scheme,
};
use crate::{
    BodyId, ClassId, Db, FunctionId, Limits, Name, Owner, Value, body,
    hir::{Body, ExprId, LocalId, PatId, StatementId},
};

struct Inferrer<'db> {
    db: &'db dyn Db,
    solver: Solver<'db>,
    flow: Flow,
    /// The body at hand, and what is known of it.
    id: BodyId,
    body: &'db Body,
    findings: Findings,
    /// The top-level functions whose types are being inferred together.
    members: FxHashMap<FunctionId, (Ty, GroupId)>,
    /// What the open binding groups still have to prove, the innermost last.
    wanted: Vec<Wanted>,
    /// The dictionary parameters of each binding group, once it is generalised.
    groups: Vec<Parameters>,
    dictionaries: u32,
    /// The variables of the enclosing signatures, to call them by their names.
    signature_variables: Vec<(Ty, Type)>,
    problems: Vec<Problem>,
    /// The limit on the size of a type.
    type_nodes: u32,
}

/// The order of inference, which decides where an error shows and nothing else.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Downwards,
    /// Every part is understood before it is compared with its surroundings, as in Milner's
    /// algorithm W and in curry-frontend.
    Upwards,
}

/// An index into [`Inferrer::groups`].
type GroupId = usize;

#[derive(Clone, Default)]
struct Parameters {
    ids: Vec<DictionaryId>,
    proofs: Range<ProofId>,
}

/// What inference has found out about the nodes of one body.
#[derive(Default)]
struct Findings {
    exprs: ArenaMap<ExprId, Ty>,
    pats: ArenaMap<PatId, Ty>,
    locals: ArenaMap<LocalId, Assumption>,
    local_parameters: FxHashMap<LocalId, Vec<DictionaryId>>,
    uses: Vec<(User, Dictionaries)>,
}

#[derive(Clone)]
enum Assumption {
    Plain(Ty),
    /// A function of a group that is not generalised yet.
    Recursive(Ty, GroupId),
    Inferred(Ty, Rc<[Claim]>),
    Declared(Scheme),
}

/// A node that is given dictionaries.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum User {
    Expr(ExprId),
    Pat(PatId),
    Statement(StatementId),
}

enum Dictionaries {
    Proved(Range<ProofId>),
    /// A recursive call passes on the parameters of its group.
    OfGroup(GroupId),
}

impl<'db> Inferrer<'db> {
    fn new(db: &'db dyn Db, id: BodyId, flow: Flow) -> Self {
        Inferrer {
            db,
            solver: Solver::new(db, id.file(db)),
            flow,
            id,
            body: body(db, id),
            findings: Findings::default(),
            members: FxHashMap::default(),
            wanted: Vec::new(),
            groups: Vec::new(),
            dictionaries: 0,
            signature_variables: Vec::new(),
            problems: Vec::new(),
            type_nodes: Limits::get(db).type_nodes(db),
        }
    }

    fn table(&mut self) -> &mut Table {
        &mut self.solver.table
    }

    fn site(&self, part: impl Into<Part>) -> Site {
        Site::new(Owner::Body(self.id), part)
    }

    /// The table, to add types that come from `part`.
    fn at(&mut self, part: impl Into<Part>) -> &mut Table {
        let site = self.site(part);
        self.table().set_origin(site);
        self.table()
    }

    fn known(&mut self, part: impl Into<Part>, ty: Type) -> Ty {
        let db = self.db;
        self.at(part).fresh(db, ty)
    }

    fn error(&mut self) -> Ty {
        self.table().add(Node::Error)
    }

    /// Whether an error has hidden something, so that a type may be unknown for that reason.
    fn is_tainted(&self) -> bool {
        self.solver.table.has_errors || !self.problems.is_empty()
    }

    /// Names variables as the enclosing signatures do.
    fn exporter(&mut self) -> Exporter<'db> {
        let mut exporter = Exporter::new(self.db, self.solver.prelude.int);
        for &(ty, variable) in self.signature_variables.iter().rev() {
            exporter.suggest(&mut self.solver.table, ty, variable);
        }
        exporter
    }

    /// Asks for an instance whose dictionary nothing will use.
    fn require(&mut self, class: Option<ClassId>, ty: Ty, part: impl Into<Part>, need: Need) {
        if let Some(class) = class {
            let cause = Cause { site: self.site(part), need };
            let wanted = self.solver.want(Claim { class, arguments: smallvec![ty] }, cause);
            self.wanted.push(wanted);
        }
    }

    fn require_data(&mut self, ty: Ty, part: impl Into<Part>, need: Need) {
        self.require(self.solver.prelude.data, ty, part, need);
    }

    /// Asks for an instance, and gives its dictionary to `user`.
    fn overload(&mut self, user: User, class: Option<ClassId>, ty: Ty, need: Need) {
        let claim = class.map(|class| Claim { class, arguments: smallvec![ty] });
        self.provide(user, Vec::from_iter(claim), |_| need);
    }

    fn provide(&mut self, user: User, claims: Vec<Claim>, need: impl FnOnce(&Self) -> Need) {
        if !claims.is_empty() {
            let proofs = self.want_all(claims, Cause { site: self.site(user), need: need(self) });
            self.findings.uses.push((user, Dictionaries::Proved(proofs)));
        }
    }

    fn want_all(&mut self, claims: Vec<Claim>, cause: Cause) -> Range<ProofId> {
        let first = self.solver.next_proof();
        for claim in claims {
            self.wanted.push(self.solver.want(claim, cause.clone()));
        }
        first..self.solver.next_proof()
    }

    fn import_scheme(&mut self, scheme: &Scheme, imported: &mut Imported) -> (Ty, Vec<Claim>) {
        let ty = self.solver.table.import(self.db, scheme.ty, imported);
        (ty, scheme.context.iter().map(|it| self.solver.claim(it, imported)).collect())
    }

    fn use_value(&mut self, user: User, value: Value) -> Ty {
        let assumption = match value {
            Value::Function(function) if self.members.contains_key(&function) => {
                let (ty, group) = self.members[&function];
                Assumption::Recursive(ty, group)
            }
            _ => Assumption::Declared(value_scheme(self.db, value)),
        };
        self.instantiate(user, assumption, |this| value.name(this.db))
    }

    fn use_local(&mut self, user: User, local: LocalId) -> Ty {
        let Some(assumption) = self.findings.locals.get(local).cloned() else {
            return self.error();
        };
        self.instantiate(user, assumption, |this| this.body[local].name.clone())
    }

    fn instantiate(
        &mut self,
        user: User,
        assumption: Assumption,
        name: impl Fn(&Self) -> Name,
    ) -> Ty {
        let table = self.at(user);
        let (ty, claims) = match assumption {
            Assumption::Plain(ty) => return ty,
            Assumption::Recursive(ty, group) => {
                self.findings.uses.push((user, Dictionaries::OfGroup(group)));
                return ty;
            }
            Assumption::Inferred(ty, context) => {
                let mut copies = FxHashMap::default();
                let mut claims = context.to_vec();
                for argument in claims.iter_mut().flat_map(|claim| &mut claim.arguments) {
                    *argument = table.instantiate(*argument, &mut copies);
                }
                (table.instantiate(ty, &mut copies), claims)
            }
            Assumption::Declared(scheme) => self.import_scheme(&scheme, &mut Imported::default()),
        };
        self.provide(user, claims, |this| Need::Use(name(this)));
        ty
    }

    fn new_parameters(&mut self, count: usize) -> Parameters {
        let first = self.dictionaries;
        self.dictionaries += count as u32;
        let ids: Vec<_> = (first..self.dictionaries).map(DictionaryId).collect();
        let start = self.solver.next_proof();
        for &id in &ids {
            self.solver.parameter(id);
        }
        Parameters { ids, proofs: start..self.solver.next_proof() }
    }
}

impl From<User> for Part {
    fn from(user: User) -> Part {
        match user {
            User::Expr(id) => id.into(),
            User::Pat(id) => id.into(),
            User::Statement(id) => id.into(),
        }
    }
}
