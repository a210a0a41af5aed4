// Finds and makes elements. Users' text only ever enters the page as text nodes.
"use strict";
/* exported byId, make, penFor, onClick */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} Kind
 * @returns {T}
 */
function byId(id, Kind) {
  const element = document.getElementById(id);
  if (!(element instanceof Kind)) {
    throw new Error(`the page has no ${Kind.name} called ${id}`);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(string | Node)[]} children
 */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * @param {string} id
 * @param {() => void} act
 */
function onClick(id, act) {
  byId(id, HTMLButtonElement).addEventListener("click", act);
}

/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * Clears a canvas, gives it a size in CSS pixels, and returns a pen that draws in those at the screen's sharpness.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 * @returns {Pen}
 */
function penFor(canvas, width, height) {
  canvas.width = Math.max(1, Math.round(width * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(height * devicePixelRatio));
  const pen = canvas.getContext("2d");
  if (!pen) {
    throw new Error("the browser cannot draw");
  }
  pen.scale(devicePixelRatio, devicePixelRatio);
  return pen;
}
