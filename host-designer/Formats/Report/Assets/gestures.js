import { clamp, element } from "./dom.js";

/** @import { Figure } from "./figure.js" */
/** @import { View } from "./view.js" */

/** A drag that is narrower than this one way zooms only the other way. */
const THIN_PIXELS = 24;
const PAN_SHARE = 0.2;

/**
 * A pointer's place on an element, as shares from the bottom left.
 * @param {HTMLElement} on @param {MouseEvent} event
 */
export function sharesOn(on, event) {
  const box = on.getBoundingClientRect();
  return /** @type {Point} */ ([(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height]);
}

/** Lets the mouse, fingers and keys read and zoom a figure. @param {Figure} figure */
export function listen(figure) {
  const { surface } = figure;
  listenToPointers(figure);
  surface.ondblclick = event => event.target === surface && figure.reset();
  surface.onblur = () => figure.legend.read(null);
  surface.onwheel = event => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoomAbout(figure, sharesOn(surface, event), Math.exp(clamp(event.deltaY, -40, 40) / 100));
  };
  surface.onkeydown = event => {
    const action = event.target === surface && !event.ctrlKey && !event.metaKey && actionOf(figure, event);
    if (!action) return;
    event.preventDefault();
    action();
  };
}

/** @param {Figure} figure @param {KeyboardEvent} event */
function actionOf(figure, { key, shiftKey }) {
  const { legend, view } = figure;
  const [across, up] = legend.at ? view.sharesOf(legend.at) : [0.5, NaN];
  /** @type {(right: number, up: number) => void} */
  const pan = (right, up) => figure.zoom(view.part([right, 1 + right], [up, 1 + up]));
  /** @type {Record<string, () => void>} */
  const actions = {
    ArrowLeft: () => (shiftKey ? pan(-PAN_SHARE, 0) : legend.step(-1)),
    ArrowRight: () => (shiftKey ? pan(PAN_SHARE, 0) : legend.step(1)),
    ArrowUp: () => (shiftKey ? pan(0, PAN_SHARE) : figure.zoom(view.part([0, 1], [0.25, 0.75]))),
    ArrowDown: () => (shiftKey ? pan(0, -PAN_SHARE) : figure.zoom(view.part([0, 1], [-0.5, 1.5]))),
    "+": () => zoomAbout(figure, [across, up || 0.5], 0.5),
    "=": () => zoomAbout(figure, [across, up || 0.5], 0.5),
    "-": () => zoomAbout(figure, [across, up || 0.5], 2),
    Escape: () => figure.reset(),
  };
  return actions[key];
}

/** @param {Figure} figure @param {Point} centre @param {number} factor */
function zoomAbout(figure, centre, factor) {
  const [across, up] = centre.map(share => /** @type {Span} */ ([share * (1 - factor), share + (1 - share) * factor]));
  figure.zoom(figure.view.part(across, figure.chart.shape === "complexPlane" ? up : [0, 1]));
}

/** @param {Figure} figure */
function listenToPointers(figure) {
  const { surface } = figure;
  const box = surface.appendChild(element("div", { className: "selection", hidden: true }));
  /** @type {Map<number, { from: Point, to: Point }>} */
  const pressed = new Map();
  let startView = figure.view;

  surface.onpointerdown = event => {
    if (event.target !== surface || event.button !== 0) return;
    const at = sharesOn(surface, event);
    surface.setPointerCapture(event.pointerId);
    pressed.forEach(drag => (drag.from = drag.to));
    pressed.set(event.pointerId, { from: at, to: at });
    startView = figure.view;
    figure.legend.pointAt(at);
  };
  surface.onpointermove = event => {
    const at = sharesOn(surface, event);
    const drag = pressed.get(event.pointerId);
    if (drag) drag.to = at;
    if (pressed.size === 2) return figure.zoom(pinched(surface, startView, [...pressed.values()]));
    figure.legend.pointAt([clamp(at[0], 0, 1), at[1]]);
    const area = drag && event.pointerType === "mouse" && areaOf(figure, drag);
    box.hidden = !area;
    if (area) box.style.inset = [1 - area[1][1], 1 - area[0][1], area[1][0], area[0][0]].map(toPercent).join(" ");
  };
  surface.onpointerup = surface.onpointercancel = event => {
    const drag = pressed.get(event.pointerId);
    const area = drag && !box.hidden && areaOf(figure, drag);
    if (area) figure.zoom(startView.part(area[0], area[1]));
    box.hidden = true;
    pressed.delete(event.pointerId);
  };
  // A lifted finger leaves its reading.
  surface.onpointerleave = event => event.pointerType === "mouse" && figure.legend.read(null);
}

/** @param {number} share */
const toPercent = share => `${100 * share}%`;

/** @param {Figure} figure @param {{ from: Point, to: Point }} drag @returns {Span[] | null} */
function areaOf({ surface, chart }, { from, to }) {
  const pixels = [surface.clientWidth, surface.clientHeight].map((size, k) => size * Math.abs(to[k] - from[k]));
  if (Math.max(...pixels) < 5) return null;
  return pixels.map((size, k) =>
    size < THIN_PIXELS && size < pixels[1 - k] && chart.shape !== "complexPlane"
      ? [0, 1]
      : [clamp(Math.min(from[k], to[k]), 0, 1), clamp(Math.max(from[k], to[k]), 0, 1)],
  );
}

/**
 * The view that keeps what was under each finger there, along each axis on which they started well apart.
 * @param {HTMLElement} surface @param {View} view @param {{ from: Point, to: Point }[]} fingers
 */
function pinched(surface, view, [a, b]) {
  const factors = [surface.clientWidth, surface.clientHeight].map((size, k) =>
    size * Math.abs(a.from[k] - b.from[k]) < THIN_PIXELS
      ? null
      : Math.abs(a.from[k] - b.from[k]) / Math.max(Math.abs(a.to[k] - b.to[k]), 0.02),
  );
  const [across, up] = factors.map((own, k) => {
    const factor = (view.chart.shape === "complexPlane" ? (factors[0] ?? factors[1]) : own) ?? 1;
    const low = (a.from[k] + b.from[k]) / 2 - (factor * (a.to[k] + b.to[k])) / 2;
    return /** @type {Span} */ ([low, low + factor]);
  });
  return view.part(across, up);
}
