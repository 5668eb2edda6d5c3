use expect_test::{Expect, expect};
use itertools::Itertools;

use crate::{Fact, Formula, Node, NodeId, Term, Value};

fn structure(formula: &Formula, id: NodeId) -> String {
    let term = |term: &Term| match term {
        Term::Variable(variable) => format!("?{}", variable.0),
        Term::Value(value) => value.to_string(),
        Term::Any => "_".to_owned(),
    };
    let head = match &formula[id] {
        Node::Constant(value) => return value.to_string(),
        Node::Atom(atom) if atom.arguments.is_empty() => return atom.name.to_string(),
        Node::Atom(atom) => {
            return format!("{}[{}]", atom.name, atom.arguments.iter().map(term).join(" "));
        }
        Node::Equal(left, right) => return format!("{}={}", term(left), term(right)),
        Node::And(_) => "And".to_owned(),
        Node::Or(_) => "Or".to_owned(),
        Node::Unary(operator, _) => format!("{operator:?}"),
        Node::Binary(operator, ..) => format!("{operator:?}"),
        Node::Quantified(quantifier, variable, _) => format!("{quantifier:?} ?{}", variable.0),
    };
    format!(
        "({head} {})",
        formula[id].operands().iter().map(|it| structure(formula, *it)).join(" ")
    )
}

fn check(texts: &[&str], expected: Expect) {
    let describe = |text: &&str| match Formula::parse(text) {
        Ok(formula) => structure(&formula, formula.root()) + "\n",
        Err(error) => error.render(text) + "\n",
    };
    expected.assert_eq(&texts.iter().map(describe).collect::<String>());
}

#[test]
fn precedence_and_spellings() {
    check(
        &[
            "a <-> b -> c -> d | e & f & g U h S i",
            "!a U X b & G c -> d",
            "[]<>(a && b || c V d)",
            "True U False",
            "GF a & XX!b & GF & FOO",
            "□(a → ◇¬b ∧ true)",
            r#"H "process 1" W "stored(1, a)" R db.ready"#,
        ],
        expect![[r#"
            (Iff a (Implies b (Implies c (Or d (And e f (Until g (Since h i)))))))
            (Implies (And (Until (Not a) (Next b)) (Always c)) d)
            (Always (Eventually (Or (And a b) (Release c d))))
            (Until true false)
            (And (Always (Eventually a)) (Next (Next (Not b))) GF FOO)
            (Always (Implies a (And (Eventually (Not b)) true)))
            (WeakUntil (Historically process 1) (Release stored[1 a] db.ready))
        "#]],
    );
}

#[test]
fn variables_and_values() {
    check(
        &[
            "forall t l. G (takes(t,l) -> F releases(t,l))",
            "forall t,u.G(t != u | exists t. t = 1)",
            r#"p(_, -1, 2.5, "a \"b\"", Red, "7") & calls(Data.List.sort, 1)"#,
        ],
        expect![[r#"
            (Forall ?0 (Forall ?1 (Always (Implies takes[?0 ?1] (Eventually releases[?0 ?1])))))
            (Forall ?0 (Forall ?1 (Always (Or (Not ?0=?1) (Exists ?2 ?2=1)))))
            (And p[_ -1 2.5 a "b" Red "7"] calls[Data.List.sort 1])
        "#]],
    );
}

#[test]
fn errors_have_a_column() {
    check(
        &[
            " ",
            "G (a -> ",
            "G (a -> F b",
            "a b",
            "a)",
            "größe & & b",
            "a => b",
            "G\n  (U | b)",
            "G \"a",
            "G takes(t, l)",
            "forall t G p(t)",
            "forall t. G t",
            "p(1 2)",
            "G (not ready)",
            "G size = 1",
        ],
        expect![[r#"
            column 1: the formula is empty
            column 8: expected a formula, but the formula ends
              G (a ->
                     ^
            column 12: expected `)`, but the formula ends
              G (a -> F b
                         ^
              the `(` at `(a -> F b` is not closed
            column 3: expected an operator, found `b`
              a b
                ^
            column 2: this `)` closes nothing
              a)
               ^
            column 9: expected a formula, found `&`
              größe & & b
                      ^
            column 3: expected an operator, found `=>`
              a => b
                ^^
              write `->` for `=>`
            line 2, column 4: expected a formula, found `U`
                (U | b)
                 ^
              `U` is an operator; for a proposition, write "U"
            column 3: this string has no closing `"`
              G "a
                ^^
            column 9: the variable `t` is not bound
              G takes(t, l)
                      ^
              start with `forall t.`, or write "t" for text
            column 10: expected a variable or `.`, found `G`
              forall t G p(t)
                       ^
              write it as `forall t l. FORMULA`, with variables in lower case
            column 13: `t` is a variable, not a proposition
              forall t. G t
                          ^
            column 5: expected `,` or `)`, found `2`
              p(1 2)
                  ^
            column 8: expected an operator or `)`, found `ready`
              G (not ready)
                     ^^^^^
              write `!` for `not`
            column 3: the variable `size` is not bound
              G size = 1
                ^^^^
              for a field with a value, write `size(VALUE)`
        "#]],
    );
}

#[test]
fn depth_is_limited_but_length_is_not() {
    assert!(Formula::parse(&vec!["a"; 50_000].join(" & ")).is_ok());
    assert!(Formula::parse(&format!("{}a", "X ".repeat(999))).is_ok());
    for level in ["(", "!", "a U ", "forall x. ", "X"] {
        let error = Formula::parse(&format!("{} a", level.repeat(1001))).unwrap_err();
        assert_eq!(error.message, "the formula is nested more than 1000 deep");
    }
}

#[test]
fn any_text_is_read_or_refused() {
    let pieces = r#"( ) a x é , . " \ - 1 = ! & U G forall ∀ _ calls -> <"#.split(' ');
    let pieces = pieces.chain([" ", "\n"]).collect_vec();
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..5000 {
        let length = random.usize(..10);
        let text: String = (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
        match Formula::parse(&text) {
            Ok(formula) => assert!(Formula::parse(&formula.to_string()).is_ok(), "{text:?}"),
            Err(error) => assert!(error.render(&text).contains("column"), "{text:?}"),
        }
    }
}

#[test]
fn facts_are_split_at_the_outer_commas() {
    let text = |text: &str| Value::Text(text.into());
    let arguments = [Value::Int(-1), text("(2,3)"), text("a,\"ä")];
    assert_eq!(Fact::parse(r#"p(-1, (2,3), "a,\"\228")"#), Fact::new("p", arguments));
    for name in ["process 1", "done (at last)", "p()", "(a)", "f(a) or g(b)"] {
        assert_eq!(Fact::parse(name), Fact::new(name, []));
    }
}

#[test]
fn a_name_comes_before_a_colon() {
    assert_eq!(Formula::split_name(" no-crash: G !a"), (Some("no-crash"), " G !a"));
    assert_eq!(Formula::split_name(r#"G "a:b""#), (None, r#"G "a:b""#));
}
