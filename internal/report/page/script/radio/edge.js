// The edge of the ground that is in range of some unit. A circle for each would bury a town's roads.
/** @import { Point } from "../geometry.js" */

/** @typedef {{centre: Point, from: number, to: number}} Arc anticlockwise from east */

const fullTurn = 2 * Math.PI;

/** Takes a span of angles out of some others. @param {number[][]} spans @param {number} from @param {number} to */
const withoutSpan = (spans, from, to) => spans.flatMap(([a, b]) => [[a, Math.min(b, from)], [Math.max(a, to), b]]).filter(([a, b]) => b - a > 1e-9);

/**
 * Returns the parts of some circles of one radius that lie within none of the others.
 * @param {Point[]} centres from west to east @param {number} radius @returns {Arc[]}
 */
export function outerArcs(centres, radius) {
  return centres.flatMap((centre, i) => {
    let spans = [[0, fullTurn]];
    /** Reports whether any further on could still overlap. @param {Point | undefined} other */
    const cut = (other) => {
      if (!other || Math.abs(other.x - centre.x) >= 2 * radius) return false;
      const dx = other.x - centre.x, dy = other.y - centre.y, gap = Math.sqrt(dx * dx + dy * dy);
      if (gap === 0 || gap >= 2 * radius) return true;
      const half = Math.acos(gap / 2 / radius), from = (Math.atan2(dy, dx) - half + fullTurn) % fullTurn;
      spans = withoutSpan(spans, from, from + 2 * half);
      if (from + 2 * half > fullTurn) spans = withoutSpan(spans, 0, from + 2 * half - fullTurn);
      return true;
    };
    // Going outward both ways, a circle in a crowd is soon used up.
    for (let step = 1, west = true, east = true; spans.length && (west || east); step++) {
      west &&= cut(centres[i - step]);
      east &&= cut(centres[i + step]);
    }
    return spans.map(([from, to]) => ({ centre, from, to }));
  });
}
