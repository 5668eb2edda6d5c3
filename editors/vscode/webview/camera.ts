/** Which part of a drawing is in sight: a point p of it is at `p * scale + offset` in the window. */

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Camera {
  x: number;
  y: number;
  scale: number;
}

const MARGIN = 16;
const SMALLEST = 0.02;
const LARGEST = 4;
/** Below this scale, text is hard to read. */
export const LEGIBLE = 0.75;

/** At the top, and centred. It enlarges nothing, and shrinks no further than `smallest`. */
export function fit(bounds: Box, window: Size, smallest = SMALLEST): Camera {
  const across = (window.width - 2 * MARGIN) / bounds.width;
  const down = (window.height - 2 * MARGIN) / bounds.height;
  // What needs scrolling in any case might as well be large.
  const fitting =
    down < smallest ? Math.max(Math.min(across, 1), smallest) : Math.min(across, down);
  const scale = Math.max(Math.min(fitting, 1), smallest);
  const x = window.width / 2 - (bounds.x + bounds.width / 2) * scale;
  return { x, y: MARGIN - bounds.y * scale, scale };
}

/** The point of the window stays where it is. */
export function zoom(camera: Camera, factor: number, x: number, y: number): Camera {
  const scale = Math.min(Math.max(camera.scale * factor, SMALLEST), LARGEST);
  const ratio = scale / camera.scale;
  return { x: x - (x - camera.x) * ratio, y: y - (y - camera.y) * ratio, scale };
}

export function pan(camera: Camera, right: number, down: number): Camera {
  return { ...camera, x: camera.x + right, y: camera.y + down };
}

/** Pans as little as will bring the box into sight, below a heading of this height. */
export function reveal(camera: Camera, box: Box, window: Size, heading = 0): Camera {
  const { x, y, scale } = camera;
  const shift = (start: number, length: number, first: number, last: number) =>
    Math.max(Math.min(last - MARGIN - start - length, 0), first + MARGIN - start);
  return pan(
    camera,
    shift(box.x * scale + x, box.width * scale, 0, window.width),
    shift(box.y * scale + y, box.height * scale, heading * scale, window.height),
  );
}
