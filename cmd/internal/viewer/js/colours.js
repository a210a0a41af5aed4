// Gives each step its colour, and says what the colours mean.
"use strict";
/* exported Ink, colouringsOf */

/** The colours of marks, as in the report's figures and in page.css. */
const Ink = Object.freeze({
  line: "#1a1a1a", soft: "#595959", rule: "#d4d4d4", paper: "#ffffff",
  start: "#009e73", turn: "#0072b2", rest: "#e69f00", paleRest: "#f4d48c", spike: "#d55e00", now: "#cc79a7",
});

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const DISTINCT = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#808080"];

/** Plasma, by van der Walt and Smith, without the yellow that is lost on white. */
const RAMP = ["#0d0887", "#41049d", "#6a00a8", "#8f0da4", "#b12a90", "#cc4778", "#e16462", "#f2844b", "#fca636"];

/**
 * @typedef {object} Colouring
 * @property {string} name
 * @property {string[]} palette
 * @property {(track: Track, point: number) => number} of Returns the place in the palette for the step to a point.
 * @property {() => HTMLElement[]} legend
 */

/**
 * Returns the colourings that apply to a film, with the most telling first.
 * @param {Film} film
 * @returns {Colouring[]}
 */
function colouringsOf(film) {
  /** @type {Colouring} */
  const byTrack = {
    name: "track",
    palette: DISTINCT,
    of: (track) => track.index % DISTINCT.length,
    legend: () => [make("span", `The tracks take ${DISTINCT.length} colours in turn.`)],
  };
  return [...(film.groups > 0 ? [byGroup(film)] : []), bySpeed(film), byTrack];
}

/**
 * @param {Film} film
 * @returns {Colouring}
 */
function byGroup(film) {
  const entry = (/** @type {number} */ k) => make("span", swatch(DISTINCT[k % DISTINCT.length]), `group ${k + 1}${k === 0 ? ", the slowest" : ""}`);
  return {
    name: "group",
    palette: DISTINCT,
    of: (track) => (track.group - 1) % DISTINCT.length,
    legend: () => Array.from({ length: film.groups }, (_, k) => entry(k)),
  };
}

/**
 * @param {Film} film
 * @returns {Colouring}
 */
function bySpeed(film) {
  // The scale ends at this quantile of the steps that move, so that a few wrong points cannot take it over.
  const quantile = 0.95;
  const moving = film.speeds.filter((speed) => speed > 0).sort();
  const top = moving[Math.floor(quantile * moving.length)] ?? 1;
  const ramp = swatch(`linear-gradient(to right, ${RAMP.join()})`);
  ramp.className = "ramp";
  return {
    name: "speed",
    palette: RAMP,
    of: (_, point) => Math.min(RAMP.length - 1, Math.floor(RAMP.length * film.speeds[point] / top)),
    legend: () => [make("span", "speed 0", ramp, `${withUnit(rounded(top), film.units.speed)} or more`)],
  };
}

/** @param {string} background */
function swatch(background) {
  const element = make("i");
  element.style.background = background;
  return element;
}
