use expect_test::{Expect, expect};

use crate::{SemanticToken, TokenKind, fixture::Fixture, semantic_tokens};

fn check(fixture: &str, expect: Expect) {
    let fixture = Fixture::new(fixture);
    let text = fixture.selection.file.text(&fixture.db);
    let show = |it: &SemanticToken| {
        let kind = match it.kind {
            TokenKind::Name(kind) => format!("{kind:?}"),
            other => format!("{other:?}"),
        };
        let marks = [
            (it.is_declaration, " declared"),
            (it.is_bundled, " bundled"),
            (it.is_nondeterministic, " nondeterministic"),
        ];
        let marks: String = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
        format!("{} {kind}{marks}\n", &text[it.range])
    };
    expect.assert_eq(
        &semantic_tokens(&fixture.db, fixture.selection).iter().map(show).collect::<String>(),
    );
}

#[test]
fn scope_and_not_case_decides() {
    check(
        r"
            data nat = z | s nat
            Pred (s N) = N
        ",
        expect![[r#"
            data Keyword
            nat Type declared
            = Operator
            z Constructor declared
            | Operator
            s Constructor declared
            nat Type
            Pred Function declared
            s Constructor
            N Parameter declared
            = Operator
            N Parameter
        "#]],
    );
}

#[test]
fn free_variables_and_choices() {
    check(
        r"
            coin = 0 ? 1
            $0f | x =:= (coin, _) = Prelude.fst x where x free -- note$0
        ",
        expect![[r#"
            f Function declared nondeterministic
            | Operator
            x FreeVariable
            =:= Operator bundled
            coin Function nondeterministic
            _ FreeVariable
            = Operator
            Prelude Module bundled
            fst Function bundled
            x FreeVariable
            where Keyword
            x FreeVariable declared
            free Keyword
            -- note Comment
        "#]],
    );
}

#[test]
fn unknown_names_are_left_alone() {
    check(
        r#"f = missing "text" (1"#,
        expect![[r#"
        f Function declared
        = Operator
        "text" Text
        1 Number
    "#]],
    );
}
