/** Finding a rule's variables in its text. It goes by indentation, since it must be quick. */

export const NAME = /[\p{L}_][\p{L}\p{N}_']*/gu;

/** Names, and what may hold something that only looks like one. */
const TOKEN = new RegExp(
  [String.raw`--(?:\s.*|$)`, String.raw`"(?:[^"\\]|\\.)*"`, String.raw`'(?:[^'\\]|\\.[^']*)'`]
    .concat(NAME.source)
    .join("|"),
  "gu",
);

export interface Occurrence {
  name: string;
  line: number;
  column: number;
}

/** The first occurrence of each of the names, in the top-level declaration around a line. */
export function firstOccurrences(lines: string[], line: number, names: Set<string>): Occurrence[] {
  const code = lines.map((it) => it.replace(/^> ?/, (mark) => " ".repeat(mark.length)));
  const margin = lines[line]?.startsWith(">") ? 2 : 0;
  const startsDeclaration = (index: number) => {
    const text = code[index] ?? "";
    return text.search(/\S/) <= margin && /^\s*(?!--)\S/.test(text);
  };
  let first = line;
  while (first > 0 && !startsDeclaration(first)) first -= 1;
  let end = line + 1;
  while (end < lines.length && !startsDeclaration(end)) end += 1;

  // A local rule binds its names anew, so the line of the stop is searched before those above it.
  const upwards = range(first, line + 1).reverse();
  const found = new Map<string, Occurrence>();
  for (const index of [...upwards, ...range(line + 1, end)]) {
    for (const { 0: name, index: column } of code[index]?.matchAll(TOKEN) ?? []) {
      if (names.has(name) && !found.has(name)) found.set(name, { name, line: index, column });
    }
  }
  return [...found.values()];
}

function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, index) => start + index);
}
