//! The trees of valid programs.

use expect_test::expect;
use haldi_syntax::{
    AstNode, ParseOptions,
    ast::{self, RowElement},
    parse_goal, parse_type,
};

use crate::{check, parse, render};

#[test]
fn header_and_imports() {
    check(
        r"
module A.B (f, (M.+), T(..), U(C, (:+)), V(), module M) where
import qualified Data.List as L hiding (map, T(..))
import M ()
as = hiding qualified
",
        expect![[r#"
            module_header<module module_name<A.B> export_list<( entity<f> , entity<(M.+)> , entity<T members<( .. )>> , entity<U members<( C , (:+) )>> , entity<V members<( )>> , module_export<module module_name<M>> )> where>
            import<import qualified module_name<Data.List> import_alias<as module_name<L>> import_list<hiding ( entity<map> , entity<T members<( .. )>> )>>
            import<import module_name<M> import_list<( )>>
            rule<prefix_lhs<as> rhs<= apply_expr<hiding qualified>>>
        "#]],
    );
}

#[test]
fn data_types() {
    check(
        r"
data Void
data T a _ = A | B a [a] | a :+ T a | (a, a) `C` a | (:*) a a deriving (Eq, M.Ord)
data R = R { x, (+) :: Int -> Int, y :: () } deriving Show
data P = P !Int
newtype N a = N { unN :: a }
type F = (->) ((,) Int ([] _))
external data E a
",
        expect![[r#"
            data_decl<data Void>
            data_decl<data T a _ = prefix_constructor<A> | prefix_constructor<B a list_type<[ a ]>> | infix_constructor<a :+ apply_type<T a>> | infix_constructor<tuple_type<( a , a )> `C` a> | prefix_constructor<(:*) a a> deriving<deriving ( Eq , M.Ord )>>
            data_decl<data R = record_constructor<R { field_decl<x , (+) :: function_type<Int -> Int>> , field_decl<y :: tuple_type<( )>> }> deriving<deriving Show>>
            data_decl<data P = infix_constructor<P ! Int>>
            newtype_decl<newtype N a = record_constructor<N { field_decl<unN :: a> }>>
            type_alias_decl<type F = apply_type<arrow_constructor_type<( -> )> paren_type<( apply_type<tuple_constructor_type<( , )> Int paren_type<( apply_type<list_constructor_type<[ ]> wildcard_type<_>> )>> )>>>
            external_data_decl<external data E a>
        "#]],
    );
}

#[test]
fn classes_and_instances() {
    check(
        r"
class (Eq a, Show [b]) => C a b | a -> b, -> a where
  f, (+) :: Eq c => a -> b -> c
  f = g
instance C (T a) [b] where { a + b = a }
default (Int, Float)
infixr <+>
infixl 5 `f`, -
f, g external
",
        expect![[r#"
            class_decl<class context<( constraint<Eq a> , constraint<Show list_type<[ b ]>> ) =>> C a b | fun_dep<a -> b> , fun_dep<-> a> where_clause<where decl_block<signature<f , (+) :: qualified_type<context<constraint<Eq c> =>> function_type<a -> b -> c>>> rule<prefix_lhs<f> rhs<= g>>>>>
            instance_decl<instance C paren_type<( apply_type<T a> )> list_type<[ b ]> where_clause<where decl_block<{ rule<infix_lhs<a + b> rhs<= a>> }>>>
            default_decl<default ( Int , Float )>
            fixity_decl<infixr <+>>
            fixity_decl<infixl literal<5> `f` , ->
            external_decl<f , g external>
        "#]],
    );
}

#[test]
fn left_hand_sides() {
    check(
        r"
c = 1
(+) x y = 1
x : xs +++ y `f` z = 1
(f . g) x = 1
-1 - -2.5 = 1
f x | a = 1 | b = 2
",
        expect![[r#"
            rule<prefix_lhs<c> rhs<= 1>>
            rule<prefix_lhs<(+) x y> rhs<= 1>>
            rule<infix_lhs<operator_pat<x : xs> +++ operator_pat<y `f` z>> rhs<= 1>>
            rule<nested_lhs<( infix_lhs<f . g> ) x> rhs<= 1>>
            rule<infix_lhs<-1 - -2.5> rhs<= 1>>
            rule<prefix_lhs<f x> rhs<guarded_expr<| a = 1> guarded_expr<| b = 2>>>
        "#]],
    );
}

#[test]
fn local_declarations() {
    check(
        r"
f = a where
  c = 1
  Just x = 1
  (x, y) = 1
  x : xs = 1
  M.C x = 1
  (:) x y = 1
  x@y = 1
  x, y free
  infix 1 +
",
        expect![[r#"
            rule<prefix_lhs<f> rhs<= a where_clause<where decl_block<pattern_binding<c rhs<= 1>> rule<prefix_lhs<Just x> rhs<= 1>> pattern_binding<tuple_pat<( x , y )> rhs<= 1>> pattern_binding<operator_pat<x : xs> rhs<= 1>> pattern_binding<apply_pat<M.C x> rhs<= 1>> pattern_binding<apply_pat<(:) x y> rhs<= 1>> pattern_binding<as_pat<x @ y> rhs<= 1>> free_decl<x , y free> fixity_decl<infix literal<1> +>>>>>
        "#]],
    );
}

#[test]
fn patterns() {
    check(
        r"
f _ ~x y@(C a (-1)) [1, 'c'] () (xs ++ [x]) C { a = b, M.c = -1 } ((,) a b) = 1
",
        expect![[r#"
            rule<prefix_lhs<f wildcard_pat<_> lazy_pat<~ x> as_pat<y @ paren_pat<( apply_pat<C a paren_pat<( -1 )>> )>> list_pat<[ 1 , 'c' ]> tuple_pat<( )> paren_pat<( operator_pat<xs ++ list_pat<[ x ]>> )> record_pat<C { field_pat<a = b> , field_pat<M.c = -1> }> paren_pat<( tuple_constructor_pat<( , ) a b> )>> rhs<= 1>>
        "#]],
    );
}

#[test]
fn operators_stay_in_a_row() {
    check(
        r"
a = - x * y `M.div` -z : []
b = (-) (- 1) (a - 1 -) (`f` a + b) (: []) (M..) (,,) ()
c = f . g $ \x -> x + 1 :: Int
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= operator_expr<- x * y `M.div` - z : list_expr<[ ]>>>>
            rule<prefix_lhs<b> rhs<= apply_expr<(-) paren_expr<( operator_expr<- 1> )> left_section<( operator_expr<a - 1> - )> right_section<( `f` operator_expr<a + b> )> right_section<( : list_expr<[ ]> )> (M..) tuple_constructor_expr<( , , )> tuple_expr<( )>>>>
            rule<prefix_lhs<c> rhs<= operator_expr<f . g $ lambda_expr<\ x -> typed_expr<operator_expr<x + 1> :: qualified_type<Int>>>>>>
        "#]],
    );
}

#[test]
fn lists_and_records() {
    check(
        r"
a = ([], [1, 2], [1 ..], [1, 3 .. n], [x..y])
b = [x | C x <- xs, let y = x, let z = 1 in z, _]
c = C {} r { a = 1 } { b = 2 } (f r) { c = 3 }
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= tuple_expr<( list_expr<[ ]> , list_expr<[ 1 , 2 ]> , range_expr<[ 1 .. ]> , range_expr<[ 1 , 3 .. n ]> , range_expr<[ x .. y ]> )>>>
            rule<prefix_lhs<b> rhs<= comprehension<[ x | bind_stmt<apply_pat<C x> <- xs> , let_stmt<let decl_block<pattern_binding<y rhs<= x>>>> , expr_stmt<let_expr<let decl_block<pattern_binding<z rhs<= 1>>> in z>> , expr_stmt<wildcard_expr<_>> ]>>>
            rule<prefix_lhs<c> rhs<= apply_expr<record_expr<C { }> record_update<record_expr<r { field_expr<a = 1> }> { field_expr<b = 2> }> record_update<paren_expr<( apply_expr<f r> )> { field_expr<c = 3> }>>>>
        "#]],
    );
}

#[test]
fn qualified_names_ignore_case() {
    check(
        r"
a = f.g Data.List.map M.+ as.f
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= operator_expr<apply_expr<f.g Data.List.map> M.+ as . f>>>
        "#]],
    );
}

#[test]
fn an_underscore_is_a_token_of_its_own() {
    check(
        r"
f _x x_1 = 1_000
",
        expect![[r#"
            rule<prefix_lhs<f wildcard_pat<_> x x_1> rhs<= apply_expr<1 wildcard_expr<_> 000>>>
        "#]],
    );
}

#[test]
fn dashes_start_a_comment_only_at_the_start_of_a_token() {
    check(
        r"
a = b |-- c --> d
",
        expect![[r#"
            rule<prefix_lhs<a> rhs<= operator_expr<b |-- c>>>
        "#]],
    );
}

#[test]
fn goals_and_types() {
    let options = ParseOptions::default();
    let goals = [
        "xs ++ ys =:= [1] where xs, ys free",
        "do a\n   b\nwhere a = 1\n      b = 2",
        "",
        "f x = 1",
        "(1",
    ];
    let types = ["Eq a => a -> [a]", "a ->", "", "a )"];
    let goals = goals.map(|it| render(&parse_goal(it, &options))).concat();
    expect![[r#"
        operator_expr<xs ++ ys =:= list_expr<[ 1 ]>>
        where_clause<where decl_block<free_decl<xs , ys free>>>
        do_expr<do stmt_block<expr_stmt<a> expr_stmt<b>>>
        where_clause<where decl_block<pattern_binding<a rhs<= 1>> pattern_binding<b rhs<= 2>>>>
        error_expr<>
        error[syntax] 1 "": expected an expression
        apply_expr<f x>
        error<= 1>
        error[syntax] 1 "=": unexpected `=`
        paren_expr<( 1>
        error[syntax] 1 "": a `)` is missing before the end
            1 "(": this bracket is still open
        qualified_type<context<constraint<Eq a> =>> function_type<a -> list_type<[ a ]>>>
        qualified_type<function_type<a -> error_type<>>>
        error[syntax] 1 "->": expected a type after `->`
        error[syntax] 1 "": expected a type
        qualified_type<a>
        error<)>
        error[syntax] 1 ")": this `)` closes nothing
    "#]]
    .assert_eq(&(goals + &types.map(|it| render(&parse_type(it, &options))).concat()));
}

#[test]
fn accessors_tell_children_of_one_type_apart() {
    let range: ast::RangeExpr = first("f = [a .. c]");
    assert_eq!([range.from(), range.then(), range.to()].map(texts), ["a", "", "c"]);
    let conditional: ast::IfExpr = first("f = if then b else c");
    let parts = [conditional.condition(), conditional.then_branch(), conditional.else_branch()];
    assert_eq!(parts.map(texts), ["", "b", "c"]);
    assert_eq!(texts(first::<ast::ApplyExpr>("f = g a b").args()), "a b");
    let dependency: ast::FunDep = first("class C a b c | a b -> c");
    assert_eq!([texts(dependency.determining()), texts(dependency.determined())], ["a b", "c"]);
    let lhs: ast::Lhs = first("((f . g) x) y = 1");
    assert_eq!([texts(lhs.name()), texts(lhs.patterns())], [".", "f g x y"]);
    assert_eq!(first::<ast::TupleConstructorExpr>("f = (,,)").arity(), 3);
}

#[test]
fn an_infix_left_hand_side_is_one_row() {
    let elements = first::<ast::InfixLhs>("a : b :+ c <+> d = 1").elements().map(|it| match it {
        RowElement::Operand(pattern) => pattern.syntax().to_string(),
        RowElement::Operator(name) => format!("({})", name.text()),
        RowElement::Negation(token) => token.to_string(),
    });
    assert_eq!(elements.collect::<String>(), "a(:)b(:+)c(<+>)d");
}

#[test]
fn names_are_split_at_their_qualifier() {
    let split = |name: &str| {
        let name = first::<ast::NameExpr>(&format!("f = {name}")).name().unwrap();
        format!(
            "{} {} {:?}",
            name.qualifier().unwrap_or_default(),
            name.text(),
            name.unqualified_range()
        )
    };
    let names = ["x", "Data.List.map", "(Prelude..)", "(M.<.>)", "(:)"].map(split);
    assert_eq!(
        names,
        [" x 4..5", "Data.List map 14..17", "Prelude . 13..14", "M <.> 7..10", " : 5..6"]
    );
}

#[test]
fn strings_are_classified_as_names() {
    use haldi_syntax::{is_identifier, is_module_name, is_operator};
    assert!(["x'", "Größe", "as", "x_1"].into_iter().all(is_identifier));
    assert!(!["", "_x", "free", "M.x", "1x"].into_iter().any(is_identifier));
    assert!(["-", "|--", ":+", "."].into_iter().all(is_operator));
    assert!(!["", "-->", ":", "..", "=", ","].into_iter().any(is_operator));
    assert!(is_module_name("Data.list") && !is_module_name("Data.") && !is_module_name("A.if"));
}

fn first<N: AstNode<Language = haldi_syntax::Curry>>(text: &str) -> N {
    parse(text).syntax_node().descendants().find_map(N::cast).unwrap()
}

fn texts<N: AstNode>(nodes: impl IntoIterator<Item = N>) -> String {
    nodes.into_iter().map(|it| it.syntax().to_string()).collect::<Vec<_>>().join(" ")
}
