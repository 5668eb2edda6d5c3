/** Finding the `haldi` binary, and checking that it is the one for this extension. */

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

const PATIENCE_MILLISECONDS = 30_000;

export interface Binary {
  path: string;
  version: string;
}

export interface Places {
  /** The setting `haldi.server.path`. */
  configured: string;
  extension: string;
  workspace: string | undefined;
}

export function bundledPath(extension: string): string | undefined {
  const path = join(extension, "server", process.platform === "win32" ? "haldi.exe" : "haldi");
  return existsSync(path) ? path : undefined;
}

/** The setting wins, then the binary in the extension, then the one on the PATH. */
export function choosePath({ configured, extension, workspace }: Places): string {
  const path = configured.trim();
  if (path === "") return bundledPath(extension) ?? "haldi";
  if (/^~[/\\]/.test(path)) return join(homedir(), path.slice(2));
  const isBareName = !/[/\\]/.test(path);
  if (isBareName) return path;
  return resolve(workspace ?? homedir(), path.replace(/^\$\{workspaceFolder\}/, "."));
}

/** Asks a binary for its version. The error says why there is none. */
export async function probe(path: string): Promise<Binary> {
  const options = { timeout: PATIENCE_MILLISECONDS, windowsHide: true, cwd: homedir() };
  const { stdout } = await promisify(execFile)(path, ["--version"], options).catch(
    (error: unknown) => {
      throw new Error(explain(path, error as Failure));
    },
  );
  const version = /^haldi (\d+\.\d+\.\d\S*)/.exec(stdout)?.[1];
  if (version === undefined) throw new Error(`The program ${path} is not Haldi.`);
  return { path, version };
}

interface Failure {
  code?: string | number | null;
  killed?: boolean;
  stderr?: string;
  message: string;
}

function explain(path: string, { code, killed, stderr, message }: Failure): string {
  if (code === "ENOENT") return `Haldi's server was not found: there is no program ${path}.`;
  if (code === "EACCES") return `Haldi's server cannot start: ${path} is not executable.`;
  if (killed) return `Haldi's server cannot start: ${path} does not answer.`;
  const [cause] = (stderr?.trim() ? stderr : message).trim().split("\n");
  return `Haldi's server cannot start: ${path} fails (${cause ?? ""}).`;
}

/** As in Cargo: the first numbers agree, and before 1.0 the second ones too. */
export function areCompatible(one: string, other: string): boolean {
  const series = (version: string) => /^(0\.)?\d+/.exec(version)?.[0];
  return series(one) === series(other);
}
