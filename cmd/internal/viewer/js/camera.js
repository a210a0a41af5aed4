// Says which part of which plane is seen, and where a point falls on the canvas.
"use strict";
/* exported planesOf, Camera */

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {Column} values
 * @property {number} origin It is added to a value to give the recorded one.
 * @property {number | null} index It is 0 for x, 1 for y, 2 for z, and null for anything but a position.
 */

/** @typedef {{name: string, across: Axis, up: Axis}} Plane */
/** @typedef {{left: number, top: number, width: number, height: number}} Box */

/**
 * Returns the planes in which a film can be seen. Tracks on a line are drawn against time.
 * @param {Film} film
 * @returns {Plane[]}
 */
function planesOf(film) {
  const names = "xyz";
  const axes = film.positions.map((values, index) => ({ title: titled(names[index], film.units.length), values, origin: film.origin[index], index }));
  if (film.dim === 1) {
    return [{ name: "time–x", across: { title: titled("time", film.units.time), values: film.times, origin: 0, index: null }, up: axes[0] }];
  }
  return [[0, 1], [0, 2], [1, 2]]
    .filter(([, up]) => up < film.dim)
    .map(([across, up]) => ({ name: `${names[across]}–${names[up]}`, across: axes[across], up: axes[up] }));
}

/** A camera never changes: moving it gives a new one. So a picture can keep the camera that it was painted with. */
class Camera {
  /**
   * @param {Plane} plane
   * @param {Box} box The part of the canvas within the axes, in CSS pixels.
   * @param {{across: number, up: number}} centre The values in the middle of the box.
   * @param {{across: number, up: number}} scale The pixels to a unit.
   */
  constructor(plane, box, centre, scale) {
    this.plane = plane;
    this.box = box;
    this.centre = centre;
    this.scale = scale;
  }

  /**
   * Returns the camera that shows all of some tracks. Two axes of space get the same scale.
   * @param {Plane} plane
   * @param {Box} box
   * @param {Track[]} tracks
   * @param {boolean} withSpikes
   */
  static showing(plane, box, tracks, withSpikes) {
    // This leaves a margin in which marks and outlines can be seen.
    const filled = 0.92;
    const across = rangeOf(plane.across.values, tracks, withSpikes);
    const up = rangeOf(plane.up.values, tracks, withSpikes);
    const scale = { across: filled * box.width / (across.high - across.low), up: filled * box.height / (up.high - up.low) };
    if (plane.across.index !== null) {
      scale.across = Math.min(scale.across, scale.up);
      scale.up = scale.across;
    }
    // A mover that stands still has no size to fill the box with, so it gets one unit of height.
    const finite = (/** @type {number} */ s) => (Number.isFinite(s) ? s : box.height);
    const centre = { across: (across.low + across.high) / 2, up: (up.low + up.high) / 2 };
    return new Camera(plane, box, centre, { across: finite(scale.across), up: finite(scale.up) });
  }

  /** @param {number} across */
  x(across) {
    return this.box.left + this.box.width / 2 + (across - this.centre.across) * this.scale.across;
  }

  /** @param {number} up */
  y(up) {
    return this.box.top + this.box.height / 2 - (up - this.centre.up) * this.scale.up;
  }

  /** @param {number} point */
  xOf(point) {
    return this.x(this.plane.across.values[point]);
  }

  /** @param {number} point */
  yOf(point) {
    return this.y(this.plane.up.values[point]);
  }

  /** @param {number} x */
  acrossAt(x) {
    return this.centre.across + (x - this.x(this.centre.across)) / this.scale.across;
  }

  /** @param {number} y */
  upAt(y) {
    return this.centre.up - (y - this.y(this.centre.up)) / this.scale.up;
  }

  /**
   * Returns the camera after the map was dragged by some pixels.
   * @param {number} right
   * @param {number} down
   */
  dragged(right, down) {
    const centre = { across: this.centre.across - right / this.scale.across, up: this.centre.up + down / this.scale.up };
    return new Camera(this.plane, this.box, centre, this.scale);
  }

  /**
   * Returns the camera after a zoom that leaves one pixel in its place.
   * @param {number} factor
   */
  zoomed(factor, x = this.x(this.centre.across), y = this.y(this.centre.up)) {
    const closer = new Camera(this.plane, this.box, this.centre, { across: factor * this.scale.across, up: factor * this.scale.up });
    return closer.dragged(x - closer.x(this.acrossAt(x)), y - closer.y(this.upAt(y)));
  }

  /**
   * Returns the camera for another box, with the map scaled as its shorter side is.
   * @param {Box} box
   */
  within(box) {
    const factor = Math.min(box.width, box.height) / Math.min(this.box.width, this.box.height);
    return new Camera(this.plane, box, this.centre, this.scale).zoomed(factor);
  }
}
