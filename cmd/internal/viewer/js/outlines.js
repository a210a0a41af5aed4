// Draws the walls and the edges of the view, as the analysis found them.
"use strict";
/* exported drawOutlines, outlineLegend, outlineName */

/** The sides of an outline are 22.5° apart, so one is always within this sine of being seen edge-on. */
const EDGE_ON = 0.2;

const BOUND_NAMES = Object.freeze({ walls: "walls", view: "edge of the view" });

/**
 * Draws the sides that are seen edge-on. The others would lie across the tracks.
 * @param {Pen} pen
 * @param {Scene} scene
 */
function drawOutlines(pen, { film, camera }) {
  const across = camera.plane.across.index;
  const up = camera.plane.up.index ?? 0;
  const depth = [2, 1, 0].find((axis) => axis !== across && axis !== up) ?? 0;
  const strokes = {
    walls: new Strokes(pen, camera.box, [Ink.line], { width: 2 }),
    view: new Strokes(pen, camera.box, [Ink.line], { width: 2, dashes: [7, 5] }),
  };
  for (const { by, normal, corners } of film.sides) {
    if (Math.abs(normal[depth]) > EDGE_ON) {
      continue;
    }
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

/** @param {Film} film */
function boundsOf(film) {
  return [...new Set(film.sides.map((side) => side.by))];
}

/** @param {Film} film */
function outlineName(film) {
  return `Show the ${boundsOf(film).map((by) => BOUND_NAMES[by]).join(" and the ")}`;
}

/** @param {Film} film */
function outlineLegend(film) {
  if (film.sides.length === 0) {
    return [make("span", "No walls or edges of a view were found.")];
  }
  return boundsOf(film).map((by) => {
    const sample = make("i");
    sample.className = by;
    return make("span", sample, `${BOUND_NAMES[by]}, as found`);
  });
}
