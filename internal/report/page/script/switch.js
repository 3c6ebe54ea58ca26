// The legend's switches, each of which shows or hides some layers.
import { element } from "./dom.js";
/** @import { Layer, MapCanvas } from "./map.js" */

/**
 * Returns a layer that does nothing while a checkbox is clear. A link to it from a table sets the checkbox.
 * @param {string} id @param {MapCanvas} map @param {Layer} layer @returns {Layer}
 */
export function switched(id, map, { reserve, ground, live, pick, roadFacts, shows = {} }) {
  const box = element(id, HTMLInputElement);
  box.addEventListener("change", () => {
    map.choose(undefined);
    map.redrawGround();
  });
  /** @param {(index: number) => void} show */
  const switchingOn = (show) => (/** @type {number} */ index) => {
    box.checked = true;
    show(index);
  };
  return {
    reserve: (...args) => box.checked && reserve?.(...args),
    ground: (...args) => box.checked && ground?.(...args),
    live: (...args) => box.checked && live?.(...args),
    pick: (...args) => (box.checked ? pick?.(...args) : undefined),
    roadFacts: (...args) => (box.checked && roadFacts?.(...args)) || [],
    shows: Object.fromEntries(Object.entries(shows).map(([name, show]) => [name, switchingOn(show)])),
  };
}
