// The charts, drawn by uPlot.
import { theme } from "./dom.js";
import { formatCount, formatDuration, formatElapsed, formatSpeed } from "./format.js";

// A script element of its own has loaded the library.
const Plot = /** @type {typeof import("uplot")} */ (Reflect.get(window, "uPlot"));

/** @typedef {{title: string, unit: string, series: {label: string, colour: string, values: number[]}[] | null}} Chart */
/** @typedef {{times: number[], onRoad: number[], pulledOver?: number[], atStations?: number[], charts: Chart[]}} ChartsData */

const timeSteps = [10, 30, ...[1, 2, 5, 10, 15, 30].map((m) => m * 60), ...[1, 2, 3, 6, 12, 24, 48, 168, 720, 8760].map((h) => h * 3600)];
const wholeSteps = Array.from({ length: 8 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

/** @param {number} seconds */
const timeLabel = (seconds) => (seconds ? formatDuration(seconds) : "0");

/** @typedef {Omit<import("uplot").Options, "width" | "height">} ChartOptions */

/** @param {Chart} chart @returns {ChartOptions} */
export function chartOptions(chart) {
  const font = `12px ${theme("font")}`, rule = { stroke: theme("rule"), width: 1 };
  const axis = { font, labelFont: font, labelSize: 18, stroke: theme("muted"), grid: rule, ticks: { ...rule, size: 4 }, gap: 3 };
  /** @param {number} value */
  const describe = (value) => (chart.unit === "km/h" ? formatSpeed(value / 3.6) : formatCount(value));
  return {
    padding: [8, 30, 0, 0],
    scales: { x: { time: false }, y: { range: (_, __, most) => [0, Math.max(most * 1.05, 4)] } },
    cursor: { y: false, drag: { x: false, y: false } },
    legend: { markers: { width: 0, fill: (_, i) => (i ? theme(chart.series?.[i - 1].colour ?? "") : "") } },
    axes: [
      { ...axis, label: "time after the start", size: 24, space: 72, incrs: timeSteps, grid: { show: false }, values: (_, times) => times.map(timeLabel) },
      { ...axis, label: chart.unit, size: 52, space: 36, incrs: wholeSteps, values: (_, values) => values.map(formatCount) },
    ],
    series: [
      { label: "At", value: (_, time) => (time === null ? "" : formatElapsed(time)) },
      ...(chart.series ?? []).map(({ label, colour }, i) => ({
        label,
        stroke: theme(colour),
        width: i === 0 && colour === "series-5" ? 5 : 2, // a pale first line is broad, to show from under the next
        points: { show: false },
        value: (/** @type {unknown} */ _, /** @type {number | null} */ value) => (value === null ? "–" : describe(value)),
      })),
    ],
    hooks: { setCursor: [(plot) => plot.root.parentElement?.classList.toggle("reading", plot.cursor.idx !== null)] },
  };
}

/** Lets the arrow keys do what hovering does. @param {HTMLElement} holder @param {import("uplot")} plot */
function readByKeys(holder, plot) {
  const stops = 50;
  let stop = 0;
  holder.addEventListener("keydown", (event) => {
    const to = { ArrowLeft: stop - 1, ArrowRight: stop + 1, Home: 0, End: stops }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    stop = Math.min(Math.max(to, 0), stops);
    plot.setCursor({ left: (plot.over.clientWidth * stop) / stops, top: 0 });
  });
  holder.addEventListener("blur", () => plot.setCursor({ left: -10, top: -10 }));
}

/** @template {Chart} C @param {string} section @param {number[]} times @param {C[]} charts @param {(chart: C) => ChartOptions} optionsOf */
export function drawCharts(section, times, charts, optionsOf = chartOptions) {
  /** @type {NodeListOf<HTMLElement>} */
  const holders = document.querySelectorAll(`#${section} .plot`);
  holders.forEach((holder, i) => {
    const broad = holder.matches(".charts:not(.even) figure:first-child *, figure:only-child *");
    const onScreen = () => ({ width: holder.clientWidth, height: broad ? 290 : 230 });
    const values = (charts[i].series ?? []).map((line) => line.values.map((value) => (value < 0 ? null : value)));
    const plot = new Plot({ ...optionsOf(charts[i]), ...onScreen() }, [times, ...values], holder);
    const follow = () => plot.batch(() => plot.setSize(onScreen()));
    new ResizeObserver(() => matchMedia("print").matches || plot.width === holder.clientWidth || requestAnimationFrame(follow)).observe(holder);
    addEventListener("beforeprint", () => plot.batch(() => plot.setSize({ width: broad ? 680 : 325, height: 190 })));
    addEventListener("afterprint", follow);
    readByKeys(holder, plot);
  });
}
