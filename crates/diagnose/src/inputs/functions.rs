//! Functions as arguments: a few small lambdas for each type.

use haldi_semantics::{Db, SourceFile, TypeConstructor, types::Type};
use haldi_testing::{ARGUMENTS, space_of, split_function};
use itertools::Itertools;

const NAMES: [&str; 4] = ["x", "y", "z", "w"];
const MOST: usize = 8;

/// None is symmetric in its parameters unless it has to be, so that a swap shows.
pub(super) fn of_type(db: &dyn Db, scope: SourceFile, ty: Type) -> Vec<String> {
    let (parameters, result) = split_function(db, ty);
    if parameters.is_empty() || parameters.len() > NAMES.len() {
        return Vec::new();
    }
    let variables = NAMES.into_iter().zip(parameters).collect_vec();
    let names = variables.iter().map(|(name, _)| name).join(" ");
    let bodies = Bodies { db, scope, variables }.of(result).into_iter().unique().take(MOST);
    bodies.map(|body| format!("((\\{names} -> {body}) :: {})", ty.display(db))).collect()
}

struct Bodies<'a> {
    db: &'a dyn Db,
    scope: SourceFile,
    variables: Vec<(&'static str, Type)>,
}

impl Bodies<'_> {
    fn of(&self, ty: Type) -> Vec<String> {
        let (db, (head, arguments)) = (self.db, ty.spine(self.db));
        let same = self.variables.iter().filter(|it| it.1 == ty).map(|it| it.0.to_owned());
        let mut bodies = match &arguments[..] {
            [] if ty.is_int(db) => self.numbers(),
            [] if ty.is_from_prelude(db, "Bool") => self.conditions(),
            &[element] if ty.constructor(db) == Some(TypeConstructor::List) => {
                let rest = same.clone().next().unwrap_or_else(|| "[]".into());
                let lists = |it| [format!("({it}) : {rest}"), format!("{rest} ++ [{it}, {it}]")];
                self.of(element).into_iter().take(2).flat_map(lists).collect()
            }
            &[content] if head.is_from_prelude(db, "Maybe") => {
                let pairs = self.conditions().into_iter().zip(self.of(content)).take(3);
                pairs.map(|(test, it)| format!("if {test} then Just ({it}) else Nothing")).collect()
            }
            [_, _, ..] if matches!(ty.constructor(db), Some(TypeConstructor::Tuple(_))) => {
                let parts = arguments.iter().map(|&it| self.of(it).into_iter().take(2));
                parts.multi_cartesian_product().map(|it| format!("({})", it.join(", "))).collect()
            }
            _ => Vec::new(),
        };
        let constants = self.constants(ty);
        if let (Some(test), [one, other], true) =
            (self.conditions().first(), &constants[..], bodies.is_empty())
        {
            bodies.push(format!("if {test} then {one} else {other}"));
        }
        bodies.into_iter().chain(same).chain(constants).collect()
    }

    /// An integer for each variable that suggests one.
    fn measures(&self) -> Vec<String> {
        let measure = |&(name, ty): &(&str, Type)| match ty.constructor(self.db) {
            Some(TypeConstructor::List) => Some(format!("length {name}")),
            _ if ty.is_int(self.db) => Some(name.to_owned()),
            _ if ty.is_from_prelude(self.db, "Char") => Some(format!("ord {name}")),
            _ if ty.is_from_prelude(self.db, "Bool") => Some(format!("fromEnum {name}")),
            _ => None,
        };
        self.variables.iter().filter_map(measure).collect()
    }

    fn numbers(&self) -> Vec<String> {
        match &self.measures()[..] {
            [] => Vec::new(),
            [x] => vec![format!("{x} + 1"), format!("2 * {x}"), format!("3 - {x}")],
            all @ [x, y, ..] => vec![all.join(" - "), format!("2 * {x} + {y}"), all.join(" + ")],
        }
    }

    fn conditions(&self) -> Vec<String> {
        match &self.measures()[..] {
            [] => Vec::new(),
            [x] => vec![format!("{x} > 0"), format!("even ({x})"), format!("{x} < 3")],
            [x, y, ..] => ["<=", "==", ">="].map(|relation| format!("{x} {relation} {y}")).into(),
        }
    }

    /// The two smallest values of a type.
    fn constants(&self, ty: Type) -> Vec<String> {
        let no_generators = &mut |_: &str, _| Err(String::new());
        let Ok(mut space) = space_of(self.db, self.scope, &[ty], &|_| Vec::new(), no_generators)
        else {
            return Vec::new();
        };
        let mut values = Vec::new();
        for size in 0..8 {
            for index in 0..space.count(ARGUMENTS, size).min(2 - values.len() as u64) {
                values
                    .extend(space.fields(ARGUMENTS, size, index).1.iter().map(ToString::to_string));
            }
        }
        values
    }
}
