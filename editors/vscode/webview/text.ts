/** Fitting text into boxes. The sizes are those of style.css. */

export const LINE_HEIGHT = 17;

export type Face = "term" | "remark";

const ruler = document.createElement("canvas").getContext("2d");
let fonts: Record<Face, string> | undefined;

export function widthOf(text: string, face: Face): number {
  fonts ??= {
    term: `13px ${variable("--vscode-editor-font-family")}`,
    remark: `12px ${variable("--vscode-font-family")}`,
  };
  if (!ruler) return 8 * text.length;
  ruler.font = fonts[face];
  return ruler.measureText(text).width;
}

function variable(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

/** Breaks at spaces and commas where it can, and ends with an ellipsis if there is more. */
export function wrap(text: string, columns: number, mostLines: number): string[] {
  const size = String(columns);
  const line = new RegExp(`.{1,${size}}$|.{1,${size}}(?:(?= )|(?<=,))|.{${size}}`, "gsu");
  const lines = (text.slice(0, 2 * columns * (mostLines + 1)).match(line) ?? []).map((it) =>
    it.trim(),
  );
  if (lines.length <= mostLines) return lines;
  return lines.slice(0, mostLines).map((it, index) => (index === mostLines - 1 ? `${it}…` : it));
}
