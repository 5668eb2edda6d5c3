import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { contributes, version } from "../../package.json";
import { EXTENSION, REPOSITORY } from "../../scripts/build";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

test("the extension has the version of the binary", () => {
  assert.equal(/^version = "(.*)"/m.exec(read(REPOSITORY, "Cargo.toml"))?.[1], version);
});

test("the manual has every command and every setting", () => {
  const manual = ["vscode.md", "editing.md"].map((it) => read(REPOSITORY, "docs", it)).join();
  const titles = contributes.commands.map((it) => it.title.replace("…", ""));
  const settings = contributes.configuration.flatMap((it) => Object.keys(it.properties));
  const names = [...titles, ...settings.map((it) => `\`${it.replace("haldi.", "")}\``)];
  assert.deepEqual(
    names.filter((it) => !manual.includes(it)),
    [],
  );
});

test("every grammar that is named exists", () => {
  const existing = readdirSync(join(REPOSITORY, "grammar"));
  for (const { path } of contributes.grammars) {
    assert.ok(existing.includes(path.replace("dist/", "")), path);
  }
});

test("the lock files name no registry", () => {
  for (const folder of [".", "test/host"]) {
    assert.doesNotMatch(read(EXTENSION, folder, "package-lock.json"), /"resolved"/);
  }
});
