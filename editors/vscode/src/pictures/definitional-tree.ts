/** A definitional tree in the JSON of docs/narrowing.md, as cards. */

import type { Card, Span } from "./page";
import type { ViewNode } from "./views";

interface Rule {
  text: string;
  source: Span;
}

export type TreeNode = { pattern: string; source: Span; children: TreeNode[] } & (
  | { kind: "branch"; variables: string[]; missing: string[]; omitted?: number }
  | { kind: "or" }
  | { kind: "leaf"; rules: Rule[] }
);

export type Tree = TreeNode & {
  function: string;
  file: string;
  defaultRule?: Rule;
  moreMissing?: boolean;
};

export interface Drawn {
  cards: Card[];
  /** The cards of the tree's own nodes, which the missing cases are not, each before its children. */
  nodes: { node: TreeNode; card: Card }[];
}

export function draw(tree: Tree, uri: string): Drawn {
  const drawn: Drawn = { cards: [], nodes: [] };
  const add = (parent: number | null, span: Span, look: Pick<Card, "lines" | "tone">) => {
    const target = { kind: "source", uri, span } as const;
    const card: Card = { id: drawn.cards.length, parent, target, ...look };
    drawn.cards.push(card);
    return card;
  };
  const visit = (node: TreeNode, parent: number | null) => {
    const card = add(parent, node.source, lookOf(node));
    drawn.nodes.push({ node, card });
    for (const child of node.children) visit(child, card.id);
    for (const pattern of node.kind === "branch" ? node.missing : []) {
      const remark = tree.defaultRule ? "goes to the default rule" : "missing";
      const span = tree.defaultRule?.source ?? node.source;
      add(card.id, span, { lines: [pattern, remark], tone: "missing" });
    }
  };
  visit(tree, null);
  return drawn;
}

function lookOf(node: TreeNode): Pick<Card, "lines" | "tone"> {
  switch (node.kind) {
    case "branch": {
      const omitted = node.omitted ? [`${node.omitted} nodes below are not shown`] : [];
      const lines = [node.pattern, `branch on ${node.variables.join(", ")}`, ...omitted];
      return { lines, tone: "plain" };
    }
    case "or":
      return { lines: [node.pattern, "or: every child is tried"], tone: "choice" };
    case "leaf": {
      const [only, ...others] = node.rules;
      if (only && others.length === 0) {
        return { lines: [only.text, `line ${only.source.line}`], tone: "good" };
      }
      const rules = node.rules.map((it) => `line ${it.source.line}: ${it.text}`);
      const choice = `choice of ${rules.length} rules`;
      return { lines: [node.pattern, choice, ...rules], tone: "choice" };
    }
  }
}

export function notesOn({ defaultRule, moreMissing }: Tree): string[] {
  return [
    ...(defaultRule ? [`If no rule applies: ${defaultRule.text}`] : []),
    ...(moreMissing ? ["More cases are missing than are shown."] : []),
  ];
}

/** Marks the leaf of the rule on a line, and the way to it. */
export function markLine({ cards, nodes }: Drawn, line: number): void {
  const covers = ({ source }: Rule) => source.line <= line && line <= source.endLine;
  const leaf = nodes.find(({ node }) => node.kind === "leaf" && node.rules.some(covers))?.card;
  if (leaf) leaf.isCurrent = true;
  for (let card = leaf; card; card = cards[card.parent ?? -1]) card.isOnPath = true;
}

/**
 * Marks how far the debugger has matched a call. One builder makes both trees, so they have the
 * same shape, unless the file has been edited: then nothing is marked, and the result is false.
 */
export function markMatching({ cards, nodes }: Drawn, matching: ViewNode[]): boolean {
  const indexOf = new Map(nodes.map(({ card }, index) => [card.id, index]));
  const parents = nodes.map(({ card }) => indexOf.get(card.parent ?? -1) ?? null);
  const hasShape = matching.every((it, index) => it.parent === parents[index]);
  if (matching.length !== nodes.length || !hasShape) return false;

  for (const card of cards) card.isDimmed = true;
  nodes.forEach(({ card }, index) => {
    const { kind = "other", lines = [] } = matching[index] ?? {};
    card.isOnPath = kind !== "other";
    card.isDimmed = kind === "other";
    card.isCurrent = kind === "current";
    const value = lines.map((line) => /^branch on [^,]*(, which is .*)/.exec(line)?.[1]);
    const [title = "", remark = "", ...rest] = card.lines;
    const here = card.isCurrent ? lines.slice(-1) : [];
    card.lines = [title, remark + (value.find(Boolean) ?? ""), ...rest, ...here];
  });
  return true;
}
