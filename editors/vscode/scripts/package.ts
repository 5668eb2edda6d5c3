/** `npm run package -- BINARY OUTPUT.vsix TARGET` packs the extension with a `haldi` binary. */

import { cp, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { createVSIX } from "@vscode/vsce";

import { EXTENSION, REPOSITORY, build } from "./build";

const CONTENTS = ["package.json", "README.md", "languages", "media", "walkthrough"];

async function pack([binary, output, target]: string[]): Promise<void> {
  if (!binary || !output || !target) throw new Error("usage: package BINARY OUTPUT.vsix TARGET");
  const stage = await mkdtemp(join(tmpdir(), "haldi-vsix-"));
  try {
    await build(join(stage, "dist"));
    for (const name of CONTENTS) {
      await cp(join(EXTENSION, name), join(stage, name), { recursive: true });
    }
    const executable = target.startsWith("win32") ? "haldi.exe" : "haldi";
    await cp(binary, join(stage, "server", executable), { dereference: true });
    const licences = ["LICENSE-MIT", "LICENSE-APACHE"].map((it) => readFile(join(REPOSITORY, it)));
    await writeFile(join(stage, "LICENSE.txt"), (await Promise.all(licences)).join("\n\n"));
    await writeFile(join(stage, ".vscodeignore"), ".vscodeignore\n");
    await createVSIX({
      cwd: stage,
      packagePath: resolve(output),
      target,
      dependencies: false,
      allowMissingRepository: true,
    });
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}

void pack(process.argv.slice(2));
