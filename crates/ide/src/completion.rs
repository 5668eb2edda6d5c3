//! Completion. [`context`] says what kind of thing may stand at the cursor, and this module lists
//! the things of that kind. The editor narrows the list to what has been typed.

mod context;
mod keywords;

use haldi_semantics::{
    Constructor, Db, Definition, Edit, Lookup, Name, Role, SourceFile, Value, class_data,
    constructor_data, declared_names, exports, module_name, module_scope, prefix_form,
};
use haldi_syntax::{Extension, TextRange};
use itertools::Itertools;

use self::context::{Context, Expected};
use crate::{
    FilePosition, FileRange, Markup, SymbolKind,
    definition::{self, is_symbolic, type_text},
    hover::documentation,
    imports::{Importable, Importer, importable},
    locate::occurrences_in,
};

/// How much must be typed before names are offered that are not imported.
const IMPORTABLE_PREFIX: usize = 2;

#[derive(Debug)]
pub struct Completions {
    /// What an item replaces: the part of the name that is typed.
    pub range: TextRange,
    /// Whether that is an operator without a qualifier.
    pub is_operator: bool,
    /// Whether typing on would bring further items.
    pub is_incomplete: bool,
    pub items: Vec<Completion>,
}

#[derive(Debug)]
pub struct Completion {
    pub label: Name,
    /// What is inserted: the label, with parentheses if it needs them.
    pub text: Name,
    /// `None` for a keyword or a word of a pragma.
    pub kind: Option<SymbolKind>,
    pub proximity: Proximity,
    /// Its type.
    pub detail: Option<String>,
    pub documentation: Option<Markup>,
    /// The module that it comes from and the edit that imports it, if it is not in scope.
    pub import: Option<(Name, Edit)>,
}

/// The order in which items are offered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proximity {
    Local,
    Module,
    Imported,
    Keyword,
    NotImported,
}

/// `modules` are those that the file could import.
pub fn completions(
    db: &dyn Db,
    modules: &[SourceFile],
    position: FilePosition,
) -> Option<Completions> {
    let context = Context::at(db, position)?;
    let file = position.file;
    let typed = &file.text(db)[context.range];
    let mut list = List { db, file, modules, typed, context: &context, items: Vec::new() };
    let mut is_incomplete = false;
    match &context.expected {
        Expected::Words(words) => list.words(words.iter().copied()),
        Expected::Extension => list.words(Extension::ALL.map(|(name, _)| name)),
        Expected::Module => list.modules(),
        Expected::Entity { module, parent } => list.entities(*module, parent.as_deref()),
        Expected::Field { constructor, given } => list.fields(constructor.as_ref(), given),
        Expected::Declaration => list.declarations(),
        Expected::Method { class } => list.methods(class),
        Expected::Value { locals } => {
            list.locals(locals);
            is_incomplete = list.scope(|it| matches!(it, Definition::Value(_)));
            list.words(keywords::EXPRESSION.iter().copied());
        }
        Expected::Pattern => {
            is_incomplete = list.scope(|it| matches!(it, Definition::Value(Value::Constructor(_))));
        }
        Expected::Type { declaration, may_derive } => {
            list.words(may_derive.then_some("deriving"));
            list.type_variables(*declaration);
            is_incomplete =
                list.scope(|it| matches!(it, Definition::Type(_) | Definition::Class(_)));
        }
        Expected::Class => is_incomplete = list.scope(|it| matches!(it, Definition::Class(_))),
    }
    let mut items = list.items;
    items.sort_by_cached_key(|it| (it.proximity, it.label.clone()));
    let is_operator = context.is_operator && context.qualifier.is_none();
    Some(Completions { range: context.range, is_operator, is_incomplete, items })
}

struct List<'a> {
    db: &'a dyn Db,
    file: SourceFile,
    modules: &'a [SourceFile],
    typed: &'a str,
    context: &'a Context,
    items: Vec<Completion>,
}

impl List<'_> {
    fn qualifier(&self) -> Option<&str> {
        self.context.qualifier.as_deref()
    }

    /// Operators are offered where one is being typed, and after a qualifier.
    fn fits(&self, name: &str) -> bool {
        match self.typed {
            "" => self.qualifier().is_some() || !is_symbolic(name),
            _ => self.context.is_operator == is_symbolic(name),
        }
    }

    fn words<'w>(&mut self, words: impl IntoIterator<Item = &'w str>) {
        if self.qualifier().is_none() && !self.context.is_operator {
            self.items
                .extend(words.into_iter().map(|it| plain(it.into(), None, Proximity::Keyword)));
        }
    }

    fn item(&self, name: &Name, definition: Definition) -> Completion {
        let db = self.db;
        let proximity = match definition {
            Definition::Local(..) | Definition::TypeVariable(..) => Proximity::Local,
            _ if definition.file(db) == Some(self.file) => Proximity::Module,
            _ => Proximity::Imported,
        };
        // Finding a local's documentation reads its whole block, which is too much for each item.
        let documentation = (proximity != Proximity::Local).then(|| documentation(db, definition));
        Completion {
            detail: type_text(db, definition),
            documentation: documentation.flatten().map(|it| Markup::from_documentation(&it)),
            ..plain(name.clone(), Some(definition::kind(db, definition)), proximity)
        }
    }

    fn add(&mut self, definitions: impl IntoIterator<Item = Definition>) {
        for definition in definitions {
            let name = definition.name(self.db);
            if self.fits(&name) {
                self.items.push(self.item(&name, definition));
            }
        }
    }

    fn modules(&mut self) {
        for &module in self.modules.iter().filter(|&&module| module != self.file) {
            self.items.push(self.item(module_name(self.db, module), Definition::Module(module)));
        }
    }

    /// What an import list of `module` can name, or with none the export list.
    fn entities(&mut self, module: Option<SourceFile>, parent: Option<&str>) {
        let db = self.db;
        let names = module.map_or_else(|| declared_names(db, self.file), |it| exports(db, it));
        for (name, definition) in names.iter() {
            let own_parent = definition.as_value().and_then(|it| it.parent(db));
            let is_listed = match parent {
                Some(parent) => own_parent.is_some_and(|it| it.name(db) == parent),
                None => !matches!(definition, Definition::Value(Value::Constructor(_))),
            };
            if is_listed && (self.typed.is_empty() || self.fits(name)) {
                let text =
                    if self.context.is_operator { name.clone() } else { prefix_form(name).into() };
                self.items.push(Completion { text, ..self.item(name, definition) });
            }
        }
    }

    fn fields(&mut self, constructor: Option<&context::Path>, given: &[Name]) {
        let (db, scope) = (self.db, module_scope(self.db, self.file));
        let found = constructor.map(|it| scope.value(it.qualifier.as_deref(), &it.name));
        let fields: Vec<_> = match found {
            Some(Lookup::Found(Value::Constructor(Constructor::Declared(it)))) => {
                let fields = constructor_data(db, it).into_iter().flat_map(|it| &it.fields);
                fields.filter_map(|it| Some(Definition::Value(Value::Field(it.label?)))).collect()
            }
            _ => {
                let visible = scope.visible(self.context.qualifier.as_deref()).map(|(_, it)| it);
                visible.filter(|it| matches!(it, Definition::Value(Value::Field(_)))).collect()
            }
        };
        self.add(fields.into_iter().filter(|it| !given.contains(&it.name(db))));
    }

    /// A declaration starts with a keyword, or is one more rule of a function.
    fn declarations(&mut self) {
        let names = declared_names(self.db, self.file).iter();
        let others = names.filter(|(name, _)| *name != self.typed).map(|(_, it)| it);
        self.add(
            others.filter(|it| matches!(it, Definition::Value(Value::Function(_)))).collect_vec(),
        );
        self.words(keywords::DECLARATION.iter().copied());
    }

    fn methods(&mut self, class: &context::Path) {
        let scope = module_scope(self.db, self.file);
        if let Lookup::Found(Definition::Class(class)) =
            scope.type_level(class.qualifier.as_deref(), &class.name)
        {
            let methods = &class_data(self.db, class).methods;
            self.add(methods.iter().map(|it| Definition::Value(Value::Method(it.id))));
        }
    }

    fn locals(&mut self, binders: &[(Name, TextRange)]) {
        let (db, file) = (self.db, self.file);
        let scope = module_scope(db, file);
        for (name, range) in binders.iter().unique_by(|(name, _)| name) {
            if self.qualifier().is_some() || !self.fits(name) {
                continue;
            }
            match occurrences_in(db, FileRange { file, range: *range }).first() {
                Some(it) if it.role == Role::Definition => self.add([it.definition]),
                _ if matches!(scope.value(None, name), Lookup::Found(Value::Constructor(_))) => {}
                _ => self.items.push(plain(
                    name.clone(),
                    Some(SymbolKind::Parameter),
                    Proximity::Local,
                )),
            }
        }
    }

    fn type_variables(&mut self, declaration: TextRange) {
        let names = occurrences_in(self.db, FileRange { file: self.file, range: declaration });
        let others = names.iter().filter(|it| it.range.start() != self.context.range.start());
        let variables =
            others.map(|it| it.definition).filter(|it| matches!(it, Definition::TypeVariable(..)));
        if self.qualifier().is_none() {
            self.add(variables.unique_by(|it| it.name(self.db)).collect_vec());
        }
    }

    /// Adds what is in scope and what could be imported. Says whether more typing may add more.
    fn scope(&mut self, wanted: impl Fn(Definition) -> bool) -> bool {
        let (db, context) = (self.db, self.context);
        let scope = module_scope(db, self.file);
        let shadowing = self.items.iter().map(|it| it.label.clone()).collect_vec();
        let visible = scope.visible(context.qualifier.as_deref());
        let visible = visible.filter(|&(name, it)| wanted(it) && !shadowing.contains(name));
        self.add(visible.map(|(_, it)| it));
        self.qualifiers();

        let named = |module: &&SourceFile| {
            let name = module_name(db, **module);
            self.qualifier().is_none_or(|it| name == it || name.rsplit('.').next() == Some(it))
        };
        if self.qualifier().is_none() && self.typed.chars().count() < IMPORTABLE_PREFIX {
            return true;
        }
        let modules = self.modules.iter().filter(named).copied().collect_vec();
        let start: String =
            self.typed.chars().take(IMPORTABLE_PREFIX).collect::<String>().to_lowercase();
        let begins = |name: &str| name.to_lowercase().starts_with(&start) && self.fits(name);
        let importer = Importer::new(db, self.file);
        for item @ Importable { module, name, definition } in
            importable(db, self.file, &modules, begins)
        {
            let is_free = match definition {
                Definition::Value(_) => scope.value(self.qualifier(), name) == Lookup::NotFound,
                _ => scope.type_level(self.qualifier(), name) == Lookup::NotFound,
            };
            if is_free && wanted(definition) && !shadowing.contains(name) {
                let edit = importer.import(item, self.qualifier());
                self.items.push(Completion {
                    proximity: Proximity::NotImported,
                    import: Some((module_name(db, module).clone(), edit)),
                    ..self.item(name, definition)
                });
            }
        }
        false
    }

    /// The qualifiers in scope, or what follows in them after the one that is typed.
    fn qualifiers(&mut self) {
        let before = self.qualifier().map(|it| format!("{it}.")).unwrap_or_default();
        let all = module_scope(self.db, self.file).qualifiers().skip(1);
        let rests = all.filter_map(|it| it.strip_prefix(&before)).filter(|it| self.fits(it));
        let items = rests.map(|it| plain(it.into(), Some(SymbolKind::Module), Proximity::Imported));
        self.items.extend(items.collect_vec());
    }
}

fn plain(label: Name, kind: Option<SymbolKind>, proximity: Proximity) -> Completion {
    let text = label.clone();
    Completion { label, text, kind, proximity, detail: None, documentation: None, import: None }
}
