// Finds the track under a click.
"use strict";
/* exported trackAt */

/** A click may miss a line by this many pixels, as one with a finger does. */
const REACH = 10;

/**
 * Returns the drawn track that is nearest to a pixel, or null if none is within reach.
 * @param {Scene} scene
 * @param {number} x
 * @param {number} y
 */
function trackAt(scene, x, y) {
  const { film, camera } = scene;
  let nearest = null;
  let least = REACH ** 2;
  for (const track of film.tracks) {
    const { first, last } = shownPoints(scene, track);
    for (let point = first; point <= last; point++) {
      const from = point === first || film.marks[point] & Mark.begins ? point : point - 1;
      const squared = squaredDistance(camera.xOf(from) - x, camera.yOf(from) - y, camera.xOf(point) - x, camera.yOf(point) - y);
      if (squared < least) {
        least = squared;
        nearest = track;
      }
    }
  }
  return nearest;
}

/**
 * Returns the squared distance from zero to the line between two points.
 * @param {number} fromX
 * @param {number} fromY
 * @param {number} toX
 * @param {number} toY
 */
function squaredDistance(fromX, fromY, toX, toY) {
  const dx = toX - fromX;
  const dy = toY - fromY;
  const along = -(fromX * dx + fromY * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return (fromX + share * dx) ** 2 + (fromY + share * dy) ** 2;
}
