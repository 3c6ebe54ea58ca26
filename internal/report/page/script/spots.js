// A small mark for each thing that happened to a vehicle, from that moment on.
import { theme } from "./dom.js";
import { distance } from "./geometry.js";
/** @import { Point } from "./geometry.js" */
/** @import { Choice, Layer, Painter } from "./map.js" */
/** @import { View } from "./view.js" */

/** @typedef {{x: number, y: number, time: number}} Spot */

const spriteSize = 16;

/** Copying a picture pixel for pixel is much quicker than drawing its shape. @param {string} shape @param {string} colour @param {number} pixels */
function spotSprite(shape, colour, pixels) {
  const canvas = Object.assign(document.createElement("canvas"), { width: pixels, height: pixels });
  const context = canvas.getContext("2d"), path = new Path2D(shape), scale = pixels / spriteSize;
  if (!context) return canvas;
  context.setTransform(scale, 0, 0, scale, 2 * scale, 2 * scale);
  Object.assign(context, { strokeStyle: "#fff", fillStyle: theme(colour), lineWidth: 2, lineJoin: "round" });
  context.stroke(path);
  context.fill(path);
  return canvas;
}

/** @type {Map<string, HTMLCanvasElement>} */
const sprites = new Map();

/**
 * Returns a function that draws a small picture at a point of the screen.
 * @param {CanvasRenderingContext2D} context @param {string} shape a path in a box of 12 by 12, as in the legend
 * @param {string} colour a variable of the style sheet @param {number} size
 */
export function spritePainter(context, shape, colour, size) {
  const pixels = Math.round(size * context.getTransform().a), key = pixels + colour + shape;
  const sprite = sprites.get(key) ?? spotSprite(shape, colour, pixels);
  sprites.set(key, sprite);
  return (/** @type {Point} */ at) => context.drawImage(sprite, Math.round(at.x - size / 2), Math.round(at.y - size / 2), size, size);
}

/**
 * Returns those in sight at a time, but only the first in each small square: more would be a blot, and slow to draw.
 * @template {Spot} T
 * @param {T[]} spots @param {View} view @param {number} time
 */
function spotsInSight(spots, view, time) {
  const square = 6, taken = new Set(), shown = [];
  for (const spot of spots) {
    if (spot.time > time) break;
    const at = view.toScreen(spot);
    if (at.x < -spriteSize || at.y < -spriteSize || at.x > view.width + spriteSize || at.y > view.height + spriteSize) continue;
    // The squares are fixed to the ground, so that marks do not flicker as the map is moved.
    const key = Math.floor((spot.x * view.scale) / square) * 1e7 + Math.floor((spot.y * view.scale) / square);
    if (taken.size < taken.add(key).size) shown.push({ spot, at });
  }
  return shown;
}

/** @param {Point} point @param {number} radius in pixels @returns {Painter} */
export const ringAround = (point, radius) => (context, view) => {
  const { x, y } = view.toScreen(point);
  Object.assign(context, { strokeStyle: theme("selected"), lineWidth: 2.5 });
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.stroke();
};

/**
 * @template {Spot} T
 * @param {T[]} spots in order of time
 * @param {string} colour a variable of the style sheet
 * @param {(spot: T) => string} shapeOf a path in a box of 12 by 12, as in the legend
 * @param {(spot: T) => Choice} describe
 * @returns {Layer}
 */
export function spotLayer(spots, colour, shapeOf, describe) {
  return {
    live(context, view, time) {
      // From afar, many marks at full size would hide what is under them.
      const size = spots.length > 100 && view.scale < 0.1 ? 10 : spriteSize;
      /** @type {Record<string, (at: Point) => void>} by shape */
      const painters = {};
      for (const { spot, at } of spotsInSight(spots, view, time)) (painters[shapeOf(spot)] ??= spritePainter(context, shapeOf(spot), colour, size))(at);
    },
    pick(point, view, time) {
      let nearest, least = spriteSize / 2;
      for (const { spot, at } of spotsInSight(spots, view, time)) {
        if (distance(at, point) < least) [nearest, least] = [spot, distance(at, point)];
      }
      return nearest && { ...describe(nearest), outline: ringAround(nearest, 11) };
    },
  };
}
