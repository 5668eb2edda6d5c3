/** The debugger's views, which docs/traces.md specifies, as cards. */

import type { Card, Tone } from "./page";

export interface ViewNode {
  id: number;
  parent: number | null;
  kind: string;
  lines: string[];
  moment: number | null;
  closed: number;
  refersTo: number | null;
}

export interface View {
  title: string;
  notes: string[];
  nodes: ViewNode[];
}

const TONES: Partial<Record<string, Tone>> = {
  answer: "good",
  value: "good",
  data: "good",
  function: "good",
  call: "good",
  choice: "choice",
  free: "choice",
  failure: "bad",
  stopped: "bad",
  suspension: "missing",
  open: "faint",
  stub: "faint",
  shared: "faint",
  cycle: "faint",
  running: "active",
  redex: "active",
  current: "active",
};

/** A remark such as "choice in `f x`" ends in code. A term's own backquotes have no such word. */
function withoutCodeMarks(line: string, index: number): string {
  return index === 0 ? line : line.replace(/^(\p{L}[\p{L}\d ]* (?:in|of) )`(.*)`/u, "$1$2");
}

function card({ id, parent, kind, lines, closed, refersTo }: ViewNode): Card {
  return {
    id,
    parent,
    lines: lines.map(withoutCodeMarks),
    closed,
    refersTo,
    tone: TONES[kind] ?? "plain",
  };
}

/** For a view of one moment, whose cards all lead to the source of that step. */
export function snapshotCards(nodes: ViewNode[]): Card[] {
  return nodes.map((node) => ({
    ...card(node),
    target: { kind: "step" },
    isCurrent: node.kind === "redex" || node.kind === "current",
    isOnPath: node.kind === "matched" || node.kind === "current",
    isDimmed: node.kind === "other",
  }));
}

/** For a view of the past, which may have been drawn at a later moment than `now`. */
export function historyCards(nodes: ViewNode[], now: number): Card[] {
  const hasHappened = ({ kind }: ViewNode) => kind !== "open" && kind !== "stub";
  const visited = nodes.filter(hasHappened);
  const current =
    visited.findLast((it) => it.moment === now) ?? visited.findLast((it) => it.kind === "running");
  const parents = new Map(nodes.map((it) => [it.id, it.parent]));
  const path = new Set<number>();
  for (let id = current?.id ?? null; id !== null; id = parents.get(id) ?? null) path.add(id);
  return nodes.map((node) => ({
    ...card(node),
    target: node.moment === null ? undefined : { kind: "moment", moment: node.moment },
    isCurrent: node === current,
    isOnPath: path.has(node.id),
    isDimmed: (node.moment ?? 0) > now && !path.has(node.id),
  }));
}

/** Puts a part of the same view in the place of its root, which was closed. */
export function graft(nodes: ViewNode[], [root, ...below]: ViewNode[]): ViewNode[] {
  return nodes.flatMap((node) =>
    node.id === root?.id && node.closed > 0 ? [{ ...node, closed: 0 }, ...below] : [node],
  );
}
