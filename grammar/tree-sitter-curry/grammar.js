// Curry for tree-sitter. The nodes follow ../curry.ungram, with two differences. Names are told
// apart by case, which is only a convention, so each place takes either. A block has no node.
//
// src/scanner.c does the layout.

import declarations from "./rules/declarations.js";
import expressions from "./rules/expressions.js";
import modules from "./rules/modules.js";
import names from "./rules/names.js";
import patterns from "./rules/patterns.js";
import tokens from "./rules/tokens.js";
import types from "./rules/types.js";

const KEYWORDS = `case class data default deriving do else external fcase free if import in infix
  infixl infixr instance let module newtype of then type where`.split(/\s+/);

export default grammar({
  name: "curry",

  // In the order of `enum Token` in the scanner.
  externals: ($) => [
    $._layout_start,
    $._layout_next,
    $._layout_end,
    $._tab_width_change,
    $._comment_rest,
    $.cpp_directive,
    $.qualifier,
    $._operator_qualifier,
    "{",
    "}",
    ",",
    "|",
    "in",
    "where",
    $._recovering,
  ],

  extras: ($) => [/\s/, $._tab_width_change, $.comment, $.block_comment, $.pragma, $.cpp_directive],
  word: ($) => $.variable,
  reserved: { global: () => KEYWORDS },
  inline: ($) => [$._word, $._plain_name, $._name],

  conflicts: ($) => [
    // A statement starts as a pattern or as an expression, and only `<-` tells which.
    [$._pat_atom, $._atom],
    [$.apply_pat, $._atom],
    [$.record_pat, $._atom],
    [$.tuple_pat, $.tuple_expr],
    [$.list_pat, $.list_expr],
    [$.negative_pat, $._atom],
    // A left-hand side reads like a pattern.
    [$.prefix_lhs, $._pat_atom],
    [$.prefix_lhs, $.apply_pat],
    [$.infix_lhs, $._symbol],
    [$.infix_lhs, $._infix],
    [$.infix_lhs, $._infix_but_minus],
    // `C a` may be the left operand of an infix constructor.
    [$.prefix_constructor, $._type_word],
  ],

  rules: { ...modules, ...declarations, ...types, ...patterns, ...expressions, ...names, ...tokens },
});
