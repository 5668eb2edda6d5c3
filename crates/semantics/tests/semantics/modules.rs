//! Imports, exports and pragmas.

use expect_test::expect;
use haldi_semantics::{Database, Origin, SourceFile, file_diagnostics};

use crate::fixture::{check_diagnostics, check_errors, check_fix, render};

#[test]
fn every_form_of_import() {
    check_errors(
        "
        import Shapes (Shape(..), area)
        import Shapes as S hiding (Circle, unit)
        import qualified Data.List
        import qualified Data.Maybe as M (fromJust)
        a = (Circle 1, radius, area, S.Square 1, Data.List.nub [True], M.fromJust)
        b = (S.Circle, unit, nub, M.isJust, Data.Maybe.fromJust, secret)
        --- Shapes.curry
        module Shapes (Shape(..), area, unit) where
        data Shape = Circle { radius :: Int } | Square Int
        area, unit, secret :: Int
        area = 1
        unit = 1
        secret = 1
        ",
        expect![[r#"
            6 `S.Circle` error[unknown-name]: `S.Circle` is not defined
              note: It is imported as `Circle`.
              fix: Change to `Circle`
            6 `unit` error[unknown-name]: `unit` is not defined
              note: `Shapes` has it, but the import leaves it out.
            6 `nub` error[unknown-name]: `nub` is not defined
              note: It is imported as `Data.List.nub`.
              fix: Change to `Data.List.nub`
            6 `M.isJust` error[unknown-name]: `M.isJust` is not defined
              note: `Data.Maybe` has it, but the import leaves it out.
            6 `Data.Maybe.fromJust` error[unknown-name]: `Data.Maybe.fromJust` is not defined
              note: No import has the name `Data.Maybe`. Did you mean `M`?
              fix: Change to `M`
            6 `secret` error[unknown-name]: `secret` is not defined
              note: `Shapes` defines it, but does not export it.
        "#]],
    );
}

#[test]
fn import_lists_name_only_what_is_exported() {
    check_errors(
        "
        import Shapes (Shape(Square, Circel), Circle, aera, secret, Size(..), area(..))
        import Prelude hiding (sum)
        --- Shapes.curry
        module Shapes (Shape(Circle), Size, area) where
        data Shape = Circle Int | Square Int
        type Size = Int
        area = True
        secret = True
        ",
        expect![[r#"
            1 `Square` error[unknown-member]: the module exports `Shape` without `Square`
            1 `Circel` error[unknown-member]: `Shape` has no constructor or field `Circel`
              note: Did you mean `Circle`?
              fix: Change to `Circle`
            1 `Circle` error[member-outside-type]: the constructor `Circle` must be listed with its type
              fix: Write `Shape(Circle)`
            1 `aera` error[not-exported]: `Shapes` does not export `aera`
              note: Did you mean `area`?
              fix: Change to `area`
            1 `secret` error[not-exported]: `Shapes` does not export `secret`
              note: The module defines it, but its export list leaves it out.
            1 `(..)` error[unknown-member]: `Size` is a type synonym, which has no constructors
              fix: Remove the brackets
            1 `area` error[not-exported]: `area` is not a type or a class, so it takes no list
            2 `sum` error[not-exported]: `Prelude` does not export `sum`
              note: `sum` is not in the Prelude: add `import Data.List`.
        "#]],
    );
}

#[test]
fn own_names_hide_imports_and_imports_clash_only_where_used() {
    check_errors(
        "
        import A
        import B
        own = True
        f = (own, shared, clash)
        --- A.curry
        module A (module A, module C) where
        import C
        own = False
        clash = False
        unused = False
        --- B.curry
        module B (module B, shared) where
        import C
        clash = True
        unused = True
        --- C.curry
        shared = ()
        ",
        expect![[r#"
            4 `clash` error[ambiguous-name]: `clash` is ambiguous: it could mean `A.clash` or `B.clash`
              note: Qualify the name, or import only one of them.
              fix: Write `A.clash`
              fix: Write `B.clash`
        "#]],
    );
}

#[test]
fn export_lists() {
    check_errors(
        "
        module Main (f, g, T(A, C), B, label, Prelude.map, map, module Data.Lsit, Maybe(..)) where
        import Data.List
        data T = A | B { label :: Int }
        f = True
        map = True
        ",
        expect![[r#"
            1 `g` error[unknown-name]: `g` is not defined
            1 `C` error[unknown-member]: `T` has no constructor or field `C`
            1 `B` error[member-outside-type]: the constructor `B` must be listed with its type
              fix: Write `T(B)`
            1 `label` error[member-outside-type]: the field `label` must be listed with its type
              fix: Write `T(label)`
            1 `map` error[conflicting-exports]: `Prelude.map` and `Main.map` are both exported as `map`
            1 `Data.Lsit` error[module-not-imported]: `Data.Lsit` is exported, but no import has this name
              note: Did you mean `Data.List`?
              fix: Change to `Data.List`
        "#]],
    );
}

#[test]
fn a_module_export_leaves_out_qualified_imports() {
    check_errors(
        "
        import A
        f = (nub [True], fromJust)
        --- A.curry
        module A (module X) where
        import Data.List as X
        import qualified Data.Maybe as X
        ",
        expect![[r#"
            2 `fromJust` error[unknown-name]: `fromJust` is not defined
              note: `fromJust` is not in the Prelude: add `import Data.Maybe`.
        "#]],
    );
}

#[test]
fn hierarchical_modules_must_have_their_own_name() {
    check_errors(
        "
        import Deep.Right
        import Deep.Wrong
        f = (Deep.Right.x, y)
        --- Deep/Right.curry
        module Deep.Right where
        x = True
        --- Deep/Wrong.curry
        y = True
        ",
        expect![[r#"
            2 `Deep.Wrong` error[wrong-module-name]: the file for `Deep.Wrong` holds the module `Wrong`
              note: That file must start with `module Deep.Wrong where`.
        "#]],
    );
}

#[test]
fn import_cycles() {
    check_errors(
        "
        import A
        import Main
        f = g
        --- A.curry
        module A (module B) where
        import B
        --- B.curry
        import Main
        g = f
        ",
        expect![[r#"
            1 `A` error[import-cycle]: `Main` imports `A`, which imports `B`, which imports `Main`
              note: Modules cannot import each other. Move what they share into a module of its own.
            2 `Main` error[import-cycle]: `Main` imports itself
        "#]],
    );
}

#[test]
fn a_missing_module_is_the_only_error() {
    check_diagnostics(
        "
        import Graphs
        f :: Graph -> Node
        f (Graph nodes) = first nodes <+> 1 == 2 == Empty
        f Empty = Graphs.none
        ",
        expect![[r#"
            1 `Graphs` error[module-not-found]: cannot find the module `Graphs`
              note: There is no `Graphs.curry` on the import path. If it belongs to a package, install that.
        "#]],
    );
}

#[test]
fn a_missing_module_excuses_only_what_it_could_have() {
    check_errors(
        "
        import Graphs (first)
        import qualified Trees as T
        import List
          ()
        f = (first, T.leaf, second)
        ",
        expect![[r#"
            1 `Graphs` error[module-not-found]: cannot find the module `Graphs`
              note: There is no `Graphs.curry` on the import path. If it belongs to a package, install that.
            2 `Trees` error[module-not-found]: cannot find the module `Trees`
              note: There is no `Trees.curry` on the import path. If it belongs to a package, install that.
            3 `List` error[module-not-found]: cannot find the module `List`
              note: The base library has `Data.List`.
              fix: Change to `Data.List`
            5 `second` error[unknown-name]: `second` is not defined
              note: Did you mean `cond`?
              fix: Change to `cond`
              fix: Declare `second` as a free variable
        "#]],
    );
}

#[test]
fn an_explicit_import_of_the_prelude_replaces_the_implicit_one() {
    check_errors(
        "
        import qualified Prelude as P
        f xs = P.map not (P.True : xs)
        ",
        expect![[r#"
            2 `not` error[unknown-name]: `not` is not defined
              note: It is imported as `P.not`.
              fix: Change to `P.not`
        "#]],
    );
    check_errors(
        "
        {-# LANGUAGE NoImplicitPrelude #-}
        f = ([], (), True)
        ",
        expect![[r#"
            2 `True` error[unknown-name]: `True` is not defined
        "#]],
    );
}

#[test]
fn an_instance_defines_only_methods_in_scope() {
    check_errors(
        r#"
        import Prelude hiding (show)
        data T = T
        instance Show T where
          show _ = ""
          showsPrce _ _ s = s
        "#,
        expect![[r#"
            4 `show` error[unknown-method]: the method `show` of `Show` is not imported under its plain name
              note: An instance can define only the methods that are in scope without a qualifier.
            5 `showsPrce` error[unknown-method]: `showsPrce` is not a method of `Show`
              note: Did you mean `showsPrec`?
              fix: Change to `showsPrec`
        "#]],
    );
}

#[test]
fn options_are_checked() {
    check_errors(
        "
        {-# OPTIONS_FRONTEND -Wno-overlaping -c haskell -XNoAnonFreeVars --frobnicate #-}
        {-# OPTIONS_KICS2 --anything #-}
        F = _ :: Bool
        ",
        expect![[r#"
            1 `{-# OPTIONS_FRONTEND -Wno-overlaping -c haskell -XNoAnonFreeVars --frobnicate #-}` error[unknown-option]: `--frobnicate` is not an option that a pragma can give
            1 `{-# OPTIONS_FRONTEND -Wno-overlaping -c haskell -XNoAnonFreeVars --frobnicate #-}` error[unknown-option]: `-Wno-overlaping` is not an option that a pragma can give
              note: Did you mean `-Wno-overlapping`?
            3 `F` error[case-mode]: the function `F` should start with a small letter
              note: This file is checked with `--case-mode=haskell`.
            3 `_` error[missing-extension]: `_` is a free variable here, and this file has `NoAnonFreeVars`
        "#]],
    );
}

#[test]
fn formulas_in_pragmas_are_checked() {
    check_diagnostics(
        "
        {-# LTL safe: G !(größe & b) #-}
        {-# LTL fair: G (größe => F b) #-}
        module Main where
        {- {-# LTL commented ( #-} -}
        {-# ltl forall t.
              G takes(t, l) #-}
        {-# LTL G (a #-}
        {-# LTL #-}
        ",
        expect![[r#"
            2 `=>` error[malformed-formula]: expected an operator or `)`, found `=>`
              note: write `->` for `=>`
            6 `l` error[malformed-formula]: the variable `l` is not bound
              note: start with `forall l.`, or write "l" for text
            7 `` error[malformed-formula]: expected `)`, but the formula ends
              note: the `(` at `(a` is not closed
            8 `` error[malformed-formula]: the formula is empty
        "#]],
    );
}

#[test]
fn another_preprocessor_gets_one_notice() {
    check_diagnostics(
        "
        {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}
        isNumber s = s ``regex [0-9]+''
        f = absent
        ",
        expect![[r#"
            1 `{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}` warning[preprocessor]: this file asks for the preprocessor `currypp foreigncode`, which Haldi does not run
              note: Haldi reads the file as it is written, and reports no errors in it, since the preprocessor might mend them. Default rules need no preprocessor.
        "#]],
    );
}

#[test]
fn default_rules_need_no_preprocessor() {
    check_diagnostics(
        "
        {-# OPTIONS_CYMAKE -F --pgmF=currypp --optF=defaultrules #-}
        isUnit :: Int -> Bool
        isUnit 1 = True
        isUnit'default _ = False
        ",
        expect![[""]],
    );
}

#[test]
fn default_rules_are_checked() {
    check_errors(
        "
        {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
        f 1 = True
        f'default 2 = False
        f'default _ = False
        g'default _ = False
        h 1 = True
        h'default = False
        ",
        expect![[r#"
            4 `f'default` error[invalid-default-rule]: `f` can have only one default rule
              3 `f'default`: the first one
            5 `g'default` error[invalid-default-rule]: there is no function `g` for this default rule
            6 `h 1` error[different-arities]: the rules of `h` have different numbers of arguments
              6 `h 1`: this rule has 1 argument
              7 `h'default`: this rule has no arguments
        "#]],
    );
}

#[test]
fn a_default_rule_without_the_pragma_is_offered_it() {
    check_fix(
        "
        isUnit :: Int -> Bool
        isUnit 1 = True
        isUnit'default _ = False
        ",
        "Add the pragma",
        expect![[r#"
            {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
            isUnit :: Int -> Bool
            isUnit 1 = True
            isUnit'default _ = False
        "#]],
    );
}

#[test]
fn without_the_pragma_a_function_that_is_called_stays_a_function() {
    check_errors(
        r#"
        f 1 = True
        f'default _ = "other"
        g = f'default ()
        "#,
        expect![[""]],
    );
}

#[test]
fn a_constructor_is_listed_with_its_type() {
    check_fix(
        "
        module Main (Leaf) where
        data Tree = Leaf
        ",
        "Write",
        expect![[r#"
            module Main (Tree(Leaf)) where
            data Tree = Leaf
        "#]],
    );
}

#[test]
fn a_file_without_a_prelude_says_so() {
    let db = Database::default();
    let text = "f = not True\n";
    let file = SourceFile::new(&db, "F.curry".into(), Origin::User, text.into(), [].into());
    expect![[r#"
        1 `` error[module-not-found]: cannot find the module `Prelude`
    "#]]
    .assert_eq(&render(text, file_diagnostics(&db, file)));
}

#[test]
fn a_broken_import_is_the_only_error() {
    check_errors(
        "
        import qualified Data.List as
        f = L.nub (L.sort [True])
        ",
        expect![[r#"
            1 `as` error[syntax]: expected the name of a module after `as`
        "#]],
    );
}

#[test]
fn an_instance_that_was_not_understood_is_not_missed() {
    check_errors(
        "
        data T = T deriving Ep
        f = T == T
        ",
        expect![[r#"
            1 `Ep` error[unknown-name]: the class `Ep` is not defined
              note: Did you mean `Eq`?
              fix: Change to `Eq`
        "#]],
    );
    check_errors(
        "
        data T = T deriving (Eq Show)
        g () = T
        f = show (g ())
        ",
        expect![[r#"
            1 `Show` error[syntax]: expected `,` or `)`, found `Show`
        "#]],
    );
}

#[test]
fn what_a_broken_module_lacks_is_not_missed() {
    check_errors(
        "
        import Shapes (Shape(..), Colour(..))
        f (Circle r) Blue = r
        --- Shapes.curry
        data Colour = Red = Blue
        data Shape = Circle Int
        ",
        expect![""],
    );
}

#[test]
fn options_can_be_abbreviated_and_quoted() {
    check_diagnostics(
        r#"
        {-# OPTIONS_FRONTEND --case=free "-Wnone" -W 'unused-bindings' #-}
        module main where
        F X = Main.F True
        "#,
        expect![[r#"
            3 `X` warning[unused-binding]: the variable `X` is never used
              fix: Replace `X` with `_`
        "#]],
    );
}

#[test]
fn an_exported_field_brings_its_constructors() {
    check_errors(
        "
        module Main (module Main, module Entry) where
        import Entry
        import qualified Entry as Listed (Entry(..))
        import Entry as Named (Entry(Full))
        data Own = Short
        f = (Full { name = True }, Entry.Short True, Empty, Listed.Full, Wrapper)
        --- Entry.curry
        module Entry (Entry(name), Wrapper(inner)) where
        data Entry = Full { name, flag :: Bool } | Short { name :: Bool } | Empty
        newtype Wrapper = Wrapper { inner :: Bool }
        ",
        expect![[r#"
            4 `Full` error[unknown-member]: the module exports `Entry` without `Full`
            6 `Empty` error[unknown-name]: `Empty` is not defined
              note: `Entry` defines it, but does not export it.
            6 `Listed.Full` error[unknown-name]: `Listed.Full` is not defined
              note: `Entry` defines it, but does not export it.
            6 `Wrapper` error[unknown-name]: `Wrapper` is not defined
              note: `Entry` defines it, but does not export it.
        "#]],
    );
}
