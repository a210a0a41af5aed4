// Keeps the map on the screen. The tracks are painted out of sight, a batch in each frame. Meanwhile the
// last finished picture is moved and scaled to follow the camera, so dragging is smooth however many there are.
"use strict";
/* exported TrackMap */

/** @typedef {{canvas: HTMLCanvasElement, scene: Scene}} Picture */

class TrackMap {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.spare = make("canvas");
    /** @type {Picture | null} */
    this.finished = null;
    /** @type {Picture & {painting: Painting} | null} */
    this.begun = null;
    /** @type {Scene | null} */
    this.wanted = null;
  }

  /**
   * Asks for a scene to be shown. The canvas is marked as busy until all of it is.
   * @param {Scene} scene
   */
  show(scene) {
    if (!this.wanted) {
      requestAnimationFrame(() => this.frame());
    }
    this.wanted = scene;
    this.canvas.setAttribute("aria-busy", "true");
  }

  frame() {
    const scene = this.wanted;
    if (!scene) {
      return;
    }
    this.paintBatch(scene);
    this.present(scene);
    if (this.finished?.scene === scene) {
      this.wanted = null;
      this.canvas.setAttribute("aria-busy", "false");
    } else {
      requestAnimationFrame(() => this.frame());
    }
  }

  /**
   * Goes on with the picture that was begun, even if the scene has changed since. Otherwise none would be finished while the film plays.
   * @param {Scene} scene
   */
  paintBatch(scene) {
    this.begun ??= { canvas: this.spare, scene, painting: paintScene(penFor(this.spare, this.canvas.clientWidth, this.canvas.clientHeight), scene) };
    if (this.begun.painting.next().done) {
      this.spare = this.finished?.canvas ?? make("canvas");
      this.finished = this.begun;
      this.begun = null;
    }
  }

  /** @param {Scene} scene */
  present(scene) {
    const { camera } = scene;
    const pen = penFor(this.canvas, this.canvas.clientWidth, this.canvas.clientHeight);
    drawAxes(pen, camera);
    clipTo(pen, camera.box);
    // This lets the first picture be seen as it grows.
    const picture = this.finished ?? this.begun;
    if (picture?.scene.camera.plane === camera.plane) {
      drawPicture(pen, picture, camera);
    }
    // A browser puts off painting a canvas until it is used. One unseen pixel makes it paint each batch in its own frame.
    if (this.begun) {
      pen.drawImage(this.begun.canvas, 0, 0, 1, 1, camera.box.left, camera.box.top, 1, 1);
    }
    if (scene.outlined) {
      drawOutlines(pen, scene);
    }
    drawMover(pen, scene);
  }
}

/**
 * Draws a picture where a camera sees it, which need not be the one that it was painted with.
 * @param {Pen} pen
 * @param {Picture} picture
 * @param {Camera} camera
 */
function drawPicture(pen, { canvas, scene }, camera) {
  const then = scene.camera;
  const left = camera.x(then.acrossAt(0));
  const top = camera.y(then.upAt(0));
  const right = camera.x(then.acrossAt(canvas.width / devicePixelRatio));
  const bottom = camera.y(then.upAt(canvas.height / devicePixelRatio));
  pen.drawImage(canvas, left, top, right - left, bottom - top);
}

/**
 * Marks where the chosen mover is at the scene's time.
 * @param {Pen} pen
 * @param {Scene} scene
 */
function drawMover(pen, { film, camera, chosen, time }) {
  const point = chosen && pointInSight(film, chosen, time);
  if (point !== null) {
    const strokes = new Strokes(pen, camera.box, [Ink.now], { width: 6 });
    strokes.mark(Shape.ring(3), camera.xOf(point), camera.yOf(point));
    strokes.draw();
  }
}
