// Literate Curry for tree-sitter. It tells code from prose, and queries/injections.scm hands the
// code, as one text, to the grammar of Curry.

const LINE = /[^\n]+\n?|\n/;

export default grammar({
  name: "lcurry",
  extras: () => [],
  rules: {
    source_file: ($) => repeat(choice($.prose, $.bird_line, $.environment)),
    bird_line: ($) => prec.right(seq(">", optional(alias($._after_bird_track, $.code)))),
    environment: ($) => seq($.begin, repeat($.code), $.end),

    // Each token takes its line to the end. Of two that match, the one named first wins.
    _after_bird_track: () => token(prec(1, LINE)),
    begin: () => /\\begin\{code\}[ \t\r]*\n?/,
    end: () => /\\end\{code\}[ \t\r]*\n?/,
    code: () => LINE,
    prose: () => /[^>\n][^\n]*\n?|\n/,
  },
});
