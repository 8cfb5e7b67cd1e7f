// The choice between the draft and a file that differs from it. It shows both.
import { conflict, keepMine, takeTheirs } from "./disk.js";
import { element } from "./dom.js";
import { attempt } from "./opening.js";
import { byId } from "./session.js";
import { draft, saved } from "./spec.js";
import { watch } from "./value.js";

byId("keep-mine").onclick = () => attempt(keepMine);
byId("take-theirs").onclick = () => attempt(takeTheirs);

watch([conflict, draft], () => {
  byId("conflict").hidden = !conflict.now;
  if (!conflict.now) return;
  const { name, text } = draft.now;
  byId("conflict-cause").textContent = saved.now.version
    ? `${name} has changed on the disk, and so has your copy.`
    : `There is already another spec called ${name}. To keep both, change the name above.`;
  show(byId("mine"), text, conflict.now.text);
  show(byId("theirs"), conflict.now.text, text);
});

/**
 * Marks the lines that the other version lacks.
 * @param {HTMLElement} pane @param {string} text @param {string} other
 */
function show(pane, text, other) {
  const shared = new Set(other.split("\n"));
  pane.replaceChildren(...text.split("\n").map(line => element(shared.has(line) ? "span" : "mark", {}, `${line}\n`)));
  pane.scrollTop = (pane.querySelector("mark")?.offsetTop ?? 0) - pane.clientHeight / 3;
}
