// The table of a plan's groups. There may be thousands, so it makes rows only as they are asked for.
import { element, setText } from "../dom.js";
import { formatCount, formatDuration } from "../format.js";
import { formatRate, formatSpan } from "./groups.js";
/** @import { Group, Plan } from "./groups.js" */

/** @type {Record<string, (a: Group, b: Group) => number>} by the values of #group-order */
const groupOrders = {
  worst: (a, b) => a.index - b.index,
  largest: (a, b) => b.vehicles - a.vehicles,
  start: (a, b) => a.start - b.start,
  plan: (a, b) => a.number - b.number,
};

/** @param {string} tag @param {string} className @param {...(string | Node)} children */
function makeElement(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {Group} group */
function groupRow(group) {
  const { vehicles, planned, arrived, elsewhere, stops } = group, button = makeElement("button", "", group.origin.name);
  Object.assign(button.dataset, { show: "groups", index: group.index });
  /** @param {unknown} applies @param {string} text */
  const remark = (applies, text, className = "") => (applies ? makeElement("small", className, text) : "");
  const about = [`group ${group.number}`, group.type, stops.length && `stops at ${stops.map((stop) => stop.name).join(", ")}`].filter(Boolean);
  return makeElement("tr", "",
    makeElement("td", "", button, remark(true, about.join(" · "))),
    makeElement("td", "number", formatCount(vehicles), remark(planned !== vehicles, `${formatCount(planned)} planned`)),
    makeElement("td", "", makeElement("i", `swatch route ${group.shelter.colour}`), group.shelter.name, remark(elsewhere, `${formatCount(elsewhere)} went elsewhere`)),
    makeElement("td", "number wide", formatDuration(group.start)),
    makeElement("td", "number wide", formatRate(group)),
    makeElement("td", "number wide", formatSpan(group.departures)),
    makeElement("td", "number span", formatSpan(group.arrivals), remark(arrived < vehicles, `${formatCount(vehicles - arrived)} did not get out`, "alarm")),
  );
}

/** @param {Plan} plan */
export function listGroups({ groups }) {
  const firstRows = 16, moreRows = 200;
  const query = element("group-query", HTMLInputElement), order = element("group-order", HTMLSelectElement), more = element("more-groups", HTMLElement);
  let rows = firstRows;
  /** @param {number} count */
  function show(count) {
    const wanted = query.value.trim().toLowerCase();
    const found = groups.filter((group) => [group.origin.name, group.shelter.name, group.type].some((name) => name.toLowerCase().includes(wanted)));
    rows = Math.min(count, found.length);
    element("groups", HTMLElement).replaceChildren(...found.sort(groupOrders[order.value]).slice(0, rows).map(groupRow));
    more.hidden = rows === found.length;
    setText("groups-shown", rows === groups.length ? "" : `Showing ${formatCount(rows)} of ${formatCount(found.length)}${wanted && " that match"}.`);
  }
  for (const control of [query, order]) control.addEventListener("input", () => show(firstRows));
  more.addEventListener("click", () => show(rows + moreRows));
  element("group-finder", HTMLElement).hidden = groups.length <= firstRows;
  show(firstRows);
}
