//! Which instances a module sees.
//!
//! Those that its near [`Sources`] write are gathered in a table. Derived and distant ones are
//! found through their type, so modules whose types are never met stay unread.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{
    Instance, Type,
    declarations::type_definition,
    derive::derived_classes,
    export::letter,
    instance_signature,
    instances::written_instances,
    sources::{Sources, instance_sources},
    ty::variables,
};
use crate::{ClassId, Db, SourceFile, TypeConstructor};

type Head = SmallVec<[Type; 2]>;

/// The constructor at the head of an instance's first type.
type Key = Option<TypeConstructor>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Candidate {
    pub(super) instance: Instance,
    pub(super) head: Head,
}

impl Candidate {
    fn key(&self, db: &dyn Db) -> Key {
        self.head.first()?.constructor(db)
    }
}

/// The instances of one class that one module sees.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ClassInstances {
    class: ClassId,
    sources: Arc<Sources>,
    /// Those of imported modules come first. No two have the same head. A class with several
    /// parameters has no others.
    pub(super) near: Vec<Candidate>,
    /// Indices into `near`.
    by_key: FxHashMap<Key, SmallVec<[usize; 2]>>,
    /// The instances that do not count, each with an earlier one that has the same head.
    pub(super) repeated: FxHashMap<Instance, Instance>,
    has_head_in_error: bool,
}

impl ClassInstances {
    /// The instances that could be for a first type with this constructor, or the written ones for
    /// any type.
    pub(super) fn for_constructor(&self, db: &dyn Db, key: Key) -> Vec<Candidate> {
        if key.is_some() {
            return self.indexed(db, key).chain(self.indexed(db, None)).collect();
        }
        let distant = self.written_in(db, &self.sources.distant).flatten();
        self.near.iter().chain(distant).unique_by(|it| &it.head).cloned().collect()
    }

    /// The instances whose first type has exactly this constructor, or has none.
    pub(super) fn indexed(&self, db: &dyn Db, key: Key) -> impl Iterator<Item = Candidate> {
        let near = self.by_key.get(&key).into_iter().flatten().map(|&it| self.near[it].clone());
        let others = self.of_type(db, key).into_iter();
        near.chain(others.filter(|it| !self.repeated.contains_key(&it.instance)))
    }

    /// Whether the head of some instance is in error, so that it might be for this type.
    pub(super) fn is_incomplete(&self, db: &dyn Db, constructor: TypeConstructor) -> bool {
        let distant = self.sources.distant_for(db, Some(constructor));
        self.has_head_in_error || self.written_in(db, distant).any(|it| it.is_none())
    }

    fn written_in<'a>(
        &self,
        db: &'a dyn Db,
        files: &'a [SourceFile],
    ) -> impl Iterator<Item = &'a Option<Candidate>> + use<'a> {
        let class = self.class;
        files.iter().flat_map(move |&file| declared_instances(db, file, class))
    }

    /// The instances that are found through a type. No two have the same head.
    fn of_type(&self, db: &dyn Db, key: Key) -> SmallVec<[Candidate; 1]> {
        let Some(TypeConstructor::Declared(ty)) = key else { return SmallVec::new() };
        let distant = self.written_in(db, self.sources.distant_for(db, key)).flatten();
        let mut found: SmallVec<[Candidate; 1]> =
            distant.filter(|it| it.key(db) == key).cloned().collect();
        if derived_classes(db, ty).value.iter().any(|it| it.0 == self.class) {
            let head = smallvec![type_definition(db, ty).value.ty];
            found.push(Candidate { instance: Instance::Derived(ty, self.class), head });
        }
        if found.len() > 1 {
            found.sort_by_key(|it| it.instance.file(db) != ty.file(db));
            found = found.into_iter().unique_by(|it| canonical(db, &it.head)).collect();
        }
        found
    }

    fn add(&mut self, db: &dyn Db, file: SourceFile, candidate: &Candidate) {
        let (key, home) = (candidate.key(db), candidate.instance.file(db));
        let mut others = self.of_type(db, key).into_iter();
        if let Some(twin) = others.find(|it| canonical(db, &it.head) == candidate.head) {
            let goes_first = match twin.instance {
                Instance::Derived(ty, _) => ty.file(db) == home,
                Instance::Written(_) => home != file,
            };
            if !goes_first {
                self.repeated.insert(candidate.instance, twin.instance);
                return;
            }
            self.repeated.insert(twin.instance, candidate.instance);
        }
        self.by_key.entry(key).or_default().push(self.near.len());
        self.near.push(candidate.clone());
    }
}

/// Few are kept, since each module has its own copy of what it imports.
#[salsa::tracked(lru = 64)]
pub(super) fn visible_instances(db: &dyn Db, file: SourceFile, class: ClassId) -> ClassInstances {
    let sources = instance_sources(db, file);
    let (near, by_key, repeated, has_head_in_error) = Default::default();
    let mut instances = ClassInstances {
        class,
        sources: sources.clone(),
        near,
        by_key,
        repeated,
        has_head_in_error,
    };
    let mut heads = FxHashMap::default();
    for candidate in instances.written_in(db, &sources.near) {
        let Some(candidate) = candidate else {
            instances.has_head_in_error = true;
            continue;
        };
        match *heads.entry(&candidate.head).or_insert(candidate.instance) {
            first if first == candidate.instance => instances.add(db, file, candidate),
            first => _ = instances.repeated.insert(candidate.instance, first),
        }
    }
    instances
}

/// The instances of `class` that `file` writes, with `None` for a head in error.
#[salsa::tracked(returns(deref))]
fn declared_instances(db: &dyn Db, file: SourceFile, class: ClassId) -> Vec<Option<Candidate>> {
    let candidate = |instance| {
        let head = canonical(db, &instance_signature(db, instance)?.head.arguments);
        Some(Candidate { instance, head })
    };
    let of_class = written_instances(db, file).iter().filter(|(own, _)| *own == class);
    of_class.map(|&(_, id)| candidate(Instance::Written(id))).collect()
}

/// Renames the variables in order, so that heads that mean the same are equal.
fn canonical(db: &dyn Db, types: &[Type]) -> Head {
    let variables = variables(db, types.iter().copied()).into_iter();
    let renaming = variables.enumerate().map(|(index, it)| (it, letter(db, index))).collect();
    types.iter().map(|it| it.substitute(db, &renaming)).collect()
}
