// Starts the page. A new layer of the map needs a file in layers/ and a line in the list below.
import { drawCharts } from "./charts.js";
import { connectControls } from "./controls.js";
import { element, foldTables } from "./dom.js";
import { formatCount } from "./format.js";
import { lastAtMost } from "./geometry.js";
import { MapCanvas } from "./map.js";
import { inflate } from "./packed.js";
import { readPlan } from "./plan/groups.js";
import { listGroups } from "./plan/table.js";
import { Player } from "./player.js";
import { readRadio } from "./radio/units.js";
import { announce, readRoads } from "./start.js";
import { readStations } from "./stations.js";
import { roadLayer } from "./layers/roads.js";
import { streetNameLayer } from "./layers/streetnames.js";
import { closureLayer, fireLayer } from "./layers/fire.js";
import { congestionLayer } from "./layers/congestion.js";
import { vehicleLayer } from "./layers/vehicles.js";
import { overrunLayer } from "./layers/overruns.js";
import { emptyLayer } from "./layers/empties.js";
import { queueLayer, stationLayer } from "./layers/stations.js";
import { coverageLayer, squareLayer, unitLayer } from "./layers/radio.js";
import { originLayer } from "./layers/origins.js";
import { reversalLayer } from "./layers/reversals.js";
import { routeLayer } from "./layers/routes.js";
import { markLayer } from "./layers/marks.js";

/**
 * @typedef {object} Page what a layer is made from
 * @property {Record<string, any>} data each section's content, by its name in report.go
 * @property {import("./network.js").Network} network
 * @property {import("./fire/roads.js").RoadsInFire | null} roadsInFire null in a run with no fire
 * @property {import("./stations.js").Station[]} stations
 * @property {import("./radio/units.js").Radio | null} radio null in a run with none
 * @property {import("./plan/groups.js").Plan | null} plan likewise
 * @property {MapCanvas} map
 * @property {Player} player
 */

/** From the bottom up. */
const layerMakers = [
  squareLayer, roadLayer, routeLayer, coverageLayer, streetNameLayer, fireLayer, reversalLayer, congestionLayer, closureLayer,
  vehicleLayer, unitLayer, originLayer, emptyLayer, overrunLayer, stationLayer, markLayer, queueLayer,
];

/** @param {import("./charts.js").ChartsData} charts @param {number} time */
function describeTraffic({ times, onRoad, pulledOver, atStations }, time) {
  const i = lastAtMost(times, time);
  /** @param {number[] | undefined} counts @param {string} where */
  const also = (counts, where) => (counts?.[i] ? ` · ${formatCount(counts[i])} ${where}` : "");
  return `${formatCount(onRoad[i])} on the road` + also(atStations, "at stations") + also(pulledOver, "pulled over");
}

async function openPage() {
  const data = JSON.parse(element("data", HTMLElement).textContent);
  foldTables();
  drawCharts("charts", data.charts.times, data.charts.charts);
  drawCharts("stations", data.charts.times, data.stations?.charts);
  const [west, south, east, north] = data.map.bounds;
  const map = new MapCanvas({ west, south, east, north });
  const player = new Player(map, data.map, (time) => describeTraffic(data.charts, time));
  const { network, roadsInFire } = await readRoads(data);
  const stations = data.stations ? readStations(await inflate(data.stations.packed)) : [];
  const radio = data.radio && readRadio(data.radio, await inflate(data.radio.packed));
  const plan = data.plan && readPlan(await inflate(data.plan.packed), network);
  if (plan) listGroups(plan);
  /** @type {Page} */
  const page = { data, map, player, network, roadsInFire, stations, radio, plan };
  map.layers = await Promise.all(layerMakers.map((make) => make(page)));
  connectControls(map, player);
  map.start();
  // For tests, and for looking into a run from the browser's console.
  Object.assign(window, { evacsim: page });
}

announce(openPage);
