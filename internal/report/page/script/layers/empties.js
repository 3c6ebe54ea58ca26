// A mark for each vehicle that ran out of fuel or charge. packEmpties in empties.go describes the format.
import { formatCount, formatLength, formatMoment } from "../format.js";
import { inflate } from "../packed.js";
import { spotLayer } from "../spots.js";
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Reader } from "../packed.js" */

/** Returns them in order of time. @param {Reader} reader */
function readEmpties(reader) {
  const names = reader.words();
  let milliseconds = 0;
  return reader.list(() => ({
    id: reader.text(),
    type: names[reader.uint()],
    origin: names[reader.uint()],
    time: (milliseconds += reader.uint()) / 1000,
    x: reader.int() / 10,
    y: reader.int() / 10,
    atHome: reader.flag(),
    charge: names[reader.uint()],
    metres: reader.uint(),
    sessions: reader.uint(),
    overrun: reader.optional(),
  }));
}

/** @typedef {ReturnType<typeof readEmpties>[number]} Empty */

/** The legend has the same shape. */
const emptyShape = "M0.5 1.5h11L6 11z";

/** @param {Empty} empty @returns {Choice} */
function describeEmpty(empty) {
  const facts = [
    ["Type", empty.type],
    ["From", empty.origin],
    ["Charge at the start", empty.charge],
    ["Ran out", formatMoment(empty.time)],
    ["Had driven", formatLength(empty.metres)],
    ["Sessions at stations", formatCount(empty.sessions)],
  ];
  if (empty.overrun !== null) facts.push(["Overrun", formatMoment(empty.overrun)]);
  return { kind: empty.atHome ? "Ran out at home" : "Ran out on the road", title: `Vehicle ${empty.id}`, facts: () => facts };
}

/** @param {Page} page @returns {Promise<Layer & {empties?: Empty[]}>} */
export async function emptyLayer({ data }) {
  if (!data.empties.packed) return {};
  const empties = readEmpties(await inflate(data.empties.packed));
  return { empties, ...spotLayer(empties, "ran-out", () => emptyShape, describeEmpty) };
}
