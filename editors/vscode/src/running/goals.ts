/** Asking what to evaluate. */

import { basename } from "node:path";
import * as vscode from "vscode";

import { pickOrType } from "../pick";
import { type Runnable, runnables } from "../server/protocol";
import type { Server } from "../server/server";

const REMEMBERED = 5;

const PLACEHOLDER = "An expression, such as: xs ++ ys =:= [1,2] where xs, ys free";

/** Without a goal, the binary takes the program's own start. */
export interface Start {
  goal?: string;
}

export class Goals {
  constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
  ) {}

  /** Asks only if there is no `main`, nor the `go` of a robot. */
  async mainOrAsk(program: vscode.Uri): Promise<Start | undefined> {
    const known = await this.known(program);
    const hasMain = known.some((it) => it.kind === "goal" && it.goal === "main");
    if (hasMain || (await isRobot(program))) return {};
    const title = `${basename(program.fsPath)} has no main. What should be evaluated?`;
    return this.pick(program, known, title);
  }

  async ask(program: vscode.Uri): Promise<Start | undefined> {
    return this.pick(program, await this.known(program), `A goal in ${basename(program.fsPath)}`);
  }

  /** A file that cannot be read gets its message when it is run. */
  private known(program: vscode.Uri): Promise<Runnable[]> {
    const textDocument = { uri: program.toString() };
    return this.server.request(runnables, { textDocument }).catch(() => []);
  }

  private async pick(program: vscode.Uri, known: Runnable[], title: string) {
    const key = `goals ${program.toString()}`;
    const recent = this.memory.get<string[]>(key, []);
    const offered = known.filter((it) => it.kind !== "property" && !recent.includes(it.goal));
    const goal = await pickOrType(title, PLACEHOLDER, [
      ...recent.map((it) => ({ value: it, description: "recently used" })),
      ...offered.map((it) => ({ value: it.goal, description: `line ${it.range.start.line + 1}` })),
    ]);
    if (goal === undefined) return undefined;
    await this.memory.update(key, [...new Set([goal, ...recent])].slice(0, REMEMBERED));
    return { goal };
  }
}

async function isRobot(program: vscode.Uri): Promise<boolean> {
  const document = await vscode.workspace
    .openTextDocument(program)
    .then(undefined, () => undefined);
  const text = document?.getText() ?? "";
  return /^(> *)?import\s+Control\.Embedded\b/m.test(text) && /^(> *)?go\b/m.test(text);
}
