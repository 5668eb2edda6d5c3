//! The names and constants that a correction may use. None is a function of the specification.

use haldi_semantics::{
    Db, FunctionId, Lookup, Name, Origin, SourceFile, Value, module_items, module_scope,
    types::{Type, value_scheme},
};
use haldi_testing::split_function;
use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use crate::{
    calls::{Functions, mentions, reach},
    edit::{
        Cost,
        instances::{element_type, function_type, has_variables, prelude_type},
        term::Constant,
    },
    inputs::literals,
    specification::Roles,
};

/// Those that are in scope are used, the commonest at the least cost.
const LIBRARY: [(Cost, &str); 4] = [
    (1, "+ -"),
    (2, "++ * && || not == <= < >= > /= max min"),
    (3, "? null length negate map filter div mod fst snd"),
    (
        4,
        "reverse head tail elem take drop abs even odd concat concatMap all any and or takeWhile \
         dropWhile notElem zip replicate foldr foldl / sum product maximum minimum last init",
    ),
];

const MOST_OWN_FUNCTIONS: usize = 40;
const MOST_CONSTANTS: usize = 24;
const MOST_TYPES: usize = 14;

#[derive(Clone)]
pub(crate) struct Vocabulary {
    library: Vec<(Value, Cost)>,
    /// The module's functions, each with those that it leads to.
    own: Vec<(FunctionId, Functions)>,
    pub(super) constants: Vec<Constant>,
    /// Those in the signatures of the module's own functions.
    own_types: Vec<Type>,
}

impl Vocabulary {
    pub(crate) fn new(
        db: &dyn Db,
        files: &[SourceFile],
        roles: &Roles,
        suspects: &Functions,
    ) -> Vocabulary {
        let (file, mut names) = (files[0], IndexMap::<_, Cost>::new());
        let own = roles.callable.iter().take(MOST_OWN_FUNCTIONS).collect_vec();

        for (cost, group) in LIBRARY {
            for name in group.split_whitespace() {
                if let Lookup::Found(value) = module_scope(db, file).value(None, name)
                    && library_name(db, value).is_some()
                    && !roles.forbidden.contains(&value)
                {
                    names.insert(value, cost);
                }
            }
        }
        for value in suspects.iter().flat_map(|&it| mentions(db, it)) {
            let is_own = matches!(value, Value::Function(it) if it.file(db) == file);
            let is_noise =
                ["failed", "otherwise", "error", "$", "."].contains(&value.name(db).as_str());
            if !is_own && !is_noise && !matches!(value, Value::Constructor(_)) {
                names.entry(value).and_modify(|cost| *cost = (*cost - 1).clamp(1, 2)).or_insert(2);
            }
        }

        let others = files.iter().flat_map(|&file| &module_items(db, file).functions);
        let constants =
            suspects.iter().chain(others).flat_map(|&it| literals(db, it)).filter_map(Constant::of);
        let signatures = own.iter().map(|&&it| value_scheme(db, Value::Function(it)).ty);
        let own_types = signatures.filter(|&it| !has_variables(db, it)).flat_map(|ty| {
            let (parameters, result) = split_function(db, ty);
            parameters.into_iter().chain([result])
        });
        Vocabulary {
            library: names.into_iter().collect(),
            own: own
                .iter()
                .map(|&&it| (it, reach(db, file, [it], &Functions::default())))
                .collect(),
            constants: constants.unique().take(MOST_CONSTANTS).collect(),
            own_types: own_types.unique().collect(),
        }
    }

    /// For a site in `function`. That a helper should call its caller is far-fetched.
    pub(super) fn names(&self, function: FunctionId) -> impl Iterator<Item = (Value, Cost)> {
        let helpers = self.own.iter().find(|it| it.0 == function).map(|it| &it.1);
        let own = self.own.iter().map(move |(other, reached)| {
            let is_helper = helpers.is_some_and(|it| it.contains(other));
            (
                Value::Function(*other),
                if is_helper {
                    1
                } else if reached.contains(&function) {
                    4
                } else {
                    2
                },
            )
        });
        own.chain(self.library.iter().copied())
    }

    /// The types for the terms of a function that has `used`.
    pub(super) fn types(
        &self,
        db: &dyn Db,
        file: SourceFile,
        used: impl Iterator<Item = Type>,
    ) -> Vec<Type> {
        let [number, truth] = ["Int", "Bool"].map(|name| prelude_type(db, file, name));
        let all = number.into_iter().chain(truth).chain(used).chain(self.own_types.iter().copied());
        let with_elements =
            all.flat_map(|ty| std::iter::successors(Some(ty), |&it| element_type(db, it)));
        let mut types: IndexSet<_> = with_elements.unique().take(MOST_TYPES).collect();
        // For `map` and `filter`.
        for element in types.iter().filter_map(|&it| element_type(db, it)).collect_vec() {
            types.extend(
                [element]
                    .into_iter()
                    .chain(truth)
                    .map(|result| function_type(db, &[element], result)),
            );
        }
        types.into_iter().collect()
    }
}

pub(super) fn library_name(db: &dyn Db, value: Value) -> Option<Name> {
    value.file(db).is_none_or(|it| it.origin(db) == Origin::Bundled).then(|| value.name(db))
}
