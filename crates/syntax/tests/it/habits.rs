//! Haskell that is not Curry gets a message that says so.

use expect_test::expect;

use crate::check_errors;

#[test]
fn in_expressions() {
    check_errors(
        &[
            "f = (, 1)",
            "f = (1,)",
            "f = \\case a -> b",
            "f = if | a -> b",
            "f = case a of {}",
            "f = when a do b",
            "f = map \\x -> x",
            "f = read @Int",
            "f = (g r) {}",
            "f = C { x }",
            "f = do { a; }",
            "f = let x = 1; in x",
            "f = do { a;; b }",
            "f = do { if a; then b; else c }",
            "f = a\n  where (-->) = 1",
        ],
        expect![[r#"
            error[haskell-syntax] 1 ",": unlike Haskell, Curry has no tuple sections
                note: use a lambda: `\y -> (x, y)`
            error[haskell-syntax] 1 ")": unlike Haskell, Curry has no tuple sections
                note: use a lambda: `\y -> (x, y)`
            error[haskell-syntax] 1 "case": unlike Haskell, Curry has no `\case`
                note: name the argument: `\x -> case x of`
                fixed: "f = \\x -> case x of a -> b"
            error[haskell-syntax] 1 "|": unlike Haskell, Curry has no multi-way `if`
                note: use guards, or `else if`
            error[haskell-syntax] 1 "{": unlike Haskell, Curry has no empty `case`
                note: give at least one alternative, or use `failed`
            error[haskell-syntax] 1 "do": unlike Haskell, Curry has no block arguments
                note: put the argument in parentheses, or `$` before it
                fixed: "f = when a $ do b"
            error[haskell-syntax] 1 "\\": unlike Haskell, Curry has no block arguments
                note: put the argument in parentheses, or `$` before it
                fixed: "f = map $ \\x -> x"
            error[haskell-syntax] 1 "@": unlike Haskell, Curry has no type applications
                note: annotate the expression: `(read s :: Int)`
            error[haskell-syntax] 1 "{": unlike Haskell, Curry has no empty record updates
                note: an update needs at least one field
            error[haskell-syntax] 1 "x": unlike Haskell, Curry has no field puns
                note: write `x = x`
                fixed: "f = C { x = x }"
            error[haskell-syntax] 1 ";": nothing follows this `;`
                note: unlike in Haskell, `;` only stands between two items of a block
                fixed: "f = do { a }"
            error[haskell-syntax] 1 ";": nothing follows this `;`
                note: unlike in Haskell, `;` only stands between two items of a block
                fixed: "f = let x = 1 in x"
            error[haskell-syntax] 1 ";": nothing follows this `;`
                note: unlike in Haskell, `;` only stands between two items of a block
                fixed: "f = do { a; b }"
            error[haskell-syntax] 1 ";": unlike Haskell, Curry has no `;` before `then` or `else`
                note: an `if` is a single statement
                fixed: "f = do { if a then b else c }"
            error[syntax] 2 "(": expected a pattern after `(`
                note: unlike in Haskell, `--` starts a comment even if more symbols follow
        "#]],
    );
}

#[test]
fn in_patterns_and_guards() {
    check_errors(
        &[
            "f x | Just y <- x = y",
            "f x | a, b = 1",
            "f (x :: Int) = x",
            "f = \\x :: Int -> x",
            "f (g -> x) = x",
            "f C {..} = 1",
            "f (!x) = x",
            "f = let !x = 1 in x",
            "_f x = 1",
            "f = let _x = 1 in 2",
        ],
        expect![[r#"
            error[haskell-syntax] 1 "<-": unlike Haskell, Curry has no pattern guards
                note: use `case`, or unify with `=:=`
            error[haskell-syntax] 1 ",": unlike Haskell, Curry has no commas in guards
                note: join the conditions with `&&`
                fixed: "f x | a && b = 1"
            error[haskell-syntax] 1 "::": unlike Haskell, Curry has no type signatures in patterns
                note: annotate a use of the variable instead
            error[haskell-syntax] 1 "::": unlike Haskell, Curry has no type signatures in patterns
                note: annotate a use of the variable instead
            error[haskell-syntax] 1 "->": unlike Haskell, Curry has no view patterns
                note: a pattern can call a function, though: `last (_ ++ [x]) = x`
            error[haskell-syntax] 1 "..": unlike Haskell, Curry has no record wildcards
                note: name the fields: `C { x = x }`
            error[haskell-syntax] 1 "!": unlike Haskell, Curry has no strictness marks or bang patterns
                note: `$!` evaluates an argument first
            error[haskell-syntax] 1 "!": unlike Haskell, Curry has no strictness marks or bang patterns
                note: `$!` evaluates an argument first
            error[haskell-syntax] 1 "_": unlike Haskell, Curry has no names that start with `_`
                note: `_x` is read as `_` followed by `x`
                fixed: "f x = 1"
            error[haskell-syntax] 1 "_": unlike Haskell, Curry has no names that start with `_`
                note: `_x` is read as `_` followed by `x`
                fixed: "f = let x = 1 in 2"
        "#]],
    );
}

#[test]
fn in_types() {
    check_errors(
        &[
            "f :: forall a. a -> a",
            "f :: forall a b . Eq a => a",
            "data T = forall a . C a",
            "f :: a -> Eq a => a",
            "data Eq a => T a = A",
            "data T = A !Int !Int",
            "data T = A { x :: !Int }",
            "data T where\n  A :: T",
            "data T (f :: * -> *) = A",
            "type family F a",
            "data T = A deriving stock (Eq)",
        ],
        expect![[r#"
            error[haskell-syntax] 1 "forall": unlike Haskell, Curry has no `forall`
                note: the variables of a signature are quantified without it
            error[haskell-syntax] 1 "forall": unlike Haskell, Curry has no `forall`
                note: the variables of a signature are quantified without it
            error[haskell-syntax] 1 "forall": unlike Haskell, Curry has no `forall`
                note: the variables of a signature are quantified without it
            error[haskell-syntax] 1 "=>": unlike Haskell, Curry has no nested contexts
                note: a type has one context, at its start: `(Eq a, Show a) => ...`
            error[haskell-syntax] 1 "Eq": unlike Haskell, Curry has no contexts on data types
                note: put the constraint on the functions that need it
            error[haskell-syntax] 1 "!": unlike Haskell, Curry has no strictness marks or bang patterns
                note: `$!` evaluates an argument first
            error[haskell-syntax] 1 "!": unlike Haskell, Curry has no strictness marks or bang patterns
                note: `$!` evaluates an argument first
            error[haskell-syntax] 1 "where": unlike Haskell, Curry has no GADT syntax
                note: list the constructors after `=`
            error[haskell-syntax] 1 "(": unlike Haskell, Curry has no kind signatures
                note: kinds are inferred
            error[haskell-syntax] 1 "type": unlike Haskell, Curry has no type families
                note: a class with a functional dependency can often stand in
            error[haskell-syntax] 1 "stock": unlike Haskell, Curry has no deriving strategies
                note: write `deriving (Eq, Show)`
        "#]],
    );
}

#[test]
fn in_declarations() {
    check_errors(
        &[
            "module M (a, b,) where",
            "import M qualified as N",
            "(a, b) = (1, 2)",
            "class C a where\n  infixl 1 +",
            "instance C T where\n  f :: T",
            "class C a where\n  type F a",
            "data T = A\nderiving instance Eq T",
            "foreign import ccall \"sin\" sin :: Float",
        ],
        expect![[r#"
            error[haskell-syntax] 1 ",": unlike Haskell, Curry has no trailing commas
                note: a comma only stands between two names
                fixed: "module M (a, b) where"
            error[haskell-syntax] 1 "qualified": unlike Haskell, Curry has no `qualified` after the module's name
                note: write `import qualified M`
            error[haskell-syntax] 1 "=": unlike Haskell, Curry has no pattern bindings at top level
                note: define each name by itself, or bind the pattern in a `where`
            error[haskell-syntax] 2 "infixl": unlike Haskell, Curry has no fixity declarations in classes
                note: move it to the top level
            error[haskell-syntax] 2 "f": unlike Haskell, Curry has no signatures in instances
                note: the class gives the method its type
            error[haskell-syntax] 2 "type": unlike Haskell, Curry has no type families
                note: a class with a functional dependency can often stand in
            error[haskell-syntax] 2 "deriving": unlike Haskell, Curry has no standalone deriving
                note: add `deriving` to the declaration of the type
            error[haskell-syntax] 1 "import": unlike Haskell, Curry has no `foreign` declarations
                note: give a signature, and declare `f external`
        "#]],
    );
}
