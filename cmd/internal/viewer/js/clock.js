// Runs the time slider and its button.
"use strict";
/* exported Clock */

/** Playing takes this many milliseconds for the whole film, which is slow enough to follow one mover. */
const PLAY_TIME = 20_000;

/** The slider has a stop for each frame, up to this many. That is more than a screen has pixels. */
const MOST_STOPS = 100_000;

class Clock {
  /**
   * @param {Film} film
   * @param {(time: number) => void} onChange
   */
  constructor(film, onChange) {
    this.film = film;
    this.onChange = onChange;
    this.duration = film.span.high - film.span.low;
    this.stops = Math.max(1, Math.min(MOST_STOPS, Math.round(this.duration / film.frameInterval)));
    /** The request for the next frame, which is 0 unless the film is playing. */
    this.request = 0;
    this.button = byId("play", HTMLButtonElement);
    this.slider = byId("time", HTMLInputElement);
    this.slider.max = String(this.stops);
    this.slider.addEventListener("input", () => this.goTo(this.timeAt(this.slider.valueAsNumber)));
    this.button.addEventListener("click", () => (this.request ? this.pause() : this.play()));
  }

  /** @param {number} stop */
  timeAt(stop) {
    // Without this, rounding could put a stop just before its frame.
    const slack = this.film.frameInterval / 1000;
    return Math.min(this.film.span.high, this.film.span.low + this.duration * stop / this.stops + slack);
  }

  /** @param {number} time */
  show(time) {
    const spelt = spellTime(this.film, time);
    this.slider.valueAsNumber = Math.round(this.stops * (time - this.film.span.low) / this.duration);
    this.slider.setAttribute("aria-valuetext", spelt);
    byId("now", HTMLOutputElement).value = this.film.units.time ? spelt : `time ${spelt}`;
  }

  /** @param {number} time */
  goTo(time) {
    this.pause();
    this.onChange(Math.max(this.film.span.low, Math.min(time, this.film.span.high)));
  }

  play() {
    const firstStop = this.slider.valueAsNumber % this.stops;
    const began = performance.now();
    const advance = () => {
      const stop = firstStop + Math.floor(this.stops * (performance.now() - began) / PLAY_TIME);
      this.request = requestAnimationFrame(advance);
      this.onChange(this.timeAt(stop));
      if (stop >= this.stops) {
        this.pause();
      }
    };
    this.button.textContent = "Pause";
    advance();
  }

  pause() {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.button.textContent = "Play";
  }
}
