//! The values of a type, read off its instance of `Data`.

use haldi_core::{ConId, FieldType, KnownConstructor, Layout};
use haldi_semantics::{
    self as sema, TypeConstructor,
    types::{self, Evidence, EvidenceKind, Instance},
};

use crate::{
    linker::{ConKey, Linker},
    with_stack,
};

impl Linker<'_> {
    pub(crate) fn layout(&mut self, dictionary: ConId) -> Option<Layout> {
        let (db, instance) = (self.db, self.instance_of(dictionary)?);
        let ty = *types::instance_signature(db, instance)?.head.arguments.first()?;
        let variants = match (instance, ty.constructor(db)?) {
            _ if ty.is_int(db) => return Some(Layout::Int),
            _ if ty.is_float(db) => return Some(Layout::Float),
            _ if ty.is_from_prelude(db, "Char") => return Some(Layout::Char),
            (Instance::Derived(ty, _), _) => (sema::type_data(db, ty).constructors().iter())
                .zip(&types::instance_evidence(db, instance).fields)
                .map(|(data, fields)| {
                    (self.declared_constructor(data.id), self.field_types(fields))
                })
                .collect(),
            (_, TypeConstructor::List) => {
                let item = FieldType::Context(0);
                let fields = vec![item.clone(), FieldType::Instance(dictionary, vec![item])];
                vec![
                    (self.known_constructor(KnownConstructor::Nil), Vec::new()),
                    (self.known_constructor(KnownConstructor::Cons), fields),
                ]
            }
            (_, TypeConstructor::Tuple(size)) => {
                let fields = (0..size).map(FieldType::Context).collect();
                vec![(self.known_constructor(KnownConstructor::Tuple(size)), fields)]
            }
            _ => return None,
        };
        Some(Layout::Constructors(variants))
    }

    fn field_types(&mut self, evidence: &[Evidence]) -> Vec<FieldType> {
        let field_type = |evidence: &Evidence| match evidence.kind(self.db) {
            EvidenceKind::Parameter(id) => FieldType::Context(id.0),
            EvidenceKind::Instance(instance, context) => FieldType::Instance(
                self.constructor_id(ConKey::Dictionary(*instance)),
                with_stack(|| self.field_types(context)),
            ),
            EvidenceKind::Superclass { .. } | EvidenceKind::Error => FieldType::Unknown,
        };
        evidence.iter().map(field_type).collect()
    }
}
