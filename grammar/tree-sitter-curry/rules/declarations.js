import { block, commas, enclosed, items, separated } from "./lists.js";

const head = ($) =>
  seq(field("name", $._type_word), repeat(field("param", choice($._type_word, $.wildcard))));
const names = ($) => commas(field("name", $._plain_name));

/** What follows the patterns of a rule or of an alternative. */
export const rhs = ($, sign, guarded) =>
  seq(choice(seq(sign, field("body", $._expr)), repeat1(guarded)), optional($.where_clause));

export const guarded = ($, sign) => seq("|", field("guard", $._row), sign, field("body", $._expr));

export default {
  _top_decl: ($) =>
    choice(
      $.import,
      $.data_decl,
      $.external_data_decl,
      $.newtype_decl,
      $.type_alias_decl,
      $.class_decl,
      $.instance_decl,
      $.default_decl,
      $._decl,
    ),
  _decl: ($) =>
    choice($.fixity_decl, $.signature, $.external_decl, $.free_decl, $.rule, $.pattern_binding),

  data_decl: ($) =>
    seq("data", head($), optional(seq("=", separated("|", $._constructor))), optional($.deriving)),
  external_data_decl: ($) => seq("external", "data", head($)),
  newtype_decl: ($) => seq("newtype", head($), "=", $._constructor, optional($.deriving)),
  type_alias_decl: ($) => seq("type", head($), "=", field("type", $._type)),

  _constructor: ($) => choice($.prefix_constructor, $.infix_constructor, $.record_constructor),
  prefix_constructor: ($) => seq(field("name", $._plain_name), repeat($._type_atom)),
  infix_constructor: ($) => seq($._type_operand, field("name", $._infix), $._type_operand),
  record_constructor: ($) => seq(field("name", $._plain_name), enclosed("{", $.field_decl, "}")),
  field_decl: ($) => seq(names($), "::", field("type", $._type)),
  deriving: ($) => seq("deriving", choice($._type_name, enclosed("(", $._type_name, ")"))),

  class_decl: ($) =>
    seq(
      "class",
      optional($.context),
      field("head", $._type_operand),
      optional(seq("|", commas($.fun_dep))),
      optional($.where_clause),
    ),
  fun_dep: ($) => seq(repeat($._type_word), "->", repeat($._type_word)),
  instance_decl: ($) =>
    seq("instance", optional($.context), field("head", $._type_operand), optional($.where_clause)),
  default_decl: ($) => seq("default", enclosed("(", $._type, ")")),

  fixity_decl: ($) =>
    seq(choice("infix", "infixl", "infixr"), optional($.integer), commas($._infix)),
  signature: ($) => seq(names($), "::", $._qualified_type),
  external_decl: ($) => seq(names($), "external"),
  free_decl: ($) => seq(names($), "free"),

  rule: ($) => seq($._lhs, $._rhs),
  pattern_binding: ($) => seq(field("pattern", $._pat), $._rhs),

  // Each of these could be a pattern too, and is one if it starts with a constructor.
  _lhs: ($) => choice($.prefix_lhs, $.infix_lhs, $.nested_lhs),
  prefix_lhs: ($) =>
    prec.dynamic(
      1,
      seq(field("name", choice($.variable, $.prefix_operator)), repeat($._pat_atom)),
    ),
  infix_lhs: ($) =>
    prec.dynamic(
      1,
      seq($._pat_operand, field("name", choice($.operator, $._minus, $.infix_name)), $._pat),
    ),
  nested_lhs: ($) => seq("(", $._lhs, ")", repeat1($._pat_atom)),

  _rhs: ($) => rhs($, "=", $.guarded_expr),
  guarded_expr: ($) => guarded($, "="),

  where_clause: ($) => seq("where", optional($._decl_block)),
  _decl_block: ($) => block($, $._decls),
  _decls: ($) => items($, $._decl),
};
