/** `haldi repl` in a terminal. */

import { basename, dirname } from "node:path";
import * as vscode from "vscode";

import { type Editors, savePrograms } from "../editors";
import { command } from "../errors";
import type { Launcher } from "./launcher";

export function registerRepl(editors: Editors, launcher: Launcher): vscode.Disposable[] {
  /** By the path of the program that each was opened for. */
  const terminals = new Map<string | undefined, vscode.Terminal>();
  /** Those that were loaded before the latest save. */
  const stale = new Set<vscode.Terminal>();

  const currentProgram = () => {
    const document = editors.current?.document;
    return document?.isUntitled === false ? document.uri.fsPath : undefined;
  };

  const options = async (program?: string): Promise<vscode.TerminalOptions | undefined> => {
    const line = await launcher.commandLine("repl", ...(program ? ["--", program] : []));
    return (
      line && {
        name: program ? `REPL: ${basename(program)}` : "REPL",
        shellPath: line.path,
        shellArgs: line.args,
        cwd: program && dirname(program),
        iconPath: new vscode.ThemeIcon("symbol-function"),
        isTransient: true,
      }
    );
  };

  /** The REPL of the current program, which has that program as it is now. */
  const open = async () => {
    const program = currentProgram();
    const running = terminals.get(program);
    if (running && vscode.window.terminals.includes(running)) {
      await savePrograms();
      if (stale.delete(running)) running.sendText(":reload");
      return running;
    }
    const wanted = await options(program);
    const terminal = wanted && vscode.window.createTerminal(wanted);
    if (terminal) terminals.set(program, terminal);
    return terminal;
  };

  return [
    vscode.workspace.onDidSaveTextDocument(() => {
      for (const terminal of terminals.values()) stale.add(terminal);
    }),
    command("haldi.openRepl", async () => {
      (await open())?.show();
    }),
    command("haldi.sendToRepl", async () => {
      const goal = editors.current && selectedGoal(editors.current);
      if (!goal) throw new Error("Select an expression in a Curry file first.");
      const terminal = await open();
      terminal?.show(true);
      terminal?.sendText(goal);
    }),
    vscode.window.registerTerminalProfileProvider("haldi.repl", {
      async provideTerminalProfile() {
        const wanted = await options(currentProgram());
        return wanted && new vscode.TerminalProfile(wanted);
      },
    }),
  ];
}

/** The selection or else the line, as one line, and without the mark of a goal in a comment. */
function selectedGoal({ document, selection }: vscode.TextEditor): string {
  const range = selection.isEmpty ? document.lineAt(selection.active).range : selection;
  const text = document.getText(range).replace(/^[>\s]*--\s*>>>/, "");
  return text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ").trim();
}
