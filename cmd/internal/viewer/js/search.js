// Finds tracks by their ids.
"use strict";
/* exported offerSearch, sayMissing */

/** More matches than this would push the chosen track out of sight. */
const MOST_MATCHES = 12;

/**
 * Lists the matches while an id is typed. Enter takes the first.
 * @param {Film} film
 * @param {(track: Track) => void} onChoose
 */
function offerSearch(film, onChoose) {
  const query = byId("query", HTMLInputElement);
  const list = byId("matches", HTMLElement);
  const buttonFor = (/** @type {Track} */ track) => {
    const button = make("button", track.id);
    button.addEventListener("click", () => onChoose(track));
    return button;
  };
  query.addEventListener("input", () => {
    const matches = matching(film, query.value);
    list.replaceChildren(...matches.slice(0, MOST_MATCHES).map(buttonFor));
    if (matches.length > MOST_MATCHES) {
      list.append(` and ${grouped(matches.length - MOST_MATCHES)} more`);
    } else if (matches.length === 0 && query.value.trim()) {
      sayMissing(film, query.value);
    }
  });
  byId("search", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    const [best] = matching(film, query.value);
    if (best) {
      onChoose(best);
    }
  });
}

/**
 * Returns the tracks whose ids hold some text, in either case. One with just that id comes first.
 * @param {Film} film
 * @param {string} typed
 */
function matching(film, typed) {
  const text = typed.trim();
  const lower = text.toLowerCase();
  if (!text) {
    return [];
  }
  const matches = film.tracks.filter((track) => track.id.toLowerCase().includes(lower));
  return matches.sort((a, b) => Number(b.id === text) - Number(a.id === text));
}

/**
 * @param {Film} film
 * @param {string} id
 */
function sayMissing(film, id) {
  const why = film.tracks.length < film.outOf ? "It may have been left out in thinning." : "Tracks that a filter left out are not here.";
  byId("matches", HTMLElement).replaceChildren(make("p", `No track on this page is called “${id}”. ${why}`));
}
