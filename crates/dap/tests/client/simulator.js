// `haldi rcx sim`, with a robot to attach to.

import { spawn } from "node:child_process";
import { on } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { debugging } from "./session.js";

export const SORTER = fileURLToPath(
  new URL("../../../../test-workspaces/rcx-sorter/Sorter.curry", import.meta.url),
);

class Simulator {
  lines = [];

  constructor(program, port, options) {
    Object.assign(this, { program, port });
    const args = ["rcx", "sim", program, "--link", port, ...options];
    this.process = spawn(process.env.HALDI, args, { stdio: ["pipe", "pipe", "pipe"] });
    this.process.stderr.on("data", (text) => this.lines.push(`${text}`));
    this.reader = createInterface(this.process.stdout).on("line", (line) => this.lines.push(line));
  }

  /** Waits for a line with this text, if there has been none yet. */
  async sees(text) {
    if (this.lines.some((line) => line.includes(text))) return;
    for await (const [line] of on(this.reader, "line", { close: ["close"] })) {
      if (line.includes(text)) return;
    }
    throw new Error(`the simulator ended without ${text}:\n${this.lines.join("\n")}`);
  }

  type(line) {
    this.process.stdin.write(`${line}\n`);
  }

  /** What the motors were told so far, such as `Out_C Fwd`. */
  commands() {
    return this.lines.flatMap((line) => line.match(/MotorDir (.*)/)?.[1] ?? []);
  }

  /** The program waits for `session.run()`. */
  async attach(session, settings) {
    await session.initializeRequest();
    await session.attachRequest({ program: this.program, port: this.port, ...settings });
  }
}

/** As `debugging`, with a way to start a simulator. */
export function simulating(name, body) {
  if (process.platform === "win32") return;
  debugging(name, async (session, tools) => {
    let simulator;
    const simulate = async (program, ...options) => {
      simulator = new Simulator(program, join(tools.folder, "tower"), options);
      await simulator.sees(simulator.port);
      return simulator;
    };
    try {
      await body(session, { ...tools, simulate });
    } finally {
      simulator?.process.kill();
    }
  });
}
