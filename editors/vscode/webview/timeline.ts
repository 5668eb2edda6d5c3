/** Draws a message sequence chart: a lane for each thread, and time running down. */

import type { LtlVerdict, Target, Timeline, TimelineEvent } from "../src/pictures/page";
import { drawFrame } from "./diagram";
import { classes, html, path, svg } from "./dom";
import type { Box, Direction, Item, Scene } from "./scene";
import { widthOf, wrap } from "./text";

const HEADING = 50;
const ROW = 29;
const CHIP = 22;
const NARROWEST_LANE = 96;
const COLUMNS = 32;

const TONES: Partial<Record<string, string>> = {
  take: "choice",
  read: "choice",
  put: "good",
  wait: "missing",
  sleep: "faint",
  end: "faint",
  change: "active",
  mark: "active",
  check: "active",
};

type Follow = (target: Target) => void;

interface Lane {
  centre: number;
  width: number;
}

const shortened = (text: string) => wrap(text, COLUMNS, 1)[0] ?? "";
const topOf = (row: number) => HEADING + 10 + row * ROW;

export function drawTimeline(timeline: Timeline, now: number, follow: Follow): Scene {
  const { events, verdicts } = timeline;
  const lanes = layOutLanes(timeline);
  const width = [...lanes.values()].reduce((sum, lane) => sum + lane.width, 0);
  const bounds = { x: 0, y: 0, width, height: topOf(events.length) + 8 };
  const element = svg("g", { role: "listbox" });
  for (const verdict of verdicts) element.append(...drawViolation(verdict, events, width));
  for (const { centre } of lanes.values()) {
    element.append(
      svg("path", { class: "lane", d: path("M", centre, HEADING, "V", bounds.height) }),
    );
  }
  const current = events.findLastIndex((event) => event.moment <= now);
  const items = events.map((event, row): Item => {
    const label = shortened(event.text);
    const chip = widthOf(label, "remark") + 16;
    const centre = lanes.get(event.thread)?.centre ?? 0;
    const box = { x: centre - chip / 2, y: topOf(row), width: chip, height: CHIP };
    const peer = event.peer === event.thread ? undefined : lanes.get(event.peer ?? -1);
    if (peer) element.append(drawMessage(event, box, peer.centre, row > current));
    const thread = timeline.threads.find((it) => it.id === event.thread)?.name ?? "";
    const place = event.file ? ` (${event.file.replace(/.*[/\\]/, "")}:${String(event.line)})` : "";
    const tone = TONES[event.kind] ?? "plain";
    const drawn = svg(
      "g",
      {
        class: classes("item card", tone, row === current && "current", row > current && "dim"),
        role: "option",
        "aria-label": `${thread}: ${event.text}`,
        "aria-current": row === current,
      },
      svg("title", {}, `${thread}: ${event.text}${place}`),
      ...drawFrame(box),
      svg("text", { class: "label centred", x: centre, y: box.y + CHIP / 2 }, label),
    );
    return {
      key: String(row),
      element: drawn,
      box,
      isCurrent: row === current,
      activate: () => follow({ kind: "moment", moment: event.moment }),
      neighbour: (direction) => String(neighbourOf(events, row, direction)),
    };
  });
  for (const item of items) element.append(item.element);
  return { element, heading: drawHeading(timeline, lanes, width), bounds, items };
}

function layOutLanes({ threads, events }: Timeline): Map<number, Lane> {
  const widths = new Map(threads.map((it) => [it.id, widthOf(shortened(it.name), "term")]));
  for (const { thread, text } of events) {
    widths.set(thread, Math.max(widths.get(thread) ?? 0, widthOf(shortened(text), "remark")));
  }
  const lanes = new Map<number, Lane>();
  let left = 0;
  for (const [id, text] of widths) {
    const width = Math.max(text + 30, NARROWEST_LANE);
    lanes.set(id, { centre: left + width / 2, width });
    left += width;
  }
  return lanes;
}

/** Up and down go through time; left and right do so within the thread. */
function neighbourOf(events: TimelineEvent[], row: number, direction: Direction): number {
  if (direction === "Up" || direction === "Down") return row + (direction === "Up" ? -1 : 1);
  const thread = events[row]?.thread;
  return direction === "Left"
    ? events.findLastIndex((it, index) => index < row && it.thread === thread)
    : events.findIndex((it, index) => index > row && it.thread === thread);
}

function drawHeading({ threads }: Timeline, lanes: Map<number, Lane>, width: number): SVGGElement {
  const heading = svg("g", {}, svg("rect", { class: "backdrop", width, height: HEADING }));
  for (const { id, name, state = "", text = "" } of threads) {
    const { centre = 0, width: lane = 0 } = lanes.get(id) ?? {};
    const box = { x: centre - lane / 2 + 4, y: 6, width: lane - 8, height: HEADING - 8 };
    const tone = { waiting: "missing", ended: "faint" }[state] ?? "plain";
    heading.append(
      svg(
        "g",
        { class: `card ${tone}` },
        svg("title", {}, `${name}: ${text || state}`),
        ...drawFrame(box),
        svg("text", { class: "term centred", x: centre, y: 19 }, shortened(name)),
        svg("text", { class: "remark centred", x: centre, y: 36 }, state),
      ),
    );
  }
  return heading;
}

/** A fork points to the child, and a value comes from the thread that put it. */
function drawMessage({ kind }: TimelineEvent, chip: Box, peer: number, isLater: boolean) {
  const y = chip.y + CHIP / 2;
  const near = peer < chip.x ? chip.x : chip.x + chip.width;
  const [from, to] = kind === "fork" ? [near, peer] : [peer, near];
  const back = to > from ? -7 : 7;
  return svg(
    "g",
    { class: classes("message", kind === "fork" && "fork", isLater && "dim") },
    svg("path", { d: path("M", from, y, "H", to + back) }),
    svg("path", { class: "head", d: path("M", to, y, "l", back, -4, "v 8 z") }),
  );
}

/** Shades the events from where the obligation arose to where it was broken. */
function drawViolation(verdict: LtlVerdict, events: TimelineEvent[], width: number): SVGElement[] {
  const { moment, since } = verdict;
  if (verdict.verdict !== "violated" || typeof moment !== "number") return [];
  const rowAt = (time: number) =>
    Math.max(
      events.findLastIndex((it) => it.moment <= time),
      0,
    );
  const y = topOf(rowAt(since ?? moment)) - 4;
  const bottom = topOf(rowAt(moment)) + CHIP + 4;
  return [
    svg("rect", { class: "obligation", y, width, height: bottom - y }),
    svg("path", { class: "violation", d: path("M 0", bottom, "H", width) }),
  ];
}

export function listVerdicts(verdicts: LtlVerdict[], follow: Follow): HTMLElement[] {
  return verdicts.map(({ name, formula, verdict, moment, text }) => {
    const summary = [
      html("span", { class: `badge ${verdict}` }, verdict),
      html("code", {}, name ? `${name}: ${formula}` : formula),
    ];
    const line = text
      ? html("details", {}, html("summary", {}, ...summary), html("pre", {}, text))
      : html("div", { class: "summary" }, ...summary);
    const row = html("div", { class: "verdict" }, line);
    if (typeof moment === "number") {
      const button = html("button", {}, "Go there");
      button.addEventListener("click", () => follow({ kind: "moment", moment }));
      row.append(button);
    }
    return row;
  });
}
