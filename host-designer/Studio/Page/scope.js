import { clamp, element, formatNumber } from "./dom.js";
import { Figure } from "./figure.js";
import { spread } from "./view.js";

const SHOWN_SECONDS = 4;
const MOST_SHOWN = 4096;
/** Samples come in bursts, so the picture runs this far behind them, and glides. */
const LAG_SECONDS = 0.15;
const COLORS = ["#0b62b8", "#e08a00", "#00916e", "#c2519c", "#4fb0e8", "#5c4a32"];

/** The latest samples of each channel, in rings that never grow. */
export class Scope {
  written = 0;
  /** The sample at the right edge. */
  edge = 0;
  lastMs = 0;
  frame = 0;
  /** @type {Span} */
  range = [-16, 16];

  /** @param {HTMLElement} parent @param {BoardNews} first */
  constructor(parent, { rateHz, channels }) {
    const shown = clamp(Math.round(SHOWN_SECONDS * rateHz), 64, MOST_SHOWN);
    this.rateHz = rateHz;
    this.rings = channels.map(() => new Float32Array(2 * shown + Math.ceil(rateHz)).fill(NaN));
    const x = Array.from({ length: shown }, (_, n) => (n + 1 - shown) / rateHz);
    /** @type {Curve[]} */
    const curves = channels.map((label, k) => ({ label, y: x.map(() => null), color: COLORS[k], style: "line" }));
    /** @type {Chart} */
    this.chart = {
      title: "Scope",
      x: { label: "Time (s)", min: x[0], max: 0 },
      y: { label: "Output (Q15)", min: this.range[0], max: this.range[1] },
      frames: [{ x, curves, markers: [] }],
      caption: `${formatNumber(rateHz)} samples a second. Full scale is ±32768. A break is samples that went missing.`,
      masks: [],
      snaps: [],
      shape: "wide",
    };
    this.figure = new Figure(parent.appendChild(element("figure")), this.chart, 260);
    this.draw(performance.now());
  }

  /** @param {BoardNews["samples"]} samples */
  add(samples) {
    this.rings.forEach((ring, k) => samples[k].forEach((y, n) => (ring[(this.written + n) % ring.length] = y ?? NaN)));
    this.written += samples[0].length;
  }

  /** Leaves the last picture standing. */
  stop() {
    cancelAnimationFrame(this.frame);
  }

  /** @param {number} nowMs */
  draw(nowMs) {
    this.frame = requestAnimationFrame(next => this.draw(next));
    const seconds = clamp((nowMs - this.lastMs) / 1000, 0, 0.25);
    const behind = this.written - LAG_SECONDS * this.rateHz - this.edge;
    this.edge = clamp(this.edge + seconds * (this.rateHz + 2 * behind), this.written - this.rateHz, this.written);
    this.lastMs = nowMs;
    if (!this.figure.root.checkVisibility()) return;
    const { curves } = this.chart.frames[0];
    curves.forEach(({ y }, k) => {
      const ring = this.rings[k];
      for (let n = 0, at = Math.round(this.edge) - y.length; n < y.length; n++, at++) {
        y[n] = at < 0 || Number.isNaN(ring[at % ring.length]) ? null : ring[at % ring.length];
      }
    });
    this.fit(spread(curves.flatMap(curve => spread(curve.y)).filter(Number.isFinite)));
    [this.chart.y.min, this.chart.y.max] = this.range;
    this.figure.update(this.chart);
  }

  /** The axis moves only when the signal leaves it or has become small in it. @param {Span} signal */
  fit([low, high]) {
    const size = Math.max(high - low, 16);
    const fits = low >= this.range[0] && high <= this.range[1] && 4 * size > this.range[1] - this.range[0];
    if (low <= high && !fits) this.range = [low - size / 4, high + size / 4];
  }
}
