import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

import { withPreview } from "../corrections";

/** The server's commands that VS Code can do better, with a terminal, a debugger or a panel. */
const TAKEN_OVER: Partial<Record<string, string>> = {
  "haldi.run": "haldi.lens.run",
  "haldi.debug": "haldi.lens.debug",
  "haldi.test": "haldi.lens.test",
  "haldi.showTree": "haldi.lens.showTree",
};

export const middleware: Middleware = {
  executeCommand(name, args: unknown[], next): unknown {
    const own = TAKEN_OVER[name];
    return own === undefined ? next(name, args) : vscode.commands.executeCommand(own, ...args);
  },
  async provideCodeActions(document, range, context, token, next) {
    const actions = await next(document, range, context, token);
    return actions?.map((action) => withPreview(document, action));
  },
};
