//! Half-typed code keeps as much of its tree as it can.

use expect_test::expect;

use crate::check;

#[test]
fn unfinished_declarations_leave_the_next_one_alone() {
    check(
        r"
import Data.
import M (
a x = Data.
b r = r {
c x = g (h x
d :: [
data T = A {
e = let y = 1
ok = 1
",
        expect![[r#"
            import<import module_name<Data>>
            error<.>
            import<import module_name<M> import_list<(>>
            rule<prefix_lhs<a x> rhs<= operator_expr<Data . error_expr<>>>>
            rule<prefix_lhs<b r> rhs<= record_expr<r {>>>
            rule<prefix_lhs<c x> rhs<= apply_expr<g paren_expr<( apply_expr<h x>>>>>
            signature<d :: qualified_type<list_type<[ error_type<>>>>
            data_decl<data T = record_constructor<A {>>
            rule<prefix_lhs<e> rhs<= let_expr<let decl_block<pattern_binding<y rhs<= 1>>> error_expr<>>>>
            rule<prefix_lhs<ok> rhs<= 1>>
            error[syntax] 2 ".": unexpected `.`
            error[syntax] 3 "(": expected a name to import after `(`
            error[syntax] 4 ".": expected an expression after `.`
            error[syntax] 5 "{": expected the name of a field after `{`
            error[syntax] 7 "d": a `)` is missing before this line
                6 "(": this bracket is still open
            error[syntax] 7 "[": expected a type after `[`
            error[syntax] 8 "{": expected the name of a field after `{`
            error[syntax] 9 "1": expected `in` after `1`
        "#]],
    );
}

#[test]
fn an_unfinished_header_leaves_the_declarations_alone() {
    check(
        r"
module M (a,

a = 1
",
        expect![[r#"
            module_header<module module_name<M> export_list<( entity<a> ,>>
            rule<prefix_lhs<a> rhs<= 1>>
            error[syntax] 2 ",": expected a name to export after `,`
        "#]],
    );
}

#[test]
fn a_broken_item_leaves_its_block_alone() {
    check(
        r"
f = do
  a <- )
  b (c
  ] d
  e
 where
  g = case x of
    A ->
    B -> 1
  h = 2
",
        expect![[r#"
            rule<prefix_lhs<f> rhs<= do_expr<do stmt_block<bind_stmt<a <- error_expr<>> error<)> expr_stmt<apply_expr<b paren_expr<( c>>> error<] d> expr_stmt<e>>> where_clause<where decl_block<pattern_binding<g rhs<= case_expr<case x of alternative_block<alternative<A rhs<-> error_expr<>>> alternative<B rhs<-> 1>>>>>> pattern_binding<h rhs<= 2>>>>>>
            error[syntax] 3 ")": expected an expression, found `)`
            error[layout] 5 "]": `]` is not indented enough to continue the line above
                note: a line that starts in the column of a block starts its next item
            error[syntax] 9 "->": expected an expression after `->`
                note: the next line would have to be indented further to continue this one
        "#]],
    );
}

#[test]
fn a_broken_body_keeps_its_guards_and_local_declarations() {
    check(
        r"
f x | a = (1 +
    | b = if c
  where y = 1
",
        expect![[r#"
            rule<prefix_lhs<f x> rhs<guarded_expr<| a = paren_expr<( operator_expr<1 + error_expr<>>>> guarded_expr<| b = if_expr<if c error_expr<> error_expr<>>> where_clause<where decl_block<pattern_binding<y rhs<= 1>>>>>>
            error[syntax] 3 "|": expected an expression, found `|`
        "#]],
    );
}

#[test]
fn a_broken_element_leaves_its_neighbours_alone() {
    check(
        r"
f = [a, b of (c, d), , e]
data T = A | B = | C deriving Eq
",
        expect![[r#"
            rule<prefix_lhs<f> rhs<= list_expr<[ a , b error<of ( c , d )> , error_expr<> , e ]>>>
            data_decl<data T = prefix_constructor<A> | prefix_constructor<B> error<=> | prefix_constructor<C> deriving<deriving Eq>>
            error[syntax] 2 "of": expected `,` or `]`, found `of`
            error[syntax] 3 "=": unexpected `=`
        "#]],
    );
}

#[test]
fn crossed_brackets_do_not_leave_layout_off() {
    check(
        "a = r { ( } )\nok = 1",
        expect![[r#"
        rule<prefix_lhs<a> rhs<= record_expr<r { error<(> }> error<)>>>
        rule<prefix_lhs<ok> rhs<= 1>>
        error[syntax] 1 "(": expected the name of a field, found `(`
    "#]],
    );
}
