// Collects lines and marks, and draws them a batch at a time.
"use strict";
/* exported Strokes, Shape */

/** A browser without a graphics card draws about this many pixels of thin lines within one frame of the screen. */
const BATCH_COST = 120_000;

/** A line costs as much as this many pixels, however short it is. */
const LINE_COST = 8;

/** @typedef {(path: Path2D, x: number, y: number) => void} Outliner */

/** The marks, each a few pixels wide. */
const Shape = Object.freeze({
  /** @type {(radius: number) => Outliner} */
  ring: (radius) => (path, x, y) => {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  },
  /** @type {(radius: number) => Outliner} */
  square: (radius) => (path, x, y) => path.rect(x - radius, y - radius, 2 * radius, 2 * radius),
  /** @type {(radius: number) => Outliner} */
  cross: (radius) => (path, x, y) => {
    path.moveTo(x - radius, y - radius);
    path.lineTo(x + radius, y + radius);
    path.moveTo(x - radius, y + radius);
    path.lineTo(x + radius, y - radius);
  },
});

class Strokes {
  /**
   * @param {Pen} pen
   * @param {Box} box What lies outside it is passed over.
   * @param {string[]} palette
   * @param {{width: number, dashes?: number[]}} style
   */
  constructor(pen, box, palette, style) {
    this.pen = pen;
    this.box = box;
    this.palette = palette;
    this.style = style;
    this.paths = palette.map(() => new Path2D());
    this.cost = 0;
  }

  /** Says whether it is time to draw, and to let the browser answer the user. */
  get isFull() {
    // A line that is wider than a pixel is filled as a polygon, which is about this many times slower.
    const slower = 4;
    return this.cost * (this.style.width > 1 ? slower : 1) >= BATCH_COST;
  }

  /**
   * @param {number} colour
   * @param {number} fromX
   * @param {number} fromY
   * @param {number} x
   * @param {number} y
   */
  line(colour, fromX, fromY, x, y) {
    const { left, top, width, height } = this.box;
    if (Math.max(fromX, x) < left || Math.min(fromX, x) > left + width || Math.max(fromY, y) < top || Math.min(fromY, y) > top + height) {
      return;
    }
    this.paths[colour].moveTo(fromX, fromY);
    this.paths[colour].lineTo(x, y);
    this.cost += LINE_COST + Math.min(Math.abs(x - fromX), width) + Math.min(Math.abs(y - fromY), height);
  }

  /**
   * Adds a mark in the first colour.
   * @param {Outliner} shape
   * @param {number} x
   * @param {number} y
   */
  mark(shape, x, y) {
    const linesInMark = 4;
    const { left, top, width, height } = this.box;
    if (x >= left && x <= left + width && y >= top && y <= top + height) {
      shape(this.paths[0], x, y);
      this.cost += linesInMark * LINE_COST;
    }
  }

  /** Draws what has been collected, and forgets it. */
  draw() {
    this.pen.save();
    this.pen.lineWidth = this.style.width;
    this.pen.lineCap = this.style.dashes ? "butt" : "round";
    this.pen.setLineDash(this.style.dashes ?? []);
    this.paths.forEach((path, colour) => {
      this.pen.strokeStyle = this.palette[colour];
      this.pen.stroke(path);
    });
    this.pen.restore();
    this.paths = this.palette.map(() => new Path2D());
    this.cost = 0;
  }
}
