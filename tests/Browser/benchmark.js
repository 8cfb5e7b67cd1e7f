// How closely the studio and a board follow a drag, and how steadily the scope runs. A missed target is exit 1.
import { readFileSync } from "node:fs";
import { connect, LOWPASS, onBoard, placeOn, Rig, verdict } from "./rig.js";

/** @import { Page } from "playwright-core" */

const [MOST_CURVE_MS, MOST_INTEGERS_MS, FEWEST_FRAMES, MOST_GROWTH_MB] = [100, 1000, 30, 2];
const [DRAGS, STEPS, SCOPE_SECONDS] = [5, 8, 60];

const example = (/** @type {string} */ name) =>
  readFileSync(new URL(`../../examples/${name}.toml`, import.meta.url), "utf8");
const SPECS = [
  ["Lowpass, any method", LOWPASS, "pass of stage 1"],
  ["Lowpass FIR, 80 dB", `${LOWPASS.replace("= 40", "= 80")}linear_phase = true\n`, "pass of stage 1"],
  ["The ECG example", example("ecg"), "pass of stage 3"],
  ["The telephone example", example("telephone"), "pass 2 of stage 1"],
];

/**
 * The time from the next such event until the frame in which the page has changed as awaited.
 * @param {Page} page @param {string} event @param {() => Promise<void>} act
 */
async function timed(page, event, act) {
  const pending = await page.evaluateHandle(async event => {
    const { design } = await import(new URL("design.js", location.href).href);
    let startMs = Infinity;
    addEventListener(event, happened => (startMs = happened.timeStamp), { once: true, capture: true });
    const ms = new Promise(resolve => {
      const isAwaited = () => startMs < Infinity && (event === "pointerup") === (design.now.glance != null);
      design.watchers.push(() => isAwaited() && requestAnimationFrame(() => resolve(performance.now() - startMs)));
    });
    return { ms };
  }, event);
  await act();
  return Number(await pending.evaluate(({ ms }) => ms));
}

/** @param {Page} page @param {string} name */
async function drag(page, name) {
  /** @type {number[][]} */
  const [curveMs, integersMs] = [[], []];
  for (let k = 0; k < DRAGS; k++) {
    const [x, y] = await placeOn(page.getByRole("slider", { name }));
    await page.mouse.move(x, y);
    await page.mouse.down();
    for (let step = 1; step <= STEPS; step++) {
      curveMs.push(await timed(page, "pointermove", () => page.mouse.move(x + (k % 2 ? 5 : -5) * step, y)));
    }
    integersMs.push(await timed(page, "pointerup", () => page.mouse.up()));
  }
  return [curveMs, integersMs].map(times => times.toSorted((a, b) => a - b));
}

/** @param {Page} page */
async function watchScope(page) {
  const session = await page.context().newCDPSession(page);
  const heapMb = async () => {
    await session.send("HeapProfiler.collectGarbage");
    return (await session.send("Runtime.getHeapUsage")).usedSize / 1e6;
  };
  await connect(page);
  await page.waitForTimeout(10_000);
  const before = await heapMb();
  const frames = await page.evaluate(async seconds => {
    const context = /** @type {HTMLCanvasElement} */ (document.querySelector("#scope canvas")).getContext("2d");
    let count = 0;
    const clear = context?.clearRect.bind(context);
    if (context && clear) context.clearRect = (...box) => (count++, clear(...box));
    await new Promise(resolve => setTimeout(resolve, 1000 * seconds));
    return count / seconds;
  }, SCOPE_SECONDS);
  return [frames, before, await heapMb()];
}

/**
 * The times from letting go until a timed virtual board, behind a serial port, says that it runs the new filter.
 * @param {Page} page @param {Rig} rig @param {string} name
 */
async function tune(page, rig, name) {
  rig.write("nf.config", `port = "${rig.port}"\nbaud = 115200`);
  await rig.plugIn("--realistic", "--input", "noise");
  await connect(page, rig.port);
  await page.getByRole("tab", { name: "Response" }).click();
  const times = [];
  for (let k = 0; k < 2 * DRAGS; k++) {
    await onBoard(page, "On trial.");
    const [x, y] = await placeOn(page.getByRole("slider", { name }));
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + (k % 2 ? 20 : -20), y, { steps: STEPS });
    await verdict(page, "Preview");
    const pending = await page.evaluateHandle(() => {
      const line = /** @type {HTMLElement} */ (document.getElementById("on-board"));
      const before = line.dataset.runs;
      let startMs = 0;
      addEventListener("pointerup", event => (startMs = event.timeStamp), { once: true, capture: true });
      const ms = new Promise(resolve => {
        const look = () => line.dataset.runs !== before && resolve(performance.now() - startMs);
        new MutationObserver(look).observe(line, { attributes: true });
      });
      return { ms };
    });
    await page.mouse.up();
    times.push(Number(await pending.evaluate(({ ms }) => ms)));
  }
  return times.toSorted((a, b) => a - b);
}

/** @template T @param {string} spec @param {(page: Page, rig: Rig) => Promise<T>} measure */
async function withStudio(spec, measure, config = "") {
  const rig = new Rig();
  try {
    rig.write("f.toml", spec);
    rig.write("nf.config", config);
    const page = await rig.open((await rig.studio("f.toml")).address);
    await verdict(page, "Met");
    return await measure(page, rig);
  } finally {
    await rig.close();
  }
}

let holds = true;
const at = (/** @type {number[]} */ sorted, /** @type {number} */ share) =>
  sorted[Math.ceil(share * sorted.length) - 1];
console.log("| Spec | Curve, ms: median, 95%, worst | Integers, ms: median, worst |\n|---|--:|--:|");
for (const [name, spec, handle] of SPECS) {
  const [curve, integers] = await withStudio(spec, page => drag(page, handle));
  const cells = [[0.5, 0.95, 1].map(share => at(curve, share)), [0.5, 1].map(share => at(integers, share))];
  console.log(`| ${name} | ${cells.map(cell => cell.map(Math.round).join(", ")).join(" | ")} |`);
  holds &&= at(curve, 0.95) <= MOST_CURVE_MS && at(integers, 1) <= MOST_INTEGERS_MS;
}
console.log("\n| Spec | On a board, ms: median, worst |\n|---|--:|");
for (const [name, spec, handle] of [SPECS[0], SPECS[2]]) {
  const times = await withStudio(spec.replace("rate = 1000", "rate = 500"), (page, rig) => tune(page, rig, handle));
  console.log(`| ${name} | ${[0.5, 1].map(share => Math.round(at(times, share))).join(", ")} |`);
  holds &&= at(times, 1) <= MOST_INTEGERS_MS;
}
const [frames, before, after] = await withStudio(example("ecg"), watchScope, "input_adc_channels = [6, 3, 0]");
console.log(
  `\nScope: ${frames.toFixed(0)} frames a second; the heap went from ${before.toFixed(1)} to ${after.toFixed(1)} MB.`,
);
process.exitCode = holds && frames >= FEWEST_FRAMES && after - before <= MOST_GROWTH_MB ? 0 : 1;
