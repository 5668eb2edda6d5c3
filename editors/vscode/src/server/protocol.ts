/** The server's own requests, which docs/editing.md specifies. */

import { RequestType } from "vscode-languageclient/node";
import type { Range, TextDocumentIdentifier } from "vscode-languageclient/node";
import type { TextDocumentPositionParams } from "vscode-languageclient/node";

export interface Runnable {
  kind: "goal" | "property" | "example";
  goal: string;
  range: Range;
}

export interface TreeParams extends TextDocumentPositionParams {
  refined: boolean;
  format: "json";
}

/** The argument of the lenses that start a program. */
export interface Goal {
  program: string;
  goal: string;
}

export const runnables = new RequestType<
  { textDocument: TextDocumentIdentifier },
  Runnable[],
  void
>("haldi/runnables");

export const definitionalTree = new RequestType<TreeParams, { content: string } | null, void>(
  "haldi/definitionalTree",
);
