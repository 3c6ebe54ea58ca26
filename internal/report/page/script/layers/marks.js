// The places that the page's tables link to: shelters, bottlenecks, gridlock rings, single ways out, and where vehicles came to harm.
import { theme } from "../dom.js";
import { boxAround, distance, distanceToLine, overlap } from "../geometry.js";
import { boxAt, drawLabel, placeName } from "../labels.js";
import { highlightLinks } from "./roads.js";
/** @import { Point } from "../geometry.js" */
/** @import { Space } from "../labels.js" */
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { View } from "../view.js" */

/** @typedef {{title: string, kind: string, facts: string[][], point: number[], links?: number[], time?: number}} Mark */

const pinRadius = 10.5, shelterRadius = 5.5;

/** @param {Mark} mark @returns {Point} */
const placeOf = ({ point: [x, y] }) => ({ x, y });

/**
 * Places each pin's head beside its point, clear of the roads that meet there and of the pins before it.
 * @param {{mark: Mark, text: string, roads: Point[][]}[]} pinned @param {View} view @param {Space} space
 */
function placePins(pinned, view, space) {
  const reach = view.close ? Math.min(18 + 12 * view.scale, 80) : 24, directions = 8;
  for (const { x, y } of pinned.map(({ mark }) => view.toScreen(placeOf(mark)))) space.claim(boxAt(x, y, 3));
  return pinned.flatMap(({ mark, text, roads }) => {
    const foot = view.toScreen(placeOf(mark));
    const heads = [reach, reach + 22].flatMap((radius) =>
      Array.from({ length: directions }, (_, i) => {
        const angle = (2 * Math.PI * (i - 1)) / directions;
        const head = { x: foot.x + radius * Math.cos(angle), y: foot.y + radius * Math.sin(angle) };
        return { ...head, clearance: Math.min(...roads.map((road) => distanceToLine(view.toPlane(head), road))) };
      }).sort((a, b) => b.clearance - a.clearance),
    );
    const head = heads.find(({ x, y }) => space.claim(boxAt(x, y, pinRadius)));
    return head ? [{ mark, foot, head, text }] : [];
  });
}

/**
 * Finds room for the names of the busiest shelters in sight.
 * @param {CanvasRenderingContext2D} context @param {Mark[]} shelters @param {View} view @param {Space} space
 */
function placeNames(context, shelters, view, space) {
  const most = Math.max(view.width / 130, 3), screen = { west: 0, south: 0, east: view.width, north: view.height };
  const inSight = shelters.map((mark) => ({ mark, ...view.toScreen(placeOf(mark)) })).filter(({ x, y }) => overlap(boxAt(x, y, 0), screen));
  return inSight.slice(0, most).flatMap((at) => placeName(context, at.mark.title, at, shelterRadius, view, space) ?? []);
}

/** @param {CanvasRenderingContext2D} context @param {ReturnType<typeof placePins>[number]} pin */
function drawPin(context, { foot, head, text }) {
  Object.assign(context, { strokeStyle: theme("ink"), fillStyle: theme("ink"), lineWidth: 1.25 });
  context.beginPath();
  context.moveTo(foot.x, foot.y);
  context.lineTo(head.x, head.y);
  context.stroke();
  context.beginPath();
  context.arc(head.x, head.y, pinRadius, 0, 2 * Math.PI);
  context.fill();
  Object.assign(context, { fillStyle: "#fff", strokeStyle: "#fff", textAlign: "center", textBaseline: "middle" });
  context.stroke();
  context.fillText(text, head.x, head.y + 0.5);
}

/** @param {CanvasRenderingContext2D} context @param {Point} at */
function drawShelter(context, { x, y }) {
  Object.assign(context, { fillStyle: theme("shelter"), strokeStyle: "#fff", lineWidth: 1.25 });
  context.beginPath();
  context.roundRect(x - shelterRadius, y - shelterRadius, 2 * shelterRadius, 2 * shelterRadius, 2);
  context.fill();
  context.stroke();
}

/** @param {Page} page @returns {Layer} */
export function markLayer({ data, network, map, player }) {
  /** @param {string} section @returns {Mark[]} */
  const marksOf = (section) => data[section].marks ?? [];
  /** @param {Mark} mark */
  const linksOf = (mark) => (mark.links ?? []).map((id) => network.links[id]);
  /** @type {ReturnType<typeof placePins>} */
  let pins = [];
  /** @type {ReturnType<typeof placeNames>} */
  let names = [];

  /** @param {Mark} mark @param {string} text */
  function pinFor(mark, text) {
    const around = boxAt(mark.point[0], mark.point[1], 30);
    return { mark, text, roads: network.links.filter((link) => link.vehicles && overlap(link.box, around)).map((link) => link.span) };
  }
  const pinned = [...marksOf("rings").map((mark) => pinFor(mark, "!")), ...marksOf("bottlenecks").map((mark, i) => pinFor(mark, String(i + 1)))];

  /**
   * Places the pins, and the shelters' names.
   * @param {CanvasRenderingContext2D} context @param {View} view @param {Space} space
   */
  function arrange(context, view, space) {
    for (const { x, y } of marksOf("shelters").map((mark) => view.toScreen(placeOf(mark)))) space.claim(boxAt(x, y, shelterRadius));
    // More would hide a small map's traffic.
    pins = placePins(view.close ? pinned : pinned.slice(0, view.width / 67), view, space);
    context.font = `600 12px ${theme("font")}`;
    names = placeNames(context, marksOf("shelters"), view, space);
  }

  /** @param {Mark} mark @returns {Choice} */
  const describe = (mark) => ({
    kind: mark.kind,
    title: mark.title,
    facts: () => mark.facts,
    highlight: highlightLinks(network, linksOf(mark)),
    outline(context, view) {
      if (pins.some((pin) => pin.mark === mark)) return;
      const { x, y } = view.toScreen(placeOf(mark));
      Object.assign(context, { strokeStyle: theme("selected"), lineWidth: 3 });
      context.beginPath();
      context.arc(x, y, Math.max(13, 12 * view.scale), 0, 2 * Math.PI);
      context.stroke();
    },
  });

  /** @param {string} section @param {number} scale the largest to zoom to @param {boolean} whole whether all its links must be in sight */
  const show = (section, scale, whole) => (/** @type {number} */ index) => {
    const mark = marksOf(section)[index];
    map.show(boxAround([placeOf(mark), ...(whole ? linksOf(mark).flatMap((link) => link.span) : [])]), scale);
    map.choose(describe(mark));
    if (mark.time) player.seek(mark.time);
    if (map.view.close) player.slowDown();
  };

  return {
    shows: {
      bottlenecks: show("bottlenecks", 3.2, false),
      rings: show("rings", 4, true),
      shelters: show("shelters", 1.5, false),
      neighbourhoods: show("neighbourhoods", 0.9, true),
      cutroads: show("cutroads", 0.6, true),
      harm: show("harm", 0.6, true),
      empties: show("empties", 0.6, true),
      zones: show("zones", 0.6, true),
      reversals: show("reversals", 3.2, true),
    },
    reserve: arrange,
    live(context, view) {
      context.font = `600 12px ${theme("font")}`;
      for (const mark of marksOf("shelters")) drawShelter(context, view.toScreen(placeOf(mark)));
      for (const { name, x, y } of names) drawLabel(context, name, x, y, theme("shelter"));
      for (const pin of pins.toReversed()) drawPin(context, pin);
    },
    pick(at, view) {
      const mark =
        pins.find((pin) => distance(pin.head, at) < pinRadius + 3)?.mark ??
        marksOf("shelters").find((shelter) => distance(view.toScreen(placeOf(shelter)), at) < 12);
      return mark && describe(mark);
    },
  };
}
