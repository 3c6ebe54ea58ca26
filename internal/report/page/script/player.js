// The replay's clock and its controls.
import { element, setText } from "./dom.js";
import { formatElapsed, formatTimeOfDay } from "./format.js";
/** @import { MapCanvas } from "./map.js" */

/** @typedef {{bounds: number[], begin: number, end: number, opening: number, startAt: number | null}} MapData */

export class Player {
  #slider = element("time", HTMLInputElement);
  #speed = element("speed", HTMLSelectElement);
  #playing = 0;

  /** @param {Pick<MapCanvas, "time" | "redraw" | "draw">} map @param {MapData} data @param {(time: number) => string} trafficAt */
  constructor(map, data, trafficAt) {
    this.map = map;
    this.data = data;
    this.trafficAt = trafficAt;
    this.#slider.min = String(Math.floor(data.begin));
    this.#slider.max = String(Math.ceil(data.end));
    this.#slider.addEventListener("input", () => this.seek(this.#slider.valueAsNumber));
    // A second at a time would take thousands of presses to cross a run.
    this.#slider.addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!direction || event.altKey) return;
      event.preventDefault();
      this.seek(map.time + direction * Number(this.#speed.value));
    });
    element("play", HTMLElement).addEventListener("click", () => this.toggle());
    this.seek(data.opening);
  }

  /** @param {number} time in seconds */
  seek(time) {
    const { begin, end, startAt } = this.data;
    time = this.map.time = Math.min(Math.max(time, begin), end);
    this.#slider.valueAsNumber = time;
    this.#slider.ariaValueText = `${formatElapsed(time)} after the start`;
    setText("clock", startAt === null ? formatElapsed(time) : formatTimeOfDay(startAt + time));
    setText("on-road", `${startAt === null ? "" : formatElapsed(time) + " "}after the start · ${this.trafficAt(time)}`);
    this.map.redraw();
  }

  /** Slows to a speed at which single vehicles can be followed. */
  slowDown() {
    if (Number(this.#speed.value) > 5) this.#speed.value = "5";
  }

  toggle() {
    setText("play", this.#playing ? "Play" : "Pause");
    if (this.#playing) {
      cancelAnimationFrame(this.#playing);
      this.#playing = 0;
      return;
    }
    if (this.map.time >= this.data.end) this.seek(this.data.begin);
    let last = performance.now();
    const advance = () => {
      const longestFrame = 0.25; // so that a hidden tab does not skip ahead
      const now = performance.now();
      this.seek(this.map.time + Math.min((now - last) / 1000, longestFrame) * Number(this.#speed.value));
      this.map.draw();
      last = now;
      this.#playing = requestAnimationFrame(advance);
      if (this.map.time >= this.data.end) this.toggle();
    };
    this.#playing = requestAnimationFrame(advance);
  }
}
