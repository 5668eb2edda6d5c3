/** Running `haldi test`, whose JSON docs/command-line.md specifies. */

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

import type { CommandLine } from "../running/launcher";

export type Verdict = { name: string } & (
  | { verdict: "ok"; cases: number; exhaustive: boolean; labels: Record<string, number> }
  | { verdict: "skipped"; details: string[] }
  | { verdict: "failed" | "unknown"; details: string[]; case: string | null; goal: string | null }
);

/** Passes on each verdict as it comes, and returns what was said on stderr. */
export function collectVerdicts(
  { path, args }: CommandLine,
  cwd: string,
  signal: AbortSignal,
  onVerdict: (verdict: Verdict) => void,
): Promise<string> {
  const child = spawn(path, args, {
    cwd,
    signal,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  let messages = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (messages += text));
  createInterface({ input: child.stdout }).on("line", (line) => {
    const verdict = parse(line);
    if (verdict) onVerdict(verdict);
    else messages += `${line}\n`;
  });
  return new Promise((resolve) => {
    child.on("error", (error) => (messages += signal.aborted ? "" : error.message));
    child.on("close", () => resolve(messages.trim()));
  });
}

/** A process that a test starts can write to the same output. */
function parse(line: string): Verdict | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return value instanceof Object && "verdict" in value ? (value as Verdict) : undefined;
  } catch {
    return undefined;
  }
}

export function describe(verdict: Verdict): string[] {
  if (verdict.verdict === "skipped") return verdict.details;
  if (verdict.verdict !== "ok") {
    const outcome = verdict.verdict === "failed" ? "Fails" : "No verdict";
    return [verdict.case === null ? outcome : `${outcome} for ${verdict.case}`, ...verdict.details];
  }
  const { cases, exhaustive, labels } = verdict;
  const shares = Object.entries(labels).map(
    ([label, times]) => `${String(Math.floor((100 * times) / cases))}% ${label}`,
  );
  const passed = `Passed ${exhaustive ? "all " : ""}${cases} cases`;
  return [cases === 1 ? "Passed" : passed, ...shares];
}
