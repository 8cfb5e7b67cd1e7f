import { formatNumber } from "./dom.js";

/** @import { View } from "./view.js" */
/** @typedef {{ chart: Chart, frame: Frame, view: View, hidden: Set<string>, paint: (css: string) => string }} Scene */

const MOST_STEMS = 200;

/** A curve's colour as CSS, made fit for a dark page too. @param {{ color: string, style?: string }} curve */
export function inkOf({ color, style }) {
  return `light-dark(${color}, oklch(from ${color} ${style === "backdrop" ? "0.48" : "max(l, 0.72)"} c h))`;
}

/** Backdrops come first, so that they lie behind. @param {Frame} frame */
export function layersOf(frame) {
  return frame.curves.toSorted((a, b) => Number(b.style === "backdrop") - Number(a.style === "backdrop"));
}

/** @param {Scene} scene @returns {import("uplot").AlignedData} */
export function dataOf({ frame, view }) {
  const first = view.isLog ? frame.x.findIndex(x => x > 0) : 0;
  return [frame.x.slice(first), ...layersOf(frame).map(curve => curve.y.slice(first))];
}

/** uPlot only draws: the cursor, the legend and the zoom are the figure's. @param {Scene} scene */
export function optionsOf(scene) {
  /** @type {(label: string, size: number) => import("uplot").Axis} */
  const axis = (label, size) => ({
    label: label || undefined,
    size,
    labelSize: 18,
    labelFont: "12px system-ui, sans-serif",
    font: "11px system-ui, sans-serif",
    stroke: scene.paint("var(--soft)"),
    grid: { stroke: scene.paint("var(--grid)"), width: 1 },
    ticks: { stroke: scene.paint("var(--line)"), width: 1, size: 4 },
    values: (_, ticks) => ticks.map(tick => formatNumber(tick, 9)),
  });
  const { chart, view } = scene;
  /** @type {Omit<import("uplot").Options, "width" | "height">} */
  const options = {
    padding: [10, 20, 0, 0],
    scales: {
      x: { time: false, auto: false, distr: view.isLog ? 3 : 1, range: () => [scene.view.x[0], scene.view.x[1]] },
      y: { auto: false, range: () => [scene.view.y[0], scene.view.y[1]] },
    },
    axes: [
      { ...axis(chart.x.label, 28), ...(view.isLog && { splits: logTicks, filter: (_, ticks) => ticks }) },
      {
        ...axis(chart.y.label, 0),
        // A label that lost its first digits would be another number, and a lone tick gives no scale.
        size: (_, labels) =>
          chart.shape === "complexPlane" ? 42 : Math.max(52, ...(labels ?? []).map(label => 14 + 7 * label.length)),
        space: (_, __, ___, ____, height) => Math.min(30, Math.max(13, height / 6)),
      },
    ],
    series: [{}, ...layersOf(scene.frame).map(curve => seriesOf(curve, scene))],
    legend: { show: false },
    cursor: { show: false },
    hooks: {
      drawAxes: [plot => clipped(plot, () => drawBehind(plot, scene))],
      draw: [plot => clipped(plot, () => scene.frame.markers.forEach(set => drawMarkers(plot, scene, set)))],
    },
  };
  return options;
}

/**
 * uPlot's own logarithmic ticks run out once the view is narrower than a decade.
 * @type {(plot: Plot, axis: number, min: number, max: number) => number[]}
 */
function logTicks(plot, _, min, max) {
  const ticks = [];
  if (max / min < 4) {
    const rough = (max - min) / 4;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * ([5, 2].find(multiple => multiple * decade <= rough * 1.001) ?? 1);
    for (let k = Math.ceil(min / step); k * step <= max; k++) ticks.push(k * step);
    return ticks;
  }
  const multiples = plot.width / Math.log10(max / min) > 130 ? [1, 2, 5] : [1];
  for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; power++) {
    ticks.push(...multiples.map(multiple => multiple * 10 ** power));
  }
  return ticks.filter(tick => tick >= min * 0.9999 && tick <= max);
}

/** @param {Curve} curve @param {Scene} scene @returns {import("uplot").Series} */
function seriesOf(curve, scene) {
  const stroke = scene.paint(inkOf(curve));
  const width = curve.style === "backdrop" ? 4 : 1.5;
  const series = { show: !scene.hidden.has(curve.label), stroke, width, pxAlign: 0, points: { show: false } };
  if (curve.style !== "stems") return series;
  // Stems blur into a block when they crowd, so a line stands in until the zoom parts them.
  const isSparse = () => scene.frame.x.filter(x => x >= scene.view.x[0] && x <= scene.view.x[1]).length <= MOST_STEMS;
  const [stems, line] = [uPlot.paths.bars?.({ size: [0, 1, 1] }), uPlot.paths.linear?.()];
  return {
    ...series,
    width: 1,
    paths: (...given) => (isSparse() ? stems : line)?.(...given) ?? null,
    points: { show: isSparse, size: 4, fill: stroke },
  };
}

/** @param {Plot} plot @param {() => void} draw */
function clipped({ ctx, bbox }, draw) {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  ctx.lineWidth = uPlot.pxRatio;
  draw();
  ctx.restore();
}

/** @param {Plot} plot @param {Scene} scene @param {Point} point @returns {Point} */
function toCanvas({ bbox }, { view }, point) {
  const [across, up] = view.sharesOf(point);
  return [bbox.left + across * bbox.width, bbox.top + (1 - up) * bbox.height];
}

/** @param {Plot} plot @param {Scene} scene */
function drawBehind(plot, scene) {
  const { underlay, masks, shape } = scene.chart;
  if (underlay && !scene.hidden.has(underlay.curves[0].label)) {
    /** @type {Point[]} */
    const limit = underlay.x.map((x, i) => [x, underlay.curves[0].y[i] ?? -1000]);
    drawRegion(plot, scene, { limit, isAbove: false }, inkOf(underlay.curves[0]), 0.4);
  }
  masks.forEach(mask => drawRegion(plot, scene, mask, "var(--bad)", 1));
  if (shape === "complexPlane") {
    const [[x, y], [right, top]] = [toCanvas(plot, scene, [0, 0]), toCanvas(plot, scene, [1, 1])];
    plot.ctx.beginPath();
    plot.ctx.ellipse(x, y, right - x, y - top, 0, 0, 2 * Math.PI);
    plot.ctx.strokeStyle = scene.paint("var(--soft)");
    plot.ctx.stroke();
  }
}

/** @param {Plot} plot @param {Scene} scene @param {Mask} region @param {string} color @param {number} edgeAlpha */
function drawRegion(plot, scene, { limit, isAbove }, color, edgeAlpha) {
  const { ctx } = plot;
  const points = limit.map(point => toCanvas(plot, scene, point));
  const far = points.reduce((end, [, y]) => (isAbove ? Math.min(end, y) : Math.max(end, y)), isAbove ? 0 : 1e4);
  ctx.strokeStyle = ctx.fillStyle = scene.paint(color);
  ctx.beginPath();
  points.forEach(point => ctx.lineTo(...point));
  ctx.globalAlpha = edgeAlpha;
  ctx.stroke();
  ctx.lineTo(points[points.length - 1][0], far);
  ctx.lineTo(points[0][0], far);
  ctx.globalAlpha = 0.12;
  ctx.fill();
  ctx.globalAlpha = 1;
}

/** @param {Plot} plot @param {Scene} scene @param {Markers} set */
function drawMarkers(plot, scene, set) {
  if (scene.hidden.has(set.label)) return;
  const { ctx } = plot;
  const radius = (set.shape === "dot" ? 2.5 : 4) * uPlot.pxRatio;
  ctx.strokeStyle = ctx.fillStyle = scene.paint(inkOf(set));
  ctx.lineWidth = 1.4 * uPlot.pxRatio;
  ctx.beginPath();
  for (const [x, y] of set.points.map(point => toCanvas(plot, scene, point))) {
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
