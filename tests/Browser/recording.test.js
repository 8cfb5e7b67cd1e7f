import assert from "node:assert/strict";
import { download, drop, holds, NOTCH, secondTab, test, tones, verdict } from "./rig.js";

/** @import { Page } from "playwright-core" */

/** Waits until the table of tones starts with this one. @param {Page} page @param {number} hz */
const hears = (page, hz) =>
  page.locator("#recording tr:nth-child(2) td:first-child", { hasText: new RegExp(`^${hz}(\\.0\\d*)?$`) }).waitFor();

/** A WFDB record of one signal. @param {number} statedHz @param {number} toneHz At 1000 samples a second. */
function record(statedHz, toneHz) {
  const samples = Int16Array.from({ length: 2000 }, (_, n) => 900 * Math.sin((2 * Math.PI * toneHz * n) / 1000));
  return { "r.dat": Buffer.from(samples.buffer), "r.hea": `r 1 ${statedHz} 2000\nr.dat 16 200 16 0 0 0 0 lead\n` };
}

test("two tabs that drop files of one name each keep their own", async rig => {
  const page = await rig.visit(NOTCH);
  const other = await secondTab(page);
  await drop(page, { "log.csv": tones({ mine: 100 }) });
  await hears(page, 100);
  await drop(other, { "log.csv": tones({ theirs: 200 }) });
  await hears(other, 200);

  await page.reload();

  assert.equal((await download(page, "filtered")).split("\n")[0], "time_s,mine");
});

test("all channels stay when a range is typed, and come back after one was chosen", async rig => {
  const page = await rig.visit(NOTCH);
  await drop(page, { "log.csv": tones({ x: 100, y: 200, z: 300 }) });
  await hears(page, 100);
  await page.getByLabel("Range", { exact: true }).fill("-2:2");
  await page.keyboard.press("Enter");
  assert.equal((await download(page, "filtered")).split("\n")[0], "time_s,x,y,z");

  await page.getByRole("tab", { name: "Recording" }).click();
  await page.locator("#channels").getByText("y", { exact: true }).click();
  await hears(page, 200);
  await page.getByText("All channels").click();
  assert.equal((await download(page, "filtered")).split("\n")[0], "time_s,x,y,z");
});

test("a dropped WFDB record is read from the drop, and never from the folder", async rig => {
  Object.entries(record(500, 100)).forEach(([name, data]) => rig.write(name, data));
  const page = await rig.visit(NOTCH);
  const dropped = record(1000, 200);

  await drop(page, { "r.hea": dropped["r.hea"] });
  await page.locator("#finding .failed", { hasText: /r\.dat.* is missing.*together/ }).waitFor();
  await drop(page, dropped);

  await hears(page, 200);
});

test("Open has a .dat of text, and a WFDB record by its header", async rig => {
  Object.entries({ ...record(500, 100), "log.dat": tones({ x: 100 }) }).forEach(file => rig.write(...file));

  const page = await rig.visit();

  assert.deepEqual(await page.locator("#recordings b").allInnerTexts(), ["log.dat", "r.hea"]);
});

test("typing a rate never replaces a spec that was opened meanwhile", async rig => {
  rig.write("f.toml", NOTCH);
  const page = await rig.visit();
  await drop(page, { "log.txt": tones({ x: 50 }).replace(/^.*,/gm, "") });
  await page.locator("#finding .failed").waitFor();
  await page.click("#open");
  await page.locator("#specs button").click();
  await holds(page, NOTCH);
  const jobs = /** @type {string[]} */ ([]);
  page.on("request", request => jobs.push(request.url().replace(/.*\//, "")));

  await page.getByLabel("Rate", { exact: true }).fill("1000");
  await page.keyboard.press("Enter");

  await page.getByText("The output's rate is 1000 Hz.").waitFor();
  assert.ok(!jobs.includes("suggest"));
  await page.click("#suggest");
  await holds(page, "# Suggested from log.txt");
  await page.click("#undo");
  await holds(page, NOTCH);
});

test("the tones follow a file that is recorded again", async rig => {
  rig.write("log.csv", tones({ x: 100 }));
  const page = await rig.visit(NOTCH);
  await page.click("#open");
  await page.locator("#recordings button").click();
  await hears(page, 100);

  rig.write("log.csv", tones({ x: 200 }));

  await hears(page, 200);
});

test("an upload shows how far it has come", async rig => {
  const page = await rig.visit(NOTCH);
  const network = await page.context().newCDPSession(page);
  const slow = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 200_000 };
  await network.send("Network.emulateNetworkConditions", slow);

  await drop(page, { "long.csv": tones({ x: 100 }, 100_000) });

  const bar = await page.getByRole("progressbar", { name: "Sending long.csv" }).elementHandle();
  await page.waitForFunction(bar => bar instanceof HTMLProgressElement && bar.value > 0 && bar.value < 1, bar);
});

test("a decimator's output rate is stated", async rig => {
  const keys = "factor = 4\npass = 20\nstop = 125\nripple_db = 1\nattenuation_db = 20\n";
  const page = await rig.visit(`rate = 1000\ntype = "decimate"\n${keys}`);

  await drop(page, { "log.csv": tones({ x: 10 }) });

  assert.match(await page.innerText("#figures"), /Output rate\s+250 Hz/i);
  await page.getByText("The output's rate is 250 Hz.").waitFor();
});

test("a stage that is in doubt shows its reason and is one click away, and a band to keep settles it", async rig => {
  const page = await rig.visit();
  await drop(page, { "log.csv": tones({ x: 50 }, 6000) });
  await page.locator("#response .offer", { hasText: /50 Hz.*holds little else/ }).waitFor();

  await page.getByRole("button", { name: "Use the notch" }).click();

  await holds(page, /^(?![^]*gain = 1)[^]*\n\[\[stage]]\ntype = "notch"\nat = \[?50\b/);
  await verdict(page, "Met");
  await page.click("#undo");
  await page.getByRole("button", { name: "“Band to keep”" }).click();
  await page.keyboard.type("0:20\n");
  await holds(page, /to keep 0 to 20 Hz[^]*\n\[\[stage]]\ntype = "(notch|lowpass)"/);
});

test("each doubt about a recording shows at once, and leads to the field that settles it", async rig => {
  const rows = (/** @type {(n: number, value: string) => string} */ row) =>
    Array.from({ length: 1000 }, (_, n) => row(n, Math.sin((Math.PI * n) / 5).toFixed(2))).join("\n");
  const page = await rig.visit(NOTCH);

  for (const [text, label, answer] of [
    [`time,x\n${rows((n, x) => `${1000 * n},${x}`)}`, "Time unit", "us"],
    [`t (ms),sensor,x\n${rows((n, x) => `${n},left,${x}\n${n},right,0.5`)}`, "Sensor", "left"],
    [`t (ms),x\n${rows((n, x) => (n % 97 > 94 ? "" : `${n},${x}`))}`.replace(/\n+/g, "\n"), "Resample", "1000"],
    [`t (ms),x\n${rows((n, x) => `${n},${n === 500 ? "1.2.3" : x}`)}`, "Skip bad rows", " "],
  ]) {
    await drop(page, { "log.csv": text });
    const doubt = page.locator("#finding .failed", { hasText: `“${label}”` });
    assert.doesNotMatch(await doubt.innerText(), /--[a-z]|\boption\b|\bflags?\b|\bHZ\b/);
    await doubt
      .getByRole("button", { name: `“${label}”` })
      .first()
      .click();
    await page.keyboard.type(answer);
    await page.keyboard.press("Tab");
    await hears(page, 100);
  }
});

test("a warning about the recording shows beside the suggestion that was made from it", async rig => {
  const page = await rig.visit();
  // Every third stamp repeats the one before.
  const rows = Array.from({ length: 2000 }, (_, n) => `${Math.floor((2 * n) / 3)},${Math.sin(n / 9).toFixed(2)}`);

  await drop(page, { "log.csv": `t (ms),x\n${rows.join("\n")}` });

  await holds(page, "# Suggested from log.csv");
  await page.locator("#response .warning", { hasText: "repeats" }).waitFor();
  await page.locator("#response").getByRole("button", { name: "“Rate”" }).first().click();
  assert.equal(await page.locator("#recording input:focus").getAttribute("name"), "rate");
});
