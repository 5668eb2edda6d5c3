/** Running and debugging a goal, from a lens, a menu or the palette. */

import * as vscode from "vscode";

import { type Launch, debug, debugTrace } from "../debugging/start";
import type { Editors } from "../editors";
import { command } from "../errors";
import type { Goals, Start } from "./goals";
import type { Launcher } from "./launcher";

export function registerRunning(
  editors: Editors,
  goals: Goals,
  launcher: Launcher,
): vscode.Disposable[] {
  const run = async ({ program, goal }: Launch) => {
    // A task would take this for a variable of VS Code's.
    if (goal?.includes("${")) return debug({ program, goal }, { noDebug: true });
    const search = vscode.workspace.getConfiguration("haldi").get("search", "dfs");
    const expression = goal === undefined ? [] : [`--expression=${goal}`];
    const args = ["run", `--search=${search}`, ...expression, "--", program];
    await launcher.runInTerminal("Run", program, args);
  };
  const starting =
    (choose: (uri: vscode.Uri) => Promise<Start | undefined>, start: (it: Launch) => unknown) =>
    async (clicked?: unknown) => {
      const { uri } = await editors.program(clicked);
      const chosen = await choose(uri);
      if (chosen) await start({ program: uri.fsPath, ...chosen });
    };
  const main = (uri: vscode.Uri) => goals.mainOrAsk(uri);
  const ask = (uri: vscode.Uri) => goals.ask(uri);
  const step = (launch: Launch) => debug(launch, { stopOnEntry: true });
  return [
    command("haldi.lens.run", run),
    command("haldi.lens.debug", step),
    command("haldi.runFile", starting(main, run)),
    command("haldi.runGoal", starting(ask, run)),
    command("haldi.debugGoal", starting(ask, step)),
    command("haldi.openTrace", openTrace),
  ];
}

async function openTrace(clicked?: unknown): Promise<void> {
  const dialog = { title: "Open a Recorded Run", filters: { Traces: ["trace"], All: ["*"] } };
  const trace =
    clicked instanceof vscode.Uri ? clicked : (await vscode.window.showOpenDialog(dialog))?.[0];
  if (trace) await debugTrace(trace);
}
