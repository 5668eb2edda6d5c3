/** Draws the brick as it lies on the table: sensor ports at the top, and motor ports below. */

import type { RobotState, Target } from "../src/pictures/page";
import { drawFrame } from "./diagram";
import { classes, path, svg } from "./dom";
import type { Box, Direction, Item, Scene } from "./scene";
import { LINE_HEIGHT, wrap } from "./text";

const PORT = { width: 128, height: 112 };
const GAP = 14;
const WIDTH = 3 * PORT.width + 4 * GAP;
const SENSOR_PORTS = ["In_1", "In_2", "In_3"];
const FULL_SPEED = 255;
const DIRECTIONS = { Fwd: "forward", Rev: "reverse", Off: "off", Brake: "braking" };
const STEPS = { Up: -3, Down: 3, Left: -1, Right: 1 };

type Motor = RobotState["motors"][number];
type Sensor = RobotState["sensors"][number];

interface Port {
  name: string;
  tone: string;
  reading: string;
  /** Drawn around the origin. */
  gauge: SVGElement[];
}

export function drawRobot(robot: RobotState, follow: (target: Target) => void): Scene {
  const display = displayLines(robot);
  const displayHeight = display.length * LINE_HEIGHT + 16;
  const displayTop = PORT.height + 2 * GAP;
  const motorsTop = displayTop + displayHeight + GAP;
  const bounds = { x: 0, y: 0, width: WIDTH, height: motorsTop + PORT.height + GAP };
  const sensors = SENSOR_PORTS.map((name) =>
    sensorPort(
      name,
      robot.sensors.find((it) => it.port === name),
    ),
  );
  const items = [...sensors, ...robot.motors.map(motorPort)].map((port, index): Item => {
    const x = GAP + (index % 3) * (PORT.width + GAP);
    const box = { x, y: index < 3 ? GAP : motorsTop, ...PORT };
    return {
      key: String(index),
      element: drawPort(port, box),
      box,
      isCurrent: false,
      activate: () => follow({ kind: "step" }),
      neighbour: (direction: Direction) => String(index + STEPS[direction]),
    };
  });
  const screen = { x: GAP, y: displayTop, width: WIDTH - 2 * GAP, height: displayHeight };
  const element = svg(
    "g",
    { role: "listbox" },
    svg("rect", { class: "brick", rx: 14, ...bounds }),
    svg("rect", { class: "display", rx: 6, ...screen }),
    ...display.map((line, index) => {
      const y = displayTop + 8 + (index + 0.5) * LINE_HEIGHT;
      return svg("text", { class: "term", x: 2 * GAP, y }, line);
    }),
    ...items.map((item) => item.element),
  );
  return { element, bounds, items };
}

function displayLines({ time, state, mailbox }: RobotState): string[] {
  const fields = {
    time: `${(time / 1000).toFixed(2)} s`,
    state,
    mailbox: mailbox && `[${mailbox.join(", ")}]`,
  };
  return Object.entries(fields).flatMap(([name, value]) =>
    wrap(value ?? "", 38, 3).map((line, index) => (index === 0 ? name : "").padEnd(9) + line),
  );
}

function drawPort({ name, tone, reading, gauge }: Port, box: Box): SVGElement {
  const x = box.x + box.width / 2;
  return svg(
    "g",
    { class: `item card ${tone}`, role: "option", "aria-label": `${name}: ${reading}` },
    ...drawFrame(box),
    svg("text", { class: "term centred", x, y: box.y + 15 }, name),
    svg("g", { transform: `translate(${path(x, box.y + 55)})` }, ...gauge),
    svg("text", { class: "label centred", x, y: box.y + box.height - 15 }, reading),
  );
}

function motorPort({ port, direction, speed }: Motor): Port {
  const isTurning = direction === "Fwd" || direction === "Rev";
  const symbols = {
    Fwd: "M -6 -9 L 10 0 L -6 9 z",
    Rev: "M 6 -9 L -10 0 L 6 9 z",
    Brake: "M -7 -7 h 14 v 14 h -14 z",
    Off: "M -7 -1.5 h 14 v 3 h -14 z",
  };
  return {
    name: port,
    tone: isTurning ? "good" : direction === "Brake" ? "bad" : "faint",
    reading: DIRECTIONS[direction] + (isTurning ? ` at ${speed}` : ""),
    gauge: [
      ...dial(isTurning ? speed / FULL_SPEED : 0),
      svg("path", { class: "solid", d: symbols[direction] }),
    ],
  };
}

function sensorPort(name: string, sensor: Sensor | undefined): Port {
  if (!sensor) return { name, tone: "faint", reading: "not connected", gauge: [] };
  const { kind, value } = sensor;
  if (kind === "touch") {
    const gauge = [...dial(0), svg("circle", { class: classes(value ? "solid" : "track"), r: 12 })];
    return { name, tone: "plain", reading: `touch: ${value ? "pressed" : "released"}`, gauge };
  }
  // A rotation sensor counts sixteen steps a turn; the others read about 0 to 100.
  const share = kind === "rotation" ? (((value % 16) + 16) % 16) / 16 : value / 100;
  const number = svg("text", { class: "term centred" }, String(value));
  return { name, tone: "plain", reading: `${kind}: ${value}`, gauge: [...dial(share), number] };
}

/** A ring, of which a share is filled. */
function dial(share: number): SVGElement[] {
  const filled = path(Math.min(Math.max(share, 0), 1), 1);
  return [
    svg("circle", { class: "track", r: 23 }),
    svg("circle", {
      class: "level",
      r: 23,
      pathLength: 1,
      "stroke-dasharray": filled,
      transform: "rotate(-90)",
    }),
  ];
}
