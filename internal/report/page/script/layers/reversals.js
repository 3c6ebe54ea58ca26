// Lanes that run against their usual direction, from the order that closes them until the one that gives them back.
import { theme } from "../dom.js";
import { formatCount, formatMoment } from "../format.js";
import { overlap } from "../geometry.js";
import { inflate } from "../packed.js";
import { switched } from "../switch.js";
import { roadPixels } from "./roads.js";
import { drawArrows } from "./routes.js";
/** @import { Page } from "../main.js" */
/** @import { Layer } from "../map.js" */
/** @import { Network } from "../network.js" */
/** @import { Reader } from "../packed.js" */
/** @import { View } from "../view.js" */

/** packReversals in reversals.go describes the format. @param {Reader} reader @param {Network} network */
const readReversals = (reader, network) => reader.list(() => ({
  donor: network.links[reader.uint()],
  receiver: network.links[reader.uint()],
  lanes: reader.uint(),
  vehicles: reader.uint(),
  ordered: reader.uint(),
  inForce: reader.optional() ?? Infinity,
  ended: reader.optional() ?? Infinity,
}));

/** @typedef {ReturnType<typeof readReversals>[number]} Reversal */

/** How far right of the receiver's shape the middle of the lent lanes is. @param {Network} network @param {Reversal} reversal */
const lentOffset = (network, { receiver, lanes }) => network.laneOffset(receiver, (receiver.dormant ? 0 : receiver.lanes) + (lanes - 1) / 2);

/** @param {Reversal} reversal @param {number} time */
function reversalFacts({ donor, lanes, vehicles, inForce, ended }, time) {
  return [
    ["Lanes reversed", `${lanes} of ${donor.lanes}` + (time < inForce ? ", still clearing" : "")],
    ["In force", inForce === Infinity ? "never" : formatMoment(inForce)],
    ...(ended === Infinity ? [] : [["Given back", formatMoment(ended)]]),
    ["Vehicles in them", formatCount(vehicles)],
  ];
}

/** @param {Page} page @returns {Promise<Layer>} */
export async function reversalLayer({ data, network, map }) {
  if (!data.reversals.packed) return {};
  const all = readReversals(await inflate(data.reversals.packed), network);
  /** @param {number} time */
  const currentAt = (time) => all.filter(({ ordered, ended }) => ordered <= time && time < ended);

  /** From afar, a rim around the road; close up, a tint on the lanes. @param {CanvasRenderingContext2D} context @param {View} view @param {Reversal[]} some */
  function paint(context, view, some) {
    if (view.close) {
      context.globalAlpha = 0.22;
      for (const r of some) view.stroke(context, [r.receiver.line.parallel(lentOffset(network, r))], theme("reversed"), r.lanes * network.laneWidth * view.scale);
      context.globalAlpha = 1;
      return;
    }
    const spans = some.map(({ receiver }) => receiver.span), inside = 2.1 * roadPixels(4, view) + 2;
    view.stroke(context, spans, theme("reversed"), inside + 3.5);
    view.stroke(context, spans, theme("paint"), inside);
  }

  return switched("show-reversals", map, {
    live(context, view, time) {
      const box = view.box, seen = currentAt(time).filter(({ donor }) => overlap(donor.box, box)), open = seen.filter(({ inForce }) => inForce <= time);
      context.save();
      context.lineCap = "butt";
      paint(context, view, open);
      const offsets = new Map(open.map((r) => [r.receiver, view.close ? lentOffset(network, r) : 0]));
      drawArrows(context, view, open.map((r) => ({ link: r.receiver, pixels: 18 })), (link) => offsets.get(link) ?? 0, theme("reversed"));
      context.setLineDash(view.close ? [12, 12] : [3, 4]);
      paint(context, view, seen.filter(({ inForce }) => inForce > time));
      context.restore();
    },
    roadFacts: (link, _, time) => currentAt(time).filter(({ donor, receiver }) => link === donor || link === receiver).flatMap((r) => reversalFacts(r, time)),
  });
}
