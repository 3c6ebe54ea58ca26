// Each station as a dial of its ports in use, and over it a flag with the length of its queue.
import { theme } from "../dom.js";
import { formatCount } from "../format.js";
import { boxAround, distance, overlap } from "../geometry.js";
import { boxAt, drawLabel, placeName } from "../labels.js";
import { ringAround } from "../spots.js";
import { stationAt, stationFacts } from "../stations.js";
/** @import { Point } from "../geometry.js" */
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Station } from "../stations.js" */
/** @import { View } from "../view.js" */

const dialRadius = 7.5, flagHeight = 16, flagRise = dialRadius + flagHeight / 2 + 1;

/** From afar, those that nobody uses are small. @param {Station} station @param {View} view */
const dialSize = (station, view) => (station.used || view.scale > 0.3 ? dialRadius : 3.5);

/** @param {Station[]} stations @param {View} view */
function stationsInSight(stations, view) {
  const screen = boxAt(view.width / 2, view.height / 2, view.width / 2, view.height / 2);
  return stations.map((station) => ({ station, at: view.toScreen(station) })).filter(({ at }) => overlap(boxAt(at.x, at.y, dialRadius), screen));
}

/** @param {CanvasRenderingContext2D} context @param {Point} at @param {number} radius @param {ReturnType<typeof stationAt>} state */
function drawDial(context, { x, y }, radius, { working, taken, unopened }) {
  const top = -Math.PI / 2, slash = radius * Math.SQRT1_2;
  Object.assign(context, { fillStyle: "#fff", strokeStyle: theme(working ? "station" : "muted"), lineWidth: radius < dialRadius ? 1.25 : 2 });
  context.setLineDash(unopened ? [0.5, radius / 2] : []);
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  if (!working && !unopened) {
    context.moveTo(x - slash, y + slash);
    context.lineTo(x + slash, y - slash);
  }
  context.stroke();
  context.setLineDash([]);
  if (!working || !taken) return;
  context.fillStyle = theme("station");
  context.beginPath();
  context.moveTo(x, y);
  context.arc(x, y, radius - 2, top, top + (2 * Math.PI * taken) / working);
  context.fill();
}

/** Half the width of the flag of a queue. @param {number} queued */
const flagReach = (queued) => 5 + 3.5 * formatCount(queued).length;

/** @param {CanvasRenderingContext2D} context @param {Point} at @param {ReturnType<typeof stationAt>} state */
function drawFlag(context, { x, y }, { queued, onRoad }) {
  const reach = flagReach(queued);
  Object.assign(context, { fillStyle: theme(onRoad ? "alarm" : "slow"), strokeStyle: "#fff", lineWidth: 1.25 });
  context.beginPath();
  context.roundRect(x - reach, y - flagRise - flagHeight / 2, 2 * reach, flagHeight, 3);
  context.fill();
  context.stroke();
  Object.assign(context, { fillStyle: onRoad ? "#fff" : theme("ink"), textAlign: "center", textBaseline: "middle" });
  context.fillText(formatCount(queued), x, y - flagRise + 0.5);
}

/** @param {Station} station @param {Page} page @returns {Choice} */
const describeStation = (station, { data }) => ({
  kind: `${station.overwhelmed ? "Overwhelmed station" : "Station"}, ${station.fuel}`,
  title: station.name,
  facts: (time) => stationFacts(station, time, data.fire?.kind),
  outline: ringAround(station, dialRadius + 4),
});

/** @param {Page} page @returns {Layer} */
export function stationLayer(page) {
  const { stations, map, player } = page;
  return {
    shows: {
      stations(index) {
        const station = stations[index];
        map.show(boxAround([station, station.gate]), 1.5);
        map.choose(describeStation(station, page));
        if (station.peak) player.seek(station.peak);
        player.slowDown();
      },
    },
    ground(context, view) {
      const driveways = stations.filter((station) => dialSize(station, view) === dialRadius).map((station) => [station, station.gate]);
      view.stroke(context, driveways.filter((line) => overlap(boxAround(line), view.box)), theme("station"), 1);
    },
    live(context, view, time) {
      for (const { station, at } of stationsInSight(stations, view).reverse()) drawDial(context, at, dialSize(station, view), stationAt(station, time));
    },
    pick(point, view) {
      const found = stationsInSight(stations, view).find(({ station, at }) => distance(at, point) < dialSize(station, view) + 3);
      return found && describeStation(found.station, page);
    },
  };
}

/** The flags, and the names of the overwhelmed. They lie over the bottlenecks' pins, which make room for them. @param {Page} page @returns {Layer} */
export function queueLayer(page) {
  const used = page.stations.filter((station) => station.used);
  /** @type {ReturnType<typeof placeName>[]} */
  let names = [];
  return {
    reserve(context, view, space) {
      const mostClaims = 40, worst = stationsInSight(used, view).slice(0, mostClaims);
      for (const { station, at } of worst) {
        space.claim(boxAt(at.x, at.y, dialRadius));
        if (station.maxQueue) space.claim(boxAt(at.x, at.y - flagRise, flagReach(station.maxQueue), flagHeight / 2));
      }
      context.font = `600 12px ${theme("font")}`;
      names = worst.filter(({ station }) => station.overwhelmed).slice(0, Math.max(view.width / 160, 2))
        .map(({ station, at }) => placeName(context, station.name, at, dialRadius + 2, view, space));
    },
    live(context, view, time) {
      context.font = `600 12px ${theme("font")}`;
      for (const label of names) if (label) drawLabel(context, label.name, label.x, label.y, theme("alarm"));
      for (const { station, at } of stationsInSight(used, view).reverse()) {
        const state = stationAt(station, time);
        if (state.queued) drawFlag(context, at, state);
      }
    },
    pick(point, view, time) {
      const found = stationsInSight(used, view).find(({ station, at }) => {
        const { queued } = stationAt(station, time);
        return queued && overlap(boxAt(at.x, at.y - flagRise, flagReach(queued), flagHeight / 2), boxAt(point.x, point.y, 0));
      });
      return found && describeStation(found.station, page);
    },
  };
}
