// The tokens that a regular expression cannot find: layout, nested comments, CPP and qualifiers.
//
// The state is the column of each open block. The start of a block and the start of its next item
// take the white space before them, so that each is found once. The end of a block takes nothing,
// so that one line can end several. Columns decide even where the grammar expects something else,
// which keeps an error inside its item.

#include <string.h>

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

enum Token {
  LAYOUT_START,
  LAYOUT_NEXT,
  LAYOUT_END,
  TAB_WIDTH_CHANGE,
  COMMENT_REST,
  CPP_DIRECTIVE,
  QUALIFIER,
  OPERATOR_QUALIFIER,
  OPEN_BRACE,
  CLOSE_BRACE,
  // These four are left to the generated lexer. They are listed to learn whether they are valid.
  COMMA,
  BAR,
  IN,
  WHERE,
  // No rule has it, so it is valid only while the parser recovers from an error.
  RECOVERING,
};

// Columns count from 1, which leaves 0 for a block in braces.
typedef uint16_t Column;
enum { BRACES = 0, TAB_STOP = 8, LONGEST_KEYWORD = 8 };
enum { MAX_DEPTH = TREE_SITTER_SERIALIZATION_BUFFER_SIZE / sizeof(Column) - 1 };

typedef struct {
  // The lexer counts a tab as one column. This is what the line's leading tabs add to its count.
  Column tab_width;
  Column columns[MAX_DEPTH];
  unsigned depth;
} Blocks;

// A place in the text. Its column is known only from the first line end on.
typedef struct {
  TSLexer *lexer;
  bool starts_line;
  uint32_t column;
  Column tab_width;
} Cursor;

// The kinds of token that matter to layout.
typedef enum {
  COMMENT,
  LEFT_BRACE,
  MODULE,
  // It cannot start an item, and the innermost construct takes it.
  CONTINUATION,
  // It cannot start an item, and is for an enclosing construct.
  CLOSER,
  OTHER,
} Kind;

static bool is_one_of(int32_t c, const char *set) { return c > 0 && c < 128 && strchr(set, c); }
static bool is_space(int32_t c) { return is_one_of(c, " \t\n\v\f\r"); }
static bool is_symbol(int32_t c) { return is_one_of(c, "~!@#$%^&*+-=<>?./|\\:"); }
static bool is_capital(int32_t c) { return c >= 'A' && c <= 'Z'; }
static bool is_letter(int32_t c) { return is_capital(c) || (c >= 'a' && c <= 'z') || c > 127; }
static bool is_in_word(int32_t c) { return is_letter(c) || is_one_of(c, "0123456789_'"); }

static bool eat(TSLexer *lexer, int32_t expected) {
  if (lexer->lookahead != expected) return false;
  lexer->advance(lexer, false);
  return true;
}

static bool found(TSLexer *lexer, enum Token token) {
  lexer->result_symbol = (TSSymbol)token;
  return true;
}

static bool found_up_to_here(TSLexer *lexer, enum Token token) {
  lexer->mark_end(lexer);
  return found(lexer, token);
}

static void eat_line(TSLexer *lexer) {
  while (!lexer->eof(lexer) && !is_one_of(lexer->lookahead, "\r\n")) lexer->advance(lexer, false);
}

// Reads what follows `{-`. A comment that is never closed ends with the file.
static void eat_comment_rest(TSLexer *lexer) {
  for (unsigned depth = 1; depth > 0 && !lexer->eof(lexer);) {
    if (eat(lexer, '{')) {
      depth += eat(lexer, '-');
    } else if (eat(lexer, '-')) {
      depth -= eat(lexer, '}');
    } else {
      lexer->advance(lexer, false);
    }
  }
}

// Keeps enough of the word to tell it from any keyword.
typedef struct {
  char text[LONGEST_KEYWORD + 2];
} Word;

static Word eat_word(TSLexer *lexer) {
  Word word = {{0}};
  for (unsigned i = 0; is_in_word(lexer->lookahead); lexer->advance(lexer, false)) {
    if (i <= LONGEST_KEYWORD) word.text[i++] = lexer->lookahead < 128 ? (char)lexer->lookahead : '?';
  }
  return word;
}

static bool is(Word word, const char *keyword) { return strcmp(word.text, keyword) == 0; }

static bool eat_directive(TSLexer *lexer) {
  static const char *const KEYWORDS[] = {"if",   "ifdef", "ifndef", "elif",
                                         "else", "endif", "define", "undef"};
  eat(lexer, '#');
  while (eat(lexer, ' ')) continue;
  Word word = eat_word(lexer);
  for (unsigned i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS; i++) {
    if (is(word, KEYWORDS[i])) {
      eat_line(lexer);
      return true;
    }
  }
  return false;
}

// `Data.List.` before a name or an operator. The dots of `[A..B]` are no qualifier.
static bool scan_qualifier(TSLexer *lexer) {
  bool is_qualifier = false;
  while (is_capital(lexer->lookahead)) {
    eat_word(lexer);
    if (!eat(lexer, '.')) break;
    if (is_letter(lexer->lookahead)) {
      is_qualifier = found_up_to_here(lexer, QUALIFIER);
    } else if (is_symbol(lexer->lookahead)) {
      lexer->mark_end(lexer);
      bool is_range = eat(lexer, '.') && (is_in_word(lexer->lookahead) || lexer->lookahead == ']');
      return !is_range && found(lexer, OPERATOR_QUALIFIER);
    } else {
      break;
    }
  }
  return is_qualifier;
}

static void skip_space(Cursor *at) {
  for (TSLexer *lexer = at->lexer; is_space(lexer->lookahead); lexer->advance(lexer, true)) {
    if (lexer->lookahead == '\n') {
      *at = (Cursor){.lexer = lexer, .starts_line = true, .column = 1};
    } else {
      unsigned width = lexer->lookahead == '\t' ? TAB_STOP - (at->column - 1) % TAB_STOP : 1;
      at->column += width;
      at->tab_width += width - 1;
    }
  }
}

// Reads the next token as far as it takes to know its kind, and a comment to its end.
static Kind eat_token(TSLexer *lexer, const bool *valid) {
  if (eat(lexer, '-')) {
    if (!eat(lexer, '-')) return OTHER;
    eat_line(lexer);
    return COMMENT;
  }
  if (eat(lexer, '{')) {
    if (!eat(lexer, '-')) return LEFT_BRACE;
    eat_comment_rest(lexer);
    return COMMENT;
  }
  if (lexer->lookahead == '#') return eat_directive(lexer) ? COMMENT : OTHER;
  if (is_one_of(lexer->lookahead, ")]}")) return CLOSER;
  if (eat(lexer, ',')) return valid[COMMA] ? CONTINUATION : CLOSER;
  if (eat(lexer, '|')) return valid[BAR] || is_symbol(lexer->lookahead) ? CONTINUATION : CLOSER;
  if (is_capital(lexer->lookahead)) return OTHER;
  Word word = eat_word(lexer);
  if (is(word, "in")) return valid[IN] ? CONTINUATION : CLOSER;
  if (is(word, "where")) return valid[WHERE] ? CONTINUATION : CLOSER;
  if (is(word, "then") || is(word, "else") || is(word, "of")) return CLOSER;
  return is(word, "module") ? MODULE : OTHER;
}

// Whether the next token after any comments starts a line to the left of the column.
static bool is_outdented(Cursor at, Column column, const bool *valid) {
  while (!at.lexer->eof(at.lexer) && eat_token(at.lexer, valid) == COMMENT) {
    at.starts_line = false;
    skip_space(&at);
    if (at.starts_line && at.column >= column) return false;
  }
  return true;
}

static Column innermost(const Blocks *blocks) {
  return blocks->depth > 0 ? blocks->columns[blocks->depth - 1] : BRACES;
}

static bool open_block(Blocks *blocks, uint32_t column) {
  if (blocks->depth == MAX_DEPTH || column > UINT16_MAX) return false;
  blocks->columns[blocks->depth++] = (Column)column;
  return true;
}

// The outermost block is the module's, which only the end of the file ends.
static bool end_block(Blocks *blocks, TSLexer *lexer) {
  if (blocks->depth < 2) return false;
  blocks->depth--;
  return found(lexer, LAYOUT_END);
}

static bool scan(Blocks *blocks, TSLexer *lexer, const bool *valid) {
  bool is_recovering = valid[RECOVERING];
  if (valid[COMMENT_REST] && !is_recovering) {
    eat_comment_rest(lexer);
    return found(lexer, COMMENT_REST);
  }

  lexer->mark_end(lexer);
  Cursor at = {.lexer = lexer, .column = 1};
  skip_space(&at);
  if (lexer->eof(lexer)) return end_block(blocks, lexer);
  if (at.starts_line && at.tab_width != blocks->tab_width) {
    blocks->tab_width = at.tab_width;
    return found(lexer, TAB_WIDTH_CHANGE);
  }
  if (lexer->lookahead == '#' && (at.starts_line || blocks->depth == 0)) {
    return eat_directive(lexer) && found_up_to_here(lexer, CPP_DIRECTIVE);
  }

  Column margin = innermost(blocks);
  bool is_at_left_edge = at.starts_line && at.column == 1;
  if (at.starts_line && at.column < margin && blocks->depth > 1) {
    return is_outdented(at, margin, valid) && end_block(blocks, lexer);
  }
  if (margin == BRACES && blocks->depth > 0 && eat(lexer, '}')) {
    blocks->depth--;
    return found_up_to_here(lexer, CLOSE_BRACE);
  }
  // After an error, the left edge ends braces that were not closed, or a header that was not.
  if (is_recovering && is_at_left_edge && margin == BRACES && blocks->depth > 1) {
    return end_block(blocks, lexer);
  }
  bool can_start = is_recovering ? is_at_left_edge && blocks->depth == 0 : valid[LAYOUT_START];

  if (can_start && !at.starts_line) at.column = lexer->get_column(lexer) + blocks->tab_width + 1;
  bool starts_block = can_start && at.column > margin;
  bool starts_item = at.starts_line && at.column <= margin;
  if (starts_block || starts_item) {
    lexer->mark_end(lexer);
  } else if (is_capital(lexer->lookahead)) {
    return (valid[QUALIFIER] || valid[OPERATOR_QUALIFIER]) && scan_qualifier(lexer);
  }

  switch (eat_token(lexer, valid)) {
    case LEFT_BRACE:
      if (is_recovering || !valid[OPEN_BRACE]) return false;
      return open_block(blocks, BRACES) && found_up_to_here(lexer, OPEN_BRACE);
    case CLOSER:
      return valid[LAYOUT_END] && !is_recovering && end_block(blocks, lexer);
    case OTHER:
      if (starts_block) return open_block(blocks, at.column) && found(lexer, LAYOUT_START);
      return starts_item && found(lexer, LAYOUT_NEXT);
    default:
      return false;
  }
}

void *tree_sitter_curry_external_scanner_create(void) { return ts_calloc(1, sizeof(Blocks)); }

void tree_sitter_curry_external_scanner_destroy(void *blocks) { ts_free(blocks); }

unsigned tree_sitter_curry_external_scanner_serialize(void *payload, char *buffer) {
  const Blocks *blocks = payload;
  unsigned length = (1 + blocks->depth) * sizeof(Column);
  memcpy(buffer, blocks, length);
  return length;
}

void tree_sitter_curry_external_scanner_deserialize(void *payload, const char *buffer,
                                                    unsigned length) {
  Blocks *blocks = payload;
  blocks->tab_width = 0;
  blocks->depth = length > 0 ? length / sizeof(Column) - 1 : 0;
  if (length > 0) memcpy(blocks, buffer, length);
}

bool tree_sitter_curry_external_scanner_scan(void *blocks, TSLexer *lexer, const bool *valid) {
  return scan(blocks, lexer, valid);
}
