/** Runs and debugs `Test.Prop` properties from the Test Explorer. */

import { dirname } from "node:path";
import * as vscode from "vscode";

import { debug } from "../debugging/start";
import { command } from "../errors";
import type { Launcher } from "../running/launcher";
import type { Goal } from "../server/protocol";
import type { Server } from "../server/server";
import { Discovery } from "./discovery";
import { type Verdict, collectVerdicts, describe } from "./verdicts";

export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("haldi", "Curry properties");
  private readonly discovery: Discovery;
  private readonly runProfile: vscode.TestRunProfile;
  private readonly lens = command("haldi.lens.test", (goal: Goal) => this.runLens(goal));

  constructor(
    server: Server,
    private readonly launcher: Launcher,
  ) {
    const { Run, Debug } = vscode.TestRunProfileKind;
    this.discovery = new Discovery(this.controller, server);
    this.controller.refreshHandler = () => this.discovery.updateAll();
    this.runProfile = this.controller.createRunProfile("Run", Run, async (request) => {
      await this.run(request);
    });
    this.controller.createRunProfile("Debug the Counterexample", Debug, async (request) => {
      const [counterexample] = await this.run(request);
      if (counterexample) await debug(counterexample, { stopOnEntry: true });
      else void vscode.window.showInformationMessage("There is no failing case to debug.");
    });
  }

  private async runLens({ program, goal }: Goal): Promise<void> {
    const uri = vscode.Uri.file(program);
    await this.discovery.update(uri);
    const item = this.controller.items.get(uri.toString())?.children.get(goal);
    if (!item) throw new Error(`There is no property ${goal} among the workspace's tests.`);
    await this.run(new vscode.TestRunRequest([item], undefined, this.runProfile));
  }

  /** Returns the goals that repeat the failures. */
  private async run(request: vscode.TestRunRequest): Promise<Goal[]> {
    const run = this.controller.createTestRun(request);
    const counterexamples: Goal[] = [];
    try {
      const files = this.selection(request);
      for (const item of files.flatMap(({ properties }) => properties)) run.enqueued(item);
      for (const { program, properties } of files) {
        if (run.token.isCancellationRequested) break;
        const goals = await this.runFile(run, program, properties);
        if (!goals) break;
        counterexamples.push(...goals.map((goal) => ({ program, goal })));
      }
    } finally {
      run.end();
    }
    return counterexamples;
  }

  private selection({ include, exclude = [] }: vscode.TestRunRequest) {
    const covers = (items: readonly vscode.TestItem[], property: vscode.TestItem) =>
      items.some((item) => item === property || item === property.parent);
    const isSelected = (it: vscode.TestItem) =>
      (!include || covers(include, it)) && !covers(exclude, it);
    return [...this.controller.items].flatMap(([, file]) => {
      const properties = [...file.children].map(([, item]) => item).filter(isSelected);
      return file.uri && properties.length > 0 ? [{ program: file.uri.fsPath, properties }] : [];
    });
  }

  private async runFile(run: vscode.TestRun, program: string, properties: vscode.TestItem[]) {
    const cases = vscode.workspace.getConfiguration("haldi").get("test.cases", 100);
    const only = properties.map(({ id }) => `--only=${id}`);
    const options = ["--format=json", `--cases=${cases}`, ...only];
    const line = await this.launcher.commandLine("test", ...options, "--", program);
    if (!line) return undefined;

    const pending = new Map(properties.map((item) => [item.id, item]));
    const goals: string[] = [];
    const abort = new AbortController();
    const cancellation = run.token.onCancellationRequested(() => abort.abort());
    let startTime = Date.now();
    for (const item of properties) run.started(item);
    const messages = await collectVerdicts(line, dirname(program), abort.signal, (verdict) => {
      const item = pending.get(verdict.name);
      pending.delete(verdict.name);
      if (item) report(run, item, verdict, Date.now() - startTime);
      if ("goal" in verdict && verdict.goal !== null) goals.push(verdict.goal);
      startTime = Date.now();
    });
    cancellation.dispose();
    for (const item of pending.values()) {
      if (abort.signal.aborted) run.skipped(item);
      else run.errored(item, new vscode.TestMessage(messages || "It got no verdict."));
    }
    return goals;
  }

  dispose(): void {
    vscode.Disposable.from(this.lens, this.discovery, this.controller).dispose();
  }
}

function report(run: vscode.TestRun, item: vscode.TestItem, verdict: Verdict, duration: number) {
  const lines = describe(verdict);
  run.appendOutput(`${item.label}: ${lines.join("\r\n  ")}\r\n`, undefined, item);
  const message = new vscode.TestMessage(lines.join("\n"));
  if (item.uri && item.range) message.location = new vscode.Location(item.uri, item.range);
  if (verdict.verdict === "ok") run.passed(item, duration);
  else if (verdict.verdict === "failed") run.failed(item, message, duration);
  else if (verdict.verdict === "unknown") run.errored(item, message, duration);
  else run.skipped(item);
}
