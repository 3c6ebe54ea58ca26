// The roads: lines by class from afar, and lanes and junctions at their true size close up.
import { theme } from "../dom.js";
import { formatCount, formatDuration, formatLength, formatSpeed } from "../format.js";
import { curveBetween, distanceToLine, overlap } from "../geometry.js";
/** @import { Point } from "../geometry.js" */
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Link, Network, RoadsData } from "../network.js" */
/** @import { View } from "../view.js" */

/** By class, from motorway to service road. */
const classPixels = [3.4, 3, 2.6, 2.2, 1.7, 1.2, 1.1, 0.9, 0.6];
const lastMajorClass = 4;

/** The width of a road seen from afar. @param {number} roadClass @param {View} view */
export const roadPixels = (roadClass, view) => classPixels[roadClass] * Math.min(Math.max(Math.sqrt(view.scale / 0.12), 0.75), 3.2);

/** @param {Network} network @param {View} view */
export function linksInSight(network, view) {
  const box = view.box;
  return network.links.filter((link) => overlap(link.box, box) && !link.dormant);
}

/** Returns the line along the middle of a link's lanes. @param {Network} network @param {Link} link */
export const carriageway = (network, link, from = 0, to = 1) => link.line.parallel(network.middleOffset(link), from, to);

/**
 * Returns a painter that makes some links stand out.
 * @param {Network} network @param {Link[]} links @returns {import("../map.js").Painter}
 */
export function highlightLinks(network, links) {
  return (context, view) => {
    const box = view.box, seen = links.filter((link) => overlap(link.box, box));
    if (!view.close) return view.stroke(context, seen.map((link) => link.span), theme("selected-road"), roadPixels(2, view) + 4);
    context.save();
    Object.assign(context, { lineCap: "butt", globalCompositeOperation: "multiply", globalAlpha: 0.55 }); // the markings show through
    for (const link of seen) view.stroke(context, [carriageway(network, link)], theme("selected-road"), link.lanes * network.laneWidth * view.scale);
    context.restore();
  };
}

/** @param {CanvasRenderingContext2D} context @param {View} view @param {Link[]} links */
function drawRoadLines(context, view, links) {
  /** @type {Point[][][]} */
  const byClass = classPixels.map(() => []);
  for (const link of links) if (link.reverse < link.id) byClass[link.roadClass].push(link.span);
  for (let roadClass = byClass.length - 1; roadClass >= 0; roadClass--) {
    view.stroke(context, byClass[roadClass], theme(roadClass <= lastMajorClass ? "major-road" : "minor-road"), roadPixels(roadClass, view));
  }
}

/**
 * A junction's surface is all the turns across it, which gives it rounded kerbs.
 * @param {CanvasRenderingContext2D} context @param {View} view @param {Network} network @param {Link[]} links
 */
function drawSurfaces(context, view, network, links) {
  const pieces = 10, lane = network.laneWidth * view.scale;
  const turns = links.flatMap((link) => link.turns).map((connector) => {
    const { from, to } = network.curve(connector);
    return Array.from({ length: pieces + 1 }, (_, i) => curveBetween(from, to, i / pieces));
  });
  const middles = links.map((link) => [carriageway(network, link)]);
  for (const [colour, extra] of /** @type {const} */ ([["kerb", 2], ["asphalt", 0]])) {
    const verge = 0.5 * view.scale + extra;
    context.lineCap = "butt";
    links.forEach((link, i) => view.stroke(context, middles[i], theme(colour), link.lanes * lane + verge));
    context.lineCap = "round";
    view.stroke(context, turns, theme(colour), lane + verge);
  }
}

/** @param {CanvasRenderingContext2D} context @param {View} view @param {Network} network @param {Link[]} links @param {string[]} controls */
function drawMarkings(context, view, network, links, controls) {
  const paint = theme("paint"), thin = Math.max(0.14 * view.scale, 0.8);
  /** @param {Link} link @param {number} lane */
  const inside = (link, lane) => network.laneOffset(link, lane + 0.5);
  /** @param {RegExp} control */
  const linesAt = (control) =>
    links.filter((link) => control.test(controls[link.control])).map((link) => [link.line.pose(1, inside(link, -1)), link.line.pose(1, inside(link, link.lanes - 1))]);
  context.lineCap = "butt";
  view.stroke(context, links.filter((link) => link.reverse >= 0).map((link) => link.line.parallel(inside(link, link.lanes - 1))), paint, thin);
  view.stroke(context, linesAt(/stop|signal/i), paint, 4 * thin);
  context.setLineDash([0.7 * view.scale, 0.5 * view.scale]);
  view.stroke(context, linesAt(/give way|roundabout/i), paint, 3 * thin);
  context.setLineDash([3 * view.scale, 5 * view.scale]);
  view.stroke(context, links.flatMap((link) => Array.from({ length: link.lanes - 1 }, (_, lane) => link.line.parallel(inside(link, lane)))), paint, thin);
  context.setLineDash([]);
  context.lineCap = "round";
}

/** @param {Network} network @param {Link} link @param {RoadsData} data @param {Choice["facts"]} more @returns {Choice} */
function describeRoad(network, link, data, more) {
  const compass = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];
  const from = link.shape[0], to = link.shape[link.shape.length - 1];
  const heading = compass[(Math.round((Math.atan2(to.y - from.y, to.x - from.x) * 4) / Math.PI) + 8) % 8];
  const facts = [
    ["Length", formatLength(network.decimetres[link.lane0] / 10)],
    ["Lanes this way", link.dormant ? "none, unless reversed" : String(link.lanes)],
    ["Speed limit", formatSpeed(link.limit)],
    ["At its end", data.controls[link.control]],
    ["Vehicles", formatCount(link.vehicles)],
  ];
  if (link.vehicles) {
    facts.push(
      ["Mean speed", formatSpeed(link.meanSpeed)],
      ["Most queued at once", formatCount(link.maxQueue)],
      ["Delay caused", `${(link.causedDelay / 3600).toFixed(1)} vehicle-hours`],
    );
  }
  if (link.lastUsed) facts.push(["Last vehicle left", `after ${formatDuration(link.lastUsed)}`]);
  const kind = `${data.classes[link.roadClass].replace("_", " ")}, going ${heading}`;
  return { kind, title: link.name, facts: (time) => [...facts, ...more(time)], highlight: highlightLinks(network, [link]) };
}

/** @param {Page} page @returns {Layer} */
export function roadLayer({ network, data, map, roadsInFire }) {
  const markingsScale = 2.2;
  return {
    ground(context, view) {
      const links = linksInSight(network, view);
      if (!view.close) return drawRoadLines(context, view, links);
      drawSurfaces(context, view, network, links);
      if (view.scale >= markingsScale) drawMarkings(context, view, network, links, data.roads.controls);
    },
    pick(at, view) {
      const point = view.toPlane(at);
      let nearest, least = 12 / view.scale + network.laneWidth;
      for (const link of linksInSight(network, view)) {
        // From afar both directions are one line, and the busier is the one that people mean.
        if (!view.close && link.vehicles < network.links[link.reverse]?.vehicles) continue;
        const gap = distanceToLine(point, view.close ? carriageway(network, link) : link.span);
        if (gap < least) [nearest, least] = [link, gap];
      }
      // Close up too, a one-way road and its contraflow are in one place.
      const link = nearest && network.links[nearest.contraflow]?.vehicles > nearest.vehicles ? network.links[nearest.contraflow] : nearest;
      return link && describeRoad(network, link, data.roads, (time) => [
        ...(roadsInFire?.facts(link, time) ?? []),
        ...map.layers.flatMap((layer) => layer.roadFacts?.(link, point, time) ?? []),
      ]);
    },
  };
}
