/** code-server, which is VS Code behind a local port, with the packaged extension installed. */

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";

const PACKAGES = join(__dirname, "..", "host", "node_modules");
const NODE = join(PACKAGES, `node-linux-${process.arch}`, "bin", "node");
const ENTRY = join(PACKAGES, "code-server", "out", "node", "entry.js");

export interface Host {
  url: string;
  stop(): Promise<void>;
}

/** All that it writes goes below `home`. */
export async function startHost(home: string, vsix: string): Promise<Host> {
  const folders = { XDG_CONFIG_HOME: home, XDG_DATA_HOME: home, XDG_CACHE_HOME: home };
  const env = { PATH: process.env.PATH, HOME: home, ...folders, EXTENSIONS_GALLERY: "{}" };
  await promisify(execFile)(NODE, [ENTRY, "--install-extension", vsix], { env });

  const switches = ["telemetry", "update-check", "proxy"].map((it) => `--disable-${it}`);
  const args = [ENTRY, "--bind-addr=127.0.0.1:0", "--auth=none", ...switches];
  // In a group of its own, so that the extension host and the terminals end with it.
  const child = spawn(NODE, args, { env, detached: true });
  // It complains at length of native modules that it does well without.
  let complaints = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (complaints += text));
  const ended = once(child, "exit");
  const kill = () => {
    if (child.pid !== undefined && child.exitCode === null) process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);
  const url = await new Promise<string>((resolve, reject) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address) resolve(address);
    });
    ended.then(() => reject(new Error(`code-server has ended: ${complaints}`)), reject);
  });
  return {
    url,
    async stop() {
      process.off("exit", kill);
      kill();
      await ended;
    },
  };
}
