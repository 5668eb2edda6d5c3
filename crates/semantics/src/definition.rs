//! What can be said of a definition from its id alone.

use crate::{
    Constructor, Db, Definition, Name, SourceFile, Value, body, module_name,
    source_map::type_variable_name,
};

impl Constructor {
    pub fn name(self, db: &dyn Db) -> Name {
        match self {
            Constructor::Declared(constructor) => constructor.name(db).clone(),
            Constructor::Nil => Name::new_static("[]"),
            Constructor::Cons => Name::new_static(":"),
            Constructor::Tuple(arity) => {
                format!("({})", ",".repeat(arity.saturating_sub(1) as usize)).into()
            }
        }
    }
}

impl Value {
    pub fn name(self, db: &dyn Db) -> Name {
        match self {
            Value::Function(function) => function.name(db).clone(),
            Value::Method(method) => method.name(db).clone(),
            Value::Field(field) => field.name(db).clone(),
            Value::Constructor(constructor) => constructor.name(db),
        }
    }

    /// The file that declares it. Lists and tuples have none.
    pub fn file(self, db: &dyn Db) -> Option<SourceFile> {
        match self {
            Value::Function(function) => Some(function.file(db)),
            _ => self.parent(db)?.file(db),
        }
    }

    /// The type of a constructor or a field, or the class of a method.
    pub fn parent(self, db: &dyn Db) -> Option<Definition> {
        match self {
            Value::Method(method) => Some(Definition::Class(method.class(db))),
            Value::Field(field) => Some(Definition::Type(field.parent(db))),
            Value::Constructor(Constructor::Declared(it)) => Some(Definition::Type(it.parent(db))),
            Value::Function(_) | Value::Constructor(_) => None,
        }
    }
}

impl Definition {
    pub fn name(self, db: &dyn Db) -> Name {
        match self {
            Definition::Value(value) => value.name(db),
            Definition::Type(ty) => ty.name(db).clone(),
            Definition::Class(class) => class.name(db).clone(),
            Definition::Module(file) => module_name(db, file).clone(),
            Definition::Local(owner, local) => body(db, owner)[local].name.clone(),
            Definition::TypeVariable(owner, index) => type_variable_name(db, owner, index),
        }
    }

    /// The file that declares it. Lists and tuples have none.
    pub fn file(self, db: &dyn Db) -> Option<SourceFile> {
        match self {
            Definition::Value(value) => value.file(db),
            Definition::Type(ty) => Some(ty.file(db)),
            Definition::Class(class) => Some(class.file(db)),
            Definition::Module(file) => Some(file),
            Definition::Local(owner, _) => Some(owner.file(db)),
            Definition::TypeVariable(owner, _) => Some(owner.file(db)),
        }
    }

    pub fn as_value(self) -> Option<Value> {
        match self {
            Definition::Value(value) => Some(value),
            _ => None,
        }
    }

    /// `Data.List.nub`
    pub(crate) fn full_name(self, db: &dyn Db) -> String {
        match self.file(db) {
            Some(file) => format!("{}.{}", module_name(db, file), self.name(db)),
            None => self.name(db).to_string(),
        }
    }

    /// What it is, in a word.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Definition::Value(Value::Function(_)) => "function",
            Definition::Value(Value::Method(_)) => "method",
            Definition::Value(Value::Field(_)) => "field",
            Definition::Value(Value::Constructor(_)) => "constructor",
            Definition::Type(_) => "type",
            Definition::Class(_) => "class",
            Definition::Module(_) => "module",
            Definition::Local(..) => "variable",
            Definition::TypeVariable(..) => "type variable",
        }
    }
}

/// A name as it is written in front of its arguments: `map`, `(+)`.
pub fn prefix_form(name: &str) -> String {
    let (_, bare) = haldi_syntax::split_qualified(name);
    match bare == ":" || haldi_syntax::is_operator(bare) {
        true => format!("({name})"),
        false => name.to_owned(),
    }
}
