// The canvas: panning, zooming, and finding the circle under the pointer.
import * as d3 from "d3";
import { drawTree } from "./draw.js";
import { canvasPen } from "./pens.js";
/** @import {Circle, Frame, State} from "./scene.js" */

/** A drawing that takes longer is slid about as an image, until the view has rested. */
const FRAME_MILLISECONDS = 12;
const REST_MILLISECONDS = 150;

export class View {
  /** @param {HTMLCanvasElement} canvas @param {State} state */
  constructor(canvas, state) {
    this.canvas = canvas;
    this.state = state;
    this.index = d3.quadtree(state.scene.circles, (c) => c.x, (c) => c.y);
    this.largest = state.scene.circles.reduce((r, circle) => Math.max(r, circle.r), 0);
    this.image = document.createElement("canvas");
    this.drawn = this.frame();
    this.slow = false;
    this.timer = 0;
    /** @type {d3.ZoomBehavior<HTMLCanvasElement, unknown>} */
    this.zoom = d3.zoom();
    this.zoom.filter((event) => !event.button && (event.type === "wheel" || !event.shiftKey)).clickDistance(4).on("zoom", () => this.moved());
    this.selection = d3.select(canvas).call(this.zoom);
    this.show(state.scene.circles);
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** @returns {Frame} */
  frame() {
    const { x, y, k } = d3.zoomTransform(this.canvas);
    return { x, y, k, width: Math.max(1, this.canvas.clientWidth), height: Math.max(1, this.canvas.clientHeight) };
  }

  moved() {
    clearTimeout(this.timer);
    if (!this.slow) return this.redraw();
    this.present();
    this.timer = setTimeout(() => this.redraw(), REST_MILLISECONDS);
  }

  redraw() {
    const started = performance.now();
    this.drawn = this.frame();
    drawTree(canvasPen(sizedContext(this.image, this.drawn, devicePixelRatio)), this.state, this.drawn);
    this.present();
    this.slow = performance.now() - started > FRAME_MILLISECONDS;
  }

  /** Copies the last drawing to where it now belongs. */
  present() {
    const { drawn } = this;
    const now = this.frame();
    const context = sizedContext(this.canvas, now, devicePixelRatio);
    const growth = now.k / drawn.k;
    context.drawImage(this.image, now.x - growth * drawn.x, now.y - growth * drawn.y, growth * drawn.width, growth * drawn.height);
    return context;
  }

  /** Fits some circles into the view. @param {Circle[]} circles */
  show(circles) {
    if (circles.length === 0) return;
    const { width, height } = this.frame();
    const least = (/** @type {(c: Circle) => number} */ of) => circles.reduce((value, c) => Math.min(value, of(c) - c.r), Infinity);
    const [left, top, right, bottom] = [least((c) => c.x), least((c) => c.y), -least((c) => -c.x), -least((c) => -c.y)];
    const fitting = (/** @type {number} */ w, /** @type {number} */ h) => Math.min(1.8, 0.92 * width / w, 0.92 * height / h);
    const k = fitting(right - left, bottom - top);
    this.zoom.scaleExtent([fitting(this.state.scene.width, this.state.scene.height) / 4, 12]);
    this.selection.call(this.zoom.transform, d3.zoomIdentity.translate(width / 2, height / 2).scale(k).translate(-(left + right) / 2, -(top + bottom) / 2));
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.selection.call(this.zoom.scaleBy, factor);
  }

  /** @param {number} dx @param {number} dy In pixels. */
  panBy(dx, dy) {
    const { k } = this.frame();
    this.selection.call(this.zoom.translateBy, dx / k, dy / k);
  }

  /** The circle at a pixel, or within some pixels of it. @param {number} px @param {number} py @param {number} slack */
  circleAt(px, py, slack) {
    const transform = d3.zoomTransform(this.canvas);
    const [x, y] = transform.invert([px, py]);
    const reach = this.largest * transform.k;
    return this.circlesIn([px - reach, py - reach], [px + reach, py + reach]).find((c) => Math.hypot(c.x - x, c.y - y) <= c.r)
      ?? this.index.find(x, y, slack / transform.k);
  }

  /** The circles whose centres lie in a box of pixels. @param {[number, number]} from @param {[number, number]} to */
  circlesIn(from, to) {
    const transform = d3.zoomTransform(this.canvas);
    const [[x0, y0], [x1, y1]] = [transform.invert(from), transform.invert(to)];
    return this.state.scene.circles.filter((c) => (c.x - x0) * (c.x - x1) <= 0 && (c.y - y0) * (c.y - y1) <= 0);
  }
}

/**
 * Clears a canvas, and returns its context in the frame's pixels.
 * @param {HTMLCanvasElement} canvas @param {Frame} frame @param {number} density
 */
export function sizedContext(canvas, { width, height }, density) {
  const size = { width: Math.round(width * density), height: Math.round(height * density) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}
