//! Polymorphic names at the types that one function deals in.

use std::rc::Rc;

use haldi_semantics::{
    Constructor, Db, SourceFile, TypeConstructor, Value, declared_names, prelude, type_data,
    types::{
        DictionaryId, Evidence, EvidenceKind, Predicate, Scheme, Substitution, Type, TypeKind,
        evidence_for, superclasses, value_scheme,
    },
};
use haldi_testing::split_function;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A name with more is used only at the types at which the function uses it already.
const MOST_VARIABLES: usize = 2;

/// What decides the instances of a name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Setting {
    pub(crate) file: SourceFile,
    /// Every term has one of these.
    pub(crate) types: Vec<Type>,
    /// The constraints that are assumed here.
    pub(crate) givens: Vec<(Predicate, Evidence)>,
}

/// A name at one type, applied to some of its arguments.
#[derive(Debug, Clone)]
pub(crate) struct Instance {
    pub(crate) ty: Type,
    pub(crate) evidence: Vec<Evidence>,
    pub(crate) parameters: Vec<Type>,
    pub(crate) result: Type,
}

/// Types and evidence are interned for good, so this stays valid while the text changes.
#[derive(Default)]
pub(crate) struct Cache(FxHashMap<Setting, Known>);

pub(crate) type Known = FxHashMap<(Type, Vec<Predicate>), Rc<[Instance]>>;

impl Cache {
    pub(crate) fn of(&mut self, setting: &Setting) -> &mut Known {
        self.0.entry(setting.clone()).or_default()
    }
}

impl Setting {
    pub(crate) fn assume(
        &mut self,
        db: &dyn Db,
        context: &[Predicate],
        parameters: &[DictionaryId],
    ) {
        let evidence = parameters.iter().map(|&id| Evidence::new(db, EvidenceKind::Parameter(id)));
        // A method's own context follows that of its instance.
        let mut pending = context.iter().cloned().rev().zip(evidence.rev()).collect_vec();
        while let Some((predicate, of)) = pending.pop() {
            let class = predicate.class;
            if predicate.arguments.len() == 1 {
                pending.extend(
                    superclasses(db, class)
                        .iter()
                        .zip(0..)
                        .filter(|(it, _)| it.arguments.len() == 1)
                        .map(|(above, index)| {
                            let evidence =
                                Evidence::new(db, EvidenceKind::Superclass { of, class, index });
                            (Predicate { class: above.class, ..predicate.clone() }, evidence)
                        }),
                );
            }
            self.givens.push((predicate, of));
        }
    }

    pub(crate) fn prove(&self, db: &dyn Db, predicate: &Predicate) -> Option<Evidence> {
        let given = self.givens.iter().find(|(it, _)| it == predicate).map(|it| it.1);
        let is_ground = || predicate.arguments.iter().all(|&ty| !has_variables(db, ty));
        given.or_else(|| is_ground().then(|| evidence_for(db, self.file, predicate))?)
    }

    pub(crate) fn instances(
        &self,
        db: &dyn Db,
        scheme: Scheme,
        known: &mut Known,
    ) -> Rc<[Instance]> {
        let instances = known.entry((scheme.ty, scheme.context.clone())).or_insert_with(|| {
            let variables = scheme.variables(db);
            if variables.len() > MOST_VARIABLES {
                return self.by_result(db, &scheme).into();
            }
            let data = self.types.iter().copied().filter(|it| it.as_function(db).is_none());
            let choices = variables.iter().map(|_| data.clone()).multi_cartesian_product();
            let substitutions = choices.map(|types| variables.iter().copied().zip(types).collect());
            substitutions.flat_map(|it| self.instantiate(db, &scheme, &it)).collect()
        });
        instances.clone()
    }

    fn by_result(&self, db: &dyn Db, scheme: &Scheme) -> Vec<Instance> {
        let (_, result) = split_function(db, scheme.ty);
        let substitutions = self.types.iter().filter_map(|&ty| match_type(db, result, ty));
        let complete = substitutions.filter(|it| it.len() == scheme.variables(db).len());
        complete.flat_map(|it| self.instantiate(db, scheme, &it)).collect()
    }

    pub(crate) fn instantiate(
        &self,
        db: &dyn Db,
        scheme: &Scheme,
        types: &Substitution,
    ) -> Vec<Instance> {
        let ty = scheme.ty.substitute(db, types);
        let prove = |it: &Predicate| {
            let arguments = it.arguments.iter().map(|ty| ty.substitute(db, types)).collect();
            self.prove(db, &Predicate { class: it.class, arguments })
        };
        let mut found = self.applications(db, ty, &[]);
        if !found.is_empty() {
            let Some(evidence) = scheme.context.iter().map(prove).collect::<Option<Vec<_>>>()
            else {
                return Vec::new();
            };
            found.iter_mut().for_each(|it| it.evidence.clone_from(&evidence));
        }
        found
    }

    /// One for each number of arguments that stays within the types.
    pub(crate) fn applications(
        &self,
        db: &dyn Db,
        ty: Type,
        evidence: &[Evidence],
    ) -> Vec<Instance> {
        let (mut found, mut parameters, mut result) = (Vec::new(), Vec::new(), ty);
        loop {
            if self.types.contains(&result) {
                found.push(Instance {
                    ty,
                    evidence: evidence.to_vec(),
                    parameters: parameters.clone(),
                    result,
                });
            }
            match result.as_function(db) {
                Some((parameter, rest)) if self.types.contains(&parameter) => {
                    parameters.push(parameter);
                    result = rest;
                }
                _ => return found,
            }
        }
    }
}

pub(crate) fn has_variables(db: &dyn Db, ty: Type) -> bool {
    !Scheme { context: Vec::new(), ty }.variables(db).is_empty()
}

/// Whether the evidence needs no dictionary parameter.
pub(crate) fn is_closed(db: &dyn Db, evidence: Evidence) -> bool {
    match evidence.kind(db) {
        EvidenceKind::Parameter(_) | EvidenceKind::Error => false,
        EvidenceKind::Superclass { of, .. } => is_closed(db, *of),
        EvidenceKind::Instance(_, arguments) => arguments.iter().all(|&it| is_closed(db, it)),
    }
}

/// What makes `general` into `special`.
fn match_type(db: &dyn Db, general: Type, special: Type) -> Option<Substitution> {
    let (mut found, mut pending) = (Substitution::default(), vec![(general, special)]);
    while let Some((general, special)) = pending.pop() {
        match (general.kind(db), special.kind(db)) {
            (TypeKind::Variable(_), _) if *found.entry(general).or_insert(special) == special => {}
            (&TypeKind::Apply(f, a), &TypeKind::Apply(g, b)) => pending.extend([(f, g), (a, b)]),
            (TypeKind::Constructor(a), TypeKind::Constructor(b)) if a == b => {}
            _ => return None,
        }
    }
    Some(found)
}

/// The constructors of a type, with the types of their fields.
pub(crate) fn constructors(db: &dyn Db, ty: Type) -> Vec<(Constructor, Vec<Type>)> {
    let all = match ty.constructor(db) {
        Some(TypeConstructor::List) => vec![Constructor::Nil, Constructor::Cons],
        Some(TypeConstructor::Tuple(size)) => vec![Constructor::Tuple(size)],
        Some(TypeConstructor::Declared(id)) => {
            type_data(db, id).constructors().iter().map(|it| Constructor::Declared(it.id)).collect()
        }
        Some(TypeConstructor::Function) | None => Vec::new(),
    };
    let with_fields = |constructor| {
        let (fields, result) =
            split_function(db, value_scheme(db, Value::Constructor(constructor)).ty);
        let types = match_type(db, result, ty)?;
        Some((constructor, fields.iter().map(|it| it.substitute(db, &types)).collect()))
    };
    all.into_iter().filter_map(with_fields).collect()
}

pub(crate) fn function_type(db: &dyn Db, parameters: &[Type], result: Type) -> Type {
    let arrow = Type::named(db, TypeConstructor::Function);
    parameters.iter().rfold(result, |rest, &it| Type::apply(db, Type::apply(db, arrow, it), rest))
}

pub(crate) fn element_type(db: &dyn Db, ty: Type) -> Option<Type> {
    (ty.constructor(db) == Some(TypeConstructor::List)).then(|| ty.spine(db).1.pop())?
}

pub(crate) fn prelude_type(db: &dyn Db, file: SourceFile, name: &str) -> Option<Type> {
    let id = declared_names(db, prelude(db, file)?).ty(name)?;
    Some(Type::named(db, TypeConstructor::Declared(id)))
}

pub(crate) fn prelude_value(db: &dyn Db, file: SourceFile, name: &str) -> Option<Value> {
    declared_names(db, prelude(db, file)?).value(name)
}
