/** Draws a tree of cards from the top down, with arrows for what is shared. */

import { type FlextreeNode, flextree } from "d3-flextree";

import type { Card, Target } from "../src/pictures/page";
import { classes, path, svg } from "./dom";
import { type Box, type Direction, type Item, type Scene, enclosing } from "./scene";
import { type Face, LINE_HEIGHT, widthOf, wrap } from "./text";

const PADDING = { x: 9, y: 6 };
const GAP = { x: 12, y: 32 };
const COLUMNS = { term: 26, remark: 30 };
const MOST_LINES = 4;

interface Sized {
  card: Card;
  rows: { text: string; face: Face }[];
  width: number;
  height: number;
  children: Sized[];
  /** How many cards below it are not drawn. */
  hidden: number;
}

type Placed = FlextreeNode<Sized>;

export interface Controls {
  follow(target: Target): void;
  /** The ids of the cards that the user has folded. */
  folded: ReadonlySet<number>;
  toggle(id: number): void;
}

export function drawDiagram(cards: Card[], controls: Controls): Scene {
  const nodes = layOut(cards, controls.folded);
  const byId = new Map(nodes.map((node) => [node.data.card.id, node]));
  const items = nodes.map((node) => drawCard(node, controls));
  const element = svg("g", { role: "tree" });
  for (const node of nodes) {
    const shared = byId.get(node.data.card.refersTo ?? -1);
    if (node.parent) element.append(drawEdge(node.parent, node));
    if (shared) element.append(drawReference(boxOf(node), boxOf(shared)));
  }
  for (const item of items) element.append(item.element);
  const { height, ...rest } = enclosing(items.map((item) => item.box));
  return { element, items, bounds: { ...rest, height: height + GAP.y / 2 } };
}

/** Each node is followed by those below it. */
function layOut(cards: Card[], folded: ReadonlySet<number>): Placed[] {
  const sized = new Map(cards.map((card) => [card.id, measure(card)]));
  const below = new Map<number | null, number>();
  for (const { id, parent, closed = 0 } of cards.toReversed()) {
    below.set(parent, (below.get(parent) ?? 0) + (below.get(id) ?? closed) + 1);
  }
  for (const node of sized.values()) {
    const { id, parent } = node.card;
    if (folded.has(id)) node.hidden = below.get(id) ?? node.hidden;
    if (parent !== null && !folded.has(parent)) sized.get(parent)?.children.push(node);
  }
  const [root] = sized.values();
  if (!root) return [];
  const layout = flextree<Sized>({
    nodeSize: ({ data }) => [data.width + GAP.x, data.height + GAP.y],
  });
  const nodes: Placed[] = [];
  layout(layout.hierarchy(root)).eachBefore((node) => nodes.push(node));
  return nodes;
}

function measure(card: Card): Sized {
  const rows = card.lines.flatMap((line, index) => {
    const face: Face = index === 0 ? "term" : "remark";
    return wrap(line, COLUMNS[face], MOST_LINES).map((text) => ({ text, face }));
  });
  const widest = rows.reduce((it, { text, face }) => Math.max(it, widthOf(text, face)), 16);
  const width = Math.ceil(widest) + 2 * PADDING.x;
  const height = rows.length * LINE_HEIGHT + 2 * PADDING.y;
  return { card, rows, width, height, children: [], hidden: card.closed ?? 0 };
}

function boxOf({ x, y, data: { width, height } }: Placed): Box {
  return { x: x - width / 2, y, width, height };
}

function drawCard(node: Placed, controls: Controls): Item {
  const { card, rows, hidden } = node.data;
  const box = boxOf(node);
  const canFold = hidden > 0 || node.hasChildren;
  const toggle = () => {
    if (card.closed) controls.follow({ kind: "open", node: card.id });
    else if (canFold) controls.toggle(card.id);
  };
  const element = svg(
    "g",
    {
      class: classes("item card", card.tone, card.isCurrent && "current", card.isDimmed && "dim"),
      role: "treeitem",
      "aria-label": card.lines.join(", "),
      "aria-level": node.depth + 1,
      "aria-current": card.isCurrent ?? false,
      "aria-expanded": canFold ? hidden === 0 : undefined,
    },
    svg("title", {}, card.lines.join("\n")),
    ...drawFrame(box),
    ...rows.map(({ text, face }, index) => {
      const y = box.y + PADDING.y + (index + 0.5) * LINE_HEIGHT;
      return svg("text", { class: `${face} centred`, x: node.x, y }, text);
    }),
    canFold && drawFold(node.x, box.y + box.height, hidden, toggle),
  );
  return {
    key: String(card.id),
    element,
    box,
    isCurrent: card.isCurrent ?? false,
    activate: () => {
      if (card.target) controls.follow(card.target);
    },
    toggle,
    neighbour: (direction) => neighbourOf(node, direction)?.data.card.id.toString(),
  };
}

/** The ring shows the focus. */
export function drawFrame({ x, y, width, height }: Box): SVGElement[] {
  const ring = { x: x - 4, y: y - 4, width: width + 8, height: height + 8 };
  return [
    svg("rect", { class: "ring", rx: 9, ...ring }),
    svg("rect", { class: "frame", rx: 6, x, y, width, height }),
  ];
}

function drawFold(x: number, y: number, hidden: number, toggle: () => void): SVGElement {
  const label = hidden > 0 ? `+${hidden}` : "−";
  const width = widthOf(label, "remark") + 10;
  const element = svg(
    "g",
    { class: classes("fold", hidden > 0 && "folded") },
    svg("rect", { x: x - width / 2, y: y - 3, width, height: 16, rx: 8 }),
    svg("text", { class: "remark centred", x, y: y + 5 }, label),
  );
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    toggle();
  });
  return element;
}

/** Sideways, it goes on to the cousins. */
function neighbourOf(node: Placed, direction: Direction): Placed | undefined {
  if (direction === "Up") return node.parent ?? undefined;
  if (direction === "Down") return node.children?.[0];
  const level = node.root?.descendants().filter((it) => it.depth === node.depth) ?? [];
  return level[level.indexOf(node) + (direction === "Left" ? -1 : 1)];
}

function drawEdge(parent: Placed, child: Placed): SVGElement {
  const top = parent.y + parent.data.height;
  const middle = (top + child.y) / 2;
  const { isOnPath, isDimmed } = child.data.card;
  return svg("path", {
    class: classes("edge", isOnPath && "on-path", isDimmed && "dim"),
    d: path("M", parent.x, top, "C", parent.x, middle, child.x, middle, child.x, child.y),
  });
}

/** To the side of what is meant. A cycle goes round the right of the cards in between. */
function drawReference(from: Box, to: Box): SVGElement {
  const isBeside = from.x > to.x + to.width + GAP.x / 2;
  const [startX, startY] = [isBeside ? from.x : from.x + from.width, from.y + from.height / 2];
  const [endX, endY] = [to.x + to.width, to.y + to.height / 2];
  const bend = isBeside ? (startX + endX) / 2 : Math.max(startX, endX) + 36;
  return svg(
    "g",
    { class: "reference" },
    svg("path", { d: path("M", startX, startY, "C", bend, startY, bend, endY, endX + 6, endY) }),
    svg("path", { class: "head", d: path("M", endX, endY, "l 7 -4 v 8 z") }),
  );
}
