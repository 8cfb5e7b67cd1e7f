import { clamp, element, formatNumber } from "./dom.js";
import { Figure } from "./figure.js";
import { spread } from "./view.js";

const SHOWN_SECONDS = 4;
const MOST_SHOWN = 4096;
/** Samples come in bursts, so the picture runs this far behind them to scroll smoothly. */
const LAG_SECONDS = 0.15;
const COLORS = ["#0b62b8", "#e08a00", "#00916e", "#c2519c", "#4fb0e8", "#5c4a32"];

/** What must stay the same for a scope to carry on. @param {BoardUpdate} update */
export const layoutOf = ({ rateHz, channels, input, output }) =>
  JSON.stringify([rateHz, channels, ...[input, output].map(trace => [trace?.label, trace?.leastSpan])]);

/** The board's input beside its output, scrolling together. */
export class Scope {
  written = 0;
  /** The sample at the right edge. */
  edge = 0;
  lastMs = 0;
  frame = 0;

  /** @param {HTMLElement} parent @param {BoardUpdate} first */
  constructor(parent, first) {
    this.layout = layoutOf(first);
    this.rateHz = first.rateHz;
    this.input = first.input && new Pane(parent, "Input", first.input, first);
    this.output = first.output && new Pane(parent, "Output", first.output, first);
  }

  /** @param {BoardUpdate} update */
  add({ input, output }) {
    if (input) this.input?.add(input.values, this.written);
    if (output) this.output?.add(output.values, this.written);
    this.written += (input ?? output)?.values[0].length ?? 0;
    if (!this.frame) this.draw(performance.now());
  }

  /** Leaves the last picture standing. */
  stop() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
  }

  destroy() {
    this.stop();
    for (const pane of [this.input, this.output]) (pane?.figure.destroy(), pane?.figure.root.remove());
  }

  /** @param {number} nowMs */
  draw(nowMs) {
    this.frame = requestAnimationFrame(next => this.draw(next));
    const seconds = clamp((nowMs - this.lastMs) / 1000, 0, 0.25);
    const behind = this.written - LAG_SECONDS * this.rateHz - this.edge;
    this.edge = clamp(this.edge + seconds * (this.rateHz + 2 * behind), this.written - this.rateHz, this.written);
    this.lastMs = nowMs;
    this.input?.draw(this.edge);
    // An output that was magnified to fill its axis would hide how much the filter took out.
    const from = this.input?.label === this.output?.label ? this.input?.chart.y : null;
    this.output?.draw(this.edge, from ? from.max - from.min : 0);
  }
}

/** The latest samples of each channel, in rings that never grow. */
class Pane {
  /** @param {HTMLElement} parent @param {string} title @param {ScopeTrace} trace @param {BoardUpdate} first */
  constructor(parent, title, { label, leastSpan }, { rateHz, channels }) {
    const shown = clamp(Math.round(SHOWN_SECONDS * rateHz), 200, MOST_SHOWN);
    this.label = label;
    this.leastSpan = leastSpan;
    this.rings = channels.map(() => new Float64Array(2 * shown + Math.ceil(rateHz)).fill(NaN));
    const x = Array.from({ length: shown }, (_, n) => (n + 1 - shown) / rateHz);
    /** @type {Curve[]} */
    const curves = channels.map((name, k) => ({ label: name, y: x.map(() => null), color: COLORS[k], style: "line" }));
    /** @type {Chart} */
    this.chart = {
      title: `${title}${label && ` (${label})`}, last ${formatNumber(shown / rateHz, 2)} s`,
      x: { label: "", min: x[0], max: 0 },
      y: { label: "", min: -0.12 * leastSpan, max: 0.88 * leastSpan },
      frames: [{ x, curves, markers: [] }],
      caption: "",
      masks: [],
      snaps: [],
      shape: "half",
    };
    this.figure = new Figure(parent.appendChild(element("figure")), this.chart, clamp(innerHeight / 7, 100, 170));
  }

  /** @param {ScopeTrace["values"]} values @param {number} at */
  add(values, at) {
    this.rings.forEach((ring, k) => values[k].forEach((y, n) => (ring[(at + n) % ring.length] = y ?? NaN)));
  }

  /** @param {number} edge */
  draw(edge, leastSpan = 0) {
    if (!this.figure.root.checkVisibility()) return;
    const { curves } = this.chart.frames[0];
    curves.forEach(({ y }, k) => {
      const ring = this.rings[k];
      for (let n = 0, at = Math.round(edge) - y.length; n < y.length; n++, at++) {
        y[n] = at < 0 || Number.isNaN(ring[at % ring.length]) ? null : ring[at % ring.length];
      }
    });
    this.fit(spread(curves.flatMap(curve => spread(curve.y)).filter(Number.isFinite)), leastSpan);
    this.figure.update(this.chart);
  }

  /** The axis moves only when the signal leaves it or has become small in it. @param {Span} signal */
  fit([low, high], leastSpan = 0) {
    const axis = this.chart.y;
    const [span, now] = [Math.max(1.5 * (high - low), leastSpan, this.leastSpan), axis.max - axis.min];
    const isSized = span === leastSpan ? Math.abs(now / span - 1) < 1e-6 : now >= leastSpan && now < 2.5 * span;
    const fits = low >= axis.min && high <= axis.max && isSized;
    if (low <= high && !fits) [axis.min, axis.max] = [(low + high - span) / 2, (low + high + span) / 2];
  }
}
