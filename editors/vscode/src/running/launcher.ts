/** The one way to a command line that runs the user's program. */

import { basename, dirname, isAbsolute, join } from "node:path";
import * as vscode from "vscode";

import { savePrograms } from "../editors";
import type { Server } from "../server/server";

const LIMITS = {
  maxSourceSize: "--max-source-size",
  maxNesting: "--max-nesting",
  maxTypeSize: "--max-type-size",
  maxMessageSize: "--max-message-size",
  maxHeap: "--max-heap",
};

export interface CommandLine {
  path: string;
  args: string[];
}

export class Launcher {
  constructor(private readonly server: Server) {}

  /** With the options that the settings ask for. If it must not run, the user has been told why. */
  async commandLine(...args: string[]): Promise<CommandLine | undefined> {
    if (!vscode.workspace.isTrusted) {
      void askForTrust();
      return undefined;
    }
    const binary = await this.server.binary();
    if (!binary) return undefined;
    await savePrograms();
    return { path: binary.path, args: [...globalOptions(), ...args] };
  }

  /** Runs as a task, since its terminal stays open afterwards and no shell is involved. */
  async runInTerminal(title: string, program: string, args: string[]) {
    const line = await this.commandLine(...args);
    if (!line) return undefined;
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(program));
    const task = new vscode.Task(
      { type: "haldi", title, program },
      folder ?? vscode.TaskScope.Workspace,
      `${title} (${basename(program)})`,
      "Haldi",
      new vscode.ProcessExecution(line.path, line.args, { cwd: dirname(program) }),
      [],
    );
    task.presentationOptions = { clear: true, echo: false, showReuseMessage: false };
    return vscode.tasks.executeTask(task);
  }
}

async function askForTrust(): Promise<void> {
  const manage = "Manage Workspace Trust";
  const message = "Haldi runs programs only in a workspace that you trust.";
  if ((await vscode.window.showWarningMessage(message, manage)) === manage) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}

/** So that a program is read as the language server reads it. */
function globalOptions(): string[] {
  const settings = vscode.workspace.getConfiguration("haldi");
  const roots = vscode.workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ?? [];
  const importPaths = settings
    .get<string[]>("importPaths", [])
    .flatMap((path) => (isAbsolute(path) ? [path] : roots.map((root) => join(root, path))));
  const limits = Object.entries(LIMITS)
    .filter(([name]) => settings.get(name) !== settings.inspect(name)?.defaultValue)
    .map(([name, flag]) => `${flag}=${String(settings.get(name))}`);
  return [...importPaths.map((path) => `--import-path=${path}`), ...limits];
}
