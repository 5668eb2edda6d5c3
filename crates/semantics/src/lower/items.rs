//! Signatures, and the declarations of types, classes and instances.

use std::mem::take;

use haldi_syntax::{AstNode, ast};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Lowered, Resolver, case_mode::NameKind, type_expr::Variables};
use crate::{
    ClassId, Code, Constructor, ConstructorId, Container, Db, Definition, Diagnostic, FieldId,
    FunctionId, InstanceId, MethodId, Name, Owner, Role, SourceFile, TypeId, Value,
    declarations::rules_in,
    diagnostics::suggest_nearest,
    hir::{
        ClassData, Constraint, ConstructorData, ConstructorShape, DefaultTypes, FieldData,
        FunctionalDependency, InstanceData, MethodData, QualifiedType, Signature, TypeData,
        TypeDefinition, TypeExpr,
    },
    outline::outline,
    scope::{Level, Lookup},
    source_map::Extent,
};

#[salsa::tracked(lru = 4096)]
pub(super) fn lower_signature(db: &dyn Db, function: FunctionId) -> Lowered<Option<Signature>> {
    let mut resolver = Resolver::new(db, Owner::Signature(function));
    let signature = resolver.declaration::<ast::Signature>().map(|written| {
        if let Some(name) = written.names().find(|name| name.text() == *function.name(db)) {
            resolver.positions.own.name = resolver.name_range(&name);
            resolver.record(&name, Definition::Value(Value::Function(function)), Role::Declaration);
            resolver.check_case(&name, NameKind::Function, "function");
        }
        let range = resolver.range(&written);
        let mut ty = resolver.qualified_type(written.qualified_type(), range);
        if resolver.syntax().is_broken {
            ty = QualifiedType {
                context: Vec::new(),
                ty: resolver.alloc_type(TypeExpr::Missing, range),
            };
        }
        Signature { types: take(&mut resolver.types), ty }
    });
    resolver.finish(signature)
}

#[salsa::tracked]
pub(super) fn lower_type(db: &dyn Db, ty: TypeId) -> Lowered<TypeData> {
    let mut resolver = Resolver::new(db, Owner::Type(ty));
    let declaration = resolver.declaration::<ast::Decl>();
    let mut names =
        declaration.iter().flat_map(|it| it.syntax().children()).filter_map(ast::Name::cast);
    resolver.define(names.next(), Definition::Type(ty));
    let parameters = match declaration {
        // Its parameters only give its arity.
        Some(ast::Decl::ExternalDataDecl(_)) => names.map(|name| name.text()).collect(),
        _ => resolver.parameters(names),
    };

    let (definition, deriving) = match &declaration {
        Some(ast::Decl::DataDecl(it)) => {
            (TypeDefinition::Data(resolver.constructors(ty, it.constructors())), it.deriving())
        }
        Some(ast::Decl::NewtypeDecl(it)) => match &*resolver.constructors(ty, it.constructor()) {
            [only] if only.fields.len() == 1 => {
                (TypeDefinition::Newtype(only.clone()), it.deriving())
            }
            malformed => (TypeDefinition::Data(malformed.to_vec()), it.deriving()),
        },
        Some(ast::Decl::TypeAliasDecl(it)) => {
            let range = resolver.range(it);
            let mut expansion = resolver.required_type(it.ty(), range, Variables::Declared);
            if resolver.syntax().is_broken {
                expansion = resolver.alloc_type(TypeExpr::Missing, range);
            }
            (TypeDefinition::Synonym(expansion), None)
        }
        _ => (TypeDefinition::External, None),
    };
    let deriving = deriving.into_iter().flat_map(|clause| clause.classes());
    let deriving = deriving
        .map(|it| {
            resolver.constraint(Some(it.clone()), None, resolver.range(&it), Variables::Declared)
        })
        .collect();
    let types = take(&mut resolver.types);
    resolver.finish(TypeData { types, parameters, definition, deriving })
}

#[salsa::tracked]
pub(super) fn lower_class(db: &dyn Db, class: ClassId) -> Lowered<ClassData> {
    let mut resolver = Resolver::new(db, Owner::Class(class));
    let Some(written) = resolver.declaration::<ast::ClassDecl>() else {
        return resolver.finish(ClassData::default());
    };
    resolver.define(written.name(), Definition::Class(class));
    let parameters = resolver.parameters(written.params());
    let superclasses = resolver.context(written.context(), Variables::Declared);
    let dependencies =
        written.fun_deps().filter_map(|it| resolver.dependency(&it, &parameters)).collect();

    let defaults = resolver.implementations(Container::Class(class), class, written.where_clause());
    let defaults: FxHashMap<_, _> = defaults.into_iter().collect();
    let mut methods = Vec::new();
    for member in written.where_clause().iter().flat_map(ast::WhereClause::decls) {
        let ast::Decl::Signature(member) = member else { continue };
        let signature = resolver.qualified_type(member.qualified_type(), resolver.range(&member));
        for name in member.names() {
            let id = MethodId::new(db, class, name.text());
            if resolver.define_member(&name, Value::Method(id), &member) {
                let default = defaults.get(&id).copied();
                methods.push(MethodData { id, signature: signature.clone(), default });
            }
        }
    }
    let types = take(&mut resolver.types);
    resolver.finish(ClassData { types, parameters, superclasses, dependencies, methods })
}

#[salsa::tracked]
pub(super) fn lower_instance(db: &dyn Db, instance: InstanceId) -> Lowered<InstanceData> {
    let mut resolver = Resolver::new(db, Owner::Instance(instance));
    let Some(written) = resolver.declaration::<ast::InstanceDecl>() else {
        let mut types = take(&mut resolver.types);
        let head = types.constraints.alloc(Constraint { class: None, arguments: Vec::new() });
        return resolver.finish(InstanceData {
            types,
            context: Vec::new(),
            head,
            methods: Vec::new(),
        });
    };
    let class = written.class().map_or(resolver.range(&written), |it| resolver.range(&it));
    let range = written.types().fold(class, |range, ty| range.cover(resolver.range(&ty)));
    resolver.positions.own.name = range;
    let head = resolver.constraint(written.class(), written.types(), range, Variables::Implicit);
    let context = resolver.context(written.context(), Variables::Implicit);
    let methods = resolver.types[head].class.map_or(Vec::new(), |class| {
        resolver.implementations(Container::Instance(instance), class, written.where_clause())
    });
    let types = take(&mut resolver.types);
    resolver.finish(InstanceData { types, context, head, methods })
}

#[salsa::tracked]
pub(super) fn lower_defaults(db: &dyn Db, file: SourceFile) -> Lowered<Option<DefaultTypes>> {
    let mut resolver = Resolver::new(db, Owner::Defaults(file));
    let defaults = resolver.declaration::<ast::DefaultDecl>().map(|written| {
        let candidates = resolver.type_list(written.types(), Variables::Declared);
        DefaultTypes { types: take(&mut resolver.types), candidates }
    });
    resolver.finish(defaults)
}

impl Resolver<'_> {
    /// Takes the name of the owner, which is a type or a class.
    fn define(&mut self, name: Option<ast::Name>, definition: Definition) {
        let Some(name) = name else { return };
        self.positions.own.name = self.name_range(&name);
        self.record(&name, definition, Role::Definition);
        // An external type has the name that its implementation gives it.
        if name.syntax().parent().and_then(ast::ExternalDataDecl::cast).is_none() {
            self.check_case(&name, NameKind::Constructor, definition.noun());
        }
    }

    /// Whether this is the member's first declaration.
    fn define_member(
        &mut self,
        name: &ast::Name,
        member: Value,
        declaration: &impl AstNode<Language = haldi_syntax::Curry>,
    ) -> bool {
        let definition = Definition::Value(member);
        self.record(name, definition, Role::Definition);
        if self.positions.members.contains_key(&definition) {
            return false;
        }
        let extent = Extent { name: self.name_range(name), whole: self.range(declaration) };
        self.positions.members.insert(definition, extent);
        let is_constructor = matches!(member, Value::Constructor(_));
        let kind = if is_constructor { NameKind::Constructor } else { NameKind::Function };
        self.check_case(name, kind, definition.noun());
        true
    }

    fn constructors(
        &mut self,
        ty: TypeId,
        written: impl IntoIterator<Item = ast::Constructor>,
    ) -> Vec<ConstructorData> {
        written.into_iter().filter_map(|it| self.constructor(ty, &it)).collect()
    }

    fn constructor(&mut self, ty: TypeId, written: &ast::Constructor) -> Option<ConstructorData> {
        let name = written.name()?;
        let id = ConstructorId::new(self.db, ty, name.text());
        let is_first =
            self.define_member(&name, Value::Constructor(Constructor::Declared(id)), written);
        let types = written.syntax().children().filter_map(ast::Type::cast);
        let unlabelled = self.type_list(types, Variables::Declared);
        let unlabelled = unlabelled.into_iter().map(|ty| FieldData { label: None, ty }).collect();
        let (shape, fields) = match written {
            ast::Constructor::PrefixConstructor(_) => (ConstructorShape::Prefix, unlabelled),
            ast::Constructor::InfixConstructor(_) => (ConstructorShape::Infix, unlabelled),
            ast::Constructor::RecordConstructor(it) => {
                (ConstructorShape::Record, self.fields(ty, it))
            }
        };
        is_first.then_some(ConstructorData { id, shape, fields })
    }

    fn fields(&mut self, parent: TypeId, record: &ast::RecordConstructor) -> Vec<FieldData> {
        let mut seen = FxHashMap::default();
        let mut fields = Vec::new();
        for declaration in record.fields() {
            let ty =
                self.required_type(declaration.ty(), self.range(&declaration), Variables::Declared);
            for name in declaration.names() {
                let label = FieldId::new(self.db, parent, name.text());
                self.define_member(&name, Value::Field(label), &declaration);
                let is_new = self.check_field_is_new(&name, label, &mut seen);
                fields.push(FieldData { label: is_new.then_some(label), ty });
            }
        }
        fields
    }

    fn dependency(
        &mut self,
        written: &ast::FunDep,
        parameters: &[Name],
    ) -> Option<FunctionalDependency> {
        let mut index = |name: ast::Name| {
            if self.use_type_variable(&name).is_none() {
                let message = format!("`{}` is not a parameter of the class", name.text());
                self.error(Code::UnboundTypeVariable, self.range(&name), message);
            }
            parameters.iter().position(|parameter| *parameter == name.text())
        };
        let determining = written.determining().map(&mut index).collect::<Option<_>>();
        let determined = written.determined().map(&mut index).collect::<Option<_>>();
        Some(FunctionalDependency { determining: determining?, determined: determined? })
    }

    /// Pairs the functions in the body of a class or an instance with the methods of `class`.
    fn implementations(
        &mut self,
        container: Container,
        class: ClassId,
        members: Option<ast::WhereClause>,
    ) -> Vec<(MethodId, FunctionId)> {
        let db = self.db;
        let declared = &outline(db, class.file(db)).members;
        let Some(methods) = declared.get(&Definition::Class(class)) else { return Vec::new() };
        let mut implementations = Vec::new();
        for (name, _) in rules_in(members).unique_by(|(name, _)| name.text()) {
            let text = name.text();
            if let Some(&method @ Definition::Value(Value::Method(id))) = methods.get(&text) {
                self.check_method_is_visible(&name, method, class);
                implementations.push((id, FunctionId::new(db, container, text)));
            } else if self.scope.lookup(Level::Value, None, &text) != Lookup::NotFound
                || !outline(db, class.file(db)).names.is_incomplete
            {
                let message = format!("`{text}` is not a method of `{}`", class.name(db));
                let error = Diagnostic::new(Code::UnknownMethod, self.name_range(&name), message);
                self.report(suggest_nearest(error, &text, methods.keys().map(Name::as_str)));
            }
        }
        implementations
    }

    /// The imports must give an imported method under its plain name, and nothing else under it.
    fn check_method_is_visible(&mut self, name: &ast::Name, method: Definition, class: ClassId) {
        let (db, text) = (self.db, name.text());
        if class.file(db) == self.owner.file(db) {
            return;
        }
        let problem = match Lookup::among(self.scope.imported(Level::Value, None, &text)) {
            Lookup::Found(found) if found == method => return,
            Lookup::Ambiguous(all) if all.contains(&method) => "is imported with several meanings",
            _ => "is not imported under its plain name",
        };
        let message = format!("the method `{text}` of `{}` {problem}", class.name(db));
        let note = "An instance can define only the methods that are in scope without a qualifier.";
        let error = Diagnostic::new(Code::UnknownMethod, self.name_range(name), message);
        self.report(error.with_note(note));
    }
}
