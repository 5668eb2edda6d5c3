//! What a trace stores. These types are the file format, which `docs/traces.md` specifies, so they
//! are kept apart from the machine's own.

use std::collections::BTreeMap;

use haldi_core::QualifiedName;
use haldi_machine::{
    Search, Strategy,
    host::{Abort, Reply, Value},
};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Record {
    Setup(Setup),
    /// The same effect got the same reply `count` times in a row.
    Effects {
        module: String,
        name: String,
        reply: Stored,
        count: u64,
    },
    /// The next turns: each thread with how many it had in a row.
    Turns(Vec<(u32, u64)>),
    Answer(String),
    /// How the run ended, in words.
    End(String),
}

/// All that a run starts from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Setup {
    /// The goal's module is the first.
    pub modules: Vec<Module>,
    pub goal: String,
    /// Indices of the modules that the goal sees besides.
    pub goal_imports: Vec<usize>,
    pub search: Order,
    #[serde(default, with = "strategy_name")]
    pub strategy: Strategy,
    /// The run stops after this many answers.
    pub first: Option<u64>,
    /// What chose the turns, unless a search of schedules did. A replay follows the turns alone.
    #[serde(default)]
    pub seed: Option<u64>,
    /// The formulas that were given besides those of the program.
    #[serde(default)]
    pub formulas: Vec<String>,
}

impl Setup {
    /// Whether it has a first module, and each that is imported.
    pub(crate) fn is_closed(&self) -> bool {
        let imports = self.modules.iter().flat_map(|module| module.imports.values());
        imports.chain(&self.goal_imports).max().copied().unwrap_or(0) < self.modules.len()
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Module {
    pub path: String,
    pub origin: Origin,
    pub text: String,
    /// The index of the module behind each name that this one imports.
    pub imports: BTreeMap<String, usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Origin {
    User,
    Dependency,
    Bundled,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Order {
    #[default]
    Dfs,
    Bfs,
    Fair,
}

mod strategy_name {
    use haldi_machine::Strategy;
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub(super) fn serialize<S: Serializer>(it: &Strategy, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(it.name())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Strategy, D::Error> {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}

impl From<Order> for Search {
    fn from(order: Order) -> Search {
        match order {
            Order::Dfs => Search::DepthFirst,
            Order::Bfs => Search::BreadthFirst,
            Order::Fair => Search::Fair,
        }
    }
}

impl From<Search> for Order {
    fn from(search: Search) -> Order {
        match search {
            Search::DepthFirst => Order::Dfs,
            Search::BreadthFirst => Order::Bfs,
            Search::Fair => Order::Fair,
        }
    }
}

/// A reply, or a part of one.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Stored {
    Bool(bool),
    /// In decimal.
    Int(String),
    /// The bits, since JSON has no infinity.
    Float(u64),
    Char(char),
    String(String),
    List(Vec<Stored>),
    Tuple(Vec<Stored>),
    Constructor {
        module: String,
        name: String,
        fields: Vec<Stored>,
    },
    Raise(String),
    Fail,
    Exit(i32),
}

impl Stored {
    pub(crate) fn of_reply(reply: &Reply) -> Stored {
        match reply {
            Ok(value) => Stored::of(value),
            Err(Abort::Raise(message)) => Stored::Raise(message.clone()),
            Err(Abort::Exit(code)) => Stored::Exit(*code),
            Err(Abort::Fail) => Stored::Fail,
            Err(Abort::Postponed) => unreachable!("an effect that was put off is not logged"),
        }
    }

    fn of(value: &Value) -> Stored {
        let all = |values: &[Value]| values.iter().map(Stored::of).collect();
        match value {
            Value::Bool(value) => Stored::Bool(*value),
            Value::Int(value) => Stored::Int(value.to_string()),
            Value::Float(value) => Stored::Float(value.to_bits()),
            Value::Char(value) => Stored::Char(*value),
            Value::String(text) => Stored::String(text.clone()),
            Value::List(items) => Stored::List(all(items)),
            Value::Tuple(components) => Stored::Tuple(all(components)),
            Value::Constructor(QualifiedName { module, name }, fields) => Stored::Constructor {
                module: module.to_string(),
                name: name.to_string(),
                fields: all(fields),
            },
        }
    }

    /// `None` if it is malformed.
    pub(crate) fn into_reply(self) -> Option<Reply> {
        match self {
            Stored::Raise(message) => Some(Err(Abort::Raise(message))),
            Stored::Fail => Some(Err(Abort::Fail)),
            Stored::Exit(code) => Some(Err(Abort::Exit(code))),
            value => value.into_value().map(Ok),
        }
    }

    fn into_value(self) -> Option<Value> {
        let all =
            |parts: Vec<Stored>| parts.into_iter().map(Stored::into_value).collect::<Option<_>>();
        Some(match self {
            Stored::Bool(value) => Value::Bool(value),
            Stored::Int(digits) => Value::Int(digits.parse().ok()?),
            Stored::Float(bits) => Value::Float(f64::from_bits(bits)),
            Stored::Char(value) => Value::Char(value),
            Stored::String(text) => Value::String(text),
            Stored::List(items) => Value::List(all(items)?),
            Stored::Tuple(components) => Value::Tuple(all(components)?),
            Stored::Constructor { module, name, fields } => Value::Constructor(
                QualifiedName { module: module.into(), name: name.into() },
                all(fields)?,
            ),
            Stored::Raise(_) | Stored::Fail | Stored::Exit(_) => return None,
        })
    }
}
