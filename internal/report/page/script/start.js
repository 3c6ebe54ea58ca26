// What every page with a map does as it starts.
import { element, setText } from "./dom.js";
import { RoadsInFire } from "./fire/roads.js";
import { Network } from "./network.js";
import { inflate } from "./packed.js";

/** @param {Record<string, any>} data of one run */
export async function readRoads({ roads, fire }) {
  const network = new Network(roads, await inflate(roads.packed));
  return { network, roadsInFire: fire && new RoadsInFire(fire.title, network, await inflate(fire.closures), await inflate(fire.arrivals)) };
}

/** Opens the page, and tells the reader how that goes. @param {() => Promise<void>} open */
export function announce(open) {
  setText("map-status", "Loading the map…");
  open().then(
    () => (element("map-status", HTMLElement).hidden = true),
    (error) => {
      setText("map-status", `The map could not be drawn (${error}). It needs a browser from 2023 or later.`);
      console.error(error);
    },
  );
}
