import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, holds, LOWPASS, NOTCH, onBoard, placeOn, secondTab, test, verdict } from "./rig.js";

/** @import { Page } from "playwright-core" */

/** The board's spectrum at a share of its axis, once it is of some seconds. @param {Page} page @param {number} share */
async function levelDb(page, share) {
  const spectrum = page.locator("#live .charts figure");
  await spectrum.locator("figcaption", { hasText: /latest [3-9]/ }).waitFor();
  await page.mouse.move(...(await placeOn(spectrum.locator(".surface"), share)));
  return parseFloat((await spectrum.locator("output").last().innerText()).replace("−", "-"));
}

test("from a board's noisy input to a stored filter, with no spec typed", async rig => {
  rig.write("nf.config", `port = "${rig.port}"`);
  await rig.plugIn("--input", "ecg+tone:50,0.1");
  const page = await rig.visit();
  await page.click("#from-board");
  await connect(page, rig.port);
  await onBoard(page, "No filter.");

  await page.fill("#record-seconds", "3");
  await page.fill("#record-rate", "500");
  await page.click("#record");
  await holds(page, /rate = 500\n[^]*type = "notch"\nat = (50|49\.9|50\.0)/);
  await onBoard(page, /On trial.*none stored/);
  await page.click("#store");
  await onBoard(page, "Stored.");

  // The board's own output: the hum, which went in at over -26 dBFS, is gone, and the heartbeat is not.
  await page.getByRole("tab", { name: "Board" }).click();
  const levelsDb = [await levelDb(page, 50 / 250), await levelDb(page, 3.6 / 250)];
  assert.ok(levelsDb[0] < -40 && levelsDb[1] > -40, `${levelsDb}`);
  assert.match(await page.innerText("#counters"), /board, 500 Hz.*slot 0/);

  // The recording is of samples, so it takes on the unit that the spec gives them later.
  await page.fill("#field--range", "-5, 5");
  await page.fill("#field--unit", "mV");
  await page.getByRole("tab", { name: "Recording" }).click();
  await page.locator("#filtered:not(.stale)", { hasText: "-5:5 mV" }).waitFor();
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#keep-recording button")]);
  assert.match(readFileSync(await file.path(), "utf8"), /^time_s,ch6 \(mV\)\n0,.*\n0.002,/);
});

test("the board follows a drag, and keeps its last filter through an error or one that is too slow", async rig => {
  rig.record("tone.csv", "tone:120,0.5", 400, 2);
  const page = await rig.visit(`unit = "mV"\nrange = [-1, 1]\n${LOWPASS.replace("1000", "400")}`);
  await page.setInputFiles("#picker", `${rig.folder}/tone.csv`);
  await page.locator("#filtered canvas").first().waitFor();
  await connect(page);
  await onBoard(page, "On trial.");
  await page.locator("#scope", { hasText: /Input \(mV\).*Output \(mV\)/ }).waitFor();

  // Three drags in quick succession take the stopband's edge from 150 Hz to below the tone.
  await page.getByRole("tab", { name: "Response" }).click();
  const surface = page.locator("#gains .surface").first();
  for (const hz of [140, 125, 115]) {
    const [[x, y], [to]] = [
      await placeOn(page.getByRole("slider", { name: "stop of" })),
      await placeOn(surface, hz / 200),
    ];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(to, y);
    await page.mouse.up();
    await holds(page, new RegExp(`stop = (${hz}|${hz - 1})`));
  }
  await verdict(page, "Met");
  await onBoard(page, "On trial.");
  await page.getByRole("tab", { name: "Board" }).click();
  assert.ok((await levelDb(page, 120 / 200)) < -45);

  await page.check("#realistic");
  await onBoard(page, "On trial.");
  const runs = await page.getAttribute("#on-board", "data-runs");
  await page.fill("#field-1-stop", "nonsense");
  await verdict(page, "No design");
  await onBoard(page, /Not this spec.*earlier trial/);
  assert.ok(await page.isDisabled("#store"));
  await page.fill("#text", NOTCH.replace("1000", "20000"));
  await page.locator("#board-news, #trial-news").getByText("cannot keep up").waitFor();
  await onBoard(page, /No filter|Not this spec/);
  await page.fill("#text", NOTCH.replace("1000", "200"));
  await onBoard(page, "On trial.");
  assert.notEqual(await page.getAttribute("#on-board", "data-runs"), runs);
  await page.locator("#counters", { hasText: "200 Hz" }).waitFor();
});

test("a power cut, or a page that closes, brings back the stored filter", async rig => {
  rig.write("nf.config", `port = "${rig.port}"\ninput_adc_channels = [6, 3]`);
  const unplug = await rig.plugIn();
  const page = await rig.visit(NOTCH.replace("1000", "200"));
  await connect(page, rig.port);
  await onBoard(page, "On trial.");
  await page.click("#store");
  await onBoard(page, "Stored.");
  await page.locator("#scope", { hasText: /ch6.*ch3/ }).waitFor();
  await page.fill("#field--rate", "250");
  await onBoard(page, /On trial.*brings back the stored/);

  await unplug();
  await onBoard(page, /The board is lost.*last ran a trial/);
  await rig.plugIn();
  await page.uncheck("#follows");
  await page.getByRole("button", { name: "Reconnect" }).click();
  await onBoard(page, /Not this spec.*runs the stored f/);

  await page.check("#follows");
  await onBoard(page, "On trial.");
  const said = once((await rig.host.server)?.stderr ?? process.stdin, "data");
  await page.close();
  assert.match(`${await said}`, /The trial has ended.*runs its stored filter/);
  const { rate, trial } = JSON.parse(rig.run("status", "--json"));
  assert.deepEqual([rate, trial], [200, false]);
});

test("a pass of hil stands only beside the spec and the settings that were tested", async rig => {
  const page = await rig.visit(NOTCH.replace("1000", "200"));
  const pass = page.locator("#board .passed").first();
  await page.getByRole("tab", { name: "Board" }).click();
  await page.click("#store");
  await page.locator("#live:not(.stale)").waitFor();
  await page.click("#test");
  await page.getByText("Download this report").waitFor();
  assert.doesNotMatch(await page.innerText("#board"), /--[a-z]|\boption\b/);
  assert.ok(await page.locator("#board td", { hasText: "“Realistic”" }).first().isVisible());

  await page.fill("#field-1-width", "4");
  await page.locator("#retest").waitFor();
  assert.equal(await page.locator("#board .passed:visible").count(), 0);
  await page.click("#undo");
  await pass.waitFor();

  rig.write("nf.config", "input_adc_channels = [6, 3]");
  await pass.waitFor({ state: "hidden" });
});

test("a board that another tab has taken is not shown as running this tab's spec", async rig => {
  const page = await rig.visit(NOTCH.replace("1000", "200"));
  const other = await secondTab(page);
  await other.fill("#field-1-at", "60");
  for (const tab of [page, other]) {
    await tab.getByRole("tab", { name: "Board" }).click();
    await tab.click("#store");
    await onBoard(tab, "Stored.");
  }
  await page.getByText("Another tab has taken over the board.").waitFor();
  await onBoard(page, "Not connected.");

  await page.uncheck("#follows");
  await page.click("#connect");

  await onBoard(page, "Not this spec.");
});

test("a port that is not there names the emulator as the page has it", async rig => {
  rig.write("nf.config", `port = "${rig.port}"`);
  const page = await rig.visit(NOTCH);
  await page.getByRole("tab", { name: "Board" }).click();
  await page.selectOption("#port", rig.port);

  await page.click("#connect");

  assert.match(await page.locator("#board-news .failed").innerText(), /use the “Port” called emulator/);
});
