import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LOWPASS, placeOn, test } from "./rig.js";

/** @import { BrowserContextOptions, Locator } from "playwright-core" */
/** @import { Rig } from "./rig.js" */

const NOTCH = "rate = 360\ntype = 'notch'\nat = 60\nwidth = 2";

/** @param {Rig} rig @param {string} spec @param {BrowserContextOptions} [options] */
async function report(rig, spec, options) {
  rig.write("f.toml", spec);
  rig.run("analyze", "f.toml", "--report", "f.html");
  const page = await rig.open(pathToFileURL(join(rig.folder, "f.html")).href, options);
  const figure = (/** @type {string} */ name) =>
    page.locator("figure", { has: page.getByLabel(name, { exact: true }) });
  return { page, figure, magnitude: figure("Magnitude"), surface: figure("Magnitude").locator(".surface") };
}

/**
 * Axes and grid are grey, so these are the pixels of a curve.
 * @param {Locator} figure @param {"blue" | "orange"} hue
 */
function pixels(figure, hue) {
  return figure.locator("canvas").evaluate(
    (canvas, sign) => {
      const { width, height } = /** @type {HTMLCanvasElement} */ (canvas);
      const data =
        /** @type {HTMLCanvasElement} */ (canvas).getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
      let count = 0;
      for (let i = 0; i < data.length; i += 4) {
        const isHue = sign * (data[i + 2] - data[i]) > 60 && data[i + 1] > Math.min(data[i], data[i + 2]) + 25;
        if (isHue && data[i + 3] > 100) count++;
      }
      return count;
    },
    hue === "blue" ? 1 : -1,
  );
}

/** The cursor's place, and then each curve's value. @param {Locator} figure */
async function readout(figure) {
  return (await figure.locator("output").allTextContents()).map(text => parseFloat(text.replace("−", "-")));
}

/** The x values at a quarter and three quarters of the way across. @param {Locator} figure */
async function quarters(figure) {
  const read = [];
  for (const across of [0.25, 0.75]) {
    await figure.page().mouse.move(...(await placeOn(figure.locator(".surface"), across, 0.02)));
    read.push((await readout(figure))[0]);
  }
  return read;
}

/** @param {number[]} actual @param {number[]} expected @param {number} slack */
function near(actual, expected, slack) {
  assert.ok(
    expected.every((value, i) => Math.abs(actual[i] - value) <= slack),
    `${actual} is not ${expected}`,
  );
}

test("every chart draws, light and dark, and a name stays text", async rig => {
  const name = "</script><img src=x onerror=document.title='ran'> <!-- é";
  const { page } = await report(rig, `name = "${name}"\nmethod = "equiripple"\n${LOWPASS}`);
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    await page.emulateMedia({ colorScheme });
    const figures = await page.locator("figure").all();
    assert.equal(figures.length, 10);
    for (const figure of figures) assert.ok((await pixels(figure, "blue")) > 50, await figure.innerText());
  }
  assert.equal(await page.textContent("h1"), name);
  assert.equal(await page.locator("img").count(), 0);
});

test("a legend entry hides only its curve, and a zoom outlasts it and Log", async rig => {
  const { page, magnitude, surface } = await report(rig, LOWPASS);
  await page.mouse.move(...(await placeOn(surface, 0.4)));
  await page.mouse.down();
  await page.mouse.move(...(await placeOn(surface, 0.8)));
  await page.mouse.up();
  near(await quarters(magnitude), [250, 350], 1.5);

  await magnitude.getByRole("button", { name: "integer" }).click();
  assert.equal(await pixels(magnitude, "blue"), 0);
  assert.ok((await pixels(magnitude, "orange")) > 500);
  await magnitude.getByRole("button", { name: "integer" }).click();
  assert.ok((await pixels(magnitude, "blue")) > 500);

  await magnitude.getByRole("button", { name: "Log" }).click();
  near(await quarters(magnitude), [200 * 2 ** 0.25, 200 * 2 ** 0.75], 1.5);
  await magnitude.getByRole("button", { name: "Log" }).click();
  await surface.dblclick();
  near(await quarters(magnitude), [125, 375], 1.5);
});

test("the slider keeps the zoom", async rig => {
  const { figure } = await report(rig, `method = "equiripple"\n${LOWPASS}`);
  const exchange = figure("The exchange, step by step");
  await exchange.locator(".surface").press("+");
  const before = await quarters(exchange);

  await exchange.getByRole("slider").press("Home");

  assert.match(await exchange.locator(".step").innerText(), /^Step 1 of/);
  near(await quarters(exchange), before, 6);
  assert.ok(before[1] - before[0] < 140);
});

test("the cursor snaps to a notch, where the floor is said to be one", async rig => {
  const { page, magnitude, surface } = await report(rig, NOTCH);
  const [x, y] = await placeOn(surface, 60 / 180);

  await page.mouse.move(x + 4, y);

  const [place, , ideal] = await magnitude.locator("output").allTextContents();
  assert.deepEqual([place, ideal], ["60 Hz", "≤ −180"]);
  assert.match(await page.locator("tr", { hasText: "depth at 60 Hz" }).innerText(), /over 180 dB/);
});

test("keys read, stop at the spec's frequencies, zoom and go back", async rig => {
  const { page, magnitude, surface } = await report(rig, NOTCH);
  await surface.focus();
  const passed = [];
  for (let i = 0; i < 22; i++) {
    await page.keyboard.press("ArrowLeft");
    passed.push((await readout(magnitude))[0]);
  }
  assert.ok(passed.includes(60), `${passed}`);

  await page.keyboard.press("+");
  const [low, high] = await quarters(magnitude);
  near([high - low], [45], 1);
  await page.keyboard.press("Escape");
  near(await quarters(magnitude), [45, 135], 1);
});

test("the unit circle stays round in any zoom", async rig => {
  const { page, figure } = await report(rig, NOTCH);
  const [plane, surface] = [figure("Poles and zeros"), figure("Poles and zeros").locator(".surface")];
  await page.mouse.move(...(await placeOn(surface, 0.02, 0.45)));
  await page.mouse.down();
  await page.mouse.move(...(await placeOn(surface, 0.98, 0.55)));
  await page.mouse.up();

  await surface.press("ArrowRight");

  // The zeros lie at ±60°, so the ring's place from the centre gives the two scales.
  const [centre, zero] = [await placeOn(surface), await placeOn(plane.locator(".cursor"))];
  near([Math.abs((zero[1] - centre[1]) / (zero[0] - centre[0]))], [Math.tan(Math.PI / 3)], 0.05);
  assert.match(await plane.locator("output").innerText(), /radius 1$/);
});

test("on a phone the margins are in view, a finger reads, and two zoom", async rig => {
  const { page, magnitude, surface } = await report(rig, LOWPASS, {
    viewport: { width: 390, height: 800 },
    hasTouch: true,
  });
  const margin = await page
    .locator("tr", { hasText: "attenuation" })
    .first()
    .locator("[data-label=Margin]")
    .boundingBox();
  assert.ok(margin && margin.x + margin.width < 390);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);

  await page.touchscreen.tap(...(await placeOn(surface, 0.5)));
  near(await readout(magnitude), [250], 3);

  const touch = await page.context().newCDPSession(page);
  for (const [type, apart] of /** @type {const} */ ([
    ["touchStart", 0.15],
    ["touchMove", 0.2],
    ["touchMove", 0.3],
  ])) {
    const places = [await placeOn(surface, 0.5 - apart), await placeOn(surface, 0.5 + apart)];
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: places.map(([x, y], id) => ({ x, y, id })) });
  }
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  near(await quarters(magnitude), [187.5, 312.5], 4);
});

test("printed, every chart fits the paper and is light", async rig => {
  const { page } = await report(rig, LOWPASS, { colorScheme: "dark" });
  const sizes = await page.evaluateHandle(() => {
    const seen = { widths: [Infinity] };
    addEventListener("beforeprint", () => (seen.widths = [...document.querySelectorAll("canvas")].map(c => c.width)));
    return seen;
  });

  await page.pdf({ format: "A4" });

  assert.equal(Math.max(...(await sizes.jsonValue()).widths), 660);
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(255, 255, 255)");
});

test("printed, a comparison has all its columns", async rig => {
  rig.write(
    "f.toml",
    `${NOTCH}\nharmonics = 2\n`.replace("type", `[[stage]]\n${LOWPASS.split("\n").slice(2).join("\n")}[[stage]]\ntype`),
  );
  rig.run("compare", "f.toml", "--report", "f.html");
  const page = await rig.open(pathToFileURL(join(rig.folder, "f.html")).href);

  // A printer tells the page, and then lays it out at the paper's width.
  await page.emulateMedia({ media: "print" });
  const edges = await page.evaluate(() => {
    dispatchEvent(new Event("beforeprint"));
    document.body.style.cssText = "width: 660px; margin: 0";
    return [...document.querySelectorAll("td")].map(cell => cell.getBoundingClientRect().right);
  });

  assert.ok(edges.length > 50 && Math.max(...edges) <= 660, `${Math.max(...edges)}`);
});
