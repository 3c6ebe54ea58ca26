// A plan's groups, origins, stops and loads. planpacker.go describes the format.
import { formatCount, formatDuration } from "../format.js";
/** @import { Network } from "../network.js" */
/** @import { Reader } from "../packed.js" */

/** @param {Reader} reader @param {Network} network */
export function readPlan(reader, network) {
  const types = reader.words(), point = () => ({ x: reader.int() / 10, y: reader.int() / 10 });
  const shelters = reader.list(() => ({ name: reader.text(), colour: `route-${reader.uint() + 1}` }));
  let loaded = 0, hopped = 0;
  const loads = reader.list(() => ({ link: network.links[(loaded += reader.uint())], shelter: shelters[reader.uint()], vehicles: reader.uint() }));
  const stops = reader.list(() => ({ id: reader.uint(), name: reader.text(), ...point(), vehicles: reader.uint(), sessions: reader.uint() }));
  const hops = reader.list((i) => ({ link: network.links[(hopped += reader.int())], next: i - reader.uint() }));
  const origins = reader.list(() => ({ name: reader.text(), home: reader.flag() ? point() : null }));
  const groups = reader.list((index) => ({
    index,
    number: reader.uint(),
    origin: origins[reader.uint()],
    type: types[reader.uint()],
    shelter: shelters[reader.uint()],
    firstHop: reader.uint() - 1,
    planned: reader.uint(),
    vehicles: reader.uint(),
    arrived: reader.uint(),
    elsewhere: reader.uint(),
    start: reader.uint(),
    rate: reader.uint() / 100,
    departures: [reader.optional(), reader.optional()],
    arrivals: [reader.optional(), reader.optional()],
    stops: reader.list(() => reader.uint()).flatMap((id) => stops.find((stop) => stop.id === id) ?? []),
  }));
  return { loads, stops, hops, groups };
}

/** @typedef {ReturnType<typeof readPlan>} Plan */
/** @typedef {Plan["groups"][number]} Group */

/** @param {Plan} plan @param {Group} group */
export function routeOf({ hops }, group) {
  const links = [];
  for (let hop = group.firstHop; hop >= 0; hop = hops[hop].next) links.push(hops[hop].link);
  return links;
}

/** @param {Group} group */
export const formatRate = ({ rate }) => (rate ? rate.toLocaleString("en-US", { maximumFractionDigits: rate < 10 ? 2 : 0 }) : "no limit");

/** @param {(number | null)[]} times of which some may never have come */
export function formatSpan(times) {
  const known = times.filter((time) => time !== null).sort((a, b) => a - b);
  const unbroken = (/** @type {number} */ time) => formatDuration(time).replaceAll(" ", "\u00a0");
  return known.length ? [...new Set([known[0], known[known.length - 1]].map(unbroken))].join(" to ") : "none";
}

/** Sums some groups of one origin. @param {Group[]} groups */
export function groupFacts(groups) {
  /** @param {(group: Group) => number} count */
  const total = (count) => groups.reduce((sum, group) => sum + count(group), 0);
  /** @param {string[]} names */
  const few = (names) => (new Set(names).size > 3 ? `${new Set(names).size} different ones` : [...new Set(names)].join(", "));
  const missing = total((g) => g.vehicles - g.arrived), elsewhere = total((g) => g.elsewhere), stops = groups.flatMap((g) => g.stops);
  const facts = [["Vehicles", formatCount(total((g) => g.vehicles))], ["Shelter", few(groups.map((g) => g.shelter.name))]];
  if (stops.length) facts.push(["Stops", few(stops.map((stop) => stop.name))]);
  facts.push(["Planned start", formatSpan(groups.map((g) => g.start))]);
  if (groups.length === 1) facts.push(["Vehicles an hour", formatRate(groups[0])]);
  facts.push(["Left", formatSpan(groups.flatMap((g) => g.departures))], ["Arrived", formatSpan(groups.flatMap((g) => g.arrivals))]);
  if (elsewhere) facts.push(["At another shelter", formatCount(elsewhere)]);
  if (missing) facts.push(["Did not get out", formatCount(missing)]);
  return facts;
}
