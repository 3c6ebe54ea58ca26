// Moving about the map by mouse, touch and keyboard.
import { element } from "./dom.js";
import { distance } from "./geometry.js";
/** @import { Point } from "./geometry.js" */
/** @import { MapCanvas } from "./map.js" */
/** @import { Player } from "./player.js" */

/** @param {MapCanvas} map @param {Player} player */
export function connectControls(map, player) {
  /** @type {HTMLElement | undefined} the button that led to the map, to which Escape returns */
  let cameFrom;
  const dismiss = () => {
    map.choose(undefined);
    (cameFrom ?? map.canvas).focus();
    cameFrom = undefined;
  };
  const buttons = { "zoom-in": () => map.zoom(2), "zoom-out": () => map.zoom(0.5), "zoom-all": () => map.showAll(), "card-close": () => map.choose(undefined) };
  for (const [id, action] of Object.entries(buttons)) element(id, HTMLElement).addEventListener("click", action);

  const shows = Object.assign({}, ...map.layers.map((layer) => layer.shows));
  // One listener for all, since the table of a plan's groups makes its buttons as they are needed.
  document.addEventListener("click", ({ target: button }) => {
    if (!(button instanceof HTMLButtonElement) || !button.dataset.show) return;
    shows[button.dataset.show](Number(button.dataset.index));
    cameFrom = button;
    map.canvas.focus({ preventScroll: true });
    element("replay", HTMLElement).scrollIntoView({ block: "nearest" });
  });

  connectCanvas(map, player, dismiss);
}

/** @param {MapCanvas} map @param {Player} player @param {() => void} dismiss what Escape does */
export function connectCanvas(map, player, dismiss) {
  const stride = 80;
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => map.pan(-stride, 0),
    ArrowRight: () => map.pan(stride, 0),
    ArrowUp: () => map.pan(0, -stride),
    ArrowDown: () => map.pan(0, stride),
    "+": () => map.zoom(2),
    "=": () => map.zoom(2),
    "-": () => map.zoom(0.5),
    0: () => map.showAll(),
    " ": () => player.toggle(),
    Enter: () => map.pick({ x: map.view.width / 2, y: map.view.height / 2 }),
    Escape: dismiss,
  };
  map.canvas.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  connectPointers(map);
}

/** @param {MouseEvent} event @returns {Point} */
const pointOf = (event) => ({ x: event.offsetX, y: event.offsetY });

/** @param {MapCanvas} map */
function connectPointers(map) {
  const canvas = map.canvas, slop = 5;
  /** @type {Map<number, Point>} */
  const pressed = new Map();
  let dragged = 0;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    dragged = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, pointOf(event));
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const from = pressed.get(event.pointerId), to = pointOf(event);
    if (!from) return;
    pressed.set(event.pointerId, to);
    dragged += distance(from, to);
    const other = [...pressed.values()].find((point) => point !== to);
    map.pan((from.x - to.x) / pressed.size, (from.y - to.y) / pressed.size);
    if (other) map.zoom(Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 });
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && dragged < slop) map.pick(pointOf(event));
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("dblclick", (event) => map.zoom(2, pointOf(event)));
  // Until the map is clicked the wheel scrolls the page, or nobody could get past the first screen.
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40);
    map.zoom(2 ** (-pixels / 250), pointOf(event));
  }, { passive: false });
}
