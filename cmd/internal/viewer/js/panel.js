// Says in words what is known of the chosen track, and lists those that warnings name.
"use strict";
/* exported describeTrack, listNamed */

/**
 * @param {Film} film
 * @param {Track | null} track
 */
function describeTrack(film, track) {
  byId("chosen", HTMLElement).hidden = !track;
  byId("hint", HTMLElement).hidden = Boolean(track);
  if (!track) {
    return;
  }
  byId("chosen-id", HTMLElement).textContent = track.id;
  byId("facts", HTMLElement).replaceChildren(...factsOf(film, track).flatMap(([name, value]) => [make("dt", name), make("dd", value)]));
  byId("remarks", HTMLElement).textContent = remarksOn(film, track).join(" ");
  byId("key-turn", HTMLElement).hidden = !film.hasRuns;
  byId("key-rest", HTMLElement).hidden = !film.hasRuns;
  byId("key-gap", HTMLElement).hidden = markedPoints(film, track, Mark.begins).length === 0;
  byId("key-spike", HTMLElement).hidden = track.recorded.spikes === 0;
  byId("key-spike", HTMLElement).textContent = spikeName(film);
}

/** @param {Film} film */
function spikeName(film) {
  return film.spikesDropped ? "dropped point" : "suspected spike";
}

/**
 * @param {Film} film
 * @param {Track} track
 */
function factsOf(film, track) {
  const { points, spikes, turns, rests } = track.recorded;
  const facts = [
    ["seen", `from ${spellTime(film, film.times[track.first])} to ${spellTime(film, film.times[track.end - 1])}`],
    ["points", grouped(points)],
    ["mean speed", withUnit(rounded(meanSpeed(film, track)), film.units.speed)],
  ];
  if (film.hasRuns) {
    facts.push(["turns", grouped(turns)], ["rests", grouped(rests)]);
  }
  if (spikes > 0 || film.spikesDropped) {
    facts.push([`${spikeName(film)}s`, grouped(spikes)]);
  }
  if (track.group > 0) {
    facts.push(["group", `${track.group} of ${film.groups}`]);
  }
  return facts;
}

/**
 * Returns the speed along a track's pieces. The gaps between them are left out.
 * @param {Film} film
 * @param {Track} track
 */
function meanSpeed(film, track) {
  let length = 0;
  let watched = 0;
  for (let point = track.first + 1; point < track.end; point++) {
    if (!(film.marks[point] & Mark.begins)) {
      const duration = film.times[point] - film.times[point - 1];
      length += film.speeds[point] * duration;
      watched += duration;
    }
  }
  return length / watched;
}

/**
 * @param {Film} film
 * @param {Track} track
 */
function remarksOn(film, track) {
  const remarks = [];
  const kept = track.end - track.first;
  const keptSpikes = track.spikesEnd - track.end;
  if (!film.hasRuns) {
    remarks.push("These tracks show no runs, so no turns or rests are marked.");
  }
  if (kept < track.recorded.points) {
    remarks.push(`It is thinned to ${counted(kept, "point")}, so each speed is a mean over several steps, and some marks may be missing.`);
  }
  if (keptSpikes < track.recorded.spikes) {
    remarks.push(`The page holds ${grouped(keptSpikes)} of its ${spikeName(film)}s.`);
  }
  return remarks;
}

/** @param {Film} film */
function listNamed(film) {
  byId("named", HTMLElement).hidden = film.links.length === 0;
  byId("links", HTMLElement).replaceChildren(...film.links.map(({ code, id, fragment }) => {
    const link = make("a", "track ", make("bdi", id));
    link.href = fragment;
    return make("li", link, " ", make("code", code));
  }));
}
