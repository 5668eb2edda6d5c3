//! One pass over the top-level declarations, which looks inside none of their bodies.

use std::sync::Arc;

use haldi_syntax::{AstNode, SyntaxNode, ast};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Collected, Damage, Outline, Source, functions::Functions};
use crate::{
    ClassId, Code, Constructor, ConstructorId, Container, Db, Definition, Diagnostic, FieldId,
    FunctionId, FxIndexMap, InstanceId, MethodId, Name, Namespace, Owner, Role, SourceFile, TypeId,
    Value, declarations, parse, resolved::Remarks, scope::Level,
};

#[salsa::tracked(no_eq, lru = 64)]
pub(crate) fn collect(db: &dyn Db, file: SourceFile) -> Collected {
    let parse = parse(db, file);
    let tree = parse.tree();
    let mut collector = Collector {
        db,
        file,
        outline: Outline::default(),
        names: Namespace::default(),
        declared_at: FxHashMap::default(),
        instance_heads: FxHashMap::default(),
        sources: FxIndexMap::default(),
        damage: Damage::assess(parse),
        remarks: Remarks::default(),
        remembered_at: FxIndexMap::default(),
    };

    let mut functions = Functions::default();
    let mut fixities = Vec::new();
    for declaration in tree.decls() {
        functions.add(&declaration, &mut collector.remarks);
        match declaration {
            ast::Decl::FixityDecl(it) => fixities.push(it),
            _ => collector.type_level(&declaration),
        }
    }
    collector.functions(functions, tree.syntax());
    collector.fixities(&fixities);
    collector.remembered_functions();

    let Collector { mut outline, mut names, sources, damage, remarks, remembered_at, .. } =
        collector;
    names.is_incomplete = damage.may_hide_declarations;
    outline.names = Arc::new(names);
    Collected { outline: Arc::new(outline), sources, damage, remarks, remembered_at }
}

pub(super) struct Collector<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: SourceFile,
    pub(super) outline: Outline,
    pub(super) names: Namespace,
    declared_at: FxHashMap<Definition, TextRange>,
    instance_heads: FxHashMap<Name, u32>,
    pub(super) sources: FxIndexMap<Owner, Source>,
    pub(super) damage: Damage,
    pub(super) remarks: Remarks,
    pub(super) remembered_at: FxIndexMap<FunctionId, TextRange>,
}

impl Collector<'_> {
    fn type_level(&mut self, declaration: &ast::Decl) {
        let node = declaration.syntax();
        match declaration {
            ast::Decl::DataDecl(it) => self.data(node, it.name(), it.constructors()),
            ast::Decl::NewtypeDecl(it) => self.data(node, it.name(), it.constructor()),
            ast::Decl::ExternalDataDecl(it) => self.data(node, it.name(), None),
            ast::Decl::TypeAliasDecl(it) => _ = self.declare_type(node, it.name()),
            ast::Decl::ClassDecl(it) => self.class(it),
            ast::Decl::InstanceDecl(it) => self.instance(it),
            ast::Decl::DefaultDecl(_) => self.defaults(node),
            _ => {}
        }
    }

    fn declare_type(&mut self, node: &SyntaxNode, name: Option<ast::Name>) -> Option<TypeId> {
        let name = name?;
        let ty = TypeId::new(self.db, self.file, name.text());
        if !self.declare(&name, Definition::Type(ty)) {
            self.damage.lose_names_in(node);
            return None;
        }
        self.outline.items.types.push(ty);
        self.add_source(Owner::Type(ty), node);
        Some(ty)
    }

    fn data(
        &mut self,
        node: &SyntaxNode,
        name: Option<ast::Name>,
        constructors: impl IntoIterator<Item = ast::Constructor>,
    ) {
        let Some(ty) = self.declare_type(node, name) else { return };
        let mut members = FxIndexMap::default();
        for constructor in constructors {
            let Some(name) = constructor.name() else { continue };
            let id = Constructor::Declared(ConstructorId::new(self.db, ty, name.text()));
            self.declare_member(&name, Value::Constructor(id), &mut members);

            let ast::Constructor::RecordConstructor(record) = constructor else { continue };
            for label in record.fields().flat_map(|field| field.names()) {
                let field = Value::Field(FieldId::new(self.db, ty, label.text()));
                // The constructors of one type may share a field.
                if members.get(&label.text()) != Some(&Definition::Value(field)) {
                    self.declare_member(&label, field, &mut members);
                }
            }
        }
        self.outline.members.insert(Definition::Type(ty), members);
    }

    fn class(&mut self, declaration: &ast::ClassDecl) {
        let Some(name) = declaration.name() else { return };
        let class = ClassId::new(self.db, self.file, name.text());
        if !self.declare(&name, Definition::Class(class)) {
            return self.damage.lose_names_in(declaration.syntax());
        }
        self.outline.items.classes.push(class);
        self.add_source(Owner::Class(class), declaration.syntax());

        let mut members = FxIndexMap::default();
        for member in declaration.where_clause().iter().flat_map(ast::WhereClause::decls) {
            let ast::Decl::Signature(signature) = member else { continue };
            for name in signature.names() {
                let method = Value::Method(MethodId::new(self.db, class, name.text()));
                self.declare_member(&name, method, &mut members);
            }
        }
        self.outline.members.insert(Definition::Class(class), members);
        self.implementations(Container::Class(class), declaration.where_clause());
    }

    fn instance(&mut self, declaration: &ast::InstanceDecl) {
        let Some(class) = declaration.class() else { return };
        let types = declaration.types().map(|ty| format!(" {}", ty.syntax())).join("");
        let head = Name::from(format!("{}{types}", class.syntax()).split_whitespace().join(" "));
        let repeat = self.instance_heads.entry(head.clone()).and_modify(|it| *it += 1).or_default();
        let instance = InstanceId::new(self.db, self.file, head, *repeat);
        self.outline.items.instances.push(instance);
        self.add_source(Owner::Instance(instance), declaration.syntax());
        self.implementations(Container::Instance(instance), declaration.where_clause());
    }

    fn implementations(&mut self, container: Container, members: Option<ast::WhereClause>) {
        for (name, rule) in declarations::rules_in(members) {
            let function = FunctionId::new(self.db, container, name.text());
            self.add_source(function.into(), rule.syntax());
        }
    }

    fn defaults(&mut self, node: &SyntaxNode) {
        let owner = Owner::Defaults(self.file);
        let Some(first) = self.sources.get(&owner) else { return self.add_source(owner, node) };
        let message = "a module can have only one `default` declaration";
        let error = Diagnostic::new(Code::DuplicateDefinition, node.text_range(), message);
        self.remarks.report(error.with_label(first.pieces[0].range, "the first one"));
    }

    fn fixities(&mut self, declarations: &[ast::FixityDecl]) {
        let names = &self.names;
        let lookup = |name: &str| names.value(name);
        let lost = &self.damage.lost_names;
        let is_lost = |name: &str| lost.contains(name);
        for (value, fixity, range) in
            declarations::fixities(declarations, lookup, is_lost, &mut self.remarks)
        {
            self.outline.fixities.insert(value, fixity);
            self.remarks.record(range, Definition::Value(value), Role::Declaration);
        }
    }

    fn declare_member(
        &mut self,
        name: &ast::Name,
        member: Value,
        members: &mut FxIndexMap<Name, Definition>,
    ) {
        if self.declare(name, Definition::Value(member)) {
            members.insert(name.text(), Definition::Value(member));
        }
    }

    /// Whether the name was still free.
    pub(super) fn declare(&mut self, name: &ast::Name, definition: Definition) -> bool {
        let (text, range) = (name.text(), name.unqualified_range());
        let Some(earlier) = self.names.get(Level::of(definition), &text) else {
            self.names.insert(text, definition);
            self.declared_at.insert(definition, range);
            return true;
        };
        let other = self.declared_at[&earlier];
        let mut error = match other.start() < range.start() {
            true => declarations::defined_twice(&text, other, range),
            false => declarations::defined_twice(&text, range, other),
        };
        if let Definition::Value(Value::Function(_)) = definition {
            error = error.with_note(match earlier {
                Definition::Value(Value::Method(_)) => {
                    "The rules of a method belong in an instance."
                }
                Definition::Value(Value::Field(_)) => "A field is a function too: its selector.",
                _ => "A constructor has no rules, and a pattern cannot be bound at top level.",
            });
        }
        self.remarks.report(error);
        false
    }

    pub(super) fn add_source(&mut self, owner: Owner, node: &SyntaxNode) {
        self.sources.entry(owner).or_default().push(node, self.damage.touches(node));
    }
}
