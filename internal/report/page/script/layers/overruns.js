// A mark for each vehicle that was overrun, from that moment on. packOverruns in fire.go describes the format.
import { formatCount, formatDuration, formatMoment, formatReady } from "../format.js";
import { distance } from "../geometry.js";
import { inflate } from "../packed.js";
import { spotLayer } from "../spots.js";
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Reader } from "../packed.js" */

/** Returns them in order of time. @param {Reader} reader */
function readOverruns(reader) {
  const names = reader.words();
  let milliseconds = 0;
  return reader.list(() => ({
    id: reader.text(),
    origin: names[reader.uint()],
    time: (milliseconds += reader.uint()) / 1000,
    x: reader.int() / 10,
    y: reader.int() / 10,
    atHome: reader.flag(),
    ready: reader.optional(),
    exposed: reader.uint(),
  }));
}

/** @typedef {ReturnType<typeof readOverruns>[number]} Overrun */

/** The legend has the same shapes, in a box of 12 by 12. */
const overrunShapes = { atHome: "M6 1l5 5H9.5v4.5h-7V6H1z", onRoad: "M2.5 1L6 4.5 9.5 1 11 2.5 7.5 6 11 9.5 9.5 11 6 7.5 2.5 11 1 9.5 4.5 6 1 2.5z" };

/** @param {Overrun} overrun @param {Overrun[]} all @returns {Choice} */
function describeOverrun(overrun, all) {
  const around = 50, near = all.filter((other) => other !== overrun && distance(other, overrun) <= around).length;
  const facts = [
    ["From", overrun.origin],
    ["Ready", formatReady(overrun.ready)],
    ["Overrun", formatMoment(overrun.time)],
    ["Exposed for", formatDuration(overrun.exposed)],
    [`Others overrun within ${around} m`, `${formatCount(near)} in all`],
  ];
  return { kind: overrun.atHome ? "Overrun at home" : "Overrun on the road", title: `Vehicle ${overrun.id}`, facts: () => facts };
}

/** @param {Page} page @returns {Promise<Layer & {overruns?: Overrun[]}>} */
export async function overrunLayer({ data: { fire } }) {
  if (!fire) return {};
  const overruns = readOverruns(await inflate(fire.overruns));
  /** @param {Overrun} overrun */
  const shapeOf = ({ atHome }) => (atHome ? overrunShapes.atHome : overrunShapes.onRoad);
  return { overruns, ...spotLayer(overruns, "overrun", shapeOf, (overrun) => describeOverrun(overrun, overruns)) };
}
