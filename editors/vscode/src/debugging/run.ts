/** The debug session that the panels show, followed through the messages of its adapter. */

import type { DebugProtocol } from "@vscode/debugprotocol";
import * as vscode from "vscode";

import type { RobotState } from "../pictures/page";
import { DEBUG_TYPE } from "./start";

const MOTIONS = new Set([
  "continue",
  "next",
  "stepIn",
  "stepOut",
  "stepBack",
  "reverseContinue",
  "restart",
  "restartFrame",
]);

export async function ask<Body>(
  session: vscode.DebugSession,
  request: string,
  args: object = {},
): Promise<Body> {
  return (await session.customRequest(request, args)) as Body;
}

interface Progress {
  session: vscode.DebugSession;
  isStopped: boolean;
  threadId: number;
  /** The moment at which the user began to jump about by clicking. */
  horizon?: number | undefined;
  /** What the adapter last said of the motors and sensors. */
  robot?: RobotState;
}

export class Run implements vscode.Disposable {
  /** The latest session is last. */
  private sessions: Progress[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a session starts, stops, moves on or ends. */
  readonly onDidChange = this.changed.event;
  private readonly robotChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeRobot = this.robotChanged.event;

  private readonly subscriptions = [
    this.changed,
    this.robotChanged,
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    vscode.debug.onDidTerminateDebugSession((ended) => this.forget(ended)),
  ];

  get session(): vscode.DebugSession | undefined {
    return this.current?.session;
  }

  get isStopped(): boolean {
    return this.current?.isStopped ?? false;
  }

  /** Views of the past are drawn up to here, so that a jump back leaves the way forward in sight. */
  get horizon(): number | undefined {
    return this.current?.horizon;
  }

  get robot(): RobotState | undefined {
    return this.current?.robot;
  }

  ask<Body>(request: string, args?: object): Promise<Body> {
    if (!this.session) return Promise.reject(new Error("Start debugging first."));
    return ask(this.session, request, args);
  }

  async moment(): Promise<number> {
    return (await this.ask<{ moment: number }>("haldi/step")).moment;
  }

  /** Where the innermost frames stand, of those that have a file. */
  async places(levels: number): Promise<vscode.Location[]> {
    const args = { threadId: this.current?.threadId, levels };
    const stack = await this.ask<DebugProtocol.StackTraceResponse["body"]>("stackTrace", args);
    return stack.stackFrames.flatMap(({ source, line, column }) => {
      if (source?.path === undefined || line < 1) return [];
      // In a remote window, the path has become a URI on its way here.
      const isRemote = source.path.startsWith("vscode-remote:");
      const uri = vscode.Uri.file(isRemote ? vscode.Uri.parse(source.path).path : source.path);
      return new vscode.Location(uri, new vscode.Position(line - 1, Math.max(column, 1) - 1));
    });
  }

  async revealStep(): Promise<void> {
    if (!this.isStopped) throw new Error("The debugger is not stopped at a step.");
    await vscode.commands.executeCommand("workbench.action.debug.callStackTop");
  }

  async jumpTo(moment: number): Promise<void> {
    const progress = this.current;
    if (!progress) throw new Error("That run is over. Start debugging again to go to its steps.");
    progress.horizon = Math.max(progress.horizon ?? (await this.moment()), moment);
    await this.ask("haldi/goto", { moment });
  }

  private get current(): Progress | undefined {
    const active = vscode.debug.activeDebugSession?.id;
    return this.sessions.find((it) => it.session.id === active) ?? this.sessions.at(-1);
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    const progress: Progress = { session, isStopped: false, threadId: 1 };
    this.sessions.push(progress);
    return {
      onDidSendMessage: (message: Partial<DebugProtocol.Event & DebugProtocol.Response>) => {
        if (message.event === "stopped") {
          const { threadId = progress.threadId } = (message as DebugProtocol.StoppedEvent).body;
          Object.assign(progress, { isStopped: true, threadId });
        } else if (message.event === "haldi/robot") {
          progress.robot = message.body as RobotState;
          this.robotChanged.fire();
          return;
        } else if (message.success && MOTIONS.has(message.command ?? "")) {
          Object.assign(progress, { isStopped: false, horizon: undefined });
        } else {
          return;
        }
        this.changed.fire();
      },
      onWillStopSession: () => this.forget(session),
    };
  }

  private forget(ended: vscode.DebugSession): void {
    this.sessions = this.sessions.filter(({ session }) => session.id !== ended.id);
    this.changed.fire();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}
