// Draws the frame, ticks and titles around a plot.
"use strict";
/* exported boxWithin, clipTo, drawAxes */

/** The pixels around a plot. The left and the bottom hold a title and the ticks' numbers. */
const MARGIN = Object.freeze({ left: 62, top: 8, right: 8, bottom: 38 });

/**
 * Returns the part of a canvas that lies within the axes.
 * @param {HTMLCanvasElement} canvas
 * @returns {Box}
 */
function boxWithin(canvas) {
  const width = Math.max(1, canvas.clientWidth - MARGIN.left - MARGIN.right);
  const height = Math.max(1, canvas.clientHeight - MARGIN.top - MARGIN.bottom);
  return { left: MARGIN.left, top: MARGIN.top, width, height };
}

/**
 * @param {Pen} pen
 * @param {Box} box
 */
function clipTo(pen, box) {
  pen.beginPath();
  pen.rect(box.left, box.top, box.width, box.height);
  pen.clip();
}

/**
 * Returns at most so many round values of an axis, between two of its own.
 * @param {Axis} axis
 * @param {number} low
 * @param {number} high
 * @param {number} most
 */
function ticksOf(axis, low, high, most) {
  const least = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil((low + axis.origin) / step);
  return Array.from({ length: Math.ceil(most) + 1 }, (_, k) => (first + k) * step)
    .filter((recorded) => recorded <= high + axis.origin)
    .map((recorded) => ({ value: recorded - axis.origin, label: toStep(recorded, step) }));
}

/**
 * @param {Pen} pen
 * @param {Camera} camera
 */
function drawAxes(pen, camera) {
  const fontSize = 12;
  const tickLength = 4;
  // Ticks are at least this many pixels apart, which keeps their numbers clear of each other.
  const apart = { across: 60, up: 40 };
  const { left, top, width, height } = camera.box;
  const { across, up } = camera.plane;
  const bottom = top + height;
  pen.save();
  pen.font = `${fontSize}px system-ui, sans-serif`;
  pen.fillStyle = Ink.soft;
  pen.strokeStyle = Ink.rule;
  pen.strokeRect(left, top, width, height);

  pen.textAlign = "center";
  pen.textBaseline = "top";
  let free = 0;
  for (const tick of ticksOf(across, camera.acrossAt(left), camera.acrossAt(left + width), width / apart.across)) {
    const x = camera.x(tick.value);
    const half = pen.measureText(tick.label).width / 2;
    pen.fillRect(x, bottom, 1, tickLength);
    if (x - half >= free && x + half <= left + width + MARGIN.right) {
      pen.fillText(tick.label, x, bottom + 2 * tickLength);
      free = x + half + fontSize;
    }
  }
  pen.fillText(across.title, left + width / 2, bottom + MARGIN.bottom - fontSize - 2);

  pen.textAlign = "right";
  pen.textBaseline = "middle";
  for (const tick of ticksOf(up, camera.upAt(bottom), camera.upAt(top), height / apart.up)) {
    const y = camera.y(tick.value);
    pen.fillRect(left - tickLength, y, tickLength, 1);
    pen.fillText(tick.label, left - 2 * tickLength, y, left - 2 * tickLength - fontSize);
  }
  pen.textAlign = "center";
  pen.textBaseline = "top";
  pen.rotate(-Math.PI / 2);
  pen.fillText(up.title, -(top + height / 2), 1);
  pen.restore();
}
