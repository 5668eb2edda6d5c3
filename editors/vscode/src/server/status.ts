/** The item in the status bar, and the menu behind it. */

import * as vscode from "vscode";

import type { Editors } from "../editors";
import { command } from "../errors";
import type { Server, State } from "./server";

const MENU = [
  ["$(type-hierarchy) Show a Panel…", "haldi.showPanel"],
  ["$(play) Run a Goal…", "haldi.runGoal"],
  ["$(debug-alt) Debug a Goal…", "haldi.debugGoal"],
  ["$(terminal) Open the REPL", "haldi.openRepl"],
  ["$(book) Get Started", "haldi.getStarted"],
  ["$(gear) Settings", "haldi.openSettings"],
  ["$(output) Show the Log", "haldi.showLog"],
  ["$(refresh) Restart the Server", "haldi.restartServer"],
] as const;

export function registerStatus(server: Server, editors: Editors): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Haldi";
  item.command = "haldi.showMenu";
  const update = () => {
    const { icon, tooltip } = describe(server.state);
    const hasFailed = server.state.kind === "failed";
    item.text = `$(${icon}) Haldi`;
    item.tooltip = tooltip;
    item.accessibilityInformation = { label: tooltip, role: "button" };
    item.backgroundColor = hasFailed
      ? new vscode.ThemeColor("statusBarItem.errorBackground")
      : undefined;
    if (editors.current || hasFailed) item.show();
    else item.hide();
  };
  update();
  return [
    vscode.Disposable.from(item),
    server.onDidChangeState(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidCloseTextDocument(update),
    vscode.workspace.onDidGrantWorkspaceTrust(update),
    command("haldi.showMenu", () => showMenu(server.state)),
  ];
}

function describe(state: State): { icon: string; tooltip: string } {
  if (state.kind === "starting") return { icon: "loading~spin", tooltip: "Haldi is starting" };
  if (state.kind === "failed") return { icon: "error", tooltip: state.message };
  const ready = `Haldi ${state.binary.version} is ready`;
  return vscode.workspace.isTrusted
    ? { icon: "check", tooltip: ready }
    : { icon: "shield", tooltip: `${ready}, but runs no program in Restricted Mode` };
}

async function showMenu(state: State): Promise<void> {
  const items = MENU.map(([label, name]) => ({ label, name }));
  const choice = await vscode.window.showQuickPick(items, { title: describe(state).tooltip });
  if (choice) await vscode.commands.executeCommand(choice.name);
}
