import { tuple } from "./lists.js";

export default {
  _qualified_type: ($) => seq(optional($.context), field("type", $._type)),
  context: ($) => seq($._type_operand, "=>"),

  _type: ($) => prec.right(choice($._type_operand, $.function_type)),
  function_type: ($) => prec.right(seq($._type_operand, repeat1(seq("->", $._type_operand)))),

  _type_operand: ($) => choice($._type_atom, $.apply_type),
  apply_type: ($) => seq(field("function", $._type_atom), repeat1($._type_atom)),

  _type_atom: ($) =>
    choice(
      $._type_name,
      $.wildcard,
      $.paren_type,
      $.tuple_type,
      $.list_type,
      $.tuple_constructor,
      $.arrow_constructor,
    ),
  paren_type: ($) => seq("(", $._type, ")"),
  tuple_type: ($) => tuple($._type),
  list_type: ($) => seq("[", optional($._type), "]"),
  arrow_constructor: () => seq("(", "->", ")"),

  _type_name: ($) => choice($._type_word, alias($._qualified_type_name, $.qualified_name)),
  _qualified_type_name: ($) => seq($.qualifier, $._type_word),
  _type_word: ($) => choice(alias($.constructor, $.type_name), alias($.variable, $.type_variable)),
};
