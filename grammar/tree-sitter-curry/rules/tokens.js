const SYMBOLS = [..."~!@#$%^&*+-=<>?./|\\:"];
const RESERVED = ["=", "|", "@", "~", "\\", "-", "..", "::", "<-", "->", "=>"];

const WORD_REST = /[\p{L}\p{N}\p{Mn}_']*/u;
const WORD = seq(/\p{L}/u, WORD_REST);
const ESCAPE = /\\(\^[@-_]|[0-9]+|o[0-7]+|x[0-9a-fA-F]+|[A-Z][A-Z]+[1-4]?|[abfnrtv\\"'&])/;

/** The operators that start with `first`. A token cannot look ahead, so it lists what may follow. */
function operatorsFrom(first) {
  const seconds = SYMBOLS.filter((second) => first + second !== "--");
  const pairs = seconds.filter((second) => !RESERVED.includes(first + second));
  const tail = choice(...pairs, seq(choice(...seconds), repeat1(choice(...SYMBOLS))));
  return seq(first, RESERVED.includes(first) ? tail : optional(tail));
}

export default {
  variable: () => /[\p{Ll}\p{Lo}\p{Lm}][\p{L}\p{N}\p{Mn}_']*/u,
  constructor: () => token(seq(/[\p{Lu}\p{Lt}]/u, WORD_REST)),
  module_name: () => token(seq(WORD, repeat(seq(".", WORD)))),
  wildcard: () => "_",

  operator: () => token(choice(...SYMBOLS.filter((it) => it !== ":").map(operatorsFrom))),
  constructor_operator: () => token(operatorsFrom(":")),

  integer: () => /[0-9]+|0[xX][0-9a-fA-F]+|0[oO][0-7]+|0[bB][01]+/,
  float: () => /[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)/,
  character: () => token(seq("'", choice(/[^\\\r\n]/, ESCAPE), "'")),
  string: () => token(seq('"', repeat(choice(/[^"\\\r\n]/, ESCAPE, /\\\s+\\/)), '"')),

  // Comments on adjacent lines are one token, which folds as a whole.
  comment: () => /--[^\r\n]*(\r?\n[ \t]*--[^\r\n]*)*/,
  block_comment: ($) => seq("{-", $._comment_rest),
  pragma: ($) => seq("{-#", $._comment_rest),
};
