/** The script of every panel: it shows the pages that the extension sends. */

import type { Button, FromPanel, Page, Picture } from "../src/pictures/page";
import { Canvas } from "./canvas";
import { drawDiagram } from "./diagram";
import { html } from "./dom";
import { drawRobot } from "./robot";
import type { Scene } from "./scene";
import { drawTimeline, listVerdicts } from "./timeline";

const KEYS = "Arrows move, Enter goes there, Space folds, + and − zoom, 0 fits, Shift+arrows pan";

const extension = acquireVsCodeApi();
const send = (message: FromPanel) => extension.postMessage(message);

const canvas = new Canvas();
const title = html("h1");
const ownButtons = html("span", { class: "buttons" });
const verdicts = html("section", { class: "verdicts", "aria-label": "Verdicts" });
const notes = html("footer", { role: "status" });
const notice = html("main", { class: "notice" });
const drawing = html(
  "main",
  { class: "drawing", hidden: true },
  html(
    "header",
    {},
    title,
    ownButtons,
    button("−", "Zoom out (−)", () => canvas.zoomBy(-1)),
    button("+", "Zoom in (+)", () => canvas.zoomBy(1)),
    button("Fit", "Fit to the panel (0)", () => canvas.fit()),
  ),
  verdicts,
  canvas.element,
  notes,
  html("p", { class: "keys" }, KEYS),
);

let subject: string | undefined;
const folded = new Set<number>();

function button(label: string, tooltip: string, action: () => void): HTMLButtonElement {
  const element = html("button", { title: tooltip, "aria-label": tooltip }, label);
  element.addEventListener("click", action);
  return element;
}

function ownButton({ label, target, isOn }: Button): HTMLButtonElement {
  const element = button(label, label, () => send(target));
  if (isOn !== undefined) element.setAttribute("aria-pressed", String(isOn));
  return element;
}

function draw(page: Page, picture: Exclude<Picture, { kind: "notice" }>): Scene {
  if (picture.kind === "timeline") return drawTimeline(picture.timeline, picture.now, send);
  if (picture.kind === "robot") return drawRobot(picture.robot, send);
  const toggle = (id: number) => {
    if (!folded.delete(id)) folded.add(id);
    show(page);
  };
  return drawDiagram(picture.cards, { follow: send, folded, toggle });
}

function show(page: Page): void {
  const { picture } = page;
  notice.hidden = picture.kind !== "notice";
  drawing.hidden = picture.kind === "notice";
  if (picture.kind === "notice") {
    notice.replaceChildren(
      html("p", {}, picture.text),
      picture.button ? ownButton(picture.button) : "",
    );
    return;
  }
  const isNewSubject = subject !== page.subject;
  subject = page.subject;
  if (isNewSubject) folded.clear();
  title.textContent = title.title = page.title;
  canvas.element.setAttribute("aria-label", page.title);
  const hadFocus = ownButtons.contains(document.activeElement) && document.hasFocus();
  ownButtons.replaceChildren(...(page.buttons ?? []).map(ownButton));
  if (hadFocus) ownButtons.querySelector("button")?.focus();
  verdicts.replaceChildren(
    ...(picture.kind === "timeline" ? listVerdicts(picture.timeline.verdicts, send) : []),
  );
  notes.replaceChildren(
    ...(page.notes ?? []).map((note) => html(note.includes("\n") ? "pre" : "p", {}, note)),
  );
  canvas.show(draw(page, picture), isNewSubject);
}

document.body.append(drawing, notice);
window.addEventListener("message", ({ data }: MessageEvent<Page>) => show(data));
send({ kind: "ready" });
