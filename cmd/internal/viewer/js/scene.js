// Paints the tracks. Each function here pauses after a batch of work, so the page never hangs.
"use strict";
/* exported paintScene, shownPoints */

/**
 * @typedef {object} Scene All that decides how the map looks. A change makes a new one.
 * @property {Film} film
 * @property {Camera} camera
 * @property {Colouring} colouring
 * @property {number} time
 * @property {number} trail How long before that time the tracks are drawn from, or Infinity.
 * @property {Track | null} chosen
 * @property {boolean} outlined
 */

/** @typedef {Generator<void, void, void>} Painting */
/** @typedef {{first: number, last: number}} Stretch */

/**
 * Returns the points of a track that are drawn. There are none if the last is before the first.
 * The chosen track is drawn whole, unless the trail is cut short.
 * @param {Scene} scene
 * @param {Track} track
 * @returns {Stretch}
 */
function shownPoints(scene, track) {
  if (track === scene.chosen && scene.trail === Infinity) {
    return { first: track.first, last: track.end - 1 };
  }
  const since = scene.time - scene.trail;
  const before = pointAt(scene.film, track, since);
  const hasEnded = scene.film.times[track.end - 1] < since;
  return { first: hasEnded ? track.end : Math.max(track.first, before), last: pointAt(scene.film, track, scene.time) };
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @returns {Painting}
 */
function* paintScene(pen, scene) {
  yield* paintTracks(pen, scene);
  if (scene.chosen) {
    yield* paintChosen(pen, scene, scene.chosen);
  } else if (scene.time < scene.film.span.high) {
    yield* paintHeads(pen, scene);
  }
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @returns {Painting}
 */
function* paintTracks(pen, scene) {
  const { film, camera, colouring } = scene;
  // Up to this many points, wider lines show their colours better. Beyond it they hide each other, and are slow.
  const sparse = 30_000;
  const strokes = new Strokes(pen, camera.box, colouring.palette, { width: film.points <= sparse ? 1.6 : 1 });
  for (const track of film.tracks) {
    if (track !== scene.chosen) {
      yield* paintSteps(strokes, scene, shownPoints(scene, track), (point) => colouring.of(track, point));
    }
  }
  strokes.draw();
  if (scene.chosen) {
    // A veil makes the others equally pale, however many of them overlap.
    pen.save();
    pen.globalAlpha = 0.75;
    pen.fillStyle = Ink.paper;
    pen.fillRect(camera.box.left, camera.box.top, camera.box.width, camera.box.height);
    pen.restore();
  }
}

/**
 * Adds the steps of a stretch. Those under a pixel are joined, and each piece still leaves a dot.
 * @param {Strokes} strokes
 * @param {Scene} scene
 * @param {Stretch} stretch
 * @param {(point: number) => number} colourOf
 * @returns {Painting}
 */
function* paintSteps(strokes, { film, camera }, { first, last }, colourOf) {
  let fromX = 0;
  let fromY = 0;
  for (let point = first; point <= last; point++) {
    const x = camera.xOf(point);
    const y = camera.yOf(point);
    if (point > first && !(film.marks[point] & Mark.begins)) {
      const isShort = Math.abs(x - fromX) + Math.abs(y - fromY) < 1;
      const endsPiece = point === last || film.marks[point + 1] & Mark.begins;
      if (isShort && !endsPiece) {
        continue;
      }
      strokes.line(colourOf(point), isShort ? x - 1 : fromX, fromY, x, y);
    }
    fromX = x;
    fromY = y;
    if (strokes.isFull) {
      strokes.draw();
      yield;
    }
  }
}

/**
 * Marks where each mover that is in sight has got to.
 * @param {Pen} pen
 * @param {Scene} scene
 * @returns {Painting}
 */
function* paintHeads(pen, scene) {
  const heads = scene.film.tracks.flatMap((track) => pointInSight(scene.film, track, scene.time) ?? []);
  yield* paintMarks(new Strokes(pen, scene.camera.box, [Ink.line], { width: 2 }), scene.camera, heads, Shape.ring(1));
}

/**
 * Paints a track with its marks.
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Track} track
 * @returns {Painting}
 */
function* paintChosen(pen, scene, track) {
  const { film, camera } = scene;
  const shown = shownPoints(scene, track);
  const marked = (/** @type {number} */ mark) => markedPoints(film, track, mark).filter((point) => point > shown.first && point <= shown.last);
  const isInTrail = (/** @type {number} */ point) => film.times[point] >= scene.time - scene.trail && film.times[point] <= scene.time;
  const spikes = scene.trail === Infinity ? spikesOf(track) : spikesOf(track).filter(isInTrail);
  const inked = (/** @type {string} */ ink, /** @type {number} */ width) => new Strokes(pen, camera.box, [ink], { width });
  const gaps = new Strokes(pen, camera.box, [Ink.soft], { width: 1, dashes: [3, 3] });
  yield* paintStepsTo(gaps, camera, marked(Mark.begins));
  yield* paintStepsTo(inked(Ink.rest, 6), camera, marked(Mark.rests));
  const path = inked(Ink.line, 1);
  yield* paintSteps(path, scene, shown, () => 0);
  path.draw();
  yield* paintMarks(inked(Ink.turn, 1.5), camera, marked(Mark.turns), Shape.ring(3.5));
  yield* paintMarks(inked(Ink.spike, 2), camera, spikes, Shape.cross(4));
  yield* paintMarks(inked(Ink.start, 5), camera, [track.first], Shape.square(2));
}

/**
 * @param {Strokes} strokes
 * @param {Camera} camera
 * @param {number[]} points
 * @returns {Painting}
 */
function* paintStepsTo(strokes, camera, points) {
  // A browser leaves out a line of no length, which would hide a perfect rest. Nobody can see this share of a pixel.
  const nudge = 0.01;
  for (const point of points) {
    strokes.line(0, camera.xOf(point - 1), camera.yOf(point - 1), camera.xOf(point) + nudge, camera.yOf(point));
    if (strokes.isFull) {
      strokes.draw();
      yield;
    }
  }
  strokes.draw();
}

/**
 * @param {Strokes} strokes
 * @param {Camera} camera
 * @param {number[]} points
 * @param {Outliner} shape
 * @returns {Painting}
 */
function* paintMarks(strokes, camera, points, shape) {
  for (const point of points) {
    strokes.mark(shape, camera.xOf(point), camera.yOf(point));
    if (strokes.isFull) {
      strokes.draw();
      yield;
    }
  }
  strokes.draw();
}
