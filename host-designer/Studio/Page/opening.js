// The ways to start: an example, a file of the folder, or something dropped on the page.
import { ask, Problem } from "./api.js";
import { create, open } from "./disk.js";
import { button, element } from "./dom.js";
import { allDrafts } from "./drafts.js";
import { load } from "./recording.js";
import { byId, say, start } from "./session.js";
import { tab } from "./tabs.js";

const BLANK =
  'rate = 1000\n\n[[stage]]\ntype = "lowpass"\npass = 100\nstop = 150\nripple_db = 0.5\nattenuation_db = 40\n';
const MOST_SPEC_BYTES = 512 << 10;

const dialog = /** @type {HTMLDialogElement} */ (byId("opening"));
const picker = /** @type {HTMLInputElement} */ (byId("picker"));

/** Runs a job, and says why if it is refused. @param {() => Promise<unknown>} job */
export async function attempt(job) {
  try {
    await job();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    say(error.message, true);
  }
}

export async function choose() {
  Object.assign(start, (await ask("start", null)).result);
  const drafts = (await allDrafts()).filter(one => one.isLeft);
  /** @type {(id: string, items: [string, string, () => Promise<unknown>][]) => void} */
  const fill = (id, items) => {
    const choices = items.map(([name, note, job]) => {
      const choice = button("", () => (dialog.close(), attempt(job)));
      choice.append(element("b", {}, name), element("small", {}, note));
      return choice;
    });
    byId(id).replaceChildren(...choices);
    /** @type {HTMLElement} */ (byId(id).parentElement).hidden = items.length === 0;
  };
  fill("examples", [
    ["lowpass", "A plain start.", () => create("filter", BLANK)],
    ...Object.entries(start.examples).map(([file, text]) => {
      const stem = file.replace(".toml", "");
      const note = /^# (.*?[.:])/.exec(text.replaceAll("\n# ", " "))?.[1].replace(/:$/, ".") ?? "";
      return /** @type {[string, string, () => Promise<unknown>]} */ ([stem, note, () => create(stem, text)]);
    }),
  ]);
  fill(
    "drafts",
    drafts.map(({ name, key, atMs }) => [name, atMs ? new Date(atMs).toLocaleString() : "", () => open(name, { key })]),
  );
  fill(
    "specs",
    start.specs.map(name => [name, "", () => open(name)]),
  );
  fill(
    "recordings",
    start.recordings.map(name => [name, "", async () => load(name)]),
  );
  dialog.showModal();
}

/** Opens a spec, a recording, or one of each. @param {File[]} files */
async function take(files) {
  dialog.close();
  const spec = files.find(file => /\.toml$/i.test(file.name));
  const others = files.filter(file => !/\.toml$/i.test(file.name));
  if (spec) {
    if (spec.size > MOST_SPEC_BYTES) throw new Problem({ message: `${spec.name} is too large for a spec.` });
    await create(spec.name.slice(0, -5), (await spec.text()).replace(/\r\n?/g, "\n"));
  }
  if (others.length > 0) load(others);
}

/** @param {FileList | null | undefined} files */
function takeAll(files) {
  if (files?.length) attempt(() => take([...files]));
}

document.querySelectorAll(".pick").forEach(pick => pick.addEventListener("click", () => picker.click()));
picker.onchange = () => (takeAll(picker.files), (picker.value = ""));
document.ondragover = event => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
};
document.ondragleave = () => document.body.classList.remove("dropping");
document.ondrop = event => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  takeAll(event.dataTransfer.files);
};
byId("from-board").onclick = () => (dialog.close(), tab.set("board"));
byId("close-opening").onclick = () => dialog.close();
