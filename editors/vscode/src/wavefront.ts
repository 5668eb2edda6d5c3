/** `.obj` is also the ending of 3D models, which are handed back before they fill up with errors. */

import * as vscode from "vscode";

const VERTEX = /^v\s+[-+.\d]/m;

export function releaseModels(): vscode.Disposable {
  const release = (document: vscode.TextDocument) => {
    const isClaimed = document.languageId === "maude" && document.fileName.endsWith(".obj");
    if (isClaimed && VERTEX.test(document.getText())) {
      void vscode.languages.setTextDocumentLanguage(document, "plaintext");
    }
  };
  vscode.workspace.textDocuments.forEach(release);
  return vscode.workspace.onDidOpenTextDocument(release);
}
