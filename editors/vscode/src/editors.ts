import * as vscode from "vscode";

import type { Span } from "./pictures/page";

export const LANGUAGES = ["curry", "lcurry", "maude", "xsg", "axiomatic"];
export const SCHEMES = ["file", "untitled"];

export function isProgram(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && SCHEMES.includes(document.uri.scheme);
}

/** Knows which program the user is working on, even while a panel or a terminal has the focus. */
export class Editors implements vscode.Disposable {
  private latest: vscode.TextEditor | undefined;
  private readonly moved = new vscode.EventEmitter<boolean>();
  private readonly subscriptions = [
    this.moved,
    vscode.window.onDidChangeActiveTextEditor((editor) => this.notice(editor)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
      this.notice(textEditor, kind === Keyboard || kind === Mouse);
    }),
  ];

  /** Fires when the cursor moves within a program, or to another one: with true if by hand. */
  readonly onDidMove = this.moved.event;

  constructor() {
    this.notice(vscode.window.activeTextEditor);
  }

  get current(): vscode.TextEditor | undefined {
    const visible = vscode.window.visibleTextEditors.find((it) => isProgram(it.document));
    return this.latest && !this.latest.document.isClosed ? this.latest : visible;
  }

  /** The file that a command is about: the one that its menu belongs to, or the current one. */
  async program(clicked?: unknown): Promise<vscode.TextDocument> {
    const document =
      clicked instanceof vscode.Uri
        ? await vscode.workspace.openTextDocument(clicked)
        : this.current?.document;
    if (!document) throw new Error("Open a Curry file first.");
    if (document.isUntitled) throw new Error("Save the file first, with a name like Main.curry.");
    return document;
  }

  private notice(editor: vscode.TextEditor | undefined, isByHand = false): void {
    if (!editor || editor !== vscode.window.activeTextEditor || !isProgram(editor.document)) return;
    this.latest = editor;
    this.moved.fire(isByHand);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}

/** Selects a span, in the group that shows its file already, or else in the first. */
export async function reveal(uri: vscode.Uri, span: Span): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const position = (line: number, column: number) => {
    const { text, lineNumber } = document.lineAt(Math.min(line, document.lineCount) - 1);
    const before = Array.from(text).slice(0, column - 1);
    return new vscode.Position(lineNumber, before.join("").length);
  };
  const start = position(span.line, span.column);
  const shown = vscode.window.visibleTextEditors.find((it) => it.document === document);
  const editor = await vscode.window.showTextDocument(document, {
    selection: new vscode.Range(start, start),
    viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One,
  });
  // The cursor stays at the start, since the end may touch the name of another function.
  editor.selection = new vscode.Selection(position(span.endLine, span.endColumn), start);
}

/** The binary reads files from the disk, and a program may import any of the open ones. */
export async function savePrograms(): Promise<void> {
  const unsaved = vscode.workspace.textDocuments.filter((it) => it.isDirty && !it.isUntitled);
  await Promise.all(unsaved.filter(isProgram).map(async (document) => document.save()));
}
