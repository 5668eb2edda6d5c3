//! Where blocks start and end.

use expect_test::expect;

use crate::{check, check_errors};

#[test]
fn a_block_ends_at_a_token_that_it_cannot_take() {
    check(
        r"
a = (let x = 1 in x, do b, case c of d -> e)
b = if do a then case b of c -> d else [do e | let f = 1]
c | case a of b -> c = d
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= tuple_expr<( let_expr<let decl_block<pattern_binding<x rhs<= 1>>> in x> , do_expr<do stmt_block<expr_stmt<b>>> , case_expr<case c of alternative_block<alternative<d rhs<-> e>>>> )>>>
            rule<prefix_lhs<b> rhs<= if_expr<if do_expr<do stmt_block<expr_stmt<a>>> then case_expr<case b of alternative_block<alternative<c rhs<-> d>>>> else comprehension<[ do_expr<do stmt_block<expr_stmt<e>>> | let_stmt<let decl_block<pattern_binding<f rhs<= 1>>>> ]>>>>
            rule<prefix_lhs<c> rhs<guarded_expr<| case_expr<case a of alternative_block<alternative<b rhs<-> c>>>> = d>>>
        "#]],
    );
}

#[test]
fn blocks_can_be_empty() {
    check(
        r"
a = let in b where
b = let {} in c where {}
class C a where
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= let_expr<let in b> where_clause<where>>>
            rule<prefix_lhs<b> rhs<= let_expr<let decl_block<{ }> in c> where_clause<where decl_block<{ }>>>>
            class_decl<class C a where_clause<where>>
        "#]],
    );
}

#[test]
fn braces_turn_layout_off() {
    check(
        r"
a = do { b
; c } >> C { x =
1 }
b = let x = 1; y = 2 in x
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= operator_expr<do_expr<do stmt_block<{ expr_stmt<b> ; expr_stmt<c> }>> >> record_expr<C { field_expr<x = 1> }>>>>
            rule<prefix_lhs<b> rhs<= let_expr<let decl_block<pattern_binding<x rhs<= 1>> ; pattern_binding<y rhs<= 2>>> in x>>>
        "#]],
    );
}

#[test]
fn a_module_can_have_braces() {
    check(
        r"
module M where { import A; a = 1
; b = 2 }
",
        expect![[r#"
            module_header<module module_name<M> where>
            import<import module_name<A>>
            rule<prefix_lhs<a> rhs<= 1>>
            rule<prefix_lhs<b> rhs<= 2>>
        "#]],
    );
}

#[test]
fn where_belongs_to_the_innermost_rule_that_it_is_not_left_of() {
    check(
        r"
a = case b of
  c -> d
  where e = 1
b = case b of
  c -> d
 where e = 1
c = do
  d
  where
  e = 1
d = e
where e = 1
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= case_expr<case b of alternative_block<alternative<c rhs<-> d where_clause<where decl_block<pattern_binding<e rhs<= 1>>>>>>>>>>
            rule<prefix_lhs<b> rhs<= case_expr<case b of alternative_block<alternative<c rhs<-> d>>>> where_clause<where decl_block<pattern_binding<e rhs<= 1>>>>>>
            rule<prefix_lhs<c> rhs<= do_expr<do stmt_block<expr_stmt<d>>> where_clause<where decl_block<pattern_binding<e rhs<= 1>>>>>>
            rule<prefix_lhs<d> rhs<= e where_clause<where decl_block<pattern_binding<e rhs<= 1>>>>>>
        "#]],
    );
}

#[test]
fn tabs_stop_every_eight_columns() {
    check(
        "f = do\n\ta\n        b\n  \tc\n\t d",
        expect![[r#"
        rule<prefix_lhs<f> rhs<= do_expr<do stmt_block<expr_stmt<a> expr_stmt<b> expr_stmt<apply_expr<c d>>>>>>
    "#]],
    );
}

#[test]
fn a_line_end_in_a_comment_starts_no_line() {
    check(
        r"
a = b {-
-}c
{- -} d
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= apply_expr<b c d>>>
        "#]],
    );
}

#[test]
fn lines_that_are_indented_too_little() {
    check_errors(
        &[
            "f = do\n  if a\n  then b\n  else c",
            "f = [ a\n, b\n]",
            "f x\n| a = 1",
            "f = do\n  let x = 1\n  in x",
            "f = let x = 1\n        in x",
            "data T = A\n| B",
            "f = do\n  a\n  >> b",
            "f = do\nprint 1",
            "  f = 1\ng = 2",
        ],
        expect![[r#"
            error[layout] 3 "then": `then` is not indented enough to continue the line above
                note: unlike in Haskell, `then` and `else` may not line up with the statements of a block
                fixed: "f = do\n  if a\n    then b\n    else c"
            error[layout] 2 ",": `,` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
                fixed: "f = [ a\n  , b\n  ]"
            error[layout] 2 "|": `|` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
                fixed: "f x\n  | a = 1"
            error[layout] 3 "in": `in` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
                fixed: "f = do\n  let x = 1\n    in x"
            error[layout] 2 "in": `in` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
                fixed: "f = let x = 1\n          in x"
            error[layout] 2 "|": `|` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
                fixed: "data T = A\n  | B"
            error[layout] 3 ">>": `>>` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
                fixed: "f = do\n  a\n    >> b"
            error[syntax] 1 "do": expected a statement after `do`
                note: the next line would have to be indented further to continue this one
            error[syntax] 2 "1": expected `=` or a guard after `1`
            error[layout] 2 "g": this line is indented less than the first declaration of the module
                note: all top-level declarations must start in the same column
        "#]],
    );
}

#[test]
fn lines_that_are_indented_too_much() {
    check_errors(
        &[
            "f = let x = 1\n         y = 2\n    in x",
            "f = 1\n g x = 2",
            "f = case a of\n  b -> 1\n   c -> 2",
            "f = 1\n data T = A",
        ],
        expect![[r#"
            error[layout] 2 "=": unexpected `=`: this line continues the one above
                note: to start an item of its own, a line must line up with the others of its block
                fixed: "f = let x = 1\n        y = 2\n    in x"
            error[layout] 2 "=": unexpected `=`: this line continues the one above
                note: to start an item of its own, a line must line up with the others of its block
                fixed: "f = 1\ng x = 2"
            error[layout] 3 "->": unexpected `->`: this line continues the one above
                note: to start an item of its own, a line must line up with the others of its block
                fixed: "f = case a of\n  b -> 1\n  c -> 2"
            error[layout] 2 "data": unexpected `data`: this line continues the one above
                note: to start an item of its own, a line must line up with the others of its block
                fixed: "f = 1\ndata T = A"
        "#]],
    );
}

#[test]
fn a_where_in_the_column_of_a_block_has_no_width() {
    check_errors(
        &["f = do\n  a\n  where a = 1\n        b = 2"],
        expect![[r#"
        error[layout] 4 "=": unexpected `=`: this line continues the one above
            note: curry-frontend misplaces the block of a `where` that lines up with the block above it: indent the `where` less, or start a new line after it
    "#]],
    );
}
