//! Scopes, and the rules for declarations, patterns and operators.

use expect_test::expect;

use crate::fixture::{check_diagnostics, check_errors, check_fix};

#[test]
fn unknown_names_get_the_near_one() {
    check_errors(
        "
        data Tree = Leaf | Node Tree Tree
        size :: Sohw a => a -> Tree -> Int
        size _ (Nod left right) = lenght [lfet, right]
        make = Tree
        ",
        expect![[r#"
            2 `Sohw` error[unknown-name]: the class `Sohw` is not defined
              note: Did you mean `Show`?
              fix: Change to `Show`
            3 `Nod` error[unknown-name]: the constructor `Nod` is not defined
              note: Did you mean `Node`?
              fix: Change to `Node`
            3 `lenght` error[unknown-name]: `lenght` is not defined
              note: Did you mean `length`?
              fix: Change to `length`
            3 `lfet` error[unknown-name]: `lfet` is not defined
              note: Did you mean `left`?
              fix: Change to `left`
              fix: Declare `lfet` as a free variable
            4 `Tree` error[unknown-name]: `Tree` is not defined
              note: `Tree` is a type, not a value.
        "#]],
    );
}

#[test]
fn haskell_habits_are_named() {
    check_diagnostics(
        "
        total :: [Integer] -> Double
        total xs = undefined (sum xs <> toUpper) not.id
        ",
        expect![[r#"
            1 `Integer` warning[case-mode]: `Integer` is no type, so it is a variable and stands for any type
              note: Curry has no `Integer`: use `Int`.
              fix: Change to `Int`
            1 `Double` warning[case-mode]: `Double` is no type, so it is a variable and stands for any type
              note: Curry has no `Double`: use `Float`.
              fix: Change to `Float`
            2 `undefined` error[unknown-name]: `undefined` is not defined
              note: Curry has no `undefined`: use `failed`.
              fix: Change to `failed`
            2 `sum` error[unknown-name]: `sum` is not defined
              note: `sum` is not in the Prelude: add `import Data.List`.
            2 `<>` error[unknown-name]: `<>` is not defined
              note: Curry has no `Semigroup`: write `mappend`, or `++` for lists.
            2 `toUpper` error[unknown-name]: `toUpper` is not defined
              note: `toUpper` is not in the Prelude: add `import Data.Char`.
            2 `not.id` error[unknown-name]: `not.id` is not defined
              note: Without spaces around the dot, `not` names a module.
              fix: Put spaces around the dot
        "#]],
    );
    check_errors(
        "
        first (x:_xs) = x
        pick True _y = 1
        pick False _ = 2
        data Box = Box Bool
        open (Box _b) = True
        ",
        expect![[r#"
            1 `_` error[haskell-syntax]: unlike Haskell, Curry has no names that start with `_`
              note: `_x` is read as `_` followed by `x`
              fix: Remove the `_`
            2 `pick True _y` error[different-arities]: the rules of `pick` have different numbers of arguments
              2 `pick True _y`: this rule has 3 arguments
              3 `pick False _`: this rule has 2 arguments
              note: No name starts with `_` in Curry, so `_x` is two patterns: `_` and `x`.
              fix: Keep only the `_`
            5 `Box _b` error[constructor-arity]: `Box` takes 1 argument, but this pattern gives it 2
              note: No name starts with `_` in Curry, so `_x` is two patterns: `_` and `x`.
              fix: Keep only the `_`
        "#]],
    );
}

#[test]
fn capitals_do_not_classify_names() {
    check_diagnostics(
        "
        data nat = z | s nat
        Even :: nat -> Bool
        Even z = True
        Even (s N) = not (Even N)
        ",
        expect![[r#"
            1 `nat` warning[case-mode]: the type `nat` should start with a capital
              note: This file is checked with `--case-mode=curry`.
            1 `z` warning[case-mode]: the constructor `z` should start with a capital
              note: This file is checked with `--case-mode=curry`.
            1 `s` warning[case-mode]: the constructor `s` should start with a capital
              note: This file is checked with `--case-mode=curry`.
            2 `Even` warning[case-mode]: the function `Even` should start with a small letter
              note: This file is checked with `--case-mode=curry`.
            3 `Even` warning[case-mode]: the function `Even` should start with a small letter
              note: This file is checked with `--case-mode=curry`.
            4 `N` warning[case-mode]: `N` is no constructor, so it is a variable and matches anything
        "#]],
    );
    check_diagnostics(
        "
        {-# OPTIONS_FRONTEND --case-mode=prolog #-}
        data nat = z | s nat
        double :: nat -> nat
        double z = z
        double (s n) = s (s (double n))
        ",
        expect![[r#"
            5 `n` error[case-mode]: the variable `n` should start with a capital
              note: This file is checked with `--case-mode=prolog`.
        "#]],
    );
}

#[test]
fn scopes_end_where_they_should() {
    check_errors(
        r"
        f xs | null ys = [y | y <- xs, let z = y, z]
             | otherwise = [y, z] where ys = xs
        g = do { putStr a; a <- getLine; let { b = a }; putStr b }
        h = (\c -> c) c
        ",
        expect![[r#"
            2 `y` error[unknown-name]: `y` is not defined
              note: To search for a value of `y`, declare it with `where y free`.
              fix: Declare `y` as a free variable
            2 `z` error[unknown-name]: `z` is not defined
              note: To search for a value of `z`, declare it with `where z free`.
              fix: Declare `z` as a free variable
            3 `a` error[unknown-name]: `a` is not defined
              note: To search for a value of `a`, declare it with `where a free`.
              fix: Declare `a` as a free variable
            4 `c` error[unknown-name]: `c` is not defined
              note: To search for a value of `c`, declare it with `where c free`.
              fix: Declare `c` as a free variable
        "#]],
    );
}

#[test]
fn a_local_left_hand_side_can_be_a_pattern() {
    check_errors(
        "
        data Pair = Bool :* Bool
        f m = x && a && b <+> b
          where
            Just x = m
            a :* b = x :* x
            p <+> _ = p
        ",
        expect![[""]],
    );
}

#[test]
fn duplicates() {
    check_errors(
        "
        data T = A | A
        data T = B
        data U a a Int = U { u :: a, u :: a }
        class C a where
          m :: a
        m = B
        f, f :: Bool
        f = True
        f external
        default (Int)
        default (Float)
        ",
        expect![[r#"
            1 `A` error[duplicate-definition]: `A` is defined twice
              1 `A`: the first definition
            2 `T` error[duplicate-definition]: `T` is defined twice
              1 `T`: the first definition
            3 `a` error[invalid-parameter]: the parameter `a` appears twice
              3 `a`: the first one
            3 `Int` error[invalid-parameter]: `Int` is a type, so it cannot be a parameter
              note: A parameter is a new variable, such as `a`, that stands for any type.
            3 `u` error[duplicate-field]: the field `u` appears twice
              3 `u`: the first one
            6 `m` error[duplicate-definition]: `m` is defined twice
              5 `m`: the first definition
              note: The rules of a method belong in an instance.
            7 `f` error[duplicate-signature]: `f` has a signature already
              7 `f`: the first signature
            9 `f` error[duplicate-definition]: `f` is defined twice
              8 `f`: the first definition
            11 `default (Float)` error[duplicate-definition]: a module can have only one `default` declaration
              10 `default (Int)`: the first one
        "#]],
    );
}

#[test]
fn local_duplicates() {
    check_errors(
        "
        f = c
          where
            c = True
            c = False
            g, g :: Bool
            g free
            g _ = True
        ",
        expect![[r#"
            4 `c` error[duplicate-definition]: `c` is defined twice
              3 `c`: the first definition
              note: A local constant has one rule. For a choice between values, write `a ? b`.
            5 `g` error[duplicate-signature]: `g` has a signature already
              5 `g`: the first signature
            7 `g` error[duplicate-definition]: `g` is defined twice
              6 `g`: the first definition
        "#]],
    );
}

#[test]
fn signatures_and_definitions_go_together() {
    check_errors(
        r#"
        lenght :: [a] -> Int
        length' _ = 0
        use = lenght ""
        prim external
        f = True where
          helper :: Bool
          helpr = True
          local external
        "#,
        expect![[r#"
            1 `lenght` error[signature-without-definition]: `lenght` has a signature, but no definition
              note: Did you mean `length'`?
              fix: Change to `length'`
            4 `prim` error[external-without-signature]: the external function `prim` needs a signature
            6 `helper` error[signature-without-definition]: `helper` has a signature, but no definition
              note: Did you mean `helpr`?
              fix: Change to `helpr`
            8 `local external` error[local-external]: only a top-level function can be `external`
        "#]],
    );
}

#[test]
fn rules_agree_in_arity() {
    check_errors(
        "
        f True = True
        g = f
        f _ _ = False
        ",
        expect![[r#"
            1 `f True` error[different-arities]: the rules of `f` have different numbers of arguments
              1 `f True`: this rule has 1 argument
              3 `f _ _`: this rule has 2 arguments
        "#]],
    );
}

#[test]
fn only_a_rule_repeats_variables() {
    check_errors(
        r"
        same x x = not x
        f = \x x -> x
        g p = case p of (y, y) -> y
        h = [z | (z, z) <- []]
        ",
        expect![[r#"
            2 `x` error[repeated-variable]: `x` is bound twice in a lambda
              2 `x`: the first one
              note: Only the left-hand side of a rule may repeat a variable.
            3 `y` error[repeated-variable]: `y` is bound twice in an alternative
              3 `y`: the first one
              note: Only the left-hand side of a rule may repeat a variable.
            4 `z` error[repeated-variable]: `z` is bound twice in a generator
              4 `z`: the first one
              note: Only the left-hand side of a rule may repeat a variable.
        "#]],
    );
}

#[test]
fn constructor_patterns_are_saturated() {
    check_errors(
        "
        f Just = True
        g (Nothing x) = x
        h ((,) a) = a
        ",
        expect![[r#"
            1 `Just` error[constructor-arity]: `Just` takes 1 argument, but this pattern gives it none
              note: A constructor and its arguments go in brackets: `(Just _)`.
            2 `Nothing x` error[constructor-arity]: `Nothing` takes no arguments, but this pattern gives it 1
            3 `(,) a` error[constructor-arity]: `(,)` takes 2 arguments, but this pattern gives it 1
        "#]],
    );
}

#[test]
fn functional_patterns() {
    check_errors(
        "
        last' (_ ++ [x]) = x && True
        viaCase l = case l of (_ ++ [x]) -> x
        viaLocal = g where { g (h x) = x; h x = x }
        lazy ~(id x) = x
        holds (id ~(x, _)) = x
        self (self x) = x
        ping (pong x) = x
        pong x = ping x
        ",
        expect![[r#"
            2 `_ ++ [x]` error[invalid-functional-pattern]: `++` is a function, and an alternative can match only constructors
              note: A pattern can call a function only in a rule, and only a top-level one.
            3 `h x` error[invalid-functional-pattern]: `h` is local, so a pattern cannot call it
              note: A pattern can call a function only in a rule, and only a top-level one.
            4 `id x` error[invalid-functional-pattern]: a lazy pattern cannot call a function
            5 `~(x, _)` error[invalid-functional-pattern]: a functional pattern cannot hold a lazy pattern
            6 `self x` error[invalid-functional-pattern]: a pattern of `self` cannot call `self` itself
            7 `pong x` error[invalid-functional-pattern]: a pattern of `ping` cannot call `pong`, which depends on it
        "#]],
    );
    check_errors(
        "
        {-# LANGUAGE NoFunctionalPatterns #-}
        f (not x) = x
        ",
        expect![[r#"
            2 `not x` error[missing-extension]: `not` is a function, and this file has `NoFunctionalPatterns`
        "#]],
    );
}

#[test]
fn records() {
    check_errors(
        "
        data T = A { a, both :: Bool } | B { b, both :: Bool }
        f r = let a = True in r { a = a, both = a }
        g r = r { a = True, b = True }
        h = A { b = True, a = True, a = False }
        i (B { bb = x, not = y }) = x && y
        j r = r {}
        ",
        expect![[r#"
            3 `r { a = True, b = True }` error[wrong-field]: no constructor has all of the fields `a`, `b`
            4 `b` error[wrong-field]: `A` has no field `b`
              note: Its fields are `a`, `both`.
            4 `a` error[duplicate-field]: the field `a` appears twice
              4 `a`: the first one
            5 `bb` error[unknown-name]: the field `bb` is not defined
              note: Did you mean `b`?
              fix: Change to `b`
            5 `not` error[wrong-kind-of-name]: `not` is a function, not a field
            6 `r` error[wrong-kind-of-name]: `r` is a variable, not a constructor
        "#]],
    );
}

#[test]
fn types_and_classes_are_told_apart() {
    check_errors(
        "
        f :: Eq -> Bool
        f _ = True
        g :: Maybe a => a
        g = g
        data T a = T b _ Tre | Leaf Just
        class Eq b => C a | a -> c
        type S = M.T
        ",
        expect![[r#"
            1 `Eq` error[wrong-kind-of-name]: `Eq` is a class, not a type
              note: A class constrains a type variable, as in `Eq a => a`.
            3 `Maybe` error[wrong-kind-of-name]: `Maybe` is a type, not a class
            5 `b` error[unbound-type-variable]: the type variable `b` is not a parameter here
            5 `_` error[unbound-type-variable]: `_` is a new type variable, and only parameters can be used here
            5 `Tre` error[unknown-name]: the type `Tre` is not defined
            5 `Just` error[unknown-name]: the type `Just` is not defined
              note: `Just` is a constructor of the type `Maybe`.
            6 `b` error[unbound-type-variable]: the type variable `b` is not a parameter here
            6 `c` error[unbound-type-variable]: `c` is not a parameter of the class
            7 `M.T` error[unknown-name]: the type `M.T` is not defined
              note: No import has the name `M`.
        "#]],
    );
}

#[test]
fn fixity_declarations() {
    check_errors(
        "
        infixl 10 +++
        infixr 5 +++, ***
        infix `C`, `m`
        a +++ _ = a
        data T = C Bool Bool
        class K a where
          m :: a -> a -> a
        f = True where infixl 3 +++
        ",
        expect![[r#"
            1 `10` error[invalid-fixity]: a precedence must be between 0 and 9
            2 `+++` error[invalid-fixity]: `+++` has a fixity already
              1 `+++`: declared here
            2 `***` error[invalid-fixity]: `***` has a fixity here, but no definition
              note: A fixity must be declared in the same block as its operator.
            8 `+++` error[invalid-fixity]: `+++` has a fixity here, but no definition
              note: A fixity must be declared in the same block as its operator.
        "#]],
    );
}

#[test]
fn operators_that_need_brackets() {
    check_errors(
        "
        infixr 6 +>
        a +> _ = a
        chain a = a == a == a
        mixed a = a + a +> a
        negated a = a * -a
        fine a = (a == -a, -a * a + a, (a * a +), (+ a * a), (-a +))
        section a = (a + a *)
        x : xs <++> ys = x : xs ++ ys
        literal (-1 `Pair` _) = True
        data Pair = Pair Int Int
        ",
        expect![[r#"
            3 `== a ==` error[operator-conflict]: `==` (infix 4) cannot be chained without brackets
            4 `+ a +>` error[operator-conflict]: `+` (infixl 6) and `+>` (infixr 6) cannot be mixed without brackets
            5 `* -` error[operator-conflict]: `*` (infixl 7) and a negation (precedence 6) cannot be mixed without brackets
              fix: Add brackets
            7 `a + a` error[operator-conflict]: this operand of `*` needs brackets
              note: It holds `+` (infixl 6), which does not bind tighter than `*` (infixl 7).
              fix: Add brackets
            8 `x : xs` error[operator-conflict]: this argument of `<++>` needs brackets
              fix: Add brackets
            9 `-1 `Pair` _` error[operator-conflict]: a negative number needs brackets beside this operator
        "#]],
    );
}

#[test]
fn an_operator_without_a_fixity_inherits_the_one_it_hides() {
    check_errors(
        "
        a == _ = a
        f = True == True == True
        ",
        expect![[r#"
            2 `== True ==` error[operator-conflict]: `==` (infix 4) cannot be chained without brackets
        "#]],
    );
}

#[test]
fn a_syntax_error_stays_in_its_declaration() {
    check_errors(
        "
        data Shape = Circle Int | | Square Int
        area (Square s) = s
        area (Circle r _) = r
        broken x = (x + missing
        fine = broken 1 + absent
        ",
        expect![[r#"
            1 `|` error[syntax]: expected a constructor, found `|`
            5 `fine` error[syntax]: a `)` is missing before this line
              4 `(`: this bracket is still open
              fix: Insert `)`
            5 `absent` error[unknown-name]: `absent` is not defined
              note: To search for a value of `absent`, declare it with `where absent free`.
              fix: Declare `absent` as a free variable
        "#]],
    );
}

#[test]
fn a_negative_operand_gets_brackets() {
    check_fix(
        "
        f x = x * -1
        ",
        "Add brackets",
        expect![[r#"
            f x = x * (-1)
        "#]],
    );
}

#[test]
fn a_near_name_replaces_only_the_name() {
    check_fix(
        "
        import qualified Data.List as L
        f = L.nubb [True]
        ",
        "Change",
        expect![[r#"
            import qualified Data.List as L
            f = L.nub [True]
        "#]],
    );
}

#[test]
fn a_variable_can_be_declared_free() {
    check_fix(
        "
        f b = case b of
          True -> x
          False -> b
        ",
        "Declare",
        expect![[r#"
            f b = case b of
              True -> x
              False -> b
             where x free
        "#]],
    );
    check_fix(
        "
        f = x && y where y free
        ",
        "Declare",
        expect![[r#"
            f = x && y where y, x free
        "#]],
    );
    check_fix(
        "
        f = g True
          where g b = b && x
        ",
        "Declare",
        expect![[r#"
            f = g True
              where g b = b && x
                     where x free
        "#]],
    );
    check_fix(
        "
        --- Main.lcurry
        > f = x && y
        >   where y = True
        ",
        "Declare",
        expect![[r#"
            > f = x && y
            >   where x free
            >         y = True
        "#]],
    );
}
