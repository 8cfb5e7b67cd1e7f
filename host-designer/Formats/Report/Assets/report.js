// Draws each figure's chart (Chart.cs, as JSON) with uPlot. Text from the data is only ever set as textContent.
"use strict";

const LIMIT_COLOR = "#c23b32";
const GLYPHS = { dot: "●", ring: "○", cross: "✕" };
const MOST_STEMS = 200;
const NEAR_PIXELS = 12;

function formatNumber(value, digits = 6) {
  if (value == null) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  return (size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded)).replace("-", "−");
}

function append(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

class Figure {
  constructor(element) {
    this.chart = JSON.parse(element.querySelector("script").textContent);
    for (const frame of this.chart.frames)
      frame.curves.sort((a, b) => (b.style === "backdrop") - (a.style === "backdrop"));
    this.holder = element.querySelector(".plot");
    this.frame = this.chart.frames.at(-1);
    this.isLog = this.chart.x.isLog;
    this.isPlane = this.chart.shape === "complexPlane";
    this.addButtons(element.querySelector(".bar"));
    this.addKeys();
    if (this.chart.frames.length > 1) this.addSlider();
    this.build();
    new ResizeObserver(() => this.plot.setSize(this.size())).observe(this.holder);
  }

  addButtons(bar) {
    if (this.chart.x.logMin != null) {
      const log = append(bar, "button", {
        textContent: "Log",
        title: "Logarithmic frequency",
        ariaPressed: this.isLog,
      });
      log.onclick = () => {
        log.ariaPressed = this.isLog = !this.isLog;
        this.build();
      };
    }
    append(bar, "button", { textContent: "All", title: "Fit all the data", onclick: () => this.showAll() });
    append(bar, "button", { textContent: "Reset", title: "Undo the zoom", onclick: () => this.reset() });
  }

  addKeys() {
    const keys = this.frame.markers.map(set => [GLYPHS[set.shape], set.color, set.label]);
    if (this.chart.masks.length > 0) keys.push(["■", LIMIT_COLOR + "66", "outside the spec"]);
    if (keys.length === 0) return;
    const row = Object.assign(document.createElement("div"), { className: "keys" });
    for (const [glyph, color, label] of keys) {
      const key = append(row, "span");
      append(key, "b", { textContent: glyph }).style.color = color;
      key.append(label);
    }
    this.readout = append(row, "output");
    this.holder.after(row);
  }

  addSlider() {
    const row = Object.assign(document.createElement("label"), { className: "step" });
    const last = this.chart.frames.length - 1;
    const slider = append(row, "input", { type: "range", min: 0, max: last, value: last });
    const label = append(row, "span", { textContent: this.frame.label });
    slider.oninput = () => {
      this.frame = this.chart.frames[slider.value];
      label.textContent = this.frame.label;
      this.plot.setData(this.data(), false);
      this.showAll();
    };
    this.holder.before(row);
  }

  // A logarithmic axis has no place for 0 Hz.
  data() {
    const first = this.isLog ? this.frame.x.findIndex(x => x > 0) : 0;
    return [this.frame.x, ...this.frame.curves.map(curve => curve.y)].map(values => values.slice(first));
  }

  size() {
    const width = this.holder.clientWidth;
    if (!this.isPlane) return { width, height: this.chart.shape === "wide" ? 340 : 280 };
    // The axes take 80 pixels across and 56 down, which leaves a square.
    const side = Math.min(width - 80, 300);
    return { width: side + 80, height: side + 56 };
  }

  build() {
    this.plot?.destroy();
    const axis = (label, size) => ({
      label,
      size,
      labelSize: 18,
      labelFont: "12px system-ui, sans-serif",
      font: "11px system-ui, sans-serif",
      stroke: "#566270",
      grid: { stroke: "#e8ecf0", width: 1 },
      ticks: { stroke: "#dde2e8", width: 1, size: 4 },
      values: (_, ticks) => ticks.map(tick => (tick == null ? "" : formatNumber(tick, 9))),
    });
    const given = (_, min, max) => [min, max];
    this.plot = new uPlot(
      {
        ...this.size(),
        padding: [10, 20, 0, 0],
        scales: {
          x: { time: false, auto: false, distr: this.isLog ? 3 : 1, range: given },
          y: { auto: false, range: given },
        },
        axes: [
          { ...axis(this.chart.x.label, 28), ...(this.isLog && { splits: logTicks, filter: (_, ticks) => ticks }) },
          axis(this.chart.y.label, this.isPlane ? 42 : 58),
        ],
        series: [{ label: this.chart.x.label, value: (_, x) => formatNumber(x) }, ...this.frame.curves.map(seriesOf)],
        legend: { show: this.frame.curves.length > 0 },
        cursor: { drag: { x: true, y: true, uni: 30, dist: 4 }, bind: { dblclick: () => () => this.reset() } },
        hooks: {
          drawAxes: [plot => clipped(plot, () => this.drawBehind(plot))],
          draw: [plot => clipped(plot, () => this.frame.markers.forEach(set => drawMarkers(plot, set)))],
          setCursor: [plot => this.readMarker(plot)],
        },
      },
      this.data(),
      this.holder,
    );
    this.reset();
  }

  reset() {
    const { x, y } = this.chart;
    this.show([this.isLog ? Math.max(x.logMin, x.min) : x.min, x.max], [y.min, y.max]);
  }

  showAll() {
    const points = this.frame.markers.flatMap(set => set.points);
    const [xs, ...curves] = this.data();
    const spread = values =>
      values.reduce(
        ([low, high], v) => (v == null ? [low, high] : [Math.min(low, v), Math.max(high, v)]),
        [Infinity, -Infinity],
      );
    if (this.isPlane) {
      const reach = 1.1 * spread([1, ...points.flat().map(Math.abs)])[1];
      return this.show([-reach, reach], [-reach, reach]);
    }
    const [low, high] = spread([...curves.flat(), ...points.map(point => point[1])]);
    const margin = 0.06 * (high - low) || 1;
    this.show(xs.length > 1 ? spread(xs) : [this.chart.x.min, this.chart.x.max], [low - margin, high + margin]);
  }

  show([xMin, xMax], [yMin, yMax]) {
    this.plot.batch(() => {
      this.plot.setScale("x", { min: xMin, max: xMax });
      this.plot.setScale("y", { min: yMin, max: yMax });
    });
  }

  drawBehind(plot) {
    this.chart.masks.forEach(mask => drawMask(plot, mask));
    if (this.isPlane) drawUnitCircle(plot);
  }

  readMarker(plot) {
    if (!this.readout) return;
    let nearest = NEAR_PIXELS,
      text = "";
    for (const set of this.frame.markers) {
      for (const [x, y] of set.points) {
        const distance = Math.hypot(plot.valToPos(x, "x") - plot.cursor.left, plot.valToPos(y, "y") - plot.cursor.top);
        if (plot.cursor.left >= 0 && distance <= nearest) {
          nearest = distance;
          text = `${formatNumber(x)}, ${formatNumber(y)}${this.isPlane ? `; radius ${formatNumber(Math.hypot(x, y), 8)}` : ""}`;
        }
      }
    }
    this.readout.textContent = text;
  }
}

// uPlot's own logarithmic ticks run out once the view is narrower than a decade.
function logTicks(plot, _, min, max) {
  const pixelsPerDecade = plot.width / Math.log10(max / min),
    ticks = [];
  if (max / min < 4) {
    const rough = (max - min) / 4,
      decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * [5, 2, 1].find(multiple => multiple * decade <= rough * 1.001);
    for (let k = Math.ceil(min / step); k * step <= max; k++) ticks.push(k * step);
    return ticks;
  }
  for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; power++) {
    ticks.push(...(pixelsPerDecade > 130 ? [1, 2, 5] : [1]).map(multiple => multiple * 10 ** power));
  }
  return ticks.filter(tick => tick >= min * 0.9999 && tick <= max);
}

function seriesOf(curve) {
  const series = {
    label: curve.label,
    stroke: curve.color,
    width: 1.6,
    pxAlign: 0,
    points: { show: false },
    value: (_, y) => formatNumber(y),
  };
  if (curve.style === "backdrop") return { ...series, width: 4 };
  if (curve.style !== "stems") return series;
  // Stems blur into a block when they crowd, so a line stands in until the zoom parts them.
  const isSparse = plot => plot.series[0].idxs[1] - plot.series[0].idxs[0] <= MOST_STEMS;
  const stems = uPlot.paths.bars({ size: [0, 1, 1] }),
    line = uPlot.paths.linear();
  return {
    ...series,
    width: 1,
    paths: (plot, ...rest) => (isSparse(plot) ? stems : line)(plot, ...rest),
    points: { show: isSparse, size: 4, fill: curve.color },
  };
}

function clipped(plot, draw) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  ctx.lineWidth = uPlot.pxRatio;
  draw();
  ctx.restore();
}

function toCanvas(plot, [x, y]) {
  const scale = plot.scales.x;
  return [plot.valToPos(scale.distr === 3 ? Math.max(x, scale.min / 2) : x, "x", true), plot.valToPos(y, "y", true)];
}

function drawMask(plot, mask) {
  const { ctx, bbox } = plot;
  const points = mask.limit.map(point => toCanvas(plot, point));
  const heights = points.map(point => point[1]);
  const far = mask.isAbove ? Math.min(0, ...heights) : Math.max(bbox.top + bbox.height, ...heights);
  ctx.beginPath();
  points.forEach(point => ctx.lineTo(...point));
  ctx.strokeStyle = LIMIT_COLOR;
  ctx.stroke();
  ctx.lineTo(points.at(-1)[0], far);
  ctx.lineTo(points[0][0], far);
  ctx.fillStyle = LIMIT_COLOR + "1f";
  ctx.fill();
}

function drawUnitCircle(plot) {
  const [x, y] = toCanvas(plot, [0, 0]),
    [right, top] = toCanvas(plot, [1, 1]);
  plot.ctx.beginPath();
  plot.ctx.ellipse(x, y, right - x, y - top, 0, 0, 2 * Math.PI);
  plot.ctx.strokeStyle = "#9aa5b1";
  plot.ctx.stroke();
}

function drawMarkers(plot, set) {
  const { ctx } = plot;
  const radius = (set.shape === "dot" ? 2.5 : 4) * uPlot.pxRatio;
  ctx.strokeStyle = ctx.fillStyle = set.color;
  ctx.lineWidth = 1.4 * uPlot.pxRatio;
  ctx.beginPath();
  for (const [x, y] of set.points.map(point => toCanvas(plot, point))) {
    if (set.shape === "cross") {
      for (const side of [-radius, radius]) {
        ctx.moveTo(x - radius, y - side);
        ctx.lineTo(x + radius, y + side);
      }
    } else {
      ctx.moveTo(x + radius, y);
      ctx.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }
  if (set.shape === "dot") ctx.fill();
  else ctx.stroke();
}

const figures = [...document.querySelectorAll("figure")].map(element => new Figure(element));
