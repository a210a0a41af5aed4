// Draws the walls and the edges of the view, as the analysis found them.
"use strict";
/* exported drawOutlines, outlineLegend, outlineName */

/** The sides of an outline are 22.5° apart, so one is always within this sine of being seen edge-on. */
const EDGE_ON = 0.2;

const BOUND_NAMES = Object.freeze({ walls: "walls", view: "edge of the view" });
const BOUND_MEANINGS = Object.freeze({ walls: "where tracks turn back: a wall, or the rim of the image", view: "edge of the view, as found" });

/**
 * Returns the sides that are seen edge-on in a plane. The others would lie across the tracks.
 * @param {Film} film
 * @param {Plane} plane
 */
function sidesIn(film, plane) {
  const depth = [2, 1, 0].find((axis) => axis !== plane.across.index && axis !== plane.up.index) ?? 0;
  return film.sides.filter((side) => Math.abs(side.normal[depth]) <= EDGE_ON);
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 */
function drawOutlines(pen, { film, camera }) {
  const across = camera.plane.across.index;
  const up = camera.plane.up.index ?? 0;
  const strokes = {
    walls: new Strokes(pen, camera.box, [Ink.line], { width: 2 }),
    view: new Strokes(pen, camera.box, [Ink.line], { width: 2, dashes: [7, 5] }),
  };
  for (const { by, corners } of sidesIn(film, camera.plane)) {
    const ends = across === null
      ? [film.span.low, film.span.high].map((time) => [camera.x(time), camera.y(corners[0][up])])
      : farthestPair(corners.map((corner) => [camera.x(corner[across]), camera.y(corner[up])]));
    strokes[by].line(0, ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
  }
  strokes.walls.draw();
  strokes.view.draw();
}

/**
 * Returns the ends of some points that lie about on a line.
 * @param {number[][]} points
 */
function farthestPair(points) {
  const farthestFrom = (/** @type {number[]} */ [x, y]) =>
    points.reduce((best, p) => (Math.hypot(p[0] - x, p[1] - y) > Math.hypot(best[0] - x, best[1] - y) ? p : best));
  const end = farthestFrom(points[0]);
  return [end, farthestFrom(end)];
}

/** @param {Film["sides"]} sides */
function boundsOf(sides) {
  return [...new Set(sides.map((side) => side.by))];
}

/** @param {Film} film */
function outlineName(film) {
  return `Show the ${boundsOf(film.sides).map((by) => BOUND_NAMES[by]).join(" and the ")}`;
}

/** @param {Scene} scene */
function outlineLegend({ film, camera }) {
  const sides = sidesIn(film, camera.plane);
  if (sides.length === 0) {
    return [make("span", film.sides.length === 0 ? "No walls or edges of a view were found." : "The edges that were found show in another plane.")];
  }
  return boundsOf(sides).map((by) => {
    const sample = make("i");
    sample.className = by;
    return make("span", sample, BOUND_MEANINGS[by]);
  });
}
