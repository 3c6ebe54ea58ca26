// Starts the page of two runs side by side: two maps with one view and one clock.
import { drawCharts } from "./charts.js";
import { connectCanvas } from "./controls.js";
import { element, setText } from "./dom.js";
import { formatCount } from "./format.js";
import { lastAtMost } from "./geometry.js";
import { MapCanvas } from "./map.js";
import { Player } from "./player.js";
import { showScale } from "./scalebar.js";
import { announce, readRoads } from "./start.js";
import { roadLayer } from "./layers/roads.js";
import { streetNameLayer } from "./layers/streetnames.js";
import { closureLayer, fireLayer } from "./layers/fire.js";
import { congestionLayer } from "./layers/congestion.js";
import { vehicleLayer } from "./layers/vehicles.js";
import { overrunLayer } from "./layers/overruns.js";
import { reversalLayer } from "./layers/reversals.js";
import { markLayer } from "./layers/marks.js";

/** From the bottom up. pairedSections in pair.go names the data that they need. */
const pairedLayers = [roadLayer, streetNameLayer, fireLayer, reversalLayer, congestionLayer, closureLayer, vehicleLayer, overrunLayer, markLayer];

/** A map that takes its twin along. Every zoom ends in a pan. */
class TwinMap extends MapCanvas {
  twin = this;

  /** @param {number} right @param {number} down */
  pan(right, down) {
    const { x, y, scale } = this.view;
    Object.assign(this.twin.view, { x, y, scale });
    for (const map of [this, this.twin]) super.pan.call(map, right, down);
  }

  showAll() {
    for (const map of [this, this.twin]) super.showAll.call(map);
  }

  /** The figures of a road or a vehicle are in the full reports. */
  pick() {}

  annotate() {
    showScale(this.view);
  }
}

async function openPair() {
  /** @type {{sides: Record<string, any>[], curves: {times: number[], charts: any[]}}} */
  const { sides, curves } = JSON.parse(element("data", HTMLElement).textContent);
  drawCharts("curves", curves.times, curves.charts);
  const [a, b] = sides.map((side) => side.map);
  const [west, south, east, north] = [Math.min, Math.min, Math.max, Math.max].map((outer, i) => outer(a.bounds[i], b.bounds[i]));
  const maps = sides.map((_, i) => new TwinMap({ west, south, east, north }, `map-${i}`));
  const both = {
    get time() {
      return maps[0].time;
    },
    set time(time) {
      maps.forEach((map, side) => {
        map.time = time;
        const [out, onRoad] = curves.charts.map((chart) => formatCount(chart.series[side].values[lastAtMost(curves.times, time)]));
        setText(`counts-${side}`, `${out} out · ${onRoad} on the road`);
      });
    },
    redraw: () => maps.forEach((map) => map.redraw()),
    draw: () => maps.forEach((map) => map.draw()),
  };
  maps.forEach((map, i) => (map.twin = maps[1 - i]));
  const player = new Player(both, { ...a, end: Math.max(a.end, b.end) }, () => "");
  for (const [i, data] of sides.entries()) {
    const map = maps[i], page = { data, map, player, ...(await readRoads(data)), stations: [], radio: null, plan: null };
    map.layers = await Promise.all(pairedLayers.map((make) => make(page)));
    connectCanvas(map, player, () => map.canvas.blur());
  }
  element("zoom-in", HTMLElement).addEventListener("click", () => maps[0].zoom(2));
  element("zoom-out", HTMLElement).addEventListener("click", () => maps[0].zoom(0.5));
  for (const map of maps) map.start();
  Object.assign(window, { evacsim: { maps, player } });
}

announce(openPair);
