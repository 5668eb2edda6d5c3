/** Keeps the Test Explorer's tree in step with the properties in the workspace. */

import { basename } from "node:path";
import * as vscode from "vscode";

import { LANGUAGES } from "../editors";
import { runnables } from "../server/protocol";
import type { Server } from "../server/server";

const FILES = "**/*.{curry,lcurry}";
const DEPENDENCIES = "**/{.cpm,.curry,node_modules}/**";
const PAUSE_MILLISECONDS = 400;

export class Discovery implements vscode.Disposable {
  private readonly edited = new Map<string, vscode.Uri>();
  private timer: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher(FILES);
    const onFile = (uri: vscode.Uri) => this.updateSoon(uri);
    const onDocument = ({ uri, languageId }: vscode.TextDocument) => {
      if (LANGUAGES.includes(languageId) && uri.scheme === "file") this.updateSoon(uri);
    };
    this.subscriptions = [
      watcher,
      watcher.onDidCreate(onFile),
      watcher.onDidChange(onFile),
      watcher.onDidDelete(onFile),
      vscode.workspace.onDidOpenTextDocument(onDocument),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        // A file from elsewhere is listed only while it is open.
        if (!isInWorkspace(uri)) controller.items.delete(uri.toString());
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
      server.onDidChangeState(({ kind }) => {
        if (kind === "ready") void this.updateAll();
      }),
    ];
  }

  async updateAll(): Promise<void> {
    const open = vscode.workspace.textDocuments.filter((it) => LANGUAGES.includes(it.languageId));
    const known = [...this.controller.items].flatMap(([, item]) => item.uri ?? []);
    const found = await vscode.workspace.findFiles(FILES, DEPENDENCIES);
    const uris = [...open.map((it) => it.uri), ...known, ...found];
    for (const uri of new Map(uris.map((it) => [it.toString(), it])).values()) {
      await this.update(uri);
    }
  }

  /** If the server cannot say, as during an edit, the file keeps the items that it has. */
  async update(uri: vscode.Uri): Promise<void> {
    const id = uri.toString();
    const listed = (await mayHaveProperties(uri))
      ? await this.server.request(runnables, { textDocument: { uri: id } }).catch(() => undefined)
      : [];
    const properties = listed?.filter(({ kind }) => kind === "property");
    if (!properties) return;
    const { controller } = this;
    if (properties.length === 0) {
      controller.items.delete(id);
      return;
    }
    const label = isInWorkspace(uri) ? vscode.workspace.asRelativePath(uri) : basename(uri.path);
    const file = controller.items.get(id) ?? controller.createTestItem(id, label, uri);
    const items = properties.map(({ goal: name, range: { start, end } }) => {
      const item = file.children.get(name) ?? controller.createTestItem(name, name, uri);
      item.range = new vscode.Range(start.line, start.character, end.line, end.character);
      return item;
    });
    file.children.replace(items);
    controller.items.add(file);
  }

  private updateSoon(uri: vscode.Uri): void {
    this.edited.set(uri.toString(), uri);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const edited of this.edited.values()) void this.update(edited);
      this.edited.clear();
    }, PAUSE_MILLISECONDS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}

function isInWorkspace(uri: vscode.Uri): boolean {
  return vscode.workspace.getWorkspaceFolder(uri) !== undefined;
}

/** Spares the server from checking the types of every module. */
async function mayHaveProperties(uri: vscode.Uri): Promise<boolean> {
  if (uri.scheme !== "file" || /\/\.(cpm|curry)\//.test(uri.path)) return false;
  const open = vscode.workspace.textDocuments.find((it) => it.uri.toString() === uri.toString());
  try {
    const text = open?.getText() ?? Buffer.from(await vscode.workspace.fs.readFile(uri));
    return text.includes("Prop") || text.includes("Test.");
  } catch {
    return false;
  }
}
