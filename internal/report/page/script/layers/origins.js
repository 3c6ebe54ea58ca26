// Where a plan's groups start and stop. Choosing an origin shows its routes.
import { theme } from "../dom.js";
import { formatCount } from "../format.js";
import { boxAround, distance } from "../geometry.js";
import { groupFacts, routeOf } from "../plan/groups.js";
import { ringAround, spotLayer, spritePainter } from "../spots.js";
import { switched } from "../switch.js";
/** @import { Point } from "../geometry.js" */
/** @import { Page } from "../main.js" */
/** @import { Choice, Layer } from "../map.js" */
/** @import { Group, Plan } from "../plan/groups.js" */
/** @import { View } from "../view.js" */

const originShape = "M6 1a5 5 0 1 1 0 10A5 5 0 1 1 6 1zM6 3a3 3 0 1 0 0 6 3 3 0 1 0 0-6z", stopShape = "M1 1h10v10H1zM3.5 3v6h1.8V3zM6.7 3v6h1.8V3z";

/** @param {Plan} plan @param {Group[]} groups of one origin @returns {Choice} */
function describeGroups(plan, groups) {
  const [{ origin, number }] = groups, facts = groupFacts(groups), spans = [...new Set(groups.flatMap((group) => routeOf(plan, group)))].map((link) => link.span);
  return {
    kind: groups.length > 1 ? `Origin of ${formatCount(groups.length)} groups` : `Group ${number} of the plan`,
    title: origin.name,
    facts: () => facts,
    highlight: (context, view) => view.stroke(context, spans, theme("selected"), 8),
    outline: origin.home ? ringAround(origin.home, 11) : undefined,
  };
}

/** A stop's mark stands beside its station's dial. @param {Point} stop @param {View} view */
function besideDial(stop, view) {
  const { x, y } = view.toScreen(stop);
  return { x: x + 14, y: y + 9 };
}

/** @param {Page} page @returns {Layer} */
export function originLayer({ plan, map, player, data }) {
  if (!plan) return {};
  /** @type {Map<Group["origin"], Group[]>} */
  const byOrigin = new Map(plan.groups.map((group) => [group.origin, []]));
  for (const group of plan.groups) byOrigin.get(group.origin)?.push(group);
  const spots = [...byOrigin].flatMap(([{ home }, groups]) => (home ? [{ ...home, time: 0, groups }] : []));
  const origins = spotLayer(spots, "ink", () => originShape, ({ groups }) => describeGroups(plan, groups));
  const crowded = (/** @type {View} */ view) => data.plan.crowded && view.scale < 0.3;

  return switched("show-plan", map, {
    shows: {
      groups(index) {
        const group = plan.groups[index], points = [...routeOf(plan, group).flatMap((link) => link.span), ...(group.origin.home ? [group.origin.home] : [])];
        if (points.length) map.show(boxAround(points), 0.6);
        map.choose(describeGroups(plan, [group]));
        player.seek(group.departures[1] ?? group.start);
      },
    },
    live(context, view, time) {
      if (!crowded(view)) origins.live?.(context, view, time);
      const drawStop = spritePainter(context, stopShape, "ink", 16);
      for (const stop of plan.stops) drawStop(besideDial(stop, view));
    },
    pick(at, view, time) {
      const stop = plan.stops.find((stop) => distance(besideDial(stop, view), at) < 8);
      if (!stop) return crowded(view) ? undefined : origins.pick?.(at, view, time);
      const facts = [["Stops planned", formatCount(stop.vehicles)], ["Sessions in all", formatCount(stop.sessions)]];
      return { kind: "Planned stop", title: stop.name, facts: () => facts, outline: ringAround(stop, 11) };
    },
  });
}
