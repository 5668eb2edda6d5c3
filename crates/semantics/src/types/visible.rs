//! Which instances a module sees.
//!
//! Written instances can be in any module that imports lead to, so they are gathered in a table.
//! A derived one is found through its type, and modules whose types are never met stay unread.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{
    Instance, Type, declarations::type_definition, derive::derived_classes, export::letter,
    instance_signature, instances::written_instances, ty::variables,
};
use crate::{ClassId, Db, FxIndexSet, SourceFile, TypeConstructor, prelude, transitive_imports};

type Head = SmallVec<[Type; 2]>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Candidate {
    pub(super) instance: Instance,
    pub(super) head: Head,
}

/// The instances of one class that one module sees.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct ClassInstances {
    class: ClassId,
    /// Those of imported modules come first. No two have the same head.
    pub(super) written: Vec<Candidate>,
    /// Indices into `written`, by the constructor at the head of the first type.
    by_constructor: FxHashMap<Option<TypeConstructor>, SmallVec<[usize; 2]>>,
    /// The instances that do not count, each with an earlier one that has the same head.
    pub(super) repeated: FxHashMap<Instance, Instance>,
    /// Whether the head of some instance is in error, so that it might be for any type.
    pub(super) is_incomplete: bool,
}

impl ClassInstances {
    /// The instances that could be for a first type with this constructor, or with any.
    pub(super) fn for_constructor(
        &self,
        db: &dyn Db,
        constructor: Option<TypeConstructor>,
    ) -> Vec<Candidate> {
        if constructor.is_none() {
            return self.written.clone();
        }
        self.indexed(db, constructor).chain(self.indexed(db, None)).collect()
    }

    /// The instances whose first type has exactly this constructor, or has none.
    pub(super) fn indexed(
        &self,
        db: &dyn Db,
        key: Option<TypeConstructor>,
    ) -> impl Iterator<Item = Candidate> {
        let written = self.by_constructor.get(&key).into_iter().flatten();
        let derived = self.derived(db, key).filter(|it| !self.repeated.contains_key(&it.instance));
        written.map(|&index| self.written[index].clone()).chain(derived)
    }

    fn derived(&self, db: &dyn Db, key: Option<TypeConstructor>) -> Option<Candidate> {
        let Some(TypeConstructor::Declared(ty)) = key else { return None };
        let is_derived = derived_classes(db, ty).value.iter().any(|it| it.0 == self.class);
        is_derived.then(|| Candidate {
            instance: Instance::Derived(ty, self.class),
            head: smallvec![type_definition(db, ty).value.ty],
        })
    }

    fn add(&mut self, db: &dyn Db, candidate: &Candidate) {
        let key = candidate.head.first().and_then(|ty| ty.constructor(db));
        let twin = self.derived(db, key).filter(|it| canonical(db, &it.head) == candidate.head);
        if let Some(Candidate { instance: derived, .. }) = twin {
            // An imported instance is the earlier one, and within a module the written one.
            if derived.file(db) != candidate.instance.file(db) {
                self.repeated.insert(candidate.instance, derived);
                return;
            }
            self.repeated.insert(derived, candidate.instance);
        }
        self.by_constructor.entry(key).or_default().push(self.written.len());
        self.written.push(candidate.clone());
    }
}

/// Few are kept, since each module has its own copy of all that it imports.
#[salsa::tracked(lru = 64)]
pub(super) fn visible_instances(db: &dyn Db, file: SourceFile, class: ClassId) -> ClassInstances {
    let (written, by_constructor, repeated, is_incomplete) = Default::default();
    let mut instances = ClassInstances { class, written, by_constructor, repeated, is_incomplete };
    let mut heads = FxHashMap::default();
    let files = files_with_instances(db, file).iter();
    for candidate in files.flat_map(|&file| declared_instances(db, file, class)) {
        let Some(candidate) = candidate else {
            instances.is_incomplete = true;
            continue;
        };
        match *heads.entry(&candidate.head).or_insert(candidate.instance) {
            first if first == candidate.instance => instances.add(db, candidate),
            first => _ = instances.repeated.insert(candidate.instance, first),
        }
    }
    instances
}

/// Of those that the file sees, with itself last.
#[salsa::tracked(returns(deref))]
fn files_with_instances(db: &dyn Db, file: SourceFile) -> Vec<SourceFile> {
    let imported = transitive_imports(db, file).iter().copied();
    let files: FxIndexSet<_> =
        prelude(db, file).into_iter().chain(imported).chain([file]).collect();
    files.into_iter().filter(|&file| !written_instances(db, file).is_empty()).collect()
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
