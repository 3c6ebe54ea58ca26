// The map's canvas: it draws the layers, and knows nothing of what they show.
import { View } from "./view.js";
import { contextOf, element, theme } from "./dom.js";
import { showCard } from "./card.js";
import { Space } from "./labels.js";
import { showScale } from "./scalebar.js";
/** @import { Box, Point } from "./geometry.js" */
/** @import { Link } from "./network.js" */

/** @typedef {(context: CanvasRenderingContext2D, view: View, time: number) => void} Painter it draws in CSS pixels */

/**
 * @typedef {object} Choice something that the reader selected
 * @property {string} kind
 * @property {string} title
 * @property {(time: number) => string[][]} facts labels and values
 * @property {Painter} [highlight] drawn on the ground, under the traffic
 * @property {Painter} [outline] drawn over everything
 */

/**
 * @typedef {object} Layer
 * @property {(context: CanvasRenderingContext2D, view: View, space: Space) => void} [reserve] places its labels for each frame, before lower layers do
 * @property {(context: CanvasRenderingContext2D, view: View, space: Space) => void} [ground] draws what does not change with time
 * @property {Painter} [live]
 * @property {(at: Point, view: View, time: number) => Choice | undefined} [pick] what is at a point of the screen
 * @property {(link: Link, at: Point, time: number) => string[][]} [roadFacts] what it adds to the card of a road, chosen at a point of the plane
 * @property {Record<string, (index: number) => void>} [shows] for the buttons with that data-show
 */

export class MapCanvas {
  view = new View();
  time = 0;
  /** @type {Layer[]} from the bottom up */
  layers = [];
  /** @type {Choice | undefined} */
  choice;

  #ground = document.createElement("canvas");
  /** The view for which the ground was drawn, and how many milliseconds that took. */
  #groundView = new View();
  #groundCost = 0;
  #groundStale = true;
  #settling = 0;
  #frame = 0;
  #ratio = 1;
  #whole = true;
  #printing = false;

  /** @param {Box} bounds @param {string} id */
  constructor(bounds, id = "map") {
    this.canvas = element(id, HTMLCanvasElement);
    this.bounds = bounds;
  }

  start() {
    const follow = () => this.#resize(this.canvas.clientWidth, this.canvas.clientHeight, Math.min(devicePixelRatio, 2));
    follow();
    new ResizeObserver(() => matchMedia("print").matches || follow()).observe(this.canvas);
    // The page is not yet laid out for paper when this is called, so this repeats the size in print.css.
    addEventListener("beforeprint", () => {
      this.#printing = true;
      this.#resize(680, 530, 3);
    });
    addEventListener("afterprint", () => {
      this.#printing = false;
      follow();
    });
  }

  /** @param {number} width @param {number} height @param {number} ratio */
  #resize(width, height, ratio) {
    if (!width || !height) return;
    Object.assign(this.view, { width, height });
    this.#ratio = ratio;
    for (const canvas of [this.canvas, this.#ground]) Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
    if (this.#whole) this.showAll();
    this.#groundStale = true;
    this.draw();
  }

  showAll() {
    this.show(this.bounds);
    this.#whole = true;
  }

  /** @param {Box} box */
  show(box, largestScale = 4) {
    this.view.fit(box, largestScale);
    this.#whole = false;
    this.redrawGround();
  }

  /** @param {number} right @param {number} down in pixels */
  pan(right, down) {
    this.view.x += right / this.view.scale;
    this.view.y -= down / this.view.scale;
    this.#moved();
  }

  /** @param {number} factor @param {Point} about the point of the screen that stays put */
  zoom(factor, about = { x: this.view.width / 2, y: this.view.height / 2 }) {
    const view = this.view, largest = 24, fixed = view.toPlane(about);
    const extent = Math.max(this.bounds.east - this.bounds.west, this.bounds.north - this.bounds.south, 2000);
    view.scale = Math.min(Math.max(view.scale * factor, 40 / extent), largest);
    const slipped = view.toScreen(fixed);
    this.pan(slipped.x - about.x, slipped.y - about.y);
  }

  /** A ground that is slow to draw is stretched as a picture until the view comes to rest. */
  #moved() {
    const affordable = 20, rest = 150;
    const refresh = () => this.redrawGround();
    this.#whole = false;
    clearTimeout(this.#settling);
    if (this.#groundCost < affordable) return refresh();
    this.#settling = setTimeout(refresh, rest);
    this.redraw();
  }

  /** @param {Point} at */
  pick(at) {
    let choice;
    for (const layer of this.layers.toReversed()) choice ??= layer.pick?.(at, this.view, this.time);
    this.choose(choice);
  }

  /** @param {Choice | undefined} choice */
  choose(choice) {
    this.choice = choice;
    this.redraw();
  }

  redrawGround() {
    this.#groundStale = true;
    this.redraw();
  }

  /** Draws before the next frame is shown. */
  redraw() {
    this.#frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const { view, time } = this, context = this.#blank(this.canvas);
    // Drawn directly, the roads print as sharp lines and not as a picture.
    if (this.#printing) this.#drawGround(context);
    else this.#copyGround(context);
    this.#reserve(context);
    this.choice?.highlight?.(context, view, time);
    for (const layer of this.layers) layer.live?.(context, view, time);
    this.choice?.outline?.(context, view, time);
    this.annotate();
  }

  /** Brings what lies over the canvas up to date. */
  annotate() {
    showCard(this.choice, this.time);
    showScale(this.view);
  }

  /** @param {CanvasRenderingContext2D} context */
  #reserve(context) {
    const space = new Space(this.view);
    for (const layer of this.layers.toReversed()) layer.reserve?.(context, this.view, space);
    return space;
  }

  /** @param {CanvasRenderingContext2D} context */
  #drawGround(context) {
    const space = this.#reserve(context);
    for (const layer of this.layers) layer.ground?.(context, this.view, space);
  }

  /** @param {CanvasRenderingContext2D} context */
  #copyGround(context) {
    const view = this.view, began = performance.now(), stale = this.#groundStale;
    if (stale) {
      this.#drawGround(this.#blank(this.#ground));
      Object.assign(this.#groundView, view);
      this.#groundStale = false;
    }
    const corner = view.toScreen(this.#groundView.toPlane({ x: 0, y: 0 })), stretch = view.scale / this.#groundView.scale / this.#ratio;
    context.drawImage(this.#ground, corner.x, corner.y, this.#ground.width * stretch, this.#ground.height * stretch);
    if (stale) this.#groundCost = performance.now() - began; // only now has the browser really drawn it
  }

  /** @param {HTMLCanvasElement} canvas */
  #blank(canvas) {
    const context = contextOf(canvas);
    context.setTransform(this.#ratio, 0, 0, this.#ratio, 0, 0);
    context.lineCap = context.lineJoin = "round";
    context.fillStyle = theme("land");
    context.fillRect(0, 0, canvas.width, canvas.height);
    return context;
  }
}
