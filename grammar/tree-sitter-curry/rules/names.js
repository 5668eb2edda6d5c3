export default {
  _word: ($) => choice($.variable, $.constructor),
  _plain_name: ($) => choice($._word, $.prefix_operator),
  _name: ($) => choice($._plain_name, $.qualified_name),
  qualified_name: ($) => seq($.qualifier, $._word),

  /** `(+)` */
  prefix_operator: ($) => seq("(", choice($._symbol, $._minus), ")"),
  tuple_constructor: () => seq("(", repeat1(","), ")"),

  _infix: ($) => choice($._infix_but_minus, $._minus),
  _infix_but_minus: ($) => choice($._symbol, $.infix_name),
  _symbol: ($) => choice($.operator, $.constructor_operator, $.qualified_operator),
  _minus: ($) => alias("-", $.operator),

  qualified_operator: ($) =>
    seq(
      alias($._operator_qualifier, $.qualifier),
      choice($.operator, $.constructor_operator, $._minus),
    ),
  infix_name: ($) => seq("`", choice($._word, $.qualified_name), "`"),
};
