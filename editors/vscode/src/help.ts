/** The walkthrough, and its example. */

import * as vscode from "vscode";

import { command } from "./errors";

export function registerHelp(context: vscode.ExtensionContext): vscode.Disposable[] {
  const { executeCommand } = vscode.commands;
  const { id } = context.extension;
  return [
    command("haldi.getStarted", () =>
      executeCommand("workbench.action.openWalkthrough", `${id}#start`),
    ),
    command("haldi.openSettings", () =>
      executeCommand("workbench.action.openSettings", `@ext:${id}`),
    ),
    command("haldi.openExample", () => openExample(context)),
  ];
}

/** A copy, which keeps the user's edits. It is a file, since only a file can be run. */
async function openExample({ extensionUri, globalStorageUri }: vscode.ExtensionContext) {
  const { fs } = vscode.workspace;
  const copy = vscode.Uri.joinPath(vscode.Uri.file(globalStorageUri.fsPath), "Example.curry");
  const original = vscode.Uri.joinPath(extensionUri, "walkthrough", "Example.curry");
  await fs.stat(copy).then(undefined, async () => fs.writeFile(copy, await fs.readFile(original)));
  await vscode.window.showTextDocument(copy, { viewColumn: vscode.ViewColumn.Beside });
}
