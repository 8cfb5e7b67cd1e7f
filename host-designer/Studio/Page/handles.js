import { isDragging } from "./design.js";
import { clamp, element, formatNumber } from "./dom.js";
import { sharesOn } from "./gestures.js";
import { edit, handles } from "./spec.js";
import { watch } from "./value.js";

/** @import { Figure } from "./figure.js" */
/** @import { Charts } from "./page.js" */

/** How far a value that is too small to see must be dragged to double. */
const DOUBLING_PIXELS = 40;
const KEY_PIXELS = 4;
/** Handles this far apart can each be seen and taken. */
const APART_PIXELS = 24;

let drags = 0;

/** @param {SpecHandle["motion"]} motion */
const isRising = motion => motion === "gain" || motion === "level";
/** @param {Axis} axis */
const unitOf = ({ label }) => /\((.*)\)$/.exec(label)?.[1] ?? "";

/** The handles of each chart that has some. @type {Map<Figure, Handles>} */
const all = new Map();

watch([handles, isDragging], () => {
  for (const [figure, its] of all) {
    if (figure.root.isConnected) its.place();
    else (its.resizes.disconnect(), all.delete(figure));
  }
});

/** Keeps some handles on a chart. @param {Figure} figure @param {(spec: SpecHandle) => boolean} belongs */
export function addHandles(figure, belongs) {
  if (!all.has(figure)) all.set(figure, new Handles(figure, belongs));
}

/** Lets a threshold's levels be dragged on the chart of the signal that reaches it. @param {Charts} charts */
export function addLevels({ figures }) {
  for (const figure of figures.values()) {
    const { stage } = figure.chart;
    if (stage) addHandles(figure, spec => spec.stage === stage && spec.motion === "level");
  }
}

class Handles {
  /** @type {Map<string, Handle>} */
  placed = new Map();
  resizes = new ResizeObserver(() => this.place());

  /** @param {Figure} figure @param {(spec: SpecHandle) => boolean} belongs */
  constructor(figure, belongs) {
    this.figure = figure;
    this.belongs = belongs;
    figure.onView = () => this.place();
    this.resizes.observe(figure.surface);
    this.place();
  }

  place() {
    const specs = handles.now.filter(this.belongs);
    const wanted = new Map(specs.map(spec => [`${spec.stage} ${spec.key} ${spec.item}`, spec]));
    for (const [name, handle] of this.placed) {
      if (!wanted.has(name)) (handle.end(), handle.root.remove(), this.placed.delete(name));
    }
    for (const [name, spec] of wanted) {
      const handle = this.placed.get(name) ?? new Handle(this.figure, spec);
      this.placed.set(name, handle);
      handle.show(spec);
    }
    spreadOut([...this.placed.values()].filter(handle => handle.spec.motion !== "level"));
  }
}

/** Moves a handle off those before it, in the direction that its value does not go. @param {Handle[]} handles */
function spreadOut(handles) {
  /** @type {number[][]} */
  const taken = [];
  for (const handle of handles.filter(one => !one.root.hidden)) {
    const { clientWidth, clientHeight } = handle.figure.surface;
    const sizes = [clientWidth, clientHeight];
    const free = handle.spec.motion === "across" ? 1 : 0;
    const place = handle.place.map((share, axis) => share * sizes[axis]);
    const shifted = (/** @type {number} */ pixels) => place.with(free, place[free] + pixels);
    const isClear = (/** @type {number[]} */ at) =>
      at[free] >= 0 &&
      at[free] <= sizes[free] &&
      taken.every(([x, y]) => Math.hypot(x - at[0], y - at[1]) >= APART_PIXELS);
    const shifts = Array.from({ length: 4 * taken.length + 1 }, (_, k) => Math.ceil(k / 2) * (k % 2 ? -1 : 1));
    // One that is held stays under the pointer.
    if (!handle.drag) handle.shift = shifts.map(k => k * (APART_PIXELS + 1)).find(by => isClear(shifted(by))) ?? 0;
    taken.push(shifted(handle.shift));
    handle.root.style[free ? "marginBottom" : "marginLeft"] = `${handle.shift}px`;
  }
}

/** A number of the spec on a chart, for a pointer or the arrow keys to move. */
class Handle {
  /**
   * Where the drag began, and the last value sent.
   * @type {{ from: SpecHandle, shares: Point, value: number } | null}
   */
  drag = null;
  /** Where its value lies, in shares of the view. */
  place = [0, 0];
  /** How many pixels it stands aside from there. */
  shift = 0;

  /** @param {Figure} figure @param {SpecHandle} spec */
  constructor(figure, spec) {
    this.figure = figure;
    this.spec = spec;
    this.label = element("span");
    const isAcross = spec.motion === "across";
    const className = `handle ${isAcross ? "" : spec.motion === "level" ? `line ${spec.key}` : "level"}`;
    const root = element("div", { className, tabIndex: 0, role: "slider" }, this.label);
    root.dataset.key = spec.key;
    root.ariaLabel = `${spec.key}${spec.values.length > 1 ? ` ${spec.item + 1}` : ""} of stage ${spec.stage}`;
    root.ariaOrientation = isAcross ? "horizontal" : "vertical";
    root.onpointerdown = event => {
      root.setPointerCapture(event.pointerId);
      this.begin(sharesOn(figure.surface, event));
    };
    root.onpointermove = event => {
      event.stopPropagation();
      if (!this.drag || !root.hasPointerCapture(event.pointerId)) return;
      const [across, up] = sharesOn(figure.surface, event);
      this.move([across - this.drag.shares[0], up - this.drag.shares[1]]);
    };
    root.onkeydown = event => this.press(event);
    root.onlostpointercapture = root.onkeyup = root.onblur = () => this.end();
    this.root = figure.surface.appendChild(root);
  }

  /** @param {SpecHandle} spec */
  show(spec = this.spec) {
    this.spec = spec;
    const { key, values, item, motion, at, between } = spec;
    const value = this.drag?.value ?? values[item];
    /** @type {Point} */
    const point = motion === "across" ? [value, at[1]] : [at[0], isRising(motion) ? value : -value];
    const [across, up] = this.figure.view.sharesOf(point);
    this.place = [clamp(across, 0, 1), clamp(up, 0, 1)];
    this.root.style.left = motion === "level" ? "0" : `${100 * this.place[0]}%`;
    this.root.style.bottom = `${100 * this.place[1]}%`;
    this.root.hidden = !this.drag && motion === "across" && (across < 0 || across > 1);
    this.root.classList.toggle("late", across > 0.7);
    this.root.classList.toggle("high", up > 0.85);
    const unit = motion === "level" ? unitOf(this.figure.chart.y) : motion === "across" ? "Hz" : "dB";
    const text = `${formatNumber(value)} ${unit}`.trim();
    this.label.textContent = `${key.replace("_db", "")} ${text}`;
    const [ariaValueNow, ariaValueMin, ariaValueMax] = [value, ...between].map(String);
    Object.assign(this.root, { ariaValueNow, ariaValueMin, ariaValueMax, ariaValueText: text });
  }

  /** @param {Point} shares */
  begin(shares) {
    drags++;
    this.drag = { from: this.spec, shares, value: this.spec.values[this.spec.item] };
    this.figure.isHeld = true;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!way) return;
    event.preventDefault();
    if (!this.drag) this.begin([0, 0]);
    const { clientWidth, clientHeight } = this.figure.surface;
    const [pixels, moved] = [KEY_PIXELS * (event.shiftKey ? 5 : 1), this.drag?.shares ?? [0, 0]];
    moved[0] += (way[0] * pixels) / clientWidth;
    moved[1] += (way[1] * pixels) / clientHeight;
    this.move(moved);
  }

  /** @param {number[]} by Shares of the view since the drag began. */
  move(by) {
    const { drag } = this;
    if (!drag || by[drag.from.motion === "across" ? 0 : 1] === 0) return;
    const { stage, key, item, between } = drag.from;
    const [exact, next] = [0, 1].map(pixels => this.valueAt(drag.from, by, pixels));
    // A value has only the digits that a pixel can tell, and stays a step clear of its neighbours.
    const step = 10 ** Math.floor(Math.log10(3 * Math.abs(next - exact)));
    const [low, high] = [Math.floor(between[0] / step + 1e-6) + 1, Math.ceil(between[1] / step - 1e-6) - 1];
    const value = Number((step * clamp(Math.round(exact / step), low, high)).toPrecision(12));
    if (value === drag.value || low > high) return;
    drag.value = value;
    isDragging.set(true);
    this.show();
    this.sent = edit([{ kind: "set", table: `${stage}`, key, item, value: `${value}` }], `drag ${drags}`);
  }

  /** @param {SpecHandle} from @param {number[]} by @param {number} pixels A further way to go. */
  valueAt({ motion, values, item, at }, by, pixels) {
    const { view, surface } = this.figure;
    const [across, up] = [by[0] + pixels / surface.clientWidth, by[1] + pixels / surface.clientHeight];
    if (motion === "fine") return values[item] * 2 ** ((-up * surface.clientHeight) / DOUBLING_PIXELS);
    const start = view.sharesOf(at);
    if (motion === "level") return view.pointAt([0, clamp(clamp(start[1], 0, 1) + by[1], 0, 1) + up - by[1]])[1];
    const [hz, db] = view.pointAt([start[0] + across, start[1] + up]);
    return motion === "across" ? hz : isRising(motion) ? db : -db;
  }

  async end() {
    const { drag } = this;
    await this.sent;
    if (!drag || drag !== this.drag) return;
    this.drag = null;
    this.figure.isHeld = false;
    isDragging.set(false);
  }
}
