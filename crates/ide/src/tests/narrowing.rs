use std::sync::{Arc, Mutex};

use expect_test::{Expect, expect};
use haldi_semantics::{Database, Edit};
use haldi_syntax::TextSize;
use itertools::Itertools;

use crate::{
    Operation,
    fixture::Fixture,
    narrowing::{facts, is_nondeterministic},
    operation::functions,
};

/// The facts of every operation in the first file.
#[track_caller]
fn check(fixture: &str, expected: Expect) {
    let fixture = Fixture::new(fixture);
    assert_eq!(fixture.errors(), [""; 0]);
    let db = &fixture.db;
    let operations = functions(db, fixture.files[0]).flat_map(|it| Operation::within(db, it));
    let lines = operations.map(|it| format!("{}: {}\n", it.name(db), facts(db, it).join(" ")));
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn demand_and_sequentiality() {
    check(
        "
        both True True = True
        second _ [] = 0
        berry True False _ = 1
        berry False _ True = 2
        berry _ True False = 3
        parallel True _ = True
        parallel _ True = True
        one = 1
        ",
        expect![[r#"
            both: Always demands arguments 1 and 2. Inductively sequential. Deterministic if its arguments are.
            second: Always demands argument 2. Inductively sequential. Deterministic if its arguments are.
            berry: No argument is always demanded by its patterns. Not inductively sequential: no rules overlap, but its tree has an or-node. Deterministic if its arguments are.
            parallel: No argument is always demanded by its patterns. Not inductively sequential: rules 1 and 2 overlap. Can be non-deterministic: it has overlapping rules.
            one: Deterministic if its arguments are.
        "#]],
    );
}

#[test]
fn non_determinism_is_traced_through_calls() {
    check(
        "
        coin = 0 ? 1
        ping = pong
        pong = ping + coin
        far = ping
        loop = loop
        guess = x where x free
        anything = not _
        generated = not aValue
        pick = fcase True of { True -> 1; _ -> 2 }
        final = let { go (_ ++ [x]) = x; plain y = y } in go (plain [1])
        ",
        expect![[r#"
            coin: Can be non-deterministic: it calls `(?)`, which makes a choice.
            ping: Can be non-deterministic: it calls `pong`, which calls `coin`, which calls `(?)`, which makes a choice.
            pong: Can be non-deterministic: it calls `coin`, which calls `(?)`, which makes a choice.
            far: Can be non-deterministic: it calls `ping`, which leads to `(?)`, which makes a choice.
            loop: Deterministic if its arguments are.
            guess: Can be non-deterministic: it has the free variable `x`.
            anything: Can be non-deterministic: it has the free variable `_`.
            generated: Can be non-deterministic: it calls `aValue`, which yields every value of a type.
            pick: Can be non-deterministic: it has an `fcase` with overlapping alternatives.
            final: Can be non-deterministic: it has a functional pattern.
            plain: No argument is always demanded by its patterns. Inductively sequential. Deterministic if its arguments are.
            go: No argument is always demanded by its patterns. Inductively sequential. Can be non-deterministic: it has a functional pattern.
        "#]],
    );
}

#[test]
fn an_encapsulated_choice_does_not_count() {
    check(
        "
        import Control.Search.SetFunctions
        either x = x ? not x
        inside = set1 either True
        outside = set1 not (either True)
        ",
        expect![[r#"
            either: No argument is always demanded by its patterns. Inductively sequential. Can be non-deterministic: it calls `(?)`, which makes a choice.
            inside: Deterministic if its arguments are.
            outside: Can be non-deterministic: it calls `either`, which calls `(?)`, which makes a choice.
        "#]],
    );
}

#[test]
fn a_method_is_the_one_of_its_instance() {
    check(
        "
        class Pick a where pick :: a
        instance Pick Bool where pick = True ? False
        instance Pick Int where pick = 0
        truth :: Bool
        truth = pick
        number :: Int
        number = pick
        ",
        expect![[r#"
            truth: Can be non-deterministic: it calls `pick`, which calls `(?)`, which makes a choice.
            number: Deterministic if its arguments are.
            pick: Can be non-deterministic: it calls `(?)`, which makes a choice.
            pick: Deterministic if its arguments are.
        "#]],
    );
}

#[test]
fn an_edit_that_keeps_the_calls_analyses_one_body() {
    let executed = Arc::new(Mutex::new(Vec::new()));
    let log = executed.clone();
    let db = Database::observed(move |event| {
        if let salsa::EventKind::WillExecute { database_key } = event.kind {
            log.lock().unwrap().push(format!("{database_key:?}"));
        }
    });
    let mut fixture = Fixture::in_database(db, "f, g :: Int\ng = f\nf = 0 ? 1");
    let file = fixture.files[0];
    let ask = |db: &Database| functions(db, file).all(|it| is_nondeterministic(db, it));
    assert!(ask(&fixture.db));

    let end = TextSize::of(&**file.text(&fixture.db));
    fixture.apply(file, &[Edit::insert(end, "0")]);
    executed.lock().unwrap().clear();
    assert!(ask(&fixture.db));
    let executed = executed.lock().unwrap();
    let names = executed.iter().filter_map(|it| it.split('(').next());
    let ours = names.filter(|it| ["suspects", "module_reasons", "function_reason"].contains(it));
    assert_eq!(ours.collect_vec(), ["suspects"]);
}
