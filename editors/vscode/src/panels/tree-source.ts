/** The definitional tree at the cursor, or of the call that the debugger is at. */

import { posix } from "node:path";
import * as vscode from "vscode";

import type { Run } from "../debugging/run";
import type { Editors } from "../editors";
import { type Tree, draw, markLine, markMatching, notesOn } from "../pictures/definitional-tree";
import { type Page, type Target, notice } from "../pictures/page";
import { type View, snapshotCards } from "../pictures/views";
import { definitionalTree } from "../server/protocol";
import type { Server } from "../server/server";
import type { Source } from "./panel";

/** The call may stand below a few guards and operands. */
const SEARCHED_FRAMES = 4;

export class TreeSource implements Source {
  private isRefined = false;
  private prefersCursor = false;

  constructor(
    private readonly server: Server,
    private readonly editors: Editors,
    private readonly run: Run,
  ) {}

  followCursor(isRefined = this.isRefined): void {
    this.prefersCursor = true;
    this.isRefined = isRefined;
  }

  followDebugger(): void {
    this.prefersCursor = false;
  }

  follow(target: Target): Promise<boolean> {
    const isOwn = target.kind === "action" && target.action === "refine";
    if (isOwn) this.isRefined = !this.isRefined;
    return Promise.resolve(isOwn);
  }

  async page(shown: Page | undefined): Promise<Page | undefined> {
    if (this.run.session && !this.prefersCursor) {
      if (!this.run.isStopped && shown) return undefined;
      // At an answer, say, no function is being evaluated.
      const page = await this.atStep().catch(() => undefined);
      if (page) return page;
    }
    // On its way the cursor passes blank lines and external functions.
    const canStay = shown?.picture.kind === "diagram" && shown.buttons !== undefined;
    const page = await this.atCursor().catch((error: unknown) => {
      if (canStay) return undefined;
      throw error;
    });
    return page ?? (canStay ? undefined : notice("Put the cursor on a function to see its tree."));
  }

  private async atCursor(): Promise<Page | undefined> {
    const editor = this.editors.current;
    if (!editor) return undefined;
    const { uri } = editor.document;
    const position = editor.selection.active;
    const found = await this.find(uri, position, this.isRefined);
    if (!found) return undefined;
    const { tree, home } = found;
    const drawn = draw(tree, home);
    if (home === uri.toString()) markLine(drawn, position.line + 1);
    const refine = { kind: "action", action: "refine" } as const;
    return {
      subject: `${home} ${tree.function} ${String(this.isRefined)}`,
      title: tree.function,
      notes: notesOn(tree),
      picture: { kind: "diagram", cards: drawn.cards },
      buttons: [{ label: "Refined", target: refine, isOn: this.isRefined }],
    };
  }

  /** The tree as it looks at the cursor if that can be had, and otherwise the debugger's own. */
  private async atStep(): Promise<Page> {
    const view = await this.run.ask<View>("haldi/view", { view: "tree" });
    const title = view.nodes[0]?.lines[0] ?? view.title;
    for (const { uri, range } of await this.run.places(SEARCHED_FRAMES)) {
      const found = await this.find(uri, range.start, false).catch(() => undefined);
      if (!found || !view.title.includes(` of ${found.tree.function} at `)) continue;
      const { tree, home } = found;
      const drawn = draw(tree, home);
      if (!markMatching(drawn, view.nodes)) break;
      const picture = { kind: "diagram", cards: drawn.cards } as const;
      return { subject: `${home} ${tree.function} false`, title, notes: notesOn(tree), picture };
    }
    const picture = { kind: "diagram", cards: snapshotCards(view.nodes) } as const;
    return { subject: view.title, title, notes: view.notes, picture };
  }

  private async find(uri: vscode.Uri, position: vscode.Position, refined: boolean) {
    const response = await this.server.request(definitionalTree, {
      textDocument: { uri: uri.toString() },
      position: { line: position.line, character: position.character },
      refined,
      format: "json",
    });
    if (!response) return undefined;
    const tree = JSON.parse(response.content) as Tree;
    return { tree, home: (await homeOf(tree, uri, position)).toString() };
  }
}

/** A tree has only the name of its file, which is another one if the function is imported. */
async function homeOf(tree: Tree, uri: vscode.Uri, position: vscode.Position) {
  const definitions = await vscode.commands.executeCommand<vscode.Location[]>(
    "vscode.executeDefinitionProvider",
    uri,
    position,
  );
  return definitions.find((it) => posix.basename(it.uri.path) === tree.file)?.uri ?? uri;
}
