// Reads what the Go program put in the page.
"use strict";
/* exported Mark, readFilm, pointAt, pointInSight, markedPoints, spikesOf, rangeOf */

/**
 * @typedef {object} Description As in description.go.
 * @property {number} dim
 * @property {number[]} origin
 * @property {number} frameInterval
 * @property {{length: string, time: string, speed: string}} units
 * @property {number} points
 * @property {string[]} ids
 * @property {number} outOf
 * @property {number} groups
 * @property {boolean} hasRuns
 * @property {boolean} spikesDropped
 * @property {{by: "walls" | "view", normal: number[], corners: number[][]}[]} sides
 * @property {{code: string, id: string, fragment: string}[]} links
 */

/**
 * @typedef {object} Track Its points are at first..end-1 in the columns, and its spikes at end..spikesEnd-1.
 * @property {string} id
 * @property {number} index
 * @property {number} first
 * @property {number} end
 * @property {number} spikesEnd
 * @property {number} group From 1, or 0 if there are no groups.
 * @property {{points: number, spikes: number, turns: number, rests: number}} recorded The counts before thinning.
 */

/** @typedef {{low: number, high: number}} Interval */
/** @typedef {Float32Array | Float64Array} Column */

/**
 * @typedef {object} Columns A point's speed and marks are those of the step that leads to it.
 * @property {Float64Array} times
 * @property {Float32Array[]} positions By axis, from the origin.
 * @property {Float32Array} speeds
 * @property {Uint8Array} marks
 */

/** @typedef {Description & Columns & {tracks: Track[], span: Interval}} Film */

/** The bits of a point's marks, as in thin.go. */
const Mark = Object.freeze({ begins: 1, turns: 2, rests: 4 });

/** The number of fields of a row in columns.go. */
const ROW_FIELDS = 7;

/** @returns {Film} */
function readFilm() {
  /** @type {Description} */
  const description = JSON.parse(byId("description", HTMLScriptElement).text);
  const buffer = decodeBase64(byId("columns", HTMLScriptElement).text);
  let offset = 0;
  /**
   * @template {{byteLength: number}} T
   * @param {new (buffer: ArrayBuffer, offset: number, length: number) => T} Kind
   */
  const next = (Kind, length = description.points) => {
    const column = new Kind(buffer, offset, length);
    offset += column.byteLength;
    return column;
  };
  const times = next(Float64Array);
  const positions = Array.from({ length: description.dim }, () => next(Float32Array));
  const speeds = next(Float32Array);
  const tracks = readTracks(description.ids, next(Uint32Array, ROW_FIELDS * description.ids.length));
  const marks = next(Uint8Array);
  return { ...description, times, positions, speeds, marks, tracks, span: rangeOf(times, tracks, true) };
}

/** @param {string} text */
function decodeBase64(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = letters.charCodeAt(i);
  }
  return bytes.buffer;
}

/**
 * @param {string[]} ids
 * @param {Uint32Array} table
 * @returns {Track[]}
 */
function readTracks(ids, table) {
  let spikesEnd = 0;
  return ids.map((id, index) => {
    const [keptPoints, keptSpikes, points, spikes, turns, rests, group] = table.subarray(ROW_FIELDS * index, ROW_FIELDS * (index + 1));
    const first = spikesEnd;
    const end = first + keptPoints;
    spikesEnd = end + keptSpikes;
    return { id, index, first, end, spikesEnd, group, recorded: { points, spikes, turns, rests } };
  });
}

/**
 * Returns the last point of a track that is no later than a time, or one before its first.
 * @param {Film} film
 * @param {Track} track
 * @param {number} time
 */
function pointAt(film, track, time) {
  let low = track.first;
  let high = track.end;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (film.times[middle] <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low - 1;
}

/**
 * Returns the least and the greatest value that some tracks have in a column.
 * @param {Column} column
 * @param {Track[]} tracks
 * @param {boolean} withSpikes
 * @returns {Interval}
 */
function rangeOf(column, tracks, withSpikes) {
  let low = Infinity;
  let high = -Infinity;
  for (const track of tracks) {
    const end = withSpikes ? track.spikesEnd : track.end;
    for (let i = track.first; i < end; i++) {
      low = Math.min(low, column[i]);
      high = Math.max(high, column[i]);
    }
  }
  return { low, high };
}

/**
 * Returns the point at which a mover was last seen by a time, or null if it is then out of sight.
 * @param {Film} film
 * @param {Track} track
 * @param {number} time
 */
function pointInSight(film, track, time) {
  const point = pointAt(film, track, time);
  if (point < track.first) {
    return null;
  }
  const endsPiece = point === track.end - 1 || film.marks[point + 1] & Mark.begins;
  return endsPiece && time - film.times[point] > film.frameInterval / 2 ? null : point;
}

/**
 * Returns the points of a track, after its first, that have a mark.
 * @param {Film} film
 * @param {Track} track
 * @param {number} mark
 */
function markedPoints(film, track, mark) {
  const points = [];
  for (let point = track.first + 1; point < track.end; point++) {
    if (film.marks[point] & mark) {
      points.push(point);
    }
  }
  return points;
}

/** @param {Track} track */
function spikesOf(track) {
  return Array.from({ length: track.spikesEnd - track.end }, (_, k) => track.end + k);
}
