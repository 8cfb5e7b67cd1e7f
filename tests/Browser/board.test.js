import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { holds, LOWPASS, NOTCH, placeOn, secondTab, test, verdict } from "./rig.js";

test("from a dropped recording to a flashed and tested virtual board, with nothing typed", async rig => {
  rig.record("chest.csv", "ecg+tone:50,0.1", 500);
  const page = await rig.visit();
  const dataTransfer = await page.evaluateHandle(text => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "dropped.csv"));
    return transfer;
  }, rig.read("chest.csv"));

  await page.dispatchEvent("#opening", "drop", { dataTransfer });
  await holds(page, /type = "notch"\nat = 50\n/);
  await verdict(page, "Met");
  await page.getByRole("tab", { name: "Board" }).click();
  await page.click("#flash");

  // The board's own output: the hum, which went in at over -26 dBFS, is gone, and the heartbeat is not.
  const spectrum = page.locator("#live .charts figure");
  await spectrum.locator("figcaption", { hasText: /latest [5-9]/ }).waitFor();
  const levelsDb = [];
  for (const hz of [50, 3.6]) {
    await page.mouse.move(...(await placeOn(spectrum.locator(".surface"), hz / 250)));
    levelsDb.push(parseFloat((await spectrum.locator("output").last().innerText()).replace("−", "-")));
  }
  assert.ok(levelsDb[0] < -46 && levelsDb[1] > -40, `${levelsDb}`);
  assert.match(await page.innerText("#counters"), /dropped, 500 Hz[^]*Overruns\s+0;[^]*Lost on the way\s+0 samples/);

  await page.click("#test");
  await page.locator("#board-news .passed", { hasText: "passes all" }).waitFor();
  await page.fill("#field-1-width", "4");
  await page.locator("#reflash").waitFor();
  await page.click("#test");
  await page.locator("#board-news .failed").waitFor();
});

test("an unplugged board is said so, and can be reconnected", async rig => {
  const [near, far] = ["near", "far"].map(name => join(rig.folder, name));
  const spec = LOWPASS.replace("1000", "400");
  rig.write("f.toml", spec);
  rig.write("nf.config", `port = "${near}"\ninput_adc_channels = [6, 3]`);
  const plugIn = async () => {
    const cable = rig.start("socat", `pty,raw,echo=0,link=${near}`, `pty,raw,echo=0,link=${far}`);
    while (!existsSync(far)) await setTimeout(20);
    const board = rig.startTool("emulate", "f.toml", "--port", far, "--input", "tone:20");
    await new Promise(resolve => board.child.stderr.on("data", text => `${text}`.includes("Ctrl+C") && resolve(null)));
    return () => Promise.all([cable.stop(), board.stop()]);
  };
  const unplug = await plugIn();
  const page = await rig.visit(spec);
  await page.getByRole("tab", { name: "Board" }).click();
  await page.selectOption("#port", near);
  await page.click("#watch");
  await page.locator("#live:not(.stale) #scope", { hasText: /ADC channel 6.*ADC channel 3/ }).waitFor();

  await unplug();
  await page.locator("#board-news .failed", { hasText: "The board is lost." }).waitFor();
  await plugIn();
  await page.getByRole("button", { name: "Reconnect" }).click();

  await page.locator("#live:not(.stale) #scope canvas").waitFor();
});

test("a pass of hil stands only beside the spec and the settings that were tested", async rig => {
  const page = await rig.visit(NOTCH.replace("1000", "200"));
  const pass = page.locator("#board .passed").first();
  await page.getByRole("tab", { name: "Board" }).click();
  await page.click("#flash");
  await page.locator("#live:not(.stale)").waitFor();
  await page.click("#test");
  await page.getByText("Download this report").waitFor();
  assert.doesNotMatch(await page.innerText("#board"), /--[a-z]|\boption\b/);
  assert.ok(await page.locator("#board td", { hasText: "“Realistic test”" }).first().isVisible());

  await page.fill("#field-1-width", "4");
  await page.locator("#retest").waitFor();
  assert.equal(await page.locator("#board .passed:visible").count(), 0);
  await page.click("#undo");
  await pass.waitFor();

  rig.write("nf.config", "input_adc_channels = [6, 3]");
  await pass.waitFor({ state: "hidden" });
});

test("a board that another tab has flashed is not shown as running this tab's spec", async rig => {
  const page = await rig.visit(NOTCH.replace("1000", "200"));
  const other = await secondTab(page);
  await other.fill("#field-1-at", "60");
  for (const tab of [page, other]) {
    await tab.getByRole("tab", { name: "Board" }).click();
    await tab.click("#flash");
    await tab.locator("#live:not(.stale)").waitFor();
  }
  await page.getByText("Another tab has taken over the board.").waitFor();
  assert.ok(await other.isHidden("#reflash"));

  await page.click("#watch");

  await page.locator("#reflash").waitFor();
});

test("a port that is not there names the emulator as the page has it", async rig => {
  rig.write("nf.config", `port = "${join(rig.folder, "unplugged")}"`);
  const page = await rig.visit(NOTCH);
  await page.getByRole("tab", { name: "Board" }).click();
  await page.selectOption("#port", join(rig.folder, "unplugged"));

  await page.click("#watch");

  assert.match(await page.locator("#board-news .failed").innerText(), /use the “Port” called emulator/);
});
