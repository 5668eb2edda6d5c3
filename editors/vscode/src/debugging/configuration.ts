/** Completes a debug configuration, or makes one up if there is no launch.json. */

import { basename, dirname, resolve } from "node:path";
import * as vscode from "vscode";

import type { Editors } from "../editors";
import type { Goals } from "../running/goals";
import type { Launcher } from "../running/launcher";
import { askForPort } from "../running/ports";
import { DEBUG_TYPE, ENCODED_GOAL } from "./start";

/** As the user wrote it, so anything may be missing. */
interface Configuration extends vscode.DebugConfiguration {
  program?: string;
  trace?: string;
  goal?: string;
  port?: string;
  cwd?: string;
  search?: string;
  stopAtEnd?: boolean;
  [ENCODED_GOAL]?: string;
}

class Resolver implements vscode.DebugConfigurationProvider {
  constructor(
    private readonly editors: Editors,
    private readonly goals: Goals,
    private readonly showsRun: () => boolean,
  ) {}

  provideDebugConfigurations(): Configuration[] {
    return [{ type: DEBUG_TYPE, request: "launch", name: "Curry: this file", program: "${file}" }];
  }

  async resolveDebugConfiguration(_folder: unknown, given: Partial<Configuration>) {
    const defaults = { type: DEBUG_TYPE, request: "launch" };
    // VS Code has no `${file}` while a panel is in front, though the user has a file in mind.
    const namesProgram = given.program !== undefined && given.program !== "${file}";
    if (namesProgram || given.trace !== undefined) return { ...defaults, name: "Curry", ...given };
    const program = (await this.editors.program()).uri.fsPath;
    return { ...defaults, name: basename(program), ...given, program };
  }

  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    { [ENCODED_GOAL]: encodedGoal, ...given }: Configuration,
  ): Promise<Configuration | undefined> {
    const root = folder?.uri.fsPath ?? ".";
    const cwd = resolve(root, given.cwd ?? ".");
    // The console has the answers, and says what each step did.
    const defaults = { stopAtEnd: this.showsRun(), internalConsoleOptions: "openOnSessionStart" };
    const configuration: Configuration = { ...defaults, ...given, cwd };
    if (given.program === undefined) return configuration;

    const program = resolve(cwd, given.program);
    if (given.cwd === undefined && !folder) configuration.cwd = dirname(program);
    if (given.request === "attach") {
      const port = given.port ?? (await askForPort());
      return port === undefined ? undefined : { ...configuration, program, port };
    }
    const goal = encodedGoal === undefined ? given.goal : decodeURIComponent(encodedGoal);
    const chosen = goal ? { goal } : await this.goals.mainOrAsk(vscode.Uri.file(program));
    const search = given.search ?? vscode.workspace.getConfiguration("haldi").get("search", "dfs");
    return chosen && { ...configuration, program, search, ...chosen };
  }
}

export function registerDebugger(
  editors: Editors,
  goals: Goals,
  launcher: Launcher,
  showsRun: () => boolean,
): vscode.Disposable[] {
  const resolver = new Resolver(editors, goals, showsRun);
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, resolver),
    // Calls off a session that can have no adapter, which would end in a second message.
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: async (_folder, configuration) =>
        (await launcher.commandLine("dap")) && configuration,
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      async createDebugAdapterDescriptor() {
        const line = await launcher.commandLine("dap");
        return line && new vscode.DebugAdapterExecutable(line.path, line.args);
      },
    }),
  ];
}
