import assert from "node:assert/strict";
import { test } from "node:test";

import { firstOccurrences } from "../../src/debugging/rule-text";
import { type ViewNode, graft, historyCards } from "../../src/pictures/views";
import { fit, zoom } from "../../webview/camera";

function node(id: number, parent: number | null, rest: Partial<ViewNode> = {}): ViewNode {
  return { id, parent, kind: "choice", lines: [], moment: id, closed: 0, refersTo: null, ...rest };
}

test("after a jump back, what is still to come is dimmed", () => {
  const cards = historyCards([node(0, null), node(1, 0), node(2, 0)], 1);
  const looks = cards.map((it) => [it.isCurrent, it.isOnPath, it.isDimmed]);
  assert.deepEqual(looks, [
    [false, true, false],
    [true, true, false],
    [false, false, true],
  ]);
});

test("a remark loses the quotes around its code, and a term keeps its own", () => {
  const lines = ["a in `b`", "choice in `x `op` y`", "= x `op` y"];
  const [card] = historyCards([node(0, null, { lines })], 0);
  assert.deepEqual(card?.lines, ["a in `b`", "choice in x `op` y", "= x `op` y"]);
});

test("an opened node gets its children in place", () => {
  const whole = [node(0, null), node(1, 0, { closed: 1 }), node(3, 0)];
  const opened = graft(whole, [node(1, null), node(2, 1)]);
  assert.deepEqual(opened, [node(0, null), node(1, 0), node(2, 1), node(3, 0)]);
});

test("a value goes beside its variable, and not beside a string, a comment or another rule", () => {
  const lines = ["f x = x", `g y | "x'" == y -- x'`, "    = x'", "  where x' = y", "h z = z"];
  assert.deepEqual(firstOccurrences(lines, 1, new Set(["x", "x'", "y", "z"])), [
    { name: "y", line: 1, column: 2 },
    { name: "x'", line: 2, column: 6 },
  ]);
});

test("fitting shrinks but never enlarges, and zooming keeps a point still", () => {
  const window = { width: 432, height: 432 };
  assert.equal(fit({ x: 0, y: 0, width: 800, height: 100 }, window).scale, 0.5);
  assert.equal(fit({ x: 0, y: 0, width: 10, height: 10 }, window).scale, 1);
  assert.deepEqual(zoom({ x: 10, y: 0, scale: 1 }, 2, 30, 0), { x: -10, y: 0, scale: 2 });
});
