import { enclosed, tuple } from "./lists.js";

export default {
  _pat: ($) => choice($._pat_operand, $.operator_pat),
  operator_pat: ($) => seq($._pat_operand, repeat1(seq($._infix, $._pat_operand))),

  _pat_operand: ($) => choice($._pat_atom, $.apply_pat, $.negative_pat),
  apply_pat: ($) =>
    seq(field("function", choice($._name, $.tuple_constructor)), repeat1($._pat_atom)),
  negative_pat: ($) => seq("-", choice($.integer, $.float)),

  _pat_atom: ($) =>
    choice(
      $._name,
      $.wildcard,
      $.integer,
      $.float,
      $.character,
      $.string,
      $.paren_pat,
      $.tuple_pat,
      $.list_pat,
      $.as_pat,
      $.lazy_pat,
      $.record_pat,
    ),
  paren_pat: ($) => seq("(", $._pat, ")"),
  tuple_pat: ($) => tuple($._pat),
  list_pat: ($) => enclosed("[", $._pat, "]"),
  as_pat: ($) => seq(field("name", $._word), "@", $._pat_atom),
  lazy_pat: ($) => seq("~", $._pat_atom),
  record_pat: ($) => seq(field("name", $._name), enclosed("{", $.field_pat, "}")),
  field_pat: ($) => seq(field("name", $._name), "=", $._pat),
};
