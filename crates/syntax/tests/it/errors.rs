//! What is said about broken code.

use expect_test::expect;

use crate::check_errors;

#[test]
fn unfinished_declarations() {
    check_errors(
        &[
            "f x =\n\ng = 1",
            "f x",
            "f :: Int ->",
            "f = if a then b",
            "f = case a of",
            "f = (a, [b\n\ng = 1",
            "f = a)",
            "import",
            "module M\nf = 1",
            "data T =",
        ],
        expect![[r#"
            error[syntax] 1 "=": expected an expression after `=`
                note: the next line would have to be indented further to continue this one
            error[syntax] 1 "x": expected `=` or a guard after `x`
            error[syntax] 1 "->": expected a type after `->`
            error[syntax] 1 "b": expected `else` after `b`
            error[syntax] 1 "of": expected an alternative after `of`
            error[syntax] 3 "g": a `]` is missing before this line
                1 "[": this bracket is still open
                fixed: "f = (a, [b])\n\ng = 1"
            error[syntax] 1 ")": this `)` closes nothing
            error[syntax] 1 "import": expected the name of a module after `import`
            error[syntax] 1 "M": expected `where` after `M`
            error[syntax] 1 "=": expected a constructor after `=`
        "#]],
    );
}

#[test]
fn wrong_signs() {
    check_errors(
        &[
            "f x -> 1",
            "f = case a of b = 1",
            "f = if a = b then c else d",
            "f = x <- a",
            "f = do\n  x = 1\n  g x",
            "f = do\n  x <- a\ng = 1",
            "f = do { let { x = 1 } }",
        ],
        expect![[r#"
            error[syntax] 1 "->": a rule has `=` before its result, not `->`
                fixed: "f x = 1"
            error[syntax] 1 "=": a case alternative has `->` before its result, not `=`
                fixed: "f = case a of b -> 1"
            error[syntax] 1 "=": expected `then`, found `=`
                note: `=` defines; `==` compares, and `=:=` unifies
                fixed: "f = if a == b then c else d"
            error[syntax] 1 "<-": unexpected `<-`
                note: `<-` belongs in a `do` block or a list comprehension
            error[syntax] 2 "x": a definition in a `do` block needs `let`
                note: `let x = e` names a value, and `x <- e` the result of an action
                fixed: "f = do\n  let x = 1\n  g x"
            error[syntax] 3 "g": a `do` block must end with an expression, and this line is not part of it
                2 "x <- a": the block's last statement
                note: indent what follows, or add a result such as `return ()`
            error[syntax] 1 "let { x = 1 }": a `do` block must end with an expression
                note: indent what follows, or add a result such as `return ()`
        "#]],
    );
}

#[test]
fn declarations_out_of_place() {
    check_errors(
        &[
            "f = 1\nimport M",
            "x free",
            "f = 1 where data T = A",
            "class C a where f external",
            "instance C T where (a, b) = c",
            "f free x = 1",
        ],
        expect![[r#"
            error[syntax] 2 "import": imports must come before all other declarations
            error[syntax] 1 "x": free variables can only be declared in a `where` or a `let`
            error[syntax] 1 "data": this declaration is only allowed at top level
            error[syntax] 1 "f": a method cannot be `external`, but it can call a function that is
            error[syntax] 1 "=": a method cannot be defined by a pattern binding
            error[syntax] 1 "free": expected `=` or a guard, found `free`
                note: `free` is a reserved word, and cannot be a name
        "#]],
    );
}

#[test]
fn constructors_of_the_wrong_shape() {
    check_errors(
        &["newtype N = N a b", "newtype N = A a | B a", "data T = (:+) a"],
        expect![[r#"
        error[syntax] 1 "N a b": a newtype has one constructor with exactly one field
            note: `data` allows any number of both
        error[syntax] 1 "A a": a newtype has one constructor with exactly one field
            note: `data` allows any number of both
        error[syntax] 1 "(:+) a": an operator as a constructor takes exactly two fields, without labels
    "#]],
    );
}

#[test]
fn misread_tokens() {
    check_errors(
        &["f = [x..]", "#ifdef A\nf = 1", "> f = 1"],
        expect![[r##"
        error[syntax] 1 "x..": `x..` is read as the operator `.` of a module `x`
            fixed: "f = [x ..]"
        error[cpp] 1 "#": conditional compilation is not switched on
            note: start the file with `{-# LANGUAGE CPP #-}`
        error[literate] 1 ">": unexpected `>`
            note: only in an `.lcurry` file does `>` mark the lines of code
    "##]],
    );
}

#[test]
fn malformed_literals() {
    check_errors(
        &[
            "f = \"abc\ng = 1",
            "f = \"a\\d\"",
            "f = \"\\1114112\"",
            "f = \"a\\  b\"",
            "f = 'ab'",
            "f = ''",
            "f = 'a\ng = 1",
            "f = 1 {- {- -}",
        ],
        expect![[r#"
            error[malformed-literal] 1 "\"abc": this string has no closing `"`
                note: to continue a string, end the line with `\` and start the next one with `\`
            error[malformed-literal] 1 "\\": unknown escape `\d`
                fixed: "f = \"a\\\\d\""
            error[malformed-literal] 1 "\\1114112": there is no such character
                note: the last one is `\1114111`; `\&` ends an escape before a digit
            error[malformed-literal] 1 "\\": a gap in a string must end with another `\`
                fixed: "f = \"a\\\\  b\""
            error[malformed-literal] 1 "'ab'": single quotes hold exactly one character
                fixed: "f = \"ab\""
            error[malformed-literal] 1 "''": a character literal cannot be empty
            error[malformed-literal] 1 "'a": this character literal has no closing `'`
            error[unterminated-comment] 1 "{-": this comment never ends
                note: comments nest: every `{-` needs its own `-}`
        "#]],
    );
}

#[test]
fn pasted_characters() {
    check_errors(
        &[
            "f =\u{a0}\u{a0}1",
            "f = “a b”",
            "f = \"a”",
            "f = ‘a’ ‘div‘ x’",
            "f = a – b",
            "f :: a –> b → c",
            "f = 1 — one",
            "f = g ∘ h",
            "f\u{200b} = [1 … 2]",
            "f = a ⊕ b",
            "f = \u{0}",
        ],
        expect![[r#"
            warning[lookalike-character] 1 "\u{a0}\u{a0}": a non-breaking space (U+00A0) in place of a plain space
                fixed: "f =  1"
            error[lookalike-character] 1 "“": a typographic quote (U+201C) where Curry has `"`
                fixed: "f = \"a b\""
            error[lookalike-character] 1 "”": a typographic quote (U+201D) where Curry has `"`
                fixed: "f = \"a\""
            error[lookalike-character] 1 "‘": a typographic quote (U+2018) where Curry has `'`
            error[lookalike-character] 1 "‘": a typographic quote (U+2018) where Curry has a backquote
            error[lookalike-character] 1 "’": a typographic quote (U+2019) where Curry has `'`
                fixed: "f = 'a' `div` x'"
            error[lookalike-character] 1 "–": an en dash (U+2013) where Curry has `-`
                fixed: "f = a - b"
            error[lookalike-character] 1 "–>": an en dash (U+2013) where Curry has `->`
            error[lookalike-character] 1 "→": a typographic arrow (U+2192) where Curry has `->`
                fixed: "f :: a -> b -> c"
            error[lookalike-character] 1 "—": an em dash (U+2014) where Curry has `--`
                fixed: "f = 1 -- one"
            error[lookalike-character] 1 "∘": a composition sign (U+2218) where Curry has `.`
                fixed: "f = g . h"
            error[lookalike-character] 1 "\u{200b}": a zero-width character (U+200B) that does not belong here
            error[lookalike-character] 1 "…": an ellipsis (U+2026) where Curry has `..`
                fixed: "f = [1 .. 2]"
            error[illegal-character] 1 "⊕": `⊕` (U+2295) cannot be used outside a comment or a literal
                note: names are made of letters and digits, operators of ASCII symbols
            error[illegal-character] 1 "\0": `\0` (U+0000) cannot be used outside a comment or a literal
                note: names are made of letters and digits, operators of ASCII symbols
        "#]],
    );
}

#[test]
fn pragmas() {
    check_errors(
        &[
            "{-# LANGUAGE ScopedTypeVariables #-}",
            "{-# LANGUAGE CPP, FlexibleInstance #-}",
            "{-# LANGUAGE CPP FlexibleContexts #-}",
            "{-# LANGUAGE #-}",
            "{-# LANGUAGE CPP\nf = 1",
            "module M where\n{-# OPTIONS_FRONTEND -Wall #-}",
            "{-# METHOD a #-}",
        ],
        expect![[r#"
            error[unknown-extension] 1 "ScopedTypeVariables": Curry has no language extension `ScopedTypeVariables`
                note: its extensions are AnonFreeVars, CPP, FlexibleContexts, FlexibleInstances, FunctionalDependencies, FunctionalPatterns, MultiParamTypeClasses, NegativeLiterals, NoAnonFreeVars, NoDataDeriving, NoFunctionalPatterns, NoImplicitPrelude
            error[unknown-extension] 1 "FlexibleInstance": Curry has no language extension `FlexibleInstance`
                fixed: "{-# LANGUAGE CPP, FlexibleInstances #-}"
            error[malformed-pragma] 1 "": expected `,` or `#-}` after the name of an extension
            error[malformed-pragma] 1 "": expected the name of an extension
            error[malformed-pragma] 1 "{-# LANGUAGE": this pragma has no closing `#-}`
            error[malformed-pragma] 2 "{-# OPTIONS_FRONTEND": `OPTIONS_FRONTEND` pragmas must come first in the file
                note: move it above the module header
            error[malformed-pragma] 1 "{-# METHOD": `METHOD` is reserved for interface files
        "#]],
    );
}
