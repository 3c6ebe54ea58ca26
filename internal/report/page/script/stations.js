// The stations, and the state of each at a time. packStations in stations.go describes the format.
import { formatCount, formatDuration, formatMoment } from "./format.js";
import { lastAtMost } from "./geometry.js";
/** @import { Reader } from "./packed.js" */

/** @param {Reader} reader */
function readStates(reader) {
  let time = 0;
  const states = reader.list(() => ({
    time: (time += reader.uint()),
    working: reader.uint(),
    taken: reader.uint(),
    queued: reader.uint(),
    onRoad: reader.uint(),
  }));
  return { states, times: states.map((state) => state.time) };
}

/** Returns them in the order of the table, the worst first. @param {Reader} reader */
export function readStations(reader) {
  const fuels = reader.words();
  return reader.list(() => ({
    name: reader.text(),
    fuel: fuels[reader.uint()],
    x: reader.int() / 10,
    y: reader.int() / 10,
    gate: { x: reader.int() / 10, y: reader.int() / 10 },
    ports: reader.uint(),
    opens: reader.uint(),
    fireAt: reader.optional(),
    used: reader.flag(),
    overwhelmed: reader.flag(),
    sessions: reader.uint(),
    kilowattHours: reader.optional(),
    meanWait: reader.uint(),
    maxWait: reader.uint(),
    maxQueue: reader.uint(),
    gaveUp: reader.uint(),
    peak: reader.uint(),
    ...readStates(reader),
  }));
}

/** @typedef {ReturnType<typeof readStations>[number]} Station */

/** @param {Station} station @param {number} time */
export function stationAt({ states, times, opens, fireAt }, time) {
  const state = states[lastAtMost(times, time)], burnt = fireAt !== null && time >= fireAt;
  return { ...state, burnt, unopened: !burnt && time < opens };
}

/** @param {Station} station @param {number} time @param {string} hazard what the page calls the fire */
export function stationFacts(station, time, hazard) {
  const { working, taken, queued, onRoad, burnt, unopened } = stationAt(station, time);
  const closed = burnt ? `closed by the ${hazard}` : unopened ? "not yet open" : "out of service";
  const facts = [["Ports now", working ? `${formatCount(taken)} of ${formatCount(working)} in use` : closed]];
  if (working && working < station.ports) facts.push(["Out of service", `${formatCount(station.ports - working)} more`]);
  facts.push(["Waiting now", formatCount(queued) + (onRoad ? `, with ${formatCount(onRoad)} on the road` : "")]);
  facts.push(["Sessions in all", formatCount(station.sessions)]);
  if (station.sessions) {
    if (station.kilowattHours !== null) facts.push(["Delivered", `${formatCount(station.kilowattHours)} kWh`]);
    facts.push(["Mean wait", formatDuration(station.meanWait)], ["Longest wait", formatDuration(station.maxWait)]);
  }
  if (station.used) facts.push(["Longest queue", formatCount(station.maxQueue)], ["Gave up", formatCount(station.gaveUp)]);
  if (station.fireAt !== null) facts.push([`The ${hazard} closes it`, formatMoment(station.fireAt)]);
  return facts;
}
