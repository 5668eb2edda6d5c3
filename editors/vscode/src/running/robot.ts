/** Building a robot's program, and getting it onto a brick or the simulator. */

import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

import { attach } from "../debugging/start";
import type { Editors } from "../editors";
import { command } from "../errors";
import type { Launcher } from "./launcher";
import { askForPort } from "./ports";

const POLL_MILLISECONDS = 100;

export function registerRobot(editors: Editors, launcher: Launcher): vscode.Disposable[] {
  const onProgram = (action: (program: vscode.Uri) => Promise<unknown>) => {
    return async (clicked?: unknown) => action((await editors.program(clicked)).uri);
  };
  return [
    command(
      "haldi.buildRobot",
      onProgram((it) => build(launcher, it.fsPath, [])),
    ),
    command(
      "haldi.downloadRobot",
      onProgram((it) => download(launcher, it.fsPath)),
    ),
    command("haldi.attachToRobot", onProgram(attach)),
    command(
      "haldi.simulateRobot",
      onProgram((it) => simulate(launcher, it)),
    ),
  ];
}

/** Returns the file that it made. */
async function build(launcher: Launcher, program: string, options: string[]) {
  const output = program.replace(/(\.l?curry)?$/, ".lx");
  const args = ["rcx", "build", ...options, "-o", output, "--", program];
  const task = await launcher.runInTerminal("Build", program, args);
  return task && (await exitCodeOf(task)) === 0 ? output : undefined;
}

async function download(launcher: Launcher, program: string): Promise<void> {
  const forDebugging = "For debugging";
  const builds = [
    { label: forDebugging, description: "Larger; the debugger can attach to it" },
    { label: "Plain", description: "Smallest" },
  ];
  const kind = await vscode.window.showQuickPick(builds, { title: "Which build?" });
  const port = kind && (await askForPort());
  if (!port) return;
  const isDebug = kind.label === forDebugging;
  const built = await build(launcher, program, isDebug ? ["--debug"] : []);
  if (built === undefined) return;
  // Once started, a debug build waits for the debugger with its motors off.
  const args = ["rcx", "download", `--port=${port}`, ...(isDebug ? ["--run"] : []), built];
  await launcher.runInTerminal("Download", program, args);
}

/** The simulator lives as long as the session that is attached to it. */
async function simulate(launcher: Launcher, program: vscode.Uri): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "haldi-rcx-"));
  const port = join(folder, "tower");
  const args = ["rcx", "sim", `--link=${port}`, "--", program.fsPath];
  const task = await launcher.runInTerminal("Simulator", program.fsPath, args);
  const subscription = vscode.debug.onDidTerminateDebugSession(({ configuration }) => {
    if (configuration.port === port) task?.terminate();
  });
  const ended = Promise.resolve(task && exitCodeOf(task)).then(async () => {
    subscription.dispose();
    await rm(folder, { recursive: true, force: true });
    return true;
  });
  while (!existsSync(port)) {
    if (await Promise.race([ended, sleep(POLL_MILLISECONDS, false)])) return;
  }
  await vscode.commands.executeCommand("haldi.showRobot");
  if (!(await attach(program, port))) task?.terminate();
}

function exitCodeOf(task: vscode.TaskExecution): Promise<number | undefined> {
  return new Promise((resolve) => {
    const onEnd = (event: { execution: vscode.TaskExecution; exitCode?: number | undefined }) => {
      if (event.execution !== task) return;
      subscription.dispose();
      resolve(event.exitCode);
    };
    // A task whose process could not start has only the second event.
    const subscription = vscode.Disposable.from(
      vscode.tasks.onDidEndTaskProcess(onEnd),
      vscode.tasks.onDidEndTask(onEnd),
    );
  });
}
