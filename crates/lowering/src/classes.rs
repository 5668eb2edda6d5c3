//! Dictionary passing.
//!
//! A dictionary names its instance and holds the dictionaries of the instance's context. The slots
//! of a class are its superclasses and then its methods, each in the order of their declaration.

use haldi_core::{
    Body, ConId, Constructor, ConstructorKind, Expr, FunId, Function, QualifiedName, Rule, VarId,
};
use haldi_semantics::{
    self as sema, ClassId, Db, FunctionId, MethodId, Value,
    hir::{self, MethodData},
    types::{self, DictionaryId, Evidence, EvidenceKind, Instance},
};

use crate::{
    build::{apply, binders, broken, rule, string, uses},
    derive::{Deriving, Recipe, Variant},
    lift::Heading,
    linker::{ConKey, FunKey, Linker},
    unit::Unit,
    with_stack,
};

/// How many slots the class declares.
pub(crate) fn slot_count(db: &dyn Db, class: ClassId) -> u32 {
    (types::superclasses(db, class).len() + sema::class_data(db, class).methods.len()) as u32
}

/// The method in a slot, if it holds one.
fn method_in(db: &dyn Db, class: ClassId, slot: u32) -> Option<&MethodData> {
    let index = (slot as usize).checked_sub(types::superclasses(db, class).len())?;
    sema::class_data(db, class).methods.get(index)
}

fn slot_name(db: &dyn Db, class: ClassId, slot: u32) -> sema::Name {
    match (types::superclasses(db, class).get(slot as usize), method_in(db, class, slot)) {
        (Some(superclass), _) => superclass.class.name(db).clone(),
        (_, Some(method)) => method.id.name(db).clone(),
        (None, None) => "<structural>".into(),
    }
}

fn signature(db: &dyn Db, instance: Instance) -> &types::InstanceSignature {
    types::instance_signature(db, instance).expect("evidence names only sound instances")
}

/// Where the code for a slot of an instance comes from.
enum Implementation {
    Superclass,
    Written(FunctionId),
    Derived(sema::TypeId, Recipe),
    Default(FunctionId),
    Missing,
    /// The extra slot of `Eq`: see [`crate::structural`].
    Structural,
}

fn implementation(db: &dyn Db, instance: Instance, slot: u32) -> Implementation {
    let class = signature(db, instance).head.class;
    let Some(method) = method_in(db, class, slot) else {
        let is_declared = slot < slot_count(db, class);
        return if is_declared { Implementation::Superclass } else { Implementation::Structural };
    };
    let own = match instance {
        Instance::Written(id) => (sema::instance_data(db, id).methods.iter())
            .find(|(implemented, _)| *implemented == method.id)
            .map(|&(_, function)| Implementation::Written(function)),
        Instance::Derived(ty, _) => {
            Recipe::of(method.id.name(db)).map(|recipe| Implementation::Derived(ty, recipe))
        }
    };
    own.or(method.default.map(Implementation::Default)).unwrap_or(Implementation::Missing)
}

impl Linker<'_> {
    pub(crate) fn member(&mut self, instance: Instance, slot: u32) -> FunId {
        self.function_id(match implementation(self.db, instance, slot) {
            Implementation::Written(function) => function.into(),
            _ => FunKey::Member(instance, slot),
        })
    }

    pub(crate) fn slot_selector(&self, class: ClassId, slot: u32) -> Function {
        let db = self.db;
        let name = self.qualified(class.file(db), &slot_name(db, class, slot));
        let fixity =
            method_in(db, class, slot).and_then(|it| sema::fixity(db, Value::Method(it.id)));
        Heading { fixity, ..Heading::generated(name, 1) }.with_body(
            0,
            Vec::new(),
            Body::Member(slot),
        )
    }

    pub(crate) fn dictionary_constructor(&self, id: ConId, instance: Instance) -> Constructor {
        let signature = signature(self.db, instance);
        Constructor {
            name: self.in_module_of(instance, signature.head.display(self.db).to_string().into()),
            arity: signature.context.len() as u32,
            kind: ConstructorKind::Dictionary,
            family: [id].into(),
            fixity: None,
        }
    }

    fn in_module_of(&self, instance: Instance, name: sema::Name) -> QualifiedName {
        let file = match instance {
            Instance::Written(id) => id.file(self.db),
            Instance::Derived(ty, _) => ty.file(self.db),
        };
        self.qualified(file, &name)
    }
}

impl<'l> Unit<'l> {
    /// The dictionary that `evidence` describes, given the variable of each dictionary parameter.
    pub(crate) fn dictionary(
        &mut self,
        evidence: Evidence,
        parameter: &dyn Fn(DictionaryId) -> Option<VarId>,
    ) -> Expr {
        with_stack(|| match evidence.kind(self.linker.db) {
            EvidenceKind::Parameter(id) => parameter(*id).map_or_else(broken, Expr::Var),
            EvidenceKind::Superclass { of, class, index } => {
                let subclass = self.dictionary(*of, parameter);
                self.select(*class, *index, subclass)
            }
            EvidenceKind::Instance(instance, context) => {
                let context = context.iter().map(|&it| self.dictionary(it, parameter)).collect();
                Expr::Construct(self.linker.constructor_id(ConKey::Dictionary(*instance)), context)
            }
            EvidenceKind::Error => broken(),
        })
    }

    pub(crate) fn method(&mut self, method: MethodId, dictionary: Expr) -> Expr {
        let db = self.linker.db;
        let class = method.class(db);
        match sema::class_data(db, class).methods.iter().position(|it| it.id == method) {
            Some(index) => self.select(
                class,
                (types::superclasses(db, class).len() + index) as u32,
                dictionary,
            ),
            None => broken(),
        }
    }

    /// The `Eq` dictionary inside one of `Ord`.
    pub(crate) fn superclass_of_ord(&mut self, dictionary: Expr) -> Expr {
        match self.linker.prelude_value("<=") {
            Some(Value::Method(method)) => self.select(method.class(self.linker.db), 0, dictionary),
            _ => broken(),
        }
    }

    /// A slot of a dictionary, called directly where the instance is known.
    pub(crate) fn select(&mut self, class: ClassId, slot: u32, dictionary: Expr) -> Expr {
        match dictionary {
            Expr::Construct(id, context) if let Some(instance) = self.linker.instance_of(id) => {
                Expr::Call(self.linker.member(instance, slot), context)
            }
            _ => Expr::Call(self.linker.function_id(FunKey::Slot(class, slot)), vec![dictionary]),
        }
    }

    pub(crate) fn unwritten_member(
        linker: Linker<'l>,
        id: FunId,
        instance: Instance,
        slot: u32,
    ) -> Vec<(FunId, Function)> {
        let signature = signature(linker.db, instance);
        let name = linker.in_module_of(instance, slot_name(linker.db, signature.head.class, slot));
        let mut unit = Unit::new(linker, id, Heading::generated(name, signature.context.len()));
        let context = unit.temporaries(signature.context.len());
        let mut rules = unit.member_rules(instance, slot, &context);
        for rule in &mut rules {
            rule.patterns.splice(0..0, binders(&context));
        }
        unit.finish(rules)
    }

    fn member_rules(&mut self, instance: Instance, slot: u32, context: &[VarId]) -> Vec<Rule> {
        let db = self.linker.db;
        let parameter = |id: DictionaryId| context.get(id.0 as usize).copied();
        let own = self.linker.constructor_id(ConKey::Dictionary(instance));
        let dictionary = Expr::Construct(own, uses(context));
        match implementation(db, instance, slot) {
            Implementation::Superclass => {
                let evidence =
                    types::instance_evidence(db, instance).superclasses.get(slot as usize);
                let body = evidence.map_or_else(broken, |&it| self.dictionary(it, &parameter));
                vec![rule(Vec::new(), body)]
            }
            Implementation::Derived(ty, recipe) => {
                let constructors = sema::type_data(db, ty).constructors().iter();
                let variants: Vec<Variant> = constructors
                    .zip(&types::instance_evidence(db, instance).fields)
                    .map(|(data, fields)| self.variant(data, fields, &parameter))
                    .collect();
                recipe.rules(Deriving { unit: self, dictionary, variants: &variants })
            }
            Implementation::Default(function) | Implementation::Written(function) => {
                // Taking all of its arguments at once saves building a partial application.
                let default = self.linker.function_id(function.into());
                let arity = match &self.linker.function(default).body {
                    Body::Rules(rules) => rules[0].patterns.len(),
                    Body::Member(_) | Body::External => 0,
                };
                let arguments = self.temporaries(arity.saturating_sub(1));
                let body = apply(Expr::Call(default, vec![dictionary]), uses(&arguments));
                vec![rule(binders(&arguments), body)]
            }
            Implementation::Structural => {
                let is_candidate = self.linker.are_structural(vec![instance]);
                let body = if is_candidate {
                    self.all_structural(uses(context))
                } else {
                    self.bool(false)
                };
                vec![rule(Vec::new(), body)]
            }
            Implementation::Missing => {
                let head = signature(db, instance).head.display(db);
                let message = format!("the instance `{head}` does not define `{}`", self.name());
                vec![rule(Vec::new(), self.prelude("error", [string(&message)]))]
            }
        }
    }

    fn variant(
        &mut self,
        data: &hir::ConstructorData,
        fields: &[Evidence],
        parameter: &dyn Fn(DictionaryId) -> Option<VarId>,
    ) -> Variant {
        let id = self.linker.declared_constructor(data.id);
        let dictionaries = fields.iter().map(|&it| self.dictionary(it, parameter)).collect();
        Variant { id, constructor: self.linker.constructor(id), dictionaries }
    }
}
