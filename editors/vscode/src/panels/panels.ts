/** Which panels there are, how they are opened, and when they are drawn again. */

import * as vscode from "vscode";

import type { Run } from "../debugging/run";
import { type Editors, isProgram, reveal } from "../editors";
import { command } from "../errors";
import type { Target } from "../pictures/page";
import type { TreeParams } from "../server/protocol";
import type { Server } from "../server/server";
import { Panel, type Source } from "./panel";
import { RobotSource, TimelineSource, ViewSource } from "./run-sources";
import { TreeSource } from "./tree-source";

const PANELS = {
  DefinitionalTree: ["Definitional Tree", "In which order a function inspects its arguments"],
  SearchTree: ["Search Tree", "The choices so far, and how each branch ended"],
  RecursionTree: ["Recursion Tree", "The calls of one function, with their results"],
  TermGraph: ["Term Graph", "The goal as it stands, with its sharing"],
  Timeline: ["Thread Timeline", "What each thread did, and the verdicts on LTL formulas"],
  Robot: ["Robot", "The motors and the sensors"],
} as const;

type Name = keyof typeof PANELS;

const NAMES = Object.keys(PANELS) as Name[];
const PAUSE_MILLISECONDS = 150;

export class Panels implements vscode.Disposable {
  private readonly open = new Map<Name, Panel>();
  private readonly tree: TreeSource;
  private readonly sources: Record<Name, Source>;
  private readonly subscriptions: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly extension: vscode.Uri,
    server: Server,
    editors: Editors,
    private readonly run: Run,
  ) {
    this.tree = new TreeSource(server, editors, run);
    this.sources = {
      DefinitionalTree: this.tree,
      SearchTree: new ViewSource(run, "search"),
      RecursionTree: new ViewSource(run, "recursion"),
      TermGraph: new ViewSource(run, "graph"),
      Timeline: new TimelineSource(run),
      Robot: new RobotSource(run),
    };
    this.subscriptions = [
      ...NAMES.flatMap((name) => this.register(name)),
      command("haldi.showPanel", () => this.pick()),
      command("haldi.lens.showTree", ({ refined }: TreeParams) => {
        this.tree.followCursor(refined);
        this.show("DefinitionalTree");
      }),
      run.onDidChange(() => {
        this.tree.followDebugger();
        for (const panel of this.open.values()) void panel.refresh();
      }),
      run.onDidChangeRobot(() => void this.open.get("Robot")?.refresh()),
      server.onDidChangeState(() => this.refreshTreeSoon()),
      editors.onDidMove((isByHand) => {
        if (isByHand) this.tree.followCursor();
        this.refreshTreeSoon();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isProgram(document)) this.refreshTreeSoon();
      }),
    ];
  }

  /** Whether a panel is open that would be gone with the run. */
  get showsRun(): boolean {
    return [...this.open.keys()].some((name) => name !== "DefinitionalTree" && name !== "Robot");
  }

  private register(name: Name): vscode.Disposable[] {
    return [
      command(`haldi.show${name}`, () => this.show(name)),
      vscode.window.registerWebviewPanelSerializer(`haldi.${name}`, {
        deserializeWebviewPanel: (host) => {
          if (this.open.has(name)) host.dispose();
          else this.adopt(name, host);
          return Promise.resolve();
        },
      }),
    ];
  }

  private async pick(): Promise<void> {
    const items = NAMES.map((it) => ({ name: it, label: PANELS[it][0], detail: PANELS[it][1] }));
    const choice = await vscode.window.showQuickPick(items, { title: "Show a Panel" });
    if (choice) this.show(choice.name);
  }

  /** The first time, the focus stays in the code. Asking again moves it to the panel. */
  private show(name: Name): void {
    const panel = this.open.get(name);
    if (panel) {
      panel.host.reveal(undefined, !panel.host.visible);
      void panel.refresh();
      return;
    }
    const [sibling] = this.open.values();
    const viewColumn = sibling?.host.viewColumn ?? vscode.ViewColumn.Beside;
    const place = { viewColumn, preserveFocus: true };
    this.adopt(name, vscode.window.createWebviewPanel(`haldi.${name}`, PANELS[name][0], place));
  }

  private adopt(name: Name, host: vscode.WebviewPanel): void {
    const follow = (target: Target) => this.follow(target);
    this.change(() =>
      this.open.set(name, new Panel(host, this.extension, this.sources[name], follow)),
    );
    host.onDidDispose(() => this.change(() => this.open.delete(name)));
  }

  private change(update: () => void): void {
    const before = this.showsRun;
    update();
    if (this.showsRun === before) return;
    // There may be no session, and a robot's has no end to stop at.
    this.run.ask("haldi/stopAtEnd", { enabled: this.showsRun }).catch(() => undefined);
  }

  private async follow(target: Target): Promise<void> {
    if (target.kind === "source") await reveal(vscode.Uri.parse(target.uri), target.span);
    else if (target.kind === "moment") await this.run.jumpTo(target.moment);
    else if (target.kind === "step") await this.run.revealStep();
    else if (target.kind === "action") {
      const name =
        target.action === "debugGoal" ? "haldi.debugGoal" : "workbench.action.debug.start";
      await vscode.commands.executeCommand(name);
    }
  }

  private refreshTreeSoon(): void {
    clearTimeout(this.timer);
    const refresh = () => void this.open.get("DefinitionalTree")?.refresh();
    this.timer = setTimeout(refresh, PAUSE_MILLISECONDS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}
