// Turns the mouse, fingers and keys into moves of the map.
"use strict";
/* exported followGestures, ZOOM_STEP */

/** One press of a key or a button zooms by this factor, which is small enough to keep one's bearings. */
const ZOOM_STEP = 1.5;

/**
 * @typedef {object} Gestures What to do, with places in the canvas's CSS pixels.
 * @property {(right: number, down: number) => void} drag
 * @property {(factor: number, x?: number, y?: number) => void} zoom
 * @property {(x: number, y: number) => void} click
 */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Gestures} on
 */
function followGestures(canvas, on) {
  followPointers(canvas, on);
  followWheel(canvas, on);
  followKeys(canvas, on);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Gestures} on
 */
function followPointers(canvas, on) {
  // A hand moves by up to this many pixels during a click.
  const tremor = 4;
  /** @type {Map<number, {x: number, y: number}>} */
  const pressed = new Map();
  let isClick = false;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      pressed.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
      isClick = pressed.size === 1;
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    const from = pressed.get(event.pointerId);
    const to = { x: event.offsetX, y: event.offsetY };
    if (!from || (isClick && Math.hypot(to.x - from.x, to.y - from.y) <= tremor)) {
      return;
    }
    isClick = false;
    const other = [...pressed.values()].find((place) => place !== from);
    pressed.set(event.pointerId, to);
    if (other) {
      on.zoom(Math.hypot(to.x - other.x, to.y - other.y) / Math.hypot(from.x - other.x, from.y - other.y), other.x, other.y);
    } else {
      on.drag(to.x - from.x, to.y - from.y);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && isClick) {
      on.click(event.offsetX, event.offsetY);
    }
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Gestures} on
 */
function followWheel(canvas, on) {
  // A notch of a wheel is about 100 pixels or 3 lines, and zooms by a quarter.
  const notch = { pixels: 100, lines: 3, zoom: 1.25 };
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? notch.pixels : notch.lines);
    on.zoom(notch.zoom ** -notches, event.offsetX, event.offsetY);
  }, { passive: false });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Gestures} on
 */
function followKeys(canvas, on) {
  // An arrow moves the map about as far as it scrolls a page.
  const pixels = 40;
  const acts = new Map([
    ["ArrowLeft", () => on.drag(pixels, 0)],
    ["ArrowRight", () => on.drag(-pixels, 0)],
    ["ArrowUp", () => on.drag(0, pixels)],
    ["ArrowDown", () => on.drag(0, -pixels)],
    ["+", () => on.zoom(ZOOM_STEP)],
    ["=", () => on.zoom(ZOOM_STEP)],
    ["-", () => on.zoom(1 / ZOOM_STEP)],
  ]);
  canvas.addEventListener("keydown", (event) => {
    const act = acts.get(event.key);
    if (act && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      act();
    }
  });
}
