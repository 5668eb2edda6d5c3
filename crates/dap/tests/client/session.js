// A debugging session, as an editor holds it. Every message in it is checked against the schema.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { DebugClient } from "@vscode/debugadapter-testsupport";

import { violations } from "./schema.js";

const HANG_MILLISECONDS = 180_000;

const file = (relative) => fileURLToPath(new URL(relative, import.meta.url));
export const PEANO = file("../../../../test-workspaces/tour/src/Peano.curry");
export const SAMPLES = file("Samples.curry");

/** The first line of a file that starts with this text. */
export function lineOf(path, start) {
  const lines = readFileSync(path, "utf8").split("\n");
  const index = lines.findIndex((line) => line.trimStart().startsWith(start));
  assert.notEqual(index, -1, `no line starts with ${start}`);
  return index + 1;
}

export class Session extends DebugClient {
  messages = [];

  constructor() {
    super(process.env.HALDI, "dap", "curry", {}, true);
  }

  dispatch(text) {
    this.messages.push(JSON.parse(text));
    super.dispatch(text);
    this.emit("message", this.messages.at(-1));
  }

  /** The first message from now on that is wanted. */
  expect(isWanted) {
    return new Promise((resolve) => {
      const listener = (message) => {
        if (!isWanted(message)) return;
        this.off("message", listener);
        resolve(message);
      };
      this.on("message", listener);
    });
  }

  async ask(command, args) {
    return (await this.send(command, args)).body;
  }

  /** Launches a goal, which waits for `run`. */
  async load(program, goal, settings) {
    await this.initializeRequest();
    await this.launchRequest({ program, goal, ...settings });
  }

  /** Launches a goal, and stops at its first step. */
  async enter(program, goal, settings) {
    await this.load(program, goal, { stopOnEntry: true, ...settings });
    return this.run();
  }

  run() {
    return this.move("configurationDone");
  }

  /** Returns the body of the `stopped` or `exited` event that the request leads to. */
  async move(command, args) {
    const halt = this.expect(({ event }) => event === "stopped" || event === "exited");
    await this.send(command, { threadId: 1, ...args });
    return (await halt).body;
  }

  async breakAt(path, ...breakpoints) {
    return (await this.ask("setBreakpoints", { source: { path }, breakpoints })).breakpoints;
  }

  async breakIn(...names) {
    const breakpoints = names.map((name) => ({ name }));
    return (await this.ask("setFunctionBreakpoints", { breakpoints })).breakpoints;
  }

  async frames(page) {
    return (await this.ask("stackTrace", { threadId: 1, ...page })).stackFrames;
  }

  async top() {
    return (await this.frames())[0];
  }

  async children({ variablesReference }, page) {
    return (await this.ask("variables", { variablesReference, ...page })).variables;
  }

  async scope(name) {
    const { scopes } = await this.ask("scopes", { frameId: (await this.top()).id });
    return scopes.find((scope) => scope.name === name);
  }

  async variable(scope, name) {
    return (await this.children(await this.scope(scope))).find((it) => it.name === name);
  }

  /** A scope as an object from names to values. */
  async values(scope) {
    const variables = await this.children(await this.scope(scope));
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async evaluate(expression, context = "watch") {
    return (await this.ask("evaluate", { expression, context, frameId: 1 })).result;
  }

  output(category = "stdout") {
    const events = this.messages.filter((it) => it.event === "output");
    return events.map(({ body }) => (body.category === category ? body.output : "")).join("");
  }
}

/** Defines a test, which gets a session, and a way to start more and to make files. */
export function debugging(name, body) {
  test(name, { timeout: HANG_MILLISECONDS }, async (context) => {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "haldi-dap-")));
    const sessions = [];
    context.after(() => {
      sessions.forEach((session) => session.stopAdapter());
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    });
    const start = async () => {
      const session = new Session();
      sessions.push(session);
      await session.start();
      return session;
    };
    const write = (name, text) => {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    };
    await body(await start(), { folder, start, write });
    for (const { messages } of sessions) {
      assert.deepEqual(messages.flatMap(violations), []);
      assert.ok(messages.every(({ seq }, index) => seq === index + 1));
    }
  });
}
