// Spells numbers for people.
"use strict";
/* exported grouped, counted, rounded, toStep, withUnit, titled, spellTime */

/** @param {number} n */
function grouped(n) {
  return n.toLocaleString("en");
}

/**
 * @param {number} n
 * @param {string} noun
 */
function counted(n, noun) {
  return `${grouped(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/**
 * Spells a number to three digits, as the report does.
 * @param {number} x
 */
function rounded(x) {
  return String(Number(x.toPrecision(3)));
}

/**
 * Spells a number with the digits that tell it from one a step away.
 * @param {number} x
 * @param {number} step
 */
function toStep(x, step) {
  // A float holds this many digits, and any more would show its rounding.
  const mostDigits = 15;
  const power = 10 ** Math.floor(Math.log10(step));
  return String(Number((Math.round(x / power) * power).toPrecision(mostDigits)));
}

/**
 * @param {string} number
 * @param {string} unit It is empty if it has no name.
 */
function withUnit(number, unit) {
  return unit ? `${number} ${unit}` : number;
}

/**
 * @param {string} quantity
 * @param {string} unit It is empty if it has no name.
 */
function titled(quantity, unit) {
  return unit ? `${quantity} (${unit})` : quantity;
}

/**
 * Spells a time of the film to a tenth of a frame.
 * @param {Film} film
 * @param {number} time
 */
function spellTime(film, time) {
  const number = toStep(time, film.frameInterval / 10);
  return film.units.time === "frame" ? `frame ${number}` : withUnit(number, film.units.time);
}
