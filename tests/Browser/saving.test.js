// Nothing that the user wrote is lost: to another tab, to a save, or to Undo.
import assert from "node:assert/strict";
import { holds, looked, NOTCH, secondTab, test, verdict } from "./rig.js";

/** @import { Page } from "playwright-core" */

const at = (/** @type {number} */ hz) => NOTCH.replace("50", `${hz}`);

/** @param {Page} page @param {number} hz */
async function moveNotch(page, hz) {
  await page.fill("#field-1-at", `${hz}`);
  await page.keyboard.press("Enter");
  await holds(page, at(hz));
}

test("each of two tabs keeps its own edits through a reload, and a closed tab's can be opened", async rig => {
  const page = await rig.visit(NOTCH);
  const other = await secondTab(page);
  await moveNotch(page, 60);
  await looked(other);
  await page.reload();
  await holds(page, at(60));
  assert.equal(await page.innerText("#state"), "Not saved");

  await moveNotch(other, 70);
  await Promise.all([page.reload(), other.reload()]);
  await Promise.all([holds(page, at(60)), holds(other, at(70))]);

  await other.close();
  await page.click("#open");
  await page.locator("#drafts button").click();
  await holds(page, at(70));
  await page.click("#open");
  await page.locator("#drafts button").click();
  await holds(page, at(60));
});

test("typing that no edit has taken yet, and the history, outlast a reload", async rig => {
  const page = await rig.visit(NOTCH);
  await moveNotch(page, 60);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.fill("#field-1-at", "70");

  await page.reload();

  await holds(page, at(70));
  await page.click("#undo");
  await holds(page, at(60));
});

test("a save over the file shows that version first, and keeps it", async rig => {
  const page = await rig.visit(NOTCH);
  await moveNotch(page, 60);
  rig.write("f.toml", at(70));
  await page.locator("#theirs mark", { hasText: "at = 70" }).waitFor();
  assert.deepEqual(await page.locator("#mine mark").allTextContents(), ["at = 60\n"]);

  await page.click("#keep-mine");

  await page.locator("#toast", { hasText: "kept as f.replaced-1.toml" }).waitFor();
  assert.deepEqual([rig.read("f.toml"), rig.read("f.replaced-1.toml")], [at(60), at(70)]);
});

test("a rename onto another spec says so, and neither choice loses one", async rig => {
  rig.write("g.toml", at(70));
  rig.write("g.replaced-1.toml", at(80));
  const page = await rig.visit(NOTCH);
  await moveNotch(page, 60);

  await page.fill("#name", "g");
  await page.keyboard.press("Control+s");
  await page.locator("#conflict", { hasText: /already another spec called g\.toml[^]*at = 70/ }).waitFor();
  await page.click("#take-theirs");

  await page.locator("#toast", { hasText: "kept as g.replaced-2.toml" }).waitFor();
  const files = ["f", "g", "g.replaced-1", "g.replaced-2"].map(stem => rig.read(`${stem}.toml`));
  assert.deepEqual(files, [NOTCH, at(70), at(80), at(60)]);
});

test("what was undone can be redone, whatever the file does meanwhile", async rig => {
  const page = await rig.visit(NOTCH);
  await moveNotch(page, 60);
  rig.write("f.toml", at(70));
  await page.locator("#conflict").waitFor();

  await page.click("#undo");
  await looked(page);
  assert.equal(await page.inputValue("#text"), NOTCH);
  await page.click("#take-theirs");
  rig.write("f.toml", at(80));
  await holds(page, at(80));
  await page.click("#redo");

  await holds(page, at(60));
});

test("Ctrl+Z takes back what was just typed in a field, and leaves earlier edits alone", async rig => {
  const page = await rig.visit(NOTCH);
  await moveNotch(page, 60);

  for (const typed of ["", "5"]) {
    await page.fill("#field-1-width", typed);
    await page.keyboard.press("Control+z");
    await verdict(page, "Met");
    await page.keyboard.press("Tab");
    assert.deepEqual([await page.inputValue("#text"), await page.inputValue("#field-1-width")], [at(60), "2"]);
  }

  // An edit that is still on its way is the newest, too.
  await page.route("**/edit", route => setTimeout(() => route.continue(), 200));
  await page.fill("#field-1-at", "70");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+z");
  await page.locator("#redo:enabled").waitFor();
  assert.equal(await page.inputValue("#text"), at(60));
  await page.click("#redo");
  await holds(page, at(70));
});

test("with the server down, a changed field is neither Met nor Saved, and is in the rescued spec", async rig => {
  const page = await rig.visit(NOTCH);
  await page.context().setOffline(true);

  await page.fill("#field-1-at", "60");
  await page.keyboard.press("Tab");

  await verdict(page, "Not designed");
  assert.equal(await page.innerText("#state"), "Not saved");
  assert.equal(await page.locator("#margins.stale").count(), 1);
  const [rescued] = await Promise.all([page.waitForEvent("download"), page.click("#rescue")]);
  assert.match((await (await rescued.createReadStream()).toArray()).join(""), /# Not yet made: stage 1: at = 60/);
  await page.context().setOffline(false);
  await holds(page, at(60));
  await verdict(page, "Met");
});

test("the verdict follows a file of coefficients that changes on the disk", async rig => {
  rig.write("taps.csv", "0.25\n0.5\n0.25");
  const page = await rig.visit('rate = 100\ntype = "coefficients"\nfile = "taps.csv"\n');

  rig.write("taps.csv", "0.25\n0.25\n0.25\n0.25");

  await page.locator("#figures", { hasText: "4 taps" }).waitFor();
});

test("edits that the browser has under the bare name of a spec are opened", async rig => {
  const page = await rig.visit(NOTCH);
  const stored = JSON.stringify({ text: at(60), saved: { text: NOTCH, version: "" }, waiting: [] });
  await page.evaluate(([key, value]) => localStorage.setItem(key, value), [`${rig.folder}\nf.toml`, stored]);

  await page.reload();

  await holds(page, at(60));
});
