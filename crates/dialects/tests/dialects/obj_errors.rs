use expect_test::{Expect, expect};
use haldi_dialects::Dialect;
use itertools::Itertools;

use crate::fixture::{NESTING, example};

const NUMBERS: &str =
    "sorts Nat Bit . op 0 : -> Nat . op on : -> Bit . ops s f : Nat -> Nat . vars X Y : Nat .";

fn errors(text: &str) -> String {
    let document = Dialect::Obj.read(text, NESTING);
    let found = document.diagnostics().iter();
    found.map(|it| format!("{} at `{}`: {}\n", it.code, &text[it.range], it.message)).join("")
}

/// Each statement is in a module of its own.
fn check(statements: &[&str], expect: Expect) {
    let each = statements.iter().map(|it| errors(&format!("fmod M is {NUMBERS}\n{it}\nendfm")));
    expect.assert_eq(&each.collect::<String>());
}

#[test]
fn what_is_not_supported_is_named_once() {
    check(
        &[
            "op _+_ : Nat Nat -> Nat [assoc comm id: 0] . eq X + Y + 0 = X .",
            "op _+_ : Nat Nat -> Nat [left id: 0] .",
            "op g : Nat -> Nat [iter] .",
            "op g : Nat ~> Nat . eq g(X) = X .",
            "op g : [Nat] -> Nat .",
            "protecting NAT . eq f(X) = X + 1 .",
            "mb f(X) : Nat .",
            "rl f(X) => X .",
            "ceq f(X) = X if X : Nat .",
            "eq f(X) = \"text\" .",
        ],
        expect![[r#"
            unsupported-construct at `assoc`: Haldi does not support the equational attribute `assoc`
            unsupported-construct at `comm`: Haldi does not support the equational attribute `comm`
            unsupported-construct at `id: 0`: Haldi does not support the equational attribute `id:`
            unsupported-construct at `left id: 0`: Haldi does not support the equational attribute `left id:`
            unsupported-construct at `iter`: Haldi does not support the attribute `iter`
            unsupported-construct at `~>`: Haldi does not support partial operators (`~>`)
            unsupported-construct at `[`: Haldi does not support kinds, such as `[Nat]`
            unsupported-construct at `NAT`: Haldi does not support the predefined module `NAT`
            unsupported-construct at `mb f(X) : Nat .`: Haldi does not support membership axioms
            unsupported-construct at `rl f(X) => X .`: Haldi does not support rewrite rules (`rl`)
            unsupported-construct at `: Nat`: Haldi does not support membership tests
            unsupported-construct at `"text"`: Haldi does not support strings
        "#]],
    );
    let files = ["mod M is endm", "fmod L{X :: TRIV} is endfm", "th T is endth", "load other"];
    expect![[r#"
        unsupported-construct at `mod M`: Haldi does not support system modules
        unsupported-construct at `fmod L`: Haldi does not support parameterised modules
        unsupported-construct at `th T`: Haldi does not support theories
        unsupported-construct at `load other`: Haldi does not support loading other files
    "#]]
    .assert_eq(&files.map(errors).concat());
}

#[test]
fn mistakes_are_explained_where_they_are() {
    check(
        &[
            "eq f(X) = X",
            "eq f(X) = X.",
            "eq f(X)=X .",
            "eq f(X) = Y .",
            "eq f(X) = g(X) .",
            "eq f(X) = 2 .",
            "eq f(X) = on .",
            "eq f(on) = 0 .",
            "eq f(X) = s(X, X) .",
            "eq f(X) = s(X .",
            "eq f(X) = X if X == 0 .",
            "ceq f(X) = X if X .",
            "eq X = 0 .",
            "op g : Nut -> Nat . eq g(X) = X .",
            "op g: Nat -> Nat .",
            "op _-_ : Nat Nat -> Nat . eq f(X) = X - X - X .",
            "subsort Nat < Bit < Nat .",
            "equ f(X) = X .",
        ],
        expect![[r#"
            syntax at `X`: this statement lacks its full stop
            syntax at `X.`: the full stop needs a space before it
            syntax at `eq f(X)=X .`: expected `eq LEFT = RIGHT .`, with spaces around the `=`
            unknown-name at `Y`: the variable `Y` does not occur on the left side
            unknown-name at `g`: there is no operator or variable `g`
            unknown-name at `2`: there is no operator `2`
            type-mismatch at `on`: this side has the sort `Bit`, and the other `Nat`
            type-mismatch at `on`: argument 1 of `f` must have the sort `Nat`, but has `Bit`
            too-many-arguments at `s`: `s` takes 1 argument, but is given 2
            syntax at `s(X`: this term is unfinished
            syntax at `eq f(X) = X if X == 0 .`: an equation with a condition starts with `ceq`
            type-mismatch at `X`: a condition must have the built-in sort `Bool`, or be an equation
            syntax at `X`: a left side cannot be a variable
            unknown-name at `Nut`: there is no sort `Nut`
            syntax at `op g: Nat -> Nat .`: expected `op NAME : SORTS -> SORT .`
            ambiguous-term at `X - X - X`: this term can be read in more than one way
            recursive-declaration at `Bit`: `Bit` would be a subsort of itself
            syntax at `equ`: expected a declaration or an equation, and found `equ`
        "#]],
    );
    expect![[r#"
        syntax at ``: this file has no module
        syntax at `obj`: this module lacks its `endo`
        syntax at `v`: expected `obj` or `fmod`, and found `v`
    "#]]
    .assert_eq(&["", "obj M is", "v 1.0 2.0 3.0"].map(errors).concat());
}

#[test]
fn deep_terms_are_refused_at_the_limit() {
    let module = |depth| {
        let term = format!("{}0{}", "s(".repeat(depth), ")".repeat(depth));
        format!("obj M is {NUMBERS} eq f(X) = {term} . endo")
    };
    assert_eq!(errors(&module(NESTING - 1)), "");
    assert!(errors(&module(50 * NESTING)).contains("nests more than 1000 deep"));
}

#[test]
fn no_damage_to_a_module_makes_the_reader_panic() {
    let (text, random) = (example("sorting.maude"), &mut fastrand::Rng::with_seed(1));
    let words = text.split_inclusive([' ', '\n', '(', ')']).collect_vec();
    for _ in 0..150 {
        let mut damaged = words.clone();
        for _ in 0..6 {
            damaged[random.usize(..words.len())] = words[random.usize(..words.len())];
        }
        let text = damaged[..random.usize(..words.len())].concat();
        let document = Dialect::Obj.read(&text, NESTING);
        assert!(
            document
                .diagnostics()
                .iter()
                .all(|it| text.get(std::ops::Range::<usize>::from(it.range)).is_some())
        );
    }
}
