// A plan's routes, as pale bands under the traffic: a colour for each shelter, wider for more vehicles, with arrows.
import { theme } from "../dom.js";
import { formatCount } from "../format.js";
import { overlap } from "../geometry.js";
import { switched } from "../switch.js";
import { carriageway } from "./roads.js";
/** @import { Point } from "../geometry.js" */
/** @import { Page } from "../main.js" */
/** @import { Layer } from "../map.js" */
/** @import { Link } from "../network.js" */
/** @import { Plan } from "../plan/groups.js" */
/** @import { View } from "../view.js" */

/** @typedef {{link: Link, colour: string, pixels: number}} Band */

/**
 * Returns the widest first. Those of one link lie one within another, and the outermost is as wide as all their vehicles.
 * @param {Map<Link, Plan["loads"]>} byLink the smallest first @returns {Band[]}
 */
function routeBands(byLink) {
  const thinnest = 3, widest = 18, rim = 3;
  const busiest = [...byLink.values()].reduce((most, loads) => Math.max(most, loads.reduce((sum, load) => sum + load.vehicles, 0)), 1);
  return [...byLink].flatMap(([link, loads]) => {
    let vehicles = 0, pixels = 0;
    return loads.map((load) => {
      vehicles += load.vehicles;
      pixels = Math.min(Math.max(Math.round(thinnest + (widest - thinnest) * Math.sqrt(vehicles / busiest)), pixels + rim), widest + rim);
      return { link, colour: load.shelter.colour, pixels };
    }).reverse();
  }).sort((a, b) => b.pixels - a.pixels);
}

/**
 * Draws arrowheads along some links, the first links first, and no two close together.
 * @param {CanvasRenderingContext2D} context @param {View} view @param {{link: Link, pixels: number}[]} bands
 * @param {(link: Link) => number} offsetOf in metres to the right @param {string} colour
 */
export function drawArrows(context, view, bands, offsetOf, colour) {
  const apart = 28, taken = new Set(), box = view.box;
  /** @type {Point[][]} */
  const arrows = [];
  for (const { link, pixels } of bands) {
    const count = Math.ceil((link.line.length * view.scale) / (3 * apart)), reach = Math.max(0.36 * pixels, 3.5) / view.scale;
    for (let i = 0; i < count; i++) {
      // Off the middle, where the two directions of a road would meet.
      const { x, y, dx, dy } = link.line.pose((i + 0.3) / count, offsetOf(link));
      const column = Math.floor((x * view.scale) / apart), row = Math.floor((y * view.scale) / apart);
      if (x < box.west || x > box.east || y < box.south || y > box.north || taken.has(column * 1e7 + row)) continue;
      for (const right of [-1, 0, 1]) for (const up of [-1, 0, 1]) taken.add((column + right) * 1e7 + row + up);
      arrows.push([{ x: x - reach * (dx + dy), y: y - reach * (dy - dx) }, { x, y }, { x: x - reach * (dx - dy), y: y - reach * (dy + dx) }]);
    }
  }
  view.stroke(context, arrows, colour, 1.4);
}

/** @param {Page} page @returns {Layer} */
export function routeLayer({ plan, network, map }) {
  if (!plan) return {};
  /** @type {Map<Link, Plan["loads"]>} */
  const byLink = new Map();
  for (const load of plan.loads.toSorted((a, b) => a.vehicles - b.vehicles)) byLink.set(load.link, [...(byLink.get(load.link) ?? []), load]);
  const bands = routeBands(byLink);
  return switched("show-plan", map, {
    ground(context, view) {
      const box = view.box, seen = bands.filter((band) => overlap(band.link.box, box));
      for (const { link, colour, pixels } of seen) view.stroke(context, [view.close ? carriageway(network, link) : link.span], theme(colour), pixels);
      drawArrows(context, view, seen, (link) => (view.close ? network.middleOffset(link) : 0), theme("ink"));
    },
    roadFacts: (link) => (byLink.get(link) ?? []).toReversed().slice(0, 5).map((load) => ["Planned", `${formatCount(load.vehicles)} to ${load.shelter.name}`]),
  });
}
