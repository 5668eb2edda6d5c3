/** A server that is missing, mismatched or crashing. */

import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { version } from "../../../package.json";
import type { Scenes, Workbench } from "../workbench";

/** A server that has a version, and otherwise notes that it was started and ends. */
async function fakeServer(w: Workbench, name: string, version: string): Promise<string> {
  const path = join(w.home, name);
  const script = `[ "$1" = --version ] && exec echo haldi ${version}\necho >> "$0.starts"\nexit 3`;
  await writeFile(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}

async function expectOneMessage(w: Workbench, path: string, text: string): Promise<void> {
  await w.open("Peano.curry");
  await w.configure({ "haldi.server.path": path });
  await w.see(".notification-toast", text);
  await w.see(".statusbar-item.error-kind", "Haldi");
  assert.equal(await w.page.locator(".notification-toast").count(), 1);
}

export const scenes: Scenes = {
  async "a crashing server is restarted three times, and then there is one message"(w) {
    const path = await fakeServer(w, "crashing", version);
    await expectOneMessage(w, path, "crashed 4 times in a row (exit code 3)");
    assert.equal(await readFile(`${path}.starts`, "utf8"), "\n".repeat(4));
    await w.screenshot("crash");
  },

  async "a server of another version gets one message"(w) {
    await expectOneMessage(w, await fakeServer(w, "newer", "99.0.0"), "is Haldi 99.0.0");
  },

  async "a missing server gets one message, whose button mends it"(w) {
    await expectOneMessage(w, join(w.home, "missing"), "was not found");
    await w.click(".notification-toast .monaco-button", "Use the Bundled Server");
    await w.see(".statusbar-item:has(.codicon-check)", "Haldi");
    await w.see(".codelens-decoration a", "Evaluate");
  },
};
