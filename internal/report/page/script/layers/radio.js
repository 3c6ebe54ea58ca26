// The radio: under the traffic, the share of beacons delivered from each square; over it, the units and how far they reach.
import { theme } from "../dom.js";
import { formatLength } from "../format.js";
import { distance, lastAtMost, overlap } from "../geometry.js";
import { boxAt } from "../labels.js";
import { outerArcs } from "../radio/edge.js";
import { formatDelivery, squareAt, unitFacts, unitIsDead } from "../radio/units.js";
import { ringAround, spritePainter } from "../spots.js";
import { switched } from "../switch.js";
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Arc } from "../radio/edge.js" */
/** @import { Radio, Square, Unit } from "../radio/units.js" */
/** @import { View } from "../view.js" */

/** Returns its left, top, width and height in whole pixels, so that neighbours leave no seam. @param {Square} square @param {View} view */
function squareOnScreen({ west, south, east, north }, view, share = 1) {
  const inset = ((1 - share) * (east - west)) / 2;
  const from = view.toScreen({ x: west + inset, y: north - inset }), to = view.toScreen({ x: east - inset, y: south + inset });
  const left = Math.round(from.x), top = Math.round(from.y);
  return /** @type {const} */ ([left, top, Math.max(Math.round(to.x) - left, 1), Math.max(Math.round(to.y) - top, 1)]);
}

/** In a crowd, the working ones are only dots under the traffic. @param {Radio} radio @param {View} view */
function unitsInSight(radio, view) {
  const { west, south, east, north } = view.box, units = radio.units.filter(({ x, y }) => x >= west && x <= east && y >= south && y <= north);
  const room = Math.sqrt((view.width * view.height) / units.length);
  return { units, size: room > 60 ? 14 : room > 30 ? 10 : 6, crowded: room <= 30 };
}

/** @param {Page} page @returns {Layer} */
export function coverageLayer({ radio, map }) {
  if (!radio) return {};
  const colours = ["heard", "patchy", "unheard"];
  /** @param {Square} square */
  const levelOf = ({ sent, delivered }) => (delivered / sent >= radio.good ? 0 : delivered / sent >= radio.poor ? 1 : 2);
  // From afar several share a pixel, and the worst should show.
  const byLevel = colours.map((_, level) => radio.squares.filter((square) => levelOf(square) === level));
  return switched("show-radio", map, {
    ground(context, view) {
      const box = view.box;
      context.save();
      // Roads and a plan's bands show through. Close up, one square is the whole map.
      Object.assign(context, { globalCompositeOperation: "multiply", globalAlpha: view.close ? 0.5 : 1 });
      byLevel.forEach((squares, level) => {
        context.fillStyle = theme(colours[level]);
        for (const square of squares) if (overlap(square, box)) context.fillRect(...squareOnScreen(square, view, square.sent < radio.few ? 0.5 : 1));
      });
      context.restore();
    },
    live(context, view, time) {
      const { units, crowded } = unitsInSight(radio, view);
      if (!crowded) return;
      context.fillStyle = theme("unit");
      for (const unit of units) {
        const { x, y } = view.toScreen(unit);
        if (!unitIsDead(unit, time)) context.fillRect(Math.round(x) - 1, Math.round(y) - 1, 2, 2);
      }
    },
    roadFacts(_, at) {
      const square = squareAt(radio, at);
      return square ? [["Beacons delivered", formatDelivery(square)]] : [];
    },
  });
}

/** A square is drawn over the roads, but chosen only where nothing else is. @param {Page} page @returns {Layer} */
export function squareLayer({ radio, map }) {
  if (!radio) return {};
  return switched("show-radio", map, {
    pick(at, view) {
      const square = squareAt(radio, view.toPlane(at));
      return square && {
        kind: "Radio coverage, over the whole run",
        title: `A square of ${formatLength(radio.side)}`,
        facts: () => [["Beacons delivered", formatDelivery(square)]],
        outline(context, view) {
          Object.assign(context, { strokeStyle: theme("selected"), lineWidth: 2.5 });
          context.strokeRect(...squareOnScreen(square, view));
        },
      };
    },
  });
}

/** @param {CanvasRenderingContext2D} context @param {View} view @param {Arc[]} arcs @param {number} radius */
function drawRange(context, view, arcs, radius) {
  const box = view.box;
  context.save();
  Object.assign(context, { strokeStyle: theme("unit"), lineWidth: 1, globalAlpha: 0.7 });
  for (const { centre, from, to } of arcs) {
    if (!overlap(boxAt(centre.x, centre.y, radius), box)) continue;
    const { x, y } = view.toScreen(centre);
    context.beginPath();
    context.arc(x, y, radius * view.scale, -from, -to, true);
    context.stroke();
  }
  context.restore();
}

/** @param {Unit} unit @param {Radio} radio @param {string} hazard @returns {Choice} */
const describeUnit = (unit, radio, hazard) => ({
  kind: "Roadside unit",
  title: unit.name,
  facts: (time) => [...unitFacts(unit, time, hazard), ["Range", formatLength(radio.range)]],
  highlight(context, view, time) {
    context.setLineDash(unitIsDead(unit, time) ? [2, 7] : []);
    ringAround(unit, radio.range * view.scale)(context, view, time);
    context.setLineDash([]);
  },
  outline: ringAround(unit, 10),
});

const liveUnitShape = "M6 1l5 5-5 5-5-5z", deadUnitShape = "M6 0l6 6-6 6-6-6zM6 2.6L2.6 6 6 9.4 9.4 6z";

/** @param {Page} page @returns {Layer} */
export function unitLayer({ radio, map, player, data }) {
  if (!radio) return {};
  const eastward = radio.units.toSorted((a, b) => a.x - b.x);
  const changes = [-1, ...radio.units.flatMap((unit) => unit.down.flatMap(({ from, until }) => [from, until]))].sort((a, b) => a - b);
  /** @type {Arc[]} */
  let arcs = [];
  let shown = -1;

  return switched("show-radio", map, {
    shows: {
      units(index) {
        const unit = radio.units[index];
        map.show(boxAt(unit.x, unit.y, radio.range));
        map.choose(describeUnit(unit, radio, data.fire?.kind));
        if (unit.down.length) player.seek(unit.down[0].from);
      },
    },
    live(context, view, time) {
      const change = lastAtMost(changes, time), { units, size, crowded } = unitsInSight(radio, view);
      if (change !== shown) [shown, arcs] = [change, outerArcs(eastward.filter((unit) => !unitIsDead(unit, time)), radio.range)];
      // Circles of a few pixels would only blur the marks.
      if (radio.range * view.scale > 4) drawRange(context, view, arcs, radio.range);
      const drawLive = spritePainter(context, liveUnitShape, "unit", size), drawDead = spritePainter(context, deadUnitShape, "alarm", size + 2);
      for (const unit of units) {
        if (unitIsDead(unit, time)) drawDead(view.toScreen(unit));
        else if (!crowded) drawLive(view.toScreen(unit));
      }
    },
    pick(at, view) {
      const { units, size } = unitsInSight(radio, view), unit = units.find((unit) => distance(view.toScreen(unit), at) < size / 2 + 1);
      return unit && describeUnit(unit, radio, data.fire?.kind);
    },
  });
}
