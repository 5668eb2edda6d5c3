/** Shows a scene, and lets the mouse and the keyboard pan, zoom and walk through it. */

import { type Camera, LEGIBLE, fit, pan, reveal, zoom } from "./camera";
import { svg } from "./dom";
import type { Direction, Item, Scene } from "./scene";

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const PANS = { Up: [0, 1], Down: [0, -1], Left: [1, 0], Right: [-1, 0] } as const;

export class Canvas {
  private readonly world = svg("g", { class: "world" });
  private readonly heading = svg("g");
  readonly element = svg("svg", { class: "canvas", tabindex: -1 }, this.world, this.heading);
  private scene: Scene | undefined;
  private camera: Camera = { x: 0, y: 0, scale: 1 };
  /** Once the user has panned or zoomed, a new drawing is no longer fitted. */
  private isPlacedByHand = false;
  private selected: Item | undefined;
  private isDragging = false;

  constructor() {
    this.listenToMouse();
    this.element.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(event)) return;
      event.preventDefault();
      event.stopPropagation();
    });
    new ResizeObserver(() => this.place(this.selected)).observe(this.element);
    // VS Code gives the focus to the window, and not to anything in it.
    window.addEventListener("focus", () => {
      if (document.activeElement === document.body) this.focus();
    });
  }

  show(scene: Scene, isNewSubject: boolean): void {
    const hadFocus = this.element.contains(document.activeElement) && document.hasFocus();
    const earlier = isNewSubject ? undefined : this.selected?.key;
    const current = scene.items.find((item) => item.isCurrent);
    const kept = hadFocus ? scene.items.find((item) => item.key === earlier) : undefined;
    this.scene = scene;
    this.world.replaceChildren(scene.element);
    this.heading.replaceChildren(...(scene.heading ? [scene.heading] : []));
    for (const item of scene.items) this.adopt(item);
    if (isNewSubject) this.isPlacedByHand = false;
    this.select(kept ?? current ?? scene.items[0]);
    this.place(kept ?? current ?? (this.isPlacedByHand ? undefined : this.selected));
    if (hadFocus) this.focus();
  }

  zoomBy(steps: number): void {
    const { width, height } = this.window;
    this.moveByHand(zoom(this.camera, ZOOM_STEP ** steps, width / 2, height / 2));
  }

  fit(): void {
    if (!this.scene) return;
    this.move(fit(this.scene.bounds, this.window));
    this.isPlacedByHand = this.camera.scale < LEGIBLE;
  }

  private get window(): DOMRect {
    return this.element.getBoundingClientRect();
  }

  private adopt(item: Item): void {
    item.element.setAttribute("tabindex", "-1");
    item.element.addEventListener("click", () => {
      if (this.isDragging) return;
      this.select(item);
      item.activate();
    });
  }

  private select(item: Item | undefined): void {
    this.selected?.element.setAttribute("tabindex", "-1");
    item?.element.setAttribute("tabindex", "0");
    this.selected = item;
  }

  private focus(): void {
    (this.selected?.element ?? this.element).focus({ preventScroll: true });
  }

  private place(item: Item | undefined): void {
    if (!this.scene) return;
    if (!this.isPlacedByHand) this.move(fit(this.scene.bounds, this.window, LEGIBLE));
    if (item) this.bringIntoSight(item);
  }

  private bringIntoSight({ box }: Item): void {
    const heading = this.scene?.heading?.getBBox().height;
    this.move(reveal(this.camera, box, this.window, heading));
  }

  private moveByHand(camera: Camera): void {
    this.isPlacedByHand = true;
    this.move(camera);
  }

  private move(camera: Camera): void {
    const { x, y, scale } = (this.camera = camera);
    const at = (top: number) => `matrix(${[scale, 0, 0, scale, x, top].join(" ")})`;
    this.world.setAttribute("transform", at(y));
    this.heading.setAttribute("transform", at(Math.max(y, 0)));
  }

  /** Returns whether the key means something here. */
  private press({ key, shiftKey }: KeyboardEvent): boolean {
    const items = this.scene?.items ?? [];
    if (key.startsWith("Arrow")) {
      const direction = key.slice("Arrow".length) as Direction;
      const [right, down] = PANS[direction];
      const wanted = this.selected?.neighbour(direction);
      if (shiftKey) this.moveByHand(pan(this.camera, right * PAN_STEP, down * PAN_STEP));
      else this.goTo(items.find((item) => item.key === wanted));
    } else if (key === "Home" || key === "End") this.goTo(items.at(key === "Home" ? 0 : -1));
    else if (key === "Enter") this.selected?.activate();
    else if (key === " ") this.selected?.toggle?.();
    else if (key === "+" || key === "=") this.zoomBy(1);
    else if (key === "-") this.zoomBy(-1);
    else if (key === "0") this.fit();
    else return false;
    return true;
  }

  private goTo(item: Item | undefined): void {
    if (!item) return;
    this.select(item);
    this.focus();
    this.bringIntoSight(item);
  }

  private listenToMouse(): void {
    const { element } = this;
    let last: PointerEvent | undefined;
    element.addEventListener("pointerdown", (event) => {
      this.isDragging = false;
      last = event;
    });
    element.addEventListener("pointermove", (event) => {
      if (!last || event.buttons === 0) return;
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (!this.isDragging && Math.hypot(right, down) < DRAG_PIXELS) return;
      this.isDragging = true;
      last = event;
      element.setPointerCapture(event.pointerId);
      this.moveByHand(pan(this.camera, right, down));
    });
    element.addEventListener("pointerup", () => (last = undefined));
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const { deltaX, deltaY, clientX, clientY } = event;
      const { x, y } = this.window;
      // A pinch on a touchpad arrives as a wheel with Ctrl.
      if (event.ctrlKey || event.metaKey) {
        const factor = ZOOM_STEP ** Math.max(-1, Math.min(1, -deltaY / 25));
        this.moveByHand(zoom(this.camera, factor, clientX - x, clientY - y));
      } else if (event.shiftKey) this.moveByHand(pan(this.camera, -deltaX - deltaY, 0));
      else this.moveByHand(pan(this.camera, -deltaX, -deltaY));
    };
    element.addEventListener("wheel", onWheel, { passive: false });
  }
}
