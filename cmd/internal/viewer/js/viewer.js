// Holds the scene, and joins the controls to it.
"use strict";

/**
 * The map zooms in and out by no more than these factors from the view of all tracks. Positions
 * have seven digits, so there is nothing more to see further in.
 */
const ZOOM_LIMITS = Object.freeze({ low: 0.1, high: 1e6 });

class Viewer {
  /** @param {Film} film */
  constructor(film) {
    this.film = film;
    this.planes = planesOf(film);
    this.colourings = colouringsOf(film);
    this.canvas = byId("map", HTMLCanvasElement);
    this.map = new TrackMap(this.canvas);
    this.clock = new Clock(film, (time) => this.change({ time }));
    this.chart = new SpeedChart(byId("chart", HTMLCanvasElement), (time) => this.clock.goTo(time));
    /** The camera that shows all tracks in the present plane. */
    this.whole = Camera.showing(this.planes[0], boxWithin(this.canvas), film.tracks, false);
    /** @type {Scene} */
    this.scene = { film, camera: this.whole, colouring: this.colourings[0], time: film.span.high, trail: Infinity, chosen: null, outlined: true };
  }

  start() {
    const { film } = this;
    byId("count", HTMLElement).textContent = `${counted(film.outOf, "track")} in ${film.dim}D`;
    listNamed(film);
    offerSearch(film, (track) => this.goTo(track));
    this.offerChoices();
    this.offerMoves();
    this.showLegend();
    this.resize();
    this.showAll(this.planes[0]);
    this.followAddress();
    addEventListener("hashchange", () => this.followAddress());
    new ResizeObserver(() => this.resize()).observe(this.canvas);
  }

  /** @param {Partial<Scene>} changes */
  change(changes) {
    this.scene = { ...this.scene, ...changes };
    const { chosen, time } = this.scene;
    this.map.show(this.scene);
    this.clock.show(time);
    if (chosen) {
      this.chart.show(this.scene, chosen);
    }
  }

  offerChoices() {
    const { film } = this;
    offerNames("plane", this.planes, (plane) => {
      this.showAll(plane);
      this.showLegend();
    });
    byId("plane-label", HTMLElement).hidden = this.planes.length === 1;
    offerNames("colour", this.colourings, (colouring) => {
      this.change({ colouring });
      this.showLegend();
    });
    const outline = byId("outline", HTMLInputElement);
    outline.addEventListener("change", () => this.change({ outlined: outline.checked }));
    byId("outline-name", HTMLElement).textContent = outlineName(film);
    byId("outline-label", HTMLElement).hidden = film.sides.length === 0;
    const trail = byId("trail", HTMLSelectElement);
    trail.addEventListener("change", () => this.change({ trail: Number(trail.value) * this.clock.duration }));
  }

  offerMoves() {
    followGestures(this.canvas, {
      drag: (right, down) => this.change({ camera: this.scene.camera.dragged(right, down) }),
      zoom: (factor, x, y) => this.zoom(factor, x, y),
      click: (x, y) => this.choose(trackAt(this.scene, x, y)),
    });
    onClick("zoom-in", () => this.zoom(ZOOM_STEP));
    onClick("zoom-out", () => this.zoom(1 / ZOOM_STEP));
    onClick("fit", () => this.showAll(this.scene.camera.plane));
    onClick("go-to", () => this.scene.chosen && this.goTo(this.scene.chosen));
    onClick("release", () => this.choose(null));
  }

  showLegend() {
    byId("legend", HTMLElement).replaceChildren(...this.scene.colouring.legend(), ...outlineLegend(this.scene));
  }

  resize() {
    const box = boxWithin(this.canvas);
    this.whole = this.whole.within(box);
    this.change({ camera: this.scene.camera.within(box) });
  }

  /** @param {Plane} plane */
  showAll(plane) {
    this.whole = Camera.showing(plane, boxWithin(this.canvas), this.film.tracks, false);
    this.change({ camera: this.whole });
  }

  /**
   * @param {number} factor
   * @param {number} [x]
   * @param {number} [y]
   */
  zoom(factor, x, y) {
    const { camera } = this.scene;
    const after = factor * camera.scale.up / this.whole.scale.up;
    const isAllowed = factor > 1 ? after <= ZOOM_LIMITS.high : after >= ZOOM_LIMITS.low;
    if (isAllowed) {
      this.change({ camera: camera.zoomed(factor, x, y) });
    }
  }

  /**
   * Chooses a track, or none, and puts it in the address so that it can be passed on.
   * @param {Track | null} track
   */
  choose(track) {
    describeTrack(this.film, track);
    this.change({ chosen: track });
    history.replaceState(null, "", `#${track ? new URLSearchParams({ track: track.id }) : ""}`);
  }

  /** @param {Track} track */
  goTo(track) {
    const { plane, box } = this.scene.camera;
    this.choose(track);
    this.change({ camera: Camera.showing(plane, box, [track], true) });
    const { first, last } = shownPoints(this.scene, track);
    if (last <= first) {
      this.clock.goTo(this.film.times[track.end - 1]);
    }
  }

  /** Goes to the track and the time in the address, as mention.go writes them. */
  followAddress() {
    const address = location.hash;
    const asked = new URLSearchParams(address.slice(1));
    const id = asked.get("track");
    const time = Number.parseFloat(asked.get("time") ?? "");
    const track = this.film.tracks.find((t) => t.id === id);
    if (track) {
      this.goTo(track);
    } else if (id !== null) {
      this.choose(null);
      sayMissing(this.film, id);
    }
    if (Number.isFinite(time)) {
      this.clock.goTo(time);
      history.replaceState(null, "", address);
    }
  }
}

/**
 * Fills a menu with the names of some things.
 * @template {{name: string}} T
 * @param {string} id
 * @param {T[]} things
 * @param {(thing: T) => void} onChoose
 */
function offerNames(id, things, onChoose) {
  const menu = byId(id, HTMLSelectElement);
  menu.replaceChildren(...things.map((thing) => make("option", thing.name)));
  menu.addEventListener("change", () => onChoose(things[menu.selectedIndex]));
}

// By then every script has been read, whatever their order.
addEventListener("DOMContentLoaded", () => new Viewer(readFilm()).start());
