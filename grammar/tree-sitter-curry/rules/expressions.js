import { guarded, rhs } from "./declarations.js";
import { block, commas, enclosed, items, tuple } from "./lists.js";

// `prec.right` makes an expression reach as far to the right as it can.
export default {
  _expr: ($) => prec.right(choice($._row, $.typed_expr)),
  typed_expr: ($) => seq($._row, "::", $._qualified_type),

  // Operators stay in a row, since their fixities are not known.
  _row: ($) => prec.right(choice($._operand, $.operator_expr)),
  operator_expr: ($) => prec.right($._chain),
  _chain: ($) => seq(choice($._chain, $._operand), $._infix, $._operand),

  _operand: ($) =>
    choice(
      $._atom,
      $.apply_expr,
      $.negative_expr,
      $.lambda_expr,
      $.let_expr,
      $.do_expr,
      $.if_expr,
      $.case_expr,
    ),
  apply_expr: ($) => seq(field("function", $._atom), repeat1($._atom)),
  negative_expr: ($) => seq("-", $._operand),
  lambda_expr: ($) => seq("\\", repeat1(field("param", $._pat_atom)), "->", field("body", $._expr)),
  let_expr: ($) => seq("let", optional($._decl_block), "in", field("body", $._expr)),
  do_expr: ($) => seq("do", block($, $._stmts)),
  if_expr: ($) =>
    seq(
      seq("if", field("condition", $._expr)),
      seq("then", field("then_branch", $._expr)),
      seq("else", field("else_branch", $._expr)),
    ),
  case_expr: ($) =>
    seq(choice("case", "fcase"), field("scrutinee", $._expr), "of", block($, $._alternatives)),

  _alternatives: ($) => items($, $.alternative),
  alternative: ($) =>
    seq(field("pattern", $._pat), rhs($, "->", alias($._guarded_alternative, $.guarded_expr))),
  _guarded_alternative: ($) => guarded($, "->"),

  _stmts: ($) => items($, $._stmt),
  _stmt: ($) => choice($.bind_stmt, $.let_stmt, $.expr_stmt),
  bind_stmt: ($) => seq(field("pattern", $._pat), "<-", $._expr),
  let_stmt: ($) => seq("let", optional($._decl_block)),
  expr_stmt: ($) => $._expr,

  _atom: ($) =>
    choice(
      $._name,
      $.wildcard,
      $.integer,
      $.float,
      $.character,
      $.string,
      $.left_section,
      $.right_section,
      $.paren_expr,
      $.tuple_expr,
      $.tuple_constructor,
      $.list_expr,
      $.range_expr,
      $.comprehension,
      $.record_expr,
    ),
  left_section: ($) => seq("(", choice($._chain, $._operand), $._infix, ")"),
  right_section: ($) => seq("(", $._infix_but_minus, $._row, ")"),
  paren_expr: ($) => seq("(", $._expr, ")"),
  tuple_expr: ($) => tuple($._expr),
  list_expr: ($) => enclosed("[", $._expr, "]"),
  range_expr: ($) =>
    seq(
      seq("[", field("from", $._expr), optional(seq(",", field("then", $._expr)))),
      seq("..", optional(field("to", $._expr)), "]"),
    ),
  comprehension: ($) => seq("[", $._expr, "|", commas($._stmt), "]"),

  // A construction or an update.
  record_expr: ($) => seq(field("record", $._atom), enclosed("{", $.field_expr, "}")),
  field_expr: ($) => seq(field("name", $._name), "=", $._expr),
};
