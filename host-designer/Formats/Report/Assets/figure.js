import { button, element } from "./dom.js";
import { dataOf, optionsOf } from "./drawing.js";
import { listen } from "./gestures.js";
import { Legend } from "./legend.js";
import { View } from "./view.js";

/** What fits between the margins of A4 and of Letter. */
export const PRINT_PIXELS = 660;

/** One chart with its title, buttons and legend, in a report or in the studio. */
export class Figure {
  /** @type {Set<string>} */
  hidden = new Set();
  /** Whether the user has zoomed, so that new data leaves the view alone. */
  isZoomed = false;
  /** The same for a while, such as during a drag. */
  isHeld = false;
  /** @type {boolean | undefined} */
  chosenLog;
  /** @type {Plot | undefined} */
  plot;
  layout = "";
  onView = () => {};
  /** @type {Map<string, string>} */
  colors = new Map();
  listeners = new AbortController();

  /** @param {HTMLElement} root An element that is in the page. @param {Chart} chart @param {number} [height] */
  constructor(root, chart, height) {
    this.root = root;
    this.chart = chart;
    this.height = height ?? (chart.shape === "wide" ? 340 : 280);
    this.frame = chart.frames[chart.frames.length - 1];
    this.view = new View(chart, chart.x.isLog ?? false);
    this.surface = element("div", { className: "surface", tabIndex: 0, role: "application" });
    this.holder = element("div", { className: "plot" }, this.surface);
    this.legend = new Legend(this, this.surface, () => this.draw());
    this.title = element("h3");
    this.caption = element("figcaption");
    this.log = button("Log", () => this.toggleLog(), { title: "Logarithmic frequency" });
    const all = button("All", () => this.zoom(this.view.fitting(this.frame)), { title: "Fit all the data" });
    const reset = button("Reset", () => this.reset(), { title: "Undo the zoom" });
    root.classList.toggle("wide", chart.shape === "wide");
    root.append(element("div", { className: "bar" }, this.title, this.log, all, reset));
    root.append(...(chart.frames.length > 1 ? [this.slider()] : []), this.holder, this.legend.row, this.caption);
    listen(this);
    this.update(chart);

    this.resizes = new ResizeObserver(() => this.resize());
    this.resizes.observe(this.holder);
    const { signal } = this.listeners;
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.repaint(), { signal });
    addEventListener("beforeprint", () => this.repaint(true), { signal });
    addEventListener("afterprint", () => this.repaint(), { signal });
  }

  /** Shows other data, and keeps what the user chose. @param {Chart} chart */
  update(chart) {
    const { x, y, isLog } = this.view;
    const keepsView = this.isZoomed || this.isHeld;
    this.chart = chart;
    this.frame = chart.frames[chart.frames.length - 1];
    this.view = keepsView ? new View(chart, isLog, x, y) : this.firstView();
    this.title.textContent = this.surface.ariaLabel = chart.title;
    this.caption.textContent = chart.caption;
    this.log.hidden = chart.x.logMin == null;
    this.draw();
  }

  /** @param {View} view */
  zoom(view, isZoomed = true) {
    [this.view, this.isZoomed] = [view, isZoomed];
    this.draw();
  }

  reset() {
    this.zoom(this.firstView(), false);
  }

  destroy() {
    this.listeners.abort();
    this.resizes.disconnect();
    this.plot?.destroy();
  }

  /** A canvas knows neither the page's variables nor its scheme. @param {string} css */
  paint(css) {
    if (!this.colors.has(css)) {
      this.holder.style.color = css;
      this.colors.set(css, getComputedStyle(this.holder).color);
      this.holder.style.color = "";
    }
    return this.colors.get(css) ?? css;
  }

  firstView() {
    return new View(this.chart, this.chosenLog ?? this.chart.x.isLog ?? false);
  }

  toggleLog() {
    this.chosenLog = !this.view.isLog;
    if (this.isZoomed) this.zoom(new View(this.chart, this.chosenLog, this.view.x, this.view.y));
    else this.reset();
  }

  slider() {
    const last = `${this.chart.frames.length - 1}`;
    const label = element("span", {}, this.frame.label);
    const input = element("input", { type: "range", min: "0", max: last, value: last });
    input.oninput = () => {
      this.frame = this.chart.frames[input.valueAsNumber];
      label.textContent = this.frame.label ?? "";
      this.zoom(this.isZoomed ? this.view : this.view.fitting(this.frame), this.isZoomed);
    };
    return element("label", { className: "step" }, input, label);
  }

  size(width = this.holder.clientWidth || PRINT_PIXELS) {
    if (this.chart.shape !== "complexPlane") return { width, height: Math.min(this.height, Math.round(0.8 * width)) };
    // The axes take 80 pixels across and 56 down, which leaves a square.
    const side = Math.min(width - 80, 300);
    return { width: side + 80, height: side + 56 };
  }

  resize() {
    if (this.holder.clientWidth > 0 && this.size().width !== this.plot?.width) this.plot?.setSize(this.size());
  }

  /** A printer lays the page out anew and tells no script, so the size and the colours are set beforehand. */
  repaint(isForPaper = false) {
    this.root.style.colorScheme = isForPaper ? "light" : "";
    this.colors.clear();
    this.layout = "";
    this.draw(isForPaper ? PRINT_PIXELS : undefined);
  }

  /** @param {number} [width] */
  draw(width) {
    const { chart, frame, view, hidden } = this;
    const keys = [...frame.curves, ...frame.markers, ...(chart.underlay?.curves ?? [])].map(item => item.label);
    const legend = JSON.stringify([keys, chart.masks.length > 0]);
    const layout = JSON.stringify([legend, view.isLog, chart.x.label, chart.y.label, [...hidden]]);
    if (legend !== this.legend.row.dataset.keys) this.legend.rebuild();
    this.legend.row.dataset.keys = legend;
    if (!this.plot || layout !== this.layout) {
      this.plot?.destroy();
      const options = { ...optionsOf(this), ...this.size(width) };
      options.hooks?.draw?.push(plot => this.cover(plot));
      this.plot = new uPlot(options, dataOf(this), this.holder);
      this.layout = layout;
    }
    const { plot } = this;
    plot.batch(() => {
      plot.setData(dataOf(this), false);
      plot.setScale("x", { min: view.x[0], max: view.x[1] });
      plot.setScale("y", { min: view.y[0], max: view.y[1] });
    });
    this.log.ariaPressed = `${view.isLog}`;
    this.legend.read(this.legend.at);
    this.onView();
  }

  /** The surface is not uPlot's own, so that focus and a drag outlast a new plot. @param {Plot} plot */
  cover({ bbox, width }) {
    const [left, top, across, down] = [bbox.left, bbox.top, bbox.width, bbox.height].map(size => size / uPlot.pxRatio);
    this.surface.style.cssText = `left: calc(50% + ${left - width / 2}px); top: ${top}px;
      width: ${across}px; height: ${down}px`;
  }
}
