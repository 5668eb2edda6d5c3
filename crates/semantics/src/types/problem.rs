//! Errors without positions. They name nodes, so they stay valid while the text around them moves.

use crate::{
    Code, Db, Extension, Limits, Owner, TypeId,
    hir::{ConstraintId, ExprId, LocalId, PatId, QualifiedType, RuleId, StatementId, TypeExprId},
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Problem {
    pub(super) code: Code,
    pub(super) site: Site,
    pub(super) message: String,
    pub(super) labels: Vec<(Site, String)>,
    pub(super) note: Option<String>,
    pub(super) remedy: Option<Remedy>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Site {
    pub(super) owner: Owner,
    pub(super) part: Part,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    /// The name that the owner declares, or the head of an instance.
    Name,
    Expr(ExprId),
    Pat(PatId),
    Local(LocalId),
    Rule(RuleId),
    Statement(StatementId),
    Type(TypeExprId),
    Constraint(ConstraintId),
    /// A type, from the first constraint of its context.
    Qualified(ConstraintId, TypeExprId),
}

/// A change that would probably mend a problem.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Remedy {
    Constrain { context: Context, constraint: String },
    Derive { ty: TypeId, class: String },
    Enable(Extension),
}

/// A context as written, which may be empty.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Context {
    pub(super) constraints: Vec<ConstraintId>,
    /// The type or the instance head that follows it.
    pub(super) before: Site,
}

impl Problem {
    pub(super) fn new(code: Code, site: Site, message: impl Into<String>) -> Problem {
        Problem {
            code,
            site,
            message: message.into(),
            labels: Vec::new(),
            note: None,
            remedy: None,
        }
    }

    pub(super) fn needs_extension(site: Site, what: &str, extension: Extension) -> Problem {
        let message = format!("{what} needs the language extension `{extension:?}`");
        Problem::new(Code::MissingExtension, site, message).with_remedy(Remedy::Enable(extension))
    }

    pub(super) fn too_large(db: &dyn Db, site: Site) -> Problem {
        let limit = Limits::get(db).type_nodes(db);
        let message = format!("this type is larger than the limit of {limit} nodes");
        Problem::new(Code::TypeTooLarge, site, message)
            .with_note("The limit on the nodes of a type is a setting, and can be raised.")
    }

    /// Adds a label, unless the site has one already.
    pub(super) fn with_label(mut self, site: Site, message: impl Into<String>) -> Problem {
        if self.labels.iter().all(|(labelled, _)| *labelled != site) {
            self.labels.push((site, message.into()));
        }
        self
    }

    pub(super) fn with_note(mut self, note: impl Into<String>) -> Problem {
        self.note = Some(note.into());
        self
    }

    pub(super) fn with_remedy(mut self, remedy: Remedy) -> Problem {
        self.remedy = Some(remedy);
        self
    }
}

impl Site {
    pub(super) fn new(owner: Owner, part: impl Into<Part>) -> Site {
        Site { owner, part: part.into() }
    }
}

impl Context {
    pub(super) fn of(owner: Owner, written: &QualifiedType) -> Context {
        Context { constraints: written.context.clone(), before: Site::new(owner, written.ty) }
    }
}

macro_rules! parts {
    ($($variant:ident($id:ty)),*) => {$(
        impl From<$id> for Part {
            fn from(id: $id) -> Part {
                Part::$variant(id)
            }
        }
    )*};
}

parts!(
    Expr(ExprId),
    Pat(PatId),
    Local(LocalId),
    Rule(RuleId),
    Statement(StatementId),
    Type(TypeExprId),
    Constraint(ConstraintId)
);

impl From<&QualifiedType> for Part {
    fn from(written: &QualifiedType) -> Part {
        written
            .context
            .first()
            .map_or(Part::Type(written.ty), |&it| Part::Qualified(it, written.ty))
    }
}
