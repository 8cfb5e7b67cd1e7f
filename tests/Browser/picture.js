// Makes the README's picture of the studio.
import { fileURLToPath } from "node:url";
import { Rig, verdict } from "./rig.js";

const pathOf = (/** @type {string} */ name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

const rig = new Rig();
try {
  const page = await rig.open((await rig.studio()).address, { viewport: { width: 1440, height: 740 } });
  await page.setInputFiles("#picker", pathOf("examples/noisy-ecg.csv"));
  await verdict(page, "(Met|Designed)");
  await page.getByRole("slider", { name: "stop of stage 2" }).click();
  await page.screenshot({ path: pathOf("docs/images/studio.png"), animations: "disabled" });
} finally {
  await rig.close();
}
