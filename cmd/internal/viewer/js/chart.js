// Draws the speed of one track over time, with its turns, rests and spikes.
"use strict";
/* exported SpeedChart */

/** Turns and spikes are marked in two rows of this many pixels, above the fastest step. */
const MARK_ROW = 10;

class SpeedChart {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(time: number) => void} onPick Is given the time that was clicked.
   */
  constructor(canvas, onPick) {
    this.canvas = canvas;
    /** The picture holds all but the line at the present time, so it is seldom painted. */
    this.picture = make("canvas");
    /** @type {{track: Track, span: Interval, camera: Camera} | null} */
    this.painted = null;
    canvas.addEventListener("click", (event) => this.painted && onPick(this.painted.camera.acrossAt(event.offsetX)));
  }

  /**
   * Shows the time that a track lasts, or as much as the trail on each side of the present if that is less.
   * @param {Scene} scene
   * @param {Track} track
   */
  show({ film, time, trail }, track) {
    const { clientWidth, clientHeight } = this.canvas;
    const box = boxWithin(this.canvas);
    const whole = rangeOf(film.times, [track], true);
    const span = whole.high - whole.low > 2 * trail ? { low: time - trail, high: time + trail } : whole;
    if (this.painted?.track !== track || this.painted.camera.box.width !== box.width || !isSame(this.painted.span, span)) {
      this.painted = { track, span, camera: chartCamera(film, track, span, box) };
      paintChart(penFor(this.picture, clientWidth, clientHeight), this.painted.camera, film, track);
    }
    const pen = penFor(this.canvas, clientWidth, clientHeight);
    pen.drawImage(this.picture, 0, 0, clientWidth, clientHeight);
    clipTo(pen, box);
    pen.fillStyle = Ink.now;
    pen.fillRect(this.painted.camera.x(time) - 1, box.top, 2, box.height);
  }
}

/**
 * @param {Interval} a
 * @param {Interval} b
 */
function isSame(a, b) {
  return a.low === b.low && a.high === b.high;
}

/**
 * @param {Film} film
 * @param {Track} track
 * @param {Interval} span
 * @param {Box} box
 */
function chartCamera(film, track, span, box) {
  const plane = {
    name: "speed over time",
    across: { title: titled("time", film.units.time), values: film.times, origin: 0, index: null },
    up: { title: titled("speed", film.units.speed), values: film.speeds, origin: 0, index: null },
  };
  const fastest = rangeOf(film.speeds, [track], false).high || 1;
  const scale = { across: (box.width - MARK_ROW) / (span.high - span.low), up: (box.height - 2 * MARK_ROW) / fastest };
  return new Camera(plane, box, { across: (span.low + span.high) / 2, up: box.height / 2 / scale.up }, scale);
}

/**
 * @param {Pen} pen
 * @param {Camera} camera
 * @param {Film} film
 * @param {Track} track
 */
function paintChart(pen, camera, film, track) {
  const { box } = camera;
  drawAxes(pen, camera);
  clipTo(pen, box);
  pen.fillStyle = Ink.paleRest;
  for (const point of markedPoints(film, track, Mark.rests)) {
    pen.fillRect(camera.xOf(point - 1), box.top, camera.xOf(point) - camera.xOf(point - 1), box.height);
  }
  paintSpeeds(pen, camera, film, track);
  paintRow(new Strokes(pen, box, [Ink.turn], { width: 1 }), camera, markedPoints(film, track, Mark.turns), Shape.ring(2.5), 0);
  paintRow(new Strokes(pen, box, [Ink.spike], { width: 1.5 }), camera, spikesOf(track), Shape.cross(3), 1);
}

/**
 * Draws each step as a level line. Steps within one column of pixels become one upright line over their range.
 * @param {Pen} pen
 * @param {Camera} camera
 * @param {Film} film
 * @param {Track} track
 */
function paintSpeeds(pen, camera, film, track) {
  const strokes = new Strokes(pen, camera.box, [Ink.line], { width: 1 });
  let left = camera.xOf(track.first);
  let low = Infinity;
  let high = -Infinity;
  for (let point = track.first + 1; point < track.end; point++) {
    const x = camera.xOf(point);
    const y = camera.yOf(point);
    if (film.marks[point] & Mark.begins) {
      left = x;
      low = Infinity;
      high = -Infinity;
      continue;
    }
    low = Math.min(low, y);
    high = Math.max(high, y);
    if (x - left >= 1 || point === track.end - 1 || film.marks[point + 1] & Mark.begins) {
      strokes.line(0, left, low, left, high);
      strokes.line(0, left, y, x, y);
      left = x;
      low = y;
      high = y;
    }
  }
  strokes.draw();
}

/**
 * Marks the times of some points, at most once in a column of pixels.
 * @param {Strokes} strokes
 * @param {Camera} camera
 * @param {number[]} points
 * @param {Outliner} shape
 * @param {number} row It counts from 0 at the top.
 */
function paintRow(strokes, camera, points, shape, row) {
  for (const x of new Set(points.map((point) => Math.round(camera.xOf(point))))) {
    strokes.mark(shape, x, camera.box.top + (row + 0.5) * MARK_ROW);
  }
  strokes.draw();
}
