/** The life of the language server: starting it, restarting it, and saying when that fails. */

import * as vscode from "vscode";
import type { Middleware, RequestType } from "vscode-languageclient/node";

import { command, messageOf, withoutLinks } from "../errors";
import { type Binary, areCompatible, bundledPath, choosePath, probe } from "./binary";
import { Connection } from "./connection";
import { MOST_RESTARTS, Restarts } from "./restarts";

export type State =
  { kind: "starting" } | { kind: "ready"; binary: Binary } | { kind: "failed"; message: string };

type Remedies = Record<string, () => unknown>;

const PATH_SETTING = "haldi.server.path";

export class Server {
  readonly log = vscode.window.createOutputChannel("Haldi");
  state: State = { kind: "starting" };
  private readonly changed = new vscode.EventEmitter<State>();
  readonly onDidChangeState = this.changed.event;

  private connection: Connection | undefined;
  /** Counts starts and stops, so that an earlier start can tell that it is no longer wanted. */
  private generation = 0;
  /** What to do if a command needs the server after it has failed. */
  private remedies: Remedies = {};
  private toleratedVersion: string | undefined;
  private path = "";

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly middleware: Middleware,
  ) {
    context.subscriptions.push(
      this.log,
      this.changed,
      command("haldi.restartServer", () => this.restart()),
      command("haldi.showLog", () => this.log.show()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        const isResized = event.affectsConfiguration("haldi.maxMessageSize");
        if (isResized || this.wantedPath() !== this.path) void this.restart();
      }),
    );
  }

  async restart(): Promise<void> {
    this.path = this.wantedPath();
    this.enter({ kind: "starting" });
    const stopped = this.stop();
    const generation = this.generation;
    await stopped;
    const binary = await probe(this.path).catch(messageOf);
    if (generation !== this.generation) return;
    if (typeof binary === "string") this.fail(binary, this.otherBinaries());
    else if (this.accepts(binary)) void this.supervise(binary, generation);
    else this.refuse(binary);
  }

  async stop(): Promise<void> {
    this.generation += 1;
    await this.connection?.stop();
  }

  /** Waits for the server to start. If it cannot, the user is told again, and there is no binary. */
  async binary(): Promise<Binary | undefined> {
    const state = await this.settled();
    if (state.kind === "ready") return state.binary;
    void this.complain(state.message);
    return undefined;
  }

  async request<P, R>(type: RequestType<P, R, void>, params: P): Promise<R> {
    const state = await this.settled();
    if (state.kind === "failed") throw new Error(state.message);
    if (!this.connection) throw new Error("Haldi's server has stopped.");
    return this.connection.client.sendRequest(type, params);
  }

  private async settled(): Promise<Exclude<State, { kind: "starting" }>> {
    while (this.state.kind === "starting") {
      await new Promise((resolve) => {
        const subscription = this.onDidChangeState(() => resolve(subscription.dispose()));
      });
    }
    return this.state;
  }

  private async supervise(binary: Binary, generation: number): Promise<void> {
    const restarts = new Restarts();
    for (;;) {
      this.log.appendLine(`Starting Haldi ${binary.version} from ${binary.path}`);
      const startTime = Date.now();
      const connection = new Connection(binary.path, this.log, this.middleware);
      this.connection = connection;
      if ((await connection.start()) && generation === this.generation) {
        this.enter({ kind: "ready", binary });
      }
      const ending = await connection.ended;
      if (generation !== this.generation) return;
      this.log.appendLine(`The server crashed, with ${ending}.`);
      if (!restarts.allowAfter(Date.now() - startTime)) {
        this.giveUp(ending);
        return;
      }
      this.enter({ kind: "starting" });
    }
  }

  private wantedPath(): string {
    return choosePath({
      configured: vscode.workspace.getConfiguration().get(PATH_SETTING, ""),
      extension: this.context.extensionPath,
      // A relative path would lead to a program that came with the folder.
      workspace: vscode.workspace.isTrusted
        ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath
        : undefined,
    });
  }

  private get version(): string {
    return (this.context.extension.packageJSON as { version: string }).version;
  }

  private accepts({ version }: Binary): boolean {
    return areCompatible(version, this.version) || version === this.toleratedVersion;
  }

  private refuse({ path, version }: Binary): void {
    const startAnyway = () => {
      this.toleratedVersion = version;
      return this.restart();
    };
    this.fail(`This extension is for Haldi ${this.version}, but ${path} is Haldi ${version}.`, {
      ...this.otherBinaries(),
      "Start Anyway": startAnyway,
    });
  }

  private giveUp(ending: string): void {
    const times = String(MOST_RESTARTS + 1);
    this.fail(`Haldi's server crashed ${times} times in a row (${ending}), so it is left off.`, {
      "Show Log": () => vscode.commands.executeCommand("haldi.showLog"),
      Restart: () => this.restart(),
    });
  }

  private otherBinaries(): Remedies {
    const bundled = bundledPath(this.context.extensionPath);
    const setPath = () =>
      vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
    return bundled !== undefined && bundled !== this.path
      ? { "Use the Bundled Server": clearPathSetting, "Set the Path": setPath }
      : { "Set the Path": setPath, "Try Again": () => this.restart() };
  }

  private fail(message: string, remedies: Remedies): void {
    this.log.appendLine(message);
    this.remedies = remedies;
    this.enter({ kind: "failed", message });
    void this.complain(message);
  }

  private async complain(message: string): Promise<void> {
    const { remedies } = this;
    const titles = Object.keys(remedies);
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), ...titles);
    if (choice !== undefined) await remedies[choice]?.();
  }

  private enter(state: State): void {
    this.state = state;
    this.changed.fire(state);
  }
}

/** From the outside in, so that the server changes once. */
async function clearPathSetting(): Promise<void> {
  const settings = vscode.workspace.getConfiguration();
  const values = settings.inspect(PATH_SETTING);
  if (values?.globalValue !== undefined) await settings.update(PATH_SETTING, undefined, true);
  if (values?.workspaceValue !== undefined) await settings.update(PATH_SETTING, undefined, false);
}
