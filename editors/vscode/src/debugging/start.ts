/** Starting the debugger on behalf of the user. */

import { basename } from "node:path";
import * as vscode from "vscode";

export const DEBUG_TYPE = "curry";

/**
 * VS Code replaces each `${...}` in a configuration, and that may run a command. So a goal that
 * comes from a file travels encoded, in this field, until the replacing is over.
 */
export const ENCODED_GOAL = "__encodedGoal";

export interface Launch {
  program: string;
  goal?: string | undefined;
}

export interface Manner extends vscode.DebugSessionOptions {
  stopOnEntry?: boolean;
}

export async function debug({ program, goal }: Launch, manner: Manner): Promise<void> {
  const { stopOnEntry = false, ...options } = manner;
  const settings = { program, stopOnEntry, [ENCODED_GOAL]: goal && encodeURIComponent(goal) };
  await start(vscode.Uri.file(program), { request: "launch", ...settings }, options);
}

export async function debugTrace(trace: vscode.Uri): Promise<void> {
  await start(trace, { request: "launch", trace: trace.fsPath, stopOnEntry: true });
}

/** Returns whether the session has started. */
export async function attach(program: vscode.Uri, port?: string): Promise<boolean> {
  return start(program, { request: "attach", program: program.fsPath, port });
}

async function start(
  file: vscode.Uri,
  settings: { request: string } & Record<string, unknown>,
  options?: vscode.DebugSessionOptions,
): Promise<boolean> {
  const configuration = { type: DEBUG_TYPE, name: basename(file.fsPath), ...settings };
  const folder = vscode.workspace.getWorkspaceFolder(file);
  return vscode.debug.startDebugging(folder, configuration, options);
}
