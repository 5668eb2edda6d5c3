//! What inference runs, and what it leaves alone.

use std::sync::{Arc, Mutex};

use haldi_semantics::{
    BodyId, Database, Owner, body, file_errors, module_items, source_map, types::infer,
};
use salsa::{DatabaseKeyIndex, EventKind, plumbing::AsId};

use crate::fixture::Fixture;

struct Watched {
    fixture: Fixture,
    executed: Arc<Mutex<Vec<DatabaseKeyIndex>>>,
}

impl Watched {
    fn new(text: &str) -> Self {
        let executed = Arc::<Mutex<Vec<_>>>::default();
        let log = executed.clone();
        let db = Database::observed(move |event| {
            if let EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(database_key);
            }
        });
        Watched { fixture: Fixture::in_database(db, text), executed }
    }

    /// Checks the module, and names the functions that were inferred for that.
    fn check(&self) -> Vec<String> {
        let Fixture { db, main, .. } = &self.fixture;
        file_errors(db, *main);
        let executed = std::mem::take(&mut *self.executed.lock().unwrap());
        let is_inference = |key: &&DatabaseKeyIndex| {
            let query = salsa::Database::ingredient_debug_name(db, key.ingredient_index());
            matches!(&*query, "infer_function" | "infer_group")
        };
        let name = |key: &DatabaseKeyIndex| {
            let mut functions = module_items(db, *main).functions.iter();
            let function = functions.find(|it| it.as_id() == key.key_index());
            function.map_or("from elsewhere".to_owned(), |it| it.name(db).to_string())
        };
        let mut names: Vec<_> = executed.iter().filter(is_inference).map(name).collect();
        names.sort();
        names
    }

    fn edit(&mut self, old: &str, new: &str) -> Vec<String> {
        let text = self.fixture.text().replace(old, new);
        self.fixture.set_text(self.fixture.main, &text);
        self.check()
    }
}

const PROGRAM: &str = "
data Shape = Square Int deriving Show

area :: Shape -> Int
area (Square side) = side * side

total :: [Shape] -> Int
total shapes = foldr (+) 0 (map area shapes)

label shape = \"area \" ++ show (area shape)

main :: IO ()
main = putStrLn (label (Square 2)) >> print (total [])
";

#[test]
fn checking_a_module_infers_nothing_of_the_prelude() {
    assert_eq!(Watched::new(PROGRAM).check(), ["area", "label", "main", "total"]);
}

#[test]
fn an_edit_inside_a_function_with_a_signature_infers_that_function_alone() {
    let mut watched = Watched::new(PROGRAM);
    watched.check();
    assert_eq!(watched.edit("side * side", "let twice = 2 * side\n  in twice"), ["area"]);
    assert_eq!(watched.edit("in twice", "in not twice"), ["area"]);
}

#[test]
fn callers_are_inferred_again_only_when_a_type_changes() {
    let mut watched = Watched::new(PROGRAM);
    watched.check();
    assert_eq!(watched.edit("data Shape", "-- Moved down.\n\ndata Shape"), [""; 0]);
    assert_eq!(watched.edit("\"area \"", "\"size \""), ["label"]);
    assert_eq!(watched.edit("show (area shape)", "show shape"), ["label", "main"]);
    assert_eq!(watched.edit("[Shape] -> Int", "[Shape] -> Float"), ["main", "total"]);
}

#[test]
fn types_stay_known_around_errors() {
    let fixture = Fixture::new("f :: a -> Int -> Bool\nf x n = misspelt x && not n && null [x]");
    let db = &fixture.db;
    let id = BodyId::Function(module_items(db, fixture.main).functions[0]);
    let (inference, map) = (infer(db, id), source_map(db, Owner::Body(id)));
    let type_of = |text: &str| {
        let mut exprs = body(db, id).exprs.iter().map(|(expr, _)| expr);
        let expr = exprs.find(|&expr| &fixture.text()[map.range(expr)] == text).unwrap();
        inference.expr_type(expr).display(db).to_string()
    };
    assert_eq!(
        ["x", "n", "misspelt", "not n", "[x]"].map(type_of),
        ["a", "Int", "?", "Bool", "[a]"]
    );
}
