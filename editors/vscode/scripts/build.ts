/** Fills dist/ with the two bundles, the grammars, and the licences of what is bundled. */

import { copyFile, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { type Metafile, build as bundle } from "esbuild";

export const EXTENSION = join(__dirname, "..");
export const REPOSITORY = join(EXTENSION, "..", "..");

export async function build(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true });
  const common = { absWorkingDir: EXTENSION, bundle: true, minify: true, metafile: true } as const;
  const results = await Promise.all([
    bundle({
      ...common,
      entryPoints: ["src/extension.ts"],
      outdir: folder,
      platform: "node",
      target: "node20",
      external: ["vscode"],
      keepNames: true,
    }),
    bundle({
      ...common,
      entryPoints: ["webview/main.ts", "webview/style.css"],
      outdir: join(folder, "webview"),
      target: "chrome122",
    }),
  ]);
  const grammars = join(REPOSITORY, "grammar");
  for (const name of await readdir(grammars)) {
    if (name.endsWith(".tmLanguage.json")) await copyFile(join(grammars, name), join(folder, name));
  }
  const notices = await licencesOf(results.map((result) => result.metafile));
  await writeFile(join(folder, "third-party-notices.txt"), notices);
}

async function licencesOf(bundles: Metafile[]): Promise<string> {
  const inputs = bundles.flatMap((it) => Object.keys(it.inputs));
  const packages = inputs.flatMap((it) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(it) ?? []);
  const notices = [...new Set(packages)].sort().map(async (path) => {
    const name = (await readdir(join(EXTENSION, path))).find((it) => /^licen[cs]e/i.test(it));
    if (name === undefined) throw new Error(`${path} has no licence file`);
    const text = await readFile(join(EXTENSION, path, name), "utf8");
    return `${path.replace(/.*node_modules\//, "")}\n\n${text.trim()}\n`;
  });
  return (await Promise.all(notices)).join(`\n${"-".repeat(80)}\n\n`);
}

if (require.main === module) void build(join(EXTENSION, "dist"));
