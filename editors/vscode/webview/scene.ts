/** A drawing, as the canvas needs to know it. */

import type { Box } from "./camera";

export type { Box };

/** Something that can have the focus. */
export interface Item {
  /** The same in the next drawing of the same subject. */
  key: string;
  element: SVGElement;
  box: Box;
  isCurrent: boolean;
  /** For a click, or Enter. */
  activate(): void;
  /** For Space. */
  toggle?(): void;
  /** The key of the item that an arrow key leads to. */
  neighbour(direction: Direction): string | undefined;
}

export type Direction = "Up" | "Down" | "Left" | "Right";

export interface Scene {
  element: SVGGElement;
  /** Stays at the top while the rest is scrolled. */
  heading?: SVGGElement;
  bounds: Box;
  items: Item[];
}

export function enclosing(boxes: Box[]): Box {
  const least = (of: (box: Box) => number) => boxes.reduce((it, box) => Math.min(it, of(box)), 0);
  const x = least((it) => it.x);
  const y = least((it) => it.y);
  const right = -least((it) => -it.x - it.width);
  const bottom = -least((it) => -it.y - it.height);
  return { x, y, width: right - x, height: bottom - y };
}
