import assert from "node:assert/strict";
import { drop, holds, NOTCH, placeOn, test, verdict } from "./rig.js";

/** @param {(seconds: number) => number} valueAt */
const csvOf = valueAt =>
  ["Time (s),lead (mV)", ...Array.from({ length: 2000 }, (_, n) => `${n / 200},${valueAt(n / 200)}`)].join("\n");

test("a threshold's level is dragged on the signal that reaches it, and the events follow", async rig => {
  const page = await rig.visit(
    'rate = 200\nunit = "mV"\nrange = [-10, 10]\n[[stage]]\ntype = "gain"\ngain = 2\n' +
      '[[stage]]\ntype = "threshold"\non = 1\noff = 0.5\n',
  );
  await page.getByRole("button", { name: "2 threshold" }).click();
  await page.locator("#no-signal").waitFor();

  // Two humps a second, which after the gain are 2 and 6 mV high in turn.
  await drop(page, { "humps.csv": csvOf(s => (s % 1 < 0.5 ? 1 : 3) * Math.sin(2 * Math.PI * s) ** 2) });
  await page.locator("#filtered", { hasText: "20 events in 10 s" }).waitFor();
  await page.getByRole("tab", { name: "Response" }).click();
  const [on, off] = ["on", "off"].map(key => page.getByRole("slider", { name: `${key} of stage 2` }));
  const [[x, y], [, to]] = [await placeOn(on), await placeOn(page.locator("#inside .surface"), 0.5, 0.4)];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, to);
  await page.mouse.up();

  await holds(page, /\non = 3\.\d+\noff = 0.5/);
  await page.locator("#inside", { hasText: "10 events in 10 s: 1 a second" }).waitFor();

  // One level does not pass the other, which would turn the threshold round.
  for (let presses = 0; presses < 9; presses++) await off.press("Shift+ArrowUp");
  await verdict(page, "Designed");
  const [high, low] = await Promise.all(["on", "off"].map(key => page.inputValue(`#field-2-${key}`)));
  assert.ok(Number(low) > 2 && Number(low) < Number(high), `${low} and ${high}`);
});

test("a notch that is told to track shows the frequency that it followed", async rig => {
  const page = await rig.visit(NOTCH.replace("1000", "200"));
  await drop(page, { "hum.csv": csvOf(s => 0.3 * Math.sin(2 * Math.PI * 50.6 * s)) });
  await page.getByRole("tab", { name: "Response" }).click();
  await page.getByRole("group", { name: "Stage 1" }).getByRole("button", { name: "More keys" }).click();

  await page.fill("#field-1-track", "1");

  await page.mouse.move(...(await placeOn(page.locator("#inside .surface"), 0.9)));
  const followedHz = Number(await page.locator("#inside output").last().innerText());
  assert.ok(Math.abs(followedHz - 50.6) < 0.02, `${followedHz}`);
});

test("a key that is typed takes the place of the one that it rules out", async rig => {
  const page = await rig.visit('rate = 200\ntype = "rms"\ntaps = 5\n');

  await page.fill("#field-1-time_constant", "125 ms");

  await holds(page, /^rate = 200\ntype = "rms"\ntime_constant = "125 ms"\n$/);
  await verdict(page, "Designed");
});
