import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { download, holds, LOWPASS, NOTCH, placeOn, test, verdict } from "./rig.js";

test("a drag previews in floating point, ends in integers, keeps comments, and is one undo", async rig => {
  const page = await rig.visit(LOWPASS);
  const surface = page.locator("#gains .surface").first();
  const [, y] = await placeOn(page.getByRole("slider", { name: "pass of stage 1" }));
  await page.getByRole("slider", { name: "pass of stage 1" }).hover();

  await page.mouse.down();
  await page.mouse.move((await placeOn(surface, 60 / 500))[0], y, { steps: 5 });
  await verdict(page, "Preview");
  await page.getByRole("button", { name: "integer" }).first().waitFor({ state: "detached" });
  await page.mouse.up();

  await verdict(page, "Met");
  assert.equal(await page.inputValue("#text"), LOWPASS.replace("pass = 100", "pass = 60"));
  assert.equal(await page.inputValue("#field-1-pass"), "60");
  await page.keyboard.press("Control+z");
  await holds(page, LOWPASS);
  await page.keyboard.press("Control+Shift+z");
  await holds(page, "pass = 60 ");
});

test("handles move by the keys, and an edge never crosses its neighbour", async rig => {
  const page = await rig.visit(LOWPASS);
  await page.getByRole("slider", { name: "attenuation_db" }).press("Shift+ArrowDown");
  await holds(page, /attenuation_db = 4[3-7]/);
  await page.getByRole("slider", { name: "ripple_db" }).press("Shift+ArrowUp");
  await holds(page, /ripple_db = 0\.35/);

  await page.getByRole("slider", { name: "stop of" }).hover();
  await page.mouse.down();
  await page.mouse.move(0, 300, { steps: 3 });
  await holds(page, "stop = 101\n");
});

test("forms and text follow each other, and an error shows at its field and line", async rig => {
  const page = await rig.visit(LOWPASS);
  const size = await page.textContent("#figures b");

  await page.fill("#field-1-stop", "900");
  await verdict(page, "No design; the last good one is shown, stale");
  assert.match(await page.innerText("#field-1-stop-note"), /900.*half the sample rate/);
  assert.equal(await page.innerText("#lines .wrong"), "stop = 900");
  assert.equal(await page.textContent("#figures.stale b"), size);
  assert.equal(await page.locator("#gains.outdated canvas").count(), 2);

  await page.fill("#text", LOWPASS.replace("= 150", "= = 150"));
  await page.locator("#fault", { hasText: "Line 5: This is not valid TOML" }).waitFor();
  await page.fill("#text", LOWPASS.replace("150", '"0.2 kHz"'));
  await verdict(page, "Met");
  assert.equal(await page.inputValue("#field-1-stop"), "0.2 kHz");
});

test("stages are added, moved and removed, and a compared method is taken", async rig => {
  const page = await rig.visit(LOWPASS);
  await page.selectOption("#add", "notch");
  await page.click("#add-button");
  await page.getByLabel("Earlier: stage 2").click();
  await holds(page, /notch[^]*lowpass[^]*# the edge/);

  await page.getByRole("tab", { name: "Methods" }).click();
  await page.getByLabel("Use chebyshev2 for stage 2").click();
  await page.getByLabel("Stage 2", { exact: true }).getByText("lowpass, chebyshev2").waitFor();
  await page.getByLabel("Remove: stage 1").click();
  await holds(page, /^(?![^]*notch)# A comment that must survive[^]*method = "chebyshev2"/);
});

test("an editor's change is picked up, or raised as a conflict", async rig => {
  const page = await rig.visit(LOWPASS);
  rig.write("f.toml", LOWPASS.replace("150", "160"));
  await holds(page, "stop = 160");

  await page.fill("#field-1-pass", "90");
  await holds(page, "pass = 90");
  rig.write("f.toml", LOWPASS.replace("150", "170"));
  await page.keyboard.press("Control+s");
  await page.locator("#conflict").waitFor();
  assert.match(rig.read("f.toml"), /stop = 170/);

  await page.click("#take-theirs");
  await holds(page, "stop = 170");
  await page.click("#undo");
  await page.click("#save");
  await page.locator("#state", { hasText: /^Saved/ }).waitFor();
  assert.equal(rig.read("f.toml"), LOWPASS.replace("150", "160").replace("= 100 ", "= 90 "));
});

test("neither a reload nor a stopped server loses an edit", async rig => {
  const page = await rig.visit(LOWPASS);
  await page.fill("#text", `${LOWPASS}# typed before a reload\n`);
  await page.reload();
  await holds(page, "# typed before a reload");
  await verdict(page, "Met");

  await rig.stopStudio();
  await page.locator("#offline").waitFor();
  await page.fill("#field-1-stop", "180");
  await page.keyboard.press("Tab");
  await page.goto(`${await rig.address()}#f.toml`);

  await holds(page, /stop = 180[^]*# typed before a reload/);
  assert.equal(rig.read("f.toml"), LOWPASS);
});

test("a download is the file that the command line writes", async rig => {
  const page = await rig.visit(LOWPASS);
  rig.run("design", "f.toml", "-o", "f.json");

  assert.equal(await download(page, "filter"), rig.read("f.json"));
});

test("audio is heard before and after, and its name stays text", async rig => {
  const page = await rig.visit(LOWPASS.replace("1000", "8000"));
  const name = "<img src=x onerror=alert(1)>.wav";
  const buffer = readFileSync(rig.record("voice.wav", "tone:50,0.3+tone:2000,0.3", 8000, 2));

  await page.setInputFiles("#picker", { name, mimeType: "audio/wav", buffer });

  await page.waitForFunction(() => [...document.querySelectorAll("audio")].filter(a => a.duration === 2).length === 2);
  assert.equal(await page.innerText("#recording-name"), name);
  assert.equal(await page.locator("main img").count(), 0);
});

test("a recording without a rate asks for one, and then gets its spec", async rig => {
  const rows = Array.from({ length: 4000 }, (_, n) => Math.sin(n / 40) + 0.3 * Math.sin((2 * Math.PI * 60 * n) / 400));
  rig.write("log.txt", rows.map(value => value.toFixed(3)).join("\n"));
  const page = await rig.visit();

  await page.getByRole("button", { name: "log.txt" }).click();
  await page.locator("#finding", { hasText: "Give it with “Rate”" }).waitFor();
  await page.getByLabel("Rate", { exact: true }).fill("400");
  await page.keyboard.press("Enter");

  await holds(page, /rate = 400[^]*at = 60\n/);
});

test("a narrow window keeps the verdict in view, and nothing runs off its side", async rig => {
  const page = await rig.visit(LOWPASS, { viewport: { width: 390, height: 800 }, hasTouch: true });
  for (const tab of await page.getByRole("tab").all()) {
    await tab.tap();
    await page.locator(".note.working").waitFor({ state: "detached" });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, await tab.innerText());
  }

  await page.locator("#text").scrollIntoViewIfNeeded();

  assert.equal((await page.locator("#glance").boundingBox())?.y, 0);
});

test("a drag changes one number of a list, and keeps its lines and their comments", async rig => {
  const spec = NOTCH.replace("50", '[\n  50, # mains\n  # the pump\n  "0.2 kHz",\n]');
  const page = await rig.visit(spec);

  await page.getByRole("slider", { name: "at 1 of" }).press("Shift+ArrowRight");

  await holds(page, / {2}6\d, /);
  assert.equal((await page.inputValue("#text")).replace(/6\d,/, "50,"), spec);
});

test("no handle covers another, and each still moves its own number", async rig => {
  const page = await rig.visit(NOTCH.replace("50", "[50, 53, 56]"));

  // Hovering fails on a handle that another lies over.
  for (const handle of await page.getByRole("slider").all()) await handle.hover({ timeout: 5000 });
  const [x, y] = await placeOn(page.getByRole("slider", { name: "at 3 of" }));
  await page.mouse.down();
  await page.mouse.move(x + 100, y);
  await page.mouse.up();

  await holds(page, /at = \[50, 53, 1\d\d\]/);
});

test("a spec that is out of reach marks the limits that were missed, on their own card", async rig => {
  const page = await rig.visit(`${LOWPASS}taps = 7\n`);
  const marked = () => page.locator("#forms [aria-invalid=true]").evaluateAll(fields => fields.map(field => field.id));
  const blamed = page.locator(".card:has(.fault:not(:empty))");
  await blamed.waitFor();
  assert.deepEqual(await marked(), ["field-1-ripple_db", "field-1-attenuation_db"]);
  assert.deepEqual(await page.locator("#lines .wrong").allInnerTexts(), ["ripple_db = 0.5", "attenuation_db = 40"]);
  assert.equal(await blamed.getAttribute("aria-label"), "Stage 1");

  const average = '[[stage]]\ntype = "moving-average"\ntaps = 9\n';
  await page.fill("#text", `rate = 1000\n${average}${average}max_delay = 0.001\n`);
  await page.locator("#field-2-max_delay-note", { hasText: "reached 4 ms" }).waitFor();
  assert.deepEqual(await marked(), ["field-2-max_delay"]);

  await page.fill("#text", `rate = 1000\n${average}[require]\nmax_overshoot = 5\nmax_delay = 0.001\n`);
  await page.locator("#field-require-max_delay-note", { hasText: "reached 4 ms" }).waitFor();
  assert.deepEqual(await marked(), ["field-require-max_delay"]);
  assert.equal(await blamed.getAttribute("aria-label"), "Require of the whole");
});

test("at 1280 pixels every column of the methods' table is in view", async rig => {
  const page = await rig.visit(LOWPASS, { viewport: { width: 1280, height: 800 } });
  await page.getByRole("tab", { name: "Methods" }).click();

  const last = await page.locator("#methods [data-label='ESP32 estimate']").first().boundingBox();
  const table = await page.locator("#methods .table").boundingBox();

  assert.ok(last && table && last.x + last.width <= table.x + table.width && table.x + table.width <= 1280);
  assert.ok(await page.locator("#methods th", { hasText: "cost" }).isVisible());
});
