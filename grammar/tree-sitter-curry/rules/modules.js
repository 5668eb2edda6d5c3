import { commas, enclosed, items } from "./lists.js";

export default {
  source_file: ($) =>
    seq(
      optional($.module_header),
      optional(choice(seq("{", optional($._top_items), "}"), seq($._layout_start, $._top_items))),
    ),

  _top_items: ($) => items($, $._top_decl),
  _separator: ($) => repeat1(choice(";", $._layout_next)),

  module_header: ($) =>
    seq("module", field("name", $.module_name), optional($.export_list), "where"),
  export_list: ($) => enclosed("(", choice($.entity, $.module_export), ")"),
  module_export: ($) => seq("module", $.module_name),
  entity: ($) => seq(field("name", $._name), optional($.members)),
  members: ($) => seq("(", optional(choice("..", commas($._plain_name))), ")"),

  import: ($) =>
    seq(
      "import",
      optional("qualified"),
      field("module", $.module_name),
      optional(seq("as", field("alias", $.module_name))),
      optional($.import_list),
    ),
  import_list: ($) => seq(optional("hiding"), enclosed("(", $.entity, ")")),
};
