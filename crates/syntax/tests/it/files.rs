//! Files as people save them: line ends, marks, literate text and conditional compilation.

use expect_test::expect;
use haldi_syntax::{Extension, TextSize, layout_column};

use crate::{check_errors, parse, parse_literate, render, render_errors};

#[test]
fn the_form_of_a_file_does_not_change_its_tree() {
    let clean = "f = do -- one\n        a\n        b\ng = 1\n";
    let variants = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace("        ", "\t"),
        clean.trim_end().to_owned(),
        format!("\u{feff}{clean}"),
        format!("#!/usr/bin/env runcurry\n{clean}"),
        format!("\u{feff}#! x\r\n{clean}"),
    ];
    for variant in variants {
        assert_eq!(render(&parse(&variant)), render(&parse(clean)), "{variant:?}");
    }
}

#[test]
fn literate_code_has_bird_tracks_or_an_environment() {
    let text = "\u{feff}> f = do {- one\n\nIt's {- \"prose.\n\n> -}  a\n>     b\n\n\\begin{code}\n g = 1\n\\end{code}\nMore.";
    expect![[r#"
        rule<prefix_lhs<f> rhs<= do_expr<do stmt_block<expr_stmt<a> expr_stmt<b>>>>>
        rule<prefix_lhs<g> rhs<= 1>>
    "#]]
    .assert_eq(&render(&parse_literate(text)));
    assert_eq!(layout_column("x\n>\ta", TextSize::new(4), true), 8);
    assert_eq!(layout_column("x\n> a", TextSize::new(4), true), 1);
}

#[test]
fn literate_errors() {
    let texts = [
        "Prose.\n> f = 1",
        "> f = 1\nProse.",
        "Prose.",
        "\\begin{code}\nf = 1",
        "> f = 1\n\\end{code}",
    ];
    expect![[r#"
        error[literate] 2 "> f = 1": a blank line must separate code from prose
            note: if the neighbouring line is code too, start it with `>`
        error[literate] 1 "> f = 1": a blank line must separate code from prose
            note: if the neighbouring line is code too, start it with `>`
        error[literate] 1 "": this literate file has no code
            note: start each line of code with `>`, or put it between `\begin{code}` and `\end{code}`
        error[literate] 1 "\\begin{code}": this `\begin{code}` has no `\end{code}`
        error[literate] 2 "\\end{code}": this `\end{code}` has no `\begin{code}`
    "#]].assert_eq(&texts.map(|it| render_errors(&parse_literate(it))).concat());
}

#[test]
fn conditional_compilation_selects_lines() {
    let text = "{-# LANGUAGE CPP #-}
{-# OPTIONS_FRONTEND -DGIVEN=2 #-}
#define MINE 3
#if __PAKCS__ >= 310
a = do
  #ifndef MINE
  not \" Curry {-
  #undef GIVEN
  #elif GIVEN == 2
  b
  #else
  c
  #endif
#elif defined(MINE)
#if !defined(OTHER)
d = 1
#else
e = 1
#endif
#endif
#undef MINE
#if MINE<1
f = 1
#endif";
    expect![[r#"
        rule<prefix_lhs<a> rhs<= do_expr<do stmt_block<expr_stmt<b>>>>>
        rule<prefix_lhs<f> rhs<= 1>>
    "#]]
    .assert_eq(&render(&parse(text)));
}

#[test]
fn conditional_compilation_errors() {
    let texts = [
        "#if A > 1 || B > 1\n#endif",
        "#ifdef A",
        "#endif",
        "#ifdef A\n#else\n#else\n#endif",
        "#define A x",
        "#include <a>",
    ];
    let texts = texts.map(|it| format!("{{-# LANGUAGE CPP #-}}\n{it}"));
    check_errors(
        &texts.each_ref().map(String::as_str),
        expect![[r##"
        error[cpp] 2 "#if A > 1 || B > 1": malformed condition
            note: a condition is `defined(NAME)`, `!defined(NAME)`, or one comparison such as `NAME >= 3`; Curry's CPP has no `&&` or `||`
        error[cpp] 2 "#ifdef A": this has no `#endif`
        error[cpp] 2 "#endif": this `#endif` has no `#if`
        error[cpp] 4 "#else": this `#else` has no `#if`
        error[cpp] 2 "#define A x": `#define` takes a name and a whole number
            note: Curry's CPP only selects code: it has no macros
        error[cpp] 2 "#include <a>": unknown directive `#include`
            note: Curry's CPP has #if, #ifdef, #ifndef, #elif, #else, #endif, #define and #undef
    "##]],
    );
}

#[test]
fn pragmas_can_be_read() {
    let text = "{-# language CPP, {- a -} -- b\n NoImplicitPrelude #-}\n{-# OPTIONS_CYMAKE -Wno-overlapping -F #-}\n{-# OPTIONS_PAKCS -x #-}\nf = 1\n{-# TABLE path #-}";
    let parsed = parse(text);
    assert_eq!(parsed.errors(), []);
    let header: Vec<_> = parsed.tree().header_pragmas().collect();
    let extensions: Vec<_> = header.iter().flat_map(|it| it.extensions()).collect();
    assert_eq!(extensions, [Extension::Cpp, Extension::NoImplicitPrelude]);
    let options: Vec<_> = header.iter().flat_map(|it| it.frontend_options()).collect();
    assert_eq!(options, ["-Wno-overlapping", "-F"]);
    let last = parsed.tree().pragmas().last().unwrap();
    assert_eq!((header.len(), last.name(), last.arguments()), (3, "TABLE", "path"));
}
