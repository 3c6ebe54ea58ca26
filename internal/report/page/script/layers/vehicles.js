// The vehicles, coloured by speed: bodies of true size close up, and dots a little further out.
import { theme } from "../dom.js";
import { formatDuration, formatLength, formatMoment, formatReady, formatSpeed } from "../format.js";
import { distance, distanceToLine, overlap } from "../geometry.js";
import { inflate } from "../packed.js";
import { Trips } from "../trips.js";
import { levelColours } from "./congestion.js";
import { highlightLinks } from "./roads.js";
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Motion } from "../trips.js" */
/** @import { View } from "../view.js" */

/** @typedef {{tick: number, paces: number[], outcomes: string[], trips: string}} TrafficData */

/** Further out than this, dots would only blur the colours of the roads. */
const dotScale = 0.3;

/** @param {CanvasRenderingContext2D} context @param {View} view @param {Motion} motion @param {string} colour */
function drawBody(context, view, motion, colour) {
  const front = view.toScreen(motion.front()), rear = view.toScreen(motion.rear());
  const metres = motion.vehicle.decimetres / 10, length = metres * view.scale;
  const width = Math.max(Math.min(0.38 * metres, 2.5) * view.scale, 2.6), detailed = 3;
  context.save();
  context.translate(front.x, front.y);
  context.rotate(Math.atan2(front.y - rear.y, front.x - rear.x));
  context.fillStyle = colour;
  if (view.scale < detailed) {
    context.fillRect(-length, -width / 2, length, width);
  } else {
    context.beginPath();
    context.roundRect(-length, -width / 2, length, width, [0.18, 0.34, 0.34, 0.18].map((share) => share * width));
    context.fill();
    context.fillStyle = "#ffffffa8"; // a windscreen, to show which way it faces
    context.fillRect(-Math.min(0.38 * length, 1.9 * view.scale), -0.36 * width, 0.3 * width, 0.72 * width);
  }
  context.restore();
}

/** @param {Motion} chosen @param {TrafficData} data @param {(time: number) => Motion[]} onRoad @returns {Choice} */
function describeVehicle({ vehicle, network, tracks }, data, onRoad) {
  /** @param {number} time */
  const find = (time) => onRoad(time).find((motion) => motion.vehicle === vehicle);
  const facts = [
    ["From", vehicle.origin],
    ["To", vehicle.shelter || "no shelter"],
    ["Ready", formatReady(vehicle.ready)],
  ];
  const results = vehicle.background ? [] : [
    ["Departed", `after ${formatDuration(vehicle.depart)}`],
    vehicle.arrive === null ? ["In the end", data.outcomes[vehicle.outcome]] : ["Arrived", `after ${formatDuration(vehicle.arrive)}`],
    ["Distance", formatLength(vehicle.distance)],
    ["At a standstill", formatDuration(vehicle.waiting)],
  ];
  if (vehicle.energy) {
    const { start, end, wait, atPort, empty } = vehicle.energy;
    results.push(["Charge", `${start} at first, ${end} at last`]);
    if (wait || atPort) results.push(["Waiting for a port", formatDuration(wait)], ["At a port", formatDuration(atPort)]);
    if (empty !== null) results.push(["Ran out", formatMoment(empty)]);
  }
  if (vehicle.exposed !== null) results.push(["Exposed for", vehicle.exposed ? formatDuration(vehicle.exposed) : "no time"]);
  if (vehicle.overrun !== null) results.push(["Overrun", formatMoment(vehicle.overrun)]);
  return {
    kind: vehicle.background ? `${vehicle.type}, background traffic` : vehicle.type,
    title: `Vehicle ${vehicle.id}`,
    facts(time) {
      const motion = find(time);
      return [["Speed now", motion ? formatSpeed(motion.speed / 10 / data.tick) : "not on the road"], ...facts, ...results];
    },
    highlight: highlightLinks(network, tracks.filter((track) => network.isLane(track)).map((track) => network.links[network.linkOf[track]])),
    outline(context, view, time) {
      const motion = find(time);
      if (!motion) return;
      const front = view.toScreen(motion.front()), rear = view.toScreen(motion.rear());
      Object.assign(context, { strokeStyle: theme("selected"), lineWidth: 2.5 });
      context.beginPath();
      context.arc((front.x + rear.x) / 2, (front.y + rear.y) / 2, distance(front, rear) / 2 + 6, 0, 2 * Math.PI);
      context.stroke();
    },
  };
}

/** @param {Page} page @returns {Promise<Layer & {onRoad: (time: number) => Motion[]}>} */
export async function vehicleLayer({ network, data: { traffic } }) {
  /** @type {TrafficData} */
  const data = traffic;
  const trips = new Trips(await inflate(data.trips), network);
  let shown = -1, motions = trips.at(shown);

  /** @param {number} time */
  function onRoad(time) {
    if (time !== shown) [shown, motions] = [time, trips.at(time / data.tick)];
    return motions;
  }

  /** @param {View} view @param {number} time */
  function inSight(view, time) {
    const box = view.box;
    return view.scale < dotScale ? [] : onRoad(time).filter(({ tracks, leg }) => {
      let track = tracks[leg];
      while (!network.isLane(track)) track = network.previous[track];
      return overlap(network.links[network.linkOf[track]].box, box);
    });
  }

  /** @param {Motion} motion */
  function colourOf(motion) {
    const pace = motion.speed / 10 / data.tick / network.limits[motion.tracks[motion.leg]];
    return theme(levelColours[data.paces.findLastIndex((limit) => pace < limit) + 1]);
  }

  return {
    onRoad,
    live(context, view, time) {
      for (const motion of inSight(view, time)) {
        if (view.close) {
          drawBody(context, view, motion, colourOf(motion));
        } else {
          const { x, y } = view.toScreen(motion.front());
          context.fillStyle = theme("ink");
          context.fillRect(x - 1, y - 1, 2, 2);
        }
      }
    },
    pick(at, view, time) {
      if (!view.close) return undefined;
      const point = view.toPlane(at);
      let nearest, least = 1 + 3 / view.scale;
      for (const motion of inSight(view, time)) {
        const gap = distanceToLine(point, [motion.front(), motion.rear()]);
        if (gap < least) [nearest, least] = [motion, gap];
      }
      return nearest && describeVehicle(nearest, data, onRoad);
    },
  };
}
