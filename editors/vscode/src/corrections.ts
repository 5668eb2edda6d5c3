/** A correction changes what a program means, so it is shown as a diff before it is applied. */

import { basename } from "node:path";
import * as vscode from "vscode";

import { command } from "./errors";

const SCHEME = "haldi-correction";

interface Correction {
  document: vscode.TextDocument;
  /** The text that the edit is for. */
  original: string;
  edit: vscode.WorkspaceEdit;
}

export function withPreview<Action extends vscode.Command | vscode.CodeAction>(
  document: vscode.TextDocument,
  action: Action,
): Action | vscode.CodeAction {
  if (!(action instanceof vscode.CodeAction) || !action.edit) return action;
  const { data } = action as { data?: { correction?: unknown } };
  const isWanted = vscode.workspace.getConfiguration("haldi").get<boolean>("previewCorrections");
  if (!isWanted || data?.correction === undefined) return action;
  const { title, edit } = action;
  const correction: Correction = { document, original: document.getText(), edit };
  const preview = new vscode.CodeAction(title, action.kind);
  preview.diagnostics = action.diagnostics;
  preview.command = { title, command: "haldi.previewCorrection", arguments: [correction] };
  return preview;
}

export function registerCorrections(): vscode.Disposable[] {
  /** By the query of the URI that shows the corrected text. */
  const previews = new Map<string, Correction>();
  let count = 0;

  const preview = async (correction: Correction) => {
    const { uri } = correction.document;
    const corrected = uri.with({ scheme: SCHEME, query: String((count += 1)) });
    previews.set(corrected.query, correction);
    const title = `${basename(uri.path)} ↔ corrected`;
    await vscode.commands.executeCommand("vscode.diff", uri, corrected, title, { preview: true });
  };

  const close = async (shouldApply: boolean) => {
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    if (!(tab?.input instanceof vscode.TabInputTextDiff)) return;
    const { scheme, query } = tab.input.modified;
    const correction = previews.get(query);
    if (scheme !== SCHEME) return;
    await vscode.window.tabGroups.close(tab);
    if (!correction) return;
    await vscode.window.showTextDocument(correction.document.uri);
    if (shouldApply) await apply(correction);
  };

  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query }) => {
        const correction = previews.get(query);
        return correction && correctedText(correction);
      },
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      if (uri.scheme === SCHEME) previews.delete(uri.query);
    }),
    command("haldi.previewCorrection", preview),
    command("haldi.applyCorrection", () => close(true)),
    command("haldi.discardCorrection", () => close(false)),
  ];
}

function correctedText({ document, original, edit }: Correction): string {
  const lastFirst = edit
    .get(document.uri)
    .sort((one, other) => one.range.start.compareTo(other.range.start))
    .reverse();
  return lastFirst.reduce(
    (text, { range, newText }) =>
      text.slice(0, document.offsetAt(range.start)) +
      newText +
      text.slice(document.offsetAt(range.end)),
    original,
  );
}

async function apply({ document, original, edit }: Correction): Promise<void> {
  const present = await vscode.workspace.openTextDocument(document.uri);
  if (present.getText() !== original) {
    throw new Error("The file has changed since this correction was made. Ask for it again.");
  }
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error("The file cannot be changed.");
}
