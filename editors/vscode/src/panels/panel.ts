/** A webview that keeps showing what its source has, for as long as it is in sight. */

import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

import { messageOf, withoutLinks } from "../errors";
import { type FromPanel, type Page, type Target, notice } from "../pictures/page";

export interface Source {
  /** Nothing means that the page stays as it is. */
  page(shown: Page | undefined): Promise<Page | undefined>;
  /** Returns whether this was a target of its own. */
  follow?(target: Target): Promise<boolean>;
}

export class Panel {
  private shown: Page | undefined;
  private isLoading = false;
  private isStale = false;
  private isClosed = false;

  constructor(
    readonly host: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly source: Source,
    private readonly followCommon: (target: Target) => Promise<void>,
  ) {
    const assets = vscode.Uri.joinPath(extension, "dist", "webview");
    host.iconPath = vscode.Uri.joinPath(extension, "media", "curry.svg");
    host.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    host.webview.html = html(host.webview, assets);
    host.webview.onDidReceiveMessage((message: FromPanel) => {
      this.receive(message).catch((error: unknown) => {
        void vscode.window.showWarningMessage(withoutLinks(messageOf(error)));
      });
    });
    host.onDidChangeViewState(() => {
      if (this.isStale) void this.refresh();
    });
    host.onDidDispose(() => (this.isClosed = true));
  }

  /** Asks one question at a time, so that holding down a key queues no work. */
  async refresh(): Promise<void> {
    this.isStale = true;
    if (this.isLoading) return;
    this.isLoading = true;
    while (this.takeStaleness()) {
      const page = await this.source
        .page(this.shown)
        .catch((error: unknown) => notice(asSentence(messageOf(error))));
      if (page) this.show(page);
    }
    this.isLoading = false;
  }

  private takeStaleness(): boolean {
    if (this.isClosed || !this.host.visible || !this.isStale) return false;
    this.isStale = false;
    return true;
  }

  private show(page: Page): void {
    this.shown = page;
    if (!this.isClosed) void this.host.webview.postMessage(page);
  }

  private async receive(message: FromPanel): Promise<void> {
    if (message.kind === "ready") {
      if (this.shown) this.show(this.shown);
      await this.refresh();
    } else if (await this.source.follow?.(message)) {
      await this.refresh();
    } else {
      await this.followCommon(message);
    }
  }
}

function asSentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
}

/** It holds no text of the user's, which all arrives in messages. */
function html(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString("base64");
  const asset = (name: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${asset("style.css")}">
  </head>
  <body><script nonce="${nonce}" src="${asset("main.js")}"></script></body>
</html>`;
}
