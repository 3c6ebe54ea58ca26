// The roadside units and the squares of the coverage map. packRadio in radio.go describes the format.
import { formatCount, formatMoment, formatShare } from "../format.js";
/** @import { Point } from "../geometry.js" */
/** @import { Reader } from "../packed.js" */

/** @param {{range: number, side: number, good: number, poor: number, few: number}} data @param {Reader} reader */
export function readRadio(data, reader) {
  const units = reader.list(() => ({
    name: reader.text(),
    x: reader.int() / 10,
    y: reader.int() / 10,
    heard: reader.uint(),
    orders: reader.uint(),
    fireAt: reader.optional(),
    down: reader.list(() => ({ from: reader.uint(), until: reader.optional() ?? Infinity })),
  }));
  let column = 0, row = 0;
  const squares = reader.list(() => {
    const west = data.side * (column += reader.int()), south = data.side * (row += reader.int());
    return { west, south, east: west + data.side, north: south + data.side, sent: reader.uint(), delivered: reader.uint() };
  });
  return { ...data, units, squares };
}

/** @typedef {ReturnType<typeof readRadio>} Radio */
/** @typedef {Radio["units"][number]} Unit */
/** @typedef {Radio["squares"][number]} Square */

/** @param {Unit} unit @param {number} time */
export const unitIsDead = (unit, time) => unit.down.some(({ from, until }) => from <= time && time < until);

/** @param {Unit} unit @param {number} time @param {string} hazard what the page calls the fire */
export function unitFacts(unit, time, hazard) {
  const burnt = unit.fireAt !== null && time >= unit.fireAt;
  const facts = [
    ["Now", burnt ? `destroyed by the ${hazard}` : unitIsDead(unit, time) ? "out of service" : "working"],
    ["Beacons heard in all", formatCount(unit.heard)],
    ["Orders sent in all", formatCount(unit.orders)],
  ];
  if (unit.down.length) facts.push(["First fails", formatMoment(unit.down[0].from)]);
  if (unit.fireAt !== null) facts.push([`The ${hazard} reaches it`, formatMoment(unit.fireAt)]);
  return facts;
}

/** @param {Radio} radio @param {Point} p */
export const squareAt = (radio, { x, y }) => radio.squares.find((s) => s.west <= x && x < s.east && s.south <= y && y < s.north);

/** @param {Square} square */
export const formatDelivery = ({ sent, delivered }) => `${formatCount(delivered)} of ${formatCount(sent)} (${formatShare(delivered / sent)})`;
