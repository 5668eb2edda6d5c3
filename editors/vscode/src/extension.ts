/**
 * Haldi for VS Code. All knowledge of Curry is in the `haldi` binary: this starts it, and draws.
 *
 * Invariants:
 * - In a workspace that is not trusted, no program runs, and the workspace cannot name the binary.
 * - Users' text reaches no shell, and reaches a panel only as the content of a text node.
 */

import * as vscode from "vscode";

import { registerCorrections } from "./corrections";
import { registerDebugger } from "./debugging/configuration";
import { registerInlineValues } from "./debugging/inline-values";
import { registerQuestions } from "./debugging/questions";
import { Run } from "./debugging/run";
import { Editors } from "./editors";
import { registerHelp } from "./help";
import { Panels } from "./panels/panels";
import { registerRunning } from "./running/commands";
import { Goals } from "./running/goals";
import { Launcher } from "./running/launcher";
import { registerRepl } from "./running/repl";
import { registerRobot } from "./running/robot";
import { middleware } from "./server/middleware";
import { Server } from "./server/server";
import { registerStatus } from "./server/status";
import { TestExplorer } from "./testing/explorer";
import { releaseModels } from "./wavefront";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context, middleware);
  const editors = new Editors();
  const run = new Run();
  const goals = new Goals(server, context.workspaceState);
  const launcher = new Launcher(server);
  const panels = new Panels(context.extensionUri, server, editors, run);
  context.subscriptions.push(
    editors,
    run,
    panels,
    new TestExplorer(server, launcher),
    ...registerStatus(server, editors),
    ...registerHelp(context),
    ...registerRunning(editors, goals, launcher),
    ...registerRepl(editors, launcher),
    ...registerRobot(editors, launcher),
    ...registerDebugger(editors, goals, launcher, () => panels.showsRun),
    ...registerInlineValues(),
    ...registerQuestions(run),
    ...registerCorrections(),
    releaseModels(),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
