// Starts the page of a comparison: each entry's mean curve, over a band from the least to the most of its seeds.
import { chartOptions, drawCharts } from "./charts.js";
import { element, theme } from "./dom.js";

/** @typedef {import("./charts.js").Chart & {ranges: [number[], number[]][]}} BandedChart */

/** Entries that share a colour differ in their dashes. */
const colourCount = 6, dashes = [[], [9, 5], [2, 4]];

/** @param {import("uplot")} plot @param {BandedChart} chart */
function drawBands(plot, chart) {
  const { ctx } = plot, times = plot.data[0];
  /** @param {number} value @param {number} i */
  const lineTo = (value, i) => ctx.lineTo(plot.valToPos(times[i], "x", true), plot.valToPos(value, "y", true));
  ctx.save();
  ctx.globalAlpha = 0.18;
  chart.series?.forEach(({ colour }, entry) => {
    if (!plot.series[entry + 1].show) return;
    const [least, most] = chart.ranges[entry];
    ctx.beginPath();
    most.forEach(lineTo);
    for (let i = least.length - 1; i >= 0; i--) lineTo(least[i], i);
    ctx.fillStyle = theme(colour);
    ctx.fill();
  });
  ctx.restore();
}

/** @param {BandedChart} chart @returns {import("./charts.js").ChartOptions} */
function bandedOptions(chart) {
  const options = chartOptions(chart), top = Math.max(4, ...chart.ranges.map(([, most]) => Math.max(...most)));
  const dashOf = (/** @type {number} */ entry) => dashes[Math.floor(entry / colourCount) % dashes.length];
  return {
    ...options,
    scales: { ...options.scales, y: { range: [0, top * 1.05] } },
    series: options.series.map((line, i) => {
      if (i === 1) return { ...line, width: 4 }; // the baseline is broad, to show from under an entry that is like it
      const dash = i ? dashOf(i - 1) : [];
      return dash.length ? { ...line, dash, label: `${line.label} (${dash === dashes[1] ? "dashed" : "dotted"})` } : line;
    }),
    hooks: { ...options.hooks, drawAxes: [(plot) => drawBands(plot, chart)] },
  };
}

/** @type {{times: number[], charts: BandedChart[]}} */
const curves = JSON.parse(element("data", HTMLElement).textContent);
drawCharts("curves", curves.times, curves.charts, bandedOptions);
