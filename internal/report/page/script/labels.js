// Text on the map, placed so that none overlaps.
import { theme } from "./dom.js";
import { overlap } from "./geometry.js";
/** @import { Box, Point } from "./geometry.js" */

/** Keeps track of the parts of the screen that are taken. */
export class Space {
  /** @type {Box[]} */
  #taken;

  /** At first only the clock, the buttons and the scale bar are there. @param {import("./view.js").View} view */
  constructor({ width, height }) {
    this.#taken = [boxAt(0, 0, 290, 46), boxAt(width, 0, 50, 126), boxAt(0, height, 134, 46)];
  }

  /** Takes all the boxes if all are free, and reports whether they were. @param {Box[]} boxes */
  claim(...boxes) {
    const free = !boxes.some((box) => this.#taken.some((other) => overlap(box, other)));
    if (free) this.#taken.push(...boxes);
    return free;
  }
}

/** @param {number} x @param {number} y @param {number} across @param {number} up half its size @returns {Box} */
export const boxAt = (x, y, across, up = across) => ({ west: x - across, east: x + across, south: y - up, north: y + up });

/** @param {string} name */
export const shorten = (name) => (name.length > 36 ? name.slice(0, 35) + "…" : name);

/**
 * Finds room for a name beside a symbol, if there is any.
 * @param {CanvasRenderingContext2D} context @param {string} title @param {Point} at @param {number} radius of the symbol
 * @param {import("./view.js").View} view @param {Space} space
 */
export function placeName(context, title, { x, y }, radius, view, space) {
  const name = shorten(title), across = context.measureText(name).width / 2, beside = across + radius + 5, above = radius + 10.5;
  const spots = [[beside, 0], [-beside, 0], [0, -above], [0, above]].map(([right, down]) => ({ name, x: x + right, y: y + down }));
  return spots.find((spot) => spot.x > across && spot.x + across < view.width && space.claim(boxAt(spot.x, spot.y, across + 2, 8)));
}

/**
 * Centres text on a point, with a rim that parts it from what is beneath.
 * @param {CanvasRenderingContext2D} context @param {string} text @param {number} x @param {number} y @param {string} colour
 */
export function drawLabel(context, text, x, y, colour) {
  Object.assign(context, { textAlign: "center", textBaseline: "middle", strokeStyle: theme("land"), lineWidth: 3.5, fillStyle: colour });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}
