export const separated = (separator, item) => seq(item, repeat(seq(separator, item)));

export const commas = (item) => separated(",", item);

export const enclosed = (open, item, close) => seq(open, optional(commas(item)), close);

/** `()`, or two or more items in parentheses. */
export const tuple = (item) => seq("(", optional(seq(item, repeat1(seq(",", item)))), ")");

/** The items of a block, which may end in a separator. */
export const items = ($, item) => seq(separated($._separator, item), optional($._separator));

export const block = ($, content) =>
  choice(seq("{", optional(content), "}"), seq($._layout_start, content, $._layout_end));
